import csv
import io
import json

import openpyxl
import pytest

from geodesy_core.cli import main
from geodesy_core.survey.sources import Upload
from geodesy_core.survey.traverse.reading import read_traverse, traverse_text
from tests.support import ROOT

DATA = ROOT / "labs" / "data"
CLOSED = ("--first-bearing", "24°03′")
SAMPLES = {"traverse-closed.csv": CLOSED, "traverse-connecting.csv": ("--angles", "left")}
HEADER = "station,angle,distance,x,y\n"
SQUARE = "A,90,100,0,0\nB,90,100,,\nC,90,100,,\nD,90,100,,\n"
LINE = "A,180,100,0,0\nB,180,100,,\nC,180,,200,0\n"


@pytest.fixture
def command(capsys, tmp_path):
    def run(file, *options):
        if isinstance(file, str | bytes):
            content, file = file, tmp_path / "traverse.csv"
            file.write_bytes((HEADER + content).encode() if isinstance(content, str) else content)
        status = main(["traverse", str(file), *map(str, options)])
        return status, *capsys.readouterr()

    return run


def test_json_of_a_square(command):
    status, out, err = command(SQUARE, "--first-bearing", 0, "--format", "json")
    corners = zip("ABCD", (0, 100, 100, 0), (0, 0, 100, 100), strict=True)
    assert (status, err) == (0, "")
    assert json.loads(out) == {
        "points": [{"station": name, "x": x, "y": y} for name, x, y in corners],
        **{"angular_misclosure": 0, "fx": 0, "fy": 0, "relative": None, "within_tolerance": True, "suspects": []},
    }


def test_the_table_keeps_the_precision_of_the_file(command):
    assert "5210.40 " in command(DATA / "traverse-closed.csv", *CLOSED)[1]
    fine = command(DATA / "traverse-connecting.csv", "--angles", "left")[1]
    assert "159°51′44.0″ (−4.4″)" in fine
    assert "5 527 902.6550" in fine


def test_a_blunder_is_named_and_the_status_says_so(command):
    status, out, err = command(DATA / "traverse-blunder.csv", *CLOSED, "--format", "json")
    assert (status, json.loads(out)["suspects"][0]) == (1, {"kind": "side", "station": "P4"})
    assert "against a limit of 1/1500" in err
    assert "P4–P5 (off by about +20." in err


def test_the_limits_are_settings(command):
    assert command(DATA / "traverse-closed.csv", *CLOSED, "--relative-limit", 5000)[0] == 1
    assert command(DATA / "traverse-closed.csv", *CLOSED, "--angle-limit", "0,3")[0] == 1


def test_angles_taken_on_the_wrong_side_get_a_hint(command):
    assert "closes with left-hand angles" in command(DATA / "traverse-connecting.csv")[2]


def test_csv_keeps_a_name_from_running_as_a_formula(command):
    out = command(SQUARE.replace("B", "=1+1"), "--first-bearing", 0, "--format", "csv")[1]
    assert out.splitlines()[:3] == ["station,x,y", "A,0.0,0.0", "'=1+1,100.0,0.0"]


@pytest.mark.parametrize(
    ("rows", "options", "last"),
    [
        (SQUARE + "A,,,0,0\n", "--first-bearing 0", "D,0.0,100.0"),
        (SQUARE + "A,,,,\n", "--first-bearing 0", "D,0.0,100.0"),
        (LINE, "--bearing-in 0 --bearing-out 0", "C,200.0,0.0"),
        ("Z,,50,-50,0\n" + LINE, "--bearing-out 0", "C,200.0,0.0"),
        ("Z,,,-50,0\n" + SQUARE.replace("A,90", "A,180") + "A,0,,0,0\nY,,,0,70\n", "", "A,0.0,0.0"),
    ],
)
def test_other_ways_to_write_a_traverse(command, rows, options, last):
    status, out, _err = command(rows, *options.split(), "--format", "csv")
    assert (status, out.splitlines()[-1]) == (0, last)


BOW_TIE = "A,45,100,0,0\nB,45,141.42,,\nC,315,100,,\nD,315,141.42,,\n"


@pytest.mark.parametrize(
    ("rows", "options", "message"),
    [
        ("A,90,100,0,0\nB,90,100,,\n", "", "too few stations: 2"),
        ("A,,,0,0\n", "", "too few stations: 0"),
        (SQUARE.replace("C", "B"), "", "row 4, column “station”: The station “B” is repeated: it is also in row 3"),
        (SQUARE.replace("B,90,100", "B,90,"), "", "row 3, column “distance”: The value is missing"),
        (SQUARE.replace("D,90,100", "D,90,"), "", "back to the first station is missing"),
        (SQUARE.replace("B,90,100", "B,90,0"), "", "zero length"),
        (BOW_TIE, "--first-bearing 0", "crosses itself: side B–C meets side D–A"),
        (SQUARE.replace("B,90", "B,-90"), "", "negative"),
        (SQUARE.replace("B,90", "B,89 60"), "", "row 3, column “angle”"),
        (SQUARE.replace("B,", ","), "", "row 3, column “station”"),
        (SQUARE.replace(",0,0", ",,"), "", "no known point"),
        (SQUARE.replace(",0,0", ",0,"), "", "row 2, column “y”"),
        (SQUARE.replace(",0,0", ",1e300,0"), "", "too large"),
        (SQUARE.replace("B,90,100,,", "B,90,100,100,0"), "", "Only one station"),
        ("Z,,,-50,0\n" + SQUARE, "", "takes no backsight"),
        ("Z,,,0,0\n" + LINE, "", "coincides"),
        (LINE.replace("180,,", "180,70,"), "", "no distance runs from it"),
        (SQUARE, "", "first-bearing"),
        (SQUARE, "--first-bearing 0 --bearing-in 0", "and no other"),
        (SQUARE, "--first-bearing north", "first-bearing: Cannot read"),
        (SQUARE, "--first-bearing 0 --relative-limit 0", "too small"),
        (SQUARE, "--first-bearing 0 --scale 1234", "not a standard scale"),
        (LINE, "--first-bearing 0", "not first-bearing"),
        (LINE, "--bearing-in 0", "bearing-out, or a foresight"),
        ("Z,,,-50,0\n" + LINE, "--bearing-in 0 --bearing-out 0", "bearing-in, or a backsight"),
    ],
)
def test_bad_input_gets_one_line(command, rows, options, message):
    status, out, err = command(rows, *options.split())
    assert (status, out, err.count("\n")) == (2, "", 1)
    assert message in err


