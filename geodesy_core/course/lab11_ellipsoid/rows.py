"""The sheet of lab 11."""

from geodesy_core.course.lab11_ellipsoid.names import CORNER_ROWS, NAME_ROWS, SheetName
from geodesy_core.sheet.model import Given, Row, Section, Sheet
from geodesy_core.sheet.units import AZIMUTH, DEGREES, LATITUDE, LONGITUDE, METRES, PLAIN, SQUARE_KILOMETRES, TEXT, Unit
from geodesy_core.text.language import N_

CENTIMETRES = Unit(N_("cm"), N_("centimetres"))


def _meridian_radius(latitude: str) -> str:
    return f"a * (1 - e2) / (1 - e2 * sin(radians({latitude}))**2)**1.5"


def _parallel_side(latitude: str) -> str:
    radius = f"a * cos(radians({latitude})) / sqrt(1 - e2 * sin(radians({latitude}))**2)"
    return f"{radius} * radians(L_east - L_west) * (100 / m)"


def _zone(latitude: str) -> str:
    sine = f"sin(radians({latitude}))"
    return f"{sine} / (1 - e2 * {sine}**2) + atanh(e * {sine}) / e"


# fmt: off
AXES = (
    Given("a", "a", N_("Semi-major axis"), METRES, 1, low=100_000, high=100_000_000),
    Given("rf", "F", N_("Inverse flattening"), PLAIN, 9, low=50, high=1_000_000),
)
PARAMETERS = Section("parameters", N_("Parameters of the ellipsoid"), (
    Row("f", "f", N_("Flattening"), PLAIN, 13, "1 / rf", tolerance=1e-11),
    Row("b", "b", N_("Semi-minor axis"), METRES, 4, "a * (1 - f)", tolerance=0.001),
    Row("e2", "e²", N_("First eccentricity squared"), PLAIN, 12, "f * (2 - f)", tolerance=2e-11),
    Row("second_e2", "e′²", N_("Second eccentricity squared"), PLAIN, 12, "e2 / (1 - e2)", tolerance=2e-11),
    Row("e", "e", N_("First eccentricity"), PLAIN, 11, "sqrt(e2)", tolerance=2e-10),
    Row("surface", "P_0", N_("Area of the ellipsoid"), SQUARE_KILOMETRES, 1,
        "2 * pi * (a**2 + b**2 * atanh(e) / e) * 1e-6", result=True),
    Row("R_equal", "R_0", N_("Radius of the sphere of equal area"), METRES, 2, "1000 * sqrt(surface / (4 * pi))"),
), "my_ellipsoid", part="ellipsoid")

SHEET = Sheet(
    (
        *AXES,
        Given("B", "B", N_("Latitude"), LATITUDE, 3),
        Given("L", "L", N_("Longitude"), LONGITUDE, 3),
        Given("A", "A", N_("Azimuth of the normal section"), AZIMUTH, 0, low=0, high=360),
        Given("B2", "B_2", N_("Latitude where the meridian arc ends"), LATITUDE, 3),
        Given("l", "l", N_("Longitude difference along the parallel"), DEGREES, 3, low=0, high=360),
        SheetName("map_sheet", "", N_("Map sheet to measure"), TEXT, 0),
    ),
    (
        PARAMETERS,
        Section("radii", N_("Latitudes and radii at the point"), (
            Row("u", "u", N_("Reduced latitude"), LATITUDE, 3, "degrees(atan(sqrt(1 - e2) * tan(radians(B))))"),
            Row("Phi", "Φ", N_("Geocentric latitude"), LATITUDE, 3, "degrees(atan((1 - e2) * tan(radians(B))))"),
            Row("W", "W", N_("First function of the latitude"), PLAIN, 11,
                "sqrt(1 - e2 * sin(radians(B))**2)", tolerance=1e-10),
            Row("M", "M", N_("Radius of the meridian"), METRES, 3, "a * (1 - e2) / W**3", result=True),
            Row("N", "N", N_("Radius of the prime vertical"), METRES, 3, "a / W", result=True),
            Row("R", "R", N_("Mean radius of curvature"), METRES, 3, "sqrt(M * N)", result=True),
            Row("R_A", "R_A", N_("Radius of the normal section"), METRES, 3,
                "M * N / (N * cos(radians(A))**2 + M * sin(radians(A))**2)", result=True),
        ), "my_ellipsoid", part="ellipsoid"),
        Section("arcs", N_("Arcs of the meridian and the parallel"), (
            Row("Bm", "B_m", N_("Latitude of the arc's middle"), LATITUDE, 4, "(B + B2) / 2", tolerance=0.001 / 3600),
            Row("Mm", "M_m", N_("Radius of the meridian at the middle"), METRES, 3, _meridian_radius("Bm")),
            Row("M2", "M_2", N_("Radius of the meridian at the end"), METRES, 3, _meridian_radius("B2")),
            Row("meridian_arc", "s_M", N_("Arc of the meridian"), METRES, 3,
                "(M + 4 * Mm + M2) / 6 * radians(abs(B2 - B))", result=True),
            Row("r", "r", N_("Radius of the parallel"), METRES, 3, "N * cos(radians(B))"),
            Row("parallel_arc", "s_P", N_("Arc of the parallel"), METRES, 3, "r * radians(l)", result=True),
        ), "my_arcs", part="ellipsoid"),
        Section("names", N_("The sheets that hold the point"), NAME_ROWS, "my_names", part="sheets"),
        Section("corners", N_("Corners of the named sheet"), CORNER_ROWS, "my_frame", part="sheets"),
        Section("frame", N_("Frame and area of the named sheet"), (
            Row("a_south", "a_S", N_("Southern side on paper"), CENTIMETRES, 3, _parallel_side("B_south"), result=True),
            Row("a_north", "a_N", N_("Northern side on paper"), CENTIMETRES, 3, _parallel_side("B_north"), result=True),
            Row("M_sheet", "M_c", N_("Radius of the meridian at the sheet's centre"), METRES, 1,
                _meridian_radius("(B_south + B_north) / 2")),
            Row("c", "c", N_("Western and eastern sides on paper"), CENTIMETRES, 3,
                "M_sheet * radians(B_north - B_south) * (100 / m)", result=True),
            Row("d", "d", N_("Diagonal on paper"), CENTIMETRES, 3, "sqrt(a_south * a_north + c**2)", result=True),
            Row("q_south", "q_S", N_("Area function at the southern side"), PLAIN, 11, _zone("B_south"), tolerance=1e-10),
            Row("q_north", "q_N", N_("Area function at the northern side"), PLAIN, 11, _zone("B_north"), tolerance=1e-10),
            Row("area", "P", N_("Area of the sheet on the ellipsoid"), SQUARE_KILOMETRES, 4,
                "b**2 / 2 * radians(L_east - L_west) * (q_north - q_south) * 1e-6", result=True),
        ), "my_frame", part="sheets"),
    ),
)
# fmt: on
