"""The figure of labs 3 and 4: a point on the Gauss-Krüger plane, among its meridians and parallels."""

from typing import TYPE_CHECKING, Any

import numpy as np

from geodesy_core.drawing.figure import BLUE, GREY, INK, RED, bare_axes, new_figure
from geodesy_core.drawing.lettering import write
from geodesy_core.geodesy import exact
from geodesy_core.text.language import _
from geodesy_core.text.numbers import format_number

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_LATITUDES = np.linspace(-90, 90, 361)
_LONGITUDES = np.linspace(-90, 90, 181)
_HALF_ZONE = 3


def draw_in_zone(x: float, y: float, givens: str, *, footpoint: bool = False) -> "Figure":
    """The zone from the equator to the pole, and a close view of the point. Both are to scale."""
    figure = new_figure(7.2, 4.4)
    reach = max(0.8 * abs(y), 450e3)
    across, up = y / 2 + reach * np.array([-1.15, 1.15]), x + reach * np.array([-1.1, 0.8])
    _draw_whole_zone(bare_axes(figure, (0.0, 0.02, 0.3, 0.96)), x, y, across, up)

    axes = figure.add_axes((0.36, 0.08, 0.63, 0.84), aspect="equal", xticks=[], yticks=[], xlim=across, ylim=up)
    axes.spines[:].set_color(GREY)
    axes.set_title(givens, fontsize=10, color=INK)
    _shade_zone(axes)
    step = 3 if reach < 1.2e6 else 15
    longitude_step = step if abs(x) + reach < 7.5e6 else 15
    meridians = np.arange(-90, 91, longitude_step)
    parallels = np.arange(-90 + step, 90, step)
    _label_ends(axes, meridians, _trace(axes, _LATITUDES * (np.sign(x) or 1), meridians[:, None]), at_bottom=True)
    _label_ends(axes, parallels, _trace(axes, parallels[:, None], _LONGITUDES), at_bottom=False)

    side = -1 if y < 0 else 1
    axes.plot([0, 0], up, color=INK, linewidth=1.2)
    axes.plot([0, 0], [0, x], color=RED, linewidth=2.2)
    axes.plot([0, y], [x, x], color=BLUE, linewidth=2.2)
    axes.plot(y, x, "o", color=INK, markersize=5)
    write(
        axes,
        _("central meridian"),
        (0, x + (0.42 if x >= 0 else -0.6) * reach),
        (-8 * side, 0),
        GREY,
        fontsize=8,
        rotation=90,
    )
    write(axes, "$x$", (0, x - 0.5 * np.clip(x, -reach, reach)), (9 * side, 0), RED)
    write(axes, "$y$", (y / 2, x), (0, 10), BLUE)
    write(axes, "$Q$", (y, x), (10 * side, 8), INK)
    if footpoint:
        axes.plot(0, x, "o", color=INK, markerfacecolor="white", markersize=5)
        write(axes, "$B_x$", (0, x), (-13 * side, 0), INK)
    return figure


def _draw_whole_zone(axes: Any, x: float, y: float, across: Any, up: Any) -> None:
    north = -1 if x < 0 else 1
    width = max(2.4e6, 1.5 * abs(y))
    axes.set(xlim=(-width, width), ylim=sorted(north * np.array([-1e6, 10.8e6])))
    _shade_zone(axes)
    _trace(axes, north * np.linspace(0, 90, 46), np.arange(-15, 16, 6)[:, None])
    _trace(axes, north * np.arange(15, 90, 15)[:, None], np.arange(-15, 16))
    axes.plot([-width, width, np.nan, 0, 0], [0, 0, np.nan, 0, north * 10.002e6], color=INK, linewidth=1)
    axes.plot(across[[0, 1, 1, 0, 0]], up[[0, 0, 1, 1, 0]], color=BLUE, linewidth=0.8)
    axes.plot(y, x, "o", color=INK, markersize=3)
    write(axes, _("equator"), (0, 0), (0, -9 * north), GREY, fontsize=8)
    write(
        axes, _("North Pole") if north > 0 else _("South Pole"), (0, north * 10.002e6), (0, 9 * north), GREY, fontsize=8
    )


def _shade_zone(axes: Any) -> None:
    edge = exact.to_plane(_LATITUDES, np.full_like(_LATITUDES, _HALF_ZONE))
    axes.fill_betweenx(edge.x, -edge.y, edge.y, color=BLUE, alpha=0.12, linewidth=0)


def _trace(axes: Any, B: Any, l: Any) -> exact.PlanePoint:
    """Draw a family of lines, one to a row of B and l, as a single artist."""
    B, l = np.broadcast_arrays(B, l)
    lines = exact.to_plane(B, l)
    x, y = (np.pad(part, ((0, 0), (0, 1)), constant_values=np.nan).ravel() for part in lines)
    axes.plot(y, x, color=GREY, linewidth=0.5)
    return lines


def _label_ends(axes: Any, degrees: Any, lines: exact.PlanePoint, *, at_bottom: bool) -> None:
    """Write each line's degrees where it meets the bottom of the frame, or its left side."""
    across, up = axes.get_xlim(), axes.get_ylim()
    edge, (low, high) = (up[0], across) if at_bottom else (across[0], up)
    last = np.inf
    for value, x, y in zip(degrees, *lines, strict=True):
        toward, along = (part[np.isfinite(x)] for part in ((x, y) if at_bottom else (y, x)))
        order = np.argsort(toward)
        place = np.interp(edge, toward[order], along[order], left=np.nan, right=np.nan)
        if low < place < high and abs(place - last) > (high - low) / 14:
            spot, offset = ((place, edge), (0, -8)) if at_bottom else ((edge, place), (-13, 0))
            write(axes, f"{format_number(value, 0)}°", spot, offset, GREY, fontsize=8)
            last = place
