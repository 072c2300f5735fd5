"""Lab 7's three triangles round a central point, by conditions."""

from functools import partial
from typing import TYPE_CHECKING, Any

import numpy as np

from geodesy_core.course import lab07_legendre
from geodesy_core.course.lab07_legendre.variants import BASE
from geodesy_core.course.lab13_adjustment.common import by_parameters
from geodesy_core.drawing.figure import BLUE, GREEN, RED
from geodesy_core.sheet.lab import Control
from geodesy_core.sheet.model import Given, Lines, Row, Section, Values
from geodesy_core.sheet.units import DEGREES, METRES, PLAIN, SECONDS, TEXT
from geodesy_core.survey.network.plan import Plan
from geodesy_core.text.language import N_, _

if TYPE_CHECKING:
    from matplotlib.figure import Figure

NUMBERS = {"left": (1, 4, 9), "right": (2, 5, 7), "central": (3, 6, 8)}
"""Lab 7's numbers of the angles in triangles POQ, QOR and ROP."""
BLUNDERED = frozenset({1, 5, 9, 11, 13, 17, 19, 20})
"""Lab 7's printed variants that fail their controls. Least squares would only smear the blunder."""
SIGNED = SECONDS.with_sign

_HUNDREDTH = 0.01 / 3600
_ADJUSTED_KEYS = tuple(f"{key}_adj" for key in NUMBERS)
_ADJUSTED = (N_("Adjusted left angle"), N_("Adjusted right angle"), N_("Adjusted central angle"))
_PLANE = (N_("Plane left angle"), N_("Plane right angle"), N_("Plane central angle"))
_FROM_CORRELATES = N_("The sum of the correlates, each times this angle's coefficient in its condition.")

_each = partial(Row, over="triangle")


def _by_sines(known: str, triangle: int, facing_wanted: str, facing_known: str) -> str:
    above, below = (f"sin(radians({angle}_plane[{triangle}]))" for angle in (facing_wanted, facing_known))
    return f"{known} * {above} / {below}"


def _side(ends: str, formula: str) -> Row:
    return Row(f"side_{ends}", f"s_{{{ends}}}", N_("Adjusted side"), METRES, 3, formula, result=True)


# fmt: off
GIVENS = (
    Lines("condition", "", N_("Condition"), TEXT, 0, over="condition", count=range(5, 6)),
    Lines("triangle", "", N_("Triangle"), TEXT, 0, over="triangle", count=range(3, 4)),
    Given("left", "β_l", N_("Measured left angle"), DEGREES, 2, over="triangle", low=0, high=180),
    Given("right", "β_r", N_("Measured right angle"), DEGREES, 2, over="triangle", low=0, high=180),
    Given("central", "β_c", N_("Measured central angle"), DEGREES, 2, over="triangle", low=0, high=180),
    Given("excess", "ε", N_("Spherical excess"), SECONDS, 3, over="triangle", low=0, high=3600),
)
ADDED_GIVENS = (Given("base", "s_{PQ}", N_("Known side PQ"), METRES, 3, low=1, high=1e6),)

