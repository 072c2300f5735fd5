"""The rows of lab 18: the Earth's figure, then the horizontal and the vertical motion of its crust."""

from functools import partial

from geodesy_core.course.further import (
    GRAVITATIONAL_CONSTANT,
    MILLISECONDS_A_YEAR,
    ROTATION,
    SECOND_HARMONIC,
    Scientific,
    fixed_lines,
)
from geodesy_core.course.lab13_adjustment.common import solve
from geodesy_core.course.lab14_heights.rows import POTENTIAL
from geodesy_core.sheet.model import Given, Lines, Row, Section, Sheet
from geodesy_core.sheet.units import (
    DEGREES,
    KILOMETRES,
    LATITUDE,
    LONGITUDE,
    METRES,
    MILLIMETRES,
    PLAIN,
    SECONDS,
    SQUARE_KILOMETRES,
    TEXT,
    Unit,
)
from geodesy_core.text.language import N_

LINES = {
    "meridian": ["I", "II"],
    "term": ["1", "2", "3", "4"],
    "station": ["A", "B", "C", "D"],
    "coordinate": ["B", "L"],
    "plane": ["x", "y"],
    "principal": ["max", "min"],
    "set_up": ["1", "2"],
    "benchmark": ["Rp2", "Rp3", "Rp4", "Rp5", "Rp6"],
}

SPEED = Unit(N_("mm/yr"), N_("millimetres a year"))
VELOCITY = SPEED.with_sign
_STRAIN = Unit(N_("µm/km/yr"), N_("µm/km/yr"), signed=True)
_ACCELERATION = Unit(N_("m/s²"), N_("m/s²"))

_arc, _station = partial(Row, over="meridian"), partial(Row, over="station")
_rotation = partial(Given, unit=MILLISECONDS_A_YEAR, digits=3, low=-100, high=100)
_MERIDIAN_SERIES = {
    "A": "1 + 3 * e2 / 4 + 45 * e2**2 / 64 + 175 * e2**3 / 256",
    "B": "3 * e2 / 4 + 15 * e2**2 / 16 + 525 * e2**3 / 512",
    "C": "15 * e2**2 / 64 + 105 * e2**3 / 256",
    "D": "35 * e2**3 / 512",
}
_MOMENT = N_("Term of the normal equations")


def _gradient(key: str, symbol: str, label: str, velocity: str) -> Row:
    formula = f"1000 * solve(column(Sxx, Sxy), column(Sxy, Syy), column(sum(x * {velocity}), sum(y * {velocity})))"
    return Row(key, symbol, label, _STRAIN, 1, formula, over="plane", tolerance=0.5)


# fmt: off
_GIVENS = (
    GRAVITATIONAL_CONSTANT,
    Given("a", "a", N_("Semi-major axis"), METRES, 0, low=6_300_000, high=6_400_000),
    SECOND_HARMONIC,
    ROTATION,
    fixed_lines("meridian", N_("Arcs of the meridian"), LINES),
    Given("phi1", "φ", N_("Astronomical latitude of the southern end"), LATITUDE, 2, over="meridian"),
    Given("phi2", "φ′", N_("Astronomical latitude of the northern end"), LATITUDE, 2, over="meridian"),
    Given("arc", "s", N_("Measured arc"), METRES, 2, over="meridian", low=1000, high=20_000_000),
    fixed_lines("term", N_("Terms of the series"), LINES),

    *(_rotation(f"w{axis.lower()}", f"Ω_{axis}", N_("Rotation of the plate")) for axis in "XYZ"),
    Given("years", "t", N_("Years between the surveys"), PLAIN, 0, low=0.1, high=1000),
    Lines("station", "", N_("Stations of the figure"), TEXT, 0, over="station", count=range(3, 31)),
    Given("B", "B", N_("Latitude"), LATITUDE, 2, over="station"),
    Given("L", "L", N_("Longitude"), LONGITUDE, 2, over="station"),
    Given("seen_north", "V_N", N_("Observed velocity north"), VELOCITY, 2, over="station", low=-1000, high=1000),
    Given("seen_east", "V_E", N_("Observed velocity east"), VELOCITY, 2, over="station", low=-1000, high=1000),
    fixed_lines("coordinate", N_("Latitude and longitude"), LINES),
    fixed_lines("plane", N_("Plane coordinates"), LINES),
    fixed_lines("principal", N_("Principal directions"), LINES),

    Given("s_pegs", "d", N_("Distance between the pegs"), METRES, 0, low=5, high=500),
    Given("m_km", "m_km", N_("Error of a kilometre of levelling"), MILLIMETRES, 1, low=0.01, high=100),
    fixed_lines("set_up", N_("Set-ups of the level"), LINES),
    Given("near", "r_n", N_("Reading on the near staff"), MILLIMETRES, 2, over="set_up", low=0, high=5000),
    Given("far", "r_f", N_("Reading on the far staff"), MILLIMETRES, 2, over="set_up", low=0, high=5000),
    Lines("benchmark", "", N_("Benchmarks"), TEXT, 0, over="benchmark", count=range(1, 101)),
    Given("length", "l", N_("Length of the section"), KILOMETRES, 1, over="benchmark", low=0.01, high=1000),
    Given("h_old", "h", N_("Rise in the old run"), METRES.with_sign, 4, over="benchmark", low=-9000, high=9000),
    Given("h_new", "h′", N_("Rise in the new run"), METRES.with_sign, 4, over="benchmark", low=-9000, high=9000),
    Given("excess_back", "Δd", N_("Back sights less fore sights, new run"), METRES.with_sign, 1,
        over="benchmark", low=-1000, high=1000),
)

