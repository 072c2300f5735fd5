"""Lab 3: from latitude and longitude to Gauss-Krüger coordinates, by series."""

import math

from geodesy_core.course.printed import printed_table
from geodesy_core.drawing.lettering import stated
from geodesy_core.drawing.zone import draw_in_zone
from geodesy_core.formula.functions import dms
from geodesy_core.geodesy import exact
from geodesy_core.sheet.example import Example
from geodesy_core.sheet.lab import Control, Drawing, Lab
from geodesy_core.sheet.model import Given, Misprint, Row, Section, Sheet, Values
from geodesy_core.sheet.units import DEGREES, LATITUDE, METRES, PLAIN, RADIANS
from geodesy_core.text.language import N_, _

_FOR_X, _FOR_Y = N_("Coefficient for x"), N_("Coefficient for y")
_A24 = "((0.0000076 * c + 0.0025269) * c + 0.25) * c - 0.0416667"
_X = (
    "6367558.497 * B_rad + ((((a28 * l_rad**2 + a26) * l_rad**2 + a24) * l_rad**2 + 0.5) * l_rad**2 * N - a0)"
    " * sin(B_rad) * cos(B_rad)"
)

# fmt: off
PRIME_VERTICAL = Row("N", "N", N_("Radius of the prime vertical"), METRES, 4,
    "((0.605 * sin(B_rad)**2 + 107.155) * sin(B_rad)**2 + 21346.142) * sin(B_rad)**2 + 6378245", tolerance=0.001)
ROWS = (
    Row("B_rad", "B_rad", N_("Latitude in radians"), RADIANS, 11, "radians(B)", tolerance=1e-9),
    Row("l_rad", "l_rad", N_("Longitude difference in radians"), RADIANS, 11, "radians(l)", tolerance=1e-9),
    Row("c", "c", N_("Argument of the series"), PLAIN, 10, "cos(B_rad)**2", tolerance=1e-9),
    PRIME_VERTICAL,
    Row("a0", "a_0", _FOR_X, METRES, 5, "(0.7032 * c - 135.3277) * c + 32140.4046"),
    Row("a24", "a_24", _FOR_X, PLAIN, 9, _A24, misprints=(
        Misprint(_A24.replace("0.0025269", "0.025269"), N_("The manual's formula has lost a zero: its 0.025269 is a misprint.")),
    )),
    Row("a26", "a_26", _FOR_X, PLAIN, 9, "((0.00562 * c + 0.16358) * c - 0.08333) * c + 0.00139", tolerance=1e-8),
    Row("a28", "a_28", _FOR_X, PLAIN, 9, "((0.125 * c - 0.104) * c + 0.014) * c"),
    Row("b13", "b_13", _FOR_Y, PLAIN, 9, "(0.00112309 * c + 0.33333333) * c - 0.16666667"),
    Row("b15", "b_15", _FOR_Y, PLAIN, 9, "((0.004043 * c + 0.196743) * c - 0.166667) * c + 0.008333"),
    Row("b17", "b_17", _FOR_Y, PLAIN, 9, "((0.1429 * c - 0.1667) * c + 0.0361) * c - 0.0002"),
    Row("x", "x", N_("Abscissa, north"), METRES, 3, _X, result=True, misprints=(
        Misprint(_X.replace("+ a26", "- a26"), N_("The manual's formula subtracts a26. That is a misprint: add it.")),
    )),
    Row("y", "y", N_("Ordinate, east"), METRES, 3,
        "(((b17 * l_rad**2 + b15) * l_rad**2 + b13) * l_rad**2 + 1) * l_rad * N * cos(B_rad)", result=True),
)
# fmt: on

SHEET = Sheet(
    (
        Given("B", "B", N_("Latitude"), LATITUDE, 4),
        Given("l", "l", N_("Longitude from the central meridian"), DEGREES, 4, low=-60, high=60),
    ),
    (Section("series", N_("From B, l to x, y"), ROWS),),
)


def variant(n: int) -> Values:
    return {"B": dms(47, 18, 39.5119 + n), "l": dms(8, 59, 37.9735 + n)}


def exact_results(values: Values) -> Values:
    return exact.to_plane(values["B"], values["l"])._asdict()


def series_control(miss: float) -> Control:
    """How far a series has put the point from its exact place."""
    advice = _("The series fail this far from the central meridian. Use the exact solution, or a nearer meridian.")
    return Control(_("Distance from the exact point"), miss, 0.02, METRES, 4, advice, advisory=True)


def controls(values: Values) -> list[Control]:
    true = exact_results(values)
    return [series_control(math.hypot(values["x"] - true["x"], values["y"] - true["y"]))]


LAB = Lab(
    3,
    "gk-forward",
    N_("Gauss-Krüger coordinates from latitude and longitude"),
    N_("Project a point of the ellipsoid onto the Gauss-Krüger plane."),
    SHEET,
    variant,
    (Example(N_("The manual's table 3"), SHEET, variant(0), printed_table("3")),),
    (
        Drawing(
            "zone",
            N_("The point Q among the meridians and parallels, to scale. The 6° zone is shaded."),
            lambda values: draw_in_zone(**exact_results(values), givens=stated(SHEET.givens, values)),
        ),
    ),
    exact_results,
    controls,
)
