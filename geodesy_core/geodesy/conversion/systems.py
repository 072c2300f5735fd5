"""The coordinate systems that a catalogue may be in. Each leads to and from B, L on its own datum."""

from typing import Any

import numpy as np
from pyproj import CRS

from geodesy_core.geodesy import exact
from geodesy_core.geodesy.conversion.frames import Area, Axes, Doubts, Pair, Step
from geodesy_core.geodesy.ellipsoid import Ellipsoid
from geodesy_core.geodesy.zones import FALSE_EASTING, OVERLAP, PREFIX, central_meridian, zone_number, zones_about
from geodesy_core.text.angles import wrap
from geodesy_core.text.language import _
from geodesy_core.text.numbers import format_short

WRAPPED_ABSCISSA = 30_000_000
"""From here on an abscissa has gone round the Earth, and PROJ would give a likely point for it."""


class System:
    """Geodetic coordinates, and what all systems have in common."""

    angular = True
    regional = False
    """Whether its area is small enough to show, by itself, that a point is misplaced."""
    is_local = False
    unit = 1.0
    """Of x and y, in metres."""
    tied: CRS | None = None
    """Its datum with a transformation of its own, where it brings one."""

    def __init__(self, name: str, datum: CRS, area: Area | None = None) -> None:
        self.name, self.datum, self.area = name, datum, area or Area()
        self.notes: list[str] = []

    @property
    def keys(self) -> tuple[str, str]:
        """The names of the northern and the eastern coordinate."""
        return ("B", "L") if self.angular else ("x", "y")

    def to_geodetic(self, north: Any, east: Any) -> Pair:
        """Not finite where the coordinates stand for no point."""
        return np.where(abs(north) <= 90, north, np.nan), np.where(abs(east) > 180, wrap(east, -180), east)

    def from_geodetic(self, B: Any, L: Any) -> Pair:
        return B, L

    def covers(self, B: Any, L: Any, east: Any) -> Any:
        """Whether points, whose eastern coordinate here is `east`, lie where the system is meant for."""
        return self.area.holds(B, L, OVERLAP)

    def doubts_in_reading(self, east: Any) -> Doubts:
        return {}

    def doubts_in_writing(self, east: Any) -> Doubts:
        return {}

    @property
    def outside(self) -> str:
        """The warning for points that it does not cover."""
        if self.area.north - self.area.south < 180:
            text = _("Outside the area of {system}: B from {south}° to {north}°, L from {west}° to {east}°.")
        else:
            text = _("Outside the area of {system}: L from {west}° to {east}°.")
        edges = {edge: format_short(degrees, 4) for edge, degrees in vars(self.area).items()}
        return f"{text.format(system=self.name, **edges)} {_('Is this the right system or zone?')}"


class Projected(System):
    """A plane that PROJ defines. `base` is its own B, L, where these go by another name than `datum`."""

    angular, regional = False, True

    def __init__(self, name: str, datum: CRS, crs: CRS, base: CRS | None = None) -> None:
        super().__init__(name, datum, Area.of(crs, datum))
        self._inverse, self._forward = Step(crs, base or datum), Step(base or datum, crs)
        self.unit = crs.axis_info[0].unit_conversion_factor
        if (axis := crs.axis_info[0]).unit_conversion_factor != 1:
            text = _("In {system}, x and y are not metres. Their unit is: {unit}.")
            self.notes.append(text.format(system=name, unit=axis.unit_name))
        if Axes(crs).reversed:
            text = _("{system} counts south or west. Here x is north and y is east, so the signs are reversed.")
            self.notes.append(text.format(system=name))

    def to_geodetic(self, north: Any, east: Any) -> Pair:
        return self._inverse(north, east)

    def from_geodetic(self, B: Any, L: Any) -> Pair:
        return self._forward(B, L)


