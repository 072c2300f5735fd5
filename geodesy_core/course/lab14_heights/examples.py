"""The textbook prints no example. Ours sets the sheet beside the true values of a simulated world."""

from geodesy_core.course.lab14_heights.rows import LATITUDES, MARKS, NORMAL_GRAVITY, SHEET
from geodesy_core.course.lab14_heights.variants import variant
from geodesy_core.formula.functions import column
from geodesy_core.sheet.example import Example, Printed
from geodesy_core.sheet.model import Section, Sheet
from geodesy_core.text.language import N_

# fmt: off
_LOOP = Example(N_("Our own example"), SHEET, variant(0), (
    Printed("C", "14833.715", 0.004, line=7),
    Printed("H_normal", "954.6414", 0.0004, line=3),
    Printed("H_normal", "1512.2708", 0.0004, line=7),
    Printed("H_dynamic", "1512.6875", 0.0004, line=7),
    Printed("zeta", "28.961", 0.005, line=3),
    Printed("zeta", "28.955", 0.005, line=7),
    Printed("H", "1541.225", 0.005, line=7),
    Printed("h_both", "970.123", 0.001),
    Printed("k_found", "0.118", 0.001),
    Printed("s", "9004.652", 0.001),
    Printed("A", "137 55 20.84", 0.01 / 3600),
), N_("The values shown as printed are the true ones of the simulated world. The sheet sees only the observations."))

_GRAVITY = Example(
    N_("The published normal gravity of GRS 80"),
    Sheet((MARKS, LATITUDES), (Section("gravity", "", (NORMAL_GRAVITY,)),)),
    {"marks": ["0°", "45°", "90°"], "B": column(0, 45, 90)},
    tuple(Printed("gamma0", text, 0.001, line=line) for line, text in enumerate(("978032.677", "980619.920", "983218.637"))),
)
# fmt: on

EXAMPLES = (_LOOP, _GRAVITY)
