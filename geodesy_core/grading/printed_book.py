"""A workbook of class lists, laid out for A4. Titles are in the print header, so that each table begins in row 1."""

import io
import math
import textwrap
from collections.abc import Sequence
from datetime import date
from typing import Any, NamedTuple

from geodesy_core.documents.settings import Settings

_LINE = 15
"""The height of a line of text, in points."""
_TALLEST = 409
_FILL = 0.85
"""A column's width is counted in digits, and letters are wider."""
_PAGE_WIDTH = 190
"""In digits. A wider table would be too small to read, and goes on to another page."""
_LONGEST_HEADER = 240
"""Excel allows 255 characters, with the codes."""


class Column(NamedTuple):
    heading: str
    width: int
    align: str = "center"


class Listing(NamedTuple):
    name: str
    title: str
    columns: Sequence[Column]
    lines: Sequence[Sequence[Any]]


def printed_book(listings: Sequence[Listing], settings: Settings) -> bytes:
    import xlsxwriter

    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as workbook:
        for listing in listings:
            _set_up(_filled(workbook, listing), listing, settings)
    return content.getvalue()


def _filled(workbook: Any, listing: Listing) -> Any:
    page, columns = workbook.add_worksheet(listing.name), listing.columns
    ruled = {"border": 1, "border_color": "#C8CDD3", "valign": "top", "text_wrap": True}
    day = workbook.add_format(ruled | {"align": "center", "num_format": "yyyy-mm-dd"})
    for place, column in enumerate(columns):
        head, body = (workbook.add_format(ruled | {"align": column.align, "bold": bold}) for bold in (True, False))
        page.set_column(place, place, column.width)
        page.write_string(0, place, column.heading, head)
        for row, value in enumerate((line[place] for line in listing.lines), 1):
            write = page.write_string if isinstance(value, str) else page.write
            write(row, place, value, day if isinstance(value, date) else body)
    for row, line in enumerate([[it.heading for it in columns], *listing.lines]):
        page.set_row(row, min(_LINE * max(map(_lines_taken, line, columns)) + 2, _TALLEST))
    return page


def _lines_taken(value: Any, column: Column) -> int:
    """Spreadsheets fit a row to the screen's wrapping, which is not the printer's."""
    paragraphs = value.splitlines() if isinstance(value, str) else ()
    return sum(len(textwrap.wrap(it, int(column.width * _FILL))) for it in paragraphs) or 1


def _set_up(page: Any, listing: Listing, settings: Settings) -> None:
    title = _header_text([listing.title, settings.discipline], _LONGEST_HEADER // 2)
    place = _header_text([settings.institution, settings.department], _LONGEST_HEADER - len(title))
    page.set_header(f"&C&B{title}&B\n{place}")
    page.set_footer(f"&L{_header_text([settings.instructor], _LONGEST_HEADER)}&R&P / &N")
    page.set_margins(left=0.5, right=0.5, top=1)
    page.set_landscape()
    page.set_paper(9)  # A4
    page.center_horizontally()
    page.fit_to_pages(math.ceil(sum(it.width for it in listing.columns) / _PAGE_WIDTH), 0)
    page.freeze_panes(1, 1)
    page.repeat_rows(0)
    page.repeat_columns(0)


def _header_text(parts: Sequence[str], longest: int) -> str:
    """A single & would begin a code."""
    return textwrap.shorten(" · ".join(filter(None, parts)).replace("&", "&&"), longest, placeholder="…")
