import io
import re
from itertools import pairwise

import numpy as np
import pytest
from pypdf import PdfReader

from geodesy_core.course import NAMES, find_lab
from geodesy_core.documents.cover import Cover
from geodesy_core.documents.report import report_bytes
from geodesy_core.marking.attempt import Attempt
from geodesy_core.marking.verdicts import mark_sheet
from geodesy_core.text.language import speaking
from tests.support import marked, solved_work


def pages(content):
    return PdfReader(io.BytesIO(content)).pages


def squeezed(text):
    return re.sub(r"\s", "", text)


def text_of(content):
    return squeezed("".join(page.extract_text() for page in pages(content)))


def results(solution):
    in_overlap_only = ("x2", "Y2") if solution.lab.name == "gk-network" else ()
    for row in solution.lab.sheet.rows:
        if not (row.result and row.unit.numeric) or row.key in in_overlap_only:
            continue
        values = solution.values[row.key]
        yield from (squeezed(row.show(value)) for value in (values if row.over else [values]))


@pytest.mark.parametrize("name", NAMES)
def test_a_report_holds_the_results_on_a4(name):
    solution = find_lab(name).solve(23)
    with speaking("uk"):
        content = report_bytes(solution, Cover())
        expected = list(results(solution))
    assert expected
    text = text_of(content)
    assert [value for value in expected if value not in text] == []
    assert sorted(round(side * 25.4 / 72) for side in pages(content)[0].mediabox[2:]) == [210, 297]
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


def test_a_students_report_holds_their_values_and_marks():
    lab = find_lab("direct")
    text = text_of(report_bytes(lab.solve(1), Cover(), marked(lab, solved_work(lab, A="30.9"))))
    assert "30.9000000000" in text
    assert "followscorrectlyfromyourwrongrowA" in text
    assert not any(value in text for value in results(lab.solve(1)))


def test_names_stay_text_in_any_alphabet():
    cover = Cover("Ґ Є І Ї ґєії σλ ′″", '#panic("x") *bold* $x$ <b> \\ @ref', "=1+1 // ]")
    text = text_of(report_bytes(find_lab(1).solve(1), cover))
    assert all(squeezed(words) in text for words in vars(cover).values())


def test_the_traverse_sheet_turns_and_its_plan_keeps_its_scale():
    sheets = pages(report_bytes(find_lab("traverse").solve(1), Cover()))
    assert any(page.mediabox.width > page.mediabox.height for page in sheets[:-1])
    points = []

    def note(operator, operands, matrix, _text_matrix):
        if operator in (b"m", b"l"):
            x, y = map(float, operands)
            points.append((x * matrix[0] + y * matrix[2] + matrix[4], x * matrix[1] + y * matrix[3] + matrix[5]))

    max(sheets, key=lambda page: page.mediabox.width).extract_text(visitor_operand_before=note)
    upright = {round(a[0] * 25.4 / 72, 2) for a, b in pairwise(points) if a[0] == b[0] and abs(a[1] - b[1]) > 200}
    assert any(abs(right - left - 100) < 0.02 for left in upright for right in upright)
