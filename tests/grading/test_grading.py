import csv
import io
import re
import zipfile

import pytest

from geodesy_core.course import NAMES, all_labs, find_lab
from geodesy_core.documents.keys import write_solved_notebooks
from geodesy_core.documents.settings import Settings
from geodesy_core.grading import workers
from geodesy_core.grading.batch import Batch
from geodesy_core.grading.moodle import Worksheet
from geodesy_core.grading.roster import Roster
from geodesy_core.survey.sources import Upload
from geodesy_core.text.language import LANGUAGES, speaking
from tests.grading.handing import as_file, cell_with, cells_of, code, edited, hand_in

DIRECT = find_lab("direct")
FULL = len(DIRECT.sheet.rows)


def grade(tmp_path, options=None, **files):
    grades = Batch(tmp_path / "out", jobs=1, **(options or {})).grade([hand_in(tmp_path / "in", **files)])
    return {it.file.removesuffix(".ipynb") or it.student: it for it in grades}


def roster(text):
    return Roster(Upload("roster.csv", f"student,variant\n{text}".encode()))


def test_solved_notebooks_of_every_lab_and_language_earn_full_marks(tmp_path):
    for variant, lang in zip((5, 50, 95), LANGUAGES, strict=True):
        with speaking(lang):
            write_solved_notebooks([lab.solve(variant) for lab in all_labs()], tmp_path / "in")
    grades = Batch(tmp_path / "out", Settings(pasted_numbers=False)).grade([tmp_path / "in"])
    assert len(grades) == 3 * len(NAMES)
    assert [(it.file, it.reason, it.wrong, it.pasted) for it in grades if it.score < it.max_score or it.notes] == []


def test_rearranged_cells_do_not_spoil_the_marks(tmp_path):
    def split():
        cells = cells_of("split")
        work = cell_with(cells, "@lab.mark")
        work["source"], mark, rest = work["source"].partition("    sigma0 = ")
        cells.insert(cells.index(work) + 1, code(mark + rest))
        return cells

    grades = grade(
        tmp_path,
        copied=cells_of("copied") + cells_of("", variant=1, solved=False),
        corrected=[cell_with(edited(cells_of(""), "2.238", "2.3"), "@lab.mark"), *cells_of("corrected")],
        split=split(),
        moved=cells_of("moved")[::-1],
        added=[
            code("1 / 0"),
            code("%pip install ./geodesy-labs"),
            code("def broken(:"),
            code("%matplotlib inline\nraise SystemExit"),
            *cells_of("added"),
        ],
        helper=[
            *edited(cells_of("helper"), "cos(radians(A0))**2", "square(cos(radians(A0)))"),
            code("def square(x): return x * x"),
        ],
        deleted=[cell for cell in cells_of("deleted") if re.search(r"open_lab|@lab\.mark", cell["source"])],
        undecorated=edited(cells_of("undecorated"), "@lab.mark\n", ""),
        named=edited(
            cells_of("named"), 'lab = open_lab("direct", variant=7', 'N = 7\nlab = open_lab("direct", variant=N'
        ),
        own_givens=edited(cells_of("own givens"), 'group=""', 'group="", givens={"s": "1000"}'),
    )
    assert {name: (it.score, it.variant, it.status) for name, it in grades.items()} == dict.fromkeys(
        grades, (FULL, 7, "graded")
    )


@pytest.mark.parametrize(("allowed", "lost"), [(True, 0), (False, 2)])
def test_pasted_numbers_are_told_from_formulas(tmp_path, allowed, lost):
    values, rows = DIRECT.solve(7).values, DIRECT.sheet.quantities
    cells = edited(cells_of("A"), rows["A0"].formula, repr(values["A0"]))
    cells = edited(cells, rows["sigma"].formula, f"{values['sigma']} + 0 * s")
    found = grade(tmp_path, {"settings": Settings(pasted_numbers=allowed)}, a=cells)["a"]
    assert (found.pasted, found.score) == (["A0", "sigma"], FULL - lost)


def test_a_slip_too_small_to_show_keeps_the_mark_that_the_sheet_gave(tmp_path):
    """On variant 7 the two triangles' excesses all but agree, and on a third of the others they do not."""
    right = "adjusted8 - excess3"
    files = {name: edited(cells_of(name, lab=7), right, "adjusted8 - excess2") for name in "ABCDEFGH"}
    grades = grade(tmp_path, {"settings": Settings(pasted_numbers=False)}, **files)
    assert [(it.pasted, it.score) for it in grades.values()] == [([], 43)] * len(files)


def test_calling_the_solver_is_flagged(tmp_path):
    formula = DIRECT.sheet.quantities["A0"].formula
    hidden = "__import__('geodesy' + '_core.course', fromlist='x').find_lab(1).solve(7).values['A0']"
    grades = grade(
        tmp_path,
        attribute=edited(cells_of("A"), formula, "lab.solution.values['A0']"),
        imported=[code("from geodesy_core.geodesy import exact"), *cells_of("B")],
        hidden=edited(cells_of("C"), formula, hidden),
    )
    assert [it.status for it in grades.values()] == ["review"] * 3


def test_a_lessons_own_cells_raise_no_flag_when_edited(tmp_path):
    notebooks = {name: cells_of(name, lab=name) for name in ("zone-transfer", "traverse", "map-work", "adjustment")}
    for cell in (cell for cells in notebooks.values() for cell in cells if cell["cell_type"] == "code"):
        cell["source"] += "\n# my note"
    assert [(it.status, it.max_score - it.score) for it in grade(tmp_path, **notebooks).values()] == [("graded", 0)] * 4


