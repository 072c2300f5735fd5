"""The survey's drawings: the scheme of its traverses, the field sketch of its detail, and its plan."""

import math
from typing import TYPE_CHECKING, Any

import numpy as np

from geodesy_core.course.lab08_traverse.rows import ANGLE, DIAGONAL, POLYGON
from geodesy_core.drawing.figure import BLUE, GREY, RED, bare_axes, new_figure
from geodesy_core.drawing.plan import PAPERS, Onward, Plan, Station, draw_plan, draw_stations, scale_text
from geodesy_core.drawing.signs import Pen, draw_detail, draw_points
from geodesy_core.geodesy.traverse import by_intersection, by_perpendicular, by_polar_shot
from geodesy_core.sheet.model import Values
from geodesy_core.survey.traverse import checks
from geodesy_core.text.language import _
from geodesy_core.text.numbers import format_number

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_CLEARED = {"facecolor": "white", "edgecolor": "none", "pad": 0.6}
_SCHEME_SCALE = 10_000
_SCHEME_WIDTH, _ROUND_THE_SCHEME = 160, 19
"""In millimetres. The report prints a figure of this width at its own size."""


def survey_plan(values: Values, author: str = "") -> Plan:
    polygon, diagonal = values["x"] + 1j * values["y"], values["x_d"] + 1j * values["y_d"]
    closures = (control for scheme in (POLYGON, DIAGONAL) for control in checks.closures(scheme, values))
    road = _road(values, polygon[1], polygon[2])
    return Plan(
        _("Plan of the theodolite survey"),
        [Station(str(name), polygon[at], at == 0) for at, name in enumerate(values["station"])],
        closed=True,
        within_tolerance=all(control.passed for control in closures),
        diagonal=[Station(str(name), diagonal[at]) for at, name in enumerate(values["station_d"])],
        road=road,
        pond=_pond(values, diagonal[1], polygon[7]),
        trees=_trees(values, polygon[4], polygon[5]),
        onward=_onward(road, polygon[1], polygon[2]) if len(road) else (),
        measured=list(zip(values["alpha"], values["S"], strict=True)),
        note=_("Area {area} ha").format(area=format_number(values["area"], 2)),
        author=author,
    )


def _onward(road: Any, start: complex, end: complex) -> list[Onward]:
    """The road runs on past both ends of its side, and leaves the polygon clear of the stations and the trees."""
    back = by_perpendicular(start, end, np.array([-60, -160]), np.array([45, 60]))
    ahead = by_perpendicular(start, end, abs(end - start) + np.array([40, 80, 105]), np.array([32, -15, -110]))
    return [Onward([road[0], *back], _("to Selo")), Onward([road[-1], *ahead], _("to Zelenyi Hai"))]


def _road(values: Values, start: complex, end: complex) -> Any:
    return by_perpendicular(start, end, values["road_along"], values["road_offset"])


def _pond(values: Values, start: complex, end: complex) -> Any:
    return by_polar_shot(start, end, values["pond_angle"], values["pond_distance"])


def _trees(values: Values, start: complex, end: complex) -> Any:
    return by_intersection(start, end, values["tree_first"], values["tree_second"])


def draw_survey_plan(values: Values) -> "Figure":
    plan = survey_plan(values, values.get("author", ""))
    return draw_plan(plan, plan.fitting_scale(PAPERS[:4]))


def _arc(pen: Pen, centre: complex, start: complex, angle: float, radius: float, label: str, colour: str) -> None:
    """An angle laid off clockwise from the direction to `start`."""
    pen.line(by_polar_shot(centre, start, np.linspace(0, angle, 24), radius), colour, 0.8)
    pen.text(by_polar_shot(centre, start, angle / 2, radius * 1.55), label, 9, colour, style="italic")


def _fan(origin: Any, points: Any) -> Any:
    """Separate lines from the origin, or origins, to each point, as one path."""
    return np.column_stack(np.broadcast_arrays(origin, points, np.nan)).ravel()


def _degrees(angle: float, digits: int = 1) -> str:
    return ANGLE.show(angle, digits)


