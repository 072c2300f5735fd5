"""A row's mark, and a sheet's."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import StrEnum
from typing import Any

import numpy as np

from geodesy_core.formula.tree import Span
from geodesy_core.marking.attempt import Attempt
from geodesy_core.sheet.model import Row, Values


class Verdict(StrEnum):
    RIGHT = "right"
    WRONG = "wrong"
    FOLLOWS = "follows"
    TO_DO = "to-do"


@dataclass(frozen=True)
class Mark:
    row: Row
    verdict: Verdict
    value: Any = None
    """None where there is none, or where it rests on a row that the student has not done."""
    hint: str = ""
    slip: str = ""
    cause: str = ""
    """The wrong row that this one follows from."""
    text: str = ""
    """What was typed."""
    span: Span | None = None
    """The faulty piece of it."""
    wrong_lines: tuple[int, ...] = ()

    @property
    def earned(self) -> bool:
        return self.verdict in (Verdict.RIGHT, Verdict.FOLLOWS)

    @property
    def place(self) -> str:
        return self.text[slice(*self.span)] if self.span else ""


@dataclass(frozen=True)
class Marks:
    rows: Mapping[str, Mark]
    own: Values
    """The givens and the student's rows, with gaps filled by the formulas. Never to be shown."""
    notes: tuple[str, ...] = ()
    """Failures outside any row."""
    attempt: Attempt = field(default_factory=Attempt)
    copied_from: int | None = None
    """The other variant whose numbers were typed in, or 0 for the worked example."""

    @property
    def score(self) -> int:
        return sum(mark.earned for mark in self.rows.values())

    @property
    def values(self) -> Values:
        """The givens and the student's rows as a sheet shows them, with NaN in the gaps."""

        def shown(mark: Mark) -> Any:
            if mark.value is None:
                return np.full(len(self.own[mark.row.key]), np.nan) if mark.row.over else np.nan
            return mark.value

        return {**self.own, **{key: shown(mark) for key, mark in self.rows.items()}}
