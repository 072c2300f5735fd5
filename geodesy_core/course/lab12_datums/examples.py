"""The worked example of lab 12."""

from geodesy_core.course.lab12_datums.rows import SHEET
from geodesy_core.course.lab12_datums.variants import variant
from geodesy_core.sheet.example import Example, Printed
from geodesy_core.text.language import N_

EXAMPLE = Example(
    N_("Our example, from SK-42 to WGS 84"),
    SHEET,
    variant(0),
    (
        Printed("X1", "3134195.998", 0.001),
        Printed("Y1", "1716453.703", 0.001),
        Printed("Z1", "5265770.477", 0.001),
        Printed("X1t", "3134221.240", 0.001),
        Printed("Y1t", "1716324.380", 0.001),
        Printed("Z1t", "5265684.200", 0.001),
        Printed("B1t", "56 01 01.4016", 0.0001 / 3600),
        Printed("L1t", "28 42 19.6637", 0.0001 / 3600),
        Printed("H1t", "217.394", 0.001),
        Printed("tx", "23.585", 0.001),
        Printed("ty", "-140.918", 0.001),
        Printed("tz", "-79.746", 0.001),
        Printed("ex", "-0.0035", 0.0001),
        Printed("ey", "-0.3525", 0.0001),
        Printed("ez", "-0.7942", 0.0001),
        Printed("kappa", "-0.2297", 0.0001),
        Printed("mu", "0.0336", 0.0001),
        Printed("B2", "56 07 18.5182", 0.0001 / 3600),
        Printed("L2", "28 44 57.6487", 0.0001 / 3600),
        Printed("H2", "331.072", 0.001),
        Printed("S13", "22540.893", 0.001),
        Printed("A13", "31 21 43.40", 0.01 / 3600),
        Printed("z13", "88 34 10.26", 0.01 / 3600),
    ),
    N_(
        "The printed column is ours: from PROJ, and from a fit of the full rotation matrix with no small-angle formulas."
    ),
)
