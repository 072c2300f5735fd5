"""The `lab` object of a notebook. Each public method is one cell of the lesson."""

import os
import sys
from collections.abc import Callable, Mapping
from dataclasses import replace
from html import escape
from pathlib import Path
from types import FunctionType
from typing import Any, Literal, get_args

from IPython.core.getipython import get_ipython
from IPython.display import HTML, Markdown, display

from geodesy_core._retired import defer_typo
from geodesy_core.course import find_lab
from geodesy_core.documents.opening import Opening
from geodesy_core.documents.settings import Settings, find_settings
from geodesy_core.drawing.figure import drawn
from geodesy_core.marking.python import lend_names, rows_set_by, run_work
from geodesy_core.marking.verdicts import Marks, mark_sheet
from geodesy_core.marking.views import marks_table, tally
from geodesy_core.notebook.chooser import Chooser
from geodesy_core.notebook.parts import LiveView, picture
from geodesy_core.notebook.saving import OpeningCell, binder_notice, tell_plugin
from geodesy_core.sheet import page, views
from geodesy_core.sheet.lab import Drawing, read_variant
from geodesy_core.sheet.model import look_up
from geodesy_core.sheet.typeset import typeset
from geodesy_core.text.errors import InputError
from geodesy_core.text.language import _, set_language

Event = Literal["givens", "opening", "work", "figure"]
"""What a view follows. New givens refresh all four kinds, in this order: the quick before the slow."""


def open_lab(
    lab: str | int,
    variant: int = 1,
    name: str = "",
    group: str = "",
    *,
    lang: str = "en",
    givens: Mapping[str, Any] | None = None,
    data: Mapping[str, Any] | None = None,
) -> "Workbook":
    """Open a lab. The panels rewrite this call in its cell, so the notebook itself remembers it."""
    set_language(lang)
    opening = Opening(find_lab(lab).name, read_variant(variant), str(name), str(group), lang, givens or {}, data or {})
    workbook = Workbook(opening, find_settings(Path.cwd()))
    if shell := get_ipython():
        lend_names(workbook.lab.sheet, shell.user_ns)
        if defer_typo not in shell.input_transformers_post:
            shell.input_transformers_post.append(defer_typo)
        if _on_binder():
            _show(binder_notice())
    return workbook


def _on_binder() -> bool:
    return any(name.startswith("BINDER_") for name in os.environ)


def _show(*html: str) -> None:
    display(HTML(page.block(*html)))


