"""The coordinate sheet as surveyors know it: each side on the line between its two stations."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from geodesy_core.sheet.lab import Control
from geodesy_core.sheet.model import Values
from geodesy_core.sheet.table import Cell, Table, Tone
from geodesy_core.sheet.units import AZIMUTH, DEGREES, METRES
from geodesy_core.survey.traverse.checks import closures
from geodesy_core.survey.traverse.scheme import Scheme
from geodesy_core.text.angles import format_rhumb, wrap
from geodesy_core.text.language import N_, _
from geodesy_core.text.numbers import format_number, format_short

HANGING, UNORIENTED = N_("Hanging traverse"), N_("Connecting traverse with no orientation")
"""Titles by which the reader knows these kinds again."""

_Line = dict[str, Cell]
"""Cells by their columns' keys."""


def coordinate_sheet(scheme: Scheme, values: Values, title: str) -> Table:
    """A station takes two lines of the table, and so does a side, which begins one line lower."""
    form = _Form(scheme, scheme.own(values))
    stations, sides = form.stations(), [form.arriving(), *form.sides(), form.leaving()]
    lines = [stations[0] | sides[0]]
    for station, side in zip(stations[1:], sides[1:], strict=False):
        lines += [side, station]
    headings = form.headings()
    body = [[line[key] for key in headings if key in line] for line in (*lines, sides[-1])]
    body += ([line.get(key, Cell()) for key in headings] for line in form.sums())
    body += ([replace(cell, columns=len(headings))] for cell in form.foot(closures(scheme, values)))
    words, symbols = zip(*headings.values(), strict=True)
    return Table(title, list(map(Cell, words)), body, wide=True, subheader=[Cell(it, "symbol") for it in symbols])


def _cells(rows: int = 1, tone: Tone = "", **texts: str) -> _Line:
    return {key: Cell(text, "number", tone, rows=rows) for key, text in texts.items()}


