"""The plan of a plane network, with its error ellipses."""

import math
from collections.abc import Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from geodesy_core.drawing.figure import BLUE, GREY, INK, RED, bare_axes, new_figure
from geodesy_core.text.language import _
from geodesy_core.text.numbers import format_short

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from geodesy_core.geodesy.adjustment import Adjustment

MOST_LABELS = 60


def round_down(size: float) -> float:
    """The largest of 1, 2, 5, 10, 20… that fits."""
    power = 10.0 ** math.floor(math.log10(size))
    return power * max(step for step in (1, 2, 5) if step <= size / power * (1 + 1e-9))


class Plan:
    """Named places (x north, y east) on a figure, with north up. A point that is NaN is left out."""

    def __init__(self, places: Mapping[str, Iterable[float]], height: float = 4.6) -> None:
        pairs = {name: np.array(list(place), float)[::-1] for name, place in places.items()}
        self.spots = {name: spot for name, spot in pairs.items() if np.all(abs(spot) < 1e12)}
        spots = np.array(list(self.spots.values()) or [np.zeros(2)])
        self.centre = (spots.min(axis=0) + spots.max(axis=0)) / 2
        self.figure = new_figure(6.5, height)
        self.axes = bare_axes(self.figure, (0, 0, 1, 1))
        inches = np.array([6.5, height])
        self.inch = max(*np.ptp(spots, axis=0) / (inches - 1.8), 1e-3)
        """Metres on the ground in an inch of the figure."""
        low, high = (self.centre + (side * inches / 2 - (0, 0.15)) * self.inch for side in (-1, 1))
        self.axes.set(xlim=(low[0], high[0]), ylim=(low[1], high[1]))
        self._corner = low
        self._sights: dict[str, list[float]] = {name: [] for name in self.spots}
        self.outlines: dict[str, Any] = {}
        """What is drawn round a point, as offsets from it. Its name keeps clear of that."""

    def lines(self, pairs: Iterable[Sequence[str]], colour: str = GREY, width: float = 0.8) -> None:
        from matplotlib.collections import LineCollection

        drawn = [(first, second) for first, second in pairs if first in self.spots and second in self.spots]
        for start, end in (*drawn, *(pair[::-1] for pair in drawn)):
            self._sights[start].append(math.atan2(*(self.spots[end] - self.spots[start])[::-1]))
        segments = [(self.spots[first], self.spots[second]) for first, second in drawn]
        self.axes.add_collection(LineCollection(segments, colors=colour, linewidths=width), autolim=False)

    def points(self, fixed: Iterable[str]) -> None:
        """Triangles for fixed points and circles for new ones, each named clear of the lines and ellipses so far."""
        held, few = set(fixed), len(self.spots) <= MOST_LABELS
        for marker, face, names in (("^", INK, held & set(self.spots)), ("o", "white", set(self.spots) - held)):
            size = 7 if marker == "^" else 4 if few else 1
            spots = np.reshape([self.spots[name] for name in sorted(names)], (-1, 2))
            self.axes.plot(*spots.T, marker, color=INK, markerfacecolor=face, markersize=size, zorder=4)
        for name, spot in self.spots.items() if few else ():
            sights = np.sort(self._sights[name] or [0])
            gaps = np.diff(sights, append=sights[0] + math.tau)
            away = sights[gaps.argmax()] + gaps.max() / 2
            outward = np.array([math.cos(away), math.sin(away)])
            clear = max(np.max(self.outlines.get(name, np.zeros(2)) @ outward), 0.06 * self.inch)
            half_label = np.array([0.07 + 0.04 * len(name[:20]), 0.12]) * self.inch
            self.text(spot + outward * (clear + half_label), name[:20])

    def text(self, spot: Any, text: str, colour: str = INK, align: str = "center") -> None:
        self.axes.text(*spot, text, color=colour, fontsize=9, ha=align, va="center", parse_math=False, zorder=5)

    def bar(self, inches_in: float, metres: float, label: str, colour: str = INK) -> None:
        """A scale bar on the bottom edge."""
        x, y = self._corner + np.array([inches_in, 0.18]) * self.inch
        self.axes.plot([x, x + metres], [y, y], "|-", color=colour, linewidth=1.2)
        self.text((x + metres + 0.08 * self.inch, y), label, colour, "left")

    def ground_bar(self) -> None:
        metres = round_down(self.inch)
        self.bar(0.3, metres, f"{format_short(metres)} {_('m')}")

    def ellipses(self, ellipses: Mapping[str, Sequence[float]], inches: float = 0.45) -> None:
        """Each is its semi-axes in mm and its bearing. They are enlarged until the largest is so many inches."""
        from matplotlib.collections import LineCollection

        drawn = {name: each for name, each in ellipses.items() if name in self.spots and np.all(np.abs(each) < 1e12)}
        if (largest := max((each[0] for each in drawn.values()), default=0)) < 1e-3:
            return
        enlargement = inches * self.inch / largest
        turn = np.linspace(0, math.tau, 61)
        for name, (major, minor, bearing) in drawn.items():
            outline = (major * np.cos(turn) + 1j * minor * np.sin(turn)) * np.exp(1j * math.radians(bearing))
            self.outlines[name] = enlargement * np.column_stack([outline.imag, outline.real])
        outlines = [self.spots[name] + outline for name, outline in self.outlines.items()]
        self.axes.add_collection(LineCollection(outlines, colors=BLUE, linewidths=1.2, zorder=3), autolim=False)
        millimetres = round_down(largest * max(1, 0.6 / inches))
        label = _("{size} mm on the ellipses").format(size=format_short(millimetres))
        self.bar(2.6, millimetres * enlargement, label, BLUE)


def draw_network(result: "Adjustment") -> "Figure":
    """Suspect observations are red."""
    network = result.network
    plan = Plan({name: place for name, place in result.places.items() if network.neighbours[name]})
    for observations, colour, width in ((network.observations, GREY, 0.6), (result.suspects, RED, 1.5)):
        pairs = {tuple(sorted((each.at, to))) for each in observations for to in (each.to, each.back or each.to)}
        plan.lines(sorted(pairs), colour, width)
    plan.ellipses({name: result.ellipse(name) for name in network.new}, min(0.45, 1.2 / len(network.new) ** 0.5))
    plan.points(network.fixed)
    plan.ground_bar()
    return plan.figure
