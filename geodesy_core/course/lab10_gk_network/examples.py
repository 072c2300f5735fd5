"""The manual's network and its two tables of distortion."""

from typing import Any

from geodesy_core.course import lab04_gk_inverse as inverse
from geodesy_core.course.lab06_line_reduction import rows as line
from geodesy_core.course.lab10_gk_network.catalogue import LETTERS
from geodesy_core.course.lab10_gk_network.rows import SHEET
from geodesy_core.course.lab10_gk_network.variants import Point, further_givens
from geodesy_core.formula.functions import column, dms
from geodesy_core.geodesy.chance import Chance
from geodesy_core.sheet.example import Example, Printed
from geodesy_core.sheet.model import Given, Row, Section, Sheet
from geodesy_core.sheet.units import KILOMETRES, LATITUDE, METRES, MINUTES, PLAIN, TEXT, Unit
from geodesy_core.text.language import N_

SECOND = 1 / 3600


def _within(tolerance: float, **texts: str) -> tuple[Printed, ...]:
    return tuple(Printed(key, text, tolerance) for key, text in texts.items())


def _down(key: str, tolerance: float, *texts: str) -> tuple[Printed, ...]:
    return tuple(Printed(key, text, tolerance, line=place) for place, text in enumerate(texts))


# fmt: off
_GIVENS: dict[str, Any] = {
    "B": dms(51, 58, 8.3168), "L": dms(21, 50, 11.3692), "A_AB": dms(177, 15, 41.4940), "s": 24_796.232,
    "angle1": dms(55, 54, 45.56), "angle2": dms(55, 46, 30.66), "angle3": dms(68, 18, 46.67),
    "angle4": dms(60, 52, 14.52), "angle5": dms(56, 19, 23.45), "angle6": dms(62, 48, 23.90),
    "points": list(LETTERS),
}
_GIVENS |= further_givens(Point(_GIVENS["B"], _GIVENS["L"]).along(_GIVENS["A_AB"], _GIVENS["s"]), Chance("gk-network"))

_NETWORK = Example(N_("The manual's network"), SHEET, _GIVENS, (
    *_within(0, n="7", L0="21"),
    *_within(0.001, x="5760323.417", y="57488.742"),
    Printed("Y", "7557488.742", 0.001, line=0),
    *_within(0.001 * SECOND, gamma="0 39 32.052"),
    *_within(1, rough2="24756", rough3="27821", rough5="26504", rough6="28329"),
    *_within(0.002, excess1="1.444", excess2="1.660", W1="1.446", W2="0.210"),
    *_within(SECOND, alpha_rough="176 36 09"),
    *_within(2, xB_rough="5735571", yB_rough="58958"),
    *_within(2, xC_rough="5749828", yC_rough="35068", xD_rough="5721534", yD_rough="36476"),
    *_within(0.01 * SECOND, plane1="55 54 47.76", plane2="55 46 28.36", plane3="68 18 43.88"),
    *_within(0.01 * SECOND, plane4="60 52 15.47", plane5="56 19 24.37", plane6="62 48 20.16"),
    *_within(0.001, d_AB="24797.264"),
    *_within(0.002 * SECOND, alpha_AB="176 36 13.075"),
))

_CORRECTIONS = Example(N_("Its corrections, with every printed sign reversed"), SHEET, _GIVENS, (
    *_within(0.002, delta_AB="3.632", delta_BA="-3.663", delta_AC="1.329", delta_CA="-1.130", delta_BC="-1.840"),
    *_within(0.002, delta_CB="1.553", delta_BD="1.828", delta_DB="-1.562", delta_CD="2.545", delta_DC="-2.579"),
    *_within(0.002, v1="2.683", v2="-1.823", v3="-2.304", v4="1.016", v5="0.992", v6="-3.669"),
), N_("The manual subtracts its corrections, so it prints each with the opposite sign. We add them, as in lab 6."))

