"""The rows of lab 14. A closed loop of benchmarks is levelled, and a theodolite sights from the first to the last."""

from functools import partial

from geodesy_core.sheet.model import Given, Row, Section, Sheet
from geodesy_core.sheet.units import AZIMUTH, DEGREES, LATITUDE, LONGITUDE, METRES, PLAIN, SECONDS, TEXT, Unit
from geodesy_core.text.language import N_

MILLIGALS = Unit(N_("mGal"), N_("milligals"))
POTENTIAL = Unit(N_("m²/s²"), N_("m²/s²"))
EARTH_RADIUS = 6_371_000

_RISE, _SMALL_ANGLE = METRES.with_sign, SECONDS.with_sign
_given_column, _column = partial(Given, over="marks"), partial(Row, over="marks")

# fmt: off
MARKS = _given_column("marks", "", N_("Benchmarks"), TEXT, 0)
LATITUDES = _given_column("B", "B", N_("Geodetic latitude"), LATITUDE, 4)
NORMAL_GRAVITY = _column("gamma0", "γ_0", N_("Normal gravity on the ellipsoid"), MILLIGALS, 2,
    "978032.67715 * (1 + 0.001931851353 * sin(radians(B))**2) / sqrt(1 - 0.00669438002 * sin(radians(B))**2)")

_GIVENS = (
    Given("k", "k", N_("Coefficient of refraction"), PLAIN, 3, low=-5, high=5),
    Given("a", "a", N_("Reading on the back staff"), METRES, 4, low=0, high=5),
    Given("b", "b", N_("Reading on the fore staff"), METRES, 4, low=0, high=5),
    Given("d_a", "d_a", N_("Distance to the back staff"), METRES, 1, low=0, high=5000),
    Given("d_b", "d_b", N_("Distance to the fore staff"), METRES, 1, low=0, high=5000),
    Given("H_start", "H_0", N_("Normal height of the first benchmark"), METRES, 4, low=-500, high=9000),
    Given("zeta_start", "ζ_0", N_("Height anomaly at the first benchmark"), METRES, 4, low=-200, high=200),
    Given("D", "D", N_("Slope distance"), METRES, 3, low=1, high=500_000),
    Given("z12", "z_12", N_("Zenith distance, forward"), DEGREES, 2, low=1, high=179),
    Given("z21", "z_21", N_("Zenith distance, back"), DEGREES, 2, low=1, high=179),
    Given("alpha", "α", N_("Astronomical azimuth"), AZIMUTH, 2, low=0, high=360),
    Given("i1", "i_1", N_("Height of the instrument over the first benchmark"), METRES, 3, low=0, high=100),
    Given("i2", "i_2", N_("Height of the instrument over the last benchmark"), METRES, 3, low=0, high=100),
    MARKS,
    LATITUDES,
    _given_column("L", "L", N_("Geodetic longitude"), LONGITUDE, 4),
    _given_column("phi", "φ", N_("Astronomical latitude"), LATITUDE, 2),
    _given_column("lam", "λ", N_("Astronomical longitude"), LONGITUDE, 2),
    _given_column("g", "g", N_("Measured gravity"), MILLIGALS, 2, low=970_000, high=990_000),
    _given_column("h", "h", N_("Levelled rise to the next benchmark"), _RISE, 4, low=-9000, high=9000),
)

