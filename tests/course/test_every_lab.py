"""What must hold for every lab, present and future."""

import json
import re

import pytest

from geodesy_core.course import NAMES, find_lab
from geodesy_core.documents.lessons import LESSONS, lesson
from geodesy_core.drawing.figure import drawn
from geodesy_core.marking.cells import MARKED
from geodesy_core.sheet import page, views
from geodesy_core.text.errors import InputError


@pytest.fixture(params=NAMES)
def lab(request):
    return find_lab(request.param)


def test_its_examples_are_reproduced(lab):
    assert all(example.printed for example in lab.examples)
    assert [value.key for example in lab.examples for value in example.disagreements()] == []
    assert lab.solve(None).as_json()["variant"] is None


def test_its_notebook_is_fresh_and_in_step_with_its_sheet(lab):
    stored = json.loads((LESSONS / f"{lab.slug}.ipynb").read_bytes())["cells"]
    assert stored == lesson(f"{lab.slug}.ipynb")["cells"]
    assert not any(cell.get("outputs") for cell in stored)
    code = "\n".join("".join(cell["source"]) for cell in stored if cell["cell_type"] == "code")
    assert len(MARKED.findall(code)) == len(lab.sheet.steps)
    assert all(
        f"lab.{part}(" in code
        for part in ("explore", "check", "worked_example", "choose", "sheet", "figure", "hand_in")
    )
    assert f"({lab.slug}.ipynb)" in (LESSONS / "00-start-here.ipynb").read_text(encoding="utf-8")


def test_its_figures_follow_the_variant(lab):
    first, last = (lab.solve(variant) for variant in (1, 99))
    assert any(drawn(drawing, first) != drawn(drawing, last) for drawing in lab.drawings)


def test_any_edit_gives_a_sheet_or_our_error(lab):
    for given in (given for given in lab.sheet.givens if given.unit.numeric):
        for value in (0, -1, 90, 1e7):
            try:
                edit = [value] * len(lab.variant(1)[given.key]) if given.over else value
                solution = lab.solve(1, {given.key: edit})
            except InputError:
                continue
            tables = [
                table for section in lab.sheet.sections for table in views.section_tables(section, solution.values)
            ]
            shown = page.tables([*tables, views.exact_table(solution), views.controls_table(solution.controls)])
            assert not re.search(r"\b(nan|inf)\b", shown + json.dumps(solution.as_json(), allow_nan=False)), (
                given.key,
                value,
            )
