from functools import cache

import numpy as np
import pytest

from geodesy_core.course import find_lab
from geodesy_core.course.lab13_adjustment import LAB, conditions
from geodesy_core.course.lab13_adjustment.common import solve
from geodesy_core.text.errors import InputError
from tests.support import marked, solved_work

solved = cache(LAB.solve)
SOME = (None, 2, 5, 42, 99)
AGREEMENT = {"H": 1e-9, "x": 2e-5, "y": 2e-5, "x_strict": 2e-4, "y_strict": 2e-4, "phi": 0.02}
AGREEMENT |= dict.fromkeys(("v_left", "v_right", "v_central", "mu_angle"), 1e-4)


def test_every_variant_passes_its_controls_and_agrees_with_the_general_adjustment():
    for n in range(1, 100):
        solution = solved(n)
        assert not solution.warnings and len(solution.exact) == 17
        for key, exact in solution.exact.items():
            assert solution.values[key] == pytest.approx(exact, abs=AGREEMENT.get(key, 0.01), rel=0), (n, key)


@pytest.mark.parametrize("n", SOME)
def test_station_adjustment_is_a_two_way_least_squares_fit(n):
    values = solved(n).values
    readings = np.unwrap([values[f"R{k}"] for k in (1, 2, 3)], period=360).ravel() * 3600
    design = np.hstack([np.kron(np.eye(3), np.ones((5, 1))), np.tile(np.eye(5)[:, 1:], (3, 1))])
    fit, squares, *_rest = np.linalg.lstsq(design, readings)
    assert values["M_mean"][1:] * 3600 == pytest.approx(fit[3:], abs=1e-6)
    assert values["mu_round"] == pytest.approx(np.sqrt(squares[0] / 8))


@pytest.mark.parametrize("n", SOME)
def test_the_reductions_match_exact_geometry(n):
    values = solved(n).values
    sights = np.exp(1j * np.radians(values["M_mean"]))
    centre = values["e"] * np.exp(-1j * np.radians(values["theta"]))
    lines = sights * (values["D"] - values["e1"] * np.exp(-1j * np.radians(values["theta1"]))) - centre
    assert abs(lines) == pytest.approx(values["S"], abs=3e-5, rel=0)
    assert np.angle(lines / sights, deg=True) * 3600 == pytest.approx(values["c"] + values["r"], abs=0.005)


@pytest.mark.parametrize("n", SOME)
def test_the_adjusted_angles_close_lab_7(n):
    values = solved(n).values
    angles = {
        f"angle{number}": angle
        for key, numbers in conditions.NUMBERS.items()
        for number, angle in zip(numbers, values[key] + values[f"v_{key}"] / 3600, strict=True)
    }
    closed = find_lab(7).solve(None, angles).values
    assert [closed[key] for key in ("W1", "W2", "W3", "horizon", "side_gap")] == pytest.approx([0] * 5, abs=1e-3)


@pytest.mark.parametrize("n", SOME)
def test_the_weighted_mean_is_the_least_squares_height(n):
    values = solved(n).values
    roots = values["length"][:2] ** -0.5
    heights = np.array([values["H_A"], values["H_B"]]) + values["h"][:2]
    assert values["H_weighted"] == pytest.approx(np.linalg.lstsq(roots[:, None], roots * heights)[0][0], abs=1e-9)


@pytest.mark.parametrize(
    ("key", "typed", "hint"),
    [
        ("share", "length[0] / (length[1] + length[0])", "not L"),
        ("H_weighted", "0.5 * H_from_A + 0.5 * H_from_B", "plain mean"),
    ],
)
def test_a_wrong_weighting_is_named(key, typed, hint):
    assert hint in str(marked(LAB, solved_work(LAB, **{key: typed})).rows[key].hint)


def test_every_variant_meets_its_control_rows():
    for values in (solved(n).values for n in range(1, 100)):
        for key in ("pvv_h", "pvv", "vv", "side_OP"):
            assert values[f"{key}_again"] == pytest.approx(values[key], abs=2e-5, rel=0)
        assert np.hstack([values[f"W_{name}_adj"] for name in ("figure", "horizon", "pole")]) == pytest.approx(
            0, abs=1e-4
        )


