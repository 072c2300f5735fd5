"""A variant's two arcs, its stations' velocities, and its line of levelling."""

from typing import TYPE_CHECKING

import numpy as np

from geodesy_core.drawing.figure import AMBER, BLUE, GREEN, GREY, INK, PALE, RED, bare_axes, new_figure
from geodesy_core.drawing.lettering import write
from geodesy_core.geodesy.level_ellipsoid import level_ellipsoid
from geodesy_core.sheet.model import Values
from geodesy_core.text.language import _
from geodesy_core.text.numbers import format_number

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def draw_arcs(values: Values) -> "Figure":
    figure = new_figure(6.2, 3.2)
    axes = figure.add_axes((0.13, 0.17, 0.84, 0.79), xlim=(0, 90))
    shape = level_ellipsoid(*(values[key] for key in ("GM", "a", "J2", "omega"))).shape
    B = np.linspace(0, 90, 46)
    radius = shape.a * (1 - shape.e2) / (1 - shape.e2 * np.sin(np.radians(B)) ** 2) ** 1.5
    axes.plot(B, radius / 1000, color=GREY, label=_("The Normal Earth"))
    middles = (values["phi1"] + values["phi2"]) / 2
    axes.plot(middles, values["radius"] / 1000, "o", color=RED, label=_("Measured arc"))
    axes.set(xlabel=_("Latitude") + ", °", ylabel=f"M, {_('km')}")
    axes.legend(frameon=False, loc="lower right")
    return figure


def draw_velocities(values: Values) -> "Figure":
    figure = new_figure(7.4, 3.7)
    x, y = values["x"], values["y"]
    size = max(np.hypot(x, y).max(), 0.001)
    panels = (("seen", _("As observed"), BLUE), ("u", _("Less the plate's motion"), RED))
    for place, (source, title, colour) in enumerate(panels):
        axes = bare_axes(figure, (0.5 * place, 0.01, 0.5, 0.85))
        north, east = values[f"{source}_north"], values[f"{source}_east"]
        fastest = max(np.hypot(north, east).max(), 0.01)
        axes.fill(y, x, facecolor=PALE, edgecolor=GREY)
        axes.quiver(
            y, x, east, north, color=colour, angles="xy", scale_units="xy", scale=2 * fastest / size, width=0.008
        )
        for name, at, away in zip(values["station"], y + 1j * x, np.exp(1j * np.arctan2(north, east)), strict=True):
            write(axes, name, (at.real, at.imag), (-10 * away.real, -10 * away.imag), INK, parse_math=False)
        longest = _("longest arrow: {speed} mm/yr").format(speed=format_number(fastest, 1))
        axes.set_title(f"{title}\n{longest}", fontsize=10)
        axes.set(xlim=(-1.4 * size, 1.4 * size), ylim=(-1.4 * size, 1.4 * size))
    for turn, strain, colour in zip((0, 90), values["strain"], (GREEN, AMBER), strict=True):
        A = np.radians(values["axis"] + turn)
        tip = size * np.array([np.sin(A), np.cos(A)]) * (0.2 + 0.25 * abs(strain) / max(*abs(values["strain"]), 1))
        for end in (tip, -tip):
            axes.annotate(
                "",
                end,
                end / 6,
                arrowprops={"arrowstyle": "->" if strain > 0 else "<-", "color": colour, "linewidth": 2},
            )
    return figure


def draw_rates(values: Values) -> "Figure":
    figure = new_figure(6.2, 3.2)
    axes = figure.add_axes((0.13, 0.17, 0.84, 0.79))
    along, rate, error = (
        np.append(0, each) for each in (np.cumsum(values["length"]), values["rate"], values["rate_error"])
    )
    axes.fill_between(along, -2 * error, 2 * error, color=PALE, edgecolor=GREY)
    axes.axhline(0, color=GREY, linewidth=0.8)
    axes.plot(along, rate, "o-", color=RED)
    axes.set(xlabel=_("Along the line, km"), ylabel=f"w, {_('mm/yr')}")
    return figure
