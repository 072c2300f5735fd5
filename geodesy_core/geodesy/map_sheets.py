"""The sheets of the topographic map, from 1:1 000 000 to 1:2000: their names and their frames."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import NamedTuple

from geodesy_core.text.angles import wrap
from geodesy_core.text.errors import InputError
from geodesy_core.text.language import _, quoted
from geodesy_core.text.numbers import format_number, tidy

MILLION = 1_000_000
BELTS = "ABCDEFGHIJKLMNOPQRSTUV"
COLUMNS = 60
HEIGHT, WIDTH = 4, 6
"""Of a 1:1 000 000 sheet, in degrees."""
POLAR_CAP = HEIGHT * len(BELTS)
SOUTHERN = " (Ю.П.)"

_ROMAN_UNITS = ("", "I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX")


class Division(NamedTuple):
    """How a scale's sheets are cut from a parent sheet. The labels run row by row from the north-west."""

    parent: int
    labels: Sequence[str]

    @property
    def side(self) -> int:
        return math.isqrt(len(self.labels))


DIVISIONS = {
    500_000: Division(MILLION, tuple("АБВГ")),
    200_000: Division(MILLION, tuple("X" * (n // 10) + _ROMAN_UNITS[n % 10] for n in range(1, 37))),
    100_000: Division(MILLION, tuple(map(str, range(1, 145)))),
    50_000: Division(100_000, tuple("АБВГ")),
    25_000: Division(50_000, tuple("абвг")),
    10_000: Division(25_000, tuple("1234")),
}
SCALES = (MILLION, *DIVISIONS)
PLAN_DIVISIONS = {
    5000: Division(100_000, tuple(map(str, range(1, 257)))),
    2000: Division(5000, tuple("абвгдежзи")),
}
"""The sheets of plans, whose own labels stand in brackets: F-36-34-(234-б)."""
_CUTS = DIVISIONS | PLAN_DIVISIONS


class Frame(NamedTuple):
    """The parallels and meridians that bound a sheet, in degrees."""

    south: float
    north: float
    west: float
    east: float


def _lineage(scale: int) -> list[int]:
    """The scales through which a 1:1 000 000 sheet is cut down to this one."""
    return [] if scale == MILLION else [*_lineage(_CUTS[scale].parent), scale]


def _across(scale: int) -> int:
    """How many sheets of this scale lie along one side of a 1:1 000 000 sheet."""
    return math.prod(_CUTS[step].side for step in _lineage(scale))


@dataclass(frozen=True)
class MapSheet:
    """One cell of a scale's grid. Row 0 lies just north of the equator, and column 0 just east of 180°."""

    scale: int
    row: int
    column: int

    @classmethod
    def at(cls, B: float, L: float, scale: int) -> "MapSheet":
        """The sheet that holds a point. A point on a frame belongs to the sheet north or east of it."""
        if not -POLAR_CAP <= B < POLAR_CAP:
            raise InputError(_("Beyond latitude 88° lies the polar cap, which is not cut into sheets."))
        # In whole micro-arc-seconds, so that 50°20′ is on its frame although no float is.
        north, east = (round(angle * 3600e6) * _across(scale) for angle in (B, wrap(L, -180) + 180))
        row, column = north // (HEIGHT * 3600 * 10**6), east // (WIDTH * 3600 * 10**6)
        return cls(scale, min(row, len(BELTS) * _across(scale) - 1), column % (COLUMNS * _across(scale)))

    @property
    def frame(self) -> Frame:
        across = _across(self.scale)
        south, north = (row * HEIGHT / across for row in (self.row, self.row + 1))
        west, east = (column * WIDTH / across - 180 for column in (self.column, self.column + 1))
        return Frame(south, north, west, east)

    @property
    def parent(self) -> "MapSheet":
        division = _CUTS[self.scale]
        return MapSheet(division.parent, self.row // division.side, self.column // division.side)

    @property
    def place(self) -> int:
        """Its place among its parent's parts, from 0."""
        side = _CUTS[self.scale].side
        return (side - 1 - self.row % side) * side + self.column % side

    def part(self, scale: int, place: int) -> "MapSheet":
        side = _CUTS[scale].side
        down, right = divmod(place, side)
        return MapSheet(scale, (self.row + 1) * side - 1 - down, self.column * side + right)

    @property
    def labels(self) -> tuple[str, ...]:
        """The pieces of its name."""
        if self.scale == MILLION:
            return BELTS[self.row if self.row >= 0 else -1 - self.row], str(self.column + 1)
        return *self.parent.labels, _CUTS[self.scale].labels[self.place]

    @property
    def name(self) -> str:
        return joined_name([self])

    @property
    def printed_run(self) -> list["MapSheet"]:
        """The sheets printed as one with it: two beyond latitude 60°, and four (three at 1:200 000) beyond 76°."""
        latitude = abs(self.frame.south + self.frame.north) / 2
        count = 1 if latitude < 60 else 2 if latitude < 76 else 3 if self.scale == 200_000 else 4
        first = self.column - self.column % count
        return [replace(self, column=first + step) for step in range(count)]


def joined_name(run: Sequence[MapSheet]) -> str:
    """The name of sheets side by side, such as P-35-1,2 or T-57-В,Г,58-В,Г."""
    pieces = [_spelt(run[0], 0)]
    for before, sheet in pairwise(run):
        same = [ours == theirs for ours, theirs in zip(sheet.labels, before.labels, strict=True)]
        pieces.append(_spelt(sheet, same.index(False)))
    return ",".join(pieces) + (SOUTHERN if run[0].row < 0 else "")


def _spelt(sheet: MapSheet, start: int) -> str:
    """Its labels from this one on."""
    if sheet.scale not in PLAN_DIVISIONS:
        return "-".join(sheet.labels[start:])
    return "-".join([*sheet.labels[start:3], f"({'-'.join(sheet.labels[max(start, 3) :])})"])


def joined_frame(run: Sequence[MapSheet]) -> Frame:
    return run[0].frame._replace(east=run[-1].frame.east)


_AS_LATIN = str.maketrans("АВСЕНІКМОРТХΓ", "ABCEHIKMOPTXГ")
_QUARTER_LOOK_ALIKES = {"6": "Б", "R": "Г"}
_SOUTHERN_MARK = re.compile(r"^[XS]-?(?=[A-V][- ]?\d)|\(? ?(Ю\.? ?П|ПД\.? ?П|(?<=\()S)\.? ?\)?$")
_HEAD = re.compile(r"^([A-Z])(?=\d)")


def read_sheets(name: object, scale: int | None = None) -> list[MapSheet]:
    """The sheet that a name means, or the sheets of a joined name from west to east.

    Case, the kind of dash, and Latin or Cyrillic look-alikes do not matter: a Latin B is the Cyrillic В.
    Any label may be written as its number. Without `scale`, a number after the column means 1:100 000.
    """
    text = _latin(tidy(name))
    text, southern = _SOUTHERN_MARK.subn("", text)
    run: list[MapSheet] = []
    labels: list[str] = []
    try:
        for piece in re.split("[,;_]", text):
            tail = re.split("[- ]+", _HEAD.sub(r"\1-", re.sub("[()]", " ", piece).strip()))
            labels = labels[: -len(tail)] + tail
            run.append(
                _read_one(labels, scale or _scale_of(labels[2:], bracketed="(" in text), southern=bool(southern))
            )
        if run != [replace(run[0], column=run[0].column + step) for step in range(len(run))]:
            raise InputError(_("joined sheets must follow one another from west to east"))
    except InputError as cause:
        raise InputError(
            _("Cannot read the sheet name {value}: {cause}.").format(value=quoted(name), cause=cause)
        ) from None
    return run


def scale_text(scale: int) -> str:
    return f"1:{format_number(scale, 0)}"


def _latin(text: str) -> str:
    return text.upper().translate(_AS_LATIN)


def _read_one(labels: list[str], scale: int, *, southern: bool) -> MapSheet:
    if len(labels) < 2 or labels[0] not in tuple(BELTS) or not 1 <= _number(labels[1]) <= COLUMNS:
        raise InputError(_("it must begin with a belt from A to V and a column from 1 to 60, like M-36"))
    belt, parts = BELTS.index(labels[0]), labels[2:]
    sheet = MapSheet(MILLION, -1 - belt if southern else belt, _number(labels[1]) - 1)
    if len(parts) != len(_lineage(scale)):
        raise InputError(
            _("a name at {scale} is built like {example}").format(
                scale=scale_text(scale), example=MapSheet(scale, 0, 0).name
            )
        )
    for label, step in zip(parts, _lineage(scale), strict=True):
        sheet = sheet.part(step, _place_of(label, step))
    return sheet


def _scale_of(parts: list[str], *, bracketed: bool) -> int:
    if bracketed or (len(parts) > 1 and _number(parts[1]) > 9):
        return 5000 if len(parts) <= 2 else 2000
    if len(parts) == 1 and not parts[0].isdecimal():
        return 200_000 if set(parts[0]) <= set("IVX") else 500_000
    return (MILLION, 100_000, 50_000, 25_000, 10_000)[min(len(parts), 4)]


def _place_of(label: str, scale: int) -> int:
    labels = _CUTS[scale].labels
    if 1 <= _number(label) <= len(labels):
        return _number(label) - 1
    try:
        return [_latin(known) for known in labels].index(_QUARTER_LOOK_ALIKES.get(label, label))
    except ValueError:
        raise InputError(
            _("the sheets at {scale} run from {first} to {last}, and {label} is not among them").format(
                scale=scale_text(scale), first=labels[0], last=labels[-1], label=quoted(label)
            )
        ) from None


def _number(label: str) -> int:
    return int(label) if label.isdecimal() else 0
