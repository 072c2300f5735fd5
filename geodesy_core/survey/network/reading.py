"""A user's network, from one table of points and observations or from JSON."""

import json
import math
import unicodedata
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any, NamedTuple

from geodesy_core.geodesy.adjustment import Kind, Network, Observation
from geodesy_core.geodesy.adjustment.network import listed
from geodesy_core.survey import sources
from geodesy_core.survey.headers import POINT_NAMES, POINT_WORDS, STATION_NAMES, Field, H, X, Y
from geodesy_core.survey.sources import Source
from geodesy_core.survey.tables import Record, TableFile, check_count
from geodesy_core.survey.vocabulary import ANGLES, DEGREE, KILOMETRE, LENGTHS, METRE, MILLIMETRE, SECOND, plain
from geodesy_core.text.angles import parse_angle
from geodesy_core.text.errors import InputError
from geodesy_core.text.language import _, quoted
from geodesy_core.text.numbers import parse_number

ASSUMED_SIGMA = 5
"""Where none is stated: arc seconds, millimetres, or millimetres for a kilometre of levelling."""

_SIGMAS = ("sigma", "sd", "stdev", "std dev", "standard deviation", "std error", "standard error", "σ", "ско", "скп")
_MEASURED = "measured observed observation* measurement* измерен* вимірян* вимір* наблюден*"
_END = partial(Field, holds="name", words=f"{POINT_WORDS} point station stn name")

FIELDS = (
    Field("type", "kind, тип, вид", holds="name", words=_MEASURED),
    _END("from", "backsight, back, от, від, задняя, задня, начало, начальный, початок, початковий", required=False),
    _END("to", "target, foresight, до, цель, ціль, передняя, передня, конец, конечный, кінець, кінцевий"),
    _END("at", f"station, {POINT_NAMES}, на", required=False),
    Field(
        "value",
        "measured, dh, Δh, height difference, height diff, значение, значення, измерено, виміряно, превышение,"
        " превышения, перевищення",
        symbol="h",
        holds="length or angle",
        words=_MEASURED,
    ),
    Field(
        "sigma",
        ", ".join([*_SIGMAS, "m + mm"]),
        required=False,
        holds="length or angle",
        words=_MEASURED,
        unit=MILLIMETRE,
    ),
    Field(
        "sigma_km",
        ", ".join(f"{name} km, {name} + per km" for name in _SIGMAS),
        required=False,
        holds="length",
        words="ход*",
        unit=MILLIMETRE,
    ),
    Field(
        "length_km",
        "длина, довжина, протяженность, протяжність, distance, dist, расстояние, відстань, L, S + km, D + km",
        required=False,
        holds="length",
        words="line section route run levelling leveling ход* секци* секці* лини* ліні*",
        unit=KILOMETRE,
    ),
    Field("set", "round, приём, прийом", required=False, holds="name", words="no number № номер"),
    *(replace(axis, required=False) for axis in (X, Y)),
    H,
)

_NAMES = ("at", "from", "to", "set")
_TYPES = {
    spelling: name
    for name, spellings in {
        "fixed": "known, control, benchmark, исходный, исх, твердый, опорный, репер, вихідний, вих, твердий, опорний",
        "approximate": "approx, new, приближенный, определяемый, наближений",
        "direction": "направление, напрямок, напрям",
        "angle": "угол, кут",
        "bearing": "azimuth, дирекционный угол, дирекційний кут, азимут",
        "distance": "side, расстояние, сторона, відстань",
        "levelling": "leveling, dh, превышение, перевищення, нивелирование, нівелювання",
    }.items()
    for spelling in (name, *spellings.split(", "))
}


def read_network(
    source: Source,
    *,
    free: Sequence[str] | None = None,
    columns: str = "",
    tell: Callable[[str], object] = lambda line: None,
) -> tuple[Network, list[str]]:
    """The network, and warnings about what had to be assumed. `tell` hears how the file was understood.

    With `free`, no point is fixed. It names the points of the datum, and if empty stands for all that have a place.
    """
    draft = _Draft()
    if (text := _json_text(source)) is not None:
        _read_json(draft, source.name, text)
    else:
        records = _records(source, columns)
        table = records[0].table
        for record in records:
            _read_row(draft, record)
        draft.unused = dict.fromkeys(table.header[place] for place in table.unused if table.header[place])
        if line := table.understanding():
            tell(line)
    warning = _(
        "Observations with no standard deviation: {count}. They were given {sigma}″, {sigma} mm, "
        "or {sigma} mm for a kilometre of levelling."
    )
    warnings = [warning.format(count=draft.assumed, sigma=ASSUMED_SIGMA)] if draft.assumed else []
    if draft.unmeasured:
        text = _("Lines of levelling with no length: {count}. Each was weighted as 1 km.")
        warnings.append(text.format(count=draft.unmeasured))
    if warnings and draft.unused:
        warnings[-1] += " " + _("Not used: {columns}.").format(columns=listed(draft.unused))
    if free is None:
        return Network(draft.fixed, draft.observations, draft.approximate), warnings
    places = draft.fixed | draft.approximate
    named = [
        piece for text in free for piece in ([text] if _name(text) in places else text.split(",")) if piece.strip()
    ]
    datum = list(dict.fromkeys(map(_name, named))) or draft.datum or list(places)
    return Network({}, draft.observations, places, datum), warnings