def _draw_traverses(pen: Pen, values: Values, plan: Plan, unit: float) -> Any:
    """What the overview and the scheme share, with signs of about `unit` metres. Returns the points A and B."""
    points = [station.point for station in plan.stations]
    hora, t9, t7 = points[0], plan.diagonal[1].point, points[7]
    draw_detail(pen, pond=plan.pond)
    pen.line([station.point for station in plan.diagonal], width=0.7, linestyle="--")
    ends = by_polar_shot(t9, t7, -values["beta2"], values["base"])
    pen.line(np.r_[_fan(t9, ends), _fan(t7, ends)], GREY, 0.6)
    pen.marks(ends, "o", 3, GREY)
    for name, end in zip(values["triangle"], ends, strict=True):
        pen.text(by_polar_shot(end, t9, 180, 0.5 * unit), str(name), 8)
    selo = hora + 3 * unit * np.exp(1j * np.radians(values["alpha_tie"]))
    pen.arrow(hora, selo, RED)
    pen.line([hora + (selo - hora) * 1.3], alpha=0)  # room for the name
    pen.text(hora + (selo - hora) * 1.25, _("Selo"), 8, RED)
    _arc(pen, hora, selo, values["angle"][9], 2.1 * unit, "", RED)
    pen.text(by_polar_shot(hora, selo, values["angle"][9] * 0.6, 2.6 * unit), "ω", 9, RED, style="italic")
    draw_stations(pen, plan, 0.55 * unit)
    return ends


def draw_overview(values: Values) -> "Figure":
    """The scheme without its numbers, which are the student's to find."""
    figure = new_figure(5.6, 4.2)
    pen, plan = Pen(bare_axes(figure, (0.06, 0.05, 0.88, 0.9))), survey_plan(values)
    points, unit = [station.point for station in plan.stations], np.sum(values["S"]) / 55
    _draw_traverses(pen, values, plan, unit)
    for at, beta in enumerate(values["beta"]):
        _arc(pen, points[at], points[(at + 1) % len(points)], beta, 0.7 * unit, "β" if at == 1 else "", BLUE)
    low, high = plan.bounds
    north = complex(high.real, low.imag - 5 * unit)
    pen.arrow(north - 2.5 * unit, north)
    pen.text(north + 0.5 * unit, "x", 10, style="italic")
    return figure


def draw_scheme(values: Values) -> "Figure":
    """At 1:10 000, or at a multiple of that if the givens make the polygon too large for the page."""
    plan = survey_plan(values)
    (low, high), room = plan.bounds, _SCHEME_WIDTH - 2 * _ROUND_THE_SCHEME
    extent = max((high - low).real, (high - low).imag)
    scale = _SCHEME_SCALE * max(1, math.ceil(extent * 1000 / room / _SCHEME_SCALE))
    mm, below = scale / 1000, 22
    height = (high - low).real / mm + 2 * _ROUND_THE_SCHEME + below
    figure = new_figure(_SCHEME_WIDTH / 25.4, height / 25.4)
    pen = Pen(bare_axes(figure, (0, 0, 1, 1)))
    corner = complex(low.real - (_ROUND_THE_SCHEME + below) * mm, (low + high).imag / 2 - _SCHEME_WIDTH / 2 * mm)
    pen.axes.set(xlim=corner.imag + np.array([0, _SCHEME_WIDTH * mm]), ylim=corner.real + np.array([0, height * mm]))

    ends = _draw_traverses(pen, values, plan, 4.2 * mm)
    points, diagonal = (np.array([it.point for it in line]) for line in (plan.stations, plan.diagonal))
    following, t9 = np.roll(points, -1), diagonal[1]
    lines = (
        *zip(points, following, values["S"], strict=True),
        *((t9, diagonal[0], values["length"][9]), (t9, diagonal[2], values["S_mean"])),
        *((t9, end, length) for end, length in zip(ends, values["length"][10:], strict=True)),
    )
    for start, end, length in lines:
        pen.along(start, end, format_number(length, 2), 1.6 * mm * (1 if (end - start).imag > 0 else -1), 6.5)
    for at, ahead, beta in zip(points, following, values["beta"], strict=True):
        _arc(pen, at, ahead, beta, 2.4 * mm, "", BLUE)
        spot = by_polar_shot(at, ahead, beta / 2, 1) - at
        pen.text(at + complex(6 * spot.real, 10 * spot.imag) * mm, _degrees(beta), 6.5, BLUE, bbox=_CLEARED)
    pen.arrow(corner + (5 + 150j) * mm, corner + (17 + 150j) * mm)
    pen.text(corner + (15 + 153j) * mm, "x", 10, style="italic")
    for line, text in enumerate([*_angular_closure(values), _("Scale {scale}").format(scale=scale_text(scale))]):
        pen.text(corner + (18 - 4.8 * line + 4j) * mm, text, 8, ha="left")
    return figure


