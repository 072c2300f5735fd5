"""Lab 8's polygon, adjusted by that lab's simple rule and by least squares."""

from typing import TYPE_CHECKING, Any

import numpy as np

from geodesy_core.course import lab08_traverse
from geodesy_core.course.lab13_adjustment.common import by_parameters
from geodesy_core.drawing.figure import AMBER, BLUE
from geodesy_core.sheet.lab import Control
from geodesy_core.sheet.model import Given, Lines, Row, Section, Values
from geodesy_core.sheet.units import AZIMUTH, METRES, MILLIMETRES, PLAIN, SECONDS, SQUARE_METRES, TEXT, Unit
from geodesy_core.sheet.views import value_tables
from geodesy_core.survey.network.plan import Plan, round_down
from geodesy_core.text.language import N_, _
from geodesy_core.text.numbers import format_short

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_HELD_BEARING = 0.001
"""A standard deviation in arc seconds that is as good as none."""


def each(key: str, symbol: str, label: str, unit: Unit, digits: int, formula: str, **options: Any) -> Row:
    """A row with a value for each station, or for the side that leaves it."""
    return Row(key, symbol, label, unit, digits, formula, over="station", **options)


# fmt: off
GIVENS = (
    Given("x_start", "x_H", N_("x of Hora"), METRES, 2, low=-1e8, high=1e8),
    Given("y_start", "y_H", N_("y of Hora"), METRES, 2, low=-1e8, high=1e8),
    Given("alpha_start", "α_H", N_("Bearing of the first side"), AZIMUTH.in_minutes, 1, low=0, high=360),
    Given("sigma_beta", "σ_β", N_("Standard deviation of an angle"), SECONDS, 0, low=0.1, high=3600),
    Given("T", "T", N_("A side's length over its standard deviation"), PLAIN, 0, low=10, high=1e7),
    Lines("station", "", N_("Stations of the polygon"), TEXT, 0, over="station", count=range(3, 101)),
    Given("beta", "β", N_("Measured angles"), AZIMUTH.in_minutes, 1, over="station", low=0, high=360),
    Given("side", "s", N_("Side to the next station"), METRES, 2, over="station", low=0.01, high=1e5),
)

SIMPLE = (
    each("x_simple", "x′", N_("x by the simple rule"), METRES, 3, "x_start + sum_above(Dx - side * sum(Dx) / sum(side))"),
    each("y_simple", "y′", N_("y by the simple rule"), METRES, 3, "y_start + sum_above(Dy - side * sum(Dy) / sum(side))"),
)
STRICT = (
    each("x_strict", "x_v", N_("x by least squares"), METRES, 3,
         "x_start + sum_above((side + v_side) * cos(radians(alpha_strict)))", result=True),
    each("y_strict", "y_v", N_("y by least squares"), METRES, 3,
         "y_start + sum_above((side + v_side) * sin(radians(alpha_strict)))", result=True),
    each("apart", "Δ", N_("Distance between the two results"), MILLIMETRES, 0,
         "hypot(x_strict - x_simple, y_strict - y_simple) * 1000"),
)
BOTH = N_("The two adjustments side by side")

