"""The customary table of a solution of triangles."""

from collections.abc import Iterator

import numpy as np

from geodesy_core.sheet.model import Values
from geodesy_core.sheet.table import Cell, Table, Tone
from geodesy_core.sheet.units import DEGREES, METRES
from geodesy_core.text.language import _
from geodesy_core.text.numbers import format_number

TRIANGLES = ((3, 1, 2), (5, 4, 6), (7, 9, 8))
"""Each triangle's angles, by number: opposite its known side, opposite the side it passes on, and the third."""

_WIDTH = 9


def triangles_table(values: Values) -> Table:
    """A line for each angle, with the side opposite it. A triangle begins with its known side."""
    headings = {
        "β": _("Measured angle"),
        "−W/3, ″": _("Correction"),
        "β′": _("Adjusted spherical angle"),
        "−ε/3, ″": _("A third of the excess"),
        "α": _("Plane angle"),
        "sin α": _("Sine"),
        f"s, {_(METRES.label)}": _("Opposite side"),
    }
    header = [Cell(_("Triangle")), Cell(_("Angle")), *(Cell(it, "symbol", words=headings[it]) for it in headings)]
    body = [line for number in range(1, len(TRIANGLES) + 1) for line in _triangle(number, values)]
    closures = (
        f"{_('Misclosure of the horizon')}: {_signed(values['horizon'], 2, '″')}",
        f"{_('Misclosure of the sides')}: {_signed(values['side_gap'], 3, ' ' + _(METRES.label))}",
    )
    return Table(_("Solution of the triangles"), header, [*body, [Cell(". ".join(closures), columns=_WIDTH)]])


def _triangle(number: int, values: Values) -> Iterator[list[Cell]]:
    corners = TRIANGLES[number - 1]
    angles = np.array([[values[f"{kind}{k}"] for kind in ("angle", "adjusted", "plane")] for k in corners])
    for k, line in zip(corners, angles, strict=True):
        sine, side = format_number(np.sin(np.radians(line[-1])), 8), format_number(values[f"side{k}"], 3)
        known = k == corners[0]
        name = [Cell(str(number), rows=len(corners) + 2)] * known
        yield [
            *name,
            Cell(str(k)),
            *_angles(*line),
            Cell(sine, "number"),
            Cell(side, "number", "" if known else "strong"),
        ]
    yield [
        Cell("Σ", "symbol"),
        *_angles(values[f"sum{number}"], angles[:, 1].sum(), angles[:, 2].sum(), "strong"),
        Cell(),
        Cell(),
    ]
    excess = _signed(values[f"excess{number}"], 3, "″").lstrip("+")
    yield [Cell(f"ε = {excess};  W = {_signed(values[f'W{number}'], 3, '″')}", columns=_WIDTH - 1)]


def _angles(measured: float, adjusted: float, plane: float, tone: Tone = "") -> list[Cell]:
    texts = (
        DEGREES.show(measured, 2),
        _signed((adjusted - measured) * 3600, 3),
        DEGREES.show(adjusted, 3),
        _signed((plane - adjusted) * 3600, 3),
        DEGREES.show(plane, 3),
    )
    return [Cell(text, "number", tone) for text in texts]


def _signed(value: float, digits: int, unit: str = "") -> str:
    return format_number(value, digits, signed=True) + unit * bool(np.isfinite(value))
