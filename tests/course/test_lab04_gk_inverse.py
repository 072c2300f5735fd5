import numpy as np
import pytest
from pyproj import Geod, Proj

from geodesy_core.course.lab04_gk_inverse import LAB

PROJECTION = Proj(proj="tmerc", ellps="krass")


def error(rows):
    l, B = PROJECTION(rows["y"], rows["x"], inverse=True)
    return Geod(ellps="krass").inv(l, B, rows["l"], rows["B"])[2].max()


def test_every_variant_is_within_15_mm_and_has_no_warning():
    assert error(LAB.every_variant) < 0.015
    assert not any(LAB.solve(n).warnings for n in range(1, 100))


@pytest.mark.parametrize(("widest", "metres"), [(3.5, 0.0002), (9, 0.015), (12, 0.205)])
def test_random_points_in_all_four_quarters_of_a_zone(widest, metres):
    random = np.random.default_rng(4)
    y, x = PROJECTION(random.uniform(-widest, widest, 5000), random.uniform(-83, 83, 5000))
    assert error(LAB.sheet.solve({"x": x, "y": y})) < metres


def test_far_from_the_central_meridian_it_warns_and_gives_the_exact_point():
    y, x = PROJECTION(-25, 50)
    solution = LAB.solve(1, {"x": x, "y": y})
    assert "central meridian" in solution.warnings[0]
    assert solution.exact == pytest.approx({"B": 50, "l": -25})


def test_a_conventional_ordinate_is_pointed_out():
    warning = LAB.solve(1, {"y": "7 490 891.297"}).warnings[0]
    assert "zone 7" in warning
    assert "−9108.703" in warning
