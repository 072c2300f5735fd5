"""Name a slip from the student's own formula: find the one edit between it and ours.

Formulas are compared by their values, so either may be in any algebraic form. An edit is sought both ways: one that
mends theirs shows the place, and one that spoils ours shows what is missing. It must hold on other givens too.
"""

import random
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import lru_cache, partial
from typing import Any, NamedTuple

import numpy as np

from geodesy_core.formula.functions import CONSTANTS
from geodesy_core.formula.reader import parse
from geodesy_core.formula.tree import (
    MISCOMPUTED,
    Call,
    Name,
    Node,
    Number,
    Pick,
    Span,
    children,
    evaluate,
    names_in,
    rewrite,
    walk,
)
from geodesy_core.marking.edits import Edit, Path, Stock, applied, habits, is_rounded, other_axis, placed_edits
from geodesy_core.marking.hints import HINTS, slip_of
from geodesy_core.marking.replays import packed
from geodesy_core.sheet.lab import Solution
from geodesy_core.sheet.model import Row, Values
from geodesy_core.text.language import N_

_SPREADS = (0.3, 0.3, 0.3, 0.01, 0.001)
"""By how much each trial may shrink a given. The gentle ones serve rows for which the others give no number."""
TRIALS = 3
LARGEST = 150
"""A formula of more numbers, names and operations is not searched, which bounds the time."""

_NOISE = 1e-11
_EXACT = 1e-5
"""The share of the student's error that an edit may leave, and still be said to remove all of it."""
_NEAR = 0.02
"""The share that it may leave within the row's tolerance, as when the two formulas round differently."""
_TELLING = (
    "misprint",
    "degrees-for-radians",
    "radians-for-degrees",
    "arc-seconds",
    "atan2-order",
    "swapped-axes",
    "kilometres",
    "zone-prefix",
    "quadrant",
)
"""These say more than the plain edit that they amount to."""
_SHRINKING = ("arc-seconds", "length-units", "in-radians", "degrees-for-radians", "inverted", "power", "wrong-name")
"""These can make a term so small that it is as good as dropped."""
_PREFERENCE = list(HINTS)


@dataclass(frozen=True)
class Diagnosis:
    slip: str
    hint: str
    """In English, to be translated where it is shown. It may hold {name}."""
    span: Span | None = None
    name: str = ""


class _Finding(NamedTuple):
    kind: str
    residue: float
    rank: tuple[int, ...]
    diagnosis: Diagnosis
    locate: Callable[[], Span | None] | None = None
    """Finds the place, where the edit was made in our formula and not in theirs."""
    literal: bool = False
    """The edit turns one formula into the other as written, and not only in value."""


@lru_cache(maxsize=8)
def trial_values(solution: Solution) -> list[Values]:
    """Other variants to confirm a diagnosis on: the sheet solved with every given and reading changed at random.

    The course's own variants will not do, since they share many givens, and a wrong name may hold an equal value.
    """
    sheet, chance = solution.lab.sheet, random.Random(0)

    def changed(key: str, spread: float) -> Any:
        value = solution.values[key]
        if not sheet.quantities[key].unit.numeric:
            return value
        return value * np.reshape([chance.uniform(1 - spread, 1) for _line in range(np.size(value))], np.shape(value))

    trials: list[Values] = []
    for spread in _SPREADS:
        values = {given.key: changed(given.key, spread) for given in sheet.givens}
        for row in sheet.rows:
            values[row.key] = changed(row.key, spread)
            with suppress(*MISCOMPUTED):
                values[row.key] = sheet.compute(row, values) if row.tree else values[row.key]
        trials.append(values)
    return trials


def diagnose(solution: Solution, row: Row, tree: Node, tolerance: float) -> Diagnosis | None:
    """The slip in a formula that is wrong, if one edit explains it."""
    if not row.tree or sum(1 for _node in walk(tree)) > LARGEST:
        return None
    spans = tuple(node.span for node in walk(tree))
    if not {it for _path, it in _numbers(tree)} <= {it for _path, it in _numbers(row.tree)}:
        return _diagnose(solution, row, tree, spans, tolerance)
    known = _known(solution.lab.sheet, row, tree, spans)
    if not known and (found := _diagnose(solution, row, tree, spans, tolerance)):
        known.append(found)
    return known[0] if known else None


@lru_cache(maxsize=1024)
def _known(*_formula: object) -> list[Diagnosis]:
    """A formula with no number of its own has the same slip on every variant, so a class's common slip is sought once."""
    return []


