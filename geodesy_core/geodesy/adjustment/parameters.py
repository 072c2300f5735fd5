"""Adjustment by parameters: linearise the observations at the present places, solve, and repeat."""

from dataclasses import replace

import numpy as np

from geodesy_core.geodesy.adjustment.approximate import approximate_places
from geodesy_core.geodesy.adjustment.free import FreeDatum
from geodesy_core.geodesy.adjustment.network import Kind, Network, Observation, listed
from geodesy_core.geodesy.adjustment.normal import Array, Equations
from geodesy_core.geodesy.adjustment.result import Adjustment
from geodesy_core.text.angles import RHO, wrap
from geodesy_core.text.errors import InputError
from geodesy_core.text.language import _, quoted

MOST_ITERATIONS = 50
SETTLED = 0.005
"""Iterating ends when no coordinate moves by more than so many millimetres."""
_TO_A_MARK = 1000


def adjust(network: Network) -> Adjustment:
    """Raises InputError, naming the points, if the observations do not determine them."""
    if not network.new:
        raise InputError(_("Every point is fixed, so there is nothing to adjust."))
    if not network.marks:
        return _adjust(network)
    # Any one distance turns a mark into a point. Nothing checks that distance, so it changes no other result.
    made_up = [Observation(Kind.DISTANCE, at, mark, _TO_A_MARK, 1) for mark, at in network.marks.items()]
    whole, count = _adjust(replace(network, observations=[*network.observations, *made_up])), len(network.observations)
    places, cofactors = (
        {name: value for name, value in found.items() if name not in network.marks}
        for found in (whole.places, whole.cofactors)
    )
    residuals, redundancies = whole.residuals[:count], whole.redundancies[:count]
    return Adjustment(network, places, cofactors, residuals, redundancies, whole.degrees_of_freedom)


def _adjust(network: Network) -> Adjustment:
    model = _Model(network)
    places = _first_places(model)
    orientations = model.orientations(places)
    worst = network.observations[int(abs(model.linearise(places, orientations)[1]).argmax())]
    count = len(network.observations)
    for _iteration in range(MOST_ITERATIONS):
        coefficients, free_terms = model.linearise(places, orientations)
        datum = FreeDatum(network, places) if network.datum else None
        equations = model.equations(coefficients, datum)
        defect = len(equations.columns) - count
        shifts, turns = np.split(equations.solve(np.r_[free_terms, np.zeros(defect)]), [model.new_columns.size])
        if datum:
            shifts, turn = datum.least(shifts)
            turns += turn * RHO
        places[: len(network.new)] += shifts.reshape(model.new_columns.shape) / 1000
        orientations += turns / 3600
        if abs(shifts).max() < SETTLED:
            model.refuse_loose(places)
            cofactors = equations.cofactors(model.new_columns)
            return Adjustment(
                network,
                dict(zip(model.names, places, strict=True)),
                dict(zip(network.new, datum.cofactors(equations, cofactors) if datum else cofactors, strict=True)),
                model.linearise(places, orientations)[1] * model.sigmas,
                equations.redundancies()[:count],
                count - model.unknowns + defect,
            )
        if not abs(shifts).max() < 1e12:
            break
    problem = _("The adjustment does not converge. Check the approximate coordinates and the {observation}.")
    raise InputError(problem.format(observation=worst))


def _first_places(model: "_Model") -> Array:
    network = model.network
    if network.dimension == 1:
        given = {**network.approximate, **network.fixed}
        return np.array([given.get(name, (0,)) for name in model.names], float)
    found = approximate_places(network)
    places = np.array([found.get(name, np.nan) for name in model.names], complex)
    missing = np.isnan(places)
    # Almost any places show which points the observations cannot fix.
    centre = places[~missing].mean()
    size = max(abs(places[~missing] - centre).max(), 100)
    places[missing] = centre + np.random.default_rng(0).normal(0, size, (missing.sum(), 2)) @ [1, 1j]
    pairs = np.column_stack([places.real, places.imag])
    model.refuse_loose(pairs)
    if missing.any():
        problem = _("Give approximate coordinates of these points, which cannot be placed beyond doubt: {points}.")
        raise InputError(problem.format(points=listed(np.array(model.names)[missing])))
    return pairs


