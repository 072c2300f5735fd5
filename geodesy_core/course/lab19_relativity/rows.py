"""The rows of lab 19: a station at sea level, a satellite on a Keplerian orbit, and the signal between them."""

from geodesy_core.course.further import (
    GRAVITATIONAL_CONSTANT,
    MILLISECONDS_A_YEAR,
    ROTATION,
    SECOND_HARMONIC,
    Scientific,
)
from geodesy_core.course.lab14_heights.rows import POTENTIAL
from geodesy_core.sheet.model import Given, Misprint, Row, Section, Sheet
from geodesy_core.sheet.units import AZIMUTH, DEGREES, LATITUDE, METRES, PLAIN, SECONDS, Unit
from geodesy_core.text.language import N_

L_G = 6.969290134e-10
"""The rate of TCG against TT, which is fixed by definition."""

MICROSECONDS_A_DAY = Unit(N_("µs/day"), N_("microseconds a day"), signed=True)
_TIME = Unit(N_("s"), N_("seconds of time"))
_NANOSECONDS = Unit(N_("ns"), N_("nanoseconds"))
_SPEED = Unit(N_("m/s"), N_("metres a second"))
_HERTZ = Unit(N_("Hz"), N_("hertz"))
_RATE = Scientific("", N_("no unit"), exponent=-10)

_SECULAR = "86400 * 1.48082687e-8 * (MJD - 43144)"
_ANNUAL_TERM = Misprint(
    f"{_SECULAR} + 0.001657 * sin(radians(M_sun - 357.994))",
    N_("The textbook prints the sine of a difference. It must be the difference of two sines."),
)
_PERIGEE = "1000 * rho * turns * 6 * pi * GM / (c**2 * a * (1 - e**2))"
_MOTION = Misprint(
    _PERIGEE.replace("6 * pi", "4 * pi"),
    N_(
        "This is two thirds of the advance. The textbook's equations of motion give it, because they have 3 where 4 is right."
    ),
)

# fmt: off
_GIVENS = (
    Given("c", "c", N_("Speed of light"), _SPEED, 0, low=1e6, high=1e10),
    GRAVITATIONAL_CONSTANT,
    Given("a_E", "a_E", N_("Semi-major axis"), METRES, 0, low=6_300_000, high=6_400_000),
    Given("e2", "e_{E}²", N_("First eccentricity squared"), PLAIN, 8, low=0, high=0.1),
    SECOND_HARMONIC,
    ROTATION,
    Given("B", "B", N_("Latitude"), LATITUDE, 0),
    Given("MJD", "MJD", N_("Modified Julian date"), PLAIN, 0, low=0, high=100_000),
    Given("faster", "y", N_("Lead of the second clock, in parts in 10¹⁸"), PLAIN, 0, low=-2e6, high=2e6),
    Given("a", "a", N_("Semi-major axis of the orbit"), METRES, 0, low=6_500_000, high=400_000_000),
    Given("e", "e", N_("Eccentricity of the orbit"), PLAIN, 4, low=0, high=0.95),
    Given("E", "E", N_("Eccentric anomaly"), DEGREES, 0, low=-360, high=360),
    Given("f0", "f_0", N_("Frequency of the signal"), _HERTZ, 0, low=1),
    Given("z", "z", N_("Zenith distance of the satellite"), DEGREES, 0, low=0, high=90),
    Given("A", "A", N_("Azimuth of the satellite"), AZIMUTH, 0, low=0, high=360),
    Given("tau", "τ", N_("Time of the laser pulse, there and back"), _NANOSECONDS, 4, low=0, high=1e10),
    Given("D_rate", "D′", N_("Rate of change of the range"), _SPEED.with_sign, 0, low=-20_000, high=20_000),
    Given("V", "V", N_("Earth's speed round the Sun"), _SPEED, 0, low=0, high=500_000),
    Given("u", "u", N_("Angle from the Earth's velocity to the quasar"), DEGREES, 0, low=0, high=180),
    Given("base", "b", N_("Base between the radio telescopes"), METRES, 0, low=0, high=400_000_000),
)

