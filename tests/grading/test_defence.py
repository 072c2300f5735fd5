from pathlib import Path

import pytest

from geodesy_core.course import NAMES
from geodesy_core.documents.model_answers import answers, checksum, model_answer, questions, written
from geodesy_core.text.language import LANGUAGES
from tests.grading.handing import cell_with, cells_of, edited, hand_in


@pytest.mark.parametrize("lab", NAMES)
def test_every_question_has_its_model_answer(lab):
    """A question that has been reworded has a new checksum. Read its answer again, and file it under that."""
    assert [(checksum(it), it) for it in questions(lab) if not model_answer(lab, it)] == []
    for lang in LANGUAGES:
        assert [model_answer(lab, it) for it in questions(lab, lang)] == answers(lab)


def test_no_answer_outlives_its_question():
    assert set(written()) <= {checksum(it) for lab in NAMES for it in questions(lab)}


def test_a_defence_page(run):
    cells = edited(cells_of("Ann Alpha", lang="uk"), "sigma1 + sigma / 3600", "sigma1 + sigma")
    cell_with(cells, "**Відповідь:**")["source"] += " Because <b>it is flattened</b>."
    cell_with(cells, questions("direct", "uk")[1])["source"] = "**Question 2.** An older question?"
    hand_in(Path("in"), a=cells, b=cells_of("Ann Alpha", lab="inverse"))
    run("grade in -o out")
    (page,) = (path.read_text(encoding="utf-8") for path in Path("out/defence").iterdir())
    assert all(text in page for text in ("sigma1 + sigma<", "Because &lt;b&gt;it", "An older question?", "Lab 2."))
    assert page.count("model-written") == len(questions("direct")) - 1 + len(questions("inverse"))
    assert not any("model-written" in path.read_text(encoding="utf-8") for path in Path("out/feedback").iterdir())
