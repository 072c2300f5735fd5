"""What the live sheet shows, as plain data for the page. Fields named `html` are ours and escaped; the rest is text."""

import ast
from collections.abc import Sequence
from functools import cache, lru_cache
from typing import Any

import numpy as np

from geodesy_core.course import find_lab
from geodesy_core.formula.functions import FUNCTIONS
from geodesy_core.formula.tree import MISCOMPUTED, names_in
from geodesy_core.formula.typeset import MATHML, typeset_equation, typeset_symbol
from geodesy_core.grading.assess import needs_formula
from geodesy_core.marking.cells import python_tree
from geodesy_core.marking.entries import read_entry
from geodesy_core.marking.fill import like_rows
from geodesy_core.marking.function import Line
from geodesy_core.marking.template import row_line
from geodesy_core.marking.verdicts import Mark, Verdict
from geodesy_core.marking.views import verdict_text
from geodesy_core.notebook.state import LabState
from geodesy_core.sheet import page, views
from geodesy_core.sheet.lab import Lab
from geodesy_core.sheet.model import Quantity, Row, Section, Sheet, Values
from geodesy_core.sheet.table import symbol_html
from geodesy_core.sheet.typeset import typeset, typing_aid
from geodesy_core.sheet.units import MILLIMETRES
from geodesy_core.text.language import _, decimal_mark

Data = dict[str, Any]


def form(lab: Lab, sections: Sequence[Section]) -> Data:
    """All that stays the same while the student works."""
    sheet = lab.sheet
    names = [[it.key, f"{_(it.label)} [{_(it.unit.words)}]"] for it in sheet.quantities.values() if it.unit.numeric]
    names += [["pi", "π"], ["rho", _("Arc seconds in a radian")]]
    return {
        "sections": [_section(lab, section) for section in sections],
        "names": names,
        "functions": [*FUNCTIONS, *sheet.tools],
        "order": list(sheet.quantities),
        "decimal": decimal_mark(),
        "texts": {
            "example": _("Worked example"),
            "hint": _("Show the formula"),
            "code": _("Code"),
            "fill": _("Fill from my like rows"),
            "uses": _("Click to insert:"),
            "progress": _("Done: {done} of {all}"),
            "next": _("Next: {row}"),
            "finished": _("All rows are done"),
            "stopped": _("Marking has stopped. Click to start it"),
            "saved": _("Saved. The mark is on its way."),
            "elsewhere": _(
                "This editor cannot save what is typed in the sheet. Write in the cell above, and press Shift+Enter."
            ),
            "python": _("This row is Python. Edit it under Code."),
            "held": _("Some of these rows are Python, which never runs by itself."),
            "run": _("Run it"),
        },
    }


def _section(lab: Lab, section: Section) -> Data:
    sheet, example = lab.sheet, _example(lab)

    def named(quantity: Quantity) -> Data:
        return {
            "key": quantity.key,
            "label": _(quantity.label),
            "unit": _(quantity.unit.label),
            "example": _shown(quantity, example[quantity.key]),
        }

    def row(it: Row) -> Data:
        return named(it) | {
            "html": _math(typeset(sheet, it, MATHML)) if it.symbol and (it.on_request or not it.rule) else "",
            "rule": _(it.rule),
            "aid": typing_aid(sheet, it),
            "symbol": _math(typeset_symbol(it.symbol, MATHML)) if it.rule and it.symbol else "",
            "on_request": it.on_request,
            "words": _(it.unit.words),
            "blank": row_line(it, "..."),
            "measure": _measure(it) if section.beside else "",
        }

    inputs = [named(it) | {"html": symbol_html(it.symbol)} for it in _inputs(sheet, section.name)]
    return {"name": section.name, "title": _(section.title), "inputs": inputs, "rows": list(map(row, section.rows))}


@cache
def _example(lab: Lab) -> Values:
    return lab.solve(None).values


@cache
def _inputs(sheet: Sheet, name: str) -> list[Quantity]:
    """The givens and the other sections' rows that a section uses."""
    (section,) = sheet.named([name])
    used = {key for row in section.rows for key in row.inputs if row.tree or not section.beside}
    return [it for key, it in sheet.quantities.items() if key in used - {row.key for row in section.rows}]


def _measure(row: Row) -> str:
    """Which of the map's tools reads this row."""
    if row.tree:
        return ""
    by_label = {MILLIMETRES.label: "length", "mm²": "area"}
    return by_label.get(row.unit.label) or {"angle": "angle", "shape": "points"}.get(row.unit.kind, "")


def _math(mathml: str) -> str:
    return f'<math displaystyle="true">{mathml}</math>'


def _shown(quantity: Quantity, value: Any) -> list[str]:
    """A text for each line."""
    if value is None:
        return []
    return [quantity.show(line) for line in value] if quantity.over else [quantity.show(value)]


