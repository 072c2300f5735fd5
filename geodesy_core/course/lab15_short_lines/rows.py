"""The rows of lab 15. A geodesic runs from Q1 to Q2, and Q3 lies to its right."""

from functools import partial
from typing import Any

import numpy as np

from geodesy_core.course.further import fixed_lines
from geodesy_core.sheet.model import Given, Misprint, Row, Section, Sheet
from geodesy_core.sheet.units import AZIMUTH, DEGREES, LATITUDE, LONGITUDE, METRES, PLAIN, RADIANS, SECONDS
from geodesy_core.text.language import N_

LINES = {"element": ["B", "L", "A"], "coordinate": ["B", "L"]}

_CHANGE, _TURN = SECONDS.with_sign, DEGREES.with_sign
_THIRD = N_("Terms of the third order")
_NORTH, _EAST = N_("Northward component"), N_("Eastward component")
_LATITUDES = N_("Difference of latitudes")
_LONGITUDES = N_("Difference of longitudes")
_AZIMUTHS = N_("Change of the azimuth")
_arc = partial(Row, unit=RADIANS, digits=11)


def _prime_vertical(at: str) -> Row:
    formula = f"a_E / sqrt(1 - e2 * sin(radians(B{at}))**2)"
    return Row(f"N{at}", f"N_{at}", N_("Radius of the prime vertical"), METRES, 3, formula, tolerance=0.01)


def _meridian(at: str) -> Row:
    formula = f"(1 - e2) * N{at}**3 / a_E**2"
    return Row(f"M{at}", f"M_{at}", N_("Radius of the meridian"), METRES, 3, formula, tolerance=0.01)


def _trial(number: int, label: str, formula: str) -> Row:
    return Row(f"k{number}", f"k_{number}", label, _TURN, 5, formula, over="element", tolerance=0.0001 / 3600)


# fmt: off
GIVENS = (
    Given("a_E", "a_E", N_("Semi-major axis"), METRES, 1, low=100_000, high=100_000_000),
    Given("rf", "F", N_("Inverse flattening"), PLAIN, 9, low=50, high=1_000_000),
    Given("B1", "B_1", N_("Latitude of point 1"), LATITUDE, 3, low=-89, high=89),
    Given("L1", "L_1", N_("Longitude of point 1"), LONGITUDE, 3),
    Given("A1", "A_1", N_("Azimuth to point 2"), AZIMUTH, 2, low=0, high=360),
    Given("s", "s", N_("Length of the geodesic"), METRES, 3, low=1, high=2_000_000),
    Given("angle1", "β_1", N_("Angle at point 1"), DEGREES, 2, low=1, high=178),
    Given("angle2", "β_2", N_("Angle at point 2"), DEGREES, 2, low=1, high=178),
    fixed_lines("element", N_("Latitude, longitude and azimuth"), LINES),
    fixed_lines("coordinate", N_("Latitude and longitude"), LINES),
)

_START = Section("start", N_("The line at its start"), (
    Row("e2", "e²", N_("First eccentricity squared"), PLAIN, 12, "(2 * rf - 1) / rf**2", tolerance=1e-10),
    Row("eta2", "η²", N_("Term for the flattening"), PLAIN, 10, "e2 / (1 - e2) * cos(radians(B1))**2"),
    Row("t", "t", N_("Tangent of the latitude"), PLAIN, 9, "tan(radians(B1))"),
    _prime_vertical("1"),
    _arc("u", "u", _NORTH, formula="s * cos(radians(A1)) / N1", tolerance=1e-10),
    _arc("v", "v", _EAST, formula="s * sin(radians(A1)) / N1", tolerance=1e-10),
    Row("section", "δ", N_("Normal section's azimuth, less the geodesic's"), _CHANGE, 5, "rho * eta2 * u * v / 6"),
), "my_series", part="direct")

