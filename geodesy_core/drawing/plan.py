"""A plan true to scale, on paper. Ground points are x + iy, and sizes on paper are millimetres."""

import itertools
import math
import re
import textwrap
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from geodesy_core.drawing.figure import BLUE, RED, new_figure
from geodesy_core.drawing.signs import BLACK, Pen, draw_detail, draw_points, draw_road, smooth
from geodesy_core.drawing.signs import WATER as WATER
from geodesy_core.text.angles import format_rhumb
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

_MARGIN, _INSIDE_FRAME, _LEAST_WIDTH = 10, 6, 186
_BESIDE, _BELOW, _ABOVE = 8, 52, 24
_BORDER = 7
"""Between the frame and its thick outer line, where the grid is labelled."""
_CLEAR_OF_LABELS = 16
_SHORTEST_LABELLED = 26
_MOST_NAMES = 300
_INCH = 25.4

Size = tuple[float, float]


class Station(NamedTuple):
    name: str
    point: complex
    known: bool = False


class Side(NamedTuple):
    start: complex
    end: complex
    rhumb: str
    length: str


class Onward(NamedTuple):
    """The road beyond its surveyed part. The last leg is carried on to the frame."""

    points: Sequence[complex]
    destination: str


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
    onward: Sequence[Onward] = ()
    measured: Sequence[tuple[float, float]] = ()
    """Each side's bearing and length in the coordinate sheet. Without them, they come from the coordinates."""
    note: str = ""
    """A line for the title block, such as the area."""
    author: str = ""

    @cached_property
    def bounds(self) -> tuple[complex, complex]:
        """The south-western corner and the north-eastern one."""
        stations = (station.point for station in (*self.stations, *self.diagonal))
        points = np.array([*stations, *self.road, *self.pond, *self.trees])
        points = points[np.isfinite(points)] if np.isfinite(points).any() else np.zeros(1)
        return complex(points.real.min(), points.imag.min()), complex(points.real.max(), points.imag.max())

    def frame(self, scale: int) -> tuple[complex, complex]:
        """The corners on the ground of the fewest whole grid squares that hold the survey."""
        (low, high), step, spare = self.bounds, GRID * scale / 1000, _INSIDE_FRAME / GRID * (1 + 1j)
        low, high = low / step - spare, high / step + spare
        return (
            step * complex(math.floor(low.real), math.floor(low.imag)),
            step * complex(math.ceil(high.real), math.ceil(high.imag)),
        )

    def size(self, scale: int) -> Size:
        """The width and height of the frame with all that is written round it."""
        low, high = self.frame(scale)
        on_paper = (high - low) * 1000 / scale
        return max(on_paper.imag + 2 * _BESIDE, _LEAST_WIDTH), on_paper.real + _BELOW + _ABOVE

    def paper(self, scale: int, papers: Sequence[Size] = PAPERS) -> Size | None:
        """The smallest sheet that holds the plan, upright or on its side."""
        width, height = (side + 2 * _MARGIN for side in self.size(scale))
        sheets = (sheet for paper in papers for sheet in (paper, paper[::-1]))
        return next((sheet for sheet in sheets if width <= sheet[0] and height <= sheet[1]), None)

    def fitting_scale(self, papers: Sequence[Size] = PAPERS[:2], largest: int = USUAL_SCALE) -> int:
        """The first scale, from `largest` down, at which the plan fits these papers.

        Or else the first at which it is two squares each way, as one round a grid crossing is at any scale.
        """
        beyond = (digit * 10**power for power in itertools.count(5) for digit in (2, 5, 10))
        scales = itertools.chain(SCALES[SCALES.index(largest) :], beyond)

        def is_least(scale: int) -> bool:
            low, high = self.frame(scale)
            return max((high - low).real, (high - low).imag) < 2.5 * GRID * scale / 1000

        return next(int(scale) for scale in scales if self.paper(scale, papers) or is_least(scale))

    def grid(self, scale: int) -> tuple[list[float], list[float]]:
        """The x and the y of the grid lines, of which the outer ones are the frame."""
        (low, high), step = self.frame(scale), GRID * scale / 1000

        def lines(start: float, end: float) -> list[float]:
            return [step * line for line in range(round(start / step), round(end / step) + 1)]

        return lines(low.real, high.real), lines(low.imag, high.imag)

    def sides(self, scale: int) -> list[Side]:
        """Those that are long enough on paper to carry their rhumb and length."""
        points = [station.point for station in self.stations]
        ends = list(itertools.pairwise(points + points[: self.closed]))
        measured = self.measured or [(np.angle(end - start, deg=True) % 360, abs(end - start)) for start, end in ends]
        return [
            Side(start, end, format_rhumb(bearing), format_number(length, 2))
            for (start, end), (bearing, length) in zip(ends, measured, strict=True)
            if abs(end - start) * 1000 / scale >= _SHORTEST_LABELLED
        ]

    def roads_onward(self, scale: int) -> list[Onward]:
        """Each as a curve that ends on the frame."""
        import shapely

        low, high = self.frame(scale)
        roads = []
        for points, destination in (it for it in self.onward if np.isfinite(it.points).all()):
            curve = smooth(points)
            curve = np.r_[curve, curve[-1] + abs(high - low) * np.exp(1j * np.angle(points[-1] - points[-2]))]
            line = shapely.LineString(np.c_[curve.real, curve.imag])
            for inside in shapely.get_parts(shapely.clip_by_rect(line, low.real, low.imag, high.real, high.imag))[:1]:
                roads.append(Onward((shapely.get_coordinates(inside) @ (1, 1j)).tolist(), destination))
        return roads

    def names(self) -> list[tuple[Station, complex]]:
        """Each station once, with the outward direction, in which its name is clear of the sides."""
        marked: dict[str, tuple[Station, complex]] = {}
        for line in (self.stations, self.diagonal):
            points = np.array([station.point for station in line], complex)
            steps = np.roll(points, -1) - points
            ahead = np.exp(1j * np.angle(steps))
            clockwise = np.nansum((np.conj(points - points[:1]) * steps).imag) > 0
            away = ((-1j if clockwise else 1j) * np.exp(1j * np.angle(ahead + np.roll(ahead, 1)))).tolist()
            if len(line) > 1 and not (self.closed and line is self.stations):
                away[0], away[-1] = -ahead[0], ahead[-2]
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
    middle = (low + high).imag / 2
    axes.set_xlim(middle - width / 2 * metres, middle + width / 2 * metres)
    axes.set_ylim(low.real - _BELOW * metres, high.real + _ABOVE * metres)
    pen = Pen(axes)
    _draw_grid(pen, plan, scale)
    _draw_heading(pen, plan, scale)
    _draw_key(pen, plan, complex(low.real - 15 * metres, middle - (width / 2 - 1) * metres), metres)
    _draw_title_block(pen, plan, complex(low.real - 21 * metres, middle + (width / 2 - 1) * metres), scale)
    for points, destination in plan.roads_onward(scale):
        draw_road(pen, points, surveyed=False)
        _draw_destination(pen, destination, points[-1], low, high, metres)
    draw_detail(pen, plan.road, plan.pond, plan.trees)
    draw_stations(pen, plan, 3.2 * metres)
    for side in plan.sides(scale):
        pen.along(side.start, side.end, side.rhumb, 2 * metres)
        pen.along(side.start, side.end, side.length, -2 * metres)
    return figure


