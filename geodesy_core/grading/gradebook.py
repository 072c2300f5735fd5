"""The output folder: a journal that takes each result as it comes, and the tables made from it."""

import copy
import json
from collections import defaultdict
from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import asdict
from pathlib import Path
from typing import Any

from geodesy_core.course import find_lab
from geodesy_core.grading.feedback import class_page
from geodesy_core.grading.grade import Grade, Status
from geodesy_core.grading.roster import Roster, name_words
from geodesy_core.survey.spreadsheet import csv_bytes, xlsx_bytes
from geodesy_core.text.language import N_, _
from geodesy_core.text.safe import write_file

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
)


class Journal:
    """Grades by a digest of all that they depend on, so that a new run skips what has not changed."""

    def __init__(self, folder: Path) -> None:
        folder.mkdir(parents=True, exist_ok=True)
        self._path = folder / "journal.jsonl"
        self.grades: dict[str, Grade] = {}
        for line in self._path.read_bytes().splitlines() if self._path.exists() else ():
            with suppress(ValueError, LookupError, TypeError):  # a line that an interruption cut short
                entry = json.loads(line)
                self.grades[entry["digest"]] = Grade(**entry["grade"] | {"status": Status(entry["grade"]["status"])})

    def add(self, digest: str, grade: Grade) -> None:
        with self._path.open("a", encoding="utf-8") as file:
            file.write("\n" + json.dumps({"digest": digest, "grade": asdict(grade)}))


def whole_class(grades: list[Grade], roster: Roster | None) -> list[Grade]:
    """The grades with double submissions flagged, and a line for each one missing."""
    grades = copy.deepcopy(grades)
    handed: dict[tuple[Any, str], list[Grade]] = defaultdict(list)
    groups: dict[frozenset[str], set[str]] = defaultdict(set)
    for grade in (grade for grade in grades if grade.group):
        groups[name_words(grade.student)].add(grade.group)
    for grade in (grade for grade in grades if grade.student and grade.lab):
        name = name_words(grade.student)
        handed[grade.moodle_id or (name, grade.group if len(groups[name]) > 1 else ""), grade.lab].append(grade)
    for best, *others in (sorted(same, key=lambda grade: grade.standing, reverse=True) for same in handed.values()):
        for other in others:
            other.flag(Status.DUPLICATE, file=best.file)
        if others:
            best.notes.append((N_("This lab was handed in more than once, and this file counts."), {}))
    present = {(grade.student, grade.lab) for grade in grades}
    for lab in map(find_lab, {grade.lab for grade in grades if grade.lab}):
        for student in roster.students.values() if roster else ():
            if not {(student.name, lab.name), (student.name, "")} & present:
                grades.append(Grade("", student.name, student.group, lab.name, student.variant, 0, len(lab.sheet.rows)))
                grades[-1].flag(Status.MISSING)
    return sorted(grades, key=lambda it: (find_lab(it.lab).number if it.lab else 99, it.student.casefold(), it.file))


def _lines(grades: Iterable[Grade]) -> list[Sequence[Any]]:
    def cell(value: Any) -> Any:
        return " ".join(value) if isinstance(value, list | dict) else str(value) if isinstance(value, str) else value

    return [COLUMNS, *([cell(getattr(grade, column)) for column in COLUMNS] for grade in grades)]


def _register(grades: Sequence[Grade]) -> list[Sequence[Any]]:
    """A line a student, and a column a lab."""
    labs = {grade.lab: f"{find_lab(grade.lab).slug} / {grade.max_score}" for grade in grades if grade.lab}
    scores: dict[tuple[str, str], dict[str, int]] = defaultdict(dict)
    for grade in sorted((grade for grade in grades if grade.lab and grade.file), key=lambda grade: grade.standing):
        scores[grade.group, grade.student or grade.file][grade.lab] = grade.score
    lines = [[student, group, *map(own.get, labs)] for (group, student), own in sorted(scores.items())]
    return [[_("Student"), _("Group"), *labs.values()], *lines]


def write_csv(folder: Path, grades: Iterable[Grade]) -> None:
    write_file(folder / "grades.csv", csv_bytes(_lines(grades)))


def write_gradebook(folder: Path, grades: Sequence[Grade]) -> None:
    write_csv(folder, grades)
    write_file(folder / "class.html", class_page(grades))
    write_file(folder / "grades.xlsx", xlsx_bytes({_("Marks"): _lines(grades), _("Register"): _register(grades)}))
