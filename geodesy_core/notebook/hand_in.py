"""The "Hand in" panel."""

from functools import partial

import ipywidgets as widgets

from geodesy_core.documents.cover import Cover
from geodesy_core.marking.views import tally
from geodesy_core.notebook.parts import download_button, row_of
from geodesy_core.notebook.saving import notebook_button
from geodesy_core.notebook.state import LabState
from geodesy_core.sheet import page
from geodesy_core.text.language import _


def hand_in_panel(workbook: LabState) -> widgets.Widget:
    def cover() -> Cover:
        return Cover(workbook.settings.institution, workbook.opening.name, workbook.opening.group)

    def report() -> tuple[str, bytes]:
        from geodesy_core.documents.report import report_bytes

        return cover().file_name(workbook.solution, ".pdf"), report_bytes(workbook.solution, cover(), workbook.marks)

    def excel(blank: bool) -> tuple[str, bytes]:
        from geodesy_core.documents.workbook_out import workbook_bytes

        whose = cover() if blank else Cover(workbook.settings.institution)  # a solved one is nobody's work
        name = whose.file_name(workbook.solution, ".xlsx" if blank else "-solved.xlsx")
        return name, workbook_bytes(workbook.solution, whose, blank=blank)

    def whose() -> str:
        if not workbook.opening.name.strip():
            return page.notice(_("Type your name under “Your variant” before you hand in."))
        return page.paragraph(
            _("{name}, variant {variant}.").format(name=workbook.opening.name, variant=workbook.opening.variant)
        )

    status = widgets.HTML()
    buttons = [
        workbook.live(lambda: notebook_button(cover().file_name(workbook.solution, ".ipynb")), on="opening"),
        download_button(_("PDF report of your work"), report, status),
        download_button(_("Blank Excel sheet"), partial(excel, True), status),
    ]
    if workbook.settings.reveal:
        buttons.append(download_button(_("Solved Excel workbook, for reference"), partial(excel, False), status))
    counted = workbook.live(lambda: page.paragraph(tally(workbook.marks.rows.values())), on="work")
    return widgets.VBox([workbook.live(whose, on="opening"), counted, row_of(*buttons), status])
