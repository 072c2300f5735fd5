"""A notebook's work cells, read without running them: which rows are formulas, and which need Python."""

import ast
import re
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from types import FunctionType

from geodesy_core.formula.reader import DEEPEST
from geodesy_core.formula.tokens import Unreadable
from geodesy_core.formula.tree import Name, Node, depth, names_in, rewrite, walk
from geodesy_core.marking.attempt import Attempt, Failure, Formula
from geodesy_core.marking.cells import Statement, is_work_cell, python_tree, statements, without_magics
from geodesy_core.marking.entries import Entry, entry_of, names_bound, names_used
from geodesy_core.marking.own import own_values
from geodesy_core.marking.python import rows_set_by, run_work
from geodesy_core.marking.template import started_rows
from geodesy_core.sheet.model import Sheet, Values
from geodesy_core.text.language import _, quoted

LARGEST = 1000
"""Numbers, names and operations in a row, once its helpers are written out."""
UNNAMED = "my_rows"
"""Stands for a def line that was deleted."""


@dataclass(frozen=True)
class Line:
    """A row's last assignment."""

    entry: Entry
    """Its tree has the helpers written out."""
    statement: Statement
    function: "Function"
    python: str = ""
    """The right side as Python, helpers and all."""


@dataclass(eq=False)
class Function:
    """A def line, with the statements under it."""

    name: str
    cell: int
    header: Statement | None = None
    body: list[Statement] = field(default_factory=list)
    lines: dict[str, Line] = field(default_factory=dict)
    rewritten: dict[Statement, str] = field(default_factory=dict)
    """Each statement that is not Python as it stands, as Python."""
    notes: list[str] = field(default_factory=list)

    @property
    def written(self) -> int:
        return sum(line.entry.written for line in self.lines.values())

    @property
    def free(self) -> bool:
        return any(line.entry.free for line in self.lines.values())

    def python_lines(self) -> dict[int, str]:
        """The function as Python, by line number. A def line that is missing or damaged is supplied."""
        header, lines = self.header, dict[int, str]()
        sound = header and header.code and python_tree(f"{header.code} pass")
        opening = header.code if header and sound else f"def {self.name}():"
        for statement in self.body:
            _put(lines, statement.first, self.rewritten.get(statement, statement.code), "    ")
        if header:
            return lines | {header.first + len(header.lines) - 1: opening if lines else f"{opening} pass"}
        return lines | {min(lines): f"{opening}\n{lines[min(lines)]}"}


def _put(lines: dict[int, str], first: int, code: str, indent: str) -> None:
    for number, line in enumerate(code.split("\n"), first):
        lines[number] = f"{lines[number]}; {line}" if number in lines else indent + line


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
        elsewhere = {name for code in self._other_code() for name in names_bound(code)}
        self.outside = {*outside, *elsewhere} - {"lab", "open_lab"}
        self.helpers: dict[str, Entry] = {}
        """The student's own names. One that another function defined may be used too."""
        for function in self.every_function:
            _FunctionReader(self, function).read()

    def _divide(self, place: int, source: str) -> None:
        found = list(statements(self.sheet, source))
        rows = [at for at, it in enumerate(found) if it.kind == "assignment" and it.name in self.sheet.quantities]
        loose = self._loose[place] = []
        function = None
        for at, statement in enumerate(found):
            if statement.kind == "header":
                function = Function(statement.name or UNNAMED, place, statement)
                self.every_function.append(function)
                continue
            among_rows = statement.kind == "assignment" and bool(rows) and at <= rows[-1]
            if function is None and statement.indented and among_rows:
                function = self._carried_on(place)
            (function.body if function and (statement.indented or among_rows) else loose).append(statement)

    def _carried_on(self, place: int) -> Function:
        self.every_function.append(Function(UNNAMED, place))
        return self.every_function[-1]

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
        return any(it.free for it in own) or bool(self._loose[place])

    def as_python(self, place: int, decorator: str) -> str:
        """A work cell as Python that compiles, with each statement on the line where it stood."""
        lines: dict[int, str] = {}
        for statement in self._loose[place]:
            if python_tree(without_magics(statement.code)):
                _put(lines, statement.first, statement.code, "")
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
                if tree and ("*" in names_bound(tree) or wanted & (names_bound(tree) | _names_altered(tree)))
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
            elif entry.tree and not self._only_started(key):
                attempt.formulas[key] = Formula(entry.text, entry.tree)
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


def _names_altered(tree: ast.AST) -> set[str]:
    """The x of x[0] = 1, x.y = 1 and x.append(1)."""
    targets = [
        node.value.func if isinstance(node, ast.Expr) and isinstance(node.value, ast.Call) else node
        for node in ast.walk(tree)
        if isinstance(node, ast.Expr) or isinstance(getattr(node, "ctx", None), ast.Store)
    ]
    return {
        it.value.id
        for it in targets
        if isinstance(it, ast.Attribute | ast.Subscript) and isinstance(it.value, ast.Name)
    }


