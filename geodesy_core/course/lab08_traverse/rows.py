"""The lab's sheet: journal, tie, polygon, inaccessible side, diagonal, area, further controls and the plan."""

from dataclasses import replace

from geodesy_core.course.lab08_traverse import forms, plotting
from geodesy_core.sheet.model import Given, Lines, Misprint, Row, Section, Sheet
from geodesy_core.sheet.units import AZIMUTH, DEGREES, METRES, MINUTES, PLAIN, TEXT
from geodesy_core.survey.traverse.scheme import ANGLE_LIMIT, AREA, RELATIVE_LIMIT, TO_THE_CENTIMETRE, Scheme
from geodesy_core.text.language import N_

STATIONS = ("Hora", "T1", "T2", "T3", "T4", "T5", "T6", "T7", "T8")
DIAGONAL_STATIONS = ("T2", "T9", "T7")
SIDES = tuple(zip(STATIONS, (*STATIONS[1:], "Hora"), strict=True))
LINES = (*SIDES, ("T2", "T9"), ("T9", "A"), ("T9", "B"))
CORNERS = (
    *((STATIONS[place - 1], *side) for place, side in enumerate(SIDES)),
    ("T1", "Hora", "Selo"),
    *(("T1", "T2", "T9"), ("T2", "T9", "T7"), ("T9", "T7", "T8")),
    *(("T9", "A", "T7"), ("T9", "B", "T7"), ("T7", "T9", "A"), ("T7", "T9", "B")),
)
"""Each angle of the journal as its back target, its station and its fore target."""

NAMES = {
    "corner": ["–".join(corner) for corner in CORNERS],
    "line": ["–".join(line) for line in LINES],
    "station": list(STATIONS),
    "side": ["–".join(side) for side in SIDES],
    "triangle": ["A", "B"],
    "station_d": list(DIAGONAL_STATIONS),
    "side_d": ["T2–T9", "T9–T7"],
}

POLYGON = Scheme(closed=True, aliases={"x_start": "x_hora", "y_start": "y_hora"})
DIAGONAL = Scheme(closed=False, mark="d")

TIE_LIMIT = 1500
"""The two distances to Selo may differ by one part in this many."""

DIRECTION = AZIMUTH.in_minutes
ANGLE = DEGREES.in_minutes
_TENTH_OF_A_MINUTE = 0.06 / 60
_LONGEST = 100_000


def _names(key: str, label: str) -> Given:
    """The formulas pick lines by their place, so the names can be changed but not their number."""
    return Lines(key, "", label, TEXT, 0, over=key, count=range(len(NAMES[key]), len(NAMES[key]) + 1))


def _coordinate(key: str, symbol: str, label: str) -> Given:
    return Given(key, symbol, label, METRES, 2, low=-1e8, high=1e8)


def _reading(key: str, symbol: str, label: str) -> Given:
    return Given(key, symbol, label, DIRECTION, 1, over="corner", low=0, high=360)


def _length(key: str, symbol: str, label: str, formula: str, over: str = "") -> Row:
    return Row(key, symbol, label, METRES, 2, formula, over=over, tolerance=TO_THE_CENTIMETRE)


def _angle(key: str, symbol: str, label: str, formula: str, over: str = "") -> Row:
    return Row(key, symbol, label, DIRECTION, 1, formula, over=over, tolerance=_TENTH_OF_A_MINUTE)


def _traverse(scheme: Scheme) -> list[Row]:
    """The scheme's rows, with the sharing out said in words."""
    by_length = N_("The misclosure with the opposite sign, shared in proportion to the sides, in whole centimetres")
    rules = {
        scheme.key("v_beta"): N_("The misclosure with the opposite sign, shared equally, in steps of 0.1′"),
        scheme.key("vx"): by_length,
        scheme.key("vy"): by_length,
    }
    return [replace(row, rule=rules.get(row.key, row.rule)) for row in scheme.rows()]


