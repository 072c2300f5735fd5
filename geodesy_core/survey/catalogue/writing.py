"""A converted catalogue as CSV, XLSX or GeoJSON, written batch by batch."""

import csv
import io
import json
import math
import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from tempfile import TemporaryDirectory
from typing import IO, Any

import numpy as np

from geodesy_core.text.errors import InputError
from geodesy_core.text.language import _
from geodesy_core.text.safe import inert

EXCEL_ROWS = 1_048_575
"""Under the header."""
DEGREE_DIGITS, METRE_DIGITS, SECOND_DIGITS = 9, 4, 5
_MAY_BE_FORMULA = re.compile(r"\n[=+@-]")


@dataclass(frozen=True)
class Column:
    """Text and whatever a workbook held, or an array of numbers with NaN for blanks."""

    header: str
    values: Any
    digits: int | None = None
    """For numbers that were computed. Others keep the digits that they have."""

    def cells(self) -> Sequence[Any]:
        """With None for a blank number."""
        if not isinstance(self.values, np.ndarray):
            return list(self.values)
        numbers = self.values if self.digits is None else self.values.round(self.digits) + 0.0
        cells: list[Any] = np.where(np.isnan(numbers), None, numbers).tolist()  # type: ignore[call-overload]
        return cells


@dataclass(frozen=True)
class Page:
    """One batch of the result. `wgs84` is its latitudes and longitudes, where the format needs them."""

    columns: Sequence[Column]
    wgs84: Sequence[Any] = ()

    @property
    def header(self) -> list[str]:
        return [column.header for column in self.columns]

    def lines(self) -> Iterator[tuple[Any, ...]]:
        return zip(*(column.cells() for column in self.columns), strict=True)


def write_csv(pages: Iterable[Page], file: IO[bytes]) -> None:
    for number, page in enumerate(pages):
        text = io.StringIO()
        writer = csv.writer(text, lineterminator="\n")
        if number == 0:
            writer.writerow(map(inert, page.header))
        writer.writerows(zip(*map(_csv_cells, page.columns), strict=True))
        file.write(text.getvalue().encode())


def _csv_cells(column: Column) -> Iterable[Any]:
    cells = column.cells()
    if column.digits is not None:
        return map(f"%.{column.digits}f".__mod__, cells)
    if isinstance(column.values, np.ndarray) or not _MAY_BE_FORMULA.search("\n".join(["", *map(str, cells)])):
        return cells
    return map(inert, cells)


def write_geojson(pages: Iterable[Page], file: IO[bytes]) -> None:
    """The geometry is longitude and latitude on WGS 84, as RFC 7946 demands. The columns are its properties."""
    encode = json.JSONEncoder(ensure_ascii=False, default=str).encode
    before = '{"type": "FeatureCollection", "features": [\n'
    for page in pages:
        header, (B, L) = page.header, (Column("", angles, DEGREE_DIGITS).cells() for angles in page.wgs84)
        features = (
            {
                "type": "Feature",
                "geometry": {"type": "Point", "coordinates": place},
                "properties": dict(zip(header, line, strict=True)),
            }
            for place, line in zip(zip(L, B, strict=True), page.lines(), strict=True)
        )
        file.write((before + ",\n".join(map(encode, features))).encode())
        before = ",\n"
    file.write(b"\n]}\n")


def write_xlsx(pages: Iterable[Page], file: IO[bytes]) -> None:
    from xlsxwriter import Workbook

    with (
        TemporaryDirectory() as scratch,
        Workbook(file, {"constant_memory": True, "tmpdir": scratch, "use_zip64": True}) as workbook,
    ):
        sheet, row = workbook.add_worksheet(), 0
        for page in pages:
            if row == 0:
                sheet.freeze_panes(1, 0)
                sheet.ignore_errors({"number_stored_as_text": "A1:XFD1048576"})
                for place, column in enumerate(page.columns):
                    style = workbook.add_format({"num_format": "0." + "0" * column.digits}) if column.digits else None
                    sheet.set_column(place, place, 17, style)
                _write_line(sheet, 0, page.header, workbook.add_format({"bold": True}))
            for line in page.lines():
                row += 1
                check_fits_excel(row)
                _write_line(sheet, row, line)


def _write_line(sheet: Any, row: int, cells: Sequence[Any], style: Any = None) -> None:
    for place, cell in enumerate(cells):
        if type(cell) in (int, float) and math.isfinite(cell):
            refused = sheet.write_number(row, place, cell, style)
        else:
            refused = cell not in (None, "") and sheet.write_string(row, place, str(cell), style)
        if refused:
            raise InputError(
                _("Point {number} has more text or columns than Excel holds. Write CSV instead.").format(number=row)
            )


def check_fits_excel(rows: int) -> None:
    if rows > EXCEL_ROWS:
        raise InputError(_("An Excel sheet holds at most {limit} points. Write CSV instead.").format(limit=EXCEL_ROWS))


WRITERS = {"csv": write_csv, "xlsx": write_xlsx, "geojson": write_geojson}
