"""The figures of the tasks: directions, heights, slope diagrams, the profile and the hill."""

from collections.abc import Sequence
from itertools import pairwise
from typing import TYPE_CHECKING

import numpy as np

from geodesy_core.course.lab09_map_work.cartography import INDEX
from geodesy_core.course.lab09_map_work.landscape import INTERVAL
from geodesy_core.course.lab09_map_work.margins import draw_arc, draw_norths
from geodesy_core.course.lab09_map_work.pen import Pen, heading
from geodesy_core.course.lab09_map_work.signs import BROWN
from geodesy_core.course.lab09_map_work.survey import MapSheet, open_map
from geodesy_core.drawing.figure import AMBER, BLUE, GREEN, GREY, INK, PALE, RED
from geodesy_core.geodesy.terrain import Array, norm
from geodesy_core.sheet.model import Values
from geodesy_core.text.angles import QUADRANTS
from geodesy_core.text.language import _
from geodesy_core.text.numbers import format_number, format_short

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_TEXT_WIDTH = 155
"""A figure that states a scale is no wider than this, so that a report need not shrink it."""
_STRIP, _LONGEST = 150, 1500
"""Of a segment, in millimetres: what one line holds, and the most that is drawn."""


def draw_directions(values: Values) -> "Figure":
    """On the left, the line among the three norths. On the right, its rhumb and its back rhumb from grid north."""
    pen, centre = Pen(88, 175), np.array([42.0, 44])
    norths = draw_norths(pen, centre, 40, values)
    line = _opened_out(values["alpha"] + values["gamma"], values, norths)
    arcs = (("true", "A", 8, BLUE), ("grid", "α", 13.5, GREEN), ("magnetic", "Aₘ", 19, AMBER))
    for north, symbol, radius, colour in arcs:
        sweep = (line - norths[north]) % 360
        draw_arc(pen, centre, radius, norths[north], norths[north] + sweep, colour)
        pen.marks(centre + radius * heading(norths[north]), "o", 0.7, colour)
        pen.text(centre + (radius + 2.7) * heading(line - min(sweep / 2, 35)), symbol, 9, colour, style="italic")
    pen.lines([[centre, centre + 36 * heading(line)]], RED, 0.45)
    pen.text(centre + 39 * heading(line), "B", 10, RED)

    centre, alpha = np.array([42.0, 132]), values["alpha"]
    pen.lines([centre + 36 * heading(np.array([turn, turn + 180])) for turn in (0, 90)], GREY)
    pen.text(centre + 39 * heading(0), "x", 9, style="italic")
    pen.text(centre + 39 * heading(90), "y", 9, style="italic")
    for number, name in enumerate(QUADRANTS):
        pen.text(centre + 47 * heading(45 + 90 * number), f"{number + 1}  {_(name)}", 8, GREY)
    for bearing, symbol, style in ((alpha, "r", "-"), (alpha + 180, "r′", "--")):
        meridian = 180 * np.round(bearing / 180)
        pen.lines([[centre, centre + 32 * heading(bearing)]], RED, 0.45, linestyle=style)
        draw_arc(pen, centre, 20, meridian, bearing, INK)
        pen.text(centre + 23 * heading((meridian + bearing) / 2), symbol, 9, style="italic")
    draw_arc(pen, centre, 10, 0, alpha, GREEN)
    pen.text(centre + 13 * heading(alpha / 2), "α", 9, GREEN, style="italic")
    pen.text(centre + 35 * heading(alpha), "B", 10, RED)
    return pen.figure


def _opened_out(azimuth: float, values: Values, norths: dict[str, float]) -> float:
    """Where a line falls on paper, so that it stays on its own side of each north."""
    true = [0, values["gamma"], values["delta"], 180]
    drawn = np.array([0, norths["grid"], norths["magnetic"], 180])
    return float(azimuth + np.interp(azimuth, true, drawn - true, period=360))


def draw_segments(segments: Sequence[tuple[float, float, float]]) -> "Figure":
    """Each is a length on the ground, a scale, and the length on paper. A long one runs on in the next line."""
    lengths_drawn = (length if 0 < length <= _LONGEST else 0 for _L, _M, length in segments)
    strips = [np.diff([*np.arange(0, length, _STRIP), length]) for length in lengths_drawn]
    pen = Pen(top := sum(9 + 4 * max(len(it), 1) for it in strips), _TEXT_WIDTH)
    for (L, M, length), lengths in zip(segments, strips, strict=True):
        label = _("{ground} m at 1 : {scale} is {paper} mm").format(
            ground=format_number(L, 2), scale=format_number(M, 0), paper=format_number(length, 1)
        )
        pen.text((top - 4, 2.5), label, ha="left")
        for line, strip in enumerate(lengths):
            level = top - 8 - 4 * line
            pen.lines([[(level, 2.5), (level, 2.5 + strip)]], INK, 0.3, marker="|", markersize=5, markeredgewidth=0.4)
        top -= 9 + 4 * max(len(lengths), 1)
    return pen.figure


