"""Moodle's offline grading worksheet, whose headers are in the site's language."""

import csv
import io
import re
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from datetime import datetime
from functools import cache
from html import escape

from babel.dates import get_month_names

from geodesy_core.documents.settings import Settings
from geodesy_core.grading.accounts import Account
from geodesy_core.grading.collect import moodle_folder
from geodesy_core.grading.feedback import marks_text
from geodesy_core.grading.grade import Grade, Status, known_lab
from geodesy_core.grading.names import fits, group_key, name_key
from geodesy_core.grading.overridden import override_notice
from geodesy_core.grading.placing import usual_labs
from geodesy_core.grading.register import Entry, Line, Register, each_member
from geodesy_core.grading.roster import EMAIL, GROUP, Student, email_of, is_a_total
from geodesy_core.survey.headers import Field
from geodesy_core.survey.sources import Source
from geodesy_core.survey.tables import Record, read_records
from geodesy_core.text.errors import InputError
from geodesy_core.text.language import LANGUAGES, N_, _, language, quoted, speaking, translations
from geodesy_core.text.numbers import parse_number

_FIELDS = (
    Field("identifier", "идентификатор, ідентифікатор"),
    Field("grade", "оценка, оцінка"),
    Field("maximum grade", "максимальная оценка, максимальна оцінка, максимальний бал", required=False),
    Field("full name", "полное имя, повне ім'я, повне ім'я користувача", required=False),
    Field(
        "feedback comments",
        "отзыв в виде комментария, коментар до відгуку, відгук коментарем, коментований відгук",
        required=False,
    ),
    GROUP,
    EMAIL,
)
_LEFT_TO_THE_INSTRUCTOR = (
    Status.REVIEW,
    Status.CAME_SOLVED,
    Status.TAMPERED,
    Status.TIMEOUT,
    Status.MEMORY,
    Status.CRASHED,
)
MARKS = N_("Marks: {score} of {most}")
A_GROUP = re.compile(r"(?i)\b(brigade|group|team|бригада|группа|група|команда|звено|ланка)\b")

Written = dict[str, list[tuple[str, str]]]
"""For each participant, the grades and comments that we have written, in order."""


