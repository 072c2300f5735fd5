"""No mark is lost, and none goes to the wrong person."""

import shutil
import zipfile
from datetime import datetime
from pathlib import Path

import openpyxl
import pytest

from geodesy_core.course import find_lab
from geodesy_core.grading import term, workers
from geodesy_core.grading.batch import Batch
from geodesy_core.grading.grade import Refused, Status
from geodesy_core.grading.moodle import _moment
from geodesy_core.grading.overrides import add_override, read_overrides
from geodesy_core.grading.roster import Roster
from geodesy_core.survey.sources import Upload
from tests.grading.handing import cells_of, edited, hand_in, moodle_zip, table, worksheet_line, write_table
from tests.support import ROOT

FULL = str(len(find_lab("direct").sheet.rows))


def marks(lab="direct"):
    return {line["student"]: line[lab] for line in table(Path("out/register.csv"))}


def filled(column="Grade"):
    return [line[column] for line in table(Path("out/moodle-worksheet.csv"))]


def a_little_off(name):
    return edited(cells_of(name), "    A2 = ", "    A2 = 1e-5 + ")


def with_worksheet(run, files, lines, options="", folder="out"):
    moodle_zip(Path("in.zip"), files)
    write_table(Path("sheet.csv"), lines)
    return run(f"grade in.zip -o {folder} --worksheet sheet.csv {options}")


@pytest.mark.parametrize(
    ("name", "found"),
    [
        ("Иван Иванов", "Иванов И. П."),
        ("Пётр Иванов", "Иванов П.И."),
        ("Иванов Иван Сергеевич", None),
        ("Иванов", None),
        ("Анна Орлова", None),
        ("Орлова А. С.", "Орлова Анна Сергеевна"),
        ("Итого", None),
    ],
)
def test_a_name_is_matched_where_only_one_fits(name, found):
    text = "ФИО;Вариант\nИванов И. П.;1\nИванов П.И.;2\nОрлова Анна Сергеевна;3\nОрлова Анна Олеговна;4\nИтого: 4;\n"
    student = Roster(Upload("r.csv", text.encode("cp1251"))).find([name])
    assert (student and student.name) == found


@pytest.mark.parametrize("text", ["student,email\nAnn Alpha,a@b", "ФИО;Телефон\nAnn Alpha;1", "student\nAnn Alpha"])
def test_a_roster_needs_only_names(text):
    assert [it.name for it in Roster(Upload("r.csv", text.encode()))] == ["Ann Alpha"]


def test_a_mark_that_may_be_anothers_goes_to_nobody(run):
    Path("r.csv").write_text(
        "student,variant\nAlpha Ann,7\nBeta B.,7\nGamma Gus,7\nDelta Di,7\nTotal,4", encoding="utf-8"
    )
    files = {("Una Unlisted", 1): cells_of("Alpha Ann"), ("Bob Beta", 2): cells_of(""), ("Bill Beta", 3): cells_of("")}
    moodle_zip(Path("in.zip"), files)
    hand_in(Path("loose"), Gamma_Gus=cells_of("Delta Di"))
    said = run("grade in.zip loose -o out --roster r.csv")
    assert {name for name, mark in marks().items() if not mark} == {"Alpha Ann", "Beta B.", "Gamma Gus", "Delta Di"}
    assert len(marks()) == 8
    assert "Bill Beta, Bob Beta, Delta Di (Gamma_Gus.ipynb), Una Unlisted" in said
    assert "The file bears the name of Alpha Ann" in Path("out/class.html").read_text(encoding="utf-8")


def test_namesakes_keep_their_lines_without_a_roster(run):
    names = {1: "Twin Ivan Petrovich", 2: "Twin Ivan Olegovich"}
    moodle_zip(Path("1.zip"), {("Ivan Twin", n): cells_of(name, variant=n) for n, name in names.items()})
    moodle_zip(Path("2.zip"), {("Ivan Twin", 9): cells_of(names[2], variant=2, lab="inverse")})
    run("grade 1.zip -o out")
    run("grade 2.zip -o out")
    assert marks() == dict.fromkeys(names.values(), FULL)
    assert [name for name, mark in marks("inverse").items() if mark] == [names[2]]


def test_namesakes_of_two_groups_stay_placed_when_the_register_is_updated(run):
    Path("r.csv").write_text("student,group,variant\nIvan Twin,A-1,7\nIvan Twin,A-2,7", encoding="utf-8")
    works = {"а1": cells_of(""), "A 2": a_little_off("")}
    files = {
        ("Ivan Twin", n): edited(it, 'group=""', f'group="{group}"') for n, (group, it) in enumerate(works.items())
    }
    with_worksheet(run, files, [worksheet_line(*who) for who in files], "--roster r.csv")
    run("grade -o out")
    assert [(it["group"], it["direct"]) for it in table(Path("out/register.csv"))] == [
        ("A-1", FULL),
        ("A-2", str(int(FULL) - 1)),
    ]


