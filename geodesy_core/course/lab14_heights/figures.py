"""Two diagrams for the lesson, and two pictures of a variant's loop."""

from typing import TYPE_CHECKING, Any

import numpy as np

from geodesy_core.drawing.figure import AMBER, BLUE, GREEN, GREY, INK, PALE, RED, bare_axes, new_figure
from geodesy_core.sheet.model import Values
from geodesy_core.text.language import _

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def draw_surfaces(_values: Values) -> "Figure":
    figure = new_figure(6.8, 3.2)
    axes = bare_axes(figure)
    x = np.linspace(0, 10, 101)
    ellipsoid = -((x - 5) ** 2) / 90
    hill = np.exp(-(((x - 5) / 2.3) ** 2))
    quasigeoid = ellipsoid + 0.9 + 0.15 * np.sin(x / 2)
    ground, geoid = quasigeoid + 0.55 + 2.9 * hill, quasigeoid - 0.4 * hill
    axes.fill_between(x, ellipsoid, ground, color=PALE)
    for curve, name, colour, style, lift in (
        (ground, _("ground"), INK, "-", 0.1),
        (quasigeoid, _("quasigeoid"), GREEN, "--", 0.17),
        (geoid, _("geoid"), BLUE, "-", -0.2),
        (ellipsoid, _("ellipsoid"), GREY, "-", 0),
    ):
        axes.plot(x, curve, style, color=colour, linewidth=1.5)
        axes.text(10.15, curve[-1] + lift, name, color=colour, va="center")
    top = ground[50]
    axes.plot([3.6, 6.4], [top, top], ":", color=GREY, linewidth=0.8)
    axes.plot(5, top, "o", color=INK, markersize=5)
    for at, low, high, symbol, colour in (
        (4.1, geoid[41], top, "$H_g$", BLUE),
        (5, ellipsoid[50], top, "$H$", INK),
        (5.9, quasigeoid[59], top, r"$H_\gamma$", GREEN),
        (5.9, ellipsoid[59], quasigeoid[59], r"$\zeta$", RED),
    ):
        arrow = {"arrowstyle": "<->", "color": colour, "shrinkA": 0, "shrinkB": 0}
        axes.annotate("", (at, low), (at, high), arrowprops=arrow)
        axes.text(at + 0.1, 2.2 if high == top else 0.22, symbol, color=colour, fontsize=12)
    axes.set(xlim=(0, 12), ylim=(-0.6, 4.8))
    return figure


def draw_sight(_values: Values) -> "Figure":
    """Points are complex numbers here, counted from the Earth's centre."""
    figure = new_figure(6.8, 3.9)
    axes = bare_axes(figure)
    along = np.linspace(0, 1, 41)

    def trace(points: Any, colour: str, style: str = "-", width: float = 1.2) -> None:
        axes.plot(np.real(points), np.imag(points), style, color=colour, linewidth=width)

    def write(place: complex, text: str, colour: str = INK, size: int = 12) -> None:
        axes.text(place.real, place.imag, text, color=colour, fontsize=size, ha="center", va="center")

    arc = 14j * np.exp(1j * np.linspace(0.3, -0.3, 41))
    start, end = arc[0] * 1.1, arc[-1] * 1.24
    ray = start + (end - start) * (along + 0.2j * along * (1 - along))
    trace(14j * np.exp(1j * np.linspace(0.38, -0.38, 41)), GREY)
    trace(arc, INK, width=2.2)
    trace(arc[[0, -1]], INK, "--", 0.9)
    trace([start, end], INK)
    trace(ray, AMBER, width=1.6)
    for number, (name, foot, place, tangent, lean) in enumerate(
        (("P", arc[0], start, ray[1] - start, -0.25), ("Q", arc[-1], end, ray[-2] - end, 0.25)), 1
    ):
        up = foot / abs(foot)
        plumb = up * np.exp(1j * lean)
        trace([foot, place + 1.7 * up], GREY)
        trace([place, place + 1.7 * plumb], RED)
        for axis, radius, letter, colour in ((plumb, 0.6, "z", RED), (up, 1.3, "Z", BLUE)):
            sweep = axis * np.exp(1j * np.angle(tangent / axis) * along)
            trace(place + radius * sweep, colour, width=0.9)
            write(place + (radius + 0.33) * sweep[24], f"${letter}_{{{number}{3 - number}}}$", colour)
        write((foot + place) / 2 - 1.6j * lean * up, f"$H_{name}$")
        write(place - 1.6j * lean * up, f"${name}$")
        trace([place], INK, "o")
    write((start + end) / 2 - 0.3j, "$D$")
    write(14.28j, "$s$")
    write(13.1j, "$c$")
    write(ray[19] + 0.35j, _("ray"), AMBER, 10)
    write(start - 1.45 + 1.5j, _("normal"), GREY, 10)
    write(start + 0.1 + 1.95j, _("plumb line"), RED, 10)
    write(arc[-1] + 1 - 0.75j, _("ellipsoid"), GREY, 10)
    axes.set(xlim=(-7, 6.8), ylim=(12.3, 18.6))
    return figure


