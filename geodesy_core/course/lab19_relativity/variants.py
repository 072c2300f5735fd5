"""The givens of lab 19. The sizes of the orbits are real, and the rest is drawn at random."""

from functools import cache

from geodesy_core.course.lab19_relativity.rows import L_G, SHEET
from geodesy_core.geodesy.chance import Chance
from geodesy_core.sheet.model import Values

SHARED = {
    "c": 299_792_458.0,
    "GM": 3.986004418e14,
    "a_E": 6_378_137.0,
    "e2": 0.00669438,
    "J2": 1.08263e-3,
    "omega": 7.292115e-5,
}
ORBITS = {"GPS": 26_561_750.0, "GLONASS": 25_508_200.0, "Galileo": 29_600_000.0, "LAGEOS": 12_270_000.0}
"""Semi-major axes in metres, taken in turn."""


@cache
def variant(n: int) -> Values:
    chance, satellite = Chance("relativity", n), list(ORBITS)[n % len(ORBITS)]

    def whole(low: int, high: int) -> float:
        return float(chance.integer(low, high))

    def angle(low: int, high: int) -> float:
        return whole(low * 60, high * 60) / 60

    def oblique(quadrants: int) -> float:
        """An angle whose sine and cosine are both far from zero."""
        return angle(20, 70) + 90 * whole(0, quadrants - 1)

    givens = SHARED | {
        "B": angle(44, 60),
        "MJD": whole(58_000, 63_000),
        "faster": 100 * whole(50, 900),
        "a": ORBITS[satellite],
        "e": whole(20, 200) / 10_000,
        "E": oblique(4),
        "f0": 1_602_000_000.0 if satellite == "GLONASS" else 1_575_420_000.0,
        "z": angle(20, 70),
        "A": oblique(4),
        "D_rate": chance.choice((-1, 1)) * whole(100, 800),
        "V": whole(29_300, 30_300),
        "u": oblique(2),
        "base": 1000 * whole(2000, 6000),
    }
    path = SHEET.solve(givens | {"tau": 0.0})
    return givens | {"tau": round(2e9 * (path["D"] + path["shapiro"]) * (1 - L_G) / givens["c"], 4)}
