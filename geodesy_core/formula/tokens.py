"""Typed text cut into numbers, angles, names and signs, each with its place."""

import re
from typing import NamedTuple

from geodesy_core.formula.tree import Span
from geodesy_core.text.errors import InputError
from geodesy_core.text.language import _, quoted


class Unreadable(InputError):
    """A formula cannot be read. The message says what to do, and `span` is the place."""

    def __init__(self, message: str, span: Span, slip: str = "") -> None:
        super().__init__(message)
        self.span, self.slip = span, slip


class Token(NamedTuple):
    kind: str
    """ "number", "angle", "name", "text", "raised" for ², "end", or the sign itself in its plain spelling."""
    text: str
    start: int
    end: int

    @property
    def span(self) -> Span:
        return self.start, self.end


_RAISED = "⁰¹²³⁴⁵⁶⁷⁸⁹"
_LOOK_ALIKES = str.maketrans(
    dict.fromkeys("−–—‐‑‒―﹣－", "-")
    | dict.fromkeys("×·⋅∙•∗", "*")
    | dict.fromkeys("÷∕⁄", "/")
    | dict.fromkeys("º˚", "°")
    | dict.fromkeys("’‘ʹʼ´`", "′")
    | dict.fromkeys("”“ʺ", "″")
    | dict.fromkeys("\u00a0\u2007\u2009\u200a\u202f\u200b\ufeff\t\r\n\\", " ")
    | {"∆": "Δ", "{": "(", "}": ")"}
)
_SPELLINGS = {"^": "**", "≤": "<=", "≥": ">=", "<>": "!=", "≠": "!=", "=": "==", ";": ","}
_PART = r"[0-9]+(?:[.,][0-9]+)?"
_TOKEN = re.compile(
    rf"""\ *(?:
      (?P<angle>{_PART}\ ?°(?:\ ?{_PART}\ ?(?:′(?!′)|'(?!')))?(?:\ ?{_PART}\ ?(?:″|"|''|′′))?)
    | (?P<number>
        (?: (?:[1-9][0-9]{{0,2}}(?:\ [0-9]{{3}})+(?![0-9]) | [0-9]+(?:_[0-9]+)*)
            (?:\.(?:[0-9]{{3}}(?:\ [0-9]{{3}})*\ [0-9]{{1,3}}(?![0-9.]) | [0-9]+(?:_[0-9]+)*)?)?
          | \.[0-9]+ )
        (?:[eEеЕ][+-]?[0-9]+)? )
    | (?P<raised>⁻?[{_RAISED}]+)
    | (?P<name>[^\W\d{_RAISED}][^\W{_RAISED}]*[′″']*)
    | (?P<text>"[^"]*"|'[^']*')
    | (?P<sign>\*\*|//|<=|>=|==|!=|<>|[-+*/%^<>=≤≥≠()\[\],;:|√])
    | (?P<end>\Z) )""",
    re.VERBOSE,
)


def plain_signs(text: str) -> str:
    """Look-alike signs in their plain spelling, letter for letter, so that places stay as they are."""
    return text.translate(_LOOK_ALIKES)


def tokens(text: str, start: int = 0) -> list[Token]:
    found: list[Token] = []
    while not found or found[-1].kind != "end":
        match = _TOKEN.match(text, start)
        if not match or not match.lastgroup:
            raise _stray(text, len(text) - len(text[start:].lstrip(" ")))
        kind, word = match.lastgroup, match[match.lastgroup]
        if kind == "raised":
            word = word.translate(str.maketrans(_RAISED + "⁻", "0123456789-"))
        found.append(Token(_SPELLINGS.get(word, word) if kind == "sign" else kind, word, *match.span(kind)))
        start = match.end()
    return found


def _stray(text: str, place: int) -> Unreadable:
    if text[place] in "′″'\"°":
        message = _("Write an angle in full, like 0°00′30″, or else leave out the sign {piece}.")
    else:
        message = _("A formula cannot hold {piece}. Take it out.")
    return Unreadable(message.format(piece=quoted(text[place])), (place, place + 1))
