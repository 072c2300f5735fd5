"""A sheet: givens, then rows in sections. Every table, formula, mark and key comes from this one definition."""

import inspect
import re
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np

from geodesy_core.formula.functions import CONSTANTS
from geodesy_core.formula.names import Vocabulary
from geodesy_core.formula.reader import parse
from geodesy_core.formula.tree import BUILT_IN, Call, Node, evaluate, names_in, walk
from geodesy_core.sheet.table import Table
from geodesy_core.sheet.units import Unit
from geodesy_core.text.errors import InputError
from geodesy_core.text.language import _, quoted
from geodesy_core.text.numbers import format_short

Values = Mapping[str, Any]
"""Key to value: a float or a text, or an array of them for a column. NaN where the method gives nothing."""


@dataclass(frozen=True)
class Quantity:
    """`symbol` writes subscripts as σ_1. `digits` are the decimals shown: of the seconds, for an angle."""

    key: str
    symbol: str
    label: str
    unit: Unit
    digits: int
    _: KW_ONLY
    over: str = ""
    """Makes this a column: the key of the text column that names its lines."""

    def show(self, value: Any) -> str:
        return self.unit.show(value, self.digits)

    def read(self, value: Any, limit: float = np.inf) -> Any:
        """The value, or the column of values, from whatever was typed or computed."""
        if not self.over:
            return self.unit.read(value, limit)
        lines = value.split(";") if isinstance(value, str) else value
        if not isinstance(lines, Iterable) or getattr(lines, "ndim", 1) != 1:
            raise InputError(_("{value} is one value, but a whole column is needed.").format(value=quoted(value)))
        return np.array([self.unit.read(line, limit) for line in lines])


@dataclass(frozen=True, kw_only=True)
class Given(Quantity):
    low: float = -1e12
    high: float = 1e12

    def accept(self, value: Any) -> Any:
        """A user's value for this given, read and held to its range."""
        try:
            taken = self.read(value, limit=max(360, self.high if self.high < 1e12 else 0))
        except InputError as error:
            raise InputError(f"{self.key}: {error}") from None
        if self.unit.numeric and np.any(taken < self.low):
            problem, bound = _("{key} = {value} is too small: the least is {bound}."), self.low
        elif self.unit.numeric and np.any(taken > self.high):
            problem, bound = _("{key} = {value} is too large: the most is {bound}."), self.high
        else:
            return taken
        unit = "°" if self.unit.kind == "angle" else f" {_(self.unit.label)}".rstrip()
        raise InputError(problem.format(key=self.key, value=quoted(value), bound=format_short(bound, 9) + unit))


@dataclass(frozen=True, kw_only=True)
class Lines(Given):
    """The names of a table's lines, of which the formulas need a certain number."""

    count: range

    def accept(self, value: Any) -> Any:
        names = super().accept(value)
        if len(names) not in self.count:
            problem = _("{key} has {count} values, but {needed} are needed.")
            needed = np.clip(len(names), self.count[0], self.count[-1])
            raise InputError(problem.format(key=self.key, count=len(names), needed=needed))
        return names


@dataclass(frozen=True)
class Misprint:
    """A wrong formula that students are known to copy, and what to tell them."""

    formula: str
    hint: str


class Unfinished(str):
    """The objection to an answer that is right as far as it goes. Its row is still to do."""


@dataclass(frozen=True)
class Row(Quantity):
    formula: str | Callable[..., Any]
    """The line of Python that a student would write. For a reading, which a student types in,
    a function that gives the true value from the earlier keys that its parameters name."""
    _: KW_ONLY
    tolerance: float | None = None
    """In the row's unit. By default, two of its last printed digit."""
    accept: Callable[[Any, Values], str | None] | None = None
    """For a row with many right answers: given a value and the student's earlier ones, the objection or None."""
    misprints: tuple[Misprint, ...] = ()
    result: bool = False
    rule: str = ""
    """Where the row is a rule and not a formula, or is for the student to form: what to show in its place, in words."""
    on_request: bool = False
    """Forming this row is the skill, so the live sheet shows its formula only when asked."""
    control: tuple[str, ...] | None = None
    """Makes this row a control, which restating what it checks does not earn. Where it undoes earlier rows,
    these are the keys that it starts from, and what led to them is out of bounds."""

    @cached_property
    def tree(self) -> Node | None:
        return parse(self.formula) if isinstance(self.formula, str) else None

    @cached_property
    def inputs(self) -> tuple[str, ...]:
        if callable(self.formula):
            return tuple(inspect.signature(self.formula).parameters)
        return names_in(parse(self.formula))

    @property
    def allowance(self) -> float:
        return 2 * self.unit.step(self.digits) if self.tolerance is None else self.tolerance

    def renamed(self, keys: Mapping[str, str], symbol: str | None = None) -> "Row":
        """The same formula over other keys, for a lab that repeats another lab's rows."""

        def rename(text: str) -> str:
            return re.sub(r"\b[A-Za-z_]\w*", lambda name: keys.get(name[0], name[0]), text)

        assert isinstance(self.formula, str)
        return replace(
            self,
            key=keys.get(self.key, self.key),
            symbol=symbol or self.symbol,
            formula=rename(self.formula),
            control=self.control and tuple(map(rename, self.control)),
            misprints=tuple(replace(misprint, formula=rename(misprint.formula)) for misprint in self.misprints),
        )


