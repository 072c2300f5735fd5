import numpy as np
import pytest

from geodesy_core.course.lab17_quasigeoid import LAB
from geodesy_core.course.lab17_quasigeoid.rows import SECTORS
from geodesy_core.sheet.lab import VARIANTS
from geodesy_core.text.angles import RHO
from tests.support import digest, marked, solved_work


def test_the_variants_never_change():
    assert digest(LAB) == "bbf2fbe0b67bf7d3"


def test_every_variant_keeps_within_the_stated_errors_of_egm96():
    stated = {
        "zeta_local": "0.075",
        "xi_local": "0.27",
        "eta_local": "0.27",
        "zeta": "0.076",
        "xi": "0.49",
        "eta": "0.49",
    }
    stated |= {"dzeta_astro": "1.32", "dzeta": "0.18", "tilt": "0.008", "tilt_sea": "0.06"}
    solutions = list(map(LAB.solve, VARIANTS))
    for key, text in stated.items():
        worst = max(np.max(abs(each.values[key] - each.exact[key])) for each in solutions)
        assert round(worst, len(text.partition(".")[2])) <= float(text), key


@pytest.mark.parametrize("degree", [2, 3, 6])
def test_a_template_over_the_whole_sphere_returns_a_harmonic(degree):
    """A height anomaly of one degree n goes with the gravity anomaly G (n − 1) ζ / R. Its pole is 40° north of O."""
    edges = np.append(np.geomspace(10, 400, 30)[:-1], np.linspace(400, 20_000, 72))
    psi, pole = (edges[1:] + edges[:-1]) / 2 / 6371, np.radians(40)
    harmonic, to_gravity = np.polynomial.Legendre.basis(degree), 981_000 * (degree - 1) / 6_371_000
    edits = {"ring": range(100), "r_in": edges[:-1], "r_out": edges[1:], "g0": to_gravity * harmonic(np.cos(pole))}
    for number, sector in enumerate(SECTORS):
        cosine = np.cos(psi) * np.cos(pole) + np.sin(psi) * np.sin(pole) * np.cos(number * np.pi / 4)
        edits[f"g{sector}"] = to_gravity * harmonic(cosine)
    values = LAB.solve(1, edits).values
    slope = harmonic.deriv()(np.cos(pole)) * np.sin(pole) / 6_371_000
    assert values["zeta_local"] == pytest.approx(harmonic(np.cos(pole)), rel=0.01)
    assert (values["xi_local"], values["eta_local"]) == pytest.approx((-RHO * slope, 0), rel=0.01)


def test_an_edit_takes_away_the_true_values_that_it_spoils():
    assert set(LAB.solve(3).exact) - set(LAB.solve(3, {"g0": 500}).exact) == {"zeta_local", "zeta"}


@pytest.mark.parametrize(
    ("key", "printed"),
    [
        ("tilt_sea", "column(th_sea[0] * cos(radians(A_track[0])), th_sea[0] * sin(radians(A_track[0])))"),
        ("th_sea", "column(zeta_sea[1] - zeta_sea[0], zeta_sea[3] - zeta_sea[2]) / s_sea * rho"),
    ],
)
def test_the_errata_are_named(key, printed):
    assert marked(LAB, solved_work(LAB, **{key: printed})).rows[key].slip == "misprint"


@pytest.mark.parametrize(
    ("edits", "words"),
    [
        ({"x": [10, 20, 90]}, "outside the triangle"),
        ({"A_track": [30, 212]}, "nearly parallel"),
        ({"r_in": [10] * 9}, "Each ring must begin"),
    ],
)
def test_givens_beyond_the_method_are_named(edits, words):
    assert words in LAB.solve(1, edits).warnings[0]
