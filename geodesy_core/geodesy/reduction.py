"""The exact reduction of a geodesic to the Gauss-Krüger plane. Degrees and metres."""

import math
from typing import NamedTuple

import numpy as np

from geodesy_core.geodesy import exact
from geodesy_core.geodesy.ellipsoid import KRASOVSKY
from geodesy_core.text.angles import wrap


class Reduction(NamedTuple):
    """The chord's length over the geodesic's, and δ at each end: grid bearing = azimuth − γ + δ."""

    scale: float
    delta12: float
    delta21: float


def reduce_line(x1: float, y1: float, x2: float, y2: float) -> Reduction:
    """The reduction of the geodesic between two grid points. NaN if they coincide."""
    start, end = exact.from_plane(x1, y1), exact.from_plane(x2, y2)
    line = exact.inverse(*start, *end)
    if not line.s > 0:
        return Reduction(math.nan, math.nan, math.nan)
    bearing = math.degrees(math.atan2(y2 - y1, x2 - x1))
    return Reduction(
        math.hypot(x2 - x1, y2 - y1) / line.s,
        wrap(bearing - line.A1 + exact.distortion(*start).convergence, -180),
        wrap(bearing + 180 - line.A2 + exact.distortion(*end).convergence, -180),
    )


def convergence_at(B: float, y: float) -> float:
    """The meridian convergence where the parallel B has the ordinate y. NaN if it never has."""

    def on_sphere(ordinate: float) -> float:
        with np.errstate(invalid="ignore"):
            return float(np.degrees(np.arcsin(np.tanh(ordinate / KRASOVSKY.a) / np.cos(np.radians(B)))))

    # The sphere errs alike at the point sought and at the point reached, so each pass gains two digits or more.
    l = wanted = on_sphere(y)
    for _pass in range(8):
        l += wanted - on_sphere(exact.to_plane(B, l).y)
    return float(exact.distortion(B, l).convergence) if math.isfinite(l) else math.nan
