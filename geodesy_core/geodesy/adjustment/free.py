"""The datum of a free network: of all the solutions, the one that shifts the datum's points least.

The equations stay sparse: they are solved with just enough coordinates held, and Baarda's S-transformation,
S = I − G (GᵀWG)⁻¹ GᵀW, then carries the solution and its cofactors over. The columns of G are the motions
that no observation sees, and W picks the datum's points.
"""

import numpy as np
from scipy.linalg import qr

from geodesy_core.geodesy.adjustment.network import Kind, Network
from geodesy_core.geodesy.adjustment.normal import Array, Equations
from geodesy_core.text.errors import InputError
from geodesy_core.text.language import _


class FreeDatum:
    """At the present places of the network's points. Shifts are in mm."""

    def __init__(self, network: Network, places: Array) -> None:
        datum, dimension = set(network.datum), network.dimension
        chosen = np.array([name in datum for name in network.new])
        given = np.array([network.approximate[name] for name in network.new if name in datum], float)
        self._so_far = np.zeros(places.shape)
        self._so_far[chosen] = (places[chosen] - given) * 1000

        arms = (places - places[chosen].mean(axis=0)) * 1000
        self._reach = max(abs(arms).max(), 1)
        kinds = {each.kind for each in network.observations}
        self._turns = dimension == 2 and Kind.BEARING not in kinds
        motions = [np.broadcast_to(axis, places.shape) for axis in np.eye(dimension)]
        if dimension == 2 and Kind.DISTANCE not in kinds:
            motions.append(arms / self._reach)
        if self._turns:
            motions.append(arms[:, ::-1] * (-1, 1) / self._reach)
        self._motions = np.column_stack([motion.ravel() for motion in motions])

        at_datum = self._motions * np.repeat(chosen, dimension)[:, None]
        if np.linalg.matrix_rank(at_datum, 1e-9) < len(motions):
            raise InputError(
                _("This free network can turn or stretch, so its datum needs two distinct points or more.")
            )
        self._fit = np.linalg.pinv(at_datum)

        # A point that hangs by one line is not held, so that it is the one named as loose.
        firmness = np.repeat([min(len(network.neighbours[name]), 3) ** 4 for name in network.new], dimension)
        self.held: Array = qr(self._motions.T * firmness, mode="r", pivoting=True)[1][: len(motions)]
        """The coordinates that stop every motion."""

    def least(self, shifts: Array) -> tuple[Array, float]:
        """The shifts on this datum, and the turn in radians that it gives to every bearing."""
        amounts = -self._fit @ (self._so_far.ravel() + shifts)
        return shifts + self._motions @ amounts, amounts[-1] / self._reach if self._turns else 0

    def cofactors(self, equations: Equations, blocks: Array) -> Array:
        """Each point's block of S Q Sᵀ, from its block of Q."""
        size, defect = self._motions.shape
        padded = np.vstack([self._fit.T, np.zeros((equations.unknowns - size, defect))])
        spread = equations.inverse_times(padded)[:size]
        G, T = (matrix.reshape(len(blocks), -1, defect) for matrix in (self._motions, spread))
        mixed = G @ T.mT
        return np.asarray(blocks - mixed - mixed.mT + G @ (self._fit @ spread) @ G.mT)
