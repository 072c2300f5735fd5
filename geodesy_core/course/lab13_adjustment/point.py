"""A new point from rounds of directions and distances: station adjustment, reductions, and parameters."""

import cmath
import math
from typing import TYPE_CHECKING, Any

import numpy as np

from geodesy_core.course.lab13_adjustment.common import SQUARES, SQUARES_AGAIN, by_parameters
from geodesy_core.drawing.figure import BLUE, GREY, INK, RED, bare_axes, new_figure
from geodesy_core.geodesy.chance import Chance
from geodesy_core.sheet.lab import Control
from geodesy_core.sheet.model import Given, Lines, Row, Section, Values
from geodesy_core.sheet.units import AZIMUTH, METRES, MILLIMETRES, PLAIN, SECONDS, TEXT, Unit
from geodesy_core.survey.network.plan import Plan
from geodesy_core.text.language import N_, _

if TYPE_CHECKING:
    from matplotlib.figure import Figure

ROUNDS = (1, 2, 3)
SIGMA_DIRECTION, SIGMA_DISTANCE = 1.0, 5.0
SECONDS_PER_MILLIMETRE = Unit(N_("″/mm"), N_("arc seconds per millimetre"), signed=True)
DECIMAL_DEGREES = Unit("°", N_("degrees"))


def each(key: str, symbol: str, label: str, unit: Unit, digits: int, formula: str, **options: Any) -> Row:
    """A row with a value for each target."""
    return Row(key, symbol, label, unit, digits, formula, over="target", **options)


# fmt: off
GIVENS = (
    Given("x0", "x_0", N_("Approximate x of the new point"), METRES, 1, low=-1e8, high=1e8),
    Given("y0", "y_0", N_("Approximate y of the new point"), METRES, 1, low=-1e8, high=1e8),
    Given("e", "e", N_("Offset of the instrument"), METRES, 3, low=0, high=1000),
    Given("theta", "θ", N_("Angle from the centre to the first target"), AZIMUTH.in_minutes, 0, low=0, high=360),
    Given("sigma_M", "σ_M", N_("Standard deviation of a direction"), SECONDS, 1, low=0.01, high=3600),
    Given("sigma_S", "σ_S", N_("Standard deviation of a distance"), MILLIMETRES, 1, low=0.01, high=10_000),
    Lines("target", "", N_("Target"), TEXT, 0, over="target", count=range(3, 31)),
    Given("X", "X", N_("x of the fixed point"), METRES, 3, over="target", low=-1e8, high=1e8),
    Given("Y", "Y", N_("y of the fixed point"), METRES, 3, over="target", low=-1e8, high=1e8),
    *(Given(f"R{k}", f"R_{k}", N_("Circle reading in a round"), AZIMUTH, 1, over="target", low=0, high=360) for k in ROUNDS),
    Given("D", "D", N_("Measured distance, on the plane"), METRES, 3, over="target", low=0.001, high=1e6),
    Given("e1", "e_1", N_("Offset of the target"), METRES, 3, over="target", low=0, high=1000),
    Given("theta1", "θ_1", N_("Angle at the target from its centre to the station"), AZIMUTH.in_minutes, 0,
          over="target", low=0, high=360),
)

