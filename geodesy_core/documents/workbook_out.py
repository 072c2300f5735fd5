"""A lab as an Excel workbook: named cells and live formulas, or the blank sheet to fill in."""

import io
from collections.abc import Sequence
from typing import Any

import numpy as np
import xlsxwriter

from geodesy_core.course.lab08_traverse.forms import CoordinateSheet
from geodesy_core.documents.cover import Cover, edited_note
from geodesy_core.documents.workbook_cells import Book, Page
from geodesy_core.documents.workbook_cells import cell_names as cell_names
from geodesy_core.documents.workbook_traverse import TraversePage
from geodesy_core.formula.symbols import flat
from geodesy_core.sheet import views
from geodesy_core.sheet.excel import text_literal
from geodesy_core.sheet.lab import Solution
from geodesy_core.sheet.model import Quantity
from geodesy_core.sheet.table import Table
from geodesy_core.text.language import _, language

FORMAT = 2
"""Raised when an older geodesy-labs would misread a workbook. The second has staggered columns."""
_COLUMNS = 6
"""Beside the labels. A wider table goes on below, so that the sheet prints on upright pages."""
_LINE = 15
"""A row's height, in points."""
_LABEL_LETTERS = 42
_RULE: dict[str, Any] = {"bottom": 1, "bottom_color": "#C8CDD3", "valign": "vcenter"}
_AS_ISSUED = "geodesy_as_issued"


def workbook_bytes(solution: Solution, cover: Cover, *, blank: bool = False) -> bytes:
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as workbook:
        book, givens = Book(workbook, solution, blank), _givens(solution)
        page = _MainPage(book, with_tables=any(it.over or it.unit.kind == "shape" for it in (*givens, *solution.rows)))
        page.title(cover)
        page.section(_("Givens"), givens)
        for section in solution.sections:
            if isinstance(section.layout, CoordinateSheet):
                TraversePage(book, section, section.layout).write()
                page.heading(_(section.title), 1)
                page.note(_("It is on the worksheet “{name}”.").format(name=_(section.layout.tab)))
            else:
                page.section(_(section.title), section.rows)
        for table in () if blank else filter(None, _checks(solution)):
            page.checks(table)
        page.finish()
        _about(book, givens)
    return content.getvalue()


def _givens(solution: Solution) -> list[Quantity]:
    """Not those that only left-out sections use. A left-out row that the work needs is given too."""
    sheet, needed = solution.lab.sheet, {key for row in solution.rows for key in row.inputs}
    spare = {key for row in sheet.rows for key in row.inputs} - needed
    return [*(given for given in sheet.givens if given.key not in spare), *solution.given_rows]


def _checks(solution: Solution) -> list[Table | None]:
    return [views.exact_table(solution), views.controls_table(views.of_the_work(solution, solution.controls))]


def _about(book: Book, givens: Sequence[Quantity]) -> None:
    """What the grader needs to know the workbook again, and whether its givens are still those that it came with."""
    page, solution = Page(book, "about"), book.solution
    page.sheet.hide()
    facts = {
        "format": FORMAT,
        "lab": solution.lab.name,
        "lang": language(),
        "blank": book.blank,
        "staggered": " ".join(book.staggered),
        "left_out": " ".join(sorted(solution.left_out)),
    }
    for line, (name, value) in enumerate(facts.items()):
        page.sheet.write_row(line, 0, (name, value))
        page.name(f"geodesy_{name}", line, 1)
    numbers = {it.key: solution.values[it.key] for it in givens if it.unit.numeric and it.key in book.written}
    same = [
        f"ABS(SUM({book.names[key]})-({np.nansum(value):.15G}))<={1e-13 * np.nansum(np.abs(value)):.0E}"
        for key, value in numbers.items()
    ]
    page.text(len(facts), 0, "as_issued")
    page.formula(len(facts), 1, f"=IF(AND({','.join(same or ['TRUE'])}),1,0)", 1)
    page.name(_AS_ISSUED, len(facts), 1)