class Workbook:
    def __init__(self, opening: Opening, settings: Settings) -> None:
        self.opening = opening
        self.settings = settings
        self.lab = find_lab(opening.lab)
        self.solution = self.lab.solve(opening.variant, opening.givens)
        self._cell = OpeningCell()
        self._functions: dict[str, FunctionType] = {}
        self._marks: Marks | None = None
        self._mark_views: dict[str, LiveView] = {}
        self._watchers: dict[Event, list[Callable[[], None]]] = {event: [] for event in get_args(Event)}
        self._watchers["opening"].append(lambda: self._cell.rewrite(self.opening.call))

    def __repr__(self) -> str:
        return self.lab.heading

    # The lesson's cells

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
        _show(*(views.example_html(example) for example in examples))
        for example in examples:
            if failed := example.disagreements():
                raise AssertionError(f"{example.title}: not reproduced: {', '.join(value.key for value in failed)}")

    def choose(self) -> None:
        """The panel for N, name, group and givens."""
        display(Chooser(self))

    def sheet(self, *sections: str) -> None:
        """The solved sheet, or some of its sections."""
        chosen = self.lab.sheet.named(sections)

        def render() -> str:
            solution = self.solution
            warnings = solution.warnings if self.lab.sheet.sections[-1] in chosen else []
            tables = (table for section in chosen for table in views.section_tables(section, solution.values))
            return "".join(map(page.notice, warnings)) + page.tables(tables)

        self._reveal(render)

    def figure(self, *names: str) -> None:
        """The drawings with these names, or all of them."""
        drawings = {drawing.name: drawing for drawing in self.lab.drawings}
        for name in names or drawings:
            self._draw(look_up(drawings, name))

    def mark(self, function: FunctionType) -> FunctionType:
        """Mark the function below this line, now and whenever N changes."""
        if not isinstance(function, FunctionType):
            raise InputError(_("Put @lab.mark on the line just above def."))
        name = function.__name__
        self._functions[name] = function
        self._marks = None
        self._notify("work")
        if name not in self._mark_views:
            self._mark_views[name] = self.live(lambda: self._marks_html(name), on="work")
        display(self._mark_views[name])
        tell_plugin(save=True)
        return function

    def check(self) -> None:
        """The results against the exact solution, and the controls."""

        def render() -> str:
            tables = page.tables([views.exact_table(self.solution), views.controls_table(self.solution.controls)])
            return tables + "".join(map(page.notice, self.solution.warnings))

        self._reveal(render)

    def hand_in(self) -> None:
        """Buttons for the PDF report and the Excel workbook."""
        from geodesy_core.notebook.hand_in import hand_in_panel

        display(hand_in_panel(self))
        if _on_binder():
            _show(binder_notice())

    # For panels

    @property
    def marks(self) -> Marks:
        if self._marks is None:
            attempt = run_work(self.lab.sheet, self._functions.values(), self.solution.givens, self.opening.data)
            self._marks = mark_sheet(self.solution, attempt, self.settings.tolerance(self.lab))
        return self._marks

    def change(self, **changes: Any) -> None:
        """Change fields of the opening, write it into its cell, and refresh the views. Bad input changes nothing."""
        opening = replace(self.opening, **changes)
        events: list[Event] = ["opening"]
        if "variant" in changes or "givens" in changes:
            self.solution = self.lab.solve(opening.variant, opening.givens)
            events = list(self._watchers)
        elif "data" in changes:
            events.append("work")
        self.opening, self._marks = opening, None
        self._notify(*events)

    def keep(self, key: str, value: Any) -> None:
        """Save a JSON-like value in the notebook, or forget it for None. Under a row's key it is that row's answer."""
        data = {**self.opening.data, key: value}
        self.change(data={name: kept for name, kept in data.items() if kept is not None})

    def watch(self, refresh: Callable[[], None], on: Event = "givens") -> None:
        """Call `refresh` now, and after every such change."""
        self._watchers[on].append(refresh)
        refresh()

    def live(self, render: Callable[[], str], on: Event = "givens") -> LiveView:
        """A view of the HTML that `render` gives, kept up to date."""
        view = LiveView()
        self.watch(lambda: view.show(render()), on)
        return view

    def _notify(self, *events: Event) -> None:
        for event in events:
            for refresh in self._watchers[event]:
                refresh()
            sys.stdout.flush()  # waits for the kernel's sending thread, which the next drawing would starve

    def _reveal(self, render: Callable[[], str]) -> None:
        if self.settings.reveal:
            display(self.live(render))
        else:
            _show(
                page.notice(_("Your instructor has hidden the solved values. Your own rows are still marked."), "muted")
            )

    def _draw(self, drawing: Drawing) -> None:
        own = bool(drawing.answers) and not self.settings.reveal

        def render() -> str:
            if svg := drawn(drawing, self.solution, self.marks if own else None):
                return picture(svg, _(drawing.caption))
            waiting = _("This figure is drawn from your own rows, once these are done: {rows}.")
            return page.notice(waiting.format(rows=", ".join(drawing.answers)), "muted")

        display(self.live(render, on="work" if own else "figure"))

    def _marks_html(self, name: str) -> str:
        sheet, marks = self.lab.sheet, self.marks
        keys = set(rows_set_by(sheet, self._functions[name]))
        tasks = [rows for task, rows in sheet.tasks.items() if task == name or any(row.key in keys for row in rows)]
        rows = [row for task in tasks or sheet.tasks.values() for row in task]
        counted = f"<p><b>{escape(tally(marks.rows[row.key] for row in rows))}</b></p>"
        return (
            counted
            + "".join(page.notice(note, "bad") for note in marks.notes)
            + page.tables([marks_table(marks, rows)])
        )
