"""The shift, turn and scale that best take some points of a plane to others. A point is x + iy."""

from typing import Any, NamedTuple

import numpy as np


class Similarity(NamedTuple):
    start: complex
    end: complex
    """Where `start` is taken."""
    factor: complex
    """Its size is the scale, and its argument the turn."""

    @classmethod
    def fitted(cls, points: Any, targets: Any) -> "Similarity":
        """By least squares, from two distinct points or more."""
        start, end = np.mean(points), np.mean(targets)
        arms = np.subtract(points, start)
        factor = np.vdot(arms, np.subtract(targets, end)) / np.vdot(arms, arms)
        return cls(complex(start), complex(end), complex(factor))

    def __call__(self, points: Any) -> Any:
        return self.end + (points - self.start) * self.factor

    def inverse(self, points: Any) -> Any:
        return self.start + (points - self.end) / self.factor
