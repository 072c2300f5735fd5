"""Inside a submission's own process: run its cells, and hand back the values of its rows. No marking is done here.

As a program it reads one job from standard input, and answers with one line of JSON.
"""

import base64
import builtins
import io
import json
import os
import pickle
import sys
import traceback
from collections.abc import Callable
from dataclasses import asdict
from functools import cache
from typing import Any, NoReturn

import numpy as np
from IPython.core.interactiveshell import InteractiveShell
from traitlets.config import Config

from geodesy_core.course import find_lab
from geodesy_core.documents.own import register
from geodesy_core.grading.grade import Status
from geodesy_core.grading.stand_in import StandIn
from geodesy_core.marking.attempt import Attempt
from geodesy_core.marking.python import lend_names
from geodesy_core.marking.work import Work
from geodesy_core.sheet.model import Sheet
from geodesy_core.text.language import set_language

MOST_OUTPUT = 1_000_000


@cache
def warm_shell() -> InteractiveShell:
    config = Config()
    config.HistoryManager.enabled = False
    shell: InteractiveShell = InteractiveShell.instance(config=config)
    shell.showtraceback = shell.showsyntaxerror = lambda *_arguments, **_options: None  # type: ignore[method-assign, assignment]
    shell.run_cell("pass")
    return shell


class _Output(io.TextIOBase):
    """Counts what is printed, and keeps none of it."""

    def __init__(self, flags: set[Status]) -> None:
        self.flags, self.count = flags, 0

    def write(self, text: str) -> int:
        self.count += len(text)
        if self.count > MOST_OUTPUT:
            self.flags.add(Status.OUTPUT_FLOOD)
            self.count = 0
            raise OSError("too much output")
        return len(text)


def rerun(job: dict[str, Any]) -> dict[str, Any]:
    set_language(job["lang"])
    if file := "file" in job and pickle.loads(base64.b64decode(job["file"])):  # from the grader: a department's own lab
        register(file)
    sheet = find_lab(job["lab"]).sheet
    flags: set[Status] = set()
    stand_in = StandIn.current = StandIn(job["lab"], job["variant"], flags)
    shell = warm_shell()
    shell.user_ns.update(lab=stand_in, _geodesy_lab=stand_in, open_lab=lambda *_arguments, **_options: stand_in)
    lend_names(sheet, shell.user_ns)
    sys.stdout = sys.stderr = _Output(flags)
    _watch(sheet, flags)
    work = Work(sheet, job["cells"])
    cells = [
        work.as_python(place, f"_geodesy_lab.in_cell({place})") if work.is_work(place) else job["cells"][place]
        for place in job.get("run", range(len(job["cells"])))
    ]

    # A cell that was moved above what it needs gets a second chance.
    errors = [(cell, shell.run_cell(cell).error_in_exec) for cell in cells]
    for cell, error in errors:
        if isinstance(error, NameError):
            shell.run_cell(cell)
        elif isinstance(error, MemoryError):
            flags.add(Status.MEMORY)

    functions = {name: function for (cell, name), function in stand_in.functions.items() if work.counts(cell, name)}
    cases = [
        {key: np.array(value) if isinstance(value, list) else value for key, value in case.items()}
        for case in job["cases"]
    ]
    attempts = [work.attempt(case, job["drawn"], functions) for case in cases]
    if any("MemoryError" in failure.message for failure in attempts[0].failures):
        flags.add(Status.MEMORY)
    return {"attempts": list(map(_portable, attempts)), "flags": sorted(flags)}


def _watch(sheet: Sheet, flags: set[Status]) -> None:
    """Notice input(), and calls of the solver other than by the lab's own tools."""

    def refuse_input(*_prompt: object) -> NoReturn:
        flags.add(Status.ASKS_INPUT)
        raise EOFError("there is nobody to ask")

    compute: Callable[..., Any] = Sheet.compute
    tools = {getattr(tool, "__code__", None) for tool in sheet.tools.values()}

    def noticed(*arguments: Any) -> Any:
        if not any(frame.f_code in tools for frame, _line in traceback.walk_stack(None)):
            flags.add(Status.REVIEW)
        return compute(*arguments)

    builtins.input = refuse_input
    Sheet.compute = noticed  # type: ignore[method-assign, assignment]


def _portable(attempt: Attempt) -> dict[str, Any]:
    def value(item: Any, depth: int = 0) -> Any:
        if isinstance(item, np.ndarray | np.generic) and item.size <= 10_000:
            item = item.tolist()
        if isinstance(item, list | tuple) and depth < 2:
            return [value(part, depth + 1) for part in item[:10_000]]
        if isinstance(item, int) and not isinstance(item, bool):
            return float(item) if abs(item) < 1e300 else np.inf
        return item if item is None or isinstance(item, float) else str(item)[:5000]

    return {
        "values": {key: value(item) for key, item in attempt.values.items()},
        "tuples": [key for key, item in attempt.values.items() if isinstance(item, tuple)],
        "lines": attempt.lines,
        "failures": [asdict(failure) for failure in attempt.failures if not failure.span],
    }


def serve(channel_in: int, channel_out: int) -> NoReturn:
    """Say that we are ready, do the job that arrives, answer, and wait to be ended with whatever it started."""
    with open(channel_in, "rb", closefd=False) as jobs, open(channel_out, "wb", closefd=False) as answers:
        os.write(channel_out, b"ready\n")
        job = json.loads(jobs.readline())
        nowhere = os.open(os.devnull, os.O_RDWR)
        for standard in (0, 1, 2):
            os.dup2(nowhere, standard)
        try:
            answer = rerun(job)
        except MemoryError:
            answer = {"flags": [Status.MEMORY]}
        answers.write(json.dumps(answer).encode() + b"\n")
        answers.flush()
        jobs.read()
    os._exit(0)


if __name__ == "__main__":
    warm_shell()
    serve(os.dup(0), os.dup(1))
