"""The "Your work" cell of a task: to be completed, or solved."""

import textwrap
from collections import defaultdict
from collections.abc import Iterable
from typing import Any

from geodesy_core.sheet.model import Quantity, Row, Sheet, Values, plain
from geodesy_core.text.language import _


def work_cell(sheet: Sheet, task: str, solved: Values | None = None) -> str:
    """The first rows are filled in as a pattern. With `solved`, all are, and readings come from it."""
    rows = sheet.tasks[task]
    own = {row.key for row in rows}
    needed = {key for row in rows if row.tree for key in row.inputs} - own
    alone = len(sheet.tasks) == 1
    parameters = [it for key, it in sheet.quantities.items() if key in needed or (alone and key not in own)]
    started = [row.key for row in rows[: 2 if alone else 1] if row.tree and len(rows) > 2]

    def line(row: Row) -> str:
        if isinstance(row.formula, str) and (solved or row.key in started):
            value = row.formula
        else:
            value = _typed(row, solved[row.key]) if solved else "..."
        return f"    {row.key} = {value}  # {_(row.label)} [{_unit(row)}]"

    header = f"def {task}({', '.join(quantity.key for quantity in parameters)}):"
    lines = ["@lab.mark", *textwrap.wrap(header, 100, subsequent_indent=" " * 8), *_units_of(parameters)]
    sections = [section for section in sheet.sections if section.task == task]
    for section in sections:
        lines += ["", f"    # {_(section.title)}"] if len(sections) > 1 else []
        lines += map(line, section.rows)
    return "\n".join(lines)


def _typed(row: Row, value: Any) -> str:
    text = repr(plain(value))
    return f"column({text[1:-1]})" if row.over and row.unit.numeric else text


def _unit(quantity: Quantity) -> str:
    return _("column, {unit}").format(unit=_(quantity.unit.words)) if quantity.over else _(quantity.unit.words)


def _units_of(parameters: Iterable[Quantity]) -> list[str]:
    keys = defaultdict(list)
    for quantity in parameters:
        keys[_unit(quantity)].append(quantity.key)
    text = "; ".join(f"{', '.join(names)} [{unit}]" for unit, names in keys.items())
    return textwrap.wrap(text, 100, initial_indent="    # ", subsequent_indent="    # ")
