"""A student's rows as they came, before any is judged."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from geodesy_core.formula.tree import Node, Span, names_in


@dataclass(frozen=True)
class Formula:
    """A row as typed, and its tree. The tree names only givens and rows: helpers are written out in it."""

    text: str
    tree: Node

    @cached_property
    def names(self) -> tuple[str, ...]:
        return names_in(self.tree)


@dataclass(frozen=True)
class Failure:
    """A line that cannot be read, or where a student's function stopped. `key` is the name that it was to set."""

    key: str
    message: str
    slip: str = ""
    waiting: bool = False
    """The line only needs a row that is still to do."""
    span: Span | None = None


@dataclass
class Attempt:
    values: dict[str, Any] = field(default_factory=dict)
    """Rows that come as values: numbers, text, `...` or anything else."""
    lines: dict[str, str] = field(default_factory=dict)
    """The source of each row that was run as Python."""
    failures: list[Failure] = field(default_factory=list)
    formulas: dict[str, Formula] = field(default_factory=dict)
    """Rows that the marker computes itself."""
    texts: dict[str, str] = field(default_factory=dict)
    """What was typed for each row, readable or not."""

    def is_typed(self, key: str) -> bool:
        """Whether the row is a bare value, computed from no other."""
        return not self.formulas[key].names if key in self.formulas else key in self.values and key not in self.lines