@lru_cache(maxsize=256)
def _diagnose(solution: Solution, row: Row, tree: Node, _spans: object, tolerance: float) -> Diagnosis | None:
    assert row.tree
    with np.errstate(all="ignore"):
        return _Search(solution, row, row.tree, tree, tolerance).best()


class _Probe:
    """A tree on one set of values. It keeps each node's value, so that an edit costs only the way up from it."""

    def __init__(self, tree: Node, values: Values, functions: Values) -> None:
        self.values, self.functions = values, functions
        self.known: dict[int, Any] = {}
        for node in reversed(list(walk(tree))):
            with suppress(*MISCOMPUTED):
                self.known[id(node)] = self.value(node)

    def value(self, node: Node) -> Any:
        if id(node) in self.known:
            return self.known[id(node)]
        if isinstance(node, Name | Number):
            return evaluate(node, self.values)
        return self._apply(node, [self.value(part) for part in children(node)])

    def _apply(self, node: Node, parts: list[Any]) -> Any:
        return parts[0][node.index] if isinstance(node, Pick) else self.functions[getattr(node, "function", "")](*parts)

    def upward(self, path: Path, value: Any) -> Iterator[Any]:
        """This value in a node's place, and then each of its parents' values."""
        yield value
        for parent, place in reversed(path):
            parts = [value if at == place else self.known[id(part)] for at, part in enumerate(children(parent))]
            yield (value := self._apply(parent, parts))

    def whole(self, path: Path, new: Node) -> Any:
        try:
            *_below, top = self.upward(path, self.value(new))
        except MISCOMPUTED:
            return None
        return top


