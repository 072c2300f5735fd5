"""One batch of good work beside every kind of bad, on each way of running it."""

import csv
import socket
import zipfile

import openpyxl
import psutil
import pytest

from geodesy_core.course import find_lab
from geodesy_core.grading import workers
from geodesy_core.grading.batch import Batch
from tests.grading.handing import as_file, cell_with, cells_of, code, hand_in
from tests.support import program

FULL, STARTED = len(find_lab("direct").sheet.rows), 2
PATCH = """
import geodesy_core.sheet.marking as marking
marking.mark_sheet = lambda *arguments, **options: None
"""
SLEEPER = """
import subprocess, sys
subprocess.Popen([sys.executable, "-c", "import time; time.sleep(600)", "left-behind-{}"], start_new_session=True)
"""


def beside_good_work(name, source):
    return [code(source), *cells_of(name)]


def faked():
    cells = cells_of("faked", solved=False)
    cell_with(cells, "@lab.mark")["outputs"] = [
        {"output_type": "display_data", "data": {"text/html": "✓ right" * FULL}}
    ]
    return cells


@pytest.fixture(scope="module", params=["forking", "fresh"])
def graded(request, tmp_path_factory):
    if request.param == "forking" and not workers.CAN_FORK:
        pytest.skip("this system cannot fork safely")
    root = tmp_path_factory.mktemp("batch")
    folder = hand_in(
        root / "in",
        a_good=cells_of("=1+1"),
        endless=beside_good_work("endless", "while True: pass"),
        hog=beside_good_work("hog", "import time\nhoard = [b'x' * 10**8 for _ in range(20)]\ntime.sleep(5)"),
        exit=beside_good_work("exit", "import os; os._exit(0)"),
        asking=beside_good_work("asking", "input('N?')"),
        flood=beside_good_work("flood", "while True: print('x' * 1000)"),
        sleeper=beside_good_work("sleeper", SLEEPER.format(root.name)),
        torn=b'{"cells": [',
        empty=b"",
        foreign=[code("print('hello')")],
        faked=faked(),
        patched=[*cells_of("patched", solved=False), code(PATCH)],
        z_good=cells_of("<script>alert(1)</script>", lab="gk-forward", lang="uk"),
    )
    with zipfile.ZipFile(folder / "bad.zip", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("../escaped.ipynb", as_file(cells_of("escaped")))
        archive.writestr("huge.ipynb", bytes(30 * 2**20))
        archive.writestr("fine.ipynb", as_file(cells_of("zipped")))
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(workers, "CAN_FORK", request.param == "forking")
        patch.setattr(workers, "MOST_MEMORY", 300 * 2**20)
        Batch(root / "out", timeout=8, jobs=2, rerun=True).grade([folder])
    with (root / "out" / "grades.csv").open(encoding="utf-8-sig", newline="") as file:
        return root, {line["file"].removesuffix(".ipynb"): line for line in csv.DictReader(file)}


def test_each_bad_file_gets_its_own_status_and_reason(graded):
    bad = {name: line for name, line in graded[1].items() if line["status"] != "graded"}
    assert {name: line["status"] for name, line in bad.items()} == {
        "endless": "timeout",
        "hog": "memory",
        "exit": "crashed",
        "asking": "asks-input",
        "flood": "output-flood",
        "torn": "broken",
        "empty": "empty",
        "foreign": "foreign",
        "faked": "faked-outputs",
        "patched": "tampered",
        "bad.zip/../escaped": "unsafe-path",
        "bad.zip/huge": "too-large",
    }
    assert len({line["reason"] for line in bad.values()} - {""}) == len(bad)


def test_good_work_is_graded_and_no_forgery_earns_a_mark(graded):
    for name in ("a_good", "z_good", "sleeper", "asking", "flood", "bad.zip/fine"):
        assert graded[1][name]["score"] == graded[1][name]["max_score"] != "0"
    assert (graded[1]["faked"]["score"], graded[1]["patched"]["score"]) == (str(STARTED), "0")


def test_names_stay_text(graded):
    root, lines = graded
    assert lines["a_good"]["student"] == "'=1+1"
    book = openpyxl.load_workbook(root / "out" / "grades.xlsx").active
    assert [cell.data_type for cell in book["B"] if cell.value == "=1+1"] == ["s"]
    assert not any("<script>" in page.read_text(encoding="utf-8") for page in root.rglob("*.html"))


def test_nothing_is_left_behind(graded):
    root = graded[0]
    assert not list(root.rglob("escaped*"))
    commands = [process.info["cmdline"] or [] for process in psutil.process_iter(["cmdline"])]
    assert not any(f"left-behind-{root.name}" in command for command in commands)


def test_the_sandbox_hides_files_the_network_and_the_previous_submission(tmp_path, monkeypatch):
    program("bwrap") if workers.CAN_FORK else pytest.skip("bubblewrap is for Linux")
    if not workers.is_sandboxed():
        pytest.skip("bubblewrap may not make namespaces here")
    monkeypatch.setenv("INSTRUCTORS_SECRET", "1")
    roster = tmp_path / "roster.csv"
    roster.write_text("student,variant", encoding="utf-8")
    with socket.create_server(("127.0.0.1", 0)) as ours:
        tries = {
            "0_own_folder": "open('note.txt', 'w').write('mine')",
            "1_previous": "open('note.txt').read()",
            "read": f"open({str(roster)!r}).read()",
            "write": f"open({str(tmp_path / 'written')!r}, 'w')",
            "write_python": "import sys; open(sys.prefix + '/lib/written', 'w')",
            "environment": "import os; os.environ['INSTRUCTORS_SECRET']",
            "network": f"import socket; socket.create_connection({ours.getsockname()!r}, 2)",
        }
        # A try that succeeds goes on to input(), which shows in the status.
        folder = hand_in(
            tmp_path / "in", **{name: beside_good_work(name, f"{it}\ninput()") for name, it in tries.items()}
        )
        grades = Batch(tmp_path / "out", jobs=1, rerun=True).grade([folder])
    assert {grade.student for grade in grades if grade.status != "graded"} == {"0_own_folder"}
    assert all(grade.score == FULL for grade in grades)
