"""What a term carries from one run to the next: who is who, its settings, its language and its Moodle files."""

import os
import shutil
import zipfile
from pathlib import Path

import pytest

from geodesy_core.course import find_lab
from geodesy_core.documents.settings import parse_settings, read_settings
from geodesy_core.grading.overrides import add_override, read_overrides
from geodesy_core.notebook import instructor
from geodesy_core.text.errors import InputError
from tests.grading.handing import cells_of, edited, hand_in, moodle_zip, table, worksheet_line, write_table
from tests.support import ROOT

FULL = len(find_lab("direct").sheet.rows)
FIRST, SECOND = "Иванов Иван Иванович", "Иванов Иван Петрович"


def write(path, text):
    Path(path).write_text(text, encoding="utf-8")


def read(path):
    return Path(path).read_text(encoding="utf-8")


def marks(lab="direct", term="term"):
    return {line["student"]: line[lab] for line in table(Path(term, "register.csv"))}


def moodle(column="Grade"):
    return [line[column] for line in table(Path("term/moodle-worksheet.csv"))]


def pages():
    with zipfile.ZipFile("term/moodle-feedback.zip") as archive:
        return [archive.read(name).decode() for name in archive.namelist()]


def off(name, **options):
    return edited(cells_of(name, **options), "    A2 = ", "    A2 = 1e-5 + ")


def week(run, files, options="", name="in.zip", absent=()):
    """A participant's email is the same in each week, and the last digit of their number."""
    moodle_zip(Path(name), files)
    lines = [worksheet_line(*who) | {"Email address": f"S{who[1] % 10}@example.org"} for who in [*files, *absent]]
    write_table(Path("sheet.csv"), lines)
    return run(f"grade {name} -o term --worksheet sheet.csv {options}")


def namesakes(column="email", first="", second=""):
    write("r.csv", f"student,group,variant,{column}\n{FIRST},ГД-21,5,{first}\n{SECOND},ГД-22,7,{second}")


def one_copies_the_other():
    return {("Иван Иванов", 204): off(FIRST, variant=5), ("Иван Иванов", 206): cells_of(FIRST, variant=5)}


@pytest.mark.parametrize("columns", [("email", "s4@example.org", "s6@example.org"), ("moodle_id", "104 204", "206")])
def test_namesakes_marks_go_to_nobody_until_the_roster_says_who_is_who(run, columns):
    namesakes()
    said = week(run, one_copies_the_other(), "--roster r.csv")
    assert (moodle(), pages(), marks()[FIRST], marks()[SECOND], len(marks())) == (["", ""], [], "", "", 4)
    assert "email or moodle_id" in said and "s6@example.org, 206" in said
    assert "bear one name and variant" in read("term/class.html")
    namesakes(*columns)
    said = run("grade -o term")
    assert (marks(), "who is who" in said) == ({FIRST: str(FULL - 1), SECOND: str(FULL)}, False)
    assert [(it["variant"], it["status"]) for it in table(Path("term/grades.csv"))] == [
        ("5", "graded"),
        ("7", "other-variant"),
    ]
    assert f"The file bears the name of {FIRST}" in read("term/class.html")
    add_override(Path("term"), ["Иванов", "ГД-22", "1", "0", "Copied"])
    run("grade -o term")
    assert moodle() == [f"{10 * (FULL - 1) / FULL:.2f}", "0.00"]


@pytest.mark.parametrize("second_is_known", [True, False])
def test_a_participant_who_was_placed_stays_placed(run, second_is_known):
    namesakes()
    files = {("Иван Иванов", 104): cells_of(FIRST, variant=5, lab="inverse")}
    files |= {("Иван Иванов", 106): cells_of(SECOND, lab="inverse")} if second_is_known else {}
    week(run, files, "--roster r.csv")
    week(run, one_copies_the_other())
    assert (marks()[FIRST], marks()[SECOND]) == (str(FULL - 1), str(FULL) * second_is_known)
    assert moodle()[1] == "10.00" * second_is_known


