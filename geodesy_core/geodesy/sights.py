"""Straight lines of sight in space, from an instrument set up on a plumb line. GRS 80, degrees and metres."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from geodesy_core.geodesy import datums
from geodesy_core.geodesy.datums import Geocentric, Geodetic, Sight
from geodesy_core.geodesy.ellipsoid import GRS80


def geocentric(B: Any, L: Any, H: Any) -> Any:
    """X, Y, Z along the last axis."""
    return np.stack(datums.to_geocentric(Geodetic(*np.broadcast_arrays(B, L, H)), GRS80), axis=-1)


def geodetic(point: Any) -> Geodetic:
    return datums.to_geodetic(Geocentric(*point), GRS80)


@dataclass(frozen=True)
class Instrument:
    """Its geocentric place, and the astronomical latitude and longitude that its vertical axis points to."""

    place: Any
    phi: float
    lam: float

    @property
    def _twin(self) -> Geodetic:
        """The point whose normal is parallel to the plumb line, so that a vector has the same angles from there."""
        return Geodetic(self.phi, self.lam, 0)

    def measure(self, target: Any) -> Sight:
        """Slope distance, astronomical azimuth, and zenith distance from the plumb line."""
        return datums.sight_to(self._twin, Geocentric(*(target - self.place + geocentric(*self._twin))), GRS80)

    def set_out(self, sight: Sight) -> Any:
        """The target that gives these measurements."""
        return self.place + np.subtract(datums.reach(self._twin, sight, GRS80), geocentric(*self._twin))

    def reach(self, distance: float, azimuth: float, height: float) -> Any:
        """The target at this slope distance, azimuth and geodetic height. NaN if the distance is too short."""
        rise = height - geodetic(self.place).H
        for _step in range(6):
            target = self.set_out(Sight(distance, azimuth, np.degrees(np.arccos(np.divide(rise, distance)))))
            rise += height - geodetic(target).H
        return target


def refraction(k: float, zenith: float, distance: float, radius: float) -> float:
    """The angle by which a target seems raised. A level ray has k times the curvature of the Earth."""
    return float(np.degrees(k * distance * np.sin(np.radians(zenith)) / (2 * radius)))
