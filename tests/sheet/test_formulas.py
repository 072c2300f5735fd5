import numpy as np
import pytest

from geodesy_core.formula.excel import Term
from geodesy_core.sheet.excel import excel_formulas
from geodesy_core.sheet.model import Given, Row, Section, Sheet
from geodesy_core.sheet.table import Cell, Table, to_html, to_text
from geodesy_core.sheet.typeset import typeset
from geodesy_core.sheet.units import METRES, PLAIN, TEXT
from geodesy_core.text.errors import InputError
from geodesy_core.text.language import speaking

GIVENS = (
    Given("a", "a", "", PLAIN, 2, low=0),
    Given("b", "β_1", "", PLAIN, 2),
    Given("name", "", "", TEXT, 0, over="name"),
    Given("d", "d", "", METRES, 2, over="name"),
)
VALUES = {"a": 3.0, "b": 4.0, "name": ["P", "Q", "R"], "d": np.array([1.0, 2.0, 4.0])}
CELLS = {"a": Term("_a"), "b": Term("_b"), "d": [Term(f"B{row}", place=("B", row)) for row in (5, 6, 7)]}


def sheet_of(formula):
    return Sheet(GIVENS, (Section("only", "", (Row("z", "z", "", PLAIN, 2, formula),)),))


@pytest.mark.parametrize(
    ("formula", "value", "excel", "latex"),
    [
        ("-a**2", -9, "=-(_a^2)", "-{a}^{2}"),
        ("a - (b - 1)", 0, "=_a-(_b-1)", r"a - \left({β}_{1} - 1\right)"),
        ("a / (b * 0.50)", 1.5, "=_a/(_b*0.50)", r"\dfrac{a}{{β}_{1} \cdot 0.50}"),
        ("degrees(atan2(a, 0))", 90, "=DEGREES(ATAN2(0,_a))", r"\mathrm{atan2}\left(a,\; 0\right)"),
        ("sin(radians(30))**2", 0.25, "=SIN(RADIANS(30))^2", r"{\mathrm{sin}}^{2}\,30"),
        ("sum(d) / d[-1]", 1.75, "=SUM(B5:B7)/B7", r"\dfrac{\sum\limits_{i = 1}^{n} {d}_{i}}{{d}_{n}}"),
        ("a * 2e-3", 0.006, "=_a*2E-3", r"a \cdot 2 \cdot {10}^{-3}"),
    ],
)
def test_one_formula_in_each_form(formula, value, excel, latex):
    sheet = sheet_of(formula)
    assert sheet.solve(VALUES)["z"] == pytest.approx(value)
    assert excel_formulas(sheet.rows[0], CELLS) == [excel]
    assert typeset(sheet, sheet.rows[0]) == f"z = {latex}"


def test_a_column_fills_down():
    sheet = sheet_of("sum_above(d) + a * following(d)")
    assert list(sheet.solve(VALUES)["z"]) == [6, 13, 6]
    assert excel_formulas(sheet.rows[0], CELLS) == ["=0+_a*B6", "=SUM(B5)+_a*B7", "=SUM(B5:B6)+_a*B5"]


def test_a_formula_that_mixes_lines_says_which():
    row = Row("z", "z_a′", "", PLAIN, 2, "sum_above(a - following(d)) + d", over="name")
    latex = typeset(Sheet(GIVENS, (Section("only", "", (row,)),)), row)
    assert latex == r"{{z}_{a , i}}' = \sum\limits_{j = 1}^{i - 1} \left(a - {d}_{j + 1}\right) + {d}_{i}"


def test_russian_has_tg_and_decimal_commas():
    sheet = sheet_of("0.5 * tan(a)")
    with speaking("ru"):
        assert typeset(sheet, sheet.rows[0]) == r"z = 0{,}5\,\mathrm{tg}\,a"


def test_what_a_method_cannot_give_is_nan():
    assert np.isnan(sheet_of("b / (a - 3)").solve(VALUES)["z"])


@pytest.mark.parametrize("formula", ["a + later", "nowhere(a)", "a.real"])
def test_a_faulty_sheet_is_refused_when_it_is_defined(formula):
    with pytest.raises(ValueError, match=r"later|nowhere|a\.real"):
        sheet_of(formula)


@pytest.mark.parametrize(
    ("edits", "message"), [({"a": "-1"}, "too small"), ({"d": "1; 2"}, "3 are needed"), ({"q": 1}, "“q”")]
)
def test_bad_edits(edits, message):
    with pytest.raises(InputError, match=message):
        sheet_of("a").edited(VALUES, edits)


def test_tables_keep_text_as_text():
    table = Table("<i>", [Cell("σ_1", "symbol"), Cell("x")], [[Cell("<script>"), Cell("1.5", "number", above="+2")]])
    assert "<script>" not in to_html(table)
    assert "σ<sub>1</sub>" in to_html(table)
    assert to_text(table).splitlines()[-1] == "<script>  1.5 (+2)"
