"""A map sheet: its ground, its place in the grid, and the points of its tasks, chosen so that each task can be done.

As in `landscape`, every choice is made by plain arithmetic, so it falls the same way on every platform.
"""

from dataclasses import dataclass
from functools import cache, cached_property
from typing import Any

import numpy as np
import shapely

from geodesy_core.course.lab09_map_work.landscape import INTERVAL, SCALE, SIZE, Landscape, shape_land
from geodesy_core.geodesy.chance import Chance
from geodesy_core.geodesy.grades import lay_route
from geodesy_core.geodesy.terrain import Array, Relief, between, norm
from geodesy_core.text.errors import InputError
from geodesy_core.text.language import _, quoted

METRES_IN_MM = SCALE / 1000
KILOMETRE = 1000 / METRES_IN_MM
PROFILE_POINTS = 12
ROUTE_INTERVALS = 7
HILL_CONTOURS = 4

_SECOND_DRAWS = {70: 170}
"""Maps whose own number seeds a hill without four closed contours, and the seeds that they take instead."""
_SCATTER = (0.7548776662, 0.5698402910)
"""Multiples of this pair, less their whole parts, cover a square evenly."""


@dataclass(frozen=True, eq=False)
class MapSheet:
    """Points are millimetres north and east of the frame's south-west corner."""

    corner: Array
    """That corner's grid coordinates, in metres."""
    land: Landscape
    points: dict[str, Array]
    dam: Array

    @property
    def relief(self) -> Relief:
        return self.land.relief

    def height(self, name: str) -> float:
        return float(self.relief.height(self.points[name]))

    def contour_below(self, name: str) -> float:
        return self.height(name) // INTERVAL * INTERVAL

    def to_contour(self, name: str, above: bool = False) -> float:
        return self.relief.distance_to_contour(self.points[name], self.contour_below(name) + above * INTERVAL)

    @property
    def ends(self) -> Array:
        return np.array([self.points["A"], self.points["B"]])

    @cached_property
    def profile(self) -> tuple[Array, Array]:
        return self.relief.profile(self.points["A"], self.points["B"], INTERVAL)

    @property
    def profile_by_rule(self) -> Array:
        """The profile's heights as the contours tell them: the river is half an interval below its banks' contours."""
        heights = self.profile[1].copy()
        river = heights.argmin()
        heights[river] = heights[river + 1] - INTERVAL / 2
        return heights

    @cached_property
    def foot_of_summit(self) -> Array:
        """Where the line from the summit through point 3 meets the top contour."""
        summit, way = self.land.summit, self.points["3"] - self.land.summit
        distances, heights = self.relief.profile(summit, summit + 4 * way, INTERVAL)
        return np.asarray(summit + way / norm(way) * distances[np.argmax(heights == self.contour_below("3"))])

    @cached_property
    def layers(self) -> dict[float, shapely.Polygon]:
        """The hill's highest contours by their heights, from the lowest up."""
        levels = self.contour_below("3") - INTERVAL * np.arange(HILL_CONTOURS)[::-1]
        return {level: self.relief.enclosure(self.land.summit, level) for level in levels}

    @cached_property
    def catchment(self) -> Array:
        outline = shapely.LineString(self.relief.catchment(self.dam, 1, self.land.saddle))
        return np.asarray(np.round(shapely.get_coordinates(outline.simplify(0.25)), 1))

    def route(self, grade: float) -> Array | None:
        """From C to D, no steeper than this many per mille."""
        step = INTERVAL / grade * 1000 / METRES_IN_MM
        route = lay_route(self.relief, self.points["C"], self.points["D"], INTERVAL, step)
        return None if route is None else route.round(1)


def grid_corner(number: int) -> Array:
    """Near 54.7° north in zone 4. Kilometre lines run just inside the south and the west of the frame."""
    chance = Chance("map-work", "corner", number)
    kilometres = chance.integer(6040, 6090), 4500 + chance.choice((-1, 1)) * chance.integer(70, 190)
    return np.array([1000.0 * line - 10 * chance.integer(9, 17) for line in kilometres])


@cache
def open_map(number: float) -> MapSheet:
    if number != int(number):
        raise InputError(_("The map's number must be whole, not {value}.").format(value=quoted(number)))
    chance = Chance("map-work", _SECOND_DRAWS.get(int(number), int(number)))
    land, corner = shape_land(chance), grid_corner(int(number))
    relief = land.relief
    spots = np.round(20 + 138 * ((np.arange(1500)[:, None] * _SCATTER + chance.uniform()) % 1), 1)

    dam = _dam(land)
    taken = np.vstack([land.summit, land.knoll, land.saddle, land.hollow, land.brook])
    A, B = _profile_line(land, spots, taken, corner)
    taken = np.vstack([taken, _along(A, B)])
    on_contours = _onto_contours(relief, spots)
    C, D = _route_ends(land, on_contours, taken)
    taken = np.vstack([taken, _along(C, D)])
    first = _even_slope(land, on_contours, taken)
    off_contours = spots[_midway(relief.height(spots), 0.27) & ~_midway(relief.height(spots), 0.07)]
    second = _even_slope(land, off_contours, np.vstack([taken, first]))
    points = {"A": A, "B": B, "C": C, "D": D, "1": first, "2": second}
    points |= {"3": _under_summit(land, chance.uniform(0.45, 0.65)), "4": land.hollow, "5": land.saddle}
    return MapSheet(corner, land, points, dam)


def _midway(heights: Array, within: float) -> Any:
    """Whether a height is within this share of the interval from the middle between two contours."""
    return abs(heights / INTERVAL % 1 - 0.5) < within


