"""Lab 4: from Gauss-Krüger coordinates to latitude and longitude, by series."""

from dataclasses import replace

from geodesy_core.course.lab03_gk_forward import PRIME_VERTICAL, series_control
from geodesy_core.course.printed import printed_table
from geodesy_core.drawing.lettering import stated
from geodesy_core.drawing.zone import draw_in_zone
from geodesy_core.geodesy import exact
from geodesy_core.geodesy.zones import PREFIX, split_ordinate
from geodesy_core.sheet.example import Example
from geodesy_core.sheet.lab import Control, Drawing, Lab
from geodesy_core.sheet.model import Given, Row, Section, Sheet, Values
from geodesy_core.sheet.units import DEGREES, LATITUDE, METRES, PLAIN, RADIANS
from geodesy_core.text.language import N_, _

_FOR_B, _FOR_L = N_("Coefficient for the latitude"), N_("Coefficient for the longitude")

# fmt: off
ROWS = (
    Row("beta", "β", N_("Rectifying latitude"), RADIANS, 11, "x / 6367558.497", tolerance=1e-9),
    Row("Bx", "B_x", N_("Footpoint latitude"), RADIANS, 11,
        "beta + ((2382 * cos(beta)**2 + 293609) * cos(beta)**2 + 50221747) * sin(beta) * cos(beta) * 1e-10",
        tolerance=1e-9),
    Row("c", "c", N_("Argument of the series"), PLAIN, 10, "cos(Bx)**2", tolerance=1e-9),
    replace(PRIME_VERTICAL.renamed({"N": "Nx", "B_rad": "Bx"}, "N_x"), label=N_("Radius of the prime vertical at the footpoint")),
    Row("z", "z", N_("Ordinate in radii of the parallel"), PLAIN, 11, "y / (Nx * cos(Bx))", tolerance=1e-9),
    Row("A22", "A_22", _FOR_B, PLAIN, 9, "(0.003369263 * c + 0.5) * sin(Bx) * cos(Bx)"),
    Row("A24", "A_24", _FOR_B, PLAIN, 9, "((0.0056154 - 0.0000151 * c) * c + 0.1616128) * c + 0.25"),
    Row("A26", "A_26", _FOR_B, PLAIN, 9, "((0.00389 * c + 0.04310) * c - 0.00168) * c + 0.125"),
    Row("A28", "A_28", _FOR_B, PLAIN, 9, "((0.013 * c + 0.008) * c - 0.031) * c + 0.078"),
    Row("B13", "B_13", _FOR_L, PLAIN, 9, "(0.16666667 - 0.00112309 * c) * c - 0.33333333"),
    Row("B15", "B_15", _FOR_L, PLAIN, 9, "((0.008783 - 0.000112 * c) * c - 0.166667) * c + 0.2"),
    Row("B17", "B_17", _FOR_L, PLAIN, 9, "(0.1667 - 0.0361 * c) * c - 0.1429"),
    Row("B", "B", N_("Latitude"), LATITUDE, 4,
        "degrees(Bx + (((A28 * z**2 - A26) * z**2 + A24) * z**2 - 1) * z**2 * A22)", result=True),
    Row("l", "l", N_("Longitude from the central meridian"), DEGREES, 4,
        "degrees((((B17 * z**2 + B15) * z**2 + B13) * z**2 + 1) * z)", result=True),
)
# fmt: on

X = Given("x", "x", N_("Abscissa, north"), METRES, 3, low=-10_002_137.498, high=10_002_137.498)
Y = Given("y", "y", N_("Ordinate, east"), METRES, 3, low=-9_000_000, high=9_000_000)
SHEET = Sheet((X, Y), (Section("series", N_("From x, y to B, l"), ROWS),))


def variant(n: int) -> Values:
    return {"x": round(5_281_288.255 + 100 * n, 3), "y": round(679_838.962 + 100 * n, 3)}


def exact_results(values: Values) -> Values:
    return exact.from_plane(values["x"], values["y"])._asdict()


def controls(values: Values) -> list[Control]:
    true = exact_results(values)
    return [series_control(exact.inverse(values["B"], values["l"], true["B"], true["l"]).s)]


def prefix_warnings(values: Values, *keys: str) -> list[str]:
    """A warning for each of these ordinates that seems to be copied from a catalogue, zone number and all."""
    text = _("{key} looks like a conventional ordinate of zone {zone}. If it is one, enter the true ordinate, {y} m.")
    parts = {key: split_ordinate(values[key]) for key in keys if values[key] >= PREFIX}
    return [text.format(key=key, zone=zone, y=Y.show(y)) for key, (zone, y) in parts.items()]


LAB = Lab(
    4,
    "gk-inverse",
    N_("Latitude and longitude from Gauss-Krüger coordinates"),
    N_("Take a point of the Gauss-Krüger plane back to the ellipsoid."),
    SHEET,
    variant,
    (
        Example(
            N_("The manual's table 4"),
            SHEET,
            {"x": 5_281_288.427, "y": 679_838.963},
            printed_table("4"),
            N_("Where last digits differ, the difference is too small to matter in the results."),
        ),
    ),
    (
        Drawing(
            "zone",
            N_("The point Q and its footpoint on the central meridian, to scale. The 6° zone is shaded."),
            lambda values: draw_in_zone(values["x"], values["y"], stated(SHEET.givens, values), footpoint=True),
        ),
    ),
    exact_results,
    controls,
    lambda values: prefix_warnings(values, "y"),
)