# fmt: off
GIVENS = (
    _coordinate("x_hora", "x_H", N_("x of Hora")),
    _coordinate("y_hora", "y_H", N_("y of Hora")),
    _coordinate("x_selo", "x_S", N_("x of Selo")),
    _coordinate("y_selo", "y_S", N_("y of Selo")),
    ANGLE_LIMIT,
    RELATIVE_LIMIT,
    Given("angle_limit_d", "k_d", N_("Diagonal: allowed angular misclosure over √n"), MINUTES, 1, low=0.01, high=60),
    Given("T_min_d", "T_{0,d}", N_("Diagonal: least denominator"), PLAIN, 0, low=10, high=1e6),
    _names("corner", N_("Angles of the journal")),
    _reading("back1", "a_1", N_("Back readings, first half-set")),
    _reading("fore1", "b_1", N_("Fore readings, first half-set")),
    _reading("back2", "a_2", N_("Back readings, second half-set")),
    _reading("fore2", "b_2", N_("Fore readings, second half-set")),
    _names("line", N_("Lines of the journal")),
    Given("D_forward", "D_1", N_("Lengths taped forward"), METRES, 2, over="line", low=0.01, high=_LONGEST),
    Given("D_back", "D_2", N_("Lengths taped back"), METRES, 2, over="line", low=0.01, high=_LONGEST),
    Given("nu", "ν", N_("Slopes"), ANGLE, 0, over="line", low=-60, high=60),
    Given("D_sloped", "D_ν", N_("Lengths of the sloped parts"), METRES, 2, over="line", low=0, high=_LONGEST),
    _names("station", N_("Stations of the polygon")),
    _names("side", N_("Sides of the polygon")),
    _names("triangle", N_("Triangles")),
    _names("station_d", N_("Stations of the diagonal")),
    _names("side_d", N_("Sides of the diagonal")),
    Given("road", "", N_("Points of the road"), TEXT, 0, over="road"),
    Given("road_along", "p", N_("Road: distances along the side"), METRES, 1, over="road", low=-1000, high=1000),
    Given("road_offset", "q", N_("Road: perpendiculars to the right"), METRES, 1, over="road", low=-1000, high=1000),
    Given("pond", "", N_("Points of the pond"), TEXT, 0, over="pond"),
    Given("pond_angle", "θ", N_("Pond: polar angles"), DIRECTION, 0, over="pond", low=0, high=360),
    Given("pond_distance", "l", N_("Pond: distances"), METRES, 1, over="pond", low=0, high=1000),
    Given("tree", "", N_("Trees"), TEXT, 0, over="tree"),
    Given("tree_first", "γ_1", N_("Trees: angles at the start of the base"), ANGLE, 0, over="tree", low=1, high=179),
    Given("tree_second", "γ_2", N_("Trees: angles at the end of the base"), ANGLE, 0, over="tree", low=1, high=179),
)

JOURNAL = (
    _angle("half1", "ω_I", N_("Angles of the first half-set"), "(back1 - fore1) % 360", "corner"),
    _angle("half2", "ω_{II}", N_("Angles of the second half-set"), "(back2 - fore2) % 360", "corner"),
    _angle("angle", "ω", N_("Mean angles, to 0.5′"), "round((half1 + half2) / 2 * 120) / 120", "corner"),
    _length("D", "D", N_("Mean lengths"), "round((D_forward + D_back) / 2, 2)", "line"),
    _length("dD", "ΔD", N_("Slope corrections"), "round(2 * D_sloped * sin(radians(nu / 2))**2, 2)", "line"),
    _length("length", "d", N_("Horizontal lengths"), "D - dD", "line"),
)

TIE = (
    _length("dX", "ΔX", N_("From Hora to Selo, along x"), "x_selo - x_hora"),
    _length("dY", "ΔY", N_("From Hora to Selo, along y"), "y_selo - y_hora"),
    Row("rhumb", "r", N_("Rhumb from Hora to Selo"), DEGREES, 0, "degrees(atan2(abs(dY), abs(dX)))", tolerance=0.1 / 60),
    Row("alpha_tie", "α_{HS}", N_("Bearing from Hora to Selo"), AZIMUTH, 1, "degrees(atan2(dY, dX)) % 360",
        tolerance=_TENTH_OF_A_MINUTE),
    Row("s_sin", "s_1", N_("Distance to Selo, by the sine"), METRES, 2, "dY / sin(radians(alpha_tie))", control=()),
    Row("s_cos", "s_2", N_("Distance to Selo, by the cosine"), METRES, 2, "dX / cos(radians(alpha_tie))", control=()),
    _angle("alpha_start", "α_0", N_("Bearing of the first side, to 0.1′"), "round((alpha_tie + angle[9]) * 600) / 600"),
)

TRIANGLES = (
    _length("base", "b", N_("Bases from T9 to A and B"), "length[10:12]", "triangle"),
    _angle("beta1", "β_1", N_("Angles at A and B"), "angle[13:15]", "triangle"),
    _angle("beta2", "β_2", N_("Angles at T9"), "angle[15:17]", "triangle"),
    Row("S_triangle", "S_t", N_("Inaccessible side, from each triangle"), METRES, 2,
        "base * sin(radians(beta1)) / sin(radians(beta1 + beta2))", over="triangle"),
    Row("S_mean", "S_m", N_("Inaccessible side, mean"), METRES, 2, "round(mean(S_triangle), 2)", tolerance=0.011),
)

