"""What stands to the right of a row's = sign: a formula, a typed value, free Python, or text that cannot be read."""

import ast
import builtins
import re
from collections.abc import Collection
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Any

import numpy as np

from geodesy_core.formula.functions import STUDENT_NAMES
from geodesy_core.formula.reader import Context, read
from geodesy_core.formula.tokens import Unreadable
from geodesy_core.formula.tree import Node, as_python
from geodesy_core.marking.attempt import Formula
from geodesy_core.marking.cells import Statement, python_tree
from geodesy_core.sheet.model import Row, Sheet, plain
from geodesy_core.text.errors import InputError
from geodesy_core.text.language import _, language

BLANKS = ("", "...", "…", "None")
ANYTHING = "*"
"""Among the names that other cells define, this says that one of them imports *."""

_FORMULA_SYNTAX = (
    *(ast.Module, ast.Expr, ast.BinOp, ast.UnaryOp, ast.Call, ast.Name, ast.Constant, ast.Load, ast.Tuple, ast.List),
    *(ast.Add, ast.Sub, ast.Mult, ast.Div, ast.Mod, ast.Pow, ast.BitXor, ast.USub, ast.UAdd, ast.Subscript, ast.Slice),
)


@dataclass(frozen=True)
class Entry:
    """At most one of `tree`, `value`, `refusal` and `free` is set. With none, the row is still to do."""

    text: str = ""
    tree: Node | None = None
    value: Any = None
    refusal: Unreadable | None = None
    free: bool = False

    @property
    def written(self) -> bool:
        return self.text not in BLANKS

    @cached_property
    def formula(self) -> Formula | None:
        return Formula(self.text, self.tree) if self.tree else None

    @cached_property
    def python(self) -> str:
        """The entry as Python, which is `...` for what cannot be read."""
        if self.tree:
            return as_python(self.tree)
        if isinstance(self.value, np.ndarray):
            return f"column({', '.join(map(repr, self.value.tolist()))})"
        return self.text if self.free else "..." if self.value is None else repr(plain(self.value))


def entry_of(sheet: Sheet, statement: Statement, helpers: frozenset[str], outside: Collection[str]) -> Entry:
    """An assignment's entry. Its `typed:` comment counts for as long as the code beside it says the same."""
    coded = read_entry(sheet, statement.name, statement.right, helpers)
    if statement.typed:
        typed = read_entry(sheet, statement.name, statement.typed, helpers)
        if not coded.written or typed.python == coded.python != "...":
            return typed
    return Entry(coded.text, free=True) if _is_free(sheet, statement, coded, helpers, outside) else coded


def read_entry(sheet: Sheet, key: str, text: str, helpers: frozenset[str] = frozenset()) -> Entry:
    """Text as the sheet's box takes it, which is never as code. `key` is a row's or a helper's."""
    return _read_entry(sheet, key, text.strip(), helpers, language())


@lru_cache(maxsize=4096)
def _read_entry(sheet: Sheet, key: str, text: str, helpers: frozenset[str], _language: str) -> Entry:
    if text in BLANKS:
        return Entry(text)
    row = sheet.quantities.get(key)
    row = row if isinstance(row, Row) else None
    if row and (not row.unit.numeric or re.fullmatch(r"""(["']).*\1|\[ *["'].*""", text)):
        with suppress(ValueError, TypeError, SyntaxError, RecursionError, MemoryError):
            return Entry(text, value=ast.literal_eval(text) if python_tree(text) else text)
        if not row.unit.numeric:
            return Entry(text, value=text)
    keys = list(sheet.quantities)
    likely = keys[: keys.index(key)] if row else keys
    column = bool(row.over) if row else bool(re.match(r"\[|.*(;|, )", text))
    try:
        bare = _without_unit(text, row, sheet) if row else text
        return Entry(text, read(bare, Context(sheet.vocabulary, helpers, likely, column)))
    except Unreadable as refusal:
        if row and ("°" in text or sheet.quantities.keys().isdisjoint(re.findall(r"\w+", text))):
            with suppress(InputError):  # 47 18 39,5 or SW 21°02′ is a value, though no formula
                return Entry(text, value=row.read(text.removeprefix("=")))
        return Entry(text, refusal=refusal.with_traceback(None))


