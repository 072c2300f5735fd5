"""A lab as an Excel workbook: named cells and live formulas, or the blank sheet to fill in."""

import io
from collections.abc import Sequence
from functools import cache
from typing import Any

import numpy as np
import xlsxwriter
from xlsxwriter.utility import xl_col_to_name, xl_range_abs

from geodesy_core.documents.cover import Cover, edited_note
from geodesy_core.formula.excel import Term, Terms
from geodesy_core.formula.symbols import flat
from geodesy_core.sheet.excel import dms_formula, excel_formulas, has_excel_form
from geodesy_core.sheet.lab import Solution
from geodesy_core.sheet.model import Quantity, Row, Sheet
from geodesy_core.text.language import _, language

FORMAT = 1
"""Raised when an older workbook can no longer be read as it is."""
_COLUMNS = 6
"""Beside the labels. A wider table goes on below, so that the sheet prints on upright pages."""
_LINES_ON_A_PAGE = 80
_RULE = {"bottom": 1, "bottom_color": "#C8CDD3", "valign": "vcenter"}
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


def workbook_bytes(solution: Solution, cover: Cover, *, blank: bool = False) -> bytes:
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as workbook:
        writer = _Writer(workbook, solution, blank)
        writer.title(cover)
        writer.section(_("Givens"), solution.lab.sheet.givens)
        for section in solution.lab.sheet.sections:
            writer.section(_(section.title), section.rows)
        writer.about()
    return content.getvalue()


