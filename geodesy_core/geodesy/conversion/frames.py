"""PROJ's coordinate systems in our terms: north first, then east, and angles in degrees."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from pyproj import CRS, Transformer

from geodesy_core.text.angles import wrap

Pair = tuple[Any, Any]
"""Arrays of the northern and the eastern coordinate: B and L, or x and y."""

Doubts = dict[str, Any]
"""A warning, and the mask of the points that it is about."""


@dataclass(frozen=True)
class Area:
    """A box in degrees, which may cross the 180th meridian."""

    west: float = -180
    south: float = -90
    east: float = 180
    north: float = 90

    @classmethod
    def of(cls, used: CRS | Transformer, datum: CRS) -> "Area":
        """EPSG's area of use, with longitudes from the datum's own prime meridian."""
        if not used.area_of_use or not (prime := datum.prime_meridian):
            return cls()
        offset = math.degrees(prime.longitude * float(prime.unit_conversion_factor))
        west, south, east, north = used.area_of_use.bounds
        return cls(west - offset, south, east - offset, north)

    @classmethod
    def about(cls, meridian: float, width: float = 6) -> "Area":
        return cls(west=wrap(meridian - width / 2, -180), east=wrap(meridian + width / 2, -180))

    @property
    def span(self) -> float:
        return (self.east - self.west) % 360 or 360

    @property
    def size(self) -> float:
        """In proportion to the area on a sphere."""
        return self.span * (math.sin(math.radians(self.north)) - math.sin(math.radians(self.south)))

    def holds(self, B: Any, L: Any, margin: float = 0) -> Any:
        between_meridians = wrap(L - self.west + margin) <= self.span + 2 * margin
        return between_meridians & (self.south - margin <= B) & (self.north + margin >= B)


class Axes:
    """The order, the signs and the angular unit that a code gives its two axes."""

    def __init__(self, crs: CRS) -> None:
        first, second = crs.axis_info
        if first.direction == second.direction:  # at a pole both run along meridians, and only the names tell
            self._north_first = "north" in first.name.lower()
            signs = [1, 1]
        else:
            self._north_first = first.direction.startswith(("north", "south"))
            signs = [-1 if axis.direction in ("south", "west") else 1 for axis in (first, second)]
        self.reversed = -1 in signs
        unit = round(math.degrees(first.unit_conversion_factor), 12) if crs.is_geographic else 1
        self._scales = [sign * unit for sign in signs]

    def to_native(self, north: Any, east: Any) -> Pair:
        first, second = (north, east) if self._north_first else (east, north)
        return first / self._scales[0], second / self._scales[1]

    def from_native(self, first: Any, second: Any) -> Pair:
        first, second = first * self._scales[0], second * self._scales[1]
        return (first, second) if self._north_first else (second, first)


class Step:
    """One PROJ operation between two codes."""

    def __init__(self, source: CRS, target: CRS, transformer: Transformer | None = None) -> None:
        self.transformer = transformer or Transformer.from_crs(source, target)
        self._source, self._target = Axes(source), Axes(target)

    def __call__(self, north: Any, east: Any) -> Pair:
        first, second = self.transformer.transform(*self._source.to_native(north, east))
        return self._target.from_native(np.atleast_1d(first), np.atleast_1d(second))
