"""Give each student of a roster a variant, and a folder of their own files. Nothing that exists is changed."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import asdict, dataclass, field, replace
from json import dumps
from pathlib import Path

from geodesy_core.documents.cover import Cover
from geodesy_core.documents.lessons import START, as_text, own_files, personal_lesson, samples, settings_files
from geodesy_core.documents.opening import Opening
from geodesy_core.documents.refresh import replace_keeping
from geodesy_core.documents.settings import FILE_NAME, Settings, read_settings
from geodesy_core.documents.settings_text import entries_of, settings_text
from geodesy_core.documents.workbook_out import workbook_bytes
from geodesy_core.grading.names import group_key, name_key
from geodesy_core.grading.roster import Roster, Student
from geodesy_core.sheet.lab import Lab
from geodesy_core.survey.spreadsheet import csv_bytes
from geodesy_core.text.errors import InputError
from geodesy_core.text.language import _, language, quoted, speaking
from geodesy_core.text.safe import file_stem, write_new

ROSTER = "roster.csv"
_STRICT = {"reveal": False, "pasted_numbers": False, "prefilled_rows": False}


@dataclass
class Handout:
    folder: Path
    settings: Settings = field(default_factory=Settings)
    """The instructor's. They are used until the folder has a course.toml of its own."""
    labs: Sequence[Lab] = ()
    """By default, the course's."""
    as_workbooks: bool = False
    added: int = field(init=False, default=0)
    notices: list[str] = field(init=False, default_factory=list)

    def give(self, roster: Roster) -> list[Student]:
        """Returns everyone who has been given a variant, now or before."""
        strict, own = replace(self.settings, **_STRICT), self.folder / FILE_NAME  # type: ignore[arg-type]
        settings = read_settings(own) if own.exists() else strict
        if self.settings.path and settings not in (strict, self.settings):
            text = _("{file} differs from your settings, and is the one that was used. Edit it to change the handout.")
            self.notices.append(text.format(file=own))
        labs = self.labs or settings.course_labs()
        earlier = list(Roster(self.folder / ROSTER)) if (self.folder / ROSTER).exists() else []
        students = self._with_variants(self._merged(earlier, roster), [settings.as_set(lab) for lab in labs])
        shared = {**settings.tables(), FILE_NAME: settings_text(entries_of(settings)).encode(), **own_files()}
        self.added += sum(write_new(self.folder / name, content) for name, content in shared.items())
        if students != earlier:
            self._write_roster(students)
        shared |= settings_files(own)
        for student in students:
            with speaking(student.lang or language()):
                self._write_files(student, labs, settings, shared)
        return students

    def summary(self, students: Sequence[Student]) -> str:
        text = _("Students: {students}. Files added to {folder}: {count}.")
        return text.format(students=len(students), folder=self.folder, count=self.added)

    def folder_of(self, student: Student) -> Path:
        return self.folder / file_stem(student.group) / f"{file_stem(student.name)}-v{student.variant:02}"

    def _merged(self, earlier: list[Student], roster: Roster) -> list[Student]:
        """A student is known again by name and group, or by name alone where it is only one person's."""
        students = {student.key: student for student in earlier}
        names = Counter(name_key(it.name) for it in (*earlier, *roster))
        for student in roster:
            alone = (it for it in earlier if it.key[0] == student.key[0] and names[it.key[0]] == 2)
            known = students.get(student.key) or next((it for it in alone if not (it.group and student.group)), None)
            if not known:
                students[student.key] = student
            elif student.variant not in (0, known.variant) and known.variant:
                text = _("{name} was given variant {variant}, and keeps it. To change it, edit {file}.")
                self.notices.append(text.format(name=known.name, variant=known.variant, file=self.folder / ROSTER))
        return list(students.values())

    def _with_variants(self, students: list[Student], labs: Sequence[Lab]) -> list[Student]:
        """The lowest that the group has free, among those least used in the other groups."""
        offered = sorted(set.intersection(*(set(lab.variants) for lab in labs)))
        uses, taken = Counter(it.variant for it in students), defaultdict[str, set[int]](set)
        for student in (it for it in students if it.variant):
            if student.variant not in offered:
                text = _("{name} has variant {variant}, but the labs have only {count} variants.")
                raise InputError(text.format(name=student.name, variant=student.variant, count=len(offered)))
            if student.variant in taken[group_key(student.group)]:
                text = _("{name} shares variant {variant} with another student of the group.")
                self.notices.append(text.format(name=student.name, variant=student.variant))
            taken[group_key(student.group)].add(student.variant)
        for place, student in enumerate(students):
            if not student.variant:
                group = taken[group_key(student.group)]
                if not (free := [it for it in offered if it not in group]):
                    text = _("Group {group} has more students than the {count} variants. Divide it in the roster.")
                    raise InputError(text.format(group=quoted(student.group), count=len(offered)))
                students[place] = replace(student, variant=min(free, key=uses.__getitem__))
                group.add(students[place].variant)
                uses[students[place].variant] += 1
        return students

    def _write_roster(self, students: Sequence[Student]) -> None:
        width = 4 if any(it.lang for it in students) else 3
        lines = [
            ("student", "group", "variant", "language"),
            *((it.name, it.group, it.variant, it.lang) for it in students),
        ]
        content, path = csv_bytes(line[:width] for line in lines), self.folder / ROSTER
        if not write_new(path, content):
            replace_keeping(path, content)

    def _write_files(self, student: Student, labs: Sequence[Lab], settings: Settings, shared: dict[str, bytes]) -> None:
        folder = self.folder_of(student)
        files = (
            self._workbooks(student, labs, settings)
            if self.as_workbooks
            else _notebooks(student, labs, settings, shared)
        )
        self.added += sum(write_new(folder / name, content) for name, content in files)

    def _workbooks(self, student: Student, labs: Sequence[Lab], settings: Settings) -> Iterator[tuple[str, bytes]]:
        cover = Cover.of(settings, student.name, student.group)
        for solution in (settings.solve(lab, student.variant) for lab in labs):
            if not (self.folder_of(student) / (name := cover.file_name(solution, ".xlsx"))).exists():
                yield name, workbook_bytes(solution, cover, blank=True)


def _notebooks(
    student: Student, labs: Sequence[Lab], settings: Settings, shared: dict[str, bytes]
) -> Iterator[tuple[str | Path, bytes]]:
    """A course folder that needs nothing else."""
    who = {name: asdict(student)[name] for name in ("variant", "name", "group")}
    yield from shared.items()
    yield from samples().items()
    yield ".student.json", dumps(who).encode()
    for lab, name in (("", START), *((lab.name, f"{lab.slug}.ipynb") for lab in labs)):
        yield name, as_text(personal_lesson(name, Opening(lab, lang=language(), **who), settings)).encode()
