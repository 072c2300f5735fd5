"""One verdict a row. A row is also tried on the student's own earlier values, so one slip costs one row."""

import ast
import re
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from enum import StrEnum
from typing import Any

import numpy as np

from geodesy_core.marking.replays import HINTS, name_slip
from geodesy_core.sheet.lab import Solution
from geodesy_core.sheet.model import Row, Sheet, Values
from geodesy_core.text.errors import InputError
from geodesy_core.text.language import _

DIAGNOSED_ROWS = 10
"""Slips are replayed for the first so many wrong rows, which bounds the time that marking takes."""


class Verdict(StrEnum):
    RIGHT = "right"
    WRONG = "wrong"
    FOLLOWS = "follows"
    TO_DO = "to-do"


@dataclass(frozen=True)
class Failure:
    """Where a student's function stopped. `key` is the name that the line was to set."""

    key: str
    message: str
    slip: str = ""
    waiting: bool = False
    """The line only needs a row that is still to do."""


@dataclass
class Attempt:
    """A student's rows as they came: numbers, text, `...` or anything else."""

    values: dict[str, Any] = field(default_factory=dict)
    lines: dict[str, str] = field(default_factory=dict)
    """The source of each row, where it was written in Python."""
    failures: list[Failure] = field(default_factory=list)


@dataclass(frozen=True)
class Mark:
    row: Row
    verdict: Verdict
    value: Any = None
    hint: str = ""
    slip: str = ""
    cause: str = ""
    """The wrong row that this one follows from."""

    @property
    def earned(self) -> bool:
        return self.verdict in (Verdict.RIGHT, Verdict.FOLLOWS)


@dataclass(frozen=True)
class Marks:
    rows: Mapping[str, Mark]
    own: Values
    """The givens and the student's rows, with gaps filled by the formulas. Never to be shown."""
    notes: tuple[str, ...] = ()
    """Failures outside any row."""

    @property
    def score(self) -> int:
        return sum(mark.earned for mark in self.rows.values())

    @property
    def values(self) -> Values:
        """The givens and the student's rows, with NaN in the gaps."""

        def blank(key: str) -> Any:
            return np.full(len(self.own[key]), np.nan) if self.rows[key].row.over else np.nan

        return {
            **self.own,
            **{key: blank(key) if mark.value is None else mark.value for key, mark in self.rows.items()},
        }


def mark_sheet(
    solution: Solution,
    attempt: Attempt,
    tolerance: Callable[[Row], float] = lambda row: row.allowance,
    diagnosed: int = DIAGNOSED_ROWS,
) -> Marks:
    sheet = solution.lab.sheet
    failures = {failure.key: failure for failure in attempt.failures}
    own = dict(solution.values)
    causes: dict[str, str] = {}
    marks: dict[str, Mark] = {}
    for row in sheet.rows:
        own[row.key] = _expected(sheet, row, own, solution.values)
        cause = next((causes[key] for key in row.inputs if key in causes), "")
        entered = attempt.values.get(row.key)
        unusable = [key for key in row.inputs if key in marks and marks[key].value is None and causes.get(key) == key]
        if (failure := failures.pop(row.key, None)) and unusable:
            mark = Mark(
                row, Verdict.TO_DO, hint=_("It cannot be computed until {row} is mended.").format(row=unusable[0])
            )
        elif failure:
            mark = Mark(row, Verdict.TO_DO if failure.waiting else Verdict.WRONG, None, failure.message, failure.slip)
        elif entered is None or entered is ...:
            mark = Mark(row, Verdict.TO_DO)
        else:
            mark = _judge(solution, row, entered, own, tolerance(row), cause)
        line = attempt.lines.get(row.key, "")
        if mark.verdict is Verdict.FOLLOWS and _is_zero(mark) and not set(re.findall(r"\w+", line)) & set(row.inputs):
            mark = Mark(row, Verdict.WRONG, mark.value)  # a zero follows from zeros with no work done
        if mark.verdict is Verdict.WRONG and mark.value is not None and not mark.hint:
            diagnosed -= 1
            mark = _diagnose(solution, mark, line, own, tolerance(row), diagnosed >= 0)
        if mark.value is not None:
            own[row.key] = mark.value
        if mark.verdict is Verdict.WRONG or cause:
            causes[row.key] = row.key if mark.verdict is Verdict.WRONG else cause
        marks[row.key] = mark
    return Marks(marks, own, tuple(failure.message for failure in failures.values()))


def _is_zero(mark: Mark) -> bool:
    return mark.row.unit.numeric and mark.value is not None and not np.any(mark.value)


def _expected(sheet: Sheet, row: Row, own: Values, true: Values) -> Any:
    """The row from the student's earlier values, which may be wild enough to upset a lab's own tools."""
    if all(own[key] is true[key] for key in row.inputs):
        return true[row.key]
    try:
        return sheet.compute(row, own)
    except (ArithmeticError, LookupError, ValueError):
        return true[row.key]


