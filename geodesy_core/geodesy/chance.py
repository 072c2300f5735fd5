"""Random numbers for variants, the same on every platform and with every library version."""

import hashlib
import itertools
from collections.abc import Sequence
from typing import TypeVar

T = TypeVar("T")


class Chance:
    """A stream of SHA-256 digests of a seed and a counter. It uses no function that a platform may round."""

    def __init__(self, *seed: str | int) -> None:
        self._seed = "/".join(map(str, seed))
        self._counter = itertools.count()

    def uniform(self, low: float = 0, high: float = 1) -> float:
        digest = hashlib.sha256(f"{self._seed}#{next(self._counter)}".encode()).digest()
        return low + (high - low) * (int.from_bytes(digest[:6]) / 2**48)

    def normal(self, deviation: float = 1) -> float:
        """Nearly normal: the sum of twelve uniform numbers, which adds up exactly."""
        return deviation * (sum(self.uniform() for _ in range(12)) - 6)

    def integer(self, low: int, high: int) -> int:
        """From low to high, both included."""
        return low + int(self.uniform() * (high - low + 1))

    def choice(self, options: Sequence[T]) -> T:
        return options[self.integer(0, len(options) - 1)]
