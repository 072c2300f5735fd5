"""Approximate coordinates, found as a surveyor would: polar shots, intersections and resections.

A place is the complex number x + iy, and a bearing is one of length 1, so that turning is multiplying.
"""

import cmath
import math
from collections import defaultdict, deque
from collections.abc import Iterable, Iterator, Mapping
from itertools import combinations

from geodesy_core.geodesy.adjustment.network import Kind, Network
from geodesy_core.geodesy.similarity import Similarity

Bundle = dict[str, complex]
"""Sights from one station whose angles to each other are known."""

_TRIED = 5
"""How many observations of each kind are combined to place a point."""
_WEAKEST_CUT = 1e-3
"""The sine of the smallest angle at which two lines are trusted to cross."""


def approximate_places(network: Network) -> dict[str, complex]:
    """Every point of a plane network that is given, or that can be placed without a guess."""
    bundles, lengths = _bundles(network), _lengths(network)
    frame = _Frame(network, bundles, lengths)
    for each in network.observations:
        if each.kind is Kind.BEARING:
            frame.orient(each.at, each.to, _turn(each.value))
    frame.grow({name: complex(*place) for name, place in {**network.approximate, **network.fixed}.items()})

    # Where no fixed point sees another, build a piece on any line of its own, and fit it to the known points.
    lines = [(at, to) for at, found in bundles.items() for bundle in found for to in bundle]
    tried: list[Mapping[str, complex]] = []
    for at, to in sorted(lines, key=lambda line: line[1] not in lengths[line[0]]):
        if not any(at in places and to in places for places in (frame.places, *tried)):
            piece = _Frame(network, bundles, lengths if to in lengths[at] else defaultdict(dict))
            piece.grow({at: 0j, to: complex(lengths[at].get(to, 1000))})
            if fitted := _fitted(piece.places, frame.places):
                frame.grow(fitted)
                tried.clear()
            else:
                tried.append(piece.places)
    return frame.places


def _turn(degrees: float) -> complex:
    return cmath.rect(1, math.radians(degrees))


def _lengths(network: Network) -> dict[str, dict[str, float]]:
    lengths: dict[str, dict[str, float]] = defaultdict(dict)
    for each in network.observations:
        if each.kind is Kind.DISTANCE:
            lengths[each.at][each.to] = lengths[each.to][each.at] = each.value
    return lengths


def _bundles(network: Network) -> dict[str, list[Bundle]]:
    """Each station's sets of directions and its angles, joined wherever they share a sight."""
    parts: dict[tuple[str, str | int], Bundle] = defaultdict(dict)
    for number, each in enumerate(network.observations):
        if each.kind is Kind.DIRECTION:
            parts[each.at, each.circle][each.to] = _turn(each.value)
        elif each.kind is Kind.ANGLE:
            parts[each.at, number] = {each.back: 1, each.to: _turn(each.value)}
    bundles: dict[str, list[Bundle]] = {name: [] for name in network.neighbours}
    for (at, _part), joined in parts.items():
        apart = []
        for other in bundles[at]:
            if common := next((to for to in joined if to in other), None):
                turn = other[common] / joined[common]
                other.update({to: sight * turn for to, sight in joined.items() if to not in other})
                joined = other
            else:
                apart.append(other)
        bundles[at] = [*apart, joined]
    return bundles


def _fitted(piece: Mapping[str, complex], known: Mapping[str, complex]) -> dict[str, complex]:
    """The piece's other points, shifted, turned and scaled as best takes its known points to their places."""
    common = [name for name in piece if name in known]
    if len({piece[name] for name in common}) < 2:
        return {}
    fit = Similarity.fitted(*([places[name] for name in common] for places in (piece, known)))
    return {name: fit(place) for name, place in piece.items() if name not in known}


