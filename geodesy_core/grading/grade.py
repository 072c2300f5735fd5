"""What grading finds out about one file."""

from dataclasses import dataclass, field
from enum import StrEnum
from typing import Any, NamedTuple

from geodesy_core.course import find_lab
from geodesy_core.sheet.lab import Lab
from geodesy_core.text.errors import InputError
from geodesy_core.text.language import N_, _


class Status(StrEnum):
    """From the most pressing to the least. A file's status is its most pressing one."""

    UNSAFE_PATH = "unsafe-path"
    TOO_LARGE = "too-large"
    EMPTY = "empty"
    BROKEN = "broken"
    FOREIGN = "foreign"
    NO_VARIANT = "no-variant"
    TAMPERED = "tampered"
    TIMEOUT = "timeout"
    MEMORY = "memory"
    CRASHED = "crashed"
    OUTPUT_FLOOD = "output-flood"
    ASKS_INPUT = "asks-input"
    REVIEW = "review"
    CAME_SOLVED = "came-solved"
    FAKED_OUTPUTS = "faked-outputs"
    OTHER_VARIANT = "other-variant"
    OTHER_LAB = "other-lab"
    NOT_IN_ROSTER = "not-in-roster"
    DUPLICATE = "duplicate"
    UNTOUCHED = "untouched"
    MISSING = "missing"
    GRADED = "graded"


REASONS = {
    Status.UNSAFE_PATH: N_("The path in the archive leads outside it, so the file was not opened."),
    Status.TOO_LARGE: N_("The file is over {limit} MB when unpacked, so it was not opened."),
    Status.EMPTY: N_("The file is empty."),
    Status.BROKEN: N_("The file cannot be read: {cause}"),
    Status.FOREIGN: N_("This is not a notebook or a workbook of this course."),
    Status.NO_VARIANT: N_("The file names no variant from 1 to 99, and no roster gives one."),
    Status.TAMPERED: N_("The notebook alters the course's own code, so it was not marked: {line}"),
    Status.TIMEOUT: N_("It was still running after {seconds} s. Look for an endless loop."),
    Status.MEMORY: N_("It took more memory or more processes than are allowed."),
    Status.CRASHED: N_("Its process ended before it gave any values."),
    Status.OUTPUT_FLOOD: N_("A cell printed without end and was stopped. The rest was marked."),
    Status.ASKS_INPUT: N_("A cell asks for input, which a rerun cannot give. The rest was marked."),
    Status.REVIEW: N_("The notebook calls the course's own solver. Look at it before accepting the marks."),
    Status.CAME_SOLVED: N_("This workbook was downloaded with its formulas already in it."),
    Status.FAKED_OUTPUTS: N_("The saved outputs show more right rows than the rerun gives. Only the rerun counts."),
    Status.OTHER_VARIANT: N_(
        "The file is for variant {own}, but the roster gives variant {variant}, which was marked."
    ),
    Status.OTHER_LAB: N_("This is lab {lab}, but the assignment is lab {wanted}."),
    Status.NOT_IN_ROSTER: N_("The name matches no one student of the roster, so the file's own variant was marked."),
    Status.DUPLICATE: N_("This lab was handed in more than once. The best one counts: {file}."),
    Status.UNTOUCHED: N_("No row has been filled in."),
    Status.MISSING: N_("Nothing was handed in."),
}
WORDS: dict[str, str] = {
    Status.UNSAFE_PATH: N_("unsafe path"),
    Status.TOO_LARGE: N_("too large"),
    Status.EMPTY: N_("empty file"),
    Status.BROKEN: N_("unreadable"),
    Status.FOREIGN: N_("wrong kind of file"),
    Status.NO_VARIANT: N_("no variant"),
    Status.TAMPERED: N_("course code altered"),
    Status.TIMEOUT: N_("timeout"),
    Status.MEMORY: N_("out of memory"),
    Status.CRASHED: N_("crashed"),
    Status.OUTPUT_FLOOD: N_("endless output"),
    Status.ASKS_INPUT: N_("asks for input"),
    Status.REVIEW: N_("look at it first"),
    Status.CAME_SOLVED: N_("came solved"),
    Status.FAKED_OUTPUTS: N_("outputs do not match"),
    Status.OTHER_VARIANT: N_("another variant"),
    Status.OTHER_LAB: N_("another lab"),
    Status.NOT_IN_ROSTER: N_("not in the roster"),
    Status.DUPLICATE: N_("handed in again"),
    Status.UNTOUCHED: N_("untouched"),
    Status.MISSING: N_("missing"),
    Status.GRADED: N_("graded"),
}
WRONG_KIND = N_("This is the wrong kind of file. Hand in the notebook (.ipynb) or the workbook (.xlsx) itself.")
COPIED = N_("The typed numbers are those of variant {other}.")
_UNMARKED = (*list(Status)[: list(Status).index(Status.MEMORY)], Status.CRASHED, Status.CAME_SOLVED, Status.MISSING)


