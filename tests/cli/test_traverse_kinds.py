"""Traverses with fewer controls, the customary layouts, and reading our own sheet back."""

import json
from dataclasses import replace

import numpy as np
import openpyxl
import pytest
from pytest import approx

import geodesy_core
from geodesy_core.cli import main
from geodesy_core.course.lab08_traverse import LAB
from geodesy_core.geodesy.traverse import Traverse
from geodesy_core.sheet.table import to_text
from geodesy_core.survey.sources import Upload
from geodesy_core.survey.traverse.computing import Options, adjust
from geodesy_core.survey.traverse.reading import read_traverse, traverse_text
from geodesy_core.text.language import LANGUAGES, speaking
from tests.commands import run
from tests.traverses import corners, observe

KINDS = {
    "closed": [],
    "connecting": [],
    **dict.fromkeys(("start", "end", "neither", "first side", "bearings", "closed by bearings"), ("angular",)),
    **dict.fromkeys(("hanging", "hanging by bearings"), ("angular", "linear")),
}


def of_kind(kind, random, noisy=False):
    """A traverse, its options, and its stations' true places."""
    closed, left = kind.startswith("closed"), bool(random.integers(2))
    points = corners(random.integers(3, 7), random, closed).round(2)
    whole, options = observe(points, closed, left, random if noisy else None)
    true = points if closed else points[1:-1]
    bearings = np.angle(np.diff(np.r_[true, true[0]]), deg=True)[: len(whole.sides)] % 360
    known = {0: whole.known[0]} if kind.startswith("hanging") else whole.known
    if kind.endswith("bearings"):
        return Traverse(whole.stations, [], whole.sides, known, bearings=bearings.tolist()), Options(), true
    if kind in ("end", "neither", "first side"):
        whole = replace(whole, angles=[np.nan, *whole.angles[1:]], backsight=None)
    if kind in ("start", "neither", "first side", "hanging"):
        whole = replace(whole, angles=[*whole.angles[:-1], np.nan], foresight=None, known=known)
    return whole, Options(left, bearings[0]) if kind == "first side" else options, true


def places(adjusted):
    return adjusted.values["x"] + 1j * adjusted.values["y"]


@pytest.mark.parametrize("kind", KINDS)
def test_exact_measurements_give_the_true_places_and_the_lacking_controls_are_said(kind):
    random = np.random.default_rng(18)
    for _case in range(5):
        traverse, options, true = of_kind(kind, random)
        adjusted = adjust(read_traverse(Upload("f", traverse_text(traverse).encode())), options)
        assert places(adjusted) == approx(true, abs=0.001)
        assert adjusted.as_json().get("lacks", []) == list(KINDS[kind])
        assert len(adjusted.warnings) == bool(KINDS[kind])


@pytest.mark.parametrize("language", LANGUAGES)
@pytest.mark.parametrize("kind", KINDS)
def test_a_printed_sheet_reads_back_with_no_options(kind, language):
    random = np.random.default_rng(len(kind))
    for _case in range(2):
        first = adjust(*of_kind(kind, random, noisy=True)[:2])
        with speaking(language):
            printed = "\n\n".join(map(to_text, first.tables()))
        again = adjust(read_traverse(Upload("f", printed.encode())), Options())
        assert places(again) == approx(places(first), abs=0.002)
        assert again.lacking == first.lacking


@pytest.mark.parametrize("language", LANGUAGES)
@pytest.mark.parametrize(("section", "mark"), [("polygon", ""), ("diagonal", "_d")])
def test_the_labs_sheets_read_back(section, mark, language):
    values = LAB.solve(7).values
    with speaking(language):
        printed = to_text(LAB.sheet.named([section])[0].layout(values))
    again = adjust(read_traverse(Upload("f", printed.encode())), Options())
    assert places(again) == approx(values[f"x{mark}"] + 1j * values[f"y{mark}"], abs=1e-6)


@pytest.mark.parametrize("language", LANGUAGES)
def test_the_labs_workbook_reads_back(language, tmp_path):
    file, values = tmp_path / "lab.xlsx", LAB.solve(7).values
    assert main(["report", "traverse", "--variant", "7", "--lang", language, "-o", str(file)]) == 0
    for worksheet, mark in (("", ""), (openpyxl.load_workbook(file, read_only=True).sheetnames[2], "_d")):
        points = geodesy_core.traverse(file, worksheet=worksheet)["points"]
        assert [complex(it["x"], it["y"]) for it in points] == approx(
            values[f"x{mark}"] + 1j * values[f"y{mark}"], abs=1e-6
        )