SHEET = Sheet(_GIVENS, (
    Section("ground", N_("A clock at sea level"), (
        Row("Phi", "Φ", N_("Geocentric latitude"), LATITUDE, 4,
            "degrees(atan((1 - e2) * tan(radians(B))))", tolerance=0.002 / 3600),
        Row("r_Q", "r_Q", N_("Station's distance from the centre"), METRES, 4,
            "a_E * sqrt((1 - e2) / (1 - e2 * cos(radians(Phi))**2))", tolerance=0.001),
        Row("v_Q", "v_Q", N_("Station's speed"), _SPEED, 4, "omega * r_Q * cos(radians(Phi))", tolerance=0.001),
        Row("W0", "W_0", N_("Potential at sea level"), POTENTIAL, 1,
            "GM / r_Q * (1 - J2 * (a_E / r_Q)**2 * (1.5 * sin(radians(Phi))**2 - 0.5)) + v_Q**2 / 2"),
        Row("L_G", "L_G", N_("Slowing of a clock at sea level"), _RATE, 16, "W0 / c**2", result=True),
        Row("dH", "ΔH", N_("Height of the second clock"), METRES, 2, "1e-18 * faster * c**2 / 9.81", result=True),
    ), "my_ground", part="clocks"),
    Section("scales", N_("Scales of time"), (
        Row("TCG_TT", "Δ_G", N_("TCG less TT"), _TIME, 6, "86400 * L_G * (MJD - 43144)", result=True),
        Row("M_sun", "M", N_("Sun's mean anomaly"), AZIMUTH.in_minutes, 1, "357.529 + 0.98560028 * (MJD - 51544.5)"),
        Row("TCB_TCG", "Δ_B", N_("TCB less TCG"), _TIME, 7,
            f"{_SECULAR} + 0.001657 * (sin(radians(M_sun)) - sin(radians(357.994)))",
            tolerance=5e-7, result=True, misprints=(_ANNUAL_TERM,)),
    ), "my_ground", part="clocks"),
    Section("orbit", N_("A clock in orbit"), (
        Row("r", "r", N_("Satellite's distance from the centre"), METRES, 4, "a * (1 - e * cos(radians(E)))", tolerance=0.001),
        Row("v", "v", N_("Satellite's speed"), _SPEED, 3, "sqrt(GM * (2 / r - 1 / a))"),
        Row("by_height", "g_H", N_("Gain from the height"), MICROSECONDS_A_DAY, 3, "86400 * 1e6 * (W0 - GM / a) / c**2"),
        Row("by_speed", "g_v", N_("Gain from the speed"), MICROSECONDS_A_DAY, 3, "-86400 * 1e6 * GM / (2 * a * c**2)"),
        Row("gain", "g", N_("Gain over a clock at sea level"), MICROSECONDS_A_DAY, 3, "by_height + by_speed", result=True),
        Row("detuning", "δf", N_("Change of frequency before launch"), _HERTZ.with_sign, 4, "-f0 * gain / (86400 * 1e6)"),
        Row("periodic", "δt", N_("Periodic lead of the clock"), _NANOSECONDS.with_sign, 3,
            "-2e9 * sqrt(GM * a) * e * sin(radians(E)) / c**2", result=True),
    ), "my_satellite", part="clocks"),

    Section("range", N_("The range to the satellite"), (
        Row("D", "D", N_("Geometric range"), METRES, 4,
            "sqrt(r**2 - (r_Q * sin(radians(z)))**2) - r_Q * cos(radians(z))", tolerance=0.001),
        Row("shapiro", "δ_g", N_("Shapiro's delay, as a length"), METRES, 5,
            "2 * GM / c**2 * log((r + r_Q + D) / (r + r_Q - D))"),
        Row("D_laser", "D_L", N_("Range from the laser"), METRES, 4, "c * tau / 2e9 * (1 + L_G) - shapiro",
            tolerance=0.0001, result=True, control=()),
        Row("sagnac", "δ_S", N_("Sagnac correction to a one-way range"), METRES.with_sign, 3,
            "-v_Q * D * sin(radians(z)) * sin(radians(A)) / c", result=True),
        Row("k", "k", N_("Satellite clock's rate at this moment"), _RATE, 15, "L_G - (GM / r + v**2 / 2) / c**2"),
        Row("doppler", "Δf", N_("Frequency received, less that sent"), _HERTZ.with_sign, 4,
            "f0 * (k - D_rate / c) / (1 + D_rate / c)", result=True),
    ), "my_signal", part="signals"),
    Section("quasar", N_("A quasar, seen from the moving Earth"), (
        Row("aberration", "Δu", N_("Aberration"), SECONDS, 5,
            "rho * (V / c * sin(radians(u)) - (V / c)**2 * sin(radians(2 * u)) / 4)",
            result=True),
        Row("vlbi", "τ_b", N_("Lead of the wave at the front telescope"), _NANOSECONDS, 2, "1e9 * base * cos(radians(u)) / c"),
        Row("t_moving", "Δt", N_("Front event less rear, in the Earth's frame"), _NANOSECONDS.with_sign, 2,
            "-1e9 * V * base / (c**2 * sqrt(1 - (V / c)**2))", result=True),
    ), "my_quasar", part="signals"),

    Section("precessions", N_("Three turnings of the orbit"), (
        Row("turns", "n", N_("Revolutions in a year"), PLAIN, 2, "31557600 * sqrt(GM / a**3) / (2 * pi)"),
        Row("perigee", "Δ_p", N_("Advance of the perigee"), MILLISECONDS_A_YEAR, 1, _PERIGEE, result=True, misprints=(_MOTION,)),
        Row("node", "Δ_LT", N_("Lense-Thirring drift of the node"), MILLISECONDS_A_YEAR, 3,
            "1000 * rho * 31557600 * 2 * GM * 9.8e8 / (c**2 * a**3 * (1 - e**2)**1.5)", result=True),
        Row("de_sitter", "Δ_dS", N_("De Sitter's precession"), MILLISECONDS_A_YEAR, 2,
            "1000 * rho * 3 * pi * 1.3271244e20 / (c**2 * 1.495978707e11)", result=True),
    ), "my_precessions", part="orbit"),
))
# fmt: on