SECTIONS = (
    Section("rounds", N_("Station adjustment"), (
        *(each(f"M{k}", f"M_{k}", N_("Direction in a round, from the first target"), AZIMUTH, 1,
               f"(R{k} - R{k}[0]) % 360", tolerance=0.05 / 3600) for k in ROUNDS),
        each("M_mean", "M_m", N_("Mean direction"), AZIMUTH, 2, "(M1 + M2 + M3) / 3"),
        *(each(f"u{k}", f"u_{k}", N_("Deviation of a round from the mean"), SECONDS.with_sign, 2,
               f"(M{k} - M_mean) * 3600") for k in ROUNDS),
        Row("mu_round", "μ_R", N_("Error of a direction in one round"), SECONDS, 2,
            "sqrt((sum(u1**2 + u2**2 + u3**2) - len(u1) * (mean(u1)**2 + mean(u2)**2 + mean(u3)**2)) / (2 * (len(u1) - 1)))"),
        Row("m_mean", "m_M", N_("Error of a mean direction"), SECONDS, 2, "mu_round / sqrt(3)"),
    ), task="my_station", part="point"),
    Section("centring", N_("Reduction to the centres"), (
        each("c", "c", N_("Centring correction"), SECONDS.with_sign, 2, "rho * e * sin(radians(M_mean + theta)) / D"),
        each("r", "r", N_("Target correction"), SECONDS.with_sign, 2, "rho * e1 * sin(radians(theta1)) / D"),
        each("M", "M", N_("Direction between the centres"), AZIMUTH, 2, "M_mean + (c + r) / 3600"),
        each("S", "S", N_("Distance between the centres"), METRES, 4,
             "D - e * cos(radians(M_mean + theta)) - e1 * cos(radians(theta1))"),
    ), task="my_station", part="point"),
    Section("equations", N_("Observation equations"), (
        each("S0", "S_0", N_("Distance from the approximate point"), METRES, 4, "hypot(X - x0, Y - y0)"),
        each("alpha0", "α_0", N_("Bearing from the approximate point"), AZIMUTH, 2, "degrees(atan2(Y - y0, X - x0)) % 360"),
        each("z", "z", N_("Orientation of the circle, less its first value"), SECONDS.with_sign, 2,
             "((alpha0 - M - alpha0[0] + M[0] + 180) % 360 - 180) * 3600"),
        each("a_M", "a_M", N_("Coefficient of δx in a direction"), SECONDS_PER_MILLIMETRE, 5,
             "rho / 1000 * (sin(radians(alpha0)) / S0 - mean(sin(radians(alpha0)) / S0))"),
        each("b_M", "b_M", N_("Coefficient of δy in a direction"), SECONDS_PER_MILLIMETRE, 5,
             "-rho / 1000 * (cos(radians(alpha0)) / S0 - mean(cos(radians(alpha0)) / S0))", on_request=True,
             rule=N_("The turn of the bearing when P moves 1 mm east, less the mean of that column.")),
        each("l_M", "l_M", N_("Free term of a direction"), SECONDS.with_sign, 2, "z - mean(z)"),
        each("a_S", "a_S", N_("Coefficient of δx in a distance"), PLAIN.with_sign, 5, "-cos(radians(alpha0))",
             on_request=True, rule=N_("The change of the distance when P moves 1 mm north.")),
        each("b_S", "b_S", N_("Coefficient of δy in a distance"), PLAIN.with_sign, 5, "-sin(radians(alpha0))",
             on_request=True, rule=N_("The change of the distance when P moves 1 mm east.")),
        each("l_S", "l_S", N_("Free term of a distance"), MILLIMETRES.with_sign, 1, "(S0 - S) * 1000",
             on_request=True, rule=N_("The computed distance less the measured one, between the centres.")),
    ), task="my_equations", part="point"),
    Section("normal", N_("Normal equations"), (
        Row("p_S", "p_S", N_("Weight of a distance"), PLAIN, 6, "(sigma_M / sigma_S)**2"),
        Row("Nxx", "N_{xx}", N_("Element of the normal matrix"), PLAIN, 6, "sum(a_M**2) + p_S * sum(a_S**2)"),
        Row("Nxy", "N_{xy}", N_("Element of the normal matrix"), PLAIN, 6, "sum(a_M * b_M) + p_S * sum(a_S * b_S)",
            on_request=True, rule=N_("Over all measurements, the sum of p·a·b.")),
        Row("Nyy", "N_{yy}", N_("Element of the normal matrix"), PLAIN, 6, "sum(b_M**2) + p_S * sum(b_S**2)",
            on_request=True, rule=N_("Over all measurements, the sum of p·b·b.")),
        Row("Lx", "L_x", N_("Free term of a normal equation"), PLAIN.with_sign, 4, "sum(a_M * l_M) + p_S * sum(a_S * l_S)"),
        Row("Ly", "L_y", N_("Free term of a normal equation"), PLAIN.with_sign, 4, "sum(b_M * l_M) + p_S * sum(b_S * l_S)",
            on_request=True, rule=N_("Over all measurements, the sum of p·b·l.")),
        Row("Qxx", "Q_{xx}", N_("Element of the inverse matrix"), PLAIN, 4, "Nyy / (Nxx * Nyy - Nxy**2)"),
        Row("Qxy", "Q_{xy}", N_("Element of the inverse matrix"), PLAIN, 4, "-Nxy / (Nxx * Nyy - Nxy**2)"),
        Row("Qyy", "Q_{yy}", N_("Element of the inverse matrix"), PLAIN, 4, "Nxx / (Nxx * Nyy - Nxy**2)"),
        Row("dx", "δx", N_("Correction to x"), MILLIMETRES.with_sign, 2, "-(Qxx * Lx + Qxy * Ly)", tolerance=0.1),
        Row("dy", "δy", N_("Correction to y"), MILLIMETRES.with_sign, 2, "-(Qxy * Lx + Qyy * Ly)", tolerance=0.1),
        Row("x", "x", N_("Adjusted x of the new point"), METRES, 4, "x0 + dx / 1000", result=True),
        Row("y", "y", N_("Adjusted y of the new point"), METRES, 4, "y0 + dy / 1000", result=True),
    ), task="my_point", part="point"),
    Section("accuracy", N_("Accuracy of the new point"), (
        each("v_M", "v_M", N_("Residual of a direction"), SECONDS.with_sign, 2, "a_M * dx + b_M * dy + l_M"),
        each("v_S", "v_S", N_("Residual of a distance"), MILLIMETRES.with_sign, 1, "a_S * dx + b_S * dy + l_S"),
        each("w_M", "w_M", N_("Standardised residual of a direction"), PLAIN.with_sign, 2,
             "v_M / (sigma_M * sqrt(1 - 1 / len(M) - a_M**2 * Qxx - 2 * a_M * b_M * Qxy - b_M**2 * Qyy))"),
        each("w_S", "w_S", N_("Standardised residual of a distance"), PLAIN.with_sign, 2,
             "v_S / (sigma_M * sqrt(1 / p_S - a_S**2 * Qxx - 2 * a_S * b_S * Qxy - b_S**2 * Qyy))"),
        Row("mu", "μ", N_("Unit-weight error"), SECONDS, 3, "sqrt((sum(v_M**2) + p_S * sum(v_S**2)) / (2 * len(M) - 3))",
            tolerance=0.01, result=True),
        Row("m_x", "m_x", N_("Standard deviation of x"), MILLIMETRES, 2, "mu * sqrt(Qxx)", result=True),
        Row("m_y", "m_y", N_("Standard deviation of y"), MILLIMETRES, 2, "mu * sqrt(Qyy)", result=True),
        Row("major", "m_{max}", N_("Major semi-axis of the error ellipse"), MILLIMETRES, 2,
            "mu * sqrt((Qxx + Qyy + hypot(Qxx - Qyy, 2 * Qxy)) / 2)", result=True),
        Row("minor", "m_{min}", N_("Minor semi-axis of the error ellipse"), MILLIMETRES, 2,
            "mu * sqrt((Qxx + Qyy - hypot(Qxx - Qyy, 2 * Qxy)) / 2)", result=True),
        Row("phi", "φ", N_("Bearing of the major axis"), DECIMAL_DEGREES, 1,
            "(degrees(atan2(2 * Qxy, Qxx - Qyy)) / 2) % 180", result=True),
    ), task="my_accuracy", part="point"),
    Section("point_control", N_("Control of the new point"), (
        Row("pvv", "Ω", SQUARES, PLAIN, 2, "sum(v_M**2) + p_S * sum(v_S**2)"),
        Row("pvv_again", "Ω′", SQUARES_AGAIN, PLAIN, 2, "sum(l_M**2) + p_S * sum(l_S**2) + Lx * dx + Ly * dy", control=()),
    ), task="my_point_control", part="point", added=True),
)
# fmt: on


