"""The sheet of lab 12. A key that ends in t belongs to the target system."""

from geodesy_core.geodesy.datums import fit_seven
from geodesy_core.sheet.model import Given, Misprint, Row, Section, Sheet
from geodesy_core.sheet.units import (
    AZIMUTH,
    DEGREES,
    LATITUDE,
    LONGITUDE,
    METRES,
    PLAIN,
    SECONDS,
    SQUARE_METRES,
    TEXT,
    Unit,
)
from geodesy_core.text.language import N_

PPM = Unit(N_("ppm"), N_("parts per million"))
HIGHEST = 50_000_000
"""In metres: beyond the geostationary orbit."""

_SHIFTS = {"X": N_("Shift along X"), "Y": N_("Shift along Y"), "Z": N_("Shift along Z")}
_ROTATIONS = {"X": N_("Rotation about X"), "Y": N_("Rotation about Y"), "Z": N_("Rotation about Z")}
_SCALE = N_("Scale difference")
_COORDINATE = N_("Rectangular coordinate in space")
_IN_SOURCE, _IN_TARGET = N_("Coordinate in the source system"), N_("Coordinate in the target system")
_DIFFERENCE = N_("Coordinate difference")
_NORTH, _EAST, _UP = N_("Northward component"), N_("Eastward component"), N_("Upward component")
_OTHER_CONVENTION = N_("These are the position-vector signs. The given rotations turn the coordinate frame.")

_SIN_B, _COS_B, _SIN_L, _COS_L = (f"{name}(radians({angle}1))" for angle in "BL" for name in ("sin", "cos"))


def _to_geocentric(k: str) -> tuple[Row, ...]:
    """Point k from B, L, H to X, Y, Z."""
    B, L = f"radians(B{k})", f"radians(L{k})"
    return (
        Row(f"N{k}", f"N_{k}", N_("Radius of the prime vertical"), METRES, 4,
            f"a / sqrt(1 - e2 * sin({B})**2)", tolerance=0.001),
        Row(f"X{k}", f"X_{k}", _COORDINATE, METRES, 3, f"(N{k} + H{k}) * cos({B}) * cos({L})"),
        Row(f"Y{k}", f"Y_{k}", _COORDINATE, METRES, 3, f"(N{k} + H{k}) * cos({B}) * sin({L})"),
        Row(f"Z{k}", f"Z_{k}", _COORDINATE, METRES, 3, f"(N{k} * (1 - e2) + H{k}) * sin({B})"),
    )  # fmt: skip


def _to_geodetic(k: str, a: str, e2: str) -> tuple[Row, ...]:
    """Point k from X, Y, Z to B, L, H, by Bowring's formula."""
    mark, theta, B = "_" + k.replace("t", "′"), f"radians(theta{k})", f"radians(B{k})"
    return (
        Row(f"D{k}", f"D{mark}", N_("Distance from the axis"), METRES, 3, f"hypot(X{k}, Y{k})"),
        Row(f"theta{k}", f"θ{mark}", N_("Reduced latitude, first value"), LATITUDE, 3,
            f"degrees(atan2(Z{k}, D{k} * sqrt(1 - {e2})))"),
        Row(f"B{k}", f"B{mark}", N_("Latitude"), LATITUDE, 4,
            f"degrees(atan2(Z{k} + {e2} * {a} / sqrt(1 - {e2}) * sin({theta})**3, D{k} - {e2} * {a} * cos({theta})**3))",
            result=True),
        Row(f"L{k}", f"L{mark}", N_("Longitude"), LONGITUDE, 4, f"degrees(atan2(Y{k}, X{k}))", result=True),
        Row(f"H{k}", f"H{mark}", N_("Height above the ellipsoid"), METRES, 3,
            f"D{k} * cos({B}) + Z{k} * sin({B}) - {a} * sqrt(1 - {e2} * sin({B})**2)", result=True),
    )  # fmt: skip


def _transformed(axis: str, rotation: str) -> Row:
    formula = f"T{axis.lower()} + k * ({axis}1 + ({rotation}) / rho)"
    slip = Misprint(formula.replace("+ (w", "- (w"), _OTHER_CONVENTION)
    return Row(f"{axis}1t", f"{axis}_1′", _COORDINATE, METRES, 3, formula, misprints=(slip,))


def _point(k: str, latitude: str, longitude: str, height: str) -> tuple[Given, ...]:
    return (
        Given(f"B{k}", f"B_{k}", latitude, LATITUDE, 4),
        Given(f"L{k}", f"L_{k}", longitude, LONGITUDE, 4),
        Given(f"H{k}", f"H_{k}", height, METRES, 3, low=-20_000, high=HIGHEST),
    )


