"""The rows of lab 17. Gravity is known round a point O, and stations A, B and C stand about it."""

from functools import partial

from geodesy_core.course.further import fixed_lines
from geodesy_core.course.lab13_adjustment.common import solve
from geodesy_core.course.lab14_heights.rows import MILLIGALS
from geodesy_core.sheet.model import Given, Lines, Misprint, Row, Section, Sheet
from geodesy_core.sheet.units import AZIMUTH, DEGREES, KILOMETRES, METRES, PLAIN, RADIANS, SECONDS, TEXT
from geodesy_core.text.language import N_

SECTORS = ("N", "NE", "E", "SE", "S", "SW", "W", "NW")
LINES = {
    "ring": [str(number) for number in range(1, 10)],
    "station": ["A", "B", "C"],
    "way": ["Δζ′", "Δζ"],
    "sight": ["1", "2"],
    "component": ["ξ", "η"],
    "spot": ["1", "2", "3", "4"],
    "track": ["1–2", "3–4"],
}

_TILT, _RISE, _ANOMALY = SECONDS.with_sign, METRES.with_sign, MILLIGALS.with_sign
_ring, _station = partial(Row, over="ring"), partial(Row, over="station")
_deflection = partial(Given, unit=_TILT, digits=2, over="station", low=-300, high=300)
_height = partial(Given, unit=METRES, digits=3, low=-1000, high=10_000)
_ONE_TRACK = N_(
    "The textbook takes both components from one track, but a track gives only the part along itself. Solve for "
    "both tracks."
)
_NO_MINUS = N_("The textbook's formula shows no minus, but the surface falls where the zenith leans.")
_SEA_SLOPE = "rho * column(zeta_sea[1] - zeta_sea[0], zeta_sea[3] - zeta_sea[2]) / s_sea"


def _along(source: str, symbol: str, label: str) -> Row:
    formula = f"xi_{source} * cos(radians(A_AB)) + eta_{source} * sin(radians(A_AB))"
    return _station(f"th_{source}", symbol, label, _TILT, 3, formula, tolerance=0.005)


def _one_track(line: int) -> Misprint:
    return Misprint(
        f"th_sea[{line}] * column(cos(radians(A_track[{line}])), sin(radians(A_track[{line}])))", _ONE_TRACK
    )


# fmt: off
_GIVENS = (
    Given("R", "R", N_("Mean radius of the Earth"), KILOMETRES, 0, low=6000, high=7000),
    Given("G", "G", N_("Mean gravity"), MILLIGALS, 0, low=970_000, high=990_000),
    Given("g0", "g_0", N_("Anomaly at O"), _ANOMALY, 1, low=-1000, high=1000),
    _height("H0", "H_O", N_("Geodetic height of O")),
    Lines("ring", "", N_("Rings of the template"), TEXT, 0, over="ring", count=range(1, 101)),
    Given("r_in", "r", N_("Inner radius"), KILOMETRES, 0, over="ring", low=0.1, high=20_000),
    Given("r_out", "r′", N_("Outer radius"), KILOMETRES, 0, over="ring", low=0.1, high=20_000),
    *(Given(f"g{sector}", f"g_{sector}", N_("Mean anomaly in the sector"), _ANOMALY, 1, over="ring", low=-1000, high=1000)
      for sector in SECTORS),
    fixed_lines("station", N_("Known stations"), LINES),
    Given("x", "x", N_("Northward component"), KILOMETRES, 1, over="station", low=-1000, high=1000),
    Given("y", "y", N_("Eastward component"), KILOMETRES, 1, over="station", low=-1000, high=1000),
    _deflection("xi_astro", "ξ_a", N_("Deflection north, from the stars")),
    _deflection("eta_astro", "η_a", N_("Deflection east, from the stars")),
    _deflection("xi_grav", "ξ_g", N_("Deflection north, from gravity")),
    _deflection("eta_grav", "η_g", N_("Deflection east, from gravity")),
    _height("zeta_grav", "ζ_g", N_("Height anomaly, from gravity"), over="station"),
    _height("H", "H", N_("Geodetic height"), over="station"),
    _height("H_normal", "H_γ", N_("Normal height"), over="station"),
    Given("M_zeta", "M_ζ", N_("Allowed error of the height anomaly"), METRES, 1, low=0.01, high=100),
    Given("route", "L", N_("Length of the levelling"), KILOMETRES, 0, low=1, high=40_000),
    fixed_lines("way", N_("Without gravity, and with it"), LINES),
    fixed_lines("sight", N_("Sights from O"), LINES),
    Given("north", "Δx", N_("Northward component"), METRES, 3, over="sight", low=-100_000, high=100_000),
    Given("east", "Δy", N_("Eastward component"), METRES, 3, over="sight", low=-100_000, high=100_000),
    Given("up", "Δh", N_("Upward component"), METRES, 3, over="sight", low=-100_000, high=100_000),
    Given("z", "z", N_("Zenith distance from the plumb line"), DEGREES, 2, over="sight", low=1, high=179),
    fixed_lines("component", N_("Components of a deflection"), LINES),
    Given("s_sea", "s", N_("Distance between the points of a track"), METRES, 0, low=100, high=500_000),
    fixed_lines("spot", N_("Points at sea"), LINES),
    Given("H_sat", "H_s", N_("Geodetic height of the satellite"), METRES, 3, over="spot", low=0, high=5e7),
    Given("h_alt", "h", N_("Altimeter's range"), METRES, 3, over="spot", low=0, high=5e7),
    Given("tide", "t", N_("Tide"), _RISE, 3, over="spot", low=-20, high=20),
    Given("sea_topo", "τ", N_("Topography of the sea"), _RISE, 3, over="spot", low=-20, high=20),
    fixed_lines("track", N_("Tracks"), LINES),
    Given("A_track", "A_t", N_("Azimuth of the track"), AZIMUTH, 0, over="track", low=0, high=360),
)

