import io
import subprocess

import numpy as np
import openpyxl
import pytest
from openpyxl.cell import MergedCell

from geodesy_core.course import NAMES, all_labs, find_lab
from geodesy_core.documents.cover import Cover
from geodesy_core.documents.workbook_in import read_workbook
from geodesy_core.documents.workbook_out import cell_names, workbook_bytes
from geodesy_core.grading.batch import Batch
from geodesy_core.sheet.excel import has_excel_form
from geodesy_core.text.angles import format_rhumb
from geodesy_core.text.errors import InputError
from geodesy_core.text.language import speaking
from tests.support import program

VARIANTS = (2, 47, 99)
ALWAYS_RECALCULATE = """<oor:items xmlns:oor="http://openoffice.org/2001/registry">
<item oor:path="/org.openoffice.Office.Calc/Formula/Load"><prop oor:name="OOXMLRecalcMode"><value>0</value></prop></item>
</oor:items>"""


def cells(book, name):
    title, place = next(book.defined_names[name].destinations)
    found = book[title][place]
    column = [line[0] for line in found] if isinstance(found, tuple) else [found]
    return [cell for cell in column if not isinstance(cell, MergedCell)]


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


def remeasured(variant):
    """Lab 8's givens with a side taped 0.14 m longer, and an angle read 1′ smaller. Variant 99 also gets a blunder."""
    givens, side, angle = find_lab(8).variant(variant), np.eye(12)[variant % 9], np.eye(17)[variant % 7]
    longer = {key: givens[key] + (20 if variant == 99 else 0.14) * side for key in ("D_forward", "D_back")}
    return longer | {key: (givens[key] - angle / 60) % 360 for key in ("back1", "back2")}


EQUAL_SIDES = {"D_forward": [350] * 12, "D_back": [350] * 12, "nu": [0] * 12}
REMEASURED = {"equal": (2, EQUAL_SIDES), **{str(variant): (variant, remeasured(variant)) for variant in (3, 47, 99)}}


def with_givens_changed(variant, edits):
    book = opened(find_lab(8).solve(variant))
    for key, values in edits.items():
        for cell, value in zip(cells(book, cell_names(find_lab(8).sheet)[key]), values, strict=True):
            cell.value = float(value)
    return book


@pytest.fixture(scope="module")
def recalculated(tmp_path_factory):
    """One LibreOffice run for all. The files go through openpyxl first, which drops our cached values."""
    soffice, folder = program("soffice", "libreoffice"), tmp_path_factory.mktemp("office")
    (folder / "profile" / "user").mkdir(parents=True)
    (folder / "profile" / "user" / "registrymodifications.xcu").write_text(ALWAYS_RECALCULATE, encoding="utf-8")
    filled_by_a_student().save(folder / "student.xlsx")
    for name, (variant, edits) in REMEASURED.items():
        with_givens_changed(variant, edits).save(folder / f"remeasured-{name}.xlsx")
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


def assert_holds(file, solution, readings=True):
    book, sheet = openpyxl.load_workbook(file, data_only=True), solution.lab.sheet
    for key, name in cell_names(sheet).items():
        quantity = sheet.quantities[key]
        if key in ("S_plan", "S_gap") and not readings:
            continue
        for cell, value in (
            zip(cells(book, name), np.atleast_1d(solution.values[key]), strict=True) if quantity.unit.numeric else ()
        ):
            assert abs(quantity.unit.difference(cell.value, value)) <= quantity.unit.step(quantity.digits) / 10, key
            if quantity.unit.kind == "angle" and cell.parent is book.active:
                shown = quantity.unit.read(cell.offset(0, 1).value)
                assert abs(quantity.unit.difference(shown, value)) <= 0.501 * quantity.unit.step(quantity.digits), key


@pytest.mark.parametrize("name", NAMES)
def test_libreoffice_gets_our_numbers(recalculated, name):
    lab = find_lab(name)
    assert lab.number > 7 or all(map(has_excel_form, lab.sheet.rows))
    for variant in VARIANTS:
        assert_holds(recalculated / f"{name}-{variant}.xlsx", lab.solve(variant))
    assert_holds(recalculated / f"{name}-retyped.xlsx", lab.solve(47))


