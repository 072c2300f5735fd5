"""The topographic map, true to scale on an A4 page."""

from typing import TYPE_CHECKING

import numpy as np
import shapely

from geodesy_core.course.lab09_map_work.landscape import INTERVAL, SCALE, SIZE
from geodesy_core.course.lab09_map_work.pen import Lettering, Pen, heading
from geodesy_core.course.lab09_map_work.survey import KILOMETRE, METRES_IN_MM, MapSheet, open_map
from geodesy_core.drawing.figure import GREEN, INK, RED
from geodesy_core.geodesy.terrain import Array, Relief, between, chainage, is_closed, norm
from geodesy_core.sheet.model import Values
from geodesy_core.text.angles import format_angle
from geodesy_core.text.language import _
from geodesy_core.text.numbers import format_number

if TYPE_CHECKING:
    from matplotlib.figure import Figure

BROWN, WATER, WOOD, PURPLE = "#a85a22", "#1f8fd0", "#dcefcd", "#8e24aa"
INDEX = 4 * INTERVAL
"""Every fourth contour is thick and carries its height."""
PAGE_HEIGHT, PAGE_WIDTH, PAGE_ORIGIN = 224, 190, (-38, -10)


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
    land, relief = sheet.land, sheet.relief
    contours = {level: _legible(relief.contours(level)) for level in relief.levels(INTERVAL)}
    ink = np.vstack([line for lines in contours.values() for line in lines])
    dam, line = (between(start, end, np.linspace(0, 1, 60)) for start, end in (sheet.dam, sheet.ends))
    features = np.vstack(
        [*sheet.points.values(), land.summit, sheet.foot_of_summit, dam, line, land.brook, *land.rivers]
    )
    lettering = Lettering(pen, ink, np.vstack([features, _measured(sheet, ink)]), SIZE)

    pen.axes.contourf(land.woods.heights, [0, 99], colors=WOOD, zorder=0)
    pen.lines(land.woods.contours(0), GREEN, 0.2, linestyle=(0, (0.1, 4)), dash_capstyle="round")
    for name, point in sheet.points.items():
        lettering.beside(point, name, 9, RED, weight="bold")
    lettering.beside(sheet.dam[0], "P", 9, RED, weight="bold")
    _spot_heights(pen, lettering, sheet, features)
    for level in (level for level in contours if level % INDEX == 0):
        _label_contours(lettering, relief, level, features)
    for width, thick in ((0.14, False), (0.3, True)):
        chosen = (line for level, lines in contours.items() if (level % INDEX == 0) == thick for line in lines)
        pen.lines([lettering.around(chosen)], BROWN, width)
    pen.lines(_slope_ticks(relief, np.vstack([features, lettering.centres])), BROWN, 0.22)

    pen.lines(land.rivers, WATER, 0.5)
    pen.lines([land.brook], WATER, 0.28)
    pen.marks(land.brook[0], "o", 0.9, WATER)
    _flow_arrow(pen, sheet, np.vstack([line, land.brook, lettering.centres]))
    pen.lines([sheet.dam], INK, 0.6)
    pen.lines([sheet.ends], RED, 0.18)
    pen.marks(list(sheet.points.values()), "o", 1.3, RED, "none")
    pen.marks(list(sheet.points.values()), "o", 0.15, RED)
    _grid(pen, sheet)
    _margins(pen, values)
    return pen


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
    pen.marks(land.summit, "^", 1.9, INK, "none")
    pen.marks(land.summit, "o", 0.15)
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


def _grid(pen: Pen, sheet: MapSheet) -> None:
    for axis, corner in enumerate(sheet.corner):
        order = slice(None, None, -1 if axis else 1)
        for place in np.arange(-corner % 1000 / METRES_IN_MM, SIZE, KILOMETRE):
            pen.lines([np.array([(place, -1.5), (place, SIZE + 1.5)])[:, order]], INK, 0.12)
            kilometres = f"{(corner + place * METRES_IN_MM) / 1000:.0f}"
            for margin in (-3.8, SIZE + 3.8):
                pen.text((place, margin)[order], kilometres, 7.5, rotation=0 if axis else 90)
    square = np.array([(0, 0), (0, 1), (1, 1), (1, 0), (0, 0), (0, 1)])
    pen.lines([square * SIZE], INK, 0.2)
    pen.lines([square * (SIZE + 14) - 7], INK, 0.6, solid_joinstyle="miter")


