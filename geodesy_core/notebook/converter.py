"""Lab 5's panel, which converts a whole catalogue."""

import io
from itertools import islice
from pathlib import Path

import ipywidgets as widgets
from IPython.display import display

from geodesy_core.notebook import parts
from geodesy_core.sheet import page
from geodesy_core.sheet.table import Cell, Table
from geodesy_core.survey.catalogue import Converter
from geodesy_core.survey.catalogue.writing import Page
from geodesy_core.survey.sources import MEGABYTE, Source, open_bytes
from geodesy_core.text.language import _, decimal_mark
from geodesy_core.text.numbers import format_number
from geodesy_core.text.safe import file_stem

SAMPLE = "data/catalogue.csv"
LARGEST = 8 * MEGABYTE
"""Jupyter carries no more than 10 MB in one message from the browser."""
ROWS_SHOWN = 12


def converter() -> None:
    """The panel, showing the sample catalogue in the next zone."""
    display(ConverterPanel())


class ConverterPanel(widgets.VBox):
    def __init__(self) -> None:
        self._uploads: dict[str, Source] = {}
        self.file = parts.text_box(_("File"), SAMPLE, "24em", live=False)
        self.upload = parts.upload_button()
        self.source = parts.text_box(_("From system"), "gk6:7", "17em", live=False)
        self.target = parts.text_box(_("To system"), "gk6:8", "17em", live=False)
        self.via = parts.text_box(_("Transformation code"), "", "20em", live=False)
        self.via.placeholder = _("the best")
        self.columns = parts.text_box(_("Columns"), "", "24em", live=False)
        self.columns.placeholder = _("as in the header")
        self.common = parts.text_box(_("Common points"), "", "24em", live=False)
        self.common.placeholder = _("a file, for the system local")
        self.dms = parts.checkbox(_("Write angles as ° ′ ″"))
        self.packed = parts.checkbox(_("Read angles as D.MMSS"))
        self.result, self.link = widgets.HTML(), widgets.HTML()
        for control in (
            self.file,
            self.source,
            self.target,
            self.via,
            self.columns,
            self.common,
            self.dms,
            self.packed,
        ):
            control.observe(lambda _change: self._refresh(), "value")
        self.upload.observe(lambda _change: self._take_upload(), "value")
        downloads = [self._download_button(label) for label in ("CSV", "XLSX", "GeoJSON")]
        super().__init__(
            [
                parts.row_of(self.file, self.upload),
                parts.row_of(self.source, self.target, self.via),
                parts.row_of(self.columns, self.common),
                parts.row_of(self.dms, self.packed),
                self.result,
                parts.row_of(*downloads),
                self.link,
            ]
        )
        self.add_class("geodesy-converter")
        self._refresh()

    def _take_upload(self) -> None:
        for sent in parts.uploads(self.upload):
            self._uploads[sent.name] = sent
            if self.file.value == sent.name:
                self._refresh()
            self.file.value = sent.name

    def _file(self, name: str) -> Source:
        file = self._uploads.get(name.strip(), Path(name.strip()))
        open_bytes(file, LARGEST).close()
        return file

    def _convert(self, form: str) -> tuple[Converter, bytes]:
        file = self._file(self.file.value)
        job = Converter(
            file,
            self.source.value,
            self.target.value,
            form,
            via=self.via.value.strip(),
            dms=self.dms.value,
            packed=self.packed.value,
            columns=self.columns.value,
            common=self._file(self.common.value) if self.common.value.strip() else None,
        )
        content = io.BytesIO()
        job.write(content)
        return job, content.getvalue()

    def _refresh(self) -> None:
        self.link.value = ""
        parts.guarded(self._preview, self.result)

    def _preview(self) -> str:
        job, _content = self._convert("csv")
        assert job.preview
        conversion = job.conversion
        title = f"{conversion.source.name} → {conversion.target.name}"
        count = _("Points converted: {count}.").format(count=format_number(job.count, 0))
        return "".join(
            [
                *map(page.notice, job.warnings),
                page.tables([_table(title, job.preview)]),
                *map(page.paragraph, [count, *job.notes]),
            ]
        )

    def _download_button(self, label: str) -> widgets.Button:
        def make() -> tuple[str, bytes]:
            name = file_stem(f"{Path(self.file.value).stem}-{self.target.value}")
            return f"{name}.{label.lower()}", self._convert(label.lower())[1]

        return parts.download_button(_("Download {format}").format(format=label), make, self.link)


def _table(title: str, result: Page) -> Table:
    def cell(value: object, digits: int | None, header: str) -> Cell:
        if isinstance(value, float) and digits is not None:
            return Cell(format_number(value, digits), "number")
        text = "" if value is None else str(value)
        return Cell(text.replace(".", decimal_mark()), "number") if header in numeric else Cell(text)

    numeric = ("B", "L", "x", "y", "H")
    header = [Cell(name, "number" if name in numeric else "text") for name in result.header]
    body = [
        [cell(value, column.digits, column.header) for value, column in zip(line, result.columns, strict=True)]
        for line in islice(result.lines(), ROWS_SHOWN)
    ]
    return Table(title, header, body)