_FOOTPOINT = Example(
    N_("Its control, by the series of lab 4"),
    Sheet(inverse.SHEET.givens, (Section("series", "", (
        *inverse.ROWS,
        Row("Bx_degrees", "B_x", N_("Footpoint latitude"), LATITUDE, 4, "degrees(Bx)"),
    )),)),
    {"x": 5_760_323.417, "y": 57_488.742},
    (
        *_within(0.0001 * SECOND, Bx_degrees="51 58 19.0119"),
        *_within(0.002, Nx="6391531.378"),
        *_within(0.0001 * SECOND, B="51 58 08.3168", l="0 50 11.3692"),
    ),
)

_COORDINATES = Example(N_("Its final coordinates"), SHEET, _GIVENS, (
    *_within(0.003, xB="5735569.708", yB="58957.809", xC="5749827.889", yC="35067.074"),
    *_within(0.003, xD="5721533.334", yD="36474.411"),
), N_("The manual stops before the coordinates. The values shown as printed are ours, from a separate computation."))

_LATITUDE = Given("Bm", "B", N_("Latitude"), LATITUDE, 0)
_DECIMAL_DEGREES = Unit("°", N_("degrees"))

_MAP_SHEETS = Example(
    N_("Distortion across a map sheet at the edge of a 6° zone"),
    Sheet(
        (
            _LATITUDE,
            Given("y", "y", N_("Ordinate, east"), METRES, 0),
            Given("scale", "", "", TEXT, 0, over="scale"),
            Given("dB", "ΔB", "", MINUTES, 3, over="scale"),
            Given("dL", "ΔL", "", MINUTES, 3, over="scale"),
            Given("M", "M", "", PLAIN, 0, over="scale"),
        ),
        (Section("sheets", "", (
            line.ETA2,
            line.MEAN_RADIUS,
            Row("s", "s", N_("Diagonal of the sheet"), KILOMETRES, 1,
                "Rm * radians(hypot(dB, dL * cos(radians(Bm))) / 60) / 1000", over="scale"),
            Row("ds", "Δs", N_("Distortion of the diagonal"), METRES, 1,
                "1000 * s * y**2 / (2 * Rm**2)", over="scale"),
            Row("dd", "Δd", N_("Error of a length read from the map"), METRES, 1, "7 * M / 10000", over="scale"),
        )),),
    ),
    {
        "Bm": 45.0, "y": 236_000.0, "scale": ["1:25 000", "1:10 000", "1:5000", "1:2000"],
        "dB": column(5, 2.5, 1.25, 1.25 / 3), "dL": column(7.5, 3.75, 1.875, 0.625),
        "M": column(25_000, 10_000, 5000, 2000),
    },
    (
        *_down("s", 0.05, "13.5", "6.8", "3.4", "1.1"),
        *_down("ds", 0.5, "9", "5", "2"), Printed("ds", "0.8", 0.05, line=3),
        *(Printed("dd", text, 0.5, line=place) for place, text in ((0, "18"), (2, "4"), (3, "1"))),
    ),
)

_ZONE_WIDTHS = Example(
    N_("How wide a zone may be for a given distortion"),
    Sheet(
        (_LATITUDE, Given("limit", "", "", TEXT, 0, over="limit"), Given("T", "T", "", PLAIN, 0, over="limit")),
        (Section("widths", "", (
            Row("l", "l", N_("Half-width of the zone"), _DECIMAL_DEGREES, 2,
                "degrees(sqrt(2 / T) / cos(radians(Bm)))", over="limit"),
            Row("l_safe", "l′", N_("The same, rounded down to half a degree"), _DECIMAL_DEGREES, 1,
                "floor(2 * l) / 2", over="limit"),
        )),),
    ),
    {"Bm": 45.0, "limit": ["1/1000", "1/2000", "1/5000", "1/10 000"], "T": column(1000, 2000, 5000, 10_000)},
    (*_down("l", 0.005, "3.62", "2.56", "1.62", "1.15"), *_down("l_safe", 0, "3.5", "2.5", "1.5", "1")),
    N_("The manual prints only the rounded values, and calls them widths. They are counted from the central meridian."),
)
# fmt: on

EXAMPLES = (_NETWORK, _CORRECTIONS, _FOOTPOINT, _COORDINATES, _MAP_SHEETS, _ZONE_WIDTHS)