def test_a_groups_number_is_not_a_participants(run):
    files = {("Brigade 1", 2): cells_of(""), ("Ann Alpha", 1): cells_of("")}
    said = with_worksheet(run, files, [worksheet_line("Ann Alpha", 1), worksheet_line("Otto Outsider", 2)])
    assert (filled(), "Brigade 1_2_assignsubmission_file/lab0.ipynb fits no one line" in said) == (["10.00", ""], True)
    for _without_a_worksheet in range(2):
        with zipfile.ZipFile("out/moodle-feedback.zip") as archive:
            assert archive.namelist() == ["Ann Alpha_1_assignsubmission_file_feedback-direct.html"]
        run("grade in.zip -o out")


def test_the_assignment_is_what_most_have_handed_in(run):
    files = {(f"Student {n}", n): cells_of("", lab="inverse" if n else "direct") for n in range(3)}
    with_worksheet(run, files, [worksheet_line(*who) for who in files])
    assert filled() == ["", "10.00", "10.00"]


def test_only_empty_grades_and_ours_are_filled(run):
    files = {(f"Student {n}", n): a_little_off("") for n in range(5)}
    lines = [worksheet_line(*who) for who in files]
    lines[3]["Feedback comments"] = "- see me"
    with_worksheet(run, files, lines)
    lines = table(Path("out/moodle-worksheet.csv"))
    old = lines[0]["Feedback comments"]
    lines[1]["Grade"], lines[2]["Feedback comments"] = "0.00", f"<p>{old} Come on Friday.</p>"
    better = {who: cells_of("") for who in files}
    with_worksheet(run, better, lines)
    new = filled("Feedback comments")[0]
    assert f"{FULL} of {FULL}" in new != old
    assert filled() == ["10.00", "0.00", "10.00", "10.00", "10.00"]
    assert filled("Feedback comments")[1:4] == [old, f"<p>{new} Come on Friday.</p>", "- see me"]
    shutil.rmtree("out")  # with no memory, our comment still shows which grades are ours
    with_worksheet(run, better, lines)
    assert filled() == ["10.00", "0.00", "10.00", lines[3]["Grade"], "10.00"]


def test_another_assignments_worksheet_and_a_scale(run):
    files = {("Ann Alpha", 1): cells_of("")}
    assert "another assignment" in with_worksheet(run, files, [worksheet_line("Ann Alpha", 51)])
    assert filled() == filled("Feedback comments") == [""]
    line = {key.replace("Maximum Grade", "Scale"): it for key, it in worksheet_line("Ann Alpha", 1, "Pass").items()}
    assert "on a scale" in with_worksheet(run, files, [line | {"Scale": "Fail\nPass"}])
    assert (filled(), filled("Scale"), FULL in filled("Feedback comments")[0]) == (["Pass"], ["Fail\nPass"], True)


@pytest.mark.parametrize(
    "text",
    [
        "Monday, 1 March 2027, 2:05 PM",
        "Monday, March 1, 2027, 2:05 PM",
        "понедельник, 1 марта 2027, 14:05",
        "понеділок 1 березня 2027 14:05 PM",
    ],
)
def test_moodles_dates(text):
    assert _moment(text) == datetime(2027, 3, 1, 14, 5)


def test_what_has_no_mark_is_shown_as_what_it_is(run, monkeypatch):
    def time_out(*_arguments):
        raise Refused(Status.TIMEOUT, seconds=20)

    monkeypatch.setattr(workers.Worker, "run", time_out)
    Path("r.csv").write_text("student,variant\nA One,7\nB Two,7\nC Three,7", encoding="utf-8")
    hand_in(
        Path("in"),
        b=edited(cells_of("B Two"), "    A2 = ", "    import os\n    A2 = os.x + "),
        c=cells_of("C Three", solved=False),
    )
    run("grade in -o out --roster r.csv")
    words = ["missing", "timeout", "untouched"]
    assert [(line["direct"], line["direct status"]) for line in table(Path("out/register.csv"))] == [
        ("", it) for it in words
    ]
    assert [line[2] for line in openpyxl.load_workbook("out/register.xlsx").active.values] == [
        "Lab 1\n(max. 19)",
        *words,
    ]


