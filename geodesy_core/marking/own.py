"""One row's value from what the student entered for it."""

import inspect
from contextlib import suppress
from typing import Any

import numpy as np

from geodesy_core.formula.tree import MISCOMPUTED, Call, Node, evaluate, walk
from geodesy_core.marking.attempt import Attempt
from geodesy_core.sheet.model import Quantity, Sheet, Values
from geodesy_core.text.errors import InputError
from geodesy_core.text.language import _


def computed(sheet: Sheet, tree: Node, values: Values) -> Any:
    """A formula's value, just as it comes: a direction is not brought within its turn."""
    try:
        with np.errstate(all="ignore"):
            value = np.asarray(evaluate(tree, values, sheet.functions), float)
    except InputError:
        raise
    except IndexError:
        raise InputError(_("It picks a line that is not there. A column's first line is [0].")) from None
    except MISCOMPUTED:
        _check_tools(sheet, tree)
        message = _(
            "Its values do not fit together. Look for columns of different lengths, or one value where a column is needed."
        )
        raise InputError(message) from None
    return value if value.ndim else float(value)


def _check_tools(sheet: Sheet, tree: Node) -> None:
    for call in (node for node in walk(tree) if isinstance(node, Call) and node.function in sheet.tools):
        parameters = inspect.signature(sheet.tools[call.function]).parameters.values()
        needed = sum(it.default is it.empty and it.kind is it.POSITIONAL_OR_KEYWORD for it in parameters)
        if len(call.arguments) < needed:
            message = _("{function} takes this many values: {needed}. The lesson above says which.")
            raise InputError(message.format(function=call.function, needed=needed))


def as_value(row: Quantity, entered: Any, lines: int) -> Any:
    """What was typed or computed, as the row's kind of value. `lines` is how many a column must have."""
    if isinstance(entered, np.ndarray) and entered.ndim == 0:
        entered = entered.item()
    # A computed latitude of 2700° is a slip to be named, where a typed one would be refused.
    if row.unit.numeric and isinstance(entered, float) and not row.over:
        return float(entered)
    is_column = isinstance(entered, np.ndarray) and entered.ndim == 1 and entered.dtype == float
    if row.unit.numeric and is_column and not row.over:
        raise InputError(_("This gives a whole column, but one value is needed."))
    if row.unit.numeric and isinstance(entered, float):
        raise InputError(_("This gives one value, but a whole column is needed."))
    value = entered if is_column and row.unit.numeric else row.read(entered)
    if row.over and len(value) != lines:
        raise InputError(
            _("{key} has {count} values, but {needed} are needed.").format(key=row.key, count=len(value), needed=lines)
        )
    return value


def own_values(sheet: Sheet, givens: Values, attempt: Attempt) -> dict[str, Any]:
    """The rows that can be computed from the student's entries alone, with nothing of ours in the gaps."""
    values = dict(givens)
    for row in sheet.rows:
        formula = attempt.formulas.get(row.key)
        with suppress(InputError):
            if formula and all(name in values for name in formula.names):
                value = computed(sheet, formula.tree, values)
                values[row.key] = row.unit.settle(value) if formula.tree == row.tree else value
            elif row.key in attempt.values:
                values[row.key] = as_value(row, attempt.values[row.key], len(values[row.over]) if row.over else 0)
    return {key: value for key, value in values.items() if key not in givens}
