"""The rows of lab 10. Angles 1, 2, 3 lie at C, B, A, and angles 4, 5, 6 at D, C, B."""

from collections.abc import Iterator
from dataclasses import replace

from geodesy_core.course import lab03_gk_forward as forward
from geodesy_core.course.lab06_line_reduction import rows as line
from geodesy_core.course.lab07_legendre import rows as legendre
from geodesy_core.course.lab10_gk_network import catalogue, further
from geodesy_core.course.lab10_gk_network.catalogue import SIDES
from geodesy_core.sheet.model import Given, Row, Section, Sheet
from geodesy_core.sheet.units import AZIMUTH, DEGREES, LATITUDE, LONGITUDE, METRES, PLAIN, SECONDS
from geodesy_core.text.language import N_

CORNERS = {1: "ACB", 2: "CBA", 3: "BAC", 4: "CDB", 5: "BCD", 6: "DBC"}
"""Each angle as its left target, its vertex and its right target."""
TRIANGLES = {1: (1, 2, 3), 2: (4, 5, 6)}

_CORRECTION = SECONDS.with_sign
_OF_LINE = {row.key: row for row in line.SHEET.rows}
_OF_TRIANGLE = {row.key: row for row in legendre.SHEET.rows}


def _coordinate(axis: str, point: str, *, rough: bool = False) -> str:
    """The key of a point's x or y. Those of A are lab 3's own."""
    return axis if point == "A" else f"{axis}{point}{'_rough' * rough}"


def _triangle(number: int, base: str, known: int, onward: int, third: int) -> Iterator[Row]:
    """Lab 7's first triangle as far as its misclosure, with both rough sides. `base` lies opposite `known`."""
    keys = {name + "1": f"{name}{number}" for name in ("sum", "excess", "W")} | {"side3": base}

    def row(key: str, symbol: str, *angles: int) -> Row:
        places = {f"angle{old}": f"angle{new}" for old, new in enumerate(angles, 1)}
        return _OF_TRIANGLE[key].renamed(keys | places | {"rough1": f"rough{angles[0]}"}, symbol)

    yield row("sum1", f"Σ_{number}", *TRIANGLES[number])
    yield row("rough1", f"s_{onward}′", onward, third, known)
    yield row("rough1", f"s_{third}′", third, onward, known)
    yield row("excess1", f"ε_{number}", onward, third, known)
    yield row("W1", f"W_{number}", onward, third, known)


def _rough_point(side: str, length: str, bearing: str) -> Iterator[Row]:
    start, end = side[0], side[1]
    for axis, function, label in (("x", "cos", N_("Rough abscissa")), ("y", "sin", N_("Rough ordinate"))):
        formula = f"{_coordinate(axis, start, rough=True)} + {length} * {function}(radians({bearing}))"
        yield Row(_coordinate(axis, end, rough=True), f"{axis}_{end}′", label, METRES, 0, formula)


def _arc_to_chord(direction: str) -> Row:
    x1, x2, y1, y2 = (_coordinate(axis, point, rough=True) for axis in "xy" for point in direction)
    formula = f"-f * ({x2} - {x1}) * (2 * {y1} + {y2}) / 3 * 1e-6"
    return Row(f"delta_{direction}", f"δ_{direction}", N_("Arc-to-chord correction"), _CORRECTION, 3, formula)


def _angle_corrections(number: int) -> Iterator[Row]:
    for k in TRIANGLES[number]:
        left, vertex, right = tuple(CORNERS[k])
        formula = f"delta_{vertex}{right} - delta_{vertex}{left}"
        yield Row(f"v{k}", f"v_{k}", N_("Correction to the angle"), _CORRECTION, 3, formula)
    formula = " + ".join([*(f"v{k}" for k in TRIANGLES[number]), f"excess{number}"])
    yield Row(f"gap{number}", f"w_{number}", N_("Control against the excess"), _CORRECTION, 3, formula, control=())


def _plane_angle(k: int, triangle: int) -> Row:
    formula = f"angle{k} + (v{k} - W{triangle} / 3) / 3600"
    return Row(f"plane{k}", f"β_{k}′", N_("Adjusted plane angle"), DEGREES, 3, formula, tolerance=0.01 / 3600)


def _side(side: str, opposite: int, base: str, known: int) -> Row:
    formula = f"d_{base} * sin(radians(plane{opposite})) / sin(radians(plane{known}))"
    return Row(f"d_{side}", f"d_{side}", N_("Side on the plane"), METRES, 3, formula)


def _bearing(side: str, formula: str) -> Row:
    return Row(f"alpha_{side}", f"α_{side}", N_("Grid bearing of the side"), AZIMUTH, 3, formula)


def _reached(side: str, axis: str) -> str:
    """The formula for a coordinate of the side's far end."""
    return f"{_coordinate(axis, side[0])} + d_{side} * {'cos' if axis == 'x' else 'sin'}(radians(alpha_{side}))"


