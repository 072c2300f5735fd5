import json
import shutil

import nbformat

from geodesy_core.cli import main
from geodesy_core.grading.batch import Batch
from geodesy_core.grading.reading import read_notebook
from tests.grading.handing import as_file, code
from tests.support import ROOT

STORED = ROOT / "tests" / "stored"


def start(folder, capsys, *options):
    assert main(["start", str(folder), "--no-launch", *options]) == 0
    return capsys.readouterr().out


def test_released_work_is_carried_into_todays_lessons_and_the_old_files_are_kept(tmp_path, capsys):
    folder = tmp_path / "course"
    folder.mkdir()
    names = [path.name for path in sorted(STORED.glob("[01][0-9]-*[a-z].ipynb"))]
    for name in names:
        shutil.copy(STORED / name, folder)
    assert f"older than the package's: {len(names)}" in start(folder, capsys, "--lang", "en")
    assert "renewed" in start(folder, capsys, "--refresh")
    assert "older" not in start(folder, capsys)
    before, after = (Batch(tmp_path / "out").grade([place / name for name in names]) for place in (STORED, folder))
    for name, old, new in zip(names, before, after, strict=True):
        assert (folder / "before-refresh" / name).read_bytes() == (STORED / name).read_bytes()
        nbformat.validate(nbformat.read(folder / name, 4))
        assert (new.student, new.variant, new.wrong) == (old.student, old.variant, {})
        assert new.score >= old.score


def test_helpers_unreadable_text_python_and_answers_are_all_carried(tmp_path, capsys):
    def text(source):
        return {"cell_type": "markdown", "source": source, "metadata": {}}

    start(tmp_path, capsys)
    path = tmp_path / "01-direct.ipynb"
    question = read_notebook(path.read_bytes()).answers[0][0]
    opening, work = json.loads((STORED / path.name).read_bytes())["cells"]
    rows = (
        "".join(work["source"])
        .replace("    C = 2.238 * c**2", "    t = c^2\n    C = 2,238 t")
        .replace("(0.2907 -", "((0,2907 \\ -")
    )
    answers = [text(question), text("**Answer:** First."), text("**Question 9.** Gone?"), text("**Answer:** Second.")]
    path.write_bytes(as_file([opening, code("mine = 1"), code(rows), *answers]))
    start(tmp_path, capsys, "--refresh")
    carried = read_notebook(path.read_bytes())
    assert carried.work.lines["C"].entry.text == "2.238 * c**2 + 0.006"
    assert carried.work.lines["beta"].entry.text.startswith("((0,2907 \\ -")
    assert "mine = 1" in carried.code
    assert [(question, answer) for question, answer in carried.answers if answer] == [
        (question, "First."),
        ("**Question 9.** Gone?", "Second."),
    ]
