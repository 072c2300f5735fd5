import re

import numpy as np
import pytest

from geodesy_core.course import NAMES, find_lab
from geodesy_core.marking.attempt import Attempt
from geodesy_core.marking.template import work_cell
from geodesy_core.marking.verdicts import Verdict, mark_sheet
from geodesy_core.sheet.lab import VARIANTS
from tests.support import marked, solved_work

DIRECT = find_lab("direct")


def verdicts(marks, verdict):
    return [key for key, mark in marks.rows.items() if mark.verdict is verdict]


def all_right(marks):
    return verdicts(marks, Verdict.RIGHT) == list(marks.rows)


def as_printed(row, value):
    """The value as a student copies it from the sheet."""
    if not row.unit.numeric:
        return value
    return [row.show(line) for line in value] if row.over else row.show(value)


@pytest.mark.parametrize("name", NAMES)
def test_no_correct_solution_loses_a_mark(name):
    lab = find_lab(name)
    for variant in VARIANTS:
        solution = lab.solve(variant)
        if variant % 7 == 0:  # these give the true values, where rounding that is carried on depends on the variant
            assert all_right(marked(lab, solved_work(lab, variant), variant)), variant
            copied = {row.key: as_printed(row, solution.values[row.key]) for row in lab.sheet.rows}
            assert all_right(mark_sheet(solution, Attempt(copied))), variant
        carried = dict(solution.givens)
        for row in lab.sheet.rows:
            carried[row.key] = row.read(as_printed(row, lab.sheet.compute(row, carried)))
        assert all_right(mark_sheet(solution, Attempt(carried))), variant


def test_equal_formulas_helpers_and_typed_angles():
    source = solved_work(
        DIRECT,
        u1="degrees(arctg(sqrt(1 - (2 - 1 / 298.3) / 298.3) * tg(B1 * pi / 180)))",
        c="1 - (cos(radians(u1)) * sin(radians(A1)))**2",
        B="5354.469 * c - 8.978 * c * c; spare = 'anything'",
        A2=f'"{DIRECT.sheet.quantities["A2"].show(DIRECT.solve(1).values["A2"])}"',
        L2="L1 + lambda2 - lambda1 - dlambda / 3600 + 360",
    )
    assert all_right(marked(DIRECT, source))


def test_a_helper_variable_may_bear_the_name_of_another_tasks_row():
    lab = find_lab("traverse")
    assert all_right(marked(lab, solved_work(lab).replace("    area = ", "    D = 0\n    area = ")))


def test_rows_below_can_compute_with_a_typed_angle():
    typed = DIRECT.sheet.quantities["A0"].show(DIRECT.solve(1).values["A0"])
    assert all_right(marked(DIRECT, solved_work(DIRECT, A0=f'"{typed}"  # from the calculator')))


def test_slips_with_columns():
    lab = find_lab("traverse")
    marks = marked(lab, solved_work(lab, x_start_d="x[3]", x="x_hora + cumsum(dx + vx)")).rows
    assert marks["x"].slip == marks["x_start_d"].slip == "wrong-line"
    assert verdicts(marked(lab, solved_work(lab, S="length[1:9]")), Verdict.WRONG) == ["S"]


def test_zeros_earn_nothing():
    marks = marked(DIRECT, solved_work(DIRECT, **{row.key: "0" for row in DIRECT.sheet.rows}))
    assert (marks.score, {mark.slip for mark in marks.rows.values()}) == (0, {""})


def test_a_fresh_cell_is_to_do():
    marks = marked(DIRECT, work_cell(DIRECT.sheet, "my_sheet"))
    assert verdicts(marks, Verdict.RIGHT) == ["u1", "sigma1"]
    assert len(verdicts(marks, Verdict.TO_DO)) == len(marks.rows) - 2


def test_one_slip_costs_one_row():
    marks = marked(DIRECT, solved_work(DIRECT, A="30.9"))
    assert verdicts(marks, Verdict.WRONG) == ["A"]
    assert (marks.rows["L2"].verdict, marks.rows["L2"].cause) == (Verdict.FOLLOWS, "A")
    assert marks.rows["C"].verdict is Verdict.RIGHT
    assert marks.score == len(marks.rows) - 1


def test_a_second_slip_is_not_hidden_by_the_first():
    assert verdicts(marked(DIRECT, solved_work(DIRECT, A="30.9", sigma2="sigma1 - sigma / 3600")), Verdict.WRONG) == [
        "A",
        "sigma2",
    ]


@pytest.mark.parametrize(
    ("line", "sentence", "place"),
    [
        ("(5354.469 - 8.978 * c * c", "never closed", "("),
        ("c * 2)", "closes nothing", ")"),
        ("c 8.978", "A sign is missing", "c 8.978"),
        ("sqr(c)", "Did you mean sqrt?", "sqr"),
        ("sin c", "in brackets", "sin"),
        ("=C7*2", "not cell addresses", "C7"),
        ("c *", "missing after", "*"),
        ("1/2c", "two meanings", "/2c"),
        ('dms("12 60")', "13°00′00″", '"12 60"'),
        ("c[3]", "where a column is needed", ""),
        ("sigma0 * 2 + B", "uses itself", ""),
        ("s / 0", "division by zero", ""),
        ("9^9^9^9", "no number", ""),
    ],
)
def test_a_row_that_cannot_be_computed_costs_that_row_alone_and_gives_no_value_away(line, sentence, place):
    marks = marked(DIRECT, solved_work(DIRECT, B=line))
    assert verdicts(marks, Verdict.WRONG) == ["B"]
    assert (sentence in marks.rows["B"].hint, marks.rows["B"].place) == (True, place)
    assert marks.score == len(marks.rows) - 1
    hidden = [key for key, mark in marks.rows.items() if mark.value is None]
    assert hidden == ["B", "sigma0", "double_arc", "sigma", "sigma2", "A2", "B2", "lambda2", "dlambda", "L2"]


def test_a_row_that_needs_an_unfinished_one_is_judged_by_its_formula():
    marks = marked(DIRECT, solved_work(DIRECT, c="...", C="2.238 * c + 0.006"))
    assert (verdicts(marks, Verdict.TO_DO), verdicts(marks, Verdict.WRONG)) == (["c"], ["C"])
    assert (marks.rows["A"].value, marks.rows["A"].hint) == (None, "Its value will appear once c is done.")
    assert (marks.rows["C"].value, marks.rows["C"].slip) == (None, "power")


def test_a_line_that_is_no_row_is_a_note():
    marks = marked(DIRECT, solved_work(DIRECT).replace("    c = ", "    now the series\n    c = "))
    assert all_right(marks)
    assert "“now the series”: It was left out" in marks.notes[0]


@pytest.mark.parametrize("name", NAMES)
def test_wild_values_get_a_verdict(name):
    lab = find_lab(name)
    solution = lab.solve(5)
    for wild in (0.0, -1e300, np.nan, "abc", 1j, True, [], [[1, 2], [3]], {"a": 1}, (1, 2), np.zeros((2, 2)), object()):
        marks = mark_sheet(solution, Attempt(dict.fromkeys(solution.values, wild)))
        assert verdicts(marks, Verdict.WRONG)
    for factor in (0, -1, 1e12):
        scaled = {
            row.key: factor * np.asarray(solution.values[row.key]) for row in lab.sheet.rows if row.unit.kind != "text"
        }
        hints = [mark.hint for mark in mark_sheet(solution, Attempt(scaled)).rows.values()]
        assert any(hints)
        assert not any(re.search(r"\d\.\d{9}", hint) for hint in hints)