def _margins(pen: Pen, values: Values) -> None:
    middle = SIZE / 2
    pen.text(
        (SIZE + 11, middle), _("Training map No. {number}").format(number=int(values["map_no"])), 11, weight="bold"
    )
    pen.text((SIZE + 10.5, -7), _("Gauss–Krüger, zone 4"), 7, ha="left")
    pen.text((SIZE + 10.5, SIZE + 7), _("Invented terrain"), 7, ha="right")
    pen.text((-12, middle), f"1 : {format_number(SCALE, 0)}", 10, weight="bold")
    pen.text((-16.5, middle), _("1 centimetre is 100 metres"), 7)
    left = middle - 30
    for start, length in [*((mm, 1) for mm in range(0, 10, 2)), (10, 10), (30, 10), (50, 10)]:
        pen.fill(np.array([(0, 0), (0, length), (1, length), (1, 0)]) + np.array([-24.5, left + start]), INK)
    pen.lines([[(-24.5, left), (-24.5, left + 60), (-23.5, left + 60), (-23.5, left), (-24.5, left)]])
    for mm in range(0, 61, 10):
        pen.text((-21.6, left + mm), format_number(abs(mm - 10) * METRES_IN_MM, 0), 6)
    pen.text((-21.6, left + 63), _("m"), 6, ha="left")
    pen.text((-29, middle), _("Contours every {interval} m").format(interval=format_number(INTERVAL, 1)), 7)

    draw_norths(pen, np.array([-35.0, 29]), 20, values)
    for line, (symbol, key) in enumerate((("δ", "delta"), ("γ", "gamma"))):
        pen.text(
            (-25 - 4 * line, -7), f"{symbol} = {format_angle(values[key], 0, 'minutes', signed=True)}", 7.5, ha="left"
        )

    legend = [_("Triangulation point"), _("Spring and brook"), _("Dam"), _("Wood")]
    for line, text in enumerate(legend):
        pen.text((-13 - 5 * line, 139), text, 7, ha="left")
    pen.marks((-13, 133), "^", 1.9, INK, "none")
    pen.marks((-13, 133), "o", 0.15)
    pen.marks((-18, 130), "o", 0.9, WATER)
    pen.lines([[(-18, 130), (-18, 136)]], WATER, 0.28)
    pen.lines([[(-23, 130), (-23, 136)]], INK, 0.6)
    pen.fill([(-29.5, 130), (-29.5, 136), (-26.5, 136), (-26.5, 130)], WOOD)


def draw_norths(pen: Pen, foot: Array, length: float, values: Values) -> dict[str, float]:
    """True north with a star, grid north with a fork, magnetic north with an arrow. Gives their bearings on paper.

    As on any map, the angles are opened out to be seen, and only their order is true.
    """
    angles = {"true": 0.0, "grid": values["gamma"], "magnetic": values["delta"]}
    order = sorted(set(angles.values()))
    bearings = {name: 17.0 * (order.index(angle) - order.index(0)) for name, angle in angles.items()}
    tips = {name: foot + length * heading(bearing) for name, bearing in bearings.items()}
    pen.lines([[foot, tip] for tip in tips.values()], INK, 0.2)
    pen.marks(tips["true"] + (1.3, 0), "*", 2.6)
    for name, spread in (("grid", 25), ("magnetic", 162)):
        left, right = tips[name] + 2.2 * heading(bearings[name] + np.array([-spread, spread]))
        pen.lines([[left, tips[name], right]], INK, 0.2)
    for name, symbol, share in (("grid", "γ", 0.82), ("magnetic", "δ", 0.58)):
        draw_arc(pen, foot, share * length, 0, bearings[name], INK)
        near_tip = bearings[name] - 8.5 * np.sign(bearings[name])
        pen.text(foot + (share * length + 2) * heading(near_tip), symbol, 7.5)
    return bearings


def draw_arc(pen: Pen, centre: Array, radius: float, start: float, end: float, colour: str) -> None:
    pen.lines([centre + radius * heading(np.linspace(start, end, 60))], colour, 0.2)
