"""Write a solved lab as an A4 report, or as an Excel workbook with live formulas."""

import argparse
from pathlib import Path

from geodesy_core.cli import DONE, OUT_OF_TOLERANCE, output
from geodesy_core.cli.solve import add_problem, solve_problem
from geodesy_core.text.errors import InputError
from geodesy_core.text.language import _
from geodesy_core.text.safe import require_suffix, write_file


def register(parser: argparse.ArgumentParser) -> None:
    add_problem(parser)
    parser.add_argument("-o", "--output", type=Path, required=True, metavar="FILE", help="a new .pdf or .xlsx")
    parser.add_argument("--name", default="", help="the student's name")
    parser.add_argument("--group", default="")
    parser.add_argument("--blank", action="store_true", help="a workbook with the givens alone, to fill in")


def run(options: argparse.Namespace) -> int:
    from geodesy_core.documents.cover import Cover
    from geodesy_core.documents.settings import find_settings

    suffix = require_suffix(options.output, *((".xlsx",) if options.blank else (".pdf", ".xlsx")))
    solution = solve_problem(options)
    cover = Cover(find_settings(Path.cwd()).institution, options.name, options.group)
    if suffix == ".pdf":
        from geodesy_core.documents.report import report_bytes

        write_file(options.output, report_bytes(solution, cover))
    else:
        from geodesy_core.documents.workbook_out import workbook_bytes

        _spare_filled_workbook(options.output)
        write_file(options.output, workbook_bytes(solution, cover, blank=options.blank))
    output.written(options.output)
    output.warn(solution.warnings)
    return DONE if solution.within_tolerance else OUT_OF_TOLERANCE


def _spare_filled_workbook(path: Path) -> None:
    from geodesy_core.documents.workbook_in import read_workbook

    if path.exists() and path.stat().st_size:
        old = read_workbook(path)
        if old is None or (old.attempt.values and not old.came_solved):
            raise InputError(
                _("{file} holds someone's work, so it is left alone. Choose another name.").format(file=path)
            )