def test_a_changed_tolerance_regrades_what_it_can(run):
    hand_in(Path("in"), a=a_little_off("Ann Alpha"), b=a_little_off("Bob Beta"))
    run("grade in -o out")
    shutil.rmtree("in")
    next(path for path in Path("out/handed-in").iterdir() if b"Bob" in path.read_bytes()).unlink()
    Path("course.toml").write_text("[tolerances.direct]\nA2 = 0.001", encoding="utf-8")
    hand_in(Path("in"), c=cells_of("Ann Alpha", lab="inverse"))
    said = run("grade in -o out")
    assert marks() == {"Ann Alpha": FULL, "Bob Beta": str(int(FULL) - 1)}
    assert "regraded: 1" in said and "stand as they were: Bob Beta (direct)" in said
    Path("course.toml").write_text("", encoding="utf-8")
    run("grade -o out")
    assert marks()["Ann Alpha"] == str(int(FULL) - 1)


def test_a_released_journal_is_taken_whole(run):
    Path("out").mkdir()
    stored = (ROOT / "tests/stored/journal.jsonl").read_text(encoding="utf-8").strip()
    worse = stored.replace('"c6fd', '"0000').replace('"score": 19', '"score": 5')
    other = stored.replace('"c6fd', '"1111').replace("Student A", "Student B").replace('"score": 19', '"score": 7')
    Path("out/journal.jsonl").write_text("\n".join([stored, worse, other]), encoding="utf-8")
    hand_in(Path("in"), a=cells_of("Student A", lab="inverse"))
    run("grade in -o out")
    assert (marks(), bool(marks("inverse")["Student A"])) == ({"Student A": "19", "Student B": "7"}, True)


def test_an_interruption_a_locked_register_and_an_edited_one_lose_nothing(run, monkeypatch):
    def interrupt(_done, _total):
        raise KeyboardInterrupt

    def locked(path, content, write=term.write_file):
        if path.name == "register.xlsx":
            raise PermissionError(13, "Permission denied")
        write(path, content)

    hand_in(Path("1"), a=cells_of("Ann Alpha"))
    run("grade 1 -o out")
    with pytest.raises(KeyboardInterrupt):
        Batch(Path("out")).grade(
            [hand_in(Path("2"), b=cells_of("Bob Beta"), c=cells_of("Cy Gamma"))], progress=interrupt
        )
    assert list(marks()) == ["Ann Alpha", "Bob Beta"]
    Path("out/register.csv").write_text("my notes", encoding="utf-8")
    with monkeypatch.context() as patch:
        patch.setattr(term, "write_file", locked)
        assert "register-new.xlsx" in run("grade 2 -o out")
    assert openpyxl.load_workbook("out/register-new.xlsx").active.max_row == 4
    assert [path.read_text(encoding="utf-8") for path in Path("out").glob("register-edited*")] == ["my notes"]
    run("grade . -o out")
    assert (len(marks()), len(table(Path("out/grades.csv"))), Path("out/register-new.xlsx").exists()) == (3, 3, False)


def test_overrides_that_cannot_be_placed_are_listed(run):
    hand_in(Path("in"), a=cells_of("Анна Орлова"))
    run("grade in -o out")
    Path("out/overrides.csv").write_bytes("Причина;Студент;Работа;Балл\nзащита;Орлова А.;1;9,5".encode("cp1251"))
    add_override(Path("out"), ["Некто Иной", "", "1", "3", "a; b"])
    add_override(Path("out"), ["Анна Орлова", "", "1", "300", "typo"])
    said = run("grade -o out")
    assert (marks(), read_overrides(Path("out"))[1].reason) == ({"Анна Орлова": "9.5"}, "a; b")
    assert "row 3: “Некто Иной” is no one student" in said and "row 4: The mark is above" in said
    Path("out/overrides.csv").write_text("student,lab,mark,reason\nАнна Орлова,1,0,", encoding="utf-8")
    assert "row 2, column “reason”" in run("grade -o out", 2)


def test_settings_among_the_submissions_are_never_obeyed(run, monkeypatch):
    folder = hand_in(Path("in"), a=a_little_off("Ann Alpha"))
    (folder / "course.toml").write_text("tolerance_factor = 1000", encoding="utf-8")
    shutil.copy(ROOT / "labs/own/slope.toml", folder)
    said = run("grade in -o out")
    assert "Settings: the defaults" in said and "course.toml was not used" in said
    with monkeypatch.context() as patch:
        patch.chdir(folder)
        assert "There is no lab “slope”" in run("grade . -o ../out --lab slope", 2)
        run("grade . -o ../out")
    assert marks()["Ann Alpha"] != FULL
    assert "Settings: in" in run("grade in -o out --course in/course.toml")
    assert marks()["Ann Alpha"] == FULL
