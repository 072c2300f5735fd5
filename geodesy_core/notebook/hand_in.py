"""The "Hand in" panel."""

from functools import partial

import ipywidgets as widgets

from geodesy_core.documents.cover import Cover
from geodesy_core.grading.reading import answers_in
from geodesy_core.marking.views import tally
from geodesy_core.notebook.parts import download_button, row_of
from geodesy_core.notebook.saving import PAGE, notebook_button
from geodesy_core.notebook.state import LabState
from geodesy_core.sheet import page
from geodesy_core.text.language import _


def hand_in_panel(workbook: LabState) -> widgets.Widget:
    state = workbook  # the parameter keeps its released name

    def cover() -> Cover:
        return Cover.of(state.settings, state.opening.name, state.opening.group)

    def answers() -> list[tuple[str, str]]:
        return answers_in(PAGE.notes, state.lab.name, state.opening.lang)

    def report() -> tuple[str, bytes]:
        from geodesy_core.documents.report import report_bytes

        content = report_bytes(state.solution, cover(), state.marks, answers())
        return cover().file_name(state.solution, ".pdf"), content

    def excel(blank: bool) -> tuple[str, bytes]:
        from geodesy_core.documents.workbook_out import workbook_bytes

        whose = cover() if blank else Cover.of(state.settings)  # a solved one is nobody's work
        name = whose.file_name(state.solution, ".xlsx" if blank else "-solved.xlsx")
        return name, workbook_bytes(state.solution, whose, blank=blank)

    def whose() -> str:
        if not state.opening.name.strip():
            return page.notice(_("Type your name under “Your variant” before you hand in."))
        return page.paragraph(
            _("{name}, variant {variant}.").format(name=state.opening.name, variant=state.opening.variant)
        )

    def edited() -> str:
        text = _("You have edited {keys}. Before you hand in, go back to the variant's givens, under “Your variant”.")
        return page.notice(text.format(keys=", ".join(state.solution.edited))) if state.solution.edited else ""

    def unanswered() -> str:
        count = sum(not answer for _question, answer in answers())
        return page.notice(_("Answers that are still empty: {count}.").format(count=count)) if count else ""

    status = widgets.HTML()
    buttons = [
        state.live(lambda: notebook_button(cover().file_name(state.solution, ".ipynb")), on="opening"),
        download_button(_("PDF report of your work"), report, status),
        download_button(_("Blank Excel sheet"), partial(excel, True), status),
    ]
    if state.settings.reveal:
        buttons.append(download_button(_("Solved Excel workbook, for reference"), partial(excel, False), status))
    counted = state.live(lambda: page.paragraph(tally(state.marks.rows.values())), on="work")
    reminders = [state.live(edited), state.live(unanswered, on="answers")]
    return widgets.VBox([state.live(whose, on="opening"), counted, *reminders, row_of(*buttons), status])