LINK = (
    _angle("alpha_start_d", "α_a", N_("Bearing of T1–T2"), "alpha[1]"),
    _angle("alpha_end_d", "α_b", N_("Bearing of T7–T8"), "alpha[7]"),
    Row("x_start_d", "x_a", N_("x of T2"), METRES, 2, "x[2]"),
    Row("y_start_d", "y_a", N_("y of T2"), METRES, 2, "y[2]"),
    Row("x_end_d", "x_b", N_("x of T7"), METRES, 2, "x[7]"),
    Row("y_end_d", "y_b", N_("y of T7"), METRES, 2, "y[7]"),
)

CONTROLS = (
    Row("tie_mean", "s_{HS}", N_("Distance to Selo, mean"), METRES, 2, "(s_sin + s_cos) / 2"),
    Row("tie_gap", "δs", N_("Difference of the two distances"), METRES, 2, "s_sin - s_cos", control=()),
    Row("tie_limit", "δs_0", N_("Allowed difference, 1/1500"), METRES, 2, f"tie_mean / {TIE_LIMIT}"),
    Row("x_gap_sum", "Σ_x", N_("Sum of the differences of x"), METRES, 2, "sum(x_gap)", control=()),
    Row("y_gap_sum", "Σ_y", N_("Sum of the differences of y"), METRES, 2, "sum(y_gap)", control=()),
)

LEFT = (
    _angle("left", "λ", N_("Left-hand angles, outside the polygon"), "360 - beta", "station"),
    Row("left_theory", "Σ_λ", N_("Theoretical sum of the outside angles"), ANGLE, 1, "180 * (len(left) + 2)"),
    Row("f_left", "f_λ", N_("Misclosure of the outside angles"), MINUTES.with_sign, 1,
        "(sum(left) - left_theory) * 60", tolerance=0.06),
    _angle("left_adj", "λ′", N_("Adjusted left-hand angles"), "left - v_beta / 60", "station"),
    Row("alpha_left", "α_λ", N_("Bearings from the left-hand angles"), DIRECTION, 1,
        "alpha_start + sum_above(following(left_adj) - 180)", over="side", tolerance=_TENTH_OF_A_MINUTE, control=(),
        misprints=(Misprint("alpha_start + sum_above(180 - following(left_adj))",
                            N_("This is the rule for angles on the other side.")),)),
)

_OF_THE_POLYGON = forms.CoordinateSheet(POLYGON, N_("Coordinate sheet of the polygon"), N_("polygon"))
_OF_THE_DIAGONAL = forms.CoordinateSheet(DIAGONAL, N_("Coordinate sheet of the diagonal"), N_("diagonal"))

SHEET = Sheet(
    GIVENS,
    (
        Section("journal", N_("The field journal"), JOURNAL, "my_journal", forms.journal, part="polygon"),
        Section("tie", N_("The tie to the control points"), TIE, "my_tie", part="polygon"),
        Section("polygon", _OF_THE_POLYGON.title, (
            _angle("beta", "β", N_("Measured angles"), "angle[0:9]", "station"),
            _length("S", "S", N_("Sides"), "length[0:9]", "side"),
            *_traverse(POLYGON),
        ), "my_polygon", _OF_THE_POLYGON, part="polygon"),
        Section("inaccessible", N_("The inaccessible side"), TRIANGLES, "my_link", part="diagonal"),
        Section("link", N_("The ends of the diagonal"), LINK, "my_link", part="diagonal"),
        Section("diagonal", _OF_THE_DIAGONAL.title, (
            _angle("beta_d", "β_d", N_("Measured angles"), "angle[10:13]", "station_d"),
            _length("S_d", "S_d", N_("Sides"), "column(length[9], S_mean)", "side_d"),
            *_traverse(DIAGONAL),
        ), "my_diagonal", _OF_THE_DIAGONAL, part="diagonal"),
        Section("area", N_("The area of the polygon"), AREA, "my_area", forms.area_sheet, part="area"),
        Section("controls", N_("Controls of the tie and the area"), CONTROLS, "my_controls", part="controls", added=True),
        Section("left", N_("The polygon by its left-hand angles"), LEFT, "my_left_angles", part="controls", added=True),
        Section("grid", N_("The grid of the plan"), plotting.GRID, "my_grid",
                beside="plotting", part="plan", added=True),
        Section("stations", N_("Plotting the stations"), plotting.STATIONS, "my_stations", forms.plotted_stations,
                beside="plotting", part="plan", added=True),
        Section("detail", N_("Plotting the detail"), plotting.DETAIL, "my_detail", forms.plotted_detail,
                beside="plotting", part="plan", added=True),
    ),
    POLYGON.tools,
)
# fmt: on