@pytest.mark.parametrize("n", SOME)
def test_the_adjusted_sides_obey_the_sine_rule_of_the_sphere(n):
    values = solved(n).values
    for line, sides in enumerate(
        (("side_OQ", "side_OP", "base"), ("side_OR", "side_OQ", "side_QR"), ("side_OP", "side_OR", "side_RP"))
    ):
        angles = np.radians([values[f"{key}_adj"][line] for key in conditions.NUMBERS])
        ratios = 6_380_000 * np.sin([values[side] / 6_380_000 for side in sides]) / np.sin(angles)
        assert np.ptp(ratios) < 0.001


@pytest.mark.parametrize(
    ("key", "typed"),
    [
        ("pvv_h_again", "sum(p * v_h**2)"),
        ("pvv_again", "pvv"),
        ("vv_again", "vv"),
        ("side_OP_again", "side_OP"),
        ("W_pole_adj", "W_pole - W_pole"),
    ],
)
def test_restating_does_not_earn_a_control(key, typed):
    assert not marked(LAB, solved_work(LAB, **{key: typed})).rows[key].earned


@pytest.mark.parametrize(
    ("key", "typed"),
    [
        ("share", "length[1] / (length[0] + length[1])"),
        ("H_weighted", "(H_from_A / length[0] + H_from_B / length[1]) / (1 / length[0] + 1 / length[1])"),
        ("l_h", "1000 * (column(H0[0] - H_A, H0[0] - H_B, H0[1] - H0[0], H0[1] - H_B, H_C - H0[1]) - h)"),
        ("a_S", "(x0 - X) / S0"),
        ("cot_right", "cos(radians(right)) / sin(radians(right))"),
        ("W_pole", "rho * (sum(ln(sin(radians(left)))) - sum(ln(sin(radians(right)))))"),
        ("N_f2", "column(0, 3, 0, 1, cot_left[1] - cot_right[1])"),
    ],
)
def test_a_row_formed_from_its_rule_in_another_way_is_right(key, typed):
    assert LAB.sheet.quantities[key].on_request
    assert marked(LAB, solved_work(LAB, **{key: typed})).rows[key].verdict == "right"


def test_only_the_blundered_variants_of_lab_7_are_replaced():
    for n in range(1, 21):
        seventh = find_lab(7).solve(n).values
        blundered = abs(seventh["horizon"]) > 30 or abs(seventh["side_gap"]) > 1
        assert (solved(n).givens["left"][0] != seventh["angle1"]) == blundered, n


def test_the_simple_rule_is_lab_8s_without_its_rounding():
    for n in range(1, 100):
        ours, eighth = solved(n).values, find_lab(8).solve(n).values
        assert np.hypot(ours["x_simple"] - eighth["x"], ours["y_simple"] - eighth["y"]).max() < 0.05


@pytest.mark.parametrize("line", range(5))
def test_the_lessons_blunder_is_found(line):
    distances = solved(1).givens["D"] + 0.05 * np.eye(5)[line]
    assert f"distance to K{line + 1}" in LAB.solve(1, {"D": distances}).warnings[0]


def test_standardised_residuals_have_unit_variance():
    for key in ("w_M", "w_S"):
        assert np.std([solved(n).values[key] for n in range(1, 100)]) == pytest.approx(1, abs=0.1)


@pytest.mark.parametrize(
    "edits",
    [
        {"X": [0] * 5, "Y": [0] * 5, "x0": 0, "y0": 0},
        {"R1": [0] * 5, "x0": 1e8, "target": ["$^$", "P", "P", "", "<b>"]},
        {"left": [0, 0, 0], "central": [180] * 3},
        {"right": [0, 180, 0]},
        {"beta": [180] * 9, "side": [0.01] * 9, "T": 1e7},
    ],
)
def test_hopeless_givens_give_a_warning_and_figures(edits):
    solution = LAB.solve(1, edits)
    assert solution.as_json()["warnings"]
    for drawing in LAB.drawings:
        drawing.draw(solution.values).draw_without_rendering()


def test_the_levelling_network_keeps_its_shape():
    with pytest.raises(InputError, match="line has 2 values, but 5"):
        LAB.solve(1, {"line": "a; b", "h": "1; 2", "length": "1; 1"})


def test_solve_takes_columns():
    assert solve([1, 0], [2, 1], [5, 2]) == pytest.approx([1, 2])
    assert np.isnan(solve([1, 1], [1, 1], [1, 2])).all()
    for wild in ([], [1, 2], [[1, 2], [3]], [..., ...], [[1, 2], [3, 4]]):
        with pytest.raises(InputError, match="square matrix"):
            solve(*wild)
