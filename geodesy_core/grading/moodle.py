"""Fill in the instructor's own offline grading worksheet from Moodle, whose headers are in the site's language."""

import re
from collections.abc import Sequence
from html import escape

from geodesy_core.files.headers import Field
from geodesy_core.files.sources import Source
from geodesy_core.files.spreadsheet import csv_bytes
from geodesy_core.files.tables import Record, read_records
from geodesy_core.geodesy.language import _
from geodesy_core.grading.grade import Grade, Status
from geodesy_core.grading.roster import name_words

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


class Worksheet:
    """Read at the start, so that a wrong file is refused before any grading."""

    def __init__(self, source: Source) -> None:
        self._records = read_records(source, _FIELDS)
        self._most = [record.number("maximum grade") for record in self._records]

    def filled(self, grades: Sequence[Grade]) -> bytes:
        table = self._records[0].table
        lines = [
            self._line(record, most, grades) for record, most in zip(self._records, self._most, strict=True)
        ]
        return csv_bytes([table.header, *lines], table.delimiter.strip(" ") or ",")

    def _line(self, record: Record, most: float, grades: Sequence[Grade]) -> list[object]:
        identifier = re.sub(r".*\D", "", record.text("identifier"))
        words = name_words(record.text("full name"))
        best: dict[str, Grade] = {}
        for grade in sorted(grades, key=lambda grade: grade.score):
            own = (
                grade.moodle_id == identifier
                if grade.moodle_id
                else words and name_words(grade.student) == words
            )
            if own and grade.lab and grade.status is not Status.MISSING:
                best[grade.lab] = grade
        cells, columns = list(record.cells), record.table.columns
        if not best:
            return cells
        if not any(grade.status is Status.REVIEW for grade in best.values()):
            share = sum(grade.score for grade in best.values()) / sum(
                grade.max_score for grade in best.values()
            )
            cells[columns["grade"][0]] = f"{share * most:.2f}".replace(
                ".", "," if "," in record.text("maximum grade") else "."
            )
        if "feedback comments" in columns and not record.has("feedback comments"):
            marks = _("Marks: {score} of {most}")
            cells[columns["feedback comments"][0]] = " ".join(
                escape(
                    f"{marks.format(score=grade.score, most=grade.max_score)}. {grade.reason}".strip(),
                    quote=False,
                )
                for grade in best.values()
            )
        return cells
