"""The rows of lab 16: five small problems, in three parts that share nothing."""

from functools import partial

from geodesy_core.course.further import Scientific, fixed_lines
from geodesy_core.course.lab16_network_design.tools import TOOLS
from geodesy_core.sheet.model import Given, Lines, Row, Section, Sheet
from geodesy_core.sheet.units import AZIMUTH, DEGREES, METRES, MILLIMETRES, PLAIN, SECONDS, TEXT, Unit
from geodesy_core.text.language import N_

LINES = {
    "station": ["A", "B", "C", "D"],
    "term": ["xx", "xy", "yy"],
    "pair": ["1.2", "1.3", "1.4", "2.3", "2.4", "3.4"],
    "direction": ["2", "3", "4"],
    "spot": ["J", "P"],
    "antenna": ["1", "2"],
    "plane": ["x", "y"],
    "side": ["1–2", "2–3", "3–1"],
    "axis": ["X", "Y", "Z"],
    "point": ["K", "L", "M", "N"],
    "parameter": ["ΔX", "ΔY", "ΔZ", "ωX", "ωY", "ωZ", "m"],
}

_PPM = Unit(N_("ppm"), N_("parts per million"))
_NORMAL = Unit(N_("1/mm²"), N_("1/mm²"))

_WEIGHT = Scientific(N_("1/(mm·m)²"), N_("1/(mm·m)²"), exponent=-10)
_coordinate = partial(Given, unit=METRES, digits=3, low=-1e8, high=1e8)


def _residual(axis: str, shift: int, turn: str) -> Row:
    formula = f"{axis}s - {axis} - T[{shift}] - 1e-6 * T[6] * {axis} - ({turn}) / rho"
    return Row(f"r{axis}", f"r_{axis}", N_("Residual"), METRES.with_sign, 4, formula, over="point", tolerance=0.0005)


# fmt: off
_GIVENS = (
    Given("sigma_angle", "σ_β", N_("Standard error of an angle"), SECONDS, 1, low=0.05, high=600),
    Given("s_const", "a", N_("Error of a distance, constant part"), MILLIMETRES, 1, low=0.1, high=1000),
    Given("s_ppm", "b", N_("Error of a distance, proportional part"), _PPM, 1, low=0, high=1000),
    Given("mu_round", "μ_0", N_("Standard error of an angle from one round"), SECONDS, 1, low=0.05, high=600),
    Given("target", "m_0", N_("Required standard error of the point"), MILLIMETRES, 0, low=0.1, high=10_000),
    Lines("station", "", N_("Known stations"), TEXT, 0, over="station", count=range(2, 31)),
    _coordinate("x", "x", N_("Northward component"), digits=0, over="station"),
    _coordinate("y", "y", N_("Eastward component"), digits=0, over="station"),
    fixed_lines("term", N_("Terms of the normal matrix"), LINES),

    Given("sets_done", "n", N_("Number of sets observed"), PLAIN, 0, low=1, high=100),
    Given("base", "s_{AB}", N_("Length of the base AB"), METRES, 3, low=1, high=10_000),
    Given("gamma", "γ", N_("Angle at the instrument, from A to the first target"), DEGREES, 0, low=0, high=360),
    Given("beta", "β", N_("Angle at the mark, from antenna 1 to antenna 2"), DEGREES, 0, low=0, high=360),
    fixed_lines("pair", N_("Pairs of directions"), LINES),
    Given("w", "w", N_("Mean measured angle"), DEGREES, 2, over="pair", low=0, high=360),
    fixed_lines("direction", N_("Directions after the first"), LINES),
    fixed_lines("spot", N_("Instrument and mark"), LINES),
    Given("at_A", "α_A", N_("Angle at A"), DEGREES, 0, over="spot", low=1, high=179),
    Given("at_B", "α_B", N_("Angle at B"), DEGREES, 0, over="spot", low=1, high=179),
    fixed_lines("antenna", N_("Antennas"), LINES),
    _coordinate("xa", "x_a", N_("Abscissa, north"), over="antenna"),
    _coordinate("ya", "y_a", N_("Ordinate, east"), over="antenna"),
    Given("da", "d_a", N_("Distance to the mark"), METRES, 3, over="antenna", low=0.1, high=10_000),
    fixed_lines("plane", N_("Plane coordinates"), LINES),

    fixed_lines("side", N_("Vectors of the loop"), LINES),
    *(_coordinate(f"b{axis}", f"b_{axis}", N_("Coordinate difference"), over="side") for axis in "XYZ"),
    fixed_lines("point", N_("Common points"), LINES),
    *(_coordinate(axis, axis, N_("Ground coordinate"), over="point") for axis in "XYZ"),
    *(_coordinate(f"{axis}s", f"{axis}_s", N_("Satellite coordinate"), over="point") for axis in "XYZ"),
    Given("sigma_g", "σ_g", N_("Standard error of a ground coordinate"), METRES, 3, over="point", low=0.001, high=100),
    Given("sigma_s", "σ_s", N_("Standard error of a satellite coordinate"), METRES, 3, over="point", low=0.001, high=100),
    fixed_lines("axis", N_("Geocentric axes"), LINES),
    _coordinate("E", "E", N_("Point E in the ground system"), over="axis"),
    fixed_lines("parameter", N_("Shifts, rotations and scale"), LINES),
)

