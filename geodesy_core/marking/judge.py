"""Judging rows one by one. A row is also tried on the student's own earlier values, so one slip costs one row."""

import re
from collections.abc import Callable, Collection
from contextlib import suppress
from dataclasses import replace
from typing import Any

import numpy as np

from geodesy_core.formula.idioms import is_call
from geodesy_core.formula.tree import MISCOMPUTED, Name, Span, walk
from geodesy_core.marking.attempt import Attempt, Formula
from geodesy_core.marking.controls import restated
from geodesy_core.marking.hints import slip_of
from geodesy_core.marking.marks import Mark, Verdict
from geodesy_core.marking.own import as_value, computed
from geodesy_core.sheet.lab import Solution
from geodesy_core.sheet.model import Row, Unfinished, Values
from geodesy_core.text.errors import InputError
from geodesy_core.text.language import _


def slipped(mark: Mark, kind: str, span: Span | None = None) -> Mark:
    slip, hint = slip_of(kind)
    return Mark(mark.row, Verdict.WRONG, mark.value, _(hint), slip, span=span, wrong_lines=mark.wrong_lines)


def _differing(row: Row, value: Any, target: Any, tolerance: Any) -> Any:
    """Whether the value misses the target: for a column, line by line."""
    if row.unit.kind == "text":
        value, target = (np.char.lower(np.char.replace(np.asarray(it, str), " ", "")) for it in (value, target))
        return value != target
    return np.logical_not(abs(row.unit.difference(value, target)) <= tolerance * (1 + 1e-6))


def _agrees(row: Row, value: Any, target: Any, tolerance: Any) -> bool:
    if type(value) is float and isinstance(target, float):
        return bool(abs(row.unit.difference(value, target)) <= tolerance * (1 + 1e-6))
    return np.shape(value) == np.shape(target) and not np.any(_differing(row, value, target, tolerance))


