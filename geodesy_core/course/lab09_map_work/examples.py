"""The manual's examples, each on a few rows of the sheet, and ours on map 0."""

from dataclasses import replace
from typing import Any

import numpy as np

from geodesy_core.course.lab09_map_work.rows import ANGLE, DIRECTION, SHEET
from geodesy_core.course.lab09_map_work.variants import PRINTED_SCALES, variant
from geodesy_core.sheet.example import Example, Printed
from geodesy_core.sheet.model import Given, Quantity, Row, Section, Sheet
from geodesy_core.sheet.units import DEGREES
from geodesy_core.text.language import N_

_ROWS = {row.key: row for row in SHEET.rows}
_KNOWN = {**SHEET.quantities, "r": Quantity("r", "r", N_("Rhumb"), ANGLE, 0)}
_MINUTE, _SECOND = 1 / 60, 1 / 3600
_OUR_ANSWERS = N_("The manual leaves this as an exercise, so the printed answers are ours.")


def _small(title: str, rows: list[Row], *printed: Printed, note: str = "", **values: Any) -> Example:
    """An example on these rows alone. Whatever they need from the rest of the sheet becomes a given."""
    known = [_KNOWN[key] for key in values]
    givens = tuple(Given(it.key, it.symbol, it.label, it.unit, it.digits, over=it.over) for it in known)
    sheet = Sheet(givens, (Section("example", title, tuple(rows)),))
    return Example(title, sheet, sheet.edited({}, values), printed, note)


def _column(key: str, texts: str, tolerance: float) -> tuple[Printed, ...]:
    return tuple(Printed(key, text, tolerance, line=line) for line, text in enumerate(texts.split()))


def _on_map_0(title: str, *printed: Printed, note: str = "") -> Example:
    return Example(title, SHEET, variant(0), printed, note)


def _scales() -> Example:
    title = N_("The manual's eight variants")
    givens = {given.key: given for given in SHEET.givens}
    columns = (givens["marks"], replace(givens["L"], over="marks"), replace(givens["M_plan"], over="marks"))
    sheet = Sheet(columns, (Section("example", title, (replace(_ROWS["on_plan"], over="marks"),)),))
    lengths, scales = np.transpose(PRINTED_SCALES)
    return Example(
        title,
        sheet,
        {"marks": list("12345678"), "L": lengths, "M_plan": scales},
        _column("on_plan", "11.025 25.45 22.05 50.9 0.46 5.09 77.0 40.32", 0.0005),
        _OUR_ANSWERS,
    )


_ALPHA = replace(_ROWS["alpha"], formula="(A - gamma) % 360")
_ONE_MINUTE = N_("a slip of one minute in the subtraction.")
_ROUNDED_COSINE = N_("cos 15° was rounded to 0.97.")
_FROM_174_03 = N_("the rhumb was turned into 174°03′ instead of 174°00′.")
_SHORT_TANGENT = N_("the tangent was rounded to three decimals.")
_SPACINGS = (
    ("294.12", 286.45),
    ("142.86", 143.18),
    ("96.15", 95.41),
    ("71.43", 71.50),
    ("57.47", 57.15),
    ("47.62", 47.57),
)

# fmt: off
NORTH_EAST = _small(
    N_("From a true rhumb to the north-east"),
    [replace(_ROWS["A"], formula="r"), _ROWS["Am"], _ALPHA,
     Row("r_m", "r_m", N_("Magnetic rhumb, north-east"), ANGLE, 0, "Am")],
    Printed("A", "78 15", _MINUTE / 2), Printed("Am", "79 35", _MINUTE / 2), Printed("alpha", "79 35", _MINUTE / 2),
    Printed("r_m", "79 35", _MINUTE / 2),
    note=_OUR_ANSWERS,
    r="78 15", delta="-1 20", gamma="-1 20",
)

