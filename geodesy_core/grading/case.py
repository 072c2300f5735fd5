"""One submission on its way through grading: opened, rerun if it holds free Python, then marked."""

import base64
import json
import pickle
from collections.abc import Container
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
from geodesy_core.grading.grade import REASONS, WRONG_KIND, Grade, Refused, Status
from geodesy_core.grading.names import fits, name_words
from geodesy_core.grading.reading import HandedNotebook, read_notebook
from geodesy_core.grading.roster import Roster, Student
from geodesy_core.marking.attempt import Attempt
from geodesy_core.marking.template import started_rows
from geodesy_core.marking.verdicts import Marks, Verdict, mark_sheet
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
    earlier: Grade | None = None
    """When only the settings have changed: the grade whose student and variant still stand."""
    owner: Student | None = None
    """Whose Moodle account handed it in, where that is known. No name overrules it."""

    def __post_init__(self) -> None:
        self.grade = Grade(self.submission.name, self.submission.moodle[0], moodle_id=self.submission.moodle[1])
        self._find_student()

    def open(self, content: bytes) -> dict[str, Any] | None:
        """Returns the job for a worker. A workbook needs none, nor do plain formulas: they are marked at once."""
        self.handed = handed = self._read(content)
        lacks = handed.lacks if isinstance(handed, FilledWorkbook) else handed.work.lacks
        own = self._identify(handed.opening).without(lacks)
        self.grade.max_score = self.settings.worth(own.lab, own.rows)
        unseen = _solved(own.lab, assess.unseen_variant(own.variant or 1, content, own.lab.variants))
        self.solutions = [own, unseen.without(own.left_out)]
        if isinstance(handed, FilledWorkbook):
            self._mark_workbook(handed)
            return None
        self.grade.answers = handed.answers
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
        self._see_if_begun(marks, started_rows(own.lab.sheet))
        if unread := [failure.key for failure in attempt.failures if failure.span]:
            self.grade.notes.append((N_("These rows cannot be read: {keys}."), {"keys": ", ".join(unread)}))
        if notebook.reaches_inside:
            self.grade.flag(Status.REVIEW)
        if notebook.ticks > marks.score and not own.left_out - set(notebook.work.lacks):
            self.grade.flag(Status.FAKED_OUTPUTS)

    def _see_if_begun(self, marks: Marks, prefilled: Container[str]) -> None:
        if not any(
            it.text or it.verdict is not Verdict.TO_DO for key, it in marks.rows.items() if key not in prefilled
        ):
            self.grade.untouched = True
            self.grade.flag(Status.UNTOUCHED)

    def _read(self, content: bytes) -> HandedNotebook | FilledWorkbook:
        if not content.strip():
            raise Refused(Status.EMPTY)
        if content.startswith(b"%PDF"):
            raise Refused(Status.FOREIGN, reason=WRONG_KIND)
        if not (is_workbook(content) or self.submission.name.lower().endswith(".xls")):
            return read_notebook(content)
        try:
            workbook = read_workbook(Upload(PurePosixPath(self.submission.name).name, content))
        except InputError as error:
            raise Refused(Status.BROKEN, cause=str(error)) from None
        if workbook is None:
            raise Refused(Status.FOREIGN)
        return workbook

    def _find_student(self) -> Student | None:
        """Moodle knows who handed a file in. Elsewhere the name inside it and its path must not disagree."""
        grade, moodle_name = self.grade, self.submission.moodle[0]
        grade.student, grade.group = moodle_name or grade.own_name, grade.own_group
        if self.earlier:
            grade.student, grade.group, grade.lang = self.earlier.student, self.earlier.group, self.earlier.lang
        student = self.owner or (
            self.roster.named(grade.student, grade.own_group, grade.own_name) if self.roster else None
        )
        if self.roster and not moodle_name and (by_path := self.roster.in_path(grade.file)):
            if not student and (len(name_words(grade.own_name)) < 2 or fits(grade.own_name, by_path.name)):
                student = by_path
            elif student and not fits(student.name, by_path.name):
                student, grade.apart = None, True
        if student:
            grade.student, grade.group = student.name, student.group or grade.group
            grade.lang = student.lang
        return student

    def _identify(self, opening: Opening) -> Solution:
        grade, lab = self.grade, find_lab(opening.lab)
        grade.lab, grade.max_score = lab.name, self.settings.worth(lab)
        grade.own_name, grade.own_group = opening.name, opening.group
        try:
            own = read_variant(opening.variant)
        except InputError:
            own = None
        listed = self._find_student()
        if opening.lang in LANGUAGES and (opening.variant or opening.lang != "en"):
            grade.lang = opening.lang
        if not self.lang_is_fixed and grade.lang and (grade.lang != "en" or (listed and listed.lang == "en")):
            self.lang = grade.lang
        grade.variant = (self.earlier and self.earlier.variant) or (listed and listed.variant) or own
        if grade.variant is None:
            raise Refused(Status.NO_VARIANT)
        was_unlisted = self.earlier and any(
            note == REASONS[Status.NOT_IN_ROSTER] for note, _details in self.earlier.notes
        )
        if was_unlisted or (self.roster and not listed):
            grade.flag(Status.NOT_IN_ROSTER)
        elif own and own != grade.variant:
            grade.flag(Status.OTHER_VARIANT, own=own, variant=grade.variant)
        return _solved(self.settings.as_set(lab), grade.variant).without(self.settings.left_out(lab))

    def _mark_workbook(self, workbook: FilledWorkbook) -> None:
        solution, unseen = self.solutions
        with speaking(self.lang):
            marks = mark_sheet(solution, workbook.attempt, self.settings.tolerance(solution.lab))
            failing = assess.pasted_rows(marks, workbook.attempt, unseen, workbook.attempt, self.settings)
            unsure = workbook.typed | workbook.attempt.formulas.keys() & failing
            rows = (mark.row for key, mark in marks.rows.items() if key in unsure and mark.earned)
            pasted = [row.key for row in rows if assess.needs_formula(row) and has_excel_form(row)]
            self.marks = assess.settle(self.grade, marks, pasted, self.settings)
        self._see_if_begun(marks, ())
        if workbook.came_solved:
            self.grade.flag(Status.CAME_SOLVED)
        if changed := workbook.changed_givens(solution):
            note = N_("These givens differ from the variant's: {keys}.")
            self.grade.notes.append((note, {"keys": ", ".join(changed)}))


@lru_cache(maxsize=512)
def _solved(lab: Lab, variant: int) -> Solution:
    return lab.solve(variant)
