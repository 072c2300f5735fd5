import re

import pytest

from geodesy_core.course import find_lab
from geodesy_core.marking.verdicts import Verdict
from geodesy_core.text.language import speaking
from tests.marking.careless import cases, marks_with
from tests.support import marked, solved_work


def named(case):
    return f"{case['lab']}-{case['row']}-{case['typed'][:20]}"


def slipped(lab, row, typed):
    return marks_with({"lab": lab, "row": row, "typed": typed}).rows[row]


@pytest.mark.parametrize("case", cases("typing.csv"), ids=named)
def test_an_excel_spelling_earns_its_mark(case):
    assert {mark.verdict for mark in marks_with(case).rows.values()} == {Verdict.RIGHT}


@pytest.mark.parametrize("case", cases("slips.csv"), ids=named)
def test_a_slip_is_named_and_placed_and_costs_one_row(case):
    marks = marks_with(case)
    mark = marks.rows[case["row"]]
    assert (mark.slip, marks.score) == (case["slip"], len(marks.rows) - 1)
    assert mark.place in case["typed"] and mark.place


@pytest.mark.parametrize(
    ("lab", "row", "typed", "slip", "place"),
    [
        (1, "A", "=30,81894161+(5191845-6523,4*с)*с*1E-8", "wrong-number", "6523,4"),
        (1, "B", "5354.469c - 8.987c²", "wrong-number", "8.987"),
        (
            1,
            "B2",
            "degrees(atan(tan(asin(cos(radians(A0))*sin(radians(σ2))))/0.9966746702))",
            "wrong-number",
            "0.9966746702",
        ),
        (1, "c", "1 - SIN(A0*PI()/180)", "power", "SIN(A0*PI()/180)"),
        (1, "c", "cos(A0)^2", "degrees-for-radians", "A0"),
        (1, "sigma2", "σ1 + σ0/3600", "wrong-name", "σ0"),
        (1, "lambda1", "DEGREES(ATAN2(COS(RADIANS(σ1));SIN(RADIANS(A0))*SIN(RADIANS(σ1))))", "atan2-order", None),
        (2, "u1", "degrees(atan(0.9966476702*tan(radians(45.0707))))", "packed-angle", "45.0707"),
        (3, "B_rad", "B*3,14/180", "rounding", "3,14"),
        (3, "b13", "(0.001*c + 0.333)*c - 0.167", "rounding", None),
        (6, "dx", "x1-x2", "sign", "x1-x2"),
        (6, "dx", "y2-y1", "swapped-axes", None),
        (7, "rough1", "side3/sin(radians(angle1))*sin(radians(angle3))", "inverted", None),
        (8, "v_beta", "share_equally(f_beta; beta; S)", "sign", "f_beta"),
        (8, "x", "x_hora + sum(dx + vx)", "wrong-name", "sum(dx + vx)"),
        (12, "S13", "hypot(north3, east3)", "dropped-term", None),
        (1, "L2", "L1 - lambda1 + lambda2 - dlambda/rho", "arc-seconds", "rho"),
        (1, "c", "=COS(РАДИАНЫ(A0)^2)", "brackets", None),
        (6, "ds", "=s*(ym^2/(2*Rm^2)+dy^2/(24*Rm^2))", "dropped-term", None),
        (7, "horizon", "=(СУММ(angle3;angle6;angle8)-180)*3600", "wrong-number", "180"),
        (12, "D1t", "=КОРЕНЬ(X1t^2+Y1t^2+Z1t^2)", "extra-term", "Z1t^2"),
        (12, "Z1", "=(N1+H1)*(1-e2)*SIN(РАДИАНЫ(B1))", "brackets", None),
        (14, "A", "=alpha+laplace+delta1+delta2+delta3/3600", "brackets", None),
        (14, "R", "=M*N/(N*COS(54,460411*PI()/180)^2+M*SIN(54,460411*PI()/180)^2)", "packed-angle", "54,460411"),
        (14, "eta", "3600*(lam - L)", "dropped-term", None),
    ],
)
def test_slips_in_other_forms_and_spellings(lab, row, typed, slip, place):
    mark = slipped(lab, row, typed)
    assert (mark.slip, mark.place) == (slip, place or mark.place)


def test_a_control_with_a_slip_too_small_to_show_is_not_called_restated():
    assert slipped(7, "horizon", "(angle3 + angle6 + angle8 - 360) * 60").slip != "restated"


