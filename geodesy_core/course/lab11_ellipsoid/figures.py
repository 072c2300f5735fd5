"""The figures of lab 11."""

from typing import TYPE_CHECKING, Any

import numpy as np

from geodesy_core.course.lab11_ellipsoid.names import KEYS
from geodesy_core.course.lab11_ellipsoid.rows import SHEET
from geodesy_core.drawing.figure import AMBER, BLUE, GREEN, GREY, INK, PALE, RED, bare_axes, new_figure
from geodesy_core.geodesy.map_sheets import DIVISIONS, MapSheet, read_sheets, scale_text
from geodesy_core.sheet.model import Values
from geodesy_core.text.angles import format_angle
from geodesy_core.text.language import _

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_SHADE = "#bcd6f5"


def _write(axes: Any, at: complex, text: str, colour: str = INK, size: float = 11) -> None:
    axes.text(at.real, at.imag, text, color=colour, fontsize=size, ha="center", va="center")


def _trace(axes: Any, points: Any, colour: str, style: str = "-", width: float = 1.2) -> None:
    axes.plot(np.real(points), np.imag(points), style, color=colour, linewidth=width, markersize=4)


def draw_meridian(values: Values) -> "Figure":
    figure = new_figure(7.6, 3.7)
    _three_latitudes(bare_axes(figure, (0, 0.01, 0.5, 0.98)))
    axes = figure.add_axes((0.6, 0.14, 0.38, 0.78), xlim=(0, 90), xticks=range(0, 91, 30), xlabel="$|B|$, °")
    latitudes = np.linspace(0, 90, 46)
    curves = {"a": values["a"], "rf": values["rf"], "B": latitudes}
    for row in SHEET.tasks["my_ellipsoid"]:
        curves[row.key] = SHEET.compute(row, {**values, **curves})
    for key, colour in (("N", RED), ("R", GREY), ("M", BLUE)):
        axes.plot(latitudes, curves[key] / 1000, color=colour)
        axes.annotate(f"${key}$", (3, curves[key][0] / 1000), (0, 5), textcoords="offset points", color=colour)
    axes.axvline(abs(values["B"]), color=INK, linestyle=":", linewidth=1)
    axes.ticklabel_format(axis="y", style="plain", useOffset=False)
    axes.set_ylabel(_("km"))
    return figure


def _three_latitudes(axes: Any) -> None:
    """Points are complex numbers, on an ellipse with a = 1."""
    b, u = 0.68, np.radians(47)
    turn = np.linspace(0, np.pi / 2, 46)
    point, on_circle = np.cos(u) + 1j * b * np.sin(u), np.exp(1j * u)
    foot, on_axis = (1 - b**2) * point.real, 1j * point.imag * (1 - 1 / b**2)
    axes.fill([0, *np.cos(turn)], [0, *(b * np.sin(turn))], facecolor=PALE, edgecolor=INK)
    _trace(axes, np.exp(1j * turn), GREY, "--", 0.8)
    _trace(axes, [-0.66j, 1.05j, np.nan, 0, 1.08, np.nan, on_circle, point.real], GREY, width=0.8)
    for start, end, radius, name, colour, label_angle in (
        (0, on_circle, 0.25, "$u$", GREEN, 0.3),
        (0, point, 0.12, r"$\Phi$", BLUE, 0.29),
        (foot, point, 0.12, "$B$", RED, 0.5),
    ):
        _trace(axes, [start, end], colour)
        _trace(axes, start + radius * np.exp(1j * np.linspace(0, np.angle(end - start), 20)), colour)
        _write(axes, start + (radius + 0.06) * np.exp(1j * label_angle), name, colour)
    _trace(axes, [on_axis, foot], RED)
    _trace(axes, [point, on_circle, on_axis, 0], INK, "o")
    _write(axes, 0.26 - 0.3j, "$N$", RED)
    for at, name in ((point + 0.08 + 0.03j, "$Q$"), (-0.07, "$O$"), (0.84 - 0.06j, "$a$"), (-0.06 + 0.36j, "$b$")):
        _write(axes, at, name)
    axes.set(xlim=(-0.2, 1.15), ylim=(-0.7, 1.08))


def draw_sheets(values: Values) -> "Figure":
    """One panel a scale: the parent sheet, cut into its parts, with the named part shaded."""
    figure = new_figure(6.6, 4.7)
    axes = figure.add_axes((0, 0, 1, 1), xlim=(0, 4.5), ylim=(0, 3.1))
    axes.set_axis_off()
    if not isinstance(values["sheet_1m"], str):
        _write(axes, 2.25 + 1.55j, _("The polar cap is not cut into sheets."), GREY)
        return figure
    for place, scale in enumerate(DIVISIONS):
        corner = 0.42 + 1.5 * (place % 3) + 1j * (1.75 - 1.55 * (place // 3))
        _panel(axes, corner, read_sheets(values[KEYS[scale]], scale)[0])
    return figure


def _panel(axes: Any, corner: complex, sheet: MapSheet) -> None:
    """A unit square with its south-west corner at `corner`."""
    division = DIVISIONS[sheet.scale]
    side = division.side

    def centre(place: int) -> complex:
        return corner + complex(place % side + 0.5, side - place // side - 0.5) / side

    square = centre(sheet.place) + np.array([-1 - 1j, 1 - 1j, 1 + 1j, -1 + 1j]) / (2 * side)
    axes.fill(square.real, square.imag, color=_SHADE, linewidth=0)
    cuts = np.linspace(0, 1, side + 1)[:, None]
    along = np.array([0, 1, np.nan])
    _trace(axes, corner + np.concatenate([cuts + 1j * along, along + 1j * cuts]).ravel(), GREY, width=0.6)
    shown = {0, 1, side - 1, side, side * (side - 1), side**2 - 1, sheet.place}
    for place in sorted(shown):
        _write(axes, centre(place), division.labels[place], size={2: 12, 6: 5.6, 12: 4.4}[side])
    _write(axes, corner + 0.5 + 1.2j, scale_text(sheet.scale), GREY, 9)
    _write(axes, corner + 0.5 + 1.09j, sheet.name, BLUE, 10)
    edges = (-0.21 + 0.03j, -0.21 + 0.97j, 0.1 - 0.07j, 0.88 - 0.07j)
    for at, angle in zip(edges, sheet.parent.frame, strict=True):
        _write(axes, corner + at, format_angle(angle).removesuffix("00″").removesuffix("00′"), size=7)


def draw_frame(values: Values) -> "Figure":
    figure = new_figure(4.6, 3)
    axes = bare_axes(figure)
    south, north = (1, 0.84) if values["B_south"] >= 0 else (0.84, 1)
    corners = np.array([-south, south, north + 1.3j, -north + 1.3j])
    axes.fill(corners.real, corners.imag, facecolor=PALE, edgecolor=INK)
    _trace(axes, corners[::2], AMBER, "--")
    _write(axes, 1.68j, values["map_sheet"])
    _write(axes, -0.14 + 0.75j, "$d$", AMBER)
    for at, name in ((-0.11j, "$a_S$"), (1.42j, "$a_N$"), (-1.02 + 0.65j, "$c$"), (1.02 + 0.65j, "$c$")):
        _write(axes, at, name, BLUE)
    for at, name in (
        (-south - 0.17 + 0.03j, "$B_S$"),
        (-north - 0.17 + 1.27j, "$B_N$"),
        (-south + 0.05 - 0.13j, "$L_W$"),
        (south - 0.05 - 0.13j, "$L_E$"),
    ):
        _write(axes, at, name)
    axes.set(xlim=(-1.4, 1.4), ylim=(-0.28, 1.85))
    return figure
