"""Running a command on a file's content, and reading what it prints."""

import csv
import io
import shlex
from contextlib import chdir, redirect_stderr, redirect_stdout
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

from geodesy_core.cli import main


class Run(NamedTuple):
    status: int
    out: str
    err: str

    def places(self, *keys):
        """From CSV output: these numbers of each point, by its name."""
        assert self.status < 2, self.err
        lines = csv.DictReader(io.StringIO(self.out))
        return {next(iter(line.values())): tuple(float(line[key]) for key in keys) for line in lines}


def run_here(command):
    out, err = io.TextIOWrapper(io.BytesIO(), "utf-8", newline=""), io.StringIO()
    with redirect_stdout(out), redirect_stderr(err):
        status = main(shlex.split(command))
    out.flush()
    return Run(status, out.buffer.getvalue().decode(), err.getvalue())


def run(command, content, **others):
    """The file is named f, and comes after the command's first word."""
    with TemporaryDirectory() as folder, chdir(folder):
        for name, text in {"f": content, **others}.items():
            Path(name).write_bytes(text.encode() if isinstance(text, str) else text)
        return run_here(command.replace(" ", " f ", 1))
