"""The one table reader: CSV, TSV, space-separated text and XLSX, as people really save them."""

import csv
import io
import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import islice, zip_longest
from typing import Any, TypeVar

from geodesy_core.survey import sources
from geodesy_core.survey.headers import NOT_METRES, Field, is_unit, match_header, unit_of
from geodesy_core.survey.sources import Source
from geodesy_core.text.angles import Axis, parse_angle
from geodesy_core.text.errors import InputError
from geodesy_core.text.language import _, quoted
from geodesy_core.text.numbers import parse_number

MOST_RECORDS = 200_000
HEADER_WITHIN = 50
"""The header is looked for in this many first rows."""
SPACES = " "
_DELIMITERS = ("\t", ";", ",", "|", SPACES)
_EMPTY = ("", "-", "–", "—")

T = TypeVar("T")
Line = tuple[int, list[Any]]
"""A row's number in the file, from 1, and its cells."""


def read_records(source: Source, fields: Sequence[Field]) -> list["Record"]:
    """All rows under the header, of which there is at least one."""
    records = list(islice(TableFile(source, fields).records(), MOST_RECORDS + 1))
    if not records:
        raise InputError(_("{file} has a header but no rows.").format(file=source.name))
    if len(records) > MOST_RECORDS:
        raise InputError(_("{file} has more than {limit} rows.").format(file=source.name, limit=MOST_RECORDS))
    return records


class TableFile:
    """A file whose header has been found. Its rows are read as they are asked for."""

    def __init__(self, source: Source, fields: Sequence[Field], largest: int = sources.LARGEST_FILE) -> None:
        self.source, self.largest = source, largest
        with sources.open_bytes(source, largest) as file:
            start = file.read(sources.MEGABYTE)
        self.encoding = "" if sources.is_workbook(start) else sources.detect_encoding(source.name, start)
        """Empty for a workbook."""
        self.delimiter = self.worksheet = ""
        self.header: list[str] = []
        self.header_row = 0
        self.columns: dict[str, tuple[int, ...]] = {}
        self._find_header(fields)
        numbers = [cell for _row, cells in islice(self.lines(), 500) for cell in cells if isinstance(cell, str)]
        marks = {
            found[1]
            for cell in numbers
            if (found := re.fullmatch(r"-?\d+([.,])\d+", cell)) and not _may_be_grouped(cell)
        }
        self.decimal_mark = marks.pop() if len(marks) == 1 else ""
        """The one that the first rows use beyond doubt, if they agree."""

    def _find_header(self, fields: Sequence[Field]) -> None:
        if self.encoding:
            ways = [(delimiter, "") for delimiter in _DELIMITERS]
        else:
            with sources.open_workbook(self.source) as workbook:
                ways = [("", sheet.title) for sheet in workbook.worksheets if sheet.sheet_state == "visible"]
        best = (0, 0)
        for way in ways:
            lines = [(row, [_text(cell) for cell in cells]) for row, cells in islice(self._split(*way), HEADER_WITHIN)]
            for row, header in _possible_headers(lines):
                columns = match_header(header, fields)
                fit = (sum(field.required and field.key in columns for field in fields), len(columns))
                if fit > best:
                    best, self.header, self.header_row, self.columns = fit, header, row, columns
                    self.delimiter, self.worksheet = way
        if missing := [field.key for field in fields if field.required and field.key not in self.columns]:
            text = _("{file} has no column {missing}. Its header must name the columns: {columns}.")
            raise InputError(
                text.format(file=self.source.name, missing=missing[0], columns=", ".join(f.key for f in fields))
            )
        for key, (first, *_rest) in self.columns.items():
            if self.header[first].casefold() in (text.casefold() for text in self.header[first + 1 :]):
                raise self.error(self.header_row, key, _("Two columns have this name."))
            own_units = next(field.units.split() for field in fields if field.key == key)
            if unit_of(self.header[first]) in NOT_METRES - set(own_units):
                raise self.error(self.header_row, key, _("Lengths must be in metres, and angles in degrees."))

    def _split(self, delimiter: str, worksheet: str) -> Iterator[Line]:
        if not self.encoding:
            with sources.open_workbook(self.source) as workbook:
                workbook[worksheet].reset_dimensions()
                yield from enumerate(map(list, workbook[worksheet].iter_rows(values_only=True)), 1)
            return
        with io.TextIOWrapper(sources.open_bytes(self.source, self.largest), self.encoding, newline="") as file:
            reader = csv.reader(file, delimiter=delimiter, skipinitialspace=True)
            try:
                if delimiter == SPACES:
                    yield from self._spaced(file)
                else:
                    yield from ((reader.line_num, cells) for cells in reader)
            except UnicodeError:
                raise sources.unknown_encoding(self.source.name) from None
            except csv.Error:
                raise self.error(reader.line_num, "", _("A cell is too long. Is a quotation mark left open?")) from None

    def _spaced(self, file: Iterator[str]) -> Iterator[Line]:
        """Cells between spaces. Where the columns are lined up, a cell may be blank or hold single spaces."""
        heads: list[tuple[int, int]] = []
        for row, line in enumerate(file, 1):
            line = line.rstrip("\r\n\x1a").expandtabs()
            words = list(re.finditer(r'"[^"]*"(?= |$)|[^ ]+', line))
            phrases = list(re.finditer(r"[^ ]+(?: [^ ]+)*", line))
            if row == self.header_row and self.delimiter == SPACES:
                words = phrases if len(phrases) == len(self.header) else words
                heads = [word.span() for word in words]
            elif len(words) != len(heads) or len(phrases) > 2:
                under = [[n for n, (a, b) in enumerate(heads) if a < it.end() and it.start() < b] for it in phrases]
                if all(len(places) == 1 for places in under) and len({places[0] for places in under}) == len(under):
                    by_place = {places[0]: phrase[0] for places, phrase in zip(under, phrases, strict=True)}
                    yield row, [by_place.get(place, "") for place in range(len(heads))]
                    continue
                words = phrases if len(phrases) == len(heads) or (not heads and len(phrases) > 2) else words
            yield row, [word[0][1:-1] if re.fullmatch('".*"', word[0]) else word[0] for word in words]

    def lines(self) -> Iterator[Line]:
        """The rows under the header, as wide as it is, without empty ones and # comments."""
        width = len(self.header)
        for row, cells in self._split(self.delimiter, self.worksheet):
            cells = [_text(cell) if cell is None or isinstance(cell, str) else cell for cell in cells]
            filled = [cell for cell in cells if cell != ""]
            if row <= self.header_row or not filled or cells[:width] == self.header:
                continue
            if str(filled[0]).startswith("#") and (len(filled) == 1 or re.match("#( |$)", str(filled[0]))):
                continue
            if any(cell != "" for cell in cells[width:]):
                cause = _("It has more cells than the header. Put quotes round a value that holds the separator.")
                raise self.error(row, "", cause)
            yield row, cells[:width] + [""] * (width - len(cells))

    def records(self) -> Iterator["Record"]:
        return (Record(self, row, cells) for row, cells in self.lines())

    def error(self, row: int, key: str, cause: str) -> InputError:
        place = _("{file}, row {row}").format(file=self.source.name, row=row)
        if key:
            name = self.header[self.columns[key][0]] if key in self.columns else key
            place = _("{place}, column {column}").format(place=place, column=quoted(name))
        return InputError(f"{place}: {cause}")


