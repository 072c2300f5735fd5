import math
import re

import numpy as np
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from geodesy_core.formula.names import Vocabulary
from geodesy_core.formula.reader import DEEPEST, LONGEST, MOST_NESTED, Context, read
from geodesy_core.formula.tokens import Unreadable
from geodesy_core.formula.tree import MISCOMPUTED, as_python, evaluate, walk

VALUES = {
    "a": 3.0,
    "c": 0.5,
    "C": 7.0,
    "e": 11.0,
    "sigma1": 2.0,
    "arc": 5.0,
    "eta2": 0.25,
    "d": np.array([1.0, 2.0, 4.0]),
}
SYMBOLS = {key: key for key in VALUES} | {"sigma1": "σ_1", "arc": "ψ", "eta2": "η²"}
CONTEXT = Context(Vocabulary(SYMBOLS))
COLUMN = Context(Vocabulary(SYMBOLS), column=True)


def value(text, context=CONTEXT):
    with np.errstate(all="ignore"):
        return evaluate(read(text, context), VALUES)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("=-a^2", -9), ("2^3^2", 512), ("10^-2", 0.01), ("a²", 9), ("10⁻¹", 0.1), ("2×a·a−1", 17), ("6÷a", 2),
        ("[a+1]*2", 8), ("cos^2(c)", math.cos(0.5) ** 2), ("cos²(c)", math.cos(0.5) ** 2), ("√(a+1)", 2), ("|c-a|", 2.5),
        ("ОКРУГЛТ(C;a)", 6), ("ROUNDDOWN(1.15,2)", 1.15), ("ОКРУГЛВНИЗ(-187;-1)", -180), ("ROUNDUP(-3,21;1)", -3.3),
        ("FLOOR(-C;5)", -10), ("FLOOR(c)", 0), ("ОКРВВЕРХ(C;5)", 10), ("ИНДЕКС(d;3)", 4),
        ("2c", 1), ("(a+1)c", 2), ("c(a+1)", 2), ("(a)(a)", 9), ("2a^2", 18), ("2e3", 2000), ("2e", 22), ("1Е-2", 0.01),
        ("SIN(PI()/6)", 0.5), ("СТЕПЕНЬ(a;2)", 9), ("MOD(-1;a)", 2), ("7 mod 4", 3), ("INT(-0,5)", -1), ("int(-0.5)", 0),
        ("IF(a=3;1;2)", 1), ("ЕСЛИ(a<>3;1;2)", 2), ("SUM(a;c;1)", 4.5), ("SUM(a+c)", 3.5), ("срзнач(d)", 7 / 3),
        ("LOG(100)", 2), ("log(100)", math.log(100)), ("SUMSQ(a;4)", 25), ("SUMPRODUCT(d;d)", 21), ("ATAN2(1;0)", math.pi / 2),
        ("0,5", 0.5), ("5 354,469", 5354.469), ("0,996 647 67", 0.99664767), ("1_000", 1000), ("007", 7),
        ("47°18′36″", 47.31), ("-47°18'36,0\"", -47.31), ("0°00′36″", 0.01), ("1°36″", 1.01), ('dms("−0°30′")', -0.5),
        ("dms(47,18,36)", 47.31), ("dms(47,03,36)", 47.06), ("dms(1,6,3,6)", 1.101), ("round(c*5,2)", 2.5), ("round(2,5; 0)", 3),
        ("round(0,5*a)", 2), ("round(a*0,55,1)", 1.7), ("max(0,5)", 5), ("max(0,5; 0,1)", 0.5), ("atan2(0,5*a, 0)", math.pi / 2),
        ("с", 0.5), ("С", 7), ("А", 3), ("σ1", 2), ("σ₁", 2), ("σ_1", 2), ("SIGMA1", 2), ("ψ", 5), ("psi", 5),
        ("η²", 0.25), ("eta^2", 0.25),
        ("d[0] + d[-1]", 5), ("sum(d[1:])", 6), ("sum(following(d)[:-1])", 6), ("1 if a > 2 else 2", 1), ("7 // 2", 3),
    ],
)  # fmt: skip
def test_a_spelling_has_its_plain_meaning(text, expected):
    assert value(text) == pytest.approx(expected)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("1,5; -2", [1.5, -2]),
        ("[1,2,3]", [1, 2, 3]),
        ("d*0,5", [0.5, 1, 2]),
        ("[0,5*d]", [0.5, 1, 2]),
        ("a, c", [3, 0.5]),
    ],
)
def test_a_list_is_a_column_where_one_is_wanted(text, expected):
    assert value(text, COLUMN).tolist() == expected


