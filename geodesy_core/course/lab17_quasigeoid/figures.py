"""A variant's gravity anomalies, what each ring of them gives, and its altimeter tracks."""

from typing import TYPE_CHECKING, Any

import numpy as np

from geodesy_core.course.lab17_quasigeoid.rows import SECTORS
from geodesy_core.drawing.figure import AMBER, BLUE, GREEN, GREY, INK, RED, bare_axes, new_figure
from geodesy_core.drawing.lettering import write
from geodesy_core.sheet.model import Values
from geodesy_core.text.language import _

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def draw_template(values: Values) -> "Figure":
    """Points are complex numbers here, east + i north. Radii are drawn as square roots, so that the inner rings show."""
    from matplotlib.collections import PolyCollection

    figure = new_figure(5.8, 4)
    axes = bare_axes(figure, (0.01, 0.02, 0.76, 0.96))
    centre = np.sqrt(values["r_in"][0]) * np.exp(2j * np.pi * np.linspace(0, 1, 49))
    outlines, anomalies = [centre], [values["g0"]]
    for number, sector in enumerate(SECTORS):
        arc = 1j * np.exp(-1j * np.pi / 4 * (number + np.linspace(-0.5, 0.5, 9)))
        outlines += [
            np.append(r**0.5 * arc, outer**0.5 * arc[::-1])
            for r, outer in zip(values["r_in"], values["r_out"], strict=True)
        ]
        anomalies += list(values[f"g{sector}"])
        label = values["r_out"].max() ** 0.5 * arc[4]
        write(axes, f"$g_{{{sector}}}$", (label.real, label.imag), (16 * arc[4].real, 10 * arc[4].imag), INK)
    largest = max(np.abs(anomalies).max(), 1)
    cells = PolyCollection(
        [np.c_[it.real, it.imag] for it in outlines], array=anomalies, cmap="RdBu_r", edgecolor="white"
    )
    cells.set(clim=(-largest, largest), linewidth=0.5)
    axes.add_collection(cells)
    for name, place in zip(("O", *values["station"]), np.append(0, values["y"] + 1j * values["x"]), strict=True):
        at = abs(place) ** 0.5 * np.exp(1j * np.angle(place))
        ring = {"boxstyle": "circle,pad=0.15", "facecolor": "white", "edgecolor": INK}
        write(axes, name, (at.real, at.imag), (0, 0), INK, bbox=ring, fontsize=9, parse_math=False)
    axes.margins(0.08)
    scale: Any = figure.colorbar(cells, figure.add_axes((0.82, 0.12, 0.03, 0.76)), label="Δg, " + _("mGal"))
    scale.solids.set(rasterized=False, edgecolor="face")
    return figure


def draw_rings(values: Values) -> "Figure":
    figure = new_figure(7.4, 3.2)
    places = np.arange(len(values["ring"]))
    heights = figure.add_axes((0.11, 0.17, 0.37, 0.79), ylabel="δζ, " + _("m"))
    tilts = figure.add_axes((0.6, 0.17, 0.38, 0.79), ylabel="δξ, δη, ″")
    heights.bar(places, values["zeta_ring"], color=GREEN)
    tilts.bar(places - 0.2, values["xi_ring"], 0.4, color=BLUE, label="δξ")
    tilts.bar(places + 0.2, values["eta_ring"], 0.4, color=AMBER, label="δη")
    tilts.legend(frameon=False)
    for axes in (heights, tilts):
        axes.axhline(0, color=INK, linewidth=0.8)
        axes.set_xticks(places, [f"{radius:.0f}" for radius in values["r_out"]], fontsize=8)
        axes.set_xlabel(f"{_('Outer radius')}, {_('km')}")
    return figure


def draw_tracks(values: Values) -> "Figure":
    figure = new_figure(4.6, 3.6)
    axes = bare_axes(figure)
    xi, eta = values["tilt_sea"]
    size = max(np.hypot(xi, eta), 0.01)
    tip = np.array([eta, xi]) / size

    def arrow(end: Any, colour: str) -> None:
        axes.annotate("", end, (0, 0), arrowprops={"arrowstyle": "-|>", "color": colour, "shrinkA": 0, "shrinkB": 0})

    for A, along, names in zip(
        np.radians(values["A_track"]), values["th_sea"], np.reshape(values["spot"], (2, 2)), strict=True
    ):
        ahead = np.array([np.sin(A), np.cos(A)])
        axes.plot(*np.outer(ahead, [-1.2, 1.2]), "o-", color=GREY, linewidth=1, markersize=4)
        axes.plot(*np.c_[tip, ahead * along / size], ":", color=BLUE, linewidth=1)
        arrow(ahead * along / size, BLUE)
        for name, side in zip(names, (-1, 1), strict=True):
            write(axes, name, 1.2 * side * ahead, 10 * side * ahead, INK, parse_math=False)
    arrow(tip, RED)
    write(axes, "$u_s$", tip, 10 * tip, RED)
    axes.set(xlim=(-1.4, 1.4), ylim=(-1.3, 1.3))
    return figure
