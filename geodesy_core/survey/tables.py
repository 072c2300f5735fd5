"""The one table reader: CSV, TSV, space-separated text and XLSX, as people really save them."""

import csv
import io
import re
import unicodedata
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import chain, islice, pairwise
from typing import Any, TypeVar

from geodesy_core.survey import sources, strays
from geodesy_core.survey.headers import Field, is_unit
from geodesy_core.survey.layout import EMPTY, Header, TextLine, is_total, numbers_the_columns, possible_headers
from geodesy_core.survey.sources import Source
from geodesy_core.survey.spaced import split_spaced
from geodesy_core.survey.vocabulary import METRE, SIDES, plain
from geodesy_core.text.angles import Axis
from geodesy_core.text.errors import InputError
from geodesy_core.text.language import _, quoted
from geodesy_core.text.numbers import parse_number
from geodesy_core.text.safe import as_typed

MOST_RECORDS = 200_000
HEADER_WITHIN = 50
"""The header is looked for in this many first rows."""
SPACES = " "
_DELIMITERS = ("\t", ";", ",", "|", SPACES)
_MOST_NAMED = 8
_SAMPLE = 500
"""The rows from which a file's habits are told."""

T = TypeVar("T")
Line = tuple[int, list[Any]]
"""A row's number in the file, from 1, and its cells."""


def read_records(source: Source, fields: Sequence[Field]) -> list["Record"]:
    """All rows under the header, of which there is at least one."""
    return TableFile(source, fields).all_records()


def check_count(file: str, rows: int) -> None:
    if rows > MOST_RECORDS:
        raise InputError(_("{file} has more than {limit} rows.").format(file=file, limit=MOST_RECORDS))


