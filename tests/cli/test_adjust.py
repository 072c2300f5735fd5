import csv
import io
import json

import openpyxl
import pytest

from geodesy_core.cli import main
from tests.support import ROOT

DATA = ROOT / "labs" / "data"
PLANE = (DATA / "network-plane.csv").read_text(encoding="utf-8")
LOOP = "type,from,to,value,length_km,sigma_km,H\nfixed,A,,,,,100\ndh,A,B,1.000,1,5,\ndh,B,C,2.000,1,5,\ndh,C,A,-2.992,2,5,\n"


@pytest.fixture
def run(tmp_path, capsys):
    def run(content, *options, name="network.csv"):
        (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return main(["adjust", str(tmp_path / name), *map(str, options)]), *capsys.readouterr()

    return run


@pytest.mark.parametrize("path", sorted(DATA.glob("network-*")), ids=lambda path: path.name)
def test_the_samples_pass(run, path):
    status, out, err = run(path.read_bytes(), name=path.name)
    assert (status, err) == (0, "") and "Unit-weight error" in out


def test_a_loop_shares_its_misclosure_by_length(run):
    result = json.loads(run(LOOP, "--format", "json")[1])
    assert [point["H"] for point in result["points"]] == pytest.approx([100, 100.998, 102.996])
    assert [each["residual"] for each in result["observations"]] == pytest.approx([-2, -2, -4])
    assert [each["redundancy"] for each in result["observations"]] == pytest.approx([0.25, 0.25, 0.5])
    assert result["unit_weight_error"] == pytest.approx(8 / 10)


def test_a_russian_excel_file_reads_the_same(run):
    russian = "Тип;От;До;Значение;L, км;СКО на км;Отметка\nрепер;A;;;;;100\n"
    russian += "превышение;A;B;1,000;1;5\nПревышение;B;C;2,000;1;5\nпревышение;C;A;-2,992;2;5\n"
    assert run(russian.encode("cp1251"))[:2] == run(LOOP)[:2]


def test_a_workbook_reads_the_same(run):
    workbook, content = openpyxl.Workbook(), io.BytesIO()
    for line in csv.reader(io.StringIO(PLANE)):
        workbook.active.append([float(cell) if cell.replace(".", "").isdigit() else cell or None for cell in line])
    workbook.save(content)
    assert run(content.getvalue(), name="network.xlsx") == run(PLANE)


def test_a_blunder_is_named_and_out_of_tolerance(run):
    status, _out, err = run(PLANE.replace("878.171", "878.271"))
    assert status == 1 and "likeliest blunder: distance P1 – P2" in err


def test_assumed_accuracy_is_said(run):
    assert "no standard deviation: 3" in run(LOOP.replace(",5,", ",,"))[2]


def test_a_misspelt_fixed_point_is_noticed(run):
    assert "No observation uses these fixed points: “Mil”" in run(PLANE.replace("fixed,Mill", "fixed,Mil"))[2]


def test_csv_keeps_names_inert(run):
    lines = list(csv.DictReader(io.StringIO(run(LOOP.replace("B", "=B"), "--format", "csv")[1])))
    assert (lines[1]["name"], float(lines[1]["H"])) == ("'=B", pytest.approx(100.998))


def test_the_plan(run, tmp_path):
    assert run(PLANE.replace("P4", "$^$"), "--plan", tmp_path / "plan.pdf")[0] == 0
    assert (tmp_path / "plan.pdf").read_bytes().startswith(b"%PDF")
    assert run(PLANE, "--plan", tmp_path / "own.svg", name="own.svg")[0] == 2
    assert (tmp_path / "own.svg").read_text(encoding="utf-8") == PLANE


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (PLANE.replace("distance,P3,,P4", "distance,P3,,P5"), "do not fix these points: “P5”"),
        (PLANE.replace("distance,P3,,P4", "distance,P3,,P3"), "row 27: distance P3 – P3: a point is named twice"),
        (PLANE.replace("distance,P3,,P4", "distance,P3,P1,P4"), "row 27: Only an angle"),
        (PLANE.replace("angle,Mill,P2", "angle,Mill,"), "name is missing"),
        (PLANE.replace("878.171,5", "878.171,0"), "standard deviation cannot be 0"),
        (PLANE.replace("878.171", "-878.171"), "value cannot be -878.171"),
        (PLANE.replace("43 15", "43 75"), "row 6, column “value”"),
        (PLANE.replace("angle,", "zenith,"), "no type “zenith”"),
        (PLANE.replace("fixed,Mill", "fixed,Hill"), "“Hill” is listed twice"),
        (PLANE.replace("5486.130,4390.265", "5210.482,2104.917"), "are in one place"),
        (PLANE.replace("5486.130,4390.265", ","), "“Mill” needs x and y"),
        (PLANE + "levelling,P1,,P2,1.5,2,,", "two files"),
        (LOOP.replace(",2,5", ",-2,5"), "more than zero"),
        (LOOP + "fixed,B,,,,,101\nfixed,C,,,,,103", "nothing to adjust"),
        ('{"observations": [', "not valid JSON"),
        ('{"networks": []}', "one network"),
        ('{"observations": []}', "no observations"),
        ('{"observations": [5]}', "observation 1: “5” should be a JSON object"),
        ('{"observations": [{"type": "distance", "from": "A", "to": "B"}]}', "“m” is missing"),
        ('{"fixed": {"A": NaN}, "observations": []}', "not a number"),
        ('{"fixed": {"A": 1, "A": 2}, "observations": []}', "“A” is given twice"),
        ('{"points": {"A": {"fixed": "no"}}, "observations": []}', "true or false"),
    ],
    ids=lambda value: value[-30:],
)
def test_bad_input_gets_one_line(run, content, message):
    status, out, err = run(content)
    assert (status, out, err.count("\n")) == (2, "", 1) and message in err
