"""Marking what has many right answers: what is drawn or traced by hand, and what is judged by eye."""

import numpy as np
import shapely

from geodesy_core.course.lab09_map_work.graticule import DIVISION, beyond
from geodesy_core.course.lab09_map_work.landscape import INTERVAL, SIZE
from geodesy_core.course.lab09_map_work.survey import METRES_IN_MM, open_map
from geodesy_core.geodesy.grades import steep_stretch
from geodesy_core.geodesy.terrain import Array, Relief, best_breaks, chainage, departure, ground_within, norm, overlap
from geodesy_core.sheet.model import Values
from geodesy_core.text.language import N_, _
from geodesy_core.text.numbers import format_number

RULER = 0.5
"""The tolerance of a length on the map, in millimetres."""
EYE = INTERVAL / 3
"""The tolerance of a height, in metres."""
LEAST_OVERLAP = 0.8
LONGEST_DETOUR = 1.5
_SIDES = (
    *(N_("in the north"), N_("in the north-east"), N_("in the east"), N_("in the south-east")),
    *(N_("in the south"), N_("in the south-west"), N_("in the west"), N_("in the north-west")),
)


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


def _steepness(relief: Relief, route: Array, last: int, stretch: Array, step: float) -> str:
    """Why a stretch that ends on leg `last` is too steep. The fault may lie in a leg before that one."""
    corners, length = chainage(route), chainage(stretch)[-1]
    first = int(np.searchsorted(corners, corners[last - 1] + norm(stretch[-1] - route[last - 1]) - length, "right"))
    legs = {leg: route[leg - 1 : leg + 1] for leg in range(np.clip(first, 1, last), last + 1)}
    leg = max(legs, key=lambda leg: np.ptp(_ground(relief, legs[leg])) / INTERVAL * step - chainage(legs[leg])[-1])
    heights, run = _ground(relief, legs[leg]), chainage(legs[leg])[-1]
    climb = abs(heights[-1] - heights[0])
    if climb > INTERVAL + EYE:
        cause = _("The route is too steep on leg {leg}, which passes a contour without a point on it.")
    elif np.ptp(heights) > climb + EYE / 10:
        cause = _(
            "Leg {leg} cuts across a bend of the contours: it goes over a rise or through a dip, "
            "and is too steep on one side of it. Follow the bend."
        )
    elif run < step - RULER / 5 and climb > INTERVAL - EYE:
        cause = _("The route is too steep on leg {leg}: it is {run} mm long, and the step is {step} mm.")
    elif climb / INTERVAL * step > run + RULER / 5:
        cause = _("The route is too steep on leg {leg}, which climbs {climb} m. Put its ends on the contours.")
    else:
        cause = _(
            "Leg {leg} is long enough, but part of it runs along the contours, and the rest climbs too fast. "
            "Aim it so that it crosses the slope evenly."
        )
    rise = np.ptp(relief.height(stretch[[0, -1]]))
    return f"{cause} {_('The stretch in red has a slope of {slope} ‰.')}".format(
        leg=leg,
        run=format_number(run, 1),
        step=format_number(step, 1),
        climb=format_number(climb, 1),
        slope=format_number(1000 * rise / length / METRES_IN_MM, 0),
    )


def _ground(relief: Relief, ends: Array) -> Array:
    return np.asarray(relief.height(np.linspace(ends[0], ends[1], 50)))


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
        objection = ShownOnMap(_steepness(sheet.relief, route, leg, stretch, INTERVAL / grade))
        objection.points = stretch
        return objection
    short = sheet.route(values["i_max"])
    if short is not None and chainage(route)[-1] > LONGEST_DETOUR * chainage(short)[-1]:
        return _("The route keeps its grade, but it is over one and a half times as long as it need be.")
    return None


def check_catchment(outline: Array, values: Values) -> str | None:
    if objection := off_the_map(outline):
        return objection
    true = open_map(values["map_no"]).catchment
    shared = overlap(outline, true)
    if shared >= LEAST_OVERLAP:
        return None
    score = _("Your outline overlaps the true catchment by {shared} %, and {needed} % is needed.").format(
        shared=int(100 * shared), needed=format_number(100 * LEAST_OVERLAP, 0)
    )
    method = _("Climb from both ends of the dam, square to the contours, and join the tops through the saddle.")
    if not shared:
        return f"{score} {method}"
    fault, stretch = _worst_side(ground_within(outline).buffer(0), ground_within(true).buffer(0))
    objection = ShownOnMap(f"{score} {fault} {method}")
    objection.points = stretch
    return objection


