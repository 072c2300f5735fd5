"""What the parts of lab 13 share: two labels, the students' one tool, and the rigorous route to check them by."""

from collections.abc import Callable, Mapping, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from geodesy_core.text.errors import InputError
from geodesy_core.text.language import N_, _

if TYPE_CHECKING:
    from geodesy_core.geodesy.adjustment import Adjustment

SQUARES = N_("Sum of the weighted squares, [pvv]")
SQUARES_AGAIN = N_("Control: [pvv] from the free terms")


def solve(*columns: Any) -> Any:
    """The unknowns of a linear system, from the columns of its matrix and then its right-hand side."""
    try:
        *matrix, right = np.array(columns, float)
        square = right.ndim == 1 and len(matrix) == len(right)
    except (TypeError, ValueError):
        square = False
    if not square:
        raise InputError(
            _("solve needs the columns of a square matrix and then the right-hand side, all of one length.")
        )
    try:
        return np.linalg.solve(np.transpose(matrix), right)
    except np.linalg.LinAlgError:
        return np.full(len(right), np.nan)


def by_parameters(
    fixed: Mapping[str, Sequence[float]],
    observations: Sequence[tuple[Any, ...]],
    results: Callable[["Adjustment"], Mapping[str, Any]],
) -> Mapping[str, Any]:
    """Results from the general adjustment, or none if edited givens make no network.

    An observation is (kind, at, to, value, sigma), and then an angle's backsight.
    """
    from geodesy_core.geodesy.adjustment import Kind, Network, Observation, adjust

    try:
        return results(adjust(Network(fixed, [Observation(Kind(kind), *rest) for kind, *rest in observations], {})))
    except InputError:
        return {}
