"""A report's content as report.typ takes it: headings, text, and numbered tables and figures."""

import json
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import matplotlib
import typst

from geodesy_core.documents.prose import runs
from geodesy_core.formula.symbols import subscripts
from geodesy_core.sheet.lab import Drawing
from geodesy_core.sheet.table import Cell, Table, Tone
from geodesy_core.text.language import _, language

_TEMPLATE = Path(__file__).with_name("report.typ")
_FALLBACK_FONT = Path(matplotlib.get_data_path(), "fonts", "ttf")
_PAPERS = {"a4": (200, 287), "a3": (287, 410), "a2": (410, 584), "a1": (584, 831), "a0": (831, 1179)}
"""The room on each paper, in millimetres."""
_TEXT_WIDTH, _TEXT_HEIGHT = 169, 240
"""The room for a figure among the text."""
_DIAGRAM_HEIGHT = 110
_STATED_SCALE = re.compile(r"<!--[^>]*\b1\s?:\s?\d[\d\s]{2}")
"""Matplotlib repeats each text of a figure in a comment."""
_RAISED = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")

Part = dict[str, Any]


@dataclass
class Paper:
    parts: list[Part] = field(default_factory=list)
    tables: int = 0
    figures: int = 0

    def pdf(self, title_page: Mapping[str, Any]) -> bytes:
        report = {"lang": language(), **title_page, "parts": self.parts}
        text = json.dumps(report, ensure_ascii=False).encode(errors="replace").decode()  # half of an emoji is no text
        pdf: bytes = typst.compile(  # type: ignore[misc]
            _TEMPLATE.read_bytes(),
            sys_inputs={"report": text},
            font_paths=[str(_FALLBACK_FONT)],
            ignore_system_fonts=True,
        )
        return pdf

    def heading(self, text: str) -> None:
        self.parts.append({"kind": "heading", "text": text})

    def text(self, text: str, tone: Tone = "") -> None:
        if text:
            self.parts.append({"kind": "text", "text": text, "tone": tone})

    def prose(self, markdown: str, *, answer: bool = False) -> None:
        self.parts.append({"kind": "prose", "runs": runs(markdown), "answer": answer})

    def room_to_write(self, lines: int) -> None:
        self.parts.append({"kind": "room", "lines": lines})

    def _captions(self, title: str) -> Part:
        self.tables += 1
        return {
            "caption": _("Table {number} — {title}").format(number=self.tables, title=title),
            "continued": _("Table {number}, continued").format(number=self.tables),
        }

    def table(self, table: Table | None, title: str = "") -> None:
        """`title` is for a table that has none of its own."""
        if table:
            self.pieced_table([table], table.title or title)

    def pieced_table(self, pieces: Sequence[Table], title: str) -> None:
        """One numbered table, whose narrow pieces stand side by side."""
        if pieces:
            table = {"kind": "table", "wide": any(it.wide for it in pieces), "pieces": list(map(_piece, pieces))}
            self.parts.append(table | self._captions(title))

    def rows(self, title: str, header: Sequence[str], rows: Sequence[Part]) -> None:
        """A table of formulas. Each row has a label, mathematics, notes under it, a value and perhaps a mark."""
        self.parts.append({"kind": "rows", "header": header, "rows": rows} | self._captions(title))

    def figure(self, drawing: Drawing, svg: str) -> None:
        size = re.search(r'<svg [^>]*width="([\d.]+)pt" height="([\d.]+)pt"', svg)
        assert size
        width, height = (float(points) * 25.4 / 72 for points in size.groups())
        scaled = drawing.true_scale or _STATED_SCALE.search(svg)
        tallest = _TEXT_HEIGHT if scaled else min(_TEXT_HEIGHT, max(_DIAGRAM_HEIGHT, 0.8 * height))
        factor, paper = min(1, _TEXT_WIDTH / width, tallest / height), ""
        self.figures += 1
        caption = f"{_('Figure {number}').format(number=self.figures)} — {_(drawing.caption)}"
        if drawing.true_scale and factor < 1:
            fitting = (
                it for it, room in _PAPERS.items() if min(width, height) <= room[0] and max(width, height) <= room[1]
            )
            factor, paper = 1, next(fitting, "a0")
            caption += "" if "100" in caption else " " + _("Print this page at 100 %.")
        elif scaled and factor < 0.999:
            caption += " " + _("Reduced to {percent} % of its size.").format(percent=round(100 * factor))
        picture = {"svg": svg, "width": width * factor, "height": height * factor, "paper": paper}
        self.parts.append({"kind": "picture", "caption": caption.removesuffix("."), **picture})


def with_power_of_ten(number: str) -> str:
    """7.29E-5, as it is typed, becomes 7.29·10⁻⁵."""
    return re.sub(r"(?<=\d)E(-?\d+)", lambda power: "·10" + power[1].translate(_RAISED), number)


def _piece(table: Table) -> Part:
    return {
        "ruled": table.ruled or any(cell.words for cell in table.header),
        "wide": table.wide,
        "prose": any(len(it.text) > 40 and it.columns == 1 for line in table.body for it in line),
        "head": [list(map(_cell, line)) for line in table.head],
        "body": [list(map(_cell, line)) for line in table.body],
    }


def _cell(cell: Cell) -> Part:
    return vars(cell) | {
        "text": with_power_of_ten(cell.text) if cell.style == "number" else cell.text,
        "pieces": list(subscripts(cell.text)) if cell.style == "symbol" else [],
    }