class _Search:
    def __init__(self, solution: Solution, row: Row, ours: Node, theirs: Node, tolerance: float) -> None:
        self.solution, self.row, self.tolerance = solution, row, tolerance
        self.sheet, self.values = solution.lab.sheet, solution.values
        self.ours, self.theirs = ours, rewrite(theirs, self._unpasted)
        trials = [it for it in trial_values(solution) if np.all(np.isfinite(it[row.key]))][:TRIALS]
        self.cases = [(it, self._value(ours, it), self._value(self.theirs, it)) for it in (self.values, *trials)]
        self.own = _Probe(self.theirs, self.values, self.sheet.functions)

    def _unpasted(self, node: Node) -> Node:
        """An input's value, typed in full, stands for its name."""
        match node:
            case Call("neg", (Number(text) as size,)) if text[0] != "-" and size not in walk(self.row.tree or node):
                node = Number(f"-{text}", span=node.span)
        if isinstance(node, Number) and len(node.text) > 2 and node not in walk(self.row.tree or node):
            for key in self.row.inputs:
                quantity, value = self.sheet.quantities[key], self.values[key]
                if (
                    isinstance(value, float)
                    and abs(float(node.text) - value) <= quantity.unit.step(quantity.digits) / 2
                ):
                    return Name(key, span=node.span)
        return node

    def _value(self, tree: Node, values: Values) -> Any:
        try:
            return evaluate(tree, values, self.sheet.functions)
        except MISCOMPUTED:
            return None

    def _gap(self, first: Any, second: Any) -> float:
        if isinstance(first, float) and isinstance(second, float):
            gap = abs(self.row.unit.difference(first, second))
        elif first is None or second is None or np.shape(first) != np.shape(second) or not np.size(first):
            return np.inf
        else:
            gap = np.max(abs(self.row.unit.difference(first, second)))
        return float(gap) if gap == gap else np.inf

    def _limit(self, right: Any, wrong: Any) -> float:
        """The most that an edit may leave of the student's error."""
        error = self._gap(right, wrong)
        return self.tolerance if error <= self.tolerance else min(self.tolerance, _NEAR * error)

    def _residue(self, tree: Node, *, mends: bool) -> float | None:
        """The share of the error that an edited tree leaves, at its worst. None if it fails on any variant."""
        residue = _NOISE
        for values, right, wrong in self.cases:
            value = self._value(tree, values)
            if (
                not mends
                and values is not self.values
                and all(it is not None and np.isnan(it).any() for it in (value, wrong))
            ):
                continue
            gap = self._gap(value, right if mends else wrong)
            if gap > self._limit(right, wrong):
                return None
            blur = 1e-15 * np.max(np.abs(right))
            residue = max(residue, (gap - 8 * blur) / max(self._gap(right, wrong), self.tolerance, 1e-300))
        return residue

    def best(self) -> Diagnosis | None:
        if len(self.cases) < 2 or self._gap(*self.cases[0][1:]) <= self.tolerance:
            return None
        findings = [*self._edits(mends=True), *self._edits(mends=False)]
        if not any(finding.literal and finding.kind != "factor-of-two" for finding in findings):
            findings += [*self._edits(mends=True, several=True), *self._edits(mends=False, several=True)]
        if all(finding.residue > _EXACT for finding in findings):
            findings += self._solved_numbers()
        closest = min((finding.residue for finding in findings), default=0)
        close = [finding for finding in findings if finding.residue <= 3 * closest]
        chosen = min(_plainest(close), key=lambda finding: finding.rank, default=None)
        found = chosen and (replace(chosen.diagnosis, span=chosen.locate()) if chosen.locate else chosen.diagnosis)
        for misprint in self.row.misprints:
            if self._residue(parse(misprint.formula), mends=False) is not None:
                return Diagnosis("misprint", misprint.hint, found.span if found else self.theirs.span)
        return found

    def _stock(self, *, mends: bool) -> Stock:
        mine, other = (self.theirs, self.ours) if mends else (self.ours, self.theirs)
        names = [*names_in(other), *map(other_axis, names_in(mine)), *CONSTANTS]
        if mends:  # in another algebraic form, the right name may be one that our formula reaches only through a row
            rows = (self.sheet.quantities[key] for key in self.row.inputs)
            names += [key for row in rows for key in getattr(row, "inputs", ())][:8]
        numeric = [
            key for key in names if key in CONSTANTS or (key in self.values and self.sheet.quantities[key].unit.numeric)
        ]
        numbers = [node.text for node in walk(other) if isinstance(node, Number)]
        return Stock(list(dict.fromkeys(numeric)), list(dict.fromkeys(numbers)))

    def _edits(self, *, mends: bool, several: bool = False) -> Iterator[_Finding]:
        """Those that mend the student's formula, or else spoil ours into it: in one place, or in several at once."""
        tree, stock = self.theirs if mends else self.ours, self._stock(mends=mends)
        probe = self.own if mends else _Probe(tree, self.values, self.sheet.functions)
        _values, right, wrong = self.cases[0]
        target, limit = right if mends else wrong, self._limit(right, wrong)
        edits = (((), tree, edit) for edit in habits(tree, stock)) if several else placed_edits(tree, stock)
        for path, old, edit in edits:
            kind = edit.mended if mends else edit.made
            if not kind or self._gap(probe.whole(path, edit.new), target) > limit:
                continue
            shrinks = not several and kind in (*_SHRINKING, "typed-value")
            if shrinks and self._gap(probe.whole(path, Number("0")), target) <= limit:
                continue  # divided by a million, a term is all but dropped, and that is the slip
            edited = applied(path, edit.new)
            if (residue := self._residue(edited, mends=mends)) is None:
                continue
            span = _span(edit.pieces or (old,)) if mends else None
            before, after = (edit.pieces[0], _counterpart(tree, edit)) if several and edit.pieces else (old, edit.new)
            found = self._named(kind, before, after, span)
            literal = edited == (self.ours if mends else self.theirs)
            size = span[1] - span[0] if span else 0
            negated = edit.new == Call("neg", (old,))  # any factor would do, so the whole term is shown
            naming = (
                kind == "factor-of-two" or (several and not (literal and found.slip != "wrong-name")),
                found.slip not in _TELLING,
                not literal,
                not (kind == "arc-seconds" and not children(after)),  # one such factor for another
                _PREFERENCE.index(found.slip),
            )
            yield _Finding(
                kind,
                residue,
                (*naming, not mends, negated, -size if negated else size),
                found,
                None if mends else partial(self._same_piece, probe, path, edit.new),
                literal,
            )

    def _same_piece(self, probe: _Probe, path: Path, new: Node) -> Span | None:
        """The smallest piece of the student's formula whose value is that of the spoiled piece of ours, or of its parents."""
        for value in probe.upward(path, probe.value(new)):
            same = [
                node.span
                for node in walk(self.theirs)
                if node.span
                and np.shape(own := self.own.known.get(id(node), np.nan)) == np.shape(value)
                and np.all(abs(own - value) <= 1e-9 * abs(value))
            ]
            if len(same := list(dict.fromkeys(same))) == 1:
                return same[0]
        return self.theirs.span

    def _named(self, kind: str, old: Node, new: Node, span: Span | None) -> Diagnosis:
        if kind.startswith("typed-") and isinstance(old, Number):
            kind = self._typed_kind(old, new)
        elif kind.startswith("typed-"):
            kind = "wrong-number"
        labels = {self.sheet.quantities[key].unit.label for key in (self.row.key, *self.row.inputs)}
        if kind == "length-units" and (
            any("km" in label for label in labels) or ("m" in labels and "mm" not in labels)
        ):
            kind = "kilometres"
        if kind == "arc-seconds" and "′" in labels and "″" not in labels:
            kind = "arc-minutes"
        if (
            kind == "wrong-name"
            and isinstance(old, Name)
            and isinstance(new, Name)
            and old.key.lower() == new.key.lower()
        ):
            kind = "letter-case"
        if kind in ("wrong-line", "other-line") and isinstance(old, Pick):
            kind = "other-line" if isinstance(old.lines, int) else "line-range"
        if kind == "atan2-order" and all(getattr(node, "function", "") != "atan2" for node in walk(self.theirs)):
            kind = "inverted"
        slip, hint = slip_of(kind)
        inner = (
            old.arguments[0]
            if isinstance(old, Call) and old.function in ("radians", "degrees", "sin", "cos", "tan")
            else old
        )
        if "{name}" in hint and not isinstance(inner, Name):
            hint = N_("This piece is converted once too often: check where radians(…) and degrees(…) stand.")
        return Diagnosis(slip, hint, span, getattr(inner, "key", ""))

    def _typed_kind(self, typed: Number, right: Node) -> str:
        """How a typed number differs from the name or the number that belongs in its place."""
        if not isinstance(right, Name | Number) or np.ndim(value := evaluate(right, self.values)):
            return "wrong-number"
        number, decimals = float(typed.text), len(typed.text.partition(".")[2])
        others = self.solution.lab.every_variant.get(getattr(right, "key", ""), ()) if decimals > 2 else ()
        if np.any(abs(np.asarray(others) - number) <= 10.0**-decimals) and abs(value - number) > 10.0**-decimals:
            return "other-variant"
        if is_rounded(typed.text, right.text if isinstance(right, Number) else f"{value:.14f}"):
            return "rounding"
        is_packed = isinstance(right, Name) and decimals > 1 and abs(packed(value) - number) <= 10.0**-decimals
        return "packed-angle" if is_packed else "wrong-number"

    def _solved_numbers(self) -> Iterator[_Finding]:
        """In another algebraic form the right number is not among ours. It is solved for here, and confirmed elsewhere."""
        _values, right, wrong = self.cases[0]
        if not np.isfinite(self._gap(right, wrong)):
            return
        line = np.argmax(abs(self.row.unit.difference(right, wrong)))
        for path, number in _numbers(self.theirs):

            def miss(value: float, path: Path = path) -> float:
                whole = self.own.whole(path, Number(repr(value)))
                return np.nan if whole is None else float(np.ravel(self.row.unit.difference(whole, right))[line])

            before, now = float(number.text), float(number.text) * 1.001 + 1e-12
            for _step in range(12):
                if not (slope := miss(now) - miss(before)) or not np.isfinite(slope):
                    break
                before, now = now, now - miss(now) * (now - before) / slope
            new = Number(repr(now))
            residue = self._residue(applied(path, new), mends=True) if 0 <= now * float(number.text) < np.inf else None
            if residue is not None and residue <= _EXACT:
                raised = (
                    path
                    and getattr(path[-1][0], "function", "") == "**"
                    and not isinstance(children(path[-1][0])[0], Number)
                )
                kind = "power" if raised else self._typed_kind(number, Number(f"{now:.10g}"))
                yield _Finding(kind, residue, (2,), Diagnosis(*slip_of(kind), number.span))