def _fitted(place: int, key: str, symbol: str, label: str, unit: Unit, digits: int) -> Row:
    return Row(key, symbol, label, unit.with_sign, digits, f"fit_seven(X, Y, Z, dX, dY, dZ)[{place}]", result=True)


def _residual(axis: str, rotation: str) -> Row:
    formula = f"t{axis.lower()} + kappa * 1e-6 * {axis} + ({rotation}) / rho - d{axis}"
    return Row(f"v{axis}", f"v_{axis}", N_("Residual"), METRES.with_sign, 3, formula, over="point")


# fmt: off
GIVENS = (
    Given("a", "a", N_("Semi-major axis, source system"), METRES, 3, low=6_000_000, high=7_000_000),
    Given("rf", "F", N_("Inverse flattening, source system"), PLAIN, 9, low=100, high=1_000_000),
    Given("at", "a_t", N_("Semi-major axis, target system"), METRES, 3, low=6_000_000, high=7_000_000),
    Given("rft", "F_t", N_("Inverse flattening, target system"), PLAIN, 9, low=100, high=1_000_000),
    *(Given(f"T{axis.lower()}", f"T_{axis}", label, METRES.with_sign, 3, low=-100_000, high=100_000)
      for axis, label in _SHIFTS.items()),
    *(Given(f"w{axis.lower()}", f"ω_{axis}", label, SECONDS.with_sign, 5, low=-3600, high=3600)
      for axis, label in _ROTATIONS.items()),
    Given("m", "m", _SCALE, PPM.with_sign, 4, low=-10_000, high=10_000),
    *_point("1", N_("Latitude of point 1"), N_("Longitude of point 1"), N_("Height of point 1")),
    Given("S12", "S_12", N_("Slope distance to point 2"), METRES, 3, low=0, high=HIGHEST),
    Given("A12", "A_12", N_("Azimuth to point 2"), AZIMUTH, 2, low=0, high=360),
    Given("z12", "z_12", N_("Zenith distance to point 2"), DEGREES, 2, low=0, high=180),
    *_point("3", N_("Latitude of point 3"), N_("Longitude of point 3"), N_("Height of point 3")),
    Given("point", "", N_("Common points"), TEXT, 0, over="point"),
    *(Given(axis + end, axis + prime, label, METRES, 3, over="point", low=-HIGHEST, high=HIGHEST)
      for end, prime, label in (("", "", _IN_SOURCE), ("t", "′", _IN_TARGET)) for axis in "XYZ"),
)

