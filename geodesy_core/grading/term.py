"""The output folder as a whole: the term that it remembers, and the files that each run makes from it."""

import hashlib
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from datetime import datetime
from importlib.metadata import version
from pathlib import Path

from geodesy_core.documents.own import FILES
from geodesy_core.documents.settings import LabSettings, Settings
from geodesy_core.grading import gradebook, term_pages
from geodesy_core.grading.accounts import Account, Accounts
from geodesy_core.grading.collect import JOURNAL, KEPT
from geodesy_core.grading.copies import Evidence, find_copies, same_as
from geodesy_core.grading.feedback import class_page
from geodesy_core.grading.grade import Grade, Status, known_lab
from geodesy_core.grading.journal import Journal, Memory, path_from, remembered
from geodesy_core.grading.moodle import Worksheet
from geodesy_core.grading.moodle_zip import feedback_zip
from geodesy_core.grading.overridden import renew_pages
from geodesy_core.grading.overrides import offer_overrides, read_overrides
from geodesy_core.grading.placing import set_apart, tell_apart, usual_labs
from geodesy_core.grading.register import Register
from geodesy_core.grading.roster import Roster
from geodesy_core.marking.views import points_text
from geodesy_core.survey.sources import Upload
from geodesy_core.text.language import _, language
from geodesy_core.text.safe import write_file, write_new

WORKSHEET = "moodle-worksheet.csv"
_NAMED = 8
"""A notice names so many students, and counts the rest."""


