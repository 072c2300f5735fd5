"""overrides.csv: the marks that the instructor sets by hand. It is made empty once, and never written over."""

import csv
import io
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path

from geodesy_core.course import find_lab
from geodesy_core.grading.roster import GROUP, STUDENT
from geodesy_core.survey.headers import Field
from geodesy_core.survey.sources import Upload
from geodesy_core.survey.spreadsheet import csv_bytes
from geodesy_core.survey.tables import Record, TableFile
from geodesy_core.text.errors import InputError
from geodesy_core.text.language import _, quoted
from geodesy_core.text.numbers import parse_number
from geodesy_core.text.safe import inert, write_new

FILE_NAME = "overrides.csv"
_FIELDS = (
    Field(STUDENT.key, STUDENT.names),
    GROUP,
    Field("lab", "работа, робота, лабораторная, лабораторна"),
    Field("mark", "score, grade, балл, баллы, бал, бали, оценка, оцінка"),
    Field("reason", "причина"),
)


@dataclass(frozen=True)
class Override:
    student: str
    group: str
    lab: str
    amount: float
    in_percent: bool
    reason: str
    row: int

    def mark(self, most: float) -> float:
        mark = round(self.amount * most / 100 if self.in_percent else self.amount, 2)
        return int(mark) if mark == int(mark) else mark


def offer_overrides(folder: Path) -> None:
    """With a byte-order mark, so that Excel saves names in any alphabet."""
    write_new(folder / FILE_NAME, b"\xef\xbb\xbf" + csv_bytes([[field.key for field in _FIELDS]]))


def add_override(folder: Path, cells: Sequence[str], check: Callable[[Override], object] = lambda it: None) -> None:
    """Add a line at the end, in the file's own columns and encoding. `cells` are student, group, lab, mark and reason."""
    given = dict(zip((field.key for field in _FIELDS), cells, strict=True))
    for record in TableFile(Upload(FILE_NAME, csv_bytes([list(given), cells])), _FIELDS).records():
        check(_override(record))
    offer_overrides(folder)
    table, text = TableFile(folder / FILE_NAME, _FIELDS), io.StringIO()
    by_place = {places[0]: inert(given[key]) for key, places in table.columns.items()}
    csv.writer(text, delimiter=table.delimiter or ",").writerow(by_place.get(it, "") for it in range(len(table.header)))
    old = (folder / FILE_NAME).read_bytes()
    try:
        is_ended = old.decode(table.encoding).endswith("\n")
        with (folder / FILE_NAME).open("a", encoding=table.encoding, newline="") as file:
            file.write(("" if is_ended else "\r\n") + text.getvalue())
    except (UnicodeError, LookupError):
        raise InputError(_("{file}: save it with the UTF-8 encoding.").format(file=folder / FILE_NAME)) from None


def read_overrides(folder: Path) -> list[Override]:
    path = folder / FILE_NAME
    return list(map(_override, TableFile(path, _FIELDS).records())) if path.is_file() and path.stat().st_size else []


def _override(record: Record) -> Override:
    amount = record.read("mark", lambda value: parse_number(str(value).removesuffix("%")))
    if amount < 0:
        raise record.error("mark", _("A mark cannot be below zero, as {value} is.").format(value=quoted(amount)))
    lab = record.read("lab", lambda _value: find_lab(record.text("lab")).name)
    student, reason = (record.read(key, lambda value: " ".join(str(value).split())) for key in ("student", "reason"))
    return Override(student, record.text("group"), lab, amount, record.text("mark").endswith("%"), reason, record.row)
