"""Gauss-Krüger zones and conventional ordinates."""

from dataclasses import dataclass
from typing import Any

from geodesy_core.text.angles import wrap
from geodesy_core.text.errors import InputError
from geodesy_core.text.language import _

FALSE_EASTING = 500_000
PREFIX = 1_000_000
OVERLAP = 0.5
"""Points within this many degrees of a zone's edge are listed in both zones."""


def zone_number(longitude: Any, width: int = 6) -> Any:
    """For a longitude or an array of them. A point on an edge belongs to the zone east of it."""
    western_edge_of_first = 3 - width / 2
    return wrap(longitude - western_edge_of_first) // width + 1


def central_meridian(number: Any, width: int = 6) -> Any:
    """From −180° to 180°, for a zone's number or an array of them."""
    return wrap(3 + width * (number - 1), -180)


@dataclass(frozen=True)
class Zone:
    number: int
    width: int = 6

    def __post_init__(self) -> None:
        if self.width not in (3, 6) or not 1 <= self.number <= 360 // self.width:
            raise InputError(
                _("There is no {width}° zone {number}: 6° zones run from 1 to 60, and 3° zones to 120.").format(
                    width=self.width, number=self.number
                )
            )

    @classmethod
    def of(cls, longitude: float, width: int = 6) -> "Zone":
        return cls(int(zone_number(longitude, width)), width)

    @property
    def meridian(self) -> float:
        """Longitude of the central meridian, from −180° to 180°."""
        return float(central_meridian(self.number, self.width))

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


def zones_about(meridian: float) -> list[Zone]:
    """The zones with this central meridian: a 6° and a 3° one, a 3° one alone, or none."""
    zones = (Zone.of(meridian, width) for width in (6, 3))
    return [zone for zone in zones if abs(wrap(zone.meridian - meridian, -180)) < 1e-9]