def _worst_side(drawn: shapely.Geometry, true: shapely.Geometry) -> tuple[str, Array]:
    """The side on which the most ground is wrong, in words, and the student's own outline there."""
    middle = shapely.get_coordinates(true.centroid)[0]

    def sector(side: int) -> shapely.Polygon:
        edges = np.radians(45 * side + np.array([-35, 35]))
        return shapely.Polygon([middle, *(middle + 2 * SIZE * np.c_[np.cos(edges), np.sin(edges)])])

    faults = {
        _("It is most off {side}, where it takes in ground that drains elsewhere."): drawn - true,
        _("It is most off {side}, where it leaves out ground that drains to the dam."): true - drawn,
    }
    _area, fault, side = max(
        ((ground & sector(side)).area, fault, side) for fault, ground in faults.items() for side in range(len(_SIDES))
    )
    stretches = shapely.get_parts(shapely.line_merge(drawn.boundary & sector(side)))
    return fault.format(side=_(_SIDES[side])), shapely.get_coordinates(max(stretches, key=shapely.length, default=None))


def check_layers(areas: Array, values: Values) -> str | None:
    """An area may be off by a strip half a millimetre wide along its contour."""
    rings = open_map(values["map_no"]).layers.values()
    wrong = [
        name
        for name, area, ring in zip(values["contours"], areas, rings, strict=False)
        if abs(area - ring.area) > RULER * ring.length
    ]
    return _("Trace these contours again, with more points: {lines}.").format(lines=", ".join(wrong)) if wrong else None


def check_profile(heights: Array, values: Values) -> str | None:
    """The river's height is right near the rule's value, and also near the ground's own."""
    sheet = open_map(values["map_no"])
    errors = abs(heights - np.round([sheet.profile_by_rule, sheet.profile[1]], 1)).min(axis=0)
    wrong = ", ".join(np.asarray(values["stations"])[errors > EYE * (1 + 1e-6)])
    return f"{_('This reading is off. Read it again.')} {_('Look at: {lines}.').format(lines=wrong)}" if wrong else None


def check_dotted_line(angle: float, values: Values, axis: int) -> str | None:
    """Where the point lies on a line, as far as a ruler can tell, that line and the one before it are both right."""
    if abs(angle / DIVISION - round(angle / DIVISION)) > 0.04:
        return _("The dots stand at whole tens of seconds. Type degrees, minutes and seconds, like 54 40 20.")
    sheet = open_map(values["map_no"])
    if beyond(sheet, axis, angle) < -RULER or beyond(sheet, axis, angle + DIVISION) > RULER:
        return _("This is not the last dotted line before point 5. Join equal dots across the map: the lines lean.")
    return None


def check_segment(ends: Array, values: Values) -> str | None:
    start, towards = open_map(values["map_no"]).ends
    if objection := off_the_map(ends):
        return objection
    if len(ends) != 2 or norm(ends - start).min() > 2 * RULER:
        return _("Give two points: A, and the far end of the length.")
    way, drawn = (towards - start) / norm(towards - start), np.diff(ends[np.argsort(norm(ends - start))], axis=0)[0]
    if abs(norm(drawn) - values["L_map"]) > RULER * (1 + 1e-6):
        return _("Your segment is {length} mm long, which is not L at the map's scale.").format(
            length=format_number(norm(drawn), 1)
        )
    return _("Lay it off along the line AB.") if norm(drawn - way * norm(drawn)) > 2 * RULER else None


def check_breaks(numbers: Array, values: Values) -> str | None:
    """Any choice will do that leaves the profile no farther from its slopes than the best one, give or take the eye."""
    along, heights = values["along"], values["H"]
    if not np.isin(numbers, range(1, len(heights) - 1)).all() or numbers[0] >= numbers[1]:
        return _("Give two numbers from 1 to {last}, the smaller first.").format(last=len(heights) - 2)
    gap = departure(along, heights, numbers)
    if gap <= departure(along, heights, best_breaks(along, heights, len(numbers))) + EYE:
        return None
    return _("With these breaks the ground is up to {gap} m from the straight slopes. Look for sharper bends.").format(
        gap=format_number(gap, 1)
    )
