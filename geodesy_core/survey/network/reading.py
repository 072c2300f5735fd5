"""A user's network, from one table of points and observations or from JSON."""

import json
import math
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any

from geodesy_core.geodesy.adjustment import Kind, Network, Observation
from geodesy_core.survey import sources
from geodesy_core.survey.headers import POINT_NAMES, X_NAMES, Y_NAMES, Field
from geodesy_core.survey.sources import Source
from geodesy_core.survey.tables import Record, read_records
from geodesy_core.text.angles import parse_angle
from geodesy_core.text.errors import InputError
from geodesy_core.text.language import _, quoted
from geodesy_core.text.numbers import parse_number

ASSUMED_SIGMA = 5
"""Where none is stated: arc seconds, millimetres, or millimetres for a kilometre of levelling."""

FIELDS = (
    Field("type", "kind, тип, вид"),
    Field("at", f"{POINT_NAMES}, на", required=False),
    Field("from", "backsight, back, от, від, задняя, задня", required=False),
    Field("to", "target, foresight, до, цель, ціль, передняя, передня"),
    Field("value", "measured, dh, значение, значення, измерено, виміряно"),
    Field("sigma", "sd, stdev, σ, ско, скп", required=False, units="mm мм"),
    Field("sigma_km", "sigma per km, ско на км, скп на км", required=False, units="mm мм"),
    Field("length_km", "length, L, длина, довжина", required=False, units="km км"),
    Field("set", "round, приём, прийом", required=False),
    Field("x", X_NAMES, required=False),
    Field("y", Y_NAMES, required=False),
    Field("H", "height, высота, отметка, висота, позначка", required=False),
)

_NAMES = ("at", "from", "to", "set")
_TYPES = {
    spelling: name
    for name, spellings in {
        "fixed": "known, benchmark, исходный, твердый, репер, вихідний, твердий",
        "approximate": "approx, new, приближенный, определяемый, наближений",
        "direction": "направление, напрямок, напрям",
        "angle": "угол, кут",
        "bearing": "дирекционный угол, дирекційний кут",
        "distance": "side, расстояние, сторона, відстань",
        "levelling": "leveling, dh, превышение, перевищення",
    }.items()
    for spelling in (name, *spellings.split(", "))
}


def read_network(source: Source) -> tuple[Network, list[str]]:
    """The network, and warnings about what had to be assumed."""
    draft = _Draft()
    if (text := _json_text(source)) is not None:
        _read_json(draft, source.name, text)
    else:
        for record in read_records(source, FIELDS):
            _read_row(draft, record)
    warning = _(
        "Observations with no standard deviation: {count}. They were given {sigma}″, {sigma} mm, "
        "or {sigma} mm for a kilometre of levelling."
    )
    warnings = [warning.format(count=draft.assumed, sigma=ASSUMED_SIGMA)] if draft.assumed else []
    return Network(draft.fixed, draft.observations, draft.approximate), warnings


@dataclass
class _Draft:
    fixed: dict[str, tuple[float, ...]] = field(default_factory=dict)
    approximate: dict[str, tuple[float, ...]] = field(default_factory=dict)
    observations: list[Observation] = field(default_factory=list)
    assumed: int = 0

    def place(self, name: str, place: tuple[float, ...], *, fixed: bool) -> None:
        if not name:
            raise InputError(_("The point has no name."))
        if name in self.fixed or name in self.approximate:
            raise InputError(_("Point {name} is listed twice.").format(name=quoted(name)))
        if place or fixed:
            (self.fixed if fixed else self.approximate)[name] = place

    def observe(
        self, kind: Kind, names: Mapping[str, str], value: float, sigma: float | None, kilometres: float
    ) -> None:
        """`names` holds at, from, to and set. Only an angle needs both at and from."""
        at, back = names["at"], names["from"]
        if kind is not Kind.ANGLE:
            if at and back and at != back:
                raise InputError(_("Only an angle has three points. Leave “at” or “from” empty."))
            at, back = at or back, ""
        if sigma is None:
            sigma = _over_line(ASSUMED_SIGMA, kilometres) if kind is Kind.LEVELLING else ASSUMED_SIGMA
            self.assumed += 1
        self.observations.append(Observation(kind, at, names["to"], value, sigma, back, names["set"]))


def _over_line(per_kilometre: float, kilometres: float) -> float:
    if kilometres <= 0:
        raise InputError(_("The length must be more than zero, not {value}.").format(value=f"{kilometres:g}"))
    return per_kilometre * math.sqrt(kilometres)


@contextmanager
def _blaming(place: str) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise InputError(f"{place}: {error}") from None


def _type(text: object) -> str:
    if found := _TYPES.get(str(text).strip().casefold().replace("ё", "е")):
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
    sigma, per_kilometre = (record.number(key) if record.has(key) else None for key in ("sigma", "sigma_km"))
    kilometres = record.number("length_km") if record.has("length_km") else 1
    with _blaming(row):
        if sigma is None and kind is Kind.LEVELLING and per_kilometre is not None:
            sigma = _over_line(per_kilometre, kilometres)
        draft.observe(kind, names, value, sigma, kilometres)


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
    for name, height in benchmarks.items():
        with _blaming(f"{file}, {quoted(name)}"):
            draft.place(_name(name), (parse_number(height),), fixed=True)
    for name, point in points.items():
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


def _read_json_observation(draft: _Draft, entry: Mapping[str, Any]) -> None:
    def needed(key: str) -> Any:
        if key not in entry:
            raise InputError(_("{key} is missing.").format(key=quoted(key)))
        return entry[key]

    name = "levelling" if "dh" in entry else _type(needed("type"))
    if name in ("fixed", "approximate"):
        raise InputError(_("A point belongs under “points”."))
    kind = Kind(name)
    if kind.angular:
        value, key, scale = parse_angle(needed("deg")), "sigma_sec", 1
    else:
        value, key, scale = parse_number(needed("dh" if kind is Kind.LEVELLING else "m")), "sigma_m", 1000
    sigma = parse_number(entry[key]) * scale if key in entry else None
    names = {key: _name(entry.get(key, "")) for key in _NAMES}
    draft.observe(kind, names, value, sigma, parse_number(entry.get("length_km", 1)))


def _name(value: object) -> str:
    return " ".join(str(value).split())


def _object(value: object) -> dict[str, Any]:
    if not isinstance(value, dict):
        raise InputError(_("{value} should be a JSON object, in braces.").format(value=quoted(value)))
    return value


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    """An object without its nulls. JSON itself would keep the last of two points with one name, in silence."""
    found: dict[str, Any] = {}
    for key, value in pairs:
        if key in found:
            raise InputError(_("{key} is given twice.").format(key=quoted(key)))
        found[key] = value
    return {key: value for key, value in found.items() if value is not None}
