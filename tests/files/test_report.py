import io
import re
import unicodedata
from dataclasses import replace
from itertools import combinations, pairwise

import numpy as np
import pytest
from pypdf import PdfReader

from geodesy_core.cli import main
from geodesy_core.course import NAMES, find_lab
from geodesy_core.documents.cover import Cover
from geodesy_core.documents.paper import with_power_of_ten
from geodesy_core.documents.placing import END, drawings_by_place
from geodesy_core.documents.prose import runs
from geodesy_core.documents.report import report_bytes
from geodesy_core.drawing.figure import bare_axes, new_figure
from geodesy_core.formula.functions import FUNCTIONS
from geodesy_core.marking.attempt import Attempt
from geodesy_core.marking.verdicts import mark_sheet
from geodesy_core.sheet.lab import Drawing
from geodesy_core.sheet.views import of_the_work
from geodesy_core.text.language import speaking
from tests.support import ROOT, marked, solved_work

WRITTEN_ON_PAPER = {"sin", "cos", "atan2", "exp", "min", "max", "M", "N"}


def pages(content):
    return PdfReader(io.BytesIO(content)).pages


def squeezed(text):
    """Without spaces, and with the italics of formulas as plain letters."""
    return re.sub(r"\s", "", unicodedata.normalize("NFKC", text))


def text_of(content):
    return squeezed("".join(page.extract_text() for page in pages(content)))


def results(solution):
    in_overlap_only = ("x2", "Y2") if solution.lab.name == "gk-network" else ()
    for row in solution.lab.sheet.rows:
        if not (row.result and row.unit.numeric) or row.key in in_overlap_only:
            continue
        values = solution.values[row.key]
        yield from (squeezed(with_power_of_ten(row.show(value))) for value in (values if row.over else [values]))


@pytest.mark.parametrize("name", NAMES)
def test_a_report_holds_the_results_on_a4_with_no_python(name):
    solution = find_lab(name).solve(23)
    with speaking("uk"):
        content = report_bytes(solution, Cover())
        expected = list(results(solution))
    assert expected
    text = text_of(content)
    assert [value for value in expected if value not in text] == []
    assert sorted(round(side * 25.4 / 72) for side in pages(content)[0].mediabox[2:]) == [210, 297]
    ours = {*FUNCTIONS, *solution.lab.sheet.tools} - WRITTEN_ON_PAPER
    assert re.findall(rf"(?:{'|'.join(ours)})\(|\[-?\d*:-?\d*\]|\[-?\d+\]|[a-z]_[a-z]|\\[a-z]", text) == []
    for kind in ("Таблиця", "Рисунок"):
        numbers = list(dict.fromkeys(map(int, re.findall(rf"{kind}(\d+)—", text))))
        assert numbers == list(range(1, len(numbers) + 1)) != []
    assert not any(page.images for page in pages(content))  # the figures are vectors


@pytest.mark.parametrize("name", NAMES)
def test_a_report_of_no_work_holds_none_of_our_results(name):
    solution = find_lab(name).solve(23)
    text = text_of(report_bytes(solution, Cover(), mark_sheet(solution, Attempt())))
    givens = " ".join(
        [given.show(line) for given in solution.lab.sheet.givens for line in np.atleast_1d(solution.values[given.key])]
    )
    assert "todo" in text
    assert [
        value for value in results(solution) if len(value) > 6 and value in text and value not in squeezed(givens)
    ] == []


def test_a_students_report_holds_their_formulas_values_and_marks():
    lab = find_lab("direct")
    work = solved_work(lab, A="30.9", C="0.006 + 2.238 * c * c", dlambda="sin(2 +", L2="...")
    text = text_of(report_bytes(lab.solve(1), Cover(), marked(lab, work)))
    assert "30.9000000000" in text and "30.81894161" not in text
    assert text.count("Typedinasanumber") == 1 and "inplaceofformulas:1." in text
    assert "C=0.006+2.238cc" in text and "sin(2+" in text
    assert "→A" in text and "followscorrectly" in text
    assert not any(value in text for value in results(lab.solve(1)))


def test_names_and_answers_stay_text_in_any_alphabet():
    cover = Cover("Ґ Є І Ї ґєії σλ ′″", '#panic("x") *bold* $x$ <b> \\ @ref', "=1+1 // ]", "#d", "#s", "#c", "#i")
    answers = [
        ("**Question 1.** Why is $A_1 \\pm 180°$ off?", '#panic("y") a*b*c [x] $5'),
        ("**Conclusion.** Say what you found.", "It closes."),
    ]
    content = report_bytes(find_lab(1).solve(1), cover, None, answers)
    title_page = squeezed(pages(content)[0].extract_text())
    assert all(squeezed(words) in title_page for words in vars(cover).values())
    assert title_page.count("signature") == 2
    text = text_of(content)
    assert 'Question1.WhyisA1±180°off?#panic("y")a*b*c[x]$5' in text
    assert "ConclusionItcloses." in text and "Saywhat" not in text


@pytest.mark.parametrize(
    ("markdown", "plain"),
    [
        (r"$\sqrt{n}$ and $\delta_{AB}$", "√n and δAB"),
        (r"$\frac{a + b}{2} \le 0{,}5\,\operatorname{tg} B'$", "(a + b)/2  ≤ 0,5 tg B′"),
        ("see [lab 6](06-line-reduction.ipynb), `x**2` or a**2 + b**2", "see lab 6, x**2 or a**2 + b**2"),
    ],
)
def test_markdown_becomes_plain_text(markdown, plain):
    assert "".join(text for text, _style in runs(markdown)) == plain


