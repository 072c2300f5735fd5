"""Units and hemispheres that a file states elsewhere than over their columns, where they would be lost."""

import re
from collections.abc import Iterator, Sequence
from typing import Any

from geodesy_core.survey.headings import Heading
from geodesy_core.survey.layout import EMPTY, Header
from geodesy_core.survey.vocabulary import (
    ANGLES,
    AXES,
    DEGREE,
    DMS,
    LENGTHS,
    MINUTE,
    SECOND,
    SIDES,
    UNITS,
    Unit,
    plain,
    words_of,
)
from geodesy_core.text.language import _, quoted

_BEFORE_A_UNIT = UNITS | {plain(word) for word in ("in", "в", "у")}
_LONGEST_UNIT = 4
_HEMISPHERE = re.compile(
    r"(?i)\b(west|south|западн|южн|західн|південн)\w* "
    r"(hemisphere|longitude|latitude|полушар|долгот|широт|півкул|довгот)\w*"
)


def find(header: Header, title: str, rows: Sequence[Sequence[Any]]) -> Iterator[tuple[str, str]]:
    """The column of each, which is empty for the title, and the cause of the refusal."""
    unit = _("The unit {unit} would be lost here. Put it in the header of each column that has it, like x (ft).")
    yield from (("", unit.format(unit=quoted(text))) for text in _units_in(title) if _is_lost(text, header))
    has_latitude = any(it.angle and it.axis for it in header.fields if it.key in header.match.columns)
    if has_latitude and (found := _HEMISPHERE.search(title)):
        text = _("{words} would be lost here. Put it in the column's header, like L (W), or give each value its sign.")
        yield "", text.format(words=quoted(found[0]))
    for place in sorted(set(range(len(header.texts))) - header.match.taken):
        column = header.texts[place]
        cells = dict.fromkeys(str(row[place]) for row in rows if row[place] not in EMPTY)
        if plain(column, " ") in UNITS:
            yield from ((column, unit.format(unit=quoted(text))) for text in cells if _is_lost(text, header))
        elif axis := _axis_before(place, header):
            sides = {SIDES.get(plain(text, " "), "") for text in cells}
            if sides - {axis} and {AXES.get(side) for side in sides} == {axis}:
                yield column, _("It seems to hold hemispheres. If so, head it N/S or E/W; if not, move it.")


def _units_in(title: str) -> Iterator[str]:
    """As in "Coordinates in feet" or "Units: gon". One letter is more likely an abbreviation: в г. Омске."""
    words = words_of(title)
    for start in (at + 1 for at, word in enumerate(words) if word.plain in _BEFORE_A_UNIT):
        phrases = (" ".join(it.typed for it in words[start : start + size]) for size in range(_LONGEST_UNIT, 0, -1))
        if found := next((text for text in phrases if len(text) > 1 and _unit(text)), None):
            yield found


def _unit(text: str) -> Unit | None:
    return LENGTHS.get(plain(text, " ")) or ANGLES.get(plain(text, " "))


def _is_lost(text: str, header: Header) -> bool:
    """Whether it is a unit that no column is read in, while some column names none."""
    unit, headings = _unit(text), header.match.headings
    fields = [(field, headings[field.key]) for field in header.fields if field.key in headings]
    if unit in LENGTHS.values():
        lengths = [(field, it) for field, it in fields if field.holds.startswith("length")]
        read_in = {it.unit_for(field.unit) for field, it in lengths}
        return any(not it.length for _field, it in lengths) and all(Heading(unit).unit_for(it) != it for it in read_in)
    angles = [it.angle for field, it in fields if field.angle or field.holds == "length or angle"]
    return None in angles and unit not in (None, DEGREE, MINUTE, SECOND, DMS, *angles)


def _axis_before(place: int, header: Header) -> str:
    """Of the latitude or longitude that ends in the column before this one."""
    angles = (field for field in header.fields if field.angle)
    return next((it.axis for it in angles if place - 1 in header.match.columns.get(it.key, ())), "")
