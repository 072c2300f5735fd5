"""A traverse whose rows are named by their lines: A–B, or From and To."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

from geodesy_core.survey.headers import POINT_WORDS, Field, match_header
from geodesy_core.survey.tables import Record, TableFile
from geodesy_core.survey.traverse.columns import LINE_NAMES
from geodesy_core.text.language import _, quoted

END = Field("to", "до", required=False, holds="name", words=f"{POINT_WORDS} point station stn")
_LINE = Field("side", LINE_NAMES, holds="name", words=END.words)


def names_lines(table: TableFile) -> bool:
    return bool(match_header([table.header[table.columns["station"][0]]], [_LINE]))


def as_stations(records: Sequence[Record]) -> Iterator[Record]:
    """Each row under the name of its line's start, and then the last line's end, where no row stands for it."""
    first = end = point = ""
    for record in records:
        start, following = _ends(record)
        if end and following and start != end:
            text = _("The line before this one ends at {name}. List the lines in the order of travel.")
            raise record.error("station", text.format(name=quoted(end)))
        if first and following and record.has("x"):
            cause = _("These could be of either end of the line. Give a known end a row of its own, under the lines.")
            raise record.error("x", cause)
        if following or start == end:
            first, end = first or start, following
        yield _named(record, "" if following and start == point else start)
        point = "" if following else start
    if end and end != first:
        yield _named(replace(records[-1], cells=[""] * len(records[-1].cells), row=records[-1].row + 1), end)


def _ends(record: Record) -> tuple[str, str]:
    """A row with no side names one point."""
    name = record.text("station")
    if not record.has("distance") or not name:
        return name, ""
    ends = [name, record.text("to")] if "to" in record.table.columns else re.split(" ?[-–—] ?", name)
    if len(ends) == 1 and len(name) == 2 and name.isalpha():
        ends = list(name)
    if len(ends) != 2 or not all(ends):
        raise record.error("station", _("Name both ends of the line, like A–B."))
    return ends[0], ends[1]


def _named(record: Record, name: str) -> Record:
    (place,) = record.table.columns["station"]
    return replace(record, cells=[*record.cells[:place], name, *record.cells[place + 1 :]])