@dataclass(frozen=True)
class Section:
    name: str
    title: str
    rows: tuple[Row, ...]
    task: str = "my_sheet"
    """The student's function that these rows belong to."""
    layout: Callable[[Values], Table] | None = None
    """A form of its own, where the field has one. It must cope with NaN."""
    _: KW_ONLY
    beside: str = ""
    """The module of `notebook` whose `Beside` widget stands next to these rows, such as the map that they are read from."""
    part: str = ""
    """The sitting that it belongs to, where a lab has several. A course may set some parts and leave out the others."""
    added: bool = False
    """It came after the first release, so older notebooks and workbooks are marked without it."""


@dataclass(frozen=True, eq=False)
class Sheet:
    givens: tuple[Given, ...]
    sections: tuple[Section, ...]
    tools: Mapping[str, Callable[..., Any]] = field(default_factory=dict)
    """More functions for this sheet's formulas and its students. In Excel, their results are typed cells."""

    def __post_init__(self) -> None:
        known = {given.key for given in self.givens}
        for row in self.rows:
            calls = {node.function for node in walk(row.tree) if isinstance(node, Call)} if row.tree else set()
            if unknown := (set(row.inputs) - known) | (calls - set(self.functions)):
                raise ValueError(f"Row {row.key} uses {sorted(unknown)}, which nothing above it defines")
            if row.key in known or row.key in self.functions or row.key in CONSTANTS:
                raise ValueError(f"The name {row.key} is taken")
            known.add(row.key)

    @cached_property
    def rows(self) -> tuple[Row, ...]:
        return tuple(row for section in self.sections for row in section.rows)

    @cached_property
    def quantities(self) -> dict[str, Quantity]:
        return {quantity.key: quantity for quantity in (*self.givens, *self.rows)}

    @cached_property
    def functions(self) -> dict[str, Any]:
        return BUILT_IN | dict(self.tools)

    @cached_property
    def vocabulary(self) -> Vocabulary:
        columns = {key for key, quantity in self.quantities.items() if quantity.over}
        return Vocabulary({key: quantity.symbol for key, quantity in self.quantities.items()}, self.tools, columns)

    @cached_property
    def tasks(self) -> dict[str, list[Row]]:
        names = dict.fromkeys(section.task for section in self.sections)
        return {name: [row for part in self.sections if part.task == name for row in part.rows] for name in names}

    @cached_property
    def steps(self) -> dict[str, Section]:
        """Each section by the name of its work cell's function, which is its task's if it is the whole task."""
        return {
            part.task if len(self.tasks[part.task]) == len(part.rows) else f"step_{part.name}": part
            for part in self.sections
        }

    def rows_of(self, function: str) -> Sequence[Row]:
        """The rows that a student's function may set. In a task's or a step's own, any other name is a helper."""
        return self.steps[function].rows if function in self.steps else self.tasks.get(function, self.rows)

    def below(self, keys: Iterable[str]) -> list[Row]:
        """The rows that depend on these keys, directly or not."""
        reached, rows = set(keys), []
        for row in self.rows:
            if not reached.isdisjoint(row.inputs):
                reached.add(row.key)
                rows.append(row)
        return rows

    def above(self, key: str, stop: Collection[str] = ()) -> set[str]:
        """The keys that a row depends on, directly or not, going no further back than those in `stop`."""
        reached = {key}
        for row in reversed(self.rows):
            if row.key in reached and row.key not in stop:
                reached.update(row.inputs)
        return reached - {key}

    def named(self, names: Iterable[str] = ()) -> list[Section]:
        """The sections with these names, or all of them."""
        sections = {section.name: section for section in self.sections}
        return [look_up(sections, name) for name in names] or list(self.sections)

    def edited(self, givens: Values, edits: Mapping[str, Any]) -> dict[str, Any]:
        """The givens with a user's edits, each read and checked."""
        known = {given.key: given for given in self.givens}
        values = dict(givens) | {key: look_up(known, key).accept(value) for key, value in edits.items()}
        for given in self.givens:
            if given.over and len(values[given.key]) != len(values[given.over]):
                raise InputError(
                    _("{key} has {count} values, but {needed} are needed.").format(
                        key=given.key, count=len(values[given.key]), needed=len(values[given.over])
                    )
                )
        return values

    def compute(self, row: Row, values: Values, tree: Node | None = None) -> Any:
        """One row from the values above it, by its own formula or by an altered `tree`."""
        with np.errstate(all="ignore"):
            if callable(row.formula):
                value = row.formula(*(values[key] for key in row.inputs))
            else:
                value = evaluate(tree or parse(row.formula), values, self.functions)
            if not row.unit.numeric:
                return value
            if np.ndim(value) == 0 and not row.over:
                return float(row.unit.settle(value)) if np.isfinite(value) else np.nan
            return row.unit.settle(np.where(np.isfinite(value), value, np.nan))

    def solve(self, givens: Values) -> dict[str, Any]:
        """The givens and every row. Arrays in place of single givens solve many problems at once."""
        values = dict(givens)
        for row in self.rows:
            values[row.key] = self.compute(row, values)
        return values


def look_up(options: Mapping[str, Any], name: str) -> Any:
    if name not in options:
        raise InputError(
            _("There is no {name} here. Choose from: {options}.").format(name=quoted(name), options=", ".join(options))
        )
    return options[name]


def plain(value: Any) -> Any:
    """A value as JSON holds it: lists for arrays, and None for NaN."""
    if isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
    if isinstance(value, Mapping):
        return {key: plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [plain(item) for item in value]
    return None if isinstance(value, float) and not np.isfinite(value) else value
