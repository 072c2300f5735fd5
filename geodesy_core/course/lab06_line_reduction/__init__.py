"""Lab 6: a geodesic's length and azimuths, reduced to the Gauss-Krüger plane."""

import math

from geodesy_core.course.lab04_gk_inverse import prefix_warnings
from geodesy_core.course.lab06_line_reduction.examples import EXAMPLES
from geodesy_core.course.lab06_line_reduction.figures import draw_reduction
from geodesy_core.course.lab06_line_reduction.rows import ETA2, EXCESS_FACTOR, MEAN_RADIUS, SHEET
from geodesy_core.course.lab06_line_reduction.variants import consistent_length, in_zone_8, variant
from geodesy_core.drawing.lettering import stated
from geodesy_core.geodesy.reduction import convergence_at, reduce_line
from geodesy_core.sheet.lab import Control, Drawing, Lab
from geodesy_core.sheet.model import Values
from geodesy_core.sheet.units import AZIMUTH, METRES, SECONDS
from geodesy_core.text.language import N_, _

__all__ = ["ETA2", "EXCESS_FACTOR", "LAB", "MEAN_RADIUS", "SHEET", "in_zone_8", "variant"]


def exact_results(values: Values) -> Values:
    """As in the sheet, the scale and δ belong to the line between the grid points, and γ to each end's B and y."""
    line = reduce_line(values["x1"], values["y1"], values["x2"], values["y2"])
    gamma1, gamma2 = convergence_at(values["B1"], values["y1"]), convergence_at(values["B2"], values["y2"])
    return {
        "ds": values["s"] * (line.scale - 1),
        "d": values["s"] * line.scale,
        "delta12": line.delta12 * 3600,
        "delta21": line.delta21 * 3600,
        "gamma1": gamma1,
        "gamma2": gamma2,
        "alpha12": AZIMUTH.settle(values["A12"] - gamma1 + line.delta12),
        "alpha21": AZIMUTH.settle(values["A21"] - gamma2 + line.delta21),
    }


def controls(values: Values) -> list[Control]:
    """Two checks of the givens against each other, and two of the series. None faults the student's work."""
    true = exact_results(values)
    surplus = values["d"] - math.hypot(values["dx"], values["dy"])
    bend = AZIMUTH.difference(values["alpha21"], values["alpha12"] + 180) * 3600
    turn = AZIMUTH.difference(values["alpha12"], true["alpha12"]) * 3600
    wrong_length = _(
        "The given s does not fit the coordinates. The manual's s, which the variants keep, has this fault."
    )
    wrong_azimuths = _("The azimuths and latitudes do not fit these coordinates.")
    too_far = _("The series hold for a short line near the central meridian, with B and x that agree.")
    return [
        Control(label, value, limit, unit, digits, advice, advisory=True)
        for label, value, limit, unit, digits, advice in (
            (_("Chord d less the chord from the coordinates"), surplus, 0.02, METRES, 3, wrong_length),
            (_("Back bearing less the bearing and 180°"), bend, 1, SECONDS, 3, wrong_azimuths),
            (_("Gap from the exact length"), values["d"] - true["d"], 0.01, METRES, 4, too_far),
            (_("Gap from the exact bearing"), turn, 0.01, SECONDS, 4, too_far),
        )
    ]


def warnings(values: Values) -> list[str]:
    if values["dx"] == values["dy"] == 0:
        return [_("The points coincide, so there is no line to reduce.")]
    return prefix_warnings(values, "y1", "y2")


LAB = Lab(
    6,
    "line-reduction",
    N_("Reducing a geodesic to the plane"),
    N_("Turn a geodesic's length and azimuths into its chord's length and grid bearings."),
    SHEET,
    variant,
    EXAMPLES,
    (
        Drawing(
            "reduction",
            N_("The curved image of the geodesic, and its chord. The angles are drawn far larger than they are."),
            lambda values: draw_reduction(
                values, stated((SHEET.quantities[key] for key in ("y1", "s", "A12")), values)
            ),
        ),
    ),
    exact_results,
    controls,
    warnings,
    {N_("Use the length that fits the coordinates"): consistent_length, N_("Read the ordinates as zone 8"): in_zone_8},
)
