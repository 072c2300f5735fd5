"""Grade a class. Workers only wait on reruns: reading, marking and writing all happen on the calling thread."""

import hashlib
import os
import queue
import threading
import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from contextlib import ExitStack, closing, contextmanager, suppress
from dataclasses import dataclass, field
from importlib.metadata import version
from pathlib import Path
from typing import Any

from geodesy_core.documents.own import FILES
from geodesy_core.documents.settings import Settings
from geodesy_core.grading.case import Case
from geodesy_core.grading.collect import Submission, collect
from geodesy_core.grading.feedback import feedback_page
from geodesy_core.grading.grade import Grade, Refused, Status
from geodesy_core.grading.gradebook import Journal, whole_class, write_csv, write_gradebook
from geodesy_core.grading.moodle import Worksheet
from geodesy_core.grading.roster import Roster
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


def _exposure(submission: Submission) -> list[str]:
    """What to say before a submission's code is run."""
    running = _("Running the Python in {file}.").format(file=submission.name)
    return [] if is_sandboxed() else [f"{running} {unsandboxed_warning()}"]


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


@dataclass
class Batch:
    folder: Path
    settings: Settings = field(default_factory=Settings)
    roster: Roster | None = None
    worksheet: Worksheet | None = None
    timeout: float = DEFAULT_TIMEOUT
    jobs: int = min(os.cpu_count() or 1, 8)
    rerun: bool = False
    """Execute every notebook's cells, even where its work is plain formulas."""
    warn: Warn = lambda warnings: None

    def grade(
        self,
        paths: Sequence[Path],
        leave_out: Sequence[Path] = (),
        progress: Callable[[int, int], object] = lambda done, total: None,
    ) -> list[Grade]:
        """Grade what the journal does not hold yet, and write the gradebook, even when interrupted."""
        with ExitStack() as archives:
            submissions = collect(paths, [self.folder / "grades.xlsx", *leave_out], archives)
            if not submissions:
                raise InputError(
                    _("There are no notebooks or workbooks in {paths}.").format(paths=", ".join(map(str, paths)))
                )
            grades: list[Grade] = []
            next_write = 0.0
            try:
                with self._workers() as rerun:
                    for grade in self._grades(submissions, rerun):
                        grades.append(grade)
                        progress(len(grades), len(submissions))
                        if time.monotonic() > next_write:
                            with suppress(PermissionError):  # open in Excel just now; the last write will say so
                                write_csv(self.folder, grades)
                            next_write = time.monotonic() + 1 + len(grades) / 500
            finally:
                everyone = whole_class(grades, self.roster if len(grades) == len(submissions) else None)
                if everyone:
                    write_gradebook(self.folder, everyone)
        if self.worksheet:
            write_file(self.folder / "moodle-worksheet.csv", self.worksheet.filled(everyone))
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

    def _grades(self, submissions: Sequence[Submission], rerun: Rerun) -> Iterator[Grade]:
        journal = Journal(self.folder)
        conditions = [
            version("geodesy-labs"),
            language(),
            self.settings,
            self.timeout,
            self.rerun,
            *FILES.values(),
            self.roster and list(self.roster.students.values()),
        ]
        common = hashlib.sha256(ascii(conditions).encode()).digest()
        running: dict[Future[Any], tuple[Case, str]] = {}

        def finished(leave: int) -> Iterator[Grade]:
            while len(running) > leave or any(future.done() for future in running):
                for future in wait(running, timeout=0.5, return_when=FIRST_COMPLETED).done:
                    case, digest = running.pop(future)
                    with _containing(case):
                        case.conclude(future.result())
                    yield self._record(case, digest, journal)

        for submission in submissions:
            case, digest, job = Case(submission, self.settings, self.roster, rerun=self.rerun), "", None
            with _containing(case):
                content = submission.read()
                digest = hashlib.sha256(common + submission.name.encode() + b"\0" + content).hexdigest()
                job = None if digest in journal.grades else case.open(content)
            if job:
                self.warn(_exposure(submission))
                running[rerun(job)] = case, digest
            else:
                yield journal.grades.get(digest) or self._record(case, digest, journal)
            yield from finished(leave=2 * self.jobs)
        yield from finished(leave=0)

    def _record(self, case: Case, digest: str, journal: Journal) -> Grade:
        grade = case.grade
        tag = hashlib.sha256(grade.file.encode()).hexdigest()[:8]
        grade.feedback = "feedback/" + "-".join(filter(None, [file_stem(grade.student), grade.lab, tag])) + ".html"
        with speaking(case.lang):
            write_file(
                self.folder / grade.feedback, feedback_page(grade, case.marks, getattr(case.handed, "answers", ()))
            )
        if digest:
            journal.add(digest, grade)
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
    except Exception as error:
        case.grade.flag(Status.BROKEN, cause=ascii(error)[:200])