class TableFile:
    """A file whose header has been found and understood. Its rows are read as they are asked for.

    `columns` is a header for a file that has none, with commas between its names. Of a workbook, the
    `worksheet` is read, or else the first that fits best. With `foot`, a row of totals
    ends the table, as it does a coordinate sheet.
    """

    def __init__(
        self,
        source: Source,
        fields: Sequence[Field],
        largest: int = sources.LARGEST_FILE,
        *,
        columns: str = "",
        worksheet: str = "",
        foot: bool = False,
    ) -> None:
        self.source, self.largest, self._foot = source, largest, foot
        self.fields = {field.key: field for field in fields}
        with sources.open_bytes(source, largest) as file:
            start = file.read(sources.MEGABYTE)
        self.encoding = "" if sources.is_workbook(start) else sources.detect_encoding(source.name, start)
        """Empty for a workbook."""
        self._worksheets = [] if self.encoding else _worksheets(source)
        if worksheet and worksheet not in self._worksheets:
            text = _("{file} has no worksheet {name}. It has: {names}.")
            raise InputError(
                text.format(file=source.name, name=quoted(worksheet), names=_some(self._worksheets) or "—")
            )
        self.delimiter, self.worksheet = "", worksheet
        self.header_row = 0
        """The last row before the data."""
        self.title = ""
        """What stands above the header."""
        self.skipped: dict[int, None] = {}
        """The rows so far that might have been taken for data, and were not."""
        self._heads_row = 0
        self._header = self._given_header(columns) if columns.strip() else self._found_header()
        match = self._header.match
        self.header, self.columns, self.headings = self._header.texts, match.columns, match.headings
        for place, cause in match.faults.values():
            raise self._error_at(self._header.lines[0][0], self.header[place], cause)
        self.require(*(field.key for field in fields if field.required))
        first = [cells for _row, cells in islice(self.lines(), _SAMPLE)]
        for column, cause in strays.find(self._header, self.title, first):
            raise self._error_at(0, column, cause)
        numbers = [cell for cells in first for cell in cells if isinstance(cell, str)]
        marks = {
            found[1]
            for cell in numbers
            if (found := re.fullmatch(r"-?\d+([.,])\d+", cell)) and not _may_be_grouped(cell)
        }
        self.decimal_mark = marks.pop() if len(marks) == 1 else ""
        """The one that the first rows use beyond doubt, if they agree."""

    def _starts(self) -> Iterator[tuple[tuple[str, str], list[TextLine]]]:
        """The first lines, by each delimiter or of each worksheet."""
        if self.encoding:
            ways = [(delimiter, "") for delimiter in _DELIMITERS]
        else:
            ways = [("", name) for name in self._worksheets if self.worksheet in ("", name)]
        return ((way, self._start(*way)) for way in ways)

    def _start(self, delimiter: str, worksheet: str, heads_row: int = 0) -> list[TextLine]:
        """Without blank columns at the end."""
        first = islice(self._split(delimiter, worksheet, heads_row), HEADER_WITHIN)
        lines = [(row, [_text(cell) for cell in cells]) for row, cells in first]
        width = max((place + 1 for _row, cells in lines for place, text in enumerate(cells) if text), default=0)
        return [(row, cells[:width]) for row, cells in lines]

    def _candidates(self, fields: Sequence[Field]) -> Iterator[tuple[Header, tuple[str, str], list[TextLine]]]:
        for way, lines in self._starts():
            for header in possible_headers(lines, fields):
                top, height = header.lines[0][0], len(header.lines)
                if way[0] == SPACES and height > 1:  # the lower lines have blanks, which only their places show
                    header = Header(self._start(*way, top)[top - 1 : top - 1 + height], fields)
                under = [cells for row, cells in lines if row > top and any(cells)]
                if way[0] != SPACES or not under or len(header.texts) == 1 or any(cells[1:] for cells in under):
                    yield header, way, lines

    def _found_header(self) -> Header:
        fields = tuple(self.fields.values())
        best = max(
            self._candidates(fields), key=lambda it: it[0].fit(clear_cut=it[1][0] not in (",", SPACES)), default=None
        )
        if not best:
            (self.delimiter, self.worksheet), _lines = next(self._starts(), (("", ""), []))
            return Header([], fields)
        header, (self.delimiter, self.worksheet), lines = best
        if self.delimiter == SPACES:
            self._heads_row = header.lines[0][0]
            lines = self._start(SPACES, "", self._heads_row)
        header = header.grown(lines)
        self.header_row = header.lines[-1][0]
        self.title = " ".join(text for row, cells in lines if row < header.lines[0][0] for text in cells if text)
        row, cells = next((line for line in lines if line[0] > self.header_row and any(line[1])), (0, []))
        if numbers_the_columns(cells):
            self.header_row, self.skipped[row] = row, None
        elif 0 < len(cells) < len(header.texts):
            self._refuse_torn(header)
        return header

    def _refuse_torn(self, header: Header) -> None:
        """Unquoted, "y, km" is two columns, of which the second is no column of the rows."""
        taken = header.match.taken
        for place, (before, text) in enumerate(pairwise(header.texts), 1):
            if place - 1 in taken and place not in taken and (is_unit(text) or plain(text, " ") in SIDES):
                cause = _("{word} stands as a column of its own. If it belongs to this one, put it in brackets.")
                raise self._error_at(header.lines[0][0], before, cause.format(word=quoted(text)))

    def _given_header(self, columns: str) -> Header:
        """The file's own lines are passed over up to the first with a number, so that its header may be replaced."""
        names = [name.strip() or "-" for name in re.split(r"[,;](?![^(]*\))", columns)]
        header = Header([(0, names)], tuple(self.fields.values()))

        def fit(lines: Sequence[TextLine]) -> tuple[int, int]:
            widths = [len(cells) for _row, cells in lines if header.has_numbers(cells)]
            return widths.count(len(names)), len(widths)

        (self.delimiter, self.worksheet), lines = max(self._starts(), key=lambda it: fit(it[1]), default=(("", ""), []))
        numeric = [line for line in lines if header.has_numbers(line[1])] or [(1, [])]
        first = numeric[0][0] + (numeric[0][0] > 1 and numbers_the_columns(numeric[0][1]))
        self.header_row, self.skipped = first - 1, {row: None for row, cells in lines if row < first and any(cells)}
        return header

    def require(self, *keys: str) -> None:
        if missing := [key for key in keys if key not in self.columns]:
            text = _("{file} has no column {missing}. Its header must name the columns: {columns}.")
            text = text.format(file=self.source.name, missing=missing[0], columns=", ".join(self.fields))
            if not self.columns and any(field.measured for field in self.fields.values()):
                text += " " + _("For a file with no header, name its columns in order (columns).")
            raise InputError(f"{text} {self._unused()}".strip())

    @property
    def unused(self) -> list[int]:
        """The columns that no field took."""
        taken = self._header.match.taken
        return [place for place in range(len(self.header)) if place not in taken]

    def _unused(self, text: str = "") -> str:
        names = [quoted(self.header[place]) for place in self.unused if self.header[place] not in EMPTY]
        return (text or _("Not used: {columns}.")).format(columns=_some(names)) if names else ""

    def understanding(self, others: str = "") -> str:
        """How the rows so far were read, in one line. Empty where the header is just our own names.

        `others` is what to say of the {columns} that no field took, if they are put to some use.
        """
        readings, literal = [], not self.skipped and (bool(others) or not self._unused())
        for key, places in sorted(self.columns.items(), key=lambda item: item[1]):
            field, heading, text = self.fields[key], self.headings[key], self.header[places[0]]
            length = heading.unit_for(field.unit)
            units = (length if heading.length or length != METRE else None, heading.angle if len(places) < 2 else None)
            said = [*(_(unit.name) for unit in units if unit), *filter(None, [heading.side and _(heading.side)])]
            if len(places) > 1:
                said.append(_("columns: {count}").format(count=len(places)))
            own = text.casefold() == key.casefold() and len(places) == 1
            readings.append(key if own else f"{quoted(text)} → {key}" + f" ({', '.join(said)})" * bool(said))
            literal &= own
        file = self.source.name
        if len(self._worksheets) > 1:
            file, literal = f"{file} ({quoted(self.worksheet)})", False
        if self.encoding == "cp1251":  # a guess, however good
            file, literal = f"{file} (Windows-1251)", False
        parts = [_("{file} was read as: {columns}.").format(file=file, columns="; ".join(readings))]
        if self.skipped:
            parts.append(_("Rows passed over: {rows}.").format(rows=_some([str(row) for row in self.skipped])))
        return "" if literal else " ".join([*parts, self._unused(others)]).strip()

    def _split(self, delimiter: str, worksheet: str, heads_row: int) -> Iterator[Line]:
        if not self.encoding:
            with sources.open_workbook(self.source) as workbook:
                workbook[worksheet].reset_dimensions()
                yield from enumerate(map(list, workbook[worksheet].iter_rows(values_only=True)), 1)
            return
        with io.TextIOWrapper(sources.open_bytes(self.source, self.largest), self.encoding, newline="") as file:
            reader = csv.reader(file, delimiter=delimiter, skipinitialspace=True)
            try:
                if delimiter == SPACES:
                    yield from split_spaced(file, heads_row)
                else:
                    yield from ((reader.line_num, cells) for cells in reader)
            except UnicodeError:
                raise sources.unknown_encoding(self.source.name) from None
            except csv.Error:
                raise self.error(reader.line_num, "", _("A cell is too long. Is a quotation mark left open?")) from None

    def lines(self) -> Iterator[Line]:
        """The rows under the header, as wide as it is, without empty ones, # comments, repeated headers and totals."""
        width = len(self.header)
        totalled = any(field.measured for field in self.fields.values())
        rows = self._filled_rows()
        for (row, cells), following in pairwise(chain(rows, [(0, [])])):
            if totalled and is_total(next(cell for cell in cells if cell != "")):
                if self._foot:
                    self.skipped[row] = None
                    return self._pass_foot(chain([following], rows))
                if not following[0] or not self._is_complete(cells):
                    self.skipped[row] = None
                    continue
            if any(cell != "" for cell in cells[width:]):
                cause = _("It has more cells than the header. Put quotes round a value that holds the separator.")
                raise self.error(row, "", cause)
            yield row, cells[:width] + [""] * (width - len(cells))
        return None

    def _filled_rows(self) -> Iterator[Line]:
        repeated = [[text for text in cells if text] for _row, cells in self._header.lines]
        after_header = False
        for row, cells in self._split(self.delimiter, self.worksheet, self._heads_row):
            cells = [_text(cell) if cell is None or isinstance(cell, str) else cell for cell in cells]
            filled = [cell for cell in cells if cell != ""]
            if row <= self.header_row or all(cell in EMPTY for cell in filled):
                continue
            if str(filled[0]).startswith("#") and (len(filled) == 1 or re.match("#( |$)", str(filled[0]))):
                continue
            numbering = after_header and numbers_the_columns([_text(cell) for cell in filled])
            if not ((after_header := filled in repeated) or numbering):
                yield row, cells

    def _is_complete(self, cells: Sequence[Any]) -> bool:
        places = (self.columns[key][0] for key, field in self.fields.items() if field.required)
        return all(place < len(cells) and cells[place] not in EMPTY for place in places)

    def _pass_foot(self, lines: Iterator[Line]) -> None:
        """Under the totals stand misclosures and tolerances. Measurements there would be lost, and are refused."""
        for row, cells in lines:
            texts = [_text(cell) for cell in cells]
            measured = {field.key: text for field, text in self._header.measured(texts)}
            wordy = any(re.search(r"[^\W\d]{5}|[=≤]", text) for text in measured.values())
            numbers = sum(bool(re.search(r"\d", text)) for text in measured.values())
            if numbers > 1 and not wordy and not is_total(next(text for text in texts if text)):
                raise self.error(row, "", _("The table goes on under its totals. Take out the row of totals."))

    def records(self) -> Iterator["Record"]:
        return (Record(self, row, cells) for row, cells in self.lines())

    def all_records(self) -> list["Record"]:
        if not (records := list(islice(self.records(), MOST_RECORDS + 1))):
            raise InputError(_("{file} has a header but no rows.").format(file=self.source.name))
        check_count(self.source.name, len(records))
        return records

    def error(self, row: int, key: str, cause: str) -> InputError:
        return self._error_at(row, self.header[self.columns[key][0]] if key in self.columns else key, cause)

    def _error_at(self, row: int, column: str, cause: str) -> InputError:
        place = _("{file}, row {row}").format(file=self.source.name, row=row) if row else self.source.name
        if column:
            place = _("{place}, column {column}").format(place=place, column=quoted(column))
        return InputError(f"{place}: {cause}")


