"""Work that is plain formulas is recalculated, with none of the file's code run."""

import io
import json
import random
import re
import subprocess
import sys

import nbformat
import openpyxl
import pytest
from nbclient import NotebookClient

from geodesy_core.cli import main
from geodesy_core.course import find_lab
from geodesy_core.documents.cover import Cover
from geodesy_core.documents.workbook_out import workbook_bytes
from geodesy_core.grading import workers
from geodesy_core.grading.batch import Batch
from tests.grading.handing import as_file, cells_of, code, edited, hand_in
from tests.marking.careless import cases
from tests.support import ROOT

DIRECT = find_lab("direct")
WATCHED_GRADING = """
import sys
from geodesy_core.cli import main

events = []
def hear(event, arguments):
    if event.startswith(("subprocess", "os.fork", "os.exec", "os.posix_spawn", "os.spawn", "os.system")):
        events.append(event)
    if event == "exec" and {"WITNESS", "step_onto"} & {*arguments[0].co_names, arguments[0].co_name}:
        events.append(event)
sys.addaudithook(hear)
main(["grade", "in", "-o", "out"])
print(events)
"""


def with_row(cells, key, text):
    for cell in cells:
        cell["source"] = re.sub(rf"(?m)^    {key} = .*", lambda _line: f"    {key} = {text}", cell["source"])
    return cells


def graded(tmp_path, options=None, **files):
    grades = Batch(tmp_path / "out", jobs=1, **(options or {})).grade([hand_in(tmp_path / "in", **files)])
    return {it.file.removesuffix(".ipynb"): it for it in grades}


def checked(capsys, path):
    assert main(["check", str(path), "--format", "json"]) == 0
    return json.loads(capsys.readouterr().out)


def test_no_process_starts_and_none_of_the_files_code_runs(tmp_path, monkeypatch):
    witness = "WITNESS = open('witness', 'w')"
    cells = [code(witness), *with_row(cells_of("A"), "c", "=COS(РАДИАНЫ(A0))^2"), code("while True: pass")]
    hand_in(tmp_path / "in", a=edited(cells, "@lab.mark\ndef step_onto(", f"{witness}\n@lab.mark\ndef step_onto("))
    monkeypatch.setenv("PYTHONPATH", str(ROOT))
    output = subprocess.check_output([sys.executable, "-c", WATCHED_GRADING], cwd=tmp_path, encoding="utf-8")
    assert output.splitlines()[-1] == "[]"
    assert not list(tmp_path.rglob("witness"))
    assert ",19,19,graded," in (tmp_path / "out" / "grades.csv").read_text(encoding="utf-8-sig")


def test_free_python_runs_only_the_cells_that_it_uses_and_is_named_where_there_is_no_sandbox(tmp_path, monkeypatch):
    monkeypatch.setattr(workers, "sandbox_command", lambda _size: ())
    helpers = [code("powers = []"), code("powers.append(2)"), code("def raised(x):\n    return x ** powers[0]")]
    free = [*helpers, code("while True: pass"), *with_row(cells_of("A"), "c", "raised(cos(radians(A0)))")]
    warnings = []
    grades = graded(tmp_path, {"warn": warnings.extend}, free=free, plain=cells_of("B", variant=8))
    assert [(it.score, it.status) for it in grades.values()] == [(19, "graded")] * 2
    assert [("free.ipynb" in it, "no sandbox" in it) for it in warnings if "Python" in it] == [(True, True)]


@pytest.mark.parametrize("rerun", [False, True])
def test_harmless_cells_draw_no_charge(tmp_path, rerun):
    cells = [code("%cd geodesy-labs"), code("fig.dpi = 150"), *cells_of("A")]
    grade = graded(tmp_path, {"rerun": rerun}, a=cells)["a"]
    assert (grade.score, grade.status, grade.notes) == (19, "graded", [])


def test_the_instructor_is_told_of_another_variants_numbers(tmp_path):
    cells = cells_of("A")
    for row in DIRECT.sheet.rows:
        with_row(cells, row.key, repr(DIRECT.solve(12).values[row.key]))
    grade = graded(tmp_path, a=cells)["a"]
    assert (grade.score, grade.status) == (0, "other-variant")
    assert "those of variant 12" in grade.reason


