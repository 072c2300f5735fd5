"""The ground of each map: a river valley, and above it a ridge of two hills, cut by gullies.

Lengths are millimetres on the map, and heights are metres. A map must never change, so there is only
arithmetic and square roots here, which every platform rounds alike, and the order of the draws is fixed.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np

from geodesy_core.geodesy.chance import Chance
from geodesy_core.geodesy.terrain import Array, Relief, between, norm

SIZE = 170
"""The side of the map's frame."""
SCALE = 10_000
INTERVAL = 2.5

_NODES = np.moveaxis(np.indices((SIZE + 1, SIZE + 1)), 0, -1).astype(float)


@dataclass(frozen=True, eq=False)
class Landscape:
    relief: Relief
    across: Relief
    """About the distance from the main river, positive on the side of the hills."""
    rivers: list[Array]
    brook: Array
    """From its spring under the saddle down to the river."""
    woods: Relief
    """Above zero where there are trees."""
    summit: Array
    knoll: Array
    """The top of the lower hill."""
    saddle: Array
    hollow: Array


def shape_land(chance: Chance) -> Landscape:
    u, v = _valley_axes(chance)
    river, far_river = chance.uniform(-33, -25), chance.uniform(88, 104)
    side = chance.choice((-1, 1))

    def find(along: float, across: float) -> Array:
        return _lowest((u - along) ** 2 + (v - across) ** 2)

    def mound(along: float, across: float, radius: float) -> Any:
        stretch, shear = chance.uniform(0.8, 1.3), chance.uniform(-0.4, 0.4)
        du, dv = (u - along + shear * (v - across)) / stretch, (v - across) * stretch
        return 1 / (1 + (du * du + dv * dv) / (radius * radius)) ** 2

    high = side * chance.uniform(28, 35), chance.uniform(28, 38)
    low = -side * chance.uniform(28, 36), chance.uniform(28, 40)
    pit = chance.choice((-1, 1)) * chance.uniform(5, 22), river - 32
    spring = (high[0] + low[0]) / 2, 20.0

    upland = chance.uniform(24, 29) + 1.2 * _noise(chance, 5) + 0.5 * _noise(chance, 4)
    upland += chance.uniform(21, 25) * mound(*high, 25) + chance.uniform(14, 17) * mound(*low, 25)
    upland *= np.where(v > river, _bank(v - river, 23) * _bank(v - far_river, 24), 0.75 * _bank(v - river, 14))
    for mouth, head, depth in _gullies(chance, river, far_river, spring, pit[0]):
        upland *= 1 - depth * _trough(u, v, mouth, head)
    heights = upland + chance.uniform(0.055, 0.075) * u

    hollow = find(*pit)
    terrace = _bump(hollow, 22)
    bowl = np.maximum(1 - ((u - pit[0]) ** 2 / 190 + (v - pit[1]) ** 2 / 85), 0) ** 2
    heights += terrace * (2 - terrace) * (Relief(heights, 1).height(hollow) - heights) - 3.5 * bowl
    summit, knoll = (_lowest(np.where(norm(_NODES - find(*top)) < 18, -heights, np.inf)) for top in (high, low))
    saddle = _saddle(Relief(heights, 1), summit, knoll)

    def lack(point: Array, share: float) -> Any:
        """The rise that brings the point to this share of the way between two contours."""
        return (share * INTERVAL - Relief(heights, 1).height(point)) % INTERVAL

    heights += chance.integer(45, 85) * INTERVAL + lack(saddle, chance.uniform(0.4, 0.6))
    heights += lack(summit, chance.uniform(0.6, 0.85)) * _bump(summit, 20)
    heights += lack(knoll, chance.uniform(0.3, 0.7)) * _bump(knoll, 20)
    heights += (lack(hollow, chance.uniform(0.4, 0.55)) - INTERVAL) * bowl

    relief, across = Relief(_refined(heights), 0.5), Relief(v - river, 1)
    brook = relief.fall_line(find(*spring), 1.5)
    brook = brook[: np.argmax(across.height(brook) < 0.8) + 1]
    woods = _noise(chance, 5) + 0.45 * _noise(chance, 4) + 0.2 * _noise(chance, 3) - 0.3
    woods -= 3 * _bump(summit, 30) + 3 * _bump(hollow, 20) + 1.5 / (1 + (v - river) ** 2 / 30)
    rivers = [*across.contours(0), *across.contours(far_river - river)]
    return Landscape(relief, across, rivers, brook, Relief(woods, 1), summit, knoll, saddle, hollow)