SECTIONS = (
    Section("simple", N_("Lab 8's polygon by the simple rule"), (
        Row("v_equal", "v_0", N_("Equal correction to each angle"), SECONDS.with_sign, 2,
            "(180 * (len(beta) - 2) - sum(beta)) * 3600 / len(beta)"),
        each("alpha", "α", N_("Bearing of the side"), AZIMUTH, 2,
             "(alpha_start + sum_above(180 - following(beta) - v_equal / 3600)) % 360"),
        each("Dx", "Δx", N_("Increment of x"), METRES.with_sign, 4, "side * cos(radians(alpha))"),
        each("Dy", "Δy", N_("Increment of y"), METRES.with_sign, 4, "side * sin(radians(alpha))"),
        *SIMPLE,
    ), task="my_simple_traverse", part="traverse"),
    Section("strict", N_("Lab 8's polygon by least squares"), (
        each("xi", "ξ", N_("x from the centroid"), METRES.with_sign, 2, "sum_above(Dx) - mean(sum_above(Dx))"),
        each("eta", "η", N_("y from the centroid"), METRES.with_sign, 2, "sum_above(Dy) - mean(sum_above(Dy))"),
        Row("Kxx", "K_{xx}", N_("Element of the normal matrix"), SQUARE_METRES, 6,
            "sum(Dx**2) / T**2 + (sigma_beta / rho)**2 * sum(eta**2)"),
        Row("Kxy", "K_{xy}", N_("Element of the normal matrix"), SQUARE_METRES, 6,
            "sum(Dx * Dy) / T**2 - (sigma_beta / rho)**2 * sum(xi * eta)", on_request=True,
            rule=N_("The condition in x times the condition in y, each product times its measurement's σ².")),
        Row("Kyy", "K_{yy}", N_("Element of the normal matrix"), SQUARE_METRES, 6,
            "sum(Dy**2) / T**2 + (sigma_beta / rho)**2 * sum(xi**2)", on_request=True,
            rule=N_("The condition in y times itself, each product times its measurement's σ².")),
        Row("kx", "k_x", N_("Correlate of the condition in x"), PLAIN.with_sign, 3,
            "(Kxy * sum(Dy) - Kyy * sum(Dx)) / (Kxx * Kyy - Kxy**2)", tolerance=0.005),
        Row("ky", "k_y", N_("Correlate of the condition in y"), PLAIN.with_sign, 3,
            "(Kxy * sum(Dx) - Kxx * sum(Dy)) / (Kxx * Kyy - Kxy**2)", tolerance=0.005, on_request=True,
            rule=N_("Solve the same two normal equations for the other correlate.")),
        each("v_beta", "v_β", N_("Correction to the angle"), SECONDS.with_sign, 2,
             "v_equal + sigma_beta**2 / rho * (xi * ky - eta * kx)", on_request=True,
             rule=N_("The equal correction, plus σ² of an angle times the sum of the correlates, each times its coefficient.")),
        each("v_side", "v_s", N_("Correction to the side"), METRES.with_sign, 4, "side / T**2 * (Dx * kx + Dy * ky)",
             on_request=True, rule=N_("σ² of the side times the sum of the correlates, each times its coefficient.")),
        each("alpha_strict", "α_v", N_("Adjusted bearing"), AZIMUTH, 1,
             "(alpha_start + sum_above(180 - following(beta + v_beta / 3600))) % 360"),
    ), task="my_strict_traverse", part="traverse"),
    Section("both", BOTH, STRICT, task="my_strict_traverse",
            layout=lambda values: value_tables(_(BOTH), (*SIMPLE, *STRICT), values, worded=True)[0], part="traverse"),
)
# fmt: on


def variant(n: int) -> Values:
    """Variant 0 is lab 8's worked example."""
    survey = lab08_traverse.LAB.solve(n or None).values
    return {
        "x_start": survey["x_hora"],
        "y_start": survey["y_hora"],
        "alpha_start": survey["alpha_start"],
        "sigma_beta": 20.0,
        "T": 3500.0,
        "station": survey["station"],
        "beta": survey["beta"],
        "side": survey["S"].round(2),
    }


def exact(values: Values) -> Values:
    names = [str(number) for number in range(len(values["station"]))]
    stations = zip(names, np.roll(names, 1), np.roll(names, -1), values["beta"], values["side"], strict=True)
    observations: list[tuple[Any, ...]] = [("bearing", "0", "1", values["alpha_start"], _HELD_BEARING)]
    for at, previous, following, angle, side in stations:
        observations.append(("angle", at, previous, angle, values["sigma_beta"], following))
        observations.append(("distance", at, following, side, side / values["T"] * 1000))
    return by_parameters(
        {"0": (values["x_start"], values["y_start"])},
        observations,
        lambda result: dict(
            zip(("x_strict", "y_strict"), np.transpose([result.places[name] for name in names]), strict=True)
        ),
    )


def controls(values: Values) -> list[Control]:
    weighted = np.hstack([values["v_beta"] / values["sigma_beta"], values["v_side"] / values["side"] * values["T"]])
    advice = _("The polygon closes worse than its standard deviations allow. Check its angles and sides.")
    return [Control(_("Unit-weight error of the polygon"), np.sqrt(np.sum(weighted**2) / 3), 3, PLAIN, 2, advice)]


def draw(values: Values) -> "Figure":
    names = [str(name) for name in values["station"]]
    strict, simple = (np.column_stack([values[f"x_{way}"], values[f"y_{way}"]]) for way in ("strict", "simple"))
    plan = Plan(dict(zip(names, strict, strict=True)))
    plan.lines(zip(names, np.roll(names, -1), strict=True), BLUE, 1.2)
    if 1e-4 < (largest := np.hypot(*(simple - strict).T).max()) < 1e9:
        enlargement = 0.3 * plan.inch / largest
        x, y = (strict + enlargement * (simple - strict))[[*range(len(names)), 0]].T
        plan.outlines |= dict(zip(names, enlargement * (simple - strict)[:, ::-1], strict=True))
        plan.axes.plot(y, x, "o--", color=AMBER, linewidth=1, markersize=3)
        metres = round_down(2 * largest)
        label = _("{size} mm between the two results").format(size=format_short(1000 * metres))
        plan.bar(2.6, metres * enlargement, label, AMBER)
    plan.points(names[:1])
    plan.ground_bar()
    return plan.figure
