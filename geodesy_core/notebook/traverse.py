"""Lab 8's panels: the manual's faulty journal, the plan's downloads, and a traverse of one's own."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

import ipywidgets as widgets
from IPython.display import HTML, display

from geodesy_core.course.lab08_traverse.figures import survey_plan
from geodesy_core.course.lab08_traverse.variants import printed_journal
from geodesy_core.documents.lessons import LESSONS
from geodesy_core.drawing.figure import to_svg
from geodesy_core.drawing.plan import PAPERS, SCALES, USUAL_SCALE, Plan, draw_plan, scale_text
from geodesy_core.drawing.plan_files import KINDS, plan_file
from geodesy_core.notebook import parts
from geodesy_core.notebook.state import LabState
from geodesy_core.sheet import page, views
from geodesy_core.survey.sources import Upload
from geodesy_core.survey.traverse.computing import Adjusted, Options, adjust
from geodesy_core.survey.traverse.reading import read_traverse, traverse_text
from geodesy_core.text.errors import InputError
from geodesy_core.text.language import N_, _
from geodesy_core.text.safe import file_stem

MOST_STATIONS = 500
"""An upload is kept in the notebook's own source, which must stay readable."""
KEPT_AS = "own_traverse"

_BOXES = {
    "first_bearing": N_("First bearing"),
    "bearing_in": N_("Bearing in"),
    "bearing_out": N_("Bearing out"),
    "angle_limit": N_("Angular limit, minutes × √n"),
    "relative_limit": N_("Relative limit, 1 in"),
}
_SAMPLES: dict[str, Mapping[str, Any]] = {
    "traverse-closed.csv": {"first_bearing": "24°03′"},
    "traverse-blunder.csv": {"first_bearing": "24°03′"},
    "traverse-connecting.csv": {"left": True},
}


def faulty_journal(workbook: LabState) -> None:
    """The manual's journal as it is printed, reduced, with the controls that it fails."""
    solution = workbook.lab.solve(None, printed_journal())
    shown = (
        *("back1", "fore1", "half1", "back2", "fore2", "half2"),
        *("D_forward", "D_back", "nu", "D_sloped", "length"),
    )
    quantities = [workbook.lab.sheet.quantities[key] for key in shown]
    tables = views.value_tables(_("The manual's journal"), quantities, solution.values)
    tables += views.section_tables(workbook.lab.sheet.named(["polygon"])[0], solution.values)
    display(HTML(page.block(page.tables(tables), *map(page.notice, solution.warnings))))


def plan_downloads(workbook: LabState) -> None:
    """Buttons for the variant's plan. Where the solution is hidden, it is drawn from the student's own rows."""

    def plan() -> tuple[str, Plan]:
        name, author = f"plan-{workbook.opening.variant}", workbook.opening.name
        if workbook.settings.reveal:
            return name, survey_plan(workbook.solution.values, author)
        drawn = next(drawing.answers for drawing in workbook.lab.drawings if drawing.true_scale)
        needed = [key for key in drawn if key in workbook.marks.rows]
        if any(workbook.marks.rows[key].value is None for key in needed):
            waiting = _("This figure is drawn from your own rows, once these are done: {rows}.")
            raise InputError(waiting.format(rows=", ".join(needed)))
        return name, survey_plan(workbook.marks.own, author)

    display(PlanDownloads(plan))


def own_traverse(workbook: LabState) -> None:
    """Upload a traverse file, and get its coordinate sheet and its plan."""
    display(OwnTraverse(workbook))


class PlanDownloads(widgets.VBox):
    def __init__(self, plan: Callable[[], tuple[str, Plan]]) -> None:
        self._plan = plan
        self.status = widgets.HTML()
        self.scale = widgets.Dropdown(
            options=[(scale_text(scale), scale) for scale in SCALES],
            value=USUAL_SCALE,
            description=_("Save the plan at"),
            layout={"width": "auto"},
            style={"description_width": "initial"},
        )
        self.buttons = {kind: self._button(kind) for kind in KINDS}
        super().__init__([parts.row_of(self.scale, *self.buttons.values()), self.status])
        self.add_class("geodesy-plan")

    def _button(self, kind: str) -> widgets.Button:
        def make() -> tuple[str, bytes]:
            name, plan = self._plan()
            return f"{file_stem(name) or 'plan'}.{kind}", plan_file(plan, self.scale.value, kind)

        return parts.download_button(kind.upper(), make, self.status)


