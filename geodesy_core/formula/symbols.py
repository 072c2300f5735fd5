"""Symbols as a sheet writes them: σ_1, A_{1,2}, β′."""

import re
from collections.abc import Iterator


def subscripts(symbol: str) -> Iterator[tuple[str, str]]:
    """A symbol as pairs of text and the subscript that follows it."""
    for text, braced, bare in re.findall(r"([^_]+)(?:_\{([^}]*)\}|_([^\W_]+))?", symbol):
        yield text, braced or bare


def flat(symbol: str) -> str:
    return "".join(text + subscript for text, subscript in subscripts(symbol))