def _point(side: str) -> Iterator[Row]:
    for axis, label in (("x", N_("Abscissa, north")), ("y", N_("Ordinate, east"))):
        yield Row(axis + side[1], f"{axis}_{side[1]}", label, METRES, 3, _reached(side, axis), result=True)


# fmt: off
SHEET = Sheet(
    (
        Given("B", "B", N_("Latitude of point A"), LATITUDE, 4, low=-84, high=84),
        Given("L", "L", N_("Longitude of point A"), LONGITUDE, 4, low=4.5, high=180),
        Given("A_AB", "A_AB", N_("Azimuth of the base"), AZIMUTH, 4, low=0, high=360),
        Given("s", "s", N_("Length of the base"), METRES, 3, low=1, high=1_000_000),
        *(Given(f"angle{k}", f"β_{k}", N_("Measured angle"), DEGREES, 2, low=0, high=180) for k in CORNERS),
        catalogue.POINTS,
        *further.GIVENS,
    ),
    (
        Section("zone", N_("The zone"), (
            Row("n", "n", N_("Number of the 3° zone"), PLAIN, 0, "round(L / 3)", tolerance=0.01),
            Row("L0", "L_0", N_("Longitude of the central meridian"), DEGREES, 0, "3 * n"),
            Row("l", "l", N_("Longitude from the central meridian"), DEGREES, 4, "L - L0"),
        ), "my_point", part="point"),
        Section("point", N_("Point A on the plane"), forward.ROWS, "my_point", part="point"),
        Section("back", N_("Control: back to the ellipsoid"), (
            Row("B_back", "B′", N_("Latitude, found again"), LATITUDE, 4, "to_B(x, y)", control=("x", "y")),
            Row("l_back", "l′", N_("Longitude difference, found again"), DEGREES, 4, "to_l(x, y)",
                control=("x", "y")),
        ), "my_point", part="point"),
        Section("triangles", N_("Rough sides, excesses and misclosures"), (
            line.ETA2.renamed({"Bm": "B"}),
            line.MEAN_RADIUS,
            line.EXCESS_FACTOR,
            *_triangle(1, "s", known=1, onward=3, third=2),
            *_triangle(2, "rough3", known=4, onward=5, third=6),
        ), "my_triangles", part="reduction"),
        Section("rough", N_("Rough coordinates"), (
            replace(_OF_LINE["gamma1"].renamed({"gamma1": "gamma", "B1": "B", "y1": "y", "N1": "N"}, "γ"),
                label=N_("Meridian convergence at A")),
            Row("alpha_rough", "α′", N_("Rough grid bearing of the base"), AZIMUTH, 0, "A_AB - gamma"),
            *_rough_point("AB", "s", "alpha_rough"),
            *_rough_point("AC", "rough2", "alpha_rough + angle3"),
            *_rough_point("CD", "rough6", "alpha_rough + angle3 - 180 + angle1 + angle5"),
        ), "my_rough_points", part="reduction"),
        Section("directions", N_("Corrections to the directions"), tuple(
            _arc_to_chord(direction) for side in SIDES for direction in (side, side[::-1])
        ), "my_directions", part="reduction"),
        Section("angles", N_("Corrections to the angles"), (
            *_angle_corrections(1),
            *_angle_corrections(2),
        ), "my_angles", part="reduction"),
        Section("adjusted", N_("Adjusted plane angles"), tuple(
            _plane_angle(k, number) for number, corners in TRIANGLES.items() for k in corners
        ), "my_angles", part="reduction"),
        Section("sides", N_("Sides and grid bearings"), (
            _OF_LINE["ym"].renamed({"y1": "y", "y2": "yB_rough"}),
            _OF_LINE["dy"].renamed({"y1": "y", "y2": "yB_rough"}),
            replace(_OF_LINE["ds"], result=False),
            replace(_OF_LINE["d"].renamed({"d": "d_AB"}, "d_AB"), result=False),
            _side("AC", 2, "AB", 1),
            _side("BC", 3, "AB", 1),
            _side("BD", 5, "BC", 4),
            _side("CD", 6, "BC", 4),
            _bearing("AB", "A_AB - gamma + delta_AB / 3600"),
            _bearing("AC", "alpha_AB + plane3"),
            _bearing("BD", "alpha_AB + 180 - plane2 - plane6"),
            _bearing("CD", "alpha_AC - 180 + plane1 + plane5"),
        ), "my_sides", part="catalogue"),
        Section("coordinates", N_("Final coordinates"), (
            *_point("AB"),
            *_point("AC"),
            *_point("BD"),
            Row("fx", "f_x", N_("Control: D from C, less D from B"), METRES.with_sign, 3,
                f"{_reached('CD', 'x')} - xD", control=()),
            Row("fy", "f_y", N_("Control: D from C, less D from B"), METRES.with_sign, 3,
                f"{_reached('CD', 'y')} - yD", control=()),
        ), "my_coordinates", part="catalogue"),
        catalogue.SECTION,
        *further.SECTIONS,
    ),
    catalogue.TOOLS,
)
# fmt: on
