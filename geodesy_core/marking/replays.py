"""Name a slip by replaying it: make each usual mistake in the row, and see which one gives the student's value."""

import re
from collections.abc import Iterator
from contextlib import suppress
from functools import cache
from typing import Any

import numpy as np

from geodesy_core.formula.reader import parse
from geodesy_core.formula.tree import Call, Name, Node, Number, Pick, rewrite
from geodesy_core.geodesy.zones import FALSE_EASTING, PREFIX
from geodesy_core.sheet.lab import Lab
from geodesy_core.sheet.model import Row, Sheet, Values
from geodesy_core.sheet.units import KILOMETRES, METRES, RADIANS, SECONDS
from geodesy_core.text.angles import RHO
from geodesy_core.text.language import N_

# In order of preference, where two slips give the same value.
HINTS = {
    "misprint": N_("A known wrong formula was used, such as a misprint in the manual."),
    "degrees-for-radians": N_("Degrees went where radians are needed. Convert them with radians(…)."),
    "radians-for-degrees": N_("Radians were taken for degrees. asin, acos and atan give radians: use degrees(…)."),
    "arc-seconds": N_("Arc seconds were mixed with degrees or radians. A degree has 3600 of them, and a radian rho."),
    "quadrant": N_("The angle is in the wrong quadrant, or 180° is missing. Use atan2, and check the signs."),
    "atan2-order": N_("The two parts of atan2 are swapped. The sine side comes first, unlike in Excel."),
    "kilometres": N_("Kilometres and metres are mixed."),
    "zone-prefix": N_("An ordinate still holds the zone number or the 500 km."),
    "swapped-axes": N_("x and y are swapped. Here x is north and y is east."),
    "sin-for-cos": N_("A sine and a cosine are mixed up."),
    "sign": N_("A sign is flipped."),
    "dropped-term": N_("A term of the formula is missing."),
    "wrong-line": N_("A column is off by one line. Python counts from 0, and sum_above leaves out the line itself."),
    "packed-angle": N_("An angle written as D.MMSS was read as decimal degrees. Write dms(47, 18, 39.5)."),
    "rounding": N_("A value was rounded too early. Keep all the digits that the sheet shows."),
    "other-variant": N_("This value belongs to another variant's givens, or to the worked example."),
    "caret": N_("In Python ^ is not a power. Write x**2."),
    "decimal-comma": N_("Python needs a decimal point: write 0.5, not 0,5."),
}
_PREFERENCE = list(HINTS)
_PAIRS = {"sin": "cos", "+": "-", "cumsum": "sum_above", "following": "preceding"}
_OTHER = _PAIRS | {second: first for first, second in _PAIRS.items()}
_PREFIXES = np.append(np.arange(61) * PREFIX + FALSE_EASTING, np.arange(1, 61) * PREFIX)

Replay = tuple[str, Any]
"""A slip, and the value it leads to. For a row of one value, an array holds several ways to make the slip."""


def name_slip(lab: Lab, row: Row, value: Any, own: Values, tolerance: float) -> tuple[str, str] | None:
    """The slip and its hint, if one explains the value. `own` holds the student's earlier rows."""
    sheet = lab.sheet
    for misprint in row.misprints:
        if np.all(abs(row.unit.difference(sheet.compute(row, own, parse(misprint.formula)), value)) <= tolerance):
            return "misprint", misprint.hint
    fits = []
    in_space = re.sub("[XY]", "Z", row.key) in sheet.quantities.keys() - {row.key}
    with np.errstate(all="ignore"):
        for slip, outcome in _replays(lab, row, value, own):
            if in_space and slip in ("swapped-axes", "zone-prefix"):
                continue
            if row.over and np.shape(outcome) != np.shape(value):
                continue
            gaps = abs(row.unit.difference(outcome, value))
            gap = gaps if isinstance(gaps, float) else np.max(gaps) if row.over else np.fmin.reduce(gaps, axis=None)
            if gap <= tolerance:
                # A replay that lands on the value beats one that only comes within the tolerance.
                fits.append((gap > tolerance / 1000, _PREFERENCE.index(slip), slip))
    return (min(fits)[2], HINTS[min(fits)[2]]) if fits else None


def _replays(lab: Lab, row: Row, value: Any, own: Values) -> Iterator[Replay]:
    sheet = lab.sheet
    yield from _in_the_result(row, sheet.compute(row, own), value)
    if isinstance(row.formula, str):
        for slip, tree in _altered(row.formula):
            with suppress(IndexError):
                yield slip, sheet.compute(row, own, tree)
        for slip, changed in _in_the_inputs(sheet, row, own):
            yield slip, sheet.compute(row, {**own, **changed})
    twin = sheet.quantities.get(_other_axis(row.key))
    if isinstance(twin, Row) and twin is not row and twin.over == row.over and all(key in own for key in twin.inputs):
        yield "swapped-axes", sheet.compute(twin, own)
    if others := lab.every_variant:
        yield "other-variant", others[row.key]
        yield ("other-variant", sheet.compute(row, {**own, **{given.key: others[given.key] for given in sheet.givens}}))


