"""A catalogue of points, read in batches so that its length costs no memory."""

import io
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import islice
from typing import Any

import numpy as np

from geodesy_core.survey.catalogue.angles import AngleColumn
from geodesy_core.survey.headers import (
    COORDINATE_WORDS,
    OWN_NAMES,
    POINT_WORDS,
    SERIAL_NUMBERS,
    STATION_NAMES,
    Field,
    H,
    X,
    Y,
)
from geodesy_core.survey.layout import EMPTY, is_total
from geodesy_core.survey.sources import MEGABYTE, Source, open_bytes
from geodesy_core.survey.tables import SPACES, Record, TableFile
from geodesy_core.survey.vocabulary import DEGREE, FOOT, METRE, US_FOOT, Unit
from geodesy_core.text.angles import Axis
from geodesy_core.text.errors import InputError
from geodesy_core.text.language import _
from geodesy_core.text.numbers import parse_number
from geodesy_core.text.safe import as_typed

LARGEST_CATALOGUE = 4096 * MEGABYTE
BLOCK = 2 * MEGABYTE
"""Characters that pandas takes at a time. A file of one block is not worth loading pandas for."""
BATCH = 20_000
"""Rows that are read one by one before they are converted together."""

_ON_THE_ELLIPSOID = (
    f"{COORDINATE_WORDS} geodetic geographic* геодезич* геодезическ* географич* географическ* географічн* x y"
)
_LATITUDES = "lat, latitude, φ, широта, широты, широти, шир, north, n, сш, пн ш, юш, пд ш"
_LONGITUDES = (
    "lon, long, lng, longitude, λ, долгота, долготы, довгота, довготи, долг, довг, east, e, вд, сх д, зд, зх д"
)
_GEODETIC = (
    Field("B", _LATITUDES, angle=True, words=_ON_THE_ELLIPSOID, axis="north"),
    Field("L", _LONGITUDES, angle=True, words=_ON_THE_ELLIPSOID, axis="east"),
)
_TARGET_NAMES = "target, цель, ціль, точка визирования, точка візування, точка наведения"
_NAME = Field(
    "name",
    f"{OWN_NAMES}, {_TARGET_NAMES}, {STATION_NAMES}, {SERIAL_NUMBERS}, p",
    required=False,
    holds="name",
    words=POINT_WORDS,
    carried=True,
)
_HEIGHT = replace(H, carried=True)
_AXES: dict[str, Axis] = {"B": "latitude", "L": "longitude"}
_FROM_A_PROGRAM = re.compile(r"[+-]?(\d+[.,]|[.,]\d+|[\d.,]+[eE][+-]\d+)")
"""Degrees like 55. or 1e-05, which people do not type."""
_EAST_OR_EXPONENT = re.compile(r"[eE](?<=[\d.,].)\d")
"""0E30 is not to be read as zero."""
_LIMITS = {"B": 90, "L": 360}
_COMMENT = re.compile(r"(?:^|[\r\n])[^\w\r\n]*?#")


@dataclass(frozen=True)
class Batch:
    """Columns of equal length."""

    rows: Sequence[int]
    """The numbers of the rows in the file."""
    north: Any
    east: Any
    names: Sequence[str] | None
    heights: Any
    """NaN for a blank, and None where the catalogue has no such column."""
    others: Sequence[Sequence[Any]]