SHEET = Sheet(_GIVENS, (
    Section("weights", N_("What each observation adds"), (
        Row("S", "S", N_("Distance to the station"), METRES, 2, "hypot(x, y)", over="station"),
        Row("p_angle", "p_β", N_("Weight factor of an angle"), _WEIGHT, 15,
            "(rho / (1000 * S**2 * sigma_angle))**2", over="station"),
        Row("p_side", "p_S", N_("Weight factor of a distance"), _WEIGHT, 15,
            "1 / (S * (s_const + s_ppm * S / 1000))**2", over="station"),
        Row("N_angle", "N_β", N_("Normal matrix of the angles"), _NORMAL, 7,
            "column(sum(p_angle * y**2), -sum(p_angle * x * y), sum(p_angle * x**2))", over="term"),
        Row("N_side", "N_S", N_("Normal matrix of the distances"), _NORMAL, 7,
            "column(sum(p_side * x**2), sum(p_side * x * y), sum(p_side * y**2))", over="term"),
        Row("N_both", "N", N_("Normal matrix of both"), _NORMAL, 7, "N_angle + N_side", over="term"),
    ), "my_plan", part="plan"),
    Section("forecast", N_("Expected errors, and the number of rounds"), (
        Row("m_angle", "m_β", N_("Error of the point by triangulation"), MILLIMETRES, 2,
            "sqrt((N_angle[0] + N_angle[2]) / (N_angle[0] * N_angle[2] - N_angle[1]**2))", result=True),
        Row("m_side", "m_S", N_("Error of the point by trilateration"), MILLIMETRES, 2, "spread(N_side)", result=True),
        Row("m_both", "m", N_("Error of the point by both"), MILLIMETRES, 2, "spread(N_both)", result=True),
        Row("rounds", "n_r", N_("Rounds that triangulation needs"), PLAIN, 0,
            "ceil((mu_round * m_angle / (sigma_angle * target))**2)", tolerance=0.01, result=True),
        Row("sets", "n_c", N_("Sets in all combinations, for the same weight"), PLAIN, 0,
            "ceil(2 * rounds / 4)", tolerance=0.01, result=True),
    ), "my_plan", part="plan"),

    Section("combinations", N_("Angles in all combinations"), (
        Row("d", "d", N_("Adjusted direction"), DEGREES, 3,
            "column(2 * w[0] + w[1] - w[3] + w[2] - w[4], 2 * w[1] + w[0] + w[3] + w[2] - w[5], "
            "2 * w[2] + w[0] + w[4] + w[1] + w[5]) / 4", over="direction", tolerance=0.005 / 3600, result=True,
            rule=N_(
                "For each direction: twice its angle from direction 1, plus its two values from other pairs of "
                "angles, all divided by 4.")),
        Row("v", "v", N_("Residual"), SECONDS.with_sign, 3,
            "3600 * (column(d, d[1] - d[0], d[2] - d[0], d[2] - d[1]) - w)", over="pair", tolerance=0.01),
        Row("mu_set", "μ_1", N_("Standard error of an angle from one set"), SECONDS, 2, "sqrt(sets_done * sum(v**2) / 3)"),
        Row("m_adjusted", "m_d", N_("Standard error of an adjusted angle"), SECONDS, 3, "mu_set / sqrt(2 * sets_done)",
            tolerance=0.005, result=True),
    ), "my_angles", part="station"),
    Section("centring", N_("The instrument's offset from the mark"), (
        Row("foot", "f", N_("Distance along the base"), METRES, 5,
            "base * tan(radians(at_B)) / (tan(radians(at_A)) + tan(radians(at_B)))", over="spot", tolerance=0.0005),
        Row("across", "h", N_("Distance from the base"), METRES, 5, "foot * tan(radians(at_A))", over="spot", tolerance=0.0005),
        Row("e", "e", N_("Length of the offset"), METRES, 3, "hypot(foot[1] - foot[0], across[1] - across[0])", result=True),
        Row("theta", "θ", N_("Angle from the mark to the first target"), AZIMUTH.in_minutes, 1,
            "180 + at_A[0] + gamma - degrees(atan2(across[1] - across[0], foot[1] - foot[0]))", tolerance=1 / 60, result=True),
    ), "my_centres", part="station"),
    Section("antennas", N_("A mark that cannot take an antenna"), (
        Row("between", "α_12", N_("Direction from antenna 1 to antenna 2"), AZIMUTH, 0,
            "degrees(atan2(ya[1] - ya[0], xa[1] - xa[0]))"),
        Row("bearing", "α", N_("Direction from antenna 1 to the mark"), AZIMUTH, 0,
            "between + degrees(atan2(da[1] * sin(radians(beta)), da[0] - da[1] * cos(radians(beta))))"),
        Row("centre", "C", N_("Coordinates of the mark"), METRES, 3,
            "column(xa[0] + da[0] * cos(radians(bearing)), ya[0] + da[0] * sin(radians(bearing)))", over="plane", result=True),
    ), "my_centres", part="station"),

    Section("loop", N_("A loop of satellite vectors"), (
        Row("sigma_b", "σ_b", N_("Standard error of a component"), MILLIMETRES, 3, "3 + sqrt(bX**2 + bY**2 + bZ**2) / 10000",
            over="side", tolerance=0.01),
        Row("W", "W", N_("Misclosure of the loop"), MILLIMETRES.with_sign, 1, "1000 * column(sum(bX), sum(bY), sum(bZ))",
            over="axis", control=()),
        Row("vector", "b_12", N_("First vector, adjusted"), METRES, 4,
            "column(bX[0], bY[0], bZ[0]) - W * sigma_b[0]**2 / sum(sigma_b**2) / 1000", over="axis", result=True),
        Row("m_vector", "m_b", N_("Standard error of its component"), MILLIMETRES, 2,
            "sigma_b[0] * sqrt(1 - sigma_b[0]**2 / sum(sigma_b**2))", result=True),
    ), "my_loop", part="satellites"),
    Section("fit", N_("The ground network against the satellite one"), (
        Row("p", "p", N_("Weight of a difference"), PLAIN, 2, "1 / (sigma_g**2 + sigma_s**2)", over="point"),
        Row("T", "T", N_("Shifts (m), rotations (″) and scale (ppm)"), PLAIN.with_sign, 6,
            "fit_seven(X, Y, Z, Xs - X, Ys - Y, Zs - Z, p)",
            over="parameter", tolerance=0.001),
        _residual("X", 0, "T[5] * Y - T[4] * Z"),
        _residual("Y", 1, "T[3] * Z - T[5] * X"),
        _residual("Z", 2, "T[4] * X - T[3] * Y"),
        Row("mu", "μ", N_("Error of unit weight"), PLAIN, 3, "sqrt(sum(p * (rX**2 + rY**2 + rZ**2)) / 5)",
            tolerance=0.005, result=True),
    ), "my_joint", part="satellites"),
    Section("joint", N_("Jointly adjusted coordinates"), (
        Row("share", "q", N_("Satellite network's share of a residual"), PLAIN, 4, "p * sigma_s**2", over="point"),
        *(Row(f"{axis}_joint", f"{axis}_j", N_("Adjusted coordinate"), METRES, 4, f"{axis}s - share * r{axis}",
              over="point", tolerance=0.0005, result=True) for axis in "XYZ"),
        Row("E_joint", "E_j", N_("Point E in the satellite system"), METRES, 3, "apply_seven(T, E)", over="axis", result=True),
    ), "my_joint", part="satellites"),
), TOOLS)
# fmt: on
