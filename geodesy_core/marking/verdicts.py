"""Marking a sheet: one verdict a row, and for each wrong one its slip."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace

import numpy as np

from geodesy_core.formula.tree import MISCOMPUTED, Call, Name, Pick
from geodesy_core.marking.attempt import Attempt
from geodesy_core.marking.controls import copied_variant
from geodesy_core.marking.diagnosis import diagnose
from geodesy_core.marking.judge import Judge, slipped
from geodesy_core.marking.marks import Mark, Marks, Verdict
from geodesy_core.marking.python import slip_in_writing
from geodesy_core.marking.replays import name_slip
from geodesy_core.sheet.lab import Solution
from geodesy_core.sheet.model import Row
from geodesy_core.sheet.units import MILLIMETRES
from geodesy_core.text.language import _

__all__ = ["DIAGNOSED_ROWS", "Mark", "Marks", "Verdict", "mark_sheet"]

DIAGNOSED_ROWS = 10
"""Slips are sought in the first so many wrong rows, which bounds the time that marking takes."""
_MOST_PASSES = 5


def mark_sheet(
    solution: Solution,
    attempt: Attempt,
    tolerance: Callable[[Row], float] = lambda row: row.allowance,
    diagnosed: int = DIAGNOSED_ROWS,
) -> Marks:
    judge = Judge(solution, attempt, tolerance)
    with np.errstate(all="ignore"):
        # A row may use one below it, as in Excel, and then needs another pass.
        for _pass in range(min(1 + len(judge.looking_down), _MOST_PASSES)):
            marks = {row.key: judge.mark(row) for row in solution.rows}
        typed = {
            key: it.value
            for key, it in marks.items()
            if it.verdict is not Verdict.RIGHT and it.value is not None and attempt.is_typed(key)
        }
        following = any(marks[key].verdict is Verdict.FOLLOWS for key in typed)
        variant, copied = (following and copied_variant(solution, typed)) or (None, [])
        for key in copied:
            marks[key] = slipped(marks[key], "other-variant")
        for place, key in enumerate(key for key, mark in marks.items() if mark.verdict is Verdict.WRONG):
            marks[key] = _explained(judge, marks[key], search=place < diagnosed)
    for key, mark in marks.items():
        value = None if key in judge.borrowed else mark.value
        marks[key] = replace(mark, value=value, text=attempt.texts.get(key, ""))
    notes = tuple(failure.message for failure in attempt.failures if failure.key not in judge.keys)
    return Marks(marks, judge.own, notes, attempt, variant)


def _explained(judge: Judge, mark: Mark, *, search: bool) -> Mark:
    """A wrong row's mark, with its slip where one can be named."""
    row, key = mark.row, mark.row.key
    if mark.slip or mark.span or key in judge.circular:
        return mark
    formula = judge.attempt.formulas.get(key)
    found = (
        diagnose(judge.solution, row, formula.tree, judge.tolerance(row) / (100 if row.accept else 1))
        if search and formula and isinstance(formula.tree, Name | Call | Pick)
        else None
    )
    if found:
        mark = replace(mark, slip=found.slip, hint=_(found.hint).replace("{name}", found.name), span=found.span)
    elif mark.hint or mark.value is None:
        return mark
    elif slip := slip_in_writing(judge.attempt.lines.get(key, "")):
        mark = slipped(mark, slip)
    elif not row.tree and row.unit.numeric:
        measured = row.unit.label == MILLIMETRES.label or (row.unit.kind == "angle" and row.tolerance)
        again = _("This reading is off. Measure again.") if measured else _("This reading is off. Read it again.")
        mark = replace(mark, hint=judge.solution.lab.misreading(row, mark.value, judge.true) or again)
    elif search and not (formula and formula.names) and (replayed := _replayed(judge, mark)):
        mark = replace(mark, slip=replayed[0], hint=_(replayed[1]), span=judge.whole(key))
    else:
        mark = replace(mark, hint=_("This row differs from the right value."))
    if 0 < len(mark.wrong_lines) < np.size(mark.value) and key not in judge.borrowed:
        lines = ", ".join(str(judge.own[row.over][line]) for line in mark.wrong_lines)
        mark = replace(mark, hint=f"{mark.hint} {_('Look at: {lines}.').format(lines=lines)}")
    return mark


def _replayed(judge: Judge, mark: Mark) -> tuple[str, str] | None:
    with suppress(*MISCOMPUTED):
        if mark.row.unit.numeric and np.any(mark.value):
            return name_slip(judge.solution.lab, mark.row, mark.value, judge.own, judge.tolerance(mark.row))
    return None
