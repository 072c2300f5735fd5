"""The planned point with its error ellipses, and the two ways to a hidden mark. Points are complex: x + i y."""

from typing import TYPE_CHECKING, Any

import numpy as np

from geodesy_core.drawing.figure import AMBER, BLUE, GREEN, GREY, INK, RED, bare_axes, new_figure
from geodesy_core.drawing.lettering import write
from geodesy_core.sheet.model import Values
from geodesy_core.text.language import _

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def _trace(axes: Any, points: Any, colour: str, style: str = "-", width: float = 1) -> None:
    axes.plot(np.imag(points), np.real(points), style, color=colour, linewidth=width, markersize=5)


def _label(axes: Any, text: str, place: complex, shift: complex, colour: str = INK) -> None:
    write(axes, text, (place.imag, place.real), (shift.imag, shift.real), colour, parse_math=text.startswith("$"))


def _unit(ray: complex) -> complex:
    return complex(np.exp(1j * np.angle(ray)))


def _angle(axes: Any, text: str, at: complex, start: complex, end: complex, radius: float, colour: str) -> None:
    """Clockwise from one point to another."""
    sweep = np.angle(_unit(end - at) / _unit(start - at)) % (2 * np.pi)
    rays = _unit(start - at) * np.exp(1j * np.linspace(0, sweep, 41))
    _trace(axes, at + radius * rays, colour)
    _label(axes, text, at + radius * rays[20], 10 * rays[20], colour)


def draw_ellipses(values: Values) -> "Figure":
    figure = new_figure(7.4, 3.6)
    plan = bare_axes(figure, (0.01, 0.03, 0.36, 0.94))
    for name, station in zip(values["station"], values["x"] + 1j * values["y"], strict=True):
        _trace(plan, [0, station], GREY)
        _trace(plan, [station], INK, "^")
        _label(plan, name, station, 12 * _unit(station))
    _trace(plan, [0], RED, "o")
    plan.margins(0.15)
    axes = figure.add_axes((0.47, 0.15, 0.5, 0.72), xlabel="y, " + _("mm"), ylabel="x, " + _("mm"))
    turn = np.linspace(0, 2 * np.pi, 181)
    x, y = np.cos(turn), np.sin(turn)
    for key, name, colour in (
        ("N_angle", _("angles"), AMBER),
        ("N_side", _("distances"), BLUE),
        ("N_both", _("both"), GREEN),
    ):
        xx, xy, yy = values[key]
        with np.errstate(all="ignore"):
            radius = (xx * x**2 + 2 * xy * x * y + yy * y**2) ** -0.5
            axes.plot(radius * y, radius * x, color=colour, label=name)
    axes.set_aspect("equal", "datalim")
    axes.legend(frameon=False, ncols=3, loc="lower center", bbox_to_anchor=(0.5, 1), columnspacing=1)
    return figure


def draw_centring(_values: Values) -> "Figure":
    figure = new_figure(5.5, 3.4)
    axes = bare_axes(figure)
    A, B, J, P, target = 0j, 10j, -7 + 3j, -6.4 + 7.4j, -9.8 + 9j
    _trace(axes, [A, B], INK, "o-", 2)
    _trace(axes, [A, J, B], BLUE)
    _trace(axes, [A, P, B], GREY, "--")
    _trace(axes, [J, P], RED, "o-", 2)
    _trace(axes, [J, target], GREEN)
    for text, place, shift in (("$A$", A, -11j), ("$B$", B, 11j), ("$J$", J, -8 - 8j), ("$P$", P, -6 + 10j)):
        _label(axes, text, place, shift)
    _label(axes, "$s_{AB}$", 5j, 8)
    _label(axes, "$e$", (J + 2 * P) / 3, 8, RED)
    _label(axes, _("first target"), target, 34j, GREEN)
    _angle(axes, r"$\alpha_A$", A, B, J, 1.2, BLUE)
    _angle(axes, r"$\alpha_B$", B, J, A, 1.4, BLUE)
    _angle(axes, r"$\gamma$", J, A, target, 0.8, GREEN)
    _angle(axes, r"$\theta$", J, P, target, 1.9, RED)
    axes.margins(0.08)
    return figure


def draw_antennas(values: Values) -> "Figure":
    figure = new_figure(5, 3)
    axes = bare_axes(figure)
    antennas, mark = values["xa"] + 1j * values["ya"], complex(*values["centre"])
    _trace(axes, antennas, GREY, "--")
    _trace(axes, [antennas[0], mark, antennas[1]], BLUE, "o-")
    _trace(axes, [mark], RED, "^")
    for name, antenna in zip(values["antenna"], antennas, strict=True):
        _label(axes, name, antenna, 12 * _unit(antenna - mark))
    _angle(axes, r"$\beta$", mark, antennas[0], antennas[1], values["da"].min() / 5, RED)
    axes.set_aspect("equal", "datalim")
    axes.margins(0.15)
    return figure