def _in_the_result(row: Row, right: Any, value: Any) -> Iterator[Replay]:
    """The right value, written down wrongly."""
    yield "sign", -right
    if row.unit.kind == "angle":
        for turned in (right, right - 360):
            yield "radians-for-degrees", np.radians(turned)
            yield "packed-angle", _packed(turned)
        for turned in (right + 180, 180 - right):
            yield "quadrant", turned
        if row.unit.turn is None:
            yield "arc-seconds", right * 3600
        for parts in (60, 3600, 36_000, 360_000):
            yield "rounding", np.round(right * parts) / parts
    elif row.unit == RADIANS:
        yield "degrees-for-radians", np.degrees(right)
    elif row.unit.label == SECONDS.label:
        yield "arc-seconds", right / 3600
        yield "arc-seconds", right / RHO
    elif row.unit.label in (METRES.label, KILOMETRES.label):
        yield "kilometres", right * (1000 if row.unit.label == KILOMETRES.label else 0.001)
        if row.key[0] in "yY":
            yield "zone-prefix", right + FALSE_EASTING * np.round((value - right) / FALSE_EASTING)
    for digits in range(row.digits + (4 if row.unit.kind == "angle" else 0)):
        if np.any(rounded := np.round(right, digits)):
            yield "rounding", rounded


def _in_the_inputs(sheet: Sheet, row: Row, own: Values) -> Iterator[tuple[str, Values]]:
    """The right formula, fed wrong values: one input spoiled, or all of its kind."""
    inputs = [sheet.quantities[key] for key in row.inputs if sheet.quantities[key].unit.numeric]
    single = not (row.over or any(quantity.over for quantity in inputs)) and not sheet.tools

    def each_and_all(slip: str, changed: Values) -> Iterator[tuple[str, Values]]:
        yield from ((slip, {key: value}) for key, value in changed.items())
        if len(changed) > 1:
            yield slip, changed

    lengths = [quantity.key for quantity in inputs if quantity.unit.label == METRES.label]
    yield from each_and_all("kilometres", {key: own[key] / 1000 for key in lengths})
    angles = [quantity.key for quantity in inputs if quantity.unit.kind == "angle"]
    yield from each_and_all("packed-angle", {key: _packed(own[key]) for key in angles})
    if swapped := {
        key: own[_other_axis(key)] for key in lengths if _other_axis(key) != key and _other_axis(key) in own
    }:
        yield "swapped-axes", swapped
    if single:
        yield from each_and_all("zone-prefix", {key: own[key] + _PREFIXES for key in lengths if key[0] in "yY"})
        scales = 10.0 ** np.arange(11)
        yield from each_and_all("rounding", {q.key: np.round(own[q.key] * scales) / scales for q in inputs})


def _other_axis(key: str) -> str:
    return re.sub(
        r"^([dfv]?)([xyXY])(?![a-ln-z])", lambda at: at[1] + at[2].translate(str.maketrans("xyXY", "yxYX")), key
    )


def _packed(degrees: Any) -> Any:
    """47°18′39.5″ as the number 47.18395."""
    minutes, seconds = np.divmod(np.round(abs(degrees) * 3600, 6), 60)
    return np.sign(degrees) * (minutes // 60 + minutes % 60 / 100 + seconds / 10_000)


@cache
def _altered(formula: str) -> list[tuple[str, Node]]:
    """The formula with one slip in one place, and with a conversion forgotten in every place."""
    tree = parse(formula)

    def without(*functions: str) -> Node:
        return rewrite(tree, lambda at: at.arguments[0] if isinstance(at, Call) and at.function in functions else at)

    everywhere = [
        ("degrees-for-radians", without("radians")),
        ("degrees-for-radians", without("radians", "degrees")),
        ("radians-for-degrees", without("degrees")),
    ]
    return [(slip, altered) for slip, altered in (*_anywhere(tree), *everywhere) if altered != tree]


def _anywhere(node: Node) -> Iterator[tuple[str, Node]]:
    if isinstance(node, Pick) and isinstance(node.lines, int):
        yield from (("wrong-line", Pick(node.column, node.lines + step)) for step in (1, -1))
    if isinstance(node, Call):
        yield from _here(node)
        for place, argument in enumerate(node.arguments):
            for slip, altered in _anywhere(argument):
                yield (slip, Call(node.function, (*node.arguments[:place], altered, *node.arguments[place + 1 :])))


def _here(node: Call) -> Iterator[tuple[str, Node]]:
    match node.function, node.arguments:
        case "radians", (angle,):
            yield "degrees-for-radians", angle
            yield "degrees-for-radians", Call("degrees", (angle,))
            if isinstance(angle, Call) and angle.arguments[1:] == (Number("3600"),):
                yield "arc-seconds", angle.arguments[0]
        case "degrees", (angle,):
            yield "radians-for-degrees", angle
            yield "radians-for-degrees", Call("radians", (angle,))
        case "sin" | "cos" | "tan", (angle,):
            if node.function in _OTHER:
                yield "sin-for-cos", Call(_OTHER[node.function], (angle,))
            yield "radians-for-degrees", Call(node.function, (Call("radians", (angle,)),))
            yield "degrees-for-radians", Call(node.function, (Call("degrees", (angle,)),))
        case "atan2", (sine, cosine):
            yield "quadrant", Call("atan", (Call("/", (sine, cosine)),))
            yield "atan2-order", Call("atan2", (cosine, sine))
        case "*" | "/", (value, Number("3600") | Name("rho") as factor):
            yield "arc-seconds", value
            yield (
                "arc-seconds",
                Call(node.function, (value, Name("rho") if factor != Name("rho") else Number("3600"))),
            )
        case "*" | "/", (Name("rho"), value):
            yield "arc-seconds", Call(node.function, (Number("1"), value))
        case "*" | "/", (value, Number("1000" | "1e6")):
            yield "kilometres", value
        case "+" | "-", (left, right):
            yield "sign", Call(_OTHER[node.function], (left, right))
            yield "quadrant" if right == Number("180") else "dropped-term", left
            yield "dropped-term", right if node.function == "+" else Call("neg", (right,))
        case "cumsum" | "sum_above" | "following" | "preceding", (column,):
            yield "wrong-line", Call(_OTHER[node.function], (column,))
            yield "wrong-line", column
        case "neg", (value,):
            yield "sign", value
