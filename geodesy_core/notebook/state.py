"""An open lab's variant, work and marks, and the views that follow them."""

import linecache
import re
import sys
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from functools import lru_cache
from types import FunctionType
from typing import Any, Literal, get_args

from IPython.core.getipython import get_ipython

from geodesy_core.course import find_lab
from geodesy_core.documents.opening import Opening
from geodesy_core.documents.settings import Settings
from geodesy_core.formula.functions import STUDENT_NAMES
from geodesy_core.marking.attempt import Attempt
from geodesy_core.marking.verdicts import Marks, mark_sheet
from geodesy_core.marking.work import Work
from geodesy_core.notebook.parts import LiveView
from geodesy_core.notebook.saving import PAGE, OpeningCell, running
from geodesy_core.sheet import page
from geodesy_core.sheet.lab import Solution
from geodesy_core.sheet.model import Values
from geodesy_core.sheet.views import value_tables
from geodesy_core.text.language import _

Event = Literal["givens", "opening", "marks", "work", "figure", "answers"]
"""What a view follows. New givens refresh all kinds, in this order: the quick before the slow.
The live sheets follow "marks", and the slower views of a student's work follow "work".
Only what the student writes under a question refreshes "answers"."""


@dataclass(frozen=True)
class _Watcher:
    refresh: Callable[[], None]
    cell: str | None
    run: str | None


class LabState:
    def __init__(self, opening: Opening, settings: Settings) -> None:
        self.settings = settings
        self.lab = settings.as_set(find_lab(opening.lab))
        self.opening, self.solution = opening, settings.solve(self.lab, opening.variant, opening.givens)
        self.cells: dict[str, str] = dict(PAGE.cells)
        """The source of each code cell that is known, by its id. With the plugin, that is all of them."""
        self.functions: dict[tuple[str | None, str], FunctionType] = {}
        """The Python that the user has chosen to run, by its cell and its name."""
        self._cell = OpeningCell()
        self._work: Work | None = None
        self._marks: Marks | None = None
        self._watchers: dict[Event, list[_Watcher]] = {event: [] for event in get_args(Event)}

    def __repr__(self) -> str:
        return self.lab.heading

    @property
    def work(self) -> Work:
        if self._work is None:
            self._work = Work(self.lab.sheet, list(self.cells.values()), () if PAGE.token else _names_defined())
        return self._work

    def attempt(self, givens: Values) -> Attempt:
        places = {cell: place for place, cell in enumerate(self.cells)}
        functions = {
            name: function
            for (cell, name), function in self.functions.items()
            if cell is None or self.work.counts(places.get(cell, -1), name)
        }
        return self.work.attempt(givens, self.opening.data, functions)

    @property
    def narrowed(self) -> Solution:
        """The solution without the sections that this notebook lacks."""
        return _narrowed(self.solution, tuple(self.work.lacks))

    @property
    def marks(self) -> Marks:
        if self._marks is None:
            attempt = self.attempt(self.solution.givens)
            self._marks = mark_sheet(self.narrowed, attempt, self.settings.tolerance(self.lab))
        return self._marks

    def take_cells(self, cells: Mapping[str, str]) -> None:
        """Take the cells' sources as they now are. The views wait for `show_work`."""
        self.cells, self._work, self._marks = dict(cells), None, None

    def show_work(self) -> None:
        self._notify("marks", "work")

    def show_answers(self) -> None:
        self._notify("answers")

    def in_cell(self, cell: str | None) -> Callable[[FunctionType], FunctionType]:
        """A decorator that takes a function as this cell's."""

        def keep(function: FunctionType) -> FunctionType:
            self.functions[cell, function.__name__], self._marks = function, None
            return function

        return keep

    def redefine(self, cell: str) -> None:
        """After a box has changed a formula inside a function that the user has run, give the function that line."""
        place, shell = list(self.cells).index(cell), get_ipython()
        for function in self.work.every_function:
            if shell and function.cell == place and function.free and (cell, function.name) in self.functions:
                code, name = self.work.function_as_python(function), f"<{cell} {function.name}>"
                linecache.cache[name] = (len(code), None, code.splitlines(keepends=True), name)
                exec(compile(code, name, "exec"), shell.user_ns)
                self.in_cell(cell)(shell.user_ns[function.name])

    def opened_by(self, opening: Opening) -> bool:
        """Whether the cell that is running opened this same lab before."""
        return bool(self._cell.id) and (self._cell.id, self.lab.name, self.opening.lang) == (
            running().cell,
            opening.lab,
            opening.lang,
        )

    def reopen(self, opening: Opening, settings: Settings) -> None:
        """Its first cell has been run again, and the views below it are to go on working."""
        self.solution = settings.solve(find_lab(opening.lab), opening.variant, opening.givens)
        self.lab = self.solution.lab
        self.opening, self.settings, self._cell, self._marks = opening, settings, OpeningCell(), None
        self._notify(*self._watchers)

    def change(self, **changes: Any) -> None:
        """Change fields of the opening, write it into its cell, and refresh the views. Bad input changes nothing."""
        opening = replace(self.opening, **changes)
        events: list[Event] = ["opening"]
        if "variant" in changes or "givens" in changes:
            self.solution = self.settings.solve(self.lab, opening.variant, opening.givens)
            events = list(self._watchers)
        elif "data" in changes:
            events += ["marks", "work"]
        self.opening, self._marks = opening, None
        self._cell.rewrite(opening.call)
        self._notify(*events)

    def keep(self, key: str, value: Any) -> None:
        """Save a JSON-like value in the notebook, or forget it for None. Under a row's key it is that row's answer."""
        data = {**self.opening.data, key: value}
        self.change(data={name: kept for name, kept in data.items() if kept is not None})

    def watch(self, refresh: Callable[[], None], on: Event = "givens") -> None:
        """Call `refresh` now, and after every such change, until the cell that asks is run again."""
        cell, run = running().cell, running().run
        for watchers in self._watchers.values():
            watchers[:] = [it for it in watchers if not cell or it.cell != cell or it.run == run]
        self._watchers[on].append(_Watcher(refresh, cell, run))
        refresh()

    def live(self, render: Callable[[], str], on: Event = "givens") -> LiveView:
        """A view of the HTML that `render` gives, kept up to date."""
        view = LiveView()
        self.watch(lambda: view.show(render()), on)
        return view

    def given_rows(self) -> LiveView:
        """The results of the parts that are not set, as far as the other parts need them."""

        def render() -> str:
            tables = value_tables("", self.solution.given_rows, self.solution.values)
            return page.folded(_("Given to you: results of the other parts"), page.tables(tables)) if tables else ""

        return self.live(render)

    def _notify(self, *events: Event) -> None:
        for event in events:
            for watcher in list(self._watchers[event]):
                watcher.refresh()
            sys.stdout.flush()  # waits for the kernel's sending thread, which the next drawing would starve


_narrowed = lru_cache(maxsize=4)(Solution.without)


def _names_defined() -> list[str]:
    """What the user's other cells have defined, where there is no plugin to show us those cells."""
    shell = get_ipython()
    return [
        name
        for name, value in (shell.user_ns.items() if shell else ())
        if name not in shell.user_ns_hidden  # type: ignore[union-attr]
        and not name.startswith("_")
        and not (name in STUDENT_NAMES and _is_library(value, STUDENT_NAMES[name]))
        and not re.match("geodesy_core|functools", getattr(value, "__module__", None) or "")
    ]


def _is_library(value: Any, lent: Any) -> bool:
    return value is lent or getattr(value, "__module__", "") in ("math", "numpy")
