"""Find which column of a header holds which field, in any case and any of the three languages."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

_LOOK_ALIKES = str.maketrans("хувнсеорактміё", "xybhceopaktmie")
_PARTS = (
    "° º d deg degree degrees г гр град градус градусы градуси",
    "′ ' ’ m min minute minutes мин минуты хв хвилини мінути",
    "″ \" ” '' s sec second seconds с сек секунды секунди",
)

NOT_METRES = {"km", "км", "mm", "мм", "cm", "см", "ft", "feet", "gon", "grad", "rad", "рад"}


@dataclass(frozen=True)
class Field:
    key: str
    names: str = ""
    """Other headers that it goes by, with commas between them, the likeliest first."""
    required: bool = True
    angle: bool = False
    """May be spread over columns of degrees, minutes and seconds."""
    units: str = ""
    """Units other than metres and degrees that its header may name, with spaces between them."""

    @property
    def spellings(self) -> list[str]:
        return [_plain(name) for name in (self.key, *self.names.split(",")) if name.strip()]


POINT_NAMES = (
    "name, station, point, point name, id, "
    "пункт, точка, станция, станція, название, назва, имя, ім'я, вершина, номер, №"
)
X_NAMES = "north, northing, x north, абсцисса, абсциса, север, північ"
Y_NAMES = "east, easting, y east, ордината, восток, схід"


def _plain(text: str) -> str:
    return re.sub(r"[^\w№]|_", "", text.casefold().translate(_LOOK_ALIKES))


def _words(header: str) -> list[str]:
    return re.findall(r"''|[°º′'’″\"”№]|[^\W_º]+", header.casefold())


def angle_part(header: str) -> int | None:
    """0, 1 or 2 if the header ends in a word for degrees, minutes or seconds."""
    words = _words(header)
    return next((part for part, names in enumerate(_PARTS) if words and words[-1] in names.split()), None)


def is_unit(text: str) -> bool:
    words = _words(text)
    return bool(words) and all(word in NOT_METRES or word == "м" or angle_part(word) is not None for word in words)


def unit_of(header: str) -> str:
    """The unit of "x, m" or "x (m)"."""
    found = re.search(r"[,(\[]\s*([^\W\d]+)\.?\s*[)\]]?\s*$", header)
    return found[1].casefold() if found else ""


def _readings(header: str) -> set[str]:
    """The header whole, without a unit after a comma or in brackets, and without a last word like deg or m."""
    shortened = _words(header)[:-1] if angle_part(header) is not None or header.endswith((" м", "_м")) else []
    return {_plain(header), _plain(re.split(r"[,(\[]", header)[0]), _plain("".join(shortened))} - {""}


def match_header(header: Sequence[str], fields: Sequence[Field]) -> dict[str, tuple[int, ...]]:
    """Each field that is present, with its column, or its columns of degrees, minutes and seconds."""
    readings = [_readings(text) for text in header]
    parts = [angle_part(text) for text in header]
    columns: dict[str, tuple[int, ...]] = {}
    for field in fields:
        taken = {place for places in columns.values() for place in places}
        places = [place for name in field.spellings for place in range(len(header)) if name in readings[place]]
        if field.angle and not places and sum(each.angle for each in fields) == 1:
            places = [place for place, text in enumerate(header) if parts[place] == 0 and len(_words(text)) == 1]
        if (first := next((place for place in places if place not in taken), None)) is not None:
            count = 1
            while field.angle and count < 3 and first + count < len(header):
                following = first + count
                named = len(_words(header[following])) == 1 or following in places
                if header[following] and not (parts[following] == count and named):
                    break
                count += 1
            columns[field.key] = tuple(range(first, first + count))
    return columns
