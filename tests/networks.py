"""Simulated networks, for tests and the benchmark. A place is the complex number x + iy."""

import numpy as np

from geodesy_core.geodesy.adjustment import Kind, Network, Observation


def measure(places, plan, rng=None):
    """Observations for (kind, at, to) and ("angle", at, to, back), exact or with noise of 2″ and 5 mm."""

    def bearing(at, to):
        return np.angle(places[to] - places[at], deg=True)

    observations = []
    for kind, at, to, *back in plan:
        noise = rng.normal() if rng else 0
        if kind == "distance":
            value, sigma = abs(places[to] - places[at]) + noise * 0.005, 5
        else:
            zero = bearing(at, *back) if back else 37 * sum(map(ord, at)) if kind == "direction" else 0
            value, sigma = (bearing(at, to) - zero + noise * 2 / 3600) % 360, 2
        observations.append(Observation(Kind(kind), at, to, value, sigma, *back))
    return observations


def network(places, fixed, plan, rng=None, approximate=()):
    known, rough = ({name: (places[name].real, places[name].imag) for name in names} for names in (fixed, approximate))
    return Network(known, measure(places, plan, rng), rough)


def grid(rows, columns, rng, kinds=("direction", "distance")):
    """A rough grid of 500 m, fixed at its corners. Each point sights its eight neighbours."""
    cells = [(row, column) for row in range(rows) for column in range(columns)]
    names = {cell: "{}.{}".format(*cell) for cell in cells}
    places = {names[cell]: 5e6 + 7e6j + 500 * complex(*cell) + complex(*rng.uniform(-120, 120, 2)) for cell in cells}
    plan = [
        (kind, names[row, column], names[other])
        for row, column in cells
        for other in ((row + down, column + right) for down in (-1, 0, 1) for right in (-1, 0, 1))
        for kind in kinds
        if other in names and other != (row, column) and (kind == "direction" or other > (row, column))
    ]
    corners = [names[row, column] for row in (0, rows - 1) for column in (0, columns - 1)]
    return places, network(places, corners, plan, rng)
