"""Every public name of the first release, at its old import path, with the parameters that it had."""

import importlib
import inspect
import re
from functools import reduce

import pytest

from tests.support import ROOT

LISTING = (ROOT / "tests" / "stored" / "released-names.txt").read_text(encoding="utf-8")
RELEASED = {module: names for module, *names in map(str.split, re.split(r"\n(?=\S)", LISTING))}


def accepts(function, released):
    """`released` lists the parameters, with * before one that is keyword-only and = after one with a default."""
    signature = inspect.signature(function)
    names = [name.strip("*=") for name in released]
    by_place = [name.strip("=") for name in released if not name.startswith("*")]
    signature.bind_partial(**dict.fromkeys(names))
    signature.bind(**{name.strip("*"): None for name in released if not name.endswith("=")})
    return [name for name in signature.parameters if not name.startswith("_")][: len(by_place)] == by_place


@pytest.mark.parametrize("path", RELEASED)
def test_a_released_module_still_offers_its_names(path):
    module = importlib.import_module(path)
    for line in RELEASED[path]:
        name, _bracket, parameters = line.rstrip(")").partition("(")
        found = reduce(getattr, name.split("."), module)
        assert not parameters or accepts(found, parameters.split(",")), line


def test_a_released_program_marks_as_it_did():
    from geodesy_core.sheet.marking import Attempt, mark_sheet
    from geodesy_core.sheet.work import defer_typo, run_work

    from geodesy_core.course import find_lab

    def my_sheet(B):
        B_rad = B * 3.141592653589793 / 180  # noqa: F841

    solution = find_lab("gk-forward").solve(3)
    assert mark_sheet(solution, run_work(solution.lab.sheet, [my_sheet], solution.givens, {})).score == 1
    assert mark_sheet(solution, Attempt(dict(solution.values))).score == 13
    assert "raise SyntaxError" in defer_typo(["@lab.mark\n", "def f():\n", "    a = (\n"])[-1]


def test_a_released_module_can_be_imported_whole():
    names = {}
    exec("from geodesy_core.sheet.maths import *", names)
    assert names["dms"](1, 30) == 1.5
