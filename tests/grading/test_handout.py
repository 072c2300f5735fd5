"""course.toml as `start`, `handout`, `key` and `grade` obey it."""

import json
import shutil
from pathlib import Path

import nbformat
import pytest

from geodesy_core.course import all_labs, find_lab
from geodesy_core.documents.lessons import lesson
from geodesy_core.documents.settings import LabSettings, Settings, parse_settings, read_settings
from geodesy_core.documents.settings_text import entries_of, settings_text
from geodesy_core.notebook import instructor
from geodesy_core.text.language import LANGUAGES, speaking
from tests.grading.handing import cells_of, edited, hand_in, table
from tests.support import ROOT

COURSE = """labs = [10, "direct"]
[lab.gk-network]
parts = ["catalogue"]
[lab.direct]
givens = "ours.csv"
weights = { A2 = 3.5 }
deadline = 2027-03-01
"""


@pytest.fixture
def course(run):
    Path("course.toml").write_text(COURSE, encoding="utf-8")
    Path("ours.csv").write_text("variant;s\n1;1000\n2;2000,5\n3;3000", encoding="utf-8")
    return read_settings(Path("course.toml"))


def files(folder):
    return {path: path.read_bytes() for path in Path(folder).rglob("*") if path.is_file()}


def test_variants_are_kept_and_distinct_and_a_late_comer_changes_nobody(run):
    Path("r.csv").write_text(
        "ПІБ,Група,Варіант,Мова\nА Один,1,,uk\nБ Два,1,1,\nВ Три,1,,\nА Один,2,,ru", encoding="utf-8"
    )
    run("handout r.csv -o out --lab 1")
    assert [line["variant"] for line in table(Path("out/roster.csv"))] == ["2", "1", "3", "4"]
    settings = read_settings(Path("out/1/А_Один-v02/course.toml"))
    assert (settings.reveal, settings.pasted_numbers, settings.prefilled_rows) == (False, False, False)
    notebook = nbformat.read("out/1/А_Один-v02/01-direct.ipynb", 4)
    assert 'variant=2, name="А Один", group="1", lang="uk")' in notebook.cells[1].source
    before = files("out/1")
    Path("r.csv").write_text("student,group,variant\nПізній Студент,1,\nВ Три,1,50", encoding="utf-8")
    assert "was given variant 3, and keeps it" in run("handout r.csv -o out --lab 1")
    assert [line["variant"] for line in table(Path("out/roster.csv"))] == ["2", "1", "3", "4", "5"]
    assert before.items() < files("out/1").items()


@pytest.mark.parametrize("kind", ["ipynb", "xlsx"])
def test_what_is_handed_out_comes_back_as_each_students_own(run, kind):
    shutil.copy(ROOT / "labs/own/slope.toml", ".")
    Path("r.csv").write_text('student\nAnn Alpha\n"O\'Beta ""Bob"""', encoding="utf-8")
    run(f"handout r.csv -o out --lab slope --lab direct --format {kind}")
    Path("slope.toml").unlink()
    Path("in").mkdir()
    for number, path in enumerate(sorted(Path("out").glob(f"*/*[te]*.{kind}"))):
        if "start" not in path.name:
            shutil.copy(path, f"in/{number}.{kind}")
    assert "Settings: out" in run("grade in -o marks --roster out/roster.csv")
    assert [(it["student"], it["variant"], it["score"], it["status"]) for it in table(Path("marks/grades.csv"))] == [
        ("Ann Alpha", "1", "0", "untouched"),
        ('O\'Beta "Bob"', "2", "0", "untouched"),
    ] * 2


def test_a_group_larger_than_the_table_of_givens_is_refused(run, course):
    Path("r.csv").write_text("student\nA One\nB Two\nC Three\nD Four", encoding="utf-8")
    assert "more students than the 3 variants" in run("handout r.csv -o out", 2)
    assert not Path("out").exists()


def test_keys_and_marks_obey_the_course(run, course):
    run("key direct --variants 1-3 -o key.csv")
    assert [float(line["s"]) for line in table(Path("key.csv"))] == [1000, 2000.5, 3000]
    assert "no variant 4" in run("key direct --variants 4 -o key.csv", 2)
    run("key 10 --variants 2 --notebooks in")
    hand_in(Path("in"), a=edited(cells_of("Ann Alpha", variant=2), "    A2 = ", "    A2 = 1 + "))
    run("grade in -o out")
    rows = len(find_lab(1).sheet.rows)
    set_rows = sum(len(it.rows) for it in find_lab(10).sheet.sections if it.part == "catalogue")
    scores = [(float(it["score"]), float(it["max_score"])) for it in table(Path("out/grades.csv"))]
    assert scores == [(rows - 1, rows + 2.5), (set_rows, set_rows)]
    assert list(table(Path("out/register.csv"))[0])[2:4] == ["gk-network", "direct"]


