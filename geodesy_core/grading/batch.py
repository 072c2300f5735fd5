"""Grade a class. Workers only wait on reruns: reading, marking and writing all happen on the calling thread."""

import os
import queue
import threading
import time
from collections.abc import Callable, Container, Iterable, Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from contextlib import ExitStack, closing, contextmanager, suppress
from dataclasses import dataclass, field
from datetime import datetime
from pathlib import Path
from typing import Any, NamedTuple

from geodesy_core.course import find_lab
from geodesy_core.documents.own import FILES
from geodesy_core.documents.settings import Settings
from geodesy_core.grading.accounts import Account
from geodesy_core.grading.case import Case
from geodesy_core.grading.collect import JOURNAL, Submission, collect
from geodesy_core.grading.feedback import feedback_page
from geodesy_core.grading.grade import Grade, Refused, Status, known_lab
from geodesy_core.grading.gradebook import write_csv
from geodesy_core.grading.moodle import Worksheet
from geodesy_core.grading.overridden import as_graded
from geodesy_core.grading.roster import Roster
from geodesy_core.grading.term import Term, digest_of
from geodesy_core.grading.workers import Worker, is_sandboxed, new_worker
from geodesy_core.text.errors import InputError
from geodesy_core.text.language import _, language, speaking
from geodesy_core.text.safe import file_stem, write_file

DEFAULT_TIMEOUT = 20
Warn = Callable[[Iterable[str]], object]
Rerun = Callable[[dict[str, Any]], Future[Any]]


def unsandboxed_warning() -> str:
    return _(
        "There is no sandbox here: students' code runs with your rights, and can reach your files and the network."
    )


def _exposure(submission: Submission, *, is_first: bool = True) -> list[str]:
    """What to say before a submission's code is run."""
    running = _("Running the Python in {file}.").format(file=submission.name)
    return [] if is_sandboxed() else [f"{running} {unsandboxed_warning()}" if is_first else running]


def mark_file(path: Path, settings: Settings, warn: Warn, lang: str | None = None) -> Case:
    """One notebook or workbook, as grading would mark it. Hints are in `lang`, or else in the file's language."""
    if path.is_dir() or path.suffix.lower() == ".zip":
        raise InputError(_("{file} holds many files. Name one, or use grade.").format(file=path))
    (submission,) = collect([path], [], ExitStack())
    case = Case(submission, settings, None, lang_is_fixed=bool(lang))
    with _containing(case):
        if job := case.open(submission.read()):
            warn(_exposure(submission))
            with closing(new_worker(threading.Event())) as worker:
                case.conclude(worker.run(job, DEFAULT_TIMEOUT))
    return case


class _Job(NamedTuple):
    case: Case
    content: bytes | None
    """None where the file is not to be opened."""
    digest: str


