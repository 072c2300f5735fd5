"""The topographic map, true to scale on an A4 page."""

from typing import TYPE_CHECKING

import numpy as np
import shapely

from geodesy_core.course.lab09_map_work import signs
from geodesy_core.course.lab09_map_work.landscape import INTERVAL, SIZE
from geodesy_core.course.lab09_map_work.margins import draw_arc as draw_arc
from geodesy_core.course.lab09_map_work.margins import draw_margins
from geodesy_core.course.lab09_map_work.margins import draw_norths as draw_norths
from geodesy_core.course.lab09_map_work.pen import Lettering, Pen, heading
from geodesy_core.course.lab09_map_work.settlement import Settlement, settle
from geodesy_core.course.lab09_map_work.survey import KILOMETRE, METRES_IN_MM, MapSheet, open_map
from geodesy_core.drawing.figure import GREEN, RED
from geodesy_core.geodesy.terrain import Array, Relief, between, chainage, is_closed, norm
from geodesy_core.sheet.model import Values
from geodesy_core.text.language import _
from geodesy_core.text.numbers import format_number

if TYPE_CHECKING:
    from matplotlib.figure import Figure

BROWN, WATER, WOOD, PURPLE = signs.BROWN, signs.WATER, signs.WOOD, signs.PURPLE
INDEX = 4 * INTERVAL
"""Every fourth contour is thick and carries its height."""
PAGE_HEIGHT, PAGE_WIDTH, PAGE_ORIGIN = 239, 196, (-47, -13)


def draw_map(values: Values) -> "Figure":
    return _map(values).figure


def draw_solved_map(values: Values) -> "Figure":
    """The map with the route, the catchment, the hill's layers, and the offsets of A from the grid."""
    pen, sheet = _map(values), open_map(values["map_no"])
    for ring in sheet.layers.values():
        pen.fill(shapely.get_coordinates(ring), BROWN, alpha=0.13)
    pen.fill(values["catchment"], GREEN, alpha=0.13)
    pen.lines([[*values["catchment"], values["catchment"][0]]], GREEN, 0.4, linestyle=(0, (5, 1.5, 1, 1.5)))
    if np.ndim(values["route"]):
        pen.lines([values["route"]], PURPLE, 0.4, marker=".", markersize=3)
    start = sheet.points["A"]
    feet = start - np.diag((start + sheet.corner / METRES_IN_MM) % KILOMETRE)
    pen.lines([[feet[0], start, feet[1]]], RED, 0.2, linestyle=(0, (4, 3)))
    return pen.figure


def _map(values: Values) -> Pen:
    pen, sheet = Pen(PAGE_HEIGHT, PAGE_WIDTH, PAGE_ORIGIN), open_map(values["map_no"])
    land, relief, village = sheet.land, sheet.relief, settle(values["map_no"])
    contours = {level: _legible(relief.contours(level)) for level in relief.levels(INTERVAL)}
    ink = np.vstack([line for lines in contours.values() for line in lines])
    dam, line = (between(start, end, np.linspace(0, 1, 60)) for start, end in (sheet.dam, sheet.ends))
    tasks = [*sheet.points.values(), land.summit, sheet.foot_of_summit, dam, line]
    features = np.vstack([*tasks, land.brook, *land.rivers, village.highway, village.track, *village.houses])
    lettering = Lettering(pen, ink, np.vstack([features, _measured(sheet, ink)]), SIZE)

    woods = Relief(land.woods.heights - 3 * np.maximum(1 - norm(land.woods.nodes - village.centre) / 26, 0), 1)
    pen.axes.contourf(woods.heights, [0, 99], colors=WOOD, zorder=0)
    pen.lines(woods.contours(0), GREEN, 0.2, linestyle=(0, (0.1, 4)), dash_capstyle="round")
    for name, point in sheet.points.items():
        lettering.beside(point, name, 9, RED, weight="bold")
    lettering.beside(sheet.dam[0], "P", 9, RED, weight="bold")
    lettering.beside(village.centre, _(village.name), 8, gap=6, style="italic")
    _spot_heights(pen, lettering, sheet, features)
    for level in (level for level in contours if level % INDEX == 0):
        _label_contours(lettering, relief, level, features)
    for width, thick in ((0.14, False), (0.3, True)):
        chosen = (line for level, lines in contours.items() if (level % INDEX == 0) == thick for line in lines)
        pen.lines([lettering.around(chosen)], BROWN, width)
    pen.lines(_slope_ticks(relief, np.vstack([features, lettering.centres])), BROWN, 0.22)

    pen.lines(land.rivers, WATER, 0.5)
    signs.brook(pen, land.brook)
    _flow_arrow(pen, sheet, np.vstack([line, land.brook, village.highway, village.track, lettering.centres]))
    _settlement(pen, village)
    signs.dam(pen, sheet.dam)
    pen.lines([sheet.ends], RED, 0.18)
    pen.marks(list(sheet.points.values()), "o", 1.3, RED, "none")
    pen.marks(list(sheet.points.values()), "o", 0.15, RED)
    draw_margins(pen, sheet, values)
    return pen