class _Form:
    def __init__(self, scheme: Scheme, own: Values) -> None:
        self.scheme, self.own = scheme, own
        self.angles, self.bearings = scheme.angular(DEGREES), scheme.angular(AZIMUTH)
        self.corrections = {axis: own.get(f"v{axis}", np.zeros(len(own["S"]))) for axis in "xy"}
        self.adjusted = {axis: own[f"d{axis}"] + self.corrections[axis] for axis in "xy"}

    def headings(self) -> dict[str, tuple[str, str]]:
        """The words and the symbol of each column that this kind of traverse has. The reader knows these words."""
        scheme, metres = self.scheme, _(METRES.label)
        headings = {
            "station": (_("Station"), ""),
            "beta": (_("Measured left angle") if scheme.left else _("Measured right angle"), "β"),
            "beta_adj": (_("Corrected angle"), "β′"),
            "alpha": (_("Grid bearing"), "α"),
            "rhumb": (_("Rhumb"), "r"),
            "S": (_("Horizontal length"), f"S, {metres}"),
            **{f"d{axis}": (_("Increment"), f"Δ{axis}, {metres}") for axis in "xy"},
            **{f"adjusted_{axis}": (_("Corrected"), f"Δ{axis}′, {metres}") for axis in "xy"},
            **{axis: (_("Coordinate"), f"{axis}, {metres}") for axis in "xy"},
        }
        has = {"beta": "beta" in self.own, "beta_adj": scheme.oriented}
        has |= dict.fromkeys(("adjusted_x", "adjusted_y"), not scheme.hanging)
        return {key: heading for key, heading in headings.items() if has.get(key, True)}

    def angle(self, value: float) -> str:
        return self.angles.show(value, 1)

    def small_angle(self, value: float) -> str:
        unit = self.scheme.small_angle
        return unit.show(value, 1) + (unit.label if np.isfinite(value) else "")

    def length(self, value: float) -> str:
        return format_number(value, self.scheme.digits)

    def shift(self, value: float) -> str:
        return format_number(value, self.scheme.digits, signed=True)

    def direction(self, bearing: float) -> dict[str, str]:
        return {"alpha": self.bearings.show(bearing, 1), "rhumb": format_rhumb(bearing, 1, self.bearings.last)}

    def stations(self) -> list[_Line]:
        own, lines = self.own, []
        for at, name in enumerate(own["station"]):
            line = {"station": Cell(str(name), rows=2)}
            line |= _cells(2, x=self.length(own["x"][at]), y=self.length(own["y"][at]))
            if self.scheme.oriented:
                line |= _cells(2, beta=self.angle(own["beta"][at]), beta_adj=self.angle(own["beta_adj"][at]))
                if abs(correction := own["v_beta"][at]) > 0:
                    line["beta"] = replace(line["beta"], above=self.small_angle(correction))
            elif "beta" in own:
                line |= _cells(2, beta="" if np.isnan(own["beta"][at]) else self.angle(own["beta"][at]))
            lines.append(line)
        if self.scheme.closed:
            x, y = (self.length(own[axis][-1] + self.adjusted[axis][-1]) for axis in "xy")
            lines.append(lines[0] | _cells(2, beta="", beta_adj="", x=x, y=y))
        return lines

    def sides(self) -> list[_Line]:
        lines = []
        for at, (alpha, S) in enumerate(zip(self.own["alpha"], self.own["S"], strict=True)):
            line = _cells(2, "", **self.direction(alpha), S=self.length(S))
            for axis in "xy":
                correction = self.corrections[axis][at]
                above = self.shift(correction) if abs(correction) > 0 else ""
                line[f"d{axis}"] = Cell(self.shift(self.own[f"d{axis}"][at]), "number", above=above, rows=2)
                line[f"adjusted_{axis}"] = Cell(self.shift(self.adjusted[axis][at]), "number", rows=2)
            lines.append(line)
        return lines

    def arriving(self) -> _Line:
        return self._half_line(None if self.scheme.closed else self.own.get("alpha_start"))

    def leaving(self) -> _Line:
        return self._half_line(self._carried() if self.scheme.closed else self.own.get("alpha_end"))

    def _half_line(self, bearing: float | None) -> _Line:
        """Before the first side or after the last, with the bearing that is known or comes back there."""
        blank = dict.fromkeys(("alpha", "rhumb", "S", "dx", "dy", "adjusted_x", "adjusted_y"), "")
        return _cells(1, "strong", **blank | ({} if bearing is None else self.direction(bearing)))

    def _carried(self) -> float | None:
        """The last side's bearing, carried through the angle at its end."""
        if not self.scheme.oriented:
            return None
        turn = self.own["beta_adj"][0 if self.scheme.closed else -1] - 180
        return float(wrap(self.own["alpha"][-1] + (turn if self.scheme.left else -turn)))

    def sums(self) -> list[_Line]:
        own = self.own
        total = {"S": self.length(np.sum(own["S"]))}
        theory: dict[str, str] = {}
        misclosure: dict[str, str] = {}
        if self.scheme.oriented:
            total |= {key: self.angle(np.sum(own[key])) for key in ("beta", "beta_adj")}
            theory |= dict.fromkeys(("beta", "beta_adj"), self.angle(own["beta_theory"]))
            misclosure["beta"] = self.small_angle(own["f_beta"])
        for axis in "xy":
            raw, adjusted = f"d{axis}", f"adjusted_{axis}"
            total |= {raw: self.shift(np.sum(own[raw])), adjusted: self.shift(np.sum(self.adjusted[axis]))}
            if not self.scheme.hanging:
                span = 0.0 if self.scheme.closed else own[f"{axis}_end"] - own[f"{axis}_start"]
                theory |= dict.fromkeys((raw, adjusted), self.shift(span))
                misclosure[raw] = self.shift(own[f"f{axis}"])
        lines = {"Σ": total, "Σ_t": theory, "f": misclosure}
        return [{"station": Cell(sign, "symbol")} | _cells(1, "", **texts) for sign, texts in lines.items() if texts]

    def foot(self, controls: Sequence[Control]) -> Iterator[Cell]:
        """Each control with its verdict, under the formulas of its misclosure and its tolerance."""
        own, count = self.own, len(self.own["station"])
        if self.scheme.oriented:
            factor = format_short(own["angle_limit"], 4)
            yield _formulas("f_β = Σβ − Σ_{t}", f"|f_{{β}}| ≤ {factor}′·√n", f"n = {count}")
            yield _verdict(controls[0])
            yield self._bearing_control()
        if not self.scheme.hanging:
            least = format_number(own["T_min"], 0)
            yield _formulas("f_s = √(f_{x}² + f_{y}²)", f"f_s / ΣS ≤ 1/{least}")
            yield _verdict(controls[-1], _("Linear misclosure {value} m.").format(value=self.length(own["fs"])))

    def _bearing_control(self) -> Cell:
        closed, carried = self.scheme.closed, self._carried()
        assert carried is not None
        text = _("The first bearing, recomputed") if closed else _("The closing bearing, recomputed")
        if not np.isfinite(carried):
            return Cell(f"{text}: —.", tone="muted")
        last, angle = (
            self.bearings.show(self.own["alpha"][-1], 1),
            self.angle(self.own["beta_adj"][0 if closed else -1]),
        )
        turn = f"− 180° + {angle}" if self.scheme.left else f"+ 180° − {angle}"
        gap = wrap(carried - self.own["alpha_start" if closed else "alpha_end"], -180)
        working = f"{text}: {last} {turn} → {self.bearings.show(carried, 1)}."
        return _marked(working, abs(gap) * self.scheme.per_degree < 0.11)


def _formulas(*formulas: str) -> Cell:
    return Cell(";  ".join(formulas), "symbol")


def _verdict(control: Control, before: str = "") -> Cell:
    if not np.isfinite(control.value):
        return Cell(control.warning, tone="muted")
    return _marked(f"{before} {control.warning}".strip(), control.passed)


def _marked(text: str, passed: bool) -> Cell:
    return Cell(f"✓ {text}", tone="good") if passed else Cell(f"✗ {text}", tone="bad")
