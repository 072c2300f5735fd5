"""The columns of a traverse file, and its rows gathered into stations."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Any

from geodesy_core.survey.headers import POINT_NAMES, POINT_WORDS, Field, X, Y
from geodesy_core.survey.tables import Record, TableFile
from geodesy_core.survey.vocabulary import SIDES, plain, words_of
from geodesy_core.text.angles import parse_angle, side_letters
from geodesy_core.text.errors import InputError
from geodesy_core.text.language import _, quoted

_LEFT, _RIGHT = (Field("", words=words) for words in ("left lefthand clockwise лев* лів*", "right righthand прав* пр"))
_OF_A_LINE = "line* side* leg* сторон* сторін лини* ліні* ход*"
_MEASURED = (
    "measured observed horizontal horiz hz mean измерен* измер изм вимірян* вим горизонтал* гориз гор средн* середн*"
)
_RHUMBS = "rhumb, rhumbs, румб, румбы, румби, reduced bearing, quadrant bearing, quadrantal bearing"
LINE_NAMES = "from, от, від, line, lines, course, leg, линия, линии, лінія, лінії"

FIELDS = (
    Field("station", f"{POINT_NAMES}, {LINE_NAMES}", holds="name", words=POINT_WORDS),
    Field(
        "angle",
        "angles, beta, β, угол, углы, кут, кути, ha, hz,"
        " corrected + angle, исправленные + углы, виправлені + кути",
        required=False,
        angle=True,
        words=f"{_MEASURED} {_LEFT.words} {_RIGHT.words} hand interior internal included exterior external"
        " внутрен* внутріш* внешн* зовнішн* поворот* по ход* за",
    ),
    Field(
        "distance",
        "distances, проложение, проложения, прокладання, прокладення, проклад, пролож, length, lengths, dist, расстояние,"
        " расстояния, длина, длины, відстань, відстані, віддаль, віддалі, довжина, довжини, hd, s, d, side, сторона,"
        " прол, меры линий, міри ліній, l",
        holds="length",
        words=f"{_MEASURED} {_OF_A_LINE} grid",
    ),
    X,
    Y,
    Field(
        "bearing",
        "bearings, azimuth, azimuths, дирекционный угол, дирекционные углы, дирекц угол, дирекц углы, дир угол, дир углы,"
        " дирекційний кут, дирекційні кути, дирекц кут, дир кут, азимут, азимуты, азимути, wcb, az, alpha, α",
        required=False,
        angle=True,
        words=f"{_OF_A_LINE} grid forward fore whole circle from-north",
    ),
    Field(
        "quadrant",
        "четверть, чверть, румб + название, румбы + название, румб + направление, румбы + направление, румб + назва,"
        " румби + назва, румбы + назв, румби + назв",
        required=False,
        holds="name",
        words=f"{_OF_A_LINE} rhumb* румб*",
        carried=True,
    ),
    Field("rhumb", _RHUMBS, required=False, angle=True, words=f"{_OF_A_LINE} r value величина значение значення"),
)  # fmt: skip
_CARDINAL = {"north": 0.0, "east": 90.0, "south": 180.0, "west": 270.0}
_CORRECTION = re.compile(r"(?<=\S) \([+−-][\d.,]+[′″]\)$")
"""As our own sheet prints it beside a measured angle."""


@dataclass(frozen=True)
class Stop:
    """A station's row, and the row of the side that leaves it: the same one, or the one below."""

    row: Record
    side: Record

    @property
    def name(self) -> str:
        return self.row.text("station")

    @property
    def placed(self) -> bool:
        return self.row.has("x") or self.row.has("y")

    @property
    def turns(self) -> bool:
        return self.row.has("angle")

    @property
    def goes_on(self) -> bool:
        return self.side.has("distance")


def stops_of(records: Sequence[Record]) -> list[Stop]:
    stops: list[Stop] = []
    last_side = next((record for record in reversed(records) if record.has("distance")), None)
    for record, following in zip(records, [*records[1:], None], strict=True):
        if record is last_side and _sums_up(record, stops, last=following is None):
            record.table.skipped |= {it.row: None for it in records if it.row >= record.row}
            break
        if stops and not stops[-1].goes_on and _is_side(record, stops, following):
            stops[-1] = replace(stops[-1], side=record)
        else:
            stops.append(Stop(record, record))
    if _sides_arrive(stops):
        return [replace(stop, side=next_stop.side) for stop, next_stop in pairwise([*stops, stops[0]])]
    return stops


