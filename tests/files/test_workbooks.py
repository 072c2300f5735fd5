import io
import subprocess

import numpy as np
import openpyxl
import pytest

from geodesy_core.course import NAMES, all_labs, find_lab
from geodesy_core.documents.cover import Cover
from geodesy_core.documents.workbook_out import cell_names, workbook_bytes
from geodesy_core.grading.batch import Batch
from geodesy_core.sheet.excel import has_excel_form
from tests.support import program

VARIANTS = (2, 47, 99)
ALWAYS_RECALCULATE = """<oor:items xmlns:oor="http://openoffice.org/2001/registry">
<item oor:path="/org.openoffice.Office.Calc/Formula/Load"><prop oor:name="OOXMLRecalcMode"><value>0</value></prop></item>
</oor:items>"""


def cells(book, name):
    title, place = next(book.defined_names[name].destinations)
    found = book[title][place]
    return [line[0] for line in found] if isinstance(found, tuple) else [found]


def opened(solution, **options):
    return openpyxl.load_workbook(io.BytesIO(workbook_bytes(solution, Cover(student="Student A"), **options)))


def retyped(lab):
    """Variant 2's workbook, with variant 47's values typed into every cell that has no formula."""
    book, values = opened(lab.solve(2)), lab.solve(47).values
    for key, name in cell_names(lab.sheet).items():
        quantity = lab.sheet.quantities[key]
        for cell, value in (
            zip(cells(book, name), np.atleast_1d(values[key]), strict=True) if quantity.unit.numeric else ()
        ):
            cell.value = cell.value if cell.data_type == "f" else float(value)
    return book


def filled_by_a_student():
    book = opened(find_lab("gk-forward").solve(4), blank=True)
    written = {
        "_B_rad": "=RADIANS(_B)",
        "_l_rad": "=_l*PI()/180",
        "_c": "=COS(_B)^2",
        "_a0": "=(0.7032*_c-135.3277)*_c+32140.4046",
    }
    for name, formula in (written | {"_N": "6 389 809,9060"}).items():
        cells(book, name)[0].value = formula
    return book


@pytest.fixture(scope="module")
def recalculated(tmp_path_factory):
    """One LibreOffice run for all. The files go through openpyxl first, which drops our cached values."""
    soffice, folder = program("soffice", "libreoffice"), tmp_path_factory.mktemp("office")
    (folder / "profile" / "user").mkdir(parents=True)
    (folder / "profile" / "user" / "registrymodifications.xcu").write_text(ALWAYS_RECALCULATE, encoding="utf-8")
    filled_by_a_student().save(folder / "student.xlsx")
    for lab in all_labs():
        retyped(lab).save(folder / f"{lab.name}-retyped.xlsx")
        for variant in VARIANTS:
            opened(lab.solve(variant)).save(folder / f"{lab.name}-{variant}.xlsx")
    profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
    command = [
        soffice,
        profile,
        "--headless",
        "--convert-to",
        "xlsx",
        "--outdir",
        folder / "out",
        *folder.glob("*.xlsx"),
    ]
    subprocess.run(command, check=True, capture_output=True, timeout=600)
    return folder / "out"


def assert_holds(file, solution):
    book, sheet = openpyxl.load_workbook(file, data_only=True), solution.lab.sheet
    for key, name in cell_names(sheet).items():
        quantity = sheet.quantities[key]
        for cell, value in (
            zip(cells(book, name), np.atleast_1d(solution.values[key]), strict=True) if quantity.unit.numeric else ()
        ):
            assert abs(quantity.unit.difference(cell.value, value)) <= quantity.unit.step(quantity.digits) / 10, key
            if quantity.unit.kind == "angle":
                shown = quantity.unit.read(cell.offset(0, 1).value)
                assert abs(quantity.unit.difference(shown, value)) <= 0.501 * quantity.unit.step(quantity.digits), key


@pytest.mark.parametrize("name", NAMES)
def test_libreoffice_gets_our_numbers(recalculated, name):
    lab = find_lab(name)
    assert lab.number > 7 or all(map(has_excel_form, lab.sheet.rows))
    for variant in VARIANTS:
        assert_holds(recalculated / f"{name}-{variant}.xlsx", lab.solve(variant))
    assert_holds(recalculated / f"{name}-retyped.xlsx", lab.solve(47))


@pytest.mark.parametrize("name", NAMES)
def test_cached_values_are_right_and_earn_full_marks(name, tmp_path):
    solution = find_lab(name).solve(31)
    (tmp_path / "solved.xlsx").write_bytes(workbook_bytes(solution, Cover()))
    (tmp_path / "blank.xlsx").write_bytes(workbook_bytes(solution, Cover(), blank=True))
    assert_holds(tmp_path / "solved.xlsx", solution)
    blank, solved = Batch(tmp_path / "out").grade([tmp_path])
    assert (blank.score, solved.score, solved.pasted, blank.notes) == (0, len(solution.lab.sheet.rows), [], [])


def test_a_workbook_filled_in_excel_is_marked_with_follow_through(recalculated, tmp_path):
    (grade,) = Batch(tmp_path).grade([recalculated / "student.xlsx"])
    assert (grade.student, grade.variant, grade.status) == ("Student A", 4, "graded")
    assert (grade.wrong, grade.pasted, grade.score) == ({"c": "degrees-for-radians"}, ["N"], 4)
    assert "follows correctly from your wrong row c" in (tmp_path / grade.feedback).read_text(encoding="utf-8")


def test_a_solved_download_never_displaces_own_work_and_a_changed_given_is_named(tmp_path):
    solution = find_lab(1).solve(1)
    (tmp_path / "solved.xlsx").write_bytes(workbook_bytes(solution, Cover(student="Student A", group="G-1")))
    own = opened(solution, blank=True)
    cells(own, "_s")[0].value += 1
    own.save(tmp_path / "own.xlsx")
    own, solved = Batch(tmp_path / "out").grade([tmp_path])
    assert (own.status, solved.status) == ("graded", "came-solved")
    assert "differ from the variant's: s." in own.reason
    assert "The best one counts: own.xlsx" in solved.reason
    assert "Handed in: 1. Mean mark: 0 of" in (tmp_path / "out" / "class.html").read_text(encoding="utf-8")


def test_a_name_stays_text():
    content = workbook_bytes(find_lab(1).solve(1), Cover("=1+1", '=HYPERLINK("x")', "{=A1}"))
    book = openpyxl.load_workbook(io.BytesIO(content))
    assert [cell.data_type for cell in (book.active["A1"], *cells(book, "student"), *cells(book, "group"))] == ["s"] * 3
