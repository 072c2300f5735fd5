"""Marks that can be trusted: nothing earns what it should not, and nothing is lost to how a cell is laid out."""

import random
import re

import numpy as np
import pytest

from geodesy_core.course import NAMES, find_lab
from geodesy_core.marking.template import work_cell
from geodesy_core.marking.verdicts import Verdict
from geodesy_core.marking.views import own_controls
from geodesy_core.marking.work import Work
from geodesy_core.sheet.model import plain
from tests.support import marked, solved_work

DIRECT = find_lab("direct")
SOLVED = solved_work(DIRECT, 7)


def lost(marks):
    return {key: mark.slip for key, mark in marks.rows.items() if not mark.earned}


def test_a_whole_turn_that_spoils_the_rows_below_is_wrong_and_they_follow():
    lab = find_lab("traverse")
    marks = marked(lab, solved_work(lab, 7, half2="back2 - fore2"), 7)
    assert lost(marks) == {"half2": "quadrant"}
    assert (marks.rows["area"].verdict, marks.rows["area"].cause) == (Verdict.FOLLOWS, "half2")
    assert not all(control.passed for control in own_controls(lab.solve(7), marks))


def test_a_harmless_turn_is_right_and_is_shown_reduced():
    lab = find_lab("traverse")
    marks = marked(lab, solved_work(lab, 7), 7)
    assert marks.values["alpha"] == pytest.approx(lab.solve(7).values["alpha"])
    assert np.all(marks.values["alpha"] < 360)


def test_controls_wait_for_the_students_own_rows():
    marks = marked(DIRECT, work_cell(DIRECT.sheet, "my_sheet"), 7)
    assert [np.isnan(control.value) for control in own_controls(DIRECT.solve(7), marks)] == [True]


@pytest.mark.parametrize(
    ("lab", "row", "typed"),
    [
        *((5, f"{key}_back", key) for key in ("x", "y", "B", "c", "a0")),
        (5, "c_back", "cos(B_rad)**2"),
        (5, "x_back", "x + 0 * N_back"),
        (5, "wx", "x - x"),
        (5, "wy", "wx"),
        (8, "s_cos", "s_sin"),
        (8, "double_by_y", "double_by_x"),
        (10, "B_back", "B"),
        (10, "fy", "yD - yD"),
    ],
)
def test_a_control_is_not_earned_by_restating_what_it_checks(lab, row, typed):
    lab = find_lab(lab)
    assert list(lost(marked(lab, solved_work(lab, 7, **{row: typed}), 7))) == [row]


def test_a_control_may_be_written_in_another_form():
    lab = find_lab(5)
    forms = {
        "wx": "-(x - x_back)",
        "Nx_back": "6378245 + ((0.605*(1-cx_back) + 107.155)*(1-cx_back) + 21346.142)*(1-cx_back)",
    }
    assert lost(marked(lab, solved_work(lab, 7, **forms), 7)) == {}


@pytest.mark.parametrize("name", ["direct", "gk-inverse", "legendre", "datums"])
def test_another_variants_numbers_earn_no_follow_through(name):
    lab = find_lab(name)
    other = lab.solve(12).values
    marks = marked(lab, solved_work(lab, 7, **{row.key: repr(plain(other[row.key])) for row in lab.sheet.rows}), 7)
    assert marks.copied_from == 12
    assert Verdict.FOLLOWS not in {mark.verdict for mark in marks.rows.values()}


def test_a_calculator_users_one_slip_is_followed_through():
    values = dict(DIRECT.solve(7).givens)
    for row in DIRECT.sheet.rows:
        values[row.key] = DIRECT.sheet.compute(row, values) + 0.01 * (row.key == "u1")
    marks = marked(DIRECT, solved_work(DIRECT, 7, **{row.key: repr(values[row.key]) for row in DIRECT.sheet.rows}), 7)
    assert (list(lost(marks)), marks.copied_from) == (["u1"], None)


