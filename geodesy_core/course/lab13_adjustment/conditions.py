"""Lab 7's three triangles round a central point, by conditions."""

from typing import TYPE_CHECKING, Any

import numpy as np

from geodesy_core.course import lab07_legendre
from geodesy_core.course.lab07_legendre.variants import BASE
from geodesy_core.course.lab13_adjustment.common import by_parameters
from geodesy_core.drawing.figure import BLUE, GREEN, RED
from geodesy_core.sheet.lab import Control
from geodesy_core.sheet.model import Given, Lines, Row, Section, Values
from geodesy_core.sheet.units import DEGREES, PLAIN, SECONDS, TEXT
from geodesy_core.survey.network.plan import Plan
from geodesy_core.text.language import N_, _

if TYPE_CHECKING:
    from matplotlib.figure import Figure

NUMBERS = {"left": (1, 4, 9), "right": (2, 5, 7), "central": (3, 6, 8)}
"""Lab 7's numbers of the angles in triangles POQ, QOR and ROP."""
BLUNDERED = frozenset({1, 5, 9, 11, 13, 17, 19, 20})
"""Lab 7's printed variants that fail their controls. Least squares would only smear the blunder."""
SIGNED = SECONDS.with_sign

# fmt: off
GIVENS = (
    Lines("condition", "", N_("Condition"), TEXT, 0, over="condition", count=range(5, 6)),
    Lines("triangle", "", N_("Triangle"), TEXT, 0, over="triangle", count=range(3, 4)),
    Given("left", "A", N_("Angle at the first outer corner"), DEGREES, 2, over="triangle", low=0, high=180),
    Given("right", "B", N_("Angle at the second outer corner"), DEGREES, 2, over="triangle", low=0, high=180),
    Given("central", "C", N_("Angle at the central point"), DEGREES, 2, over="triangle", low=0, high=180),
    Given("excess", "ε", N_("Spherical excess"), SECONDS, 3, over="triangle", low=0, high=3600),
)

SECTIONS = (
    Section("conditions", N_("Lab 7's network by conditions"), (
        Row("W_figure", "W_f", N_("Misclosure of a triangle"), SIGNED, 3, "(left + right + central - 180) * 3600 - excess",
            over="triangle", tolerance=0.01),
        Row("cot_left", "δ_A", N_("Coefficient of the pole condition"), PLAIN, 4, "cot(radians(left))", over="triangle"),
        Row("cot_right", "δ_B", N_("Coefficient of the pole condition"), PLAIN, 4, "cot(radians(right))", over="triangle"),
        Row("d", "d", N_("Sum of a triangle's pole coefficients"), PLAIN.with_sign, 4, "cot_left - cot_right", over="triangle"),
        Row("W_horizon", "W_h", N_("Misclosure of the horizon"), SIGNED, 3, "(sum(central) - 360) * 3600", tolerance=0.01),
        Row("W_pole", "W_p", N_("Misclosure of the pole condition"), SIGNED, 3,
            "rho * sum(log(sin(radians(left)) / sin(radians(right))))", tolerance=0.01),
        Row("W", "W", N_("All five misclosures"), SIGNED, 3, "column(W_figure, W_horizon, W_pole)", over="condition",
            tolerance=0.01),
    ), task="my_conditions", part="conditions"),
    Section("correlates", N_("Correlates and corrections"), (
        *(Row(f"N_{name}", f"N_{{{name}}}", N_("Column of the normal matrix"), PLAIN, 4, f"column({entries})", over="condition")
          for name, entries in (
              ("f1", "3, 0, 0, 1, d[0]"),
              ("f2", "0, 3, 0, 1, d[1]"),
              ("f3", "0, 0, 3, 1, d[2]"),
              ("h", "1, 1, 1, 3, 0"),
              ("p", "d, 0, sum(cot_left**2 + cot_right**2)"),
          )),
        Row("k", "k", N_("Correlates"), SIGNED, 4, "solve(N_f1, N_f2, N_f3, N_h, N_p, -W)", over="condition", tolerance=0.005),
        Row("k_f", "k_f", N_("Correlate of a triangle"), SIGNED, 4, "column(k[0], k[1], k[2])", over="triangle", tolerance=0.005),
        Row("v_left", "v_A", N_("Correction to the first outer angle"), SIGNED, 2, "k_f + cot_left * k[4]",
            over="triangle", result=True),
        Row("v_right", "v_B", N_("Correction to the second outer angle"), SIGNED, 2, "k_f - cot_right * k[4]",
            over="triangle", result=True),
        Row("v_central", "v_C", N_("Correction to the central angle"), SIGNED, 2, "k_f + k[3]", over="triangle", result=True),
        Row("mu_angle", "μ_β", N_("Error of a measured angle"), SECONDS, 2,
            "sqrt(sum(v_left**2 + v_right**2 + v_central**2) / 5)", result=True),
    ), task="my_correlates", part="conditions"),
)
# fmt: on


def variant(n: int) -> Values:
    solved = lab07_legendre.SHEET.solve(lab07_legendre.LAB.variant(n + 50 if n in BLUNDERED else n))
    return {
        "condition": np.array(["POQ", "QOR", "ROP", "ΣC", "Π sin"]),
        "triangle": np.array(["POQ", "QOR", "ROP"]),
        **{key: np.array([solved[f"angle{k}"] for k in numbers]) for key, numbers in NUMBERS.items()},
        "excess": np.array([round(solved[f"excess{k}"], 3) for k in (1, 2, 3)]),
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
    for number, (first, second) in enumerate(zip("PQR", "QRP", strict=True), 1):
        for symbol, at, colour in (("A", first, BLUE), ("B", second, GREEN), ("C", "O", RED)):
            if len(plan.spots) == 4:
                arms = [plan.spots[name] - plan.spots[at] for name in (first, second, "O") if name != at]
                middle = sum(arm / max(np.hypot(*arm), 1e-9) for arm in arms) / 2
                reach = 0.4 / max(np.hypot(*middle), 0.1) if at == "O" else 0.65
                plan.text(plan.spots[at] + middle * reach * plan.inch, symbol + "₁₂₃"[number - 1], colour)
    plan.points("PQ")
    return plan.figure
