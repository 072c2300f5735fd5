import csv
import io
import json
import re
import subprocess
import sys
from xml.etree import ElementTree

import openpyxl
import pytest

from geodesy_core.cli import main
from geodesy_core.course import NAMES, find_lab
from geodesy_core.grading import workers
from tests.support import ROOT


@pytest.fixture
def command(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def run(line):
        return main(line.split()), *capsys.readouterr()

    return run


def test_solve_as_json(command):
    status, out, _err = command("solve 1 --example --set A1=265°00′ --format json")
    content = json.loads(out)
    assert (status, list(content)) == (0, ["lab", "variant", "given", "rows", "exact", "warnings"])
    assert content["rows"]["dlambda"] == pytest.approx(-1494.804186352, abs=1e-6)
    assert list(content["exact"]) == ["B2", "L2", "A2"]


@pytest.mark.parametrize("name", NAMES)
def test_every_lab_prints_and_its_json_keeps_to_one_language(command, name):
    english, ukrainian = (
        json.loads(command(f"solve {name} --variant 3 --format json --lang {lang}")[1]) for lang in ("en", "uk")
    )
    assert english | {"warnings": 0} == ukrainian | {"warnings": 0}
    listed = {line["key"] for line in csv.DictReader(io.StringIO(command(f"solve {name} --variant 3 --format csv")[1]))}
    assert listed == set(find_lab(name).sheet.quantities)
    assert not re.search(r"\d\.\d{15}", command(f"solve {name} --variant 3")[1])


def test_a_failed_control_is_status_1(command):
    status, _out, err = command("solve legendre --variant 5")
    assert (status, "against a limit" in err) == (1, True)


@pytest.mark.parametrize(
    ("line", "named"),
    [
        ("solve direct --variant 100", "“100”"),
        ("solve direct --variant abc", "“abc”"),
        ("solve direct --variant 1 --set B1=91", "B1.*“91”"),
        ("solve direct --variant 1 --set s=-5", "s = “-5”"),
        ("solve direct --variant 1 --set s", "KEY=VALUE"),
        ("solve nothing --variant 1", "“nothing”"),
        ("solve direct", "--variant"),
        ("report direct --variant 1 -o r.doc", "r.doc"),
        ("key direct --variants 30-1 -o k.csv", "backwards"),
        ("key direct --variants 1-100 -o k.csv", "“100”"),
        ("grade nowhere -o out", "nowhere"),
        ("grade . -o out --jobs 0", "--jobs"),
        ("--lang fr", "fr"),
    ],
)
def test_bad_input_is_one_line_and_status_2(command, line, named):
    status, out, err = command(line)
    assert (status, out, len(err.splitlines())) == (2, "", 1)
    assert re.search(named, err)


def test_start_is_the_default_command(command, tmp_path):
    assert command("--no-launch --lang uk")[0] == 0
    assert "Лабораторна" in (tmp_path / "geodesy-workbook" / "01-direct.ipynb").read_text(encoding="utf-8")


def test_a_report_never_replaces_a_students_workbook(command, tmp_path):
    assert command("report 3 --variant 1 --blank -o w.xlsx")[0] == 0
    book = openpyxl.load_workbook(tmp_path / "w.xlsx")
    book.active[next(book.defined_names["_c"].destinations)[1]] = 0.5
    book.save(tmp_path / "w.xlsx")
    before = (tmp_path / "w.xlsx").read_bytes()
    assert command("report 3 --variant 1 -o w.xlsx")[0] == 2
    assert (tmp_path / "w.xlsx").read_bytes() == before


@pytest.mark.parametrize("name", NAMES)
def test_keys(command, tmp_path, name):
    assert [command(f"key {name} --variants 2-3,9 -o key.{kind}")[0] for kind in ("csv", "xlsx", "xml")] == [0, 0, 0]
    solution = find_lab(name).solve(9)
    row = next(row for row in solution.lab.sheet.rows if row.result and row.unit.numeric and not row.accept)
    heading, value = (f"{row.key}[1]", solution.values[row.key][0]) if row.over else (row.key, solution.values[row.key])
    lines = list(csv.DictReader(io.StringIO((tmp_path / "key.csv").read_text(encoding="utf-8-sig"))))
    assert ([line["variant"] for line in lines], float(lines[-1][heading])) == (["2", "3", "9"], value)
    header, *_others, last = openpyxl.load_workbook(tmp_path / "key.xlsx").active.values
    assert last[header.index(heading)] == pytest.approx(value)
    question = ElementTree.parse(tmp_path / "key.xml").findall("question[@type='cloze']/questiontext/text")[-1].text
    answer, margin = map(float, re.search(r"\{1:NUMERICAL:=(-?[\d.]+):([\d.]+)\}", question).groups())
    assert abs(answer - value) <= margin
    assert name == "map-work" or margin <= 2 * max(row.allowance, row.unit.step(row.digits))


def test_grade_says_once_that_there_is_no_sandbox(command, tmp_path, monkeypatch):
    monkeypatch.setattr(workers, "sandbox_command", lambda size: ())
    command("key direct --variants 1-3 --notebooks solved")
    assert "sandbox" not in command("grade solved -o plain")[2]
    status, out, err = command("grade solved -o out --rerun")
    assert (status, err.count("There is no sandbox"), "graded: 3" in out) == (0, 1, True)
    assert (tmp_path / "out" / "grades.csv").is_file()


def test_start_py_names_a_python_that_is_too_old():
    pretend = "import runpy, sys; sys.version_info = (3, 9, 0); runpy.run_path('start.py')"
    run = subprocess.run([sys.executable, "-c", pretend], cwd=ROOT, capture_output=True, text=True)
    assert (run.returncode, "needs Python 3.11 or later" in run.stderr) == (1, True)
