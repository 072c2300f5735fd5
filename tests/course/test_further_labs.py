"""What holds for each of labs 15 to 19."""

import importlib

import numpy as np
import pytest

from geodesy_core.course import NAMES, find_lab
from geodesy_core.course.further import stored
from geodesy_core.documents.lessons import lesson
from geodesy_core.sheet.lab import VARIANTS


@pytest.fixture(params=NAMES[14:19])
def lab(request):
    return find_lab(request.param)


def test_every_line_of_the_stored_example_is_reproduced(lab):
    values = lab.solve(None).values
    for key, expected in stored("advanced-examples.json")[lab.name]["rows"].items():
        row = lab.sheet.quantities[key]
        assert np.shape(values[key]) == np.shape(expected), key
        assert np.all(abs(row.unit.difference(values[key], np.array(expected))) <= row.unit.step(row.digits) / 2), key


def test_every_variant_is_as_shown_and_passes_its_controls(lab):
    for solution in map(lab.solve, VARIANTS):
        assert solution.warnings == [], solution.variant
        for given in (given for given in lab.sheet.givens if given.unit.numeric):
            value = solution.givens[given.key]
            shown = given.accept(list(map(given.show, value)) if given.over else given.show(value))
            assert np.allclose(shown, value, rtol=1e-14, atol=0), (solution.variant, given.key)


def test_each_question_has_an_answer_and_each_section_a_part(lab):
    answers = importlib.import_module(f"geodesy_core.course.lab{lab.slug.replace('-', '_')}.answers").ANSWERS
    cells = lesson(f"{lab.slug}.ipynb")["cells"]
    assert len(answers) == sum(cell["source"][0].startswith("**Question") for cell in cells) >= 5
    assert all(section.part for section in lab.sheet.sections)