SHEET = Sheet(_GIVENS, (
    Section("level", N_("One set-up of a level"), (
        Row("f_a", "f_a", N_("Curvature and refraction, back sight"), METRES, 5, f"(1 - k) * d_a**2 / (2 * {EARTH_RADIUS})"),
        Row("f_b", "f_b", N_("Curvature and refraction, fore sight"), METRES, 5, f"(1 - k) * d_b**2 / (2 * {EARTH_RADIUS})"),
        Row("h_level", "h_{ab}", N_("Rise from the back staff to the fore staff"), _RISE, 4, "(a - f_a) - (b - f_b)",
            result=True),
    ), "my_level", part="heights"),
    Section("gravity", N_("Gravity and geopotential numbers"), (
        _column("H_sum", "H′", N_("Height by plain summing"), METRES, 4, "H_start + sum_above(h)"),
        NORMAL_GRAVITY,
        _column("gamma_m", "γ_m", N_("Mean normal gravity below the point"), MILLIGALS, 2, "gamma0 - 0.1543 * H_sum"),
        _column("dg", "Δg", N_("Free-air anomaly"), MILLIGALS.with_sign, 2, "g - gamma0 + 0.3086 * H_sum"),
        _column("dC", "ΔC", N_("Potential difference to the next benchmark"), POTENTIAL.with_sign, 3,
            "(g + following(g)) / 2 * h * 1e-5"),
        _column("C", "C", N_("Geopotential number"), POTENTIAL, 3, "gamma_m[0] * H_start * 1e-5 + sum_above(dC)"),
    ), "my_heights", part="heights"),
    Section("systems", N_("Three systems of heights"), (
        _column("H_normal", "H_γ", N_("Normal height"), METRES, 4, "C / gamma_m * 1e5", result=True),
        _column("H_ortho", "H_g", N_("Orthometric height"), METRES, 4, "C / (g + 0.0424 * H_sum) * 1e5", result=True),
        _column("H_dynamic", "H_d", N_("Dynamic height"), METRES, 4, "C / 980619.92 * 1e5", result=True),
        Row("W_h", "W_h", N_("Misclosure of the levelled rises"), _RISE, 4, "sum(h)"),
        Row("W_C", "W_C", N_("Misclosure of the potential"), POTENTIAL.with_sign, 3, "sum(dC)", control=("h",)),
    ), "my_heights", part="heights"),
    Section("corrections", N_("Normal heights by corrections to the rises"), (
        _column("f_normal", "f_γ", N_("Correction for the convergence of level surfaces"), _RISE, 4,
            "-(following(gamma0) - gamma0) * (H_sum + following(H_sum)) / (2 * gamma_m)"),
        _column("f_anomaly", "f_g", N_("Correction for the gravity anomaly"), _RISE, 4,
            "(dg + following(dg)) / (2 * gamma_m) * h"),
        _column("h_normal", "h_γ", N_("Difference of normal heights"), _RISE, 4, "h + f_normal + f_anomaly"),
        _column("H_corrected", "H_γ′", N_("Control: normal height"), METRES, 4, "H_start + sum_above(h_normal)",
            control=()),
        Row("W_theory", "W_t", N_("Misclosure of faultless levelling"), _RISE, 4, "-sum(f_normal + f_anomaly)"),
    ), "my_corrections", part="heights", added=True),
    Section("deflection", N_("Deflection of the vertical"), (
        _column("xi", "ξ", N_("Deflection in the meridian"), _SMALL_ANGLE, 3, "(phi - B) * 3600"),
        _column("eta", "η", N_("Deflection in the prime vertical"), _SMALL_ANGLE, 3, "(lam - L) * 3600 * cos(radians(phi))"),
        _column("xi_g", "ξ_γ", N_("Deflection from the normal plumb line"), _SMALL_ANGLE, 3,
            "xi - 0.171 * H_sum / 1000 * sin(radians(2 * B))"),
    ), "my_quasigeoid", part="quasigeoid"),
    Section("quasigeoid", N_("Astronomical levelling"), (
        Row("Bm", "B_m", N_("Mean latitude"), LATITUDE, 0, "(B[0] + B[-1]) / 2"),
        Row("N", "N", N_("Radius of the prime vertical"), METRES, 0, "6378137 / sqrt(1 - 0.00669438 * sin(radians(Bm))**2)"),
        Row("M", "M", N_("Radius of the meridian"), METRES, 0, "N / (1 + 0.0067395 * cos(radians(Bm))**2)"),
        _column("dx", "Δx", N_("Step north to the next benchmark"), _RISE, 0, "M * radians(following(B) - B)"),
        _column("dy", "Δy", N_("Step east to the next benchmark"), _RISE, 0,
            "N * cos(radians((B + following(B)) / 2)) * radians(following(L) - L)"),
        _column("tilt", "t", N_("Rise of the quasigeoid from the deflections"), _RISE, 4,
            "-((xi_g + following(xi_g)) * dx + (eta + following(eta)) * dy) / (2 * rho)"),
        _column("dzeta", "Δζ", N_("The same, with the term for gravity"), _RISE, 4,
            "tilt - (dg + following(dg)) / (2 * gamma_m) * h"),
        _column("zeta", "ζ", N_("Height anomaly"), METRES, 4, "zeta_start + sum_above(dzeta)", result=True),
        _column("H", "H", N_("Geodetic height"), METRES, 4, "H_normal + zeta", result=True),
    ), "my_quasigeoid", part="quasigeoid"),
    Section("trigonometric", N_("Trigonometric levelling"), (
        Row("R", "R", N_("Radius of the ellipsoid along the sight"), METRES, 0,
            "M * N / (N * cos(radians(alpha))**2 + M * sin(radians(alpha))**2)"),
        Row("Z12", "Z_12", N_("Zenith distance from the normal, forward"), DEGREES, 2,
            "z12 + (xi[0] * cos(radians(alpha)) + eta[0] * sin(radians(alpha))) / 3600"),
        Row("Z21", "Z_21", N_("Zenith distance from the normal, back"), DEGREES, 2,
            "z21 - (xi[-1] * cos(radians(alpha)) + eta[-1] * sin(radians(alpha))) / 3600"),
        Row("h_one", "h_12", N_("Rise from one end"), _RISE, 3,
            "D * cos(radians(Z12)) + (1 - k) * (D * sin(radians(Z12)))**2 / (2 * R) + i1 - i2"),
        Row("h_both", "h_m", N_("Rise from both ends"), _RISE, 3, "D * sin(radians((Z21 - Z12) / 2)) + i1 - i2", result=True),
        Row("k_found", "k′", N_("Coefficient of refraction on the day"), PLAIN, 4,
            "1 - R * radians(Z12 + Z21 - 180) / (D * sin(radians(Z12)))", tolerance=0.0005),
    ), "my_sight", part="sight"),
    Section("distance", N_("The slope distance on the ellipsoid"), (
        Row("H1", "H_P", N_("Geodetic height of the instrument"), METRES, 3, "H[0] + i1"),
        Row("H2", "H_Q", N_("Geodetic height of the target"), METRES, 3, "H[-1] + i2"),
        Row("c", "c", N_("Chord of the ellipsoid"), METRES, 4,
            "sqrt((D**2 - (H2 - H1)**2) / ((1 + H1 / R) * (1 + H2 / R)))", tolerance=0.0005),
        Row("s", "s", N_("Length of the geodesic"), METRES, 4, "c + c**3 / (24 * R**2)", result=True),
    ), "my_reductions", part="sight"),
    Section("direction", N_("The direction on the ellipsoid"), (
        Row("delta1", "δ_1", N_("Correction for the deflection"), _SMALL_ANGLE, 3,
            "(eta[0] * cos(radians(alpha)) - xi[0] * sin(radians(alpha))) * cot(radians(z12))"),
        Row("delta2", "δ_2", N_("Correction for the target's height"), _SMALL_ANGLE, 4,
            "rho * 0.00669438 * H2 / (2 * M) * cos(radians(Bm))**2 * sin(radians(2 * alpha))"),
        Row("delta3", "δ_3", N_("Correction from the normal section to the geodesic"), _SMALL_ANGLE, 6,
            "-rho * 0.00669438 * s**2 / (12 * N**2) * cos(radians(Bm))**2 * sin(radians(2 * alpha))"),
        Row("laplace", "δ_L", N_("Laplace correction"), _SMALL_ANGLE, 3, "-eta[0] * tan(radians(phi[0]))"),
        Row("A", "A", N_("Laplace azimuth of the geodesic"), AZIMUTH, 3,
            "alpha + (laplace + delta1 + delta2 + delta3) / 3600", result=True),
    ), "my_reductions", part="sight"),
))
# fmt: on
