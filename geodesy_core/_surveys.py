"""The front door to a surveyor's own files: what the commands of the same names do."""

import io
from collections.abc import Sequence
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING
from warnings import warn

from geodesy_core._result import Result
from geodesy_core.sheet.table import Cell, Table

if TYPE_CHECKING:
    from pandas import DataFrame

File = str | PathLike[str]


def traverse(
    file: File,
    *,
    left: bool | None = None,
    packed: bool = False,
    columns: str = "",
    worksheet: str = "",
    **options: float | str,
) -> Result:
    """Adjust a traverse. The options are first_bearing, bearing_in, bearing_out, angle_limit and relative_limit."""
    from geodesy_core.survey.traverse import computing
    from geodesy_core.survey.traverse.reading import read_traverse

    chosen = computing.Options.typed(left, **{name: str(value) for name, value in options.items()})
    notes: list[str] = []
    read = read_traverse(Path(file), packed=packed, columns=columns, worksheet=worksheet, tell=notes.append)
    adjusted = computing.adjust(read, chosen)
    return Result(
        adjusted.as_json(), lambda: _noted(adjusted.tables(), notes), adjusted.warnings, adjusted.within_tolerance
    )


def adjust(file: File, *, free: bool | str | Sequence[str] = False, columns: str = "") -> Result:
    """Adjust a plane or levelling network by least squares. `free` is True, or the points of a free network's datum."""
    from geodesy_core.geodesy import adjustment
    from geodesy_core.survey.network import listing
    from geodesy_core.survey.network.reading import read_network

    notes: list[str] = []
    datum = [] if free is True else None if free is False else [free] if isinstance(free, str) else free
    network, warnings = read_network(Path(file), free=datum, columns=columns, tell=notes.append)
    adjusted = adjustment.adjust(network)
    warnings += listing.warnings(adjusted)
    return Result(
        listing.as_json(adjusted), lambda: _noted(listing.tables(adjusted), notes), warnings, adjusted.within_tolerance
    )


def _noted(tables: Sequence[Table], notes: Sequence[str]) -> list[Table]:
    return [*tables, *(Table("", [], [[Cell(note, tone="muted")]]) for note in notes)]


def convert(
    file: File,
    source: str,
    target: str,
    *,
    via: str = "",
    packed: bool = False,
    columns: str = "",
    common: File | None = None,
) -> "DataFrame":
    """A catalogue of points in another coordinate system. Doubts about it come as Python warnings."""
    from pandas import read_csv

    from geodesy_core.survey.catalogue import Converter

    known, content = Path(common) if common else None, io.BytesIO()
    converter = Converter(Path(file), source, target, via=via, packed=packed, columns=columns, common=known)
    converter.write(content)
    for warning in converter.warnings:
        warn(warning, stacklevel=2)
    points = read_csv(io.BytesIO(content.getvalue()), dtype={"name": str}, keep_default_na=False, na_values={"H": ""})
    points.attrs["notes"] = converter.notes
    return points
