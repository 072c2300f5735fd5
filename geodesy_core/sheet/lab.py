"""A lab: a sheet with its variants, examples, controls and drawings. And a lab solved for one set of givens."""

import math
import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from geodesy_core.sheet.example import Example
from geodesy_core.sheet.model import Row, Section, Sheet, Values, plain
from geodesy_core.sheet.units import Unit
from geodesy_core.text.errors import InputError
from geodesy_core.text.language import _, quoted
from geodesy_core.text.numbers import format_number

if TYPE_CHECKING:
    from matplotlib.figure import Figure

VARIANTS = range(1, 100)


def read_variant(value: object) -> int:
    text = str(value).strip()
    if not re.fullmatch(r"0*[1-9]\d?([.,]0+)?", text, re.ASCII):
        raise InputError(_("The variant must be a whole number from 1 to 99, not {value}.").format(value=quoted(text)))
    return int(re.split("[.,]", text)[0].lstrip("0"))


@dataclass(frozen=True)
class Control:
    """A quantity that should be near zero, against its limit. `label` and `advice` are already translated."""

    label: str
    value: float
    limit: float
    unit: Unit
    digits: int
    advice: str = ""
    """What a failure means."""
    relative: bool = False
    """Shown as 1/1500."""
    advisory: bool = False
    """A failure is a warning about the method or the givens, and does not put the work out of tolerance."""

    @property
    def passed(self) -> bool:
        return bool(abs(self.value) <= self.limit * (1 + 1e-9))

    def show(self, value: float) -> str:
        if self.relative and value and math.isfinite(value):
            return f"1/{format_number(1 / abs(value), 0)}"
        gap = "" if self.unit.label in ("", "′", "″") else "\u00a0"
        text = self.unit.show(value, self.digits)
        return text + gap + _(self.unit.label) if math.isfinite(value) else text

    @property
    def warning(self) -> str:
        text = _("{control}: {value}, against a limit of {limit}.") if math.isfinite(self.value) else "{control}: —."
        text = text.format(control=self.label, value=self.show(self.value), limit=self.show(self.limit))
        return f"{text} {self.advice}".strip()


@dataclass(frozen=True)
class Drawing:
    name: str
    caption: str
    draw: Callable[[Values], "Figure"]
    answers: tuple[str, ...] = ()
    """The rows that the drawing gives away. Where the solution is not to be shown, it is drawn
    from the student's own values, once these rows are done."""
    true_scale: bool = False
    """Printed at the figure's own size, on a page of its own."""


@dataclass(frozen=True, eq=False)
class Lab:
    number: int
    name: str
    title: str
    aim: str
    sheet: Sheet
    variant: Callable[[int], Values]
    examples: tuple[Example, ...]
    """The first one that uses the lab's own sheet is the worked example."""
    drawings: tuple[Drawing, ...] = ()
    exact: Callable[[Values], Values] = lambda values: {}
    """The results by a rigorous route, under the keys of their rows."""
    controls: Callable[[Values], Sequence[Control]] = lambda values: ()
    warnings: Callable[[Values], Sequence[str]] = lambda values: ()
    presets: Mapping[str, Callable[[Values], Values]] = field(default_factory=dict)
    """Ready edits of a variant's givens, by the label of their button."""
    builds_on: tuple[str, ...] = ()
    """The labs whose rows this one repeats, so that a student may fill them from their own work."""
    variants: Sequence[int] = VARIANTS
    misreading: Callable[[Row, Any, Values], str] = lambda row, value, true: ""
    """What to look at in a wrong reading, if a usual slip gives its value."""

    @property
    def slug(self) -> str:
        return f"{self.number:02}-{self.name}"

    @property
    def heading(self) -> str:
        return _("Lab {number}. {title}").format(number=self.number, title=_(self.title))

    @property
    def parts(self) -> list[str]:
        return list(dict.fromkeys(section.part for section in self.sheet.sections if section.part))

    @property
    def example_givens(self) -> Values:
        return next(example.givens for example in self.examples if example.sheet is self.sheet)

    def solve(self, variant: int | None, edits: Mapping[str, Any] | None = None) -> "Solution":
        """Solve a variant, or the worked example for None, with any givens edited."""
        variant = None if variant is None else read_variant(variant)
        givens = self.sheet.edited(self.example_givens if variant is None else self.variant(variant), edits or {})
        return Solution(self, variant, givens, self.sheet.solve(givens), tuple(edits or ()))

    @cached_property
    def all_givens(self) -> list[Values]:
        """The worked example's, and then each variant's."""
        return [self.example_givens, *map(self.variant, self.variants)]

    @cached_property
    def every_variant(self) -> Values:
        """The example and all variants solved at once, as arrays. Empty unless the sheet is plain arithmetic."""
        sheet = self.sheet
        if sheet.tools or any(row.tree is None for row in sheet.rows):
            return {}
        if any(quantity.over or not quantity.unit.numeric for quantity in sheet.quantities.values()):
            return {}
        return sheet.solve(
            {given.key: np.array([case[given.key] for case in self.all_givens]) for given in sheet.givens}
        )


@dataclass(frozen=True, eq=False)
class Solution:
    lab: Lab
    variant: int | None
    givens: Values
    values: Values
    """The givens and the rows."""
    edited: tuple[str, ...] = ()
    left_out: frozenset[str] = frozenset()
    """The sections that this work does not have. They are not marked, and their rows count as given."""

    @cached_property
    def sections(self) -> list[Section]:
        return [section for section in self.lab.sheet.sections if section.name not in self.left_out]

    @cached_property
    def rows(self) -> list[Row]:
        return [row for section in self.sections for row in section.rows]

    @cached_property
    def given_rows(self) -> list[Row]:
        """The rows that are left out but needed, which the student must be shown."""
        needed = {key for row in self.rows for key in row.inputs} - {row.key for row in self.rows}
        return [row for row in self.lab.sheet.rows if row.key in needed]

    def without(self, sections: Iterable[str]) -> "Solution":
        left_out = self.left_out.union(sections)
        return self if left_out == self.left_out else replace(self, left_out=left_out)

    @cached_property
    def exact(self) -> Values:
        with np.errstate(all="ignore"):
            return self.lab.exact(self.values)

    @cached_property
    def controls(self) -> Sequence[Control]:
        with np.errstate(all="ignore"):
            return self.lab.controls(self.values)

    @property
    def warnings(self) -> list[str]:
        return [*self.lab.warnings(self.values), *(control.warning for control in self.controls if not control.passed)]

    @property
    def within_tolerance(self) -> bool:
        return all(control.passed or control.advisory for control in self.controls)

    def as_json(self) -> dict[str, Any]:
        absent = {row.key for row in self.lab.sheet.rows} - {row.key for row in self.rows}
        return {
            "lab": self.lab.name,
            "variant": self.variant,
            "given": plain({**self.givens, **{row.key: self.values[row.key] for row in self.given_rows}}),
            "rows": {row.key: plain(self.values[row.key]) for row in self.rows},
            "exact": plain({key: value for key, value in self.exact.items() if key not in absent}),
            "warnings": self.warnings,
        }
