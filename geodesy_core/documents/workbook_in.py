"""The way back: a student's rows from a workbook that they filled in."""

import re
from dataclasses import dataclass
from typing import Any

import numpy as np

from geodesy_core.course import find_lab
from geodesy_core.documents.opening import Opening
from geodesy_core.documents.workbook_cells import cell_names
from geodesy_core.documents.workbook_formulas import Address, WorkbookFormulas, addresses_of
from geodesy_core.documents.workbook_out import FORMAT
from geodesy_core.marking.attempt import Attempt, Failure, Formula
from geodesy_core.marking.own import computed
from geodesy_core.sheet.lab import Solution
from geodesy_core.sheet.model import Given, Quantity, Sheet, Values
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
    lacks: tuple[str, ...] = ()
    """The sections added since it was made."""

    def changed_givens(self, solution: Solution) -> list[str]:
        def same(given: Given) -> bool:
            try:
                written = [given.unit.read(cell) for cell in self.opening.givens[given.key]]
                return bool(np.allclose(written, solution.givens[given.key], rtol=1e-13, atol=1e-12))
            except ValueError:
                return False

        return [
            given.key
            for given in solution.lab.sheet.givens
            if given.unit.numeric and given.key in self.opening.givens and not same(given)
        ]


def read_workbook(source: Source) -> FilledWorkbook | None:
    """None for a workbook that is not one of ours. Cells are found by name, so they may have been moved."""
    named, saved = _cells(source, formulas=False)
    if "geodesy_lab" not in named:
        return None

    def fact(name: str) -> str:
        """Google Sheets saves a whole number as 1.0."""
        value = saved.get(named[name][0]) if name in named else None
        return "" if value is None else f"{value:.15g}" if isinstance(value, float) else str(value).strip()

    if fact("geodesy_format").removesuffix(".0") not in map(str, range(1, FORMAT + 1)):
        raise InputError(_("{file} was made by a newer geodesy-labs. Please update.").format(file=source.name))
    named |= {name: named[name][::2] for name in fact("geodesy_staggered").split() if name in named}
    contents = _cells(source, formulas=True)[1]
    values, formulas = (
        {name: list(map(cells.get, addresses)) for name, addresses in named.items()} for cells in (saved, contents)
    )
    lab = find_lab(fact("geodesy_lab"))
    names = cell_names(lab.sheet)
    attempt, typed = Attempt(), set()
    reader = WorkbookFormulas(lab.sheet, {key: named.get(name, []) for key, name in names.items()}, named, contents)
    numbers = {key: _numbers(values.get(names[key], []), it) for key, it in lab.sheet.quantities.items()}
    held = [it for it in lab.sheet.sections if it.name not in fact("geodesy_left_out").split()]
    for row in (row for section in held for row in section.rows):
        cells, written = values.get(names[row.key], []), formulas.get(names[row.key], [])
        formula = reader.formula(row) if any(map(_computes, written)) else None
        if formula and formula.names and _gives(lab.sheet, formula, numbers, cells):
            attempt.formulas[row.key], attempt.texts[row.key] = formula, formula.text
        elif error := next((cell for cell in cells if isinstance(cell, str) and cell.startswith("#")), None):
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
    lacks = tuple(
        it.name
        for it in lab.sheet.sections
        if it.added and (it not in held or all(names[row.key] not in named for row in it.rows))
    )
    variant: Any = fact("variant")
    givens = {
        given.key: values.get(names[given.key], [None]) for given in lab.sheet.givens if names[given.key] in named
    }
    opening = Opening(lab.name, variant, fact("student"), fact("group"), fact("geodesy_lang"), givens)
    return FilledWorkbook(opening, attempt, frozenset(typed), fact("geodesy_blank") in ("False", "0"), lacks)


def _computes(content: Any) -> bool:
    text = getattr(content, "text", content)  # an array formula is an object
    return (
        isinstance(text, str)
        and text.startswith("=")
        and bool(re.search(r"(?<![\w.])(\$?[A-Z]+\$?\d+|_\w+)(?![\w(])", text))
    )


def _numbers(cells: list[Any], quantity: Quantity) -> Any:
    """As Excel computes with them: an empty cell is 0."""
    numbers = np.array(
        [cell if type(cell) in (int, float) else np.nan if cell else 0 for cell in cells] or [np.nan], float
    )
    return numbers if quantity.over else numbers[0]


def _gives(sheet: Sheet, formula: Formula, numbers: Values, saved: list[Any]) -> bool:
    """Whether we read the formula as Excel did. A file that no spreadsheet has recalculated has no say."""
    if not any(saved):
        return True
    try:
        return bool(np.allclose(computed(sheet, formula.tree, numbers), np.array(saved, float), rtol=1e-9, atol=1e-7))
    except (TypeError, ValueError):
        return False


def _cells(source: Source, *, formulas: bool) -> tuple[dict[str, list[Address]], dict[Address, Any]]:
    """The cells of each name, and what the worksheets with names hold."""
    with open_workbook(source, formulas=formulas, largest=50 * MEGABYTE) as workbook:
        named = {name: addresses_of(definition.attr_text) for name, definition in workbook.defined_names.items()}
        named = {name: addresses for name, addresses in named.items() if addresses and addresses[0][0] in workbook}
        return named, {
            (page, row, column): content
            for page in {addresses[0][0] for addresses in named.values()}
            for row, line in enumerate(workbook[page].iter_rows(1, _MOST_ROWS, 1, _MOST_COLUMNS, values_only=True), 1)
            for column, content in enumerate(line, 1)
            if content is not None
        }
