"""The rows of the plan: its grid, and the points that the student plots on it.

A plotted point is millimetres north and east of the grid's south-western corner, on a plan at 1:5000.
"""

import math
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from functools import partial
from typing import Any

import numpy as np

from geodesy_core.geodesy.traverse import by_intersection, by_perpendicular, by_polar_shot
from geodesy_core.sheet.model import Row, Unfinished, Values
from geodesy_core.sheet.units import METRES, MILLIMETRES, SHAPE, Unit
from geodesy_core.text.language import N_, _
from geodesy_core.text.numbers import format_number, format_short, parse_number

METRES_IN_A_MILLIMETRE = 5
SQUARE = 500
"""The side of a grid square, in metres."""
STATION_TOLERANCE, DETAIL_TOLERANCE = 0.5, 1.0
"""In millimetres on the plan."""
BASES = {"road": (1, 2), "pond": (9, 7), "tree": (4, 5)}
"""The side that each kind of detail was measured from, as places among the plotted stations."""
MEASURED = {
    "road": ("road_along", "road_offset"),
    "pond": ("pond_angle", "pond_distance"),
    "tree": ("tree_first", "tree_second"),
}
EDGES = ("x_south", "y_west", "x_north", "y_east")

_LENGTHS = ("road_along", "road_offset", "pond_distance")
_CENTIMETRES = Unit(N_("cm"), N_("centimetres"))
_ROOM_FOR_A_NAME = 75
"""A station this many metres from a grid line may be given one more square."""

_IN_METRES = N_("{points}: metres on the ground were taken for millimetres on the plan.")
_SWAPPED = N_("{points}: x and y are swapped. x runs north, up the sheet.")
_WHOLE_SQUARES = N_("{points}: off by whole squares. Count from your grid's south-western corner.")


class _Plotted(Unit):
    """Points are plotted one by one, so the first makes a list by itself."""

    def read(self, value: Any, limit: float = np.inf) -> Any:
        with suppress(TypeError, ValueError):
            [(north, east)] = [value.rstrip("; ").split()] if isinstance(value, str) else value
            return np.array([[parse_number(north), parse_number(east)]])
        return super().read(value, limit)


_PLOTTED = _Plotted(SHAPE.label, SHAPE.words, SHAPE.kind)


def station_names(values: Values) -> list[str]:
    """The polygon's, and then the diagonal's own."""
    return [*map(str, values["station"]), str(values["station_d"][1])]


def station_points(values: Values) -> Any:
    return np.r_[values["x"] + 1j * values["y"], values["x_d"][1] + 1j * values["y_d"][1]]


def _pairs(points: Any) -> Any:
    return np.round(np.column_stack([points.real, points.imag]), 1)


def _points(pairs: Any) -> Any:
    return pairs[:, 0] + 1j * pairs[:, 1]


def _stations(x: Any, y: Any, x_d: Any, y_d: Any, x_south: float, y_west: float) -> Any:
    ground = station_points({"x": x, "y": y, "x_d": x_d, "y_d": y_d})
    return _pairs((ground - complex(x_south, y_west)) / METRES_IN_A_MILLIMETRE)


def _sides(plotted: Any, S: Any) -> Any:
    corners = _points(plotted)[np.arange(len(S))]
    return np.round(abs(np.roll(corners, -1) - corners), 1)


def _base(kind: str, plotted: Any) -> tuple[complex, complex]:
    start, end = _points(plotted)[list(BASES[kind])]
    return start, end


def _road(plotted: Any, road_along: Any, road_offset: Any) -> Any:
    along, offset = road_along / METRES_IN_A_MILLIMETRE, road_offset / METRES_IN_A_MILLIMETRE
    return _pairs(by_perpendicular(*_base("road", plotted), along, offset))


def _pond(plotted: Any, pond_angle: Any, pond_distance: Any) -> Any:
    return _pairs(by_polar_shot(*_base("pond", plotted), pond_angle, pond_distance / METRES_IN_A_MILLIMETRE))


def _trees(plotted: Any, tree_first: Any, tree_second: Any) -> Any:
    return _pairs(by_intersection(*_base("tree", plotted), tree_first, tree_second))


def _misplaced(
    pairs: Any, targets: Any, names: Sequence[str], tolerance: float, slips: Mapping[str, Sequence[Any]]
) -> str | None:
    """What is wrong with plotted points. A target that does not exist, such as a missed intersection, takes any.

    `slips` has each hint with the places where its slip would put the points.
    """
    if len(pairs) > len(names):
        return _("Points plotted: {count}. Only {needed} are needed.").format(count=len(pairs), needed=len(names))

    def gap(at: int, places: Any) -> float:
        return math.dist(pairs[at], places[at])

    off, texts = [at for at in range(len(pairs)) if gap(at, targets) > tolerance + 1e-6], []
    for hint, ways in slips.items():
        if slipped := [at for at in off if any(gap(at, it) <= 2 * tolerance < gap(at, targets) for it in ways)]:
            texts.append(_(hint).format(points=", ".join(names[at] for at in slipped)))
            off = [at for at in off if at not in slipped]
    if off:
        each = _("{point} is {gap} mm from its place")
        points = "; ".join(each.format(point=names[at], gap=format_number(gap(at, targets), 1)) for at in off)
        texts.append(_("{points}. At most {limit} mm is allowed.").format(points=points, limit=format_short(tolerance)))
    if left := names[len(pairs) :]:
        rest = _("Still to plot: {points}.").format(points=", ".join(left))
        return " ".join([*texts, rest]) if texts else Unfinished(rest)
    return " ".join(texts) or None


