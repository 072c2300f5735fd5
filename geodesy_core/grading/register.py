"""The term's register: a line a student, and for each lab the attempt that counts."""

import math
from collections import Counter, defaultdict
from collections.abc import Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from datetime import datetime, timedelta

from geodesy_core.documents.settings import Settings
from geodesy_core.grading.alphabet import alphabetical
from geodesy_core.grading.grade import Grade, Status, known_lab
from geodesy_core.grading.names import fits, group_key, name_key, name_words
from geodesy_core.grading.overrides import FILE_NAME, Override
from geodesy_core.grading.roster import Roster, Student
from geodesy_core.marking.views import points_text
from geodesy_core.text.errors import InputError
from geodesy_core.text.language import _, quoted


@dataclass(frozen=True)
class Entry:
    """One student's standing in one lab."""

    most: float
    best: Grade | None = None
    override: Override | None = None
    deadline: datetime | None = None
    is_due: bool = True

    @property
    def mark(self) -> float | None:
        if self.override:
            return self.override.mark(self.most)
        return self.best.score if self.best and self.best.has_mark else None

    @property
    def status(self) -> str:
        if self.override:
            return "override"
        return str(self.best.status) if self.best else str(Status.MISSING) if self.is_due else ""

    @property
    def day(self) -> str:
        """When it was handed in, if Moodle told us, or else when it was first graded."""
        return (self.best.handed_at or self.best.first_graded)[:10] if self.best else ""

    @property
    def days_late(self) -> int | None:
        if not (self.deadline and self.best and self.best.handed_at):
            return None
        return max(0, math.ceil((datetime.fromisoformat(self.best.handed_at) - self.deadline) / timedelta(days=1)))


@dataclass(eq=False)
class Line:
    student: str
    group: str
    is_listed: bool = False
    attempts: list[Grade] = field(default_factory=list)
    overrides: dict[str, Override] = field(default_factory=dict)


def each_member(grades: Iterable[Grade]) -> Iterator[Grade]:
    """The grades, with a group's given to each of its members."""
    for grade in grades:
        if not grade.members:
            yield grade
        for name, number, has_namesake in grade.members:
            yield replace(grade, student=name, moodle_id=number, own_name="", group="", apart=has_namesake)


class Register:
    def __init__(
        self,
        attempts: Iterable[Grade],
        roster: Roster | None,
        settings: Settings,
        overrides: Sequence[Override] = (),
    ) -> None:
        self.settings = settings
        self.notices: list[str] = []
        self._roster = roster or Roster(())
        self.lines = sorted(
            _lines(each_member(attempts), self._roster),
            key=lambda line: (alphabetical(line.group), alphabetical(line.student)),
        )
        self.has_roster = any(line.is_listed for line in self.lines)
        self._line_of = {(it.key, it.moodle_id): line for line in self.lines for it in line.attempts}
        self._by_student = {Student(line.student, 0, line.group): line for line in self.lines}
        self._everyone = Roster(self._by_student)
        self._due = {lab for line in self.lines for it in line.attempts for lab in it.counts_for}
        self._worth: dict[str, float] = {}
        for override in overrides:
            self._apply(override)
        met = self._due | {lab for line in self.lines for lab in line.overrides}
        others = sorted(met - set(settings.labs), key=lambda name: (getattr(known_lab(name), "number", 100), name))
        self.labs = [*settings.labs, *others]

    def line_of(self, grade: Grade) -> Line | None:
        return self._line_of.get((grade.key, grade.moodle_id))

    def named(self, name: str, group: str = "") -> Line | None:
        student = self._everyone.named(name, group)
        fitting = student and (not group or not student.group or group_key(group) == group_key(student.group))
        return self._by_student[student] if student and fitting else None

    def is_unplaced(self, line: Line) -> bool:
        return self.has_roster and not line.is_listed

    def is_in_doubt(self, line: Line) -> bool:
        """Whether this line's work may be a listed student's. A plain stranger's is surely their own."""
        return self.is_unplaced(line) and any(self._roster.fitting(it.student) for it in line.attempts)

    def worth(self, name: str) -> float:
        if name not in self._worth:
            lab = known_lab(name)
            marked = (it.max_score for line in self.lines for it in line.attempts if it.lab == name)
            self._worth[name] = self.settings.worth(lab) if lab else max(marked, default=0)
        return self._worth[name]

    def entry(self, line: Line, lab: str) -> Entry:
        """The best attempt counts. Of equal ones it is the earliest, unless that cannot be regraded and a later one can."""
        attempts = [it for it in line.attempts if lab in it.counts_for]
        best = max(attempts, key=lambda it: (it.standing, bool(it.content)), default=None)
        deadline = self.settings.lab[lab].deadline if lab in self.settings.lab else None
        most = best.max_score if best and best.max_score else self.worth(lab)
        return Entry(most, best, line.overrides.get(lab), deadline, lab in self._due)

    def total(self, line: Line) -> tuple[float, float]:
        """The marks in the course's labs, and the most that they could be."""
        entries = [self.entry(line, lab) for lab in self.settings.labs or self.labs]
        return round(sum(it.mark or 0 for it in entries), 2), round(sum(it.most for it in entries), 2)

    def line_for(self, override: Override) -> Line:
        """Refuses one that cannot be used. The instructor may name a student by the surname alone."""
        words, group = name_words(override.student), group_key(override.group)
        in_group = (it for it in self.lines if not group or group_key(it.group) in ("", group))
        by_word = [it for it in in_group if len(words) == 1 and words <= name_words(it.student)]
        if not (line := by_word[0] if len(by_word) == 1 else self.named(override.student, override.group)):
            cause = _("{name} is no one student of the register, so this mark went to nobody.")
            raise InputError(cause.format(name=quoted(override.student)))
        if override.mark(most := self.entry(line, override.lab).most) > most:
            raise InputError(
                _("The mark is above the lab's {most}, so it was not used.").format(most=points_text(most))
            )
        return line

    def _apply(self, override: Override) -> None:
        """A later row of the file replaces an earlier one."""
        try:
            self.line_for(override).overrides[override.lab] = override
        except InputError as error:
            self.notices.append(f"{_('{file}, row {row}').format(file=FILE_NAME, row=override.row)}: {error}")


