"""The network on the ellipsoid itself, by exact geodesics: for the variants, and for the exact solution."""

from typing import NamedTuple

import numpy as np

from geodesy_core.course.lab10_gk_network.catalogue import LETTERS
from geodesy_core.course.lab10_gk_network.rows import CORNERS
from geodesy_core.geodesy import exact
from geodesy_core.geodesy.chance import Chance
from geodesy_core.sheet.model import Values
from geodesy_core.text.angles import wrap

ANGLE_ERROR = 0.6
"""Standard deviation of a measured angle, in arc seconds."""


class Point(NamedTuple):
    B: float
    L: float

    def towards(self, other: "Point") -> exact.Geodesic:
        return exact.inverse(*self, *other)

    def along(self, azimuth: float, length: float) -> "Point":
        return Point(*exact.direct(*self, azimuth, length)[:2])

    def angle(self, left: "Point", right: "Point") -> float:
        return float(wrap(self.towards(right).A1 - self.towards(left).A1))


def _in_seconds(degrees: float, digits: int) -> float:
    return round(degrees * 3600, digits) / 3600


def true_network(n: int) -> dict[str, Point]:
    """Two well-shaped triangles, with A in the overlap of two 3° zones."""
    chance = Chance("gk-network", n)
    longitude = 3 * chance.integer(7, 13) + chance.choice((-1, 1)) * chance.uniform(1.02, 1.2)
    a = Point(_in_seconds(chance.uniform(46, 56), 4), _in_seconds(longitude, 4))
    b = a.along(_in_seconds(chance.uniform(1, 359), 4), round(chance.uniform(18_000, 26_000), 3))

    def to_the_right(start: Point, end: Point) -> Point:
        side = start.towards(end)
        return start.along(side.A1 + chance.uniform(52, 68), side.s * chance.uniform(0.9, 1.1))

    c = to_the_right(a, b)
    return dict(zip(LETTERS, (a, b, c, to_the_right(c, b)), strict=True))


def variant(n: int) -> Values:
    points, noise = true_network(n), Chance("gk-network", n, "angles")
    base = points["A"].towards(points["B"])
    angles = {
        f"angle{k}": points[name[1]].angle(points[name[0]], points[name[2]]) + noise.normal(ANGLE_ERROR) / 3600
        for k, name in CORNERS.items()
    }
    return {
        **points["A"]._asdict(),
        "A_AB": _in_seconds(base.A1, 4),
        "s": round(base.s, 3),
        **{key: _in_seconds(angle, 2) for key, angle in angles.items()},
        "points": list(LETTERS),
        **further_givens(points["B"], Chance("gk-network", n, "local")),
    }


def further_givens(b: Point, chance: Chance) -> Values:
    """The base's far end, and a local grid whose origin lies far enough from A for no coordinate to be negative."""
    p0, q0 = (1000.0 * chance.integer(60, 90) for _axis in "pq")
    return {
        "B_far": _in_seconds(b.B, 4),
        "L_far": _in_seconds(b.L, 4),
        "p0": p0,
        "q0": q0,
        "theta": _in_seconds(chance.uniform(5, 40), 0),
        "pE": round(p0 + chance.uniform(-5000, 5000), 3),
        "qE": round(q0 + chance.uniform(-5000, 5000), 3),
    }


def _apex(start: Point, end: Point, at_start: float, at_end: float, at_apex: float) -> Point:
    """The third corner, to the right of the base, of the geodesic triangle that corrects all three angles equally."""
    base, sine = start.towards(end), np.sin(np.radians(at_apex))
    length, correction = base.s * np.sin(np.radians(at_end)) / sine, 0.0
    for _step in range(8):
        apex = start.along(base.A1 + at_start + correction, length)
        miss_at_end = at_end + correction - end.angle(apex, start)
        miss_at_apex = at_apex + correction - apex.angle(start, end)
        shift = -(miss_at_end + miss_at_apex) / 3
        correction += shift
        turn = miss_at_end + shift * (1 + length * np.cos(np.radians(at_apex)) / end.towards(apex).s)
        length += np.radians(turn) * end.towards(apex).s / sine
    return apex


def exact_results(values: Values) -> Values:
    a = Point(values["B"], values["L"])
    b = a.along(values["A_AB"], values["s"])
    c = _apex(a, b, values["angle3"], values["angle2"], values["angle1"])
    d = _apex(c, b, values["angle5"], values["angle6"], values["angle4"])
    results = {}
    for suffix, point in {"": a, "B": b, "C": c, "D": d}.items():
        results[f"x{suffix}"], results[f"y{suffix}"] = exact.to_plane(point.B, point.L - values["L0"])
    return results
