"""The functions that lab 16 lends to its students."""

from collections.abc import Callable
from typing import Any

import numpy as np

from geodesy_core.text.angles import RHO


def spread(N: Any) -> Any:
    """A point's standard error, from the xx, xy and yy of its normal matrix."""
    xx, xy, yy = N
    return np.sqrt((xx + yy) / (xx * yy - xy**2))


def seven_design(points: Any) -> Any:
    """What a unit of each parameter adds to X, Y, Z of each point in turn: a metre, a second, a part in a million."""
    shifts = (np.broadcast_to(axis, points.shape) for axis in np.eye(3))
    turns = (np.cross(points, axis) / RHO for axis in np.eye(3))
    return np.stack([*shifts, *turns, points * 1e-6], axis=-1).reshape(-1, 7)


def fit_seven(X: Any, Y: Any, Z: Any, dX: Any, dY: Any, dZ: Any, p: Any) -> Any:
    """The seven parameters by weighted least squares. NaN where the points do not fix them."""
    table = np.array([X, Y, Z, dX, dY, dZ, np.sqrt(p)], float).T
    if not np.all(abs(table) < 1e15):
        return np.full(7, np.nan)
    root = np.repeat(table[:, 6], 3)
    design, differences = seven_design(table[:, :3]) * root[:, None], table[:, 3:6].ravel() * root
    parameters, _squares, rank, _singular = np.linalg.lstsq(design, differences, rcond=1e-9)
    return parameters if rank == 7 else np.full(7, np.nan)


def apply_seven(T: Any, point: Any) -> Any:
    return point + seven_design(np.reshape(point, (1, 3))) @ T


TOOLS: dict[str, Callable[..., Any]] = {
    "spread": spread,
    "ceil": lambda value: np.ceil(value),
    "fit_seven": fit_seven,
    "apply_seven": apply_seven,
}
