"""Adjust a closed, connecting or hanging traverse from a file."""

import argparse
from pathlib import Path

from geodesy_core.cli import DONE, OUT_OF_TOLERANCE, output
from geodesy_core.text.errors import InputError
from geodesy_core.text.language import _
from geodesy_core.text.safe import write_file

_TYPED = {
    "first_bearing": ("A", "the first side's bearing: if closed, or with no angle at the first station"),
    "bearing_in": ("A", "the bearing that arrives at the first station"),
    "bearing_out": ("A", "the bearing that leaves the last station"),
    "angle_limit": ("K", "the allowed angular misclosure is K minutes times √n (default: 1)"),
    "relative_limit": ("T", "the allowed relative misclosure is 1/T (default: 1500)"),
}


def register(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", type=Path, metavar="FILE", help="columns: station, angle or bearing, distance, x, y")
    parser.add_argument("--angles", choices=("right", "left"), help="default: as the header says, or right")
    for name, (metavar, meaning) in _TYPED.items():
        parser.add_argument(f"--{name.replace('_', '-')}", metavar=metavar, help=meaning)
    parser.add_argument("--packed", action="store_true", help="the file's angles are written as D.MMSS")
    parser.add_argument("--plan", type=Path, metavar="FILE", help="also save the plan: .pdf, .svg or .dxf")
    parser.add_argument("--scale", default="5000", metavar="M", help="the plan's scale is 1:M (default: 5000)")
    output.add_columns(parser, "station,angle,distance,x,y")
    parser.add_argument("--worksheet", metavar="NAME", default="", help="of a workbook (default: the first that fits)")
    output.add_format(parser)


def run(options: argparse.Namespace) -> int:
    from geodesy_core.drawing.plan import read_scale
    from geodesy_core.drawing.plan_files import plan_file
    from geodesy_core.survey.traverse.computing import Options, adjust
    from geodesy_core.survey.traverse.reading import read_traverse

    left = None if options.angles is None else options.angles == "left"
    chosen = Options.typed(left, **{name: getattr(options, name) for name in _TYPED})
    scale = read_scale(options.scale)
    notes: list[str] = []
    traverse = read_traverse(
        options.file, packed=options.packed, columns=options.columns, worksheet=options.worksheet, tell=notes.append
    )
    adjusted = adjust(traverse, chosen)
    if path := options.plan:
        if path.exists() and path.samefile(options.file):
            raise InputError(_("The plan would overwrite {file}. Give it another name.").format(file=options.file))
        write_file(path, plan_file(adjusted.plan(options.file.stem), scale, path.suffix[1:].lower()))
    if options.format == "json":
        output.print_json(adjusted.as_json())
    elif options.format == "csv":
        output.print_csv([("station", "x", "y"), *(list(point.values()) for point in adjusted.points())])
    else:
        output.print_tables(adjusted.tables())
    output.note(notes)
    output.warn(adjusted.warnings)
    return DONE if adjusted.within_tolerance else OUT_OF_TOLERANCE
