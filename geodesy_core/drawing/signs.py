"""A pen that draws at ground points, x + iy, and the conventional signs of a large-scale plan."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from geodesy_core.drawing.figure import GREEN, INK

BLACK = "#000000"
WATER = "#d6ecf5"


@dataclass(frozen=True)
class Pen:
    """Draws at ground points, with north up."""

    axes: Any

    def line(self, points: Any, colour: str = INK, width: float = 0.9, **style: Any) -> None:
        points = np.asarray(points, complex)
        self.axes.plot(points.imag, points.real, color=colour, linewidth=width, clip_on=False, **style)

    def marks(self, points: Any, marker: Any, size: float, colour: str = INK, fill: str = "white") -> None:
        self.line(
            points, colour, linestyle="", marker=marker, markersize=size, markerfacecolor=fill, markeredgewidth=0.7
        )

    def text(self, point: complex, text: str, size: float = 8, colour: str = INK, **style: Any) -> None:
        style = {"ha": "center", "va": "center"} | style
        if np.isfinite(point):
            self.axes.text(point.imag, point.real, text, size=size, color=colour, parse_math=False, **style)

    def along(
        self, start: complex, end: complex, text: str, above: float, size: float = 7, colour: str = BLACK
    ) -> None:
        """Text at the middle of a line and parallel to it, so many metres above it as it is read."""
        middle, rotation = beside(start, end, above)
        self.text(middle, text, size, colour, rotation=rotation, rotation_mode="anchor", va="center_baseline")

    def arrow(self, tail: complex, head: complex, colour: str = INK) -> None:
        barbs = head - (head - tail) * 0.22 * np.exp([0.3j, -0.3j])
        self.line([tail, head, barbs[0], np.nan, head, barbs[1]], colour)


def beside(start: complex, end: complex, above: float) -> tuple[complex, float]:
    """Where a line's label stands, and its rotation from the horizontal. It never reads upside down."""
    bearing = float(np.angle(end - start, deg=True)) % 180
    return (start + end) / 2 + above * np.exp(1j * np.radians(bearing - 90)), 90 - bearing


def smooth(points: Any, *, closed: bool = False) -> Any:
    """A Catmull-Rom curve through the points, as a draughtsman joins them."""
    points = np.asarray(points, complex)
    if len(points) < 3:
        return points
    padded = np.r_[points[-1], points, points[:2]] if closed else np.r_[points[0], points, points[-1]]
    a, b, c, d = np.lib.stride_tricks.sliding_window_view(padded, 4).T[..., None]
    t = np.linspace(0, 1, 8, endpoint=False)
    curve = b + t * (c - a + t * (2 * a - 5 * b + 4 * c - d + t * (3 * (b - c) + d - a))) / 2
    return np.r_[curve.ravel(), padded[-2]]


def draw_road(pen: Pen, points: Any, *, surveyed: bool = True) -> None:
    """Two lines, broken where the road was only sketched."""
    pen.line(points, BLACK, 3.8, solid_capstyle="butt", snap=False, linestyle="-" if surveyed else (0, (2, 1)))
    pen.line(points, "white", 2.4, solid_capstyle="projecting", snap=False)


def draw_detail(pen: Pen, road: Any = (), pond: Any = (), trees: Any = ()) -> None:
    """All is black but the water's edge, which is inked in green. A tree stands on its point."""
    from matplotlib.path import Path

    if len(pond):
        shore = smooth(pond, closed=True)
        pen.axes.fill(shore.imag, shore.real, facecolor=WATER, edgecolor=GREEN, linewidth=0.7)
    if len(road):
        draw_road(pen, smooth(road))
    if len(trees):
        crown = Path.unit_circle()
        tree = Path.make_compound_path(
            Path(np.asarray(crown.vertices) * (0.22, 0.33) + (0, 0.67), crown.codes),
            *(Path([(0, 0), end]) for end in ((0, 0.34), (0.24, 0))),
        )
        pen.marks(trees, tree, 24, BLACK)


def draw_points(pen: Pen, points: Any, *, known: bool = False, size: float = 4.5) -> None:
    """A circle for a station and a triangle for a known point, each with a dot at its centre."""
    pen.marks(points, (3, 0, 0) if known else "o", 11 if known else size, BLACK)
    pen.marks(points, "o", 0.5, BLACK, BLACK)
