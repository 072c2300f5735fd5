import json
import random
import re
from collections import defaultdict
from xml.etree import ElementTree

import numpy as np
import pytest
import typst

from geodesy_core.course import NAMES, find_lab
from geodesy_core.formula import idioms
from geodesy_core.formula.reader import DEEPEST, parse
from geodesy_core.formula.tree import BUILT_IN, MISCOMPUTED, PRECEDENCE, Call, Name, Number, Pick, as_python, evaluate
from geodesy_core.formula.typeset import LATEX, MATHML, TYPST
from geodesy_core.sheet.model import Given, Row, Section, Sheet
from geodesy_core.sheet.typeset import typeset, typing_aid
from geodesy_core.sheet.units import DEGREES, PLAIN, TEXT
from geodesy_core.text.language import speaking

GIVENS = (
    Given("name", "", "", TEXT, 0, over="name"),
    *(Given(key, key, "", PLAIN, 2) for key in "ab"),
    *(Given(key, key, "", PLAIN, 2, over="name") for key in "cd"),
    Given("d1", "d_1", "", PLAIN, 2),
)
ROW = Row("z", "z", "", DEGREES, 2, "a", over="name")
TOOLS = dict.fromkeys(("solve", "share_by_length", "to_B", "my_tool"), max)
SHEET = Sheet(GIVENS, (Section("only", "", (ROW,)),), TOOLS)
VALUES = {"name": ["P", "Q", "R"], "a": 1.3, "b": 2.9, "c": np.array([1.7, 3.1, 4.3]), "d": np.array([0.6, 5.2, 2.3])}


def plain(formula, values=None):
    """The LaTeX without its braces and spaces."""
    latex = typeset(SHEET, ROW, LATEX, values, parse(formula))
    return re.sub(r"\\(left|right|limits|mathrm|text|[,;])|[{} ]", "", latex)


@pytest.mark.parametrize(
    ("formula", "written"),
    [
        ("c[0] + c[-1] + c[-2]", "z=c_1+c_n+c_n-1"),
        ("d[0]", "z=d_(1)"),
        ("c[0:9]", "z=(c_1,…,c_9)^T"),
        ("c[10:12]", "z=(c_11,c_12)^T"),
        ("following(c)[:-1] - c[:-1]", "z_i=c_i+1-c_i,i=1,…,n-1"),
        ("sum(c[1:] * d[:-1])", r"z=\sum_i=1^n-1c_i+1d_i"),
        ("180 * (len(c) - 2)", "z=180(n-2)"),
        ("sum(a, b, c)", r"z=a+b+\sum_i=1^nc_i"),
        ("sum_above(c) - mean(sum_above(c))", r"z_i=\sum_j=1^i-1c_j-\dfrac1n\sum_j=1^n\sum_k=1^j-1c_k"),
        ("column(0, cumsum(c))", r"z_i=\sum_j=1^i-1c_j"),
        ("solve(column(1, 2), column(3, 4), c)", r"z=\beginpmatrix1&3\\2&4\endpmatrix^-1c"),
        ("round(a + b, 2)", "z=a+b,roundedto0.01"),
        ("a + round(b, 2)", "z=a+(b,roundedto0.01)"),
        ("round(a * 120) / 120", "z=a,roundedto0.5'"),
        ("share_by_length(-a, c)", "z=-asharedinproportiontoc"),
        ("to_B(a, b)", "z=B(a,b)"),
        ("radians(a - b)", r"z=\dfracπ180(a-b)"),
    ],
)
def test_a_formula_is_written_as_on_paper(formula, written):
    assert plain(formula) == written


def test_a_line_goes_by_its_name_where_that_is_short():
    assert plain("c[1] - c[-1]", VALUES) == "z=c_Q-c_R"
    assert plain("c[1]", {"name": ["P", '") #panic("', "R"]}) == "z=c_2"