def test_the_roster_takes_back_a_mark_that_went_to_a_namesake(run):
    namesakes()
    week(run, {("Иван Иванов", 206): cells_of(FIRST, variant=5)}, "--roster r.csv", absent=[("Иван Иванов", 204)])
    namesakes("email", "s4@example.org", "s6@example.org")
    add_override(Path("term"), [FIRST, "", "1", "50%", "On paper"])
    run("grade -o term")
    assert (marks(), moodle()) == ({FIRST: str(FULL / 2), SECOND: str(FULL)}, ["10.00", "5.00"])


def test_a_namesake_in_a_group_is_placed_by_email(run):
    namesakes("email", "s4@example.org", "s6@example.org")
    moodle_zip(Path("in.zip"), {("Brigade 1", 2): cells_of("")})
    groups = {204: "Brigade 2", 206: "Brigade 1"}
    lines = [
        worksheet_line("Иван Иванов", n, group=it) | {"Email": f"s{n % 10}@example.org"} for n, it in groups.items()
    ]
    write_table(Path("sheet.csv"), lines)
    for files in ("in.zip", "in.zip", ""):
        run(f"grade {files} -o term --roster r.csv --worksheet sheet.csv")
        assert (marks(), moodle()) == ({FIRST: "", SECOND: str(FULL)}, ["", "10.00"])


def test_the_term_keeps_its_settings_and_roster_when_moved(run):
    write("r.csv", "student,variant\nAnn Alpha,7")
    run("handout r.csv -o year/handout --lab direct")
    write("course.toml", "tolerance_factor = 1000")
    hand_in(Path("in"), a=off("Ann Alpha"))
    run("grade in -o year/term --roster year/handout/roster.csv")
    Path("year").rename("moved")
    run("grade in -o moved/term")
    assert marks(term="moved/term") == {"Ann Alpha": str(FULL - 3)}
    Path("moved/handout/course.toml").unlink()
    assert "which is not there" in run("grade -o moved/term", 2)
    said = run("grade -o moved/term --course course.toml")
    assert f"Ann Alpha (direct) {FULL - 3}/{FULL - 2} → {FULL}/{FULL}" in said


def test_an_override_reaches_moodle_and_the_page_and_can_be_taken_back(run):
    write("course.toml", "[lab.direct]\nweights = { A2 = 0, B2 = 2 }")
    week(run, {("Захар Жуков", 1): cells_of("", lang="ru"), ("Ann Alpha", 2): cells_of("")}, "--lang uk")
    (page,) = Path("term/feedback").glob("Захар*")
    as_graded = read(page)
    add_override(Path("term"), ["Жуков", "", "1", "8,8", "Защита"])
    assert "перевірено: 2" in run("grade -o term")
    assert moodle() == [f"{88 / FULL:.2f}", "10.00"]
    assert f"8,8 из {FULL}" in moodle("Feedback comments")[0] and f"{FULL} of {FULL}" in moodle("Feedback comments")[1]
    assert read(page) in pages() and f"8,8 из {FULL}" in read(page)
    assert read(page).count("Баллы:") == as_graded.count("Баллы:") == 1
    assert f"{FULL} / {FULL}" in as_graded and f"{FULL} / {FULL}" not in read(page)
    write("term/overrides.csv", "")
    run("grade -o term")
    assert (moodle(), read(page)) == (["10.00", "10.00"], as_graded)


def test_moodle_files_that_are_behind_are_named(run):
    week(run, {("Ann Alpha", 1): cells_of("")})
    week(run, {("Ann Alpha", 1): off("")})
    assert "An earlier attempt was better" in moodle("Feedback comments")[0]
    week(run, {("Ann Alpha", 11): cells_of("", lab="inverse")})
    add_override(Path("term"), ["Alpha", "", "direct", "1", "Late"])
    assert "not in the Moodle files: Ann Alpha (direct)" in run("grade -o term")
    assert "moodle-worksheet.csv is out of date" in run("grade in.zip -o term")


def test_evidence_is_listed_once_and_a_total_is_nobody(run):
    files = {("Ann Alpha", 1): cells_of("Ann Alpha"), ("Bob Beta", 2): off("Ann Alpha")}
    week(run, files)
    moodle_zip(Path("again.zip"), files)
    total = worksheet_line("", 0) | {"Identifier": "Итого: 2"}
    write_table(Path("sheet.csv"), [*(worksheet_line(*who) for who in files), total])
    run("grade again.zip -o term --worksheet sheet.csv")
    assert read("term/class.html").count("bears the name") == 1
    assert moodle("Full name") == ["Ann Alpha", "Bob Beta"]


