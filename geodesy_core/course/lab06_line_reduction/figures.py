"""Lab 6's figure: a sketch of the reduction. It keeps the line's quadrant and the sign of each angle."""

import math
from typing import TYPE_CHECKING, Any

import numpy as np

from geodesy_core.drawing.figure import BLUE, GREEN, GREY, INK, RED, bare_axes, new_figure
from geodesy_core.drawing.lettering import write
from geodesy_core.sheet.model import Values
from geodesy_core.text.language import _

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_SLANT, _GAMMA, _DELTA = 55, 18, 20
"""The chord's angle from the grid's vertical, γ and δ as they are drawn, in degrees."""


def draw_reduction(values: Values, givens: str) -> "Figure":
    figure = new_figure(7.0, 4.4)
    axes = bare_axes(figure, (0.02, 0.01, 0.96, 0.9))
    figure.text(0.5, 0.95, givens, ha="center", fontsize=10, color=INK)
    bearing = math.copysign(_SLANT if values["dx"] >= 0 else 180 - _SLANT, values["dy"]) % 360
    start, end = -_toward(bearing) / 2, _toward(bearing) / 2
    leaving = bearing - _DELTA * np.sign(values["delta12"])
    returning = bearing + 180 - _DELTA * np.sign(values["delta21"])

    t = np.linspace(0, 1, 41)[:, None]
    handles = start + _toward(leaving) / 3, end + _toward(returning) / 3
    image = (1 - t) ** 3 * start + 3 * t * (1 - t) * ((1 - t) * handles[0] + t * handles[1]) + t**3 * end
    bulge = _toward(bearing + math.copysign(90, leaving - bearing))
    axes.plot(*image.T, color=BLUE, linewidth=2.2)
    axes.plot(*np.transpose([start, end]), "o-", color=INK, linewidth=1.4, markersize=5)
    write(axes, "$s$", image[20], 10 * bulge, BLUE)
    write(axes, "$d$", (0, 0), -10 * bulge, INK)

    for point, tangent, chord, name in ((start, leaving, bearing, "12"), (end, returning, bearing + 180, "21")):
        _ray(axes, point, tangent, 0.42, BLUE, linestyle="--")
        _angle(axes, point, tangent, chord, 0.33, "", RED)
        aside = _toward(chord + math.copysign(90, tangent - chord))
        write(axes, rf"$\delta_{{{name}}}$", point + 0.33 * _toward(chord), -11 * aside, RED, fontsize=10)
    write(axes, "$Q_1$", start, (-14, 4) if bearing < 270 else (0, -12), INK)
    write(axes, "$Q_2$", end, 15 * _toward(bearing), INK)

    north = -_GAMMA * np.sign(values["y1"] * values["B1"])
    outward = -1 if north < 0 else 1
    for direction, name, colour, side in ((0, _("grid north"), INK, -outward), (north, _("north"), GREEN, outward)):
        _ray(axes, start, direction, 0.6, colour)
        tip = start + 0.6 * _toward(direction)
        write(axes, name, tip, (2 * side, 6), colour, fontsize=8, ha="left" if side > 0 else "right")
    _angle(axes, start, north, 0, 0.46, r"$\gamma_1$", GREEN)
    _angle(axes, start, north, leaving, 0.21, "$A_{12}$", BLUE, at=0.62)
    _angle(axes, start, 0, bearing, 0.1, r"$\alpha_{12}$", INK, at=0.33)

    meridian = -math.copysign(0.85, values["ym"])
    axes.axvline(meridian, color=GREY, linewidth=1, linestyle="-.")
    write(axes, _("central meridian"), (meridian, 0), (-8, 0), GREY, fontsize=8, rotation=90)
    axes.set_xlim(-0.95, 0.95)
    axes.margins(y=0.1)
    return figure


def _toward(bearing: Any) -> Any:
    """Unit vectors, right and up."""
    return np.stack([np.sin(np.radians(bearing)), np.cos(np.radians(bearing))], axis=-1)


def _ray(axes: Any, point: Any, bearing: float, length: float, colour: str, **style: Any) -> None:
    axes.plot(*np.transpose([point, point + length * _toward(bearing)]), color=colour, linewidth=0.8, **style)


def _angle(
    axes: Any, point: Any, first: float, last: float, radius: float, text: str, colour: str, at: float = 0.5
) -> None:
    """An arc between two bearings, with its name a fraction `at` of the way along."""
    axes.plot(*(point + radius * _toward(np.linspace(first, last, 40))).T, color=colour, linewidth=1.1)
    outward = _toward(first + at * (last - first))
    write(axes, text, point + radius * outward, 12 * outward, colour, fontsize=10)
