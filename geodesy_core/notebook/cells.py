"""The `lab` object of a notebook. Each public method is one cell of the lesson."""

import importlib
import os
import re
from collections.abc import Mapping, Sequence
from dataclasses import asdict
from functools import lru_cache
from pathlib import Path
from types import FunctionType
from typing import TYPE_CHECKING, Any

import ipywidgets as widgets
import numpy as np
from IPython.core.getipython import get_ipython
from IPython.display import HTML, Markdown, display

from geodesy_core.course import find_lab
from geodesy_core.documents.opening import Opening
from geodesy_core.documents.settings import find_settings
from geodesy_core.drawing.figure import drawn
from geodesy_core.marking.cells import is_work_cell
from geodesy_core.marking.python import lend_names, rows_set_by
from geodesy_core.marking.views import own_controls
from geodesy_core.notebook import student
from geodesy_core.notebook.chooser import Chooser
from geodesy_core.notebook.explore import explored
from geodesy_core.notebook.hand_in import hand_in_panel
from geodesy_core.notebook.live import LiveSheet
from geodesy_core.notebook.parts import picture
from geodesy_core.notebook.saving import PAGE, binder_notice, running, tell_plugin
from geodesy_core.notebook.state import LabState
from geodesy_core.sheet import page, views
from geodesy_core.sheet.lab import Drawing, read_variant
from geodesy_core.sheet.model import Section, look_up
from geodesy_core.sheet.typeset import typeset
from geodesy_core.text.errors import InputError
from geodesy_core.text.language import _, set_language

if TYPE_CHECKING:
    from pandas import DataFrame

_NAME = "_geodesy_lab"
"""The open lab's name in the kernel, whatever the notebook calls it."""


def opened(
    lab: str | int, variant: int, name: str, group: str, lang: str, givens: Mapping[str, Any], data: Mapping[str, Any]
) -> "OpenLab":
    set_language(lang)
    settings, shell = find_settings(Path.cwd()), get_ipython()
    opening = Opening(find_lab(lab).name, read_variant(variant), str(name), str(group), lang, givens, data)
    if not shell:
        return OpenLab(opening, settings)
    open_lab: OpenLab = shell.user_ns.get(_NAME)
    if open_lab and open_lab.opened_by(opening) and not running().automatic:
        open_lab.reopen(opening, settings)
    else:
        if running().automatic:
            widgets.Widget.close_all()
        open_lab = shell.user_ns[_NAME] = OpenLab(opening, settings)
    untold = student.Student(opening.variant, opening.name, opening.group) == student.Student()
    if PAGE.token and untold and student.recall() != student.Student():
        open_lab.change(**asdict(student.recall()))
    lend_names(open_lab.lab.sheet, shell.user_ns)
    if _as_python not in shell.input_transformers_cleanup:
        shell.input_transformers_cleanup.insert(0, _as_python)
    if _on_binder():
        _show(binder_notice())
    return open_lab


def _as_python(lines: list[str]) -> list[str]:
    """An IPython transformer: a work cell, however it is spelt, becomes Python that shows its sheet."""
    shell, source = get_ipython(), "".join(lines)
    lab: OpenLab | None = shell.user_ns.get(_NAME) if shell else None
    if not lab or not is_work_cell(lab.lab.sheet, source) or running().automatic or _NAME in source:
        return lines
    cell = running().cell or " ".join(re.findall(r"def +(\w+)", source)) or source
    lab.take_cells(lab.cells | {cell: source})
    code = lab.work.as_python(list(lab.cells).index(cell), f"{_NAME}.in_cell({cell!r})")
    return f"{code}\n{_NAME}.show_cell({cell!r})\n".splitlines(keepends=True)


def _on_binder() -> bool:
    return any(name.startswith("BINDER_") for name in os.environ)


def _show(*html: str) -> None:
    display(HTML(page.block(*html)))


