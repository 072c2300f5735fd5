"""Lab 1: the direct geodetic problem, by Bessel's method."""

from geodesy_core.course.printed import printed_table
from geodesy_core.drawing.globe import CAPTION, draw_geodesic
from geodesy_core.geodesy import exact
from geodesy_core.sheet.example import Example
from geodesy_core.sheet.lab import Control, Drawing, Lab
from geodesy_core.sheet.model import Given, Row, Section, Sheet, Values
from geodesy_core.sheet.units import AZIMUTH, LATITUDE, LONGITUDE, METRES, METRES_PER_SECOND_OF_ARC, PLAIN, SECONDS
from geodesy_core.text.language import N_, _

B1 = Given("B1", "B_1", N_("Latitude of point 1"), LATITUDE, 4)
L1 = Given("L1", "L_1", N_("Longitude of point 1"), LONGITUDE, 4)
U1 = Row("u1", "u_1", N_("Reduced latitude of point 1"), LATITUDE, 5, "degrees(atan(0.9966476702 * tan(radians(B1))))")

# fmt: off
SHEET = Sheet(
    (
        B1,
        L1,
        Given("A1", "A_1", N_("Azimuth at point 1"), AZIMUTH, 4, low=0, high=360),
        Given("s", "s", N_("Length of the geodesic"), METRES, 3, low=0, high=40_000_000),
    ),
    (
        Section("onto", N_("From the ellipsoid to the sphere"), (
            U1,
            Row("sigma1", "σ_1", N_("Arc from the equator to point 1"), AZIMUTH, 5,
                "degrees(atan2(tan(radians(u1)), cos(radians(A1))))"),
            Row("A0", "A_0", N_("Azimuth at the equator"), AZIMUTH, 5,
                "degrees(asin(cos(radians(u1)) * sin(radians(A1))))"),
            Row("c", "c", N_("Argument of the series"), PLAIN, 10, "cos(radians(A0))**2"),
            Row("A", "A", N_("Length of one second of arc"), METRES_PER_SECOND_OF_ARC, 10,
                "30.81894161 + (5191845.0 - 6532.4 * c) * c * 1e-8", tolerance=1e-8),
            Row("B", "B", N_("Coefficient for the length"), METRES, 4, "(5354.469 - 8.978 * c) * c"),
            Row("C", "C", N_("Coefficient for the length"), METRES, 4, "2.238 * c**2 + 0.006"),
            Row("alpha", "α", N_("Coefficient for the longitude"), PLAIN, 12,
                "(33523299 - (28189 - 70 * c) * c) * 1e-10"),
            Row("beta", "β", N_("Coefficient for the longitude"), SECONDS, 8, "(0.2907 - 0.0010 * c) * c"),
        )),
        Section("along", N_("Along the great circle"), (
            Row("sigma0", "σ_0", N_("Arc between the points, first value"), SECONDS, 4,
                "(s - (B + C * cos(radians(2 * sigma1))) * sin(radians(2 * sigma1))) / A"),
            Row("double_arc", "ψ", N_("Twice the arc from the equator"), AZIMUTH, 4, "2 * (sigma1 + sigma0 / 3600)"),
            Row("sigma", "σ", N_("Arc between the points"), SECONDS, 4,
                "sigma0 + (B + 5 * C * cos(radians(double_arc))) * sin(radians(double_arc)) / A"),
            Row("sigma2", "σ_2", N_("Arc from the equator to point 2"), AZIMUTH, 4, "sigma1 + sigma / 3600"),
        )),
        Section("back", N_("Back to the ellipsoid"), (
            Row("A2", "A_2", N_("Back azimuth at point 2"), AZIMUTH, 4,
                "degrees(atan2(sin(radians(A0)), cos(radians(A0)) * cos(radians(sigma2)))) + 180", result=True),
            Row("B2", "B_2", N_("Latitude of point 2"), LATITUDE, 4,
                "degrees(atan2(1.00336361 * cos(radians(A0)) * sin(radians(sigma2)),"
                " hypot(sin(radians(A0)), cos(radians(A0)) * cos(radians(sigma2)))))", result=True),
            Row("lambda1", "λ_1", N_("Longitude of point 1 on the sphere"), AZIMUTH, 4,
                "degrees(atan2(sin(radians(A0)) * sin(radians(sigma1)), cos(radians(sigma1))))"),
            Row("lambda2", "λ_2", N_("Longitude of point 2 on the sphere"), AZIMUTH, 4,
                "degrees(atan2(sin(radians(A0)) * sin(radians(sigma2)), cos(radians(sigma2))))"),
            Row("dlambda", "Δλ", N_("Correction to the longitude"), SECONDS, 4,
                "(alpha * sigma + beta * (sin(radians(double_arc)) - sin(radians(2 * sigma1)))) * sin(radians(A0))"),
            Row("L2", "L_2", N_("Longitude of point 2"), LONGITUDE, 4,
                "L1 + lambda2 - lambda1 - dlambda / 3600", result=True),
        )),
    ),
)
# fmt: on


def variant(n: int) -> Values:
    shift = n / 60 + n / 3600
    return {"B1": 45 + shift, "L1": shift, "A1": 265.0, "s": 19_500_000.0}


def exact_results(values: Values) -> Values:
    return exact.direct(values["B1"], values["L1"], values["A1"], values["s"])._asdict()


def controls(values: Values) -> list[Control]:
    true = exact_results(values)
    miss = exact.inverse(values["B2"], values["L2"], true["B2"], true["L2"]).s
    advice = _("The method fails for this line, as it does from a pole. Use the exact solution.")
    return [Control(_("Distance from the exact point"), miss, 0.05, METRES, 3, advice, advisory=True)]


LAB = Lab(
    1,
    "direct",
    N_("The direct geodetic problem"),
    N_("From a point, an azimuth and a length on the ellipsoid, find the far point and the back azimuth."),
    SHEET,
    variant,
    (Example(N_("The manual's table 1"), SHEET, variant(0), printed_table("1")),),
    (Drawing("globe", CAPTION, lambda values: draw_geodesic(values["B1"], values["L1"], values["A1"], values["s"])),),
    exact_results,
    controls,
)