def draw_stations(pen: Pen, plan: Plan, gap: float) -> None:
    """The traverse and its stations, with their names `gap` metres away. The diagonal's sides are not inked."""
    points = [station.point for station in plan.stations]
    pen.line(points + points[: plan.closed], BLACK, 0.7)
    named = plan.names()
    step = len(named) // _MOST_NAMES + 1
    draw_points(pen, [it.point for it, _way in named if not it.known], size=4.5 if step == 1 else 1)
    draw_points(pen, [it.point for it, _way in named if it.known], known=True)
    for station, way in (it for place, it in enumerate(named) if place % step == 0 or it[0].known):
        side = "left" if way.imag > 0.4 else "right" if way.imag < -0.4 else "center"
        pen.text(station.point + way * gap * (1.3 if side == "center" else 0.8), station.name, 9, BLACK, ha=side)


def rectangle(low: complex, high: complex) -> list[complex]:
    return [low, complex(low.real, high.imag), high, complex(high.real, low.imag), low]


def _draw_grid(pen: Pen, plan: Plan, scale: int) -> None:
    (low, high), (xs, ys), metres = plan.frame(scale), plan.grid(scale), scale / 1000
    digits, border = max(1, -math.floor(math.log10(GRID * metres / 1000))), _BORDER * metres
    for x in xs:
        pen.line([complex(x, low.imag), complex(x, high.imag)], BLUE, 0.4)
        for y in (low.imag - border / 2, high.imag + border / 2):
            pen.text(complex(x, y), format_number(x / 1000, digits), colour=BLACK, rotation=90)
    for y in ys:
        pen.line([complex(low.real, y), complex(high.real, y)], BLUE, 0.4)
        for x in (low.real - border / 2, high.real + border / 2):
            pen.text(complex(x, y), format_number(y / 1000, digits), colour=BLACK)
    pen.line(rectangle(low, high), BLACK, 0.6, zorder=3)
    pen.line(rectangle(low - border * (1 + 1j), high + border * (1 + 1j)), BLACK, 1.8, solid_joinstyle="miter")