class _FunctionReader:
    """Goes down a function as Python would: a name means what it was last set to."""

    def __init__(self, work: Work, function: Function) -> None:
        self.work, self.sheet, self.function = work, work.sheet, function
        self.rows = {row.key for row in work.sheet.rows_of(function.name)}
        self.keys = [self._key(statement) for statement in function.body]
        self.set_above: dict[str, Entry] = {}
        """Helpers, altered givens, and rows that will be set again."""
        defaults = re.findall(r"(\w+) *=", function.header.code) if function.header else []
        self.set_above |= {name: Entry(name, free=True) for name in defaults if name not in self.sheet.quantities}
        own = {name for names in self.keys for name in names}
        self.helpers = frozenset({*own, *self.set_above, *work.helpers} - self.sheet.quantities.keys())

    def _key(self, statement: Statement) -> set[str]:
        """The names that a statement sets. A row's name may be spelt as anywhere else."""
        if statement.kind == "other":
            tree = python_tree(statement.code)
            return (names_bound(tree) | _names_altered(tree)) - self.work.outside - {"lab"} if tree else set()
        if statement.name.isascii():
            return {statement.name}
        fits = self.sheet.vocabulary.fitting(statement.name, any_case=False) & self.rows
        return fits if len(fits) == 1 else {statement.name}

    def read(self) -> None:
        last = {name: place for place, names in enumerate(self.keys) for name in names}
        for place, (statement, names) in enumerate(zip(self.function.body, self.keys, strict=True)):
            entry, python = self._entry(statement, names) if statement.kind == "assignment" else self._other(statement)
            for name in names:
                if name in self.rows and last[name] == place:
                    self.function.lines[name] = Line(entry, statement, self.function, python)
                    self.set_above.pop(name, None)
                elif entry.written:
                    self.set_above[name] = entry
        self.work.helpers |= {name: it for name, it in self.set_above.items() if name in self.helpers and not it.free}

    def _other(self, statement: Statement) -> tuple[Entry, str]:
        if not python_tree(statement.code):
            self.function.rewritten[statement] = "pass"
            note = _("Line {number}, {line}: {cause}")
            cause = _("It was left out. A line is a name, then =, then a formula.")
            self.function.notes.append(
                note.format(number=statement.first + 1, line=quoted(statement.code), cause=cause)
            )
        return Entry(statement.code, free=True), statement.code

    def _entry(self, statement: Statement, names: set[str]) -> tuple[Entry, str]:
        (name,) = names
        entry = entry_of(self.sheet, replace(statement, name=name), self.helpers, self.work.outside)
        if not entry.free:
            right = "float('nan')" if entry.python == "..." else entry.python
            self.function.rewritten[statement] = f"{name} = {right}" if name.isidentifier() else "pass"
        return (self._written_out(entry, entry.tree) if entry.tree else entry), entry.python

    def _written_out(self, entry: Entry, tree: Node) -> Entry:
        meant = {
            name: self.set_above.get(name) or self.work.helpers.get(name) or self._set_below(name)
            for name in names_in(tree)
            if name in self.set_above or name in self.helpers
        } | {
            name: self.set_above[name] for name in ("pi", "rho") if name in self.set_above and Name(name) in walk(tree)
        }
        if not meant:
            return entry
        if any(it.free for it in meant.values()):
            return Entry(entry.text, free=True)
        trees = {name: it.tree for name, it in meant.items() if it.tree}
        for node in (it for it in walk(tree) if isinstance(it, Name) and it.key in meant.keys() - trees.keys()):
            cause = meant[node.key].refusal or _("It is not set on any line above.")
            message = _("The helper {name} cannot be used. {cause}").format(name=node.key, cause=cause)
            return Entry(entry.text, refusal=Unreadable(message, node.span or (0, 0)))

        def put_in(node: Node) -> Node:
            if isinstance(node, Name) and node.key in trees:
                return rewrite(trees[node.key], lambda inner: replace(inner, span=node.span))
            return node

        sizes = {name: sum(1 for _node in walk(it)) for name, it in trees.items()}
        if sum(sizes.get(getattr(node, "key", ""), 1) for node in walk(tree)) > LARGEST:
            return Entry(entry.text, free=True)
        whole = rewrite(tree, put_in)
        return Entry(entry.text, whole) if depth(whole) <= DEEPEST else Entry(entry.text, free=True)

    def _set_below(self, name: str) -> Entry:
        """A helper may stand below the row that uses it, if it needs no other helper."""
        below = next((it for it in self.function.body if it.kind == "assignment" and it.name == name), None)
        entry = entry_of(self.sheet, below, frozenset(), ()) if below else Entry()
        return Entry() if entry.free else entry
