"""The lab's customary tables."""

from geodesy_core.sheet.model import Values
from geodesy_core.sheet.table import Cell, Table
from geodesy_core.sheet.units import AZIMUTH
from geodesy_core.text.angles import QUADRANTS, format_angle
from geodesy_core.text.language import _


def directions_table(values: Values) -> Table:
    """The line's directions from the three norths, forward and back, each with its rhumb."""

    def direction(key: str, line: int) -> list[Cell]:
        quadrant = dict(enumerate(map(_, QUADRANTS), 1)).get(values["quadrant"][line], "")
        rhumb = f"{quadrant} {format_angle(values['rhumb'][line], 0, 'minutes')}".strip()
        return [Cell(AZIMUTH.in_minutes.show(values[key], 0), "number"), Cell(rhumb, "number")]

    norths = {"alpha": _("Grid bearing"), "A": _("True azimuth"), "Am": _("Magnetic azimuth")}
    header = [Cell(), *(Cell(text, "number") for text in (_("From A to B"), _("Rhumb"), _("From B to A"), _("Rhumb")))]
    body = [
        [Cell(name), *direction(key, line), *direction(f"{key}_back", line + len(norths))]
        for line, (key, name) in enumerate(norths.items())
    ]
    return Table(_("Directions"), header, body)
