"""Marking what has many right answers: a route, a catchment, and areas traced by hand."""

import numpy as np

from geodesy_core.course.lab09_map_work.landscape import INTERVAL, SIZE
from geodesy_core.course.lab09_map_work.survey import METRES_IN_MM, open_map
from geodesy_core.geodesy.grades import steep_stretch
from geodesy_core.geodesy.terrain import Array, Relief, chainage, norm, overlap
from geodesy_core.sheet.model import Values
from geodesy_core.text.language import _
from geodesy_core.text.numbers import format_number

RULER = 0.5
"""The tolerance of a length on the map, in millimetres."""
EYE = INTERVAL / 3
"""The tolerance of a height, in metres."""
LEAST_OVERLAP = 0.8
LONGEST_DETOUR = 1.5


def off_the_map(points: Array) -> str | None:
    outside = np.any((points < 0) | (points > SIZE), axis=1)
    if not outside.any():
        return None
    return _(
        "Point {number} is off the map. Give millimetres north and east of the frame's south-west corner, from 0 to {size}."
    ).format(number=outside.argmax() + 1, size=SIZE)


class ShownOnMap(str):
    """An objection, with the stretch of the map that it is about."""

    points: Array


def _steepness(relief: Relief, ends: Array, step: float) -> str:
    """Why a leg is too steep. One that is a whole step long may still be, where the ground does not rise evenly along it."""
    if norm(ends[1] - ends[0]) < step:
        return _("The route is too steep on leg {leg}. From one contour to the next it must run at least one step.")
    heights = relief.height(np.linspace(ends[0], ends[1], 50))
    if abs(heights[-1] - heights[0]) > INTERVAL + EYE / 2:
        return _(
            "The route is too steep on leg {leg}, which passes a contour without a point on it. See the red stretch."
        )
    if np.ptp(heights) > abs(heights[-1] - heights[0]) + EYE / 10:
        return _(
            "Leg {leg} is long enough, but it goes over a rise or a dip, and may recross a contour. "
            "It is too steep where it is red."
        )
    return _(
        "Leg {leg} is long enough, but the route climbs unevenly: it is too steep where it is red. "
        "Follow the bends of the contours."
    )


def check_route(route: Array, values: Values) -> str | None:
    sheet = open_map(values["map_no"])
    if objection := off_the_map(route):
        return objection
    ends = np.array([sheet.points["C"], sheet.points["D"]])
    if min(norm(route[order] - ends).max() for order in ([0, -1], [-1, 0])) > 2 * RULER:
        return _("The route must begin at C and end at D.")
    grade = values["i_max"] / 1000 * METRES_IN_MM
    if steep := steep_stretch(sheet.relief, route, grade, EYE):
        leg, stretch = steep
        objection = ShownOnMap(_steepness(sheet.relief, route[leg - 1 : leg + 1], INTERVAL / grade).format(leg=leg))
        objection.points = stretch
        return objection
    short = sheet.route(values["i_max"])
    if short is not None and chainage(route)[-1] > LONGEST_DETOUR * chainage(short)[-1]:
        return _("The route keeps its grade, but it is over one and a half times as long as it need be.")
    return None


def check_catchment(outline: Array, values: Values) -> str | None:
    if objection := off_the_map(outline):
        return objection
    shared = overlap(outline, open_map(values["map_no"]).catchment)
    if shared >= LEAST_OVERLAP:
        return None
    return _(
        "Your outline overlaps the true catchment by {shared} %, and {needed} % is needed. "
        "Climb from both ends of the dam, square to the contours, and join the tops through the saddle."
    ).format(shared=int(100 * shared), needed=format_number(100 * LEAST_OVERLAP, 0))


def check_layers(areas: Array, values: Values) -> str | None:
    """An area may be off by a strip half a millimetre wide along its contour."""
    rings = open_map(values["map_no"]).layers.values()
    wrong = [
        name
        for name, area, ring in zip(values["contours"], areas, rings, strict=False)
        if abs(area - ring.area) > RULER * ring.length
    ]
    return _("Trace these contours again, with more points: {lines}.").format(lines=", ".join(wrong)) if wrong else None
