"""The rows of lab 6."""

from dataclasses import replace

from geodesy_core.course.lab04_gk_inverse import X, Y
from geodesy_core.sheet.model import Given, Row, Section, Sheet
from geodesy_core.sheet.units import AZIMUTH, DEGREES, LATITUDE, METRES, PLAIN, SECONDS, SECONDS_PER_SQUARE_KILOMETRE
from geodesy_core.text.language import N_

# fmt: off
ETA2 = Row("eta2", "η²", N_("Auxiliary quantity"), PLAIN, 10, "0.0067385254 * cos(radians(Bm))**2", tolerance=1e-8)
MEAN_RADIUS = Row("Rm", "R_m", N_("Mean radius of curvature"), METRES, 1, "6399698.902 / (1 + eta2)", tolerance=0.5)
EXCESS_FACTOR = Row("f", "f", N_("Factor of the spherical excess"), SECONDS_PER_SQUARE_KILOMETRE, 9,
    "rho / (2 * (Rm / 1000)**2)", tolerance=1e-8)

_PRIME_VERTICAL = Row("N1", "N_1", N_("Radius of the prime vertical at point 1"), METRES, 1,
    "6399698.902 / sqrt(1 + 0.0067385254 * cos(radians(B1))**2)")
_CONVERGENCE = Row("gamma1", "γ_1", N_("Meridian convergence at point 1"), DEGREES.with_sign, 3,
    "degrees(asin(tan(radians(B1)) * sinh(y1 / N1) * (1 + 5 * eta2 * y1**2 / (6 * N1**2))))")
_AT_POINT_2 = {"B1": "B2", "y1": "y2", "N1": "N2", "gamma1": "gamma2"}

SHEET = Sheet(
    (
        Given("B1", "B_1", N_("Latitude of point 1"), LATITUDE, 4),
        Given("B2", "B_2", N_("Latitude of point 2"), LATITUDE, 4),
        replace(X, key="x1", symbol="x_1", label=N_("Abscissa of point 1")),
        replace(Y, key="y1", symbol="y_1", label=N_("Ordinate of point 1")),
        replace(X, key="x2", symbol="x_2", label=N_("Abscissa of point 2")),
        replace(Y, key="y2", symbol="y_2", label=N_("Ordinate of point 2")),
        Given("s", "s", N_("Length of the geodesic"), METRES, 3, low=0, high=20_000_000),
        Given("A12", "A_12", N_("Azimuth at point 1"), AZIMUTH, 4, low=0, high=360),
        Given("A21", "A_21", N_("Back azimuth at point 2"), AZIMUTH, 4, low=0, high=360),
    ),
    (
        Section("middle", N_("The middle of the line"), (
            Row("dx", "Δx", N_("Difference of the abscissas"), METRES, 3, "x2 - x1"),
            Row("dy", "Δy", N_("Difference of the ordinates"), METRES, 3, "y2 - y1"),
            Row("ym", "y_m", N_("Mean ordinate"), METRES, 3, "(y1 + y2) / 2"),
            Row("Bm", "B_m", N_("Mean latitude"), LATITUDE, 4, "(B1 + B2) / 2"),
            Row("t", "t", N_("Tangent of the mean latitude"), PLAIN, 7, "tan(radians(Bm))"),
            ETA2,
            MEAN_RADIUS,
        )),
        Section("length", N_("Reduction of the length"), (
            Row("ds", "Δs", N_("Correction to the length"), METRES.with_sign, 4,
                "s / (2 * Rm**2) * (ym**2 + dy**2 / 12 + ym**4 / (12 * Rm**2))", result=True),
            Row("d", "d", N_("Length of the chord"), METRES, 3, "s + ds", result=True),
        )),
        Section("directions", N_("Reduction of the directions"), (
            EXCESS_FACTOR,
            Row("delta12", "δ_12", N_("Arc-to-chord correction at point 1"), SECONDS.with_sign, 4,
                "-f * dx * (ym - dy / 6 - ym**3 / (3 * Rm**2)) * 1e-6 - rho * eta2 * t * dy * ym**2 / Rm**3",
                result=True),
            Row("delta21", "δ_21", N_("Arc-to-chord correction at point 2"), SECONDS.with_sign, 4,
                "f * dx * (ym + dy / 6 - ym**3 / (3 * Rm**2)) * 1e-6 + rho * eta2 * t * dy * ym**2 / Rm**3",
                result=True),
        )),
        Section("bearings", N_("From azimuths to grid bearings"), (
            _PRIME_VERTICAL,
            replace(_PRIME_VERTICAL.renamed(_AT_POINT_2, "N_2"), label=N_("Radius of the prime vertical at point 2")),
            _CONVERGENCE,
            replace(_CONVERGENCE.renamed(_AT_POINT_2, "γ_2"), label=N_("Meridian convergence at point 2")),
            Row("alpha12", "α_12", N_("Grid bearing of the chord"), AZIMUTH, 3,
                "A12 - gamma1 + delta12 / 3600", result=True),
            Row("alpha21", "α_21", N_("Back grid bearing of the chord"), AZIMUTH, 3,
                "A21 - gamma2 + delta21 / 3600", result=True),
        )),
    ),
)
# fmt: on
