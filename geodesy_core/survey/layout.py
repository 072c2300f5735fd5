"""The rows of a table that are not its data: a header of one line or several, column numbers, and totals."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise, zip_longest

from geodesy_core.survey.headers import Field, Match, is_unit, opens_a_header, understand

TALLEST_HEADER = 3
EMPTY = ("", "-", "–", "—")
TextLine = tuple[int, list[str]]

_NUMERIC = re.compile(r"\W*[^\W\d]{0,4}[\s:.]*\d")
_TOTAL = re.compile(
    r"[Σ∑]|(?i:sums?|totals?(?! station)|итого?|всего|сумм[аы]|сума|суми(?=:| кут)|разом|[ву]сього|підсумок"
    r"|составила?|вычислила?|проверила?|склав|обчислив|перевірив|(?:prepared|computed|checked) by)(?![^\W_])"
)
"""Суми alone is also a city."""
_NUMERALS = "I II III IV V VI VII VIII IX X XI XII XIII XIV XV"
_ROMAN = {numeral: str(number) for number, numeral in enumerate(_NUMERALS.split(), 1)}


@dataclass(frozen=True)
class Header:
    """The lines of a file that are taken as its header."""

    lines: Sequence[TextLine]
    fields: Sequence[Field]

    @cached_property
    def texts(self) -> list[str]:
        """A heading over several columns stands in the first of them, and belongs to each, up to the next one above it."""
        joined: list[str] = []
        for level, (_row, upper) in reversed(list(enumerate(self.lines))):
            starts = {place for _row, higher in self.lines[:level] for place, text in enumerate(higher) if text}
            below, joined, over = joined, [], ""
            for place, (text, under) in enumerate(zip_longest(upper, below, fillvalue="")):
                beside = below[place - 1] if place and under and place not in starts else ""
                over = text or (over if beside and is_unit(beside) <= is_unit(under) else "")
                joined.append(", ".join(filter(None, (over, under))))
        return joined

    @cached_property
    def match(self) -> Match:
        return understand(self.texts, self.fields)

    def fit(self, *, clear_cut: bool) -> tuple[int, ...]:
        """Cells between tabs or semicolons are `clear_cut`: they must not be cut again, to shed a word, at its spaces."""
        present = self.match.columns.keys() | self.match.faults.keys()
        required = sum(field.required and field.key in present for field in self.fields)
        places = len(self.match.taken | {place for place, _cause in self.match.faults.values()})
        return min(required, places), clear_cut and places > 1, len(self.match.columns), -len(self.match.faults)

    def measured(self, cells: Sequence[str]) -> list[tuple[Field, str]]:
        """A line's filled cells in the columns of lengths and angles."""
        places = ((it, at) for it in self.fields if it.measured for at in self.match.columns.get(it.key, ()))
        return [(field, cells[at]) for field, at in places if at < len(cells) and cells[at] not in EMPTY]

    def has_numbers(self, cells: Sequence[str]) -> bool:
        return any(_NUMERIC.match(text) for _field, text in self.measured(cells))

    def grown(self, lines: Sequence[TextLine]) -> "Header":
        """With the lines above and below that say more of its columns, so that no word of theirs is lost."""
        rows = [row for row, _cells in lines]
        top, end = rows.index(self.lines[0][0]), rows.index(self.lines[-1][0]) + 1
        while end < len(lines) and end - top <= TALLEST_HEADER and self._is_continued_by(lines[end][1]):
            end += 1
        while top and end - top <= TALLEST_HEADER and self._is_headed_by(lines[top - 1][1]):
            top -= 1
        return Header(lines[top:end], self.fields)

    def _is_continued_by(self, cells: Sequence[str]) -> bool:
        units = (any(cells[1:]) or bool(self.measured(cells))) and all(is_unit(text) for text in cells if text)
        return units or (bool(self.measured(cells)) and _is_words(cells))

    def _is_headed_by(self, cells: Sequence[str]) -> bool:
        """A title stands alone in the first column, or has other words than a header's."""
        spread = [text or (cells[place - 1] if place > 1 else "") for place, text in enumerate([*cells, ""])]
        over = self.measured(spread) if any(cells[1:]) else []
        return any(opens_a_header(text, field) for field, text in over) and not cells[0].startswith("#")


def possible_headers(lines: Sequence[TextLine], fields: Sequence[Field]) -> Iterator[Header]:
    """Each line alone, and then with the lines of words under it."""
    tallest = TALLEST_HEADER if any(field.measured for field in fields) else 1
    for height in range(1, tallest + 1):
        for top in range(len(lines) - height + 1):
            some = lines[top : top + height]
            first = [text for text in some[0][1][height > 1 :] if text]
            if 2 * sum(text[0].isdigit() for text in first) <= len(first) > 0 and all(
                _is_words(cells) for _row, cells in some[1:]
            ):
                yield Header(some, fields)


def _is_words(cells: Sequence[str]) -> bool:
    return any(cells) and not any(map(_NUMERIC.match, cells)) and not numbers_the_columns(cells)


def numbers_the_columns(cells: Sequence[str]) -> bool:
    """1, 2, 3 and so on, as printed forms have under their headings. Of four or more, a column may have been left out."""
    filled = [_ROMAN.get(text) or re.sub(r"^\(|^-(?=.*-$)|[.,]0+$|[).-]$", "", text) for text in cells if text]
    if len(filled) < 3 or not all(re.fullmatch("[1-9][0-9]?", text) for text in filled):
        return False
    steps = [after - before for before, after in pairwise([0, *map(int, filled)])]
    return steps[0] == 1 and min(steps) == 1 and sum(steps) - len(steps) <= (len(steps) > 3)


def is_total(label: object) -> bool:
    """Or a signature, which stands under a table too."""
    return isinstance(label, str) and bool(_TOTAL.match(label))
