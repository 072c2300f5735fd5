"""The roads and the village of a map. They are laid after its tasks, keep out of their way, and are never marked."""

from dataclasses import dataclass
from functools import cache
from typing import Any

import numpy as np
import shapely

from geodesy_core.course.lab09_map_work.landscape import SIZE
from geodesy_core.course.lab09_map_work.survey import MapSheet, open_map
from geodesy_core.course.lab09_map_work.variants import variant
from geodesy_core.geodesy.chance import Chance
from geodesy_core.geodesy.terrain import Array, chainage, norm
from geodesy_core.text.language import N_

NAMES = (N_("Lipovka"), N_("Sosnovka"), N_("Ozerki"), N_("Dubki"), N_("Kamenka"), N_("Berezino"))

_CELL = 5
_NODES = np.mgrid[0 : SIZE + 1 : _CELL, 0 : SIZE + 1 : _CELL].reshape(2, -1).T.astype(float)
_STREET = 15
"""How far the houses reach along the road, each way from the middle of the village."""


@dataclass(frozen=True, eq=False)
class Settlement:
    name: str
    centre: Array
    highway: Array
    """From frame to frame, through the village."""
    track: Array
    """A dirt road from the village across the map to a third side of the frame."""
    houses: list[Array]
    bridges: list[tuple[Array, Array]]
    """The middle of each, and the unit vector along its road."""


def _task_ground(sheet: MapSheet, grade: float) -> shapely.Geometry:
    """Wherever a student measures or draws."""
    points = sheet.points
    return shapely.union_all(
        [
            shapely.LineString(sheet.ends),
            shapely.LineString([points["C"], points["D"]]).buffer(9),
            shapely.LineString(sheet.route(grade)),
            shapely.MultiPoint(sheet.catchment).convex_hull,
            sheet.layers[min(sheet.layers)].simplify(0.3),
            shapely.MultiPoint([points[name] for name in "1245"]).buffer(5, quad_segs=4),
        ]
    )


@cache
def settle(number: float) -> Settlement:
    sheet, chance = open_map(number), Chance("map-work", "settlement", int(number))
    tasks = _task_ground(sheet, variant(int(number))["i_max"])
    water = shapely.MultiLineString([*sheet.land.rivers, sheet.land.brook]).simplify(0.1)
    nodes = shapely.points(_NODES)
    from_frame = SIZE / 2 - abs(_NODES - SIZE / 2).max(axis=1)
    costs = 1 + 300 * _near(nodes, tasks, 7) + 12 * _near(nodes, water, 7) + 8 * np.maximum(1 - from_frame / 12, 0)
    sides = [np.flatnonzero(_NODES[:, axis] == edge)[3:-3] for axis in (0, 1) for edge in (0, SIZE)]

    crossings = [_cheapest(sheet, costs, *sides[:2]), _cheapest(sheet, costs, *sides[2:])]
    axis = int(crossings[1][0] < crossings[0][0])
    highway = _smoothed(crossings[axis][1])
    road = shapely.LineString(highway)

    places = shapely.points(highway)
    room = np.minimum(shapely.distance(places, tasks), shapely.distance(places, water) + 4)
    room = np.minimum(room, SIZE / 2 - abs(highway - SIZE / 2).max(axis=1) - 4)
    centre = highway[np.argmax(np.minimum(room, _STREET + 3) - 8 * norm(sheet.relief.gradient(highway)))]

    start = norm(_NODES - centre).argmin(keepdims=True)
    far_side = sides[2 * (1 - axis) + int(centre[1 - axis] < SIZE / 2)]
    turns = _cheapest(sheet, costs + 15 * _near(nodes, road, 14), start, far_side)[1]
    track = _smoothed(np.vstack([centre, turns[1:]]))
    roads = [road, shapely.LineString(track)]

    taken = shapely.union_all([tasks, water, roads[1], shapely.box(0, 0, SIZE, SIZE).boundary])
    houses = [it for it in _houses(road, centre, chance) if shapely.Polygon(it).distance(taken) > 1]
    bridges = [
        _tangent(line, line.project(point)) for line in roads for point in shapely.get_parts(line & water) if point
    ]
    return Settlement(chance.choice(NAMES), centre, highway, track, houses, bridges)


def _near(nodes: Array, shape: shapely.Geometry, reach: float) -> Any:
    """1 on the shape, falling to 0 at this distance from it."""
    return np.maximum(1 - shapely.distance(nodes, shape) / reach, 0)


def _cheapest(sheet: MapSheet, costs: Array, starts: Array, ends: Array) -> tuple[float, Array]:
    """The cost and the nodes of the best way from any start to any end. A step costs more the steeper it is."""
    from scipy.sparse import csr_array
    from scipy.sparse.csgraph import dijkstra

    one, other = _steps()
    lengths, heights = norm(_NODES[one] - _NODES[other]), sheet.relief.height(_NODES)
    weights = lengths * ((costs[one] + costs[other]) / 2 + 12 * ((heights[one] - heights[other]) / lengths) ** 2)
    totals, before, _sources = dijkstra(
        csr_array((weights, (one, other))), indices=starts, return_predecessors=True, min_only=True
    )
    way = [ends[totals[ends].argmin()]]
    while before[way[-1]] >= 0:
        way.append(before[way[-1]])
    return float(totals[way[0]]), _NODES[way[::-1]]


@cache
def _steps() -> Array:
    """The pairs of nodes a king's or a knight's move apart."""
    gaps = norm(_NODES - _NODES[:, None])
    return np.array(np.nonzero((gaps > 0) & (gaps < 2.3 * _CELL)), np.int32)


def _smoothed(line: Array) -> Array:
    """With its corners cut by Chaikin's rule, and its ends where they were."""
    for _round in range(4):
        cuts = np.stack([3 * line[:-1] + line[1:], line[:-1] + 3 * line[1:]], axis=1) / 4
        line = np.vstack([line[0], *cuts, line[-1]])
    along = chainage(line)
    return np.column_stack([np.interp(np.linspace(0, along[-1], int(along[-1])), along, axis) for axis in line.T])


def _tangent(road: shapely.LineString, distance: float) -> tuple[Array, Array]:
    before, here, after = shapely.get_coordinates(road.interpolate(np.maximum(distance + np.array([-1, 0, 1]), 0)))
    return here, (after - before) / norm(after - before)


def _houses(road: shapely.LineString, centre: Array, chance: Chance) -> list[Array]:
    """On both sides of the street, with a plot left empty here and there."""
    houses, middle = [], road.project(shapely.Point(centre))
    corners = np.array([(-1, -1), (-1, 1), (1, 1), (1, -1)])
    for plot in np.arange(-_STREET, _STREET + 1, 2.7):
        for side in (side for side in (-1, 1) if chance.uniform() < 0.85):
            place, along = _tangent(road, middle + plot + chance.uniform(-0.3, 0.3))
            across = side * along[::-1] * (1, -1)
            half = chance.choice(((0.8, 0.5), (0.5, 0.8), (0.6, 0.5)))
            houses.append(place + (1.5 + half[1]) * across + corners * half @ np.array([along, across]))
    return houses
