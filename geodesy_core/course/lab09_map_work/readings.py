"""Readings as students write them, and the usual slips in them. Naming a slip changes no mark."""

import re
from collections.abc import Iterator
from typing import Any

import numpy as np

from geodesy_core.course.lab09_map_work.landscape import INTERVAL
from geodesy_core.sheet.model import Row, Values
from geodesy_core.sheet.units import PLAIN, Unit
from geodesy_core.text.language import N_, _

_QUADRANTS = {
    name: float(number)
    for number, names in enumerate(("ne св пнсх", "se юв пдсх", "sw юз пдзх", "nw сз пнзх"), 1)
    for name in names.split()
}
_CONTOURS = ("H1", "base2", "base3", "base4", "base5")
_ANOTHER_CONTOUR = N_(
    "This is the height of another contour. Count again from a labelled one: the slope ticks point downhill."
)


class _Denominator(Unit):
    """The whole scale, 1:10 000, gives its denominator."""

    def read(self, value: object, limit: float = np.inf) -> Any:
        return super().read(re.sub(r"^\s*1\s*:", "", value) if isinstance(value, str) else value, limit)


class _Quadrant(Unit):
    """A quadrant's name, in any of the course's languages, gives its number."""

    def read(self, value: object, limit: float = np.inf) -> Any:
        return _QUADRANTS.get(re.sub(r"[\s.-]", "", str(value).lower())) or super().read(value, limit)


DENOMINATOR, QUADRANT = _Denominator(PLAIN.label, PLAIN.words), _Quadrant(PLAIN.label, PLAIN.words)


def slip_in(row: Row, value: Any, true: Values) -> str:
    """What to look at in a wrong reading, if a usual slip gives its value."""
    for hint, outcome in _slips(row.key, value, true):
        if np.all(abs(row.unit.difference(value, outcome)) <= row.allowance + 1e-9):
            return _(hint)
    return ""


def _slips(key: str, value: Any, true: Values) -> Iterator[tuple[str, Any]]:
    right = true[key]
    if key == "M":
        yield N_("Enter the scale's denominator alone."), 1 / right
    elif key == "alpha":
        yield N_("This is the direction from B to A. Click A first, and then B."), right + 180
        yield N_("A bearing is counted clockwise from north."), -right
    elif key in ("x_line", "y_line"):
        yield N_("This row is in kilometres, not metres."), 1000 * right
        yield N_("x and y are swapped. Here x is north and y is east."), true["y_line" if key == "x_line" else "x_line"]
        if key == "y_line":
            yield N_("An ordinate begins with the zone number."), right % 1000
        yield N_("The first digits are missing. Find a line that is labelled in full."), right % 100
        yield N_("This line lies beyond the point. Take the one before it."), right + 1
    elif key in _CONTOURS and value % INTERVAL == 0:
        yield _ANOTHER_CONTOUR, value
