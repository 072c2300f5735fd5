"""Lab 9: work with a topographic map. Each variant has its own terrain, so every reading can be marked."""

import numpy as np

from geodesy_core.course.lab09_map_work.cartography import draw_map, draw_solved_map
from geodesy_core.course.lab09_map_work.checks import EYE
from geodesy_core.course.lab09_map_work.examples import EXAMPLES, NORTH_EAST
from geodesy_core.course.lab09_map_work.figures import (
    draw_directions,
    draw_heights,
    draw_hill,
    draw_profile,
    draw_segments,
    draw_slope_diagrams,
    draw_uniform_slopes,
)
from geodesy_core.course.lab09_map_work.graticule import LOCATED, geographic
from geodesy_core.course.lab09_map_work.readings import slip_in
from geodesy_core.course.lab09_map_work.rows import SHEET
from geodesy_core.course.lab09_map_work.survey import METRES_IN_MM, open_map
from geodesy_core.course.lab09_map_work.variants import PRINTED_SCALES, variant
from geodesy_core.drawing.figure import Illustration
from geodesy_core.geodesy.terrain import norm
from geodesy_core.sheet.lab import Control, Drawing, Lab
from geodesy_core.sheet.model import Values
from geodesy_core.sheet.units import METRES
from geodesy_core.text.language import N_, _


def exact_results(values: Values) -> Values:
    """From the terrain itself, of which the contours show only a part."""
    sheet = open_map(values["map_no"])
    return {
        **{f"H{point}": sheet.height(point) for point in "12345"},
        "i": float(1000 * norm(sheet.relief.gradient(sheet.points["2"])) / METRES_IN_MM),
        "V": sheet.relief.volume(sheet.land.summit, min(sheet.layers)) * METRES_IN_MM**2,
        **dict(zip(("phi", "lam"), geographic(sheet, sheet.points[LOCATED]).tolist(), strict=True)),
    }


def controls(values: Values) -> list[Control]:
    sheet = open_map(values["map_no"])
    worst = max(abs(values[f"H{point}"] - sheet.height(point)) for point in "12345")
    return [
        Control(_("AB by the ruler, less AB from the coordinates"), values["AB"] - values["AB_grid"], 10, METRES, 1),
        Control(_("Largest error of a height"), worst, EYE, METRES, 2),
    ]


def warnings(values: Values) -> list[str]:
    if np.ndim(values["route"]):
        return []
    return [_("No route with straight legs from contour to contour was found at this grade. Try a steeper one.")]


# fmt: off
DRAWINGS = (
    Drawing("map", N_("The map."), draw_map, true_scale=True),
    Drawing("directions",
            N_("Left: true north (star), grid north (fork) and magnetic north (arrow), with the angles between them "
               "opened out. Right: the rhumbs of AB, forward and back."),
            draw_directions, answers=("alpha",)),
    Drawing("heights",
            N_("A slope in section, and the contours around points 2 to 5. "
               "The blue lines show where to measure on the map."),
            draw_heights),
    Drawing("diagrams", N_("Slope diagrams: the spacing of the contours for each slope angle and each slope."),
            draw_slope_diagrams, answers=("l_nu", "l_i")),
    Drawing("profile", N_("The profile along AB."), draw_profile,
            answers=("along", "H", "datum", "upright", "run", "grade")),
    Drawing("hill", N_("The hill in section: three layers and a dome."), draw_hill),
    Drawing("solved", N_("The route in purple, the catchment in green, and the hill's layers in brown."),
            draw_solved_map, answers=("route", "catchment"), true_scale=True),
    Drawing("uniform", N_("The profile, and in blue its uniform slopes."), draw_uniform_slopes,
            answers=("along", "upright", "k", "even_grade")),
    Drawing("segments", N_("The length L at the scales of the plan and of the map. It is true to size on paper."),
            lambda it: draw_segments([(it["L"], it["M_plan"], it["on_plan"]), (it["L"], it["M"], it["L_map"])]),
            answers=("on_plan", "M", "L_map")),
    Illustration("eight_segments", N_("The manual's eight lengths, each at its own scale."),
                 lambda _values: draw_segments([(L, M, 1000 * L / M) for L, M in PRINTED_SCALES])),
    Illustration("north_east",
                 N_("The sketch for the last example. Here δ equals γ, so the needle lies along the grid line."),
                 lambda _values: draw_directions(NORTH_EAST.sheet.solve(NORTH_EAST.givens))),
)
# fmt: on

LAB = Lab(
    9,
    "map-work",
    N_("Work with a topographic map"),
    N_(
        "From a map, find lengths, coordinates, directions, heights, slopes, a profile, a route, a catchment and a volume."
    ),
    SHEET,
    variant,
    EXAMPLES,
    DRAWINGS,
    exact_results,
    controls,
    warnings,
    misreading=slip_in,
)
