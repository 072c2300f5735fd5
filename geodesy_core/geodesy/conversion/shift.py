"""A change of datum that can say which transformation it used."""

import math
import re
import warnings
from typing import Any

import numpy as np
from pyproj import CRS, Transformer
from pyproj.exceptions import ProjError
from pyproj.transformer import TransformerGroup

from geodesy_core.geodesy.conversion.frames import Area, Doubts, Pair, Step
from geodesy_core.text.errors import InputError
from geodesy_core.text.language import _, quoted
from geodesy_core.text.numbers import format_short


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
        unshifted = np.zeros(len(B), bool)

        def apply(operation: Operation, wanted: Any) -> None:
            if (chosen := wanted & ~np.isfinite(B2)).any():
                B2[chosen], L2[chosen] = operation(B[chosen], L[chosen])
                unshifted[chosen] = operation.ballpark
                self._used.add(operation)

        for operation in self._operations:
            apply(operation, operation.area.holds(B, L))
        beyond = np.isfinite(B) & ~np.isfinite(B2)
        apply(max(self._operations, key=lambda operation: operation.area.size), beyond)
        unknown = _(
            "No transformation from {source} to {target} is known here. Without one, the error may be hundreds of metres."
        )
        stretched = _("Outside the area of the transformation from {source} to {target}: its accuracy does not hold.")
        return (B2, L2), {unknown.format(**self._datums): unshifted, stretched.format(**self._datums): beyond}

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
        if self._lacks_grid:
            notes.append(_("A better transformation may exist, but needs a grid file that is not installed."))
        return notes
