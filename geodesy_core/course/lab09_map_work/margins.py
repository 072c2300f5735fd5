"""What stands around the map: the grid, the minute frame, the titles, the scale, the diagrams and the legend."""

import numpy as np

from geodesy_core.course.lab09_map_work import signs
from geodesy_core.course.lab09_map_work.graticule import DIVISION, ZONE, along_frame, geographic, sheet_names
from geodesy_core.course.lab09_map_work.landscape import INTERVAL, SCALE, SIZE
from geodesy_core.course.lab09_map_work.pen import Pen, heading
from geodesy_core.course.lab09_map_work.survey import KILOMETRE, METRES_IN_MM, MapSheet
from geodesy_core.drawing.figure import INK
from geodesy_core.geodesy.terrain import Array
from geodesy_core.sheet.model import Values
from geodesy_core.text.angles import format_angle
from geodesy_core.text.language import _
from geodesy_core.text.numbers import format_number

_BAND, _DOTS, _LABELS, _OUTER = (4.4, 5.2), 6.1, 8.5, 11
"""How far outside the inner frame stand the minute bars, the dots, their labels and the outer frame."""
_SLOPE_ANGLES = {"0°30′": 0.5, "1°": 1, "2°": 2, "3°": 3, "5°": 5, "10°": 10}


def draw_margins(pen: Pen, sheet: MapSheet, values: Values) -> None:
    _grid(pen, sheet)
    _minute_frame(pen, sheet)
    _titles(pen, sheet, int(values["map_no"]))
    _scale(pen)
    draw_norths(pen, np.array([-42.0, 0]), 20, values)
    for line, (symbol, key) in enumerate((("δ", "delta"), ("γ", "gamma"))):
        angle = format_angle(values[key], 0, "minutes", signed=True)
        pen.text((-37 - 4 * line, 6), f"{symbol} = {angle}", 7.5, ha="left")
    _slope_diagram(pen)
    _legend(pen)


def _square(outside: float) -> Array:
    return np.where([(0, 0), (0, 1), (1, 1), (1, 0), (0, 0), (0, 1)], SIZE + outside, -outside)


def _grid(pen: Pen, sheet: MapSheet) -> None:
    for axis, corner in enumerate(sheet.corner):
        order = slice(None, None, -1 if axis else 1)
        for place in np.arange(-corner % 1000 / METRES_IN_MM, SIZE, KILOMETRE):
            pen.lines([np.array([(place, -0.8), (place, SIZE + 0.8)])[:, order]], INK, 0.12)
            kilometres = f"{(corner + place * METRES_IN_MM) / 1000:.0f}"
            for margin in (-2.6, SIZE + 2.6):
                pen.text((place, margin)[order], kilometres, 7.5, rotation=0 if axis else 90, weight="bold")
    pen.lines([_square(0)], INK, 0.2)
    pen.lines([_square(_OUTER)], INK, 0.6, solid_joinstyle="miter")