SECTIONS = (
    Section("conditions", N_("Lab 7's network by conditions"), (
        _each("W_figure", "W_f", N_("Misclosure of a triangle"), SIGNED, 3, "(left + right + central - 180) * 3600 - excess",
              tolerance=0.01),
        _each("cot_left", "δ_l", N_("Coefficient of the pole condition"), PLAIN, 4, "cot(radians(left))", on_request=True,
              rule=N_("The derivative of ln sin, at the left angle.")),
        _each("cot_right", "δ_r", N_("Coefficient of the pole condition"), PLAIN, 4, "cot(radians(right))", on_request=True,
              rule=N_("The derivative of ln sin, at the right angle.")),
        _each("d", "d", N_("Sum of a triangle's pole coefficients"), PLAIN.with_sign, 4, "cot_left - cot_right"),
        Row("W_horizon", "W_h", N_("Misclosure of the horizon"), SIGNED, 3, "(sum(central) - 360) * 3600", tolerance=0.01,
            on_request=True, rule=N_("What the angles at O add up to, less what they should.")),
        Row("W_pole", "W_p", N_("Misclosure of the pole condition"), SIGNED, 3,
            "rho * sum(log(sin(radians(left)) / sin(radians(right))))", tolerance=0.01, on_request=True,
            rule=N_("The natural logarithm of the factor by which OP changes on its way round O, times ρ.")),
        Row("W", "W", N_("All five misclosures"), SIGNED, 3, "column(W_figure, W_horizon, W_pole)", over="condition",
            tolerance=0.01, on_request=True, rule=N_("One column: the three triangles, the horizon, and the pole.")),
    ), task="my_conditions", part="conditions"),
    Section("correlates", N_("Correlates and corrections"), (
        *(Row(f"N_{name}", f"N_{{{name}}}", N_("Column of the normal matrix"), PLAIN, 4, f"column({entries})", over="condition",
              on_request=True, rule=rule)
          for name, entries, rule in (
              ("f1", "3, 0, 0, 1, d[0]", N_("The condition of POQ times each of the five.")),
              ("f2", "0, 3, 0, 1, d[1]", N_("The condition of QOR times each of the five.")),
              ("f3", "0, 0, 3, 1, d[2]", N_("The condition of ROP times each of the five.")),
              ("h", "1, 1, 1, 3, 0", N_("The horizon condition times each of the five.")),
              ("p", "d, 0, sum(cot_left**2 + cot_right**2)", N_("The pole condition times each of the five.")),
          )),
        Row("k", "k", N_("Correlates"), SIGNED, 4, "solve(N_f1, N_f2, N_f3, N_h, N_p, -W)", over="condition", tolerance=0.005),
        _each("k_f", "k_f", N_("Correlate of a triangle"), SIGNED, 4, "column(k[0], k[1], k[2])", tolerance=0.005,
              on_request=True, rule=N_("The first three correlates, as one column.")),
        _each("v_left", "v_l", N_("Correction to the left angle"), SIGNED, 2, "k_f + cot_left * k[4]", result=True),
        _each("v_right", "v_r", N_("Correction to the right angle"), SIGNED, 2, "k_f - cot_right * k[4]", result=True,
              on_request=True, rule=_FROM_CORRELATES),
        _each("v_central", "v_c", N_("Correction to the central angle"), SIGNED, 2, "k_f + k[3]", result=True,
              on_request=True, rule=_FROM_CORRELATES),
        Row("mu_angle", "μ_β", N_("Error of a measured angle"), SECONDS, 2,
            "sqrt(sum(v_left**2 + v_right**2 + v_central**2) / 5)", result=True),
    ), task="my_correlates", part="conditions"),
    Section("closed", N_("Adjusted angles, and their controls"), (
        *(_each(f"{key}_adj", f"β_{key[0]}′", label, DEGREES, 3, f"{key} + v_{key} / 3600", tolerance=_HUNDREDTH)
          for key, label in zip(NUMBERS, _ADJUSTED, strict=True)),
        _each("W_figure_adj", "W_{fv}", N_("Control: each triangle closes"), SIGNED, 2,
              "(left_adj + right_adj + central_adj - 180) * 3600 - excess", control=_ADJUSTED_KEYS),
        Row("W_horizon_adj", "W_{hv}", N_("Control: the horizon closes"), SIGNED, 2, "(sum(central_adj) - 360) * 3600",
            control=("central_adj",)),
        Row("W_pole_adj", "W_{pv}", N_("Control: the pole condition closes"), SIGNED, 2,
            "rho * sum(log(sin(radians(left_adj)) / sin(radians(right_adj))))", control=("left_adj", "right_adj")),
        Row("vv", "Ω_β", N_("Sum of the squares, [vv]"), PLAIN, 2, "sum(v_left**2 + v_right**2 + v_central**2)"),
        Row("vv_again", "Ω_β′", N_("Control: [vv] from the correlates"), PLAIN, 2, "-sum(k * W)", control=()),
    ), task="my_closed_network", part="conditions", added=True),
    Section("sides", N_("Adjusted sides"), (
        *(_each(f"{key}_plane", f"β_{{{key[0]}p}}", label, DEGREES, 3, f"{key}_adj - excess / (3 * 3600)", tolerance=_HUNDREDTH)
          for key, label in zip(NUMBERS, _PLANE, strict=True)),
        _side("OP", _by_sines("base", 0, "right", "central")),
        _side("OQ", _by_sines("base", 0, "left", "central")),
        _side("QR", _by_sines("side_OQ", 1, "central", "right")),
        _side("OR", _by_sines("side_OQ", 1, "left", "right")),
        _side("RP", _by_sines("side_OR", 2, "central", "right")),
        Row("side_OP_again", "s_{OP}′", N_("Control: OP from the last triangle"), METRES, 3,
            _by_sines("side_OR", 2, "left", "right"), control=("side_OR",)),
    ), task="my_adjusted_sides", part="conditions", added=True),
)
# fmt: on


