"""Surveyors' files, one of each kind. surveys/cases.csv has each one's command, right result and credit."""

import csv
import io
import json
import shutil
from pathlib import Path

import pytest
from pytest import approx

from tests.commands import run_here

FOLDER = Path(__file__).with_name("surveys")
CASES = list(csv.DictReader(io.StringIO((FOLDER / "cases.csv").read_text(encoding="utf-8"))))
SQUARE = {"B": (1100, 1000), "C": (1100, 1100), "D": (1000, 1100)}


def gives(keys, tolerance, places, says=""):
    def check(result, _command):
        found = result.places(*keys)
        assert (result.status, says in result.err) == (0, True)
        assert {name: found[name] for name in places} == {
            name: approx(it, abs=tolerance) for name, it in places.items()
        }

    return check


def misclosure_is_found(result, command):
    observations = json.loads(run_here(command.replace("format csv", "format json")).out)["observations"]
    assert result.status == 1
    assert [each["sigma"] for each in observations] == approx([2.53, 2.83, 3.10], abs=0.005)
    assert [abs(each["standardised"]) for each in observations] == approx([20.41] * 3, abs=0.005)


def station_is_kept(result, _command):
    lines = list(csv.DictReader(io.StringIO(result.out)))
    assert [(line["name"], line["station"]) for line in lines] == [("K1", "ST1"), ("K2", "ST1")]


def one_point(result, _command):
    assert result.places("x", "y") == {"Гора": approx((6113884.283, 7667342.548), abs=5e-4)}


def far_from_home(result, command):
    assert "Far outside the lands of Pulkovo 1942" in result.err
    keyed = run_here(command.replace("gk6", "'cm:58 02,north=-5509414.70,east=1300000'"))
    assert (keyed.places("B", "L"), "⚠" in keyed.err) == ({"1": approx((54.94779793, 58.66359440), abs=1e-8)}, False)


def oriented_once(result, command):
    gives("xy", 0, {"1": (1100.01, 1000)}, "no angular control")(result, command)
    assert json.loads(run_here(command.replace("format csv", "format json")).out)["fx"] == -0.02


def frame(*seconds):
    def check(_result, command):
        rows = json.loads(run_here(command.replace("format csv", "format json")).out)["rows"]
        corners = [
            rows[key] - whole for key, whole in (("B_south", 23), ("B_north", 23), ("L_west", 34), ("L_east", 34))
        ]
        assert [corner * 3600 for corner in corners] == approx(seconds)

    return check


def refused(result, _command):
    assert (result.status, "Save it as CSV UTF-8" in result.err) == (2, True)


def stays_text(result, _command):
    assert result.out.splitlines()[1].startswith("'-1-2,")


def caret_is_escaped(_result, _command):
    assert "B^ 2" in Path("caret.dxf").read_text(encoding="utf-8").splitlines()


RIGHT = {
    "hemisphere-1": gives("xy", 5e-4, {"Мыс": (7332349.406, 32522628.442)}, "L (west)"),
    "unit-network-1": misclosure_is_found,
    "unit-length-1": gives("xy", 5e-4, {"B": (1152.4, 1000)}, "US survey feet"),
    "unit-angle-1": gives("xy", 5e-4, {"P": (1200, 1200)}, "gon"),
    "axis-1": gives("BL", 5e-7, {"P": (51.749407, -1.271305)}, "“x (East)” → y"),
    "name-1": station_is_kept,
    "numbers-row-1": one_point,
    "datum-1": gives("BL", 1e-8, {"Kyiv": (50.449838, 30.52155616)}, "EPSG:15865"),
    "msk-1": gives("BL", 1e-8, {"1": (53.05264366, 60.60769275)}),
    "msk-2": far_from_home,
    "length-ignored-1": gives("H", 5e-4, {"A": (101.027,)}),
    "two-row-1": gives("xy", 0, {"2": (5402.09, 3265.76)}),
    "sheet-1": gives("xy", 0, {"2": (5402.09, 3265.76)}),
    "points-1": gives("BL", 1e-8, {"1": (55.1204, 41.62310001)}),
    "orientation-1": oriented_once,
    "orientation-2": gives("xy", 0, {"1": (1100, 1000), "2": (1100, 1050)}, "unchecked"),
    "bearings-1": gives("xy", 0, SQUARE, "no angular control"),
    "mark-1": gives("xy", 1e-4, {"C": (2347.8218, 8231.2745), "D": (2239.7178, 7982.4237)}),
    "gon-1": gives("xy", 0, SQUARE),
    "free-1": gives("H", 1e-6, {"A": (99.999,), "B": (101.001,), "C": (102,)}),
    "(234)": frame(75, 150, 46 * 60 + 52.5, 48 * 60 + 45),
    "(234-б)": frame(125, 150, 47 * 60 + 30, 48 * 60 + 7.5),
    "codepage-1": refused,
    "codepage-2": refused,
    "text-1": stays_text,
    "text-2": caret_is_escaped,
}


@pytest.mark.parametrize("command", [case["command"] for case in CASES], ids=[case["kind"] for case in CASES])
def test_each_kind_gives_its_right_result(command, tmp_path, monkeypatch):
    monkeypatch.chdir(shutil.copytree(FOLDER, tmp_path / "files"))
    (check,) = (check for name, check in RIGHT.items() if name in command)
    check(run_here(command), command)
