"""The A4 report, as a PDF made by Typst. The page itself is laid out in report.typ."""

import datetime
import json
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import replace
from pathlib import Path
from typing import Any

import matplotlib
import typst

from geodesy_core.documents.cover import Cover, edited_note
from geodesy_core.drawing.figure import drawn
from geodesy_core.formula.symbols import subscripts
from geodesy_core.formula.typeset import TYPST
from geodesy_core.marking.verdicts import Marks
from geodesy_core.marking.views import marks_table, own_controls, tally
from geodesy_core.sheet import views
from geodesy_core.sheet.lab import Drawing, Solution
from geodesy_core.sheet.model import Quantity, Section, Sheet
from geodesy_core.sheet.table import Cell, Table, Tone
from geodesy_core.sheet.typeset import typeset
from geodesy_core.text.language import _, language

_TEMPLATE = Path(__file__).with_name("report.typ")
_FALLBACK_FONT = Path(matplotlib.get_data_path(), "fonts", "ttf")
_PAPERS = {"a4": (200, 287), "a3": (287, 410), "a2": (410, 584), "a1": (584, 831), "a0": (831, 1179)}
"""The room on each paper, in millimetres."""

Part = dict[str, Any]


def report_bytes(solution: Solution, cover: Cover, marks: Marks | None = None) -> bytes:
    """The solved lab. With `marks`, the student's own values and their marks, and none of ours."""
    today = datetime.date.today()
    facts = [
        (_("Student"), cover.student),
        (_("Group"), cover.group),
        (_("Variant"), str(solution.variant or _("worked example"))),
        (_("Date"), today.isoformat() if language() == "en" else f"{today:%d.%m.%Y}"),
    ]
    report = {
        "lang": language(),
        "institution": cover.institution,
        "title": solution.lab.heading,
        "facts": facts,
        "parts": list(_parts(solution, marks)),
    }
    pdf: bytes = typst.compile(  # type: ignore[misc]
        _TEMPLATE.read_bytes(),
        sys_inputs={"report": json.dumps(report)},
        font_paths=[str(_FALLBACK_FONT)],
        ignore_system_fonts=True,
    )
    return pdf


def _parts(solution: Solution, marks: Marks | None) -> Iterator[Part]:
    lab = solution.lab
    yield _heading(_("Aim"))
    yield _text(_(lab.aim))
    yield _heading(_("Givens"))
    yield from _tables(views.value_tables("", lab.sheet.givens, solution.values))
    yield _formulas(lab.sheet, lab.sheet.givens) | {"across": 2}
    if note := edited_note(solution):
        yield _text(note, "warn")
    wide: list[Table] = []
    for section in lab.sheet.sections:
        yield _heading(_(section.title))
        yield _formulas(lab.sheet, section.rows)
        tables = _section_tables(section, solution, marks)
        if tables and tables[0].wide:
            wide.append(replace(tables.pop(0), title=_(section.title)))
            yield _text(_("This sheet is on a landscape page after the figures."), "muted")
        yield from _tables(tables)

    yield _heading(_("Result"))
    results = _results(lab.sheet)
    yield from _tables(views.value_tables("", results, marks.values if marks else solution.values))
    yield _formulas(lab.sheet, (row for row in results if row.over)) | {"across": 2}
    if marks:
        yield _text(tally(marks.rows.values()))
        yield from _tables([views.controls_table(own_controls(solution, marks), undone=True)])
    else:
        yield from _tables([views.exact_table(solution), views.controls_table(solution.controls)])
        yield from (_text(warning, "warn") for warning in solution.warnings)
    pictures = [_picture(drawing, svg) for drawing in lab.drawings if (svg := drawn(drawing, solution, marks))]
    yield from (picture for picture in pictures if not picture["paper"])
    if wide:
        yield {"kind": "landscape", "parts": list(_tables(wide))}
    yield from (picture for picture in pictures if picture["paper"])


def _results(sheet: Sheet) -> list[Quantity]:
    """Single values first. Where two share a label, each also names its section."""
    found = [(row, section) for section in sheet.sections for row in section.rows if row.result]
    labels = Counter(row.label for row, _section in found)
    results = []
    for row, section in sorted(found, key=lambda pair: bool(pair[0].over)):
        label = f"{_(row.label)} ({_(section.title)})" if labels[row.label] > 1 and section.layout else row.label
        results.append(Quantity(row.key, row.symbol, label, row.unit, row.digits, over=row.over))
    return results


def _formulas(sheet: Sheet, quantities: Iterable[Quantity]) -> Part:
    """Each formula beside its meaning. A column without one is listed too, since its table shows only a symbol."""
    listed = [it for it in quantities if getattr(it, "tree", None) or (it.over and it.symbol)]
    return {"kind": "formulas", "across": 1, "lines": [(_(it.label), typeset(sheet, it, TYPST)) for it in listed]}


def _section_tables(section: Section, solution: Solution, marks: Marks | None) -> list[Table]:
    values = marks.values if marks else solution.values
    if section.layout:
        tables = [replace(section.layout(values), title="")]
    else:
        tables = views.value_tables("", (row for row in section.rows if row.over or not marks), values)
    return [*tables, marks_table(marks, section.rows, columns=False)] if marks else tables


def _heading(text: str) -> Part:
    return {"kind": "heading", "text": text}


def _text(text: str, tone: Tone = "") -> Part:
    return {"kind": "text", "text": text, "tone": tone}


def _tables(tables: Iterable[Table | None]) -> Iterator[Part]:
    def cell(it: Cell) -> Part:
        return vars(it) | {"pieces": list(subscripts(it.text)) if it.style == "symbol" else []}

    for table in filter(None, tables):
        yield {
            "kind": "table",
            "title": table.title,
            "ruled": table.ruled,
            "prose": any(len(it.text) > 40 for line in table.body for it in line),
            "header": list(map(cell, table.header)),
            "body": [list(map(cell, line)) for line in table.body],
        }


def _picture(drawing: Drawing, svg: str) -> Part:
    size = re.search(r'<svg [^>]*width="([\d.]+)pt" height="([\d.]+)pt"', svg)
    assert size
    width, height = (float(points) * 25.4 / 72 for points in size.groups())
    fitting = (
        name for name, (short, long) in _PAPERS.items() if min(width, height) <= short and max(width, height) <= long
    )
    paper = next(fitting, "a0") if drawing.true_scale else ""
    return {
        "kind": "picture",
        "svg": svg,
        "width": width,
        "height": height,
        "paper": paper,
        "caption": _(drawing.caption),
    }
