"""Text with spaces between its cells. Where the columns are lined up, a cell may be blank or hold single spaces."""

import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, islice

_WORD = re.compile(r'"[^"]*"(?= |$)|[^ ]+(?: [(\[][^)\]]*[)\]][^ ]*|(?<=,) [^\W\d][^ ]*)*')
"""With what follows it in brackets or after a comma."""
_PHRASE = re.compile(r"[^ ]+(?: [^ ]+)*")
_GAP = 2


def split_spaced(lines: Iterable[str], heads_row: int = 0) -> Iterator[tuple[int, list[str]]]:
    """Each row's number and cells. With a `heads_row`, the other rows are placed by its headings."""
    rest = (line.rstrip("\r\n\x1a").expandtabs() for line in lines)
    start = list(islice(rest, heads_row))
    heads = [word.span() for word in _unplaced(start[-1])] if start else []
    for row, line in enumerate(chain(start, rest), 1):
        words, phrases = list(_WORD.finditer(line)), list(_PHRASE.finditer(line))
        if not heads or row == heads_row:
            words = _unplaced(line)
        elif row < heads_row:
            yield row, _placed(phrases, heads, spanning=True) or [line]
            continue
        elif len(words) != len(heads) or len(phrases) > 2:
            if placed := _placed(phrases, heads):
                yield row, placed
                continue
            words = phrases if len(phrases) == len(heads) else words
        yield row, [word[0][1:-1] if re.fullmatch('".*"', word[0]) else word[0] for word in words]


def _unplaced(line: str) -> list[re.Match[str]]:
    phrases = list(_PHRASE.finditer(line))
    return phrases if len(phrases) > 2 else list(_WORD.finditer(line))


def _placed(
    phrases: Sequence[re.Match[str]], heads: Sequence[tuple[int, int]], *, spanning: bool = False
) -> list[str] | None:
    """None unless each phrase has a column of its own: it is under a heading, or flush with the column's right edge."""
    cells = [""] * len(heads)
    for phrase in phrases:
        under = [at for at, (start, end) in enumerate(heads) if start < phrase.end() and phrase.start() < end]
        under = under or [at for at, (start, _end) in enumerate(heads[1:]) if phrase.end() + _GAP == start]
        if not under or (len(under) > 1 and not spanning) or cells[under[0]]:
            return None
        cells[under[0]] = phrase[0]
    return cells
