"""One submission on its way through grading: opened, rerun if it holds free Python, then marked."""

import base64
import json
import pickle
from dataclasses import dataclass, field
from functools import lru_cache
from pathlib import PurePosixPath
from typing import Any

from geodesy_core.course import find_lab
from geodesy_core.documents.opening import Opening
from geodesy_core.documents.own import FILES
from geodesy_core.documents.settings import Settings
from geodesy_core.documents.workbook_in import FilledWorkbook, read_workbook
from geodesy_core.grading import assess
from geodesy_core.grading.collect import Submission
from geodesy_core.grading.grade import Grade, Refused, Status
from geodesy_core.grading.reading import HandedNotebook, read_notebook
from geodesy_core.grading.roster import Roster
from geodesy_core.marking.attempt import Attempt
from geodesy_core.marking.verdicts import Marks, mark_sheet
from geodesy_core.sheet.excel import has_excel_form
from geodesy_core.sheet.lab import Lab, Solution, read_variant
from geodesy_core.sheet.model import plain
from geodesy_core.survey.sources import Upload, is_workbook
from geodesy_core.text.errors import InputError
from geodesy_core.text.language import LANGUAGES, N_, language, speaking


@dataclass
class Case:
    submission: Submission
    settings: Settings
    roster: Roster | None
    grade: Grade = field(init=False)
    lang: str = field(default_factory=language)
    """The student's, for their feedback."""
    handed: HandedNotebook | FilledWorkbook | None = None
    solutions: list[Solution] = field(default_factory=list)
    """For the student's variant, and for an unseen one."""
    marks: Marks | None = None
    rerun: bool = False
    """Execute all the notebook's cells, even where its work is plain formulas."""
    lang_is_fixed: bool = False

    def __post_init__(self) -> None:
        self.grade = Grade(self.submission.name, self.submission.moodle[0], moodle_id=self.submission.moodle[1])
        self._find_student("")

    def open(self, content: bytes) -> dict[str, Any] | None:
        """Returns the job for a worker. A workbook needs none, nor do plain formulas: they are marked at once."""
        self.handed = handed = self._read(content)
        lacks = handed.lacks if isinstance(handed, FilledWorkbook) else handed.work.lacks
        own = self._identify(handed.opening).without(lacks)
        self.grade.max_score = len(own.rows)
        self.solutions = [
            own,
            _solved(own.lab, assess.unseen_variant(own.variant or 1, content, own.lab.variants)).without(lacks),
        ]
        if isinstance(handed, FilledWorkbook):
            self._mark_workbook(handed)
            return None
        if line := handed.tampering:
            raise Refused(Status.TAMPERED, line=line)
        everything = self.rerun or handed.marks_by_call
        with speaking(self.lang):
            if not (everything or handed.work.free):
                self._mark_notebook(handed, [Attempt(), Attempt()])
                return None
        drawn = {row.key: handed.opening.data[row.key] for row in own.lab.sheet.rows if row.key in handed.opening.data}
        return {
            "lab": own.lab.name,
            "file": base64.b64encode(pickle.dumps(FILES.get(own.lab.name))).decode(),
            "lang": self.lang,
            "variant": own.variant,
            "cells": handed.code,
            "run": list(range(len(handed.code))) if everything else handed.work.cells_used(),
            "cases": [plain(solution.givens) for solution in self.solutions],
            "drawn": json.loads(json.dumps(drawn, default=str, skipkeys=True)),
        }

    def conclude(self, answer: Any) -> None:
        assert isinstance(self.handed, HandedNotebook)
        ran = assess.read_answer(answer, self.grade)
        with speaking(self.lang):
            self._mark_notebook(self.handed, ran)
        if any(
            not failure.waiting and not self.handed.work.is_formula(failure.key)
            for failure in ran[0].failures
            if failure.key
        ):
            self.grade.notes.append(
                (N_("An error stopped the Python midway, so its rows below that earned nothing."), {})
            )

    def _mark_notebook(self, notebook: HandedNotebook, ran: list[Attempt]) -> None:
        """`ran` has what free Python gave, on the student's variant and on the unseen one."""
        own, unseen = self.solutions
        attempt, retry = (notebook.work.attempt(solution.givens, notebook.opening.data) for solution in self.solutions)
        notebook.work.take_in(ran[0], attempt)
        notebook.work.take_in(ran[1], retry)
        marks = mark_sheet(own, attempt, self.settings.tolerance(own.lab))
        pasted = assess.pasted_rows(marks, attempt, unseen, retry, self.settings)
        self.marks = assess.settle(self.grade, marks, pasted, self.settings)
        if unread := [failure.key for failure in attempt.failures if failure.span]:
            self.grade.notes.append((N_("These rows cannot be read: {keys}."), {"keys": ", ".join(unread)}))
        if notebook.reaches_inside:
            self.grade.flag(Status.REVIEW)
        if notebook.ticks > marks.score:
            self.grade.flag(Status.FAKED_OUTPUTS)

    def _read(self, content: bytes) -> HandedNotebook | FilledWorkbook:
        if not content.strip():
            raise Refused(Status.EMPTY)
        if not (is_workbook(content) or self.submission.name.lower().endswith(".xls")):
            return read_notebook(content)
        try:
            workbook = read_workbook(Upload(PurePosixPath(self.submission.name).name, content))
        except InputError as error:
            raise Refused(Status.BROKEN, cause=str(error)) from None
        if workbook is None:
            raise Refused(Status.FOREIGN)
        return workbook

    def _find_student(self, own_name: str) -> int | None:
        """Moodle knows who handed the file in, so its name comes first. Returns the roster's variant."""
        moodle_name = self.submission.moodle[0]
        self.grade.student = moodle_name or own_name
        student = self.roster.find([moodle_name, own_name, self.submission.name]) if self.roster else None
        if student:
            self.grade.student, self.grade.group = student.name, student.group or self.grade.group
        return student.variant if student else None

    def _identify(self, opening: Opening) -> Solution:
        grade, lab = self.grade, find_lab(opening.lab)
        grade.lab, grade.max_score, grade.group = lab.name, len(lab.sheet.rows), opening.group
        self.lang = (
            opening.lang if opening.lang in LANGUAGES and opening.lang != "en" and not self.lang_is_fixed else self.lang
        )
        try:
            own = read_variant(opening.variant)
        except InputError:
            own = None
        listed = self._find_student(opening.name)
        grade.variant = listed or own
        if grade.variant is None:
            raise Refused(Status.NO_VARIANT)
        if self.roster and not listed:
            grade.flag(Status.NOT_IN_ROSTER)
        elif own and own != grade.variant:
            grade.flag(Status.OTHER_VARIANT, own=own, variant=grade.variant)
        return _solved(lab, grade.variant)

    def _mark_workbook(self, workbook: FilledWorkbook) -> None:
        solution, unseen = self.solutions
        with speaking(self.lang):
            marks = mark_sheet(solution, workbook.attempt, self.settings.tolerance(solution.lab))
            failing = assess.pasted_rows(marks, workbook.attempt, unseen, workbook.attempt, self.settings)
            unsure = workbook.typed | workbook.attempt.formulas.keys() & failing
            rows = (mark.row for key, mark in marks.rows.items() if key in unsure and mark.earned)
            pasted = [row.key for row in rows if assess.needs_formula(row) and has_excel_form(row)]
            self.marks = assess.settle(self.grade, marks, pasted, self.settings)
        if workbook.came_solved:
            self.grade.flag(Status.CAME_SOLVED)
        if changed := workbook.changed_givens(solution):
            note = N_("These givens differ from the variant's: {keys}.")
            self.grade.notes.append((note, {"keys": ", ".join(changed)}))


@lru_cache(maxsize=512)
def _solved(lab: Lab, variant: int) -> Solution:
    return lab.solve(variant)