def test_feedback_and_the_class_page(tmp_path):
    cells = edited(cells_of("Student A"), "sigma1 + sigma / 3600", "sigma1 + sigma")
    cell_with(cells, "**Answer:**")["source"] += " Because <b>it is flattened</b>."
    typo = edited(cells_of("Student B", lang="ru"), "sigma1 + sigma / 3600", "(sigma1 + sigma")
    grades = grade(tmp_path, a=cells, b=typo)
    assert (grades["a"].wrong, grades["a"].score) == ({"sigma2": "arc-seconds"}, FULL - 1)
    assert grades["b"].score == FULL - 1
    english, russian = ((tmp_path / "out" / it.feedback).read_text(encoding="utf-8") for it in grades.values())
    assert "Because &lt;b&gt;it is flattened" in english
    assert "$" not in english
    assert 'lang="ru"' in russian
    overview = (tmp_path / "out" / "class.html").read_text(encoding="utf-8")
    assert re.search(r"sigma2: Arc from the equator to point 2</td><td[^>]*>2<", overview)
    assert "Arc seconds were mixed" in overview


def test_a_roster_fixes_variants_and_finds_the_missing_and_the_double(tmp_path):
    grades = grade(
        tmp_path,
        {"roster": roster("Student Alpha One,7\nStudent Beta,8\nStudent Gamma,9\nStudent Delta,7\nStudent Eta,3")},
        first=cells_of("alpha student", solved=False),
        second=cells_of("Student  Alpha"),
        beta=cells_of("Student Beta"),
        stranger=cells_of("Somebody Else"),
        Student_Delta=[cell for cell in cells_of("") if "open_lab" not in cell["source"]],
        nameless=edited(cells_of(""), "variant=7", "variant=700"),
    )
    assert {name: (it.status, it.variant, it.score) for name, it in grades.items()} == {
        "first": ("duplicate", 7, 2),
        "second": ("graded", 7, FULL),
        "beta": ("other-variant", 8, FULL),
        "stranger": ("not-in-roster", 7, FULL),
        "Student_Delta": ("graded", 7, FULL),
        "nameless": ("no-variant", None, 0),
        "Student Gamma": ("missing", 9, 0),
        "Student Eta": ("missing", 3, 0),
    }


def test_a_moodle_zip_and_its_worksheet(tmp_path):
    with zipfile.ZipFile(tmp_path / "moodle.zip", "w") as archive:
        archive.writestr("Студент Перший_11_assignsubmission_file/лаба 1.ipynb", as_file(cells_of("")))
        archive.writestr("Студент Другий_12_assignsubmission_file_/a.ipynb", as_file(cells_of("", solved=False)))
        archive.writestr("Студент Третій_13_assignsubmission_file_b.ipynb", as_file(cells_of("", lab="gk-forward")))
        archive.writestr("Студент Перший_11_assignsubmission_file/звіт.pdf", "beside the work")
        archive.writestr("Студент Четвертий_14_assignsubmission_file/звіт.pdf", "in place of the work")
        archive.writestr("__MACOSX/._a.ipynb", "junk")
    header = ["Идентификатор", "Полное имя", "Оценка", "Максимальная оценка", "Отзыв в виде комментария"]
    lines = [",".join(header), *(f'Участник {number},,,"10,00",' for number in (11, 12, 13, 14))]
    worksheet = Worksheet(Upload("w.csv", "\n".join(lines).encode("utf-8-sig")))
    grades = Batch(tmp_path / "out", worksheet=worksheet).grade([tmp_path / "moodle.zip"])
    statuses = sorted((it.student.split()[1], it.status) for it in grades)
    assert statuses == [("Другий", "untouched"), ("Перший", "graded"), ("Третій", "graded"), ("Четвертий", "foreign")]
    filled = list(csv.reader(io.StringIO((tmp_path / "out" / "moodle-worksheet.csv").read_text(encoding="utf-8-sig"))))
    assert filled[0] == header
    assert [line[2] for line in filled[1:]] == ["10,00", "0,00", "10,00", ""]


def test_a_worker_that_cannot_start_stops_the_run_and_marks_nobody(tmp_path, monkeypatch):
    start = workers._python
    monkeypatch.setattr(workers, "_python", lambda _module, *rest, **options: start("no_such_module", *rest, **options))
    with pytest.raises(ChildProcessError, match="did not start"):
        grade(tmp_path, {"rerun": True}, a=cells_of("A"))
    assert not list((tmp_path / "out").iterdir())


def test_an_interrupted_run_keeps_its_results_and_resumes(tmp_path, monkeypatch):
    folder = hand_in(tmp_path / "in", **{f"s{number}": cells_of(f"S {number}") for number in range(8)})

    def interrupt(done, _total):
        if done == 3:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        Batch(tmp_path / "out", jobs=1, rerun=True).grade([folder], progress=interrupt)
    assert len((tmp_path / "out" / "grades.csv").read_text(encoding="utf-8").splitlines()) == 1 + 3
    with (tmp_path / "out" / "journal.jsonl").open("a", encoding="utf-8") as journal:
        journal.write('\n{"digest": "cut sho')
    hand_in(folder, s0=cells_of("S 0", solved=False))
    reruns, run = [], workers.Worker.run
    monkeypatch.setattr(workers.Worker, "run", lambda *arguments: reruns.append(1) or run(*arguments))
    grades = Batch(tmp_path / "out", jobs=1, rerun=True).grade([folder])
    assert ([it.score for it in grades], len(reruns)) == ([2] + [FULL] * 7, 5 + 1)