def test_the_plan_is_saved_but_never_over_the_input(command, tmp_path):
    assert command(SQUARE, "--first-bearing", 0, "--plan", tmp_path / "plan.PDF", "--scale", "1:1000")[0] == 0
    assert (tmp_path / "plan.PDF").read_bytes().startswith(b"%PDF")
    assert "pdf, svg or dxf" in command(SQUARE, "--first-bearing", 0, "--plan", tmp_path / "plan.png")[2]
    assert "overwrite" in command(SQUARE, "--first-bearing", 0, "--plan", tmp_path / "traverse.csv")[2]


def joined(rows, delimiter=",", encoding="utf-8"):
    text = io.StringIO()
    csv.writer(text, delimiter=delimiter).writerows(rows)
    return text.getvalue().encode(encoding)


def with_commas(rows, header):
    return [header.split(";"), *([cell.replace(".", ",") for cell in row] for row in rows[1:])]


def with_angles(rows, write):
    return [rows[0], *([name, write(*angle.split()) if angle else "", *rest] for name, angle, *rest in rows[1:])]


def in_three_columns(rows):
    header = ["station", "deg", "min", "sec", *rows[0][2:]]
    return [header, *([name, *[*angle.split(), "", "", ""][:3], *rest] for name, angle, *rest in rows[1:])]


def workbook(rows):
    book, content = openpyxl.Workbook(), io.BytesIO()
    for row in [["Traverse 1"], [], rows[0]]:
        book.active.append(row)
    for name, angle, *numbers in rows[1:]:
        book.active.append(
            [int(name) if name.isdigit() else name, angle, *(float(it) if it else None for it in numbers)]
        )
    book.save(content)
    return content.getvalue()


RUSSIAN, UKRAINIAN = "Точка;Угол;Горизонтальное проложение, м;Х;У", "СТАНЦІЯ;КУТ;ВІДСТАНЬ (м);X, м;Y, м"
FORMS = {
    "tabs": lambda rows: joined(rows, "\t"),
    "spaces": lambda rows: "\n".join("".join(f"{cell:<14}" for cell in row) for row in rows).encode(),
    "byte-order mark": lambda rows: joined(rows, encoding="utf-8-sig"),
    "UTF-16": lambda rows: joined(with_commas(rows, UKRAINIAN), "\t", "utf-16"),
    "Windows-1251": lambda rows: joined(with_commas(rows, RUSSIAN), ";", "cp1251"),
    "title and empty rows": lambda rows: joined([["Traverse 1"], [], *rows[:3], [""] * 5, *rows[3:], []]),
    "capitals": lambda rows: joined([[name.upper() for name in rows[0]], *rows[1:]]),
    "columns in another order": lambda rows: joined([row[::-1] for row in rows]),
    "signs from Word": lambda rows: joined(with_angles(rows, lambda d, m, s="": f"{d}º{m}’{s}{'”' * bool(s)}")),
    "hyphens": lambda rows: joined(with_angles(rows, lambda *parts: "-".join(parts))),
    "three columns": lambda rows: joined(in_three_columns(rows)),
    "XLSX": workbook,
}


def rows_of(sample):
    return list(csv.reader((DATA / sample).read_text(encoding="utf-8").splitlines()))


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("sample", SAMPLES)
def test_a_sample_gives_the_same_result_in_every_form(command, sample, form):
    clean = command(DATA / sample, *SAMPLES[sample], "--format", "json")
    assert clean[0] == 0
    assert command(FORMS[form](rows_of(sample)), *SAMPLES[sample], "--format", "json")[:2] == clean[:2]


def test_packed_angles_are_read_when_asked_for(command):
    sample = "traverse-connecting.csv"
    packed = joined(with_angles(rows_of(sample), lambda d, m, s: f"{d}.{m}{s}"))
    assert command(packed, *SAMPLES[sample], "--packed") == command(DATA / sample, *SAMPLES[sample])


@pytest.mark.parametrize("sample", SAMPLES)
def test_the_text_kept_in_a_notebook_gives_the_same_result(command, sample):
    kept = traverse_text(read_traverse(Upload(sample, (DATA / sample).read_bytes())))
    assert command(kept.encode(), *SAMPLES[sample]) == command(DATA / sample, *SAMPLES[sample])
