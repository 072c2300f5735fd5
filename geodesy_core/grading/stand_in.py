"""What open_lab gives while a submission is rerun: a `lab` that displays nothing, and notes what is asked of it."""

import sys
from collections.abc import Callable
from types import FunctionType
from typing import Any, ClassVar

from geodesy_core.course import find_lab
from geodesy_core.grading.grade import Status


class StandIn:
    current: ClassVar["StandIn | None"] = None

    def __init__(self, lab: str, variant: int, flags: set[Status]) -> None:
        self._lab, self._variant, self._flags = lab, variant, flags
        self.functions: dict[tuple[int | None, str], FunctionType] = {}
        """By their cell and their name."""

    def mark(self, function: FunctionType) -> FunctionType:
        return self.in_cell(None)(function)

    def in_cell(self, cell: int | None) -> Callable[[FunctionType], FunctionType]:
        def keep(function: FunctionType) -> FunctionType:
            self.functions[cell, function.__name__] = function
            return function

        return keep

    def __getattr__(self, name: str) -> Any:
        if name in ("lab", "solution", "marks"):
            if sys._getframe(1).f_globals["__name__"].startswith("geodesy_core."):
                raise AttributeError(name)  # a lesson's panel, which has nothing to show here
            self._flags.add(Status.REVIEW)
            return find_lab(self._lab) if name == "lab" else find_lab(self._lab).solve(self._variant)
        return lambda *_arguments, **_options: None