class Catalogue:
    """`name, B, L` or `name, x, y`, with H and any other columns. `packed` angles are D.MMSS.

    `unit` is that of the system's x and y, in metres, and `datum` the names by which a header may call the system.
    """

    def __init__(
        self,
        source: Source,
        *,
        angular: bool,
        packed: bool = False,
        columns: str = "",
        unit: float = 1,
        datum: Sequence[str] = (),
    ) -> None:
        own = next((it for it in (METRE, FOOT, US_FOOT) if abs(it.size - unit) < 1e-12), Unit(f"{unit:g} m", unit))
        coordinates = [
            replace(field, unit=own, words=" ".join([field.words, *datum]))
            for field in (_GEODETIC if angular else (X, Y))
        ]
        self.table = TableFile(source, (*coordinates, _NAME, _HEIGHT), LARGEST_CATALOGUE, columns=columns)
        self._keys = [field.key for field in coordinates]
        self._packed = packed
        self._first = {key: places[0] for key, places in self.table.columns.items()}
        self._others = [place for place in self.table.unused if self.table.header[place] != "-"]
        self._angles = {key: AngleColumn(partial(self._angle, key)) for key in self._keys if key in _AXES}

    @property
    def other_headers(self) -> list[str]:
        return [self.table.header[place] for place in self._others]

    def count_lines(self) -> int | None:
        """About how many rows a text file has under its header. A workbook does not tell."""
        if not self.table.encoding:
            return None
        with open_bytes(self.table.source, LARGEST_CATALOGUE) as file:
            blocks = iter(partial(file.read, BLOCK), b"")
            return sum(block.count(b"\n") or block.count(b"\r") for block in blocks) - self.table.header_row

    def batches(self) -> Iterator[Batch]:
        """Quickly for as long as the file is plain, and from there on row by row."""
        done = self.table.header_row
        for batch in self._plain_batches():
            if batch is None:
                break
            done = batch.rows[-1]
            yield batch
        else:
            return
        records = (record for record in self.table.records() if record.row > done)
        while some := list(islice(records, BATCH)):
            yield self._from_records(some)

    def _from_records(self, records: Sequence[Record]) -> Batch:
        north, east, heights = np.array([self._numbers(record) for record in records]).T
        return Batch(
            [record.row for record in records],
            north,
            east,
            [_name(record.cells[self._first["name"]]) for record in records] if "name" in self._first else None,
            heights if "H" in self._first else None,
            [[record.cells[place] for record in records] for place in self._others],
        )

    def _numbers(self, record: Record) -> list[float]:
        north, east = (
            record.read(key, partial(self._angle, key)) if key in _AXES else record.number(key) for key in self._keys
        )
        return [north, east, record.number("H") if record.has("H") else np.nan]

    def _angle(self, key: str, value: Any) -> float:
        heading, axis = self.table.headings[key], _AXES[key]
        if isinstance(value, str) and _FROM_A_PROGRAM.fullmatch(value):
            value = parse_number(value)
        try:
            return heading.degrees(value, packed=self._packed, axis=axis)
        except InputError as error:
            if axis == "latitude" and 90 < abs(heading.degrees(value, packed=self._packed)) <= 180:
                raise InputError(f"{error} {_('Are B and L swapped?')}") from None
            raise

    def _plain_batches(self) -> Iterator[Batch | None]:
        """The file's blocks, up to None for the first that needs the care of Record."""
        table = self.table
        if not table.delimiter:
            yield None
            return
        with io.TextIOWrapper(open_bytes(table.source, LARGEST_CATALOGUE), table.encoding, newline="") as file:
            done = sum(1 for _line in islice(file, table.header_row))
            try:
                while lines := file.readlines(BLOCK):
                    rows = [row for row, line in enumerate(lines, done + 1) if not line.isspace()]
                    text = "".join(line for line in lines if not line.isspace())
                    if done == table.header_row and len(text) < BLOCK / 2:
                        yield None
                    elif rows:
                        yield self._from_text(text, rows)
                    done += len(lines)
            except UnicodeError:
                yield None

    def _needs_care(self, text: str) -> bool:
        """Whether it holds anything that pandas and Record would take differently."""
        lined_up = ("  ", "\t", '"') if self.table.delimiter == SPACES else ()
        return bool(
            any(mark in text for mark in (*"\0\x1a\ufeff\u200b", *lined_up))
            or ("#" in text and _COMMENT.search(text))
            or is_total(text[text.rfind("\n", 0, -1) + 1 :].lstrip(f'" {self.table.delimiter}'))
            or ("B" in self._keys and _EAST_OR_EXPONENT.search(text))
        )

    def _from_text(self, text: str, rows: Sequence[int]) -> Batch | None:
        """None unless each line is one point, whose numbers Record would read in the same way."""
        import pandas as pd

        if self._needs_care(text):
            return None
        table, numeric = self.table, [key for key in self._first if key != "name"]
        places = {self._first[key] for key in numeric if key not in _AXES or self._in_decimal_degrees(key)}
        blanks: dict[Any, list[str]] = {place: [""] for place in places}
        try:
            frame = pd.read_csv(
                io.StringIO(text),
                sep=table.delimiter,
                header=None,
                decimal=table.decimal_mark or ".",
                dtype={place: object for place in range(len(table.header)) if place not in places},
                keep_default_na=False,
                na_values=blanks,
                skipinitialspace=True,
                low_memory=False,
            )
        except ValueError:
            return None
        if frame.shape != (len(rows), len(table.header)):
            return None
        numbers = {key: self._column(key, frame) for key in numeric}
        if any(column is None for column in numbers.values()):
            return None
        in_range = all((abs(numbers[key]) <= _LIMITS.get(key, 1e300)).all() for key in self._keys)
        if not in_range or np.isinf(numbers.get("H", 0)).any():
            return None

        def texts(place: int) -> list[str]:
            return list(map(str.strip, frame[place].tolist()))

        names = texts(self._first["name"]) if "name" in self._first else None
        if names and "'" in text:
            names = list(map(as_typed, names))
        north, east = (numbers[key] for key in self._keys)
        return Batch(rows, north, east, names, numbers.get("H"), [texts(place) for place in self._others])

    def _in_decimal_degrees(self, key: str) -> bool:
        """Whether a bare number in this column needs no more reading."""
        heading = self.table.headings[key]
        return (
            len(self.table.columns[key]) == 1
            and heading.angle in (None, DEGREE)
            and not (heading.reversed or self._packed)
        )

    def _column(self, key: str, frame: Any) -> Any:
        parts = [frame[place] for place in self.table.columns[key]]
        if parts[0].dtype.kind in "if":
            scale = 1 if key in _AXES else self.table.headings[key].scale(self.table.fields[key].unit)
            return parts[0].to_numpy(float) * scale
        cells = [part.tolist() for part in parts]
        if key not in _AXES or any(set(map(type, part)) != {str} for part in cells):
            return None
        if len(cells) == 1:
            return self._angles[key].read(cells[0])
        whole = all(cell.strip() not in EMPTY for part in cells for cell in set(part))
        return self._angles[key].read(list(map(" ".join, zip(*cells, strict=True)))) if whole else None


def _name(cell: Any) -> str:
    """A workbook holds point 12 as a number."""
    return as_typed(str(int(cell) if isinstance(cell, float) and cell.is_integer() else cell))