def test_a_report_has_only_the_sections_of_the_work_and_rules_in_words():
    lab = find_lab("gk-network")
    ruled = replace(
        lab.sheet.sections[0], rows=(replace(lab.sheet.rows[0], rule="Take the nearest"), *lab.sheet.rows[1:3])
    )
    lab = replace(lab, sheet=replace(lab.sheet, sections=(ruled, *lab.sheet.sections[1:])), drawings=())
    text = text_of(report_bytes(lab.solve(1).without(["two_points", "local", "point"]), Cover()))
    assert "Takethenearest" in text and "rounded" not in text
    assert "Localabscissa" not in text and "Coefficientforx" not in text
    assert squeezed(lab.sheet.quantities["N"].show(lab.solve(1).values["N"])) in text  # it now counts as a given


def test_a_figure_stands_where_its_lesson_shows_it():
    def places(name, added=True):
        lab = find_lab(name)
        sections = [it for it in lab.sheet.sections if added or not it.added]
        return {it.name: place for place, found in drawings_by_place(lab, sections).items() for it in found}

    assert places("gk-network") == {"network": "back", "scale": END}
    assert places("legendre") == {"network": "sphere"}
    assert places("adjustment")["ellipse"] == "accuracy"
    assert places("traverse", added=False)["plan"] == "area"
    assert set(places("map-work")) - set(places("map-work", added=False)) == {"uniform", "segments"}
    assert "north_east" not in places("map-work")


def test_a_part_is_reported_without_the_checks_of_the_others():
    lab = find_lab("adjustment")
    solution = lab.solve(1).without(it.name for it in lab.sheet.sections if it.part != "levelling")
    text = text_of(report_bytes(solution, Cover()))
    assert text.count("passes") == 1 and "Errorofonekilometreoflevelling" in text
    assert "Adjustedheights(1)" in text and "newpoint" not in text and "polygon" not in text


def test_a_part_keeps_its_own_controls():
    lab = find_lab("traverse")
    solution = lab.solve(1).without(it.name for it in lab.sheet.sections if it.part != "diagonal")
    assert [it.label for it in of_the_work(solution, solution.controls)] == [
        "The inaccessible side from two triangles",
        "Angular misclosure (diagonal)",
        "Relative misclosure (diagonal)",
    ]


def test_a_long_table_says_that_it_is_continued_and_a_column_points_to_its_values():
    lab = replace(find_lab("zone-transfer"), drawings=())
    later = [squeezed(page.extract_text()) for page in pages(report_bytes(lab.solve(1), Cover()))[2:]]
    assert any(re.match(r"Table\d+,continuedQuantityFormula", text) for text in later)
    text = text_of(report_bytes(replace(find_lab("network-design"), drawings=()).solve(None), Cover()))
    assert re.search(r"Table2—[^—]*Computation[^—]*table3[^—]*Table3—[^—]*Values", text)
    assert "·10−10" in text and "E-10" not in text


def test_the_command_reports_a_saved_notebook(tmp_path, capsys):
    notebook, pdf = str(ROOT / "tests" / "stored" / "10-gk-network.ipynb"), str(tmp_path / "r.pdf")
    assert main(["report", notebook, "-o", pdf, "--lang", "en"]) == 0
    text = text_of((tmp_path / "r.pdf").read_bytes())
    assert "Wrong:0.Todo:0." in text and "Yourformula" in text and "Localabscissa" not in text
    for arguments in ([notebook, "--variant", "3"], [str(tmp_path / "none.ipynb")], ["direct"]):
        assert main(["report", *arguments, "-o", pdf]) == 2


def uprights(page):
    """Where the page's long vertical strokes stand, in millimetres."""
    points = []

    def note(operator, operands, matrix, _text_matrix):
        if operator in (b"m", b"l"):
            x, y = map(float, operands)
            points.append((x * matrix[0] + y * matrix[2] + matrix[4], x * matrix[1] + y * matrix[3] + matrix[5]))

    page.extract_text(visitor_operand_before=note)
    return {round(a[0] * 25.4 / 72, 2) for a, b in pairwise(points) if a[0] == b[0] and abs(a[1] - b[1]) > 200}


def has_a_gap_of(millimetres, page):
    return any(abs(right - left - millimetres) < 0.02 for left, right in combinations(sorted(uprights(page)), 2))


def test_the_traverse_sheet_turns_and_its_plan_keeps_its_scale():
    sheets = pages(report_bytes(find_lab("traverse").solve(1), Cover()))
    plans = [page for page in sheets if re.match(r"Figure\d+—Theplan", squeezed(page.extract_text()))]
    assert any(page.mediabox.width > page.mediabox.height for page in sheets if page not in plans)
    assert has_a_gap_of(100, plans[-1])  # 500 m at 1:5000


@pytest.mark.parametrize(("width", "true_scale", "gap"), [(160, True, 100), (400, True, 100), (338, False, 50)])
def test_a_figure_that_states_a_scale_is_true_to_it_or_says_that_it_is_reduced(width, true_scale, gap):
    def draw(_values):
        figure = new_figure(width / 25.4, 200 / 25.4)
        axes = bare_axes(figure, (0, 0, 1, 1))
        axes.set(xlim=(0, width), ylim=(0, 200))
        axes.vlines([20, 120], 10, 190)
        axes.text(50, 50, "1 : 10\u202f000")
        return figure

    lab = replace(find_lab("gk-forward"), drawings=(Drawing("grid", "A grid.", draw, true_scale=true_scale),))
    content = report_bytes(lab.solve(1), Cover())
    assert any(has_a_gap_of(gap, page) for page in pages(content))
    assert ("Reducedto50%" in text_of(content)) != true_scale
