"""The class list, and finding a student in it however the name was written."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import combinations
from pathlib import Path

from geodesy_core.documents.variant_table import open_table
from geodesy_core.grading.names import fits, group_key, may_share_one_word, name_key, name_words
from geodesy_core.sheet.lab import read_variant
from geodesy_core.survey.headers import Field
from geodesy_core.survey.sources import Source
from geodesy_core.survey.tables import Record
from geodesy_core.text.errors import InputError
from geodesy_core.text.language import LANGUAGES, _, quoted

__all__ = ["EMAIL", "GROUP", "ROSTER", "STUDENT", "Roster", "Student", "email_of", "is_a_total", "name_words"]

ROSTER = "roster.csv"
"""Its name in a handout."""
STUDENT = Field("student", "full name, student name, студент, фио, піб, пiп, полное имя, повне ім'я", required=False)
GROUP = Field("group", "группа, група", required=False)
EMAIL = Field(
    "email",
    "e-mail, email address, адрес электронной почты, электронная почта, почта, адреса електронної пошти, "
    "електронна пошта, пошта",
    required=False,
)
_VARIANT = "вариант, варіант, № варианта, № варіанта, номер варианта, номер варіанта, variant n, n"
_FIELDS = (
    Field("variant", _VARIANT, required=False),
    STUDENT,
    Field("surname", "last name, family name, фамилия, прізвище", required=False),
    Field("name", "first name, имя, ім'я", required=False),
    Field("patronymic", "middle name, отчество, по батькові", required=False),
    GROUP,
    Field("language", "lang, язык, мова", required=False),
    Field("format", "формат", required=False),
    EMAIL,
    Field("moodle_id", "moodle id", required=False),
)
_FORMATS = {
    **dict.fromkeys(("notebook", "ipynb", "блокнот", "ноутбук"), "notebook"),
    **dict.fromkeys(("xlsx", "excel", "workbook", "книга"), "xlsx"),
}
_TOTALS = {"total", "totals", "итого", "итог", "всего", "разом", "усього", "всього", "підсумок"}
_LANGUAGES = {
    spelling: code
    for code, more in {
        "en": "английский англійська",
        "ru": "russian російська",
        "uk": "ukrainian украинский ua",
    }.items()
    for spelling in (code, LANGUAGES[code].casefold(), *more.split())
}


@dataclass(frozen=True)
class Student:
    name: str
    variant: int
    """0 until one is given."""
    group: str = ""
    lang: str = ""
    format: str = ""
    """What they are handed: "notebook" or "xlsx"."""
    email: str = ""
    moodle_id: str = ""
    """Their participant's numbers, with spaces between."""

    @property
    def key(self) -> tuple[tuple[str, ...], str]:
        return name_key(self.name), group_key(self.group)


class Roster:
    """Made from a table, or from the students themselves."""

    def __init__(self, source: Source | Iterable[Student]) -> None:
        self.path = source if isinstance(source, Path) else None
        self.students = {it.key: it for it in (source if isinstance(source, Iterable) else _read(source))}
        self._by_word: dict[str, set[Student]] = defaultdict(set)
        for student in self.students.values():
            for word in name_words(student.name):
                self._by_word[word].add(student)
        self._brief = {it for it in self.students.values() if may_share_one_word(it.name)}

    def __iter__(self) -> Iterator[Student]:
        return iter(self.students.values())

    def find(self, names: Iterable[str]) -> Student | None:
        """By the first name that fits one student alone."""
        return next(filter(None, map(self.named, names)), None)

    def fitting(self, name: str) -> list[Student]:
        return [it for it in self._candidates(name) if fits(name, it.name)]

    def named(self, name: str, group: str = "", fuller: str = "") -> Student | None:
        """The one student whom the name fits. The group, and the name inside the file, only tell namesakes apart."""
        fitting = self.fitting(name)
        for narrowing in (
            lambda it: group and group_key(it.group) == group_key(group),
            lambda it: name_key(it.name) == name_key(fuller),
            lambda it: fits(fuller, it.name),
            lambda it: name_key(it.name) == name_key(name),
        ):
            fitting = list(filter(narrowing, fitting)) or fitting
        return fitting[0] if len(fitting) == 1 else None

    def in_path(self, path: str) -> Student | None:
        """The one student whose name stands in a file's path, whole or as the name of the file or a folder."""
        whole = [it for it in self._candidates(path) if name_words(it.name) <= name_words(path)]
        fullest = [it for it in whole if not any(name_words(it.name) < name_words(other.name) for other in whole)]
        return fullest[0] if len(fullest) == 1 else self.find(path.rpartition(".")[0].split("/"))

    def _candidates(self, name: str) -> set[Student]:
        """Those who have enough words in common with it, so that a large class is not searched whole."""
        sharing = [self._by_word.get(word, set()) for word in name_words(name)]
        if may_share_one_word(name):
            return set().union(*sharing)
        return set().union(*(one & other for one, other in combinations([*sharing, self._brief], 2)))


def _read(source: Source) -> Iterator[Student]:
    seen = set()
    for record in open_table(source, _FIELDS).records():
        column = next((key for key in ("student", "surname", "name") if key in record.table.columns), None)
        if column is None:
            text = _("{file} has no column {missing}. Its header must name the columns: {columns}.")
            raise InputError(text.format(file=source.name, missing="student", columns="student, group, variant"))
        name = record.text("student") or " ".join(filter(None, map(record.text, ("surname", "name", "patronymic"))))
        if is_a_total(name or " ".join(map(str, record.cells))):
            continue
        if not name_words(name):
            raise record.error(column, _("The value is missing."))
        variant = record.read("variant", read_variant) if record.has("variant") else 0
        numbers = " ".join(re.findall(r"\d+", record.text("moodle_id")))
        student = Student(
            name, variant, record.text("group"), _language(record), _format(record), email_of(record), numbers
        )
        if student.key in seen:
            twice = _("{name} is listed twice. Add something to tell them apart.")
            raise record.error(column, twice.format(name=quoted(name)))
        seen.add(student.key)
        yield student
    if not seen:
        raise InputError(_("{file} has a header but no rows.").format(file=source.name))


def is_a_total(text: str) -> bool:
    return any(name_words(word) & _TOTALS for word in text.split()[:1])


def email_of(record: Record) -> str:
    return record.text("email").casefold() if "@" in record.text("email") else ""


def _format(record: Record) -> str:
    text = record.text("format").casefold().removeprefix(".")
    if text and text not in _FORMATS:
        raise record.error("format", _("There is no format {name}: choose notebook or xlsx.").format(name=quoted(text)))
    return _FORMATS.get(text, "")


def _language(record: Record) -> str:
    text = record.text("language")
    if text and text.casefold() not in _LANGUAGES:
        raise record.error("language", _("There is no language {code}: choose en, ru or uk.").format(code=quoted(text)))
    return _LANGUAGES.get(text.casefold(), "")
