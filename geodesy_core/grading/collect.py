"""Find the submissions in files, folders and zips. Nothing is unpacked to disk."""

import re
import unicodedata
import zipfile
import zlib
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path, PurePosixPath
from typing import NamedTuple

from geodesy_core.grading.grade import WRONG_KIND, Refused, Status
from geodesy_core.survey.sources import MEGABYTE
from geodesy_core.text.errors import InputError
from geodesy_core.text.language import _

LARGEST_SUBMISSION = 20 * MEGABYTE
MOST_ENTRIES = 50_000
JOURNAL, KEPT = "journal.jsonl", "handed-in"
"""In the output folder: the results, and a copy of each file that was graded."""
_KINDS = (".ipynb", ".xlsx", ".xls", ".ods")  # the last two so that they are refused aloud
_MOODLE = re.compile(r"(?:^|/)([^/]+?)_(\d+)_assignsubmission_file")


class MoodleFolder(NamedTuple):
    name: str = ""
    number: str = ""
    """A participant's, or a group's. It differs from one assignment to the next."""
    above: str = ""


def moodle_folder(path: str) -> MoodleFolder:
    found = _MOODLE.search(path)
    return MoodleFolder(found[1], found[2], path[: found.start()]) if found else MoodleFolder()


@dataclass(frozen=True)
class Submission:
    name: str
    read: Callable[[], bytes]
    """Raises Refused for a file that is not to be opened."""

    @property
    def moodle(self) -> tuple[str, str]:
        """The student's name and identifier, from a path in Moodle's style."""
        return moodle_folder(self.name)[:2]


def collect(paths: Iterable[Path], leave_out: Iterable[Path], archives: ExitStack) -> list[Submission]:
    """Zips stay open in `archives` for their entries to be read."""
    left_out = {path.resolve() for path in leave_out}
    files: dict[Path, str] = {}
    for path in paths:
        if path.is_dir():
            for file in sorted(path.rglob("*")):
                name, real = file.relative_to(path).as_posix(), file.resolve()
                wanted = (_wanted(name, ".zip") or _MOODLE.search(name)) and real not in left_out
                if wanted and file.is_file() and not _is_our_output(file):
                    files.setdefault(real, name)
        elif path.is_file():
            in_moodle = _MOODLE.search(path.parent.name)
            files.setdefault(path.resolve(), f"{path.parent.name}/{path.name}" if in_moodle else path.name)
        else:
            raise InputError(_("There is no file {file}.").format(file=path))
    found: list[Submission] = []
    for file, name in files.items():
        if file.suffix.lower() == ".zip":
            found += _unzipped(file, name, archives)
        else:
            stray = _MOODLE.search(name) and not _wanted(name)
            found.append(Submission(name, _foreign if stray else partial(_read, file)))
    # A report or a scan is mentioned only where it is all that the student handed in.
    with_work = {submission.moodle for submission in found if submission.read is not _foreign}
    return list(_named_apart(it for it in found if it.read is not _foreign or it.moodle not in with_work))


def _is_our_output(file: Path) -> bool:
    if file.parent.name == KEPT:
        return (file.parent.parent / JOURNAL).is_file()
    return file.name.startswith(("grades", "register", "moodle-feedback")) and file.with_name(JOURNAL).is_file()


def _wanted(name: str, *more: str) -> bool:
    hidden = any(part.startswith((".", "~$", "__MACOSX")) and part != ".." for part in PurePosixPath(name).parts)
    return name.lower().endswith(_KINDS + more) and not hidden


def _named_apart(submissions: Iterable[Submission]) -> Iterator[Submission]:
    seen: Counter[str] = Counter()
    for submission in submissions:
        name = unicodedata.normalize("NFC", submission.name.encode(errors="replace").decode())
        seen[name] += 1
        yield replace(submission, name=name if seen[name] == 1 else f"{name} ({seen[name]})")


def _refuse(status: Status, **details: object) -> bytes:
    raise Refused(status, **details)


_foreign = partial(_refuse, Status.FOREIGN, reason=WRONG_KIND)
_too_large = partial(_refuse, Status.TOO_LARGE, limit=LARGEST_SUBMISSION // MEGABYTE)


def _read(file: Path) -> bytes:
    try:
        return _too_large() if file.stat().st_size > LARGEST_SUBMISSION else file.read_bytes()
    except OSError as error:
        return _refuse(Status.BROKEN, cause=error.strerror)


def _unzipped(file: Path, name: str, archives: ExitStack) -> Iterator[Submission]:
    try:
        archive = archives.enter_context(zipfile.ZipFile(file))
    except (zipfile.BadZipFile, OSError, UnicodeError, NotImplementedError) as error:
        yield Submission(name, partial(_refuse, Status.BROKEN, cause=str(error)))
        return
    if len(archive.infolist()) > MOST_ENTRIES:
        yield Submission(name, partial(_refuse, Status.BROKEN, cause=_("it has too many entries")))
        return
    for entry in archive.infolist():
        inner = _entry_name(entry).replace("\\", "/")
        if ".." in inner.split("/") or re.match(r"/|[A-Za-z]:", inner):
            yield Submission(f"{name}/{inner}", partial(_refuse, Status.UNSAFE_PATH))
        elif entry.file_size > LARGEST_SUBMISSION:
            yield Submission(f"{name}/{inner}", _too_large)
        elif _wanted(inner):
            yield Submission(f"{name}/{inner}", partial(_read_entry, archive, entry))
        elif _wanted(inner, ".zip", ".rar", ".7z"):
            cause = _("it is an archive inside an archive; unpack it first")
            yield Submission(f"{name}/{inner}", partial(_refuse, Status.BROKEN, cause=cause))
        elif _MOODLE.search(inner) and not entry.is_dir() and "__MACOSX" not in inner:
            yield Submission(f"{name}/{inner}", _foreign)


def _entry_name(entry: zipfile.ZipInfo) -> str:
    """Without the zip's UTF-8 flag, names are UTF-8 from macOS, or in the DOS Cyrillic page from Windows."""
    if entry.flag_bits & 0x800:
        return entry.filename
    try:
        raw = entry.filename.encode("cp437")
    except UnicodeEncodeError:
        return entry.filename
    try:
        return raw.decode()
    except UnicodeDecodeError:
        return raw.decode("cp866")


def _read_entry(archive: zipfile.ZipFile, entry: zipfile.ZipInfo) -> bytes:
    if entry.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):  # the others unpack without a bound
        return _refuse(Status.BROKEN, cause=_("it is packed by an unusual method"))
    try:
        with archive.open(entry) as file:
            return file.read(LARGEST_SUBMISSION)
    except (zipfile.BadZipFile, zlib.error, RuntimeError, EOFError, OSError) as error:
        return _refuse(Status.BROKEN, cause=str(error))