def test_a_reading_that_is_off_is_to_be_measured_again():
    lab = find_lab("map-work")
    mark = marked(lab, solved_work(lab, 7, a2=f"{lab.solve(7).values['a2'] + 0.7:.1f}"), 7).rows["a2"]
    assert (mark.verdict, mark.slip, mark.hint) == (Verdict.WRONG, "", "This reading is off. Measure again.")


def test_what_is_in_radians_already_is_said_to_be():
    lab = find_lab(5)
    assert (
        marked(lab, solved_work(lab, 7, cx="cos(radians(Bx))**2"), 7)
        .rows["cx"]
        .hint.startswith("Bx is in radians already")
    )


LAYOUTS = {
    "three spaces": SOLVED.replace("    c = ", "   c = "),
    "a stray space": SOLVED.replace("    c = ", "     c = "),
    "no indent": re.sub(r"(?m)^ +", "", SOLVED),
    "tabs and CRLF": SOLVED.replace("    A", "\tA").replace("\n", "\r\n"),
    "no decorator": SOLVED.replace("@lab.mark\n", ""),
    "no def line": re.sub(r"def .*\n", "", SOLVED),
    "neither": SOLVED.partition("):\n")[2],
    "a damaged def line": SOLVED.replace("(B1, L1, A1, s):", "(b1, L1"),
    "a return": SOLVED + "\n    return B2, L2",
    "a given altered": SOLVED.replace("    u1 = ", "    B1 = radians(B1)\n    u1 = ").replace(
        "tan(radians(B1))", "tan(B1)"
    ),
    "a helper used twice": SOLVED.replace(
        "    B = (5354.469 - 8.978 * c) * c", "    t = 8,978c\n    B = (5354.469 - t) * c\n    t = c^2"
    ).replace("2.238 * c**2", "2.238 t"),
    "a helper below": SOLVED.replace("2.238 *", "коэф *") + "\nкоэф = 2,238",
    "a row in two lines": SOLVED.replace(" + 180  #", "\n    A2 = A2 + 180  #"),
    "a bracket over lines": SOLVED.replace("(5354.469 - 8.978 * c)", "(5354.469  # first\n  - 8.978 * c)"),
    "a row below": SOLVED.replace("c = cos(radians(A0))**2", "c = sqrt((C - 0.006) / 2.238)").replace(
        "2.238 * c**2", "2.238 * cos(radians(A0))**4"
    ),
    "a Cyrillic row name": SOLVED.replace("    c = ", "    с = "),
    "text kept in a comment": SOLVED.replace(
        "c = cos(radians(A0))**2", "c = ...  # Argument  # typed: =COS(РАДИАНЫ(A0))^2 "
    ).replace("  # Argument of the series [no unit]", ""),
    "a stale comment": SOLVED.replace("[no unit]", "[no unit]  # typed: =1+1"),
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_how_a_cell_is_laid_out_costs_nothing_and_needs_no_python(layout):
    work = Work(DIRECT.sheet, [LAYOUTS[layout]])
    assert (lost(marked(DIRECT, LAYOUTS[layout], 7)), work.free) == ({}, False)
    compile(work.as_python(0, "print"), "cell", "exec")


def test_a_deleted_line_is_to_do_and_costs_one_row():
    marks = marked(DIRECT, re.sub(r"    c = .*\n", "", SOLVED), 7)
    assert (list(lost(marks)), marks.rows["c"].verdict) == (["c"], Verdict.TO_DO)


FREE = {
    "an import": "import numpy as np\n" + SOLVED.replace("c = cos(radians(A0))**2", "c = np.cos(np.deg2rad(A0))**2"),
    "a function": "def square(x):\n    return x * x\n"
    + SOLVED.replace("cos(radians(A0))**2", "square(cos(radians(A0)))"),
    "a loop": SOLVED.replace(
        "    B = (5354.469 - 8.978 * c) * c", "    B = 0\n    for k in (-8.978, 5354.469):\n        B = (B + k) * c"
    ),
    "a choice": SOLVED.replace("    A = ", "    if c > 2:\n        c = 0\n    else:\n        c *= 1\n    A = "),
    "beside Excel": "import math\n"
    + SOLVED.replace("cos(radians(A0))**2", "math.cos(radians(A0))**2")
    .replace("2.238 * c**2", "=2,238*с^2")
    .replace("    A = ", "  A = ")
    .replace("(B1, L1, A1, s)", "()"),
}


@pytest.mark.parametrize("kind", FREE)
def test_free_python_works(kind):
    assert (Work(DIRECT.sheet, [FREE[kind]]).free, lost(marked(DIRECT, FREE[kind], 7))) == (True, {})


def test_an_error_in_free_python_is_a_sentence_and_spares_the_formulas():
    marks = marked(DIRECT, FREE["an import"].replace("np.cos", "np.coz"), 7)
    assert list(lost(marks)) == ["c"]
    assert marks.rows["c"].hint.startswith("Line 10, “c = np.coz")


EDITS = [
    (r" % 360", ""), (r"\+", "-"), (r" - ", " + "), (r"\*\*2", ""), (r"radians", ""), (r"degrees", ""), (r"sin", "cos"),
    (r"\d+", "2"), (r"180", "540"), (r"$", " + 360"), (r"$", " - 360"), (r"$", " + 1e-6"), (r"$", " * (1 + 1e-9)"),
    (r"$", " + 0.004"), (r"atan2\((.*), ", r"atan(\1 / "), (r"round\((.*), 2\)", r"(\1)"), (r"1\b", "2"),
]  # fmt: skip


def carried(sheet, values, key, errors):
    """How far a row may be off: its tolerance, and how far its formula moves when each input is off by its own most."""
    row, reach = sheet.quantities[key], 0
    for name in (name for name in row.inputs if row.tree and sheet.quantities[name].unit.numeric):
        quantity = sheet.quantities[name]
        most = np.broadcast_to(errors.get(name, 0) + quantity.unit.step(quantity.digits), np.shape(values[name]))
        for nudge in np.diag(most) if quantity.over else [most]:
            reach += np.nan_to_num(
                abs(row.unit.difference(sheet.compute(row, {**values, name: values[name] + nudge}), values[key]))
            )
    return row.allowance + reach


@pytest.mark.parametrize("name", NAMES)
def test_after_random_edits_a_right_row_is_right(name):
    lab, chance = find_lab(name), random.Random(name)
    true, errors = lab.solve(7).values, {}
    rows = [row for row in lab.sheet.rows if row.unit.numeric]
    for row in rows:
        errors[row.key] = carried(lab.sheet, true, row.key, errors)
    for _trial in range(25):
        edited = {}
        for row in chance.sample([row for row in rows if row.tree], 2):
            pattern, new = chance.choice([edit for edit in EDITS if re.search(edit[0], row.formula)])
            edited[row.key] = re.sub(pattern, new, row.formula, count=1)
        marks = marked(lab, solved_work(lab, 7, **edited), 7, diagnosed=0)
        for row in (row for row in rows if marks.rows[row.key].verdict is Verdict.RIGHT and not row.accept):
            assert np.all(abs(row.unit.difference(marks.own[row.key], true[row.key])) <= errors[row.key]), (
                row.key,
                edited,
            )
        assert lost(marks) or {mark.verdict for mark in marks.rows.values()} == {Verdict.RIGHT}


@pytest.mark.parametrize(
    "text", ["--9", "@lab.mark\n    *с", "columndms\n    \nelseif\n    .", "1\n    yield from\n  (((("]
)
def test_what_fuzzing_found_costs_one_row_and_still_compiles(text):
    source = solved_work(DIRECT, 7, C=text)
    assert list(lost(marked(DIRECT, source, 7))) == ["C"]
    compile(Work(DIRECT.sheet, [source]).as_python(0, "print"), "cell", "exec")
