"""Two zones and their overlap, seen on the plane of each."""

from typing import TYPE_CHECKING, Any

import numpy as np

from geodesy_core.course.lab05_zone_transfer.rows import SHEET
from geodesy_core.drawing.figure import AMBER, BLUE, GREEN, GREY, INK, new_figure
from geodesy_core.drawing.lettering import stated, write
from geodesy_core.geodesy import exact
from geodesy_core.geodesy.zones import OVERLAP, zones_about
from geodesy_core.sheet.model import Values
from geodesy_core.text.angles import wrap
from geodesy_core.text.language import _
from geodesy_core.text.numbers import format_short

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_LATITUDES = np.linspace(-90, 90, 181)
_FARTHEST = 60
"""Degrees from the central meridian. Beyond them the plane is too stretched to draw."""


def draw_zones(values: Values, true: Values) -> "Figure":
    old, new = values["L0_from"], values["L0_to"]
    apart = float(wrap(new - old, -180))
    width = 6 if abs(apart) >= 6 or all(len(zones_about(meridian)) == 2 for meridian in (old, new)) else 3
    figure = new_figure(7.6, 3.8)
    figure.text(0.5, 0.015, stated(SHEET.givens[:2], values), fontsize=10, color=INK, ha="center")
    sides = (
        (_("Plane of the old zone"), 0, (values["x"], values["y"]), "", BLUE),
        (_("Plane of the new zone"), apart, (true["x2"], true["y2"]), "_2", GREEN),
    )
    for left, (title, origin, point, index, colour) in zip((0.01, 0.51), sides, strict=True):
        axes = figure.add_axes((left, 0.13, 0.48, 0.79), aspect="equal", xticks=[], yticks=[])
        axes.spines[:].set_color(GREY)
        axes.set_title(title, fontsize=10, color=colour)
        meridians = np.array([0, apart]) - origin
        if np.isfinite(point).all():
            _frame(axes, point, true["B"], meridians, width)
            _draw_zones(axes, meridians, (old, new), width)
            _draw_point(axes, point, index, colour)
        else:
            write(axes, _("The point is too far from this meridian."), (0.5, 0.5), (0, 0), GREY, fontsize=9)
    return figure


def _meridian(l: float) -> exact.PlanePoint:
    return exact.to_plane(_LATITUDES, np.full_like(_LATITUDES, np.clip(l, -_FARTHEST, _FARTHEST)))


def _frame(axes: Any, point: Any, B: float, meridians: Any, width: int) -> None:
    """Take in the point, and both zones on its parallel."""
    edges = np.clip([meridians.min() - width / 2, meridians.max() + width / 2], -_FARTHEST, _FARTHEST)
    across = [*exact.to_plane(np.full(2, B), edges).y, point[1]]
    middle, reach = (max(across) + min(across)) / 2, max(0.62 * np.ptp(across), 100e3)
    axes.set(xlim=(middle - reach, middle + reach), ylim=(point[0] - 0.94 * reach, point[0] + 0.7 * reach))


def _draw_zones(axes: Any, meridians: Any, longitudes: tuple[float, float], width: int) -> None:
    def shade(west: float, east: float, colour: str, alpha: float) -> None:
        (x1, y1), (x2, y2) = _meridian(west), _meridian(east)
        axes.fill([*y1, *y2[::-1]], [*x1, *x2[::-1]], color=colour, alpha=alpha, linewidth=0)

    bottom = axes.get_ylim()[0]
    for l, longitude, colour in zip(meridians, longitudes, (BLUE, GREEN), strict=True):
        shade(l - width / 2, l + width / 2, colour, 0.13)
        if abs(l) < _FARTHEST:
            x, y = _meridian(l)
            axes.plot(y, x, color=colour, linewidth=1 if l == 0 else 0.7, linestyle="-" if l == 0 else "--")
            foot = np.interp(bottom, x, y), bottom
            write(axes, f"{format_short(longitude, 5)}°", foot, (0, -9), colour, fontsize=9)
    half = width / 2 + OVERLAP
    if meridians.max() - half < meridians.min() + half and np.ptp(meridians):
        shade(meridians.max() - half, meridians.min() + half, AMBER, 0.3)
    step = 2 if np.ptp(axes.get_xlim()) < 2.5e6 else 15
    parallels = exact.to_plane(*np.meshgrid(np.arange(step - 90, 90, step), np.arange(-_FARTHEST, _FARTHEST + 1)))
    x, y = (np.vstack([part, part[:1] * np.nan]).T.ravel() for part in parallels)
    axes.plot(y, x, color=GREY, linewidth=0.4)


def _draw_point(axes: Any, point: Any, index: str, colour: str) -> None:
    (x, y), bottom = point, axes.get_ylim()[0]
    side = -1 if y < 0 else 1
    towards_equator = bottom if x >= 0 else axes.get_ylim()[1]
    start = max(towards_equator, 0) if x >= 0 else min(towards_equator, 0)
    axes.plot([0, 0, y], [start, x, x], color=colour, linewidth=2.2)
    axes.plot(y, x, "o", color=INK, markersize=5)
    write(axes, f"$x{index}$", (0, (start + x) / 2), (-10 * side, 0), colour)
    write(axes, f"$y{index}$", (y / 2, x), (0, 10), colour)
    write(axes, "$Q$", (y, x), (9 * side, -8), INK)