_INITIAL = Section("initial", N_("Series with initial arguments"), (
    _arc("T_B", "T_B", _THIRD, formula="u * v**2 * (1 + 3 * t**2 + eta2 - 9 * eta2 * t**2) / 6 + eta2 * u**3 * (1 - t**2) / 2"),
    _arc("T_L", "T_L", _THIRD, formula="v * u**2 * (1 + 3 * t**2 + eta2) / 3 - t**2 * v**3 / 3"),
    _arc("T_A", "T_A", _THIRD, formula="t * v * (u**2 * (5 + 6 * t**2 + eta2) - v**2 * (1 + 2 * t**2 + eta2)) / 6"),
    Row("dB_first", "ΔB", _LATITUDES, _CHANGE, 4, "rho * (1 + eta2) * (u - t * v**2 / 2 - 1.5 * eta2 * t * u**2 - T_B)"),
    Row("dL_first", "ΔL", _LONGITUDES, _CHANGE, 4, "rho * (v + t * u * v + T_L) / cos(radians(B1))"),
    Row("dA_first", "ΔA", _AZIMUTHS, _CHANGE, 4, "rho * (t * v + u * v * (1 + 2 * t**2 + eta2) / 2 + T_A)"),
), "my_series", part="direct")

_MEAN = Section("mean", N_("Series with mean arguments"), (
    Row("Bm", "B_m", N_("Mean latitude"), LATITUDE, 4, "B1 + dB_first / 7200"),
    Row("Am", "A_m", N_("Mean azimuth"), AZIMUTH, 4, "A1 + dA_first / 7200"),
    _prime_vertical("m"),
    _meridian("m"),
    _arc("b", "b", N_("Main term of the latitude"), formula="s * cos(radians(Am)) / Mm", tolerance=1e-10),
    _arc("l", "l", N_("Main term of the longitude"), formula="s * sin(radians(Am)) / (Nm * cos(radians(Bm)))", tolerance=1e-10),
    _arc("a", "a", N_("Main term of the azimuth"), formula="l * sin(radians(Bm))", tolerance=1e-10),
    Row("B2", "B_2", N_("Latitude of point 2"), LATITUDE, 5, "B1 + degrees(b * (1 + l**2 / 12 + a**2 / 24))",
        tolerance=0.0001 / 3600, result=True),
    Row("L2", "L_2", N_("Longitude of point 2"), LONGITUDE, 5, "L1 + degrees(l * (1 - b**2 / 24 + a**2 / 24))",
        tolerance=0.0001 / 3600, result=True),
    Row("A2", "A_2", N_("Back azimuth"), AZIMUTH, 4,
        "A1 + 180 + degrees(a * (1 + b**2 / 12 + l**2 / 12 - a**2 / 24))", result=True),
), "my_mean", part="direct")

_SLOPE = (
    _meridian("1"),
    _trial(1, N_("Changes at the starting rate"),
        "s * degrees(column(cos(radians(A1)) / M1, sin(radians(A1)) / (N1 * cos(radians(B1))), sin(radians(A1)) * t / N1))"),
)
_STEP = Section("runge_kutta", N_("One Runge-Kutta step"), (
    *_SLOPE,
    _trial(2, N_("The same, at the middle"), "s * slope(B1 + k1[0] / 2, A1 + k1[2] / 2, a_E, rf)"),
    _trial(3, N_("The same, at a better middle"), "s * slope(B1 + k2[0] / 2, A1 + k2[2] / 2, a_E, rf)"),
    _trial(4, N_("The same, at the end"), "s * slope(B1 + k3[0], A1 + k3[2], a_E, rf)"),
    Row("stepped", "Q_2", N_("Point 2 and the forward azimuth there"), DEGREES, 5,
        "column(B1, L1, A1) + (k1 + 2 * k2 + 2 * k3 + k4) / 6", over="element", tolerance=0.0001 / 3600, result=True),
), "my_step", part="direct")

