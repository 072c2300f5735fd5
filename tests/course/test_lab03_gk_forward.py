import numpy as np
import pytest
from pyproj import Proj

from geodesy_core.course.lab03_gk_forward import LAB
from geodesy_core.marking.attempt import Attempt
from geodesy_core.marking.verdicts import mark_sheet

PROJECTION = Proj(proj="tmerc", ellps="krass")


def error(rows):
    y, x = PROJECTION(rows["l"], rows["B"])
    return np.hypot(rows["x"] - x, rows["y"] - y).max()


def test_every_variant_is_within_1_mm_and_has_no_warning():
    assert error(LAB.every_variant) < 0.001
    assert not any(LAB.solve(n).warnings for n in range(1, 100))


@pytest.mark.parametrize(("widest", "metres"), [(3.5, 0.00025), (6, 0.001), (9, 0.012), (12, 0.087)])
def test_random_points_in_all_four_quarters_of_a_zone(widest, metres):
    random = np.random.default_rng(3)
    points = {"B": random.uniform(-83, 83, 5000), "l": random.uniform(-widest, widest, 5000)}
    assert error(LAB.sheet.solve(points)) < metres


def test_far_from_the_central_meridian_it_warns_and_gives_the_exact_point():
    solution = LAB.solve(1, {"B": 30, "l": -25})
    assert "central meridian" in solution.warnings[0]
    assert (solution.exact["y"], solution.exact["x"]) == pytest.approx(PROJECTION(-25, 30), abs=1e-6)


def test_the_manuals_own_x_is_recognised_as_its_misprint():
    mark = mark_sheet(LAB.solve(None), Attempt({"x": 5_281_288.427})).rows["x"]
    assert mark.slip == "misprint"
