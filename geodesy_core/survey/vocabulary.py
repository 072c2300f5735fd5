"""The words of a header, and those among them that change what a column's numbers mean: units and sides."""

import math
import re
import unicodedata
from functools import lru_cache
from itertools import product
from typing import NamedTuple, TypeVar

from geodesy_core.text.language import N_

T = TypeVar("T")

_LOOK_ALIKES = str.maketrans("хувнсеорактміёº˚’'”\"∑", "xybhceopaktmie°°′′″″σ")
_PHRASES = {
    r"''|′′": "″",
    r"\b[dгg]+[.,][mмх]{2}[sс]{2,}\b": " packed ",
    r"\b[dг]+[°º :-]+[mмх]{2}(?:[.,][mмх]+)?(?:['′’ :-]+[sс]{2}(?:[.,][sс]+)?[\"″”]?|['′’])?(?!\w)": " dms ",
    r"\b[dг]+\.[dг]+\b": " deg ",
    r"(?<=[^\W\d_])['’ʼ](?=[^\W\d_])": "",
    r"(?:/|(?<![^\W_])(?:per|на))[ _]*(?:√|sqrt|1)?[ _(]*(?:km|км)\b\)?": " perkm ",
    r"(?-i:(?<=[a-z]{2})(?=[A-Z])|(?<=[A-Z]{2})(?=[A-Z][a-z]{3})|(?<=[αβ])(?=[а-я]))": " ",  # LatDeg, GPSLatitude, βизм
    r"№№|#": " № ",
}
_PIECE = re.compile(r"[^\W_º]+|[,(\[]|(?<![\w.])-(?=\w)|(?<=\w)-(?=[)\]])|[^\s_.:)\]/\\\-–—+«»*]")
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
    """Each phrase's meaning. A word may be followed by its other endings: метр/ы/ов."""

    def forms(word: str) -> list[str]:
        stem, *endings = word.split("/")
        return [stem + ending for ending in ("", *endings)]

    return {
        plain(" ".join(words), " "): meaning
        for meaning, phrases in meanings.items()
        for phrase in phrases.split(",")
        for words in product(*map(forms, phrase.split()))
    }


_METRES = "метр/ы/ов/ах/и/ів"
_FEET = ("ft", "foot", "feet", "фт", "фут/ы/ов/ах/и/ів")
_DEGREES = "град/ус/усы/усов/усах/уси/усів"
_INTERNATIONAL = ("", "int/l/ernational", "межд/ународные/ународных", "міжн/ародні/ародних")
_AMERICAN = ("us", "u s", "survey", "us survey", "u s survey", "сша", "амер/иканские/иканских/иканські/иканських",
             "геод/езические/езических/езичні/езичних")  # fmt: skip


def _feet(kinds: tuple[str, ...]) -> str:
    return ", ".join(f"{kind} {foot}, {foot} {kind}" for kind in kinds for foot in _FEET)


LENGTHS = _spelt(
    {
        METRE: f"m, metre/s, meter/s, {_METRES}",
        KILOMETRE: f"km, kilometre/s, kilometer/s, кило{_METRES}, кіло{_METRES}",
        Unit(N_("cm"), 0.01): f"cm, centimetre/s, centimeter/s, санти{_METRES}",
        MILLIMETRE: f"mm, millimetre/s, millimeter/s, милли{_METRES}, мілі{_METRES}",
        FOOT: f"ift, {_feet(_INTERNATIONAL)}",
        US_FOOT: f"usf/t, ftus, sft, {_feet(_AMERICAN)}",
    }
)
ANGLES = _spelt(
    {
        DEGREE: f"°, d, dd, deg/ree/rees, decimal, dec deg/rees, г, гг, гр, {_DEGREES},"
        f" дес/ятичные/ятичных/яткові/яткових {_DEGREES}",
        MINUTE: "′, min/ute/utes, arcmin, мин/уты/утах, хв/илини/илинах, мінути",
        SECOND: "″, sec/ond/onds, arcsec/onds, arc sec/onds, сек/унды/ундах/унди",
        GON: "g, ᵍ, gon/s, grad/s/ians, гон/ы/ов/ах/и/ів, грады, градах, гради",
        Unit(N_("mgon"), 0.0009): "mgon, мгон",
        Unit("cc", 0.00009): "cc",
        Unit(N_("radians"), math.degrees(1)): "rad/ian/ians, рад/ианы/ианах/іани/іанах",
        DMS: "° ′ ″, ° ′, dms, d m s, deg/rees min/utes sec/onds, deg/rees min/utes, гмс, г м с, гр мин сек,"
        f" {_DEGREES} мин/уты сек/унды, {_DEGREES} мин/уты, {_DEGREES} хв/илини сек/унди, {_DEGREES} хв/илини",
        PACKED: "packed, hp",
    }
)
SIDES = _spelt(
    {
        N_("north"): "n, north/ing/ings, с, с ш, сш, сев/ер, северн/ая/ой, пн, пн ш, північ/на/ної",
        N_("south"): "s, south/ing, ю, ю ш, юш, юг, юж/н/ная/ной, пд, пд ш, південь, південн/а/ої",
        N_("east"): "e, east/ing/ings, в, в д, вд, вост/ок, восточн/ая/ой, сх, сх д, схід/на/ної",
        N_("west"): "w, west/ing, з, з д, зд, зап/ад, западн/ая/ой, зх, зх д, захід/на/ної",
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
HEMISPHERES = _spelt(
    {
        "north": "n s, ns, с ю, пн пд",
        "east": "e w, ew, в з, сх зх",
        "": "hem/isphere, полушарие, півкуля",
    }
)
"""What is said of letters that stand in the cells themselves, with its axis if it names one."""
LINKS = set(_spelt({0: "in, of, the, to, в, у, на"}))
UNITS = set(_spelt({0: "unit/s, uom, единиц/а/ы, единиц/а/ы измерения, ед изм, одиниц/я/і, одиниц/я/і виміру, од вим"}))
"""What a remark on units, or a column of them, is called."""