def _lines(attempts: Iterable[Grade], roster: Roster) -> Iterator[Line]:
    listed = {student: Line(student.name, student.group, is_listed=True) for student in roster}
    unlisted: dict[Hashable, list[Grade]] = defaultdict(list)
    for grade in attempts:
        if student := None if grade.apart else roster.named(grade.student, grade.group, grade.own_name):
            listed[student].attempts.append(grade)
        elif grade.student or grade.lab:
            unlisted[name_key(grade.student) or grade.file].append(grade)
    yield from listed.values()
    for namesakes in unlisted.values():
        people = _people(namesakes)
        named = _fullest_name if people[1:] else lambda own: own[0].student or own[0].file
        lines = [Line(named(own), next((it.group for it in own if it.group), ""), False, own) for own in people]
        keys = [(name_key(line.student), group_key(line.group)) for line in lines]
        for line, key in zip(lines, keys, strict=True):
            if keys.count(key) > 1 or key in roster.students:
                first = line.attempts[0]
                line.student += f" ({'Moodle ' + first.moodle_id if first.moodle_id else first.file})"
        yield from lines


def _people(namesakes: Sequence[Grade]) -> list[list[Grade]]:
    """Work under one name is one person's, unless its groups differ or Moodle has shown two people of that name."""
    several = any(it.apart for it in namesakes)
    by_group = several or len({group_key(it.group) for it in namesakes} - {""}) > 1
    alike: dict[Hashable, list[Grade]] = defaultdict(list)
    for it in namesakes:
        alike[by_group and group_key(it.group), several and (it.variant, name_key(_fullest_name([it])))].append(it)
    people: dict[Hashable, list[Grade]] = defaultdict(list)
    for key, grades in alike.items():
        accounts = Counter(lab for lab, _number in {(it.lab, it.moodle_id) for it in grades if it.apart})
        for it in grades:
            people[key, max(accounts.values(), default=0) > 1 and it.moodle_id].append(it)
    return list(people.values())


def _fullest_name(grades: Sequence[Grade]) -> str:
    """Moodle has no patronymics, so namesakes go by the names inside their files."""
    name = grades[0].student or grades[0].file
    return max([name, *(it.own_name for it in grades if fits(it.own_name, name))], key=len)
