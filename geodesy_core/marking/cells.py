"""A work cell cut into statements, however it is indented and whatever its lines hold."""

import ast
import re
import textwrap
import warnings
from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache
from typing import Literal

from geodesy_core.sheet.model import Sheet

MARKED = re.compile(r"^[ \t]*@\w+\.mark\b", re.MULTILINE)
TYPED = "# typed: "
"""Begins the comment in which a line keeps what the student typed, where that is not Python."""
LONGEST_CELL = 50_000
_LONGEST_STATEMENT = 200

_ASSIGNMENT = re.compile(r"\s*([^\W\d][\w′″]*)\s*=(?!=\s*$)(.*)", re.DOTALL)
_DEF = re.compile(r"\s*def\s+(\w+)")
_BLOCK = re.compile(r"\s*(@|(for|while|if|try|with|def|class|async|match)\b(?!\s*=))")
_SAME_BLOCK = re.compile(r"\s*(else|elif|except|finally)\b")


@dataclass(frozen=True)
class Statement:
    kind: Literal["header", "assignment", "other"]
    first: int
    """The number of its first line, from 0."""
    lines: tuple[str, ...]
    code: str
    """Without comments or its indent."""
    name: str = ""
    """The function that a header opens, or the name that an assignment sets."""
    right: str = ""
    typed: str = ""

    @property
    def indented(self) -> bool:
        return self.lines[0][:1].isspace()


@lru_cache(maxsize=4096)
def python_tree(code: str) -> ast.Module | None:
    """None for what is not Python. Nothing is run."""
    try:
        with warnings.catch_warnings(action="ignore"):
            return ast.parse(code)
    except (SyntaxError, ValueError, RecursionError, MemoryError):
        return None


def compiles_in_a_function(code: str) -> bool:
    """Some Python parses and still cannot stand there, such as *a or import *. Nothing is run."""
    try:
        with warnings.catch_warnings(action="ignore"):
            compile("def f():\n" + textwrap.indent(code, " "), "", "exec")
    except (SyntaxError, ValueError, RecursionError, MemoryError):
        return False
    return True


def is_work_cell(sheet: Sheet, source: str) -> bool:
    """Known by its @lab.mark, or without that by its def line, or without both by beginning with a row."""
    if MARKED.search(source) or any(_is_task(sheet, name) for name in re.findall(r"(?m)^[ \t]*def +(\w+)", source)):
        return True
    first = re.match(r"(?:\s*#.*\n)*\s*?[ \t]+(\w+) *=", source)
    return bool(first and first[1] in sheet.quantities)


def _is_task(sheet: Sheet, function: str) -> bool:
    return function in sheet.tasks or function in sheet.steps


def statements(sheet: Sheet, source: str) -> Iterator[Statement]:
    lines = re.split(r"\r\n?|\n", source[:LONGEST_CELL])
    place = 0
    while place < len(lines):
        line = lines[place]
        if not _code(line).strip():
            place += 1
            continue
        function = _DEF.match(line)
        if MARKED.match(line) or (function and _is_task(sheet, function[1])):
            statement = _header(lines, place)
        elif _BLOCK.match(line):
            statement = _block(lines, place)
        else:
            statement = _simple(lines, place)
        yield from _apart(statement)
        place += len(statement.lines)


def _code(line: str) -> str:
    """The line without its comment. Quotes hide a # only in Python: elsewhere they may be minutes and seconds."""
    code = line.partition("#")[0]
    if code != line and re.search("[\"']", code) and not python_tree(code.strip()) and python_tree(line.strip()):
        return next(
            (line[: at.start()] for at in re.finditer("#", line) if python_tree(line[: at.start()].strip())), line
        )
    return code


def _indent(line: str) -> int:
    return len(line.expandtabs(4)) - len(line.expandtabs(4).lstrip())


def _is_open(code: str) -> bool:
    brackets = sum(map(code.count, "([{")) - sum(map(code.count, ")]}"))
    return brackets > 0 or code.rstrip().endswith("\\") or (code.count('"""') + code.count("'''")) % 2 == 1


def _header(lines: list[str], first: int) -> Statement:
    """@lab.mark and the def line, of which either may be missing or damaged."""
    start = first
    if MARKED.match(lines[first]):
        start = next((at for at in range(first + 1, len(lines)) if _code(lines[at]).strip()), first)
    if not (function := _DEF.match(lines[start])):
        return Statement("header", first, (lines[first],), "")
    code, end = _code(lines[start]), start + 1
    while _is_open(code) and end < len(lines) and not re.match(r"\s*\w+ = |\s*$", lines[end]):
        code, end = f"{code} {_code(lines[end]).strip()}", end + 1
    return Statement("header", first, tuple(lines[first:end]), code.strip(), function[1])


def _block(lines: list[str], first: int) -> Statement:
    """A loop, a choice or a function, with all that is indented under it."""
    indent, end = _indent(lines[first]), first + 1
    for at in range(first + 1, len(lines)):
        if not _code(lines[at]).strip():
            continue
        carried = _is_open("\n".join(map(_code, lines[first:end]))) or lines[end - 1].lstrip().startswith("@")
        if (
            _indent(lines[at]) <= indent
            and not _SAME_BLOCK.match(lines[at])
            and not (carried and at - first < _LONGEST_STATEMENT)
        ):
            break
        end = at + 1
    code = "\n".join(line.expandtabs(4)[min(indent, _indent(line)) :] for line in lines[first:end])
    if not python_tree(code):
        return Statement("other", first, (lines[first],), _code(lines[first]).strip())
    return Statement("other", first, tuple(lines[first:end]), code)


def _simple(lines: list[str], first: int) -> Statement:
    """One line, with those that carry it on. A bracket left open takes in no other row."""
    parts, own = [_code(lines[first]).strip()], 0
    while _is_open("\n".join(parts)) and first + len(parts) < len(lines) and len(parts) < _LONGEST_STATEMENT:
        line = lines[first + len(parts)]
        if not own and (_ASSIGNMENT.match(line) or _BLOCK.match(line) or not line.strip()):
            own = len(parts)
        parts.append(_code(line))
    if own and not python_tree("\n".join(parts)):
        del parts[own:]
    while not parts[-1].strip():
        parts.pop()
    code, taken = "\n".join(parts), tuple(lines[first : first + len(parts)])
    if not (assignment := _ASSIGNMENT.fullmatch(code)):
        return Statement("other", first, taken, code)
    right = re.sub(r"\s*\\?\n\s*", " ", assignment[2]).strip()
    return Statement("assignment", first, taken, code, assignment[1], right, taken[0].partition(TYPED)[2].strip())


def _apart(statement: Statement) -> Iterator[Statement]:
    """a = 1; b = 2 is two statements, and a = b = 0 is more than an assignment. The first keeps the lines."""
    tree = (
        python_tree(statement.code) if statement.kind == "assignment" and re.search("[;=]", statement.right) else None
    )
    if not tree or not all(isinstance(part, ast.Assign) for part in tree.body):
        yield statement
        return
    for place, part in enumerate(tree.body):
        code = ast.get_source_segment(statement.code, part) or ""
        lines = statement.lines if place == 0 else (statement.lines[0][: _indent(statement.lines[0])],)
        if isinstance(part, ast.Assign) and len(part.targets) == 1 and (found := _ASSIGNMENT.fullmatch(code)):
            yield Statement("assignment", statement.first, lines, code, found[1], found[2].strip(), statement.typed)
        else:
            yield Statement("other", statement.first, lines, code)


def without_magics(source: str) -> str:
    return re.sub(r"(?m)^([ \t]*)[%!].*", r"\1pass", source)
