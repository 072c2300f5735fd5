"""A change of datum that can say which transformation it used."""

import math
import re
import warnings
from functools import cached_property
from typing import Any

import numpy as np
from pyproj import CRS, Transformer
from pyproj.crs import CoordinateOperation  # type: ignore[attr-defined]
from pyproj.exceptions import ProjError
from pyproj.transformer import TransformerGroup

from geodesy_core.geodesy.conversion import lands
from geodesy_core.geodesy.conversion.frames import Area, Doubts, Pair, Step
from geodesy_core.text.angles import wrap
from geodesy_core.text.errors import InputError
from geodesy_core.text.language import _, quoted
from geodesy_core.text.numbers import format_short

_METRES_IN_A_DEGREE = 111_200
_WORTH_A_CHOICE = 0.01


class Operation(Step):
    def __init__(self, source: CRS, target: CRS, transformer: Transformer) -> None:
        super().__init__(source, target, transformer)
        self.area = Area.of(transformer, source)
        # An unknown accuracy is −1, or 999 with the EPSG data of older PROJ versions.
        self.accuracy = transformer.accuracy if 0 <= transformer.accuracy < 999 else math.inf
        self.ballpark = "ballpark" in transformer.description.lower()
        whole = transformer.to_json_dict()
        steps = [whole] if "id" in whole else whole.get("steps", [])
        self.codes = [str(step["id"]["code"]) for step in steps if "EPSG" in step.get("id", {}).get("authority", "")]

    @cached_property
    def _descriptions(self) -> list[str]:
        """Of each step's area."""
        areas = (CoordinateOperation.from_epsg(code).area_of_use for code in self.codes)
        return [area.name for area in areas if area]

    def holds_in(self, countries: Any) -> tuple[Any, Any]:
        """For points within its box: whether they may be in its real area, and whether they surely are."""
        maybe, surely = np.ones((2, len(countries)), bool)
        for country in np.unique(countries).tolist():
            answers, there = {lands.holds(text, country) for text in self._descriptions}, countries == country
            maybe[there], surely[there] = False not in answers, answers <= {True}
        return maybe, surely

    @property
    def label(self) -> str:
        return " + ".join(f"EPSG:{code}" for code in self.codes) or self.transformer.description

    @property
    def rank(self) -> tuple[bool, bool, float, float]:
        """PROJ's own order among operations that hold a point: the most accurate, then the most local."""
        area = self.transformer.area_of_use
        return self.ballpark, bool(area and "- offshore" in area.name), self.accuracy, self.area.size

    def __str__(self) -> str:
        name = self.transformer.description + "".join(f", EPSG:{code}" for code in self.codes)
        if math.isinf(self.accuracy):
            return _("Datum transformation: {name}. Its accuracy is unknown.").format(name=name)
        text = _("Datum transformation: {name}. Its accuracy is {accuracy} m.")
        return text.format(name=name, accuracy=format_short(self.accuracy, 3))


def _detour(source: CRS, target: CRS) -> list[Operation]:
    """Where every direct transformation lacks its grid, PROJ may know a way through a third datum, but does not list it."""
    area = min(Area.of(source, source), Area.of(target, source), key=lambda area: area.size)
    try:
        step = Step(source, target)
        step((area.south + area.north) / 2, area.west + area.span / 2)
        return [Operation(source, target, step.transformer.get_last_used_operation())]
    except ProjError:
        return []