def _angular_closure(values: Values) -> list[str]:
    control = checks.closures(POLYGON, values)[0]
    sums = _("Sum of the angles: measured {measured}, theoretical {theoretical}.")
    corners = zip(values["corner"][10:13], values["angle"][10:13], strict=True)
    return [
        sums.format(measured=_degrees(np.sum(values["beta"])), theoretical=_degrees(values["beta_theory"])),
        control.warning,
        "; ".join([f"ω = {_degrees(values['angle'][9])}", *(f"{name}: {_degrees(it)}" for name, it in corners)]) + ".",
    ]


def draw_sketch(values: Values) -> "Figure":
    """Each kind of detail beside its own base, which runs from left to right, with what was measured."""
    figure = new_figure(6.3, 6.6)
    names = (*values["station"], values["station_d"][1])

    def panel(box: tuple[float, float, float, float], title: str, length: float, *ends: int) -> tuple[Pen, complex]:
        pen, end = Pen(bare_axes(figure, box)), 1j * length
        figure.text(0.02, box[1] + box[3] + 0.015, title, size=10, weight="bold")
        pen.line([0, end])
        draw_points(pen, [0, end])
        for point, at, side in zip((-0.025 * end, 1.025 * end), ends, ("right", "left"), strict=True):
            pen.text(point, str(names[at]), 9, ha=side)
        return pen, end

    def number(pen: Pen, key: str, points: Any) -> None:
        for name, point in zip(values[key], points, strict=True):
            pen.text(point, str(name), weight="bold")

    def listed(top: float, *columns: list[str]) -> None:
        for place, column in enumerate(columns):
            figure.text(
                0.72 + 0.13 * place,
                top,
                "\n".join(column),
                ha="right",
                va="top",
                size=8,
                linespacing=1.5,
                parse_math=False,
            )

    pen, end = panel((0.06, 0.76, 0.88, 0.19), _("Perpendiculars"), values["length"][1], 1, 2)
    road, feet, unit = _road(values, 0, end), 1j * values["road_along"], abs(end) / 50
    pen.line(_fan(feet, road), BLUE, 0.7)
    draw_detail(pen, road=road)
    number(pen, "road", road - 1.3 * unit)
    for foot, along, offset in zip(feet, values["road_along"], values["road_offset"], strict=True):
        pen.text(foot + 0.8 * unit, format_number(along, 1), 8, BLUE)
        pen.text(foot - offset / 2 + 0.25j * unit, format_number(offset, 1), 8, BLUE, ha="left")

    pen, end = panel((0.06, 0.41, 0.54, 0.29), _("Polar shots"), values["S_mean"], -1, 7)
    pond = _pond(values, 0, end)
    draw_detail(pen, pond=pond)
    pen.line(_fan(0, pond), BLUE, 0.4)
    number(pen, "pond", pond + 0.045 * abs(end) * np.exp(1j * np.angle(pond - pond.sum() / max(len(pond), 1))))
    for angle, point in zip(values["pond_angle"][2:3], pond[2:3], strict=True):
        pen.line([0, point], RED)
        _arc(pen, 0, end, angle, 0.17 * abs(end), "θ", RED)
        pen.text(point / 2 - 0.05 * abs(end), "l", 9, RED, style="italic")
    listed(
        0.68,
        [_("No."), *map(str, values["pond"])],
        ["θ", *(_degrees(angle, 0) for angle in values["pond_angle"])],
        [f"l, {_('m')}", *(format_number(length, 1) for length in values["pond_distance"])],
    )

    pen, end = panel((0.06, 0.05, 0.54, 0.29), _("Intersections"), values["length"][4], 4, 5)
    trees = _trees(values, 0, end)
    pen.line(np.r_[_fan(0, trees), _fan(end, trees)], BLUE, 0.4)
    for first, second, point in zip(values["tree_first"][1:2], values["tree_second"][1:2], trees[1:2], strict=True):
        pen.line([0, point, end], RED, zorder=1)
        _arc(pen, 0, end, first, 0.14 * abs(end), "", RED)
        _arc(pen, end, 0, -second, 0.14 * abs(end), "", RED)
        pen.text((0.2j - 0.04) * abs(end), "γ₁", 9, RED, style="italic")
        pen.text((0.8j - 0.04) * abs(end), "γ₂", 9, RED, style="italic")
    draw_detail(pen, trees=trees)
    number(pen, "tree", trees - 0.04 * abs(end))
    listed(
        0.32,
        [_("No."), *map(str, values["tree"])],
        ["γ₁", *(_degrees(angle, 0) for angle in values["tree_first"])],
        ["γ₂", *(_degrees(angle, 0) for angle in values["tree_second"])],
    )
    return figure
