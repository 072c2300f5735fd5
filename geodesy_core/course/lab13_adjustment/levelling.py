"""Two lines of levelling that disagree, and then a network of two junctions, by parameters."""

from typing import TYPE_CHECKING

import numpy as np

from geodesy_core.course.lab13_adjustment.common import SQUARES, SQUARES_AGAIN, by_parameters
from geodesy_core.drawing.figure import BLUE, INK, bare_axes, new_figure
from geodesy_core.geodesy.chance import Chance
from geodesy_core.sheet.lab import Control
from geodesy_core.sheet.model import Given, Lines, Misprint, Row, Section, Values
from geodesy_core.sheet.units import KILOMETRES, METRES, MILLIMETRES, PLAIN, TEXT
from geodesy_core.text.language import N_, _
from geodesy_core.text.numbers import format_number

if TYPE_CHECKING:
    from matplotlib.figure import Figure

LINES = ("A1", "B1", "12", "B2", "2C")
"""Each runs from its first point to its second. A, B and C are benchmarks."""
SIGMA = 4
"""Millimetres for a kilometre: third-class levelling."""
_INCIDENCE = N_("For each line: +1 if it ends at this junction, −1 if it starts there, and otherwise 0.")

# fmt: off
GIVENS = (
    *(Given(f"H_{name}", f"H_{name}", N_("Height of a benchmark"), METRES, 3, low=-12_000, high=12_000) for name in "ABC"),
    Lines("node", "", N_("Junction"), TEXT, 0, over="node", count=range(2, 3)),
    Lines("line", "", N_("Line of levelling"), TEXT, 0, over="line", count=range(5, 6)),
    Given("h", "h", N_("Measured height difference"), METRES.with_sign, 3, over="line", low=-12_000, high=12_000),
    Given("length", "L", N_("Length of the line"), KILOMETRES, 1, over="line", low=0.001, high=10_000),
)

SECTIONS = (
    Section("two_lines", N_("Two lines that disagree"), (
        Row("H_from_A", "H_{1A}", N_("Height of junction 1 from benchmark A"), METRES, 3, "H_A + h[0]"),
        Row("H_from_B", "H_{1B}", N_("Height of junction 1 from benchmark B"), METRES, 3, "H_B + h[1]", on_request=True,
            rule=N_("The same, along the second line.")),
        Row("disagreement", "w_{AB}", N_("Disagreement of the two heights"), MILLIMETRES.with_sign, 1,
            "(H_from_A - H_from_B) * 1000"),
        Row("share", "q", N_("The first line's share of the weight"), PLAIN, 4,
            "(1 / length[0]) / (1 / length[0] + 1 / length[1])", on_request=True,
            rule=N_("Its weight, 1/L, over the sum of the two lines' weights."),
            misprints=(Misprint("length[0] / (length[0] + length[1])",
                                N_("This trusts the longer line more. The weight is 1/L, not L.")),)),
        Row("H_weighted", "H_{1m}", N_("Weighted mean of the two heights"), METRES, 4,
            "share * H_from_A + (1 - share) * H_from_B", on_request=True,
            rule=N_("Add the two heights, each times its share."),
            misprints=(Misprint("(H_from_A + H_from_B) / 2",
                                N_("This is the plain mean. The shorter line deserves more trust.")),)),
    ), task="my_two_lines", part="levelling", added=True),
    Section("levelling", N_("Levelling by parameters"), (
        Row("H0", "H_0", N_("Approximate heights"), METRES, 3, "column(H_A + h[0], H_C - h[4])", over="node", on_request=True,
            rule=N_("Junction 1 along the first line, and junction 2 back along the last.")),
        Row("p", "p", N_("Weight"), PLAIN, 4, "1 / length", over="line"),
        Row("a1", "a_1", N_("Coefficient of the first junction"), PLAIN.with_sign, 0, "column(1, 1, -1, 0, 0)",
            over="line", tolerance=0.01, on_request=True, rule=_INCIDENCE),
        Row("a2", "a_2", N_("Coefficient of the second junction"), PLAIN.with_sign, 0, "column(0, 0, 1, 1, -1)",
            over="line", tolerance=0.01, on_request=True, rule=_INCIDENCE),
        Row("l_h", "l_h", N_("Free term"), MILLIMETRES.with_sign, 1,
            "(a1 * H0[0] + a2 * H0[1] + column(-H_A, -H_B, 0, -H_B, H_C) - h) * 1000", over="line", on_request=True,
            rule=N_("For each line: its end's height, less its start's, less h. Junctions take their approximate heights.")),
        Row("N1", "N_1", N_("Normal matrix, first column"), PLAIN, 4, "column(sum(p * a1**2), sum(p * a1 * a2))", over="node"),
        Row("N2", "N_2", N_("Normal matrix, second column"), PLAIN, 4, "column(sum(p * a1 * a2), sum(p * a2**2))", over="node",
            on_request=True,
            rule=N_("Like the first column, for the second junction.")),
        Row("b_h", "b", N_("Free terms of the normal equations"), MILLIMETRES.with_sign, 3,
            "column(sum(p * a1 * l_h), sum(p * a2 * l_h))", over="node", tolerance=0.01, on_request=True,
            rule=N_("For each junction, sum over the lines: weight times coefficient times free term.")),
        Row("dH", "δH", N_("Corrections to the heights"), MILLIMETRES.with_sign, 2, "solve(N1, N2, -b_h)", over="node"),
        Row("H", "H", N_("Adjusted heights"), METRES, 4, "H0 + dH / 1000", over="node", result=True),
        Row("v_h", "v_h", N_("Residual of a line"), MILLIMETRES.with_sign, 2, "a1 * dH[0] + a2 * dH[1] + l_h", over="line"),
        Row("mu_h", "μ_h", N_("Error of one kilometre of levelling"), MILLIMETRES, 2, "sqrt(sum(p * v_h**2) / (len(h) - 2))"),
        Row("m_H", "m_H", N_("Standard deviation of a height"), MILLIMETRES, 2,
            "mu_h * sqrt(column(N2[1], N1[0]) / (N1[0] * N2[1] - N1[1]**2))", over="node", result=True),
    ), task="my_levelling", part="levelling"),
    Section("levelling_control", N_("Control of the levelling"), (
        Row("pvv_h", "Ω_h", SQUARES, PLAIN, 2, "sum(p * v_h**2)"),
        Row("pvv_h_again", "Ω_h′", SQUARES_AGAIN, PLAIN, 2, "sum(p * l_h**2) + sum(b_h * dH)", control=()),
    ), task="my_levelling_control", part="levelling", added=True),
)
# fmt: on


