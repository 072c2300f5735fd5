"""What tests in every folder share."""

import csv
import hashlib
import json
import linecache
import os
import re
import shutil
from pathlib import Path

import numpy as np
import pytest

from geodesy_core.marking.template import work_cell
from geodesy_core.marking.verdicts import mark_sheet
from geodesy_core.marking.work import Work
from geodesy_core.sheet.lab import VARIANTS

ROOT = Path(__file__).parents[1]
PUBLIC = ROOT.parent / "shared" / "public"


def public(name):
    """A file of published reference data: the rows of a CSV, or the content of a JSON."""
    path = PUBLIC / name
    if not path.is_file():
        pytest.skip(f"the reference file shared/public/{name} is not beside the checkout")
    with path.open(encoding="utf-8", newline="") as file:
        return json.load(file) if path.suffix == ".json" else list(csv.DictReader(file))


def program(*names):
    """The path of an outside program. Without it a test is skipped, except in CI, where it fails."""
    for name in names:
        if path := shutil.which(name):
            return path
    (pytest.fail if os.environ.get("CI") else pytest.skip)(f"{names[0]} is not installed")


def marked(lab, source, variant=1, **options):
    """The marks for a work cell. Where it holds free Python, that is run as the notebook would run it."""
    work, functions, solution = Work(lab.sheet, [source]), [], lab.solve(variant)
    if work.free:
        code, name = work.as_python(0, "keep"), f"<cell {hash(source)}>"
        linecache.cache[name] = (len(code), None, code.splitlines(keepends=True), name)
        exec(compile(code, name, "exec"), {"keep": functions.append})
    attempt = work.attempt(solution.givens, {}, {function.__name__: function for function in functions})
    return mark_sheet(solution, attempt, **options)


def solved_work(lab, variant=1, **replaced):
    """The solved work cells as one text, with the right sides of some rows replaced."""
    source = "\n".join(work_cell(lab.sheet, task, lab.solve(variant).values) for task in lab.sheet.tasks)
    for key, text in replaced.items():
        source, count = re.subn(rf"(?m)^    {key} = .*", lambda _found, line=f"    {key} = {text}": line, source)
        assert count == 1
    return source


def digest(lab, givens=None):
    """Of these givens, or all, of every variant, to a hundredth of its last printed digit."""
    lines = [
        f"{given.key}={round(value / given.unit.step(given.digits + 2)) if given.unit.numeric else value}"
        for values in map(lab.variant, VARIANTS)
        for given in givens or lab.sheet.givens
        for value in np.atleast_1d(values[given.key]).tolist()
    ]
    return hashlib.sha256("\n".join(lines).encode()).hexdigest()[:16]
