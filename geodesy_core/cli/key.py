"""Write the answer key for a range of variants."""

import argparse
from pathlib import Path

from geodesy_core.cli import DONE, output
from geodesy_core.text.language import _
from geodesy_core.text.safe import write_file


def register(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("lab", metavar="LAB", help="a lab's name or number")
    parser.add_argument("--variants", required=True, metavar="RANGE", help="such as 1-30 or 3,7,10-12")
    where = parser.add_mutually_exclusive_group(required=True)
    where.add_argument("-o", "--output", type=Path, metavar="FILE", help=".xlsx, .csv, or .xml for Moodle")
    where.add_argument("--notebooks", type=Path, metavar="DIR", help="solved notebooks, never overwriting")


def run(options: argparse.Namespace) -> int:
    from geodesy_core.course import find_lab
    from geodesy_core.documents import keys
    from geodesy_core.documents.settings import find_settings

    settings, lab = find_settings(Path.cwd()), find_lab(options.lab)
    solutions = [settings.solve(lab, variant) for variant in keys.read_variants(options.variants)]
    if options.output:
        write_file(options.output, keys.key_bytes(solutions, options.output, settings))
    elif kept := keys.write_solved_notebooks(solutions, options.notebooks):
        output.warn([_("These were already there, and are left alone: {files}.").format(files=", ".join(kept))])
    output.written(options.output or options.notebooks)
    return DONE
