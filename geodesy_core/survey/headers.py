"""Find which column of a header holds which field, and account for every word in it, in the three languages."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property, lru_cache
from typing import Literal, NamedTuple

from geodesy_core.survey import vocabulary
from geodesy_core.survey.headings import Heading
from geodesy_core.survey.vocabulary import (
    ANGLES,
    AXES,
    HEMISPHERES,
    LENGTHS,
    LINKS,
    PARTS,
    SIDES,
    Word,
    plain,
    words_of,
)
from geodesy_core.text.language import _, quoted

NOT_METRES = {"km", "км", "mm", "мм", "cm", "см", "ft", "feet", "gon", "grad", "rad", "рад"}
_LONGEST_PHRASE = 5


@dataclass(frozen=True)
class Field:
    key: str
    names: str = ""
    """Other headers that it goes by, with commas between them, the likeliest first. A + joins words that may stand apart."""
    required: bool = True
    angle: bool = False
    """An angle, which may be spread over columns of degrees, minutes and seconds."""
    units: str = ""
    """For a field that does not say what it `holds`: units other than metres that its header may name."""
    holds: Literal["", "name", "length", "length or angle"] = ""
    """With this or `angle`, every word of its header must be understood. Without, a remark in brackets is passed over."""
    words: str = ""
    """Words that may stand beside its name and change nothing, with spaces between them. A * stands for any ending."""
    unit: vocabulary.Unit = vocabulary.METRE
    """What a length is read in where the header names no unit, and is converted to where it does."""
    axis: Literal["", "north", "east"] = ""
    twin: str = ""
    """The other axis's letter, which is this field where the header says so: y (North)."""
    symbol: str = ""
    """Its last name: a small letter whose capital is another field."""
    carried: bool = False
    """A column that only resembles it is passed on under its own header, and so need not be understood."""

    @cached_property
    def spellings(self) -> list[str]:
        names = (self.key.removesuffix(f"_{self.unit.name}"), *self.names.split(","), self.symbol)
        return ["+".join(map(plain, name.split("+"))) for name in names if name.strip()]

    @property
    def measured(self) -> bool:
        return self.angle or self.holds.startswith("length")

    def allows(self, phrase: str) -> bool:
        """An ending does not reach into the next word, but words may be written together: WGS 84."""
        together = phrase.replace(" ", "")
        return together in self.spellings or together in self._whole_words or bool(self._stems.fullmatch(phrase))

    @cached_property
    def _whole_words(self) -> set[str]:
        return set(map(plain, self.words.split()))

    @cached_property
    def _stems(self) -> re.Pattern[str]:
        return re.compile("|".join(plain(it) + r"\w{0,4}" for it in self.words.split() if it.endswith("*")))


OWN_NAMES = (
    "name, название, назва, наименование, найменування, имя, ім'я, point name, pt name, point, points, pt, пункт, пункты,"
    " пункти, точка, точки, вершина, вершины, вершини, пикет, пікет, обозначение, позначення, point id, point no,"
    " point number, point №, pt id, pt no, pt №, номер + точки, номер + пункта, номер + пункту, № + точки, № + пункта,"
    " № + пункту, n точки, n пункта, id, pid"
)
STATION_NAMES = "station, stations, stn, станция, станции, станція, станції, точка стояния, точка стояння"
SERIAL_NUMBERS = "номер, номера, номери, №, no, nr, № п/п, № з/п, n п/п"
POINT_NAMES = f"{OWN_NAMES}, {STATION_NAMES}, {SERIAL_NUMBERS}"
"""A point's own name comes before that of the station from which it was seen, and that before a row's number."""
POINT_WORDS = "no nr number пункт* точ* вершин* ход* п характерн* поворотн* границ* меж* угл* кут* ггс дгм"
X_NAMES = (
    "north, northing, northings, x north, абсцисса, абсциссы, абсциса, абсциси, север, північ, n, xcoord, северная,"
    " північна, adjusted northing, southing"
)
Y_NAMES = (
    "east, easting, eastings, y east, ордината, ординаты, ординати, восток, схід, e, ycoord, восточная, східна,"
    " adjusted easting, westing"
)
COORDINATE_WORDS = (
    "coord* coordinate* grid plane point* positive координат* коорд прямоугольн* прямокутн* плоск* пункт* точ*"
)
X = Field("x", X_NAMES, holds="length", words=f"{COORDINATE_WORDS} north-south", axis="north", twin="y")
Y = Field("y", Y_NAMES, holds="length", words=f"{COORDINATE_WORDS} east-west условн* умовн*", axis="east", twin="x")
H = Field(
    "H",
    "height, heights, elevation, elev, высота, высоты, отметка, отметки, висота, висоти, позначка, відмітка, z, rl,"
    " reduced level",
    required=False,
    holds="length",
    words=f"{COORDINATE_WORDS} normal orthometric ellipsoid* absolute msl amsl above-sea-level нормальн* абсолютн* абс"
    " геодезич* геодезическ* балтийск* балтійськ* бс бсв бсв-77 бсв-1977 систем* высот висот над-уровнем-моря"
    " над-рівнем-моря репер*",
)


