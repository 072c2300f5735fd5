import json
import shutil

import openpyxl
import pytest
import tqdm

from geodesy_core.cli import main
from geodesy_core.survey.catalogue import reading
from tests.support import ROOT

DATA = ROOT / "labs" / "data"


@pytest.fixture
def convert(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    shutil.copy(DATA / "catalogue.csv", "in.csv")

    def run(arguments):
        return main(["convert", *arguments.split()]), *capsys.readouterr()

    return run


def test_csv_in_decimal_degrees_on_standard_output(convert, tmp_path):
    (tmp_path / "in.csv").write_text("name,x,y\nA,5526832.803,209718.824\n", encoding="utf-8")
    status, out, err = convert("in.csv --from cm:24 --to geodetic")
    header, (name, B, L) = (line.split(",") for line in out.splitlines())
    assert (status, header, name, err) == (0, ["name", "B", "L"], "A", "")
    assert (float(B) * 3600, float(L) * 3600) == pytest.approx((179_411.2451, 96_895.4638), abs=1e-4)
    assert "49°50′11.245" in convert("in.csv --from cm:24 --to geodetic --dms")[1]


def test_the_ending_chooses_the_format(convert, tmp_path):
    for name in ("out.csv", "out.XLSX", "out.geojson"):
        assert convert(f"in.csv --from gk6 --to gk3 -o {name}")[:2] == (0, "")
    assert (tmp_path / "out.csv").read_text(encoding="utf-8") == convert("in.csv --from gk6 --to gk3")[1]
    assert openpyxl.load_workbook(tmp_path / "out.XLSX").active.max_row == 7
    assert len(json.loads((tmp_path / "out.geojson").read_bytes())["features"]) == 6


def test_warnings_and_the_transformation_go_to_standard_error(convert):
    shutil.copy(DATA / "catalogue-blunders.csv", "in.csv")
    status, out, err = convert("in.csv --from EPSG:28407 --to wgs84")
    assert (status, len(out.splitlines())) == (0, 7)
    for said in ("EPSG:5044. Its accuracy is 3 m", "row 3: x and y seem to be swapped", "row 5: y names another zone"):
        assert said in err


@pytest.mark.parametrize("name", ["out.csv", "out.xlsx", "out.geojson"])
def test_a_failed_run_leaves_no_partial_file_and_keeps_an_old_one(convert, tmp_path, monkeypatch, name):
    monkeypatch.setattr(reading, "BATCH", 2)
    with (tmp_path / "in.csv").open("a", encoding="utf-8") as file:
        file.write("P7,oops,7500000,,\n")
    assert convert(f"in.csv --from gk6 --to gk3 -o {name}")[0] == 2
    assert [path.name for path in tmp_path.iterdir()] == ["in.csv"]
    (tmp_path / name).write_bytes(b"old")
    assert convert(f"in.csv --from gk6 --to gk3 -o {name}")[0] == 2
    assert (tmp_path / name).read_bytes() == b"old"


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("in.csv --from gk6 --to gk3 -o ./in.csv", "is the catalogue itself"),
        ("in.csv --from gk6 --to gk3 -o out.pdf", "must end in"),
        ("in.csv --from gk6 --to gk3 --format xlsx", "needs a file"),
        ("in.csv --from mars --to gk3", "no system “mars”"),
        ("in.csv --from geodetic --to gk3", "has no column B"),
        ("none.csv --from gk6 --to gk3", "no file none.csv"),
        ("in.csv --to gk3", "--from"),
    ],
)
def test_bad_input_is_one_line(convert, tmp_path, arguments, cause):
    status, out, err = convert(arguments)
    assert (status, out, err.count("\n"), cause in err) == (2, "", 1, True)
    assert (tmp_path / "in.csv").read_bytes() == (DATA / "catalogue.csv").read_bytes()


def test_a_file_beyond_the_limit_is_refused_unread(convert, monkeypatch):
    monkeypatch.setattr(reading, "LARGEST_CATALOGUE", 100)
    assert "the limit is" in convert("in.csv --from gk6 --to gk3")[2]


def test_the_progress_bar_counts_to_the_end(convert, monkeypatch):
    real = tqdm.tqdm
    at_once = {"disable": False, "delay": 0, "leave": True}
    monkeypatch.setattr(tqdm, "tqdm", lambda **options: real(**options | at_once))
    assert "100%" in convert("in.csv --from gk6 --to gk3")[2]
