"""Marks in words and in tables."""

from collections.abc import Container, Iterable
from contextlib import suppress
from dataclasses import replace

import numpy as np

from geodesy_core.formula.tree import MISCOMPUTED
from geodesy_core.marking.verdicts import Mark, Marks, Verdict
from geodesy_core.sheet.lab import Control, Solution
from geodesy_core.sheet.model import Quantity
from geodesy_core.sheet.table import Cell, Table, Tone
from geodesy_core.sheet.views import value_cell
from geodesy_core.text.language import _, decimal_mark, quoted

_TONES: dict[Verdict, Tone] = {
    Verdict.RIGHT: "good",
    Verdict.WRONG: "bad",
    Verdict.FOLLOWS: "warn",
    Verdict.TO_DO: "muted",
}


def verdict_text(mark: Mark) -> str:
    """A sign and words, so that no mark rests on its colour."""
    return {
        Verdict.RIGHT: "✓ " + _("right"),
        Verdict.WRONG: "✗ " + _("wrong"),
        Verdict.FOLLOWS: "→ " + _("follows correctly from your wrong row {row}").format(row=mark.cause),
        Verdict.TO_DO: "○ " + _("to do"),
    }[mark.verdict]


def hint_text(mark: Mark) -> str:
    """The hint, with its place where there is no line to underline it on."""
    whole = mark.place.strip() in ("", mark.text.removeprefix("=").strip())
    return mark.hint if whole or quoted(mark.place) in mark.hint else f"{quoted(mark.place, 60)}: {mark.hint}"


def points_text(points: float) -> str:
    return f"{points:g}".replace(".", decimal_mark())


def marks_table(marks: Marks, rows: Iterable[Quantity], *, columns: bool = True, pasted: Container[str] = ()) -> Table:
    """Without `columns`, their values are left to another table. `pasted` rows share a hint, left to the caller."""
    body = []
    for row in (row for row in rows if row.key in marks.rows):
        mark = marks.rows[row.key]
        # A refused correction is shown with the digits that spoil it.
        digits = row.digits + (2 if mark.row.accept and mark.verdict is Verdict.WRONG else 0)
        if mark.value is None or (row.over and not columns):
            value = Cell()
        elif row.over:
            lines = (row.unit.show(line, digits).replace(" ", "\u00a0") for line in mark.value)
            value = Cell(";  ".join(lines), "note")
        else:
            value = value_cell(row, mark.value)
        verdict = _pasted_cell(mark) if row.key in pasted else _verdict_cell(mark)
        body.append(
            [Cell(row.key, "code"), Cell(row.symbol, "symbol"), value, Cell(_(row.unit.label), tone="muted"), verdict]
        )
    return Table("", [Cell(_("Row")), Cell(), Cell(_("Your value"), "number"), Cell(), Cell(_("Mark"))], body)


def _verdict_cell(mark: Mark) -> Cell:
    return Cell(". ".join(filter(None, (verdict_text(mark), hint_text(mark)))), "note", _TONES[mark.verdict])


def _pasted_cell(mark: Mark) -> Cell:
    if mark.earned:
        return Cell(f"{verdict_text(mark)} *", "note", _TONES[mark.verdict])
    return Cell(f"⊘ {_('not counted')} *", "note", "bad")


def tally(marks: Iterable[Mark], pasted: Container[str] = ()) -> str:
    """A pasted row that earns nothing is not called wrong."""
    verdicts = [None if mark.row.key in pasted and not mark.earned else mark.verdict for mark in marks]
    text = _("Right: {right}. Following from a wrong row: {follows}. Wrong: {wrong}. To do: {to_do}.")
    text = text.format(**{verdict.name.lower(): verdicts.count(verdict) for verdict in Verdict})
    return f"{text} {_('Not counted: {count}.').format(count=verdicts.count(None))}" if None in verdicts else text


def own_controls(solution: Solution, marks: Marks) -> list[Control]:
    """The controls on the student's own values. One whose rows are not done has NaN for its value."""
    with np.errstate(all="ignore"), suppress(*MISCOMPUTED):
        return list(solution.lab.controls(marks.values))
    return [replace(control, value=np.nan) for control in solution.controls]
