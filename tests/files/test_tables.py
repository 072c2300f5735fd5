import datetime
import io

import openpyxl
import pytest

from geodesy_core.grading.roster import Roster, Student
from geodesy_core.survey import sources
from geodesy_core.survey.headers import POINT_NAMES, X_NAMES, Field
from geodesy_core.survey.sources import Upload
from geodesy_core.survey.tables import read_records
from geodesy_core.text.errors import InputError

FIELDS = (Field("name", POINT_NAMES), Field("angle", "угол, кут", angle=True), Field("x", X_NAMES, required=False))
CLEAN = "name,angle,x\nГора,101 10 30,5281288.25\nСело,0 30 00,\n"


def workbook(*rows):
    book, content = openpyxl.Workbook(), io.BytesIO()
    for row in rows:
        book.active.append(row)
    book.save(content)
    return content.getvalue()


def read(content):
    records = read_records(Upload("f.csv", content.encode() if isinstance(content, str) else content), FIELDS)
    return [(it.text("name"), round(it.angle("angle"), 9), it.number("x") if it.has("x") else None) for it in records]


FORMS = {
    **{
        encoding: CLEAN.encode(encoding)
        for encoding in ("utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1251")
    },
    "windows lines": CLEAN.replace("\n", "\r\n"),
    "old mac lines": CLEAN.replace("\n", "\r"),
    "tabs": CLEAN.replace(",", "\t"),
    "semicolons": "Пункт;Угол;Х, м\nГора;101°10′30″;5 281 288,25\nСело;0°30′;\n",
    "title and gaps": "Журнал, 2 курс\n\nSTATION , Angle (deg) , X\n\nГора,101.175,5281288.25\n,,\n# note\nСело,0.5,-\n\n",
    "a row of units": "name;angle;x;;\n;° ′ ″;м;;\nГора;101 10 30;5281288,25;;\nСело;0 30;;;\n",
    "spaces": "name angle x\nГора 101-10-30 5281288,25\nСело 0:30\n",
    "lined up": "name    angle        x\nГора    101 10 30    5281288.25\nСело    0 30 00\n",
    "three columns": "Назва;Кут, °;′;″;x\nГора;101;10;30;5281288,25\nСело;0;30;;\n",
    "three named": "name,angle_deg,angle_min,angle_sec,x\nГора,101,10,30,5281288.25\nСело,0,30,0,\n",
    "three bare": "name,deg,min,sec,x\nГора,101,10,30,5281288.25\nСело,0,30,0,\n",
    "two header rows": workbook(
        ["name", "Угол", None, None, "x"], [None, "°", "'", '"'], ["Гора", 101, 10, 30, 5281288.25], ["Село", 0, 30, 0]
    ),
    "workbook": workbook(["Title"], [], ["name", "angle", "x"], ["Гора", "101 10 30", 5281288.25], ["Село", 0.5]),
}


@pytest.mark.parametrize("form", FORMS)
def test_every_form_reads_the_same(form):
    assert read(FORMS[form]) == [("Гора", 101.175, 5281288.25), ("Село", 0.5, None)]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("name,angle\nA,1\n\nB,12 60\n", "f.csv, row 4, column “angle”: .*13°00′00″"),
        ("name,angle\nA,\n", "row 2, column “angle”: The value is missing"),
        ("name,angle,x\nA,1,5,25\n", "row 2: It has more cells"),
        ('name,angle,x\nA,1,"1,234"\nB,1,2.5\n', "thousands or a fraction"),
        ("name,x\nA,1\n", "no column angle"),
        ("name,angle,x,x\nA,1,2,3\n", "Two columns"),
        ("name,angle,x (km)\nA,1,2\n", "metres"),
        ("name,angle\n", "no rows"),
        ("", "no column name"),
        ("name,angle\nMüller,1\n".encode("cp1252"), "Save it as CSV UTF-8"),
        (b"\xd0\xcf\x11\xe0", "old or locked"),
        (b"PK\x03\x04 torn", "cannot be opened"),
        (bytes(range(256)) * 9, "neither text nor"),
        (workbook(["name", "angle"], ["A", datetime.time(12, 30)]), "row 2, column “angle”: .*time or a date"),
    ],
    ids=lambda value: ascii(value)[:24] if isinstance(value, str) else "bytes",
)
def test_refusals(content, message):
    with pytest.raises(InputError, match=message):
        read(content)


def test_a_file_over_the_limit_is_refused_unread():
    with pytest.raises(InputError, match="51 MB, and the limit is 50 MB"):
        read(bytes(sources.LARGEST_FILE + 1))


ROSTER = "student,group,variant\nСтудент Перший,Г-1,7\n"


@pytest.mark.parametrize(
    "content",
    [
        *(ROSTER.encode(encoding) for encoding in ("utf-8", "utf-8-sig", "utf-16", "cp1251")),
        ROSTER.replace(",", "\t").encode(),
        "Список группы\n\n№;ФИО;Группа;ВАРИАНТ\n1;Студент  Перший;Г-1;07\n;;;\n".encode("cp1251"),
        "Прізвище;Ім'я;Група;Варіант\nСтудент;Перший;Г-1;7,0\n".encode(),
        "student           group   variant\nСтудент Перший    Г-1     7\n".encode(),
        workbook(["Name", "Group", "Variant"], ["Студент Перший", "Г-1", 7.0]),
    ],
    ids=range(9),
)
def test_a_roster_in_every_form(content):
    assert list(Roster(Upload("roster", content)).students.values()) == [Student("Студент Перший", 7, "Г-1")]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("student,variant\nA,100", "row 2, column “variant”"),
        ("student,variant\nA B,1\na  b,2", "twice"),
        ("variant\n1", "student"),
    ],
)
def test_a_bad_roster(text, message):
    with pytest.raises(InputError, match=message):
        Roster(Upload("roster", text.encode()))
