"""The words of a header, and those among them that change what a column's numbers mean: units and sides."""

import math
import re
import unicodedata
from functools import lru_cache
from typing import NamedTuple, TypeVar

from geodesy_core.text.language import N_

T = TypeVar("T")

_LOOK_ALIKES = str.maketrans("хувнсеорактміёº˚’'”\"∑", "xybhceopaktmie°°′′″″σ")
_PHRASES = {
    r"(?<=[^\W\d_])['’ʼ](?=[^\W\d_])": "",
    r"''|′′": "″",
    r"\b[dгg]+[.,][mм]{2}[sс]{2,}\b": " packed ",
    r"(?:/|(?<![^\W_])(?:per|на))[ _]*(?:√|sqrt|1)?[ _(]*(?:km|км)\b\)?": " perkm ",
}
_PIECE = re.compile(r"[^\W_º]+|[,(\[]|(?<![\w.])-(?=\w)|[^\s_.:)\]/\\\-–—+«»*]")
"""A word, a mark that sets words off, a minus, or any other sign that may mean something."""


class Word(NamedTuple):
    plain: str
    """In one case, and in Latin letters where Cyrillic ones look the same."""
    typed: str
    clause: int
    """How many commas and opening brackets come before it."""


@lru_cache(maxsize=4096)
def words_of(text: str) -> tuple[Word, ...]:
    text = unicodedata.normalize("NFC", text)
    for phrase, word in _PHRASES.items():
        text = re.sub(phrase, word, text, flags=re.IGNORECASE)
    words, clause = [], 0
    for piece in _PIECE.findall(text):
        if piece in ",([":
            clause += 1
        else:
            words.append(Word(piece.casefold().translate(_LOOK_ALIKES), piece, clause))
    return tuple(words)


def plain(text: str, gap: str = "") -> str:
    return gap.join(word.plain for word in words_of(text))


class Unit(NamedTuple):
    name: str
    size: float
    """In metres or degrees."""


METRE, KILOMETRE, MILLIMETRE = Unit(N_("m"), 1), Unit(N_("km"), 1000), Unit(N_("mm"), 0.001)
FOOT, US_FOOT = Unit(N_("feet of 0.3048 m"), 0.3048), Unit(N_("US survey feet"), 1200 / 3937)
DEGREE, MINUTE, SECOND = Unit("°", 1), Unit("′", 1 / 60), Unit("″", 1 / 3600)
GON, DMS, PACKED = Unit(N_("gon"), 0.9), Unit("° ′ ″", 1), Unit("D.MMSS", 1)


def _spelt(meanings: dict[T, str]) -> dict[str, T]:
    return {plain(text, " "): meaning for meaning, texts in meanings.items() for text in texts.split(",")}


LENGTHS = _spelt(
    {
        METRE: "m, metre, metres, meter, meters, метр, метры, метров, метрах, метри, метрів",
        KILOMETRE: "km, kilometre, kilometres, kilometer, kilometers, километры, километрах, кілометри, кілометрах",
        Unit(N_("cm"), 0.01): "cm, centimetres, centimeters, сантиметры, сантиметрах, сантиметри",
        MILLIMETRE: "mm, millimetre, millimetres, millimeter, millimeters, миллиметры, миллиметрах, міліметри, міліметрах",
        FOOT: "ft, foot, feet, ift, int ft, intl ft, international ft, international foot, international feet,"
        " фт, фут, футы, футов, футах, фути, футів",
        US_FOOT: "usft, ftus, sft, us ft, ft us, us foot, us feet, feet us, u s ft, u s feet, survey ft, survey foot,"
        " survey feet, us survey ft, us survey foot, us survey feet, u s survey foot, u s survey feet,"
        " фут сша, футы сша, футах сша, фути сша, геодезические футы, геодезичні фути",
    }
)
ANGLES = _spelt(
    {
        DEGREE: "°, d, dd, deg, degree, degrees, decimal, decimal degrees, dec deg, г, гг, гр, град, градус, градусы, градусах,"
        " градуси, десятичные градусы, десяткові градуси",
        MINUTE: "′, min, minute, minutes, arcmin, мин, минуты, минутах, хв, хвилини, хвилинах, мінути",
        SECOND: "″, sec, second, seconds, arcsec, arc sec, arc seconds, arcseconds, сек, секунды, секундах, секунди",
        GON: "g, ᵍ, gon, gons, grad, grads, gradians, гон, гоны, гонах, гони, грады, градах, гради",
        Unit(N_("mgon"), 0.0009): "mgon, мгон",
        Unit("cc", 0.00009): "cc",
        Unit(N_("radians"), math.degrees(1)): "rad, radian, radians, рад, радианы, радианах, радіани, радіанах",
        DMS: "° ′ ″, ° ′, dms, d m s, dd mm ss, deg min sec, deg min, degrees minutes seconds, гмс, г м с, гг мм сс,"
        " град мин сек, град мин, гр мин сек, град хв сек, град хв",
        PACKED: "packed",
    }
)
SIDES = _spelt(
    {
        N_("north"): "n, north, northing, northings, с, с ш, сш, сев, север, северная, пн, пн ш, північ, північна",
        N_("south"): "s, south, southing, ю, ю ш, юш, юг, южная, пд, пд ш, південь, південна",
        N_("east"): "e, east, easting, eastings, в, в д, вд, вост, восток, восточная, сх, сх д, схід, східна",
        N_("west"): "w, west, westing, з, з д, зд, зап, запад, западная, зх, зх д, захід, західна",
    }
)
AXES = {"north": "north", "south": "north", "east": "east", "west": "east"}
"""The axis of each side, named by the side on which it is positive."""
PARTS = _spelt({0: "d, г", 1: "m, mm", 2: "s, ss, с, сс"}) | {
    spelling: (DEGREE, MINUTE, SECOND).index(unit)
    for spelling, unit in ANGLES.items()
    if unit in (DEGREE, MINUTE, SECOND)
}
"""The words for degrees, minutes and seconds, as 0, 1 and 2."""
HEMISPHERES = set(_spelt({0: "n s, e w, ns, ew, с ю, в з, пн пд, сх зх, hemisphere, полушарие, півкуля"}))
"""What is said of letters that stand in the cells themselves."""
LINKS = set(_spelt({0: "in, of, the, to, в, у, на"}))