class _Reading(NamedTuple):
    """One column's header, taken as one field."""

    rank: int
    """The place of its name among the field's."""
    heading: Heading
    unknown: str
    """The first word that is not understood."""
    set_off: bool
    """The header opens with the name, and the rest stands after a comma or in brackets."""
    beside: int = 0
    """How many words stand beside the name."""


@dataclass
class Match:
    """What a header holds. A header with `faults` must be refused."""

    columns: dict[str, tuple[int, ...]] = field(default_factory=dict)
    headings: dict[str, Heading] = field(default_factory=dict)
    faults: dict[str, tuple[int, str]] = field(default_factory=dict)
    """By field: the column that is at fault, and why."""

    @property
    def taken(self) -> set[int]:
        return {place for places in self.columns.values() for place in places}


def match_header(header: Sequence[str], fields: Sequence[Field]) -> dict[str, tuple[int, ...]]:
    """Each field that is present, with its column, or its columns of degrees, minutes and seconds."""
    return understand(header, fields).columns


def understand(header: Sequence[str], fields: Sequence[Field]) -> Match:
    match = Match()
    readings = {each: {at: it for at, text in enumerate(header) if (it := _read(text, each))} for each in fields}
    # A header goes to the field that it names most fully: sigma_km is not sigma in kilometres.
    fewest: dict[int, int] = {}
    for place, it in (item for found in readings.values() for item in found.items() if not item[1].unknown):
        fewest[place] = min(fewest.get(place, it.beside), it.beside)
    for each, found in readings.items():
        taken = match.taken | {place for place, it in found.items() if it.beside > fewest.get(place, 0)}
        if clear := [place for place, it in found.items() if not it.unknown and place not in taken]:
            first = min(clear, key=lambda at: (found[at].rank, len(each.key) == 1 and each.key not in header[at]))
            _take(match, header, each, first, found[first].heading)
    angles = [each for each in fields if each.angle]
    if angles and not angles[0].axis and not any(each.key in match.columns for each in angles):
        bare = [at for at, text in enumerate(header) if PARTS.get(plain(text)) == 0 and at not in match.taken]
        if bare and not readings[angles[0]]:
            _take(match, header, angles[0], bare[0], Heading())
    for each in angles:
        if each.axis and each.key in match.columns:
            match.columns[each.key] += _hemisphere_column(match, header, each)
    for each, found in readings.items():
        if match.columns and each.key not in match.columns and each.carried and each.holds == "name":
            # No remark changes a name: Пункт (ГГС).
            for place in [at for at, it in found.items() if it.set_off and at not in match.taken][:1]:
                _take(match, header, each, place, Heading())
        if fault := next(_faults(match, header, each, found), None):
            match.faults.setdefault(each.key, fault)
    return match


