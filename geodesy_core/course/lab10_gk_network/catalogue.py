"""The catalogue of the network's points, with the neighbouring zone's coordinates inside the overlap."""

from typing import Any

import numpy as np

from geodesy_core.course import lab03_gk_forward as forward
from geodesy_core.course import lab04_gk_inverse as inverse
from geodesy_core.geodesy.zones import Zone, zones_listing
from geodesy_core.sheet.model import Given, Row, Section, Values
from geodesy_core.sheet.table import Cell, Table
from geodesy_core.sheet.units import DEGREES, LATITUDE, METRES, PLAIN, TEXT
from geodesy_core.sheet.views import heading_cell, value_cell
from geodesy_core.text.errors import InputError
from geodesy_core.text.language import N_, _

WIDTH = 3
LETTERS = ("A", "B", "C", "D")


class _FourNames(Given):
    def accept(self, value: Any) -> Any:
        names = super().accept(value)
        if len(names) != len(LETTERS):
            raise InputError(
                _("{key} has {count} values, but {needed} are needed.").format(
                    key=self.key, count=len(names), needed=len(LETTERS)
                )
            )
        return names


POINTS = _FourNames("points", "", N_("Names in the catalogue"), TEXT, 0, over="points")

TOOLS = {
    "to_x": lambda B, l: forward.SHEET.solve({"B": B, "l": l})["x"],
    "to_y": lambda B, l: forward.SHEET.solve({"B": B, "l": l})["y"],
    "to_B": lambda x, y: inverse.SHEET.solve({"x": x, "y": y})["B"],
    "to_l": lambda x, y: inverse.SHEET.solve({"x": x, "y": y})["l"],
}
"""Labs 3 and 4, each result as one call."""

# fmt: off
_ROWS = {row.key: row for row in (
    Row("xs", "x_i", N_("Abscissas of the points"), METRES, 3, "column(x, xB, xC, xD)", over="points"),
    Row("ys", "y_i", N_("Ordinates of the points"), METRES, 3, "column(y, yB, yC, yD)", over="points"),
    Row("Y", "Y", N_("Conventional ordinate"), METRES, 3, "n * 1000000 + 500000 + ys", over="points", result=True),
    Row("Bs", "B_i", N_("Latitude"), LATITUDE, 4, "to_B(xs, ys)", over="points"),
    Row("ls", "l_i", N_("Longitude from the central meridian"), DEGREES, 4, "to_l(xs, ys)", over="points"),
    Row("n2", "n_2", N_("Number of the nearer neighbouring zone"), PLAIN, 0, "n + sign(ls)", over="points", tolerance=0.01),
    Row("l2", "l_2", N_("Longitude from that zone's meridian"), DEGREES, 4, "L0 + ls - 3 * n2", over="points"),
    Row("x2", "x_2", N_("Abscissa in that zone"), METRES, 3, "to_x(Bs, l2)", over="points", result=True),
    Row("Y2", "Y_2", N_("Conventional ordinate in that zone"), METRES, 3,
        "n2 * 1000000 + 500000 + to_y(Bs, l2)", over="points", result=True),
)}
# fmt: on


def listed_twice(values: Values) -> list[bool]:
    """For each point, whether the neighbouring zone lists it too."""
    own = Zone.of(values["L"], WIDTH)
    return [bool(np.isfinite(l)) and zones_listing(values["L0"] + l, WIDTH) != [own] for l in values["ls"]]


def _layout(values: Values) -> Table:
    always, in_overlap = ("Bs", "ls", "xs", "Y"), ("x2", "Y2")
    header = [Cell(), *(heading_cell(_ROWS[key]) for key in always + in_overlap)]
    body = []
    for line, (name, twice) in enumerate(zip(values["points"], listed_twice(values), strict=True)):
        cells = [value_cell(_ROWS[key], values[key][line]) for key in always + in_overlap * twice]
        remark = [] if twice else [Cell(_("outside the overlap"), tone="muted", columns=len(in_overlap))]
        body.append([Cell(str(name)), *cells, *remark])
    return Table(_("Catalogue of coordinates"), header, body)


SECTION = Section(
    "catalogue", N_("Catalogue of coordinates"), tuple(_ROWS.values()), "my_catalogue", _layout, part="catalogue"
)
