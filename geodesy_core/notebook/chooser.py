"""The panel where a student picks N, gives their name, and edits the givens."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

import ipywidgets as widgets

from geodesy_core.formula.symbols import flat
from geodesy_core.notebook import student
from geodesy_core.notebook.parts import button, guarded, row_of, text_box
from geodesy_core.notebook.saving import PAGE, by_hand_notice
from geodesy_core.notebook.state import LabState
from geodesy_core.sheet import page
from geodesy_core.sheet.lab import read_variant
from geodesy_core.sheet.model import Given
from geodesy_core.sheet.views import givens_tables
from geodesy_core.text.language import _

_LONGEST_OPEN = 6
"""With more givens than this, their table is folded, so that the first rows stay near the top."""


def student_boxes(
    who: student.Student, tell: Callable[[dict[str, Any]], None], status: widgets.HTML
) -> list[widgets.Text]:
    """Boxes for N, name and group. What is typed is told, and in JupyterLab kept for the folder's other labs."""
    boxes = {
        "variant": text_box(_("Variant N"), str(who.variant), "10em").add_class("geodesy-variant"),
        "name": text_box(_("Name"), who.name, "24em"),
        "group": text_box(_("Group"), who.group, "13em"),
    }

    def changed(field: str) -> None:
        nonlocal who
        change: dict[str, Any] = {field: read_variant(boxes[field].value) if field == "variant" else boxes[field].value}
        tell(change)
        who = replace(who, **change)
        if PAGE.token:
            student.remember(who)

    for field, box in boxes.items():
        box.add_class("geodesy-stop").observe(
            lambda _change, field=field: guarded(partial(changed, field), status), "value"
        )
    return list(boxes.values())


class Chooser(widgets.VBox):
    def __init__(self, workbook: LabState) -> None:
        self._state = workbook
        self._status = widgets.HTML()
        self._filling = False
        opening, lab = workbook.opening, workbook.lab
        who = student.Student(opening.variant, opening.name, opening.group)
        self.variant, self.student, self.group = student_boxes(
            who, lambda changes: workbook.change(**changes), self._status
        )
        self.givens = {
            given.key: self._box(
                flat(given.symbol) or _(given.label),
                "",
                "95%" if given.over else "16em",
                partial(self._edit, given),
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

    def _box(
        self,
        label: str,
        value: str,
        width: str,
        action: Any,
    ) -> widgets.Text:
        box = text_box(label, value, width, live=False)

        def changed(change: Any) -> None:
            if not self._filling:
                guarded(lambda: action(change.new), self._status)

        box.observe(changed, "value")
        return box

    def _edit(self, given: Given, text: str) -> None:
        self._state.change(givens={**self._state.opening.givens, given.key: text})

    def _preset(self, label: str) -> None:
        lab = self._state.lab
        self._state.change(givens=lab.presets[label](lab.variant(self._state.opening.variant)))

    def _fill(self) -> None:
        if self.editor.selected_index is None:
            return
        self._filling = True
        for given in self._state.lab.sheet.givens:
            value = self._state.solution.givens[given.key]
            self.givens[given.key].value = "; ".join(map(given.show, value if given.over else [value]))
        self._filling = False

    def _summary(self) -> str:
        solution = self._state.solution
        givens = page.tables(givens_tables(solution))
        edited = _("You have edited {keys}. Your instructor marks the variant's own givens.")
        return (
            by_hand_notice(self._state.opening.call)
            + (page.notice(edited.format(keys=", ".join(solution.edited))) if solution.edited else "")
            + (givens if len(solution.givens) <= _LONGEST_OPEN else page.folded(_("Givens"), givens))
        )