def draw_heights(values: Values) -> "Figure":
    """A slope in section, and the surroundings of points 2 to 5."""
    pen, sheet = Pen(84, 180), open_map(values["map_no"])
    low, high, foot, point, under = np.array([(56, 50), (78, 130), (56, 130), (69.2, 98), (56, 98)])
    pen.fill([low, high, foot], PALE)
    pen.lines([[(level, 40), (level, 140)] for level in (56, 78)], BROWN, 0.2, linestyle="--")
    pen.lines([[low, high]], INK, 0.45)
    pen.lines(
        [[high, foot], [point, under], [(53, 50), (53, 98)], [(49, 50), (49, 130)]], BLUE, marker="+", markersize=3
    )
    pen.marks(point, "o", 1.3, RED)
    draw_arc(pen, low, 22, 74.6, 90, INK)
    labels = {
        "H₀": (56, 36),
        "H₀ + h": (78, 32),
        "H": (72.5, 97),
        "h": (67, 133),
        "ν": (59, 75),
        "a": (53, 101),
        "d": (49, 133),
    }
    for text, place in labels.items():
        pen.text(place, text, 9, style="italic")
    for column, name in enumerate("2345"):
        _inset(pen, sheet, name, np.array([22.5, 22.5 + 45 * column]), 1 if name == "5" else 2)
    return pen.figure


def _inset(pen: Pen, sheet: MapSheet, name: str, centre: Array, zoom: float) -> None:
    point, relief = sheet.points[name], sheet.relief

    def shown(points: Array) -> Array:
        offsets = (points - point) * zoom
        return np.where(norm(offsets)[..., None] < 21, centre + offsets, np.nan)

    for level in relief.levels(INTERVAL):
        pen.lines(map(shown, relief.contours(level)), BROWN, 0.35 if level % INDEX == 0 else 0.15)
    draw_arc(pen, centre, 21, 0, 360, GREY)
    if name == "2":
        uphill = relief.gradient(point) / norm(relief.gradient(point))
        ruler = point + np.outer([-sheet.to_contour(name), sheet.to_contour(name, above=True)], uphill)
        pen.lines([shown(ruler)], BLUE, 0.4)
    if name == "3":
        pen.lines([shown(np.array([sheet.foot_of_summit, sheet.land.summit]))], BLUE, 0.4)
        pen.marks(shown(sheet.land.summit), "^", 2.2, INK, "white")
    pen.marks(centre, "o", 1.3, RED)
    pen.text(centre + 24.5 * heading(-45), name, 10, RED, weight="bold")


def draw_slope_diagrams(values: Values) -> "Figure":
    """True to the map's scale, unless a spacing is too long for the page."""
    longest = max(*values["l_nu"], *values["l_i"], 1)
    shrink = np.ceil(longest / 40)
    pen = Pen(58, _TEXT_WIDTH)
    diagrams = ((5, "nu_mark", "l_nu", _("Slope angle") + ", °"), (85, "i_mark", "l_i", _("Slope") + ", ‰"))
    for left, key, spacing, title in diagrams:
        order = np.argsort(values[key])
        marks, lengths = values[key][order], values[spacing][order] / shrink
        tops = np.column_stack([14 + lengths, left + np.linspace(0, 65, len(marks))])
        pen.fill([(14, left), *tops, (14, left + 65)], PALE)
        pen.lines([[(14, left), (14, left + 65)], *([(14, top[1]), top] for top in tops)])
        pen.lines([tops], BLUE, 0.35)
        for mark, top in zip(marks, tops, strict=True):
            pen.text((11, top[1]), format_short(mark, 3))
        pen.text((5, left + 32.5), title, 9)
        pen.text((42, left + 65), f"1 : {format_number(values['M'] * shrink, 0)}", ha="right")
        pen.text((37, left + 65), f"h = {format_number(values['h'], 1)} {_('m')}", ha="right")
    return pen.figure