def _records(source: Source, columns: str) -> list[Record]:
    """A column like № names points, unless it only counts the rows."""
    records = TableFile(source, FIELDS, columns=columns).all_records()
    if all(record.text("at") == str(number) for number, record in enumerate(records, 1)):
        fields = [replace(it, names=STATION_NAMES, words="") if it.key == "at" else it for it in FIELDS]
        return TableFile(source, fields, columns=columns).all_records()
    return records


class _Line(NamedTuple):
    """What weights a line of levelling that has no standard deviation of its own."""

    per_kilometre: float | None
    kilometres: float | None

    @property
    def sigma(self) -> float:
        kilometres = 1 if self.kilometres is None else self.kilometres
        if kilometres <= 0:
            raise InputError(_("The length must be more than zero, not {value}.").format(value=f"{kilometres:g}"))
        return (ASSUMED_SIGMA if self.per_kilometre is None else self.per_kilometre) * math.sqrt(kilometres)


@dataclass
class _Draft:
    fixed: dict[str, tuple[float, ...]] = field(default_factory=dict)
    approximate: dict[str, tuple[float, ...]] = field(default_factory=dict)
    observations: list[Observation] = field(default_factory=list)
    assumed: int = 0
    unmeasured: int = 0
    """Lines that are weighted by a length which is not given."""
    datum: list[str] = field(default_factory=list)
    unused: dict[str, None] = field(default_factory=dict)
    """The columns or keys that were not read."""

    def place(self, name: str, place: tuple[float, ...], *, fixed: bool) -> None:
        if not name:
            raise InputError(_("The point has no name."))
        if name in self.fixed or name in self.approximate:
            raise InputError(_("Point {name} is listed twice.").format(name=quoted(name)))
        if place or fixed:
            (self.fixed if fixed else self.approximate)[name] = place

    def observe(self, kind: Kind, names: Mapping[str, str], value: float, sigma: float | None, line: _Line) -> None:
        """`names` holds at, from, to and set. Only an angle needs both at and from."""
        at, back = names["at"], names["from"]
        if kind is not Kind.ANGLE:
            if at and back and at != back:
                raise InputError(_("Only an angle has three points. Leave “at” or “from” empty."))
            at, back = at or back, ""
        if sigma is None and kind is Kind.LEVELLING:
            sigma = line.sigma
            self.assumed += line.per_kilometre is None
            self.unmeasured += line.kilometres is None
        elif sigma is None:
            sigma = ASSUMED_SIGMA
            self.assumed += 1
        self.observations.append(Observation(kind, at, names["to"], value, sigma, back, names["set"]))


@contextmanager
def _blaming(place: str) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise InputError(f"{place}: {error}") from None


def _type(text: object) -> str:
    if found := _TYPES.get(str(text).strip().removesuffix(".").casefold().replace("ё", "е")):
        return found
    raise InputError(
        _("There is no type {name}. Choose from: {options}.").format(
            name=quoted(text), options=", ".join(dict.fromkeys(_TYPES.values()))
        )
    )


def _read_row(draft: _Draft, record: Record) -> None:
    name, names = record.read("type", _type), {key: record.text(key) for key in _NAMES}
    row = _("{file}, row {row}").format(file=record.table.source.name, row=record.row)
    if name in ("fixed", "approximate"):
        keys = ["x", "y"] if record.has("x") or record.has("y") else ["H"] if record.has("H") else ["value"]
        place = tuple(map(record.number, keys)) if any(map(record.has, keys)) else ()
        with _blaming(row):
            draft.place(names["at"] or names["from"], place, fixed=name == "fixed")
        return
    kind = Kind(name)
    value = record.angle("value") if kind.angular else record.number("value")
    sigma, *line = (record.number(key) if record.has(key) else None for key in ("sigma", "sigma_km", "length_km"))
    if kind.angular and sigma is not None:
        unit = record.table.headings["sigma"].angle
        sigma = record.read("sigma", record.bare_number) * (unit or SECOND).size / SECOND.size
    with _blaming(row):
        draft.observe(kind, names, value, sigma, _Line(*line))


