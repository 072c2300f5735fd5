"""Drawing in millimetres, with points as (north, east), and lettering that keeps out of the way."""

from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from geodesy_core.drawing.figure import INK, new_figure
from geodesy_core.geodesy.terrain import Array

if TYPE_CHECKING:
    from matplotlib.figure import Figure

POINT = 25.4 / 72
"""A typographic point, in millimetres."""


def heading(degrees: Any) -> Any:
    """The unit vector of a bearing."""
    return np.stack([np.cos(np.radians(degrees)), np.sin(np.radians(degrees))], axis=-1)


class Pen:
    """A page, true to size, whose lower left corner is at `origin`."""

    def __init__(self, height: float, width: float, origin: tuple[float, float] = (0, 0)) -> None:
        self.figure: Figure = new_figure(width / 25.4, height / 25.4)
        south, west = origin
        self.axes = self.figure.add_axes((0, 0, 1, 1), xlim=(west, west + width), ylim=(south, south + height))
        self.axes.set_axis_off()

    def lines(self, lines: Iterable[ArrayLike], colour: str = INK, width: float = 0.15, **style: Any) -> None:
        """Many lines as one artist. NaN leaves a gap."""
        parts = [part for line in lines for part in (np.asarray(line), [[np.nan, np.nan]])]
        north, east = np.vstack([np.empty((0, 2)), *parts]).T
        style.setdefault("solid_capstyle", "butt")
        self.axes.plot(east, north, color=colour, linewidth=width / POINT, **style)

    def marks(self, points: ArrayLike, marker: str, size: float, colour: str = INK, fill: str = "") -> None:
        style = {"marker": marker, "markersize": size / POINT, "markerfacecolor": fill or colour}
        self.lines([np.reshape(points, (-1, 2))], colour, 0, markeredgewidth=0.5, **style)

    def fill(self, outline: ArrayLike, colour: str, **style: Any) -> None:
        north, east = np.transpose(outline)
        self.axes.fill(east, north, facecolor=colour, linewidth=0, **style)

    def text(self, point: Any, text: str, size: float = 8, colour: str = INK, **style: Any) -> None:
        style = {"ha": "center", "va": "center_baseline", "rotation_mode": "anchor"} | style
        self.axes.text(point[1], point[0], text, size=size, color=colour, **style)


class Lettering:
    """Finds free places for labels, and remembers the room that they take so that contours can break there."""

    def __init__(self, pen: Pen, ink: Array, precious: Array, size: float) -> None:
        """Labels cover as few of the `ink` points as they can, none of the `precious`, and stay within `size`."""
        self._pen, self._ink, self._precious, self._size = pen, ink, precious, size
        self._boxes: list[tuple[Array, Array, Array]] = []

    def write(self, centre: Array, text: str, size: float, colour: str, turn: float = 0, **style: Any) -> None:
        self._pen.text(centre, text, size, colour, rotation=turn, **style)
        self._boxes.append((centre, heading(np.array([-turn, 90 - turn])), self._half(text, size)))

    def beside(self, point: Array, text: str, size: float, colour: str = INK, gap: float = 1.3, **style: Any) -> None:
        half = self._half(text, size)
        places = point + heading(np.arange(90, 450, 30)) * (half + gap)

        def covered(points: Array, margin: float) -> Any:
            near = points[np.all(abs(points - point) < 2 * half + gap + 1, axis=1)]
            return np.all(abs(near - places[:, None]) < half + margin, axis=2).sum(axis=1)

        outside = np.any(abs(places - self._size / 2) > self._size / 2 - half, axis=1)
        clashes = outside + sum(np.all(abs(places - at) < half + room, axis=1) for at, _axes, room in self._boxes)
        costs = covered(self._ink, 0) + 20 * covered(self._precious, 0.7) + 1000 * clashes
        self.write(places[costs.argmin()], text, size, colour, **style)

    @property
    def centres(self) -> Array:
        return np.array([centre for centre, _axes, _half in self._boxes])

    def around(self, lines: Iterable[Array]) -> Array:
        """The lines as one, with gaps between them and under the labels."""
        points = np.vstack([part for line in lines for part in (line, [[np.nan, np.nan]])])
        for centre, axes, half in self._boxes:
            near = np.flatnonzero(abs(points[:, 0] - centre[0]) < half.sum())
            points[near[np.all(abs((points[near] - centre) @ axes.T) < half, axis=1)]] = np.nan
        return points

    @staticmethod
    def _half(text: str, size: float) -> Array:
        """Half the height and half the width of a label, with a little air."""
        return np.array([share * size * POINT + 0.1 for share in (0.4, 0.31 * len(text))])
