"""The way back: a student's rows from a workbook that they filled in."""

import re
from dataclasses import dataclass
from typing import Any

import numpy as np
from openpyxl.utils import range_boundaries

from geodesy_core.course import find_lab
from geodesy_core.documents.opening import Opening
from geodesy_core.documents.workbook_out import FORMAT, cell_names
from geodesy_core.marking.verdicts import Attempt, Failure
from geodesy_core.sheet.lab import Solution
from geodesy_core.sheet.model import Given
from geodesy_core.survey.sources import MEGABYTE, Source, open_workbook
from geodesy_core.text.errors import InputError
from geodesy_core.text.language import _, quoted

_MOST_ROWS, _MOST_COLUMNS = 3000, 60


@dataclass(frozen=True)
class FilledWorkbook:
    opening: Opening
    attempt: Attempt
    typed: frozenset[str]
    """The rows that hold a number, with no formula over other cells."""
    came_solved: bool

    def changed_givens(self, solution: Solution) -> list[str]:
        def same(given: Given) -> bool:
            try:
                written = [given.unit.read(cell) for cell in self.opening.givens[given.key]]
                return bool(np.allclose(written, solution.givens[given.key], rtol=1e-13, atol=1e-12))
            except ValueError:
                return False

        return [given.key for given in solution.lab.sheet.givens if given.unit.numeric and not same(given)]


def read_workbook(source: Source) -> FilledWorkbook | None:
    """None for a workbook that is not one of ours. Cells are found by name, so they may have been moved."""
    values = _named_cells(source, formulas=False)
    if "geodesy_lab" not in values:
        return None
    formulas = _named_cells(source, formulas=True)

    def fact(name: str) -> str:
        value = values.get(name, [None])[0]
        return "" if value is None else str(value).strip()

    if fact("geodesy_format") != str(FORMAT):
        raise InputError(_("{file} was made by a newer geodesy-labs. Please update.").format(file=source.name))
    lab = find_lab(fact("geodesy_lab"))
    names = cell_names(lab.sheet)
    attempt, typed = Attempt(), set()
    for row in lab.sheet.rows:
        cells, written = values.get(names[row.key], []), formulas.get(names[row.key], [])
        if error := next((cell for cell in cells if isinstance(cell, str) and cell.startswith("#")), None):
            cause = _(
                "Excel shows {error}. A cell that the formula uses may hold text: angles must be decimal degrees."
            )
            attempt.failures.append(Failure(row.key, cause.format(error=quoted(error))))
        elif any(cell not in (None, "") for cell in cells):
            attempt.values[row.key] = ["" if cell is None else cell for cell in cells] if row.over else cells[0]
            if not any(map(_computes, written)):
                typed.add(row.key)
        elif any(map(_computes, written)):
            cause = _("The formula has no saved value. Open the workbook in Excel and save it again.")
            attempt.failures.append(Failure(row.key, cause, waiting=True))
    variant: Any = fact("variant")
    givens = {given.key: values.get(names[given.key], [None]) for given in lab.sheet.givens}
    opening = Opening(lab.name, variant, fact("student"), fact("group"), fact("geodesy_lang"), givens)
    return FilledWorkbook(opening, attempt, frozenset(typed), fact("geodesy_blank") in ("False", "0"))


def _computes(content: Any) -> bool:
    text = getattr(content, "text", content)  # an array formula is an object
    return (
        isinstance(text, str)
        and text.startswith("=")
        and bool(re.search(r"(?<![\w.])(\$?[A-Z]+\$?\d+|_\w+)(?![\w(])", text))
    )


def _named_cells(source: Source, *, formulas: bool) -> dict[str, list[Any]]:
    named: dict[str, list[Any]] = {}
    with open_workbook(source, formulas=formulas, largest=50 * MEGABYTE) as workbook:
        grids: dict[str, list[tuple[Any, ...]]] = {}
        for name, definition in workbook.defined_names.items():
            found = re.fullmatch(r"'?(.+?)'?!(\$[A-Z]+\$\d+(:\$[A-Z]+\$\d+)?)", definition.attr_text)
            if not found or found[1] not in workbook:
                continue
            if found[1] not in grids:
                lines = workbook[found[1]].iter_rows(1, _MOST_ROWS, 1, _MOST_COLUMNS, values_only=True)
                grids[found[1]] = list(lines)
            column, first, _last_column, last = range_boundaries(found[2])
            grid = grids[found[1]]
            if column <= _MOST_COLUMNS and last <= _MOST_ROWS:
                named[name] = [grid[line][column - 1] if line < len(grid) else None for line in range(first - 1, last)]
    return named
