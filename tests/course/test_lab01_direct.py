import numpy as np
import pytest
from pyproj import Geod

from geodesy_core.course.lab01_direct import LAB
from geodesy_core.text.angles import wrap

GEOD = Geod(ellps="krass")


def errors(rows):
    L2, B2, A2 = GEOD.fwd(rows["L1"], rows["B1"], rows["A1"], rows["s"])
    return GEOD.inv(L2, B2, rows["L2"], rows["B2"])[2], abs(wrap(rows["A2"] - A2, -180)) * 3600


def test_every_variant_is_within_14_mm():
    metres, seconds = errors(LAB.every_variant)
    assert metres.max() < 0.014
    assert seconds.max() < 0.0001


def test_random_lines_in_all_quadrants_and_both_hemispheres():
    random = np.random.default_rng(1)
    ranges = {"B1": (-89, 89), "L1": (-180, 180), "A1": (0, 360), "s": (0, 20e6)}
    metres, seconds = errors(LAB.sheet.solve({key: random.uniform(*span, 10_000) for key, span in ranges.items()}))
    assert metres.max() < 0.0315
    assert np.median(seconds) < 0.001


@pytest.mark.parametrize("B1", [-45, 0, 45])
@pytest.mark.parametrize("A1", [0, 90, 180, 270])
def test_lines_that_start_along_a_meridian_or_a_parallel(B1, A1):
    solution = LAB.solve(1, {"B1": B1, "A1": A1, "s": 12e6})
    assert errors(solution.values)[0] < 0.0315
    assert not solution.warnings