def _possible_headers(lines: Sequence[Line]) -> Iterator[Line]:
    """Each line as a header: joined with a line of units below it, and without blank columns at its end."""
    width = max((place + 1 for _row, cells in lines for place, text in enumerate(cells) if text), default=0)
    for (row, header), (next_row, below) in zip(lines, [*lines[1:], (0, [])], strict=False):
        units = [text.strip("()[]") for text in below]
        if any(units) and all(is_unit(text) for text in units if text):
            row, header = (next_row, [f"{a}, {b}".strip(", ") for a, b in zip_longest(header, units, fillvalue="")])
        yield row, header[:width]


def _text(cell: Any) -> str:
    if isinstance(cell, float) and cell.is_integer():
        cell = int(cell)
    return "" if cell is None else str(cell).replace("\ufeff", "").replace("\u200b", "").strip().strip("\x1a")


def _may_be_grouped(text: str) -> bool:
    return bool(re.fullmatch(r"[+-]?[1-9]\d{0,2}[.,]\d{3}", text))


@dataclass(frozen=True)
class Record:
    """One row. Every refusal names the file, the row and the column."""

    table: TableFile
    row: int
    cells: Sequence[Any]

    def _filled(self, key: str) -> list[Any]:
        return [self.cells[place] for place in self.table.columns.get(key, ()) if self.cells[place] not in _EMPTY]

    def has(self, key: str) -> bool:
        return bool(self._filled(key))

    def text(self, key: str) -> str:
        """Empty for an empty cell or an absent column."""
        return " ".join(" ".join(map(_text, self._filled(key))).split())

    def read(self, key: str, parse: Callable[[Any], T]) -> T:
        if not self.has(key):
            raise self.error(key, _("The value is missing."))
        parts = [self.cells[place] for place in self.table.columns[key]]
        while parts[-1] in _EMPTY:
            parts.pop()
        try:
            return parse(parts[0] if len(parts) == 1 else " ".join(_text(part) or "0" for part in parts))
        except InputError as error:
            raise self.error(key, str(error)) from None

    def number(self, key: str) -> float:
        return self.read(key, self._unmistakable)

    def angle(self, key: str, *, packed: bool = False, axis: Axis | None = None) -> float:
        return self.read(key, lambda value: parse_angle(value, packed=packed, axis=axis))

    def error(self, key: str, cause: str) -> InputError:
        return self.table.error(self.row, key, cause)

    def _unmistakable(self, value: Any) -> float:
        mark = self.table.decimal_mark
        if isinstance(value, str) and mark and mark not in value and _may_be_grouped(value):
            cause = _("{value} could be thousands or a fraction. Use one decimal mark in the whole file.")
            raise InputError(cause.format(value=quoted(value)))
        return parse_number(value)
