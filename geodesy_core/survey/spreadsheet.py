"""Plain tables out, as CSV and XLSX. Text stays text in both."""

import csv
import io
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from geodesy_core.text.safe import inert

Lines = Iterable[Sequence[Any]]


def csv_bytes(lines: Lines, delimiter: str = ",") -> bytes:
    """UTF-8, with a byte-order mark where Excel would otherwise garble the letters."""
    text = io.StringIO()
    csv.writer(text, delimiter=delimiter).writerows(map(inert, line) for line in lines)
    return text.getvalue().encode("utf-8" if text.getvalue().isascii() else "utf-8-sig")


def xlsx_bytes(worksheets: Mapping[str, Lines]) -> bytes:
    """The first line of each worksheet is its header."""
    import xlsxwriter

    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as workbook:
        bold = workbook.add_format({"bold": True, "bottom": 1})
        for name, lines in worksheets.items():
            page = workbook.add_worksheet(name)
            for row, line in enumerate(lines):
                for column, value in enumerate(line):
                    write = page.write_string if isinstance(value, str) else page.write
                    write(row, column, value, None if row else bold)
            page.freeze_panes(1, 1)
            page.autofit()
    return content.getvalue()