class _Writer:
    """Writes down the worksheet; `line` is the next free row."""

    def __init__(self, workbook: Any, solution: Solution, blank: bool) -> None:
        self.workbook, self.solution, self.blank = workbook, solution, blank
        self.names = cell_names(solution.lab.sheet)
        self.cells: dict[str, Terms] = {}
        self.style = cache(lambda **properties: workbook.add_format(properties))
        self.line, self.lines_on_page = 0, 8
        self.breaks: list[int] = []
        self.page = page = workbook.add_worksheet(solution.lab.name)
        page.set_column(0, 0, 44)
        page.set_column(1, _COLUMNS, 19)
        page.hide_gridlines(2)
        page.set_paper(9)  # A4
        page.fit_to_pages(1, 0)
        page.set_margins(0.7, 0.4, 0.6, 0.6)
        page.set_footer("&C&P / &N")

    def text(self, column: int, text: str, **style: Any) -> None:
        self.page.write_string(self.line, column, text, self.style(**style))

    def name(self, name: str, column: int, lines: int = 1, page: Any = None) -> None:
        place = xl_range_abs(self.line, column, self.line + lines - 1, column)
        self.workbook.define_name(name, f"='{(page or self.page).name}'!{place}")

    def title(self, cover: Cover) -> None:
        for text, size in ((cover.institution, 11), (self.solution.lab.heading, 14)):
            self.text(0, text, bold=True, font_size=size)
            self.line += 1
        variant = str(self.solution.variant or "")
        self.page.ignore_errors({"number_stored_as_text": "B3:B5"})
        for name, label, text in (
            ("student", _("Student"), cover.student),
            ("group", _("Group"), cover.group),
            ("variant", _("Variant"), variant),
        ):
            self.text(0, label)
            self.text(1, text, num_format="@")
            self.name(name, 1)
            self.line += 1
        guide = _("Yellow cells are typed in. Angles are in decimal degrees, with D M S shown beside them.")
        for text in filter(None, (guide, edited_note(self.solution))):
            self.text(0, text, italic=True)
            self.line += 1

    def about(self) -> None:
        """What the grader needs to know the workbook again."""
        page = self.workbook.add_worksheet("about")
        page.hide()
        facts = {"format": FORMAT, "lab": self.solution.lab.name, "lang": language(), "blank": self.blank}
        for self.line, (name, value) in enumerate(facts.items()):
            page.write_row(self.line, 0, (name, value))
            self.name(f"geodesy_{name}", 1, page=page)

    def section(self, title: str, quantities: Sequence[Quantity]) -> None:
        blocks: list[list[Quantity]] = []
        for quantity in quantities:
            last = blocks[-1] if blocks else []
            if (
                last
                and quantity.over
                and quantity.over == last[0].over
                and sum(map(_width, [*last, quantity])) <= _COLUMNS
            ):
                last.append(quantity)
            else:
                blocks.append([quantity])
        blocks = [block for block in blocks if [it.key for it in block] != [block[0].over]]  # names alone say nothing
        self.line += 1
        for block in blocks:
            over = block[0].over
            self.keep_together((len(self.solution.values[over]) + 5 if over else 1) + 3 * (block is blocks[0]))
            if block is blocks[0]:
                self.text(0, title, bold=True, font_size=12)
                self.line += 1
            self.table(over, block) if over else self.single(block[0])

    def keep_together(self, lines: int) -> None:
        """Begin a new printed page if this many lines would not fit on the present one."""
        self.lines_on_page += lines
        if self.lines_on_page > _LINES_ON_A_PAGE:
            self.breaks.append(self.line)
            self.page.set_h_pagebreaks(self.breaks)
            self.lines_on_page = lines

    def single(self, quantity: Quantity) -> None:
        if len(_(quantity.label)) > 42:
            self.page.set_row(self.line, 30)
        self.text(0, _(quantity.label), text_wrap=True, **_RULE)
        self.text(1, flat(quantity.symbol), italic=True, **_RULE)
        self.text(3, _(quantity.unit.label), indent=1, **_RULE)
        self.text(4, self.names[quantity.key], font_color="#6B7480", indent=1, **_RULE)
        self.cells[quantity.key] = Term(self.names[quantity.key])
        self.values(quantity, 2, [self.solution.values[quantity.key]])
        self.line += 1

    def table(self, over: str, quantities: Sequence[Quantity]) -> None:
        names = self.solution.values[over]
        self.page.set_row(self.line, 48)
        self.line += 2
        self.page.write_column(self.line, 0, [""] * len(names), self.style(**_RULE))
        for line, name in enumerate(names if quantities[0].key != over else (), self.line):
            self.page.write_string(line, 0, str(name), self.style(**_RULE))
        column = 0 if quantities[0].key == over else 1
        for quantity in quantities:
            heading = ", ".join(filter(None, [flat(quantity.symbol), _(quantity.unit.label)]))
            align = "right" if column else "left"
            self.page.write_string(self.line - 2, column, _(quantity.label), self.style(text_wrap=True, align=align))
            self.page.write_string(self.line - 1, column, heading, self.style(bold=True, align=align, bottom=1))
            letter = xl_col_to_name(column)
            numbers = range(self.line + 1, self.line + 1 + len(names))
            self.cells[quantity.key] = [Term(f"{letter}{number}", place=(letter, number)) for number in numbers]
            self.values(quantity, column, self.solution.values[quantity.key])
            column += _width(quantity)
        self.line += len(names) + 1

    def values(self, quantity: Quantity, column: int, values: Sequence[Any]) -> None:
        self.name(self.names[quantity.key], column, len(values))
        angle, empty = quantity.unit.kind == "angle", self.blank and isinstance(quantity, Row)
        formulas = (
            excel_formulas(quantity, self.cells) if isinstance(quantity, Row) and has_excel_form(quantity) else []
        )
        digits = quantity.digits + 4 * angle
        number_format = f"0.{'0' * digits}".rstrip(".") + "°" * angle if quantity.unit.numeric else "@"
        typed = _TYPED if empty or not formulas else {}
        style = self.style(num_format=number_format, bold=getattr(quantity, "result", False), **_RULE, **typed)
        for place, value in enumerate(values):
            at = (self.line + place, column)
            known = not empty and (not quantity.unit.numeric or np.isfinite(value))
            if formulas and not empty:
                self.page.write_formula(*at, formulas[place % len(formulas)], style, float(value) if known else "#NUM!")
            elif not known:
                self.page.write_blank(*at, None, style)
            elif quantity.unit.numeric:
                self.page.write_number(*at, value, style)
            else:
                self.page.write_string(*at, quantity.unit.write(value), style)
            if angle:
                formula = dms_formula(quantity, f"{xl_col_to_name(column)}{at[0] + 1}")
                beside = self.style(align="right", **_RULE)
                self.page.write_formula(at[0], column + 1, formula, beside, quantity.show(value) if known else "")


def _width(quantity: Quantity) -> int:
    return 2 if quantity.unit.kind == "angle" else 1
