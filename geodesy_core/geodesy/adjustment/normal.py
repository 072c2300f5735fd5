"""Sparse normal equations: their solution, their defect, and the part of their inverse that accuracy needs."""

from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import sparse
from scipy.sparse.linalg import splu

Array = NDArray[Any]

_SHIFT = 1e-14
"""Added to the unit diagonal, so that a singular matrix factorises too and its defect can be found."""


class Equations:
    """Observation equations v = A x + l of unit weight.

    Line i of A holds coefficients[i] under the unknowns columns[i]. A column of −1 is no unknown.
    """

    def __init__(self, columns: Array, coefficients: Array, unknowns: int) -> None:
        self.columns, self.unknowns = columns, unknowns
        self.coefficients = np.where(columns >= 0, coefficients, 0)
        design = self._matrix(self.coefficients)
        sizes = np.sqrt(design.multiply(design).sum(axis=0))
        self._scale = 1 / np.where(sizes > 0, sizes, 1)
        self._design = design @ sparse.diags_array(self._scale)
        normal = self._design.T @ self._design + _SHIFT * sparse.eye_array(unknowns)
        # Pivots kept on the diagonal make SuperLU's L U the symmetric L D Lᵀ.
        self._factors = splu(normal.tocsc(), "MMD_AT_PLUS_A", diag_pivot_thresh=0, options={"SymmetricMode": True})

    def _matrix(self, entries: Array) -> Any:
        lines, places = np.nonzero(self.columns >= 0)
        where = (lines.astype(np.intc), self.columns[lines, places].astype(np.intc))
        return sparse.csr_array((entries[lines, places], where), shape=(len(entries), self.unknowns))

    def solve(self, free_terms: Array) -> Array:
        """The x that makes vᵀv least."""
        return np.asarray(-self._scale * self._factors.solve(self._design.T @ free_terms))

    def inverse_times(self, vectors: Array) -> Array:
        """Q times each column."""
        return np.asarray(self._scale[:, None] * self._factors.solve(self._scale[:, None] * vectors))

    def undetermined(self) -> Array:
        """Which unknowns can change while no observation does.

        Take away from an arbitrary vector all that the observations see of it: a null vector is left.
        """
        vector = np.random.default_rng(0).normal(size=self.unknowns)
        for _pass in range(10):
            vector -= self._factors.solve(self._design.T @ (self._design @ vector))
        return np.asarray(abs(vector) > 1e-6)

    def cofactors(self, groups: Array) -> Array:
        """The block of Q = (AᵀA)⁻¹ for each line of `groups`: unknowns that share an observation, or −1."""
        real = groups >= 0
        pairs = real[:, :, None] & real[:, None, :]
        line, left, right = np.nonzero(pairs)
        first, second = groups[line, left], groups[line, right]
        places = np.sort(self._factors.perm_c[np.array([first, second])], axis=0).astype(np.int64)
        keys, entries = self._inverse
        found = entries[np.searchsorted(keys, places[0] * self.unknowns + places[1])]
        blocks = np.zeros(pairs.shape)
        blocks[pairs] = found * self._scale[first] * self._scale[second]
        return blocks

    def redundancies(self) -> Array:
        """Each observation's 1 − a Q aᵀ: the share of its error that shows in its own residual."""
        a = self.coefficients
        return np.asarray(1 - np.einsum("ij,ijk,ik->i", a, self.cofactors(self.columns), a))

    @cached_property
    def _pattern(self) -> list[Array]:
        """For each column of L, the lines that it can fill, from the diagonal down. SuperLU drops chance zeros."""
        ones = self._matrix(np.ones(self.columns.shape))[:, np.argsort(self._factors.perm_c)]
        lower = sparse.tril(ones.T @ ones, format="csc").sorted_indices()
        pattern = np.split(lower.indices.astype(np.int64), lower.indptr[1:-1])
        for lines in pattern:
            if len(lines) > 2:
                pattern[lines[1]] = np.union1d(pattern[lines[1]], lines[1:])
        return pattern

    @cached_property
    def _inverse(self) -> tuple[Array, Array]:
        """The inverse on the pattern of L alone, by Takahashi's recurrence: keys column · n + line, and entries.

        A column needs the inverse among its own lines, and these all lie in the dense block of its parent,
        the first of them. So blocks pass down the elimination tree, and the whole inverse is never held.
        """
        pattern, lower, pivots = self._pattern, self._factors.L, self._factors.U.diagonal()
        last_child = {lines[1]: column for column, lines in reversed(list(enumerate(pattern))) if lines[1:].size}
        blocks: dict[int, Array] = {}
        entries = []
        for column, lines in reversed(list(enumerate(pattern))):
            block = np.full((len(lines), len(lines)), 1 / pivots[column])
            if len(lines) > 1:
                stored = slice(*lower.indptr[column : column + 2])
                factor = np.zeros(len(lines))
                factor[np.searchsorted(lines, lower.indices[stored])] = lower.data[stored]
                parent = lines[1]
                shared = np.searchsorted(pattern[parent], lines[1:])
                block[1:, 1:] = blocks[parent][shared][:, shared]
                block[0, 1:] = block[1:, 0] = -np.einsum("ij,j->i", block[1:, 1:], factor[1:])
                block[0, 0] -= factor[1:] @ block[0, 1:]
                if last_child[parent] == column:
                    del blocks[parent]
            if column in last_child:
                blocks[column] = block
            entries.append(block[0].copy())
        keys = [column * self.unknowns + lines for column, lines in enumerate(pattern)]
        return np.concatenate(keys), np.concatenate(entries[::-1])