def _polar(length: float, bearing: float) -> complex:
    return cmath.rect(length, math.radians(bearing))


def _bearing(line: complex) -> float:
    return math.degrees(cmath.phase(line))


def variant(n: int) -> Values:
    """Simulated by exact geometry, with the instrument and the targets off their centres."""
    chance = Chance("adjustment", "point", n)
    centre = complex(6000 + 100 * n + chance.uniform(0, 99), 4000 + 100 * n + chance.uniform(0, 99))
    first = chance.uniform(0, 360)
    spread = chance.choice([(0, 28, 56, 84, 112), (0, 26, 52, 185, 212), (0, 30, 165, 192, 220)])
    near = [centre + _polar(chance.uniform(1400, 3000), first + turn + chance.uniform(-8, 8)) for turn in spread]
    fixed = [complex(round(place.real, 3), round(place.imag, 3)) for place in near]
    e, theta = round(chance.uniform(0.04, 0.15), 3), chance.integer(0, 719) / 2
    e1 = [round(chance.uniform(0.02, 0.12), 3) for _place in fixed]
    theta1 = [chance.integer(0, 719) / 2 for _place in fixed]

    instrument, targets = centre, fixed
    for _pass in range(3):  # the angular elements are measured from sights that they themselves move
        instrument = centre - _polar(e, _bearing(targets[0] - instrument) - theta)
        targets = [
            place - _polar(offset, _bearing(instrument - target) - angle)
            for place, target, offset, angle in zip(fixed, targets, e1, theta1, strict=True)
        ]
    sights = [target - instrument for target in targets]

    def readings(setting: float) -> Any:
        zero = _bearing(sights[0]) - setting - chance.uniform(20, 50) / 3600
        seconds = (
            (_bearing(sight) - zero) % 360 * 3600 + chance.normal(SIGMA_DIRECTION * math.sqrt(3)) for sight in sights
        )
        return np.array([round(reading, 1) / 3600 for reading in seconds])

    return {
        "x0": round(centre.real + chance.uniform(-0.2, 0.2), 1),
        "y0": round(centre.imag + chance.uniform(-0.2, 0.2), 1),
        "e": e,
        "theta": theta,
        "sigma_M": SIGMA_DIRECTION,
        "sigma_S": SIGMA_DISTANCE,
        "target": np.array([f"K{number}" for number in range(1, len(fixed) + 1)]),
        "X": np.real(fixed),
        "Y": np.imag(fixed),
        **{f"R{k}": readings((k - 1) * (60 + 10 / 60)) for k in ROUNDS},
        "D": np.array([round(abs(sight) + chance.normal(SIGMA_DISTANCE / 1000), 3) for sight in sights]),
        "e1": np.array(e1),
        "theta1": np.array(theta1),
    }


