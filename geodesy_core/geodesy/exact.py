"""Exact geodesics and the exact transverse Mercator projection, from pyproj. Degrees and metres."""

from functools import lru_cache
from typing import Any, NamedTuple

from pyproj import Geod, Proj

from geodesy_core.geodesy.ellipsoid import KRASOVSKY, Ellipsoid
from geodesy_core.text.angles import wrap


class Arrival(NamedTuple):
    """The far end of a geodesic. A2 is the back azimuth."""

    B2: float
    L2: float
    A2: float


class Geodesic(NamedTuple):
    """Length, azimuth and back azimuth."""

    s: float
    A1: float
    A2: float


class PlanePoint(NamedTuple):
    """x is north and y is east of the central meridian. Floats or arrays."""

    x: Any
    y: Any


class GeodeticPoint(NamedTuple):
    """Latitude, and longitude from the central meridian. Floats or arrays."""

    B: Any
    l: Any


class Distortion(NamedTuple):
    convergence: Any
    scale: Any


@lru_cache
def geod(ellipsoid: Ellipsoid = KRASOVSKY) -> Geod:
    return Geod(a=ellipsoid.a, rf=ellipsoid.inverse_flattening)


@lru_cache
def _projection(ellipsoid: Ellipsoid) -> Proj:
    return Proj(proj="tmerc", a=ellipsoid.a, rf=ellipsoid.inverse_flattening, algo="poder_engsager")


def direct(B1: float, L1: float, A1: float, s: float, ellipsoid: Ellipsoid = KRASOVSKY) -> Arrival:
    L2, B2, A2 = geod(ellipsoid).fwd(L1, B1, A1, s)
    return Arrival(B2, L2, wrap(A2))


def inverse(B1: float, L1: float, B2: float, L2: float, ellipsoid: Ellipsoid = KRASOVSKY) -> Geodesic:
    A1, A2, s = geod(ellipsoid).inv(L1, B1, L2, B2)
    return Geodesic(s, wrap(A1), wrap(A2))


def to_plane(B: Any, l: Any, ellipsoid: Ellipsoid = KRASOVSKY) -> PlanePoint:
    y, x = _projection(ellipsoid)(l, B)
    return PlanePoint(x, y)


def from_plane(x: Any, y: Any, ellipsoid: Ellipsoid = KRASOVSKY) -> GeodeticPoint:
    l, B = _projection(ellipsoid)(y, x, inverse=True)
    return GeodeticPoint(B, l)


def distortion(B: Any, l: Any, ellipsoid: Ellipsoid = KRASOVSKY) -> Distortion:
    """Meridian convergence γ, positive where grid north lies east of true north, and the point scale."""
    factors = _projection(ellipsoid).get_factors(l, B)
    return Distortion(factors.meridian_convergence, factors.meridional_scale)
