"""A plan true to scale, on paper. Ground points are x + iy, and sizes on paper are millimetres."""

import itertools
import math
import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from geodesy_core.drawing.figure import AMBER, BLUE, GREEN, GREY, INK, RED, new_figure
from geodesy_core.text.errors import InputError
from geodesy_core.text.language import _, quoted
from geodesy_core.text.numbers import format_number, format_short

if TYPE_CHECKING:
    from matplotlib.figure import Figure

SCALES = (100, 200, 500, 1000, 2000, 5000, 10_000, 25_000, 50_000, 100_000)
USUAL_SCALE = 5000
PAPERS = ((210, 297), (297, 420), (420, 594), (594, 841), (841, 1189))
"""A4 to A0."""
GRID = 100
WATER = "#d6ecf5"

_MARGIN, _INSIDE_FRAME, _LEAST_FRAME = 10, 12, 150
_BESIDE, _BELOW, _ABOVE = 7, 26, 20
_MOST_NAMES = 300
_INCH = 25.4

Size = tuple[float, float]


class Station(NamedTuple):
    name: str
    point: complex
    known: bool = False


@dataclass(frozen=True, eq=False)
class Plan:
    title: str
    stations: Sequence[Station]
    closed: bool
    within_tolerance: bool
    diagonal: Sequence[Station] = ()
    road: Sequence[complex] = ()
    pond: Sequence[complex] = ()
    trees: Sequence[complex] = ()

    @cached_property
    def bounds(self) -> tuple[complex, complex]:
        """The south-western corner and the north-eastern one."""
        stations = (station.point for station in (*self.stations, *self.diagonal))
        points = np.array([*stations, *self.road, *self.pond, *self.trees])
        points = points[np.isfinite(points)] if np.isfinite(points).any() else np.zeros(1)
        return complex(points.real.min(), points.imag.min()), complex(points.real.max(), points.imag.max())

    def frame(self, scale: int) -> tuple[complex, complex]:
        """The corners of the plan's frame on the ground, with the survey in its middle."""
        low, high = self.bounds
        least, spare = _LEAST_FRAME * scale / 1000, 2 * _INSIDE_FRAME * scale / 1000
        size = complex(max((high - low).real + spare, least), max((high - low).imag + spare, least))
        return (low + high - size) / 2, (low + high + size) / 2

    def size(self, scale: int) -> Size:
        """The width and height of the frame with all that is written round it."""
        low, high = self.frame(scale)
        on_paper = (high - low) * 1000 / scale
        return on_paper.imag + 2 * _BESIDE, on_paper.real + _BELOW + _ABOVE

    def paper(self, scale: int, papers: Sequence[Size] = PAPERS) -> Size | None:
        """The smallest sheet that holds the plan, upright or on its side."""
        width, height = (side + 2 * _MARGIN for side in self.size(scale))
        sheets = (sheet for paper in papers for sheet in (paper, paper[::-1]))
        return next((sheet for sheet in sheets if width <= sheet[0] and height <= sheet[1]), None)

    def fitting_scale(self, papers: Sequence[Size] = PAPERS[:2], largest: int = USUAL_SCALE) -> int:
        """The first scale, from `largest` down, at which the plan fits these papers."""
        beyond = (digit * 10**power for power in itertools.count(5) for digit in (2, 5, 10))
        scales = itertools.chain(SCALES[SCALES.index(largest) :], beyond)
        return next(int(scale) for scale in scales if self.paper(scale, papers))

    def grid(self, scale: int) -> tuple[list[float], list[float]]:
        """The x and the y of the grid lines."""
        (low, high), step = self.frame(scale), GRID * scale / 1000

        def lines(start: float, end: float) -> list[float]:
            return [step * line for line in range(math.ceil(start / step), math.floor(end / step) + 1)]

        return lines(low.real, high.real), lines(low.imag, high.imag)

    def names(self) -> list[tuple[Station, complex]]:
        """Each station once, with the outward direction, in which its name is clear of the sides."""
        marked: dict[str, tuple[Station, complex]] = {}
        for line in (self.stations, self.diagonal):
            points = np.array([station.point for station in line], complex)
            steps = np.roll(points, -1) - points
            ahead = np.exp(1j * np.angle(steps))
            clockwise = np.nansum((np.conj(points - points[:1]) * steps).imag) > 0
            away = ((-1j if clockwise else 1j) * np.exp(1j * np.angle(ahead + np.roll(ahead, 1)))).tolist()
            marked = {it.name: (it, way) for it, way in zip(line, away, strict=True)} | marked
        return [(station, way) for station, way in marked.values() if np.isfinite([station.point, way]).all()]


def read_scale(text: object) -> int:
    digits = re.sub(r"^1[:/]", "", "".join(str(text).split()))
    if digits not in map(str, SCALES):
        message = _("{value} is not a standard scale. Choose from: {scales}.")
        raise InputError(message.format(value=quoted(text), scales=", ".join(map(str, SCALES))))
    return int(digits)


def scale_text(scale: int) -> str:
    return f"1:{format_number(scale, 0)}"


def out_of_tolerance() -> str:
    return _("Out of tolerance: this plan must not be used.")


def draw_plan(plan: Plan, scale: int, page: Size | None = None) -> "Figure":
    """The plan in the middle of a page, which by default is just large enough."""
    width, height = plan.size(scale)
    page = page or (width, height)
    figure = new_figure(page[0] / _INCH, page[1] / _INCH)
    left, bottom = (page[0] - width) / 2, (page[1] - height) / 2
    low, high = plan.frame(scale)
    metres = scale / 1000
    axes = figure.add_axes((left / page[0], bottom / page[1], width / page[0], height / page[1]))
    axes.set_axis_off()
    axes.set_xlim(low.imag - _BESIDE * metres, high.imag + _BESIDE * metres)
    axes.set_ylim(low.real - _BELOW * metres, high.real + _ABOVE * metres)
    pen = Pen(axes)
    _draw_grid(pen, plan, scale)
    _draw_margins(pen, plan, scale)
    draw_detail(pen, plan.road, plan.pond, plan.trees)
    draw_stations(pen, plan, 3.2 * metres)
    return figure


