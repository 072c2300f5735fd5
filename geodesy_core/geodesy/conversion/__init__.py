"""Points from one coordinate system to another through pyproj, with what looks wrong about them."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from pyproj.network import set_network_enabled  # type: ignore[attr-defined]

from geodesy_core.geodesy.conversion.frames import Area, Doubts, Pair
from geodesy_core.geodesy.conversion.names import parse_system
from geodesy_core.geodesy.conversion.shift import Shift
from geodesy_core.geodesy.conversion.systems import System
from geodesy_core.text.language import _

FAR_FROM_A_DATUM = 3
"""Degrees beyond the box round its lands."""


@dataclass(frozen=True)
class Converted:
    north: Any
    east: Any
    wgs84: Pair | None
    doubts: Doubts

    @property
    def failed(self) -> Any:
        """The mask of the points that have no result."""
        return ~np.isfinite([self.north, self.east, *(self.wgs84 or ())]).all(axis=0)


class Conversion:
    """`via` is the EPSG code of a datum transformation. `locate` also finds each point's B, L on WGS 84."""

    def __init__(self, source: str | System, target: str | System, via: str = "", *, locate: bool = False) -> None:
        set_network_enabled(False)  # the result must not depend on what can be downloaded today
        self.source, self.target = (parse_system(it) if isinstance(it, str) else it for it in (source, target))
        start, end = self.source.tied or self.source.datum, self.target.tied or self.target.datum
        one_datum = self.source.datum.equals(self.target.datum) and not (self.source.tied and self.target.tied)
        self._shift = Shift(start, start if one_datum else end, via)
        self._locator: Shift | None = None
        if locate:
            wgs84 = parse_system("wgs84").datum
            on_wgs84 = self.target.datum.equals(wgs84)
            self._locator = self._shift if on_wgs84 else Shift(start, wgs84)

    def __call__(self, north: Any, east: Any) -> Converted:
        with np.errstate(all="ignore"):
            before = self.source.to_geodetic(north, east)
            after, shifting = self._shift(*before)
            result = self.target.from_geodetic(*after)
            wgs84, locating = self._locator(*before) if self._locator else (None, {})
            doubts = self._doubts((north, east), before, after, result)
        return Converted(*result, wgs84, doubts | shifting | locating)

    def _doubts(self, given: Pair, before: Pair, after: Pair, result: Pair) -> Doubts:
        """`before` and `after` are the points' B, L on the two datums."""
        source, target = self.source, self.target
        astray, beyond = ~source.covers(*before, given[1]), ~target.covers(*after, result[1])
        swapped = self._swapped(*given, astray if source.regional else astray | beyond)
        doubts = source.doubts_in_reading(given[1])
        placed = np.isfinite(before).all(axis=0)
        # An ellipsoid's B, L hold all over the Earth: only planes and datum transformations have limits.
        if not source.angular:
            doubts[source.outside] = astray & ~np.any([~placed, *doubts.values()], axis=0)
        if not target.angular:
            doubts[target.outside] = beyond & placed
        doubts |= {text: mask & placed for text, mask in target.doubts_in_writing(result[1]).items()}
        abroad = _("Far outside the lands of {datum}. Is this the right system or zone?")
        for datum, points in ((source.datum, before), (target.datum, after)):
            if (text := abroad.format(datum=datum.name)) not in doubts:
                doubts[text] = placed & ~Area.of(datum, datum).holds(*points, FAR_FROM_A_DATUM)
        first, second = source.keys
        swap = _("{first} and {second} seem to be swapped: {first} is north, and {second} is east.")
        others = {text: mask & ~swapped for text, mask in doubts.items()}
        return {swap.format(first=first, second=second): swapped} | others

    def _swapped(self, north: Any, east: Any, suspects: Any) -> Any:
        """Those of the suspects that would lie in the systems' areas with their coordinates exchanged."""
        swapped = suspects.copy()
        if suspects.any():
            north, east = east[suspects], north[suspects]
            B, L = self.source.to_geodetic(north, east)
            fits = self.source.covers(B, L, east)
            if not self.source.regional:
                fits &= self.target.covers(B, L, self.target.from_geodetic(B, L)[1])
            swapped[suspects] = fits
        return swapped

    @property
    def notes(self) -> list[str]:
        """What a reader of the result should know, once the points have been converted."""
        located = self._locator.notes if self._locator and self._locator is not self._shift else []
        geometry = [f"{_('GeoJSON places the points on WGS 84.')} {note}" for note in located]
        return list(dict.fromkeys([*self.source.notes, *self.target.notes, *self._shift.notes, *geometry]))
