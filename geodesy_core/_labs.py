"""The front door to the labs: one problem solved, or a table of many."""

from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from geodesy_core._result import Result
from geodesy_core.course import find_lab
from geodesy_core.documents.own import find_own_labs
from geodesy_core.sheet import views
from geodesy_core.sheet.lab import Lab, Solution
from geodesy_core.sheet.model import look_up
from geodesy_core.sheet.table import Table
from geodesy_core.text.errors import InputError
from geodesy_core.text.language import _

if TYPE_CHECKING:
    from pandas import DataFrame


def solve(lab: str | int, /, variant: int | None = None, **givens: Any) -> Result:
    """A lab's givens and rows, for a variant or for givens of your own. With both, yours replace the variant's.

    A given is a number, or text as a student would type it. Angles are in degrees.
    """
    solution = _solved(_found(lab), variant, givens)

    def tables() -> list[Table | None]:
        rows = (it for section in solution.lab.sheet.sections for it in views.section_tables(section, solution.values))
        return [*views.givens_tables(solution), *rows, views.controls_table(solution.controls)]

    return Result(solution.values, tables, solution.warnings, solution.within_tolerance)


def table(lab: str | int, /, variants: Iterable[int] | int | None = None, **givens: Any) -> "DataFrame":
    """A line for each variant, or for each value of the givens that are arrays, and a column for each key.

    A key that is a column of the sheet holds an array on each line.
    """
    from pandas import DataFrame, Index

    found = _found(lab)
    known = {given.key: given for given in found.sheet.givens}
    arrays = {key: list(value) for key, value in givens.items() if np.ndim(value) > bool(look_up(known, key).over)}
    numbers = list(variants) if isinstance(variants, Iterable) else [variants]
    lengths = {key: len(values) for key, values in arrays.items()} | (
        {"variants": len(numbers)} if len(numbers) != 1 else {}
    )
    count = max(lengths.values(), default=1)
    for key in (key for key, length in lengths.items() if length != count):
        raise InputError(
            _("{key} has {count} values, but {needed} are needed.").format(key=key, count=lengths[key], needed=count)
        )
    solutions = [
        _solved(found, numbers[line % len(numbers)], givens | {key: values[line] for key, values in arrays.items()})
        for line in range(count)
    ]
    index = Index([it.variant for it in solutions], name="variant") if variants is not None and not arrays else None
    return DataFrame([dict(it.values) for it in solutions], index, list(found.sheet.quantities))


def _found(lab: str | int) -> Lab:
    find_own_labs(Path.cwd())
    return find_lab(lab)


def _solved(lab: Lab, variant: int | None, givens: Mapping[str, Any]) -> Solution:
    solution = lab.solve(variant, givens)
    missing = [given.key for given in lab.sheet.givens if given.unit.numeric and given.key not in givens]
    if variant is None and missing:
        raise InputError(_("Name a variant, or else these givens too: {keys}.").format(keys=", ".join(missing)))
    return solution