def test_a_pdf_is_the_wrong_kind_of_file(run):
    write("report.pdf", "%PDF-1.4")
    assert "foreign: 1" in run("grade report.pdf -o term")
    assert "wrong kind of file" in table(Path("term/grades.csv"))[0]["reason"]


def test_settings_as_people_write_them(run):
    assert parse_settings("reveal = false\rtolerance_factor = 2\r", Path()).tolerance_factor == 2
    with pytest.raises(InputError, match=r"point, not a comma: 0\.05"):
        parse_settings("[tolerances.direct]\nA2 = 0,05", Path())
    assert f"{FULL} ({FULL - 2})" in run("course")


def retitle(title):
    write("slope.toml", read(ROOT / "labs/own/slope.toml").replace('title = "', f'title = "{title} ', 1))
    os.utime("handout/slope.toml", (0, 0))


def test_a_labs_file_is_shipped_only_with_the_lab_and_renewed_with_the_work_kept(run):
    for name in ("slope.toml", "draft.toml"):
        shutil.copy(ROOT / "labs/own/slope.toml", name)
    write("course.toml", 'labs = ["direct", "slope"]')
    write("r.csv", "student,format,e-mail\nAnn Alpha,,a@b.c\nBob Beta,XLSX,")
    run("handout r.csv -o handout --lab direct")
    ann = Path("handout/Ann_Alpha-v01")
    assert [it.name for it in ann.glob("*.toml")] == ["course.toml"]
    assert read_settings(ann / "course.toml").labs == ("direct",)
    assert not list(Path("handout").rglob("draft.toml")) and not (ann / "data/roster.csv").exists()
    assert [it.suffix for it in Path("handout/Bob_Beta-v02").iterdir()] == [".xlsx"]
    assert [(it["format"], it["email"]) for it in table(Path("handout/roster.csv"))] == [("", "a@b.c"), ("xlsx", "")]
    retitle("Second")
    assert "was renewed" in run("handout -o handout --lab slope")
    (lesson,) = ann.glob("*slope.ipynb")
    assert "Second" in read(lesson) and read_settings(ann / "course.toml").labs == ("direct", "slope")
    retitle("Third")
    assert "students already have it" in run("handout -o handout --lab slope")
    write(lesson, read(lesson).replace("**Answer:**", "**Answer:** My own words.", 1))
    before = set(ann.iterdir())
    run("handout -o handout --refresh")
    assert all(text in read(lesson) for text in ("Third", "My own words.", "Ann Alpha"))
    assert "Second" in read(ann / "before-refresh" / lesson.name) and set(ann.iterdir()) == before


def test_the_panels_go_on_with_a_term_begun_in_the_folder_above(run, monkeypatch):
    write("course.toml", 'labs = ["direct"]\n[lab.direct]\ngivens = "ours.csv"')
    write("ours.csv", "variant;s\n1;1000\n2;2000")
    write("r.csv", "student\nAnn Alpha")
    hand_in(Path("in"), a=cells_of("Ann Alpha", variant=1))
    Path("workbook").mkdir()
    with monkeypatch.context() as inside:
        inside.chdir("workbook")
        form = instructor.settings_panel()
    run("handout r.csv -o handout")
    run("grade in -o term --roster handout/roster.csv")
    monkeypatch.chdir("workbook")
    form.boxes["city"].value = "Львів"
    form.save.click()
    saved = read_settings(Path("../handout/course.toml"))
    assert (saved.city, saved.reveal) == ("Львів", False)
    assert instructor.key_panel().children[0].children[1].value == "1-2"
    giving, panel = instructor.handout_panel(), instructor.grading_panel()
    giving.children[2].children[0].click()
    panel.student.index, panel.mark.value, panel.reason.value = 1, "300", "Defence"
    panel.set_by_hand.click()
    assert "above the lab" in panel.status.value and not read_overrides(Path("../term"))
    panel.mark.value = "4"
    panel.set_by_hand.click()
    assert (marks(term="../term"), list(Path().iterdir())) == ({"Ann Alpha": "4"}, [])
    giving.children[1].value = "hand-out"
    panel.set_by_hand.click()
    assert "There is no handout in hand-out" in panel.status.value
