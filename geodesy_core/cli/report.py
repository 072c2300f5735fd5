"""Write a lab as an A4 report, or as an Excel workbook with live formulas."""

import argparse
from pathlib import Path

from geodesy_core.cli import DONE, OUT_OF_TOLERANCE, output
from geodesy_core.cli.solve import solve_problem
from geodesy_core.text.errors import InputError
from geodesy_core.text.language import _
from geodesy_core.text.safe import require_suffix, write_file


def register(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("lab", metavar="LAB", help="a lab's name or number, or a student's saved notebook")
    which = parser.add_mutually_exclusive_group()
    which.add_argument("--variant", metavar="N", help="1 to 99")
    which.add_argument("--example", action="store_true", help="the worked example")
    parser.add_argument("--set", action="append", default=[], metavar="KEY=VALUE", help="change a given")
    parser.add_argument("-o", "--output", type=Path, required=True, metavar="FILE", help="a new .pdf or .xlsx")
    parser.add_argument("--name", default="", help="the student's name")
    parser.add_argument("--group", default="")
    parser.add_argument("--blank", action="store_true", help="a workbook with the givens alone, to fill in")


def run(options: argparse.Namespace) -> int:
    from geodesy_core.documents.cover import Cover
    from geodesy_core.documents.settings import find_settings

    if Path(options.lab).suffix.lower() == ".ipynb":
        return _report_notebook(options)
    if options.variant is None and not options.example:
        raise InputError(_("Choose --variant N or --example."))
    suffix = require_suffix(options.output, *((".xlsx",) if options.blank else (".pdf", ".xlsx")))
    solution = solve_problem(options)
    cover = Cover.of(find_settings(Path.cwd()), options.name, options.group)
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


def _report_notebook(options: argparse.Namespace) -> int:
    """The student's own report, with the marks that grading would give."""
    from geodesy_core.documents.cover import Cover
    from geodesy_core.documents.report import report_bytes
    from geodesy_core.documents.settings import find_settings
    from geodesy_core.grading.batch import mark_file
    from geodesy_core.grading.reading import HandedNotebook
    from geodesy_core.text.language import speaking

    require_suffix(options.output, ".pdf")
    if options.variant or options.example or options.set or options.blank:
        raise InputError(
            _("A notebook holds its own variant and givens: leave out --variant, --example, --set and --blank.")
        )
    settings = find_settings(Path.cwd())
    case = mark_file(Path(options.lab), settings, output.warn, options.lang)
    if case.marks is None or not isinstance(case.handed, HandedNotebook):
        raise InputError(f"{options.lab}: {case.grade.reason}")
    opening = case.handed.opening
    cover = Cover.of(settings, options.name or opening.name, options.group or opening.group)
    with speaking(case.lang):
        write_file(options.output, report_bytes(case.solutions[0], cover, case.marks, case.handed.answers))
    output.written(options.output)
    output.warn(filter(None, [case.grade.reason]))
    return DONE


def _spare_filled_workbook(path: Path) -> None:
    from geodesy_core.documents.workbook_in import read_workbook

    if path.exists() and path.stat().st_size:
        old = read_workbook(path)
        if old is None or (old.attempt.values and not old.came_solved):
            raise InputError(
                _("{file} holds someone's work, so it is left alone. Choose another name.").format(file=path)
            )
