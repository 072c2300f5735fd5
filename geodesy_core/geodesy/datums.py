"""Points in space: exact conversions from pyproj, and the seven parameters fitted to common points.

Degrees and metres. A point's coordinates may be arrays, except a station's.
"""

from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np
from pyproj import Transformer

from geodesy_core.geodesy.ellipsoid import Ellipsoid
from geodesy_core.text.angles import RHO, wrap


class Geodetic(NamedTuple):
    B: Any
    L: Any
    H: Any


class Geocentric(NamedTuple):
    X: Any
    Y: Any
    Z: Any


class Sight(NamedTuple):
    """Slope distance, azimuth, and zenith distance from the ellipsoid's normal."""

    S: Any
    A: Any
    z: Any


class Helmert(NamedTuple):
    """Shifts in metres, coordinate-frame rotations in arc seconds, and the scale difference in ppm."""

    Tx: float
    Ty: float
    Tz: float
    wx: float
    wy: float
    wz: float
    m: float


@lru_cache
def _operation(name: str, flags: str = "", **parameters: float) -> Transformer:
    numbers = " ".join(f"+{key}={value:.17g}" for key, value in parameters.items())
    return Transformer.from_pipeline(f"+proj={name} {flags} {numbers}")


def _cartesian(ellipsoid: Ellipsoid) -> Transformer:
    return _operation("cart", a=ellipsoid.a, rf=ellipsoid.inverse_flattening)


def _horizon(station: Geodetic, ellipsoid: Ellipsoid) -> Transformer:
    B, L, H = station
    return _operation("topocentric", lat_0=B, lon_0=L, h_0=H, a=ellipsoid.a, rf=ellipsoid.inverse_flattening)


def to_geocentric(point: Geodetic, ellipsoid: Ellipsoid) -> Geocentric:
    return Geocentric(*_cartesian(ellipsoid).transform(point.L, point.B, point.H))


def to_geodetic(point: Geocentric, ellipsoid: Ellipsoid) -> Geodetic:
    """PROJ's inverse is off by decimetres at a satellite's height, so a second shot allows for the first's miss."""

    def shot(aim: Any) -> Geodetic:
        X, Y, Z = aim
        L, B, H = _cartesian(ellipsoid).transform(X, Y, Z, direction="INVERSE")
        return Geodetic(B, L, H)

    miss = np.subtract(to_geocentric(shot(point), ellipsoid), point)
    return shot(np.subtract(point, miss))


def transform(point: Geocentric, parameters: Helmert) -> Geocentric:
    """The seven-parameter transformation, with the full rotation matrix."""
    named = dict(zip(("x", "y", "z", "rx", "ry", "rz", "s"), parameters, strict=True))
    return Geocentric(*_operation("helmert", "+exact +convention=coordinate_frame", **named).transform(*point))


def reach(station: Geodetic, sight: Sight, ellipsoid: Ellipsoid) -> Geocentric:
    """The direct problem in space."""
    A, z = np.radians(sight.A), np.radians(sight.z)
    east, north, up = sight.S * np.sin(z) * np.sin(A), sight.S * np.sin(z) * np.cos(A), sight.S * np.cos(z)
    return Geocentric(*_horizon(station, ellipsoid).transform(east, north, up, direction="INVERSE"))


def sight_to(station: Geodetic, target: Geocentric, ellipsoid: Ellipsoid) -> Sight:
    """The inverse problem in space."""
    east, north, up = _horizon(station, ellipsoid).transform(*target)
    level = np.hypot(east, north)
    return Sight(np.hypot(level, up), wrap(np.degrees(np.arctan2(east, north))), np.degrees(np.arctan2(level, up)))


def fit_seven(X: Any, Y: Any, Z: Any, dX: Any, dY: Any, dZ: Any) -> Helmert:
    """The small-angle parameters that best explain the columns of differences, by least squares.

    All are NaN where the points do not fix them: fewer than three, or all on one line.
    """
    points, differences = np.split(np.array([X, Y, Z, dX, dY, dZ], float).reshape(6, -1).T, 2, axis=1)
    unfixed = Helmert(*[np.nan] * 7)
    if not np.all(abs(np.hstack([points, differences])) < 1e15):
        return unfixed

    def design(at: Any) -> Any:
        """What a unit of each rotation, and of scale, adds to each coordinate."""
        return np.stack([*(np.cross(at, axis) for axis in np.eye(3)), at], axis=-1).reshape(-1, 4)

    # About the centroid the shifts drop out, and what is left is well conditioned.
    centre, shift = points.mean(axis=0), differences.mean(axis=0)
    small, _squares, rank, _singular = np.linalg.lstsq(
        design(points - centre), (differences - shift).ravel(), rcond=1e-7
    )
    if rank < 4:
        return unfixed
    return Helmert(*(shift - design(centre) @ small), *(small * [RHO, RHO, RHO, 1e6]))
