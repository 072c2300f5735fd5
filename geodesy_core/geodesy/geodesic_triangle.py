"""A triangle of geodesics on the ellipsoid, solved exactly. Degrees and metres."""

import math

from geodesy_core.geodesy import exact
from geodesy_core.text.angles import wrap


def solve_triangle(latitude: float, base: float, first: float, second: float) -> tuple[float, float]:
    """The sides opposite the two angles at the ends of a base that runs east from `latitude`.

    The far corner slides along the first angle's ray until it is seen at the second angle.
    NaN if the angles make no triangle.
    """
    if not (first > 0 and second > 0 and first + second < 180 and base > 0):
        return math.nan, math.nan
    end = exact.direct(latitude, 0, 90, base)
    apex_sine = math.sin(math.radians(first + second))
    ray = base * math.sin(math.radians(second)) / apex_sine
    for _pass in range(30):
        apex = exact.direct(latitude, 0, 90 - first, ray)
        sight = exact.inverse(end.B2, end.L2, apex.B2, apex.L2)
        step = math.radians(wrap(end.A2 + second - sight.A1, -180)) * sight.s / apex_sine
        if abs(step) < 1e-6:
            return sight.s, ray
        ray += step
    return math.nan, math.nan
