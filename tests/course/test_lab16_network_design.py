import numpy as np
import pytest
from scipy.stats import chi2

from geodesy_core.course.lab16_network_design import LAB
from geodesy_core.course.lab16_network_design.variants import FIT_LIMIT, LOOP_LIMIT, centres
from geodesy_core.sheet.lab import VARIANTS
from tests.support import digest


def test_the_variants_never_change():
    assert digest(LAB) == "e6a9808e3235c90f"


def test_every_variant_agrees_with_general_least_squares_and_with_the_true_centres():
    limits = {"e": 0.0003, "theta": 1 / 60, "centre": 0.0009, "d": 1e-12}
    worst = {}
    for solution in map(LAB.solve, VARIANTS):
        expected = {**solution.exact, **centres(solution.variant).true}
        assert len(expected) == 14
        for key, value in expected.items():
            gap = np.max(abs(LAB.sheet.quantities[key].unit.difference(solution.values[key], value)))
            worst[key] = max(gap, worst.get(key, 0))
    assert {key: gap for key, gap in worst.items() if not gap < limits.get(key, 1e-6)} == {}


@pytest.mark.parametrize("variant", [None, 1, 50])
def test_the_forecast_is_the_scatter_of_simulated_surveys(variant):
    """Each survey is solved by one Gauss-Newton step, with derivatives taken numerically."""
    values, random = LAB.solve(variant).values, np.random.default_rng(16)
    stations = values["x"] + 1j * values["y"]

    def observed(point):
        sigma = values["s_const"] / 1000 + values["s_ppm"] * 1e-6 * abs(stations)
        angles = np.angle((stations - point) / stations, deg=True) * 3600 / values["sigma_angle"]
        return np.append(angles, abs(stations - point) / sigma)

    design = np.c_[observed(0.001) - observed(0), observed(0.001j) - observed(0)]
    for key, lines in (("m_angle", design[:4]), ("m_side", design[4:]), ("m_both", design)):
        shifts = np.linalg.pinv(lines) @ random.normal(size=(len(lines), 400_000))
        assert np.sqrt(np.sum(shifts**2, axis=0).mean()) == pytest.approx(values[key], rel=0.0025)


def test_the_rounds_are_the_fewest_that_reach_the_target():
    for variant in range(1, 20):
        values = LAB.solve(variant).values
        enough, too_few = (
            LAB.solve(variant, {"sigma_angle": values["mu_round"] / rounds**0.5}).exact["m_angle"]
            for rounds in (values["rounds"], values["rounds"] - 1)
        )
        assert enough <= values["target"] < too_few


def test_the_limits_reject_one_sound_survey_in_a_hundred():
    assert pytest.approx(np.sqrt([chi2.ppf(0.99, 3), chi2.ppf(0.99, 5) / 5]), abs=0.005) == [LOOP_LIMIT, FIT_LIMIT]


@pytest.mark.parametrize(("preset", "control"), list(zip(LAB.presets.values(), (1, 2), strict=True)))
def test_a_blunder_fails_its_own_control(preset, control):
    controls = LAB.solve(1, preset(LAB.variant(1))).controls
    assert [place for place, each in enumerate(controls) if not each.passed] == [control]


def test_givens_that_fix_nothing_are_named():
    assert "in line with it" in LAB.solve(1, {"x": [10, 20, 30, 70], "y": [30, 60, 90, 210]}).warnings[0]
    assert "not on one line" in LAB.solve(1, {axis: [1e6, 2e6, 3e6, 4e6] for axis in "XYZ"}).warnings[0]
