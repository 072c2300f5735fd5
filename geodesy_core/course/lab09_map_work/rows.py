"""The sheet. A reading's true value comes from the map, and every other row from the student's readings."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from geodesy_core.course.lab09_map_work.checks import (
    EYE,
    RULER,
    check_breaks,
    check_catchment,
    check_dotted_line,
    check_layers,
    check_profile,
    check_route,
    check_segment,
)
from geodesy_core.course.lab09_map_work.forms import directions_table
from geodesy_core.course.lab09_map_work.graticule import DIVISION, beyond, line_before
from geodesy_core.course.lab09_map_work.landscape import INTERVAL, SCALE
from geodesy_core.course.lab09_map_work.readings import DENOMINATOR, QUADRANT
from geodesy_core.course.lab09_map_work.survey import HILL_CONTOURS, METRES_IN_MM, PROFILE_POINTS, MapSheet, open_map
from geodesy_core.geodesy.terrain import best_breaks, chainage, ground_within, norm
from geodesy_core.sheet.model import Given, Lines, Row, Section, Sheet
from geodesy_core.sheet.units import (
    AZIMUTH,
    DEGREES,
    HECTARES,
    KILOMETRES,
    LATITUDE,
    LONGITUDE,
    METRES,
    MILLIMETRES,
    PLAIN,
    SHAPE,
    SQUARE_METRES,
    TEXT,
    Unit,
)
from geodesy_core.text.language import N_

PER_MILLE = Unit("‰", N_("per mille"))
SQUARE_MILLIMETRES = Unit(N_("mm²"), N_("square millimetres"))
CUBIC_METRES = Unit(N_("m³"), N_("cubic metres"))
ANGLE, DIRECTION = DEGREES.in_minutes, AZIMUTH.in_minutes

Reader = Callable[[MapSheet], Any]


def reading(key: str, symbol: str, label: str, unit: Unit, digits: int, read: Reader, **options: Any) -> Row:
    def formula(map_no: float) -> Any:
        return np.round(read(open_map(map_no)), digits)

    return Row(key, symbol, label, unit, digits, formula, **options)


def ruler(key: str, symbol: str, label: str, read: Reader, over: str = "") -> Row:
    return reading(key, symbol, label, MILLIMETRES, 1, read, tolerance=RULER, over=over)


def height(key: str, symbol: str, label: str, read: Reader, **options: Any) -> Row:
    return reading(key, symbol, label, METRES, 1, read, tolerance=EYE, **options)


def _in_square(sheet: MapSheet, axis: int) -> tuple[Any, Any]:
    """For A and B: the kilometre line before the point, and the millimetres beyond it."""
    line, metres = np.divmod(sheet.corner[axis] + sheet.ends[:, axis] * METRES_IN_MM, 1000)
    return line, metres / METRES_IN_MM


def _bearing(map_no: float) -> Any:
    north, east = np.diff(open_map(map_no).ends, axis=0)[0]
    return np.round(np.degrees(np.arctan2(east, north)), 1)


def _route(map_no: float, i_max: float) -> Any:
    route = open_map(map_no).route(i_max)
    return np.nan if route is None else route


def _segment(map_no: float, L_map: float) -> Any:
    start, end = open_map(map_no).ends
    return np.round([start, start + (end - start) * L_map / norm(end - start)], 1)


def _dotted_line(key: str, symbol: str, label: str, unit: Unit, axis: int) -> Row:
    accept = partial(check_dotted_line, axis=axis)
    return Row(key, symbol, label, unit, 0, lambda map_no: line_before(open_map(map_no), axis), accept=accept)


def _to_point(map_no: float, axis: int, angle: float) -> Any:
    return np.round(beyond(open_map(map_no), axis, angle), 1)


def _division(sheet: MapSheet, axis: int) -> float:
    return beyond(sheet, axis, 0) - beyond(sheet, axis, DIVISION)


def _by_stretch(legs: Any, k: Any) -> Any:
    """The sums of the legs from A to the first break, from there to the second, and on to B."""
    return np.array([part.sum() for part in np.split(legs, np.sort(np.clip(k, 0, len(legs))).astype(int))])


def _names(key: str, label: str, count: int) -> Given:
    return Lines(key, "", label, TEXT, 0, over=key, count=range(count, count + 1))


# fmt: off
GIVENS = (
    Given("map_no", "N", N_("Number of the map"), PLAIN, 0, low=0, high=99),
    Given("L", "L", N_("Length on the ground"), METRES, 2, low=0, high=1e6),
    Given("M_plan", "M_p", N_("Scale denominator of a plan"), PLAIN, 0, low=1, high=1e8),
    Given("delta", "δ", N_("Magnetic declination"), ANGLE.with_sign, 0, low=-45, high=45),
    Given("gamma", "γ", N_("Meridian convergence"), ANGLE.with_sign, 0, low=-10, high=10),
    Given("i_max", "i_0", N_("Steepest grade of the route"), PER_MILLE, 0, low=1, high=1000),
    Given("marks", "", N_("Marks of the slope diagrams"), TEXT, 0, over="marks"),
    Given("nu_mark", "ν_k", N_("Slope angles of the diagram"), ANGLE, 0, over="marks", low=0.1, high=60),
    Given("i_mark", "i_k", N_("Slopes of the diagram"), PER_MILLE, 0, over="marks", low=1, high=2000),
    _names("ends", N_("Ends of the line"), 2),
    _names("directions", N_("Directions of the line"), 6),
    _names("stations", N_("Points of the profile"), PROFILE_POINTS),
    _names("legs", N_("Legs of the profile"), PROFILE_POINTS - 1),
    _names("contours", N_("Contours of the hill"), HILL_CONTOURS),
    _names("breaks", N_("Breaks of the slope"), 2),
    _names("stretches", N_("Uniform slopes"), 3),
)

SCALES = Section("scales", N_("Scales"), (
    Row("on_plan", "l_p", N_("Length on the plan"), MILLIMETRES, 2, "1000 * L / M_plan", result=True),
    Row("accuracy", "t_p", N_("Accuracy of the plan's scale"), METRES, 2, "0.1 * M_plan / 1000"),
    reading("M", "M", N_("Scale denominator of the map"), DENOMINATOR, 0, lambda sheet: SCALE, tolerance=0),
    ruler("AB_map", "l_{AB}", N_("Line AB on the map"), lambda sheet: chainage(sheet.ends)[-1]),
    Row("AB", "s_{AB}", N_("Line AB on the ground"), METRES, 0, "AB_map * M / 1000", result=True),
), task="my_line", beside="map", part="measuring")

COORDINATES = Section("coordinates", N_("Grid coordinates"), (
    reading("x_line", "x_0", N_("Kilometre line to the south"), KILOMETRES, 0,
            lambda sheet: _in_square(sheet, 0)[0], tolerance=0, over="ends"),
    reading("y_line", "y_0", N_("Kilometre line to the west"), KILOMETRES, 0,
            lambda sheet: _in_square(sheet, 1)[0], tolerance=0, over="ends"),
    ruler("north", "l_x", N_("North of that line, on the map"), lambda sheet: _in_square(sheet, 0)[1], "ends"),
    ruler("east", "l_y", N_("East of that line, on the map"), lambda sheet: _in_square(sheet, 1)[1], "ends"),
    Row("x", "x", N_("Abscissa"), METRES, 0, "1000 * x_line + north * M / 1000", over="ends", result=True),
    Row("y", "y", N_("Ordinate"), METRES, 0, "1000 * y_line + east * M / 1000", over="ends", result=True),
    Row("AB_grid", "s_{AB}′", N_("Line AB from the coordinates"), METRES, 0, "hypot(x[1] - x[0], y[1] - y[0])", control=()),
), task="my_line", beside="map", part="measuring")

DIRECTIONS = Section("directions", N_("Directions"), (
    Row("alpha", "α", N_("Grid bearing of AB"), DIRECTION, 0, _bearing, tolerance=0.5),
    Row("A", "A", N_("True azimuth"), DIRECTION, 0, "(alpha + gamma) % 360", result=True),
    Row("Am", "A_m", N_("Magnetic azimuth"), DIRECTION, 0, "(A - delta) % 360", result=True),
    Row("alpha_back", "α′", N_("Back grid bearing"), DIRECTION, 0, "(alpha + 180) % 360"),
    Row("A_back", "A′", N_("Back true azimuth"), DIRECTION, 0, "(A + 180) % 360"),
    Row("Am_back", "A_m′", N_("Back magnetic azimuth"), DIRECTION, 0, "(Am + 180) % 360"),
    Row("theta", "θ", N_("All six directions"), DIRECTION, 0,
        "column(alpha, A, Am, alpha_back, A_back, Am_back)", over="directions", on_request=True,
        rule=N_("List the six rows above in one column, in their order.")),
    Row("quadrant", "q", N_("Quadrant: 1 NE, 2 SE, 3 SW, 4 NW"), QUADRANT, 0, "floor(theta / 90) + 1",
        tolerance=0, over="directions", on_request=True,
        rule=N_("Count the whole right angles in the direction, and add one.")),
    Row("rhumb", "r", N_("Rhumb"), ANGLE, 0, "degrees(asin(abs(sin(radians(theta)))))", over="directions",
        on_request=True, rule=N_("The acute angle from the nearer end of the north–south line.")),
), task="my_directions", layout=directions_table, beside="map", part="measuring")

HEIGHTS = Section("heights", N_("Heights"), (
    reading("h", "h", N_("Contour interval"), METRES, 1, lambda sheet: INTERVAL, tolerance=0),
    height("H1", "H_1", N_("Height of point 1"), lambda sheet: round(sheet.height("1") / INTERVAL) * INTERVAL,
           result=True),
    height("base2", "H_{02}", N_("Contour below point 2"), lambda sheet: sheet.contour_below("2")),
    ruler("a2", "a_2", N_("From that contour to point 2"), lambda sheet: sheet.to_contour("2")),
    ruler("d2", "d_2", N_("From that contour to the next"),
          lambda sheet: sheet.to_contour("2") + sheet.to_contour("2", above=True)),
    Row("H2", "H_2", N_("Height between two contours"), METRES, 2, "base2 + h * a2 / d2", tolerance=0.06, result=True),
    reading("top", "H_t", N_("Spot height of the summit"), METRES, 1,
            lambda sheet: sheet.relief.height(sheet.land.summit), tolerance=0.05),
    height("base3", "H_{03}", N_("Contour below point 3"), lambda sheet: sheet.contour_below("3")),
    ruler("a3", "a_3", N_("From that contour to point 3"), lambda sheet: norm(sheet.points["3"] - sheet.foot_of_summit)),
    ruler("d3", "d_3", N_("From that contour to the summit"), lambda sheet: norm(sheet.land.summit - sheet.foot_of_summit)),
    Row("H3", "H_3", N_("Height between a contour and a spot height"), METRES, 2,
        "base3 + (top - base3) * a3 / d3", tolerance=0.06, result=True),
    height("base4", "H_{04}", N_("Contour around point 4"), lambda sheet: sheet.contour_below("4") + INTERVAL),
    Row("H4", "H_4", N_("Height in a hollow"), METRES, 2, "base4 - h / 2", tolerance=0.06, result=True),
    height("base5", "H_{05}", N_("Contour below point 5"), lambda sheet: sheet.contour_below("5")),
    Row("H5", "H_5", N_("Height on a saddle or a top"), METRES, 2, "base5 + h / 2", tolerance=0.06, result=True),
), task="my_heights", beside="map", part="measuring")

SLOPES = Section("slopes", N_("Slope at point 2"), (
    Row("d", "d", N_("Contour spacing on the ground"), METRES, 0, "d2 * M / 1000", tolerance=0.5),
    Row("i", "i", N_("Slope"), PER_MILLE, 1, "1000 * h / d", result=True),
    Row("nu", "ν", N_("Slope angle"), ANGLE, 0, "degrees(atan(i / 1000))", result=True),
    Row("level", "L_0", N_("Horizontal length of L, taped down this slope"), METRES, 2, "L * cos(radians(nu))"),
    Row("rise", "h_L", N_("Height difference over that length"), METRES, 1, "i * level / 1000"),
), task="my_slopes", part="measuring")

DIAGRAMS = Section("diagrams", N_("Slope diagrams"), (
    Row("d_nu", "d_ν", N_("Spacing for an angle"), METRES, 2, "h / tan(radians(nu_mark))", over="marks"),
    Row("l_nu", "l_ν", N_("Spacing for an angle, on the map"), MILLIMETRES, 1, "1000 * d_nu / M", over="marks"),
    Row("d_i", "d_i", N_("Spacing for a slope"), METRES, 2, "1000 * h / i_mark", over="marks"),
    Row("l_i", "l_i", N_("Spacing for a slope, on the map"), MILLIMETRES, 1, "1000 * d_i / M", over="marks"),
), task="my_slopes", part="measuring")

PROFILE = Section("profile", N_("Profile along AB"), (
    ruler("along", "l", N_("From A to each point, on the map"), lambda sheet: sheet.profile[0], "stations"),
    height("H", "H", N_("Height of each point"), lambda sheet: sheet.profile_by_rule, over="stations",
           accept=check_profile),
    Row("datum", "H_d", N_("Datum of the profile"), METRES, 0, "10 * floor(min(H) / 10) - 10", on_request=True,
        rule=N_("Round the lowest height down to tens of metres, and go 10 m lower.")),
    Row("upright", "z", N_("Above the datum line, on paper"), MILLIMETRES, 1, "10 * 1000 * (H - datum) / M",
        over="stations"),
    Row("run", "Δs", N_("Length of each leg"), METRES, 0, "(following(along)[:-1] - along[:-1]) * M / 1000",
        tolerance=0.5, over="legs", on_request=True,
        rule=N_("The distance to the leg's end less that to its start, brought to the ground.")),
    Row("climb", "ΔH", N_("Height difference of each leg"), METRES.with_sign, 1, "following(H)[:-1] - H[:-1]", over="legs",
        on_request=True, rule=N_("The height of the leg's end less that of its start.")),
    Row("grade", "i_s", N_("Slope of each leg"), PER_MILLE.with_sign, 0, "1000 * climb / run", over="legs"),
), task="my_profile", beside="map", part="designing")

ROUTE = Section("route", N_("Route of a given grade"), (
    Row("step", "d_0", N_("Step on the ground"), METRES, 1, "1000 * h / i_max"),
    Row("step_map", "l_0", N_("Step on the map"), MILLIMETRES, 1, "1000 * step / M"),
    Row("route", "CD", N_("The route, drawn on the map"), SHAPE, 1, _route, accept=check_route),
    Row("route_map", "l_{CD}", N_("Length of the route on the map"), MILLIMETRES, 1,
        lambda route: np.round(chainage(route)[-1], 1) if np.ndim(route) else np.nan, tolerance=2 * RULER),
    Row("CD", "s_{CD}", N_("Length of the route"), METRES, 0, "route_map * M / 1000", result=True),
), task="my_route", beside="map", part="designing")

CATCHMENT = Section("catchment", N_("Catchment"), (
    Row("catchment", "P", N_("The catchment, drawn on the map"), SHAPE, 1,
        lambda map_no: open_map(map_no).catchment, accept=check_catchment),
    Row("F_map", "f", N_("Area of the catchment on the map"), SQUARE_MILLIMETRES, 0,
        lambda catchment: np.round(ground_within(catchment).area), tolerance=80),
    Row("F", "F", N_("Area of the catchment"), HECTARES, 2, "F_map * (M / 1000)**2 / 10000", result=True),
), task="my_catchment", beside="map", part="designing")

VOLUME = Section("volume", N_("Volume of the hill"), (
    reading("S_map", "f_k", N_("Area within each contour, on the map"), SQUARE_MILLIMETRES, 0,
            lambda sheet: [ring.area for ring in sheet.layers.values()], accept=check_layers, over="contours"),
    Row("S", "S", N_("Area within each contour"), SQUARE_METRES, 0, "S_map * (M / 1000)**2", over="contours"),
    Row("V_layers", "V_1", N_("Volume of the layers"), CUBIC_METRES, 0, "sum((S[:-1] + following(S)[:-1]) * h / 2)",
        on_request=True, rule=N_("For each layer, the mean of its two areas times the interval. Add the layers up.")),
    Row("V_top", "V_2", N_("Volume of the top"), CUBIC_METRES, 0, "S[-1] * (top - base3) / 2"),
    Row("V", "V", N_("Volume of the hill"), CUBIC_METRES, 0, "V_layers + V_top", result=True),
), task="my_volume", beside="map", part="designing")

GEOGRAPHIC = Section("geographic", N_("Latitude and longitude of point 5"), (
    _dotted_line("phi0", "φ_0", N_("Dotted parallel to the south"), LATITUDE, 0),
    Row("a_phi", "a_φ", N_("From that parallel to point 5"), MILLIMETRES, 1,
        lambda map_no, phi0: _to_point(map_no, 0, phi0), tolerance=2 * RULER),
    ruler("d_phi", "d_φ", N_("Ten seconds of latitude, on the frame"), lambda sheet: _division(sheet, 0)),
    Row("phi", "φ", N_("Latitude of point 5"), LATITUDE, 1, "phi0 + 10 * a_phi / (3600 * d_phi)", result=True),
    _dotted_line("lam0", "λ_0", N_("Dotted meridian to the west"), LONGITUDE, 1),
    Row("a_lam", "a_λ", N_("From that meridian to point 5"), MILLIMETRES, 1,
        lambda map_no, lam0: _to_point(map_no, 1, lam0), tolerance=2 * RULER),
    ruler("d_lam", "d_λ", N_("Ten seconds of longitude, on the frame"), lambda sheet: _division(sheet, 1)),
    Row("lam", "λ", N_("Longitude of point 5"), LONGITUDE, 1, "lam0 + 10 * a_lam / (3600 * d_lam)", result=True),
), task="my_position", beside="map", part="locating", added=True)

SEGMENT = Section("segment", N_("A length laid off to scale"), (
    Row("L_map", "l_L", N_("Length L at the map's scale"), MILLIMETRES, 1, "1000 * L / M"),
    Row("segment", "AE", N_("That length, laid off from A towards B"), SHAPE, 1, _segment, accept=check_segment),
), task="my_segment", beside="map", part="locating", added=True)

UNIFORM = Section("uniform", N_("Uniform slopes of the profile"), (
    Row("k", "k", N_("Points where the slope breaks"), PLAIN, 0, lambda along, H: best_breaks(along, H, 2),
        accept=check_breaks, over="breaks", rule=N_("Choose two points of the profile by eye, and give their numbers.")),
    Row("even_run", "s_u", N_("Length of each uniform slope"), METRES, 0, lambda run, k: _by_stretch(run, k),
        tolerance=2, over="stretches", rule=N_("Add up the lengths of its legs.")),
    Row("even_climb", "h_u", N_("Height difference of each uniform slope"), METRES.with_sign, 1,
        lambda climb, k: _by_stretch(climb, k), over="stretches", rule=N_("Add up the height differences of its legs.")),
    Row("even_grade", "i_u", N_("Slope of each"), PER_MILLE.with_sign, 0, "1000 * even_climb / even_run",
        over="stretches"),
), task="my_uniform_slopes", part="generalising", added=True)

SHEET = Sheet(GIVENS, (
    SCALES, COORDINATES, DIRECTIONS, HEIGHTS, SLOPES, DIAGRAMS, PROFILE, ROUTE, CATCHMENT, VOLUME,
    GEOGRAPHIC, SEGMENT, UNIFORM,
))
# fmt: on