class Worksheet:
    """Read at the start, so that a wrong file is refused before any grading."""

    def __init__(self, source: Source) -> None:
        self.name = source.name
        records = read_records(source, _FIELDS)
        self._records = {_number(record): record for record in records if not _is_a_total(record)}
        self._table = records[0].table
        counts = Counter(name_key(record.text("full name")) for record in self._records.values())
        self.namesakes = {name for name, count in counts.items() if name and count > 1}
        self._groups: dict[str, list[tuple[str, str, bool]]] = defaultdict(list)
        for number, record in self._records.items():
            if group := group_key(record.text("group")):
                name = record.text("full name") or record.text("identifier")
                self._groups[group].append((name, number, name_key(name) in self.namesakes))

    def members(self, file: str) -> list[tuple[str, str, bool]]:
        """Those of the group whose folder the file is in. Such a folder has the group's number, and no participant's."""
        return self._groups.get(group_key(moodle_folder(file).name), [])

    def account(self, number: str) -> Account:
        record = self._records.get(number)
        return Account(number, record.text("full name"), email_of(record)) if record else Account("", "")

    def email(self, grade: Grade) -> str:
        record = self._record_of(grade) if grade.moodle_id and not grade.members else None
        return email_of(record) if record else ""

    def handed_at(self, grade: Grade) -> str:
        """Of the two columns of dates, both headed with brackets, the submission's is the first."""
        record = next(filter(None, map(self._record_of, each_member([grade]))), None)
        place = next((place for place, text in enumerate(self._table.header) if text.endswith(")")), None)
        moment = _moment(str(record.cells[place])) if record and grade.moodle_id and place is not None else None
        return moment.isoformat() if moment else ""

    def placed(self, grades: Iterable[Grade]) -> dict[str, list[Grade]]:
        """The grades of each participant, by their number."""
        placed = defaultdict(list)
        for grade in each_member(it for it in grades if it.file):
            if record := self._record_of(grade):
                placed[_number(record)].append(grade)
        return dict(placed)

    def assignment(self, grades: Iterable[Grade]) -> list[str]:
        return usual_labs(grade for own in self.placed(grades).values() for grade in own)

    def filled(self, grades: Sequence[Grade]) -> bytes:
        """From these grades alone, with no term behind them."""
        return self.fill(grades, Register(grades, None, Settings()), self.assignment(grades), {})[0]

    def fill(
        self,
        grades: Sequence[Grade],
        register: Register,
        labs: Sequence[str],
        written: Written,
        owner: Callable[[Account], Student | None] = lambda account: None,
    ) -> tuple[bytes, list[str]]:
        """The worksheet with the register's marks for these labs, and what to tell the instructor. Adds to `written`."""
        placed, notices = self.placed(grades), list(self._misfits(grades))
        lines: list[Sequence[object]] = [self._table.header]
        taken = {register.line_of(grade) for own in placed.values() for grade in own}
        for number, record in self._records.items():
            own, name = placed.get(number, []), record.text("full name")
            people = list(dict.fromkeys(filter(None, map(register.line_of, own))))
            if placed and not own:  # nothing handed in, but perhaps marked by hand
                student = owner(self.account(number))
                line = register.named(student.name, student.group) if student else None
                line = line or (None if name_key(name) in self.namesakes else register.named(name))
                people = [line] if line and line not in taken and not line.overrides.keys().isdisjoint(labs) else []
            works = [*own, *(it for line in people for it in reversed(line.attempts))]
            with speaking(next((it.lang for it in works if it.lang), language())):
                share, comment = _result(own, people, register, labs)
            cells, notice = _line(record, share, comment, written.setdefault(f"{number} {name}", []))
            lines.append(cells)
            notices += [f"{name or record.text('identifier')}: {notice}"] if notice else []
        text = io.StringIO()  # Moodle reads this file, and would show a spreadsheet's protective apostrophe
        csv.writer(text, delimiter=self._table.delimiter.strip(" ") or ",").writerows(lines)
        return text.getvalue().encode("utf-8" if text.getvalue().isascii() else "utf-8-sig"), notices

    def _record_of(self, grade: Grade) -> Record | None:
        """Number and name must both fit. A file from outside Moodle goes by its name, if that fits one line alone."""
        if not grade.moodle_id:
            fitting = [it for it in self._records.values() if fits(grade.student, it.text("full name"))]
            exact = [it for it in fitting if name_key(it.text("full name")) == name_key(grade.student)] or fitting
            return exact[0] if len(exact) == 1 and not grade.apart else None
        if not (record := self._records.get(grade.moodle_id)) or grade.members:
            return record
        name, listed = moodle_folder(grade.file).name or grade.student, record.text("full name")
        return record if (fits(name, listed) if listed else not A_GROUP.search(name)) else None

    def _misfits(self, grades: Sequence[Grade]) -> Iterator[str]:
        handed = [it for it in each_member(grades) if it.file and (it.lab or it.moodle_id)]
        strays = [it.file for it in handed if not self._record_of(it)]
        if len(strays) == len(handed):
            text = _("No file fits a line of {file}, so nothing was filled in. Is it another assignment's worksheet?")
            yield text.format(file=self.name)
            return
        for file in strays:
            yield _("{file} fits no one line of the worksheet, so its Moodle grade is left to you.").format(file=file)
        if not any(map(_maximum, self._records.values())):
            yield _("The assignment is graded on a scale, so only the comments were filled in.")


def _number(record: Record) -> str:
    return re.sub(r".*\D", "", record.text("identifier")) or f"row {record.row}"


def _is_a_total(record: Record) -> bool:
    return is_a_total(" ".join(map(str, record.cells)))


def _as_number(text: str) -> float | None:
    with suppress(InputError):
        return parse_number(text)
    return None


def _maximum(record: Record) -> float | None:
    return _as_number(record.text("maximum grade"))


@cache
def _months() -> dict[str, int]:
    return {
        name[:3].casefold(): month for code in LANGUAGES for month, name in get_month_names("wide", locale=code).items()
    }


def _moment(text: str) -> datetime | None:
    """From "Monday, 1 March 2027, 2:05 PM", the same in Russian or Ukrainian, or with the month first."""
    with suppress(ValueError):
        return datetime.fromisoformat(text).replace(tzinfo=None)
    day = r"(?:(?P<day>\d\d?) (?P<month>[^\W\d]+)\.?|(?P<first>[^\W\d]+) (?P<second>\d\d?),) (?P<year>\d{4})"
    if found := re.search(day + r"\D+(?P<hour>\d\d?):(?P<minute>\d\d)\s*(?P<half>[ap]m|[дп]п)?", text.casefold()):
        hour = int(found["hour"])
        if found["half"] and hour <= 12:
            hour = hour % 12 + 12 * (found["half"] in ("pm", "пп"))
        with suppress(KeyError, ValueError):
            month = _months()[(found["month"] or found["first"])[:3]]
            return datetime(int(found["year"]), month, int(found["day"] or found["second"]), hour, int(found["minute"]))
    return None


