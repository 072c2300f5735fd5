"""Adjust a plane or levelling network by least squares."""

import argparse
from pathlib import Path
from typing import TYPE_CHECKING

from geodesy_core.cli import DONE, OUT_OF_TOLERANCE, output
from geodesy_core.text.errors import InputError
from geodesy_core.text.language import _
from geodesy_core.text.safe import replacing, require_suffix

if TYPE_CHECKING:
    from geodesy_core.geodesy.adjustment import Adjustment

_LAYOUT = (
    "A table has the columns type, at, from, to, value, sigma, and x, y or H. A row's type is fixed or "
    "approximate for a point, or direction, angle, bearing, distance or levelling. An angle is at `at`, "
    "clockwise from `from` to `to`. Values are in degrees and metres, sigma in arc seconds or millimetres. "
    "The course folder has samples: data/network-plane.csv and data/network-levelling.csv."
)


def register(parser: argparse.ArgumentParser) -> None:
    parser.epilog = _LAYOUT
    parser.add_argument("file", metavar="FILE", type=Path, help="a CSV, text, XLSX or JSON file")
    free = "fix no point, and shift these least from their given places (default: all that have one)"
    parser.add_argument("--free", metavar="POINT", nargs="*", help=free)
    output.add_columns(parser, "type,from,to,value,sigma")
    output.add_format(parser)
    parser.add_argument("--plan", metavar="FILE", type=Path, help="draw the error ellipses to an SVG, PDF or PNG file")


def run(options: argparse.Namespace) -> int:
    from geodesy_core.geodesy.adjustment import adjust
    from geodesy_core.survey.network import listing
    from geodesy_core.survey.network.reading import read_network

    notes: list[str] = []
    network, warnings = read_network(options.file, free=options.free, columns=options.columns, tell=notes.append)
    result = adjust(network)
    warnings += listing.warnings(result)
    if options.plan:
        _save_plan(result, options.plan, options.file)
    if options.format == "json":
        output.print_json(listing.as_json(result) | {"warnings": warnings})
    elif options.format == "csv":
        points = list(listing.points(result))
        keys = list(points[-1])
        output.print_csv([keys, *([point.get(key, "") for key in keys] for point in points)])
    else:
        output.print_tables(listing.tables(result))
    output.note(notes)
    if options.format != "json":
        output.warn(warnings)
    return DONE if result.within_tolerance else OUT_OF_TOLERANCE


def _save_plan(result: "Adjustment", path: Path, source: Path) -> None:
    from geodesy_core.survey.network.plan import draw_network

    if result.network.dimension == 1:
        raise InputError(_("A levelling network has no coordinates to draw a plan from."))
    require_suffix(path, ".svg", ".pdf", ".png")
    if path.exists() and path.samefile(source):
        raise InputError(_("The plan would overwrite the network's own file."))
    with replacing(path) as draft:
        draw_network(result).savefig(draft, dpi=200)