class Judge:
    """Goes down the sheet, keeping the student's own values for the rows below."""

    def __init__(self, solution: Solution, attempt: Attempt, tolerance: Callable[[Row], float]) -> None:
        self.solution, self.attempt, self.tolerance = solution, attempt, tolerance
        self.sheet, self.true = solution.lab.sheet, solution.values
        self.failures = {failure.key: failure for failure in attempt.failures}
        self.keys = {row.key for row in self.sheet.rows}
        self.own = dict(self.true)
        self.unreduced: dict[str, Any] = {}
        """Directions as they came, where that was outside their turn."""
        self.causes: dict[str, str] = {}
        """For each row that a slip has reached, the wrong row."""
        self.borrowed: dict[str, str] = {}
        """For each row whose value is partly ours, the row that the student has yet to do or to mend."""
        places = {key: place for place, key in enumerate(self.sheet.quantities)}
        formulas = attempt.formulas.items()
        self.looking_down = {key for key, it in formulas if any(places[name] >= places[key] for name in it.names)}
        self.circular = {key for key in self.looking_down if self._needs_itself(key)}

    def _needs_itself(self, key: str) -> bool:
        reached: set[str] = set()
        waiting = [key]
        while waiting:
            name = waiting.pop()
            is_gap = name not in self.attempt.formulas and name not in self.attempt.values
            used = getattr(self.sheet.quantities[name], "inputs", ()) if is_gap else self._names(name)
            waiting += set(used) - reached
            reached.update(used)
        return key in reached

    def _names(self, key: str) -> tuple[str, ...]:
        return self.attempt.formulas[key].names if key in self.attempt.formulas else ()

    def _ours(self, row: Row, values: Values) -> Any:
        """The row from the student's earlier values, which may be wild enough to upset a lab's own tools."""
        if all(values[key] is self.true[key] for key in row.inputs):
            return self.true[row.key]
        try:
            return self.sheet.compute(row, values)
        except MISCOMPUTED:
            return self.true[row.key]

    def mark(self, row: Row) -> Mark:
        key, names = row.key, self._names(row.key)
        for state in (self.unreduced, self.causes, self.borrowed):
            state.pop(key, None)
        self.own[key] = expected = self._ours(row, self.own)
        cause = next((self.causes[name] for name in (*names, *row.inputs) if name in self.causes), "")
        mark = self._judged(row, expected, cause)
        if mark.value is None:
            if not mark.earned:
                self.borrowed[key] = key
        else:
            mark = self._kept(mark, expected)
            if gap := next((self.borrowed[name] for name in names if name in self.borrowed), ""):
                self.borrowed[key] = gap
                waiting = _("Its value will appear once {row} is done.").format(row=gap)
                mark = replace(mark, hint=waiting if mark.earned else "" if row.accept else mark.hint)
        if mark.verdict is Verdict.WRONG and mark.value is not None:
            self.causes[key] = key
        elif cause:
            self.causes[key] = cause
        return mark

    def _kept(self, mark: Mark, expected: Any) -> Mark:
        """Keep the value for the rows below. A direction is brought within its turn, unless that would hide a slip."""
        row, value = mark.row, mark.value
        if row.unit.turn is not None and np.any(abs((settled := row.unit.settle(value)) - value) > 1):
            if mark.earned and self._turn_matters(row, value):
                lines = np.flatnonzero(abs(settled - value) > 1) if row.over else ()
                mark = slipped(replace(mark, wrong_lines=tuple(map(int, lines))), "whole-turn", self.whole(row.key))
            else:
                self.unreduced[row.key], mark = value, replace(mark, value=settled)
        same = (
            np.array_equal(mark.value, self.true[row.key])
            if row.over or not row.unit.numeric
            else mark.value == self.true[row.key]
        )
        self.own[row.key] = self.true[row.key] if same else mark.value
        return mark

    def whole(self, key: str) -> Span | None:
        return self.attempt.formulas[key].tree.span if key in self.attempt.formulas else None

    def _turn_matters(self, row: Row, value: Any) -> bool:
        """Whether a direction's extra turn, which our own formula does not give, would reach a result."""
        formula = self.attempt.formulas.get(row.key)
        if formula and formula.tree == row.tree:
            return False
        below = self.sheet.below([row.key])
        with suppress(*MISCOMPUTED):
            for inputs in (self.own, self.own | self.unreduced) if row.tree else ():
                if row.tree and np.allclose(computed(self.sheet, row.tree, inputs), value, atol=1):
                    return False
            one, other = ({**self.true, row.key: start} for start in (value, row.unit.settle(value)))
            for values in (one, other):
                for later in below:
                    values[later.key] = computed(self.sheet, later.tree, values) if later.tree else values[later.key]
            used = {key for later in below for key in later.inputs}
            ends = [it for it in below if it.unit.numeric and (it.result or it.key not in used)]
            return not all(_agrees(it, one[it.key], other[it.key], self.tolerance(it)) for it in ends)
        return True

    def _judged(self, row: Row, expected: Any, cause: str) -> Mark:
        formula, entered = self.attempt.formulas.get(row.key), self.attempt.values.get(row.key)
        gap = next((self.borrowed[key] for key in row.inputs if key in self.borrowed), "")
        waiting = Mark(row, Verdict.TO_DO, hint=_("It cannot be computed until {row} is done.").format(row=gap))
        if failure := self.failures.get(row.key):
            if gap and not failure.span and not failure.waiting:
                return waiting
            verdict = Verdict.TO_DO if failure.waiting else Verdict.WRONG
            return Mark(row, verdict, None, failure.message, failure.slip, span=failure.span)
        if row.key in self.circular:
            return Mark(row, Verdict.WRONG, hint=_("This row uses itself, directly or through a row below it."))
        if not formula and (entered is None or entered is ...):
            return waiting if gap and row.key in self.attempt.texts else Mark(row, Verdict.TO_DO)
        if isinstance(entered, tuple) and row.unit.numeric and not row.over:
            return slipped(Mark(row, Verdict.WRONG), "decimal-comma")
        try:
            entered = self._computed(row, formula, expected) if formula else entered
            value = as_value(row, entered, len(self.true[row.key]) if row.over else 0)
        except InputError as error:
            return self._unfit(row, entered, str(error))
        if row.unit.numeric and not np.isfinite(value).all():
            if gap and not formula:
                return waiting
            if not np.isfinite(expected).all() and (not formula or not cause or self._holds(row, formula)):
                return Mark(row, Verdict.FOLLOWS if cause else Verdict.RIGHT, cause=cause)
            return Mark(
                row,
                Verdict.WRONG,
                hint=_("This gives no number: look for a root of a negative, or a division by zero."),
            )
        mark = self._compared(row, value, expected, cause)
        return self._as_a_control(mark, gap) if mark.earned and row.control is not None else mark

    def _unfit(self, row: Row, entered: Any, hint: str) -> Mark:
        """For what is not the row's kind of value. A column of readings may only be unfinished."""
        formula, lines = self.attempt.formulas.get(row.key), np.size(self.true[row.key])
        if row.over and not row.tree and isinstance(entered, np.ndarray) and entered.size < lines:
            return Mark(
                row, Verdict.TO_DO, hint=_("Lines filled in: {done} of {all}.").format(done=entered.size, all=lines)
            )
        if (
            row.over
            and formula
            and isinstance(entered, float)
            and any(is_call(node, "sum", "mean") for node in walk(formula.tree))
        ):
            hint += " " + _("SUM and AVERAGE gather all the lines. For each line's own, write a + b or (a + b)/2.")
        return Mark(row, Verdict.WRONG, hint=hint)

    def _computed(self, row: Row, formula: Formula, expected: Any) -> Any:
        """The formula on directions as the sheet shows them, or else as Python left them, if it was written for that."""
        value = computed(self.sheet, formula.tree, self.own)
        if not self.unreduced.keys().isdisjoint(formula.names) and not _agrees(
            row, value, expected, self.tolerance(row)
        ):
            other = computed(self.sheet, formula.tree, self.own | self.unreduced)
            return other if _agrees(row, other, expected, self.tolerance(row)) else value
        return value

    def _holds(self, row: Row, formula: Formula) -> bool:
        """Whether the formula is right when all that it uses is right."""
        if formula.tree == row.tree:
            return True
        try:
            value = computed(self.sheet, formula.tree, self.true)
        except InputError:
            return False
        true, tolerance = self.true[row.key], self.tolerance(row)
        return _agrees(row, value, true, tolerance) or _agrees(
            row, value, true, tolerance + self._slack(row, self.true)
        )

    def _compared(self, row: Row, value: Any, expected: Any, cause: str) -> Mark:
        right, follows = Mark(row, Verdict.RIGHT, value), Mark(row, Verdict.FOLLOWS, value, cause=cause)
        tolerance = self.tolerance(row)
        # A reading with a rule may have a tolerance too, which a course can widen.
        by_rule_alone = row.accept and (row.tree or row.tolerance is None)
        if not by_rule_alone and _agrees(row, value, self.true[row.key], tolerance):
            return right
        if row.accept:
            objection = row.accept(value, self.own)
            if not (row.accept(value, self.true) if cause else objection):
                return right
            verdict = Verdict.TO_DO if isinstance(objection, Unfinished) else Verdict.WRONG
            return Mark(row, verdict, value, objection) if objection else follows
        formula = self.attempt.formulas.get(row.key)
        if not _agrees(row, value, expected, tolerance):
            tolerance += self._slack(row, self.own)
        fits = _agrees(row, value, expected, tolerance) or self._fits_unreduced(row, value, expected, tolerance)
        if cause and formula and any(self.causes.get(name) for name in formula.names):
            # A wrong input may make a wrong formula fit, or lead a right one in another form away from ours.
            pasted = any(key in self.causes and key not in formula.names for key in row.inputs)
            fits = self._holds(row, formula) or (fits and pasted)
        elif cause and row.unit.numeric and not np.any(value) and not self._used(row.key):
            fits = False  # a zero follows from zeros with no work done
        if fits:
            return follows if cause else right
        lines = np.flatnonzero(_differing(row, value, expected, tolerance)) if row.over else ()
        return Mark(row, Verdict.WRONG, value, wrong_lines=tuple(map(int, lines)))

    def _fits_unreduced(self, row: Row, value: Any, expected: Any, tolerance: Any) -> bool:
        """Python and Excel carry a direction's extra turn into a sum of angles, which is then off by whole turns."""
        if row.unit.kind != "angle" or self.unreduced.keys().isdisjoint(row.inputs):
            return False
        carried = self._ours(row, self.own | self.unreduced)
        return _agrees(row, value, carried, tolerance) and np.allclose((carried - expected + 180) % 360, 180)

    def _slack(self, row: Row, values: Values) -> Any:
        """How far the row moves when its inputs are carried at their printed precision."""
        slack, centre = 0.0, self._ours(row, values)
        for quantity in (self.sheet.quantities[key] for key in row.inputs if row.tree and row.unit.numeric):
            if quantity.unit.numeric:
                step = quantity.unit.step(quantity.digits)
                printed = {**values, quantity.key: np.round(values[quantity.key] / step) * step}
                slack += np.nan_to_num(abs(row.unit.difference(self._ours(row, printed), centre)), posinf=0)
        return slack

    def _used(self, key: str) -> Collection[str]:
        """The givens and rows that a formula or a line of Python names."""
        words = re.findall(r"\w+", self.attempt.lines.get(key, "").partition("#")[0].partition("=")[2])
        return self._names(key) or [word for word in words if word in self.sheet.quantities and word != key]

    def _as_a_control(self, mark: Mark, gap: str) -> Mark:
        row, formula = mark.row, self.attempt.formulas.get(mark.row.key)
        if gap and self.attempt.is_typed(row.key):
            return slipped(mark, "restated")
        name = restated(self.sheet, row, self._used(row.key), formula.tree if formula else None, self.true)
        if name is None:
            return mark
        spans = [node.span for node in walk(formula.tree) if node == Name(name)] if formula else []
        return slipped(mark, "restated", spans[0] if spans else self.whole(row.key))