def marks(state: LabState, sections: Sequence[Section], cell: str | None) -> Data:
    """All that changes as the student works."""
    sheet, marked, work = state.lab.sheet, state.marks, state.work
    cells, values = list(state.cells), marked.values
    rows = [row for section in sections for row in section.rows]
    free = [work.lines[row.key].function for row in rows if row.key in work.lines and work.lines[row.key].entry.free]
    return {
        "rows": {
            row.key: _row(marked.rows[row.key], work.lines.get(row.key), cells, state)
            for row in rows
            if row.key in marked.rows
        },
        "inputs": {
            it.key: "" if it.over else it.show(values[it.key])
            for section in sections
            for it in _inputs(sheet, section.name)
        },
        "sections": {
            section.name: {"html": _tables(state, section, values), "fill": _can_fill(state, section)}
            for section in sections
        },
        "helpers": sorted(work.helpers),
        "notes": [note for it in work.functions if cells[it.cell] == cell for note in it.notes]
        + [note for note in marked.notes if (free or not cell) and all(note not in it.notes for it in work.functions)],
        "held": sorted({cells[it.cell] for it in free if (cells[it.cell], it.name) not in state.functions}),
    }


def _row(mark: Mark, line: Line | None, cells: list[str], state: LabState) -> Data:
    row, formula = mark.row, state.marks.attempt.formulas.get(mark.row.key)
    text = line.entry.text if line and line.entry.written else ""
    drawn = row.unit.kind == "shape" and not text and mark.value is not None
    data: Data = {
        "text": row.unit.write(mark.value) if drawn else text,
        "verdict": mark.verdict,
        "mark": verdict_text(mark),
        "hint": str(mark.hint) or _if_pasted(mark, state),
        "span": mark.span,
        "values": _shown(row, mark.value),
        "lines": list(map(str, state.solution.values[row.over])) if row.over else [],
        "wrong": mark.wrong_lines if mark.verdict is Verdict.WRONG else (),
        "uses": formula.names if formula else (),
    }
    if line:
        statement = line.statement
        shares_its_line = sum(it.first == statement.first for it in line.function.body) > 1
        data |= {
            "cell": cells[line.function.cell],
            "name": statement.name,
            "length": len(statement.lines),
            "locked": line.entry.free or shares_its_line,
            "python": line.python,
            "as_typed": _is_same_python(text, line.python),
        }
    return data


def _if_pasted(mark: Mark, state: LabState) -> str:
    """Grading may refuse a typed number, and the student should hear of that now."""
    is_pasted = mark.earned and needs_formula(mark.row) and state.marks.attempt.is_typed(mark.row.key)
    warning = _("This course gives marks only for formulas. Use the names of givens and rows, not their numbers.")
    return warning if is_pasted and not state.settings.pasted_numbers else ""


@lru_cache(maxsize=1024)
def _is_same_python(typed: str, python: str) -> bool:
    one, other = python_tree(typed), python_tree(python)
    return bool(one and other and "#" not in typed and ast.dump(one) == ast.dump(other))


def _can_fill(state: LabState, section: Section) -> bool:
    sheet, marked = state.lab.sheet, state.marks
    empty = [row.key for row in section.rows if not marked.rows[row.key].text]
    here = any(like.key in marked.attempt.formulas for key in empty for like in like_rows(sheet, sheet)[key])
    return here or any(like_rows(sheet, find_lab(lab).sheet)[key] for lab in state.lab.builds_on for key in empty)


def _tables(state: LabState, section: Section, values: Values) -> str:
    """The section's customary form, or else the columns that it starts from."""
    try:
        with np.errstate(all="ignore"):
            if section.layout:
                return page.tables([section.layout(values)])
            columns = [it for it in _inputs(state.lab.sheet, section.name) if it.over]
            return page.tables(views.value_tables("", sorted(columns, key=lambda it: it.over), values))
    except MISCOMPUTED:
        return ""


def preview(state: LabState, key: str, text: str) -> Data:
    """What is being typed, as it is understood. It is not yet marked."""
    sheet = state.lab.sheet
    entry = read_entry(sheet, key, text, frozenset(state.work.helpers))
    problem = str(entry.refusal or "")
    if entry.refusal:  # it may only be unfinished
        begun = text.rstrip("+-*/^;,( ")
        entry = read_entry(
            sheet, key, begun + ")" * (begun.count("(") - begun.count(")")), frozenset(state.work.helpers)
        )
    if not entry.tree:
        return {"html": "", "uses": [], "problem": problem}
    return {
        "html": _math(typeset_equation(key, entry.tree, sheet.quantities, MATHML)),
        "uses": names_in(entry.tree),
        "problem": problem,
    }
