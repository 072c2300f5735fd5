"""What the output folder remembers. Every table and page in it is made afresh from this."""

import json
import os
from contextlib import suppress
from dataclasses import asdict, dataclass, field
from pathlib import Path, PurePosixPath

from geodesy_core.grading.collect import JOURNAL, KEPT
from geodesy_core.grading.grade import Grade, Status, WrongRow
from geodesy_core.grading.names import group_key
from geodesy_core.grading.roster import Roster, Student
from geodesy_core.text.safe import write_file


class Journal:
    """Each result as it came, a line of JSON. It only grows: of the lines on one attempt, the last holds."""

    def __init__(self, folder: Path) -> None:
        folder.mkdir(parents=True, exist_ok=True)
        self._folder = folder
        self.grades: dict[str, Grade] = {}
        """By a digest of the file and of the run's options."""
        self._digests: dict[tuple[str, str], str] = {}
        for line in (folder / JOURNAL).read_bytes().splitlines() if (folder / JOURNAL).exists() else ():
            with suppress(ValueError, LookupError, TypeError):  # a line that an interruption cut short
                entry = json.loads(line)
                grade = Grade(**entry["grade"] | {"status": Status(entry["grade"]["status"])})
                grade.wrong_rows = {key: WrongRow(*row) for key, row in grade.wrong_rows.items()}
                grade.notes = [(template, details) for template, details in grade.notes]
                self._take(entry["digest"], grade)

    @property
    def attempts(self) -> list[Grade]:
        return [self.grades[digest] for digest in self._digests.values()]

    def last(self, key: tuple[str, str]) -> tuple[str, Grade | None]:
        """An attempt's digest and grade."""
        digest = self._digests.get(key, "")
        return digest, self.grades.get(digest)

    def add(self, digest: str, grade: Grade) -> None:
        with (self._folder / JOURNAL).open("a", encoding="utf-8") as file:
            file.write("\n" + json.dumps({"digest": digest, "grade": vars(grade)}))
        self._take(digest, grade)

    def copy_of(self, grade: Grade) -> Path:
        suffix = ".xlsx" if PurePosixPath(grade.file).suffix.lower().startswith(".xlsx") else ".ipynb"
        return self._folder / KEPT / f"{grade.content}{suffix}"

    def _take(self, digest: str, grade: Grade) -> None:
        self.grades[digest] = grade
        self._digests[grade.key if grade.first_graded else (grade.file, digest)] = (
            digest  # the first release has no key
        )


def path_from(folder: Path, file: Path) -> str:
    """Relative, so that the term and the handout can be moved together, unless they are on different drives."""
    try:
        return Path(os.path.relpath(file.resolve(), folder.resolve())).as_posix()
    except ValueError:
        return str(file.resolve())


def remembered(folder: Path, path: str) -> Path | None:
    """A file that the term in a folder has named, as seen from the current folder."""
    return Path(path_from(Path.cwd(), folder / path)) if path else None


@dataclass
class Memory:
    """term.json: what one run tells the next."""

    students: list[Student] = field(default_factory=list)
    latest: list[tuple[str, str]] = field(default_factory=list)
    """The keys of the latest run's files."""
    assignment: list[str] = field(default_factory=list)
    """The labs that were declared for it."""
    moodle: dict[str, list[tuple[str, str]]] = field(default_factory=dict)
    """For each line of a worksheet, the grades and comments that we wrote, in order."""
    written: dict[str, str] = field(default_factory=dict)
    """A digest of each register as we wrote it."""
    course: str = ""
    roster: str = ""
    """The files that it was last graded with, as `path_from` gives them."""
    lang: str = ""
    accounts: dict[str, tuple[str, str]] = field(default_factory=dict)
    """For each key of a Moodle account, its student's name and group."""
    worksheet: str = ""
    """The name of the latest run's worksheet, if it had one."""
    sent: dict[str, dict[str, float | None]] = field(default_factory=dict)
    """For each lab that has gone to Moodle, the register's marks when last compared."""

    @classmethod
    def read(cls, folder: Path) -> "Memory":
        with suppress(OSError, ValueError, LookupError, TypeError):
            kept = json.loads((folder / "term.json").read_bytes())
            students, latest = [Student(**it) for it in kept["students"]], list(map(tuple, kept["latest"]))
            return cls(**kept | {"students": students, "latest": latest})
        return cls()

    def write(self, folder: Path) -> None:
        write_file(folder / "term.json", json.dumps(asdict(self)))

    def everyone(self, roster: Roster | None) -> Roster:
        """Take in a roster. It replaces the earlier lists of its own groups, so each group may have a roster of its own."""
        given = list(roster or ())
        groups, names = {group_key(it.group) for it in given}, {it.key[0] for it in given}
        regrouped = {it for it in self.students if it.key[0] in names and "" in (it.group, *groups)}
        self.students = [*(it for it in self.students if it.key[1] not in groups and it not in regrouped), *given]
        return Roster(self.students)
