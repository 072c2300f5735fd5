"""The normal gravity field of GRS 80, with point masses to disturb it. SI units, and geocentric X, Y, Z."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from geodesy_core.geodesy.ellipsoid import GRS80
from geodesy_core.geodesy.sights import geocentric

GM = 3.986005e14
J2 = 1.08263e-3
SPIN = 7.292115e-5
MILLIGAL = 1e-5


def _zonal(n: int) -> float:
    """The coefficient J of degree 2n of a level ellipsoid."""
    return (3 if n % 2 else -3) * GRS80.e2**n * (1 - n + 5 * n * J2 / GRS80.e2) / ((2 * n + 1) * (2 * n + 3))


_LEGENDRE_SERIES = [0 if degree % 2 else -_zonal(degree // 2) for degree in range(11)]


@dataclass(frozen=True)
class Field:
    """The normal field plus point masses, each as its GM and its place. X, Y, Z run along a point's last axis."""

    masses: tuple[tuple[float, Any], ...] = ()

    def potential(self, point: Any) -> Any:
        def distance(place: Any) -> Any:
            return np.sqrt(((point - place) ** 2).sum(axis=-1))  # not a norm: it must take complex numbers

        r = distance(0)
        series = [term * (GRS80.a / r) ** degree for degree, term in enumerate(_LEGENDRE_SERIES)]
        attraction = GM / r * np.polynomial.legendre.legval(point[..., 2] / r, series, tensor=False)
        centrifugal = SPIN**2 * (point[..., 0] ** 2 + point[..., 1] ** 2) / 2
        return attraction + centrifugal + sum(mass / distance(place) for mass, place in self.masses)

    def gravity(self, point: Any) -> Any:
        """The gradient of the potential. An imaginary step finds it without losing digits to a difference."""
        step = 1e-6
        return self.potential(point[..., None, :] + 1j * step * np.eye(3)).imag / step

    def strength(self, point: Any) -> Any:
        return np.linalg.norm(self.gravity(point), axis=-1)

    def zenith(self, point: Any) -> tuple[Any, Any]:
        """Astronomical latitude and longitude, in degrees."""
        X, Y, Z = np.moveaxis(-self.gravity(point), -1, 0)
        return np.degrees(np.arctan2(Z, np.hypot(X, Y))), np.degrees(np.arctan2(Y, X))


NORMAL = Field()
SEA_LEVEL = float(NORMAL.potential(np.array([GRS80.a, 0, 0])))
"""The potential on the ellipsoid, and so on the geoid."""


def normal_height(B: Any, number: Any) -> Any:
    """The height at which the normal potential lies a geopotential number below that of sea level."""
    height = np.zeros(np.shape(number))
    for _step in range(4):
        point = geocentric(B, 0, height)
        height = height + (NORMAL.potential(point) - SEA_LEVEL + number) / NORMAL.strength(point)
    return height
