"""The givens of lab 15: a well-shaped triangle with a base of 40 to 55 km."""

from geodesy_core.course.further import with_columns
from geodesy_core.course.lab15_short_lines.rows import LINES
from geodesy_core.geodesy.chance import Chance
from geodesy_core.geodesy.ellipsoid import KRASOVSKY, Ellipsoid
from geodesy_core.sheet.model import Values


def axes(ellipsoid: Ellipsoid, _givens: Values | None = None) -> Values:
    return {"a_E": float(ellipsoid.a), "rf": ellipsoid.inverse_flattening}


SHARED = with_columns({**axes(KRASOVSKY), **LINES})


def variant(n: int) -> Values:
    chance = Chance("short-lines", n)

    def angle(low: int, high: int) -> float:
        return chance.integer(low * 360_000, high * 360_000) / 360_000

    return SHARED | {
        "B1": angle(44, 60),
        "L1": angle(22, 90),
        "A1": angle(20, 70) + 90 * chance.integer(0, 3),
        "s": chance.integer(40_000_000, 55_000_000) / 1000,
        "angle1": angle(50, 65),
        "angle2": angle(50, 65),
    }