def grown(chance, depth, functions, counts):
    if not depth or chance.random() < 0.15:
        return chance.choice([*map(Name, "abcd"), Number("2")])
    if chance.random() < 0.1:
        bounds = [None, 0, 1, 7, -1, -2]
        lines = chance.choice([0, 1, -1, (chance.choice(bounds), chance.choice(bounds))] if counts else [0, 1, -1])
        return Pick(grown(chance, depth - 1, functions, counts), lines)
    function = chance.choice(functions)
    count = 1 if function == "neg" else 2 if function in PRECEDENCE else chance.choice(counts or [1])
    return Call(function, tuple(grown(chance, depth - 1, functions, counts) for _ in range(count)))


def test_any_tree_is_written_in_every_dialect():
    chance, functions = random.Random(1), [*BUILT_IN, *TOOLS]
    trees = [grown(chance, 3, functions, [1, 1, 2, 3]) for _ in range(400)]
    trees += [parse(text) for text in ("1e999 * 2.5E+03", "round(a * 0) / 0", "name + unknown_name", "round(a, 400)")]
    trees += [Call("my_tool", ()), parse("+".join(["sum(c)"] * (DEEPEST - 2)))]
    for function in ("sin", "mean", "following", "column", "radians"):
        trees.append(Name("c"))
        for _ in range(DEEPEST):
            trees[-1] = Call(function, (trees[-1],))
    with speaking("ru"):
        for tree in trees:
            ElementTree.fromstring(f"<math>{typeset(SHEET, ROW, MATHML, VALUES, tree)}</math>")
            latex = typeset(SHEET, ROW, LATEX, VALUES, tree)
            assert latex.count("{") == latex.count("}")
        written = json.dumps([typeset(SHEET, ROW, TYPST, VALUES, tree) for tree in trees[:-5]])
    source = b'#for it in json(bytes(sys.inputs.all)) { let _ = eval(it, mode: "math") }'
    assert typst.compile(source, sys_inputs={"all": written}, ignore_system_fonts=True)


def test_formulas_that_look_alike_give_the_same_value():
    chance, seen = random.Random(2), defaultdict(list)
    functions = ["+", "-", "*", "*", "/", "%", "**", "neg", "sin", "sum", "mean", "round", "following", "cumsum"]
    for _ in range(4000):
        tree = grown(chance, chance.choice([2, 3]), functions, [])
        try:
            with np.errstate(all="ignore"):
                value = evaluate(tree, VALUES)
        except MISCOMPUTED:
            continue
        seen[typeset(SHEET, ROW, LATEX, None, tree)].append((value, as_python(tree)))
    for (first, one), *others in seen.values():
        assert [other for value, other in others if not np.allclose(value, first, equal_nan=True)] == [], one


@pytest.mark.parametrize(
    ("one", "other"),
    [
        ("a * sum(c) * 2", "a * sum(c * 2)"),
        ("-sum(c) * d", "-sum(c * d)"),
        ("mean(c)**2", "mean(c**2)"),
        ("sin(2 * a) * b", "sin(2 * a * b)"),
        ("following(c + d)", "following(c) + d"),
        ("radians(a) + b", "radians(a + b)"),
        ("(c - d)[0]", "c - d[0]"),
        ("share_by_length(a, c) + b", "share_by_length(a, c + b)"),
    ],
)
def test_a_misplaced_bracket_shows(one, other):
    assert plain(one) != plain(other)


@pytest.mark.parametrize("name", NAMES)
def test_the_typing_aid_names_what_the_mathematics_hides(name):
    sheet = find_lab(name).sheet
    for row in (row for row in sheet.rows if row.tree):
        aid, hidden = typing_aid(sheet, row), "|".join(["column", "len", "following", "sum_above", *sheet.tools])
        assert all(word in aid for word in re.findall(rf"\b(?:{hidden})\(|\[", row.formula)), row.key
        assert len(row.formula) < 6 or row.formula not in aid.replace(";", ",")
    assert name != "direct" or not any(typing_aid(sheet, row) for row in sheet.rows)


@pytest.mark.parametrize("name", NAMES)
def test_every_tool_of_a_lab_has_a_way_to_be_written(name):
    tools = find_lab(name).sheet.tools
    assert [tool for tool in tools if len(tool) > 2 and tool not in (*idioms.TOOLS, "solve", "ceil")] == []
