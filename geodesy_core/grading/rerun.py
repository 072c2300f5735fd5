"""Inside a submission's own process: run its cells, and hand back the values of its rows. No marking is done here.

As a program it reads one job from standard input, and answers with one line of JSON.
"""

import builtins
import io
import json
import os
import sys
import traceback
from collections.abc import Callable
from dataclasses import asdict
from functools import cache
from types import FunctionType
from typing import Any, NoReturn

import numpy as np
from IPython.core.interactiveshell import InteractiveShell
from traitlets.config import Config

from geodesy_core import notebook
from geodesy_core.course import find_lab
from geodesy_core.grading.grade import Status
from geodesy_core.marking.python import defer_typo, lend_names, run_work
from geodesy_core.marking.verdicts import Attempt
from geodesy_core.sheet.model import Sheet
from geodesy_core.text.language import set_language

MOST_OUTPUT = 1_000_000


@cache
def warm_shell() -> InteractiveShell:
    config = Config()
    config.HistoryManager.enabled = False
    shell: InteractiveShell = InteractiveShell.instance(config=config)
    shell.input_transformers_post.append(defer_typo)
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


class _StandIn:
    """Takes the place of `lab`: it collects the marked functions, and displays nothing."""

    def __init__(self, lab: str, variant: int, flags: set[Status]) -> None:
        self._lab, self._variant, self._flags = lab, variant, flags
        self.functions: list[FunctionType] = []

    def mark(self, function: FunctionType) -> FunctionType:
        self.functions.append(function)
        return function

    def __getattr__(self, name: str) -> Any:
        if name in ("lab", "solution", "marks"):
            if sys._getframe(1).f_globals["__name__"].startswith(notebook.__name__):
                raise AttributeError(name)  # a lesson's panel, which has nothing to show here
            self._flags.add(Status.REVIEW)
            return find_lab(self._lab) if name == "lab" else find_lab(self._lab).solve(self._variant)
        return lambda *_arguments, **_options: None


def rerun(job: dict[str, Any]) -> dict[str, Any]:
    set_language(job["lang"])
    sheet = find_lab(job["lab"]).sheet
    flags: set[Status] = set()
    stand_in = _StandIn(job["lab"], job["variant"], flags)
    shell = warm_shell()
    notebook.open_lab = shell.user_ns["open_lab"] = lambda *_arguments, **_options: stand_in  # type: ignore[assignment]
    shell.user_ns["lab"] = stand_in
    lend_names(sheet, shell.user_ns)
    sys.stdout = sys.stderr = _Output(flags)
    _watch(sheet, flags)

    # A cell that was moved above what it needs gets a second chance.
    errors = [(cell, shell.run_cell(cell).error_in_exec) for cell in job["cells"]]
    for cell, error in errors:
        if isinstance(error, NameError):
            shell.run_cell(cell)
        elif isinstance(error, MemoryError):
            flags.add(Status.MEMORY)

    cases = [
        {key: np.array(value) if isinstance(value, list) else value for key, value in case.items()}
        for case in job["cases"]
    ]
    unmarked = [shell.user_ns.get(task) for task in sheet.tasks]
    functions = _fullest(sheet, [*stand_in.functions, *unmarked], cases[0])
    attempts = [run_work(sheet, functions, case, job["drawn"]) for case in cases]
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


def _fullest(sheet: Sheet, candidates: list[Any], givens: dict[str, Any]) -> list[FunctionType]:
    """Of the functions with one name, as from copied cells, the last of those with the most rows written."""
    by_name: dict[str, list[FunctionType]] = {}
    for function in dict.fromkeys(it for it in candidates if isinstance(it, FunctionType)):
        by_name.setdefault(function.__name__, []).append(function)
    chosen = {name: copies[-1] for name, copies in by_name.items()}
    for name in sorted(by_name, key=lambda name: [*sheet.tasks, name].index(name)):
        if by_name[name][1:]:
            tried = {
                copy: run_work(sheet, (chosen | {name: copy}).values(), givens, {}) for copy in reversed(by_name[name])
            }
            chosen[name] = max(tried, key=lambda copy: len(tried[copy].values))
    return list(chosen.values())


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
        "failures": list(map(asdict, attempt.failures)),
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