_TRIANGLE = Section("triangle", N_("The triangle and its third point"), (
    Row("R", "R", N_("Mean radius of curvature"), METRES, 0, "sqrt(Mm * Nm)"),
    Row("excess", "ε", N_("Spherical excess"), SECONDS, 4,
        "rho * s**2 * sin(radians(angle1)) * sin(radians(angle2)) / (2 * R**2 * sin(radians(angle1 + angle2)))"),
    Row("angle3", "β_3", N_("Angle at point 3"), DEGREES, 4, "180 + excess / 3600 - angle1 - angle2"),
    Row("s13", "s_13", N_("Side 1–3, by the sine rule"), METRES, 4,
        "R * asin(sin(s / R) * sin(radians(angle2)) / sin(radians(angle3)))", tolerance=0.001, result=True),
    Row("s23_plane", "s_23′", N_("Side 2–3, less its additament"), METRES, 4,
        "(s - s**3 / (6 * R**2)) * sin(radians(angle1)) / sin(radians(angle3))", tolerance=0.001),
    Row("s23", "s_23", N_("Side 2–3, by additaments"), METRES, 4,
        "s23_plane + s23_plane**3 / (6 * R**2)", tolerance=0.001, result=True),
    Row("Q3", "Q_3", N_("Point 3"), DEGREES, 5, "direct(B1, L1, A1 + angle1, s13, a_E, rf)",
        over="coordinate", tolerance=0.0001 / 3600, result=True),
), "my_triangle", part="triangle")

_ENDS = ("B2", "L2", "Q3")
_PRINTED_TURN = Misprint(
    "rho * dl * sin(radians(Bn)) * (1 + db**2 / 12 + dl**2 / 12 - (dl * sin(radians(Bn)))**2 / 24)",
    N_("This is the textbook's bracket, which has wrong third-order terms. Use the one shown here."),
)
_INVERSE = Section("inverse", N_("The inverse problem, as a control"), (
    Row("Bn", "B_n", N_("Mean latitude"), LATITUDE, 4, "(B2 + Q3[0]) / 2"),
    _prime_vertical("n"),
    _meridian("n"),
    _arc("db", "db", _LATITUDES, formula="radians(Q3[0] - B2)", tolerance=2e-10),
    _arc("dl", "dl", _LONGITUDES, formula="radians((Q3[1] - L2 + 180) % 360 - 180)", tolerance=2e-10),
    Row("P", "P", _NORTH, METRES, 4, "db * Mn * (1 - dl**2 / 12 - (dl * sin(radians(Bn)))**2 / 24)", tolerance=0.001),
    Row("Q", "Q", _EAST, METRES, 4, "dl * Nn * cos(radians(Bn)) * (1 + db**2 / 24 - (dl * sin(radians(Bn)))**2 / 24)",
        tolerance=0.001),
    Row("dA", "dA", _AZIMUTHS, _CHANGE, 5, "rho * dl * sin(radians(Bn)) * (1 + db**2 / 8 + (dl * cos(radians(Bn)))**2 / 12)",
        tolerance=0.0001, misprints=(_PRINTED_TURN,)),
    Row("s23_back", "s_23″", N_("Side 2–3, from the coordinates"), METRES, 4, "hypot(P, Q)",
        tolerance=0.001, result=True, control=_ENDS),
    Row("A23", "A_23", N_("Azimuth from point 2 to point 3"), AZIMUTH, 3, "degrees(atan2(Q, P)) - dA / 7200",
        result=True, control=_ENDS),
), "my_inverse", part="triangle")
# fmt: on

_SERIES = Sheet(GIVENS, (_START, _INITIAL, _MEAN))
_RATES = Sheet(GIVENS, (_START, Section("slope", "", _SLOPE)))


def slope(B: float, A: float, a_E: float, rf: float) -> Any:
    """How B, L and A change along a geodesic, in degrees a metre."""
    return _RATES.solve({"B1": B, "A1": A, "s": 1.0, "a_E": a_E, "rf": rf})["k1"]


def direct(B: float, L: float, A: float, s: float, a_E: float, rf: float) -> Any:
    """B and L of the far end, by mean arguments."""
    values = _SERIES.solve({"B1": B, "L1": L, "A1": A, "s": s, "a_E": a_E, "rf": rf})
    return np.array([values["B2"], values["L2"]])


SHEET = Sheet(GIVENS, (_START, _INITIAL, _MEAN, _STEP, _TRIANGLE, _INVERSE), {"slope": slope, "direct": direct})
