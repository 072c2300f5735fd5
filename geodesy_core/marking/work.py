"""A notebook's work cells, read without running them: which rows are formulas, and which need Python."""

import ast
from collections import Counter
from collections.abc import Collection, Iterable, Mapping, Sequence
from functools import cached_property
from itertools import islice, takewhile
from types import FunctionType

from geodesy_core.formula.tree import names_in
from geodesy_core.marking.attempt import Attempt, Failure
from geodesy_core.marking.cells import Statement, is_work_cell, python_tree, statements, without_magics
from geodesy_core.marking.entries import Entry, names_bound, names_used, read_entry
from geodesy_core.marking.function import Function, Line, names_altered, put_lines, read_function
from geodesy_core.marking.own import own_values
from geodesy_core.marking.python import rows_set_by, run_work
from geodesy_core.marking.template import started_rows
from geodesy_core.sheet.model import Sheet, Values

UNNAMED = "my_rows"
"""Stands for a def line that was deleted."""


def _joined(lines: Mapping[int, str]) -> str:
    return "\n".join(lines.get(number, "") for number in range(max(lines, default=0) + 1))


class Work:
    """`cells` are all the notebook's code cells, in order. `outside` has more names that Python would find."""

    def __init__(self, sheet: Sheet, cells: Sequence[str], outside: Collection[str] = ()) -> None:
        self.sheet, self.cells = sheet, cells
        self.every_function: list[Function] = []
        self._loose: dict[int, list[Statement]] = {}
        """For each work cell, its statements outside any function."""
        for place, source in enumerate(cells):
            if is_work_cell(sheet, source):
                self._divide(place, source)
        self.helpers = self._constants()
        """The student's own names. One that another function defined may be used too."""
        elsewhere = {name for code in self._other_code() for name in names_bound(code)}
        self.outside = {*outside, *elsewhere} - {"lab", "open_lab", *self.helpers}
        for function in self.every_function:
            self.helpers |= read_function(function, sheet, self.helpers, self.outside)

    def _divide(self, place: int, source: str) -> None:
        found = list(statements(self.sheet, source))
        loose = self._loose[place] = []
        function = None
        for at, statement in enumerate(found):
            if statement.kind == "header":
                function = Function(statement.name or UNNAMED, place, statement)
                self.every_function.append(function)
                continue
            rest = takewhile(lambda it: it.kind != "header", islice(found, at, None))
            inside = any(it.indented or it.name in self.sheet.quantities for it in rest)
            if function is None and statement.indented:
                function = Function(UNNAMED, place)
                self.every_function.append(function)
            (function.body if function and inside else loose).append(statement)

    def _constants(self) -> dict[str, Entry]:
        """Numbers that a work cell names, once, outside its function."""
        named = [it for loose in self._loose.values() for it in loose if it.kind == "assignment"]
        bound = Counter(name for code in self._other_code() for name in names_bound(code))
        entries = {
            it.name: read_entry(self.sheet, it.name, it.right) for it in named if it.name not in self.sheet.quantities
        }
        return {name: it for name, it in entries.items() if it.tree and not names_in(it.tree) and bound[name] <= 1}

    def _other_code(self) -> Iterable[ast.Module]:
        for place, source in enumerate(self.cells):
            pieces = [it.code for it in self._loose[place]] if place in self._loose else [without_magics(source)]
            yield from filter(None, map(python_tree, pieces))

    @cached_property
    def functions(self) -> list[Function]:
        """Of copies of one function, the fullest counts, and of equals the last."""
        ranked = sorted(self.every_function, key=lambda function: function.written)
        return [
            it for it in ranked if it.name == UNNAMED or it is [same for same in ranked if same.name == it.name][-1]
        ]

    @cached_property
    def lines(self) -> dict[str, Line]:
        every = [pair for function in self.functions for pair in function.lines.items()]
        return dict(sorted(every, key=lambda pair: pair[1].entry.written))

    @property
    def free(self) -> bool:
        """Whether any row needs Python to be run."""
        return any(line.entry.free for line in self.lines.values())

    def counts(self, cell: int | None, name: str) -> bool:
        """Whether the function of this name in this cell is the copy that counts. One from no cell always does."""
        return cell is None or any((it.cell, it.name) == (cell, name) for it in self.functions)

    def is_formula(self, key: str) -> bool:
        """Whether the row is written, and needs no Python."""
        return key in self.lines and self.lines[key].entry.written and not self.lines[key].entry.free

    @cached_property
    def lacks(self) -> list[str]:
        """The sections added since the first release, if this work is from before them: it has a cell for none."""
        added = {name: section for name, section in self.sheet.steps.items() if section.added}
        keys = {row.key for section in added.values() for row in section.rows}
        has_any = any(it.name in added or (it.name == UNNAMED and keys & it.lines.keys()) for it in self.every_function)
        return [] if has_any else [section.name for section in added.values()]

    def is_work(self, place: int) -> bool:
        return place in self._loose

    def runs_code(self, place: int) -> bool:
        """Whether a work cell holds more than formulas."""
        own = [it for it in self.every_function if it.cell == place]
        return any(it.free for it in own) or any(it.name not in self.helpers for it in self._loose[place])

    def as_python(self, place: int, decorator: str) -> str:
        """A work cell as Python that compiles, with each statement on the line where it stood."""
        lines, constants = dict[int, str](), self._constants()
        for statement in self._loose[place]:
            if statement.name in constants:
                put_lines(lines, statement.first, f"{statement.name} = {constants[statement.name].python}", "")
            elif python_tree(without_magics(statement.code)):
                put_lines(lines, statement.first, statement.code, "")
        own = [function for function in self.every_function if function.cell == place]
        for function in own:
            lines |= function.python_lines()
        return "\n".join([_joined(lines), *(f"{decorator}({function.name})" for function in own)])

    def function_as_python(self, function: Function) -> str:
        return _joined(function.python_lines())

    def cells_used(self) -> list[int]:
        """The cells that the free rows need: their own, and those that set or alter a name that these use."""
        used = {function.cell for function in self.functions if function.free}
        trees = {
            place: python_tree(without_magics(self.as_python(place, "") if self.is_work(place) else source))
            for place, source in enumerate(self.cells)
        }
        while True:
            wanted = {name for place in used if (tree := trees[place]) for name in names_used(tree)} & self.outside
            more = {
                place
                for place, tree in trees.items()
                if tree and ("*" in names_bound(tree) or wanted & (names_bound(tree) | names_altered(tree)))
            }
            if more <= used:
                return sorted(used)
            used |= more

    def attempt(self, givens: Values, drawn: Values, functions: Mapping[str, FunctionType] | None = None) -> Attempt:
        """The rows for these givens. `drawn` has those entered with the mouse, and `functions` the Python that may run."""
        keys = [row.key for row in self.sheet.rows]
        attempt = Attempt({key: value for key, value in drawn.items() if key in keys})
        attempt.failures += [Failure("", note) for function in self.functions for note in function.notes]
        for key, entry in ((key, line.entry) for key, line in self.lines.items() if line.entry.written):
            attempt.values.pop(key, None)
            attempt.texts[key] = entry.text
            if entry.refusal:
                attempt.failures.append(Failure(key, str(entry.refusal), entry.refusal.slip, span=entry.refusal.span))
            elif entry.formula and not self._only_started(key):
                attempt.formulas[key] = entry.formula
            elif entry.value is not None:
                attempt.values[key] = entry.value
        plain = {function.name for function in self.functions if not function.free}
        to_run = [function for name, function in (functions or {}).items() if name not in plain]
        for function in sorted(to_run, key=lambda it: min(map(keys.index, rows_set_by(self.sheet, it)), default=0)):
            self.take_in(run_work(self.sheet, [function], givens, own_values(self.sheet, givens, attempt)), attempt)
        return attempt

    def _only_started(self, key: str) -> bool:
        """A row that came filled in waits while its task is untouched and what it needs is still to do."""
        task = started_rows(self.sheet).get(key)
        if not task:
            return False
        written = {name for name, line in self.lines.items() if line.entry.written}
        if any(row.key not in started_rows(self.sheet) for row in self.sheet.tasks[task] if row.key in written):
            return False
        return bool(self.sheet.above(key) - written - {given.key for given in self.sheet.givens})

    def take_in(self, ran: Attempt, attempt: Attempt) -> None:
        """Add what running Python gave. It has no say in a row that is a formula."""

        for key in (key for key in ran.lines if key in ran.values and not self.is_formula(key)):
            attempt.values[key], attempt.lines[key] = ran.values[key], ran.lines[key]
        attempt.failures += [
            failure for failure in ran.failures if not self.is_formula(failure.key) and failure not in attempt.failures
        ]