EXAMPLES = (
    _scales(),
    _on_map_0(
        N_("Our example on map 0: the line AB"),
        Printed("AB_map", "63.0", 0.05), Printed("AB", "630", 0.5),
        *_column("x", "6065914 6065298", 0.5), *_column("y", "4328058 4328188", 0.5),
        Printed("AB_grid", "630", 0.5),
    ),
    _small(
        N_("From a true azimuth"),
        [_ROWS["Am"], _ALPHA, Row("r_m", "r_m", N_("Magnetic rhumb, south-west"), ANGLE, 0, "Am - 180")],
        Printed("Am", "264 42", _MINUTE / 2, 264 + 43 / 60, _ONE_MINUTE),
        Printed("r_m", "84 42", _MINUTE / 2, 84 + 43 / 60, _ONE_MINUTE),
        Printed("alpha", "268 15", _MINUTE / 2),
        A="272 03", delta="7 20", gamma="3 48",
    ),
    _small(
        N_("From a magnetic rhumb to the south-east"),
        [Row("Am", "A_m", N_("Magnetic azimuth"), DIRECTION, 0, "180 - r"), replace(_ROWS["A"], formula="Am + delta"), _ALPHA,
         Row("r_grid", "r_α", N_("Grid rhumb, south-west"), ANGLE, 0, "alpha - 180")],
        Printed("A", "179 15", _MINUTE / 2, 179 + 12 / 60, _FROM_174_03),
        Printed("alpha", "182 37", _MINUTE / 2, 182 + 34 / 60, _FROM_174_03),
        Printed("r_grid", "2 37", _MINUTE / 2, 2 + 34 / 60, _FROM_174_03),
        r="6 00", delta="5 12", gamma="-3 22",
    ),
    NORTH_EAST,
    _small(N_("Between the contours of 55 and 60 m"), [_ROWS["H2"]],
           Printed("H2", "57.5", 0.05), base2=55, h=5, a2=15, d2=30),
    _small(N_("Between the contours of 125 and 127.5 m"), [_ROWS["H2"]],
           Printed("H2", "125.5", 0.05), base2=125, h=2.5, a2=5, d2=25),
    _small(N_("Between a contour and the spot height 72.1 m"), [_ROWS["H3"]],
           Printed("H3", "70.79", 0.005), base3=70, top=72.1, a3=15, d3=40),
    _small(N_("Between a contour and the spot height 66.6 m"), [_ROWS["H3"]],
           Printed("H3", "65.72", 0.005), base3=65, top=66.6, a3=9, d3=20),
    _small(N_("In a hollow"), [_ROWS["H4"]], Printed("H4", "102.5", 0.05), base4=105, h=5),
    _small(N_("On a hilltop, above the contour of 75 m"), [_ROWS["H5"]],
           Printed("H5", "77.5", 0.05), base5=75, h=5),
    _small(
        N_("Slope and slope angle"), [_ROWS["i"], replace(_ROWS["nu"], unit=DEGREES)],
        Printed("i", "250", 0.5),
        Printed("nu", "14 02 11", 0.5 / 3600, 14 + 2 / 60 + 10 / 3600, N_("10.48″ was rounded up.")),
        h=5, d=20,
    ),
    _small(
        N_("A height difference from a slope"), [_ROWS["rise"]],
        Printed("i", "-2.8", 0.05, -28, N_("the problem has one zero too many. Its solution uses −0.028.")),
        Printed("rise", "-9.3", 0.05),
        i=-28, level=332,
    ),
    _small(
        N_("A length taped down a slope"), [_ROWS["level"], replace(_ROWS["on_plan"], formula="1000 * level / M_plan")],
        Printed("level", "116.4", 0.005, 115.91, _ROUNDED_COSINE),
        Printed("on_plan", "116.4", 0.05, 115.9, _ROUNDED_COSINE),
        L=120, nu=15, M_plan=1000,
    ),
    _small(
        N_("A slope diagram for 1° to 6°"), [_ROWS["d_nu"]],
        *(Printed("d_nu", text, 0.005, right, _SHORT_TANGENT, line) for line, (text, right) in enumerate(_SPACINGS)),
        h=5, marks=[f"{angle}°" for angle in range(1, 7)], nu_mark=range(1, 7),
    ),
    _on_map_0(
        N_("Our example on map 0: the profile"),
        *_column("along", "0.0 3.5 12.3 21.1", 0.15), *_column("H", "118.7 117.5 116.2 117.5", 0.05),
        Printed("datum", "100", 0), Printed("run", "35", 0.5, line=0), Printed("grade", "-34", 0.5, line=0),
        note=N_("Only the first points are shown. Point 2 is the river."),
    ),
    _small(
        N_("The step of a route at 25 ‰"), [_ROWS["step"], _ROWS["step_map"]],
        Printed("step", "100", 0.5), Printed("step_map", "50", 0.5),
        i_max=25, h=2.5, M=2000,
    ),
    _small(
        N_("The step of a route at 50 ‰"), [_ROWS["step"], _ROWS["step_map"]], Printed("step_map", "10", 0.5),
        i_max=50, h=5, M=10_000,
    ),
    _on_map_0(
        N_("Our example on map 0: the catchment"), Printed("F_map", "1294", 10), Printed("F", "12.9", 0.05),
        note=N_("The printed area was found without any divide, by following drops of water from all over the map."),
    ),
    _on_map_0(
        N_("Our example on map 0: the hill"),
        *_column("S_map", "505 307 165 62", 1), Printed("top", "151.9", 0.05), Printed("V", "194627", 375),
        note=N_("The printed areas were found by counting small squares, so they differ a little."),
    ),
    _small(N_("Between a contour and the spot height 98.7 m"), [_ROWS["H3"]],
           Printed("H3", "98.32", 0.006), note=_OUR_ANSWERS, base3=98, top=98.7, a3=9, d3=20),
    _small(N_("On a hilltop, above the contour of 100 m"), [_ROWS["H5"]],
           Printed("H5", "102.5", 0.05), note=_OUR_ANSWERS, base5=100, h=5),
    _on_map_0(
        N_("Our example on map 0: latitude and longitude"),
        Printed("phi0", "54 41 00", _SECOND / 2), Printed("a_phi", "4.6", 0.05), Printed("d_phi", "30.9", 0.05),
        Printed("phi", "54 41 01.5", _SECOND / 20),
        Printed("lam0", "18 20 40", _SECOND / 2), Printed("a_lam", "4.0", 0.05), Printed("d_lam", "17.9", 0.05),
        Printed("lam", "18 20 42.2", _SECOND / 20),
        note=N_("The printed latitude and longitude were computed from the point's grid coordinates."),
    ),
)
# fmt: on