@pytest.mark.parametrize("name", REMEASURED)
def test_the_coordinate_sheet_follows_a_changed_measurement(recalculated, name):
    """Only the journal's cells were changed: the corrections too are shared out by formulas."""
    file, solution = recalculated / f"remeasured-{name}.xlsx", find_lab(8).solve(*REMEASURED[name])
    assert_holds(file, solution, readings=False)
    book, values, show = openpyxl.load_workbook(file, data_only=True), solution.values, solution.lab.sheet.quantities
    lines = list(book["polygon"].iter_rows(min_row=6, max_col=15, values_only=True))
    stations, sides, sums = lines[0:20:2], lines[1:20:2], lines[20]
    assert [line[3] for line in stations[:9]] == list(map(show["beta_adj"].show, values["beta_adj"]))
    assert [line[5] for line in sides] == [format_rhumb(it, 1) for it in (*values["alpha"], values["alpha_start"])]
    assert [line[11] for line in sides[:9]] == pytest.approx(values["dx"] + values["vx"])
    assert stations[9][13:] == pytest.approx((values["x_hora"], values["y_hora"]))
    assert (sums[3], *sums[7:13]) == pytest.approx(
        ("1260°00.0′", values["fx"], -values["fx"], values["fy"], -values["fy"], 0, 0)
    )
    assert [line[6] for line in lines[-2:]] == ["✓ passes", "✗ fails" if name in ("99", "equal") else "✓ passes"]
    assert [cell.value for cell in book.active[book.active.max_row]][1:4] == ["—"] * 3


@pytest.mark.parametrize("name", ["direct", "traverse"])
def test_every_saved_value_is_what_libreoffice_computes(recalculated, name):
    ours = openpyxl.load_workbook(io.BytesIO(workbook_bytes(find_lab(name).solve(47), Cover())), data_only=True)
    theirs = openpyxl.load_workbook(recalculated / f"{name}-47.xlsx", data_only=True)
    for page in ours.worksheets[:-1]:
        for cell in (cell for line in page.iter_rows(min_row=6) for cell in line if cell.value is not None):
            assert theirs[page.title][cell.coordinate].value == pytest.approx(cell.value, abs=1e-6), cell


def test_the_controls_are_printed_and_the_names_of_cells_are_not():
    page = opened(find_lab(1).solve(7)).active
    printed = [str(cell.value) for line in page[page.print_area.partition("!")[2]] for cell in line]
    assert "Controls" in printed
    assert not [text for text in printed if text.startswith("_")]
    assert "_sigma1" in [cell.value for cell in page["E"]]
    assert "Controls" not in [cell.value for cell in opened(find_lab(1).solve(7), blank=True).active["A"]]


def test_a_coordinate_sheet_filled_line_by_line_is_read_as_formulas(tmp_path):
    """Each bearing and coordinate builds on the one above it, and the worksheets' names need quotes."""
    with speaking("ru"):
        (tmp_path / "solved.xlsx").write_bytes(workbook_bytes(find_lab(8).solve(5), Cover()))
    attempt = read_workbook(tmp_path / "solved.xlsx").attempt
    assert {"beta", "alpha", "fx", "x", "x_start_d", "alpha_d", "y_d", "x_gap"} <= attempt.formulas.keys()
    assert set(attempt.formulas["x"].names) == {"x_hora", "dx", "vx"}


def test_a_workbook_holds_only_its_own_sections_and_what_they_need(tmp_path):
    whole = find_lab(8).solve(5)
    solution = whole.without(section.name for section in whole.sections if section.name != "area")
    book = opened(solution, blank=True)
    assert book.sheetnames == ["traverse", "about"]
    assert {"_x", "_y", "_area"} <= set(book.defined_names)
    assert set(book.defined_names).isdisjoint({"_back1", "_fx", "_plotted"})
    assert [cell.value for cell in cells(book, "_x")] == pytest.approx(solution.values["x"])
    book.save(tmp_path / "area.xlsx")
    handed = read_workbook(tmp_path / "area.xlsx")
    assert (handed.attempt.values, handed.lacks) == ({}, ("controls", "left", "grid", "stations", "detail"))


@pytest.mark.parametrize("written", ["1.0", "2.0"])
def test_a_format_saved_as_google_sheets_saves_it_is_read(tmp_path, written):
    book = opened(find_lab(1).solve(5))
    (cell,) = cells(book, "geodesy_format")
    cell.value, cell.data_type = written, "n"
    book.save(tmp_path / "sheets.xlsx")
    assert isinstance(cells(openpyxl.load_workbook(tmp_path / "sheets.xlsx"), "geodesy_format")[0].value, float)
    assert read_workbook(tmp_path / "sheets.xlsx").opening.lab == "direct"
    cell.value = 3
    book.save(tmp_path / "newer.xlsx")
    with pytest.raises(InputError, match="newer"):
        read_workbook(tmp_path / "newer.xlsx")


@pytest.mark.parametrize("name", NAMES)
def test_cached_values_are_right_and_earn_full_marks(name, tmp_path):
    solution = find_lab(name).solve(31)
    (tmp_path / "solved.xlsx").write_bytes(workbook_bytes(solution, Cover()))
    (tmp_path / "blank.xlsx").write_bytes(workbook_bytes(solution, Cover(), blank=True))
    assert_holds(tmp_path / "solved.xlsx", solution)
    blank, solved = Batch(tmp_path / "out").grade([tmp_path])
    assert (blank.score, solved.score, solved.pasted) == (0, len(solution.lab.sheet.rows), [])
    assert [note for note, _fields in blank.notes] == ["No row has been filled in."]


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
    cells(own, "_u1")[0].value = 1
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
