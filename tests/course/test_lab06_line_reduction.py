import numpy as np
import pytest
from pyproj import Geod, Proj

from geodesy_core.course.lab06_line_reduction import LAB, in_zone_8
from geodesy_core.text.angles import wrap

GEOD = Geod(ellps="krass")
PROJECTION = Proj(proj="tmerc", ellps="krass")


def true_lines(count):
    """Givens that agree with each other, in every direction and quarter of the zone, with their chords."""
    random = np.random.default_rng(6)
    x1, y1 = random.uniform(-7.7e6, 7.7e6, count), random.uniform(-370e3, 370e3, count)
    chord, bearing = random.uniform(1e3, 50e3, count), random.uniform(0, 360, count)
    x2, y2 = x1 + chord * np.cos(np.radians(bearing)), y1 + chord * np.sin(np.radians(bearing))
    (l1, B1), (l2, B2) = PROJECTION(y1, x1, inverse=True), PROJECTION(y2, x2, inverse=True)
    A12, A21, s = GEOD.inv(l1, B1, l2, B2)
    givens = {"B1": B1, "B2": B2, "x1": x1, "y1": y1, "x2": x2, "y2": y2, "s": s, "A12": A12 % 360, "A21": A21 % 360}
    return givens, chord, bearing, PROJECTION.get_factors(l1, B1).meridian_convergence


def failed(solution):
    return [control.label for control in solution.controls if not control.passed]


def test_random_lines_reduce_to_their_chords():
    givens, chord, bearing, convergence = true_lines(5000)
    rows = LAB.sheet.solve(givens)
    assert abs(rows["d"] - chord).max() < 0.004
    assert abs(rows["gamma1"] - convergence).max() * 3600 < 0.003
    assert abs(wrap(rows["alpha12"] - bearing, -180)).max() * 3600 < 0.003
    assert abs(wrap(rows["alpha21"] - bearing - 180, -180)).max() * 3600 < 0.003


def test_the_exact_reduction_of_a_true_line_is_its_chord():
    givens, chord, bearing, _convergence = true_lines(40)
    for k in range(40):
        solution = LAB.solve(1, {key: column[k] for key, column in givens.items()})
        assert solution.exact["d"] == pytest.approx(chord[k], abs=1e-6)
        assert solution.exact["alpha12"] == pytest.approx(bearing[k], abs=1e-8)
        assert solution.exact["alpha21"] == pytest.approx((bearing[k] + 180) % 360, abs=1e-8)
        assert not solution.warnings


def test_every_variant_is_within_2_mm_and_a_thousandth_of_a_second():
    for solution in map(LAB.solve, range(1, 100)):
        gaps = {key: abs(solution.values[key] - value) for key, value in solution.exact.items()}
        assert gaps["d"] < 0.002
        assert max(gaps["delta12"], gaps["delta21"], gaps["alpha12"] * 3600, gaps["alpha21"] * 3600) < 0.001


def test_the_printed_length_is_a_warning_and_the_true_one_passes():
    for n in (None, *range(1, 100)):
        printed = LAB.solve(n)
        assert failed(printed) == ["Chord d less the chord from the coordinates"]
        assert printed.within_tolerance
        assert not LAB.solve(n, {"s": 14_281.354}).warnings
    assert LAB.solve(None, {"s": 14_281.354}).values["d"] == pytest.approx(14_311.32, abs=0.005)


def test_the_zone_8_reading():
    solution = LAB.solve(None, in_zone_8(LAB.example_givens))
    expected = {"y1": -87_382.17, "y2": -85_519.82, "ds": 1.825, "delta12": 3.115, "delta21": -3.092}
    assert {key: solution.values[key] for key in expected} == pytest.approx(expected, abs=0.0005)
    assert "Back bearing less the bearing and 180°" in failed(solution)


def test_ordinates_typed_as_printed_are_pointed_out():
    assert "zone 8" in LAB.solve(None, {"y1": "8 412 617.83"}).warnings[0]


def test_coincident_points_are_pointed_out():
    assert "coincide" in LAB.solve(None, {"x2": 5_963_124.81, "y2": 412_617.83}).warnings[0]


def test_the_consistent_length_passes_the_control_that_the_printed_one_fails():
    preset = LAB.presets["Use the length that fits the coordinates"]
    assert preset(LAB.example_givens)["s"] == pytest.approx(14_281.354, abs=0.01)
    for n in (1, 7, 50, 99):
        assert not LAB.solve(n).controls[0].passed
        assert LAB.solve(n, preset(LAB.variant(n))).warnings == []
