"""The figures of lab 12."""

from typing import TYPE_CHECKING, Any

import numpy as np

from geodesy_core.drawing.figure import BLUE, GREEN, GREY, INK, PALE, RED, bare_axes, new_figure
from geodesy_core.geodesy.datums import Geocentric, to_geodetic
from geodesy_core.geodesy.ellipsoid import Ellipsoid
from geodesy_core.sheet.model import Values
from geodesy_core.text.language import _
from geodesy_core.text.numbers import format_number, format_short

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_ORIGIN = np.zeros(3)


def _towards(rise: Any, turn: Any) -> Any:
    """Unit vectors, `rise` degrees above the first two axes and `turn` degrees from the first to the second."""
    rise, turn = np.radians(np.broadcast_arrays(rise, turn))
    return np.stack([np.cos(rise) * np.cos(turn), np.cos(rise) * np.sin(turn), np.sin(rise)], axis=-1)


class _Sketch:
    """A diagram in parallel projection. `view` holds where each of the three unit vectors falls on the page."""

    def __init__(self, axes: Any, view: Any, across: tuple[float, float], up: tuple[float, float]) -> None:
        self.axes, self.view = axes, np.array(view)
        axes.set(xlim=across, ylim=up)

    def line(self, points: Any, colour: str, style: str = "-", width: float = 1.2) -> None:
        self.axes.plot(*(np.array(points) @ self.view).T, style, color=colour, linewidth=width, markersize=5)

    def shade(self, points: Any) -> None:
        self.axes.fill(*(np.array(points) @ self.view).T, facecolor=PALE, edgecolor=GREY, linewidth=0.6)

    def write(self, at: Any, text: str, colour: str = INK) -> None:
        self.axes.text(*(at @ self.view), text, color=colour, fontsize=11, ha="center", va="center")

    def axis(self, tip: Any, name: str, colour: str = INK) -> None:
        self.axes.arrow(
            0, 0, *(tip @ self.view), color=colour, head_width=0.035, linewidth=0.7, length_includes_head=True
        )
        self.write(tip * (1 + 0.11 / np.linalg.norm(tip @ self.view)), name, colour)

    def angle(self, arc: Any, radius: float, name: str, colour: str, vertex: Any = _ORIGIN) -> None:
        self.line(vertex + radius * arc, colour)
        middle = arc[len(arc) // 2]
        self.write(vertex + middle * (radius + 0.09 / np.linalg.norm(middle @ self.view)), name, colour)


def draw_axes() -> "Figure":
    figure = new_figure(7.6, 3.6)
    _geocentric(
        _Sketch(bare_axes(figure, (0, 0, 0.5, 1)), [(-0.5, -0.42), (1, 0), (0, 1)], (-0.85, 1.45), (-0.72, 1.3))
    )
    _horizon(
        _Sketch(bare_axes(figure, (0.5, 0, 0.5, 1)), [(0.5, 0.42), (0.95, -0.25), (0, 1)], (-0.65, 1.65), (-0.72, 1.3))
    )
    return figure


def _geocentric(sketch: _Sketch) -> None:
    B, L, e2 = 42, 68, 0.25
    quarter = np.linspace(0, 90, 31)

    def surface(B: Any, L: Any) -> Any:
        return _towards(B, L) * [1, 1, 1 - e2] / np.sqrt(1 - e2 * np.sin(np.radians(B)) ** 2)[..., None]

    sketch.shade([*surface(0 * quarter, quarter), *surface(quarter, 90), *surface(quarter[::-1], 0)])
    for tip, name in zip(np.diag([1.3, 1.25, 1.1]), ("$X$", "$Y$", "$Z$"), strict=True):
        sketch.axis(tip, name)
    foot, normal = surface(B, L), _towards(B, L)
    crossing, point = foot - normal * foot[2] / normal[2], foot + 0.75 * normal
    sketch.line([_ORIGIN, *surface(quarter, L)], GREY)
    sketch.line([crossing, foot], RED)
    sketch.line([foot, point], GREEN, width=2)
    sketch.line([point], INK, "o")
    sketch.angle(_towards(0, np.linspace(0, L)), 0.2, "$L$", BLUE)
    sketch.angle(_towards(np.linspace(0, B), L), 0.25, "$B$", RED, crossing)
    sketch.write((foot + point) / 2 + [0, 0, 0.14], "$H$", GREEN)
    sketch.write(np.add(point, [0, 0.08, 0.1]), "$Q_1$")


def _horizon(sketch: _Sketch) -> None:
    A, rise = 52, 46
    sketch.shade([(-0.3, -0.3, 0), (1, -0.3, 0), (1, 1.1, 0), (-0.3, 1.1, 0)])
    for tip, name in zip(np.diag([1.25, 1.25, 1.1]), ("$x$", "$y$", "$h$"), strict=True):
        sketch.axis(tip, name)
    point = 1.3 * _towards(rise, A)
    sketch.line([_ORIGIN, point * [1, 1, 0], point], GREY, "--")
    sketch.line([_ORIGIN, point], GREEN, width=2)
    sketch.line([_ORIGIN, point], INK, "o")
    sketch.angle(_towards(0, np.linspace(0, A)), 0.42, "$A$", BLUE)
    sketch.angle(_towards(np.linspace(rise, 90), A), 0.35, "$z$", RED)
    sketch.write(0.68 * point + [0, 0, 0.13], "$S$", GREEN)
    sketch.write(np.add(point, [0, 0.08, 0.13]), "$Q_2$")
    sketch.write(np.array([-0.1, -0.1, 0]), "$Q_1$")


def draw_conventions() -> "Figure":
    figure = new_figure(7.2, 3.1)
    frame, vector = (
        _Sketch(bare_axes(figure, (left, 0, 0.5, 0.9)), np.eye(3, 2), (-0.5, 1.25), (-0.12, 1.2)) for left in (0, 0.5)
    )
    turn, bearing = 16, 42
    for sketch, title in (
        (frame, _("Coordinate frame: the axes turn")),
        (vector, _("Position vector: the point turns")),
    ):
        sketch.axes.set_title(title, fontsize=10)
        sketch.axis(_towards(0, 0), "$X$")
        sketch.axis(_towards(0, 90), "$Y$")
        sketch.line([_ORIGIN, 0.9 * _towards(0, bearing)], INK, "o:")
        sketch.write(1.01 * _towards(0, bearing), "$Q$")
    frame.axis(_towards(0, turn), "$X′$", BLUE)
    frame.axis(_towards(0, 90 + turn), "$Y′$", BLUE)
    frame.angle(_towards(0, np.linspace(0, turn)), 0.65, r"$\omega_Z$", RED)
    vector.line([_ORIGIN, 0.9 * _towards(0, bearing + turn)], BLUE, "o:")
    vector.write(1.01 * _towards(0, bearing + turn), "$Q′$", BLUE)
    vector.angle(_towards(0, np.linspace(bearing, bearing + turn)), 0.65, r"$\omega_Z$", RED)
    return figure


def draw_after_shifts(values: Values) -> "Figure":
    return _draw_misfit(values, [values[axis] + values[f"shift_{axis}"] - values[f"{axis}t"] for axis in "XYZ"])


def draw_residuals(values: Values) -> "Figure":
    return _draw_misfit(values, [values[f"v{axis}"] for axis in "XYZ"])


def _draw_misfit(values: Values, along_axes: list[Any]) -> "Figure":
    figure = new_figure(6.2, 4.4)
    axes = figure.add_axes((0.11, 0.11, 0.86, 0.81), xlabel="$L$, °", ylabel="$B$, °")
    points = Geocentric(values["X"], values["Y"], values["Z"])
    B, L, _heights = to_geodetic(points, Ellipsoid("source", values["a"], values["rf"]))
    residuals = 1000 * np.column_stack(along_axes)
    north, east, up = (np.sum(residuals * _towards(*way), axis=1) for way in ((B + 90, L), (0, L + 90), (B, L)))
    axes.plot(L, B, "^", color=INK)
    axes.plot(values["L1"], values["B1"], "o", color=GREEN)
    axes.annotate("$Q_1$", (values["L1"], values["B1"]), (5, 5), textcoords="offset points", color=GREEN)
    for name, x, y, rise, northward in zip(values["point"], L, B, up, north, strict=True):
        label, away = f"{name} ({format_number(rise, 0, signed=True)})", (0, -15 if northward > 0 else 8)
        axes.annotate(label, (x, y), away, textcoords="offset points", ha="center", fontsize=9, parse_math=False)
    longest = np.max(np.hypot(north, east))
    if 0.1 < longest < 1e9:
        arrows = axes.quiver(L, B, east, north, color=RED, scale=longest / 0.55, scale_units="inches", width=0.005)
        key = float(f"{longest:.0e}")
        axes.quiverkey(arrows, 0.12, 1.04, key, f"{format_short(key)} {_('mm')}", labelpos="E")
    axes.margins(0.24)
    return figure
