"""What grading finds out about one file."""

from dataclasses import dataclass, field
from enum import StrEnum
from typing import Any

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
    NOT_IN_ROSTER = "not-in-roster"
    DUPLICATE = "duplicate"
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
    Status.NOT_IN_ROSTER: N_("The name matches no one student of the roster, so the file's own variant was marked."),
    Status.DUPLICATE: N_("This lab was handed in more than once. The best one counts: {file}."),
    Status.MISSING: N_("Nothing was handed in."),
}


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
    score: int = 0
    max_score: int = 0
    moodle_id: str = ""
    status: Status = Status.GRADED
    notes: list[tuple[str, dict[str, Any]]] = field(default_factory=list)
    """English templates with their details, to be put into each reader's language."""
    wrong: dict[str, str] = field(default_factory=dict)
    """Each wrong row, with its slip where one was named."""
    pasted: list[str] = field(default_factory=list)
    feedback: str = ""

    def flag(self, status: Status, reason: str = "", **details: Any) -> None:
        """`reason` is an English template, where the status's usual one does not fit."""
        self.status = min(self.status, status, key=list(Status).index)
        if (note := (reason or REASONS[status], details)) not in self.notes:
            self.notes.append(note)

    @property
    def standing(self) -> tuple[bool, int]:
        """Of one student's files for a lab the greatest counts: their own work first, then the score."""
        return self.status is not Status.CAME_SOLVED, self.score

    @property
    def reason(self) -> str:
        return " ".join(_(template).format(**details) for template, details in self.notes)