def _worksheets(source: Source) -> list[str]:
    with sources.open_workbook(source) as workbook:
        return [sheet.title for sheet in workbook.worksheets if sheet.sheet_state == "visible"]


def _some(texts: Sequence[str]) -> str:
    return ", ".join([*texts[:_MOST_NAMED], *["…"] * (len(texts) > _MOST_NAMED)])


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
        return [self.cells[place] for place in self.table.columns.get(key, ()) if self.cells[place] not in EMPTY]

    def has(self, key: str) -> bool:
        return bool(self._filled(key))

    def text(self, key: str) -> str:
        """Empty for an empty cell or an absent column."""
        return as_typed(unicodedata.normalize("NFC", " ".join(" ".join(map(_text, self._filled(key))).split())))

    def read(self, key: str, parse: Callable[[Any], T]) -> T:
        if not self.has(key):
            raise self.error(key, _("The value is missing."))
        parts = [self.cells[place] for place in self.table.columns[key]]
        while parts[-1] in EMPTY:
            parts.pop()
        try:
            return parse(parts[0] if len(parts) == 1 else " ".join(_text(part) or "0" for part in parts))
        except InputError as error:
            raise self.error(key, str(error)) from None

    def number(self, key: str) -> float:
        """A length comes in its field's unit, whichever the header names."""
        return self.read(key, self.bare_number) * self.table.headings[key].scale(self.table.fields[key].unit)

    def angle(self, key: str, *, packed: bool = False, axis: Axis | None = None) -> float:
        return self.read(key, lambda value: self.table.headings[key].degrees(value, packed=packed, axis=axis))

    def error(self, key: str, cause: str) -> InputError:
        return self.table.error(self.row, key, cause)

    def bare_number(self, value: Any) -> float:
        mark = self.table.decimal_mark
        if isinstance(value, str) and mark and mark not in value and _may_be_grouped(value):
            cause = _("{value} could be thousands or a fraction. Use one decimal mark in the whole file.")
            raise InputError(cause.format(value=quoted(value)))
        return parse_number(value)