def exact(values: Values) -> Values:
    names = [str(number) for number in range(len(values["target"]))]
    observations = [
        (kind, "P", name, value, values[f"sigma_{key}"])
        for kind, key in (("direction", "M"), ("distance", "S"))
        for name, value in zip(names, values[key], strict=True)
    ]
    keys = ("x", "y", "mu", "m_x", "m_y", "major", "minor", "phi")

    def results(result: Any) -> Values:
        mu = result.unit_weight_error * values["sigma_M"]
        return dict(zip(keys, (*result.places["P"], mu, *result.deviations("P"), *result.ellipse("P")), strict=True))

    return by_parameters(
        dict(zip(names, np.column_stack([values["X"], values["Y"]]), strict=True)), observations, results
    )


def controls(values: Values) -> list[Control]:
    rounds = np.array([values[f"M{k}"] for k in ROUNDS])
    sizes = abs(np.hstack([values["w_M"], values["w_S"]]))
    kind, line = divmod(int(np.argmax(sizes)), len(values["target"]))
    blunder = (_("Look first at the direction to {target}."), _("Look first at the distance to {target}."))[kind]
    return [
        Control(_("Largest spread of a direction over the rounds"), np.ptp(rounds, axis=0).max() * 3600, 15, SECONDS, 1,
                _("Check the circle readings.")),
        Control(_("Shift from the approximate point"), np.hypot(values["dx"], values["dy"]) / 1000, 1, METRES, 3,
                _("The equations are linear only near the approximate point. Put x and y in its place, and solve again.")),
        Control(_("Largest standardised residual"), sizes.max(), 3.3, PLAIN, 2, blunder.format(target=values["target"][line])),
    ]  # fmt: skip


def draw_ellipse(values: Values) -> "Figure":
    targets = [str(name) for name in values["target"]]
    places = dict(zip(targets, zip(values["X"], values["Y"], strict=True), strict=True))
    plan = Plan(places | {"P": (values["x0"], values["y0"])})
    plan.lines(("P", name) for name in targets)
    plan.ellipses({"P": (values["major"], values["minor"], values["phi"])}, inches=0.5)
    plan.points(values["target"])
    plan.ground_bar()
    return plan.figure


def draw_centring(_values: Values) -> "Figure":
    figure = new_figure(6.5, 2.7)
    axes = bare_axes(figure)
    axes.set(xlim=(-1.2, 7), ylim=(-1.3, 2))
    spots = {"J": 0.1 + 0j, "P": -0.6 - 0.8j, "V": 5.6 + 0.5j, "K": 6.2 - 0.5j, "0": 0.8 + 1.7j}

    def text(spot: complex, label: str, colour: str = INK) -> None:
        axes.text(spot.real, spot.imag, label, ha="center", va="center", color=colour)

    for ends, label, side, colour, style in (
        ("JV", "$D$", 0.2j, BLUE, "-"),
        ("PK", "$S$", -0.22j, INK, "-"),
        ("JP", "$e$", 0.2 - 0.13j, RED, "-"),
        ("VK", "$e_1$", 0.25 + 0.05j, RED, "-"),
        ("J0", "", 0, GREY, "--"),
    ):
        line = np.array([spots[name] for name in ends])
        axes.plot(line.real, line.imag, style, color=colour, linewidth=1.1)
        text(line.mean() + side, label, colour)
    for (start, at, end), radius, label in (
        ("PJ0", 0.35, r"$\theta$"),
        ("0JV", 0.6, "$M_m$"),
        ("KVJ", 0.35, r"$\theta_1$"),
    ):
        first, last = (cmath.phase(spots[name] - spots[at]) for name in (start, end))
        turns = np.exp(1j * (first - np.linspace(0, (first - last) % math.tau, 31)))
        axes.plot((arc := spots[at] + radius * turns).real, arc.imag, color=INK, linewidth=0.7)
        text(spots[at] + (radius + 0.22) * turns[15], label)
    for name, offset in {"J": 0.14 - 0.17j, "P": -0.25, "V": 0.25j, "K": 0.25}.items():
        axes.plot(spots[name].real, spots[name].imag, "^" if name in "PK" else "o", color=INK, markersize=5)
        text(spots[name] + offset, f"${name}$")
    text(spots["0"] + 0.3, "$0°$", GREY)
    return figure
