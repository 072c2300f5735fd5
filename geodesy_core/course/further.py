"""What labs 15 to 19 share. Their textbook prints no numbers, so their examples come from a separate computation."""

import json
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from typing import Any, NamedTuple

import numpy as np

from geodesy_core.course.printed import DATA
from geodesy_core.sheet.example import Example, Printed
from geodesy_core.sheet.model import Given, Lines, Row, Sheet, Values
from geodesy_core.sheet.units import PLAIN, TEXT, Unit
from geodesy_core.text.angles import format_angle
from geodesy_core.text.language import N_, speaking


class Survey(NamedTuple):
    """Simulated observations, and the true values of some rows."""

    givens: Values
    true: Values


@dataclass(frozen=True)
class Scientific(Unit):
    """Shown with a fixed power of ten, as Excel would write it. `digits` still count the value's own decimals."""

    exponent: int = 0

    def show(self, value: Any, digits: int) -> str:
        text = super().show(value / 10.0**self.exponent, min(digits + self.exponent, 9))
        return f"{text}E{self.exponent}" if np.isfinite(value) else text


MILLISECONDS_A_YEAR = Unit(N_("mas/yr"), N_("milliarcseconds a year"))
_VOLUME_RATE = Scientific(N_("m³/s²"), N_("m³/s²"), exponent=14)
_SPIN_RATE = Scientific(N_("rad/s"), N_("rad/s"), exponent=-5)
GRAVITATIONAL_CONSTANT = Given(
    "GM", "GM", N_("Earth's gravitational constant"), _VOLUME_RATE, 0, low=3.9e14, high=4.1e14
)
SECOND_HARMONIC = Given("J2", "J_2", N_("Second zonal harmonic"), PLAIN, 9, low=0, high=0.01)
ROTATION = Given("omega", "ω", N_("Earth's angular velocity"), _SPIN_RATE, 11, low=1e-5, high=2e-4)


@cache
def stored(name: str) -> Any:
    """The content of a JSON file in data/."""
    return json.loads((DATA / name).read_bytes())


def with_columns(values: Values) -> dict[str, Any]:
    """The values with each list as a column."""
    return {key: np.array(value) if isinstance(value, list) else value for key, value in values.items()}


def fixed_lines(key: str, label: str, names: Mapping[str, Sequence[str]]) -> Lines:
    """The lines of a table whose formulas need just as many as `names` has under this key."""
    return Lines(key, "", label, TEXT, 0, over=key, count=range(len(names[key]), len(names[key]) + 1))


def stored_example(lab: str, sheet: Sheet, shared: Values) -> Example:
    """Every stored row, and of a long column its last line. `shared` has the givens that all variants have alike."""
    example = stored("advanced-examples.json")[lab]
    printed = []
    for row in (row for row in sheet.rows if row.key in example["rows"]):
        value = example["rows"][row.key]
        lines: list[tuple[int | None, float]] = list(enumerate(value)) if row.over else [(None, value)]
        printed += [_printed(row, *line) for line in (lines if len(lines) <= 3 else lines[-1:])]
    note = N_("The values shown as printed come from a separate computation. Of a long column, the last line is shown.")
    return Example(N_("Our own example"), sheet, with_columns({**shared, **example["given"]}), tuple(printed), note)


def _printed(row: Row, line: int | None, value: float) -> Printed:
    with speaking("en"):
        text = format_angle(value, row.digits) if row.unit.kind == "angle" else f"{value:.{row.digits}f}"
    return Printed(row.key, text, row.unit.step(row.digits), line=line)
