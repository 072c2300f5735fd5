from geodesy_core.course import find_lab
from geodesy_core.marking.fill import filled
from geodesy_core.marking.verdicts import Verdict
from tests.support import marked, solved_work


def fill(lab, section, sources):
    return filled(lab.sheet, lab.sheet.named([section])[0].rows, sources)


def test_a_triangle_is_filled_from_the_first_in_the_students_spelling():
    lab = find_lab("legendre")
    blank = {row.key: "..." for section in lab.sheet.named(["second", "third"]) for row in section.rows}
    marks = marked(lab, solved_work(lab, **blank, W1="=(СУММ(angle1;β2;angle3)-180)*3600-ε1"))
    texts = fill(lab, "second", [(lab.sheet, marks)])
    assert texts["W2"] == "=(СУММ(angle4;angle5;angle6)-180)*3600-excess2"
    assert {row.key for row in lab.sheet.named(["second"])[0].rows} - set(texts) == {"side5"}
    assert marked(lab, solved_work(lab, **texts)).score == 43


def test_lab_5_is_filled_from_labs_3_and_4_slips_and_all():
    lab, forward, inverse = map(find_lab, (5, 3, 4))
    sources = [
        (forward.sheet, marked(forward, solved_work(forward, c="cos(B_rad)"))),
        (inverse.sheet, marked(inverse, solved_work(inverse))),
    ]
    texts = {key: text for section in lab.sheet.sections for key, text in fill(lab, section.name, sources).items()}
    assert set(lab.sheet.quantities) - set(texts) == {"x", "y", "L0_from", "L0_to", "L", "l2", "l_back", "wx", "wy"}
    marks = marked(lab, solved_work(lab, **texts))
    assert marks.rows["x_back"].verdict is not Verdict.WRONG


def test_ten_corrections_come_from_one():
    lab = find_lab("gk-network")
    rows = lab.sheet.named(["directions"])[0].rows
    marks = marked(lab, solved_work(lab, **{row.key: "..." for row in rows[1:]}))
    texts = filled(lab.sheet, rows[1:], [(lab.sheet, marks)])
    assert len(texts) == 9
    assert all(mark.earned for mark in marked(lab, solved_work(lab, **texts)).rows.values())


def test_nothing_of_ours_is_copied():
    lab = find_lab("legendre")
    marks = marked(lab, solved_work(lab, **{row.key: "..." for row in lab.sheet.rows}))
    assert fill(lab, "second", [(lab.sheet, marks)]) == {}
