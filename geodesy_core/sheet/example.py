"""Worked examples: printed values beside computed ones."""

from dataclasses import dataclass
from typing import Any

from geodesy_core.sheet.model import Sheet, Values


@dataclass(frozen=True)
class Printed:
    """A value as its source prints it. An erratum also has the right value, found independently, and a cause."""

    key: str
    text: str
    tolerance: float
    recomputed: float | None = None
    cause: str = ""
    line: int | None = None
    """Which line, if the row is a column."""

    def pick(self, values: Values) -> Any:
        return values[self.key] if self.line is None else values[self.key][self.line]


@dataclass(frozen=True)
class Example:
    title: str
    sheet: Sheet
    givens: Values
    printed: tuple[Printed, ...]
    note: str = ""

    def disagreements(self) -> list[Printed]:
        """The printed values that the sheet fails to reproduce. There must be none."""
        values = self.sheet.solve(self.givens)

        def agrees(printed: Printed) -> bool:
            unit = self.sheet.quantities[printed.key].unit
            expected = unit.read(printed.text) if printed.recomputed is None else printed.recomputed
            if not unit.numeric:
                return bool(printed.pick(values) == expected)
            return bool(abs(unit.difference(printed.pick(values), expected)) <= printed.tolerance)

        return [printed for printed in self.printed if not agrees(printed)]