def test_recalculating_rerunning_and_nbclient_give_the_same_marks(tmp_path):
    chance, files = random.Random(1), {}
    typings = [*cases("typing.csv"), *cases("careless.csv"), {"lab": "1", "row": "A", "typed": "(1 + c"}]
    for number, lab in enumerate("1134678"):
        cells = files[f"s{number}"] = cells_of(f"S {number}", lab=lab, variant=7 + number)
        for case in chance.sample([it for it in typings if it["lab"] == lab], 4):
            with_row(cells, case["row"], case["typed"])
    files["s0"] = [
        code("import math"),
        *with_row(edited(files["s0"], "    C = ", "   C = "), "c", "math.cos(radians(A0))**2"),
    ]
    plain, rerun = (graded(tmp_path, {"rerun": rerun}, **files) for rerun in (False, True))
    assert [(it.score, it.wrong, it.pasted) for it in plain.values()] == [
        (it.score, it.wrong, it.pasted) for it in rerun.values()
    ]
    for name in ("s0", "s6"):
        cells = [it for it in files[name] if re.search(r"open_lab|@lab\.mark|import math", it["source"])]
        notebook = nbformat.reads(as_file([*cells, code("print(lab.marks.score)")]).decode(), 4)
        NotebookClient(notebook).execute()
        assert int(notebook.cells[-1].outputs[0].text) == plain[name].score < plain[name].max_score


def test_check_gives_each_rows_verdict_slip_hint_and_place(tmp_path, capsys):
    hand_in(tmp_path, a=with_row(cells_of("A"), "A", "=30,81894161+(5191845-6523,4*c)*c*1E-8"))
    result = checked(capsys, tmp_path / "a.ipynb")
    assert [result[name] for name in ("lab", "variant", "score", "max_score")] == ["direct", 7, 18, 19]
    assert result["rows"]["A"] == {
        "verdict": "wrong",
        "slip": "wrong-number",
        "hint": "Check this number's digits.",
        "place": "6523,4",
    }
    assert result["rows"]["L2"]["verdict"] == "follows"
    assert main(["check", str(tmp_path / "a.ipynb"), "--lang", "ru"]) == 0
    assert "«6523,4»: Проверьте цифры" in capsys.readouterr().out


@pytest.mark.parametrize("name", ["absent.ipynb", "torn.ipynb", "."])
def test_check_refuses_in_one_line(tmp_path, capsys, name):
    hand_in(tmp_path, torn=b"{")
    assert main(["check", str(tmp_path / name)]) == 2
    assert len(capsys.readouterr().err.splitlines()) == 1


def workbook_with(path, lab, change):
    """A workbook with our formulas and no saved values, after `change` has been at its named cells."""
    book = openpyxl.load_workbook(io.BytesIO(workbook_bytes(find_lab(lab).solve(7), Cover())))

    def cells(name):
        ((page, area),) = book.defined_names[name].destinations
        found = book[page][area.replace("$", "")]
        return [line[0] for line in found] if isinstance(found, tuple) else [found]

    change(cells)
    book.save(path)
    return path


def test_a_workbooks_formulas_get_their_slips_named(tmp_path, capsys):
    def change(cells):
        (c,), (B,) = cells("_c"), cells("_B")
        B.parent["Z1"] = f"=8.978*{c.coordinate}"
        B.value = "=(5354.469-$Z$1)*_c"
        cells("_A")[0].value = f"=30.81894161+(5191845-6523.4*{c.coordinate})*_c*1E-8"
        cells("_lambda1")[0].value = "=DEGREES(ATAN2(SIN(RADIANS(_A0))*SIN(RADIANS(_sigma1)),COS(RADIANS(_sigma1))))"

    rows = checked(capsys, workbook_with(tmp_path / "w.xlsx", 1, change))["rows"]
    wrong = {key: row["slip"] for key, row in rows.items() if row["verdict"] not in ("right", "follows")}
    assert (wrong, rows["A"]["place"]) == ({"A": "wrong-number", "lambda1": "atan2-order"}, "6523.4")


def test_a_column_filled_down_is_one_formula(tmp_path, capsys):
    def change(cells):
        for length, D, dD in zip(cells("_length"), cells("_D"), cells("_dD"), strict=True):
            length.value = f"={D.coordinate}+{dD.coordinate}"

    assert checked(capsys, workbook_with(tmp_path / "w.xlsx", 8, change))["rows"]["length"]["slip"] == "sign"


def test_a_workbooks_formulas_are_tried_on_unseen_givens(tmp_path):
    def change(cells):
        cells("_A0")[0].value = f"={DIRECT.solve(7).values['A0']}+0*_u1"

    (grade,) = Batch(tmp_path / "out").grade([workbook_with(tmp_path / "w.xlsx", 1, change)])
    assert (grade.score, grade.pasted) == (19, ["A0"])