def _result(
    own: Sequence[Grade], people: Sequence[Line], register: Register, labs: Sequence[str]
) -> tuple[float | None, str]:
    """A participant's share of the assignment's marks, if it is ours to give, and the comment."""
    handed = [it for it in own if it.lab]
    labs = labs or list(dict.fromkeys(it.lab for it in [it for it in handed if not it.untouched] or handed))
    entries = {
        lab: max(
            (register.entry(line, lab) for line in people),
            key=lambda it: (bool(it.override), it.best.standing if it.best else ()),
        )
        for lab in (labs if people else ())
    }
    answered = any(it.lab in labs for it in own) or any(it.override for it in entries.values())
    if not answered or not entries:
        return None, " ".join(dict.fromkeys(it.students_reason for it in own))
    if any(map(register.is_in_doubt, people)) and not any(it.override for it in entries.values()):
        return None, _("It is not clear which student of the roster you are. Your instructor will give the grade.")
    undecided = any(it.best and not it.override and _is_undecided(it.best) for it in entries.values())
    share = sum(it.mark or 0 for it in entries.values()) / (sum(it.most for it in entries.values()) or 1)
    return None if undecided else share, " ".join(_comment(lab, entry, own) for lab, entry in entries.items())


def _is_undecided(grade: Grade) -> bool:
    return grade.status in _LEFT_TO_THE_INSTRUCTOR or not (grade.has_mark or grade.untouched)


def _comment(name: str, entry: Entry, own: Sequence[Grade]) -> str:
    lab, best = known_lab(name), entry.best
    marks = marks_text(entry.mark or 0, entry.most) + "."
    if entry.override:
        said = [marks, override_notice(entry)]
    elif best:
        is_earlier = max((it.standing for it in own if it.lab == name), default=best.standing) < best.standing
        earlier = _("An earlier attempt was better, and it is the one that counts.") * is_earlier
        said = [marks * (not _is_undecided(best)), earlier, best.students_reason]
    else:
        said = [marks, _("Nothing was handed in.")]
    return " ".join(filter(None, [f"{lab.heading if lab else name}.", *said]))


def _share_stated(comment: str) -> float | None:
    """The share of the marks that a comment of ours gives, in whichever language."""
    for code in LANGUAGES:
        pattern = re.sub(
            r"\\{\w+\\}",
            lambda _name: r"(\d+(?:[.,]\d+)?)",
            re.escape(translations(code, "messages").get(MARKS, MARKS)),
        )
        if marks := [[it.replace(",", ".") for it in pair] for pair in re.findall(pattern, comment)]:
            return sum(float(score) for score, _most in marks) / (sum(float(most) for _score, most in marks) or 1)
    return None


def _line(
    record: Record, share: float | None, comment: str, written: list[tuple[str, str]]
) -> tuple[list[object], str]:
    """The line's cells, and a notice. A grade is ours if our comment beside it agrees, or else if we wrote it last."""
    cells, columns, most = list(record.cells), record.table.columns, _maximum(record)
    if not comment:
        return cells, ""
    old_grade, old_comment = (
        record.text("grade"),
        "".join(str(cells[it]) for it in columns.get("feedback comments", ())),
    )
    comment, stated, given = escape(comment, quote=False), _share_stated(old_comment), _as_number(old_grade)
    if most and old_grade:
        ours = stated * most if stated is not None else _as_number(written[-1][0]) if written else None
        if given is None or ours is None or abs(given - ours) > 0.0051:
            agrees = given is not None and share is not None and abs(given - share * most) <= 0.0051
            kept = _(
                "the grade {grade} was set in Moodle by hand, and is kept. To have it in the register, add an override."
            )
            return cells, "" if agrees else kept.format(grade=quoted(old_grade))
        if share is None:
            return cells, _("the earlier grade {grade} stands, and the new work is left to you.").format(
                grade=quoted(old_grade)
            )
    grade = ""
    if most and share is not None:
        grade = f"{share * most:.2f}".replace(".", "," if "," in record.text("maximum grade") else ".")
        cells[columns["grade"][0]] = grade
    for place in columns.get("feedback comments", ()):
        known = max((it for _grade, it in written if it in old_comment), key=len, default="")
        if known:
            cells[place] = old_comment.replace(known, comment)
        elif stated is not None or not old_comment:
            cells[place] = comment
    written[:] = [*(it for it in written if tuple(it) != (grade, comment)), (grade, comment)]
    return cells, ""
