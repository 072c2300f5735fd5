"""The live sheet of one work cell. The page writes what is typed into the cell's source, and this side marks it."""

import sys
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import anywidget
import traitlets

from geodesy_core.course import find_lab
from geodesy_core.marking.fill import filled
from geodesy_core.marking.verdicts import Marks
from geodesy_core.notebook import sheet_view
from geodesy_core.notebook.progress import saved_marks
from geodesy_core.notebook.saving import PAGE
from geodesy_core.notebook.state import LabState
from geodesy_core.sheet import page
from geodesy_core.sheet.model import Section, Sheet
from geodesy_core.text.language import _

_SCRIPTS = Path(__file__).with_name("sheet")


class LiveSheet(anywidget.AnyWidget):
    _esm = "\n".join((_SCRIPTS / f"{name}.js").read_text(encoding="utf-8") for name in ("completion", "row", "sheet"))
    _css = page.RULES + (_SCRIPTS / "sheet.css").read_text(encoding="utf-8")
    form: Any = traitlets.Dict().tag(sync=True)
    marks: Any = traitlets.Dict().tag(sync=True)

    def __init__(self, state: LabState, sections: Sequence[Section], cell: str | None) -> None:
        self._state, self._sections, self._cell = state, sections, cell
        form = sheet_view.form(state.lab, sections) | {"cell": cell, "page": PAGE.token if cell else ""}
        super().__init__(form=form, marks=sheet_view.marks(state, sections, cell), layout={"width": "100%"})
        self.on_msg(lambda _widget, message, _buffers: self.answer(message))
        state.watch(self.refresh, on="marks")

    def refresh(self) -> None:
        self.marks = sheet_view.marks(self._state, self._sections, self._cell)

    def answer(self, message: dict[str, Any]) -> None:
        state = self._state
        if message["kind"] == "preview":
            self.send(message | sheet_view.preview(state, message["key"], message["text"]))
            return
        if message["kind"] == "notes":
            PAGE.notes = message["notes"]
            state.show_answers()
            return
        PAGE.cells = dict(message["cells"])
        state.take_cells(PAGE.cells)
        if message["kind"] == "fill":
            self.send({"kind": "fill", **self._fill(message["section"])})
            return
        if message.get("box") in state.cells:
            state.redefine(message["box"])
        self.refresh()
        sys.stdout.flush()  # this sheet goes out before the others are made
        state.show_work()

    def _fill(self, name: str) -> dict[str, Any]:
        state = self._state
        (section,) = state.lab.sheet.named([name])
        sources: list[tuple[Sheet, Marks]] = [(state.lab.sheet, state.marks)]
        earlier = [find_lab(lab) for lab in state.lab.builds_on]
        sources += [(lab.sheet, marks) for lab in earlier if (marks := saved_marks(lab, state.settings))]
        texts = filled(state.lab.sheet, (row for row in section.rows if not state.marks.rows[row.key].text), sources)
        if texts:
            return {
                "texts": texts,
                "note": _("Rows filled from your own formulas: {count}. Ctrl+Z takes them back.").format(
                    count=len(texts)
                ),
            }
        note = _("There is nothing to copy yet. Write a like row first, here or in these labs: {labs}.")
        return {"texts": {}, "note": note.format(labs=", ".join(str(lab.number) for lab in (*earlier, state.lab)))}