class _GaussKruger(System):
    angular = False

    def __init__(self, name: str, datum: CRS, area: Area) -> None:
        super().__init__(name, datum, area)
        assert datum.ellipsoid
        self._ellipsoid = Ellipsoid(name, datum.ellipsoid.semi_major_metre, datum.ellipsoid.inverse_flattening)

    def _unproject(self, x: Any, y: Any, meridian: Any) -> Pair:
        B, l = exact.from_plane(np.where(abs(x) < WRAPPED_ABSCISSA, x, np.nan), y, self._ellipsoid)
        return np.atleast_1d(B), wrap(np.atleast_1d(l) + meridian, -180)

    def _project(self, B: Any, L: Any, meridian: Any, easting: Any) -> Pair:
        x, y = exact.to_plane(B, wrap(L - meridian, -180), self._ellipsoid)
        return np.atleast_1d(x), np.atleast_1d(y) + easting


class Meridian(_GaussKruger):
    """The Gauss-Krüger plane about one meridian. `easting` is added to the ordinates that it writes."""

    regional = True

    def __init__(self, name: str, datum: CRS, meridian: float, easting: float, area: Area) -> None:
        super().__init__(name, datum, area)
        self.meridian, self.easting, self.prefix = meridian, easting, int(easting // PREFIX)
        self._own_prefixes = [zone.number for zone in zones_about(meridian)] + [self.prefix] * bool(self.prefix)

    def _true(self, y: Any) -> Any:
        """The number of a zone about this meridian may stand in front of any ordinate, or be left off."""
        prefixed = np.isin(y // PREFIX, self._own_prefixes)
        if not self.prefix:
            return np.where(prefixed, y % PREFIX - FALSE_EASTING, y - self.easting)
        true = np.where(prefixed | (y < PREFIX), y % PREFIX - FALSE_EASTING, y - self.easting)
        return np.where(y < 0, np.nan, true)

    def to_geodetic(self, north: Any, east: Any) -> Pair:
        return self._unproject(north, self._true(east), self.meridian)

    def from_geodetic(self, B: Any, L: Any) -> Pair:
        return self._project(B, L, self.meridian, self.easting)

    def doubts_in_reading(self, east: Any) -> Doubts:
        if not self.prefix:
            return {}
        true = _("If the ordinates are true ones, convert from cm:{meridian}.").format(meridian=f"{self.meridian:g}")
        bare = _("y has no zone number, and was taken to include 500 km.")
        foreign = _(
            "y names another zone, but was read as in zone {zone}. To go by each point's own zone, convert from gk6 or gk3."
        )
        return {
            f"{_('A conventional ordinate is never negative.')} {true}": east < 0,
            f"{bare} {true}": (east >= 0) & (east < PREFIX),
            foreign.format(zone=self.prefix): (east >= PREFIX) & ~np.isin(east // PREFIX, self._own_prefixes),
        }

    def doubts_in_writing(self, east: Any) -> Doubts:
        text = _("Over 500 km from the central meridian, so that y no longer begins with the zone's number, {zone}.")
        return {text.format(zone=self.prefix): east // PREFIX != self.prefix} if self.prefix else {}


class Zones(_GaussKruger):
    """All zones of one width. Each point is in the zone that its ordinate names, or that it lies in."""

    def __init__(self, name: str, datum: CRS, width: int) -> None:
        super().__init__(name, datum, Area())
        self.width = width

    def _meridian(self, y: Any) -> Any:
        number = y // PREFIX
        return np.where((number >= 1) & (number <= 360 / self.width), central_meridian(number, self.width), np.nan)

    def to_geodetic(self, north: Any, east: Any) -> Pair:
        return self._unproject(north, east % PREFIX - FALSE_EASTING, self._meridian(east))

    def from_geodetic(self, B: Any, L: Any) -> Pair:
        number = zone_number(L, self.width)
        return self._project(B, L, central_meridian(number, self.width), number * PREFIX + FALSE_EASTING)

    def covers(self, B: Any, L: Any, east: Any) -> Any:
        return abs(wrap(L - self._meridian(east), -180)) <= self.width / 2 + OVERLAP

    def doubts_in_reading(self, east: Any) -> Doubts:
        text = _(
            "y does not begin with the number of a {width}° zone. Name the zone or its meridian, like gk6:7 or cm:39."
        )
        return {text.format(width=self.width): np.isnan(self._meridian(east))}

    @property
    def outside(self) -> str:
        text = _("Outside the {width}° zone that y names. Is the width right, and are x and y in their places?")
        return text.format(width=self.width)
