"""A student's own sheet, run over a range of one given."""

import re
from typing import TYPE_CHECKING, Any

import numpy as np

from geodesy_core.marking.own import own_values
from geodesy_core.notebook.state import LabState
from geodesy_core.sheet.model import look_up
from geodesy_core.text.errors import InputError
from geodesy_core.text.language import _, quoted

if TYPE_CHECKING:
    from pandas import DataFrame


def explored(state: LabState, given: str, steps: Any, *, added: bool, errors: bool) -> "DataFrame":
    """A line for each step, and a column for each row of one value. A row that is not done is NaN."""
    from pandas import DataFrame, Index

    lab, start = state.lab, state.solution.givens
    key, line = found.groups() if (found := re.fullmatch(r"(\w+)\[(\d+)\]", given)) else (given, None)
    quantity = look_up({it.key: it for it in lab.sheet.givens if it.unit.numeric}, key)
    if (line is None) == bool(quantity.over) or int(line or 0) >= np.size(start[key]):
        raise InputError(
            _("{name} is not one value. A line of a column is written like h[0].").format(name=quoted(given))
        )
    rows = [row for row in lab.sheet.rows if row.unit.numeric and not row.over]
    lines = []
    for step in steps:
        value = np.array(start[key], float)
        at = () if line is None else int(line)
        value[at] = step + added * value[at]
        edits = {**state.opening.givens, key: value.tolist()}
        givens = lab.sheet.edited(start, {key: edits[key]})
        own = own_values(lab.sheet, givens, state.attempt(givens))
        values = {row.key: row.unit.settle(own.get(row.key, np.nan)) for row in rows}
        exact = lab.solve(state.opening.variant, edits).exact if errors else {}
        for row in (row for row in rows if row.key in exact):
            error = row.unit.difference(values[row.key], exact[row.key])
            values[f"{row.key}_error"] = error * (3600 if row.unit.kind == "angle" else 1)
        lines.append(values)
    unit = "°" if quantity.unit.kind == "angle" else _(quantity.unit.label)
    title = _("added to {name}").format(name=given) if added else given
    return DataFrame(lines, Index(steps, name=", ".join(filter(None, (title, unit)))), dtype=float)
