"""The network with its curved sides, and the scale error across a zone."""

from typing import TYPE_CHECKING, Any

import numpy as np

from geodesy_core.course.lab10_gk_network.catalogue import LETTERS, SIDES, WIDTH
from geodesy_core.course.lab10_gk_network.rows import CORNERS
from geodesy_core.drawing.figure import AMBER, BLUE, GREY, INK, PALE, RED, bare_axes, new_figure
from geodesy_core.geodesy import exact
from geodesy_core.geodesy.zones import OVERLAP
from geodesy_core.sheet.model import Values
from geodesy_core.text.language import _
from geodesy_core.text.numbers import format_number

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_BULGE = 0.05
"""How far a side along the meridian is drawn from its chord, as a part of its length."""


def draw_network(values: Values) -> "Figure":
    """Points are complex numbers here: east + i north."""
    figure = new_figure(6.2, 4.8)
    axes = bare_axes(figure, (0.02, 0.02, 0.84, 0.96))
    places = values["ys"] + 1j * values["xs"]
    if not np.isfinite(places).all() or len(set(places)) < len(places):
        figure.text(0.5, 0.5, _("These angles make no network."), ha="center", color=GREY)
        return figure
    at, centre, size = dict(zip(LETTERS, places, strict=True)), places.mean(), values["s"]

    def trace(points: Any, **style: Any) -> None:
        axes.plot(np.real(points), np.imag(points), **style)

    def write(place: complex, text: str, colour: str, points: int = 11) -> None:
        axes.text(place.real, place.imag, text, color=colour, fontsize=points, ha="center", va="center")

    along = np.linspace(0, 1, 21)
    for side in SIDES:
        start, chord = at[side[0]], at[side[1]] - at[side[0]]
        trace([start, start + chord], color=INK, linewidth=3 if side == "AB" else 1.1)
        outwards = -1j * chord * np.sign((start + chord / 2).real) * chord.imag / abs(chord)
        trace(start + chord * along + 4 * _BULGE * along * (1 - along) * outwards, color=BLUE, linewidth=1, ls="--")
    for k, name in CORNERS.items():
        left, right = (np.exp(1j * np.angle(at[end] - at[name[1]])) for end in name[::2])
        arc = left * np.exp(1j * np.angle(right / left) * along)
        trace(at[name[1]] + (0.13 if k < 4 else 0.11) * size * arc, color=RED, linewidth=1.1)
        write(at[name[1]] + 0.21 * size * arc[10], rf"$\beta_{k}$", RED)
    for letter, place in at.items():
        write(place + 0.08 * size * np.exp(1j * np.angle(place - centre)), f"${letter}$", INK, 13)
    write((at["A"] + at["B"]) / 2 + 0.1j * (at["B"] - at["A"]), "$s$", INK, 13)
    trace(places, color=INK, marker="^", markerfacecolor="white", markersize=8, ls="")
    axes.margins(0.12)
    _draw_axes_sign(bare_axes(figure, (0.84, 0.76, 0.14, 0.2)))
    return figure


def _draw_axes_sign(axes: Any) -> None:
    axes.set(xlim=(-0.2, 1.3), ylim=(-0.2, 1.3))
    for name, tip in (("$x$", (0, 1.1)), ("$y$", (1.1, 0))):
        arrow = {"arrowstyle": "<-", "color": GREY, "shrinkB": 0}
        axes.annotate(name, (0, 0), tip, arrowprops=arrow, color=INK, ha="center", va="center")


def draw_scale_error(values: Values) -> "Figure":
    figure = new_figure(6.5, 3.6)
    axes = figure.add_axes((0.11, 0.14, 0.76, 0.82), xlim=(-3.5, 3.5))

    def error(l: Any) -> Any:
        return (exact.distortion(np.full_like(l, values["B"]), l).scale - 1) * 1e6

    across = np.linspace(-3.5, 3.5, 71)
    curve = error(across)
    top = curve[0] * 1.2
    axes.set(ylim=(0, top), xlabel=_("Longitude from the central meridian, °"), ylabel=_("Scale error, mm per km"))
    for side in (-1, 1):
        axes.axvspan(side * (WIDTH / 2 - OVERLAP), side * (WIDTH / 2 + OVERLAP), color=PALE)
    axes.vlines([-3, -1.5, 1.5, 3], 0, top, color=GREY, linewidth=0.8)
    for width in (3, 6):
        ends, height = (-width / 2, width / 2), top * (0.72 + 0.035 * width)
        axes.plot(ends, (height, height), color=INK, linewidth=0.8, marker="|")
        axes.text(0, height, _("{width}° zone").format(width=width), ha="center", va="bottom", fontsize=9)
    for denominator in (1000, 2000, 5000, 10_000):
        if 0.04 * top < (level := 1e6 / denominator) < top:
            axes.axhline(level, color=AMBER, linewidth=0.7, ls=":")
            axes.text(3.58, level, f"1/{format_number(denominator, 0)}", color=AMBER, va="center", fontsize=9)
    axes.plot(across, curve, color=BLUE, linewidth=2)
    own = np.array([values["l"]])
    axes.plot(own, error(own), "^", color=RED, clip_on=False)
    axes.annotate("$A$", (own[0], error(own)[0]), (0, 7), textcoords="offset points", color=RED, ha="center")
    return figure