def test_start_copies_the_settings_and_sets_a_part_later(run, course):
    Path("labs").mkdir()
    for name in ("course.toml", "ours.csv"):
        Path(name).rename(Path("labs", name))
    run("start mine --no-launch")
    assert read_settings(Path("mine/course.toml")) == course
    assert sorted(path.name[:2] for path in Path("mine/uk").glob("*.ipynb")) == ["00", "01", "10", "in"]
    assert "def step_zone" not in Path("mine/10-gk-network.ipynb").read_text(encoding="utf-8")
    Path("labs/course.toml").write_text(COURSE.replace('["catalogue"]', '["point", "catalogue"]'), encoding="utf-8")
    assert "differs" in run("start mine --no-launch")
    run("start mine --no-launch --refresh")
    assert "def step_zone" in Path("mine/10-gk-network.ipynb").read_text(encoding="utf-8")


@pytest.mark.parametrize(("name", "part"), [(lab.name, part) for lab in all_labs() for part in lab.parts])
def test_a_part_alone_has_its_own_cells_and_no_others(name, part):
    lab = find_lab(name)
    left_out = Settings(lab={name: LabSettings(parts=(part,))}).left_out(lab)
    whole, alone = (lesson(f"{lab.slug}.ipynb", "uk", left_out=it) for it in ((), left_out))
    nbformat.validate(alone)
    text = json.dumps(alone)
    assert {step: f"def {step}(" in text for step in lab.sheet.steps} == {
        step: section.part in ("", part) for step, section in lab.sheet.steps.items()
    }
    prose = [
        ["".join(it["source"]) for it in each["cells"] if it["cell_type"] == "markdown"] for each in (whole, alone)
    ]
    assert len(prose[1]) < len(prose[0])
    assert all(any(text in original for original in prose[0]) for text in prose[1])


def test_a_preset_is_everyones_givens():
    lab = find_lab("ellipsoid")
    assert parse_settings('[lab.11]\npreset = "WGS 84"', Path()).solve(lab, 5).givens["a"] == 6378137


@pytest.mark.parametrize("lang", LANGUAGES)
def test_the_commented_file_reads_back_and_its_examples_work(course, lang):
    with speaking(lang):
        assert parse_settings(settings_text(entries_of(course)), Path()) == course
        text = settings_text(entries_of(Settings()))
    shutil.copy("ours.csv", "direct-variants.csv")
    lines = [line.removeprefix("# ") if " = " in line or "[" in line else line for line in text.splitlines()]
    assert list(parse_settings("\n".join(lines), Path()).lab) == ["gk-network", "direct", "line-reduction"]


def test_the_panels_run_a_term(run, course):
    form = instructor.settings_panel()
    form.boxes["city"].value, form.labs["direct"].deadline.value = "Львів", "next week"
    form.save.click()
    assert "next week" in form.status.value and read_settings(Path("course.toml")) == course
    form.labs["direct"].deadline.value = "2027-04-01 18:00"
    form.save.click()
    saved = read_settings(Path("course.toml"))
    assert (saved.city, saved.lab["direct"].deadline.hour, saved.lab["gk-network"]) == (
        "Львів",
        18,
        course.lab["gk-network"],
    )
    assert Path("before-refresh/course.toml").read_text(encoding="utf-8") == COURSE
    Path("handout").mkdir()
    Path("handout/roster.csv").write_text("student\nAnn Alpha", encoding="utf-8")
    instructor.handout_panel().children[2].children[0].click()
    assert Path("handout/Ann_Alpha-v01/10-gk-network.ipynb").is_file()
    panel = instructor.grading_panel()
    panel.place.value = str(hand_in(Path("in"), a=cells_of("Ann Alpha", variant=1)))
    panel.start.click()
    assert float(table(Path("term/register.csv"))[0]["direct"]) == len(find_lab(1).sheet.rows) - 2 + 2.5
    panel.student.index, panel.marked_lab.value, panel.mark.value, panel.reason.value = 1, "direct", "4", "Defence"
    panel.set_by_hand.click()
    assert "set by hand: Defence" in panel.status.value
