"""Fill in the instructor's own offline grading worksheet from Moodle, whose headers are in the site's language."""

import re
from collections import Counter
from collections.abc import Sequence
from html import escape

from geodesy_core.course import find_lab
from geodesy_core.grading.grade import Grade, Status
from geodesy_core.grading.roster import name_words
from geodesy_core.survey.headers import Field
from geodesy_core.survey.sources import Source
from geodesy_core.survey.spreadsheet import csv_bytes
from geodesy_core.survey.tables import Record, read_records
from geodesy_core.text.language import _

_FIELDS = (
    Field("identifier", "идентификатор, ідентифікатор"),
    Field("grade", "оценка, оцінка"),
    Field("maximum grade", "максимальная оценка, максимальна оцінка, максимальний бал"),
    Field("full name", "полное имя, повне ім'я, повне ім'я користувача", required=False),
    Field(
        "feedback comments",
        "отзыв в виде комментария, коментар до відгуку, відгук коментарем, коментований відгук",
        required=False,
    ),
)
_LEFT_TO_THE_INSTRUCTOR = (
    Status.REVIEW,
    Status.CAME_SOLVED,
    Status.TAMPERED,
    Status.TIMEOUT,
    Status.MEMORY,
    Status.CRASHED,
)


class Worksheet:
    """Read at the start, so that a wrong file is refused before any grading."""

    def __init__(self, source: Source) -> None:
        self._records = read_records(source, _FIELDS)
        for record in self._records:
            record.number("maximum grade")

    def filled(self, grades: Sequence[Grade]) -> bytes:
        """A grade is the student's share of the marks in their labs, and in those that most of the class handed in."""
        handed = sorted((it for it in grades if it.lab and it.status is not Status.MISSING), key=lambda it: it.standing)
        best = [{it.lab: it for it in handed if _belongs(it, record)} for record in self._records]
        counts = Counter(lab for own in best for lab in own)
        assigned = {lab for lab, count in counts.items() if count > sum(map(bool, best)) / 2}
        table = self._records[0].table
        lines = [_line(record, own, assigned) for record, own in zip(self._records, best, strict=True)]
        return csv_bytes([table.header, *lines], table.delimiter.strip(" ") or ",")


def _belongs(grade: Grade, record: Record) -> bool:
    if grade.moodle_id:
        return grade.moodle_id == re.sub(r".*\D", "", record.text("identifier"))
    return bool(grade.student) and name_words(grade.student) == name_words(record.text("full name"))


def _line(record: Record, own: dict[str, Grade], assigned: set[str]) -> list[object]:
    cells, columns = list(record.cells), record.table.columns
    if own and not any(grade.status in _LEFT_TO_THE_INSTRUCTOR for grade in own.values()):
        labs = set(own) | assigned if assigned & set(own) else set(own)
        share = sum(grade.score for grade in own.values()) / sum(len(find_lab(lab).sheet.rows) for lab in labs)
        decimal_mark = "," if "," in record.text("maximum grade") else "."
        cells[columns["grade"][0]] = f"{share * record.number('maximum grade'):.2f}".replace(".", decimal_mark)
    if own and "feedback comments" in columns and not record.has("feedback comments"):
        cells[columns["feedback comments"][0]] = escape(" ".join(map(_comment, own.values())), quote=False)
    return cells


def _comment(grade: Grade) -> str:
    marks = _("Marks: {score} of {most}").format(score=grade.score, most=grade.max_score)
    return f"{find_lab(grade.lab).heading}. {marks}. {grade.reason}".strip()
