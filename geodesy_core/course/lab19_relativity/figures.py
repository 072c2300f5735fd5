"""How a clock's rate depends on its orbit, and a variant's signal drawn to scale."""

from typing import TYPE_CHECKING

import numpy as np

from geodesy_core.course.lab19_relativity.rows import MICROSECONDS_A_DAY, SHEET
from geodesy_core.drawing.figure import AMBER, BLUE, GREEN, GREY, INK, PALE, RED, bare_axes, new_figure
from geodesy_core.drawing.lettering import write
from geodesy_core.sheet.model import Values
from geodesy_core.text.language import _

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def draw_clock(values: Values) -> "Figure":
    figure = new_figure(7.4, 3.3)
    mean = figure.add_axes((0.09, 0.16, 0.44, 0.8), xlabel=f"a, {_('km')}", ylabel=_(MICROSECONDS_A_DAY.label))
    orbits = SHEET.solve({**values, "a": np.geomspace(6.5e6, max(4.3e7, values["a"]), 60)})
    for key, symbol, colour in (("by_height", "$g_H$", BLUE), ("gain", "$g$", GREEN), ("by_speed", "$g_v$", AMBER)):
        mean.plot(orbits["a"] / 1000, orbits[key], color=colour, label=symbol)
        mean.plot(values["a"] / 1000, values[key], "o", color=colour)
    mean.legend(frameon=False, ncols=3, loc="lower right", columnspacing=1)
    within = figure.add_axes((0.64, 0.16, 0.34, 0.8), xlabel="E, °", ylabel=f"δt, {_('ns')}", xticks=range(0, 361, 90))
    turn = SHEET.solve({**values, "E": np.linspace(0, 360, 73)})
    within.plot(turn["E"], turn["periodic"], color=RED)
    within.plot(values["E"] % 360, values["periodic"], "o", color=RED)
    for axes in (mean, within):
        axes.axhline(0, color=GREY, linewidth=0.8)
    return figure


def draw_signal(values: Values) -> "Figure":
    """Points are complex numbers here, in the station's distances from the centre, with its zenith to the right."""
    figure = new_figure(5.5, 3.6)
    axes = bare_axes(figure)
    z = np.radians(values["z"])
    ray = np.exp(1j * z)
    satellite = 1 + ray * values["D"] / values["r_Q"]
    earth, arc = np.exp(2j * np.pi * np.linspace(0, 1, 73)), 1 + 0.45 * np.exp(1j * np.linspace(0, z, 20))
    axes.fill(earth.real, earth.imag, facecolor=PALE, edgecolor=GREY)
    axes.plot([0, 1.9], [0, 0], "--", color=GREY, linewidth=1)
    axes.plot([1, 0, satellite.real], [0, 0, satellite.imag], "o-", color=INK, linewidth=1, markersize=4)
    axes.plot([1, satellite.real], [0, satellite.imag], color=RED, linewidth=2)
    axes.plot(arc.real, arc.imag, color=BLUE, linewidth=1)
    for text, place, shift, colour in (
        ("$r_Q$", 0.5, -10j, INK),
        ("$r$", 0.6 * satellite, 10j * ray, INK),
        ("$D$", (1 + 2 * satellite) / 3, -11j * ray, RED),
        ("$z$", arc[10], 9 * ray**0.5, BLUE),
        (_("satellite"), satellite, 11j, INK),
    ):
        write(axes, text, (place.real, place.imag), (shift.real, shift.imag), colour)
    axes.margins(0.1)
    return figure
