"""Local systems: from a key, from a PROJ string, SK-63 by name, and a grid fitted to common points."""

import re
from collections.abc import Sequence
from typing import Any

import numpy as np
from pyproj import CRS
from pyproj.crs import BoundCRS
from pyproj.database import query_crs_info
from pyproj.enums import PJType
from pyproj.exceptions import ProjError

from geodesy_core.geodesy.conversion.frames import Area, Doubts, Pair
from geodesy_core.geodesy.conversion.systems import Meridian, Projected, System
from geodesy_core.geodesy.similarity import Similarity
from geodesy_core.text.angles import format_angle, parse_angle, wrap
from geodesy_core.text.errors import InputError
from geodesy_core.text.language import _, quoted
from geodesy_core.text.numbers import format_number, format_short, parse_number

_KEYS = {
    spelling: key
    for key, spellings in {
        "lon_0": "l0 cm",
        "y_0": "north northing false_northing fn x0 dx",
        "x_0": "east easting false_easting fe y0 dy",
        "lat_0": "b0",
        "k": "k k0 scale",
    }.items()
    for spelling in spellings.split()
}
"""PROJ's x is our y."""
_SK63 = "Pulkovo 1942 / CS63 zone "
_LOOSEST_FIT = 1 / 2000
"""The largest residual that passes without a warning, over the common points' reach."""


def keyed(text: str, datum: CRS) -> System:
    """From a key like 61°02′,north=-5509414.70,east=2300000."""
    first, *rest = re.split(r"[,; ]*\b([a-zху]\w*) ?=", text.replace("х", "x").replace("у", "y"))
    parameters = {"lon_0": first} if first.strip() else {}
    for name, value in zip(rest[::2], rest[1::2], strict=True):
        if name not in _KEYS or _KEYS[name] in parameters:
            problem = _("A key has its meridian, and north, east, B0 and k once each: {name} does not belong.")
            raise InputError(problem.format(name=quoted(name)))
        parameters[_KEYS[name]] = value
    if "lon_0" not in parameters:
        raise InputError(_("{key} is missing.").format(key=quoted("L0")))
    numbers = {key: parse_angle(it) if key[0] == "l" else parse_number(it) for key, it in parameters.items()}
    return from_proj(" ".join(["+proj=tmerc", *(f"+{key}={it!r}" for key, it in numbers.items())]), datum, named=True)


def from_proj(text: str, datum: CRS, *, named: bool) -> System:
    """A string names an ellipsoid, and seldom a datum. It is on `datum` if it has that one's ellipsoid, or none."""
    assert datum.ellipsoid
    a, b = datum.ellipsoid.semi_major_metre, datum.ellipsoid.semi_minor_metre
    shaped = re.search(r"\+(ellps|datum|a|R|init)=", text)
    try:
        whole = CRS.from_proj4(text if shaped else f"{text} +a={a} +rf={datum.ellipsoid.inverse_flattening}")
        crs = (whole.source_crs if whole.is_bound and whole.source_crs else whole).to_2d()
    except ProjError:
        raise InputError(_("PROJ cannot read {text}.").format(text=quoted(text, 200))) from None
    if not ((crs.is_geographic or crs.is_projected) and (own := crs.geodetic_crs) and (shape := crs.ellipsoid)):
        raise InputError(_("{text} has neither B, L nor plane x, y.").format(text=quoted(text, 200)))
    same = np.allclose((shape.semi_major_metre, shape.semi_minor_metre), (a, b), rtol=0, atol=0.001)
    same &= bool(own.prime_meridian and datum.prime_meridian and own.prime_meridian == datum.prime_meridian)
    if named and not same:
        raise InputError(
            _("{text} is not on the ellipsoid of {datum}.").format(text=quoted(text, 200), datum=datum.name)
        )
    datum = datum if same else CRS.from_epsg(code) if (code := own.to_epsg(60)) and "+datum=" in text else own
    if crs.is_geographic:
        system = System(datum.name, datum)
    else:
        system = Projected(f"{datum.name} / {_('local system')}", datum, crs, base=own)
        system.is_local = True
        if found := re.search(r"\+proj=e?tmerc\b", text) and re.search(r"\+lon_0=([+-]?[\d.]+)(?!\S)", text):
            system.area = Area.about(float(found[1]))
    if same and not named:
        system.notes.append(
            _("The PROJ string was taken to be on {datum}. Another may follow it after @.").format(datum=datum.name)
        )
    if whole.is_bound and (operation := whole.coordinate_operation):
        system.tied = BoundCRS(own, whole.target_crs, operation)
    return system


