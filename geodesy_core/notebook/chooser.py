"""The panel where a student picks N, gives their name, and edits the givens."""

from functools import partial
from typing import TYPE_CHECKING, Any

import ipywidgets as widgets

from geodesy_core.formula.symbols import flat
from geodesy_core.notebook.parts import button, guarded, row_of, text_box
from geodesy_core.notebook.saving import by_hand_notice
from geodesy_core.sheet import page
from geodesy_core.sheet.lab import read_variant
from geodesy_core.sheet.model import Given
from geodesy_core.sheet.views import givens_tables
from geodesy_core.text.language import _

if TYPE_CHECKING:
    from geodesy_core.notebook.cells import Workbook


class Chooser(widgets.VBox):
    def __init__(self, workbook: "Workbook") -> None:
        self._workbook = workbook
        self._status = widgets.HTML()
        self._filling = False
        opening, lab = workbook.opening, workbook.lab
        self.variant = self._box(_("Variant N"), str(opening.variant), "10em", self._set_variant)
        self.variant.add_class("geodesy-variant")
        self.student = self._box(_("Name"), opening.name, "24em", lambda text: workbook.change(name=text))
        self.group = self._box(_("Group"), opening.group, "13em", lambda text: workbook.change(group=text))
        self.givens = {
            given.key: self._box(
                flat(given.symbol) or _(given.label),
                "",
                "95%" if given.over else "16em",
                partial(self._edit, given),
                live=False,
            )
            for given in lab.sheet.givens
        }
        buttons = [button(_(label), partial(self._preset, label), self._status) for label in lab.presets]
        buttons.append(button(_("Back to the variant's givens"), lambda: workbook.change(givens={}), self._status))
        self.editor = widgets.Accordion(
            [widgets.VBox([row_of(*self.givens.values()), row_of(*buttons)])],
            titles=[_("Edit the givens, for a problem of your own")],
        )
        choices = row_of(self.variant, self.student, self.group)
        super().__init__([choices, self._status, workbook.live(self._summary, on="opening"), self.editor])
        self.editor.observe(lambda _change: self._fill(), "selected_index")
        workbook.watch(self._fill, on="opening")

    def _box(self, label: str, value: str, width: str, action: Any, *, live: bool = True) -> widgets.Text:
        box = text_box(label, value, width, live=live)

        def changed(change: Any) -> None:
            if not self._filling:
                guarded(lambda: action(change.new), self._status)

        box.observe(changed, "value")
        return box

    def _set_variant(self, text: str) -> None:
        self._workbook.change(variant=read_variant(text))

    def _edit(self, given: Given, text: str) -> None:
        self._workbook.change(givens={**self._workbook.opening.givens, given.key: text})

    def _preset(self, label: str) -> None:
        lab = self._workbook.lab
        self._workbook.change(givens=lab.presets[label](lab.variant(self._workbook.opening.variant)))

    def _fill(self) -> None:
        if self.editor.selected_index is None:
            return
        self._filling = True
        for given in self._workbook.lab.sheet.givens:
            value = self._workbook.solution.givens[given.key]
            self.givens[given.key].value = "; ".join(map(given.show, value if given.over else [value]))
        self._filling = False

    def _summary(self) -> str:
        solution = self._workbook.solution
        edited = _("You have edited {keys}. Your instructor marks the variant's own givens.")
        return (
            by_hand_notice(self._workbook.opening.call)
            + (page.notice(edited.format(keys=", ".join(solution.edited))) if solution.edited else "")
            + page.tables(givens_tables(solution))
        )