@dataclass
class Batch:
    folder: Path
    settings: Settings = field(default_factory=Settings)
    roster: Roster | None = None
    """By default, the term's."""
    worksheet: Worksheet | None = None
    timeout: float = DEFAULT_TIMEOUT
    jobs: int = min(os.cpu_count() or 1, 8)
    rerun: bool = False
    """Execute every notebook's cells, even where its work is plain formulas."""
    warn: Warn = lambda warnings: None
    labs: Sequence[str] = ()
    """The assignment. Other labs earn no Moodle grade in it."""
    term: Term = field(init=False, repr=False)
    """The register and the notices, once it has run."""

    def grade(
        self,
        paths: Sequence[Path],
        leave_out: Sequence[Path] = (),
        progress: Callable[[int, int], object] = lambda done, total: None,
    ) -> list[Grade]:
        """Grade what the journal does not hold yet, and write the gradebook, even when interrupted.

        With no paths, the term is only brought up to date with the settings and the overrides.
        """
        labs = [find_lab(lab).name for lab in self.labs]
        with ExitStack() as archives:
            submissions = collect(paths, [self.folder / "grades.xlsx", *leave_out], archives)
            if not submissions and (paths or not (self.folder / JOURNAL).is_file()):
                where = ", ".join(map(str, paths or [self.folder]))
                raise InputError(_("There are no notebooks or workbooks in {paths}.").format(paths=where))
            self.term = term = Term(self.folder, self.settings, self.roster, self.worksheet, labs)
            grades: list[Grade] = []
            next_write = 0.0
            try:
                with self._workers() as rerun:
                    for grade in self._grades(map(self._fresh, submissions), rerun):
                        grades.append(grade)
                        progress(len(grades), len(submissions))
                        if time.monotonic() > next_write:
                            with suppress(PermissionError):  # open in Excel just now; the last write will say so
                                write_csv(self.folder, grades)
                            next_write = time.monotonic() + 1 + len(grades) / 500
                    regraded = list(self._grades(self._outdated({it.key for it in grades}), rerun))
            except BaseException:
                if grades:
                    term.write(grades, is_whole=False)
                raise
        renewed = {it.key: it for it in regraded if term.journal.last(it.key)[1] is it}
        term.note_regraded(renewed)
        everyone = term.write([renewed.get(it.key, it) for it in grades] if paths else None)
        self.warn(term.notices)
        return everyone

    @contextmanager
    def _workers(self) -> Iterator[Rerun]:
        stopping = threading.Event()
        idle: queue.LifoQueue[Worker] = queue.LifoQueue()

        def rerun(job: dict[str, Any]) -> Any:
            worker = idle.get()
            try:
                return worker.run(job, self.timeout)
            finally:
                idle.put(worker)

        with ExitStack() as running:
            for _job in range(self.jobs):
                worker = new_worker(stopping)
                running.callback(worker.close)
                idle.put(worker)
            pool = ThreadPoolExecutor(self.jobs)
            running.callback(pool.shutdown, cancel_futures=True)
            running.callback(stopping.set)
            yield lambda job: pool.submit(rerun, job)

    def _fresh(self, submission: Submission) -> _Job | Grade:
        """The journal's grade where it still holds, or else the work to do."""
        members = self.worksheet.members(submission.name) if self.worksheet else []
        name, number = submission.moodle
        email = self.worksheet.email(Grade(submission.name, moodle_id=number)) if self.worksheet and not members else ""
        owner = None if members else self.term.accounts.owner(Account(number, name, email))
        case = Case(submission, self.settings, None if members else self.term.roster, rerun=self.rerun, owner=owner)
        case.grade.members, case.grade.email, content = members, email, None
        with _containing(case):
            content = submission.read()
            case.grade.content = digest_of(content)
        last, earlier = self.term.journal.last(case.grade.key)
        if earlier:
            case.grade.email = email or earlier.email
        if earlier and earlier.members and not self.worksheet:
            case.grade.members, case.roster = earlier.members, None
        options = [language(), self.timeout, self.rerun, *FILES, case.grade.key, list(map(list, case.grade.members))]
        digest = digest_of(ascii([*options, self.term.roster_digest]).encode())
        if earlier and last == digest and self.term.holds(earlier) and (self.folder / earlier.feedback).is_file():
            return earlier
        return _Job(case, content, digest)

    def _outdated(self, done: Container[tuple[str, str]]) -> Iterator[_Job]:
        """Earlier runs' attempts that were marked under other settings or as another student's, from their copies."""
        journal, accounts = self.term.journal, self.term.accounts
        accounts.take_declared(journal.attempts)
        for earlier in journal.attempts:
            copy, is_misplaced = journal.copy_of(earlier), accounts.is_misplaced(earlier)
            is_outdated = is_misplaced or (earlier.key not in done and not self.term.is_current(earlier))
            if is_outdated and known_lab(earlier.lab) and copy.is_file():
                case = Case(Submission(earlier.file, copy.read_bytes), self.settings, None)
                if is_misplaced:
                    case.owner = accounts.owner(Account.of(earlier))
                else:
                    case.earlier, case.grade.apart = earlier, earlier.apart
                case.grade.content, case.grade.members, case.grade.email = (
                    earlier.content,
                    earlier.members,
                    earlier.email,
                )
                yield _Job(case, copy.read_bytes(), journal.last(earlier.key)[0])

    def _grades(self, jobs: Iterable[_Job | Grade], rerun: Rerun) -> Iterator[Grade]:
        running: dict[Future[Any], _Job] = {}
        is_first = True

        def finished(leave: int) -> Iterator[Grade]:
            while len(running) > leave or any(future.done() for future in running):
                for future in wait(running, timeout=0.5, return_when=FIRST_COMPLETED).done:
                    job = running.pop(future)
                    with _containing(job.case):
                        job.case.conclude(future.result())
                    yield self._record(job)

        for job in jobs:
            if isinstance(job, Grade):
                yield job
                continue
            python = None
            with _containing(job.case):
                python = None if job.content is None else job.case.open(job.content)
            if python:
                self.warn(_exposure(job.case.submission, is_first=is_first))
                is_first = False
                running[rerun(python)] = job
            else:
                yield self._record(job)
            yield from finished(leave=2 * self.jobs)
        yield from finished(leave=0)

    def _record(self, job: _Job) -> Grade:
        """A mark is never given up for a run that could not make one."""
        grade, journal = job.case.grade, self.term.journal
        earlier = journal.last(grade.key)[1]
        fails_now = earlier is not None and earlier.has_mark and not grade.has_mark and not grade.untouched
        grade.conditions = self.term.conditions(grade.lab)
        grade.first_graded = earlier.first_graded if earlier else datetime.now().isoformat(timespec="seconds")
        grade.handed_at = earlier.handed_at if earlier else ""
        tag = digest_of(ascii([grade.key, fails_now]).encode())[:8]
        grade.feedback = "feedback/" + "-".join(filter(None, [file_stem(grade.student), grade.lab, tag])) + ".html"
        with speaking(job.case.lang):
            write_file(self.folder / grade.feedback, feedback_page(grade, job.case.marks, grade.answers, self.settings))
        as_graded(self.folder, grade).unlink(missing_ok=True)
        if job.content and grade.lab and not journal.copy_of(grade).exists():
            write_file(journal.copy_of(grade), job.content)
        if not fails_now:
            journal.add(job.digest, grade)
        return grade


@contextmanager
def _containing(case: Case) -> Iterator[None]:
    """Whatever one file does, the rest of the class is graded."""
    try:
        yield
    except ChildProcessError:
        raise
    except Refused as refusal:
        case.grade.flag(refusal.status, **refusal.details)
    except InputError as error:
        case.grade.flag(Status.BROKEN, cause=str(error))
    except Exception as error:
        case.grade.flag(Status.BROKEN, cause=ascii(error)[:200])
