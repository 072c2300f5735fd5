"""What the instructor and the students read: the register, the feedback and the defence pages."""

import re
from html import unescape
from pathlib import Path
from urllib.parse import unquote

import openpyxl
import pytest

from geodesy_core.course import find_lab
from geodesy_core.documents.cover import Cover
from geodesy_core.documents.model_answers import questions
from geodesy_core.documents.settings import Settings
from geodesy_core.documents.workbook_out import workbook_bytes
from geodesy_core.grading.alphabet import alphabetical
from geodesy_core.grading.prose import written_html
from geodesy_core.notebook import instructor
from tests.grading.handing import cells_of, edited, hand_in, moodle_zip, table


def text_of(path):
    return " ".join(unescape(re.sub("<style>.*?</style>|<[^>]*>", " ", path.read_text("utf-8"), flags=re.S)).split())


def only(folder, pattern="*"):
    (path,) = Path(folder).glob(pattern)
    return path


@pytest.mark.parametrize(
    "names",
    [
        "Егоров, Ёлкин, Ершов, Жуков, Иванов Ян, Иванова Анна, Йотов, яковлев",
        "Гуменюк, Ґалаґан, Дяченко, Ещенко, Євтушенко, Жук, Ищенко, Іваненко, Їжак, Йосипенко, Лукаш, Лук'ян, Лукяч",
        "Adams, Émile, Evans, Zeta, Абрамов",
        "ГД-2, ГД-10, ГД-10а, ГД-21",
    ],
)
def test_the_alphabet(names):
    backwards = names.split(", ")[::-1]
    assert ", ".join(sorted(backwards, key=alphabetical)) == names


@pytest.mark.parametrize(
    ("written", "shown"),
    [
        ("the radius $M$.", "the radius <i>M</i>."),
        (r"$$\frac{a-b}{a}$$", "<i>(a-b)/a</i>"),
        (r"$\frac{a}{\sqrt{1-e^2}}$", "<i>a/(√(1-e²))</i>"),
        (r"$\sigma_1<b$ <b>", "<i>σ<sub>1</sub>&lt;b</i> &lt;b&gt;"),
        *((text, text) for text in ("=$B$2*C$3+$D4*$E5", "$5 or $6", "a*b*c")),
    ],
)
def test_formulas_in_an_answer(written, shown):
    assert written_html(written) == shown


def test_feedback_adds_up(run):
    settings = "pasted_numbers = false\nprefilled_rows = false\n[lab.direct]\nweights = { B2 = 2.5, L2 = 3 }"
    Path("course.toml").write_text(settings, encoding="utf-8")
    cells, right = cells_of("Ann Alpha"), find_lab(1).solve(7).values
    for key in ("B2", "A2"):
        edited(cells, f"    {key} = ", f"    {key} = {float(right[key])!r}  # ")
    hand_in(Path("in"), a=cells)
    run("grade in -o out")
    text = text_of(only("out/feedback"))
    # Of 19 rows two are pre-filled, and two weigh 5.5 together.
    assert all(it in text for it in ("Marks: 17 of 20.5", "Total 17 / 20.5", "earn nothing: u1, sigma1.", "3 / 3"))
    assert re.findall(r"not counted \* (0 / [\d.]+)", text) == ["0 / 1", "0 / 2.5"]
    assert "Wrong: 0. To do: 0. Not counted: 2." in text
    assert (text.count("The number fits"), text.count("✗")) == (1, 0)


def test_evidence_reaches_the_defence_pages_of_those_it_concerns(run):
    ann = cells_of("Ann Alpha")
    moodle_zip(
        Path("1.zip"), {("Ann Alpha", 1): ann, ("Bob Beta", 2): [ann, ann], ("Cy Gamma", 3): cells_of("Cy Gamma")}
    )
    run("grade 1.zip -o out")
    for name in ("Ann", "Bob"):
        text = text_of(only("out/defence", f"{name}*"))
        assert (text.count("The files are identical."), text.count("bears the name of Ann Alpha")) == (1, 1)
    for path in (only("out/defence", "Cy*"), *Path("out/feedback").iterdir()):
        assert not re.search("identical|bears the name|Possible copies", text_of(path))


def test_a_workbook_is_defended_with_the_lessons_questions(run):
    Path("a.xlsx").write_bytes(workbook_bytes(find_lab(1).solve(7), Cover.of(Settings(), "Ann Alpha", ""), blank=True))
    run("grade a.xlsx -o out")
    text = text_of(only("out/defence"))
    assert text.count("Question ") == text.count("model-written") == len(questions("direct")) > 0


def test_the_printed_register(run):
    Path("course.toml").write_text(f'discipline = "R&D"\ninstitution = "{"Long name " * 40}"', encoding="utf-8")
    hand_in(Path("in"), a=cells_of("Иванов Иван"), b=cells_of("Ёлкин Семён"))
    Path("out").mkdir()
    Path("out/overrides.csv").write_text(f"student,lab,mark,reason\nЁлкин Семён,1,5,{'word ' * 25}", encoding="utf-8")
    run("grade in -o out")
    marks, dates = openpyxl.load_workbook("out/register.xlsx")
    assert [line[2] for line in marks.values] == ["Lab 1\n(max. 19)", 5, 19]
    assert marks["F2"].value.startswith("Lab 1: set by hand")
    assert marks.row_dimensions[2].height > 3 * marks.row_dimensions[3].height
    assert all(it in marks.oddHeader.center.text for it in ("Register · R&&D", "Long name"))
    assert "handed in" in dates.oddHeader.center.text
    assert [line["student"] for line in table(Path("out/grades.csv"))] == ["Ёлкин Семён", "Иванов Иван"]


def test_links_lead_to_the_attempt_that_counts(run):
    worse = edited(cells_of("Ann Alpha"), "sigma1 + sigma / 3600", "sigma1 + sigma")
    panel = instructor.grading_panel()
    panel.place.value = str(hand_in(Path("in"), a=worse, b=cells_of("Ann Alpha")))
    panel.results.value = "my term"
    panel.start.click()
    defence, feedback, *_latest = map(Path, re.findall('href="([^"]*)" data-geodesy-open', panel.status.value))
    (onward,) = re.findall('href="([^"]*)"', defence.read_text("utf-8"))
    assert (defence.parent / unquote(onward)).samefile(feedback)
    assert "Marks: 19 of 19" in text_of(feedback)