def _json_text(source: Source) -> str | None:
    with sources.open_bytes(source) as file:
        content = file.read()
    if sources.is_workbook(content):
        return None
    try:
        text = content.decode(sources.detect_encoding(source.name, content))
    except UnicodeError:
        raise sources.unknown_encoding(source.name) from None
    return text if text.lstrip().startswith("{") or source.name.lower().endswith(".json") else None


def _read_json(draft: _Draft, file: str, text: str) -> None:
    with _blaming(file):
        try:
            content = _object(json.loads(text, object_pairs_hook=_without_repeats, parse_int=str))
        except json.JSONDecodeError as error:
            raise InputError(_("Line {line} is not valid JSON.").format(line=error.lineno)) from None
        except RecursionError:
            raise InputError(_("Line {line} is not valid JSON.").format(line=1)) from None
        if not isinstance(content.get("observations"), list):
            raise InputError(_("The file must hold one network, with a list named “observations”."))
        benchmarks, points = (_object(content.get(key, {})) for key in ("fixed", "points"))
        if not isinstance(listing := content.get("approximate", []), list):
            raise InputError(_("A point belongs under “points”."))
        named = [*points.items(), *((_object(point).get("name", ""), point) for point in listing)]
    check_count(file, len(benchmarks) + len(named) + len(content["observations"]))
    for name, height in benchmarks.items():
        with _blaming(f"{file}, {quoted(name)}"):
            draft.place(_name(name), (parse_number(height),), fixed=True)
    for name, point in named:
        with _blaming(f"{file}, {quoted(name)}"):
            _read_json_point(draft, _name(name), _object(point))
    for number, entry in enumerate(content["observations"], 1):
        with _blaming(_("{file}, observation {number}").format(file=file, number=number)):
            _read_json_observation(draft, _object(entry))


def _read_json_point(draft: _Draft, name: str, point: Mapping[str, Any]) -> None:
    if (fixed := point.get("fixed", False)) not in (True, False, "1", "0"):
        raise InputError(_("“fixed” must be true or false, not {value}.").format(value=quoted(fixed)))
    keys = [key for key in ("x_north", "x", "y_east", "y", "H") if key in point]
    draft.place(name, tuple(parse_number(point[key]) for key in keys), fixed=fixed in (True, "1"))
    if point.get("datum") in (True, "1"):
        draft.datum.append(name)


def _read_json_observation(draft: _Draft, entry: Mapping[str, Any]) -> None:
    unread = dict(entry)

    def needed(key: str) -> Any:
        if key not in unread and (key == "type" or "value" not in unread):
            raise InputError(_("{key} is missing.").format(key=quoted(key)))
        return unread.pop(key if key in unread else "value")

    def optional(key: str, scale: float = 1) -> float | None:
        return parse_number(unread.pop(key)) * scale if key in unread else None

    name = "levelling" if "dh" in entry else _type(needed("type"))
    if name in ("fixed", "approximate"):
        raise InputError(_("A point belongs under “points”."))
    kind = Kind(name)
    if kind.angular:
        value, sigma = parse_angle(needed("deg")), optional("sigma_sec")
    else:
        value = parse_number(needed("dh" if kind is Kind.LEVELLING else "m"))
        sigma = optional("sigma_m", 1000) if "sigma_m" in unread else optional("sigma_mm")
    names = {key: _name(unread.pop(key, "")) for key in _NAMES}
    length = optional("length_m", 0.001) if "length_km" not in unread else optional("length_km")
    draft.observe(kind, names, value, sigma, _Line(optional("sigma_km"), length))
    draft.unused |= dict.fromkeys(key for key in unread if key != "type")


def _name(value: object) -> str:
    return unicodedata.normalize("NFC", " ".join(str(value).split()))


def _object(value: object) -> dict[str, Any]:
    if not isinstance(value, dict):
        raise InputError(_("{value} should be a JSON object, in braces.").format(value=quoted(value)))
    for unit in (value[key] for key in ("unit", "units") if isinstance(value.get(key), str)):
        if (LENGTHS.get(spelling := plain(unit, " ")) or ANGLES.get(spelling)) not in (None, METRE, DEGREE):
            raise InputError(f"{quoted(unit)}: {_('Lengths must be in metres, and angles in degrees.')}")
    return value


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    """An object without its nulls. JSON itself would keep the last of two points with one name, in silence."""
    found: dict[str, Any] = {}
    for key, value in pairs:
        if key in found:
            raise InputError(_("{key} is given twice.").format(key=quoted(key)))
        found[key] = value
    return {key: value for key, value in found.items() if value is not None}
