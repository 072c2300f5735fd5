"""Marking what has many right answers: a route, a catchment, and areas traced by hand."""

import numpy as np

from geodesy_core.course.lab09_map_work.landscape import INTERVAL, SIZE
from geodesy_core.course.lab09_map_work.survey import METRES_IN_MM, open_map
from geodesy_core.geodesy.grades import steep_leg
from geodesy_core.geodesy.terrain import Array, chainage, norm, overlap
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


def check_route(route: Array, values: Values) -> str | None:
    sheet = open_map(values["map_no"])
    if objection := off_the_map(route):
        return objection
    ends = np.array([sheet.points["C"], sheet.points["D"]])
    if min(norm(route[order] - ends).max() for order in ([0, -1], [-1, 0])) > 2 * RULER:
        return _("The route must begin at C and end at D.")
    if leg := steep_leg(sheet.relief, route, values["i_max"] / 1000 * METRES_IN_MM, EYE):
        return _(
            "The route is too steep on leg {leg}. From one contour to the next it must run at least one step."
        ).format(leg=leg)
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
