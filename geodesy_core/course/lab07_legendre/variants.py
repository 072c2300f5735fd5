"""Lab 7's angles: the manual's twenty variants as printed, and generated networks for the rest."""

import cmath
import math

from geodesy_core.course.printed import records
from geodesy_core.formula.functions import dms
from geodesy_core.geodesy.chance import Chance
from geodesy_core.sheet.model import Values
from geodesy_core.text.angles import parse_angle

BASE = 14_311.32
MEAN_LATITUDE = dms(53, 41)
_EXCESS_PER_SQUARE_METRE = 2 * 0.00253e-6
"""Arc seconds, at the mean latitude."""


def variant(n: int) -> Values:
    printed = records("legendre-variants.csv")
    if n < len(printed):
        angles = {k: parse_angle(printed[n][f"angle{k}"]) for k in range(1, 10)}
    else:
        angles = _measured(Chance("legendre", n))
    return {"side3": BASE, "Bm": MEAN_LATITUDE} | {f"angle{k}": angles[k] for k in range(1, 10)}


def _measured(chance: Chance) -> dict[int, float]:
    """The spherical angles of a true network, each with an error of about 1″. Points are complex, round 0."""
    directions = (0, chance.uniform(108, 132), chance.uniform(232, 248))
    corners = [cmath.rect(chance.uniform(0.8, 1.2), math.radians(direction)) for direction in directions]
    P, Q, R = (corner * BASE / abs(corners[1] - corners[0]) for corner in corners)
    angles = {}
    for triangle in ({1: P, 2: Q, 3: 0j}, {4: Q, 5: R, 6: 0j}, {9: R, 7: P, 8: 0j}):
        a, b, c = triangle.values()
        excess = _EXCESS_PER_SQUARE_METRE * (a.conjugate() * b).imag / 2
        for k, (at, ahead, behind) in zip(triangle, ((a, b, c), (b, c, a), (c, a, b)), strict=True):
            plane = math.degrees(cmath.phase((behind - at) / (ahead - at)))
            angles[k] = round(plane * 3600 + excess / 3 + chance.normal(), 2) / 3600
    return angles
