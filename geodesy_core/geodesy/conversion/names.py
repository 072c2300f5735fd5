"""A coordinate system from what a user calls it."""

import math
import re

from pyproj import CRS
from pyproj.exceptions import ProjError

from geodesy_core.geodesy.conversion import local
from geodesy_core.geodesy.conversion.frames import Area
from geodesy_core.geodesy.conversion.systems import Meridian, Projected, System, Zones
from geodesy_core.geodesy.zones import FALSE_EASTING, PREFIX, Zone
from geodesy_core.text.angles import parse_angle, wrap
from geodesy_core.text.errors import InputError
from geodesy_core.text.language import _, quoted
from geodesy_core.text.numbers import format_short, tidy

PULKOVO_1942 = "4284"
_DATUMS = {
    name: code
    for code, names in {
        PULKOVO_1942: "sk42 ск42 pulkovo pulkovo1942 krasovsky",
        "4200": "sk95 ск95",
        "7683": "gsk2011 гск2011",
        "5561": "ucs2000 usk2000 уск2000",
        "4326": "wgs84",
    }.items()
    for name in names.split()
}
_GEODETIC = ("geodetic", "geographic", "geo", "bl", "latlon")
_CODE = re.compile(r"(?:epsg[ :]*)?([0-9]{4,6})")
_ZONES = re.compile(r"(?:gk|гк)[ -]?([36])°?|([36]) ?(?:°|deg)")
_ZONE = re.compile(
    r"(?:(?:gk|гк|zone|зона)?[ -]?([36]) ?(?:°|deg)?[ :/-]+(?:zone ?)?|(?:zone|зона|gk(?=:))[ :=-]?)([0-9]{1,3})"
)
_MERIDIAN = re.compile(r"(?:cm|l0|meridian|tm) ?[:=]? ?(.+?)( ?\+ ?500 ?(?:km|км|000)?)?")
_KEY = re.compile(r"(?:cm|l0|meridian|tm|msk|мск) ?[:=] ?(.*=.*)")
_SK63 = re.compile(r"(?:sk|ск|cs)[ -]?63[ :/-]*(.*)")
_TRANSVERSE_MERCATOR = "9807"


def parse_system(text: str) -> System:
    """geodetic, wgs84, gk6, gk3:13, cm:39, EPSG:28407, a key, a PROJ string. After @ may stand another datum."""
    if "+proj=" in text:
        definition, datum_name = re.split(r"(?<![=,])@|$", text, maxsplit=1)
        if (datum := _crs(tidy(datum_name).lower() or PULKOVO_1942)) and datum.is_geographic:
            return local.from_proj(" ".join(definition.split()), datum, named=bool(datum_name))
        raise _no_system(datum_name)
    name, _at, datum_name = (part.strip() for part in tidy(text).lower().partition("@"))
    datum = _crs(datum_name or PULKOVO_1942)
    if datum and datum.is_geographic and (system := _on_datum(name, datum)):
        return system
    if not datum_name and (crs := local.sk63(found[1]) if (found := _SK63.fullmatch(name)) else _crs(name)):
        return _coded(crs)
    if name.startswith(("msk", "мск")):
        hint = _("No regional keys come with the program. Give your zone's own, like {example}.")
        raise InputError(hint.format(example="cm:37.5,north=-5000000,east=1250000"))
    raise _no_system(text)


def _no_system(name: str) -> InputError:
    hint = _("There is no system {name}. Write it like geodetic, wgs84, gk6, gk6:7, gk3:13, cm:39 or EPSG:28407.")
    return InputError(hint.format(name=quoted(name)))


def header_names(system: System) -> list[str]:
    """What may be said of a system over its coordinates, with hyphens for spaces: its datum, projection and zone."""
    code = str(system.datum.to_epsg())
    names = [re.sub(r"\W", "", system.datum.name), *(name for name, its in _DATUMS.items() if its == code)]
    if code == _DATUMS["wgs84"]:
        names += ["gps", "gnss", "global"]
    if isinstance(system, Meridian | Zones):
        names += ["gk", "гк", "gauss-kruger", "gauss-krüger", "гаусса-крюгера", "гауса-крюгера"]
    if isinstance(system, Meridian) and (zone := int(system.easting // PREFIX)):
        names += [f"{word}-{zone}" for word in ("zone", "зона")]
    if "CS63" in system.name:
        names += ["sk63", "ск63"]
    if system.is_local:
        names += ["local", "msk", "мск", *(f"{word}-{region:02}" for word in ("msk", "мск") for region in range(100))]
    return names


def _crs(name: str) -> CRS | None:
    """The horizontal part of a code, or of a datum known by name."""
    if not (found := _CODE.fullmatch(_DATUMS.get(re.sub("[ _-]", "", name), name))):
        return None
    try:
        crs = CRS.from_epsg(found[1]).to_2d()
    except ProjError:
        raise InputError(_("The EPSG dataset has no coordinate system {code}.").format(code=found[1])) from None
    if not (crs.is_geographic or crs.is_projected):
        text = _("EPSG:{code}, {name}, has neither B, L nor plane x, y.")
        raise InputError(text.format(code=found[1], name=crs.name))
    return crs


def _on_datum(name: str, datum: CRS) -> System | None:
    if name in _GEODETIC:
        return _coded(datum)
    if datum.ellipsoid and not datum.ellipsoid.inverse_flattening:
        return None
    if found := _ZONES.fullmatch(name):
        width = int(found[1] or found[2])
        return Zones(f"{datum.name} / " + _("{width}° zones").format(width=width), datum, width)
    if found := _ZONE.fullmatch(name):
        zone = Zone(int(found[2]), int(found[1] or 6))
        title = _("{width}° zone {number}").format(width=zone.width, number=zone.number)
        area = Area.about(zone.meridian, zone.width)
        return Meridian(f"{datum.name} / {title}", datum, zone.meridian, zone.conventional(0), area)
    if found := _KEY.fullmatch(name):
        return local.keyed(found[1], datum)
    if found := _MERIDIAN.fullmatch(name):
        meridian = wrap(parse_angle(found[1], axis="longitude"), -180)
        title = f"{datum.name} / L₀ = {format_short(meridian, 8)}°"
        return Meridian(title, datum, meridian, FALSE_EASTING if found[2] else 0, Area.about(meridian))
    return None


def _coded(crs: CRS) -> System:
    if crs.is_geographic:
        return System(crs.name, crs, Area.of(crs, crs))
    assert crs.geodetic_crs
    datum = crs.geodetic_crs.to_2d()
    if origin := _gauss_kruger_origin(crs):
        return Meridian(crs.name, datum, *origin, Area.of(crs, datum))
    try:
        return Projected(crs.name, datum, crs)
    except ProjError:
        raise InputError(_("PROJ cannot compute the projection of {system}.").format(system=crs.name)) from None


def _gauss_kruger_origin(crs: CRS) -> tuple[float, float] | None:
    """The meridian and the false easting, if the code is a Gauss-Krüger zone, whose ordinates may have prefixes."""
    projection = crs.coordinate_operation
    if not projection or projection.method_code != _TRANSVERSE_MERCATOR:
        return None
    latitude, meridian, scale, easting, northing = (
        float(parameter.value) * parameter.unit_conversion_factor for parameter in projection.params
    )
    usual = (latitude, scale, easting % PREFIX, northing) == (0, 1, FALSE_EASTING, 0)
    plain_axes = {(axis.direction, axis.unit_name) for axis in crs.axis_info} == {("north", "metre"), ("east", "metre")}
    return (round(math.degrees(meridian), 11), easting) if usual and plain_axes else None