def _section_page(values: Values, datum: float) -> tuple[Pen, Array]:
    """A page with the ground on it, and the ground's points. They are reduced only if they would not fit."""
    left, along, upright = 45, values["along"] - values["along"].min(), values["upright"]
    shrink = np.ceil(max(along.max() / (_TEXT_WIDTH - left - 5), np.max(abs(upright)) / 120, 1))
    ground = np.column_stack([datum + upright / shrink, left + along / shrink])
    pen = Pen(ground[:, 0].max(initial=datum) + 14, _TEXT_WIDTH)
    pen.fill([(datum, ground[0, 1]), *ground, (datum, ground[-1, 1])], PALE)
    pen.lines([[(datum, top[1]), top] for top in ground], GREY)
    pen.lines([ground], BROWN, 0.5)
    scales = _("Scales: horizontal 1 : {horizontal}, vertical 1 : {vertical}").format(
        horizontal=format_number(values["M"] * shrink, 0), vertical=format_number(values["M"] * shrink / 10, 0)
    )
    pen.text((pen.axes.get_ylim()[1] - 3, _TEXT_WIDTH / 2), scales)
    return pen, ground


def draw_profile(values: Values) -> "Figure":
    """At the map's scale, with heights ten times as large. Leaders spread the close points over the grid below."""
    datum, rules, right = 40, (32, 26, 14, 8, 2), _TEXT_WIDTH - 0.5
    pen, ground = _section_page(values, datum)
    columns = np.linspace(29, right - 4, len(ground))
    pen.lines([[(datum, 29), (datum, ground[:, 1].max() + 5)]])
    pen.text((datum + 2.5, 29), f"{format_number(values['datum'], 0)} {_('m')}", ha="left")
    pen.lines([[(datum, top[1]), (rules[0], place)] for top, place in zip(ground, columns, strict=True)], GREY)
    pen.lines([[(rule, 0.5), (rule, right)] for rule in rules])
    pen.lines([[(rules[-1], edge), (rules[0], edge)] for edge in (0.5, 25, right)])
    pen.lines([[(lower, place), (upper, place)] for place in columns for upper, lower in (rules[:2], rules[2:4])])
    titles = (_("Slope") + ", ‰", _("Height, m"), _("Distance, m"), _("Points"))
    middles = [(upper + lower) / 2 for upper, lower in pairwise(rules)]
    for middle, title in zip(middles, titles, strict=True):
        pen.text((middle, 1.5), title, 7, ha="left")
    for place, name, height in zip(columns, values["stations"], values["H"], strict=True):
        pen.text((middles[1], place), format_number(height, 1), 7, rotation=90)
        pen.text((middles[3], place), name, 7, parse_math=False)
    for place, run, grade in zip((columns[1:] + columns[:-1]) / 2, values["run"], values["grade"], strict=False):
        pen.text((middles[0], place), format_number(grade, 0, signed=True), 7)
        pen.text((middles[2], place), format_number(run, 0), 7)
    return pen.figure


def draw_uniform_slopes(values: Values) -> "Figure":
    datum = 6
    pen, ground = _section_page(values, datum)
    corners = np.array([0, *np.clip(values["k"], 0, len(ground) - 1), -1], int)
    pen.lines([ground[corners]], BLUE, 0.3, marker="o", markersize=2.5)
    for corner in corners:
        pen.text((datum - 3, ground[corner, 1]), values["stations"][corner], 7, parse_math=False)
    for (start, end), grade in zip(pairwise(ground[corners]), values["even_grade"], strict=True):
        text = f"{format_number(grade, 0, signed=True)} ‰"
        pen.text((start + end) / 2 + (4, 0), text, 7, BLUE, ha="right" if grade > 0 else "center")
    return pen.figure


def draw_hill(values: Values) -> "Figure":
    """The hill in section, as if its contours were circles."""
    pen, sheet = Pen(52, 150), open_map(values["map_no"])
    radii = np.sqrt([ring.area for ring in sheet.layers.values()])
    radii *= 58 / radii[0]
    levels = 5 + 11 * np.arange(len(radii))
    dome = 11 * (sheet.relief.height(sheet.land.summit) / INTERVAL % 1)
    across = np.linspace(-1, 1, 31)
    cap = np.column_stack([levels[-1] + dome * (1 - across**2), 70 + radii[-1] * across])
    west, east = (np.column_stack([levels, 70 + side * radii]) for side in (-1, 1))
    outline = np.vstack([west, cap, east[::-1]])
    pen.fill(outline, PALE)
    pen.lines([outline], INK, 0.4)
    pen.lines(np.stack([west, east], axis=1), BROWN, 0.3)
    for level, index in zip(levels, "₁₂₃₄", strict=True):
        pen.text((level + 2.5, 70), "S" + index, 9, style="italic")
    steps = np.append(levels, levels[-1] + dome)
    pen.lines([[(step, 136) for step in steps]], BLUE, marker="_")
    for middle, text in zip((steps[1:] + steps[:-1]) / 2, ("h", "h", "h", "h′"), strict=True):
        pen.text((middle, 140), text, 9, style="italic")
    return pen.figure