def _minute_frame(pen: Pen, sheet: MapSheet) -> None:
    """Odd minutes are black bars, and every ten seconds has a dot. A line through two equal dots is true."""
    bars, dots, middle = [], [], sum(_BAND) / 2
    for axis, centre in enumerate(geographic(sheet, (SIZE / 2, SIZE / 2))):
        order = slice(None, None, -1 if axis else 1)
        counts = round(centre / DIVISION) + np.arange(-7, 8)
        for edge, outward in ((0, -1), (SIZE, 1)):
            band, dotted, labelled = edge + outward * np.array([middle, _DOTS, _LABELS])
            ends = np.clip(along_frame(sheet, axis, band, counts * DIVISION), -_BAND[0], SIZE + _BAND[0])
            odd = np.flatnonzero(counts[:-1] // 6 % 2)
            bars += [[(ends[k], band)[order], (ends[k + 1], band)[order]] for k in odd]
            places = along_frame(sheet, axis, dotted, counts * DIVISION)
            inside = abs(places - SIZE / 2) < SIZE / 2 + _BAND[0]
            for number, (count, place) in enumerate(zip(counts[inside], places[inside], strict=True)):
                dots.append((place, dotted)[order])
                whole = number == 0 or count % 6 == 0
                text = format_angle(count * DIVISION) if whole else f"{count % 6}0″"
                pen.text((place, labelled)[order], text, 6.5, rotation=0 if axis else 90)
    pen.lines(map(_square, _BAND), INK, 0.12)
    pen.lines(bars, INK, _BAND[1] - _BAND[0])
    pen.marks(dots, "o", 0.5)


def _titles(pen: Pen, sheet: MapSheet, number: int) -> None:
    upper, lower, west, east = SIZE + 18.5, SIZE + 14, -_OUTER, SIZE + _OUTER
    pen.text((upper, SIZE / 2), _("Training map No. {number}").format(number=number), 11, weight="bold")
    pen.text((lower, SIZE / 2), _("Cut from {sheets}").format(sheets=", ".join(sheet_names(sheet))), 7)
    pen.text((upper, west), _("Coordinate system of 1942"), 7, ha="left")
    pen.text((lower, west), _("Gauss–Krüger, zone {zone}").format(zone=ZONE.number), 7, ha="left")
    pen.text((upper, east), _("Invented terrain"), 7, ha="right")


def _scale(pen: Pen) -> None:
    middle, left = 61, 29
    pen.text((-16, middle), f"1 : {format_number(SCALE, 0)}", 10, weight="bold")
    pen.text((-20.5, middle), _("1 centimetre is 100 metres"), 7)
    black = [*((mm, mm + 1) for mm in range(0, 10, 2)), (10, 20), (30, 40), (50, 60)]
    pen.lines([[(-28, left + start), (-28, left + end)] for start, end in black], INK, 1)
    pen.lines([[(-28.5, left), (-28.5, left + 60), (-27.5, left + 60), (-27.5, left), (-28.5, left)]])
    for mm in range(0, 61, 10):
        pen.text((-25.6, left + mm), format_number(abs(mm - 10) * METRES_IN_MM, 0), 6)
    pen.text((-25.6, left + 63), _("m"), 6, ha="left")
    pen.text((-32.5, middle), _("Contours every {interval} m").format(interval=format_number(INTERVAL, 1)), 7)
    pen.text((-36.5, middle), _("Baltic height system"), 7)


def _slope_diagram(pen: Pen) -> None:
    """The spacing of the contours for each slope angle, at the map's scale."""
    base, angles = -42.5, np.array([*_SLOPE_ANGLES.values()])

    def tops(degrees: Array) -> Array:
        spacings = INTERVAL / np.tan(np.radians(degrees)) / METRES_IN_MM
        return np.column_stack([base + spacings, 103 + 30 * np.log(degrees / angles[0]) / np.log(20)])

    uprights = [np.array([(base, top[1]), top]) for top in tops(angles)]
    pen.lines([tops(np.geomspace(angles[0], angles[-1], 40)), [uprights[0][0], uprights[-1][0]], *uprights])
    for text, (foot, _top) in zip(_SLOPE_ANGLES, uprights, strict=True):
        pen.text(foot - (2, 0), text, 5.5)
    pen.text((-17, 108), _("Slope diagram"), 7, ha="left")


def _legend(pen: Pen) -> None:
    names = [
        _("Triangulation point"),
        _("Spring and brook"),
        _("Dam"),
        _("Highway and bridge"),
        _("Dirt road"),
        _("Houses"),
        _("Wood"),
    ]
    middles = np.column_stack([-16 - 4.5 * np.arange(len(names)), np.full(len(names), 145)])
    lines = middles[:, None] + [(0, -3.5), (0, 3.5)]
    box = np.array([(-1, -1), (-1, 1), (1, 1), (1, -1)])
    for middle, name in zip(middles, names, strict=True):
        pen.text(middle + np.array([0, 5.5]), name, 7, ha="left")
    signs.triangulation_point(pen, middles[0])
    signs.brook(pen, lines[1])
    signs.dam(pen, lines[2])
    signs.highway(pen, lines[3])
    signs.bridge(pen, middles[3], heading(90))
    signs.track(pen, lines[4])
    signs.houses(pen, [middles[5] + (0, east) + box * (0.5, 0.8) for east in (-2.7, 0, 2.7)])
    pen.fill(middles[6] + box * (1.5, 3.5), signs.WOOD)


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
