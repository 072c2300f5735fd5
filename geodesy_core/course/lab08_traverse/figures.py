"""The survey's drawings: the scheme of its traverses, the field sketch of its detail, and its plan."""

from typing import TYPE_CHECKING, Any

import numpy as np

from geodesy_core.course.lab08_traverse.rows import DIAGONAL, POLYGON
from geodesy_core.drawing.figure import BLUE, GREY, RED, bare_axes, new_figure
from geodesy_core.drawing.plan import Pen, Plan, Station, draw_detail, draw_plan, draw_stations
from geodesy_core.geodesy.traverse import by_intersection, by_perpendicular, by_polar_shot
from geodesy_core.sheet.model import Values
from geodesy_core.survey.traverse import checks
from geodesy_core.text.language import _

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def survey_plan(values: Values) -> Plan:
    polygon, diagonal = values["x"] + 1j * values["y"], values["x_d"] + 1j * values["y_d"]
    closures = (control for scheme in (POLYGON, DIAGONAL) for control in checks.closures(scheme, values))
    return Plan(
        _("Plan of the theodolite survey"),
        [Station(str(name), polygon[at], at == 0) for at, name in enumerate(values["station"])],
        closed=True,
        within_tolerance=all(control.passed for control in closures),
        diagonal=[Station(str(name), diagonal[at]) for at, name in enumerate(values["station_d"])],
        road=_road(values, polygon[1], polygon[2]),
        pond=_pond(values, diagonal[1], polygon[7]),
        trees=_trees(values, polygon[4], polygon[5]),
    )


def _road(values: Values, start: complex, end: complex) -> Any:
    return by_perpendicular(start, end, values["road_along"], values["road_offset"])


def _pond(values: Values, start: complex, end: complex) -> Any:
    return by_polar_shot(start, end, values["pond_angle"], values["pond_distance"])


def _trees(values: Values, start: complex, end: complex) -> Any:
    return by_intersection(start, end, values["tree_first"], values["tree_second"])


def draw_survey_plan(values: Values) -> "Figure":
    plan = survey_plan(values)
    return draw_plan(plan, plan.fitting_scale())


def _arc(pen: Pen, centre: complex, start: complex, angle: float, radius: float, label: str, colour: str) -> None:
    """An angle laid off clockwise from the direction to `start`."""
    pen.line(by_polar_shot(centre, start, np.linspace(0, angle, 24), radius), colour, 0.8)
    pen.text(by_polar_shot(centre, start, angle / 2, radius * 1.55), label, 9, colour, style="italic")


def _fan(origin: Any, points: Any) -> Any:
    """Separate lines from the origin, or origins, to each point, as one path."""
    return np.column_stack(np.broadcast_arrays(origin, points, np.nan)).ravel()


def draw_scheme(values: Values) -> "Figure":
    figure = new_figure(6.5, 5)
    pen, plan = Pen(bare_axes(figure, (0.06, 0.04, 0.88, 0.92))), survey_plan(values)
    points = [station.point for station in plan.stations]
    hora, t9, t7, unit = points[0], plan.diagonal[1].point, points[7], np.sum(values["S"]) / 60
    draw_detail(pen, pond=plan.pond)
    ends = by_polar_shot(t9, t7, -values["beta2"], values["base"])
    pen.line(np.r_[_fan(t9, ends), _fan(t7, ends)], GREY, 0.6)
    pen.marks(ends, "o", 3, GREY)
    for name, end in zip(values["triangle"], ends, strict=True):
        pen.text(by_polar_shot(end, t9, 180, 0.5 * unit), str(name), 8, GREY)
    selo = hora + 4.5 * unit * np.exp(1j * np.radians(values["alpha_tie"]))
    pen.arrow(hora, selo, RED)
    pen.line([hora + (selo - hora) * 1.3], alpha=0)  # room for the name
    pen.text(hora + (selo - hora) * 1.22, "Selo", 9, RED)
    _arc(pen, hora, selo, values["angle"][9], 2.2 * unit, "", RED)
    pen.text(by_polar_shot(hora, selo, values["angle"][9] / 2, 2.7 * unit), "ω", 9, RED, style="italic")
    for at, beta in enumerate(values["beta"]):
        _arc(pen, points[at], points[(at + 1) % len(points)], beta, 0.7 * unit, "β" if at == 1 else "", BLUE)
    draw_stations(pen, plan, 0.45 * unit)
    low, high = plan.bounds
    north = complex(high.real, min(low.imag, selo.imag - unit) - 2.5 * unit)
    pen.arrow(north - 2.5 * unit, north)
    pen.text(north + 0.5 * unit, "x", 10, style="italic")
    return figure


