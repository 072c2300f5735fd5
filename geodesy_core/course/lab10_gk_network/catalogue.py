"""The catalogue of the network's points, with the neighbouring zone's coordinates inside the overlap."""

from dataclasses import replace

import numpy as np

from geodesy_core.course import lab03_gk_forward as forward
from geodesy_core.course import lab04_gk_inverse as inverse
from geodesy_core.geodesy.zones import Zone, zones_listing
from geodesy_core.sheet.model import Lines, Row, Section, Values
from geodesy_core.sheet.table import Cell, Table
from geodesy_core.sheet.units import AZIMUTH, DEGREES, LATITUDE, METRES, PLAIN, TEXT
from geodesy_core.sheet.views import value_cell
from geodesy_core.text.language import N_, _

WIDTH = 3
LETTERS = ("A", "B", "C", "D")
SIDES = ("AB", "AC", "BC", "BD", "CD")
POINTS = Lines("points", "", N_("Names in the catalogue"), TEXT, 0, over="points", count=range(4, 5))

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
    Row("n2", "n_2", N_("Number of the nearer neighbouring zone"), PLAIN, 0, "n + sign(ls)", over="points",
        tolerance=0.01),
    Row("l2", "l_2", N_("Longitude from that zone's meridian"), DEGREES, 4, "L0 + ls - 3 * n2", over="points"),
    Row("x2", "x_2", N_("Abscissa in that zone"), METRES, 3, "to_x(Bs, l2)", over="points", result=True),
    Row("Y2", "Y_2", N_("Conventional ordinate in that zone"), METRES, 3,
        "n2 * 1000000 + 500000 + to_y(Bs, l2)", over="points", result=True),
)}
# fmt: on


_OWN = {
    "Bs": ("B", N_("Latitude")),
    "ls": ("l", N_("Longitude from the central meridian")),
    "xs": ("x", N_("Abscissa, north")),
    "Y": ("Y", N_("Conventional ordinate")),
}
_NEIGHBOURING = {"n2": ("n", N_("Number")), "x2": _OWN["xs"], "Y2": _OWN["Y"]}
"""The catalogue's columns, each with its symbol and its heading."""


def listed_twice(values: Values) -> list[bool]:
    """For each point, whether the neighbouring zone lists it too."""
    own = Zone.of(values["L"], WIDTH)
    return [bool(np.isfinite(l)) and zones_listing(values["L0"] + l, WIDTH) != [own] for l in values["ls"]]


def _layout(values: Values) -> Table:
    """A point takes a line for each side that leaves it. As in any catalogue, these come from the coordinates."""
    metres = _(METRES.label)
    zone = _("Zone {number}, central meridian {meridian}").format(
        number=PLAIN.show(values["n"], 0), meridian=PLAIN.show(values["L0"], 0) + "°" * bool(np.isfinite(values["L0"]))
    )
    header = [
        Cell(_("Point"), rows=2),
        Cell(zone, columns=len(_OWN)),
        Cell(_("Neighbouring zone"), columns=len(_NEIGHBOURING)),
        Cell(_("Sides"), columns=3),
    ]
    subheader = [
        *(
            Cell(f"{symbol}, {metres}" if _ROWS[key].unit is METRES else symbol, "symbol", words=_(words))
            for key, (symbol, words) in (_OWN | _NEIGHBOURING).items()
        ),
        Cell(_("To point")),
        Cell(f"d, {metres}", "symbol", words=_("Length")),
        Cell("α", "symbol", words=_("Grid bearing")),
    ]
    body = []
    for line, twice in enumerate(listed_twice(values)):
        first, *others = sides = _sides_from(line, values)
        keys = _OWN | _NEIGHBOURING if twice else _OWN
        cells = [Cell(str(values["points"][line])), *(value_cell(_ROWS[key], values[key][line]) for key in keys)]
        if not twice:
            remark = _("outside the overlap") if np.isfinite(values["ls"][line]) else "—"
            cells.append(Cell(remark, tone="muted", columns=len(_NEIGHBOURING)))
        body += [[*(replace(cell, rows=len(sides)) for cell in cells), *first], *others]
    return Table(_("Catalogue of coordinates"), header, body, wide=True, subheader=subheader)


def _sides_from(line: int, values: Values) -> list[list[Cell]]:
    sides = []
    for end in (LETTERS.index(side.replace(LETTERS[line], "")) for side in SIDES if LETTERS[line] in side):
        dx, dy = (values[key][end] - values[key][line] for key in ("xs", "ys"))
        bearing = AZIMUTH.settle(np.degrees(np.arctan2(dy, dx)))
        texts = METRES.show(np.hypot(dx, dy), 3), AZIMUTH.show(bearing, 2)
        sides.append([Cell(str(values["points"][end])), *(Cell(text, "number") for text in texts)])
    return sides


SECTION = Section(
    "catalogue", N_("Catalogue of coordinates"), tuple(_ROWS.values()), "my_catalogue", _layout, part="catalogue"
)
