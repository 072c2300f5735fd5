import numpy as np
import pytest
from scipy.integrate import quad, solve_ivp

from geodesy_core.course.lab19_relativity import LAB
from geodesy_core.sheet.lab import VARIANTS
from geodesy_core.text.angles import RHO
from tests.support import digest, marked, solved_work


def test_the_variants_never_change():
    assert digest(LAB) == "b2c9accb4d305b9b"


def test_every_variant_keeps_within_the_stated_errors():
    limits = {"L_G": 7e-16, "TCG_TT": 1.3e-6, "gain": 1e-4, "sagnac": 1e-4, "doppler": 2e-6, "aberration": 1e-7}
    errors = {key: [] for key in limits}
    for solution in map(LAB.solve, VARIANTS):
        true = {**solution.exact, "L_G": 6.969290134e-10}
        for key in limits:
            errors[key].append(abs(solution.values[key] - true[key]))
    assert [key for key, limit in limits.items() if not max(errors[key]) < limit] == []


@pytest.mark.parametrize(
    ("MJD", "TCG_TT", "TCB_TCG"),
    [
        (58000, 0.8945491, 19.0058975),
        (59321, 0.9740926, 20.6991089),
        (60777, 1.0617652, 22.5619515),
        (62950, 1.1926117, 25.3421805),
    ],
)
def test_the_time_scales_are_those_of_erfa(MJD, TCG_TT, TCB_TCG):
    """The values come from ERFA's tttcg, dtdb, tttdb and tdbtcb, at the Earth's centre."""
    values = LAB.solve(None, {"MJD": MJD}).values
    assert values["TCG_TT"] == pytest.approx(TCG_TT, abs=1.3e-6)
    assert values["TCB_TCG"] == pytest.approx(TCB_TCG, abs=46e-6)


def test_the_published_constants_of_gps_and_de_sitter():
    values = LAB.solve(None, {"f0": 10.23e6}).values
    assert 10.23e6 + values["detuning"] == pytest.approx(10_229_999.99543, abs=5e-6)
    assert values["periodic"] == pytest.approx(1e9 * -4.442807633e-10 * 0.01 * np.sqrt(26_561_750 * 0.75), rel=1e-7)
    assert values["de_sitter"] / 10 == pytest.approx(1.92, abs=0.005)


def test_mercury_advances_by_43_seconds_a_century():
    mercury = LAB.sheet.solve({**LAB.example_givens, "GM": 1.3271244e20, "a": 5.790905e10, "e": 0.20563})
    assert mercury["perigee"] / 10 == pytest.approx(42.98, abs=0.005)


@pytest.mark.parametrize("variant", [1, 2, 3, 4])
def test_the_clock_and_the_delay_agree_with_integrals(variant):
    values = LAB.solve(variant).values
    GM, a, e, c, r_Q = (values[key] for key in ("GM", "a", "e", "c", "r_Q"))

    def lead(E):
        """In nanoseconds for a radian of E, beyond the mean gain."""
        r = a * (1 - e * np.cos(E))
        rate = values["L_G"] - (2 * GM / r - GM / (2 * a)) / c**2 - values["gain"] / 86400e6
        return 1e9 * rate * r * np.sqrt(a / GM)

    assert quad(lead, 0, np.radians(values["E"]))[0] == pytest.approx(values["periodic"], abs=0.001)
    ray = np.exp(1j * np.radians(values["z"]))
    delay = quad(lambda s: 2 * GM / c**2 / abs(r_Q + s * ray), 0, values["D"])[0]
    assert (delay, abs(r_Q + values["D"] * ray)) == pytest.approx((values["shapiro"], values["r"]), rel=0, abs=1e-6)


def orbit_for_a_turn(values, extra):
    """The perigee's direction and the orbit's pole after one turn of a polar orbit, with an extra acceleration.

    Lengths are in a and times in 1 / n, so that GM is 1.
    """
    e = values["e"]

    def motion(_time, state):
        r, v = state[:3], state[3:]
        return [*v, *(extra(r, v) - r) / np.linalg.norm(r) ** 3]

    start = [1 - e, 0, 0, 0, 0, np.sqrt((1 + e) / (1 - e))]
    r, v = np.split(solve_ivp(motion, (0, 2 * np.pi), start, method="DOP853", rtol=1e-13, atol=1e-13).y[:, -1], 2)
    pole = np.cross(r, v)
    return np.cross(v, pole) - r / np.linalg.norm(r), pole


@pytest.mark.parametrize(("factor", "share"), [(4, 1), (3, 2 / 3)])
def test_the_equations_of_motion_need_a_4(factor, share):
    values = LAB.solve(None, {"c": 4e6, "e": 0.3}).values
    small = values["GM"] / values["a"] / values["c"] ** 2
    perigee, _pole = orbit_for_a_turn(
        values, lambda r, v: small * ((4 / np.linalg.norm(r) - v @ v) * r + factor * (r @ v) * v)
    )
    advance = 1000 * RHO * values["turns"] * np.arctan2(perigee[2], perigee[0])
    assert advance == pytest.approx(share * values["perigee"], rel=1e-3)


def test_the_node_follows_the_dragged_orbit():
    values = LAB.solve(None, {"c": 1e6, "e": 0.3}).values
    spin = np.array([0, 0, 2 * 9.8e8 * np.sqrt(values["GM"] / values["a"] ** 3) / values["c"] ** 2])
    _perigee, pole = orbit_for_a_turn(
        values, lambda r, v: 3 * np.cross(r, v) * (r @ spin) / (r @ r) + np.cross(v, spin)
    )
    assert 1000 * RHO * values["turns"] * np.arctan2(pole[0], -pole[1]) == pytest.approx(values["node"], rel=1e-4)


@pytest.mark.parametrize(
    ("key", "printed"),
    [
        ("TCB_TCG", "86400 * 1.48082687e-8 * (MJD - 43144) + 0.001657 * sin(radians(M_sun - 357.994))"),
        ("perigee", "4000 * pi * rho * turns * GM / c**2 / a / (1 - e * e)"),
    ],
)
def test_the_errata_are_named(key, printed):
    assert marked(LAB, solved_work(LAB, **{key: printed})).rows[key].slip == "misprint"


def test_the_laser_range_cannot_be_restated_and_an_impossible_orbit_is_named():
    assert not marked(LAB, solved_work(LAB, D_laser="D")).rows["D_laser"].earned
    assert "inside the Earth" in LAB.solve(1, {"e": 0.9}).warnings[0]
