"""Questions and answers as HTML. The pages load nothing, so their few formulas are set in plain letters."""

import re
import unicodedata
from collections.abc import Callable
from contextlib import suppress
from functools import lru_cache
from html import escape

from geodesy_core.sheet.table import symbol_html

_SIGNS = {
    "pm": "±",
    "circ": "°",
    "cdot": "·",
    "times": "×",
    "le": "≤",
    "ge": "≥",
    "approx": "≈",
    "sum": "Σ",
    "sqrt": "√",
    **dict.fromkeys(("operatorname", "mathrm", "text", "left", "right"), ""),
}
_MATHS = re.compile(r"\$\$([^$]+)\$\$|\$(?!\s)([^$\n]+)(?<!\s)\$(?!\w)")
"""Excel's $B$2 is none."""
_GROUP = r"\{((?:[^{}]|\{[^{}]*\})*)\}"


@lru_cache(maxsize=1024)
def prose_html(markdown: str) -> str:
    """A lesson's text, less its marks of emphasis."""
    return _with_maths(markdown[:2000], lambda text: escape(re.sub("[*`]", "", text)))


def written_html(answer: str) -> str:
    """A student's text. Outside its formulas every sign stays, for a star may be a product."""
    return _with_maths(answer, escape)


def _with_maths(text: str, words: Callable[[str], str]) -> str:
    pieces = enumerate(_MATHS.split(text))
    return "".join(_maths(piece) if place % 3 else words(piece) for place, piece in pieces if piece)


def _maths(latex: str) -> str:
    text, found = latex, 1
    while found:
        text, found = re.subn(rf"\\[dt]?frac{_GROUP}{_GROUP}", lambda it: f"{_term(it[1])}/{_term(it[2])}", text)
    text = re.sub(rf"(\\sqrt|\^){_GROUP}", lambda it: f"{it[1]}{{{_term(it[2])}}}", text)
    text = re.sub(r"\\[,;! ]", " ", re.sub(r"\\([A-Za-z]+) ?", _letter, text))
    text = re.sub("[{}]", "", symbol_html(text.replace("''", "″").replace("'", "′"))).replace("^°", "°")
    return "<i>" + re.sub(r"\^([23])(?!\d)", lambda it: "²³"[int(it[1]) - 2], text) + "</i>"


def _term(latex: str) -> str:
    """In brackets, unless it is one number or one symbol."""
    is_single = re.fullmatch(r"[\d.,]+|(\\[A-Za-z]+|\w)'*([_^](\w|\{\w+\}))*", latex.strip())
    return f"{{{latex.strip()}}}" if is_single else f"({latex})"


def _letter(command: re.Match[str]) -> str:
    with suppress(KeyError):
        name = command[1].removeprefix("var").upper().replace("LAMBDA", "LAMDA")
        return unicodedata.lookup(f"GREEK {'CAPITAL' if command[1][0].isupper() else 'SMALL'} LETTER {name}")
    return _SIGNS.get(command[1], f"{command[1]} ")