def _own_stations(values: Values) -> Any:
    return _stations(*(values[key] for key in ("x", "y", "x_d", "y_d", "x_south", "y_west")))


def _check_stations(pairs: Any, values: Values) -> str | None:
    targets, ground = _own_stations(values), _pairs(station_points(values))
    from_corner = ground - (values["x_south"], values["y_west"])
    square = SQUARE / METRES_IN_A_MILLIMETRE
    squares = np.round((pairs[: len(targets)] - targets[: len(pairs)]) / square)
    slips = {
        _IN_METRES: [ground, from_corner],
        _SWAPPED: [targets[:, ::-1], (from_corner - ground + ground[:, ::-1]) / METRES_IN_A_MILLIMETRE],
        _WHOLE_SQUARES: [targets[: len(pairs)] + square * squares],
    }
    return _misplaced(pairs, targets, station_names(values), STATION_TOLERANCE, slips)


def _check_detail(kind: str, place: Callable[..., Any], pairs: Any, values: Values) -> str | None:
    """Detail is laid off from the stations as the student plotted them, so a misplaced station costs one row."""
    stations = values["plotted"] if len(values["plotted"]) > max(BASES[kind]) else _own_stations(values)
    targets = place(stations, *(values[key] for key in MEASURED[kind]))
    unreduced = (values[key] * (METRES_IN_A_MILLIMETRE if key in _LENGTHS else 1) for key in MEASURED[kind])
    slips = {_IN_METRES: [place(stations, *unreduced)]}
    return _misplaced(pairs, targets, list(map(str, values[kind])), DETAIL_TOLERANCE, slips)


def _check_edge(axis: str, outward: int, line: float, values: Values) -> str | None:
    clearance = outward * line - np.max(outward * values[axis])
    if abs(line - SQUARE * round(line / SQUARE)) > 0.01:
        return _("A grid line lies at a whole multiple of 500 m.")
    if clearance < 0:
        return _("This line cuts the polygon off.")
    if clearance > SQUARE + _ROOM_FOR_A_NAME:
        return _("This line leaves a whole row of squares empty.")
    return None


def _edge(key: str, symbol: str, label: str, outward: int) -> Row:
    axis = key[0]
    if outward < 0:
        formula, rule = (
            f"{SQUARE} * floor(min({axis}) / {SQUARE})",
            N_("The multiple of 500 m just below the least coordinate"),
        )
    else:
        formula, rule = (
            f"{SQUARE} * floor(max({axis}) / {SQUARE}) + {SQUARE}",
            N_("The multiple of 500 m just above the greatest coordinate"),
        )
    return Row(key, symbol, label, METRES, 0, formula, accept=partial(_check_edge, axis, outward), rule=rule)


def _detail(kind: str, label: str, place: Callable[..., Any], rule: str) -> Row:
    return Row(f"{kind}_plotted", "", label, _PLOTTED, 1, place, accept=partial(_check_detail, kind, place), rule=rule)


# fmt: off
GRID = (
    Row("extent_x", "l_x", N_("Extent of the plan along x"), _CENTIMETRES, 1, "(max(x) - min(x)) / 50", tolerance=0.06),
    Row("extent_y", "l_y", N_("Extent of the plan along y"), _CENTIMETRES, 1, "(max(y) - min(y)) / 50", tolerance=0.06),
    _edge("x_south", "X_1", N_("Southern line of the grid"), -1),
    _edge("x_north", "X_2", N_("Northern line of the grid"), 1),
    _edge("y_west", "Y_1", N_("Western line of the grid"), -1),
    _edge("y_east", "Y_2", N_("Eastern line of the grid"), 1),
)

STATIONS = (
    Row("plotted", "", N_("Stations on the plan"), _PLOTTED, 1, _stations, accept=_check_stations,
        rule=N_("Each station by its coordinates, in millimetres north and east of the grid's corner")),
    Row("S_plan", "S_p", N_("Sides measured on the plan"), MILLIMETRES, 1, _sides, over="side", tolerance=0.3,
        rule=N_("Each side between its plotted stations")),
    Row("S_gap", "δS", N_("Plotted side minus its length to scale"), MILLIMETRES.with_sign, 1,
        f"S_plan - S / {METRES_IN_A_MILLIMETRE}", over="side", tolerance=0.06),
)

DETAIL = (
    _detail("road", N_("The road on the plan"), _road, N_("By perpendiculars to the right of T1–T2")),
    _detail("pond", N_("The pond on the plan"), _pond, N_("By polar shots from T9, clockwise from T7")),
    _detail("tree", N_("The trees on the plan"), _trees, N_("By intersections from T4 and T5")),
)
# fmt: on
