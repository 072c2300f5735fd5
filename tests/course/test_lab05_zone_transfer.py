import math

import numpy as np
import pytest
from pyproj import Transformer

from geodesy_core.course import find_lab
from geodesy_core.drawing.figure import to_svg
from geodesy_core.marking.attempt import Attempt
from geodesy_core.marking.verdicts import Verdict, mark_sheet
from geodesy_core.sheet.lab import VARIANTS

LAB = find_lab("zone-transfer")


def transferred(x, y, old, new):
    planes = (f"+proj=tmerc +ellps=krass +lon_0={meridian} +axis=neu" for meridian in (old, new))
    return Transformer.from_crs(*planes).transform(x, y)


def test_results_and_givens():
    assert [row.key for row in LAB.sheet.rows if row.result] == ["B", "L", "x2", "y2", "x_back", "y_back"]
    assert LAB.variant(7) == {"x": 5_281_988.255, "y": 680_538.962, "L0_from": 39, "L0_to": 45}


def test_the_examples_hold_all_33_printed_values_of_tables_5_to_7():
    assert sum(len(example.printed) for example in LAB.examples[1:4]) == 33
    assert [example.disagreements() for example in LAB.examples] == [[]] * 5


def test_the_errata_of_the_whole_sheet_are_corrected_by_proj():
    right = {printed.key: printed.recomputed for printed in LAB.examples[0].printed}
    assert (right["x2"], right["y2"]) == pytest.approx(transferred(5_281_288.427, 679_838.963, 39, 51), abs=1e-4)


def test_every_variant_is_within_15_mm_and_closes():
    values = LAB.every_variant
    x2, y2 = transferred(values["x"][1:], values["y"][1:], 39, 45)
    assert np.hypot(values["x2"][1:] - x2, values["y2"][1:] - y2).max() < 0.015
    assert np.hypot(values["wx"], values["wy"]).max() < 0.015
    assert not any(LAB.solve(n).warnings for n in VARIANTS[::14])


@pytest.mark.parametrize(("old", "new"), [(39, 42), (39, 36), (-75, -72), (180, -177), (0, -3)])
def test_neighbouring_zones_are_good_to_a_millimetre_in_both_hemispheres(old, new):
    chance = np.random.default_rng(5)
    B, share = chance.uniform(-83, 83, 300), chance.uniform(-1 / 6, 7 / 6, 300)
    plane = f"+proj=tmerc +ellps=krass +lon_0={old} +axis=neu"
    L = old + share * ((new - old + 180) % 360 - 180)
    x, y = Transformer.from_crs("+proj=longlat +ellps=krass", plane).transform(L, B)
    values = LAB.sheet.solve({"x": x, "y": y, "L0_from": old, "L0_to": new})
    x2, y2 = transferred(x, y, old, new)
    assert np.hypot(values["x2"] - x2, values["y2"] - y2).max() < 0.001
    assert np.hypot(values["wx"], values["wy"]).max() < 0.001


def test_a_far_meridian_fails_the_control_and_still_gives_the_exact_answer():
    solution = LAB.solve(1, {"L0_to": 63})
    assert not solution.within_tolerance
    assert "does not come back" in solution.warnings[0]
    exact = transferred(solution.values["x"], solution.values["y"], 39, 63)
    assert (solution.exact["x2"], solution.exact["y2"]) == pytest.approx(exact, abs=1e-6)


def test_a_conventional_ordinate_is_noticed():
    assert "conventional ordinate of zone 7" in LAB.solve(1, {"y": "7 490 891,297"}).warnings[0]


def test_the_way_back_uses_nothing_of_the_way_there_but_its_result():
    back = [row for section in LAB.sheet.named(["return", "close"]) for row in section.rows]
    borrowed = {key for row in back for key in row.inputs} - {row.key for row in back}
    assert borrowed == {"x2", "y2", "L0_from", "L0_to", "x", "y"}


def test_the_manuals_misprint_is_named_in_a_renamed_row():
    solution = LAB.solve(1)
    row = LAB.sheet.quantities["a24_back"]
    c = solution.values["c_back"]
    wrong = ((0.0000076 * c + 0.025269) * c + 0.25) * c - 0.0416667
    mark = mark_sheet(solution, Attempt({row.key: wrong})).rows[row.key]
    assert (mark.verdict, "lost a zero" in mark.hint) == (Verdict.WRONG, True)


@pytest.mark.parametrize(
    "edits",
    [{}, {"x": -3e6, "y": 0}, {"L0_to": -141}, {"L0_to": 39}, {"x": 10_002_137.498, "y": 9e6}, {"x": 0, "L0_to": 135}],
    ids=str,
)
def test_any_givens_can_be_drawn(edits):
    solution = LAB.solve(1, edits)
    assert "Plane of the new zone" in to_svg(LAB.drawings[0].draw(solution.values))
    assert math.isfinite(solution.exact["B"])