class _Model:
    """The observations as arrays. The unknowns are the new points' shifts in mm, then orientations in ″."""

    def __init__(self, network: Network) -> None:
        self.network, self.names = network, [*network.new, *network.fixed]
        observations, number = network.observations, {name: n for n, name in enumerate(self.names)}
        self.at, self.to, self.back = np.array(
            [(number[each.at], number[each.to], number[each.back or each.to]) for each in observations]
        ).T
        self.values, self.sigmas = np.array([(each.value, each.sigma) for each in observations], float).T
        self.is_angle, self.is_distance, self.is_direction = (
            np.array([each.kind is kind for each in observations])
            for kind in (Kind.ANGLE, Kind.DISTANCE, Kind.DIRECTION)
        )
        circles: dict[tuple[str, str], int] = {}
        self.circle = np.array(
            [
                circles.setdefault((each.at, each.circle), len(circles))
                for each in observations
                if each.kind is Kind.DIRECTION
            ],
            int,
        )
        self.new_columns = np.arange(len(network.new) * network.dimension).reshape(-1, network.dimension)
        self.unknowns = self.new_columns.size + len(circles)

        of_point = np.vstack([self.new_columns, np.full((len(network.fixed), network.dimension), -1)])
        of_circle = np.full(len(observations), -1)
        of_circle[self.is_direction] = self.new_columns.size + self.circle
        of_back = np.where(self.is_angle[:, None], of_point[self.back], -1)
        self.columns = np.column_stack([of_point[self.at], of_point[self.to], of_back, of_circle])

    def equations(self, coefficients: Array, datum: FreeDatum | None) -> Equations:
        """A free network gets one more line for each coordinate that is held for the time being."""
        held = np.full((len(datum.held) if datum else 0, self.columns.shape[1]), -1)
        held[:, 0] = datum.held if datum else ()
        weights = np.full(held.shape, np.median(abs(coefficients[:, :-1]).max(axis=1)))
        return Equations(np.vstack([self.columns, held]), np.vstack([coefficients, weights]), self.unknowns)

    def orientations(self, places: Array) -> Array:
        """The mean bearing of each circle's zero, in degrees."""
        sums = np.zeros(self.unknowns - self.new_columns.size, complex)
        if sums.size:
            zeros = np.radians(self._sight(places, self.to)[1] - self.values)[self.is_direction]
            np.add.at(sums, self.circle, np.exp(1j * zeros))
        return np.asarray(np.angle(sums, deg=True))

    def linearise(self, places: Array, orientations: Array) -> tuple[Array, Array]:
        """The coefficients and the free terms, computed minus measured, each over its standard deviation."""
        if self.network.dimension == 1:
            free_terms = (places[self.to, 0] - places[self.at, 0] - self.values) * 1000
            by_target, by_back = np.ones((len(free_terms), 1)), np.zeros((len(free_terms), 1))
        else:
            length, bearing, along, across = self._sight(places, self.to)
            _length, back_bearing, _along, back_across = self._sight(places, self.back)
            zero = np.where(self.is_angle, back_bearing, 0)
            zero[self.is_direction] = orientations[self.circle]
            free_terms = np.where(
                self.is_distance, (length - self.values) * 1000, wrap(bearing - zero - self.values, -180) * 3600
            )
            by_target = np.where(self.is_distance[:, None], along, across)
            by_back = np.where(self.is_angle[:, None], -back_across, 0)
        coefficients = np.column_stack([-by_target - by_back, by_target, by_back, -1.0 * self.is_direction])
        return coefficients / self.sigmas[:, None], free_terms / self.sigmas

    def _sight(self, places: Array, targets: Array) -> tuple[Array, Array, Array, Array]:
        """Lengths and bearings from the stations, and how each grows as the target moves 1 mm in x and in y."""
        dx, dy = (places[targets] - places[self.at]).T
        length = np.hypot(dx, dy)
        if length[shortest := np.argmin(length)] < 1e-6:
            first, second = (quoted(self.names[ends[shortest]]) for ends in (self.at, targets))
            problem = _("Points {first} and {second} are in one place. Check their coordinates.")
            raise InputError(problem.format(first=first, second=second))
        along = np.column_stack([dx, dy]) / length[:, None]
        across = np.column_stack([-dy, dx]) * RHO / 1000 / length[:, None] ** 2
        return length, np.degrees(np.arctan2(dy, dx)), along, across

    def refuse_loose(self, places: Array) -> None:
        """Judge the geometry alone: lines of equal size keep very unequal weights from posing as a defect."""
        coefficients = self.linearise(places, self.orientations(places))[0]
        sizes = np.linalg.norm(coefficients[:, :-1], axis=1, keepdims=True)
        datum = FreeDatum(self.network, places) if self.network.datum else None
        loose = self.equations(coefficients / sizes, datum).undetermined()[self.new_columns]
        if loose.any():
            raise self.network.not_fixed(np.array(self.network.new)[loose.any(axis=1)].tolist())
