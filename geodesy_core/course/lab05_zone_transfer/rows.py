"""Lab 4's rows and then lab 3's, there and back."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from geodesy_core.course import lab03_gk_forward as forward
from geodesy_core.course import lab04_gk_inverse as inverse
from geodesy_core.sheet.model import Given, Row, Section, Sheet
from geodesy_core.sheet.units import DEGREES, LONGITUDE, METRES
from geodesy_core.text.language import N_

DIFFERENCE = replace(DEGREES, turn=-180)
"""Of two longitudes, which may lie on either side of the 180th meridian."""

_TURNING_POINT = ("x2", "y2")
"""The way back starts from these alone."""

_RESULTS = {
    "B": N_("Latitude"),
    "x2": N_("Abscissa in the new zone"),
    "y2": N_("True ordinate in the new zone"),
    "x_back": N_("Abscissa after the way back"),
    "y_back": N_("Ordinate after the way back"),
}


def _repeated(
    rows: Sequence[Row], keys: Mapping[str, str], symbols: Mapping[str, str], *, back: bool = False
) -> Iterator[Row]:
    """Another lab's rows under new keys. On the way back every key ends in _back, and every symbol in a prime."""
    ending, prime = ("_back", "′") if back else ("", "")
    keys = {**{row.key: row.key + ending for row in rows}, **keys}
    for row in rows:
        new = row.renamed(keys, symbols.get(row.key, row.symbol) + prime)
        yield replace(
            new,
            label=_RESULTS.get(new.key, new.label),
            result=new.key in _RESULTS,
            control=_TURNING_POINT if back else None,
        )


# fmt: off
SHEET = Sheet(
    (
        replace(inverse.X, label=N_("Abscissa in the old zone")),
        replace(inverse.Y, label=N_("True ordinate in the old zone")),
        Given("L0_from", "L_01", N_("Old central meridian"), LONGITUDE, 0),
        Given("L0_to", "L_02", N_("New central meridian"), LONGITUDE, 0),
    ),
    (
        Section("leave", N_("From the old zone to the ellipsoid"), (
            *_repeated(inverse.ROWS, {"c": "cx"}, {"c": "c_x"}),
            Row("L", "L", N_("Longitude"), LONGITUDE, 4, "L0_from + l", result=True),
        )),
        Section("enter", N_("From the ellipsoid to the new zone"), (
            Row("l2", "l_2", N_("Longitude from the new meridian"), DIFFERENCE, 4, "L - L0_to"),
            *_repeated(forward.ROWS, {"l": "l2", "x": "x2", "y": "y2"}, {"x": "x_2", "y": "y_2"}),
        )),
        Section("return", N_("Control: from the new zone to the ellipsoid"), (
            *_repeated(inverse.ROWS, {"x": "x2", "y": "y2", "c": "cx_back", "l": "l2_back"}, {"c": "c_x", "l": "l_2"}, back=True),
        )),
        Section("close", N_("Control: from the ellipsoid to the old zone"), (
            Row("l_back", "l′", N_("Longitude from the old meridian"), DIFFERENCE, 4,
                "l2_back + L0_to - L0_from", control=_TURNING_POINT),
            *_repeated(forward.ROWS, {"B": "B_back", "l": "l_back"}, {}, back=True),
            Row("wx", "w_x", N_("Misclosure in x"), METRES.with_sign, 3, "x_back - x", control=_TURNING_POINT),
            Row("wy", "w_y", N_("Misclosure in y"), METRES.with_sign, 3, "y_back - y", control=_TURNING_POINT),
        )),
    ),
)
# fmt: on