def _is_side(record: Record, stops: Sequence[Stop], following: Record | None) -> bool:
    """It has no name, or one like A–B or AB."""
    name, start = record.text("station"), stops[-1].name
    end = following.text("station") if following else stops[0].name
    unnamed = not name or bool(re.match(rf"{re.escape(start)} ?[-–—]", name)) or name == start + end
    return unnamed and not any(map(record.has, ("angle", "x", "y"))) and (record.has("distance") or is_aimed(record))


def _sums_up(record: Record, stops: Sequence[Stop], *, last: bool) -> bool:
    """A row of totals, known by its length. Only one of both angles and sides, unlabelled, may have rows under it."""
    may_be_a_side = not last and (record.has("station") or not record.has("angle"))
    if len(stops) < 3 or record.has("x") or may_be_a_side:
        return False
    length = sum(it.side.number("distance") for it in stops if it.goes_on)
    return math.isclose(length, record.number("distance"), rel_tol=1e-4)


def _sides_arrive(stops: Sequence[Stop]) -> bool:
    """By bearings, where every row but the first has a side: each is the one that arrives at its station."""
    first, *rest = stops
    bare = first.placed and not (first.turns or first.goes_on or is_aimed(first.side))
    return bare and bool(rest) and all(it.goes_on and is_aimed(it.side) and not it.turns for it in rest)


def is_aimed(record: Record) -> bool:
    return record.has("bearing") or record.has("rhumb")


def bearing_of(record: Record, packed: bool) -> float:
    """From a bearing, or else from a rhumb, whose quadrant may have a column of its own."""
    key = (
        "rhumb"
        if "bearing" not in record.table.columns or (record.has("rhumb") and not record.has("bearing"))
        else "bearing"
    )
    if side := SIDES.get(plain(record.text(key), " ").removeprefix("due ")):
        return _CARDINAL[side]
    size, quadrant = record.angle(key, packed=packed), record.read(key, _letters)
    if not quadrant and record.has("quadrant") and (key == "rhumb" or "rhumb" not in record.table.columns):
        return record.read("quadrant", lambda letters: _in_quadrant(letters, size))
    if len(quadrant) == 1 or (key == "rhumb" and not quadrant):
        raise record.error(key, _no_quadrant(record.text(key)))
    return size % 360


def _letters(value: Any) -> str:
    return side_letters(value) if re.search(r"[^\W\d]", str(value)) else ""


def _in_quadrant(letters: Any, size: float) -> float:
    if len(side_letters(rhumb := f"{letters} {size:.12f}")) != 2:
        raise InputError(_no_quadrant(letters))
    return parse_angle(rhumb)


def _no_quadrant(value: object) -> str:
    return _("{value} names no quadrant. Write a rhumb like NE 24°03′.").format(value=quoted(value))


def angle_of(record: Record, packed: bool) -> float:
    cells = [_CORRECTION.sub("", cell) if isinstance(cell, str) else cell for cell in record.cells]
    if (angle := replace(record, cells=cells).angle("angle", packed=packed)) < 0:
        text = _("The angle {value} is negative. It must lie between 0° and 360°.")
        raise record.error("angle", text.format(value=quoted(record.text("angle"))))
    return angle


def left_hand(table: TableFile) -> bool | None:
    """Whether the header calls the angles left or right, if it does."""
    words = words_of(table.header[table.columns["angle"][0]]) if "angle" in table.columns else ()
    left, right = (any(side.allows(word.plain) for word in words) for side in (_LEFT, _RIGHT))
    if re.search(r"\bto (the )?(left|right)\b", " ".join(word.plain for word in words)):
        cause = _(
            "In American use an angle to the right runs clockwise from the backsight, and so lies on the left of the"
            " traverse. Head the column “left-hand angle” or “right-hand angle”, by the side on which it lies."
        )
        raise table.error(table.header_row, "angle", cause)
    if left and right:
        raise table.error(table.header_row, "angle", _("The angles cannot be both left and right."))
    return left if left or right else None
