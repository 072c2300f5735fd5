"""Lab 13's panels: the worked example in full, and the adjustment of a network of one's own."""

from collections.abc import Iterable
from dataclasses import replace
from html import escape
from pathlib import Path

import ipywidgets as widgets
from IPython.display import HTML, display

from geodesy_core.drawing.figure import to_svg
from geodesy_core.geodesy.adjustment import adjust
from geodesy_core.notebook import parts
from geodesy_core.notebook.state import LabState
from geodesy_core.sheet import page, views
from geodesy_core.sheet.table import Table
from geodesy_core.survey.network import listing
from geodesy_core.survey.network.plan import draw_network
from geodesy_core.survey.network.reading import read_network
from geodesy_core.survey.sources import Source
from geodesy_core.text.language import _

SAMPLE = "data/network-plane.csv"


def whole_example(workbook: LabState) -> None:
    """The example's rows, each section folded under its title."""
    values = workbook.lab.solve(None).values
    html = [_fold(_(section.title), views.section_tables(section, values)) for section in workbook.lab.sheet.sections]
    display(HTML(page.block(*html)))


def _fold(title: str, tables: Iterable[Table]) -> str:
    html = page.tables(replace(table, title="") for table in tables)
    return f'<details><summary style="cursor: pointer">{escape(title)}</summary>{html}</details>'


def own_network() -> None:
    """The panel, showing the sample network."""
    display(NetworkPanel())


class NetworkPanel(widgets.VBox):
    def __init__(self) -> None:
        self._uploads: dict[str, Source] = {}
        self.result = widgets.HTML()
        self.file = parts.text_box(_("File"), SAMPLE, "24em", live=False)
        self.upload = parts.upload_button()
        self.upload.observe(lambda _change: self._receive(), "value")
        self.free = parts.checkbox(_("Free network"))
        self.datum = parts.text_box(_("Datum points"), "", "24em", live=False)
        self.datum.placeholder = _("all, or names with commas")
        for control in (self.file, self.free, self.datum):
            control.observe(lambda _change: parts.guarded(self._adjusted, self.result), "value")
        again = parts.button(_("Adjust again"), self._adjusted, self.result)
        super().__init__(
            [parts.row_of(self.file, self.upload, again), parts.row_of(self.free, self.datum), self.result]
        )
        again.click()

    def _receive(self) -> None:
        for sent in parts.uploads(self.upload):
            self._uploads = {sent.name: sent}
            self.file.value = sent.name
            parts.guarded(self._adjusted, self.result)

    def _adjusted(self) -> str:
        name = self.file.value.strip()
        notes: list[str] = []
        free = [it for it in self.datum.value.split(",") if it.strip()] if self.free.value else None
        network, warnings = read_network(self._uploads.get(name, Path(name)), free=free, tell=notes.append)
        result = adjust(network)
        points, observations, controls = listing.tables(result)
        html = [
            *map(page.notice, [*warnings, *listing.warnings(result)]),
            *map(page.paragraph, notes),
            page.tables([controls]),
        ]
        if network.dimension == 2:
            caption = _("The network and its error ellipses. Triangles are fixed points, and a suspect line is red.")
            html.append(parts.picture(to_svg(draw_network(result)), caption))
        html += [page.tables([points]), _fold(observations.title, [observations])]
        return "".join(html)