def _judge(solution: Solution, row: Row, entered: Any, own: Values, tolerance: float, cause: str) -> Mark:
    true, expected = solution.values[row.key], own[row.key]
    if isinstance(entered, float) and not np.isfinite(entered):
        if row.unit.numeric and not row.over and np.isnan(expected):
            return Mark(row, Verdict.FOLLOWS if cause else Verdict.RIGHT, cause=cause)
        return Mark(
            row, Verdict.WRONG, hint=_("This gives no number: look for a root of a negative, or a division by zero.")
        )
    if isinstance(entered, tuple) and row.unit.numeric and not row.over:
        return Mark(row, Verdict.WRONG, hint=_(HINTS["decimal-comma"]), slip="decimal-comma")
    try:
        value = _read(row, entered, true)
    except InputError as error:
        return Mark(row, Verdict.WRONG, hint=str(error))

    if row.accept:
        if objection := row.accept(value, own):
            return Mark(row, Verdict.WRONG, value, objection)
        follows = bool(cause and row.accept(value, solution.values))
    elif not np.any(_differing(row, value, true, tolerance)):
        follows = False
    elif not np.any(_differing(row, value, expected, tolerance + _slack(solution.lab.sheet, row, own))):
        follows = bool(cause)
    else:
        return Mark(row, Verdict.WRONG, value)
    return Mark(row, Verdict.FOLLOWS, value, cause=cause) if follows else Mark(row, Verdict.RIGHT, value)


def _read(row: Row, entered: Any, true: Any) -> Any:
    if isinstance(entered, np.ndarray) and entered.ndim == 0:
        entered = entered.item()
    # A computed latitude of 2700° is a slip to be named, where a typed one would be refused.
    value: Any = (
        float(entered) if isinstance(entered, float) and row.unit.numeric and not row.over else row.read(entered)
    )
    if row.over and len(value) != len(true):
        raise InputError(
            _("{key} has {count} values, but {needed} are needed.").format(
                key=row.key, count=len(value), needed=len(true)
            )
        )
    return value


def _differing(row: Row, value: Any, target: Any, tolerance: Any) -> Any:
    """Whether the value misses the target: for a column, line by line."""
    if row.unit.kind == "text":
        return np.char.lower(np.char.replace(value, " ", "")) != np.char.lower(
            np.char.replace(np.asarray(target, str), " ", "")
        )
    return np.logical_not(abs(row.unit.difference(value, target)) <= tolerance * (1 + 1e-6))


def _slack(sheet: Sheet, row: Row, own: Values) -> Any:
    """How far the row moves when its inputs are carried at their printed precision."""
    slack = 0.0
    for quantity in (sheet.quantities[key] for key in row.inputs if row.tree and row.unit.numeric):
        if quantity.unit.numeric:
            step = quantity.unit.step(quantity.digits)
            printed = {**own, quantity.key: np.round(own[quantity.key] / step) * step}
            slack += np.nan_to_num(abs(row.unit.difference(_expected(sheet, row, printed, own), own[row.key])))
    return slack


def _diagnose(solution: Solution, mark: Mark, line: str, own: Values, tolerance: float, replay: bool) -> Mark:
    row, found = mark.row, None
    if slip := slip_in_writing(line):
        found = slip, HINTS[slip]
    elif replay and row.unit.numeric and not _is_zero(mark):
        with suppress(ArithmeticError, LookupError, ValueError):
            found = name_slip(solution.lab, row, mark.value, own, tolerance)
    hint = _(found[1]) if found else _("This row differs from the right value.")
    if row.over:
        wrong = np.asarray(own[row.over])[_differing(row, mark.value, own[row.key], tolerance)]
        if 0 < len(wrong) < len(mark.value):
            hint += " " + _("Look at: {lines}.").format(lines=", ".join(wrong))
    return Mark(row, Verdict.WRONG, mark.value, hint, found[0] if found else "")


def slip_in_writing(line: str) -> str:
    """An Excel habit that shows in a line of Python itself."""
    code = re.sub(r"#.*|\"[^\"]*\"|'[^']*'", "", line)
    if "^" in code:
        return "caret"
    if not re.search(r"\d,\d", code):
        return ""
    try:
        nodes = list(ast.walk(ast.parse(line.strip())))
    except SyntaxError:
        return "decimal-comma"
    lists = (node for node in nodes if isinstance(node, ast.Tuple) or (isinstance(node, ast.Call) and _too_many(node)))
    return "decimal-comma" if any(lists) else ""


def _too_many(call: ast.Call) -> bool:
    most = {"atan2": 2, "hypot": 2, "round": 2, "dms": 3} | dict.fromkeys(
        ("sin", "cos", "tan", "asin", "acos", "atan", "sqrt", "radians", "degrees"), 1
    )
    return isinstance(call.func, ast.Name) and len(call.args) > most.get(call.func.id, len(call.args))
