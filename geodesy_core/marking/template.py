"""A work cell as the course writes it, and a line of one as the live sheet does."""

import textwrap
from collections import defaultdict
from collections.abc import Iterable
from functools import cache
from typing import Any

from geodesy_core.marking.cells import TYPED
from geodesy_core.sheet.model import Quantity, Row, Sheet, Values, plain
from geodesy_core.text.language import _


@cache
def started_rows(sheet: Sheet) -> dict[str, str]:
    """The rows that come filled in as a pattern, each with its task."""
    first = 2 if len(sheet.tasks) == 1 else 1
    return {row.key: task for task, rows in sheet.tasks.items() for row in rows[:first] if row.tree and len(rows) > 2}


def row_line(row: Row, python: str, typed: str = "") -> str:
    """`typed` is kept in the comment, where it is not the Python itself."""
    line = f"    {row.key} = {python}  # {_(row.label)} [{_unit(row)}]"
    return f"{line}  {TYPED}{typed}" if typed else line


def work_cell(sheet: Sheet, task: str, solved: Values | None = None) -> str:
    """The cell of a step or of a whole task. With `solved` every row is filled in, and readings come from it."""
    rows = sheet.steps[task].rows if task in sheet.steps else sheet.tasks[task]
    own = {row.key for row in rows}
    needed = {key for row in rows if row.tree for key in row.inputs} - own
    alone = len(rows) == len(sheet.rows)
    parameters = [it for key, it in sheet.quantities.items() if key in needed or (alone and key not in own)]

    def line(row: Row) -> str:
        if isinstance(row.formula, str) and (solved or row.key in started_rows(sheet)):
            value = row.formula
        else:
            value = _typed(row, solved[row.key]) if solved else "..."
        return row_line(row, value)

    header = f"def {task}({', '.join(quantity.key for quantity in parameters)}):"
    lines = ["@lab.mark", *textwrap.wrap(header, 100, subsequent_indent=" " * 8), *_units_of(parameters)]
    sections = [section for section in sheet.sections if section.rows[0].key in own]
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
