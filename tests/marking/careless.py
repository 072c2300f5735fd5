"""The slips of tests/cases, each put into a solved lab and marked."""

import csv
from collections import defaultdict

from geodesy_core.course import find_lab
from tests.support import ROOT, marked, solved_work


def cases(name):
    with (ROOT / "tests" / "cases" / name).open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def marks_with(case, variant=7):
    lab = find_lab(case["lab"])
    return marked(lab, solved_work(lab, variant, **{case["row"]: case["typed"]}), variant)


def outcomes(name):
    """Each case with its mark, under "rightly", "wrongly" or "unnamed", or "harmless" where the row is still right.

    A case has two names where the same formula is truly either slip.
    """
    found = defaultdict(list)
    for case in cases(name):
        mark = marks_with(case).rows[case["row"]]
        named = "rightly" if mark.slip in case["slip"].split() else "wrongly" if mark.slip else "unnamed"
        found["harmless" if mark.earned else named].append((case, mark))
    return found