SHEET = Sheet(_GIVENS, (
    Section("arcs", N_("The ellipsoid from two arcs"), (
        _arc("radius", "M", N_("Radius of the meridian"), METRES, 2, "arc / radians(phi2 - phi1)", tolerance=0.5),
        _arc("s2", "σ", N_("Squared sine of the mean latitude"), PLAIN, 8,
            "sin(radians((phi1 + phi2) / 2))**2", tolerance=1e-6),
        Row("ratio", "p", N_("Ratio of the radii, to the power 2/3"), PLAIN, 9,
            "(radius[0] / radius[1])**(2 / 3)", tolerance=1e-7),
        Row("e2_arc", "e_{s}²", N_("Eccentricity squared, from the arcs"), PLAIN, 9,
            "(1 - ratio) / (s2[1] - ratio * s2[0])", tolerance=1e-7),
        Row("a_arc", "a_s", N_("Semi-major axis, from the arcs"), METRES, 0,
            "radius[0] * (1 - e2_arc * s2[0])**1.5 / (1 - e2_arc)", result=True),
        Row("rf_arc", "F_s", N_("Inverse flattening, from the arcs"), PLAIN, 2, "1 / (1 - sqrt(1 - e2_arc))", result=True),
    ), "my_arcs", part="figure"),
    Section("normal", N_("The Normal Earth"), (
        Row("q", "q", N_("Centrifugal force against attraction"), PLAIN, 11, "omega**2 * a**3 / GM", tolerance=1e-10),
        Row("f", "f", N_("Flattening"), PLAIN, 11, "1.5 * J2 + q / 2 + 9 * J2**2 / 8 - 3 * J2 * q / 14 - 11 * q**2 / 56",
            tolerance=1e-10, result=True),
        Row("e2", "e²", N_("First eccentricity squared"), PLAIN, 11, "f * (2 - f)", tolerance=2e-10),
        Row("U0", "U_0", N_("Normal potential on the ellipsoid"), POTENTIAL, 2,
            "GM / a * (1 + f / 3 + 2 * f**2 / 15 + q / 3)", result=True),
        Row("J4", "J_4", N_("Fourth zonal harmonic"), Scientific("", N_("no unit"), exponent=-6), 11,
            "-3 * e2 * (10 * J2 - e2) / 35"),
        Row("gamma_e", "γ_e", N_("Normal gravity at the equator"), _ACCELERATION, 7,
            "GM / a**2 * (1 - 1.5 * q + f + f**2 - 3 * f * q / 7)", result=True),
        Row("gamma_p", "γ_p", N_("Normal gravity at the pole"), _ACCELERATION, 7,
            "GM / a**2 * (1 + q - f * q / 7)", result=True),
        Row("beta", "β", N_("Gravity flattening"), PLAIN, 8, "gamma_p / gamma_e - 1", tolerance=5e-8),
    ), "my_normal_earth", part="figure"),
    Section("deflections", N_("What spoiled the arcs"), (
        *(Row(f"k{name}", f"k_{name}", N_("Coefficient of the series"), PLAIN, 10, formula, tolerance=1e-9)
          for name, formula in _MERIDIAN_SERIES.items()),
        Row("k", "k", N_("Coefficients of the meridian's series"), PLAIN, 10, "column(kA, kB, kC, kD)",
            over="term", tolerance=1e-9),
        *(_arc(f"D{n}", f"D_{n}", N_("Difference of sines"), PLAIN, 8,
               f"(sin(radians({n} * phi2)) - sin(radians({n} * phi1))) / {n}", tolerance=1e-7) for n in (2, 4, 6)),
        _arc("arc_normal", "s_0", N_("The arc on the Normal Earth"), METRES, 3,
            "a * (1 - e2) * (k[0] * radians(phi2 - phi1) - k[1] * D2 + k[2] * D4 - k[3] * D6)", tolerance=0.01),
        _arc("dxi", "Δξ", N_("Difference of the deflections at the ends"), SECONDS.with_sign, 2,
            "rho * (arc_normal - arc) / radius", result=True),
    ), "my_deflections", part="figure"),

    Section("plate", N_("The motion of the plate"), (
        Row("pole", "P", N_("Euler pole of the plate"), DEGREES.in_minutes, 1,
            "degrees(column(atan2(wz, hypot(wx, wy)), atan2(wy, wx)))", over="coordinate"),
        _station("N", "N", N_("Radius of the prime vertical"), METRES, 0, "a / sqrt(1 - e2 * sin(radians(B))**2)"),
        _station("v_north", "v_N", N_("Plate's velocity north"), VELOCITY, 3,
            "a**2 / N * (wx * sin(radians(L)) - wy * cos(radians(L))) / rho", result=True),
        _station("v_east", "v_E", N_("Plate's velocity east"), VELOCITY, 3,
            "N * (wz * cos(radians(B)) - (1 - e2) * sin(radians(B)) * (wx * cos(radians(L)) + wy * sin(radians(L)))) / rho",
            result=True),
        _station("drift", "D", N_("Drift between the surveys"), MILLIMETRES, 1, "years * hypot(v_north, v_east)"),
        _station("u_north", "u_N", N_("Velocity north, within the plate"), VELOCITY, 3, "seen_north - v_north"),
        _station("u_east", "u_E", N_("Velocity east, within the plate"), VELOCITY, 3, "seen_east - v_east"),
    ), "my_plate", part="horizontal"),
    Section("gradients", N_("How the velocity changes from place to place"), (
        _station("x", "x", N_("Northward component"), KILOMETRES, 4, "6371 * radians(B - mean(B))", tolerance=0.002),
        _station("y", "y", N_("Eastward component"), KILOMETRES, 4, "6371 * cos(radians(mean(B))) * radians(L - mean(L))",
            tolerance=0.002),
        Row("Sxx", "S_xx", _MOMENT, SQUARE_KILOMETRES, 3, "sum(x**2)", tolerance=0.02),
        Row("Sxy", "S_xy", _MOMENT, SQUARE_KILOMETRES, 3, "sum(x * y)", tolerance=0.02),
        Row("Syy", "S_yy", _MOMENT, SQUARE_KILOMETRES, 3, "sum(y**2)", tolerance=0.02),
        _gradient("Gn", "G_N", N_("Gradient of the velocity north"), "u_north"),
        _gradient("Ge", "G_E", N_("Gradient of the velocity east"), "u_east"),
    ), "my_strain", part="horizontal"),
    Section("strain", N_("Strain and spin"), (
        Row("shear", "Γ", N_("Greatest shear"), _STRAIN, 1, "hypot(Gn[0] - Ge[1], Gn[1] + Ge[0])", tolerance=0.5),
        Row("strain", "ε", N_("Principal strains"), _STRAIN, 1, "(Gn[0] + Ge[1] + column(1, -1) * shear) / 2",
            over="principal", tolerance=0.5, result=True),
        Row("axis", "α", N_("Azimuth of the greatest extension"), Unit("°", N_("degrees")), 1,
            "(degrees(atan2(Gn[1] + Ge[0], Gn[0] - Ge[1])) / 2) % 180", result=True),
        Row("spin", "ψ", N_("Spin, clockwise"), _STRAIN, 1, "(Ge[0] - Gn[1]) / 2", tolerance=0.5, result=True),
    ), "my_strain", part="horizontal"),

    Section("vertical", N_("Repeated levelling"), (
        Row("i", "i", N_("Tilt of the level's line of sight"), SECONDS.with_sign, 2,
            "rho * (sum(far) - sum(near)) / (2000 * s_pegs)"),
        Row("change", "Δh", N_("Change of the rise"), MILLIMETRES.with_sign, 3,
            "1000 * (h_new - i * excess_back / rho - h_old)", over="benchmark"),
        Row("rate", "w", N_("Vertical velocity"), VELOCITY, 2,
            "cumsum(change) / years", over="benchmark", result=True),
        Row("rate_error", "m_w", N_("Standard error of the velocity"), SPEED, 2,
            "m_km * sqrt(2 * cumsum(length)) / years", over="benchmark", result=True),
    ), "my_levelling", part="vertical"),
), {"solve": solve})
# fmt: on
