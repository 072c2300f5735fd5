"""What a traverse needs beyond its sheet: sharing out a misclosure, finding a blunder, and placing detail.

A point of the plane is a complex number x + iy. With x north and y east, its argument is its bearing.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal

import numpy as np

from geodesy_core.text.angles import wrap
from geodesy_core.text.numbers import round_half_up

_GOLDEN = (5**0.5 - 1) / 2
_AS_LIKELY = 4
"""A suspect whose χ² is within this of the best one's, which is two standard errors, is named too."""
_UNEXPLAINED = 14
"""The χ² that noise alone exceeds once in a thousand times, with two degrees of freedom."""
_MOST_SUSPECTS = 5


@dataclass(frozen=True, eq=False)
class Traverse:
    """An angle at each station, and a side from each to the next. A closed one also has a side back to the first."""

    stations: Sequence[str]
    angles: Sequence[float]
    """NaN at an end where none was measured."""
    sides: Sequence[float]
    known: Mapping[int, complex]
    """By place in `stations`: any one of a closed or a hanging traverse, or both ends of a connecting one."""
    backsight: complex | None = None
    foresight: complex | None = None
    bearings: Sequence[float] = ()
    """Of the sides, where these were measured and no angles."""
    orientation: Mapping[str, float] = field(default_factory=dict)
    """The known bearings that came with it: first_bearing, bearing_in or bearing_out."""
    left: bool | None = None
    """Whether the angles lie to the left, if that came with it."""

    @property
    def closed(self) -> bool:
        return len(self.sides) == len(self.stations)

    @property
    def hanging(self) -> bool:
        return not self.closed and len(self.known) == 1


def share_equally(total: float, angles: Any, sides: Any, *, step: float) -> Any:
    """Equal corrections in whole steps that sum to `total`. The angles with the shortest sides get the leftover."""
    count, sides = len(angles), np.asarray(sides, float)
    arms = np.r_[sides[-1], sides] if len(sides) == count else np.r_[sides[0], sides, sides[-1]]
    steps = round_half_up(abs(total) / step)
    return _hand_out(total, step, np.full(count, steps // count), arms[:-1] + arms[1:])


def share_by_length(total: float, sides: Any, *, step: float) -> Any:
    """Corrections in whole steps, in proportion to the sides, that sum to `total`."""
    shares = round_half_up(abs(total) / step) * np.asarray(sides, float) / np.sum(sides)
    return _hand_out(total, step, np.floor(shares), -(shares % 1))


def _hand_out(total: float, step: float, steps: Any, rank: Any) -> Any:
    """One more step for the lines of lowest rank, until the total is reached. Lines of equal rank
    take turns all along the traverse, so that a long even one is not bent at its start."""
    order = np.lexsort((np.arange(len(rank)) * _GOLDEN % 1, np.round(rank, 9)))
    leftover = round_half_up(abs(total) / step) - np.sum(steps)
    return np.round(np.sign(total) * (steps + (np.argsort(order) < leftover)) * step, 9) + 0.0


@dataclass(frozen=True)
class Suspect:
    kind: Literal["angle", "side"]
    station: int
    """Where the angle stands, or where the side begins."""
    error: float
    """Measured minus true, in degrees or metres."""
    explains: bool
    """Without this one blunder, what is left of the misclosures is noise."""


def rank_blunders(
    bearings: Any, sides: Any, span: complex, excess_turn: float, angle_noise: float, side_noise: float
) -> list[Suspect]:
    """The measurements that could each explain the misclosures alone, the likeliest first.

    `bearings` come from the unadjusted angles. The sides should add up to `span`, and the bearing carried
    through all angles comes out `excess_turn` degrees too large. An angle stands at every point,
    the last included, and its error is given as a clockwise turn. The noise is in degrees, and relative.

    This is Baarda's data snooping on the three closure conditions. A wrong angle swings the rest of
    the traverse round its station, which is undone exactly, so that a blunder of any size is found.
    """
    along = np.exp(1j * np.radians(bearings))
    points = np.r_[0, np.cumsum(sides * along)]
    levers, turn, count = points[-1] - points, np.radians(excess_turn), len(points)

    def conditions(turns: float, shifts: Any) -> Any:
        return np.array([np.full(len(shifts), turns), shifts.real, shifts.imag])

    swung_back = levers * np.exp(-1j * turn)
    effects = np.hstack([conditions(1, 1j * swung_back), conditions(0, along)])
    misclosures = np.hstack(
        [conditions(0, points + swung_back - span), conditions(turn, np.full(len(sides), points[-1] - span))]
    )
    noise = effects * np.r_[np.full(count, np.radians(angle_noise)), sides * side_noise]
    weight = np.linalg.pinv(noise @ noise.T, rcond=1e-18, hermitian=True)

    def product(first: Any, second: Any) -> Any:
        return np.sum(first * (weight @ second), axis=0)

    errors = product(effects, misclosures) / product(effects, effects)
    rest = misclosures - effects * errors
    misfit = product(rest, rest)
    order = np.argsort(np.round(misfit, 6), kind="stable")[:_MOST_SUSPECTS].tolist()
    return [
        Suspect("angle", line, wrap(excess_turn + np.degrees(errors[line]), -180), misfit[line] < _UNEXPLAINED)
        if line < count
        else Suspect("side", line - count, errors[line], misfit[line] < _UNEXPLAINED)
        for line in order
        if misfit[line] <= misfit[order[0]] + _AS_LIKELY
    ]


def crossing_sides(x: Any, y: Any) -> tuple[int, int] | None:
    """The first two sides of a polygon that meet without being neighbours."""
    import shapely

    corners = np.column_stack([x, y])
    if not np.isfinite(corners).all() or shapely.is_simple(shapely.linearrings(corners)):
        return None
    sides = shapely.linestrings(np.stack([corners, np.roll(corners, -1, axis=0)], axis=1))
    tree = shapely.STRtree(sides)
    for first, side in enumerate(sides):
        met = [int(it) for it in tree.query(side, "intersects") if 1 < it - first < len(sides) - 1]
        if met:
            return first, min(met)
    return None


def by_perpendicular(start: complex, end: complex, along: Any, offset: Any) -> Any:
    """Points `along` a line from its start, and `offset` to its right."""
    return start + np.exp(1j * np.angle(end - start)) * (along + 1j * offset)


def by_polar_shot(station: complex, sight: complex, angle: Any, distance: Any) -> Any:
    """Points at a distance from a station, and at an angle clockwise from its sight."""
    return station + distance * np.exp(1j * (np.angle(sight - station) + np.radians(angle)))


def by_intersection(start: complex, end: complex, at_start: Any, at_end: Any) -> Any:
    """Points to the right of a base, from their triangles' angles at its ends. NaN where the rays do not meet."""
    apex = np.where(at_start + at_end < 180, 180 - at_start - at_end, np.nan)
    distance = abs(end - start) * np.sin(np.radians(at_end)) / np.sin(np.radians(apex))
    return by_polar_shot(start, end, at_start, distance)
