"""The live sheet, with real key presses."""

import json
import re

import pytest
from playwright.sync_api import expect
from pypdf import PdfReader

from geodesy_core.course import find_lab
from geodesy_core.documents.lessons import as_text, lesson
from geodesy_core.documents.settings import Settings
from geodesy_core.grading.batch import Batch
from geodesy_core.marking.template import started_rows
from tests.jupyterlab import saved

RUSSIAN = {
    "RADIANS": "РАДИАНЫ",
    "DEGREES": "ГРАДУСЫ",
    "ROUND": "ОКРУГЛ",
    "SUM": "СУММ",
    "AVERAGE": "СРЗНАЧ",
    "SQRT": "КОРЕНЬ",
}


def as_in_excel(formula, lang):
    text = re.sub(
        r"\b(a?sin|a?cos|a?tan2?|radians|degrees|round|sum|abs|sqrt|mean)\(", lambda it: it[0].upper(), formula
    )
    text = "=" + text.replace("**", "^").replace("MEAN", "AVERAGE").replace(" % ", " mod ")
    if lang == "en":
        return text
    text = re.sub(r"[A-Z]+(?=\()", lambda it: RUSSIAN.get(it[0], it[0]), text.replace(",", ";").replace(".", ","))
    return re.sub(r"\b[cxyABC]\b", lambda it: it[0].translate(str.maketrans("cxyABC", "схуАВС")), text)


def reading(row, value):
    if row.unit.kind == "shape":
        return row.unit.write(value)
    return "; ".join(map(row.show, value if row.over else [value])).replace("\u202f", " ")


def tab_to(lab, selector):
    """Past the controls of lab 8's plotting, which stand between its sheets."""
    for _control in range(4):
        if lab.page.evaluate("selector => document.activeElement.matches(selector)", selector):
            return
        lab.page.keyboard.press("Tab")


@pytest.mark.parametrize("lang", ["en", "ru"])
@pytest.mark.parametrize("slug", ["01-direct", "08-traverse"])
def test_a_lab_from_opening_to_hand_in_by_keyboard_alone(course, tmp_path, slug, lang):
    lab, solution = course(slug, lang), find_lab(slug).solve(7)
    keyboard, sheet = lab.page.keyboard, solution.lab.sheet
    assert lab.notebook.locator("[data-row] input").first.bounding_box()["y"] < 2 * 768
    keyboard.type("7\nStudent A\nG-1\n")
    for row in sheet.rows:
        tab_to(lab, "[data-row] input")
        expect(lab.box(row.key)).to_be_focused()
        if row.key not in started_rows(sheet):
            text = as_in_excel(row.formula, lang) if row.tree else reading(row, solution.values[row.key])
            keyboard.insert_text(text[:-2])
            keyboard.type(text[-2:])
        keyboard.press("Enter")
    expect(lab.notebook.locator('[data-verdict="right"]')).to_have_count(len(sheet.rows))
    tab_to(lab, ".geodesy-answer")
    for _answer in range(lab.notebook.locator(".geodesy-answer").count()):
        lab.type("aadd00 <b>x\t")
    with lab.page.expect_download() as download:
        keyboard.press("Enter")
    assert saved(download.value.path(), "aadd00 <b>x")
    assert len(json.loads(download.value.path().read_bytes())["cells"]) == len(lesson(f"{slug}.ipynb")["cells"])
    with lab.page.expect_download() as download:
        keyboard.press("Tab")
        keyboard.press("Enter")
    assert "aadd00 <b>x" in "".join(page.extract_text() for page in PdfReader(download.value.path()).pages)
    (handed := tmp_path / lab.path.name).write_bytes(saved(lab.path, "aadd00 <b>x"))
    (grade,) = Batch(tmp_path / "out", Settings(pasted_numbers=False)).grade([handed])
    assert (grade.student, grade.variant, grade.score, grade.status) == ("Student A", 7, len(sheet.rows), "graded")


