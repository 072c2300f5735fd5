"""The givens of lab 16, observed in a simulated world whose true values are kept for the tests."""

from functools import cache
from itertools import combinations
from typing import Any

import numpy as np

from geodesy_core.course.further import Survey, with_columns
from geodesy_core.course.lab12_datums.variants import SK42_TO_WGS84
from geodesy_core.course.lab16_network_design.rows import LINES, SHEET
from geodesy_core.course.lab16_network_design.tools import apply_seven
from geodesy_core.geodesy.chance import Chance
from geodesy_core.geodesy.datums import Geodetic, to_geocentric
from geodesy_core.geodesy.ellipsoid import KRASOVSKY
from geodesy_core.sheet.model import Values

SHARED = with_columns(LINES)
LOOP_LIMIT, FIT_LIMIT = 3.37, 1.74
"""In standard errors. Sound data exceed each once in a hundred times: χ² with 3 and with 5 degrees of freedom."""


def _polar(length: Any, direction: Any) -> Any:
    """Points on the plane are complex numbers, x + i y."""
    return length * np.exp(1j * np.radians(direction))


def _to_seconds(angle: Any, digits: int = 0) -> Any:
    return np.round(angle * 3600, digits) / 3600


def _several(chance: Chance, count: int, low: float, high: float) -> Any:
    return np.array([chance.uniform(low, high) for _line in range(count)])


def _noise(chance: Chance, deviations: Any) -> Any:
    """For X, Y and Z of each point."""
    return np.array([[chance.normal(deviation) for _axis in "XYZ"] for deviation in deviations])


def _plan(chance: Chance) -> Values:
    directions = chance.uniform(0, 360) + np.cumsum(_several(chance, 4, 25, 60))
    stations = np.round(_polar(_several(chance, 4, 3000, 9000), directions), -1)
    errors = {"sigma_angle": 1.0, "s_const": 10.0, "s_ppm": 3.0, "mu_round": 3.0}
    return {"x": stations.real, "y": stations.imag, "target": float(chance.integer(25, 35)), **errors}


def _angles(chance: Chance) -> Values:
    directions, sets = np.cumsum(_several(chance, 4, 35, 85)), chance.integer(4, 8)
    angles = [right - left + chance.normal(2 / sets**0.5) / 3600 for left, right in combinations(directions, 2)]
    return {"sets_done": float(sets), "w": _to_seconds(np.array(angles), 2)}


def centres(n: int) -> Survey:
    chance = Chance("network-design", n, "centres")
    base, gamma = chance.integer(2500, 4000) / 100, chance.integer(40 * 3600, 140 * 3600) / 3600
    instrument = base * complex(chance.uniform(0.4, 0.6), chance.uniform(0.7, 0.95))
    e, towards_mark = chance.uniform(0.6, 1.5), chance.uniform(20, 70) + 90 * chance.integer(0, 3)
    spots = instrument + _polar(np.array([0, e]), towards_mark)
    mark = complex(*_several(chance, 2, 3000, 7000))
    da, beta = np.round(_several(chance, 2, 30, 50), 3), chance.integer(160 * 3600, 200 * 3600) / 3600
    antennas = np.round(mark + _polar(da, chance.uniform(0, 360) + np.array([0, beta])), 3)
    at_A, at_B = (_to_seconds(abs(np.angle(ray, deg=True))) for ray in (spots, base - spots))
    givens = {"base": base, "gamma": gamma, "at_A": at_A, "at_B": at_B}
    givens |= {"xa": antennas.real, "ya": antennas.imag, "da": da, "beta": beta}
    theta = np.angle(-instrument, deg=True) + gamma - towards_mark
    return Survey(givens, {"e": e, "theta": theta, "centre": np.array([mark.real, mark.imag])})


def _satellites(chance: Chance) -> Values:
    B, L = chance.uniform(47, 58), chance.uniform(26, 84)

    def around(count: int, low: float, high: float) -> Any:
        """Points spread round the place, so many degrees from it, in whole metres so that no sine's last bit shows."""
        directions = 360 / count * np.arange(count) + _several(chance, count, -20, 20)
        offsets = _polar(_several(chance, count, low, high), directions)
        places = Geodetic(B + offsets.real, L + offsets.imag / np.cos(np.radians(B)), _several(chance, count, 100, 400))
        return np.round(to_geocentric(places, KRASOVSKY)).T + _several(chance, 3 * count, 0, 1).reshape(-1, 3)

    corners, common = around(3, 0.15, 0.25), around(4, 1, 2)
    vectors = np.roll(corners, -1, axis=0) - corners
    sigma_g, sigma_s = np.round([_several(chance, 4, 0.05, 0.15), _several(chance, 4, 0.02, 0.05)], 2)
    tables = {
        "b{}": vectors + _noise(chance, 0.003 + 1e-7 * np.linalg.norm(vectors, axis=1)),
        "{}": common + _noise(chance, sigma_g),
        "{}s": np.array([apply_seven(SK42_TO_WGS84, point) for point in common]) + _noise(chance, sigma_s),
    }
    columns = {
        key.format(axis): np.round(table[:, at], 3) for key, table in tables.items() for at, axis in enumerate("XYZ")
    }
    return {**columns, "sigma_g": sigma_g, "sigma_s": sigma_s, "E": np.round(around(1, 0.2, 0.5)[0], 3)}


def loop_ratio(values: Values) -> float:
    """The length of the loop's misclosure, in standard errors of one of its components."""
    return float(np.linalg.norm(values["W"]) / np.linalg.norm(values["sigma_b"]))


@cache
def variant(n: int) -> Values:
    """The satellite observations are drawn again until they pass both controls."""
    chance = Chance("network-design", n)
    others = {**SHARED, **_plan(chance), **_angles(chance), **centres(n).givens}
    while True:
        givens = {**others, **_satellites(chance)}
        values = SHEET.solve(givens)
        if loop_ratio(values) < LOOP_LIMIT and values["mu"] < FIT_LIMIT:
            return givens
