"""Which listed student a Moodle account is: as the roster says, or else as an earlier run found."""

from collections import defaultdict
from collections.abc import Collection, Iterable
from typing import NamedTuple

from geodesy_core.grading.collect import moodle_folder
from geodesy_core.grading.grade import Grade
from geodesy_core.grading.names import fits, name_key
from geodesy_core.grading.roster import Roster, Student


class Account(NamedTuple):
    """The number holds for one assignment, and the email for the term."""

    number: str
    name: str
    email: str = ""

    @classmethod
    def of(cls, grade: Grade) -> "Account":
        """Empty for a group's work, and for a file from outside Moodle."""
        return cls("", "") if grade.members else cls(grade.moodle_id, moodle_folder(grade.file).name, grade.email)

    @property
    def keys(self) -> list[str]:
        return list(filter(None, [self.email, self.number and " ".join([self.number, *name_key(self.name)])]))


class Accounts:
    def __init__(self, roster: Roster, known: dict[str, tuple[str, str]]) -> None:
        """`known` has a student's name and group for each key of an account, and is added to."""
        self._roster, self._known = roster, known
        self._declared: dict[str, list[Student]] = defaultdict(list)
        for student in roster:
            for key in filter(None, [student.email, *student.moodle_id.split()]):
                self._declared[key].append(student)

    def owner(self, account: Account) -> Student | None:
        found = (self._student(key) for key in account.keys)
        return self._as_declared(account) or next(filter(None, found), None)

    def is_misplaced(self, grade: Grade) -> bool:
        owner = self.owner(Account.of(grade))
        return owner is not None and owner != self._booked_to(grade)

    def is_anothers(self, grade: Grade, namesakes: Collection[tuple[str, ...]]) -> bool:
        """Whether a namesake's file lays claim to a student who is known to have another account."""
        account, claimed = Account.of(grade), self._booked_to(grade)
        if not (account.email and claimed) or self.owner(account):
            return False
        is_shared = name_key(account.name) in namesakes or len(self._roster.fitting(account.name)) > 1
        return is_shared and any("@" in key and self._student(key) == claimed for key in self._known)

    def take_declared(self, grades: Iterable[Grade]) -> None:
        """The roster names an account by one of its keys. Its files give the others, which replace what was found before."""
        declared = {
            key: it for account in map(Account.of, grades) if (it := self._as_declared(account)) for key in account.keys
        }
        students = {it for key, it in declared.items() if "@" in key}
        for key in [key for key in self._known if self._student(key) in students]:
            del self._known[key]
        self._known |= {key: (it.name, it.group) for key, it in declared.items()}

    def learn(self, grades: Iterable[Grade]) -> None:
        for grade in grades:
            if student := self._booked_to(grade):
                self._known |= dict.fromkeys(Account.of(grade).keys, (student.name, student.group))

    def _booked_to(self, grade: Grade) -> Student | None:
        return None if grade.apart else self._roster.named(grade.student, grade.group, grade.own_name)

    def _student(self, key: str) -> Student | None:
        name, group = self._known.get(key, ("", ""))
        return self._roster.students.get(Student(name, 0, group).key)

    def _as_declared(self, account: Account) -> Student | None:
        """A number may be a group's, so the name must fit too."""
        by_number = [it for it in self._declared.get(account.number, ()) if fits(account.name, it.name)]
        students = self._declared.get(account.email) or by_number
        return students[0] if len(students) == 1 else None
