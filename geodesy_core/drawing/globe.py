"""The figure of labs 1 and 2: a geodesic on the globe."""

from typing import TYPE_CHECKING, Any

import numpy as np

from geodesy_core.drawing.figure import BLUE, GREY, INK, PALE, RED, bare_axes, new_figure
from geodesy_core.drawing.lettering import write
from geodesy_core.geodesy import exact
from geodesy_core.text.language import N_, _

if TYPE_CHECKING:
    from matplotlib.figure import Figure

CAPTION = N_("The geodesic from Q₁ to Q₂, dotted where it is out of sight. On the right, each end from above.")


def _on_sphere(B: Any, L: Any) -> Any:
    B, L = np.radians(np.broadcast_arrays(B, L))
    return np.stack([np.cos(B) * np.cos(L), np.cos(B) * np.sin(L), np.sin(B)], axis=-1)


def _heading(B: float, L: float, azimuth: Any) -> Any:
    """Unit vectors that leave a point along the given azimuths."""
    A = np.radians(azimuth)[..., None]
    return np.cos(A) * _on_sphere(B + 90, L) + np.sin(A) * _on_sphere(0, L + 90)


def draw_geodesic(B1: float, L1: float, A1: float, s: float) -> "Figure":
    """The whole line, and beside it each end seen from above with its azimuth."""
    path = np.array([exact.direct(B1, L1, A1, part) for part in np.linspace(0, s, 121)])
    line = _on_sphere(path[:, 0], path[:, 1])
    B2, L2, A2 = path[-1]
    figure = new_figure(7.2, 4.4)
    whole = _Globe(bare_axes(figure, (0.0, 0.02, 0.64, 0.96)), path[60, 0] + 12, path[60, 1])
    whole.trace(line, color=BLUE, linewidth=2.2)
    whole.label(line[60], _heading(path[60, 0], path[60, 1], path[60, 2] + 90), "$s$", BLUE)
    for pole, name in ((90, _("North Pole")), (-90, _("South Pole"))):
        right, up, near = whole.project(_on_sphere(pole, 0))
        if near > 0:
            write(whole.axes, name, (right, up), (0, 8 * np.sign(pole)), GREY, fontsize=8)
    for number, (B, L, azimuth) in enumerate(((B1, L1, A1), (B2, L2, A2)), 1):
        point = _on_sphere(B, L)
        whole.dot(point, f"$Q_{number}$", point - line[60])
        end = _Globe(bare_axes(figure, (0.66, 1.01 - 0.5 * number, 0.32, 0.48)), B, L)
        end.trace(line, color=BLUE, linewidth=2)
        end.trace(point + np.outer([0, 0.85], _heading(B, L, 0.0)), color=INK, linewidth=1)
        end.trace(point + 0.36 * _heading(B, L, np.linspace(0, azimuth, 50)), color=RED, linewidth=1.4)
        end.axes.text(
            *end.project(0.56 * _heading(B, L, azimuth / 2))[:2], f"$A_{number}$", color=RED, ha="center", va="center"
        )
        end.axes.text(0.05, 0.75, _("north"), fontsize=8, color=INK)
        end.dot(point, f"$Q_{number}$", _heading(B, L, azimuth / 2 + 180))
    return figure


class _Globe:
    """An orthographic view from above (B, L), north up."""

    def __init__(self, axes: Any, B: float, L: float) -> None:
        self.axes = axes
        self.basis = np.array([_on_sphere(0, L + 90), _on_sphere(B + 90, L), _on_sphere(B, L)])
        turn = np.linspace(0, 2 * np.pi, 91)
        axes.fill(np.cos(turn), np.sin(turn), facecolor=PALE, edgecolor=GREY)
        axes.set(xlim=(-1.14, 1.14), ylim=(-1.14, 1.14))
        along = np.append(np.arange(-180, 181, 5), np.nan)
        meridians = _on_sphere(along, np.arange(0, 180, 30)[:, None])
        parallels = _on_sphere(np.arange(-60, 61, 30)[:, None], along)
        self.trace(np.concatenate([meridians, parallels]).reshape(-1, 3), behind=False, color=GREY, linewidth=0.4)
        self.trace(_on_sphere(0, along), behind=False, color=GREY, linewidth=1.1)

    def project(self, points: Any) -> Any:
        return (points @ self.basis.T).T

    def trace(self, points: Any, *, behind: bool = True, **style: Any) -> None:
        """Solid on the near side, and dotted on the far one."""
        right, up, near = self.project(points)
        self.axes.plot(np.where(near >= 0, right, np.nan), up, **style)
        if behind and (near < 0).any():
            self.axes.plot(np.where(near < 0.03, right, np.nan), up, linestyle=":", alpha=0.45, **style)

    def label(self, point: Any, aside: Any, text: str, colour: str) -> None:
        """A label moved off its line, in the direction `aside`."""
        right, up, _near = self.project(aside)
        turn = np.arctan2(up, right)
        write(self.axes, text, self.project(point)[:2], (13 * np.cos(turn), 13 * np.sin(turn)), colour)

    def dot(self, point: Any, text: str, aside: Any) -> None:
        self.axes.plot(*self.project(point)[:2], "o", color=INK, markersize=5)
        self.label(point, aside, text, INK)