@pytest.mark.parametrize(
    ("text", "place", "advice"),
    [
        ("atan2(1,2,3)", "1,2,3", "Put ; between"),
        ("0,5*round(a*2,2)", "2,2", "Put ; between"),
        ("max(0,05, a)", "0,0", "Put ; between"),
        ("a/2c", "/2c", "two meanings"),
        ("a/c(a+1)", "/c(a+1)", "two meanings"),
        ("a + 30″", "″", "in full"),
        ("c[a+1]", "c", "put * after"),
        ("Log(a)", "Log", "not known"),
        ("sinc", "sinc", "in brackets"),
        ("ac", "ac", "a * c"),
        ("sin(a;c)", "sin(a;c)", "this many values: 1"),
        ("c = a", "c =", "right of the = sign"),
        ("12°61′", "12°61′", "under 60"),
        ("a $ c", "$", "Take it out"),
        ("(a]", "(", "never closed"),
        ("1, 5", "1, 5", "no space beside it"),
    ],
)
def test_what_has_no_one_meaning_is_pointed_at(text, place, advice):
    with pytest.raises(Unreadable) as raised:
        read(text, CONTEXT)
    assert (text[slice(*raised.value.span)], advice in str(raised.value)) == (place, True)


def test_case_is_not_guessed_between_two_rows():
    with pytest.raises(Unreadable, match="any of Bx, bx"):
        read("BX", Context(Vocabulary({"Bx": "", "bx": ""})))


def test_a_workbooks_formula_means_what_excel_says():
    excel = Context(Vocabulary(SYMBOLS), excel=True)
    assert [value(text, excel) for text in ("-a^2", "2^3^2", "ATAN2(1;0)", "1-a^2")] == [9, 64, 0, -8]


@pytest.mark.parametrize(
    "text",
    [
        "1" * (LONGEST + 1),
        "(" * MOST_NESTED + "1" + ")" * MOST_NESTED,
        "-" * 500 + "1",
        "1+" * DEEPEST + "1",
        "2^" * 300 + "2",
    ],
)
def test_size_is_limited(text):
    with pytest.raises(Unreadable, match="helper row"):
        read(text, CONTEXT)


def test_a_tower_of_powers_is_just_infinite():
    assert value("9^9^9^9") == math.inf


PIECES = [
    *"acCed0159 ,;.+-*/^()[]|:=<°′″'\"²√%_σс",
    "sin",
    "round",
    "dms",
    "IF",
    "sum",
    "if",
    "else",
    "mod",
    "PI()",
    "1e",
]
TEXTS = st.text() | st.lists(st.sampled_from(PIECES), max_size=14).map("".join)


@settings(max_examples=1500)
@given(TEXTS, st.sampled_from([CONTEXT, COLUMN]))
@example("d[٣]", CONTEXT)
def test_any_text_gives_a_tree_or_our_error(text, context):
    check_any_text(text, context)


def check_any_text(text, context):
    """What is read prints as Python that reads back the same, and every place lies within the text."""
    try:
        tree = read(text, context)
    except Unreadable as error:
        assert 0 <= error.span[0] <= error.span[1] <= len(text)
        return
    assert all(node.span is None or 0 <= node.span[0] < node.span[1] <= len(text) for node in walk(tree))
    compile(as_python(tree), "formula", "eval")
    try:
        first = value(text, context)
    except MISCOMPUTED:
        return
    np.testing.assert_array_equal(value(as_python(tree), context), first)


def combined(parts):
    pairs = st.tuples(parts, st.sampled_from(["+", " - ", "*", "/", " % ", "**", "*-"]), parts).map("".join)
    calls = st.builds("{}({})".format, st.sampled_from(["", "-", "sin", "abs", "atan", "floor"]), parts)
    return (
        pairs | calls | st.builds("{}({},{})".format, st.sampled_from(["atan2", "hypot", "max", "min"]), parts, parts)
    )


@settings(max_examples=500)
@given(
    st.recursive(st.sampled_from(["a", "c", "C", "e", "2", "10", "0.5", "2e1", "1.", "d[1]"]), combined, max_leaves=7)
)
def test_a_line_of_python_keeps_pythons_value(line):
    try:
        in_floats = re.sub(r"(?<![\w.\[])(\d+)(?![\w.])", r"\1.0", line)
        expected = eval(in_floats, vars(math) | VALUES | {"d": VALUES["d"].tolist()})
    except (ArithmeticError, TypeError, ValueError):
        return
    if not isinstance(expected, complex):
        assert value(line) == pytest.approx(expected, nan_ok=True)


def test_nested_rounding_cannot_double_a_formula_without_end():
    with pytest.raises(Unreadable, match="too many steps"):
        read("MROUND(a;" * 30 + "a" + ")" * 30, CONTEXT)