class _MainPage(Page):
    """Written from the top down; `line` is the next free row. Each value's name stands beside what is printed."""

    def __init__(self, book: Book, *, with_tables: bool) -> None:
        super().__init__(book, book.solution.lab.name[:31])
        self.last = _COLUMNS if with_tables else 3
        self.lines_on_a_page = 78 if with_tables else 53
        self.line, self.lines_on_page = 0, 9
        self.breaks: list[int] = []
        self.sheet.set_column(0, 0, 44)
        self.sheet.set_column(1, self.last + 1, 19)

    def finish(self) -> None:
        self.sheet.fit_to_pages(1, 0)
        self.sheet.set_h_pagebreaks(self.breaks)
        self.sheet.print_area(0, 0, self.line, self.last)

    def keep_together(self, lines: int) -> None:
        """Begin a new printed page if this many lines would not fit on the present one."""
        self.lines_on_page += lines
        if self.lines_on_page > self.lines_on_a_page:
            self.breaks.append(self.line)
            self.lines_on_page = lines

    def note(self, text: str) -> None:
        self.text(self.line, 0, text, italic=True)
        self.line += 1

    def heading(self, title: str, lines_below: int) -> None:
        self.line += 1
        self.keep_together(2 + lines_below)
        self.text(self.line, 0, title, bold=True, font_size=12)
        self.line += 1

    def label(self, text: str, least: int = 1) -> None:
        if (lines := max(_lines_of(text), least)) > 1:
            self.sheet.set_row(self.line, _LINE * lines)
        self.text(self.line, 0, text, text_wrap=True, **_RULE)

    def title(self, cover: Cover) -> None:
        solution = self.book.solution
        for text, size in ((cover.institution, 11), (solution.lab.heading, 14)):
            self.text(self.line, 0, text, bold=True, font_size=size)
            self.line += 1
        self.sheet.ignore_errors({"number_stored_as_text": "B3:B5"})
        for name, label, text in (
            ("student", _("Student"), cover.student),
            ("group", _("Group"), cover.group),
            ("variant", _("Variant"), str(solution.variant or "")),
        ):
            self.text(self.line, 0, label)
            self.text(self.line, 1, text, num_format="@")
            self.name(name, self.line, 1)
            self.line += 1
        guide = _("Yellow cells are typed in. Angles are in decimal degrees, with D M S shown beside them.")
        for text in filter(None, (guide, edited_note(solution))):
            self.note(text)

    def section(self, title: str, quantities: Sequence[Quantity]) -> None:
        for place, block in enumerate(_blocks(quantities)):
            first = block[0]
            lines = len(self.lines(first)) + 6 if first.over else max(_lines_of(_label(first)), _least_lines(first))
            if place:
                self.keep_together(lines)
            else:
                self.heading(title, lines)
            if first.over:
                self.table(first.over, block)
            else:
                self.single(first)

    def single(self, quantity: Quantity) -> None:
        self.label(_label(quantity), _least_lines(quantity))
        self.text(self.line, self.last + 1, self.book.names[quantity.key], font_color="#6B7480", indent=1)
        if quantity.unit.kind == "shape":
            self.text(self.line, 1, _("north east; north east; …"), italic=True, text_wrap=True, **_RULE)
            self.quantity(quantity, self.line, 2, columns=self.last - 1, text_wrap=True, **_RULE)
        else:
            self.text(self.line, 1, flat(quantity.symbol), italic=True, **_RULE)
            self.text(self.line, 3, _(quantity.unit.label), indent=1, **_RULE)
            self.values(quantity, 2)
        self.line += 1

    def table(self, over: str, quantities: Sequence[Quantity]) -> None:
        names = self.book.solution.values[over]
        self.sheet.set_row(self.line, 4 * _LINE)
        self.line += 2
        column = 0 if quantities[0].key == over else 1
        for line, name in enumerate(names if column else (), self.line):
            self.text(line, 0, str(name), **_RULE)
        for quantity in quantities:
            heading = ", ".join(filter(None, [flat(quantity.symbol), _(quantity.unit.label)]))
            style: dict[str, Any] = {"align": "right" if column else "left", "columns": _width(quantity)}
            self.text(self.line - 2, column, _(quantity.label), text_wrap=True, **style)
            self.text(self.line - 1, column, heading, bold=True, bottom=1, **style)
            self.values(quantity, column)
            column += _width(quantity)
        self.line += len(names) + 1

    def values(self, quantity: Quantity, column: int) -> None:
        self.quantity(quantity, self.line, column, **_RULE)
        if quantity.unit.kind == "angle":
            self.in_degrees_and_minutes(quantity, self.line, column + 1, column, **_RULE)

    def checks(self, table: Table) -> None:
        """These come from the package and not from formulas, so they are withdrawn when a given is changed."""
        body = [[cell.text for cell in line if cell.style != "symbol"] for line in table.body]
        self.heading(table.title, 2 + sum(_lines_of(line[0]) for line in body))
        self.note(_("These values are shown for as long as the givens are unchanged."))
        for column, text in enumerate(filter(None, (cell.text for cell in table.header[1:])), 1):
            self.text(self.line, column, text, bold=True, bottom=1, align="right")
        for label, first, second, *rest in body:
            self.line += 1
            self.label(label)
            for column, text in enumerate((first, second, " ".join(rest).strip().replace(" ″", "″")), 1):
                formula = f'=IF({_AS_ISSUED}=1,{text_literal(text)},"—")'
                self.formula(self.line, column, formula, text, align="right", **_RULE)
        self.line += 1


def _blocks(quantities: Sequence[Quantity]) -> list[list[Quantity]]:
    """Each single value alone, and columns over the same lines side by side for as long as they fit."""
    blocks: list[list[Quantity]] = []
    for quantity in quantities:
        last = blocks[-1] if blocks else []
        if last and quantity.over and quantity.over == last[0].over and sum(map(_width, [*last, quantity])) <= _COLUMNS:
            last.append(quantity)
        else:
            blocks.append([quantity])
    return [block for block in blocks if [it.key for it in block] != [block[0].over]]  # names alone say nothing


def _width(quantity: Quantity) -> int:
    return 2 if quantity.unit.kind == "angle" else 1


def _label(quantity: Quantity) -> str:
    """With its rule, where it has one in place of a formula."""
    return ". ".join(_(text) for text in (quantity.label, getattr(quantity, "rule", "")) if text)


def _lines_of(label: str) -> int:
    return 1 + len(label) // _LABEL_LETTERS


def _least_lines(quantity: Quantity) -> int:
    return 2 if quantity.unit.kind == "shape" else 1