def sk63(zone: str) -> CRS:
    """A zone that the EPSG dataset has, such as X3."""
    every = query_crs_info("EPSG", PJType.PROJECTED_CRS)
    codes = {it.name.removeprefix(_SK63): it.code for it in every if it.name.startswith(_SK63)}
    if code := codes.get(re.sub(r"\W|zone|зона|район", "", zone).upper().translate(str.maketrans("АСКХ", "ACKX"))):
        return CRS.from_epsg(code)
    text = _("Name a zone of SK-63, like sk63:X3. The EPSG dataset has {zones}. For another, give its key.")
    raise InputError(text.format(zones=", ".join(sorted(codes))))


class Grid(System):
    """A plane that is shifted, turned and scaled from another system, as fitted to points known in both."""

    angular, regional, is_local = False, True, True

    def __init__(self, names: Sequence[str], local: Pair, system: System, known: Pair) -> None:
        super().__init__(_("the local grid"), system.datum)
        B, L = system.to_geodetic(*known)
        if not np.isfinite([B, L]).all():
            raise InputError(_("The common points are not in {system}.").format(system=system.name))
        self.tied, self._base = system.tied, system
        if not system.regional:  # not one plane
            meridian = float(wrap(np.angle(np.exp(1j * np.radians(L)).sum(), deg=True), -180))
            self._base = Meridian(f"L₀ = {format_short(meridian, 8)}°", self.datum, meridian, 0, Area())
        here, there = _complex(local), _complex(self._base.from_geodetic(B, L))
        if min(len(set(here)), len(set(there))) < 2:
            text = _(
                "A local grid needs two distinct common points or more, named alike in both files. Found: {count}."
            )
            raise InputError(text.format(count=len(names)))
        self._fit = Similarity.fitted(here, there)
        self._reach = float(abs(there - self._fit.end).max())
        self._residuals = abs(self._fit(here) - there)
        mirrored = abs(Similarity.fitted(here.conj(), there)(here.conj()) - there)
        if self._residuals.max() > max(10 * mirrored.max(), self._reach / 100):
            raise InputError(
                _("The common points fit only as a mirror image. Are x and y swapped in one of the files?")
            )
        self.notes.append(self._report(names))

    def _report(self, names: Sequence[str]) -> str:
        text = _(
            "The local grid was fitted to {count} points in {system}: its origin is at x = {x}, y = {y}, its x axis has"
            " the bearing {turn}, and its scale is {scale}."
        )
        origin, factor = self._fit(0), self._fit.factor
        place = {"x": format_number(origin.real, 3), "y": format_number(origin.imag, 3)}
        turn, scale = format_angle(wrap(np.angle(factor, deg=True)), 1), format_number(abs(factor), 8)
        text = text.format(count=len(names), system=self._base.name, turn=turn, scale=scale, **place)
        if len(names) == 2:
            return text
        worst = int(self._residuals.argmax())
        largest = _("The largest residual is {size} m, at {name}.")
        return f"{text} {largest.format(size=format_number(self._residuals[worst], 3), name=quoted(names[worst]))}"

    def to_geodetic(self, north: Any, east: Any) -> Pair:
        points = self._fit(north + 1j * east)
        return self._base.to_geodetic(points.real, points.imag)

    def from_geodetic(self, B: Any, L: Any) -> Pair:
        points = self._fit.inverse(_complex(self._base.from_geodetic(B, L)))
        return points.real, points.imag

    def covers(self, B: Any, L: Any, east: Any) -> Any:
        return abs(_complex(self._base.from_geodetic(B, L)) - self._fit.end) <= 3 * self._reach

    def doubts_in_reading(self, east: Any) -> Doubts:
        doubts = {
            _("Two common points fit any grid exactly, so nothing checks them. Add a third."): len(self._residuals)
            == 2,
            _("The common points fit badly. Check their names and coordinates."): (
                self._residuals.max() > self._reach * _LOOSEST_FIT
            ),
        }
        return {text: np.full(len(east), True) for text, holds in doubts.items() if holds}

    doubts_in_writing = doubts_in_reading

    @property
    def outside(self) -> str:
        return _("Far from the common points, where the errors of the fit grow.")


def _complex(pair: Pair) -> Any:
    return pair[0] + 1j * pair[1]
