"""Lab 7's figure: the network to scale. Points are complex numbers, with the centre at 0."""

import cmath
import math
from typing import TYPE_CHECKING, Any

import numpy as np

from geodesy_core.drawing.figure import BLUE, GREY, INK, PALE, RED, bare_axes, new_figure
from geodesy_core.drawing.lettering import write
from geodesy_core.sheet.model import Values
from geodesy_core.text.language import _
from geodesy_core.text.numbers import format_short

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def draw_network(values: Values) -> "Figure":
    """Each triangle is laid against the one before, so a failed side control shows as a gap."""
    figure = new_figure(6.5, 4.6)
    axes = bare_axes(figure, (0.03, 0.03, 0.94, 0.94))
    if not all(values[f"side{k}"] > 0 for k in range(1, 10)):
        write(axes, _("These angles do not make three triangles."), (0.5, 0.5), (0, 0), GREY)
        return figure
    turns = np.cumsum([180 + values["plane1"], values["plane3"], values["plane6"], values["plane8"]])
    P, Q, R, P_again = (
        cmath.rect(values[f"side{k}"], math.radians(turn)) for k, turn in zip((2, 1, 4, 9), turns, strict=True)
    )
    for triangle in ({1: P, 2: Q, 3: 0j}, {4: Q, 5: R, 6: 0j}, {9: R, 7: P_again, 8: 0j}):
        _draw_triangle(axes, triangle)
    axes.plot([P.real, Q.real], [P.imag, Q.imag], color=INK, linewidth=3)
    if abs(P_again - P) > abs(P) / 100:
        axes.plot([P.real, P_again.real], [P.imag, P_again.imag], "o-", color=RED, linewidth=2.5, markersize=4)
    _draw_scale_bar(axes, values["side3"])
    axes.margins(0.06)
    return figure


def _draw_triangle(axes: Any, corners: dict[int, complex]) -> None:
    """The corners run anticlockwise."""
    points = np.array(list(corners.values()))
    axes.fill(points.real, points.imag, facecolor=PALE, edgecolor=INK, linewidth=1)
    for k, at, ahead, behind in zip(corners, points, np.roll(points, -1), np.roll(points, 1), strict=True):
        opening = cmath.phase((behind - at) / (ahead - at))
        bisector = _unit(ahead - at) * cmath.rect(1, opening / 2)
        _write(axes, str(k), at, bisector * 10 / max(math.sin(opening / 2), 0.15), RED, 9)
        inward = 1j * _unit(behind - ahead)
        _write(axes, f"$s_{k}$", (ahead + behind) / 2, inward * (9 if at else -11), BLUE, 11)


def _draw_scale_bar(axes: Any, base: float) -> None:
    decade = 10.0 ** math.floor(math.log10(base / 2))
    length = max(step * decade for step in (1, 2, 5) if step * decade <= base / 2)
    left, level = axes.dataLim.x0, axes.dataLim.y0 - axes.dataLim.height / 8
    axes.plot([left, left + length], [level, level], "|-", color=INK, linewidth=1)
    write(axes, f"{format_short(length / 1000)} {_('km')}", (left + length / 2, level), (0, 8), INK, fontsize=8)


def _unit(vector: complex) -> complex:
    return cmath.rect(1, cmath.phase(vector))


def _write(axes: Any, text: str, at: complex, offset: complex, colour: str, size: int) -> None:
    write(axes, text, (at.real, at.imag), (offset.real, offset.imag), colour, fontsize=size)
