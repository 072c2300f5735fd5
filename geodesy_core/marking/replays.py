"""Name the slip in a bare value, which has no formula to search: make each usual mistake, and see which one gives it."""

import re
from collections.abc import Iterator
from contextlib import suppress
from functools import cache
from typing import Any

import numpy as np

from geodesy_core.formula.reader import parse
from geodesy_core.formula.tree import MISCOMPUTED, Node
from geodesy_core.geodesy.zones import FALSE_EASTING, PREFIX
from geodesy_core.marking.edits import Stock, applied, habits, other_axis, placed_edits
from geodesy_core.marking.hints import HINTS, slip_of
from geodesy_core.sheet.lab import Lab
from geodesy_core.sheet.model import Row, Sheet, Values
from geodesy_core.sheet.units import KILOMETRES, METRES, RADIANS, SECONDS
from geodesy_core.text.angles import RHO

_PREFERENCE = list(HINTS)
_USUAL = {
    "degrees-for-radians",
    "radians-for-degrees",
    "arc-seconds",
    "quadrant",
    "atan2-order",
    "sin-for-cos",
    "sign",
    "dropped-term",
    "wrong-line",
}
"""The edits that are replayed. With all of them, some would give the value by chance."""
_CLEAR = 30
"""A value within this many tolerances of the right one lies near many replays, so only an exact one is believed."""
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
    clear = np.max(abs(row.unit.difference(sheet.compute(row, own), value))) > _CLEAR * tolerance
    in_space = re.sub("[XY]", "Z", row.key) in sheet.quantities.keys() - {row.key}
    with np.errstate(all="ignore"):
        for slip, outcome in _replays(lab, row, value, own):
            if in_space and slip in ("swapped-axes", "zone-prefix"):
                continue
            if row.over and np.shape(outcome) != np.shape(value):
                continue
            gaps = abs(row.unit.difference(outcome, value))
            gap = gaps if isinstance(gaps, float) else np.max(gaps) if row.over else np.fmin.reduce(gaps, axis=None)
            if gap <= (tolerance if clear or slip == "rounding" else tolerance / 1000):
                # A replay that lands on the value beats one that only comes within the tolerance.
                fits.append((gap > tolerance / 1000, _PREFERENCE.index(slip), slip))
    return (min(fits)[2], HINTS[min(fits)[2]]) if fits else None


def _replays(lab: Lab, row: Row, value: Any, own: Values) -> Iterator[Replay]:
    sheet = lab.sheet
    yield from _in_the_result(row, sheet.compute(row, own), value)
    if isinstance(row.formula, str):
        for slip, tree in _altered(row.formula):
            with suppress(*MISCOMPUTED):
                yield slip, sheet.compute(row, own, tree)
        for slip, changed in _in_the_inputs(sheet, row, own):
            yield slip, sheet.compute(row, {**own, **changed})
    twin = sheet.quantities.get(other_axis(row.key))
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
            yield "packed-angle", packed(turned)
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
    yield from each_and_all("packed-angle", {key: packed(own[key]) for key in angles})
    if swapped := {key: own[other_axis(key)] for key in lengths if other_axis(key) != key and other_axis(key) in own}:
        yield "swapped-axes", swapped
    if single:
        yield from each_and_all("zone-prefix", {key: own[key] + _PREFIXES for key in lengths if key[0] in "yY"})
        scales = 10.0 ** np.arange(11)
        yield from each_and_all("rounding", {q.key: np.round(own[q.key] * scales) / scales for q in inputs})


def packed(degrees: Any) -> Any:
    """47°18′39.5″ as the number 47.18395."""
    minutes, seconds = np.divmod(np.round(abs(degrees) * 3600, 6), 60)
    return np.sign(degrees) * (minutes // 60 + minutes % 60 / 100 + seconds / 10_000)


@cache
def _altered(formula: str) -> list[tuple[str, Node]]:
    tree = parse(formula)
    single = [(edit, applied(path, edit.new)) for path, _old, edit in placed_edits(tree, Stock())]
    every = [*single, *((edit, edit.new) for edit in habits(tree, Stock()))]
    return [(slip_of(edit.made)[0], new) for edit, new in every if edit.made in (*_USUAL, "in-radians")]
