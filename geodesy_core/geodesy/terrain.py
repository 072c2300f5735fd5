"""Relief as a grid of heights, and what is read from it: contours, profiles, fall lines, catchments, volumes.

A point is (x, y), north and east of the grid's first node, in any one unit of length. `height`, `gradient`,
`profile` and `fall_line` use only arithmetic and square roots, which every platform rounds alike.
"""

from dataclasses import dataclass, field
from itertools import combinations
from typing import Any

import numpy as np
import shapely
from contourpy import contour_generator
from numpy.typing import ArrayLike, NDArray

Array = NDArray[Any]

_NEIGHBOURS = np.array([(1, 0), (1, 1), (0, 1), (-1, 1), (-1, 0), (-1, -1), (0, -1), (1, -1)])


def norm(vectors: Array) -> Any:
    return np.sqrt(vectors[..., 0] * vectors[..., 0] + vectors[..., 1] * vectors[..., 1])


def chainage(line: Array) -> Array:
    """The distance along a line to each of its points."""
    return np.append(0, np.cumsum(norm(np.diff(line, axis=0))))


def between(start: Array, end: Array, shares: Array) -> Array:
    """The points at these shares of the way. With many starts and ends, each pair gets a row of points."""
    return np.asarray(start[..., None, :] + (end - start)[..., None, :] * shares[:, None])


def _compass(count: int) -> Array:
    """Unit vectors all round the horizon, `count` to each eighth of it."""
    ring = between(_NEIGHBOURS, np.roll(_NEIGHBOURS, -1, axis=0), np.arange(count) / count).reshape(-1, 2)
    return np.asarray(ring / norm(ring)[:, None])


