"""The givens of each variant. Map 0 belongs to the worked example."""

from itertools import pairwise

import numpy as np

from geodesy_core.course.lab09_map_work.survey import HILL_CONTOURS, PROFILE_POINTS, grid_corner
from geodesy_core.geodesy.chance import Chance
from geodesy_core.sheet.model import Values

PRINTED_SCALES = (
    (110.25, 10_000),
    (254.5, 10_000),
    (110.25, 5000),
    (254.5, 5000),
    (11.5, 25_000),
    (25.45, 5000),
    (38.5, 500),
    (80.64, 2000),
)
"""The manual's eight variants: a length in metres, and a scale denominator."""

_STATIONS = ["A", *map(str, range(1, PROFILE_POINTS - 1)), "B"]
_CONVERGENCE = 0.76
"""Arc minutes for each kilometre from the central meridian, at the latitude of the maps."""


def variant(n: int) -> Values:
    chance = Chance("map-work", "givens", n)
    length, scale = chance.integer(2000, 30_000) / 100, chance.choice((500, 1000, 2000, 5000, 25_000))
    if 1 <= n <= len(PRINTED_SCALES):
        length, scale = PRINTED_SCALES[n - 1]
    return {
        "map_no": float(n),
        "L": length,
        "M_plan": float(scale),
        "delta": chance.choice((1, 1, 1, -1)) * chance.integer(200, 560) / 60,
        "gamma": round(_CONVERGENCE * (grid_corner(n)[1] / 1000 + 0.85 - 4500)) / 60,
        "i_max": float(chance.choice((30, 32, 34, 36, 38))),
        "marks": list("123456"),
        "nu_mark": np.array([0.5, 1, 2, 3, 5, 10]),
        "i_mark": np.array([10.0, 20, 30, 50, 100, 200]),
        "ends": ["A", "B"],
        "directions": ["α", "A", "Aₘ", "α′", "A′", "Aₘ′"],
        "stations": _STATIONS,
        "legs": [f"{start}–{end}" for start, end in pairwise(_STATIONS)],
        "contours": [str(k + 1) for k in range(HILL_CONTOURS)],
        "breaks": ["I", "II"],
        "stretches": ["A–I", "I–II", "II–B"],
    }
