"""A question or an answer, from a notebook's Markdown to runs of plain text with subscripts and powers."""

import re
from collections.abc import Iterator
from contextlib import suppress

from matplotlib.mathtext import get_unicode_index

from geodesy_core.documents.lessons import MATHS

Run = tuple[str, str]
"""A text, and how it is set: "", "strong", "maths", "sub" or "super"."""

_GROUP = r"\{([^{}]*)\}"
_UNSEEN = ("left", "right", "operatorname", "mathrm", "mathbf", "text", "limits")


def runs(markdown: str) -> list[Run]:
    found: list[Run] = []
    for place, piece in enumerate(re.split(f"({MATHS.pattern})", markdown, flags=re.DOTALL)):
        found += _maths(piece.strip("$")) if place % 2 else _words(piece)
    return [run for run in found if run[0]]


def _words(text: str) -> Iterator[Run]:
    text = re.sub(r"\[([^\[\]]+)\]\([\w./-]+\.ipynb\)|`([^`]+)`", r"\1\2", text)
    for place, piece in enumerate(re.split(r"\*\*(\w[^*\n]*)\*\*(?!\w)", text)):
        yield piece, "strong" if place % 2 else ""


def _maths(latex: str) -> Iterator[Run]:
    latex = re.sub(rf"\\d?frac{_GROUP}{_GROUP}", r"(\1)/(\2)", latex.replace("{,}", ","))
    latex = re.sub(r"\((\\?\w+)\)(?=/)|(?<=/)\((\\?\w+)\)", r"\1\2 ", re.sub(rf"\\sqrt{_GROUP}", r"√(\1)", latex))
    latex = re.sub(r"\\([A-Za-z]+) ?|\\(.)", _sign, latex).replace("''", "″").replace("'", "′").replace("-", "−")
    latex = re.sub(r"√\((\w+)\)", r"√\1", latex).replace(" /", "/")
    for sign, group, letter, text in re.findall(rf"([_^])(?:{_GROUP}|(.))|([^_^]+)", latex):
        yield re.sub("[{}]", "", group or letter or text), {"_": "sub", "^": "super", "": "maths"}[sign]


def _sign(command: re.Match[str]) -> str:
    if not command[1]:
        return " " if command[2] in ",;: \\" else command[2]
    with suppress(ValueError):
        sign = chr(get_unicode_index({"le": r"\leq", "ge": r"\geq"}.get(command[1], f"\\{command[1]}")))
        return sign if sign.isalpha() else f"{sign} "
    return "" if command[1] in _UNSEEN else f"{command[1]} "
