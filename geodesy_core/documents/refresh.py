"""Bring a folder's lessons up to the package's, carrying the student's work and answers over."""

import ast
import json
import re
from collections.abc import Iterator
from contextlib import suppress
from itertools import count
from pathlib import Path
from typing import Any

from geodesy_core.course import find_lab
from geodesy_core.documents.answers import ANSWER, QUESTION, read_answers
from geodesy_core.documents.lessons import (
    EDITION,
    LEFT_OUT,
    Notebook,
    as_text,
    edition,
    installed_lesson,
    installed_names,
    lesson,
    own_files,
)
from geodesy_core.documents.opening import find_call
from geodesy_core.formula.tree import as_python
from geodesy_core.marking.cells import MARKED, python_tree
from geodesy_core.marking.function import Line
from geodesy_core.marking.template import row_line
from geodesy_core.marking.work import Work
from geodesy_core.sheet.model import Sheet
from geodesy_core.text.safe import write_file, write_new

KEPT = "before-refresh"
"""The folder that the old files go to."""

_PLUMBING = re.compile(r"(\s*(from geodesy_core\.notebook\S* import .*|lab\.\w+\(.*\)|\w+\((lab\b.*|lang=.*)?\)))+\s*")


def outdated(folders: dict[str, Path]) -> list[tuple[str, Path]]:
    """The lessons that were made from other texts than the package now has, each with its language."""
    found = []
    for lang, path in ((lang, place / name) for lang, place in folders.items() for name in installed_names()):
        with suppress(OSError, ValueError, LookupError, TypeError, AttributeError):  # what is no notebook is left alone
            stored = json.loads(path.read_bytes())
            if EDITION in stored["metadata"]:
                current = stored["metadata"][EDITION] == edition(path.name)
            else:  # a released lesson, or on Binder the package's own file
                current = _prose(stored) == _prose(lesson(path.name))
            if not current:
                found.append((lang, path))
    return found


def refresh(path: Path, lang: str, folders: dict[str, Path]) -> Path:
    """Replace a lesson by today's, with the work in it. Returns where the old file is kept."""
    return replace_lesson(path, installed_lesson(path.name, lang, folders))


def is_behind(path: Path, new: Notebook) -> bool:
    """Whether a lesson was made from other texts than this one, or lacks a part of it. What is no notebook is not."""
    with suppress(OSError, ValueError, LookupError, TypeError, AttributeError):
        was, now = json.loads(path.read_bytes())["metadata"], new["metadata"]
        return was.get(EDITION) != now[EDITION] or not set(was.get(LEFT_OUT, ())) <= set(now.get(LEFT_OUT, ()))
    return False


def replace_lesson(path: Path, new: Notebook) -> Path:
    old = json.loads(path.read_bytes())
    if any(find_call(source) for source in _sources(new, "code")):
        _carry_work(old, new, find_lab(path.stem).sheet)
        _carry_answers(old, new)
    return replace_keeping(path, as_text(new).encode())


def replace_keeping(path: Path, content: bytes) -> Path:
    names = (path.parent / KEPT / (path.name if copy == 1 else f"{path.stem}-{copy}{path.suffix}") for copy in count(1))
    kept = next(name for name in names if write_new(name, path.read_bytes()))
    write_file(path, content)
    return kept


def differing_copies(folder: Path) -> dict[Path, bytes]:
    """The folder's copies of lab files that have since been changed where `start` is run, each with its new content."""
    copies = {folder / name: content for name, content in own_files().items()}
    return {path: content for path, content in copies.items() if path.is_file() and path.read_bytes() != content}


def _sources(notebook: Notebook, kind: str) -> list[str]:
    return ["".join(cell["source"]) for cell in notebook["cells"] if cell["cell_type"] == kind]


def _prose(notebook: Notebook) -> list[str]:
    return [source for source in _sources(notebook, "markdown") if not ANSWER.match(source)]


def _cells(notebook: Notebook) -> Iterator[tuple[int, dict[str, Any], str]]:
    return ((place, cell, "".join(cell["source"])) for place, cell in enumerate(notebook["cells"]))


def _cell(kind: str, source: str, name: str) -> dict[str, Any]:
    cell = {"cell_type": kind, "id": name, "metadata": {}, "source": source.splitlines(keepends=True)}
    return cell | ({"execution_count": None, "outputs": []} if kind == "code" else {})


def _carry_work(old: Notebook, new: Notebook, sheet: Sheet) -> None:
    """Formulas go into their rows. Free Python, and the student's other cells, are carried whole."""
    code = _sources(old, "code")
    work = Work(sheet, code)
    opening = next((source for source in reversed(code) if find_call(source)), None)
    whole = {function.cell for function in work.functions if function.free}
    for _place, cell, source in _cells(new):
        if cell["cell_type"] == "code" and find_call(source):
            source = opening or source
        elif cell["cell_type"] == "code" and MARKED.match(source):
            for row in (row for row in sheet.rows if row.key in work.lines):
                line = work.lines[row.key]
                if line.entry.written and line.function.cell not in whole:
                    written = row_line(row, *_as_written(line))
                    source = re.sub(rf"(?m)^    {row.key} = .*", written.replace("\\", "\\\\"), source)
        cell["source"] = source.splitlines(keepends=True)
    own = [
        source
        for place, source in enumerate(code)
        if place in whole or not (work.is_work(place) or source is opening or _is_stock(source))
    ]
    works = [place for place, _cell, source in _cells(new) if MARKED.match(source)]
    new["cells"][works[-1] + 1 : works[-1] + 1] = [_cell("code", it, f"carried-{n}") for n, it in enumerate(own)]


def _is_stock(source: str) -> bool:
    return not source.strip() or "lab.explore(" in source or bool(_PLUMBING.fullmatch(source))


def _as_written(line: Line) -> tuple[str, str]:
    """A row's Python, and its text where that is spelt otherwise. Helpers are written out, since they stay behind."""
    entry = line.entry
    if entry.tree and as_python(entry.tree) != line.python:
        return as_python(entry.tree), ""
    typed, python = python_tree(entry.text), python_tree(line.python)
    return (entry.text, "") if typed and python and ast.dump(typed) == ast.dump(python) else (line.python, entry.text)


def _carry_answers(old: Notebook, new: Notebook) -> None:
    """An answer goes under the same question. One whose question is no longer asked is kept with it, after the others."""

    def asked(question: str) -> str:
        return QUESTION.sub("", question).strip()

    answers = {asked(question): (question, text) for question, text in read_answers(_sources(old, "markdown")) if text}
    last, question = len(new["cells"]) - 1, ""
    for place, cell, source in _cells(new):
        if QUESTION.match(source):
            question = asked(source)
        elif cell["cell_type"] == "markdown" and ANSWER.match(source):
            last, prefix = place, source.strip()
            if question in answers:
                cell["source"] = f"{prefix} {answers.pop(question)[1]}".splitlines(keepends=True)
    texts = [text for question, answer in answers.values() for text in (question, f"{prefix} {answer}")]
    new["cells"][last + 1 : last + 1] = [_cell("markdown", text, f"answer-{n}") for n, text in enumerate(texts)]
