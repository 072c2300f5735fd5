"""Convert a catalogue of points from one file to another."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import partial
from typing import IO, Any

import numpy as np

from geodesy_core.geodesy.conversion import Conversion, Converted
from geodesy_core.survey.catalogue import writing
from geodesy_core.survey.catalogue.common import open_catalogue, systems
from geodesy_core.survey.catalogue.reading import Batch
from geodesy_core.survey.catalogue.writing import Column, Page
from geodesy_core.survey.sources import Source
from geodesy_core.text.angles import format_angle
from geodesy_core.text.errors import InputError
from geodesy_core.text.language import _, speaking

ROWS_NAMED = 5


@dataclass
class _Finding:
    """The points that one warning is about: how many, and the first few rows."""

    count: int = 0
    rows: list[int] = field(default_factory=list)


class Converter:
    """One pass over one catalogue. `dms` writes angles as D°M′S″, and `packed` reads them as D.MMSS.

    Where one system is "local", `common` lists some of the points, by name, in the target system.
    """

    def __init__(
        self,
        file: Source,
        source: str,
        target: str,
        form: str = "csv",
        *,
        via: str = "",
        dms: bool = False,
        packed: bool = False,
        columns: str = "",
        common: Source | None = None,
    ) -> None:
        opening = partial(open_catalogue, file, packed=packed, columns=columns)
        self.conversion = Conversion(*systems(source, target, opening, common), via, locate=form == "geojson")
        self.catalogue = opening(self.conversion.source)
        self.expected = self.catalogue.count_lines()
        """About how many points there are, if that is known."""
        if form == "xlsx":
            writing.check_fits_excel(self.expected or 0)
        self.count = 0
        self.preview: Page | None = None
        """The first batch of the result."""
        self._form, self._dms = form, dms
        self._findings: dict[str, _Finding] = {}

    def write(self, file: IO[bytes], progress: Callable[[int], object] = lambda points: None) -> None:
        """`progress` hears of each batch's length."""
        writing.WRITERS[self._form](self._pages(progress), file)

    @property
    def notes(self) -> list[str]:
        """How the file was understood and what was done to it, once it has been written."""
        understanding = self.catalogue.table.understanding(_("Carried over: {columns}."))
        return [*filter(None, [understanding]), *self.conversion.notes]

    @property
    def warnings(self) -> list[str]:
        lines = []
        for text, finding in self._findings.items():
            rows = ", ".join(map(str, finding.rows))
            place = _("{file}, row {row}") if finding.count == 1 else _("{file}, rows {row}")
            if finding.count > len(finding.rows):
                rows = _("{rows} and {count} more").format(rows=rows, count=finding.count - len(finding.rows))
            lines.append(f"{place.format(file=self.catalogue.table.source.name, row=rows)}: {text}")
        return lines

    def _pages(self, progress: Callable[[int], object]) -> Iterator[Page]:
        for batch in self.catalogue.batches():
            converted = self.conversion(batch.north, batch.east)
            self._inspect(batch.rows, converted)
            page = Page(self._columns(batch, converted), converted.wgs84 or ())
            self.preview = self.preview or page
            yield page
            self.count += len(batch.rows)
            progress(len(batch.rows))
        if not self.count:
            raise InputError(_("{file} has a header but no rows.").format(file=self.catalogue.table.source.name))

    def _inspect(self, rows: Sequence[int], converted: Converted) -> None:
        if (failed := converted.failed).any():
            point = int(failed.argmax())
            cause = next((text for text, mask in converted.doubts.items() if mask[point]), "")
            text = _("This point cannot be converted.")
            raise self.catalogue.table.error(
                rows[point], "", f"{text} {cause or _('Is this the right system or zone?')}"
            )
        for text, mask in converted.doubts.items():
            if len(points := np.flatnonzero(mask)):
                finding = self._findings.setdefault(text, _Finding())
                finding.count += len(points)
                finding.rows += [rows[point] for point in points[: ROWS_NAMED - len(finding.rows)]]

    def _columns(self, batch: Batch, converted: Converted) -> list[Column]:
        north, east = self.conversion.target.keys
        columns = [
            Column("name", batch.names),
            self._coordinate(north, converted.north),
            self._coordinate(east, converted.east),
            Column("H", batch.heights),
        ]
        columns = [column for column in columns if column.values is not None]
        headers = _distinct(self.catalogue.other_headers, [column.header for column in columns])
        return [*columns, *map(Column, headers, batch.others)]

    def _coordinate(self, key: str, values: Any) -> Column:
        if not self.conversion.target.angular:
            return Column(key, values, writing.METRE_DIGITS)
        if not self._dms:
            return Column(key, values, writing.DEGREE_DIGITS)
        with speaking("en"):  # a file is the same in every language
            return Column(key, [format_angle(angle, writing.SECOND_DIGITS) for angle in values.tolist()])


def _distinct(headers: Iterable[str], ours: Iterable[str]) -> Iterator[str]:
    """Kept columns must not pass for the new ones: an old x beside the new x becomes x_old."""
    taken = {header.casefold() for header in ours}
    for header in headers:
        while header.casefold() in taken:
            header += "_old"
        taken.add(header.casefold())
        yield header