def draw_sketch(values: Values) -> "Figure":
    """Each kind of detail beside its own base, which runs from left to right."""
    figure = new_figure(7.2, 5.2)
    names = (*values["station"], values["station_d"][1])

    def panel(box: tuple[float, float, float, float], title: str, length: float, *ends: int) -> tuple[Pen, complex]:
        pen, end = Pen(bare_axes(figure, box)), 1j * length
        figure.text(box[0] + box[2] / 2, box[1] + box[3] + 0.02, title, ha="center", size=10, weight="bold")
        pen.line([0, end], marker="o", markersize=4, markerfacecolor="white", zorder=3)
        for point, at, side in zip((-0.025 * end, 1.025 * end), ends, ("right", "left"), strict=True):
            pen.text(point, str(names[at]), 9, ha=side)
        return pen, end

    def number(pen: Pen, key: str, points: Any) -> None:
        for name, point in zip(values[key], points, strict=True):
            pen.text(point, str(name))

    pen, end = panel((0.05, 0.68, 0.9, 0.24), _("Perpendiculars"), values["length"][1], 1, 2)
    road, feet = _road(values, 0, end), 1j * values["road_along"]
    pen.line(_fan(feet, road), BLUE, 0.7)
    draw_detail(pen, road=road)
    number(pen, "road", road - 0.025 * abs(end))
    for foot, point in zip(feet[1:2], road[1:2], strict=True):
        pen.line(np.array([0, foot]) + 0.02 * abs(end), BLUE, 0.7, marker="|")
        pen.text(foot / 2 + 0.04 * abs(end), "p", 9, BLUE, style="italic")
        pen.text((foot + point) / 2 + 0.015 * end, "q", 9, BLUE, style="italic")

    pen, end = panel((0.04, 0.03, 0.43, 0.52), _("Polar shots"), values["S_mean"], -1, 7)
    pond = _pond(values, 0, end)
    draw_detail(pen, pond=pond)
    pen.line(_fan(0, pond), BLUE, 0.4)
    number(pen, "pond", pond + 0.045 * abs(end) * np.exp(1j * np.angle(pond - pond.sum() / max(len(pond), 1))))
    for angle, point in zip(values["pond_angle"][2:3], pond[2:3], strict=True):
        pen.line([0, point], RED)
        _arc(pen, 0, end, angle, 0.17 * abs(end), "θ", RED)
        pen.text(point / 2 - 0.05 * abs(end), "l", 9, RED, style="italic")

    pen, end = panel((0.54, 0.03, 0.42, 0.52), _("Intersections"), values["length"][4], 4, 5)
    trees = _trees(values, 0, end)
    pen.line(np.r_[_fan(0, trees), _fan(end, trees)], BLUE, 0.4)
    draw_detail(pen, trees=trees)
    number(pen, "tree", trees - 0.06 * abs(end))
    for first, second, point in zip(values["tree_first"][1:2], values["tree_second"][1:2], trees[1:2], strict=True):
        pen.line([0, point, end], RED, zorder=1)
        _arc(pen, 0, end, first, 0.14 * abs(end), "", RED)
        _arc(pen, end, 0, -second, 0.14 * abs(end), "", RED)
        pen.text((0.2j - 0.04) * abs(end), "γ₁", 9, RED, style="italic")
        pen.text((0.8j - 0.04) * abs(end), "γ₂", 9, RED, style="italic")
    return figure
