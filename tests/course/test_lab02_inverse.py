import numpy as np
import pytest
from pyproj import Geod

from geodesy_core.course import lab01_direct
from geodesy_core.course.lab02_inverse import LAB
from geodesy_core.text.angles import wrap

GEOD = Geod(ellps="krass")


def errors(rows):
    A1, A2, s = GEOD.inv(rows["L1"], rows["B1"], rows["L2"], rows["B2"])
    return abs(rows["s"] - s).max(), abs(wrap(np.array([rows["A1"] - A1, rows["A2"] - A2]), -180)).max() * 3600


def between(B1, L1, B2, L2):
    return LAB.solve(1, {"B1": B1, "L1": L1, "B2": B2, "L2": L2})


def test_every_variant_is_within_14_cm_and_has_no_warning():
    metres, seconds = errors(LAB.every_variant)
    assert metres < 0.14
    assert seconds < 0.004
    assert not any(LAB.solve(n).warnings for n in range(1, 100))


def test_the_givens_are_the_points_of_lab_1_as_printed():
    for n in range(1, 100):
        first, second = lab01_direct.LAB.solve(n).values, LAB.variant(n)
        assert all(given.show(first[given.key]) == given.show(second[given.key]) for given in LAB.sheet.givens)


@pytest.mark.parametrize(("longest", "error"), [(1e6, 0.04), (10e6, 0.4), (19e6, 3), (19.6e6, 17)])
def test_random_lines_in_all_quadrants_and_both_hemispheres(longest, error):
    random = np.random.default_rng(2)
    B1, L1, A1, s = (random.uniform(*span, 5000) for span in ((-89, 89), (-180, 180), (0, 360), (100, longest)))
    L2, B2, _A2 = GEOD.fwd(L1, B1, A1, s)
    metres, seconds = errors(LAB.sheet.solve({"B1": B1, "L1": L1, "B2": B2, "L2": L2}))
    assert metres < error
    assert longest > 10e6 or seconds < 0.005


@pytest.mark.parametrize(
    ("points", "cause", "lost"),
    [
        ((10, 5, 50, 5), "meridian", {"A1", "A2"}),
        ((0, 0, 0, 50), "equator", {"A1", "A2", "s"}),
        ((0, 0, 0, -50), "equator", {"A1", "A2", "s"}),
        ((33.3, 3, 33.3, 3), "coincide", {"A1", "A2", "s"}),
        ((45, 0, -45, 179.6), "antipode", set()),
    ],
)
def test_where_the_method_fails_it_says_so_and_gives_the_exact_answer(points, cause, lost):
    solution = between(*points)
    content = solution.as_json()
    assert cause in content["warnings"][0]
    assert {key for key in ("A1", "A2", "s") if content["rows"][key] is None} == lost
    B1, L1, B2, L2 = points
    assert content["exact"]["s"] == pytest.approx(GEOD.inv(L1, B1, L2, B2)[2], abs=1e-6)
    assert solution.within_tolerance


def test_a_line_across_the_date_line_goes_the_short_way():
    assert between(50, 179, 51, -179).values["l"] == pytest.approx(2)
