"""The two systems of a conversion, of which one may be a local grid that common points define."""

from collections.abc import Callable, Collection

import numpy as np

from geodesy_core.geodesy.conversion.local import Grid
from geodesy_core.geodesy.conversion.names import header_names, parse_system
from geodesy_core.geodesy.conversion.systems import System
from geodesy_core.survey.catalogue.reading import Catalogue
from geodesy_core.survey.sources import Source, open_bytes
from geodesy_core.text.errors import InputError
from geodesy_core.text.language import _, quoted

_LOCAL = ("local", "местная", "місцева")


def open_catalogue(file: Source, system: System | None, *, packed: bool = False, columns: str = "") -> Catalogue:
    """With no system, its points are on a local grid."""
    if system is None:
        return Catalogue(file, angular=False, columns=columns)
    datum = header_names(system)
    return Catalogue(file, angular=system.angular, packed=packed, columns=columns, unit=system.unit, datum=datum)


def systems(
    source: str, target: str, opening: Callable[[System | None], Catalogue], common: Source | None
) -> tuple[System, System]:
    """`opening` gives the catalogue that is to be converted, and `common` has some of its points in the target system."""
    start, end = (None if name.strip().casefold() in _LOCAL else parse_system(name) for name in (source, target))
    if start and end and not common:
        return start, end
    if not common or not (system := start or end) or (start and end):
        text = _(
            "A fitted grid needs the system local on one side, and a file of common points (common) as they are to be."
        )
        raise InputError(text)
    open_bytes(common).close()
    results = _places(open_catalogue(common, end))
    given = _places(opening(start), results)
    names = list(given)
    tables = (np.reshape([places[name] for name in names], (-1, 2)) for places in (given, results))
    before, after = ((table[:, 0], table[:, 1]) for table in tables)
    grid = Grid(names, after, system, before) if start else Grid(names, before, system, after)
    return start or grid, end or grid


def _places(catalogue: Catalogue, wanted: Collection[str] | None = None) -> dict[str, tuple[float, float]]:
    catalogue.table.require("name")
    places: dict[str, tuple[float, float]] = {}
    for batch in catalogue.batches():
        for row, name, north, east in zip(batch.rows, batch.names or (), batch.north, batch.east, strict=True):
            if name in places:
                raise catalogue.table.error(row, "name", _("Point {name} is listed twice.").format(name=quoted(name)))
            if name and (wanted is None or name in wanted):
                places[name] = north, east
    return places
