"""The class list, and finding a student in it however the name was written."""

import re
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass

from geodesy_core.sheet.lab import read_variant
from geodesy_core.survey.headers import Field
from geodesy_core.survey.sources import Source
from geodesy_core.survey.tables import read_records
from geodesy_core.text.errors import InputError
from geodesy_core.text.language import _, quoted

_FIELDS = (
    Field("variant", "вариант, варіант, № варианта, № варіанта, номер варианта, номер варіанта, variant n, n"),
    Field("student", "full name, student name, студент, фио, піб, пiп, полное имя, повне ім'я", required=False),
    Field("surname", "last name, family name, фамилия, прізвище", required=False),
    Field("name", "first name, имя, ім'я", required=False),
    Field("group", "группа, група", required=False),
)


def name_words(name: str) -> frozenset[str]:
    """What two spellings of a name share: its words, in any order and case."""
    plain = re.sub("['’ʼ`]", "", unicodedata.normalize("NFC", name).casefold().replace("ё", "е"))
    return frozenset(re.findall(r"[^\W_]+", plain))


@dataclass(frozen=True)
class Student:
    name: str
    variant: int
    group: str = ""


class Roster:
    def __init__(self, source: Source) -> None:
        self.students: dict[frozenset[str], Student] = {}
        for record in read_records(source, _FIELDS):
            column = next((key for key in ("student", "surname", "name") if key in record.table.columns), None)
            if column is None:
                text = _("{file} has no column {missing}. Its header must name the columns: {columns}.")
                raise InputError(text.format(file=source.name, missing="student", columns="student, variant"))
            name = record.text("student") or f"{record.text('surname')} {record.text('name')}".strip()
            if not name_words(name):
                raise record.error(column, _("The value is missing."))
            if name_words(name) in self.students:
                raise record.error(
                    column, _("{name} is listed twice. Add something to tell them apart.").format(name=quoted(name))
                )
            self.students[name_words(name)] = Student(name, record.read("variant", read_variant), record.text("group"))

    def find(self, names: Iterable[str]) -> Student | None:
        """By the first name that fits one student alone. A patronymic may be present or absent on either side."""
        for words in filter(None, map(name_words, names)):
            if words in self.students:
                return self.students[words]
            fitting = [it for known, it in self.students.items() if known < words or (words < known and len(words) > 1)]
            if len(fitting) == 1:
                return fitting[0]
        return None
