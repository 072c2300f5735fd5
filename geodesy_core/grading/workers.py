"""Give each submission a process and a scratch folder of its own, and hold it to its limits."""

import json
import os
import socket
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from typing import IO, Any

import psutil

from geodesy_core.grading.grade import Refused, Status
from geodesy_core.grading.sandbox import PACKAGE, SCRATCH, sandbox_command
from geodesy_core.survey.sources import MEGABYTE
from geodesy_core.text.language import _

MOST_MEMORY = 1024 * MEGABYTE
MOST_SCRATCH = 64 * MEGABYTE
MOST_ANSWER = 4 * MEGABYTE
MOST_PROCESSES = 32
CAN_FORK = sys.platform == "linux"
_START_UP = 120
"""Seconds allowed for Python to load. They do not count against a submission."""

Channel = tuple[IO[bytes], IO[bytes], psutil.Process]
"""Where to send the job, where its answer comes from, and the process that it runs in or under."""


def is_sandboxed() -> bool:
    return CAN_FORK and bool(sandbox_command(MOST_SCRATCH))


class Worker:
    """Runs one job at a time, each in a new Python. This way works on every system."""

    def __init__(self, stopping: threading.Event) -> None:
        self.stopping = stopping

    def run(self, job: dict[str, Any], timeout: float) -> Any:
        """The job's answer. It comes from a stranger's process, and may hold anything."""
        lines: list[bytes] = []
        begun = threading.Event()

        def talk(jobs: IO[bytes], answers: IO[bytes]) -> None:
            with suppress(OSError, ValueError):
                lines.append(answers.readline())
                begun.set()
                jobs.write(json.dumps(job).encode() + b"\n")
                jobs.flush()
                lines.append(answers.readline(MOST_ANSWER))
            begun.set()

        with self.channel(job) as (jobs, answers, process):
            talking = threading.Thread(target=talk, args=(jobs, answers), daemon=True)
            talking.start()
            begun.wait(_START_UP)
            if lines[:1] != [b"ready\n"]:  # our fault, for which no student may lose marks
                raise ChildProcessError(_("The Python that reruns notebooks did not start. Reinstall the course."))
            deadline = time.monotonic() + timeout
            talking.join(0.1)
            while talking.is_alive():
                if time.monotonic() > deadline or self.stopping.is_set():
                    raise Refused(Status.TIMEOUT, seconds=f"{timeout:g}")
                if _overgrown(process):
                    raise Refused(Status.MEMORY)
                talking.join(0.1)
        try:
            return json.loads(lines[1])
        except (IndexError, ValueError, RecursionError):
            raise Refused(Status.CRASHED) from None

    @contextmanager
    def channel(self, job: dict[str, Any]) -> Iterator[Channel]:
        with _python("geodesy_core.grading.rerun", stdin=subprocess.PIPE, stdout=subprocess.PIPE) as process:
            yield process.stdin, process.stdout, process

    def close(self) -> None:
        """End what is kept between jobs."""


class ForkingWorker(Worker):
    """Keeps one warm Python, in the sandbox if there is one, and has it fork for each job."""

    def __init__(self, stopping: threading.Event) -> None:
        super().__init__(stopping)
        self._running = ExitStack()
        self._forker: tuple[socket.socket, psutil.Process] | None = None

    def _start(self) -> tuple[socket.socket, psutil.Process]:
        control, theirs = socket.socketpair(type=socket.SOCK_SEQPACKET)
        self._running.enter_context(control).settimeout(_START_UP)
        with theirs:
            wrapper = sandbox_command(MOST_SCRATCH)
            forker = _python(
                "geodesy_core.grading.forker", str(theirs.fileno()), wrapper=wrapper, pass_fds=[theirs.fileno()]
            )
            return control, self._running.enter_context(forker)

    @contextmanager
    def channel(self, job: dict[str, Any]) -> Iterator[Channel]:
        control, process = self._forker = self._forker or self._start()
        ours, theirs = socket.socketpair()
        with ours:
            try:
                with theirs, suppress(OSError):
                    socket.send_fds(control, [f"{job['lab']} {job['lang']}".encode()], [theirs.fileno()])
                yield ours.makefile("wb"), ours.makefile("rb"), process
            finally:
                ours.shutdown(socket.SHUT_RDWR)
                if not self._cleaned(control):
                    self.close()

    @staticmethod
    def _cleaned(control: socket.socket) -> bool:
        try:
            control.send(b"end")
            return control.recv(100) == b"clean"
        except OSError:
            return False

    def close(self) -> None:
        self._running.close()
        self._forker = None


def new_worker(stopping: threading.Event) -> Worker:
    return ForkingWorker(stopping) if CAN_FORK else Worker(stopping)


@contextmanager
def _python(module: str, *arguments: str, wrapper: tuple[str, ...] = (), **streams: Any) -> Iterator[psutil.Popen]:
    """A Python in a new folder, with none of the instructor's environment. It ends with all its children."""
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        environment = {name: os.environ[name] for name in ("PATH", "SYSTEMROOT") if name in os.environ}
        environment |= dict.fromkeys(("HOME", "USERPROFILE", "TMPDIR", "TEMP", "TMP"), SCRATCH if wrapper else folder)
        environment |= {"OPENBLAS_NUM_THREADS": "1", "MPLBACKEND": "agg", "PYTHONUTF8": "1"}
        environment["PYTHONPATH"] = os.pathsep.join([*filter(None, sys.path[1:]), str(PACKAGE.parent)])
        process = psutil.Popen(
            [*wrapper, sys.executable, "-P", "-m", module, *arguments],
            **{"stdin": subprocess.DEVNULL, "stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL} | streams,
            cwd=folder,
            env=environment,
            start_new_session=True,
        )
        try:
            yield process
        finally:
            for member in _family(process):
                with suppress(psutil.Error):
                    member.kill()
            process.wait()


def _family(process: psutil.Process) -> list[psutil.Process]:
    with suppress(psutil.Error):
        return [*process.children(recursive=True), process]
    return []


def _overgrown(process: psutil.Process) -> bool:
    family, memory = _family(process), 0
    for member in family:
        with suppress(psutil.Error):
            memory += member.memory_info().rss
    return len(family) > MOST_PROCESSES or memory > 1.5 * MOST_MEMORY