def _draw_destination(pen: Pen, text: str, end: complex, low: complex, high: complex, metres: float) -> None:
    """In the border where a road leaves the frame, as on a map, and clear of the grid's labels."""
    gaps = {-1: (end - low).real, 1: (high - end).real, -1j: (end - low).imag, 1j: (high - end).imag}
    outward = min(gaps, key=gaps.__getitem__)
    along = 1j if outward.real else 1
    in_square = ((end - low) / along).real / metres % GRID
    shift = np.clip(in_square, _CLEAR_OF_LABELS, GRID - _CLEAR_OF_LABELS) - in_square
    pen.text(end + (outward * _BORDER / 2 + along * shift) * metres, text, 7, BLACK, rotation=0 if outward.real else 90)


def _draw_heading(pen: Pen, plan: Plan, scale: int) -> None:
    """The title and the north arrow above the frame, and the scale below it."""
    (low, high), metres = plan.frame(scale), scale / 1000
    top, foot = (complex(x, (low + high).imag / 2) for x in (high.real, low.real))
    pen.text(top + 19 * metres, plan.title, 13, BLACK, weight="bold")
    if not plan.within_tolerance:
        pen.text(top + 12 * metres, out_of_tolerance(), 9, RED)
    pen.arrow(high + (10 + 3j) * metres, high + (23 + 3j) * metres, BLACK)
    pen.text(high + (20.5 + 6j) * metres, "x", 10, BLACK, style="italic")
    pen.text(foot - 12 * metres, scale_text(scale), 11, BLACK, weight="bold")
    note = _("1 cm is {length} m. The grid is labelled in kilometres; x points north.")
    pen.text(foot - 17 * metres, note.format(length=format_short(10 * metres, 6)), 7.5, BLACK)


def _draw_key(pen: Pen, plan: Plan, corner: complex, metres: float) -> None:
    """The signs that the plan uses, in a list below its top left corner."""
    across, oval = np.array([-4j, 4j]) * metres, np.array([1.3, 3.5j, -1.3, -3.5j]) * metres
    signs: list[tuple[str, Any, Callable[[complex], None]]] = [
        (_("known point"), plan.stations, lambda at: draw_points(pen, [at], known=True)),
        (_("station"), plan.stations, lambda at: draw_points(pen, [at])),
        (_("road"), plan.road, lambda at: draw_road(pen, at + across)),
        (_("road, not surveyed"), plan.onward, lambda at: draw_road(pen, at + across, surveyed=False)),
        (_("pond"), plan.pond, lambda at: draw_detail(pen, pond=at + oval)),
        (_("tree"), plan.trees, lambda at: draw_detail(pen, trees=[at - 2 * metres])),
    ]
    for line, (label, _things, draw) in enumerate(sign for sign in signs if len(sign[1])):
        sample = corner + (5j - 8 - 5.2 * line) * metres
        draw(sample)
        pen.text(sample + 7j * metres, label, 7.5, BLACK, ha="left")


def _draw_title_block(pen: Pen, plan: Plan, corner: complex, scale: int) -> None:
    """Below its top right corner. The signatures, the dates and the checker's name are left for a pen."""

    def box(left: float, top: float, width: float, text: str = "", size: float = 7.5, **style: Any) -> None:
        low, high = (corner + it * scale / 1000 for it in (complex(-top - 7.5, left), complex(-top, left + width)))
        pen.line(rectangle(low, high), BLACK, 0.6)
        pen.text((low + high) / 2, text, size, BLACK, **style)

    box(-120, 0, 120, textwrap.shorten(plan.title, 60, placeholder="…"), weight="bold")
    columns = ((-120, 22), (-98, 28), (-70, 18), (-52, 14))
    author = textwrap.fill(plan.author, 19, max_lines=2, placeholder="…")
    lines = (
        ("", _("Surname"), _("Signature"), _("Date")),
        (_("Drawn by"), author, "", ""),
        (_("Checked by"), "", "", ""),
    )
    facts = (_("Scale {scale}").format(scale=scale_text(scale)), plan.note, _("Sheet 1 of 1"))
    for line, (texts, fact) in enumerate(zip(lines, facts, strict=True), 1):
        for (left, width), text in zip(columns, texts, strict=True):
            box(left, 7.5 * line, width, text, 6 if text == author else 7.5)
        box(-38, 7.5 * line, 38, fact)
