"""The output folder as a whole: the term that it remembers, and the files that each run makes from it."""

import hashlib
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from datetime import datetime
from importlib.metadata import version
from pathlib import Path

from geodesy_core.documents.own import FILES
from geodesy_core.documents.settings import LabSettings, Settings
from geodesy_core.grading import gradebook, term_pages
from geodesy_core.grading.copies import Evidence, find_copies, same_as
from geodesy_core.grading.feedback import class_page
from geodesy_core.grading.grade import Grade, Status, known_lab
from geodesy_core.grading.journal import Journal, Memory
from geodesy_core.grading.moodle import Worksheet
from geodesy_core.grading.moodle_zip import feedback_zip
from geodesy_core.grading.overrides import offer_overrides, read_overrides
from geodesy_core.grading.placing import tell_apart, usual_labs
from geodesy_core.grading.register import Register
from geodesy_core.grading.roster import Roster
from geodesy_core.text.language import _
from geodesy_core.text.safe import write_file, write_new

_NAMED = 8
"""A notice names so many students, and counts the rest."""


def digest_of(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()[:24]


class Term:
    register: Register
    copies: list[Evidence]

    def __init__(
        self, folder: Path, settings: Settings, roster: Roster | None, worksheet: Worksheet | None, labs: Sequence[str]
    ) -> None:
        self.folder, self.settings, self.roster, self.worksheet = folder, settings, roster, worksheet
        self.declared = list(labs)
        self.overrides = read_overrides(folder)
        self.journal, self.memory = Journal(folder), Memory.read(folder)
        self.roster_digest = digest_of(ascii(list(roster or ())).encode())
        self.notices: list[str] = []
        """What the instructor should look at."""
        self._conditions: dict[str, str] = {}

    def conditions(self, lab: str) -> str:
        """A digest of all the settings that a lab's marks depend on."""
        if lab not in self._conditions:
            it = self.settings
            own = replace(it.lab.get(lab, LabSettings()), deadline=None), it.tolerances.get(lab), FILES.get(lab)
            common = version("geodesy-labs"), it.pasted_numbers, it.prefilled_rows, float(it.tolerance_factor)
            self._conditions[lab] = digest_of(ascii([common, own]).encode())
        return self._conditions[lab]

    def is_current(self, grade: Grade) -> bool:
        return grade.conditions == self.conditions(grade.lab)

    def note_regraded(self, grades: Sequence[Grade]) -> None:
        if count := sum(self.journal.last(it.key)[1] is it for it in grades):
            self.notices.append(_("The settings have changed. Earlier files regraded: {count}.").format(count=count))

    def write(self, grades: list[Grade] | None, *, is_whole: bool = True) -> list[Grade]:
        """Write every table and page for a run, or for the latest one again. Returns the lines of grades.csv.

        A run that is not whole leaves the Moodle files alone, and calls nobody missing.
        """
        roster, is_new = self.roster, grades is not None
        if grades is None:
            grades = [grade for key in self.memory.latest if (grade := self.journal.last(key)[1])]
            self.declared = self.declared or self.memory.assignment
        self.memory.latest, self.memory.assignment = [it.key for it in grades], self.declared
        labs = self.declared or (self.worksheet.assignment(grades) if self.worksheet else [])
        due = labs or usual_labs(it for it in grades if it.moodle_id)
        self._place(grades, due, is_new)
        attempts = self.journal.attempts
        tell_apart((it for it in attempts if not it.first_graded), None)
        self.register = Register(attempts, self.memory.everyone(roster), self.settings, self.overrides)
        self.copies = find_copies(self.register)
        everyone = gradebook.whole_class(grades, roster if is_whole else None, due, self.settings)
        others = same_as(self.copies)
        for grade in everyone:
            grade.same_as = others.get(grade.key, [])
            self._check_lab(grade, labs)
        self.notices += [*self.register.notices, *self._doubts()]
        if is_whole:
            self._write_for_moodle(everyone, labs)
        self._write_tables(everyone)
        return everyone

    def _place(self, grades: Sequence[Grade], labs: list[str], is_new: bool) -> None:
        """Add to the journal what only the whole run and the worksheet can tell."""
        before = [(it.apart, it.handed_at, it.assignment) for it in grades]
        tell_apart(grades if is_new else (), self.roster, self.worksheet.namesakes if self.worksheet else ())
        for grade, was in zip(grades, before, strict=True):
            handed_at = self.worksheet.handed_at(grade) if self.worksheet else ""
            grade.handed_at = min(filter(None, [grade.handed_at, handed_at]), default="")
            grade.assignment = [] if grade.lab else labs or grade.assignment
            digest, last = self.journal.last(grade.key)
            if last is grade and was != (grade.apart, grade.handed_at, grade.assignment):
                self.journal.add(digest, grade)

    def _check_lab(self, grade: Grade, labs: Sequence[str]) -> None:
        wanted = labs or self.settings.labs
        if grade.lab and wanted and grade.lab not in wanted:
            lab, *numbers = (str(getattr(known_lab(name), "number", name)) for name in (grade.lab, *wanted))
            grade.flag(Status.OTHER_LAB, lab=lab, wanted=", ".join(numbers))

    def _doubts(self) -> Iterator[str]:
        register = self.register
        counting = [(line, register.entry(line, lab)) for line in register.lines for lab in register.labs]
        stale = [
            f"{line.student} ({it.best.lab})"
            for line, it in counting
            if it.best and it.best.has_mark and not it.override and not self.is_current(it.best)
        ]
        if stale:
            text = _("These marks could not be regraded under today's settings, and stand as they were: {names}.")
            yield f"{text.format(names=_some(stale))} {_('Grade their files again to renew them.')}"
        has_roster = any(line.is_listed for line in register.lines)
        if strangers := [line.student for line in register.lines if has_roster and not line.is_listed]:
            text = _("These fit no one student of the roster, so their marks are on lines of their own: {names}.")
            yield text.format(names=_some(strangers))

    def _write_for_moodle(self, everyone: Sequence[Grade], labs: Sequence[str]) -> None:
        if self.worksheet:
            content, notices = self.worksheet.fill(everyone, self.register, labs, self.memory.moodle)
            self.notices += notices
            if not labs and len({it.lab for it in everyone} - {""}) > 1:
                self.notices.append(
                    _("Each student was graded on the labs that they handed in. Name the assignment's lab.")
                )
            self.memory.write(self.folder)
            self._write("moodle-worksheet.csv", content)
        self._write("moodle-feedback.zip", feedback_zip(self.folder, everyone, self.register, labs, self.worksheet))

    def _write_tables(self, everyone: Sequence[Grade]) -> None:
        offer_overrides(self.folder)
        self._write("grades.csv", gradebook.grades_csv(everyone))
        self._write("grades.xlsx", gradebook.grades_xlsx(everyone, self.register))
        self._write_register("register.csv", gradebook.register_csv(self.register))
        self._write_register("register.xlsx", gradebook.register_xlsx(self.register))
        self.memory.write(self.folder)
        pages = term_pages.defence_paths(self.register)
        for line, path in pages.items():
            self._write(path, term_pages.defence_page(line, self.register, self.copies).encode())
        term = term_pages.term_html(self.register, self.copies, self.notices, pages)
        self._write("class.html", class_page(everyone, term).encode())

    def _write_register(self, name: str, content: bytes) -> None:
        """What the instructor has typed into it is put aside, not lost."""
        path = self.folder / name
        with suppress(OSError):
            if digest_of(old := path.read_bytes()) != self.memory.written.get(name):
                aside = path.with_stem(f"{path.stem}-edited-{datetime.now():%Y-%m-%d}-{digest_of(old)[:4]}")
                write_new(aside, old)
                text = _("{file} had been edited, and is kept as {copy}. Only overrides.csv changes a mark.")
                self.notices.append(text.format(file=name, copy=aside.name))
        if self._write(name, content):
            self.memory.written[name] = digest_of(content)

    def _write(self, name: str, content: bytes) -> bool:
        """Windows locks a file that is open in Excel. The new one then goes beside it."""
        path = self.folder / name
        beside = path.with_stem(f"{path.stem}-new")
        try:
            write_file(path, content)
        except PermissionError:
            write_file(beside, content)
            self.notices.append(
                _("{file} is open in another program, so the new one is {copy}.").format(file=name, copy=beside.name)
            )
            return False
        with suppress(PermissionError):
            beside.unlink(missing_ok=True)
        return True


def _some(names: Sequence[str]) -> str:
    return ", ".join(names[:_NAMED]) + (f", … ({len(names)})" if names[_NAMED:] else "")
