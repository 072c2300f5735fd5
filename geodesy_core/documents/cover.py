"""Whose work a report or a workbook is."""

from dataclasses import dataclass

from geodesy_core.sheet.lab import Solution
from geodesy_core.text.language import _
from geodesy_core.text.safe import file_stem


@dataclass(frozen=True)
class Cover:
    institution: str = ""
    student: str = ""
    group: str = ""

    def file_name(self, solution: Solution, suffix: str) -> str:
        return "-".join(filter(None, [solution.lab.slug, f"v{solution.variant}", file_stem(self.student)])) + suffix


def edited_note(solution: Solution) -> str:
    """Empty where the givens are the variant's own."""
    note = _("These givens differ from the variant's: {keys}.")
    return note.format(keys=", ".join(solution.edited)) if solution.edited else ""
