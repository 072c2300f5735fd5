"""An adjusted network: its places, their accuracy, and the tests of its observations."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy.special import chdtri, ndtri

from geodesy_core.geodesy.adjustment.network import Network, Observation
from geodesy_core.geodesy.adjustment.normal import Array

FALSE_ALARMS = 0.01
"""The share of sound networks that each of the two tests fails."""
UNCHECKED = 1e-4
"""An observation with less redundancy than this is not checked by the others."""


class Ellipse(NamedTuple):
    """A standard error ellipse: its semi-axes in mm, and the major one's bearing from 0° to 180°."""

    major: float
    minor: float
    bearing: float


@dataclass(frozen=True, eq=False)
class Adjustment:
    network: Network
    places: Mapping[str, Array]
    cofactors: Mapping[str, Array]
    """Each new point's covariance in mm², if the stated standard deviations are true."""
    residuals: Array
    """Adjusted minus measured, in ″ or mm."""
    redundancies: Array
    degrees_of_freedom: int

    @cached_property
    def _in_sigmas(self) -> Array:
        return np.asarray(self.residuals / [each.sigma for each in self.network.observations])

    @cached_property
    def unit_weight_error(self) -> float:
        """√([pvv] / r) with p = 1/σ²: near 1 if the stated standard deviations are true. NaN for r = 0."""
        return math.sqrt(np.sum(self._in_sigmas**2) / (self.degrees_of_freedom or math.nan))

    @property
    def unit_weight_limit(self) -> float:
        """From the χ² distribution."""
        return math.sqrt(chdtri(self.degrees_of_freedom, FALSE_ALARMS) / (self.degrees_of_freedom or math.nan))

    @cached_property
    def standardised(self) -> Array:
        """Baarda's w: each residual over its own standard deviation. NaN for an unchecked observation."""
        checked = np.where(self.redundancies > UNCHECKED, self.redundancies, np.nan)
        return np.asarray(self._in_sigmas / np.sqrt(checked))

    @property
    def standardised_limit(self) -> float:
        """It grows with the network, since the largest of many residuals is large by chance."""
        return float(-ndtri(FALSE_ALARMS / 2 / len(self.residuals)))

    @cached_property
    def suspects(self) -> list[Observation]:
        """The observation with the largest w beyond the limit, and any that cannot be told from it."""
        sizes = np.nan_to_num(abs(self.standardised))
        least = max(self.standardised_limit, 0.999 * sizes.max())
        return [each for each, size in zip(self.network.observations, sizes, strict=True) if size > least]

    @property
    def within_tolerance(self) -> bool:
        return not (self.suspects or self.unit_weight_error > self.unit_weight_limit)

    def covariance(self, name: str) -> Array:
        """A new point's, in mm², scaled by the unit-weight error where there is one."""
        return self.cofactors[name] * (self.unit_weight_error**2 if self.degrees_of_freedom else 1)

    def deviations(self, name: str) -> Array:
        return np.asarray(np.sqrt(self.covariance(name).diagonal().clip(0)))

    def ellipse(self, name: str) -> Ellipse:
        (xx, xy), (_yx, yy) = self.covariance(name)
        mean, spread = (xx + yy) / 2, math.hypot((xx - yy) / 2, xy)
        bearing = math.degrees(math.atan2(2 * xy, xx - yy)) / 2 % 180
        return Ellipse(math.sqrt(max(mean + spread, 0)), math.sqrt(max(mean - spread, 0)), bearing)
