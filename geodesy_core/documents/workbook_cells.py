"""Writing a sheet's givens and rows into named cells, wherever a worksheet's layout puts them."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cache
from typing import Any

import numpy as np
from xlsxwriter.utility import quote_sheetname, xl_col_to_name, xl_range_abs, xl_rowcol_to_cell

from geodesy_core.formula.excel import Term, Terms
from geodesy_core.sheet.excel import dms_formula, excel_formulas, has_excel_form
from geodesy_core.sheet.lab import Solution
from geodesy_core.sheet.model import Quantity, Row, Sheet

_TYPED = {"bg_color": "#FFF8DC"}


def cell_names(sheet: Sheet) -> dict[str, str]:
    """Each key's name in Excel. The underscore keeps _B1 from being an address; Excel cannot tell l from L."""
    names: dict[str, str] = {}
    for key in sheet.quantities:
        name = f"_{key}"
        while name.lower() in map(str.lower, names.values()):
            name += "_"
        names[key] = name
    return names


def number_format(quantity: Quantity) -> str:
    if not quantity.unit.numeric:
        return "@"
    angle = quantity.unit.kind == "angle"
    return f"0.{'0' * (quantity.digits + 4 * angle)}".rstrip(".") + "°" * angle


class Book:
    """What the worksheets of one workbook share."""

    def __init__(self, workbook: Any, solution: Solution, blank: bool) -> None:
        self.workbook, self.solution, self.blank = workbook, solution, blank
        self.names = cell_names(solution.lab.sheet)
        self.own = {row.key for row in solution.rows}
        """The rows that are worked out here. Any other that is written counts as given."""
        self.style = cache(lambda **properties: workbook.add_format(properties))
        self.written: dict[str, tuple[Page, Terms]] = {}
        self.staggered: list[str] = []
        """The names of the columns in which a line takes two merged rows."""

    def is_empty(self, quantity: Quantity) -> bool:
        return self.blank and quantity.key in self.own


class Page:
    """One worksheet. Rows and columns count from 0."""

    def __init__(self, book: Book, name: str) -> None:
        self.book, self.sheet = book, book.workbook.add_worksheet(name)
        self.prefix = f"{quote_sheetname(name)}!"
        self.sheet.hide_gridlines(2)
        self.sheet.set_paper(9)  # A4
        self.sheet.set_margins(0.7, 0.4, 0.6, 0.6)
        self.sheet.set_footer("&C&P / &N")

    @property
    def cells(self) -> dict[str, Terms]:
        """How a formula on this worksheet refers to all that has been written."""
        return {
            key: [replace(term, text=page.prefix + term.text) for term in terms]
            if page is not self and isinstance(terms, list)
            else terms
            for key, (page, terms) in self.book.written.items()
        }

    def _merged(self, row: int, column: int, rows: int = 1, columns: int = 1, **properties: Any) -> Any:
        style = self.book.style(**properties)
        if rows * columns > 1:
            self.sheet.merge_range(row, column, row + rows - 1, column + columns - 1, "", style)
        return style

    def text(self, row: int, column: int, text: str, **style: Any) -> None:
        """Here and below, the style may hold the `rows` and `columns` that the cell spans."""
        write = self.sheet.write_string if text else self.sheet.write_blank
        write(row, column, text, self._merged(row, column, **style))

    def formula(self, row: int, column: int, formula: str, value: Any, **style: Any) -> None:
        """`value` is what a viewer shows that does not recalculate."""
        saved = value if isinstance(value, str) else float(value) if np.isfinite(value) else "#NUM!"
        self.sheet.write_formula(row, column, formula, self._merged(row, column, **style), saved)

    def name(self, name: str, row: int, column: int, rows: int = 1) -> None:
        self.book.workbook.define_name(name, f"={self.prefix}{xl_range_abs(row, column, row + rows - 1, column)}")

    def lines(self, quantity: Quantity) -> Sequence[Any]:
        value = self.book.solution.values[quantity.key]
        return value if quantity.over else [value]

    def quantity(self, quantity: Quantity, top: int, column: int, formulas: Sequence[str] = (), **style: Any) -> None:
        """A given or a row, named, from `top` down. A row has its own formula, unless `formulas` are to replace it."""
        book, values, height = self.book, self.lines(quantity), style.get("rows", 1)
        if isinstance(quantity, Row) and quantity.key in book.own and has_excel_form(quantity):
            formulas = formulas or excel_formulas(quantity, self.cells)
        rows = range(top, top + height * len(values), height)
        letter, name, empty = xl_col_to_name(column), book.names[quantity.key], book.is_empty(quantity)
        terms = [Term(f"{letter}{row + 1}", place=(letter, row + 1), height=height) for row in rows]
        book.written[quantity.key] = self, terms if quantity.over else Term(name)
        book.staggered += [name] * (height > 1)
        self.name(name, top, column, height * len(values))
        style = {"num_format": number_format(quantity), "bold": getattr(quantity, "result", False)} | style
        style |= _TYPED if empty or not formulas else {}
        for place, (row, value) in enumerate(zip(rows, values, strict=True)):
            if formulas and not empty:
                self.formula(row, column, formulas[place % len(formulas)], value, **style)
            elif not quantity.unit.numeric:
                self.text(row, column, "" if empty else quantity.unit.write(value), **style)
            elif empty or not np.isfinite(value):
                self.text(row, column, "", **style)
            else:
                self.sheet.write_number(row, column, value, self._merged(row, column, **style))

    def in_degrees_and_minutes(self, quantity: Quantity, top: int, column: int, source: int, **style: Any) -> None:
        """An angle's customary form, from its decimal degrees in the column `source`."""
        for place, value in enumerate(self.lines(quantity)):
            row = top + place * style.get("rows", 1)
            shown = quantity.show(value) if np.isfinite(value) and not self.book.is_empty(quantity) else ""
            formula = dms_formula(quantity, xl_rowcol_to_cell(row, source))
            self.formula(row, column, formula, shown, **{"align": "right"} | style)
