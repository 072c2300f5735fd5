"""The givens of lab 18. The arcs carry EGM96's deflections and the plate is real; the rest is simulated."""

from functools import cache
from typing import Any

import numpy as np

from geodesy_core.course.further import Survey, stored, with_columns
from geodesy_core.course.lab18_earth_model.rows import LINES
from geodesy_core.geodesy import gravity
from geodesy_core.geodesy.chance import Chance
from geodesy_core.geodesy.datums import Geodetic, to_geocentric
from geodesy_core.geodesy.ellipsoid import GRS80, Ellipsoid
from geodesy_core.sheet.model import Values
from geodesy_core.text.angles import RHO

SHARED = with_columns(LINES)
EURASIA = {"wx": -0.085, "wy": -0.519, "wz": 0.753}
"""In mas a year, from the ITRF2020 plate motion model. Written out, since older builds of PROJ lack it."""
VELOCITY_NOISE, LEVELLING_NOISE = 0.1, 0.8
"""In mm a year, and in mm for a kilometre."""


def plate_velocities(B: Any, L: Any, rotation: Any, ellipsoid: Ellipsoid) -> Any:
    """North and east in mm a year, from the cross product of a rotation in mas a year with each place."""
    X, Y, Z = np.cross(rotation, np.transpose(to_geocentric(Geodetic(B, L, 0 * B), ellipsoid))).T / RHO
    B, L = np.radians([B, L])
    return np.array([Z * np.cos(B) - (X * np.cos(L) + Y * np.sin(L)) * np.sin(B), Y * np.cos(L) - X * np.sin(L)])


def horizontal(n: int) -> Survey:
    chance = Chance("earth-model", n, "horizontal")
    B0, L0 = chance.uniform(46, 58), chance.uniform(24, 56)
    directions = np.radians([45 + 90 * corner + chance.uniform(-15, 15) for corner in range(4)])
    places = np.array([np.cos(directions), np.sin(directions)]) * [chance.uniform(5, 8) for _corner in range(4)]
    B, L = np.round([[B0], [L0]] + np.degrees(places / 6371) / [[1], [np.cos(np.radians(B0))]], 4)
    strain = np.array([chance.uniform(100, 300), -chance.uniform(100, 300)])
    axis, spin = chance.uniform(20, 70) + 90 * chance.integer(0, 1), chance.uniform(-150, 150)
    cos, sin = np.cos(np.radians(axis)), np.sin(np.radians(axis))
    turn = np.array([[cos, -sin], [sin, cos]])
    gradient = turn @ np.diag(strain) @ turn.T + [[0, -spin], [spin, 0]]
    noise = [[chance.normal(VELOCITY_NOISE) for _corner in range(4)] for _component in range(2)]
    seen = np.round(plate_velocities(B, L, list(EURASIA.values()), GRS80) + gradient @ places / 1000 + noise, 2)
    givens = {**EURASIA, "B": B, "L": L, "seen_north": seen[0], "seen_east": seen[1]}
    return Survey(givens, {"strain": strain, "axis": axis, "spin": spin})


def vertical(n: int) -> Survey:
    """The line crosses a sinking bowl, and the level of the new run is out of adjustment."""
    chance = Chance("earth-model", n, "vertical")

    def sections(low: float, high: float) -> Any:
        return np.array([chance.uniform(low, high) for _section in range(5)])

    def noise() -> Any:
        return np.array([chance.normal(LEVELLING_NOISE / 1000) for _section in range(5)]) * np.sqrt(length)

    years, i, pegs = chance.integer(4, 8), chance.choice((-1, 1)) * chance.uniform(4, 9), 50.0
    near = np.round([chance.uniform(1350, 1550), chance.uniform(1350, 1550)], 2)
    far = np.round(near + chance.uniform(-80, 80) * np.array([1, -1]) + 1000 * pegs * i / RHO, 2)
    length, rises = np.round(sections(2, 3), 1), sections(-9, 9)
    excess = np.round(sections(0.3, 1) * np.sign(sections(-1, 1)), 1)
    rate = -chance.uniform(4, 12) * np.sin(np.pi * np.cumsum(length) / length.sum()) ** 2
    h_old, h_new = rises + noise(), rises + np.diff(rate, prepend=0) * years / 1000 + i * excess / RHO + noise()
    givens = {"years": float(years), "s_pegs": pegs, "m_km": LEVELLING_NOISE, "near": near, "far": far}
    givens |= {"length": length, "excess_back": excess, "h_old": np.round(h_old, 4), "h_new": np.round(h_new, 4)}
    return Survey(givens, {"i": i, "rate": rate})


@cache
def variant(n: int) -> Values:
    """The stored arcs lie on the level ellipsoid of just these constants."""
    arcs = stored("egm96-variants.json")[n]["arcs"]
    constants = {"GM": gravity.GM, "a": 6_378_100.0 + n, "J2": (1_082_600 + n) / 1e9, "omega": gravity.SPIN}
    measured = {key: np.array(arcs[key]) for key in ("phi1", "phi2", "arc")}
    return {**SHARED, **constants, **measured, **horizontal(n).givens, **vertical(n).givens}
