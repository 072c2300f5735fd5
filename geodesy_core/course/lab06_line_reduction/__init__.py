"""Lab 6: a geodesic's length and azimuths, reduced to the Gauss-Krüger plane."""

import math
from dataclasses import replace

from geodesy_core.course.lab04_gk_inverse import X, Y, prefix_warnings
from geodesy_core.course.lab06_line_reduction.figures import draw_reduction
from geodesy_core.course.printed import printed_table
from geodesy_core.drawing.lettering import stated
from geodesy_core.formula.functions import dms
from geodesy_core.geodesy.reduction import convergence_at, reduce_line
from geodesy_core.geodesy.zones import FALSE_EASTING
from geodesy_core.sheet.example import Example
from geodesy_core.sheet.lab import Control, Drawing, Lab
from geodesy_core.sheet.model import Given, Row, Section, Sheet, Values
from geodesy_core.sheet.units import AZIMUTH, DEGREES, LATITUDE, METRES, PLAIN, SECONDS, SECONDS_PER_SQUARE_KILOMETRE
from geodesy_core.text.language import N_, _

# fmt: off
ETA2 = Row("eta2", "η²", N_("Departure from a sphere"), PLAIN, 10, "0.0067385254 * cos(radians(Bm))**2", tolerance=1e-8)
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
                "-f * dx * (ym - dy / 6 - ym**3 / (3 * Rm**2)) * 1e-6 - rho * eta2 * t * dy * ym**2 / Rm**3", result=True),
            Row("delta21", "δ_21", N_("Arc-to-chord correction at point 2"), SECONDS.with_sign, 4,
                "f * dx * (ym + dy / 6 - ym**3 / (3 * Rm**2)) * 1e-6 + rho * eta2 * t * dy * ym**2 / Rm**3", result=True),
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


def variant(n: int) -> Values:
    angles = {
        "B1": dms(53, 37, 53.1978),
        "B2": dms(53, 45, 24.1173),
        "A12": dms(12, 30, 48.8475),
        "A21": dms(192, 33, 4.9493),
    }
    lengths = {"x1": 5_963_124.81, "y1": 412_617.83, "x2": 5_977_314.44, "y2": 414_480.18, "s": 19_903.005}
    values = {key: angle + 5 * n / 3600 for key, angle in angles.items()}
    values |= {key: round(length + n, 3) for key, length in lengths.items()}
    return {given.key: values[given.key] for given in SHEET.givens}


def in_zone_8(givens: Values) -> Values:
    """The printed ordinates read in the usual way, with the 500 km taken off as well as the leading 8."""
    return {key: round(givens[key] - FALSE_EASTING, 3) for key in ("y1", "y2")}


def exact_results(values: Values) -> Values:
    """As in the sheet, the scale and δ belong to the line between the grid points, and γ to each end's B and y."""
    line = reduce_line(values["x1"], values["y1"], values["x2"], values["y2"])
    gamma1, gamma2 = convergence_at(values["B1"], values["y1"]), convergence_at(values["B2"], values["y2"])
    return {
        "ds": values["s"] * (line.scale - 1),
        "d": values["s"] * line.scale,
        "delta12": line.delta12 * 3600,
        "delta21": line.delta21 * 3600,
        "gamma1": gamma1,
        "gamma2": gamma2,
        "alpha12": AZIMUTH.settle(values["A12"] - gamma1 + line.delta12),
        "alpha21": AZIMUTH.settle(values["A21"] - gamma2 + line.delta21),
    }


def controls(values: Values) -> list[Control]:
    """Two checks of the givens against each other, and two of the series. None faults the student's work."""
    true = exact_results(values)
    surplus = values["d"] - math.hypot(values["dx"], values["dy"])
    bend = AZIMUTH.difference(values["alpha21"], values["alpha12"] + 180) * 3600
    turn = AZIMUTH.difference(values["alpha12"], true["alpha12"]) * 3600
    wrong_length = _(
        "The given s does not fit the coordinates. The manual's s, which the variants keep, has this fault."
    )
    wrong_azimuths = _("The azimuths and latitudes do not fit these coordinates.")
    too_far = _("The series hold for a short line near the central meridian, with B and x that agree.")
    return [
        Control(label, value, limit, unit, digits, advice, advisory=True)
        for label, value, limit, unit, digits, advice in (
            (_("Chord d less the chord from the coordinates"), surplus, 0.02, METRES, 3, wrong_length),
            (_("Back bearing less the bearing and 180°"), bend, 1, SECONDS, 3, wrong_azimuths),
            (_("Gap from the exact length"), values["d"] - true["d"], 0.01, METRES, 4, too_far),
            (_("Gap from the exact bearing"), turn, 0.01, SECONDS, 4, too_far),
        )
    ]


def warnings(values: Values) -> list[str]:
    if values["dx"] == values["dy"] == 0:
        return [_("The points coincide, so there is no line to reduce.")]
    return prefix_warnings(values, "y1", "y2")


LAB = Lab(
    6,
    "line-reduction",
    N_("Reducing a geodesic to the plane"),
    N_("Turn a geodesic's length and azimuths into its chord's length and grid bearings."),
    SHEET,
    variant,
    (Example(N_("The manual's table 9"), SHEET, variant(0), printed_table("9")),),
    (
        Drawing(
            "reduction",
            N_("The curved image of the geodesic, and its chord. The angles are drawn far larger than they are."),
            lambda values: draw_reduction(
                values, stated((SHEET.quantities[key] for key in ("y1", "s", "A12")), values)
            ),
        ),
    ),
    exact_results,
    controls,
    warnings,
    {N_("Read the ordinates as zone 8"): in_zone_8},
)