def test_the_foot_has_the_tolerances_and_the_first_bearing_again():
    out = run(
        "traverse --first-bearing 10", "station,angle,distance,x,y\nA,60 01,100,0,0\nB,60,100,,\nC,59 59,100,,"
    ).out
    for said in (
        "1′·√n",
        "fs / ΣS ≤ 1/1500",
        "✓ The first bearing, recomputed: 250°01.0′ + 180° − 60°01.0′ → 10°00.0′",
    ):
        assert said in out


SQUARES = {
    "between stations": "№;Углы;Дирекционные углы;Длины линий, м;X;Y\n1;2;3;4;5;6\nA;90;;;0;0\n;;0;100;;\nB;90;;;;\n"
    ";;;100;;\nC;90;;;;\n;;;100;;\nD;90;;;;\n;;;100;;\nA;;;;0;0\nΣβпр;360;;400;;\nΣβт;360;;;;\nfβ = 0;;;;;",
    "named sides": "station,angle,bearing,distance,x,y\nA,,,,0,0\nA-B,,0,100,,\nB,90,,,,\nB-C,,,100,,\nC,90,,,,\n"
    "C-D,,,100,,\nD,90,,,,\nD-A,,,100,,\nA,90,,,,",
    "bare totals": "station,left angle,bearing,distance,x,y\nA,270,0,100,0,0\nB,270,,100,,\nC,270,,100,,\n"
    "D,270,,100,,\n,1080,,400,,",
    "rhumbs": "Точка;Румб;Длина;X;Y\nA;СВ 0;100;0;0\nB;ЮВ 90;100;;\nC;S 0° W;100;;\nD;ПнЗх:90;100;;",
    "quadrants": "Точка;Румбы;;Длина;X;Y\n;название;величина;;;\nA;СВ;0;100;0;0\nB;ЮВ;90;100;;\nC;ЮЗ;0;100;;\nD;СЗ;90;100;;",
}  # fmt: skip


@pytest.mark.parametrize("layout", SQUARES)
def test_layouts(layout):
    expected = {"A": (0, 0), "B": (100, 0), "C": (100, 100), "D": (0, 100)}
    assert run("traverse --format csv", SQUARES[layout]).places("x", "y") == expected


def test_a_textbooks_connecting_sheet_has_its_known_bearings_beside_named_sights():
    text = "Точка;Угол;Дир. угол;Длина;X;Y\nS;;;;;\n;;0;;;\nA;180;;;0;0\n;;;100;;\nB;90;;;100;0\n;;90;;;\nF;;;;;"
    result = json.loads(run("traverse --format json", text).out)
    assert (result["angular_misclosure"], result["fx"], len(result["points"])) == (0, 0, 2)


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        (SQUARES["rhumbs"].replace("ЮВ 90", "90"), "", "“90” names no quadrant"),
        (SQUARES["rhumbs"], "--first-bearing 0", "takes no other"),
        (SQUARES["bare totals"], "--angles right", "disagree"),
        (SQUARES["bare totals"], "--first-bearing 5", "but the file says 0°00′00″"),
        (SQUARES["bare totals"].replace("distance", "slope distance"), "", "“slope”"),
        (SQUARES["bare totals"].replace("C,", "Total,540,,200,,\nC,"), "", "goes on under its totals"),
        ("station,angle,distance,x,y\nA,,100,0,0\nB,90,100,,\nC,,,,", "", "Nothing orients"),
        ("station,angle,distance,x,y\nA,,100,0,0\nB,90,100,,\nC,,,,", "--bearing-in 0", "needs an angle"),
    ],
    ids=range(8),
)
def test_refusals(text, options, message):
    result = run(f"traverse {options}", text)
    assert (result.status, result.err.count("\n"), message in result.err) == (2, 1, True)


def test_a_wrong_length_fails_the_one_control_of_a_traverse_with_no_orientation():
    result = run("traverse --columns station,angle,distance,x,y", "A,,100,0,0\nB,90,101,,\nC,,,100,100")
    assert (result.status, "checks only the distance between the ends" in result.err) == (1, True)
