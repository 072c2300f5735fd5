"""Each variant is a small world whose gravity field is known exactly. Its givens are observed in that world."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from geodesy_core.course.lab14_heights.rows import EARTH_RADIUS, SHEET
from geodesy_core.geodesy.chance import Chance
from geodesy_core.geodesy.gravity import MILLIGAL, SEA_LEVEL, Field, normal_height
from geodesy_core.geodesy.sights import Instrument, geocentric, refraction
from geodesy_core.sheet.model import Given, Values

BENCHMARKS = 8
SET_UPS = 40
"""Of the level, between two benchmarks."""
USUAL_REFRACTION = 0.14


@dataclass(frozen=True)
class World:
    """The benchmarks' true geodetic coordinates, the gravity field, and the day's coefficient of refraction."""

    B: Any
    L: Any
    H: Any
    field: Field
    k: float

    @property
    def places(self) -> Any:
        return geocentric(self.B, self.L, self.H)

    @property
    def normal_heights(self) -> Any:
        return normal_height(self.B, SEA_LEVEL - self.field.potential(self.places))

    def level(self) -> Any:
        """The rise from each benchmark to the next. A set-up measures the gap between two level surfaces."""
        staffs = geocentric(*(np.linspace(ends, np.roll(ends, -1), SET_UPS + 1) for ends in (self.B, self.L, self.H)))
        gravity = self.field.strength((staffs[1:] + staffs[:-1]) / 2)
        return -(np.diff(self.field.potential(staffs), axis=0) / gravity).sum(axis=0)

    def instrument(self, mark: int, height: float) -> Instrument:
        place = geocentric(self.B[mark], self.L[mark], self.H[mark] + height)
        return Instrument(place, *self.field.zenith(place))

    def observe(self, i1: float, i2: float) -> dict[str, Any]:
        """What faultless instruments would show, with the theodolites at these heights."""
        first, last = self.instrument(0, i1), self.instrument(-1, i2)
        D, alpha, z12 = first.measure(last.place)
        bend = refraction(self.k, z12, D, EARTH_RADIUS)
        phi, lam = self.field.zenith(self.places)
        H_start = self.normal_heights[0]
        return {
            "H_start": H_start,
            "zeta_start": self.H[0] - H_start,
            "D": D,
            "z12": z12 - bend,
            "z21": last.measure(first.place).z - bend,
            "alpha": alpha,
            "i1": i1,
            "i2": i2,
            "marks": [f"Rp{number}" for number in range(1, len(self.B) + 1)],
            "B": self.B,
            "L": self.L,
            "phi": phi,
            "lam": lam,
            "g": self.field.strength(self.places) / MILLIGAL,
            "h": self.level(),
        }


def make_world(n: int) -> World:
    """A loop of some 65 km that climbs all the way round, over three buried masses."""
    chance = Chance("heights", n)
    B0, L0 = chance.uniform(42, 56), chance.uniform(22, 60)

    def around(angle: Any, distance: Any) -> tuple[Any, Any]:
        north, east = np.degrees(distance / EARTH_RADIUS * np.array([np.cos(angle), np.sin(angle)]))
        return B0 + north, L0 + east / np.cos(np.radians(B0))

    def several(low: float, high: float) -> Any:
        return np.array([chance.uniform(low, high) for _mark in range(BENCHMARKS)])

    steps = np.arange(BENCHMARKS)
    # The closing side runs about half way between a meridian and a parallel, where no correction vanishes.
    turn = np.radians(90 * chance.integer(0, 3) + 67.5 + 360 / BENCHMARKS * steps + several(-6, 6))
    B, L = (np.round(angle * 3600, 4) / 3600 for angle in around(turn, several(9_500, 11_500)))
    H = chance.uniform(250, 600) + chance.uniform(90, 150) * steps + several(-70, 70)
    masses = [(chance.uniform(15, 35) * 9.8 * EARTH_RADIUS, np.zeros(3))]  # lifts the whole geoid by 15 to 35 m
    for sign in (1, 1, -1):
        depth, pull = chance.uniform(45_000, 60_000), sign * chance.uniform(70, 130) * MILLIGAL
        above = around(chance.uniform(0, 2 * np.pi), chance.uniform(25_000, 45_000))
        masses.append((pull * depth**2, geocentric(*above, -depth)))
    return World(B, L, H, Field(tuple(masses)), chance.uniform(0.09, 0.19))


def _as_recorded(given: Given, value: Any) -> Any:
    if not given.unit.numeric:
        return value
    in_unit = round(1 / given.unit.step(given.digits))
    recorded = np.round(value * in_unit) / in_unit
    return recorded if given.over else float(recorded)


def variant(n: int) -> Values:
    chance = Chance("heights", n, "instruments")
    values = make_world(n).observe(*(chance.integer(1300, 1700) / 1000 for _end in range(2))) | {
        "k": USUAL_REFRACTION,
        "a": chance.uniform(0.5, 2.8),
        "b": chance.uniform(0.5, 2.8),
        "d_a": chance.uniform(30, 60),
        "d_b": chance.uniform(200, 350),
    }
    return {given.key: _as_recorded(given, values[given.key]) for given in SHEET.givens}
