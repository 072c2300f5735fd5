"""The tables: grades.csv for the latest run, and the register for the term."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace
from datetime import date
from pathlib import Path
from typing import Any

from geodesy_core.documents.settings import Settings
from geodesy_core.grading.alphabet import alphabetical
from geodesy_core.grading.feedback import class_page
from geodesy_core.grading.grade import Grade, Status, known_lab
from geodesy_core.grading.journal import Journal
from geodesy_core.grading.printed_book import Column, Listing, printed_book
from geodesy_core.grading.register import Register
from geodesy_core.grading.roster import Roster
from geodesy_core.grading.term_pages import lab_title, line_remarks, status_word
from geodesy_core.marking.views import points_text
from geodesy_core.survey.spreadsheet import csv_bytes, xlsx_bytes
from geodesy_core.text.language import N_, _
from geodesy_core.text.safe import write_file

__all__ = ["COLUMNS", "Journal", "whole_class", "write_csv", "write_gradebook"]

COLUMNS = (
    "file",
    "student",
    "group",
    "lab",
    "variant",
    "score",
    "max_score",
    "status",
    "reason",
    "wrong",
    "pasted",
    "feedback",
    "same_as",
)


def whole_class(
    grades: list[Grade], roster: Roster | None, labs: Iterable[str] = (), settings: Settings | None = None
) -> list[Grade]:
    """The grades with double submissions flagged, and a line for each one missing: of `labs`, or of any handed in."""
    grades = [replace(grade, notes=list(grade.notes)) for grade in grades]
    register, missing = Register(grades, roster, settings or Settings()), []
    wanted = list(labs) or {grade.lab for grade in grades if grade.lab}
    variants = {(it.name, it.group): it.variant or None for it in roster or ()}
    for line in register.lines:
        handed: dict[str, list[Grade]] = defaultdict(list)
        for grade in sorted(line.attempts, key=lambda it: it.standing, reverse=True):
            handed[grade.lab].append(grade)
        for best, *others in (same for lab, same in handed.items() if lab and same[1:]):
            for other in others:
                other.flag(Status.DUPLICATE, file=best.file)
            best.flag(best.status, N_("This lab was handed in more than once, and this file counts."))
        for lab in (lab for lab in wanted if line.is_listed and lab not in handed and "" not in handed):
            missing.append(Grade("", line.student, line.group, lab, variants[line.student, line.group]))
            missing[-1].max_score = register.worth(lab)
            missing[-1].flag(Status.MISSING)
    return sorted(
        grades + missing, key=lambda it: (getattr(known_lab(it.lab), "number", 100), alphabetical(it.student), it.file)
    )


def _lines(grades: Iterable[Grade]) -> list[Sequence[Any]]:
    def cell(grade: Grade, column: str) -> Any:
        value = getattr(grade, column)
        if isinstance(value, list | dict):
            return ("; " if column == "same_as" else " ").join(value)
        return str(value) if isinstance(value, str) else value

    return [COLUMNS, *([cell(grade, column) for column in COLUMNS] for grade in grades)]


def grades_csv(grades: Iterable[Grade]) -> bytes:
    return csv_bytes(_lines(grades))


def grades_xlsx(grades: Sequence[Grade], register: Register) -> bytes:
    marks = _marks(register)
    header = [column.heading.replace("\n", " ") for column in marks.columns]
    return xlsx_bytes({_("Marks"): _lines(grades), marks.name: [header, *marks.lines]})


def register_csv(register: Register) -> bytes:
    """The marks come first, as numbers or nothing, and then what there is to say of each."""
    facts = ("status", "max", "date", "days_late", "reason")
    labs = register.labs
    lines: list[list[Any]] = [
        ["student", "group", *labs, "total", "max_total", *(f"{lab} {fact}" for lab in labs for fact in facts)]
    ]
    for line in register.lines:
        entries = [register.entry(line, lab) for lab in labs]
        lines.append([line.student, line.group, *(it.mark for it in entries), *map(_whole, register.total(line))])
        for it in entries:
            lines[-1] += [it.status, it.most, it.day, it.days_late, it.override.reason if it.override else ""]
    return csv_bytes(lines)


def _whole(number: float) -> float:
    return int(number) if number == int(number) else number


def register_xlsx(register: Register) -> bytes:
    """To read and to print: the marks, and on a second worksheet their dates."""
    return printed_book([_marks(register), _dates(register)], register.settings)


def _who() -> list[Column]:
    return [Column(_("Student"), 38, "left"), Column(_("Group"), 12, "left")]


def _marks(register: Register) -> Listing:
    most = {lab: _("(max. {most})").format(most=points_text(register.worth(lab))) for lab in register.labs}
    labs = (Column(f"{lab_title(lab)}\n{most[lab]}", 12) for lab in register.labs)
    columns = [*_who(), *labs, Column(_("Total"), 8), Column(_("Out of"), 8), Column(_("Remarks"), 46, "left")]
    lines = []
    for line in register.lines:
        entries = (register.entry(line, lab) for lab in register.labs)
        marks = (status_word(it.status) if it.mark is None else it.mark for it in entries)
        lines.append([line.student, line.group, *marks, *register.total(line), line_remarks(line, register)])
    return Listing(_("Register"), _("Register"), columns, lines)


def _dates(register: Register) -> Listing:
    lines = []
    for line in register.lines:
        days = (register.entry(line, lab).day for lab in register.labs)
        lines.append([line.student, line.group, *(date.fromisoformat(day) if day else "" for day in days)])
    columns = [*_who(), *(Column(lab_title(lab), 13) for lab in register.labs)]
    return Listing(_("Dates"), _("When the work was handed in, or else first graded"), columns, lines)


def write_csv(folder: Path, grades: Iterable[Grade]) -> None:
    write_file(folder / "grades.csv", grades_csv(grades))


def write_gradebook(folder: Path, grades: Sequence[Grade]) -> None:
    """The tables of these grades alone, with no term behind them."""
    write_csv(folder, grades)
    write_file(folder / "class.html", class_page(grades))
    write_file(folder / "grades.xlsx", grades_xlsx(grades, Register(grades, None, Settings())))