def known_lab(name: str) -> Lab | None:
    """None for a department's own lab whose file is no longer at hand."""
    try:
        return find_lab(name)
    except InputError:
        return None


class WrongRow(NamedTuple):
    typed: str
    formula: str
    """The same in one spelling, to compare. Empty for a reading."""
    hint: str


class Refused(Exception):
    """A file gets no marks."""

    def __init__(self, status: Status, **details: Any) -> None:
        super().__init__(status)
        self.status, self.details = status, details


@dataclass
class Grade:
    """Plain data, so that it can be kept as one line of JSON."""

    file: str
    student: str = ""
    group: str = ""
    lab: str = ""
    variant: int | None = None
    score: float = 0
    max_score: float = 0
    moodle_id: str = ""
    status: Status = Status.GRADED
    notes: list[tuple[str, dict[str, Any]]] = field(default_factory=list)
    """English templates with their details, to be put into each reader's language."""
    wrong: dict[str, str] = field(default_factory=dict)
    """Each wrong row, with its slip where one was named."""
    pasted: list[str] = field(default_factory=list)
    feedback: str = ""
    content: str = ""
    """A digest of the file, under which a copy is kept. The first release kept none."""
    conditions: str = ""
    """A digest of the settings that it was marked under."""
    first_graded: str = ""
    handed_at: str = ""
    """From Moodle's worksheet."""
    assignment: list[str] = field(default_factory=list)
    """For a file whose lab is unknown, the labs that it was handed in for."""
    own_name: str = ""
    own_group: str = ""
    """As they stand inside the file."""
    apart: bool = False
    """Someone else may go by this name, so the name alone does not say whose mark this is."""
    members: list[tuple[str, str, bool]] = field(default_factory=list)
    """For a group's work, each member's name and Moodle number, and whether they have a namesake."""
    untouched: bool = False
    wrong_rows: dict[str, WrongRow] = field(default_factory=dict)
    answers: list[tuple[str, str]] = field(default_factory=list)
    copied_from: int | None = None
    same_as: list[str] = field(default_factory=list)
    email: str = ""
    """Of the Moodle account that handed it in, from the worksheet."""
    lang: str = ""
    """The work's own, or else the roster's."""

    @property
    def key(self) -> tuple[str, str]:
        """One attempt, however often it is graded."""
        return self.file, self.content

    @property
    def counts_for(self) -> list[str]:
        return [self.lab] if self.lab else self.assignment

    @property
    def has_mark(self) -> bool:
        """Whether the score says what the student has done."""
        return self.status not in _UNMARKED and not self.untouched and bool(self.score or self.status != Status.MEMORY)

    def flag(self, status: Status, reason: str = "", **details: Any) -> None:
        """`reason` is an English template, where the status's usual one does not fit."""
        self.status = min(self.status, status, key=list(Status).index)
        if (note := (reason or REASONS[status], details)) not in self.notes:
            self.notes.append(note)

    @property
    def standing(self) -> tuple[bool, bool, float]:
        """Of one student's files for a lab the greatest counts: their own work first, then the share of the marks."""
        share = self.score / self.max_score if self.max_score else -1
        return self.status is not Status.CAME_SOLVED, not self.untouched, share

    @property
    def reason(self) -> str:
        return " ".join(_(template).format(**details) for template, details in self.notes)

    @property
    def students_reason(self) -> str:
        """Without the evidence of copying, which is for the instructor alone."""
        return " ".join(_(template).format(**details) for template, details in self.notes if template != COPIED)
