"""What a handed-in notebook says, read without running it and without its metadata."""

import ast
import json
import re
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass
from functools import cache, cached_property
from typing import Any

from geodesy_core.course import all_labs, find_lab
from geodesy_core.documents.answers import read_answers
from geodesy_core.documents.lessons import lesson
from geodesy_core.documents.opening import Opening, find_call
from geodesy_core.grading import suspicion
from geodesy_core.grading.grade import Refused, Status
from geodesy_core.marking.cells import MARKED
from geodesy_core.marking.work import Work
from geodesy_core.text.errors import InputError
from geodesy_core.text.language import LANGUAGES, _, language, speaking

_INSTALLING = re.compile(r"^[!%] *(pip3?|conda|mamba|uv) .*", re.MULTILINE)  # as on Colab; a rerun needs none of it
_UNREADABLE = (SyntaxError, ValueError, TypeError, RecursionError, MemoryError)


@dataclass(frozen=True)
class HandedNotebook:
    opening: Opening
    code: list[str]
    """The code cells, all but the lesson's own, which only display."""
    answers: list[tuple[str, str]]
    """Each question of the defence, with what the student wrote under it."""
    ticks: int
    """How many right marks the saved outputs of "Your work" show."""

    @property
    def reaches_inside(self) -> bool:
        return suspicion.reaches_inside(self.code)

    @property
    def tampering(self) -> str:
        return suspicion.tampering(self.code)

    @cached_property
    def work(self) -> Work:
        with speaking(self.opening.lang if self.opening.lang != "en" else language()):
            return Work(find_lab(self.opening.lab).sheet, self.code)

    @property
    def marks_by_call(self) -> bool:
        """Whether it calls lab.mark(function) itself, so that only running it can tell what its work is."""
        return any(re.search(r"(?m)^[^#\n]*\w\.mark\(", cell) for cell in self.code)


def read_notebook(content: bytes) -> HandedNotebook:
    try:
        stored = json.loads(content)["cells"]
        cells = [(cell["cell_type"], "".join(cell["source"]).replace("\r\n", "\n")) for cell in stored]
        cells = [(kind, source.encode(errors="replace").decode()) for kind, source in cells]
        worked = [cell for cell, (_kind, source) in zip(stored, cells, strict=True) if MARKED.search(source)]
        ticks = sum(json.dumps(cell.get("outputs"), ensure_ascii=False).count("✓") for cell in worked)
    except UnicodeDecodeError:
        raise Refused(Status.BROKEN, cause=_("another program has saved it in another encoding")) from None
    except (LookupError, *_UNREADABLE):
        raise Refused(Status.BROKEN, cause=_("it is not a whole notebook")) from None
    code = _rejoined([_INSTALLING.sub("", source) for kind, source in cells if kind == "code" and source.strip()])
    opening = _opening(code) or _guessed_opening(code)
    stock = _stock(opening.lab, opening.lang)
    own = [source for source in code if source.strip() not in stock or MARKED.search(source) or find_call(source)]
    return HandedNotebook(
        opening, own, read_answers([source for kind, source in cells if kind == "markdown"], stock), ticks
    )


def answers_in(cells: Iterable[str], lab: str, lang: str) -> list[tuple[str, str]]:
    """Each question with its answer, from a notebook's Markdown cells."""
    return read_answers(cells, _stock(lab, lang))


@cache
def _stock(lab: str, lang: str) -> frozenset[str]:
    notebooks = (lesson(f"{find_lab(lab).slug}.ipynb", code) for code in {"en", lang})
    return frozenset("".join(cell["source"]).strip() for notebook in notebooks for cell in notebook["cells"])


def _rejoined(cells: list[str]) -> list[str]:
    """Put a function that was split across cells together again."""
    joined: list[str] = []
    for source in cells:
        in_function = bool(joined) and bool(re.search(r"^(def |@\w+\.mark)", joined[-1], re.MULTILINE))
        cut_after_decorator = in_function and MARKED.match(joined[-1].strip().splitlines()[-1])
        if cut_after_decorator or (in_function and re.match(r"(\s*\n)?[ \t]+\S", source)):
            joined[-1] += "\n" + source
        else:
            joined.append(source)
    return joined


def _opening(code: list[str]) -> Opening | None:
    """Of several open_lab calls, the one that the student has filled in most."""
    constants: dict[str, Any] = {}
    openings = []
    for source in code:
        for name, text in re.findall(r"(?m)^(\w+) *= *(.{1,200})$", source):
            with suppress(*_UNREADABLE):
                constants[name] = ast.literal_eval(text)
        if (call := find_call(source)) and (opening := _read_call(call, constants)):
            openings.append(opening)
    return max(reversed(openings), key=lambda it: (bool(it.name), it.variant != 1, len(it.data)), default=None)


def _read_call(call: str, constants: dict[str, Any]) -> Opening | None:
    def value(node: ast.expr) -> Any:
        with suppress(*_UNREADABLE):
            return constants.get(node.id) if isinstance(node, ast.Name) else ast.literal_eval(node)

    tree = ast.parse(call, mode="eval").body
    assert isinstance(tree, ast.Call)
    given: dict[str | None, Any] = dict(zip(("lab", "variant", "name", "group"), map(value, tree.args), strict=False))
    given |= {keyword.arg: value(keyword.value) for keyword in tree.keywords}
    try:
        lab = find_lab(given.get("lab")).name
    except InputError:
        return None
    name, group = (
        str(given.get(key) or "").encode(errors="replace").decode().strip()[:200] for key in ("name", "group")
    )
    lang = given["lang"] if given.get("lang") in tuple(LANGUAGES) else "en"
    data = given["data"] if isinstance(given.get("data"), dict) else {}
    return Opening(lab, given.get("variant", 1), name, group, lang, data=data)


def _guessed_opening(code: list[str]) -> Opening:
    """With its first cell gone, a notebook is known by the rows of its work. Only a roster can give its variant."""
    names = {name for source in code if MARKED.search(source) for name in re.findall(r"(?m)^\s+(\w+) *=", source)}

    def likeness(keys: set[str]) -> float:
        return len(keys & names) / len(keys | names)

    best, lab = (
        max((likeness({row.key for row in lab.sheet.rows}), lab.name) for lab in all_labs()) if names else (0, "")
    )
    if best < 0.5:
        raise Refused(Status.FOREIGN)
    return Opening(lab, variant=0)
