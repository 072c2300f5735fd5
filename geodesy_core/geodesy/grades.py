"""Routes that keep a grade. The grade is given as a step: the least length in which to climb one contour interval."""

import numpy as np

from geodesy_core.geodesy.terrain import Array, Relief, between, chainage, norm

_CHECKS = np.arange(1, 6) / 6
"""Where along a leg the ground is compared with an even climb."""


def lay_route(relief: Relief, start: Array, end: Array, interval: float, step: float) -> Array | None:
    """A short route with few bends up from one contour to another, with a point on each contour between.

    No leg is shorter than the step, and none strays from the ground by more than a sixth of the interval.
    None if there is no such route.
    """
    first, last = (round(relief.height(point) / interval) for point in (start, end))
    direct = norm(end - start)
    longest = 1.3 * max(direct, (last - first) * step)
    routes, costs, headings = start[None, None], np.zeros(1), np.zeros((1, 2))
    for band in range(first + 1, last + 1):
        ahead = end[None] if band == last else np.vstack(relief.contours(band * interval))[::2]
        ahead = ahead[norm(ahead - start) + norm(ahead - end) <= longest]
        lengths = norm(ahead - routes[:, -1, None])
        old, new = np.nonzero((lengths >= step) & (lengths <= max(1.5 * step, direct / 2)))
        ground = relief.height(between(routes[old, -1], ahead[new], _CHECKS)) / interval
        even = np.all(abs(ground - (band - 1 + _CHECKS)) <= 1 / 6, axis=1)
        old, new = old[even], new[even]
        if not len(old):
            return None
        legs = (ahead[new] - routes[old, -1]) / lengths[old, new, None]
        offers = costs[old] + lengths[old, new] + step / 8 * norm(legs - headings[old]) ** 2
        by_cost = np.argsort(offers)
        best = by_cost[np.unique(new[by_cost], return_index=True)[1]]
        routes = np.concatenate([routes[old[best]], ahead[new[best], None]], axis=1)
        costs, headings = offers[best], legs[best]
    return np.asarray(routes[0])


def steep_stretch(relief: Relief, route: Array, grade: float, slack: float) -> tuple[int, Array] | None:
    """The first stretch over which the route gains or loses `slack` more than the grade allows: its last leg,
    counted from 1, and its points.

    Every stretch of the route is tried, so neither one long leg nor many short ones can hide a steep slope.
    """
    corners = chainage(route)
    along = np.union1d(corners, np.arange(0, corners[-1], relief.cell))
    points = np.column_stack([np.interp(along, corners, axis) for axis in route.T])
    heights = relief.height(points)
    gains = np.array([heights, -heights]) - grade * along
    too_steep = gains - np.minimum.accumulate(gains, axis=1) > slack
    if not too_steep.any():
        return None
    end = int(too_steep.any(axis=0).argmax())
    start = int(gains[too_steep[:, end].argmax(), : end + 1].argmin())
    return int(np.searchsorted(corners, along[end])), points[start : end + 1]


def steep_leg(relief: Relief, route: Array, grade: float, slack: float) -> int | None:
    """The leg on which the route first becomes too steep."""
    found = steep_stretch(relief, route, grade, slack)
    return found[0] if found else None