def _valley_axes(chance: Chance) -> tuple[Array, Array]:
    """Each node's place up the valley and across it: the sheet's axes, turned, perhaps mirrored, and bent."""
    turn = np.array([chance.normal(), chance.normal()])
    cosine, sine = turn / norm(turn)
    x, y = np.moveaxis(_NODES - SIZE / 2, -1, 0)
    u, v = chance.choice((-1, 1)) * (cosine * x + sine * y), cosine * y - sine * x

    def bend() -> Any:
        return 7 * _noise(chance, 6) + 5 * _noise(chance, 5) + 2.6 * _noise(chance, 4) + 0.7 * _noise(chance, 3)

    return u + bend(), v + bend()


Place = tuple[float, float]


def _gullies(
    chance: Chance, river: float, far_river: float, spring: Place, pit: float
) -> list[tuple[Place, Place, float]]:
    """The mouth, the head and the depth of each, as a share of the upland's height. The first holds the brook."""
    gullies = [((spring[0] + chance.uniform(-10, 10), river), (spring[0], spring[1] + 6), 0.62)]
    starts: list[tuple[float, float, float]] = [(along, river, 48) for along in (-98, -56, 56, 98)]
    starts += [(along, far_river, -48) for along in (-92, -50, 0, 50, 92)]
    starts += [(pit + along, river, -58) for along in (-74, -36, 36, 74)]
    for along, across, reach in starts:
        mouth = along + chance.uniform(-7, 7), across
        length, lean = reach * chance.uniform(0.75, 1.15), chance.uniform(-6, 14)
        gullies.append((mouth, (mouth[0] + lean, across + length), chance.uniform(0.5, 0.75)))
        fork = mouth[0] + 0.35 * lean, across + 0.35 * length
        twig = fork[0] + chance.choice((-1, 1)) * chance.uniform(12, 20), across + 0.8 * length
        gullies.append((fork, twig, chance.uniform(0.12, 0.28)))
    return gullies


def _trough(u: Array, v: Array, mouth: Place, head: Place) -> Any:
    """1 at a gully's mouth, fading towards its head and up its sides."""
    du, dv = head[0] - mouth[0], head[1] - mouth[1]
    u, v = u - mouth[0], v - mouth[1]
    share = np.clip((u * du + v * dv) / (du * du + dv * dv), 0, 1)
    away = np.sqrt((u - share * du) ** 2 + (v - share * dv) ** 2 + 3) / 9
    return (1 - share * share * share) / (1 + away * (0.5 + away * (1 + away * away)))


def _bank(distance: Array, width: float) -> Any:
    """0 at a river, rising to 1 far from it: a narrow bed, then a slope that is steepest at half the width."""
    bed = np.sqrt(distance * distance + 9) - 3
    return 0.25 * bed / (bed + 14) + 0.75 * bed * bed / (bed * bed + width * width)


def _bump(centre: Array, radius: float) -> Any:
    return np.maximum(1 - (norm(_NODES - centre) / radius) ** 2, 0) ** 2


def _lowest(grid: Array) -> Array:
    return np.array(np.unravel_index(grid.argmin(), grid.shape), float)


def _saddle(relief: Relief, first: Array, second: Array) -> Array:
    """The lowest point of the crest between two hills."""
    spine = between(first, second, np.arange(20, 81) / 100)
    across = (second - first)[::-1] * (0.3, -0.3)
    sections = between(spine - across, spine + across, np.arange(81) / 80)
    heights = relief.height(sections)
    section = heights.max(axis=1).argmin()
    return np.asarray(sections[section, heights[section].argmax()].round(1))


def _noise(chance: Chance, doublings: int) -> Array:
    """Smooth waves between about −1 and 1, whose crests are 2 ** (doublings + 1) or more apart."""
    count = (SIZE >> doublings) + 2
    grid = np.array([[chance.uniform(-1, 1) for _column in range(count)] for _line in range(count)])
    for _doubling in range(doublings):
        grid = _refined(grid)
    return grid[: SIZE + 1, : SIZE + 1]


def _refined(grid: Array) -> Array:
    """The grid with a node added between every two, on the cubic through the nearest four."""
    for _axis in range(2):
        wide = np.vstack([2 * grid[0] - grid[1], grid, 2 * grid[-1] - grid[-2]])
        finer = np.empty((2 * len(grid) - 1, grid.shape[1]))
        finer[::2], finer[1::2] = grid, (9 * (wide[1:-2] + wide[2:-1]) - wide[:-3] - wide[3:]) / 16
        grid = finer.T
    return np.ascontiguousarray(grid)
