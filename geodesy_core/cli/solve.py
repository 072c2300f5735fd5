"""Print a lab's solved sheet."""

import argparse
from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Any

from geodesy_core.cli import DONE, OUT_OF_TOLERANCE, output
from geodesy_core.text.errors import InputError
from geodesy_core.text.language import _, quoted, speaking

if TYPE_CHECKING:
    from geodesy_core.sheet.lab import Solution


def add_problem(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("lab", metavar="LAB", help="a lab's name or number")
    which = parser.add_mutually_exclusive_group(required=True)
    which.add_argument("--variant", metavar="N", help="1 to 99")
    which.add_argument("--example", action="store_true", help="the worked example")
    parser.add_argument("--set", action="append", default=[], metavar="KEY=VALUE", help="change a given")


def solve_problem(options: argparse.Namespace) -> "Solution":
    from geodesy_core.course import find_lab
    from geodesy_core.documents.settings import find_settings

    for edit in options.set:
        if "=" not in edit:
            raise InputError(_("--set needs KEY=VALUE, not {value}.").format(value=quoted(edit)))
    edits = {key.strip(): value for key, value in (edit.split("=", 1) for edit in options.set)}
    return find_settings(Path.cwd()).solve(find_lab(options.lab), options.variant, edits)


def register(parser: argparse.ArgumentParser) -> None:
    add_problem(parser)
    output.add_format(parser)


def run(options: argparse.Namespace) -> int:
    from geodesy_core.sheet import views

    solution = solve_problem(options)
    if options.format == "json":
        with speaking("en"):  # the names of points too are the same in every language
            content = solve_problem(options).as_json()
        output.print_json(content | {"warnings": solution.warnings})
    elif options.format == "csv":
        output.print_csv(_lines(solution))
    else:
        print(solution.lab.heading, end="\n\n")
        rows = [table for part in solution.sections for table in views.section_tables(part, solution.values)]
        controls = views.of_the_work(solution, solution.controls)
        checks = [views.exact_table(solution), views.controls_table(controls)]
        given = views.value_tables(_("Given to you: results of the other parts"), solution.given_rows, solution.values)
        output.print_tables([*views.givens_tables(solution), *given, *rows, *checks])
    if options.format != "json":
        output.warn(solution.warnings)
    return DONE if solution.within_tolerance else OUT_OF_TOLERANCE


def _lines(solution: "Solution") -> Iterator[list[Any]]:
    yield ["part", "key", "line", "value", "unit"]
    content = solution.as_json()
    for part in ("given", "rows", "exact"):
        for key, value in content[part].items():
            quantity = solution.lab.sheet.quantities[key]
            lines = zip(solution.values[quantity.over], value, strict=True) if quantity.over else [("", value)]
            yield from ([part, key, str(name), line, quantity.unit.words] for name, line in lines)
