"""Whose work a report or a workbook is."""

from dataclasses import dataclass

from geodesy_core.documents.settings import Settings
from geodesy_core.sheet.lab import Solution
from geodesy_core.text.language import _
from geodesy_core.text.safe import file_stem


@dataclass(frozen=True)
class Cover:
    institution: str = ""
    student: str = ""
    group: str = ""
    department: str = ""
    discipline: str = ""
    city: str = ""
    instructor: str = ""

    @classmethod
    def of(cls, settings: Settings, student: str = "", group: str = "") -> "Cover":
        """With what course.toml says of the course."""
        return cls(
            settings.institution,
            student,
            group,
            settings.department,
            settings.discipline,
            settings.city,
            settings.instructor,
        )

    def file_name(self, solution: Solution, suffix: str) -> str:
        return "-".join(filter(None, [solution.lab.slug, f"v{solution.variant}", file_stem(self.student)])) + suffix


def edited_note(solution: Solution) -> str:
    """Empty where the givens are the variant's own."""
    note = _("These givens differ from the variant's: {keys}.")
    return note.format(keys=", ".join(solution.edited)) if solution.edited else ""