def _along(start: Array, end: Array) -> Array:
    return between(start, end, np.arange(21) / 20)


def _clearance(points: Array, taken: Array) -> Any:
    return norm(points[..., None, :] - taken).min(axis=-1)


def _dam(land: Landscape) -> Array:
    """Six millimetres across the brook, in its lower half."""
    above, middle, below = land.brook[len(land.brook) * 3 // 5 + np.array([-2, 0, 2])]
    half = (below - above)[::-1] * (3, -3) / norm(below - above)
    return np.round([middle - half, middle + half], 1)


def _lines_over_river(land: Landscape, spots: Array) -> Array:
    """Lines from the low bank that cross as many contours as the profile needs, and end midway to the next."""
    starts = spots[(abs(land.across.height(spots) + 17) < 10) & _midway(land.relief.height(spots), 0.3)]
    ways = land.across.gradient(starts)
    ways = np.vstack([ways + lean * ways[:, ::-1] * (1, -1) for lean in (0.5, -0.5, 0.9, -0.9, 0.1, -0.2)])
    starts = np.tile(starts, (6, 1))
    rays = between(starts, starts + 90 * ways / norm(ways)[:, None], np.arange(91) / 90)
    heights = land.relief.height(rays)
    crossed = np.cumsum(abs(np.diff(np.floor(heights / INTERVAL))), axis=1)
    lengths = np.argmax((crossed == PROFILE_POINTS - 3) & _midway(heights[:, 1:], 0.2), axis=1) + 1
    lines = np.round(np.stack([starts, rays[np.arange(len(rays)), lengths]], axis=1), 1)
    inside = np.all((lines > 20) & (lines < SIZE - 10), axis=(1, 2))
    return np.asarray(lines[inside & (lengths > 50) & _midway(heights[:, :40].min(axis=1), 0.3)])


def _profile_line(land: Landscape, spots: Array, taken: Array, corner: Array) -> tuple[Array, Array]:
    """A line that turns once, at the river, with its points and the kilometre lines far enough apart to measure."""
    lines = _lines_over_river(land, spots)
    for start, end in lines[np.all(abs((lines + corner / METRES_IN_MM) % KILOMETRE - 50) < 47, axis=(1, 2))]:
        if _clearance(_along(start, end), taken).min() < 9:
            continue
        distances, heights = land.relief.profile(start, end, INTERVAL)
        bottom = heights.argmin()
        if (
            len(distances) == PROFILE_POINTS
            and np.diff(distances).min() > 1.5
            and bottom >= 2
            and _midway(heights[bottom], 0.3)
            and abs(land.across.height(start + (end - start) * distances[bottom] / distances[-1])) < 0.2
        ):
            return start, end
    raise LookupError("No line suits the profile")


def _onto_contours(relief: Relief, spots: Array) -> Array:
    """The spots that lie near a contour, moved onto it by Newton's method."""
    levels = np.round(relief.height(spots) / INTERVAL) * INTERVAL
    for _round in range(3):
        slopes = relief.gradient(spots)
        spots = spots + slopes * ((levels - relief.height(spots)) / (norm(slopes) ** 2 + 0.01))[:, None]
    spots = np.round(spots, 1)
    return np.asarray(spots[(abs(relief.height(spots) - levels) < 0.04) & np.all(abs(spots - SIZE / 2) < 73, axis=1)])


def _route_ends(land: Landscape, spots: Array, taken: Array) -> tuple[Array, Array]:
    """Two points on one hillside, even but too steep for a straight road, and with room around them."""
    spots = spots[land.across.height(spots) > 7]
    room = np.minimum(_clearance(spots, taken), SIZE / 2 - abs(spots - SIZE / 2).max(axis=1))
    spots = spots[np.argsort(-room, kind="stable")[:300]]
    bands = np.round(land.relief.height(spots) / INTERVAL)
    suited = (bands - bands[:, None] == ROUTE_INTERVALS) & (abs(norm(spots - spots[:, None]) - 32) < 5)
    starts, ends = np.nonzero(suited)
    climbs = np.diff(land.relief.height(between(spots[starts], spots[ends], np.arange(15) / 14)))
    best = np.argmax(climbs.min(axis=1) - np.maximum(starts, ends) / 600)
    return spots[starts[best]], spots[ends[best]]


def _even_slope(land: Landscape, spots: Array, taken: Array) -> Array:
    """A free spot where the contours are 4 to 8 mm apart and nearly straight."""
    relief = land.relief
    spots = spots[(_clearance(spots, taken) > 15) & (abs(land.across.height(spots)) > 8)]
    slopes = relief.gradient(spots)
    around = relief.gradient(spots[:, None] + [(4, 0), (0, 4), (-4, 0), (0, -4)])
    unevenness = norm(around - slopes[:, None]).max(axis=1) / norm(slopes)
    return np.asarray(spots[np.argmin(unevenness + (abs(INTERVAL / norm(slopes) - 6) > 2))])


def _under_summit(land: Landscape, share: float) -> Array:
    """This share of the way from the summit to the top contour, on the side where that way is longest."""
    ways = np.array([(3, 1), (1, 3), (-1, 3), (-3, 1), (-3, -1), (-1, -3), (1, -3), (3, -1)]) * 4
    rays = between(land.summit, land.summit + ways, np.arange(100) / 100)
    level = land.relief.height(land.summit) // INTERVAL * INTERVAL
    reaches = np.argmax(land.relief.height(rays) < level, axis=1)
    return np.asarray(np.round(rays[reaches.argmax(), int(share * reaches.max())], 1))
