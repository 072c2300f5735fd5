from dataclasses import replace

import numpy as np
import pytest

from geodesy_core.course.lab14_heights import LAB, SHEET
from geodesy_core.course.lab14_heights.variants import make_world
from geodesy_core.drawing.figure import drawn
from geodesy_core.geodesy import exact
from geodesy_core.geodesy.ellipsoid import GRS80
from geodesy_core.geodesy.gravity import SEA_LEVEL
from geodesy_core.sheet.lab import VARIANTS

SECOND = 1 / 3600


def faultless(world):
    """The sheet solved from unrounded observations and the day's true refraction."""
    return SHEET.solve({**LAB.example_givens, **world.observe(1.5, 1.3), "k": world.k})


def truth(world):
    number = SEA_LEVEL - world.field.potential(world.places)
    line = exact.inverse(world.B[0], world.L[0], world.B[-1], world.L[-1], GRS80)
    return {
        "C": number,
        "H_normal": world.normal_heights,
        "H_dynamic": number / 9.806199203,
        "zeta": world.H - world.normal_heights,
        "H": world.H,
        "h_both": world.H[-1] - world.H[0],
        "k_found": world.k,
        "s": line.s,
        "A": line.A1,
    }


def denser(world, times):
    """The same loop with more benchmarks along each side."""
    at, known = np.arange(8 * times) / times, np.arange(8)
    return replace(world, **{key: np.interp(at, known, getattr(world, key), period=8) for key in "BLH"})


def test_the_examples_are_reproduced_and_ours_prints_the_truth():
    assert [example.disagreements() for example in LAB.examples] == [[], []]
    true = truth(make_world(0))
    for printed in LAB.examples[0].printed:
        unit = SHEET.quantities[printed.key].unit
        half_digit = unit.step(len(printed.text.partition(".")[2])) / 2
        assert unit.read(printed.text) == pytest.approx(printed.pick(true), abs=half_digit)


def test_every_variant_recovers_its_world_within_the_stated_errors():
    against_truth = {
        "C": 0.005, "H_normal": 0.0004, "H_dynamic": 0.0005, "zeta": 0.022, "H": 0.022,
        "h_both": 0.001, "k_found": 0.001, "s": 0.002, "A": 0.01 * SECOND,
    }  # fmt: skip
    against_exact = {"H_normal": 0.0003, "h_one": 0.002, "s": 0.0001, "A": 0.003 * SECOND}
    for n in VARIANTS:
        solution, true = LAB.solve(n), truth(make_world(n))
        assert solution.warnings == []
        for target, limits in ((true, against_truth), (solution.exact, against_exact)):
            for key, limit in limits.items():
                assert solution.values[key] == pytest.approx(target[key], abs=limit), (n, key)


@pytest.mark.parametrize("n", [1, 2, 3])
def test_astronomical_levelling_converges_on_the_true_quasigeoid(n):
    """So its error comes from the spacing, and no term is missing."""
    world = denser(make_world(n), 16)
    assert faultless(world)["zeta"] == pytest.approx(truth(world)["zeta"], abs=0.0005)


def test_faultless_levelling_does_not_close_but_the_potential_does():
    loops = [faultless(make_world(n)) for n in range(1, 11)]
    assert max(abs(values["W_h"]) for values in loops) > 0.01
    assert max(abs(values["W_C"]) / 9.8 for values in loops) < 0.0006


def test_the_small_corrections_match_the_geometry_of_a_long_high_sight():
    """With no deflection and a sight of 100 km, leaving out δ2 or δ3 would show."""
    givens = {**LAB.example_givens, "D": 100_000.0, "alpha": 45.0}
    values = SHEET.solve(givens | {"phi": givens["B"], "lam": givens["L"]})
    true = LAB.exact(values)
    assert abs(values["delta2"]) > 0.05 and abs(values["delta3"]) > 0.01
    assert values["A"] == pytest.approx(true["A"], abs=0.002 * SECOND)
    assert values["s"] == pytest.approx(true["s"], abs=0.002)


def test_the_level_agrees_with_a_circular_ray_over_a_sphere():
    radius = 6_371_000
    for n in VARIANTS[::10]:
        values = LAB.solve(n).values
        distances, ray = np.array([values["d_a"], values["d_b"]]), radius / values["k"]
        sag = ray - np.sqrt(ray**2 - distances**2)
        feet = np.hypot(radius - sag, distances) - [values["a"], values["b"]]
        assert values["h_level"] == pytest.approx(feet[1] - feet[0], abs=1e-6)


def test_orthometric_height_agrees_with_gravity_integrated_through_a_slab():
    values = LAB.solve(1).values
    slab = 2 * np.pi * 6.6743e-11 * 2670
    for g, height, number in zip(values["g"] * 1e-5, values["H_ortho"], values["C"], strict=True):
        depth = (np.arange(100) + 0.5) / 100 * height
        inside = g + 3.086e-6 * depth - 2 * slab * depth
        assert inside.mean() * height == pytest.approx(number, abs=0.002)


def test_corrections_to_the_rises_give_the_normal_heights_and_foretell_the_misclosure():
    for n in VARIANTS:
        values = LAB.solve(n).values
        assert values["H_corrected"] == pytest.approx(values["H_normal"], abs=1e-5, rel=0)
        assert values["W_theory"] == pytest.approx(values["W_h"], abs=0.0006)


@pytest.mark.parametrize(
    ("key", "blunder", "warning"),
    [
        ("h", 0.1 * np.eye(8)[2], "potential"),
        ("phi", 10 * SECOND * np.eye(8)[2], "astronomical levelling"),
        ("lam", np.eye(8)[2], "deflection at Rp3"),
        ("D", 0.05, "Reduced length"),
        ("z21", 10 * SECOND, "both ends"),
        ("alpha", SECOND, "Laplace"),
    ],
)
def test_a_blunder_is_noticed(key, blunder, warning):
    solution = LAB.solve(1, {key: LAB.variant(1)[key] + blunder})
    assert any(warning in text for text in solution.warnings)
    assert not solution.within_tolerance


@pytest.mark.parametrize(
    "edits",
    [
        {"D": 1},
        {"B": [90] * 8, "phi": [90] * 8, "L": [0] * 8, "lam": [0] * 8},
        {"marks": [r"$\bad$"] * 8, "h": [9000] * 8},
        {given.key: LAB.example_givens[given.key][:1] for given in SHEET.givens if given.over},
    ],
)
def test_absurd_givens_give_warnings_and_drawings(edits):
    solution = LAB.solve(1, edits)
    assert solution.as_json()["warnings"]
    assert all(drawn(drawing, solution) for drawing in LAB.drawings)
