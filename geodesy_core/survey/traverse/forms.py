"""The coordinate sheet as surveyors know it: each side on the line between its two stations."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from geodesy_core.sheet.lab import Control
from geodesy_core.sheet.model import Values
from geodesy_core.sheet.table import Cell, Table
from geodesy_core.sheet.units import AZIMUTH, DEGREES, METRES
from geodesy_core.survey.traverse.checks import closures
from geodesy_core.survey.traverse.scheme import Scheme
from geodesy_core.text.angles import format_rhumb
from geodesy_core.text.language import _
from geodesy_core.text.numbers import format_number

_OF_A_STATION, _OF_A_SIDE, _WIDTH = 3, 7, 12


def coordinate_sheet(scheme: Scheme, values: Values, title: str) -> Table:
    """A station takes two lines of the table, and so does a side, which begins one line lower."""
    form = _Form(scheme, scheme.own(values))
    stations, sides = form.stations(), [form.sight("alpha_start"), *form.sides(), form.sight("alpha_end")]
    body = [[*stations[0][:_OF_A_STATION], *sides[0], *stations[0][_OF_A_STATION:]]]
    for station, side in zip(stations[1:], sides[1:], strict=False):
        body += [side, station]
    metres = _(METRES.label)
    header = [
        Cell(_("Station")),
        *(Cell(symbol, "symbol") for symbol in ("β", "β′", "α", "r")),
        *(Cell(f"{symbol}, {metres}", "symbol") for symbol in ("S", "Δx", "Δy", "Δx′", "Δy′", "x", "y")),
    ]
    verdicts = map(form.verdict, closures(scheme, values), form.misclosures())
    return Table(title, header, [*body, sides[-1], *form.sums(), *verdicts], wide=True)


def _line(*texts: str, rows: int = 1) -> list[Cell]:
    return [Cell(text, "number", rows=rows) for text in texts]


class _Form:
    def __init__(self, scheme: Scheme, own: Values) -> None:
        self.scheme, self.own = scheme, own
        self.angles, self.bearings = scheme.angular(DEGREES), scheme.angular(AZIMUTH)
        self.adjusted = {axis: own[f"d{axis}"] + own[f"v{axis}"] for axis in "xy"}

    def angle(self, value: float) -> str:
        return self.angles.show(value, 1)

    def small_angle(self, value: float) -> str:
        unit = self.scheme.small_angle
        return unit.show(value, 1) + (unit.label if np.isfinite(value) else "")

    def length(self, value: float) -> str:
        return format_number(value, self.scheme.digits)

    def shift(self, value: float) -> str:
        return format_number(value, self.scheme.digits, signed=True)

    def direction(self, bearing: float) -> Sequence[str]:
        return self.bearings.show(bearing, 1), format_rhumb(bearing, 1, self.bearings.last)

    def columns(self, *keys: str) -> Any:
        return zip(*(np.asarray(self.own[key]).tolist() for key in keys), strict=True)

    def stations(self) -> list[list[Cell]]:
        lines = [
            [
                Cell(name, rows=2),
                Cell(self.angle(beta), "number", above=self.small_angle(v) if abs(v) > 0 else "", rows=2),
                *_line(self.angle(adjusted), self.length(x), self.length(y), rows=2),
            ]
            for name, beta, v, adjusted, x, y in self.columns("station", "beta", "v_beta", "beta_adj", "x", "y")
        ]
        if self.scheme.closed:
            back = (self.length(self.own[axis][-1] + self.adjusted[axis][-1]) for axis in "xy")
            lines.append([lines[0][0], *_line("", "", *back, rows=2)])
        return lines

    def sides(self) -> list[list[Cell]]:
        def increment(value: float, v: float) -> Cell:
            return Cell(self.shift(value), "number", above=self.shift(v) if abs(v) > 0 else "", rows=2)

        return [
            [
                *_line(*self.direction(alpha), self.length(S), rows=2),
                *(increment(dx, vx), increment(dy, vy)),
                *_line(self.shift(dx + vx), self.shift(dy + vy), rows=2),
            ]
            for alpha, S, dx, vx, dy, vy in self.columns("alpha", "S", "dx", "vx", "dy", "vy")
        ]

    def sight(self, key: str) -> list[Cell]:
        """The half line before the first side or after the last, with a connecting traverse's known bearing."""
        known = () if self.scheme.closed else self.direction(self.own[key])
        return [replace(cell, tone="strong") for cell in _line(*known, *[""] * (_OF_A_SIDE - len(known)))]

    def sums(self) -> list[list[Cell]]:
        own = self.own
        spans = [0.0 if self.scheme.closed else own[f"{axis}_end"] - own[f"{axis}_start"] for axis in "xy"]
        increments = (own["dx"], own["dy"], *self.adjusted.values())
        lines = {
            "Σ": [
                *(self.angle(np.sum(own[key])) for key in ("beta", "beta_adj")),
                *("", "", self.length(np.sum(own["S"]))),
                *(self.shift(np.sum(column)) for column in increments),
            ],
            "Σ_t": [*[self.angle(own["beta_theory"])] * 2, "", "", "", *map(self.shift, spans * 2)],
            "f": [self.small_angle(own["f_beta"]), "", "", "", "", self.shift(own["fx"]), self.shift(own["fy"])],
        }
        return [
            [Cell(symbol, "symbol"), *_line(*texts, *[""] * (_WIDTH - 1 - len(texts)))]
            for symbol, texts in lines.items()
        ]

    def misclosures(self) -> Sequence[str]:
        linear = _("Linear misclosure {value} m.").format(value=self.length(self.own["fs"]))
        return "", f"{linear} " if np.isfinite(self.own["fs"]) else ""

    def verdict(self, control: Control, before: str) -> list[Cell]:
        if not np.isfinite(control.value):
            return [Cell(control.warning, tone="muted", columns=_WIDTH)]
        sign = "✓" if control.passed else "✗"
        return [Cell(f"{sign} {before}{control.warning}", tone="good" if control.passed else "bad", columns=_WIDTH)]