def variant(n: int) -> Values:
    chance = Chance("adjustment", "levelling", n)
    heights = {name: round(120 + n + chance.uniform(-15, 15), 3) for name in "ABC12"}
    lengths = [round(chance.uniform(2, 9), 1) for _line in LINES]
    differences = [
        round(heights[end] - heights[start] + chance.normal(SIGMA / 1000) * np.sqrt(length), 3)
        for (start, end), length in zip(map(tuple, LINES), lengths, strict=True)
    ]
    return {f"H_{name}": heights[name] for name in "ABC"} | {
        "node": np.array(["1", "2"]),
        "line": np.array(["→".join(line) for line in LINES]),
        "h": np.array(differences),
        "length": np.array(lengths),
    }


def exact(values: Values) -> Values:
    lines = zip(LINES, values["h"], values["length"], strict=True)
    return by_parameters(
        {name: [values[f"H_{name}"]] for name in "ABC"},
        [("levelling", *line, h, np.sqrt(length)) for line, h, length in lines],
        lambda result: {
            "H": np.hstack([result.places[name] for name in "12"]),
            "mu_h": result.unit_weight_error,
            "m_H": np.hstack([result.deviations(name) for name in "12"]),
        },
    )


def controls(values: Values) -> list[Control]:
    advice = _("Look for a blunder in the height differences or the benchmarks.")
    return [Control(_("Error of one kilometre of levelling"), values["mu_h"], 2.5 * SIGMA, MILLIMETRES, 1, advice)]


def draw(values: Values) -> "Figure":
    figure = new_figure(6.5, 2.6)
    axes = bare_axes(figure)
    axes.set(xlim=(-0.4, 6.4), ylim=(-0.4, 2.2))
    spots = {"A": 1.7j, "1": 1.9 + 1.6j, "B": 3 + 0j, "2": 4.1 + 1.6j, "C": 6 + 1.7j}
    for number, (line, length) in enumerate(zip(LINES, values["length"], strict=True), 1):
        start, end = spots[line[0]], spots[line[1]]
        arrow = {"arrowstyle": "-|>", "color": BLUE, "shrinkA": 7, "shrinkB": 7}
        axes.annotate("", (end.real, end.imag), (start.real, start.imag), arrowprops=arrow)
        middle = (start + end) / 2 + {"B1": -0.65, "B2": 0.65}.get(line, 0.16j)
        label = f"$h_{number}$ ({format_number(length, 1)} {_('km')})"
        axes.text(middle.real, middle.imag, label, ha="center", va="center", color=BLUE, fontsize=9)
    for name, spot in spots.items():
        style = {"marker": "s"} if name.isalpha() else {"marker": "o", "markerfacecolor": "white"}
        axes.plot(spot.real, spot.imag, color=INK, **style)
        label = f"Rp {name}" if name.isalpha() else name
        axes.text(spot.real, spot.imag + (-0.22 if name == "B" else 0.22), label, ha="center", va="center", color=INK)
    return figure
