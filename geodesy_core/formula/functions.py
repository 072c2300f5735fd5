"""The names that a formula may use, ours or a student's. Each works on a number or a whole column."""

from typing import Any

import numpy as np

from geodesy_core.text.angles import RHO, parse_angle
from geodesy_core.text.numbers import round_half_up


def dms(degrees: float | str, minutes: float = 0, seconds: float = 0) -> float:
    """Degrees from dms(47, 18, 39.5) or dms("−0°30′"). A minus on any part makes the angle negative."""
    if isinstance(degrees, str):
        return parse_angle(degrees, limit=np.inf)
    size = abs(degrees) + abs(minutes) / 60 + abs(seconds) / 3600
    return -size if np.signbit([degrees, minutes, seconds]).any() else size


def cot(angle: Any) -> Any:
    return 1 / np.tan(angle)


def column(*parts: Any) -> Any:
    """One column from numbers and columns, top to bottom."""
    return np.hstack(parts).astype(float)


def following(values: Any) -> Any:
    """Each line gets the next line's value, and the last gets the first's."""
    return np.roll(values, -1)


def preceding(values: Any) -> Any:
    """Each line gets the previous line's value, and the first gets the last's."""
    return np.roll(values, 1)


def sum_above(values: Any) -> Any:
    """Each line gets the sum of the lines above it, so the first gets 0."""
    return np.cumsum(values) - values


CONSTANTS = {"pi": np.pi, "rho": RHO}

FUNCTIONS: dict[str, Any] = {
    "sin": np.sin,
    "cos": np.cos,
    "tan": np.tan,
    "cot": cot,
    "asin": np.arcsin,
    "acos": np.arccos,
    "atan": np.arctan,
    "atan2": np.arctan2,
    "sinh": np.sinh,
    "cosh": np.cosh,
    "tanh": np.tanh,
    "asinh": np.arcsinh,
    "atanh": np.arctanh,
    "radians": np.radians,
    "degrees": np.degrees,
    "sqrt": np.sqrt,
    "hypot": np.hypot,
    "exp": np.exp,
    "log": np.log,
    "log10": np.log10,
    "abs": abs,
    "sign": np.sign,
    "floor": np.floor,
    "round": round_half_up,
    "where": np.where,
    "sum": sum,
    "min": min,
    "max": max,
    "len": len,
    "mean": np.mean,
    "cumsum": np.cumsum,
    "sum_above": sum_above,
    "following": following,
    "preceding": preceding,
    "column": column,
    "dms": dms,
}

AS_TYPESET = {
    "tan": "tg",
    "cot": "ctg",
    "asin": "arcsin",
    "acos": "arccos",
    "atan": "arctan arctg",
    "sinh": "sh",
    "atanh": "arth",
    "log": "ln",
    "radians": "rad",
    "degrees": "deg",
}

STUDENT_NAMES = CONSTANTS | FUNCTIONS
STUDENT_NAMES |= {alias: FUNCTIONS[name] for name, aliases in AS_TYPESET.items() for alias in aliases.split()}


def __getattr__(name: str) -> Any:
    """Let every one of these names be imported from here."""
    if name not in STUDENT_NAMES:
        raise AttributeError(name)
    return STUDENT_NAMES[name]
