"""The front door to a surveyor's own files: what the commands of the same names do."""

import io
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING
from warnings import warn

from geodesy_core._result import Result

if TYPE_CHECKING:
    from pandas import DataFrame

File = str | PathLike[str]


def traverse(file: File, *, left: bool = False, packed: bool = False, **options: float | str) -> Result:
    """Adjust a traverse. The options are first_bearing, bearing_in, bearing_out, angle_limit and relative_limit."""
    from geodesy_core.survey.traverse import computing
    from geodesy_core.survey.traverse.reading import read_traverse

    chosen = computing.Options.typed(left, **{name: str(value) for name, value in options.items()})
    adjusted = computing.adjust(read_traverse(Path(file), packed=packed), chosen)
    return Result(adjusted.as_json(), adjusted.tables, adjusted.warnings, adjusted.within_tolerance)


def adjust(file: File) -> Result:
    """Adjust a plane or levelling network by least squares."""
    from geodesy_core.geodesy import adjustment
    from geodesy_core.survey.network import listing
    from geodesy_core.survey.network.reading import read_network

    network, warnings = read_network(Path(file))
    adjusted = adjustment.adjust(network)
    warnings += listing.warnings(adjusted)
    return Result(listing.as_json(adjusted), lambda: listing.tables(adjusted), warnings, adjusted.within_tolerance)


def convert(file: File, source: str, target: str, *, via: str = "", packed: bool = False) -> "DataFrame":
    """A catalogue of points in another coordinate system. Doubts about it come as Python warnings."""
    from pandas import read_csv

    from geodesy_core.survey.catalogue import Converter

    converter, content = Converter(Path(file), source, target, via=via, packed=packed), io.BytesIO()
    converter.write(content)
    for warning in converter.warnings:
        warn(warning, stacklevel=2)
    points = read_csv(io.BytesIO(content.getvalue()), dtype={"name": str}, keep_default_na=False, na_values={"H": ""})
    points.attrs["notes"] = converter.conversion.notes
    return points