class OwnTraverse(widgets.VBox):
    def __init__(self, workbook: LabState) -> None:
        self._state = workbook
        kept = self._kept
        self.upload = parts.upload_button()
        self.packed = parts.checkbox(_("Read angles as D.MMSS"))
        self.columns = parts.text_box(_("Columns"), "", "24em", live=False)
        self.columns.placeholder = _("as in the header")
        self.left = parts.checkbox(_("Left-hand angles"), bool(kept.get("left")))
        self.boxes = {
            name: parts.text_box(_(label), str(kept.get(name, "")), "auto", live=False)
            for name, label in _BOXES.items()
        }
        for name, box in self.boxes.items():
            box.placeholder = "" if (usual := getattr(Options, name)) is None else str(usual)
            box.layout.width = f"{len(box.description) * 0.55 + 8:.0f}em"
        self.result = widgets.HTML()
        self.downloads = PlanDownloads(self._signed_plan)
        for control in (self.upload, self.packed, self.columns):
            control.observe(lambda _change: parts.guarded(self._take_upload, self.result), "value")
        for control in (self.left, *self.boxes.values()):
            control.observe(lambda _change: parts.guarded(self._keep, self.result), "value")
        forget = parts.button(_("Forget the file"), self._forget, self.result)
        boxes = list(self.boxes.values())
        self.samples = [parts.button(name, partial(self._take_sample, name), self.result) for name in _SAMPLES]
        samples = [widgets.Label(_("Samples:")), *self.samples]
        rows = (samples, [self.upload, self.packed, self.left, forget], boxes[:3], [*boxes[3:], self.columns])
        super().__init__([*(parts.row_of(*row) for row in rows), self.result, self.downloads])
        self.add_class("geodesy-traverse")
        parts.guarded(self._show, self.result)

    @property
    def _kept(self) -> Mapping[str, Any]:
        kept = self._state.opening.data.get(KEPT_AS)
        return kept if isinstance(kept, Mapping) else {}

    @property
    def _title(self) -> str:
        return Path(str(self._kept.get("file", ""))).stem

    def _take_upload(self) -> str:
        for sent in parts.uploads(self.upload):
            notes: list[str] = []
            traverse = read_traverse(sent, packed=self.packed.value, columns=self.columns.value, tell=notes.append)
            if len(traverse.stations) > MOST_STATIONS:
                text = _("A notebook keeps at most {limit} stations. For more, use the command geodesy-labs traverse.")
                raise InputError(text.format(limit=MOST_STATIONS))
            return self._keep(file=sent.name, text=traverse_text(traverse), note=" ".join(notes))
        return self._show()

    def _take_sample(self, name: str) -> str:
        self._forget()
        self.left.value = _SAMPLES[name].get("left", False)
        for key, box in self.boxes.items():
            box.value = _SAMPLES[name].get(key, "")
        return self._keep(file=name, text=(LESSONS / "data" / name).read_text(encoding="utf-8"))

    def _keep(self, **upload: str) -> str:
        choices = {name: box.value for name, box in self.boxes.items()} | {"left": self.left.value}
        entries = {**self._kept, **upload, **choices}
        self._state.keep(KEPT_AS, {name: value for name, value in entries.items() if value} or None)
        return self._show()

    def _forget(self) -> str:
        self.upload.value = ()
        return self._keep(file="", text="", note="")

    def _adjusted(self) -> Adjusted:
        if "text" not in self._kept:
            raise InputError(_("Upload a traverse file first."))
        traverse = read_traverse(Upload(str(self._kept.get("file")), str(self._kept["text"]).encode()))
        options = Options.typed(self.left.value or None, **{name: box.value for name, box in self.boxes.items()})
        return adjust(traverse, options)

    def _signed_plan(self) -> tuple[str, Plan]:
        return self._title, replace(self._adjusted().plan(self._title), author=self._state.opening.name)

    def _show(self) -> str:
        self.downloads.status.value = ""
        if "text" not in self._kept:
            return page.notice(_("Upload a traverse file first."), "muted")
        adjusted = self._adjusted()
        plan = adjusted.plan(self._title)
        preview = draw_plan(plan, plan.fitting_scale(PAPERS[:1], SCALES[0]))
        return "".join(
            [
                *(
                    page.notice(warning, "warn" if warning in adjusted.lacking else "bad")
                    for warning in adjusted.warnings
                ),
                page.paragraph(str(self._kept["note"])) if "note" in self._kept else "",
                page.tables(adjusted.tables()),
                parts.picture(to_svg(preview), _("The plan. It is true to scale when printed at 100 %.")),
            ]
        )
