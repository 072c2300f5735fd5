"""Sheets, examples and controls, laid out as tables."""

import re
from collections.abc import Iterable, Sequence
from html import escape
from itertools import groupby
from typing import Any

import numpy as np

from geodesy_core.sheet import page
from geodesy_core.sheet.example import Example
from geodesy_core.sheet.lab import Control, Solution
from geodesy_core.sheet.model import Quantity, Section, Values
from geodesy_core.sheet.table import Cell, Table, Tone, symbol_html
from geodesy_core.text.angles import format_angle
from geodesy_core.text.language import _
from geodesy_core.text.numbers import format_number


def value_cell(quantity: Quantity, value: Any, tone: Tone = "") -> Cell:
    return Cell(quantity.show(value), "number" if quantity.unit.numeric else "text", tone)


def heading_cell(quantity: Quantity, *, worded: bool = False) -> Cell:
    """A column's symbol and unit, and if `worded` its label too."""
    if not quantity.symbol:
        return Cell(_(quantity.label))
    unit = f", {_(quantity.unit.label)}" if quantity.unit.label else ""
    return Cell(quantity.symbol + unit, "symbol", words=_(quantity.label) if worded else "")


def _header(*titles: str) -> list[Cell]:
    return [Cell(title) for title in titles]


def _naming(quantity: Quantity) -> list[Cell]:
    return [Cell(_(quantity.label)), Cell(quantity.symbol, "symbol")]


def _unit_cell(quantity: Quantity, value: Any) -> Cell:
    """The unit. For an angle, the decimal degrees that Python and Excel work in."""
    if quantity.unit.kind == "angle" and np.ndim(value) == 0 and np.isfinite(value):
        return Cell(format_number(value, quantity.digits + 4) + "°", "text", "muted")
    return Cell(_(quantity.unit.label), "text", "muted")


def value_tables(title: str, quantities: Iterable[Quantity], values: Values, *, worded: bool = False) -> list[Table]:
    """Single values one under another, and columns side by side."""
    tables: list[Table] = []
    for over, run in groupby(quantities, lambda quantity: quantity.over):
        group = [quantity for quantity in run if quantity.key != over]
        if over and group:
            header = [Cell(), *(heading_cell(quantity, worded=worded) for quantity in group)]
            body = [
                [Cell(str(name)), *(value_cell(quantity, values[quantity.key][line]) for quantity in group)]
                for line, name in enumerate(values[over])
            ]
        else:
            header = [*_header(_("Quantity"), ""), Cell(_("Value"), "number"), Cell()]
            body = [
                [
                    *_naming(quantity),
                    value_cell(quantity, values[quantity.key], "strong" if getattr(quantity, "result", False) else ""),
                    _unit_cell(quantity, values[quantity.key]),
                ]
                for quantity in group
            ]
        if body:
            tables.append(Table("" if tables else title, header, body))
    return tables


def section_tables(section: Section, values: Values) -> list[Table]:
    return [section.layout(values)] if section.layout else value_tables(_(section.title), section.rows, values)


def givens_tables(solution: Solution) -> list[Table]:
    return value_tables(_("Givens"), solution.lab.sheet.givens, solution.values)


def example_html(example: Example) -> str:
    """The example's single givens in a sentence, its columns folded away, its table, and its note."""

    def stated(given: Quantity) -> str:
        value = f"{given.show(example.givens[given.key])} {_(given.unit.label)}".strip()
        return f"<i>{symbol_html(given.symbol)}</i>&nbsp;=&nbsp;{escape(value).replace(' ', '&nbsp;')}"

    givens = example.sheet.givens
    listed = "; ".join(stated(given) for given in givens if given.unit.numeric and not given.over)
    columns = page.tables(value_tables("", (given for given in givens if given.over), example.givens))
    return (
        f"<p><b>{escape(_(example.title))}.</b> {listed}</p>"
        + (page.folded(_("Givens"), columns) if columns else "")
        + page.tables([example_table(example)])
        + (page.paragraph(_(example.note)) if example.note else "")
    )