def _take(match: Match, header: Sequence[str], wanted: Field, first: int, heading: Heading) -> None:
    """Give a field its column, and an angle the columns of its minutes and its seconds."""
    end = first + 1
    own = {word.plain for word in words_of(header[first])}
    while wanted.angle and end - first < 3 and end < len(header):
        words = words_of(header[end])
        rest = [word for word in words if PARTS.get(word.plain) != end - first]
        named = any(word.plain in wanted.spellings for word in rest) or own >= {word.plain for word in rest}
        opens = len(words) > len(rest) and words[0] not in rest and not re.fullmatch("[a-z]", words[0].plain)
        if header[end] and not (len(words) == len(rest) + 1 and (named or opens)):
            break
        if strange := [word for word in rest if word.plain not in own and not wanted.allows(word.plain)]:
            if heading.angle != vocabulary.DEGREE and not opens and end == first + 1:
                break  # another angle, such as the corrected β′
            match.faults[wanted.key] = (end, _not_understood(strange[0].typed))
        end += 1
    match.columns[wanted.key], match.headings[wanted.key] = tuple(range(first, end)), heading


def _hemisphere_column(match: Match, header: Sequence[str], wanted: Field) -> tuple[int, ...]:
    """N/S or Lat_dir may stand anywhere. A bare Hemisphere belongs to the angle before it."""
    own = match.columns[wanted.key]
    known, taken = {word.plain for word in words_of(header[own[0]])}, match.taken
    for place, text in enumerate(header):
        words = [word.plain for word in words_of(text)]
        rest = [word for word in words if word not in known and not wanted.allows(word)]
        axis = HEMISPHERES.get(" ".join(words), HEMISPHERES.get(" ".join(rest)))
        named = any(word in wanted.spellings for word in words)
        letters = axis == wanted.axis or (axis == "" and (named or place == own[-1] + 1))
        if place not in taken and (letters or (named and " ".join(rest) in ("dir", "direction", "ref"))):
            return (place,)
    return ()


def _faults(
    match: Match, header: Sequence[str], wanted: Field, found: dict[int, _Reading]
) -> Iterator[tuple[int, str]]:
    """The unused columns that might be this field as well as the one that it got, or better."""
    first, taken = match.columns.get(wanted.key, (-1,))[0], match.taken
    chosen = found.get(first)
    for place, it in found.items():
        if place in taken:
            continue
        if not it.unknown:
            alike = (wanted.measured and not wanted.carried) or _same_name(header[place], header[first])
            apart = any(not header[at] and at not in taken for at in range(first, place))  # working beside a table
            if chosen and it.rank == chosen.rank and alike and not apart:
                yield place, _("Two columns have this name.")
        elif not chosen:
            if not wanted.carried or (it.set_off and wanted.measured):
                yield place, _not_understood(it.unknown)
        elif wanted.measured and it.rank < chosen.rank and (it.set_off or len(plain(header[first])) == 1):
            yield place, _not_understood(it.unknown)
    if chosen and not (wanted.holds or wanted.angle) and unit_of(header[first]) in NOT_METRES - {*wanted.units.split()}:
        yield first, _("Lengths must be in metres, and angles in degrees.")


def _same_name(one: str, other: str) -> bool:
    """In any case, except that h and H are two quantities."""
    return one == other or (one.casefold() == other.casefold() and len(words_of(one)[0].plain) > 1)


def _not_understood(word: str) -> str:
    text = _("The word {word} is not understood here. If it does not change what the numbers mean, take it out.")
    return text.format(word=quoted(word))


@lru_cache(maxsize=4096)
def _runs(text: str) -> dict[str, range]:
    """Each run of words within one clause, written together, with its place. Point name is pointname."""
    words, runs = words_of(text), dict[str, range]()
    for start in range(len(words)):
        for end in range(start + 1, min(start + _LONGEST_PHRASE, len(words)) + 1):
            if words[start].clause == words[end - 1].clause:
                runs.setdefault("".join(word.plain for word in words[start:end]), range(start, end))
    return runs