SHEET = Sheet(_GIVENS, (
    Section("kernels", N_("How much each ring counts"), (
        _ring("psi", "ψ", N_("Angular distance of the ring"), RADIANS, 8, "(r_in + r_out) / (2 * R)", tolerance=1e-7),
        _ring("dpsi", "Δψ", N_("Width of the ring"), RADIANS, 8, "(r_out - r_in) / R", tolerance=1e-7),
        _ring("k", "k", N_("Sine of half the distance"), PLAIN, 9, "sin(psi / 2)", tolerance=5e-8),
        _ring("S", "S", N_("Stokes's function"), PLAIN, 2, "1 / k - 6 * k + 1 - cos(psi) * (5 + 3 * log(k + k**2))"),
        _ring("Q", "Q", N_("Vening Meinesz's function"), PLAIN, 3,
            "rho / (2 * G) * (1 - k**2) * (1 / k + 12 * k - 32 * k**2 + 3 / (1 + k) - 12 * k**2 * log(k + k**2))"),
    ), "my_template", part="gravity"),
    Section("rings", N_("What each ring gives"), (
        _ring("g_mean", "g_m", N_("Mean anomaly of the ring"), _ANOMALY, 3,
            "(gN + gNE + gE + gSE + gS + gSW + gW + gNW) / 8", tolerance=0.01),
        _ring("g_cos", "g_x", N_("North less south"), _ANOMALY, 2, "gN - gS + (gNE + gNW - gSE - gSW) / sqrt(2)"),
        _ring("g_sin", "g_y", N_("East less west"), _ANOMALY, 2, "gE - gW + (gNE + gSE - gNW - gSW) / sqrt(2)"),
        _ring("zeta_ring", "δζ", N_("Share of the height anomaly"), _RISE, 4,
            "1000 * R / (2 * G) * g_mean * S * sin(psi) * dpsi", tolerance=0.0005),
        _ring("xi_ring", "δξ", N_("Share of the deflection north"), _TILT, 4, "-Q * dpsi * g_cos / 8", tolerance=0.001),
        _ring("eta_ring", "δη", N_("Share of the deflection east"), _TILT, 4, "-Q * dpsi * g_sin / 8", tolerance=0.001),
    ), "my_template", part="gravity"),
    Section("near", N_("The whole template"), (
        Row("zeta_local", "ζ_l", N_("Height anomaly from the template"), _RISE, 3,
            "sum(zeta_ring) + 1000 * r_in[0] * g0 / G", result=True),
        Row("inner", "c", N_("Factor of the innermost circle"), PLAIN, 6, "rho * r_in[0] / (8 * G * R * psi[0])",
            tolerance=1e-5),
        Row("xi_local", "ξ_l", N_("Deflection north, from the template"), _TILT, 3,
            "sum(xi_ring) - inner * g_cos[0]", result=True),
        Row("eta_local", "η_l", N_("Deflection east, from the template"), _TILT, 3,
            "sum(eta_ring) - inner * g_sin[0]", result=True),
    ), "my_template", part="gravity"),
    Section("far", N_("The far zones"), (
        _station("w", "w", N_("Weight of the station at O"), PLAIN, 5,
            "solve(column(1, x[0], y[0]), column(1, x[1], y[1]), column(1, x[2], y[2]), column(1, 0, 0))", tolerance=0.0001),
        Row("xi", "ξ", N_("Deflection in the meridian"), _TILT, 2, "xi_local + sum(w * (xi_astro - xi_grav))", result=True),
        Row("eta", "η", N_("Deflection in the prime vertical"), _TILT, 2, "eta_local + sum(w * (eta_astro - eta_grav))",
            result=True),
        _station("zeta_known", "ζ_k", N_("Height anomaly at the station"), METRES, 3, "H - H_normal"),
        Row("zeta", "ζ", N_("Height anomaly"), METRES, 3, "zeta_local + sum(w * (zeta_known - zeta_grav))", result=True),
        Row("H0_normal", "H_γO", N_("Normal height of O"), METRES, 3, "H0 - zeta", result=True),
    ), "my_point", part="gravity"),

    Section("levelling", N_("Levelling the quasigeoid from A to B"), (
        Row("s_AB", "s_AB", N_("Distance from A to B"), METRES, 0, "1000 * hypot(x[1] - x[0], y[1] - y[0])"),
        Row("A_AB", "A_AB", N_("Azimuth from A to B"), AZIMUTH.in_minutes, 1, "degrees(atan2(y[1] - y[0], x[1] - x[0]))"),
        _along("astro", "θ_a", N_("Deflection along AB, from the stars")),
        _along("grav", "θ_g", N_("Deflection along AB, from gravity")),
        Row("dzeta_astro", "Δζ′", N_("Rise of the quasigeoid, from the stars alone"), _RISE, 3,
            "-s_AB * (th_astro[0] + th_astro[1]) / (2 * rho)", result=True),
        Row("dzeta", "Δζ", N_("Rise of the quasigeoid, with gravity"), _RISE, 3,
            "dzeta_astro + zeta_grav[1] - zeta_grav[0] + s_AB * (th_grav[0] + th_grav[1]) / (2 * rho)", result=True),
        Row("spacing", "l", N_("Greatest spacing of astronomical stations"), KILOMETRES, 1,
            "column(rho * M_zeta / (170 * sqrt(route)), (rho * M_zeta / 500)**2 / route)", over="way"),
    ), "my_levelling", part="levelling"),

    Section("sights", N_("The deflection from two sights"), (
        Row("A_sight", "A", N_("Azimuth of the sight"), AZIMUTH, 0, "degrees(atan2(east, north))", over="sight"),
        Row("z_normal", "Z", N_("Zenith distance from the normal"), DEGREES, 3,
            "degrees(atan2(hypot(north, east), up))", over="sight", tolerance=0.01 / 3600),
        Row("tilt", "u", N_("Deflection at O"), _TILT, 2,
            "solve(cos(radians(A_sight)), sin(radians(A_sight)), 3600 * (z_normal - z))", over="component", result=True),
    ), "my_sights", part="satellites"),
    Section("sea", N_("The deflection from two altimeter tracks"), (
        Row("zeta_sea", "ζ_s", N_("Height of the geoid"), METRES, 3, "H_sat - h_alt - tide - sea_topo", over="spot"),
        Row("th_sea", "θ_s", N_("Deflection along the track"), _TILT, 3, f"-{_SEA_SLOPE}", over="track",
            tolerance=0.01, misprints=(Misprint(_SEA_SLOPE, _NO_MINUS),)),
        Row("tilt_sea", "u_s", N_("Deflection at the crossing"), _TILT, 2,
            "solve(cos(radians(A_track)), sin(radians(A_track)), th_sea)", over="component", result=True,
            misprints=(_one_track(0), _one_track(1))),
    ), "my_altimetry", part="satellites"),
), {"solve": solve})
# fmt: on
