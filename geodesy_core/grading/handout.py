"""Give each student of a roster a variant, and a folder of their own files. What is replaced is first put aside."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import asdict, dataclass, field, replace
from json import dumps
from pathlib import Path
from typing import Any

from geodesy_core.course import find_lab
from geodesy_core.documents.cover import Cover
from geodesy_core.documents.lessons import START, Notebook, as_text, own_files, personal_lesson, samples
from geodesy_core.documents.opening import Opening
from geodesy_core.documents.own import FILES, register
from geodesy_core.documents.own.definition import LabFile
from geodesy_core.documents.refresh import KEPT, is_behind, replace_keeping, replace_lesson
from geodesy_core.documents.settings import FILE_NAME, Settings, read_settings
from geodesy_core.documents.settings_text import entries_of, settings_text
from geodesy_core.documents.workbook_out import workbook_bytes
from geodesy_core.grading.grade import known_lab
from geodesy_core.grading.names import group_key, name_key
from geodesy_core.grading.roster import ROSTER, Roster, Student
from geodesy_core.sheet.lab import Lab
from geodesy_core.survey.spreadsheet import csv_bytes
from geodesy_core.text.errors import InputError
from geodesy_core.text.language import _, language, quoted, speaking
from geodesy_core.text.safe import file_stem, write_new

_STRICT = {"reveal": False, "pasted_numbers": False, "prefilled_rows": False}
_OPTIONAL = {"language": "lang", "format": "format", "email": "email", "moodle_id": "moodle_id"}
"""The roster's further columns, each with its field of a student."""


