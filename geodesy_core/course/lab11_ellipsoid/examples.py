"""The worked examples of lab 11."""

from geodesy_core.course.lab11_ellipsoid.rows import AXES, PARAMETERS, SHEET
from geodesy_core.formula.functions import dms
from geodesy_core.geodesy.ellipsoid import KRASOVSKY
from geodesy_core.sheet.example import Example, Printed
from geodesy_core.sheet.model import Sheet
from geodesy_core.text.language import N_

_KRASOVSKY = {"a": KRASOVSKY.a, "rf": KRASOVSKY.inverse_flattening}
_LAST_DIGIT = 0.001
_LAST_DIGIT_OF_ANGLE = _LAST_DIGIT / 3600

TEXTBOOK = Example(
    N_("The textbook's area of the Krasovsky ellipsoid"),
    Sheet(AXES, (PARAMETERS,)),
    _KRASOVSKY,
    (
        Printed(
            "surface",
            "510083035",
            0.5,
            510_083_059.35,
            N_("it is 24 km² too small. The textbook's own series, summed in full, gives the computed value."),
        ),
        Printed("R_equal", "6371116", 0.5),
    ),
)

OURS = Example(
    N_("Our example, on the Krasovsky ellipsoid"),
    SHEET,
    {
        **_KRASOVSKY,
        "B": dms(50, 27, 16.25),
        "L": dms(30, 31, 25.5),
        "A": 35.0,
        "B2": dms(53, 40),
        "l": 3.5,
        "map_sheet": "N-37-4-В-г",
    },
    (
        Printed("b", "6356863.019", _LAST_DIGIT),
        Printed("e2", "0.006693421623", 1e-12),
        Printed("u", "50 21 36.086", _LAST_DIGIT_OF_ANGLE),
        Printed("Phi", "50 15 55.710", _LAST_DIGIT_OF_ANGLE),
        Printed("M", "6373565.748", _LAST_DIGIT),
        Printed("N", "6390975.966", _LAST_DIGIT),
        Printed("R_A", "6379283.055", _LAST_DIGIT),
        Printed("meridian_arc", "357417.288", _LAST_DIGIT),
        Printed("parallel_arc", "248565.605", _LAST_DIGIT),
        Printed("sheet_1m", "M-36", 0),
        Printed("sheet_500k", "M-36-А", 0),
        Printed("sheet_200k", "M-36-XIII", 0),
        Printed("sheet_100k", "M-36-50", 0),
        Printed("sheet_50k", "M-36-50-В", 0),
        Printed("sheet_25k", "M-36-50-В-а", 0),
        Printed("sheet_10k", "M-36-50-В-а-3", 0),
        Printed("m", "25000", 0),
        Printed("B_south", "55 40 00", _LAST_DIGIT_OF_ANGLE),
        Printed("B_north", "55 45 00", _LAST_DIGIT_OF_ANGLE),
        Printed("L_west", "37 37 30", _LAST_DIGIT_OF_ANGLE),
        Printed("L_east", "37 45 00", _LAST_DIGIT_OF_ANGLE),
        Printed("a_south", "31.465", _LAST_DIGIT),
        Printed("a_north", "31.398", _LAST_DIGIT),
        Printed("c", "37.113", _LAST_DIGIT),
        Printed("d", "48.634", _LAST_DIGIT),
        Printed("area", "72.907", _LAST_DIGIT),
    ),
    N_(
        "The sheet measured is N-37-4-В-г. The printed column is ours: from PROJ, and from the surface's curvature in space."
    ),
)

EXAMPLES = (OURS, TEXTBOOK)