@dataclass(frozen=True, eq=False)
class Relief:
    heights: Array
    """heights[i, j] belongs to the point (i · cell, j · cell)."""
    cell: float
    _contours: dict[float, list[Array]] = field(default_factory=dict, init=False, repr=False)

    @property
    def nodes(self) -> Array:
        return np.moveaxis(np.indices(self.heights.shape), 0, -1) * float(self.cell)

    def height(self, points: ArrayLike) -> Any:
        """Bilinear between the nodes. Beyond the grid, its outermost cells are continued."""
        scaled = np.asarray(points) / self.cell
        corner = np.minimum(np.maximum(scaled.astype(int), 0), np.subtract(self.heights.shape, 2))
        i, j, grid = corner[..., 0], corner[..., 1], self.heights
        north, east = scaled[..., 0] - i, scaled[..., 1] - j
        return (1 - north) * ((1 - east) * grid[i, j] + east * grid[i, j + 1]) + north * (
            (1 - east) * grid[i + 1, j] + east * grid[i + 1, j + 1]
        )

    def gradient(self, points: ArrayLike) -> Any:
        """The rise for a unit of length, to the north and to the east."""
        centres, steps = np.asarray(points)[..., None, :], np.eye(2) * self.cell
        return (self.height(centres + steps) - self.height(centres - steps)) / (2 * self.cell)

    def levels(self, interval: float) -> Array:
        return np.arange(self.heights.min() // interval + 1, self.heights.max() / interval) * interval

    def contours(self, level: float) -> list[Array]:
        """The lines of one height. A closed one ends on its first point."""
        if level not in self._contours:
            lines: Any = contour_generator(z=self.heights, line_type="Separate").lines(level)
            self._contours[level] = [line[:, ::-1] * self.cell for line in lines]
        return self._contours[level]

    def distance_to_contour(self, point: ArrayLike, level: float) -> float:
        return float(shapely.MultiLineString(self.contours(level)).distance(shapely.Point(point)))

    def enclosure(self, point: ArrayLike, level: float) -> shapely.Polygon:
        """The ground within the nearest closed contour of this height around the point."""
        rings = (shapely.Polygon(line) for line in self.contours(level) if is_closed(line))
        around = [ring for ring in rings if ring.contains(shapely.Point(point))]
        if not around:
            raise ValueError(f"No closed contour of height {level} surrounds {point!r}")
        return min(around, key=shapely.area)

    def volume(self, summit: ArrayLike, level: float) -> float:
        """Of the hill above its closed contour of this height, summed cell by cell."""
        inside = shapely.contains_xy(self.enclosure(summit, level), *np.moveaxis(self.nodes, -1, 0))
        return float(np.sum(self.heights[inside] - level) * self.cell**2)

    def profile(self, start: Array, end: Array, interval: float) -> tuple[Array, Array]:
        """Distances and heights of a line's ends, its contour crossings, and its turns from rise to fall."""
        length = norm(end - start)
        count = int(10 * length / self.cell) + 1
        shares = np.arange(count + 1) / count
        heights = self.height(between(start, end, shares))
        rises, bands = np.diff(heights), np.floor(heights / interval)
        sloping = np.flatnonzero(abs(rises) > 1e-9)
        turns = sloping[1:][np.diff(np.sign(rises[sloping])) != 0]
        points = {(shares[k], heights[k]) for k in (0, *turns, count)}
        for k in np.flatnonzero(np.diff(bands)):
            for band in np.arange(*np.sort(bands[k : k + 2])) + 1:
                level = band * interval
                points.add(((k + (level - heights[k]) / rises[k]) / count, level))
        places, levels = np.array(sorted(points)).T
        return places * length, levels

    def fall_line(self, point: Array, stride: float, *, uphill: bool = False) -> Array:
        """The steepest way, square to the contours, as far as a pit, a top or the edge of the grid."""
        ring, corner = _compass(24) * stride, (np.array(self.heights.shape) - 1) * self.cell
        sense = -1 if uphill else 1
        line, lowest = [point], sense * self.height(point)
        while True:
            around = sense * self.height(line[-1] + ring)
            ahead = line[-1] + ring[around.argmin()]
            if around.min() >= lowest or np.any((ahead < 0) | (ahead > corner)):
                return np.array(line)
            line.append(ahead)
            lowest = around.min()

    def divide(self, saddle: Array, stride: float) -> Array:
        """The crest through a saddle, from one top to the other."""
        ring = _compass(24) * 4 * stride
        along = ring[np.argmax(self.height(saddle + ring) + self.height(saddle - ring))]
        back, forth = (self.fall_line(saddle + way, stride, uphill=True) for way in (-along, along))
        return np.vstack([back[::-1], saddle, forth])

    def catchment(self, dam: Array, stride: float, saddle: Array | None = None) -> Array:
        """The outline of the ground that drains to a dam: up from its ends, and over the saddle between their tops."""
        left, right = (self.fall_line(end, stride, uphill=True) for end in dam)
        if saddle is None:
            return np.vstack([left, right[::-1]])
        crest = self.divide(saddle, stride)
        reverse = norm(crest[-1] - left[-1]) < norm(crest[0] - left[-1])
        return np.vstack([left, crest[::-1] if reverse else crest, right[::-1]])


def departure(distances: Array, heights: Array, breaks: ArrayLike) -> float:
    """The most by which a profile leaves the broken line through its ends and its points of these numbers."""
    corners = np.array([0, *np.sort(breaks), -1], int)
    return float(abs(heights - np.interp(distances, distances[corners], heights[corners])).max())


def best_breaks(distances: Array, heights: Array, count: int) -> Array:
    """The numbers of the points that cut a profile into the most nearly uniform slopes."""
    choices = combinations(range(1, len(heights) - 1), count)
    return np.array(min(choices, key=lambda breaks: round(departure(distances, heights, breaks), 6)))


def is_closed(line: Array) -> bool:
    return len(line) > 3 and bool(np.all(line[0] == line[-1]))


def ground_within(outline: Array) -> shapely.Geometry:
    """What an outline encloses, even one that crosses itself. Empty if it has fewer than three points."""
    return shapely.make_valid(shapely.Polygon(outline if len(outline) > 2 else None))


def overlap(first: Array, second: Array) -> float:
    """The area that two outlines share, as a part of the area that they cover together."""
    one, other = ground_within(first).buffer(0), ground_within(second).buffer(0)
    return float(one.intersection(other).area / (one.union(other).area or 1))