@pytest.mark.parametrize(("lab", "key"), [(5, "wx"), (8, "tie_gap"), (8, "x_gap_sum"), (10, "fx"), (10, "alpha_gap")])
def test_a_control_is_not_earned_by_shrinking_its_inputs_to_zero(lab, key):
    inputs = " + ".join(f"sum({name})" for name in find_lab(lab).sheet.quantities[key].inputs)
    assert slipped(lab, key, f"1e-15 * ({inputs})").slip == "restated"


def test_a_slip_inside_a_helper_points_at_the_helper():
    source = solved_work(find_lab(1), B="(5354.469 - k * c) * c").replace("    B = ", "    k = 8.987\n    B = ")
    mark = marked(find_lab(1), source).rows["B"]
    assert (mark.slip, mark.place) == ("wrong-number", "k")


def test_no_hint_gives_a_number_of_the_right_formula_or_the_right_value():
    for case in cases("careless.csv")[::8]:
        marks = marks_with(case)
        mark = marks.rows[case["row"]]
        secrets = set(re.findall(r"\d+\.\d{2,}", mark.row.formula)) - set(
            re.findall(r"[\d.]+", case["typed"].replace(",", "."))
        )
        assert mark.slip == "misprint" or not any(secret in mark.hint for secret in secrets), case
        assert not re.search(r"\d\.\d{4}", mark.hint) or mark.slip == "misprint", case


def test_a_number_that_fits_one_variant_by_chance_is_not_blamed():
    """On any one variant, some value of the 2.238 would mend this. On two, none does."""
    mark = slipped(1, "C", "2.238 * sin(c) * tan(c) * cos(c) + 0.006")
    assert (mark.verdict, mark.slip, mark.hint) == (Verdict.WRONG, "", "This row differs from the right value.")


@pytest.mark.parametrize(
    ("row", "spoil", "slip"),
    [
        ("u1", lambda right: right * 3.141592653589793 / 180, "radians-for-degrees"),
        ("B", lambda right: -right, "sign"),
        ("B", round, "rounding"),
    ],
)
def test_a_typed_number_has_its_slip_named_too(row, spoil, slip):
    assert slipped(1, row, repr(spoil(find_lab(1).solve(7).values[row]))).slip == slip


@pytest.mark.parametrize(
    ("key", "right", "wrong", "metres"), [("a24", "0.0025269", "0.025269", 9.29), ("x", "+ a26", "- a26", 0.172)]
)
def test_the_manuals_misprints(key, right, wrong, metres):
    lab = find_lab("gk-forward")
    marks = marked(lab, solved_work(lab, **{key: lab.sheet.quantities[key].formula.replace(right, wrong)}))
    assert marks.rows[key].slip == "misprint"
    assert marks.rows["x"].value - lab.solve(1).values["x"] == pytest.approx(metres, rel=0.01)


def test_where_nothing_fits_nothing_is_guessed_or_given_away():
    mark = slipped(1, "B", "1234.5678")
    assert (mark.slip, mark.hint) == ("", "This row differs from the right value.")


@pytest.mark.parametrize(
    ("lab", "row", "typed", "said"),
    [
        (1, "B", "(5354,469-8,978*С)*С", "capitals"),
        (1, "c", "COS(RADIANS(АО))^2", "Did you mean A0?"),
        (1, "c", "ВПР(A0)", "no function"),
        (1, "sigma2", "сигма1+sigma/3600", "Did you mean sigma1?"),
        (1, "sigma2", "ышпьф1+sigma/3600", "Did you mean sigma1?"),
        (8, "angle", "=СРЗНАЧ(half1;half2)", "(a + b)/2"),
        (8, "beta", "angle[0:8]", "the end is left out"),
        (8, "beta", "angle10", "Did you mean angle[9]?"),
        (8, "f_beta", "=СУММ(beta)-beta_theory", "Minutes of arc"),
        (8, "v_beta", "share_equally(-f_beta)", "values: 3"),
        (9, "accuracy", "1:500", "after the colon"),
        (9, "h", "2,5 км", "without “км”"),
    ],
)
def test_the_hint_fits_the_trouble(lab, row, typed, said):
    mark = slipped(lab, row, typed)
    assert mark.verdict is Verdict.WRONG and said in mark.hint


def test_a_reading_may_carry_its_unit_and_a_column_of_them_may_be_unfinished():
    with speaking("ru"):
        assert slipped(9, "h", "2,5 м").verdict is Verdict.RIGHT
    begun = slipped(9, "north", "...  # typed: 44,6;")
    assert (begun.verdict, begun.hint) == (Verdict.TO_DO, "Lines filled in: 1 of 2.")
