"""What a column's header says of its numbers, and reading a cell by that."""

import re
from dataclasses import dataclass
from typing import Any

from geodesy_core.survey.vocabulary import DMS, FOOT, GON, PACKED, US_FOOT, Unit
from geodesy_core.text.angles import Axis, parse_angle, side_letters
from geodesy_core.text.errors import InputError
from geodesy_core.text.language import _, quoted
from geodesy_core.text.numbers import parse_number


@dataclass(frozen=True)
class Heading:
    length: Unit | None = None
    angle: Unit | None = None
    side: str = ""
    """North, south, east or west: the way in which the numbers grow."""

    @property
    def reversed(self) -> bool:
        return self.side in ("south", "west")

    def unit_for(self, wanted: Unit) -> Unit:
        """The unit of its lengths. Where the system itself is in US feet, those are what "ft" means."""
        return wanted if self.length is None or (self.length, wanted) == (FOOT, US_FOOT) else self.length

    def scale(self, wanted: Unit) -> float:
        """What its lengths are multiplied by."""
        return self.unit_for(wanted).size / wanted.size * (-1 if self.reversed else 1)

    def degrees(self, value: Any, *, packed: bool = False, axis: Axis | None = None) -> float:
        if self.angle == GON:
            text = value if isinstance(value, str) else f"{parse_number(value):.12f}"
            value = re.sub(r"(?<=\d)(?! ?(?:[gᵍ]|гон))(?=\D*$)", "g", text)
        elif self.angle and self.angle.size != 1:
            value, packed = parse_number(value) * self.angle.size, False
        elif self.angle == DMS and not packed and re.fullmatch(r"\D*\d+[.,]\d*[1-9]\d*[^\d°]*", str(value)):
            text = _("{value} could be decimal degrees or D.MMSS. Say which in the header: (deg) or (D.MMSS).")
            raise InputError(text.format(value=quoted(value)))
        degrees = parse_angle(value, packed=packed or self.angle == PACKED, axis=axis)
        letter = side_letters(value) if self.side else ""
        if (letter and letter != self.side[0].upper()) or (self.reversed and not letter and degrees < 0):
            text = _("The header says {side}, and {value} has another sign or letter. Keep one of them.")
            raise InputError(text.format(side=_(self.side), value=quoted(value)))
        return -abs(degrees) if self.reversed else degrees
