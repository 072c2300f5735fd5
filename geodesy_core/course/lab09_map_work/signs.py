"""The conventional signs that both the map and its legend show."""

from collections.abc import Iterable

import numpy as np
from numpy.typing import ArrayLike

from geodesy_core.course.lab09_map_work.pen import Pen
from geodesy_core.drawing.figure import INK
from geodesy_core.geodesy.terrain import Array

BROWN, WATER, WOOD, PURPLE, PAVING = "#a85a22", "#1f8fd0", "#dcefcd", "#8e24aa", "#f6b26b"


def triangulation_point(pen: Pen, point: ArrayLike) -> None:
    pen.marks(point, "^", 1.9, INK, "none")
    pen.marks(point, "o", 0.15)


def brook(pen: Pen, line: Array) -> None:
    """It begins at a spring."""
    pen.lines([line], WATER, 0.28)
    pen.marks(line[0], "o", 0.9, WATER)


def dam(pen: Pen, line: Array) -> None:
    pen.lines([line], INK, 0.6)


def highway(pen: Pen, line: Array) -> None:
    pen.lines([line], INK, 1.1)
    pen.lines([line], PAVING, 0.8)


def track(pen: Pen, line: Array) -> None:
    pen.lines([line], INK, 0.3, linestyle=(0, (8, 2.5)))


def houses(pen: Pen, outlines: Iterable[Array]) -> None:
    for outline in outlines:
        pen.fill(outline, INK, zorder=2.5)


def bridge(pen: Pen, middle: Array, along: Array) -> None:
    """Two parapets with splayed ends. `along` is the road's unit vector."""
    parapet = np.array([(-1.9, 1.4), (-1.3, 0.85), (1.3, 0.85), (1.9, 1.4)])
    pen.lines([middle + parapet @ np.array([along, side * along[::-1] * (1, -1)]) for side in (-1, 1)], INK, 0.2)
