"""The columns of a traverse file, and its rows gathered into stations."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

from geodesy_core.survey.headers import POINT_NAMES, POINT_WORDS, Field, X, Y
from geodesy_core.survey.tables import Record, TableFile
from geodesy_core.survey.vocabulary import words_of
from geodesy_core.text.angles import parse_angle, side_letters
from geodesy_core.text.errors import InputError
from geodesy_core.text.language import _, quoted

_LEFT, _RIGHT = (Field("", words=words) for words in ("left lefthand лев* лів*", "right righthand прав*"))
_OF_A_LINE = "line* side* leg* сторон* сторін лини* ліні* ход*"
_MEASURED = (
    "measured observed horizontal horiz hz mean измерен* измер изм вимірян* вим горизонтал* гориз гор средн* середн*"
)
_RHUMBS = "rhumb, rhumbs, румб, румбы, румби"

FIELDS = (
    Field("station", POINT_NAMES, holds="name", words=POINT_WORDS),
    Field(
        "angle",
        "angles, beta, β, угол, углы, кут, кути",
        required=False,
        angle=True,
        words=f"{_MEASURED} {_LEFT.words} {_RIGHT.words} hand interior exterior внутрен* внутріш* внешн* зовнішн*"
        " поворот* по ход* за",
    ),
    Field(
        "distance",
        "distances, проложение, проложения, прокладання, прокладення, проклад, пролож, length, lengths, dist, расстояние,"
        " расстояния, длина, длины, відстань, відстані, віддаль, віддалі, довжина, довжини, hd, s, d, side, сторона",
        holds="length",
        words=f"{_MEASURED} {_OF_A_LINE} grid l",
    ),
    X,
    Y,
    Field(
        "bearing",
        "bearings, azimuth, azimuths, дирекционный угол, дирекционные углы, дирекц угол, дирекц углы, дир угол, дир углы,"
        " дирекційний кут, дирекційні кути, дирекц кут, дир кут, азимут, азимуты, азимути, wcb, az, alpha, α",
        required=False,
        angle=True,
        words=f"{_OF_A_LINE} grid forward fore whole circle",
    ),
    Field(
        "quadrant",
        "четверть, чверть, румб + название, румбы + название, румб + направление, румбы + направление, румб + назва,"
        " румби + назва",
        required=False,
        holds="name",
        words=f"{_OF_A_LINE} rhumb* румб*",
        carried=True,
    ),
    Field("rhumb", _RHUMBS, required=False, angle=True, words=f"{_OF_A_LINE} r value величина значение значення"),
)  # fmt: skip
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
    for record in records:
        if record is records[-1] and _sums_up(record, stops):
            record.table.skipped[record.row] = None
        elif stops and not stops[-1].goes_on and _is_side(record, stops[-1].name):
            stops[-1] = replace(stops[-1], side=record)
        else:
            stops.append(Stop(record, record))
    return stops


def _is_side(record: Record, start: str) -> bool:
    name = record.text("station")
    unnamed = not name or bool(re.match(rf"{re.escape(start)} ?[-–—]", name))
    return unnamed and not any(map(record.has, ("angle", "x", "y"))) and (record.has("distance") or is_aimed(record))


def _sums_up(record: Record, stops: Sequence[Stop]) -> bool:
    """A row of totals that has no label."""
    if record.has("station") or not record.has("distance") or len(stops) < 3:
        return False
    length = sum(it.side.number("distance") for it in stops if it.goes_on)
    return math.isclose(length, record.number("distance"), rel_tol=1e-4)


def is_aimed(record: Record) -> bool:
    return record.has("bearing") or record.has("rhumb")


def bearing_of(record: Record, packed: bool) -> float:
    """From a bearing, or else from a rhumb, whose quadrant may have a column of its own."""
    key = (
        "rhumb"
        if "bearing" not in record.table.columns or (record.has("rhumb") and not record.has("bearing"))
        else "bearing"
    )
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
    if left and right:
        raise table.error(table.header_row, "angle", _("The angles cannot be both left and right."))
    return left if left or right else None
