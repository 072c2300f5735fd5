"""Traverses of known truth, for tests and for the benchmark."""

from dataclasses import replace

import numpy as np

from geodesy_core.course.lab08_traverse import LAB
from geodesy_core.geodesy.traverse import Traverse
from geodesy_core.survey.traverse import checks
from geodesy_core.survey.traverse.computing import Options, adjust


def corners(count, random, closed):
    """An uneven ring, clockwise, or a wandering line with a sight at each end. Sides are about 250 m."""
    if closed:
        turn = (np.arange(count) + random.uniform(-0.3, 0.3, count)) / count + random.uniform()
        radius = 40 * count + random.uniform(-1, 1, count) * min(10 * count, 100)
        return 5000 + 3000j + radius * np.exp(2j * np.pi * turn)
    bearings = random.uniform(0, 2 * np.pi) + random.uniform(-1.2, 1.2, count + 2)
    return 5000 + 3000j + np.cumsum(random.uniform(120, 380, count + 2) * np.exp(1j * bearings))


def observe(points, closed, left=False, random=None):
    """The traverse through these points, and its options. With `random`, noise is 20″ and 1/4000."""
    line = np.r_[points[-1], points, points[0]] if closed else points
    stations, steps = line[1:-1], np.diff(line)
    angles = (np.angle(-steps[:-1] / steps[1:], deg=True) * (-1 if left else 1)) % 360
    sides = abs(steps[1:] if closed else steps[1:-1])
    if random:
        angles = np.round((angles + random.normal(0, 20 / 3600, len(angles))) * 3600) / 3600
        sides = np.round(sides * (1 + random.normal(0, 1 / 4000, len(sides))), 2)
    names = [f"P{number}" for number in range(len(stations))]
    if closed:
        first = np.angle(steps[1], deg=True) % 360
        return Traverse(names, angles.tolist(), sides.tolist(), {0: complex(stations[0])}), Options(left, first)
    known = {0: complex(stations[0]), len(names) - 1: complex(stations[-1])}
    sights = complex(line[0]), complex(line[-1])
    return Traverse(names, angles.tolist(), sides.tolist(), known, *sights), Options(left)


def random_traverse(random):
    closed = random.uniform() < 0.5
    return observe(corners(random.integers(4, 13), random, closed), closed, random.uniform() < 0.5, random)


def variant_polygon(random):
    values = LAB.solve(int(random.integers(1, 100))).values
    traverse = Traverse(list(values["station"]), values["beta"], values["S"], {0: 0j})
    return traverse, Options(first_bearing=values["alpha_start"])


def hunt(make, kind, least, most, cases, random):
    """Of traverses that one planted blunder puts out of tolerance: the share where it is the first suspect,
    where it is that or is named after a side within 10° of parallel, and where it is named at all.
    Sizes are spread evenly in their logarithm, in degrees or metres."""
    outcomes = []
    while len(outcomes) < cases:
        traverse, options = make(random)
        field = "angles" if kind == "angle" else "sides"
        measured = np.array(getattr(traverse, field))
        place = random.integers(len(measured))
        measured[place] += random.choice([-1, 1]) * least * (most / least) ** random.uniform()
        adjusted = adjust(replace(traverse, **{field: measured}), options)
        if not adjusted.within_tolerance:
            found = [(it.kind, it.station) for it in checks.suspects(adjusted.scheme, adjusted.values)]
            first, named, bearings = (found[0] == (kind, place), (kind, place) in found, adjusted.values["alpha"])
            sides = kind == found[0][0] == "side"
            parallel = sides and abs((bearings[place] - bearings[found[0][1]] + 90) % 180 - 90) < 10
            outcomes.append((first, first or (named and parallel), named))
    return np.mean(outcomes, axis=0)