def _without_unit(text: str, row: Row, sheet: Sheet) -> str:
    """Bare numbers may carry the row's own unit, as in 2,5 м. It gives way to spaces, so that places stay."""
    label = row.unit.label
    for unit in {label, _(label)} - sheet.quantities.keys() if label[:1].isalpha() else ():
        if re.fullmatch(r"[-−+=\d\s.,;]+", bare := text.replace(unit, " " * len(unit))):
            return bare
    return text


def _is_free(
    sheet: Sheet, statement: Statement, entry: Entry, helpers: Collection[str], outside: Collection[str]
) -> bool:
    """Whether the line is Python that needs running: it uses what a formula lacks, or a name from another cell."""
    if entry.tree and not outside and "[" not in entry.text:
        return False
    if not entry.written or not (tree := python_tree(statement.right)):
        return False
    nodes = list(ast.walk(tree))
    bound = {getattr(node, "arg", None) for node in nodes} | names_bound(tree)
    foreign = {name for name in names_used(tree) - bound if name not in sheet.quantities and name not in helpers}
    row = sheet.quantities.get(statement.name)
    if row and not row.unit.numeric:
        texts = {key for key, quantity in sheet.quantities.items() if not quantity.unit.numeric}
        computed = any(
            isinstance(node, ast.Call | ast.JoinedStr) or isinstance(getattr(node, "value", 0), str) for node in nodes
        )
        return entry.value == entry.text and (computed or not names_used(tree).isdisjoint({*texts, *helpers, *outside}))
    if not foreign.isdisjoint(outside) or any(map(_joins_lists, nodes)):
        return True
    if not entry.refusal:
        return False
    foreign -= {*STUDENT_NAMES, *sheet.tools}
    if ANYTHING not in outside and not all(hasattr(builtins, name) for name in foreign):
        return False
    return bool(foreign) or any(map(_beyond_formulas, nodes))


def _beyond_formulas(node: ast.AST) -> bool:
    match node:
        case ast.Subscript(slice=lines):
            return not re.fullmatch(r"-?\d+|(-?\d+)?:(-?\d+)?", ast.unparse(lines)) and "." not in ast.unparse(lines)
        case ast.Constant(value=value):
            return isinstance(value, bool | complex)
    return not isinstance(node, _FORMULA_SYNTAX)


def _joins_lists(node: ast.AST) -> bool:
    """[0.1] * 2 + [0] * 7 makes a longer list in Python, where the sheet would see brackets."""
    match node:
        case ast.BinOp(left=ast.List(), op=ast.Add(), right=ast.List(elts=[_, _, *_])):
            return True
        case ast.BinOp(
            left=ast.List(elts=items),
            op=ast.Mult(),
            right=ast.Constant(value=int()) | ast.Call(func=ast.Name(id="len")),
        ):
            return not any(isinstance(item, ast.BinOp) for item in items)
    return False


def names_used(tree: ast.AST) -> set[str]:
    return {node.id for node in ast.walk(tree) if isinstance(node, ast.Name)}


def names_bound(tree: ast.AST) -> set[str]:
    """The names that code sets, not counting a function's own variables."""
    match tree:
        case ast.FunctionDef(name=name) | ast.AsyncFunctionDef(name=name) | ast.ClassDef(name=name):
            return {name}
        case ast.Name(id=name, ctx=ast.Store() | ast.Del()):
            return {name}
        case ast.ImportFrom(module=str(module), names=aliases) if module in ("math", "numpy") or module.startswith(
            "geodesy_core"
        ):
            return {it.asname or it.name for it in aliases if it.asname or it.name not in STUDENT_NAMES}  # sin is sin
        case ast.alias(name=name, asname=other):
            return {other or name.partition(".")[0]}
    return {name for child in ast.iter_child_nodes(tree) for name in names_bound(child)}
