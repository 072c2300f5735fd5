"""Lab 8: a theodolite survey, from the field journal to the plan."""

from geodesy_core.course.lab08_traverse import checks
from geodesy_core.course.lab08_traverse.examples import EXAMPLES
from geodesy_core.course.lab08_traverse.sheet import DIAGONAL, POLYGON, SHEET
from geodesy_core.course.lab08_traverse.variants import printed_journal, variant
from geodesy_core.geodesy.language import N_, _
from geodesy_core.sheet.lab import Control, Lab
from geodesy_core.sheet.model import Values


def controls(values: Values) -> list[Control]:
    return [
        *checks.journal_controls(values),
        *checks.traverse_controls(POLYGON, values, _("polygon")),
        checks.triangles_control(values),
        *checks.traverse_controls(DIAGONAL, values, _("diagonal")),
    ]


LAB = Lab(
    8,
    "traverse",
    N_("A theodolite survey"),
    N_(
        "From a field journal of angles and lengths, find the stations' coordinates and the area, and draw the plan."
    ),
    SHEET,
    variant,
    EXAMPLES,
    controls=controls,
    presets={N_("The manual's journal"): lambda givens: printed_journal()},
)