@dataclass(frozen=True)
class Pen:
    """Draws at ground points, with north up."""

    axes: Any

    def line(self, points: Any, colour: str = INK, width: float = 0.9, **style: Any) -> None:
        points = np.asarray(points, complex)
        self.axes.plot(points.imag, points.real, color=colour, linewidth=width, clip_on=False, **style)

    def marks(self, points: Any, marker: str, size: float, colour: str = INK, fill: str = "white") -> None:
        self.line(
            points, colour, linestyle="", marker=marker, markersize=size, markerfacecolor=fill, markeredgewidth=0.8
        )

    def text(self, point: complex, text: str, size: float = 8, colour: str = INK, **style: Any) -> None:
        style = {"ha": "center", "va": "center"} | style
        if np.isfinite(point):
            self.axes.text(point.imag, point.real, text, size=size, color=colour, parse_math=False, **style)

    def arrow(self, tail: complex, head: complex, colour: str = INK) -> None:
        barbs = head - (head - tail) * 0.22 * np.exp([0.3j, -0.3j])
        self.line([tail, head, barbs[0], np.nan, head, barbs[1]], colour)


def draw_detail(pen: Pen, road: Any = (), pond: Any = (), trees: Any = ()) -> None:
    if len(pond):
        pen.axes.fill(np.imag(pond), np.real(pond), facecolor=WATER, edgecolor=GREEN, linewidth=0.8)
    if len(road):
        pen.line(road, INK, 3.4, solid_capstyle="butt", snap=False)
        pen.line(road, "white", 2.2, solid_capstyle="projecting", snap=False)
    if len(trees):
        pen.marks(trees, "o", 5.5, GREEN, GREEN)


def draw_stations(pen: Pen, plan: Plan, gap: float) -> None:
    """The traverse and its stations, with their names `gap` metres away."""
    points = [station.point for station in plan.stations]
    pen.line([station.point for station in plan.diagonal], GREY, 0.7, linestyle="--")
    pen.line(points + points[: plan.closed])
    named = plan.names()
    step = len(named) // _MOST_NAMES + 1
    pen.marks([it.point for it, _way in named if not it.known], "o", 4 if step == 1 else 1)
    pen.marks([it.point for it, _way in named if it.known], "^", 8, INK, AMBER)
    for station, way in (it for place, it in enumerate(named) if place % step == 0 or it[0].known):
        side = "left" if way.imag > 0.4 else "right" if way.imag < -0.4 else "center"
        pen.text(station.point + way * gap * (1.3 if side == "center" else 0.8), station.name, 9, ha=side)


def _draw_grid(pen: Pen, plan: Plan, scale: int) -> None:
    (low, high), (xs, ys), metres = plan.frame(scale), plan.grid(scale), scale / 1000
    digits = max(1, -math.floor(math.log10(GRID * metres / 1000)))
    for x in xs:
        pen.line([complex(x, low.imag), complex(x, high.imag)], BLUE, 0.4)
        for y in (low.imag - 3 * metres, high.imag + 3.4 * metres):
            pen.text(complex(x, y), format_number(x / 1000, digits), colour=BLUE, rotation=90)
    for y in ys:
        pen.line([complex(low.real, y), complex(high.real, y)], BLUE, 0.4)
        for x in (low.real - 3.4 * metres, high.real + 2.6 * metres):
            pen.text(complex(x, y), format_number(y / 1000, digits), colour=BLUE)
    pen.line([low, complex(low.real, high.imag), high, complex(high.real, low.imag), low])


def _draw_margins(pen: Pen, plan: Plan, scale: int) -> None:
    """The title, the north arrow, the scale and the key."""
    (low, high), metres = plan.frame(scale), scale / 1000
    middle = (low.imag + high.imag) / 2

    def at(x: float, y: float, up: float, right: float = 0) -> complex:
        return complex(x + up * metres, y + right * metres)

    pen.text(at(high.real, middle, 14.5), plan.title, 13, weight="bold")
    if not plan.within_tolerance:
        pen.text(at(high.real, middle, 8), out_of_tolerance(), 9, RED)
    pen.arrow(at(high.real, high.imag, 6, -1), at(high.real, high.imag, 19, -1))
    pen.text(at(high.real, high.imag, 16.5, 3), "x", 10, style="italic")
    pen.text(at(low.real, middle, -10), scale_text(scale), 11, weight="bold")
    note = _("1 cm is {length} m. The grid is labelled in kilometres; x points north.")
    pen.text(at(low.real, middle, -15.5), note.format(length=format_short(10 * metres, 6)))
    entries = [(_("known point"), "^", INK, AMBER), (_("station"), "o", INK, "white")]
    if len(plan.pond):
        entries += [(_("pond"), "s", GREEN, WATER), (_("tree"), "o", GREEN, GREEN), (_("road"), "", INK, "")]
    for place, (label, marker, edge, fill) in enumerate(entries):
        sample = at(low.real, middle, -22, 30 * place - 15 * len(entries) + 3)
        if marker:
            pen.marks([sample], marker, 6, edge, fill)
        else:
            draw_detail(pen, [sample - 4j * metres, sample + 1j * metres])
        pen.text(sample + 2.5j * metres, label, 7.5, ha="left")