SHEET = Sheet(
    GIVENS,
    (
        Section("geocentric", N_("From B, L, H to X, Y, Z"), (
            Row("e2", "e²", N_("First eccentricity squared, source system"), PLAIN, 12,
                "(2 * rf - 1) / rf**2", tolerance=2e-11),
            *_to_geocentric("1"),
        ), "my_datum", part="transformation"),
        Section("helmert", N_("The seven-parameter transformation"), (
            Row("k", "k", N_("Scale factor"), PLAIN, 10, "1 + m * 1e-6"),
            _transformed("X", "wz * Y1 - wy * Z1"),
            _transformed("Y", "wx * Z1 - wz * X1"),
            _transformed("Z", "wy * X1 - wx * Y1"),
        ), "my_datum", part="transformation"),
        Section("geodetic", N_("From X, Y, Z to B, L, H in the target system"), (
            Row("e2t", "e_{t}²", N_("First eccentricity squared, target system"), PLAIN, 12,
                "(2 * rft - 1) / rft**2", tolerance=2e-11),
            *_to_geodetic("1t", "at", "e2t"),
        ), "my_datum", part="transformation"),
        Section("shifts", N_("A first fit: shifts alone"), (
            *(Row(f"shift_{axis}", f"s_{axis}", _SHIFTS[axis], METRES.with_sign, 3, f"mean({axis}t - {axis})")
              for axis in "XYZ"),
            Row("mu_shifts", "μ_s", N_("Standard error with shifts alone"), METRES, 3,
                "sqrt(sum((X + shift_X - Xt)**2 + (Y + shift_Y - Yt)**2 + (Z + shift_Z - Zt)**2) / (3 * len(X) - 3))"),
        ), "my_shifts", part="fit", added=True),
        Section("fit", N_("The seven parameters from common points"), (
            *(Row(f"d{axis}", f"Δ{axis}", _DIFFERENCE, METRES.with_sign, 3, f"{axis}t - {axis}", over="point")
              for axis in "XYZ"),
            *(_fitted(place, f"t{axis.lower()}", f"t_{axis}", _SHIFTS[axis], METRES, 3)
              for place, axis in enumerate("XYZ")),
            *(_fitted(place, f"e{axis.lower()}", f"ε_{axis}", _ROTATIONS[axis], SECONDS, 5)
              for place, axis in enumerate("XYZ", 3)),
            _fitted(6, "kappa", "κ", _SCALE, PPM, 4),
            _residual("X", "ez * Y - ey * Z"),
            _residual("Y", "ex * Z - ez * X"),
            _residual("Z", "ey * X - ex * Y"),
            Row("mu", "μ", N_("Standard error of one difference"), METRES, 4,
                "sqrt(sum(vX**2 + vY**2 + vZ**2) / (3 * len(vX) - 7))", tolerance=0.0005, result=True),
        ), "my_parameters", part="fit"),
        Section("inside", N_("Inside the fit: three of its equations"), (
            *(Row(f"{axis}c", f"{axis}_c", N_("Coordinate from the centroid"), METRES.with_sign, 3,
                  f"{axis} - mean({axis})", over="point") for axis in "XYZ"),
            Row("kappa_again", "κ_c", N_("Control: the scale difference"), PPM.with_sign, 4,
                "sum(Xc * dX + Yc * dY + Zc * dZ) / sum(Xc**2 + Yc**2 + Zc**2) * 1e6", control=()),
            Row("moment", "M_Z", N_("Moment of the differences about Z"), SQUARE_METRES.with_sign, 0,
                "sum(Yc * dX - Xc * dY)"),
            Row("ez_again", "ε_{Zc}", N_("Control: the rotation about Z"), SECONDS.with_sign, 4,
                "(rho * moment + ex * sum(Xc * Zc) + ey * sum(Yc * Zc)) / sum(Xc**2 + Yc**2)", control=()),
            Row("tx_again", "t_{Xc}", N_("Control: the shift along X"), METRES.with_sign, 3,
                "shift_X - kappa * 1e-6 * mean(X) - (ez * mean(Y) - ey * mean(Z)) / rho", control=()),
        ), "my_inside_fit", part="fit", added=True),
        Section("direct", N_("The direct problem in space"), (
            Row("north2", "x_2", _NORTH, METRES, 3, "S12 * sin(radians(z12)) * cos(radians(A12))"),
            Row("east2", "y_2", _EAST, METRES, 3, "S12 * sin(radians(z12)) * sin(radians(A12))"),
            Row("up2", "h_2", _UP, METRES, 3, "S12 * cos(radians(z12))"),
            Row("out2", "p_2", N_("Component away from the axis"), METRES, 3, f"up2 * {_COS_B} - north2 * {_SIN_B}"),
            Row("X2", "X_2", _COORDINATE, METRES, 3, f"X1 + out2 * {_COS_L} - east2 * {_SIN_L}"),
            Row("Y2", "Y_2", _COORDINATE, METRES, 3, f"Y1 + out2 * {_SIN_L} + east2 * {_COS_L}"),
            Row("Z2", "Z_2", _COORDINATE, METRES, 3, f"Z1 + up2 * {_SIN_B} + north2 * {_COS_B}"),
            *_to_geodetic("2", "a", "e2"),
        ), "my_direct", part="space"),
        Section("inverse", N_("The inverse problem in space"), (
            *_to_geocentric("3"),
            Row("out3", "p_3", N_("Component away from the axis"), METRES, 3, f"(X3 - X1) * {_COS_L} + (Y3 - Y1) * {_SIN_L}"),
            Row("east3", "y_3", _EAST, METRES, 3, f"(Y3 - Y1) * {_COS_L} - (X3 - X1) * {_SIN_L}"),
            Row("north3", "x_3", _NORTH, METRES, 3, f"(Z3 - Z1) * {_COS_B} - out3 * {_SIN_B}"),
            Row("up3", "h_3", _UP, METRES, 3, f"(Z3 - Z1) * {_SIN_B} + out3 * {_COS_B}"),
            Row("S13", "S_13", N_("Slope distance to point 3"), METRES, 3, "sqrt(north3**2 + east3**2 + up3**2)", result=True),
            Row("A13", "A_13", N_("Azimuth to point 3"), AZIMUTH, 2, "degrees(atan2(east3, north3))", result=True),
            Row("z13", "z_13", N_("Zenith distance to point 3"), DEGREES, 2,
                "degrees(atan2(hypot(north3, east3), up3))", result=True),
        ), "my_inverse", part="space"),
    ),
    {"fit_seven": fit_seven},
)
# fmt: on