@dataclass
class Handout:
    folder: Path
    settings: Settings = field(default_factory=Settings)
    """The instructor's. They are used until the folder has a course.toml of its own."""
    labs: Sequence[Lab] = ()
    """By default, the course's."""
    as_workbooks: bool = False
    """For those whose format the roster does not give."""
    refresh: bool = False
    """Renew what students have. They then get more labs only if these are named."""
    home: Path = field(default_factory=Path)
    """Where the instructor edits the department's lab files, if not beside the settings."""
    renewed: int = field(init=False, default=0)
    added: int = field(init=False, default=0)
    notices: list[str] = field(init=False, default_factory=list)

    def give(self, roster: Roster) -> list[Student]:
        """Returns everyone who has been given a variant, now or before."""
        strict, own = replace(self.settings, **_STRICT), self.folder / FILE_NAME  # type: ignore[arg-type]
        settings = read_settings(own) if own.exists() else strict
        if self.settings.path and settings not in (strict, self.settings):
            text = _("{file} differs from your settings, and is the one that was used. Edit it to change the handout.")
            self.notices.append(text.format(file=own))
        names = [lab.name for lab in self.labs or settings.course_labs()]
        if self.refresh and not self.labs:
            names = list(filter(self._is_given, names)) or names
        if own.exists():
            for name in [name for name in FILES if name in names or self.refresh]:
                self._renew_lab(name)
            settings = read_settings(own)
        labs = list(map(find_lab, names))
        earlier = list(Roster(self.folder / ROSTER)) if (self.folder / ROSTER).exists() else []
        students = self._with_variants(self._merged(earlier, roster), [settings.as_set(lab) for lab in labs])
        files = own_files([*names, *_named_in(settings)])
        files |= {**settings.tables(), FILE_NAME: settings_text(entries_of(settings)).encode()}
        self.added += sum(write_new(self.folder / name, content) for name, content in files.items())
        if students != earlier:
            self._write_roster(students)
        for student in students:
            with speaking(student.lang or language()):
                if self.refresh:
                    self._renew_folder(student, settings)
                if self.labs or not (self.refresh and self.folder_of(student).exists()):
                    self._write_files(student, labs, settings)
        if self.refresh and any(any(self.folder_of(it).glob("*.xlsx")) for it in students):
            self.notices.append(_("Workbooks are not renewed. To have one made afresh, remove it and hand out again."))
        return students

    def summary(self, students: Sequence[Student]) -> str:
        text = _("Students: {students}. Files added to {folder}: {count}.")
        renewed = _("Files renewed: {count}. The old ones are kept in {folder}.").format(
            count=self.renewed, folder=KEPT
        )
        return text.format(students=len(students), folder=self.folder, count=self.added) + f" {renewed}" * bool(
            self.renewed
        )

    def folder_of(self, student: Student) -> Path:
        return self.folder / file_stem(student.group) / f"{file_stem(student.name)}-v{student.variant:02}"

    def _is_given(self, lab: str) -> bool:
        return any(any(self.folder.rglob(f"[0-9][0-9]-{lab}{end}")) for end in (".ipynb", "-v*.xlsx"))

    def _renew_lab(self, name: str) -> None:
        """The handout's copy of a lab's file follows the edited original until somebody has been given the lab."""
        copy, places = self.folder / f"{name}.toml", [self.settings.path and self.settings.path.parent, self.home]
        originals = (place / copy.name for place in places if place and place.resolve() != self.folder.resolve())
        if not (copy.is_file() and (original := next(filter(Path.is_file, originals), None))):
            return
        edited, held = LabFile.of(original), LabFile.of(copy)
        if edited == held:
            return
        if _edited_at(original, edited) < _edited_at(copy, held):
            text = _("{file} differs from {original} and is newer, so it was used.")
        elif self._is_given(name) and not self.refresh:
            text = _(
                "{file} differs from {original}, but students already have it, so it was used. "
                "To renew it, add --refresh."
            )
        else:
            register(edited)
            self._replace(self.folder, own_files([name]))
            text = _("{file} was renewed from {original}.")
        self.notices.append(text.format(file=copy, original=original))

    def _replace(self, folder: Path, files: Mapping[str, bytes]) -> None:
        for path, content in ((folder / name, content) for name, content in files.items()):
            if write_new(path, content):
                self.added += 1
            elif path.read_bytes() != content:
                replace_keeping(path, content)
                self.renewed += 1

    def _merged(self, earlier: list[Student], roster: Roster) -> list[Student]:
        """A student is known again by name and group, or by name alone where it is only one person's."""
        students = {student.key: student for student in earlier}
        names = Counter(name_key(it.name) for it in (*earlier, *roster))
        for student in roster:
            alone = (it for it in earlier if it.key[0] == student.key[0] and names[it.key[0]] == 2)
            known = students.get(student.key) or next((it for it in alone if not (it.group and student.group)), None)
            if not known:
                students[student.key] = student
                continue
            news = {name: value for name in _OPTIONAL.values() if name != "lang" and (value := getattr(student, name))}
            students[known.key] = replace(known, **news)
            if student.variant not in (0, known.variant) and known.variant:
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
        columns = {"student": "name", "group": "group", "variant": "variant"}
        columns |= {column: name for column, name in _OPTIONAL.items() if any(getattr(it, name) for it in students)}
        lines = [list(columns), *([getattr(it, name) for name in columns.values()] for it in students)]
        content, path = csv_bytes(lines), self.folder / ROSTER
        if not write_new(path, content):
            replace_keeping(path, content)

    def _write_files(self, student: Student, labs: Sequence[Lab], settings: Settings) -> None:
        folder = self.folder_of(student)
        if student.format == "xlsx" or (self.as_workbooks and not student.format):
            self.added += sum(write_new(folder / name, it) for name, it in self._workbooks(student, labs, settings))
            return
        held = _labs_in(folder)
        files = self._course_files(settings, [*held, *(lab.name for lab in labs)])
        if new := own_files([lab.name for lab in labs if lab.name not in held]):
            self._replace(folder, new | {FILE_NAME: files[FILE_NAME]})
        files |= {str(path): content for path, content in samples().items() if path.name != ROSTER}
        files[".student.json"] = dumps(_who(student)).encode()
        for name, notebook in _lessons(student, [lab.name for lab in labs], settings):
            files[name] = as_text(notebook).encode()
        self.added += sum(write_new(folder / name, content) for name, content in files.items())

    def _renew_folder(self, student: Student, settings: Settings) -> None:
        folder = self.folder_of(student)
        if held := _labs_in(folder):
            self._replace(folder, self._course_files(settings, held))
            for name, notebook in _lessons(student, held, settings):
                if is_behind(folder / name, notebook):
                    replace_lesson(folder / name, notebook)
                    self.renewed += 1

    def _course_files(self, settings: Settings, labs: Collection[str]) -> dict[str, bytes]:
        """What a student with these labs needs beside them. It tells nothing of the department's other labs."""
        withheld = {name for name in _named_in(settings) if name in FILES and name not in labs}
        theirs = replace(
            settings,
            labs=tuple(name for name in settings.labs if name not in withheld),
            lab={name: it for name, it in settings.lab.items() if name not in withheld},
            tolerances={name: it for name, it in settings.tolerances.items() if name not in withheld},
        )
        text = settings_text(entries_of(theirs)).encode() if withheld else (self.folder / FILE_NAME).read_bytes()
        return {**own_files(labs), **theirs.tables(), FILE_NAME: text}

    def _workbooks(self, student: Student, labs: Sequence[Lab], settings: Settings) -> Iterator[tuple[str, bytes]]:
        cover = Cover.of(settings, student.name, student.group)
        for solution in (settings.solve(lab, student.variant) for lab in labs):
            if not (self.folder_of(student) / (name := cover.file_name(solution, ".xlsx"))).exists():
                yield name, workbook_bytes(solution, cover, blank=True)


def _named_in(settings: Settings) -> set[str]:
    return {*settings.labs, *settings.lab, *settings.tolerances}


def _edited_at(path: Path, file: LabFile) -> float:
    return max(it.stat().st_mtime for it in (path, path.with_name(file.table.name) if file.table else path))


def _labs_in(folder: Path) -> list[str]:
    """Those whose notebooks a student has."""
    labs = (known_lab(path.stem.partition("-")[2]) for path in sorted(folder.glob("*-*.ipynb")))
    return list(dict.fromkeys(lab.name for lab in labs if lab))


def _who(student: Student) -> dict[str, Any]:
    return {name: asdict(student)[name] for name in ("variant", "name", "group")}


def _lessons(student: Student, labs: Sequence[str], settings: Settings) -> Iterator[tuple[str, Notebook]]:
    for lab, name in (("", START), *((lab, f"{find_lab(lab).slug}.ipynb") for lab in labs)):
        yield name, personal_lesson(name, Opening(lab, lang=language(), **_who(student)), settings)
