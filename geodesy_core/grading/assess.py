"""Turn what a rerun returned, or what a workbook holds, into a grade. This runs in the grader's own process."""

import ast
import random
from collections.abc import Collection, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from geodesy_core.course import find_lab
from geodesy_core.documents.settings import Settings
from geodesy_core.formula.tree import as_python, numbers_in
from geodesy_core.grading.grade import COPIED, Grade, Refused, Status, WrongRow
from geodesy_core.marking.attempt import Attempt, Failure
from geodesy_core.marking.hints import HINTS
from geodesy_core.marking.verdicts import Mark, Marks, Verdict, mark_sheet
from geodesy_core.marking.views import hint_text
from geodesy_core.sheet.lab import VARIANTS, Solution
from geodesy_core.sheet.model import Row, Sheet
from geodesy_core.text.language import N_, _

_SELF_REPORTED = (Status.MEMORY, Status.OUTPUT_FLOOD, Status.ASKS_INPUT, Status.REVIEW)
_USUAL_NUMBERS = {0.5, 1, 2, 3, 4, 6, 12, 24, 60, 90, 180, 360, 3600}


def unseen_variant(variant: int, seed: bytes, variants: Sequence[int] = VARIANTS) -> int:
    """Far from the student's own, so that every row has moved. The same file always gets the same one."""
    far = [other for other in variants if abs(other - variant) >= max(30 * len(variants) // len(VARIANTS), 1)]
    return random.Random(seed).choice(far or [variant])


def read_answer(answer: Any, grade: Grade) -> list[Attempt]:
    """The attempts on the student's givens and on the unseen ones, taking nothing about them on trust."""
    try:
        for status in (status for status in _SELF_REPORTED if status in answer["flags"]):
            grade.flag(status)
        own, unseen = (
            Attempt(
                {str(key): tuple(value) if key in sent["tuples"] else value for key, value in sent["values"].items()},
                {str(key): str(line)[:2000] for key, line in sent["lines"].items()},
                [
                    Failure(
                        str(it["key"]),
                        str(it["message"])[:500],
                        it["slip"] if it["slip"] in HINTS else "",
                        bool(it["waiting"]),
                    )
                    for it in sent["failures"][:50]
                ],
            )
            for sent in answer["attempts"]
        )
    except (AttributeError, LookupError, TypeError, ValueError):
        raise Refused(Status.CRASHED) from None
    return [own, unseen]


def pasted_rows(marks: Marks, attempt: Attempt, unseen: Solution, retry: Attempt, settings: Settings) -> list[str]:
    """The rows that hold for the student's variant only: typed numbers, and lines that fail on other givens."""
    doubted = [
        mark
        for key, mark in marks.rows.items()
        if mark.earned and needs_formula(mark.row) and getattr(attempt.formulas.get(key), "tree", None) != mark.row.tree
    ]
    if not doubted:  # however it was spelt, our own formula holds on any givens
        return []
    again = mark_sheet(unseen, retry, settings.tolerance(unseen.lab), diagnosed=0)
    sheet = unseen.lab.sheet

    def pasted(mark: Mark) -> bool:
        row, second = mark.row, again.rows[mark.row.key]
        if second.verdict is Verdict.WRONG and not _is_small_slip(row, attempt):
            return True
        if attempt.is_typed(row.key) or _is_constant(attempt.lines.get(row.key, ""), sheet):
            return not np.array_equal(marks.own[row.key], unseen.values[row.key])  # 1260° is right for every nonagon
        if not row.unit.numeric or row.accept or not np.array_equal(marks.own[row.key], again.own[row.key]):
            return False
        return not np.allclose(
            sheet.compute(row, marks.own), sheet.compute(row, again.own), rtol=0, atol=row.allowance / 100
        )

    return [mark.row.key for mark in doubted if pasted(mark)]


def _is_small_slip(row: Row, attempt: Attempt) -> bool:
    """A formula with no number of its own hides no pasted one. The sheet called it right, so it keeps its mark."""
    if not row.tree or row.key not in attempt.formulas:
        return False
    return numbers_in(attempt.formulas[row.key].tree) <= numbers_in(row.tree) | _USUAL_NUMBERS


def needs_formula(row: Row) -> bool:
    """Readings are typed by their nature, and so is a choice among many right answers."""
    return row.tree is not None and bool(row.inputs) and not row.accept


def _is_constant(line: str, sheet: Sheet) -> bool:
    if not line:
        return False
    try:
        names = [node for node in ast.walk(ast.parse(line)) if isinstance(node, ast.Name)]
    except (SyntaxError, ValueError, RecursionError, MemoryError):
        return False
    return bool(names) and all(isinstance(name.ctx, ast.Store) or name.id in sheet.functions for name in names)


def settle(grade: Grade, marks: Marks, pasted: Collection[str], settings: Settings) -> Marks:
    """Fill in the grade, and return the marks as the student is to see them."""
    if settings.pasted_numbers:
        hint = _("It holds for this variant only: it is a typed number, or a formula that fails on other givens.")
        changes: dict[str, Any] = {"hint": hint}
    else:
        hint = _("The number fits, but this course gives marks only for formulas that work on other givens too.")
        changes = {"hint": hint, "verdict": Verdict.WRONG}
    grade.wrong = {key: mark.slip for key, mark in marks.rows.items() if mark.verdict is Verdict.WRONG}
    grade.wrong_rows = {key: _wrong_row(marks, key) for key in grade.wrong}
    marks = replace(
        marks, rows={key: replace(mark, **changes) if key in pasted else mark for key, mark in marks.rows.items()}
    )
    lab = find_lab(grade.lab) if grade.lab else None
    grade.score = settings.score(lab, marks) if lab else marks.score
    grade.pasted, grade.copied_from = list(pasted), marks.copied_from
    if marks.copied_from:
        grade.flag(Status.OTHER_VARIANT, COPIED, other=marks.copied_from)
    elif marks.copied_from == 0:
        grade.flag(Status.OTHER_VARIANT, N_("The typed numbers are those of the worked example."))
    if pasted:
        grade.notes.append((N_("Rows with typed numbers in place of formulas: {count}."), {"count": len(pasted)}))
    return marks


def _wrong_row(marks: Marks, key: str) -> WrongRow:
    mark, formula = marks.rows[key], marks.attempt.formulas.get(key)
    typed = (mark.text or str(marks.attempt.values.get(key, "")))[:500]
    compared = as_python(formula.tree)[:500] if formula else "".join(typed.split())
    return WrongRow(typed, compared if mark.row.tree else "", hint_text(mark))
