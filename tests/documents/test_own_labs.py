import io
import json
import math
import re

import openpyxl
import pytest
from pypdf import PdfReader

import geodesy_core as gc
from geodesy_core.cli import main
from geodesy_core.course import find_lab
from geodesy_core.documents.answers import read_answers
from geodesy_core.documents.lessons import lesson
from tests.support import ROOT, marked, solved_work

STADIA = re.search(r"(?s)```toml\n(.*?)```", (ROOT / "docs" / "own-labs.md").read_text(encoding="utf-8"))[1]


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return tmp_path


def test_the_intersection_agrees_with_the_cotangent_formulas():
    main(["new", "cross", "--sample", "intersection"])
    for _variant, it in gc.table("cross", range(1, 100)).iterrows():
        one, two = (1 / math.tan(math.radians(angle)) for angle in (it.beta1, it.beta2))
        x = (it.x_A * two + it.x_B * one + it.y_B - it.y_A) / (one + two)
        y = (it.y_A * two + it.y_B * one - it.x_B + it.x_A) / (one + two)
        assert (it.x_P, it.y_P, it.beta2_again) == pytest.approx((x, y, it.beta2), abs=1e-6)


def test_the_levelling_line_agrees_with_heights_carried_both_ways():
    main(["new", "level", "--sample", "levelling-line"])
    for variant in range(1, 100):
        it = gc.solve("level", variant)
        rises = (it["a"] + it["a_red"] - it["b"] - it["b_red"]) / 2000
        for done in range(1, 5):
            from_a, from_b = it["H_A"] + sum(rises[:done]), it["H_B"] - sum(rises[done:])
            assert it["H"][done - 1] == pytest.approx((from_a * (4 - done) + from_b * done) / 4, abs=1e-9)
        assert it.within_tolerance


@pytest.mark.parametrize("sample", ["slope", "levelling-line", "intersection"])
def test_it_is_a_lab_like_ours(folder, sample, capsys):
    assert main(["new", "ours", "--sample", sample]) == 0
    for command in (
        "report ours --variant 3 -o r.pdf",
        "report ours --variant 3 -o r.xlsx",
        "key 20 --variants 1-3 -o k.xlsx",
    ):
        assert main(command.split()) == 0
    lab = find_lab("ours")
    assert lab.title in " ".join("".join(page.extract_text() for page in PdfReader(folder / "r.pdf").pages).split())
    assert openpyxl.load_workbook(folder / "k.xlsx").active.max_row == 4
    assert main(["key", "ours", "--variants", "5", "--notebooks", "in", "--lang", "uk"]) == 0
    for file in ("r.xlsx", "in/20-ours-v05-solved.ipynb"):
        capsys.readouterr()
        main(["check", file, "--format", "json"])
        result = json.loads(capsys.readouterr().out)
        assert result["score"] == result["max_score"] == len(lab.sheet.rows)
    headings = [
        line
        for cell in lesson("20-ours.ipynb", "ru")["cells"]
        for line in cell["source"]
        if line.startswith(("## ", "**Con", "**Ans"))
    ]
    assert not re.search("[a-z]", "".join(headings))


def test_slips_are_named_and_free_python_is_graded(folder, capsys):
    (folder / "stadia.toml").write_text(STADIA, encoding="utf-8-sig", newline="\r\n")
    main(["key", "stadia", "--variants", "7", "--notebooks", "."])
    lab = find_lab("stadia")
    assert marked(lab, solved_work(lab, h="d*TAN(nu)")).rows["h"].slip == "degrees-for-radians"
    path = folder / "30-stadia-v07-solved.ipynb"
    path.write_text(path.read_text(encoding="utf-8").replace("100 * l", "(lambda: 100 * l)()"), encoding="utf-8")
    capsys.readouterr()
    main(["check", str(path), "--format", "json"])
    assert json.loads(capsys.readouterr().out)["score"] == 3


@pytest.mark.parametrize("form", ["csv", "xlsx"])
def test_variants_from_a_table(folder, form):
    lines = [["variant", "l", "nu"], [1, "0,845", "3 20"], [2, 1.112, "-2 45"]]
    book, content = openpyxl.Workbook(), io.BytesIO()
    for line in lines:
        book.active.append(line)
    book.save(content)
    text = "\n".join(";".join(map(str, line)) for line in lines).encode()
    (folder / f"v.{form}").write_bytes(text if form == "csv" else content.getvalue())
    (folder / "stadia.toml").write_text(f'variants = "v.{form}"\n' + re.sub("rule = .*", "", STADIA), encoding="utf-8")
    assert gc.solve("stadia", 2)["h"] == pytest.approx(-111.2 * math.sin(math.radians(5.5)) / 2)
    with pytest.raises(gc.InputError, match="variants 1 to 2, and no variant 3"):
        gc.solve("stadia", 3)
    main(["start", "course", "--no-launch"])
    assert (folder / "course" / f"v.{form}").exists()


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ('formula = "100 * l"', 'formula = "100 * (l"', "never closed"),
        ('formula = "100 * l"', 'formula = "100 * d"', "not known"),
        ('formula = "100 * l"', "formula = 100 * l", "go in quotes"),
        ('formula = "100 * l"', "formula = \"__import__('os')\"", "no function"),
        ('formula = "100 * l"', 'formula = "SQRT(1 - l)"', "Variant 29: This gives no number"),
        ("d = 75.00", "d = 75.30", "not reproduced: d is given as 75.3, but its formula gives 75.00"),
        ('unit = "degrees"', 'unit = "grads"', "no “grads” here"),
        ('symbol = "ν"', 'symbol = "#read(1)"', "Write a symbol like"),
        ('symbol = "ν"', 'simbol = "ν"', "no “simbol” here"),
        ('key = "h"', 'key = "d"', "is taken"),
        ("digits = 1", 'digits = "one"', "must be a whole number"),
        ('rule = "0,800 + 0,007 N"', 'rule = "0,800 + M"', "not known"),
        ('nu = "30°"', 'nu = "30°61′"', "under 60"),
        ("number = 30", "number = 3", "from 20 to 99"),
    ],
)
def test_a_mistake_gets_its_line_and_its_cause(folder, capsys, old, new, cause):
    (folder / "stadia.toml").write_text(STADIA.replace(old, new), encoding="utf-8")
    assert main(["solve", "stadia", "--variant", "1"]) == 2
    error = capsys.readouterr().err
    assert f"stadia.toml, line {STADIA.splitlines().index(old) + 1}: " in error
    assert cause in error
    assert main(["solve", "direct", "--variant", "1"]) == 0


def test_new_overwrites_nothing_and_takes_a_free_number(folder, capsys):
    assert [main(["new", name]) for name in ("one", "two", "one", "direct", "../up")] == [0, 0, 2, 2, 2]
    assert [find_lab(name).number for name in ("one", "two")] == [20, 21]


def test_a_step_is_not_taken_for_a_question():
    cells = ["**Step 1.** Measure.", "**Шаг 2.** Вычислите.", "**Question 1.** Why?", "**Answer:** So."]
    assert read_answers(cells) == [("**Question 1.** Why?", "So.")]
