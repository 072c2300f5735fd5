"""A unit says how a value is read, shown and compared."""

import re
from dataclasses import dataclass, replace
from typing import Any, Literal

import numpy as np

from geodesy_core.text.angles import Axis, LastPart, format_angle, parse_angle, wrap
from geodesy_core.text.errors import InputError
from geodesy_core.text.language import N_, _, quoted
from geodesy_core.text.numbers import format_number, parse_number


@dataclass(frozen=True)
class Unit:
    """`label` stands beside a value in a table, and `words` in a student's function."""

    label: str
    words: str
    kind: Literal["number", "angle", "text", "shape"] = "number"
    last: LastPart = "seconds"
    turn: float | None = None
    """For a direction: where its full turn begins. Directions a whole turn apart are equal."""
    axis: Axis | None = None
    signed: bool = False

    @property
    def numeric(self) -> bool:
        return self.kind in ("number", "angle")

    @property
    def in_minutes(self) -> "Unit":
        """The same angle, shown in degrees and minutes."""
        return replace(self, last="minutes")

    @property
    def with_sign(self) -> "Unit":
        """The same unit, shown with a plus as corrections are."""
        return replace(self, signed=True)

    def step(self, digits: int) -> float:
        """The worth of the last printed digit."""
        return 10.0**-digits / ({"seconds": 3600, "minutes": 60}[self.last] if self.kind == "angle" else 1)

    def settle(self, value: Any) -> Any:
        return value if self.turn is None else wrap(value, self.turn)

    def difference(self, first: Any, second: Any) -> Any:
        return first - second if self.turn is None else wrap(first - second, -180)

    def read(self, value: object, limit: float = np.inf) -> Any:
        """One value, typed or computed. `limit` is the largest angle that is believed."""
        if self.kind == "angle":
            return parse_angle(value, axis=self.axis, limit=limit)
        if self.kind == "text":
            return " ".join(str(value).split())
        if self.kind == "shape":
            return _read_shape(value)
        if isinstance(value, str) and self.label in ("″", "′"):
            value = value.strip().rstrip('″"”' if self.label == "″" else "′'’")
        return parse_number(value)

    def write(self, value: Any) -> str:
        """A text or a shape in full, as `read` takes it back."""
        return "; ".join(f"{x:.2f} {y:.2f}" for x, y in value) if self.kind == "shape" else str(value)

    def show(self, value: Any, digits: int) -> str:
        if self.kind == "text":
            return value if isinstance(value, str) else "—"
        if self.kind == "shape":
            return _("points: {count}").format(count=len(value)) if np.ndim(value) == 2 else "—"
        if self.kind == "number":
            return format_number(value, digits, signed=self.signed)
        if self.turn == 0 and 0 < 360 - value <= self.step(digits) / 2:
            value = 0
        return format_angle(value, digits, self.last, signed=self.signed)


def _read_shape(value: Any) -> Any:
    """Points on the plane, from pairs or from text like "x y; x y"."""
    try:
        pairs = [pair.split() for pair in re.split("[;\n]", value) if pair.strip()] if isinstance(value, str) else value
        points = np.array([[parse_number(x), parse_number(y)] for x, y in pairs])
    except (TypeError, ValueError):
        points = np.empty(0)
    if len(points) < 2:
        raise InputError(_("{value} is not a list of points, each with x and y.").format(value=quoted(value)))
    return points


PLAIN = Unit("", N_("no unit"))
TEXT = Unit("", N_("text"), "text")
SHAPE = Unit("", N_("points (x, y)"), "shape")

DEGREES = Unit("", N_("degrees"), "angle")
AZIMUTH = replace(DEGREES, turn=0)
LATITUDE = replace(DEGREES, axis="latitude")
LONGITUDE = replace(DEGREES, turn=-180, axis="longitude")
RADIANS = Unit(N_("rad"), N_("radians"))
MINUTES = Unit("′", N_("arc minutes"))
SECONDS = Unit("″", N_("arc seconds"))

MILLIMETRES = Unit(N_("mm"), N_("millimetres"))
METRES = Unit(N_("m"), N_("metres"))
KILOMETRES = Unit(N_("km"), N_("kilometres"))
SQUARE_METRES = Unit(N_("m²"), N_("square metres"))
HECTARES = Unit(N_("ha"), N_("hectares"))
SQUARE_KILOMETRES = Unit(N_("km²"), N_("square kilometres"))

METRES_PER_SECOND_OF_ARC = Unit(N_("m/″"), N_("metres per arc second"))
SECONDS_PER_SQUARE_KILOMETRE = Unit(N_("″/km²"), N_("arc seconds per km²"))