class _Frame:
    """Places and bearings in one system of coordinates, spreading from a few given points."""

    def __init__(
        self, network: Network, bundles: Mapping[str, list[Bundle]], lengths: Mapping[str, Mapping[str, float]]
    ) -> None:
        self.neighbours, self.bundles, self.lengths = network.neighbours, bundles, lengths
        self.places: dict[str, complex] = {}
        self.bearings: dict[str, Bundle] = defaultdict(dict)
        self.waiting: deque[str] = deque()

    def grow(self, places: Mapping[str, complex]) -> None:
        for name, place in places.items():
            self._put(name, place)
        while self.waiting:
            name = self.waiting.popleft()
            if name not in self.places and (found := self._locate(name)) is not None:
                self._put(name, found)

    def orient(self, at: str, to: str, bearing: complex) -> None:
        """Carry a bearing as far as angles take it. Bearings from rough places would let errors multiply."""
        lines = deque([(at, to, bearing)])
        while lines:
            at, to, bearing = lines.popleft()
            if to not in self.bearings[at]:
                self.bearings[at][to] = bearing
                self.waiting.append(at)
                lines.append((to, at, -bearing))
                for bundle in (bundle for bundle in self.bundles[at] if to in bundle):
                    if sum(name in self.bearings[at] for name in bundle) == 1:
                        lines += ((at, name, bearing * sight / bundle[to]) for name, sight in bundle.items())

    def _put(self, name: str, place: complex) -> None:
        self.places[name] = place
        self.waiting += self.neighbours[name]
        for other in self.neighbours[name]:
            if line := self.places.get(other, place) - place:
                self.orient(name, other, line / abs(line))

    def _seen(self, values: Mapping[str, complex]) -> list[tuple[complex, complex]]:
        return [(self.places[name], value) for name, value in values.items() if name in self.places][:_TRIED]

    def _locate(self, name: str) -> complex | None:
        """The place that fits the point's observations best, unless a distinct one fits about as well."""
        rays, circles = self._seen(self.bearings[name]), self._seen(self.lengths[name])
        fans = [fan for bundle in self.bundles[name] if len(fan := self._seen(bundle)) > 1]
        anchors = [place for seen in (rays, circles, *fans) for place, _value in seen]

        def misfit(place: complex) -> float:
            lines = rays + [
                (target, sight / fan[0][1] * (fan[0][0] - place) / abs(fan[0][0] - place))
                for fan in fans
                for target, sight in fan[1:]
            ]
            across = sum(abs(target - place - sight * abs(target - place)) for target, sight in lines)
            return across + sum(abs(abs(centre - place) - radius) for centre, radius in circles)

        def reach(place: complex) -> float:
            return min(abs(anchor - place) for anchor in anchors)

        choices = {place: misfit(place) for place in _choices(rays, circles, fans) if reach(place) > 1e-6}
        if not choices:
            return None
        best = min(choices, key=choices.__getitem__)
        size = reach(best)
        for rival, fit in choices.items():
            if fit < 2 * choices[best] + size / 1000:
                ridge_between = misfit((best + rival) / 2) > 2 * fit + 0.001
                if ridge_between or abs(rival - best) > size / 10:
                    return None
        return best


Seen = list[tuple[complex, complex]]
"""Known places, each with the bearing, sight or length to it from the point that is sought."""


def _choices(rays: Seen, circles: Seen, fans: Iterable[Seen]) -> Iterator[complex]:
    for (target, bearing), (centre, radius) in ((ray, circle) for ray in rays for circle in circles):
        offset = (target - centre) / bearing
        if (square := radius.real**2 - offset.imag**2) >= 0:
            lengths = (offset.real + side * math.sqrt(square) for side in (1, -1))
            yield from (target - length * bearing for length in lengths if length > 0)
    for (first, one), (second, other) in combinations(rays, 2):
        if abs(cut := (one / other).imag) > _WEAKEST_CUT:
            yield first + one * ((second - first) / other).imag / cut
    for (first, one), (second, other) in combinations(circles, 2):
        if base := abs(second - first):
            along = (base**2 + one.real**2 - other.real**2) / (2 * base)
            across = math.sqrt(max(one.real**2 - along**2, 0))
            yield from (first + (second - first) / base * complex(along, side * across) for side in (1, -1))
    for fan in fans:
        yield from _resections(fan)


def _resections(fan: Seen) -> Iterator[complex]:
    """Inverted about one target, the two circles of a resection become lines, which are easy to cross."""
    for (pole, zero), *others in combinations(fan, 3):
        if all(target != pole for target, _sight in others):
            (first, one), (second, other) = (
                (1 / (target - pole), sight / zero / (target - pole) * abs(target - pole)) for target, sight in others
            )
            cut = (one / other).imag
            if abs(cut) > _WEAKEST_CUT and (inverse := first + one * ((second - first) / other).imag / cut):
                yield pole + 1 / inverse