def _settlement(pen: Pen, village: Settlement) -> None:
    signs.track(pen, village.track)
    signs.highway(pen, village.highway)
    signs.houses(pen, village.houses)
    for middle, along in village.bridges:
        signs.bridge(pen, middle, along)


def _legible(lines: list[Array]) -> list[Array]:
    """Without the rings that are too small to be told from a dot."""
    return [line for line in lines if not is_closed(line) or chainage(line)[-1] > 7]


def _measured(sheet: MapSheet, ink: Array) -> Array:
    """The pieces of contour to which heights are measured, and which no label may break."""
    relief, points = sheet.relief, sheet.points
    rings = [sheet.layers[sheet.contour_below("3")], relief.enclosure(points["4"], sheet.contour_below("4") + INTERVAL)]
    way = relief.gradient(points["2"])
    across = abs((ink - points["2"]) @ (way[::-1] * (1, -1))) / norm(way)
    under = [ink[norm(ink - points[name]) < 2.5] for name in "1CD"]
    return np.vstack([shapely.get_coordinates(rings)[::6], ink[(norm(ink - points["2"]) < 7) & (across < 1.2)], *under])


def _gaps(points: Array, others: Array) -> Array:
    """From each point to the nearest of the others, or to the frame."""
    return np.asarray(
        np.minimum(norm(points[:, None] - others).min(axis=1), SIZE / 2 - abs(points - SIZE / 2).max(axis=1))
    )


def _spot_heights(pen: Pen, lettering: Lettering, sheet: MapSheet, features: Array) -> None:
    """On both tops, and in the flattest open places, where contours say least."""
    land, relief = sheet.land, sheet.relief
    places, spots = relief.nodes[::10, ::10].reshape(-1, 2), [land.knoll]
    places = places[(_gaps(places, features[::3]) > 9) & (norm(places - land.knoll) > 25)]
    places = places[(_gaps(places, lettering.centres) > 12) & (abs(relief.height(places) / INTERVAL % 1 - 0.5) < 0.25)]
    while len(places) and len(spots) < 6:
        spots.append(places[norm(relief.gradient(places)).argmin()])
        places = places[norm(places - spots[-1]) > 45]
    signs.triangulation_point(pen, land.summit)
    pen.marks(spots, "o", 0.45)
    for spot in (land.summit, *spots):
        lettering.beside(spot, format_number(relief.height(spot), 1), 6.5)


def _label_contours(lettering: Lettering, relief: Relief, level: float, features: Array) -> None:
    """On straight, open stretches, with the tops of the figures uphill, and upright where there is a choice."""
    for line in (line for line in relief.contours(level) if len(line) > 50):
        before, places, after = line[:-16:4], line[8:-8:4], line[16::4]
        uphill = relief.gradient(places)
        costs = 3 * norm(before + after - 2 * places) + 4 * norm(uphill) - uphill[:, 0] / norm(uphill)
        free = (_gaps(places, features[::2]) > 5) & (_gaps(places, lettering.centres) > 8)
        free &= (norm(uphill) < 1.3) & (norm(before + after - 2 * places) < 1.6)
        for _label in range(1 + len(line) // 400):
            if free.any():
                best = np.where(free, costs, np.inf).argmin()
                north, east = after[best] - before[best]
                turn = np.degrees(np.arctan2(north, east)) + 180 * (uphill[best] @ (east, -north) < 0)
                lettering.write(places[best], format_number(level, 0), 6, BROWN, turn)
                free &= norm(places - places[best]) > 65


def _slope_ticks(relief: Relief, taken: Array) -> list[Array]:
    """Short strokes downhill from the sharpest bends: on every small ring, and here and there on spurs and in gullies."""
    ticks = []
    lines = [line for level in relief.levels(INTERVAL) for line in relief.contours(level) if len(line) > 20]
    bends = np.empty((0, 2))
    for line in sorted(lines, key=lambda line: (not is_closed(line), len(line))):
        before, places, after = line[:-12:3], line[6:-6:3], line[12::3]
        ring = is_closed(line) and len(line) < 130
        sharpness = norm(before + after - 2 * places) * (norm(relief.gradient(places)) < 1.2)
        places = places[np.argsort(-sharpness)[: 20 if ring else 6]]
        places = places[_gaps(places, taken) > (2 if ring else 4)]
        for _tick in range(2):
            places = places[_gaps(places, bends) > (3 if ring else 17)] if len(bends) else places
            if len(places):
                uphill = relief.gradient(places[0])
                ticks.append(np.array([places[0], places[0] - 0.9 * uphill / norm(uphill)]))
                bends = np.vstack([bends, places[0]])
    return ticks


def _flow_arrow(pen: Pen, sheet: MapSheet, taken: Array) -> None:
    river = max(sheet.land.across.contours(0), key=len)
    river = river if sheet.relief.height(river[0]) > sheet.relief.height(river[-1]) else river[::-1]
    place = _gaps(river[:-8], taken).argmax()
    north, east = river[place + 8] - river[place]
    bearing = np.degrees(np.arctan2(east, north))
    tail, tip = river[[place, place + 8]] + 1.5 * heading(bearing + 90)
    barbs = tip - 1.5 * heading(bearing + np.array([-18, 18]))
    pen.lines([[tail, tip], [barbs[0], tip, barbs[1]]], WATER, 0.2)
