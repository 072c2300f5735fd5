import numpy as np
import pytest
from pyproj import Geod

from geodesy_core.course.lab07_legendre import LAB

GEOD = Geod(ellps="krass")


def failing(label):
    return [n for n in range(1, 100) if any(label in each.label and not each.passed for each in LAB.solve(n).controls)]


def test_only_the_known_printed_variants_fail_their_controls():
    assert failing("triangle") == []
    assert failing("horizon") == [1, 11, 13, 17, 19, 20]
    assert failing("sides") == [5, 9]
    assert not LAB.solve(5).within_tolerance


def test_the_side_control():
    gaps = [LAB.solve(n).values["side_gap"] for n in (None, 9, 5)]
    assert gaps == pytest.approx([-0.083, 1.9, -5600], rel=0.01)


def test_generated_variants_differ_and_have_errors_of_about_a_second():
    rows = {key: column[21:] for key, column in LAB.every_variant.items()}
    assert len(set(rows["side1"])) == 79
    misclosures = np.array([rows[key] for key in ("W1", "W2", "W3", "horizon")])
    assert misclosures.std() / np.sqrt(3) == pytest.approx(1, abs=0.15)
    assert abs(misclosures.mean()) < 0.3


def test_every_variant_is_within_a_hundredth_of_a_millimetre():
    for solution in map(LAB.solve, range(1, 100)):
        assert {key: solution.values[key] for key in solution.exact} == pytest.approx(solution.exact, abs=1e-5)


@pytest.mark.parametrize("seed", range(20))
def test_a_true_network_anywhere_on_the_ellipsoid(seed):
    random = np.random.default_rng(seed)
    centre = (0, random.uniform(-80, 80))
    azimuths = random.uniform(0, 360) + np.array([0, 120, 240]) + random.uniform(-20, 20, 3)
    P, Q, R = (GEOD.fwd(*centre, azimuth, random.uniform(15e3, 30e3))[:2] for azimuth in azimuths)
    angles, sides = {}, {}
    for triangle in ({1: P, 2: Q, 3: centre}, {4: Q, 5: R, 6: centre}, {9: R, 7: P, 8: centre}):
        for k, at in triangle.items():
            one, other = (point for point in triangle.values() if point != at)
            angles[f"angle{k}"] = abs((GEOD.inv(*at, *one)[0] - GEOD.inv(*at, *other)[0] + 180) % 360 - 180)
            sides[f"side{k}"] = GEOD.inv(*one, *other)[2]
    solution = LAB.solve(1, {"Bm": centre[1], "side3": sides["side3"], **angles})
    assert {key: solution.values[key] for key in sides} == pytest.approx(sides, abs=1e-4)
    assert solution.exact == pytest.approx({key: sides[key] for key in solution.exact}, abs=1e-4)
    assert max(abs(solution.values[key]) for key in ("W1", "W2", "W3", "horizon")) < 0.001
    assert not solution.warnings


@pytest.mark.parametrize(
    ("edits", "cause"), [({"side3": 400e3}, "too large"), ({"angle1": 0, "angle2": 0, "angle3": 180}, "do not make")]
)
def test_where_the_method_fails_it_says_so(edits, cause):
    assert cause in LAB.solve(2, edits).warnings[0]


def test_one_table_holds_the_three_triangles():
    table = LAB.sheet.sections[-1].layout(LAB.solve(None).values)
    lines = [[cell.text for cell in line] for line in table.body]
    sums = [line for line in lines if line[0] == "Σ"]
    assert [line[1] for line in sums[1:]] == ["179°59′58.80″", "180°00′00.52″"]
    assert [line[5] for line in sums] == ["180°00′00.000″"] * 3
    ratios = [float(line[-1].replace("\u202f", "")) / float(line[-2]) for line in lines[:3]]
    assert ratios == pytest.approx([ratios[0]] * 3, abs=0.001)
    assert "0.083" in lines[-1][0]