def _plainest(findings: list[_Finding]) -> list[_Finding]:
    """Without the edits that only imitate a plainer one, as tan x cos x imitates sin x cos x without its cosine."""
    kinds = {finding.kind for finding in findings}
    if "dropped-term" in kinds:
        findings = [it for it in findings if it.kind not in _SHRINKING]
    if kinds & {"dropped-term", "dropped-factor"}:
        findings = [it for it in findings if it.diagnosis.slip != "wrong-name" or not it.locate]
    if any(finding.literal for finding in findings):
        findings = [it for it in findings if it.literal or not it.locate]
    return findings


def _counterpart(tree: Node, edit: Edit) -> Node:
    """What stands in the place of the first piece, after an edit of the whole tree."""
    return next((new for old, new in zip(walk(tree), walk(edit.new), strict=False) if old is edit.pieces[0]), edit.new)


def _numbers(node: Node, path: Path = ()) -> Iterator[tuple[Path, Number]]:
    if isinstance(node, Number):
        yield path, node
    for place, child in enumerate(children(node)):
        yield from _numbers(child, (*path, (node, place)))


def _span(pieces: tuple[Node, ...]) -> Span | None:
    spans = [piece.span for piece in pieces if piece.span]
    return (min(span[0] for span in spans), max(span[1] for span in spans)) if spans else None