class OpenLab(LabState):
    def formulas(self, *sections: str) -> None:
        """Typeset the formulas of these sections, or of all, after the givens that they are the first to use."""
        sheet = self.lab.sheet
        lines = [f"| {_('Quantity')} | {_('Formula')} | {_('In Python')} |", "|:--|:--|:--|"]
        rows = [row for section in sheet.named(sections) for row in section.rows]
        met = {key for row in sheet.rows[: sheet.rows.index(rows[0])] if row.tree for key in row.inputs}
        new = {key for row in rows if row.tree for key in row.inputs} - met
        for row in (*(given for given in sheet.givens if given.key in new and given.symbol), *rows):
            formula = typeset(sheet, row).replace("|", r"\vert ")
            lines.append(f"| {_(row.label)} | ${formula}$ | `{row.key}` [{_(row.unit.words)}] |")
        display(Markdown(page.FORMULA_STYLE + "\n\n" + "\n".join(lines)))

    def worked_example(self, *numbers: int) -> None:
        """The printed examples, or those with these numbers from 1, beside ours. Raises if one is not reproduced."""
        examples = [self.lab.examples[number - 1] for number in numbers] or self.lab.examples
        _show(*(page.folded(_(example.title), views.example_html(example)) for example in examples))
        for example in examples:
            if failed := example.disagreements():
                raise AssertionError(f"{example.title}: not reproduced: {', '.join(value.key for value in failed)}")

    def choose(self) -> None:
        """The panel for N, name, group and givens."""
        display(Chooser(self))

    def sheet(self, *sections: str) -> None:
        """The solved sheet, or some of its sections, folded."""
        chosen = self.lab.sheet.named(sections)

        def render() -> str:
            solution = self.solution
            warnings = solution.warnings if self.lab.sheet.sections[-1] in chosen else []
            tables = (table for section in chosen for table in views.section_tables(section, solution.values))
            return "".join(map(page.notice, warnings)) + page.tables(tables)

        if self.settings.reveal:
            display(widgets.Accordion([self.live(render)], titles=[_("The solved sheet for your variant")]))
        else:
            _show(
                page.notice(_("Your instructor has hidden the solved values. Your own rows are still marked."), "muted")
            )

    def figure(self, *names: str) -> None:
        """The drawings with these names, or all of them."""
        drawings = {drawing.name: drawing for drawing in self.lab.drawings}
        for name in names or drawings:
            self._draw(look_up(drawings, name))

    def mark(self, function: FunctionType) -> FunctionType:
        """Mark a function, now and whenever N changes. In a notebook, @lab.mark makes its cell a work cell."""
        if not isinstance(function, FunctionType):
            raise InputError(_("Put @lab.mark on the line just above def."))
        self.in_cell(None)(function)
        self._show_sheet(None, self._sections({function.__name__: rows_set_by(self.lab.sheet, function)}))
        return function

    def show_cell(self, cell: str) -> None:
        """The live sheet of a work cell."""
        place = list(self.cells).index(cell)
        functions = {it.name: list(it.lines) for it in self.work.every_function if it.cell == place}
        self._show_sheet(cell, self._sections(functions))

    def check(self) -> None:
        """The student's own results against the exact solution, and the controls on their own values."""

        def render() -> str:
            solution, marks = self.narrowed, self.marks
            controls = views.of_the_work(solution, own_controls(solution, marks))
            exact = views.exact_table(solution, marks.values) if self.settings.reveal else None
            failed = (it.warning for it in controls if np.isfinite(it.value) and not it.passed)
            warnings = [*self.lab.warnings(solution.values), *failed]
            return page.tables([exact, views.controls_table(controls, undone=True)]) + "".join(
                map(page.notice, warnings)
            )

        display(self.live(render, on="work"))

    def explore(
        self, given: str, *ends: float, steps: int = 41, added: bool = False, errors: bool = False
    ) -> "DataFrame":
        """Your own rows while one given runs between two ends. With `added`, that much is added to it.

        With `errors`, a result x also gets x_error: yours less the exact one, in arc seconds for an angle.
        """
        if len(ends) != 2:
            raise InputError(_("Give two numbers, where to begin and where to end. In this cell write 20.5, not 20,5."))
        table = explored(self, given, np.linspace(ends[0], ends[1], steps), added=added, errors=errors)
        if any(not mark.earned for mark in self.marks.rows.values()):
            _show(page.notice(_("This is your own sheet at work. A row that is not done yet draws no line."), "muted"))
        return table

    def unit(self, name: str) -> str:
        """The unit of a column of `explore`, for a chart's axis."""
        quantities = self.lab.sheet.quantities
        unit = look_up(quantities, name if name in quantities else name.removesuffix("_error")).unit
        return _("arc seconds") if unit.kind == "angle" and name not in quantities else _(unit.words)

    def hand_in(self) -> None:
        """Buttons for the PDF report and the Excel workbook."""
        display(hand_in_panel(self))
        if _on_binder():
            _show(binder_notice())

    def _sections(self, functions: Mapping[str, Sequence[str]]) -> list[Section]:
        """Those of these functions, given by name and by the rows that they set."""
        sheet = self.lab.sheet
        keys = {key for rows in functions.values() for key in rows}
        keys |= {
            row.key for name in functions if name in sheet.tasks or name in sheet.steps for row in sheet.rows_of(name)
        }
        marked = [part for part in sheet.sections if part.rows[0].key in self.marks.rows]
        return [part for part in marked if any(row.key in keys for row in part.rows)] or marked

    def _show_sheet(self, cell: str | None, sections: list[Section]) -> None:
        sheet = LiveSheet(self, sections, cell)
        if module := next((section.beside for section in sections if section.beside), ""):
            beside = importlib.import_module(f"{__package__}.{module}").Beside(self, sections)
            display(widgets.HBox([sheet, beside]).add_class("geodesy-desk"))
            beside.follow()
        else:
            display(sheet)
        if not running().automatic:
            self.show_work()
            tell_plugin(save=True)

    def _draw(self, drawing: Drawing) -> None:
        own = bool(drawing.answers) and not self.settings.reveal

        @lru_cache(maxsize=1)
        def render(_inputs: object) -> str:
            if svg := drawn(drawing, self.solution, self.marks if own else None, self.opening.name):
                return picture(svg, _(drawing.caption))
            waiting = _("This figure is drawn from your own rows, once these are done: {rows}.")
            return page.notice(waiting.format(rows=", ".join(drawing.answers)), "muted")

        def inputs() -> object:
            return self.solution, tuple(str(self.marks.values[key]) for key in drawing.answers if own)

        display(self.live(lambda: render(inputs()), on="work" if own else "figure"))