def variant(n: int) -> Values:
    solved = lab07_legendre.SHEET.solve(lab07_legendre.LAB.variant(n + 50 if n in BLUNDERED else n))
    return {
        "condition": np.array(["POQ", "QOR", "ROP", "ΣC", "Π sin"]),
        "triangle": np.array(["POQ", "QOR", "ROP"]),
        **{key: np.array([solved[f"angle{k}"] for k in numbers]) for key, numbers in NUMBERS.items()},
        "excess": np.array([round(solved[f"excess{k}"], 3) for k in (1, 2, 3)]),
        "base": solved["side3"],
    }


def exact(values: Values) -> Values:
    """By parameters, on the stereographic plane about O. There the lines from O stay straight and
    the outer sides bow, so the chords' outer angles each lose half the excess."""
    left, right = (values[key] - values["excess"] / 7200 for key in ("left", "right"))
    corners = list(zip("PQR", "QRP", strict=True))
    observations = [
        *(("angle", first, "O", angle, 1, second) for (first, second), angle in zip(corners, left, strict=True)),
        *(("angle", second, first, angle, 1, "O") for (first, second), angle in zip(corners, right, strict=True)),
        *(
            ("angle", "O", second, angle, 1, first)
            for (first, second), angle in zip(corners, values["central"], strict=True)
        ),
    ]
    return by_parameters(
        {"P": (0, 0), "Q": (BASE, 0)},
        observations,
        lambda result: (
            {f"v_{key}": part for key, part in zip(NUMBERS, result.residuals.reshape(3, 3), strict=True)}
            | {"mu_angle": result.unit_weight_error}
        ),
    )


def controls(values: Values) -> list[Control]:
    advice = _("Adjustment spreads a blunder over every angle. Find it from the misclosures, and measure again.")
    return [Control(_("Error of a measured angle"), values["mu_angle"], 3, SECONDS, 2, advice)]


def draw(values: Values) -> "Figure":
    with np.errstate(all="ignore"):
        ratios = np.sin(np.radians(values["left"])) / np.sin(np.radians(values["right"]))
        turns = np.radians(np.cumsum([-55, *values["central"][:2]]))
        corners: Any = np.cumprod([1, *ratios[:2]]) * np.exp(1j * turns)
    plan = Plan({"O": (0, 0)} | {name: (at.real, at.imag) for name, at in zip("PQR", corners, strict=True)}, 4.2)
    plan.lines(("OP", "OQ", "OR", "PQ", "QR", "RP"))
    for first, second in zip("PQR", "QRP", strict=True):
        for letter, at, colour in (("l", first, BLUE), ("r", second, GREEN), ("c", "O", RED)):
            if len(plan.spots) == 4:
                arms = [plan.spots[name] - plan.spots[at] for name in (first, second, "O") if name != at]
                middle = np.mean([arm / max(np.hypot(*arm), 1e-9) for arm in arms], axis=0)
                reach = 0.4 / max(np.hypot(*middle), 0.1) if at == "O" else 0.65
                spot = plan.spots[at] + middle * reach * plan.inch
                plan.axes.text(*spot, rf"$\beta_{letter}$", color=colour, ha="center", va="center")
    plan.points("PQ")
    return plan.figure