def test_excels_habits(course):
    lab = course("01-direct")
    keyboard, cells = lab.page.keyboard, lab.notebook.locator(".jp-Cell").count()
    lab.box("A0").focus()
    lab.type("=DEG\tasin(cos(radians(")
    expect(lab.box("A0")).to_have_value("=degrees(asin(cos(radians(")
    lab.row("u1").locator(".name").click()
    keyboard.type("))*sin(radians(")
    lab.notebook.locator('.chip[data-name="A1"]').first.click()
    keyboard.type("))))")
    expect(lab.row("A0").locator(".preview math")).to_contain_text("arcsin")
    expect(lab.row("u1").locator(".name")).to_have_class(re.compile("used"))
    keyboard.press("ArrowDown")
    lab.expect_verdict("A0", "right")
    expect(lab.page.locator(".geodesy-progress")).to_have_text("Done: 3 of 19 · Next: c")

    keyboard.type("cos(radians(sig")
    expect(lab.row("c").get_by_role("option")).to_contain_text(["sigma1 Arc from the equator to point 1"])
    lab.type("\t))^2\t")
    expect(lab.row("c").locator(".remark u")).to_have_text("sigma1")
    keyboard.type("aadd00")
    keyboard.press("Escape")
    expect(lab.box("A")).to_have_value("")
    keyboard.press("Control+z")
    lab.expect_verdict("c", "to-do")
    keyboard.press("Control+y")
    lab.expect_verdict("c", "wrong")
    keyboard.press("Shift+Enter")
    expect(lab.box("A0")).to_be_focused()
    assert lab.notebook.locator(".jp-Cell").count() == cells
    assert "aadd00" not in lab.source()

    lab.enter("L2", "L1")
    lab.expect_verdict("L2", "wrong")
    expect(lab.box("L2")).to_be_in_viewport()
    keyboard.press("Enter")
    expect(lab.notebook.locator(".geodesy-answer").first).to_be_focused()
    lab.type("Because.\t")
    expect(lab.notebook).to_contain_text("Answers that are still empty: 4.")

    lab.notebook.get_by_role("button", name="Worked example").first.click()
    expect(lab.row("c").locator(".example")).to_be_visible()
    lab.notebook.get_by_role("button", name="Code").first.click()
    lab.notebook.locator(".cm-line", has_text="B = ...").click()
    keyboard.press("End")
    keyboard.press("Shift+Home")
    keyboard.type("B = 5354,469c - 8,978c^2")
    expect(lab.box("B")).to_have_value("5354,469c - 8,978c^2")
    lab.expect_verdict("B", "follows")


def test_repeated_work_is_filled_from_the_students_own_labs(course):
    for earlier in map(find_lab, (3, 4)):
        notebook = lesson(f"{earlier.slug}.ipynb", solved=earlier.solve(3))
        (course.folder / f"{earlier.slug}.ipynb").write_text(as_text(notebook), encoding="utf-8")
    lab = course("05-zone-transfer")
    lab.notebook.get_by_role("button", name="Fill from my like rows").first.click()
    lab.expect_verdict("l", "right")
    expect(lab.box("A24")).to_have_value(re.compile(r"\* cx\) \* cx"))
    lab.page.keyboard.press("Control+z")
    lab.expect_verdict("l", "to-do")


def test_a_column_shows_its_wrong_lines_and_the_coordinate_sheet_fills_in(course):
    lab, traverse = course("08-traverse"), find_lab(8)
    values = traverse.solve(1).values
    lab.enter("half2", "back2-fore2")
    expect(lab.row("half2").locator("[data-wrong]")).to_have_count(int(sum(values["back2"] < values["fore2"])))
    for key in ("half2", "angle"):
        lab.enter(key, traverse.sheet.quantities[key].formula)
    expect(lab.notebook.locator('section:has([data-row="beta"]) .tables')).to_contain_text(
        traverse.sheet.quantities["beta"].show(values["beta"][3])
    )
