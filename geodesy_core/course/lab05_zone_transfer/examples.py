"""The manual's transfer, whole and table by table, and a second one that is right throughout."""

from geodesy_core.course import lab03_gk_forward as forward
from geodesy_core.course import lab04_gk_inverse as inverse
from geodesy_core.course.lab05_zone_transfer.rows import SHEET
from geodesy_core.course.printed import printed_table
from geodesy_core.formula.functions import dms
from geodesy_core.sheet.example import Example, Printed
from geodesy_core.text.language import N_

_SERIES_ERROR = 0.015
"""Metres, for lab 4's series 9° from the meridian. The errata's right values are PROJ's, which lack it."""
_OTHER_B = N_("table 5 was computed with a latitude 0.010″ too large")


def _of_table_4(key: str) -> Printed:
    return next(printed for printed in printed_table("4") if printed.key == key)


WHOLE = Example(
    N_("The manual's tables 4 to 7 as one sheet"),
    SHEET,
    {**inverse.LAB.example_givens, "L0_from": 39.0, "L0_to": 51.0},
    (
        _of_table_4("B"),
        _of_table_4("l"),
        Printed("l2", "-3 00 22.0261", dms(0, 0, 0.0001)),
        Printed("x2", "5246297.046", _SERIES_ERROR, 5_246_296.7191, _OTHER_B),
        Printed("y2", "-227298.8257", _SERIES_ERROR, -227_298.8531, N_("table 5 was also computed with l = −3°00′22.0248″")),
        Printed(
            "x_back", "5281288.927", _SERIES_ERROR, 5_281_288.427,
            N_("0.33 m comes from that latitude, and 0.17 m from subtracting the term with a₂₆ in table 7"),
        ),
        Printed("y_back", "679838.9405", _SERIES_ERROR, 679_838.963, N_("follows from the same latitude and longitude")),
    ),
    N_("The manual names 45° as the new meridian, but its l = −3°00′22″ belongs to 51°."),
)  # fmt: skip

SECOND = Example(
    N_("A second example, between 3° zones"),
    SHEET,
    {"x": 5_526_832.803, "y": 209_718.824, "L0_from": 24.0, "L0_to": 27.0},
    (
        Printed("B", "49 50 11.2451", dms(0, 0, 0.0001)),
        Printed("L", "26 54 55.4638", dms(0, 0, 0.0001)),
        Printed("x2", "5522757.110", 0.001),
        Printed("y2", "-6085.637", 0.001),
    ),
)

EXAMPLES = (
    WHOLE,
    Example(
        N_("The manual's table 5: into the new zone"),
        forward.SHEET,
        {"B": dms(47, 18, 39.5177), "l": dms(-3, 0, 22.0261)},
        printed_table("5"),
    ),
    Example(
        N_("The manual's table 6: back to the ellipsoid"),
        inverse.SHEET,
        {"x": 5_246_297.046, "y": -227_298.8257},
        printed_table("6"),
    ),
    Example(
        N_("The manual's table 7: back into the old zone"),
        forward.SHEET,
        {"B": dms(47, 18, 39.528), "l": dms(8, 59, 37.9752)},
        printed_table("7"),
    ),
    SECOND,
)