def example_table(example: Example) -> Table:
    values = example.sheet.solve(example.givens)
    failed = example.disagreements()
    body = []
    for printed in example.printed:
        quantity, value = example.sheet.quantities[printed.key], printed.pick(values)
        shown = printed.text, quantity.show(value)
        if quantity.unit.numeric:
            shown = (
                _as_printed(quantity, quantity.unit.read(printed.text), printed.text),
                _as_printed(quantity, value, printed.text),
            )
        if printed in failed:
            remark = Cell("✗ " + _("not reproduced"), "note", "bad")
        elif printed.recomputed is None:
            remark = Cell("✓ " + _("agrees"), "note", "good")
        else:
            remark = Cell("⚠ " + _("Erratum: {cause}").format(cause=_(printed.cause)), "note", "warn")
        line = "" if printed.line is None else f" ({values[quantity.over][printed.line]})"
        naming = [Cell(_(quantity.label) + line), Cell(quantity.symbol, "symbol")]
        body.append(
            [*naming, *(Cell(text, "number") for text in shown), Cell(_(quantity.unit.label), tone="muted"), remark]
        )
    header = [*_header(_("Quantity"), ""), Cell(_("Printed"), "number"), Cell(_("Computed"), "number"), Cell(), Cell()]
    return Table("", header, body)


def _as_printed(quantity: Quantity, value: float, text: str) -> str:
    """The value in the form, and to the digits, of the printed text."""
    digits = len(found[1]) if (found := re.search(r"[.,](\d+)", text)) else 0
    parts = len(re.findall(r"[\d.,]+", text))
    if quantity.unit.kind != "angle":
        return format_number(value, digits, signed=quantity.unit.signed)
    if parts == 1:
        return format_number(value, digits) + "°"
    return format_angle(value, digits, "seconds" if parts == 3 else "minutes")


def exact_table(solution: Solution, own: Values | None = None) -> Table | None:
    """The method's results beside the exact ones, or with `own` a student's."""
    body = []
    absent = {row.key for row in solution.lab.sheet.rows} - {row.key for row in solution.rows}
    for key, exact in solution.exact.items():
        if key in absent:
            continue
        quantity = solution.lab.sheet.quantities[key]
        names = solution.values[quantity.over] if quantity.over else [""]
        for name, ours, theirs in zip(
            names, np.atleast_1d((own or solution.values)[key]), np.atleast_1d(exact), strict=True
        ):
            angular = quantity.unit.kind == "angle"
            gap = quantity.unit.difference(ours, theirs) * (3600 if angular else 1)
            body.append(
                [
                    Cell(_(quantity.label) + (f" ({name})" if name else "")),
                    Cell(quantity.symbol, "symbol"),
                    value_cell(quantity, ours),
                    value_cell(quantity, theirs if not own or np.isfinite(ours) else np.nan),
                    Cell(format_number(gap, quantity.digits, signed=True), "number", "strong"),
                    Cell("″" if angular else _(quantity.unit.label), tone="muted"),
                ]
            )
    header = [
        *_header(_("Quantity"), ""),
        *(Cell(text, "number") for text in (_("Your value") if own else _("This method"), _("Exact"), _("Gap"))),
        Cell(),
    ]
    return Table(_("Against the exact solution"), header, body) if body else None


def of_the_work(solution: Solution, controls: Sequence[Control]) -> Sequence[Control]:
    """Without the controls that need a section which the work does not have."""
    if not solution.left_out:
        return controls
    present = {row.key for row in (*solution.rows, *solution.given_rows)}
    absent = (row.key for row in solution.lab.sheet.rows if row.unit.numeric and row.key not in present)
    blanks = {key: np.full(np.shape(solution.values[key]), np.nan)[()] for key in absent}
    with np.errstate(all="ignore"):
        blind = solution.lab.controls({**solution.values, **blanks})
    lost = {it.label for it in solution.controls} - {it.label for it in blind if not np.isnan(it.value)}
    return [control for control in controls if control.label not in lost]


def controls_table(controls: Sequence[Control], *, undone: bool = False) -> Table | None:
    """With `undone`, a control that has no value is waiting for rows, and has not failed."""

    def verdict(control: Control) -> Cell:
        if undone and np.isnan(control.value):
            return Cell("○ " + _("to do"), tone="muted")
        return Cell("✓ " + _("passes"), tone="good") if control.passed else Cell("✗ " + _("fails"), tone="bad")

    body = [
        [
            Cell(control.label),
            Cell(control.show(control.value), "number"),
            Cell(control.show(control.limit), "number"),
            verdict(control),
        ]
        for control in controls
    ]
    header = [Cell(), Cell(_("Value"), "number"), Cell(_("Limit"), "number"), Cell()]
    return Table(_("Controls"), header, body) if body else None
