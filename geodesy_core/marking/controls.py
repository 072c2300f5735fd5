"""Two ways to have the right numbers without the work: restating what a control checks, and another variant's sheet."""

from collections.abc import Collection, Mapping
from contextlib import suppress
from typing import Any

import numpy as np

from geodesy_core.formula.tree import Name, Node
from geodesy_core.marking.own import computed
from geodesy_core.sheet.lab import Solution
from geodesy_core.sheet.model import Row, Sheet, Values
from geodesy_core.text.errors import InputError

_LEAST_COPIED = 3
_LEAST_SHARE = 0.01
"""Of a control's own response. Minutes taken for seconds leave a sixtieth of it."""


def restated(sheet: Sheet, row: Row, names: Collection[str], tree: Node | None, true: Values) -> str | None:
    """For a control that is not computed by its own route: the name at fault, or "" if it is no one name."""
    if row.control is None or not row.tree:
        return None
    route = sheet.above(row.key, stop=row.control)
    if row.control:
        route |= {it.key for it in sheet.below(row.control)}
    if stranger := next((name for name in names if name not in route), None):
        return stranger
    if isinstance(tree, Name) and tree != row.tree:
        return tree.key
    if tree and names and set(names) <= set(row.inputs):  # such as x - x, for a misclosure
        moved = {**true, **{key: _nudged(true[key], place) for place, key in enumerate(row.inputs, 1)}}
        with suppress(InputError):
            ours, theirs = (computed(sheet, it, moved) for it in (row.tree, tree))
            change = np.max(abs(row.unit.difference(ours, true[row.key])))
            differs = np.max(abs(row.unit.difference(theirs, ours))) > max(row.allowance, 0.01 * change)
            if differs and not _is_live(tree, row.tree, row.inputs, sheet, true):
                return ""
    return None


def _nudged(value: Any, thousandths: int) -> Any:
    """A column's lines move unequally, or one that sums to zero would still do so."""
    ramp = np.linspace(1, 2, np.size(value)) if np.ndim(value) else 1
    return value * (1 + 1e-3 * thousandths * ramp)


def _is_live(tree: Node, ours: Node, names: Collection[str], sheet: Sheet, true: Values) -> bool:
    """Whether every name moves the result much as it moves ours, as in a misclosure whose slip is too small to show."""

    def shift(formula: Node, name: str) -> float:
        moved = computed(sheet, formula, {**true, name: _nudged(true[name], 1)})
        return float(np.max(abs(moved - computed(sheet, formula, true))))

    return all(shift(tree, name) > _LEAST_SHARE * shift(ours, name) for name in names)


def copied_variant(solution: Solution, typed: Mapping[str, Any]) -> tuple[int, list[str]] | None:
    """The variant that typed numbers belong to, 0 for the worked example, and the rows that hold its values.

    `typed` has the rows that are not right, in order. Variants are solved only as far as the first of them that
    needs no reading, since making a map is slow.
    """
    lab, sheet = solution.lab, solution.lab.sheet
    readings = {row.key for row in sheet.rows if not row.tree}
    clues = [row for row in sheet.rows if row.key in typed and readings.isdisjoint({row.key, *sheet.above(row.key)})]
    if len(typed) < _LEAST_COPIED or not clues:
        return None
    needed = [row for row in sheet.rows if row.key in {clues[0].key, *sheet.above(clues[0].key)}]

    def holds(row: Row, values: Values) -> bool:
        same_shape = row.unit.numeric and np.shape(values[row.key]) == np.shape(typed[row.key])
        return same_shape and bool(np.all(abs(row.unit.difference(values[row.key], typed[row.key])) <= row.allowance))

    for variant, givens in zip((0, *lab.variants), lab.all_givens, strict=True):
        values = dict(givens)
        for row in needed:
            values[row.key] = sheet.compute(row, values)
        if variant != solution.variant and holds(clues[0], values):
            values = sheet.solve(givens)
            copied = [row.key for row in sheet.rows if row.key in typed and holds(row, values)]
            if len(copied) >= max(_LEAST_COPIED, 2 * len(typed) / 3):
                return variant, copied
    return None
