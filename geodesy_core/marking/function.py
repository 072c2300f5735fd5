"""One function of a work cell: each row's last assignment, with the helpers that it uses written out."""

import ast
import re
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field, replace

from geodesy_core.formula.reader import DEEPEST
from geodesy_core.formula.tokens import Unreadable
from geodesy_core.formula.tree import Name, Node, depth, names_in, rewrite, walk
from geodesy_core.marking.cells import Statement, compiles_in_a_function, python_tree
from geodesy_core.marking.entries import Entry, entry_of, names_bound
from geodesy_core.sheet.model import Sheet
from geodesy_core.text.language import _, quoted

LARGEST = 1000
"""Numbers, names and operations in a row, once its helpers are written out."""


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
            put_lines(lines, statement.first, self.rewritten.get(statement, statement.code), "    ")
        if header:
            return lines | {header.first + len(header.lines) - 1: opening if lines else f"{opening} pass"}
        return lines | {min(lines): f"{opening}\n{lines[min(lines)]}"}


def put_lines(lines: dict[int, str], first: int, code: str, indent: str) -> None:
    for number, line in enumerate(code.split("\n"), first):
        lines[number] = f"{lines[number]}; {line}" if number in lines else indent + line


def names_altered(tree: ast.AST) -> set[str]:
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


def read_function(
    function: Function, sheet: Sheet, earlier: Mapping[str, Entry], outside: Collection[str]
) -> dict[str, Entry]:
    """Fill in the function's lines, and return its helpers.

    `earlier` has other functions' helpers, and `outside` other cells' names.
    """
    return _FunctionReader(function, sheet, earlier, outside).read()


class _FunctionReader:
    """Goes down a function as Python would: a name means what it was last set to."""

    def __init__(
        self, function: Function, sheet: Sheet, earlier: Mapping[str, Entry], outside: Collection[str]
    ) -> None:
        self.function, self.sheet, self.earlier, self.outside = function, sheet, earlier, outside
        self.rows = {row.key for row in sheet.rows_of(function.name)}
        self.keys = [self._key(statement) for statement in function.body]
        self.set_above: dict[str, Entry] = {}
        """Helpers, altered givens, and rows that will be set again."""
        defaults = re.findall(r"(\w+) *=", function.header.code) if function.header else []
        self.set_above |= {name: Entry(name, free=True) for name in defaults if name not in self.sheet.quantities}
        own = {name for names in self.keys for name in names}
        self.helpers = frozenset({*own, *self.set_above, *earlier} - self.sheet.quantities.keys())

    def _key(self, statement: Statement) -> set[str]:
        """The names that a statement sets. A row's name may be spelt as anywhere else."""
        if statement.kind == "other":
            tree = python_tree(statement.code)
            return (names_bound(tree) | names_altered(tree)) - {*self.outside, "lab"} if tree else set()
        if statement.name.isascii():
            return {statement.name}
        fits = self.sheet.vocabulary.fitting(statement.name, any_case=False) & self.rows
        return fits if len(fits) == 1 else {statement.name}

    def read(self) -> dict[str, Entry]:
        last = {name: place for place, names in enumerate(self.keys) for name in names}
        for place, (statement, names) in enumerate(zip(self.function.body, self.keys, strict=True)):
            entry, python = self._entry(statement, names) if statement.kind == "assignment" else self._other(statement)
            for name in names:
                if name in self.rows and last[name] == place:
                    self.function.lines[name] = Line(entry, statement, self.function, python)
                    self.set_above.pop(name, None)
                elif entry.written:
                    self.set_above[name] = entry
        return {name: it for name, it in self.set_above.items() if name in self.helpers and not it.free}

    def _other(self, statement: Statement) -> tuple[Entry, str]:
        if not compiles_in_a_function(statement.code):
            self.function.rewritten[statement] = "pass"
            note = _("Line {number}, {line}: {cause}")
            cause = _("It was left out. A line is a name, then =, then a formula.")
            self.function.notes.append(
                note.format(number=statement.first + 1, line=quoted(statement.code), cause=cause)
            )
        return Entry(statement.code, free=True), statement.code

    def _entry(self, statement: Statement, names: set[str]) -> tuple[Entry, str]:
        (name,) = names
        entry = entry_of(self.sheet, replace(statement, name=name), self.helpers, self.outside)
        if not entry.free:
            right = "float('nan')" if entry.python == "..." else entry.python
            self.function.rewritten[statement] = f"{name} = {right}" if name.isidentifier() else "pass"
        return (self._written_out(entry, entry.tree) if entry.tree else entry), entry.python

    def _written_out(self, entry: Entry, tree: Node) -> Entry:
        meant = {
            name: self.set_above.get(name) or self.earlier.get(name) or self._set_below(name)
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
