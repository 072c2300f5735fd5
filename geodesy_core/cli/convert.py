"""Convert a catalogue of points between geodetic coordinates, zones, local systems and EPSG codes."""

import argparse
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO

from geodesy_core.cli import DONE, output
from geodesy_core.text.errors import InputError
from geodesy_core.text.language import _
from geodesy_core.text.safe import replacing, require_suffix

_FORMS = {".csv": "csv", ".txt": "csv", ".xlsx": "xlsx", ".geojson": "geojson", ".json": "geojson"}
_SYSTEMS = """\
SYSTEM is one of:
  geodetic          B, L on Pulkovo 1942, the Krasovsky ellipsoid (also: sk42, BL)
  wgs84             B, L on another datum (also: sk95, gsk2011, ucs2000)
  gk6, gk3          6° or 3° zones, each point in its own; y begins with the zone's number
  gk6:7, gk3:13     one zone (also: zone7, 6:7, 3:13)
  cm:39, cm:37°30′  any central meridian, with true ordinates (also: L0=39, meridian:39)
  cm:39+500km       the same, with 500 km added to y
  cm:37.5,north=-5000000,east=1250000
                    a local system (MSK) by its key; B0 and k may follow
  sk63:X3           a zone of SK-63 that the EPSG dataset has
  "+proj=tmerc …"   a PROJ string
  local             a shifted, turned and scaled grid, fitted to the points of --common
  EPSG:28407        any geodetic or projected EPSG code (also: 28407)
Zones and meridians are on Pulkovo 1942, unless a datum follows: gk6:7@gsk2011, cm:30@EPSG:5561.
x is always north and y is east, whatever order the code gives its axes.

example:
  geodesy-labs convert data/catalogue.csv --from gk6:7 --to gk6:8 -o zone8.xlsx"""


def register(parser: argparse.ArgumentParser) -> None:
    parser.formatter_class, parser.epilog = argparse.RawDescriptionHelpFormatter, _SYSTEMS
    add = parser.add_argument
    add("file", metavar="FILE", type=Path, help="name, B, L or name, x, y; H and other columns are kept")
    add("--from", dest="source", metavar="SYSTEM", required=True, help="the system that FILE is in")
    add("--to", dest="target", metavar="SYSTEM", required=True, help="the system to convert to")
    add("-o", "--output", metavar="FILE", type=Path, help="a .csv, .xlsx or .geojson file (default: standard output)")
    add("--format", choices=("csv", "xlsx", "geojson"), help="default: by the ending of -o, or csv")
    add("--dms", action="store_true", help="write angles as D°M′S″ (default: decimal degrees)")
    add("--packed", action="store_true", help="read angles as D.MMSS: 47.1839 is 47°18′39″")
    add("--via", metavar="CODE", default="", help="the EPSG code of one datum transformation for all points")
    add(
        "--common",
        metavar="FILE",
        type=Path,
        help="with the system local: two or more of the points, in the --to system",
    )
    output.add_columns(parser, "name,x,y,H")


def run(options: argparse.Namespace) -> int:
    from tqdm import tqdm

    from geodesy_core.survey.catalogue import Converter

    converter = Converter(
        options.file,
        options.source,
        options.target,
        _form(options),
        via=options.via,
        dms=options.dms,
        packed=options.packed,
        columns=options.columns,
        common=options.common,
    )
    with (
        _destination(options.output, options.file, options.common) as file,
        tqdm(total=converter.expected, unit="", unit_scale=True, delay=1, leave=False, disable=None) as bar,
    ):
        converter.write(file, bar.update)
    output.note(converter.notes)
    output.warn(converter.warnings)
    return DONE


def _form(options: argparse.Namespace) -> str:
    if options.output:
        return str(options.format or _FORMS[require_suffix(options.output, *_FORMS)])
    if options.format == "xlsx":
        raise InputError(_("A workbook needs a file: add -o FILE.xlsx."))
    return str(options.format or "csv")


@contextmanager
def _destination(path: Path | None, *sources: Path | None) -> Iterator[IO[bytes]]:
    if path is None:
        yield sys.stdout.buffer
        sys.stdout.buffer.flush()
    elif path.exists() and (any(map(path.samefile, filter(None, sources))) or not path.is_file()):
        text = _("{file} is the catalogue itself, or not a file. Choose another name for the result.")
        raise InputError(text.format(file=path))
    else:
        with replacing(path) as draft, draft.open("wb") as file:
            yield file
