"""Gauss-Krüger zones and conventional ordinates."""

import math
from dataclasses import dataclass

from geodesy_core.geodesy.angles import wrap
from geodesy_core.geodesy.errors import InputError
from geodesy_core.geodesy.language import _

FALSE_EASTING = 500_000
PREFIX = 1_000_000
OVERLAP = 0.5
"""Points within this many degrees of a zone's edge are listed in both zones."""


@dataclass(frozen=True)
class Zone:
    number: int
    width: int = 6

    def __post_init__(self) -> None:
        if self.width not in (3, 6) or not 1 <= self.number <= 360 // self.width:
            raise InputError(
                _(
                    "There is no {width}° zone {number}: 6° zones run from 1 to 60, and 3° zones to 120."
                ).format(width=self.width, number=self.number)
            )

    @classmethod
    def of(cls, longitude: float, width: int = 6) -> "Zone":
        western_edge_of_first = 3 - width / 2
        return cls(math.floor(wrap(longitude - western_edge_of_first) / width) + 1, width)

    @property
    def meridian(self) -> float:
        """Longitude of the central meridian, from −180° to 180°."""
        return float(wrap(3 + self.width * (self.number - 1), -180))

    def conventional(self, y: float) -> float:
        """The ordinate as catalogues list it: the zone's number, then 500 km + y."""
        return self.number * PREFIX + FALSE_EASTING + y


def split_ordinate(conventional: float) -> tuple[int, float]:
    """The zone's number and the true ordinate."""
    number, rest = divmod(conventional, PREFIX)
    return int(number), rest - FALSE_EASTING


def zones_listing(longitude: float, width: int = 6) -> list[Zone]:
    """A point's own zone, and its neighbour if the point lies in their overlap."""
    return list(dict.fromkeys(Zone.of(longitude + shift, width) for shift in (0, -OVERLAP, OVERLAP)))