def digest_of(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()[:24]


def stored_register(folder: Path, settings: Settings) -> Register:
    """The lines of a term as it stands, without its overrides. Nothing is written."""
    attempts = Journal(folder).attempts if (folder / JOURNAL).is_file() else []
    return Register(attempts, Roster(Memory.read(folder).students), settings)


class Term:
    register: Register
    copies: list[Evidence]

    def __init__(
        self, folder: Path, settings: Settings, roster: Roster | None, worksheet: Worksheet | None, labs: Sequence[str]
    ) -> None:
        self.folder, self.settings, self.worksheet = folder, settings, worksheet
        self.declared = list(labs)
        self.overrides = read_overrides(folder)
        self.journal, self.memory = Journal(folder), Memory.read(folder)
        self.roster = self._remember(roster)
        self.roster_digest = digest_of(ascii(list(self.roster or ())).encode())
        self.accounts = Accounts(Roster(self.memory.students), self.memory.accounts)
        self.accounts.take_declared(self.journal.attempts)
        self._before = {it.key: it for it in self.journal.attempts}
        self.notices: list[str] = []
        """What the instructor should look at."""
        self._conditions: dict[str, str] = {}

    def _remember(self, roster: Roster | None) -> Roster | None:
        """Note what this run is made with. Returns its roster: the one given, or else the term's, read afresh."""
        memory = self.memory
        memory.lang = language()
        if self.settings.path:
            memory.course = path_from(self.folder, self.settings.path)
        if roster:
            memory.roster = path_from(self.folder, roster.path) if roster.path else ""
            memory.everyone(roster)
            return roster
        file = remembered(self.folder, memory.roster)
        everyone = memory.everyone(Roster(file) if file and file.is_file() else None)
        return everyone if everyone.students else None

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

    def holds(self, grade: Grade) -> bool:
        """Whether grading the file again would change nothing."""
        return self.is_current(grade) and not self.accounts.is_misplaced(grade)

    def note_regraded(self, keys: Iterable[tuple[str, str]]) -> None:
        if count := sum(key in self._before and not self.is_current(self._before[key]) for key in keys):
            self.notices.append(_("The settings have changed. Earlier files regraded: {count}.").format(count=count))

    def write(self, grades: list[Grade] | None, *, is_whole: bool = True) -> list[Grade]:
        """Write every table and page for a run, or for the latest one again. Returns the lines of grades.csv.

        A run that is not whole leaves the Moodle files alone, and calls nobody missing.
        """
        roster, is_new = self.roster, grades is not None
        if grades is None:
            grades = [grade for key in self.memory.latest if (grade := self.journal.last(key)[1])]
            self.declared = self.declared or self.memory.assignment
            self.worksheet = self.worksheet or self._kept_worksheet()
        else:
            self.memory.worksheet = ""
        self.memory.latest, self.memory.assignment = [it.key for it in grades], self.declared
        labs = self.declared or (self.worksheet.assignment(grades) if self.worksheet else [])
        due = labs or usual_labs(it for it in grades if it.moodle_id)
        self._place(grades, due, is_new)
        attempts = self.journal.attempts
        tell_apart((it for it in attempts if not it.first_graded), None)
        self.register = Register(attempts, Roster(self.memory.students), self.settings, self.overrides)
        renew_pages(self.folder, self.register)
        self.copies = find_copies(self.register)
        everyone = gradebook.whole_class(grades, roster if is_whole else None, due, self.settings)
        others = same_as(self.copies)
        for grade in everyone:
            grade.same_as = others.get(grade.key, [])
            self._check_lab(grade, labs)
        self.notices += [*self._changes(), *self.register.notices, *self._doubts()]
        if is_whole:
            self.accounts.learn(grades)
            self._write_for_moodle(everyone, labs)
        self._write_tables(everyone)
        return everyone

    def _kept_worksheet(self) -> Worksheet | None:
        """The latest run's, as we filled it in."""
        kept, name = self.folder / KEPT / WORKSHEET, self.memory.worksheet
        if not (name and kept.is_file()):
            return None
        text = _(
            "The Moodle files were renewed from {file}. If you have set grades in Moodle since you downloaded it, "
            "download it afresh and run again with it (--worksheet), or the upload will replace them."
        )
        self.notices.append(text.format(file=name))
        return Worksheet(Upload(name, kept.read_bytes()))

    def _place(self, grades: Sequence[Grade], labs: list[str], is_new: bool) -> None:
        """Add to the journal what only the whole run and the worksheet can tell."""
        attempts, accounts = self.journal.attempts, self.accounts
        before = [replace(it) for it in attempts]
        namesakes = self.worksheet.namesakes if self.worksheet else set()
        for grade in grades:
            grade.assignment = [] if grade.lab else labs or grade.assignment
            if self.worksheet:
                self._take_from(self.worksheet, grade)
        tell_apart(grades if is_new else (), self.roster, namesakes, lambda it: accounts.owner(Account.of(it)))
        for grade, was in zip(attempts, before, strict=True):
            owner = accounts.owner(Account.of(grade))
            if owner and not grade.lab:  # it has no mark to be made again
                grade.student, grade.group, grade.apart = owner.name, owner.group, False
            elif accounts.is_anothers(grade, namesakes):
                set_apart(grade)
            digest, last = self.journal.last(grade.key)
            if last is grade and grade != was:
                self.journal.add(digest, grade)

    def _take_from(self, worksheet: Worksheet, grade: Grade) -> None:
        def member(name: str, number: str, has_namesake: bool) -> tuple[str, str, bool]:
            owner = self.accounts.owner(worksheet.account(number))
            return (owner.name, number, False) if owner else (name, number, has_namesake)

        grade.handed_at = min(filter(None, [grade.handed_at, worksheet.handed_at(grade)]), default="")
        grade.email = worksheet.email(grade) or grade.email
        grade.members = [member(*it) for it in grade.members]

    def _check_lab(self, grade: Grade, labs: Sequence[str]) -> None:
        wanted = labs or self.settings.labs
        if grade.lab and wanted and grade.lab not in wanted:
            lab, *numbers = (str(getattr(known_lab(name), "number", name)) for name in (grade.lab, *wanted))
            grade.flag(Status.OTHER_LAB, lab=lab, wanted=", ".join(numbers))

    def _changes(self) -> Iterator[str]:
        """The marks that the same files now earn otherwise than before this run."""

        def best(grades: Iterable[Grade]) -> str:
            grade = max(grades, key=lambda it: it.standing)
            return f"{points_text(grade.score)}/{points_text(grade.max_score)}" if grade.has_mark else "—"

        changed = []
        for line, lab in ((line, lab) for line in self.register.lines for lab in self.register.labs):
            if lab not in line.overrides and (
                now := [it for it in line.attempts if it.lab == lab and it.key in self._before]
            ):
                old, new = best(self._before[it.key] for it in now), best(now)
                changed += [f"{line.student} ({lab}) {old} → {new}"] if old != new else []
        if changed:
            yield _("Marks that have changed: {names}.").format(names="; ".join(changed))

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
        if strangers := list(filter(register.is_unplaced, register.lines)):
            text = _(
                "Some work fits no one student of the roster. Its marks stand on lines of their own, "
                "and do not go to Moodle: {names}."
            )
            yield text.format(names=_some([line.student for line in strangers]))
        accounts = dict.fromkeys(Account.of(it) for line in strangers for it in line.attempts)
        if names := [f"{it.name} ({', '.join(filter(None, [it.email, it.number]))})" for it in accounts if it.number]:
            text = _(
                "To say who is who, add a column email or moodle_id to the roster and run again. "
                "In Moodle they are: {names}."
            )
            yield text.format(names=_some(names))

    def _write_for_moodle(self, everyone: Sequence[Grade], labs: Sequence[str]) -> None:
        if self.worksheet:
            content, notices = self.worksheet.fill(
                everyone, self.register, labs, self.memory.moodle, self.accounts.owner
            )
            self.notices += notices
            if not labs and len({it.lab for it in everyone} - {""}) > 1:
                self.notices.append(
                    _("Each student was graded on the labs that they handed in. Name the assignment's lab.")
                )
            write_file(self.folder / KEPT / WORKSHEET, content)
            self.memory.worksheet = self.worksheet.name
            self.memory.write(self.folder)
            self._write_keeping_edits(WORKSHEET, content, was_ours=WORKSHEET not in self.memory.written)
        elif (self.folder / WORKSHEET).exists():
            text = _(
                "{file} is out of date: do not upload it. "
                "Download the assignment's worksheet and run again with it (--worksheet)."
            )
            self.notices.append(text.format(file=WORKSHEET))
        self._note_unsent(labs if self.worksheet else ())
        self._write("moodle-feedback.zip", feedback_zip(self.folder, everyone, self.register, labs, self.worksheet))

    def _note_unsent(self, labs: Sequence[str]) -> None:
        """Say once which marks of earlier assignments have changed since their worksheets were filled in."""
        sent, names = self.memory.sent, []
        for lab in dict.fromkeys([*sent, *labs]):
            lines = (it for it in self.register.lines if not self.register.is_unplaced(it))
            marks = {f"{it.student} {it.group}".strip(): self.register.entry(it, lab).mark for it in lines}
            names += [
                f"{name} ({lab})" for name, mark in marks.items() if lab not in labs and sent[lab].get(name) != mark
            ]
            sent[lab] = marks
        if names:
            text = _(
                "These marks of earlier assignments have changed, and are not in the Moodle files: {names}. "
                "To send them, grade that week's zip again with a fresh worksheet."
            )
            self.notices.append(text.format(names=_some(names)))

    def _write_tables(self, everyone: Sequence[Grade]) -> None:
        offer_overrides(self.folder)
        self._write("grades.csv", gradebook.grades_csv(everyone))
        self._write("grades.xlsx", gradebook.grades_xlsx(everyone, self.register))
        self._write_keeping_edits("register.csv", gradebook.register_csv(self.register))
        self._write_keeping_edits("register.xlsx", gradebook.register_xlsx(self.register))
        self.memory.write(self.folder)
        pages = term_pages.defence_paths(self.register)
        for line, path in pages.items():
            self._write(path, term_pages.defence_page(line, self.register, self.copies).encode())
        term = term_pages.term_html(self.register, self.copies, self.notices, pages)
        self._write("class.html", class_page(everyone, term).encode())

    def _write_keeping_edits(self, name: str, content: bytes, *, was_ours: bool = False) -> None:
        """What the instructor has typed into it is put aside, not lost."""
        path = self.folder / name
        with suppress(OSError):
            if not was_ours and digest_of(old := path.read_bytes()) != self.memory.written.get(name):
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
