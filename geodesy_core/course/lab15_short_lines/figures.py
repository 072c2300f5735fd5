"""A variant's triangle, and how each method's error grows along its line."""

from typing import TYPE_CHECKING

import numpy as np

from geodesy_core.course.lab15_short_lines.geodesics import misses
from geodesy_core.course.lab15_short_lines.rows import SHEET
from geodesy_core.drawing.figure import AMBER, BLUE, GREEN, GREY, INK, PALE, RED, bare_axes, new_figure
from geodesy_core.drawing.lettering import write
from geodesy_core.sheet.model import Values
from geodesy_core.text.language import _

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def draw_triangle(values: Values) -> "Figure":
    """Points are complex numbers here: east + i north, in lengths of the base."""
    figure = new_figure(5.5, 3.8)
    axes = bare_axes(figure)
    A1, first, second = np.radians([values["A1"], values["angle1"], values["angle2"]])
    reach = np.sin(second) / max(np.sin(first + second), 0.1)
    corners = 1j * np.array([0, np.exp(-1j * A1), reach * np.exp(-1j * (A1 + first))])
    axes.fill(corners.real, corners.imag, facecolor=PALE, edgecolor=INK)
    axes.plot(corners.real[:2], corners.imag[:2], color=BLUE, linewidth=2.5)

    def label(text: str, place: complex, distance: float, colour: str) -> None:
        shift = distance * np.exp(1j * np.angle(place - corners.mean()))
        write(axes, text, (place.real, place.imag), (shift.real, shift.imag), colour)

    for number, (corner, side) in enumerate(zip(corners, ("$s$", "$s_{23}$", "$s_{13}$"), strict=True), 1):
        label(f"$Q_{number}$", corner, 24 if number == 1 else 14, INK)
        label(rf"$\beta_{number}$", corner, -32, RED)
        label(side, (corner + corners[number % 3]) / 2, 13, BLUE)
    arc = 0.06j * np.exp(-1j * np.linspace(0, A1, 60))
    axes.plot(arc.real, arc.imag, color=GREEN, linewidth=1)
    axes.plot([0, 0], [0, 0.35], "--", color=GREY, linewidth=1)
    write(axes, "$A_1$", (0, 0), (12, 42) if A1 < 1 else (19, 10), GREEN, fontsize=9)
    axes.margins(0.14)
    return figure


def draw_errors(values: Values) -> "Figure":
    figure = new_figure(6.5, 3.6)
    axes = figure.add_axes((0.12, 0.15, 0.85, 0.8), xscale="log", yscale="log")
    lengths = np.geomspace(20, 500, 12)
    errors = np.array([misses(SHEET.solve({**values, "s": 1000 * length})) for length in lengths])
    for error, section, colour in zip(
        errors.T, SHEET.named(["initial", "mean", "runge_kutta"]), (AMBER, BLUE, GREEN), strict=True
    ):
        axes.plot(lengths, 1000 * error, color=colour, label=_(section.title))
    axes.axvline(values["s"] / 1000, color=GREY, linestyle="--")
    axes.set_xticks([20, 50, 100, 200, 500], ["20", "50", "100", "200", "500"])
    axes.minorticks_off()
    axes.set(xlabel=_("Length of the line, km"), ylabel=_("Error of point 2, mm"))
    axes.grid(color=PALE)
    axes.legend(frameon=False, loc="lower right")
    return figure