def draw_loop(values: Values) -> "Figure":
    """The plan with the deflections, and the profile."""
    figure = new_figure(7.4, 3.6)
    plan = bare_axes(figure, (0.0, 0.03, 0.47, 0.94))
    north, east = (np.append(0, np.cumsum(values[key])) / 1000 for key in ("dx", "dy"))
    plan.plot(east, north, "o-", color=INK, linewidth=1, markersize=4)
    plan.plot(east[-2:], north[-2:], color=AMBER, linewidth=3, zorder=1)
    if largest := np.hypot(values["xi"], values["eta"]).max():
        arrows = east[:-1], north[:-1], values["eta"] / largest, values["xi"] / largest
        plan.quiver(*arrows, color=RED, scale=9, width=0.007, zorder=3)
    places = (east + 1j * north)[:-1]
    for name, place, xi, eta in zip(values["marks"], places, values["xi"], values["eta"], strict=True):
        outwards = np.exp(1j * np.angle(place - places.mean()))
        shift = 17 * outwards * (-1 if (complex(eta, xi) / outwards).real > 0 else 1)
        style = {"ha": "center", "va": "center", "fontsize": 8, "parse_math": False}
        plan.annotate(name, (place.real, place.imag), (shift.real, shift.imag), textcoords="offset points", **style)
    plan.margins(0.17)
    profile = figure.add_axes((0.58, 0.15, 0.4, 0.8), xlabel=_("Along the loop, km"), ylabel=_("Height, m"))
    distances = np.append(0, np.cumsum(np.hypot(values["dx"], values["dy"]))) / 1000
    heights = np.append(values["H_sum"], values["H_start"])
    profile.fill_between(distances, heights, color=PALE)
    profile.plot(distances, heights, "o-", color=INK, linewidth=1, markersize=4)
    profile.plot(distances[-2:], heights[-2:], color=AMBER, linewidth=3, zorder=1)
    return figure


def draw_systems(values: Values) -> "Figure":
    figure = new_figure(7.4, 3.4)
    places = np.arange(len(values["marks"]))
    gaps = figure.add_axes((0.1, 0.12, 0.39, 0.83), ylabel=_("Height less the normal height, mm"))
    anomaly = figure.add_axes((0.61, 0.12, 0.38, 0.83), ylabel=_("Height anomaly, m"))
    gaps.axhline(0, color=GREEN, linewidth=1)
    for key, symbol, colour, style in (
        ("H_sum", "$H'$", GREY, "s:"),
        ("H_ortho", "$H_g$", BLUE, "o-"),
        ("H_dynamic", "$H_d$", AMBER, "^--"),
    ):
        gaps.plot(places, (values[key] - values["H_normal"]) * 1000, style, color=colour, markersize=4, label=symbol)
    gaps.legend(frameon=False)
    anomaly.plot(places, values["zeta"], "o-", color=RED, markersize=4)
    for axes in (gaps, anomaly):
        axes.set_xticks(places, values["marks"], fontsize=8, parse_math=False)
    return figure
