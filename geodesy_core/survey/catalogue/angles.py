"""A whole column of angles at once, in whatever spelling the one parser reads.

Cells that differ only in their digits have one shape, such as 00°00′00.00″. Within a shape an angle is a weighted
sum of its digits, and the parser itself tells each digit's weight and the largest value that it may have.
"""

import re
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from geodesy_core.text.errors import InputError
from geodesy_core.text.numbers import LONGEST_TEXT

MOST_SHAPES = 2000
_TO_ZEROS = bytes.maketrans(b"123456789", b"0" * 9)
_EXPONENT = re.compile(rb"[0.,][eE][+-]?0")


class AngleColumn:
    def __init__(self, parse: Callable[[str], float]) -> None:
        self._parse = parse
        self._shapes: dict[bytes, tuple[Any, Any, Any]] = {}

    def read(self, cells: Sequence[str]) -> Any:
        """Degrees, not yet checked against their range. None if any cell needs the parser's own care."""
        import pandas as pd

        content = "\n".join(cells).encode()
        shapes = np.array(content.translate(_TO_ZEROS).split(b"\n"), object)
        numbers, distinct = pd.factorize(shapes)
        if len(shapes) != len(cells) or len({*self._shapes, *distinct}) > MOST_SHAPES:
            return None
        characters = np.frombuffer(content, np.uint8)
        starts = np.r_[0, np.flatnonzero(characters == ord("\n")) + 1]
        degrees = np.empty(len(cells))
        try:
            for number, shape in enumerate(distinct):
                places, largest, weights = self._shapes.get(shape) or self._learn(shape)
                lines = np.flatnonzero(numbers == number)
                digits = characters[starts[lines, None] + places] - ord("0")
                degrees[lines] = np.einsum("ij,j->i", digits, weights)
                if (digits > largest).any() or abs(self._parse(cells[lines[0]]) - degrees[lines[0]]) > 1e-11:
                    return None
        except InputError:
            return None
        return degrees

    def _learn(self, shape: bytes) -> tuple[Any, Any, Any]:
        if len(shape) > LONGEST_TEXT or _EXPONENT.search(shape) or self._parse(shape.decode()):
            raise InputError(shape.decode())
        places = [place for place, character in enumerate(shape) if character == ord("0")]
        largest, weights = np.array([self._largest_digit(shape, place) for place in places]).T
        self._shapes[shape] = np.array(places), largest, weights
        return self._shapes[shape]

    def _largest_digit(self, shape: bytes, place: int) -> tuple[int, float]:
        """With its weight."""
        for digit in range(9, 0, -1):
            try:
                return digit, self._parse(f"{shape[:place].decode()}{digit}{shape[place + 1 :].decode()}") / digit
            except InputError:
                continue
        return 0, 0
