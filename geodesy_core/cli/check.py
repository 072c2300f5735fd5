"""Mark one notebook or Excel workbook, row by row."""

import argparse
from pathlib import Path

from geodesy_core.cli import DONE, output
from geodesy_core.text.errors import InputError
from geodesy_core.text.language import _


def register(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", type=Path, metavar="FILE")
    parser.add_argument("--format", choices=("table", "json"), default="table", help="default: table")


def run(options: argparse.Namespace) -> int:
    from geodesy_core.documents.settings import find_settings
    from geodesy_core.grading.batch import mark_file
    from geodesy_core.marking.views import marks_table

    case = mark_file(options.file, find_settings(Path.cwd()), output.warn, options.lang)
    grade, marks = case.grade, case.marks
    if marks is None:
        raise InputError(f"{options.file}: {grade.reason}")
    output.warn(filter(None, [grade.reason, *marks.notes]))
    if options.format == "json":
        rows = {
            key: {"verdict": mark.verdict, "slip": mark.slip, "hint": mark.hint, "place": mark.place}
            for key, mark in marks.rows.items()
        }
        output.print_json(
            {name: getattr(grade, name) for name in ("lab", "variant", "score", "max_score")} | {"rows": rows}
        )
    else:
        lab = case.solutions[0].lab
        print(f"{lab.heading}. {_('Variant')} {grade.variant}")
        output.print_tables([marks_table(marks, lab.sheet.rows, columns=False, pasted=grade.pasted)])
        if grade.pasted:
            print(f"* {marks.rows[grade.pasted[0]].hint}")
        print(_("Marks: {score} of {most}").format(score=grade.score, most=grade.max_score))
    return DONE