class Shift:
    """Gives each point the best transformation for its place, or all points the one with the code `via`."""

    def __init__(self, source: CRS, target: CRS, via: str = "") -> None:
        self._datums = {"source": source.name, "target": target.name}
        self._operations: list[Operation] = []
        self._used: set[Operation] = set()
        self._choices: dict[tuple[Operation, Operation], float] = {}
        """The one used where its area cannot be told, the next best, and the largest gap between them."""
        self._lacks_grid = False
        if not source.equals(target, ignore_axis_order=True):
            with warnings.catch_warnings(action="ignore"):  # of a missing grid, which `notes` reports
                group = TransformerGroup(source, target, allow_superseded=bool(via))
            found = [Operation(source, target, transformer) for transformer in group.transformers]
            if not group.best_available and all(operation.ballpark for operation in found):
                found += _detour(source, target)
            self._operations = sorted(found, key=lambda operation: operation.rank)
            self._lacks_grid = not group.best_available and not via
            if not self._operations:
                text = _("PROJ has no transformation from {source} to {target} on this computer.")
                raise InputError(text.format(**self._datums))
        if via:
            self._operations = [self._chosen(via)]

    def _chosen(self, via: str) -> Operation:
        code = re.sub(r"(?i)^epsg[ :]*", "", via.strip())
        if fitting := [operation for operation in self._operations if code in operation.codes]:
            return min(fitting, key=lambda operation: len(operation.codes))
        codes = dict.fromkeys(code for operation in self._operations for code in operation.codes)
        text = _("{code} is not a transformation from {source} to {target}. Those at hand: {codes}.")
        raise InputError(text.format(code=quoted(via), codes=", ".join(codes) or "—", **self._datums))

    def __call__(self, B: Any, L: Any) -> tuple[Pair, Doubts]:
        if not self._operations:
            return (B, L), {}
        B2, L2 = np.full((2, len(B)), np.nan)
        used = np.full(len(B), -1)

        def apply(number: int, wanted: Any) -> None:
            if (chosen := wanted & ~np.isfinite(B2)).any():
                B2[chosen], L2[chosen] = self._operations[number](B[chosen], L[chosen])
                used[chosen] = number
                self._used.add(self._operations[number])

        boxes = np.array([operation.area.holds(B, L) for operation in self._operations])
        ballpark = np.array([operation.ballpark for operation in self._operations])
        maybe, surely = boxes & ~ballpark[:, None], boxes.copy()
        countries = lands.countries(B, L)
        for number in np.flatnonzero(maybe.any(axis=1)).tolist():
            possible, certain = self._operations[number].holds_in(countries)
            maybe[number] &= possible
            surely[number] &= certain
            apply(number, maybe[number])
        at_home = np.isfinite(B2)
        for number, box in enumerate(boxes):
            apply(number, box)
        sizes = [operation.area.size for operation in self._operations]
        apply(sizes.index(max(sizes)), np.isfinite(B))

        points = np.arange(len(B))
        unshifted = (used >= 0) & ballpark[used]
        unsure = at_home & ~surely[used, points]
        maybe[used, points] = False
        unknown = _(
            "No transformation from {source} to {target} is known here. Without one, the error may be hundreds of metres."
        )
        stretched = _("Outside the area of the transformation from {source} to {target}: its accuracy does not hold.")
        choice = _("There is a choice of transformations from {source} to {target}: whose area this is cannot be told.")
        doubts = {
            unknown: unshifted,
            stretched: (used >= 0) & ~at_home & ~(unshifted & boxes[used, points]),
            choice: self._compare((B, L), (B2, L2), used, maybe & unsure),
        }
        return (B2, L2), {text.format(**self._datums): mask for text, mask in doubts.items()}

    def _compare(self, before: Pair, after: Pair, used: Any, rivals: Any) -> Any:
        """The points that the best of their `rivals` would put elsewhere."""
        differ, open_to_choice, rival = np.zeros(len(used), bool), rivals.any(axis=0), rivals.argmax(axis=0)
        for first, second in np.unique([used[open_to_choice], rival[open_to_choice]], axis=1).T.tolist():
            some = open_to_choice & (used == first) & (rival == second)
            B, L = self._operations[second](before[0][some], before[1][some])
            apart = np.hypot(B - after[0][some], wrap(L - after[1][some], -180) * np.cos(np.radians(B)))
            gaps = np.nan_to_num(apart * _METRES_IN_A_DEGREE, posinf=0)
            differ[some] = gaps > _WORTH_A_CHOICE
            if differ[some].any():
                pair = self._operations[first], self._operations[second]
                self._choices[pair] = max(self._choices.get(pair, 0), gaps.max())
        return differ

    @property
    def notes(self) -> list[str]:
        """What has been used so far."""
        notes = [str(operation) for operation in self._operations if operation in self._used]
        if len(notes) > 1:
            notes.append(
                _(
                    "The points got different transformations, which may bend a network. To use one for all, give its code."
                )
            )
        choice = _(
            "{other} may be the right one in place of {used}, and differs by up to {gap} m. To use it, give its code."
        )
        for (used, other), gap in self._choices.items():
            notes.append(choice.format(used=used.label, other=other.label, gap=format_short(gap)))
        if self._lacks_grid:
            notes.append(_("A better transformation may exist, but needs a grid file that is not installed."))
        return notes
