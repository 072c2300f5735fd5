import random

import pytest

from geodesy_core.geodesy.map_sheets import SCALES, MapSheet, joined_frame, joined_name, read_sheets
from geodesy_core.text.errors import InputError
from tests.support import public


def published():
    for line in public("map_sheets.csv"):
        mark = " (Ю.П.)" if line["hemisphere"] == "S" else ""
        yield (line, mark, int(line["scale"]), [float(line[side]) for side in ("south", "north", "west", "east")])


def test_published_names_give_their_frames():
    for line, mark, scale, frame in published():
        run = read_sheets(line["standard_name"] + mark)
        assert run[0].scale == scale
        assert joined_frame(run) == pytest.approx(frame, abs=5e-7), line  # some have six decimals
        assert read_sheets(line["source_name"], scale) == run
        assert read_sheets(joined_name(run)) == run


def test_points_give_the_published_names():
    for line, mark, scale, (south, north, west, east) in published():
        names = line["standard_name"].split(";")
        for place, name in enumerate(names):
            L = west + (east - west) * (place + 0.5) / len(names)
            assert MapSheet.at((south + north) / 2, L, scale).name == name + mark


def test_published_joined_sheets_follow_the_rule():
    runs = [read_sheets(line["standard_name"]) for line in public("map_sheets.csv") if ";" in line["standard_name"]]
    irregular = {joined_name(run) for run in runs if any(sheet.printed_run != run for sheet in run)}
    assert irregular == {"Q-37-104,105,106", "Q-37-116,117,118"}


@pytest.mark.parametrize(
    ("B", "L", "scale", "name"),
    [
        (59.9, 30.3, 1_000_000, "O-36"),
        (61, 31, 1_000_000, "P-35,36"),
        (-61, 31, 1_000_000, "P-35,36 (Ю.П.)"),
        (77, 157, 500_000, "T-57-В,Г,58-В,Г"),
        (77, 157, 200_000, "T-57-XXV,XXVI,XXVII"),
        (64.01, 74.01, 25_000, "Q-43-137-В-в,г"),
    ],
)
def test_printed_names(B, L, scale, name):
    assert joined_name(MapSheet.at(B, L, scale).printed_run) == name


def test_any_point_lies_in_the_frame_of_its_name():
    chance = random.Random(11)
    for _ in range(2000):
        B, L, scale = chance.uniform(-88, 88), chance.uniform(-180, 180), chance.choice(SCALES)
        sheet = MapSheet.at(B, L, scale)
        assert read_sheets(sheet.name) == [sheet]
        assert read_sheets(joined_name(sheet.printed_run).lower()) == sheet.printed_run
        assert sheet.frame.south <= B < sheet.frame.north
        assert sheet.frame.west <= L < sheet.frame.east
        assert MapSheet.at(sheet.frame.south, sheet.frame.west, scale) == sheet


def test_the_smallest_sheet_by_hand():
    assert read_sheets("N-37-144-Г-г-4")[0].frame == pytest.approx((52, 52 + 2.5 / 60, 42 - 3.75 / 60, 42))


def test_edges_of_the_grid():
    assert MapSheet.at(0, 180, 1_000_000).name == "A-1"
    assert MapSheet.at(88 - 1e-13, 180 - 1e-13, 1_000_000).name == "V-1"
    with pytest.raises(InputError, match="polar cap"):
        MapSheet.at(88, 0, 1_000_000)


@pytest.mark.parametrize(
    ("typed", "name"),
    [
        ("M-36-50-B-a-3", "M-36-50-В-а-3"),
        ("м–36—050−в‑А-3", "M-36-50-В-а-3"),
        (" M - 36 - 50 - В ", "M-36-50-В"),
        ("M36 50 3 1 3", "M-36-50-В-а-3"),
        ("M-36-50-Γ-6", "M-36-50-Г-б"),
        ("M-36-50-A-r", "M-36-50-А-г"),
        ("М-36-ХІІІ", "M-36-XIII"),
        ("M-36-V", "M-36-V"),
        ("S-36", "S-36"),
        ("SA-36", "A-36 (Ю.П.)"),
        ("A-36 (S)", "A-36 (Ю.П.)"),
        ("A-36-Б пд.п.", "A-36-Б (Ю.П.)"),
        ("P-35-1, 2", "P-35-1,2"),
    ],
)
def test_spellings(typed, name):
    assert joined_name(read_sheets(typed)) == name


@pytest.mark.parametrize(
    ("typed", "cause"),
    [
        *((text, "must begin") for text in ("", "M", "36-M", "W-36", "MN-36", "M-0", "M-61", "M-²", "M-36,")),
        ("M-36-145", "from 1 to 144"),
        ("M-36-XXXVII", "from I to XXXVI"),
        ("M-36-50-Д", "from А to Г"),
        ("M-36-50-В-а-5", "from 1 to 4"),
        ("M-36-50-В-а-3-1", "built like"),
        ("P-35,37", "west to east"),
        ("P-35-12,13", "west to east"),
        ("P-35-А,IV", "west to east"),
    ],
)
def test_refusals(typed, cause):
    with pytest.raises(InputError, match=cause):
        read_sheets(typed)


@pytest.mark.parametrize(("scale", "height", "width"), [(5000, 75, 112.5), (2000, 25, 37.5)])
def test_the_sheets_of_plans(scale, height, width):
    chance = random.Random(scale)
    for _case in range(50):
        B, L = chance.uniform(-88, 88), chance.uniform(-180, 180)
        sheet = MapSheet.at(B, L, scale)
        south, north, west, east = sheet.frame
        assert south <= B < north and west <= L < east
        assert ((north - south) * 3600, (east - west) * 3600) == pytest.approx((height, width))
        assert read_sheets(joined_name(sheet.printed_run)) == sheet.printed_run


@pytest.mark.parametrize("name", ["F-36-34-(234-а)", "f-36-34(234-a)", "F-36-34 (234 А)", "F-36-34-234-а"])
def test_a_plans_name_in_any_spelling(name):
    assert joined_name(read_sheets(name)) == "F-36-34-(234-а)"