@lru_cache(maxsize=4096)
def _read(text: str, wanted: Field) -> _Reading | None:
    if not (wanted.holds or wanted.angle):
        return _read_loosely(text, wanted)
    words, runs, found = words_of(text), _runs(text), []
    for rank, name in (*enumerate(wanted.spellings), (0, wanted.twin)):
        if name not in runs and not ("+" in name and runs.keys() >= {*name.split("+")}):
            continue
        used = {place for piece in name.split("+") for place in runs[piece]}
        rest = [word for place, word in enumerate(words) if place not in used]
        own = Heading(side=SIDES.get(" ".join(words[place].plain for place in sorted(used)), ""))
        heading, unknown = _qualify(rest, wanted, own if own.reversed and wanted.axis else Heading())
        stray = unknown and len(name) == 1 and min(used) and words[min(used) - 1].clause == words[min(used)].clause
        capital = name == wanted.symbol and words[min(used)].typed.isupper()
        if stray or (name == wanted.twin and not heading.side) or capital:
            continue
        if heading.reversed and SIDES.get(name) == wanted.axis:  # northing (south)
            unknown = unknown or words[0].typed
        found.append(_Reading(rank, heading, unknown, 0 in used and all(word.clause for word in rest), len(rest)))
    if wanted.holds == "name":  # "station name" is a station's
        return min(found, key=lambda it: (bool(it.unknown), it.beside, -it.rank), default=None)
    return min(found, key=lambda it: (bool(it.unknown), it.rank), default=None)


def _read_loosely(text: str, wanted: Field) -> _Reading | None:
    words = words_of(text)
    shortened = words[:-1] if angle_part(text) is not None else ()
    readings = {"".join(it.plain for it in some) for some in (words, shortened, [it for it in words if not it.clause])}
    ranks = [rank for rank, name in enumerate(wanted.spellings) if name in readings]
    return _Reading(ranks[0], Heading(), "", True) if ranks else None


def _qualify(words: Sequence[Word], wanted: Field, heading: Heading) -> tuple[Heading, str]:
    """What the words beside a field's name say, longest phrases first, and the first that says nothing known."""
    unknown, start = "", 0
    while start < len(words):
        for end in range(min(start + _LONGEST_PHRASE, len(words)), start, -1):
            phrase = " ".join(word.plain for word in words[start:end])
            if (said := _with(heading, phrase, wanted, last=end == len(words))) is not None:
                heading, start = said, end
                break
        else:
            unknown, start = unknown or words[start].typed, start + 1
    return heading, unknown


def _with(heading: Heading, phrase: str, wanted: Field, *, last: bool) -> Heading | None:
    """None if the phrase means nothing for this field, or contradicts what has been said."""
    if phrase in LINKS and (not last or wanted.holds == "name"):
        return heading
    if wanted.axis and wanted.angle and HEMISPHERES.get(phrase) == wanted.axis:
        return heading
    if (side := SIDES.get(phrase)) and AXES[side] == wanted.axis:
        return replace(heading, side=side) if heading.side in ("", side) else None
    if wanted.holds.startswith("length") and (unit := LENGTHS.get(phrase)):
        return replace(heading, length=unit) if heading.length in (None, unit) else None
    if (wanted.angle or wanted.holds == "length or angle") and (unit := ANGLES.get(phrase)):
        return replace(heading, angle=unit) if heading.angle in (None, unit) else None
    return heading if wanted.allows(phrase) else None


def opens_a_header(text: str, wanted: Field) -> bool:
    """Whether a text begins with a word that this field's header might have."""
    words = words_of(text)
    return bool(words) and any(not _qualify(some, wanted, Heading())[1] for some in (words[:1], words))


def angle_part(header: str) -> int | None:
    """0, 1 or 2 if the header ends in a word for degrees, minutes or seconds."""
    words = words_of(header)
    return PARTS.get(words[-1].plain) if words else None


def is_unit(text: str) -> bool:
    return any(plain(text, " ") in known for known in (LENGTHS, ANGLES, PARTS))


def unit_of(header: str) -> str:
    """The unit of "x, m" or "x (m)"."""
    found = re.search(r"[,(\[]\s*([^\W\d]+)\.?\s*[)\]]?\s*$", header)
    return found[1].casefold() if found else ""
