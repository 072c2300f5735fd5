"""The manuals' small examples, each on the lab's own rows, and the printed journal."""

from collections.abc import Iterable

from geodesy_core.course.lab08_traverse.rows import SHEET
from geodesy_core.course.lab08_traverse.variants import Spoken, printed_journal, survey
from geodesy_core.formula.functions import dms
from geodesy_core.sheet.example import Example, Printed
from geodesy_core.sheet.model import Given, Row, Section, Sheet, Values
from geodesy_core.text.language import N_


def _excerpt(title: str, givens: Values, printed: Iterable[Printed], note: str = "") -> Example:
    """An example on just those rows of the lab's sheet that lead from its givens to its printed values."""
    printed = tuple(printed)
    needed = {it.key for it in printed}
    rows: list[Row] = []
    for row in reversed(SHEET.rows):
        if row.key in needed and row.key not in givens:
            rows.insert(0, row)
            needed |= set(row.inputs)
    quantities = (SHEET.quantities[key] for key in givens)
    known = tuple(Given(it.key, it.symbol, it.label, it.unit, it.digits, over=it.over) for it in quantities)
    sheet = Sheet(known, (Section("example", title, tuple(rows)),), SHEET.tools)
    return Example(title, sheet, Spoken(sheet.edited({}, givens)), printed, note)


def _cm(key: str, text: str, line: int | None = None) -> Printed:
    return Printed(key, text, 0.005, line=line)


_CONTROL_POINTS = survey(0, 2964.78, 4146.21, 4748.91, 2106.40)

# fmt: off
TIE = Example(
    N_("The manual's tie"), SHEET, Spoken(_CONTROL_POINTS),
    (
        _cm("dX", "1784.13"), _cm("dY", "-2039.81"),
        Printed("rhumb", "48 49 31", 0.5 / 3600), Printed("alpha_tie", "311 10.5", 0.05 / 60),
        _cm("s_sin", "2709.97"), _cm("s_cos", "2709.97"),
    ),
    N_("x grows and y falls, so the rhumb is north-west, and the bearing is 360° minus the rhumb."),
)

ANGLES = _excerpt(
    N_("Sharing out an angular misclosure"),
    {"f_beta": -1.2, "station": list("123456"), "side": list("123456"), "beta": [120] * 6, "S": [100] * 6},
    (Printed("v_beta", "0.2", 1e-9, line=line) for line in (0, 5)),
    N_("Each of the six angles gets the same correction."),
)

LENGTH = _excerpt(
    N_("A mean length"), {"line": ["1–2"], "D_forward": [222.88], "D_back": [222.76]}, [_cm("D", "222.82", 0)],
    N_("The line measures 222.88 m forward and 222.76 m back."),
)

SIDE = _excerpt(
    N_("One side of a polygon"),
    {"x_hora": 8328.12, "y_hora": 7745.84, "fx": -0.03, "fy": -0.24,
     "station": ["1", "2"], "side": ["1–2", "2–1"], "S": [222.82, 813.73 - 222.82], "alpha": ["201 02", 0]},
    (_cm("dx", "-207.97", 0), _cm("dy", "-79.97", 0), _cm("vx", "0.01", 0), _cm("vy", "0.07", 0),
     _cm("x", "8120.16", 1), _cm("y", "7665.94", 1)),
    N_("The side is 222.82 m long, of a perimeter of 813.73 m. Its bearing is 201°02′, which is the rhumb SW 21°02′."),
)

TRIANGLES = _excerpt(
    N_("The manual's inaccessible side"),
    {"triangle": ["I", "II"], "base": [336.98, 242.77], "beta1": ["57 58", "78 02"],
     "beta2": [dms(134, 50) - dms(57, 58), dms(143, 52) - dms(78, 2)]},
    (_cm("S_triangle", "402.83", 0), _cm("S_triangle", "402.76", 1), Printed("S_mean", "402.79", 0.0101)),
    N_("b is 336.98 and 242.77 m; β₁ is 57°58′ and 78°02′; β₁ + β₂ is 134°50′ and 143°52′. The mean is rounded either way."),
)

CONNECTING = _excerpt(
    N_("The misclosure of a connecting traverse in x"),
    {"x_start_d": 1015.15, "x_end_d": 1274.40, "side_d": ["Σ"], "dx_d": [259.41]},
    [_cm("fx_d", "0.16")],
    N_("The increments of x sum to 259.41 m."),
)

CONNECTING_Y = _excerpt(
    N_("The misclosure of a connecting traverse in y"),
    {"y_start_d": -1984.85, "y_end_d": -1444.15, "side_d": ["Σ"], "dy_d": [540.68]},
    [_cm("fy_d", "-0.02")],
    N_("The increments of y sum to 540.68 m. The manual stops at their theoretical sum, 540.70 m."),
)

CORRECTED = _excerpt(
    N_("An adjusted angle"), {"station": ["1"], "beta": ["79 30.2"], "v_beta": [0.2]},
    [Printed("beta_adj", "79 30.4", 0.05 / 60, line=0)],
    N_("The measured angle is 79°30.2′, and its correction is +0.2′."),
)

BEARING = _excerpt(
    N_("The next bearing"),
    {"alpha_start": "201 02", "station": ["1", "2"], "side": ["1–2", "2–3"], "beta_adj": ["79 30.4", "118 57"]},
    [Printed("alpha", "262 05", 0.5 / 60, line=1)],
    N_("The right-hand angle at station 2 is 118°57′. The manual's answer is illegible, so the printed one is ours."),
)

AREA = _excerpt(
    N_("The manual's area"),
    {"station": ["Hora", *"1234567"],
     "x": [2964.8, 3432.5, 3730.3, 4409.8, 4565.0, 3963.5, 3617.5, 3174.0],
     "y": [4146.2, 4028.5, 3716.5, 4178.6, 4533.2, 4974.1, 4731.4, 4480.9]},
    (_cm("x_gap", "-258.5", 0), _cm("y_gap", "-452.4", 0),
     _cm("double_by_x", "2120628.32"), _cm("double_by_y", "2120628.32"), _cm("area", "106.03"),
     _cm("x_gap_sum", "0"), _cm("y_gap_sum", "0")),
)

JOURNAL = _excerpt(
    N_("The manual's journal"),
    {key: _CONTROL_POINTS[key] for key in ("x_hora", "y_hora", "x_selo", "y_selo", "corner", "line", "station", "side")}
    | printed_journal(),
    (Printed("f_beta", "0.5", 0.05), _cm("fs", "6.48"), Printed("T", "656", 0.5)),
    N_("The manual gives no answers for its journal. These come from a separate computation of ours."),
)
# fmt: on

EXAMPLES = (TIE, ANGLES, LENGTH, SIDE, TRIANGLES, CONNECTING, AREA, JOURNAL, CORRECTED, BEARING, CONNECTING_Y)
"""Notebooks ask for them by number, so a new one goes last."""
