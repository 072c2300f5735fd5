"""Lab 10: a triangulation of two triangles, taken from the ellipsoid to a catalogue of plane coordinates."""

import numpy as np

from geodesy_core.course.lab10_gk_network.examples import EXAMPLES
from geodesy_core.course.lab10_gk_network.figures import draw_network, draw_scale_error
from geodesy_core.course.lab10_gk_network.rows import SHEET, TRIANGLES
from geodesy_core.course.lab10_gk_network.variants import exact_results, variant
from geodesy_core.geodesy import exact
from geodesy_core.sheet.lab import Control, Drawing, Lab
from geodesy_core.sheet.model import Values
from geodesy_core.sheet.units import METRES, SECONDS
from geodesy_core.text.language import N_, _


def controls(values: Values) -> list[Control]:
    true = exact_results(values)
    miss = np.max([np.hypot(values[f"x{to}"] - true[f"x{to}"], values[f"y{to}"] - true[f"y{to}"]) for to in "BCD"])
    back = exact.inverse(values["B"], values["l"], values["B_back"], values["l_back"]).s
    blunder = _("One of its three angles is wrong.")
    too_large = _("The short formulas do not hold for this network. Use the exact solution.")
    # fmt: off
    return [
        Control(_("Point A, to the plane and back"), back, 0.002, METRES, 3),
        *(Control(_("Misclosure of triangle {number}").format(number=k), values[f"W{k}"], 4, SECONDS, 2, blunder)
            for k in TRIANGLES),
        *(Control(_("Corrections plus excess, triangle {number}").format(number=k), values[f"gap{k}"], 0.01, SECONDS, 3)
            for k in TRIANGLES),
        Control(_("Point D, from B and from C"), np.hypot(values["fx"], values["fy"]), 0.005, METRES, 3),
        Control(_("Largest distance from an exact point"), miss, 0.005, METRES, 3, too_large, advisory=True),
    ]
    # fmt: on


LAB = Lab(
    10,
    "gk-network",
    N_("A triangulation on the Gauss-Krüger plane"),
    N_("Take a network from the ellipsoid to the plane, adjust it, and list its points in a catalogue."),
    SHEET,
    variant,
    EXAMPLES,
    (
        Drawing(
            "network",
            N_("The network on the plane. Dashed: the images of the geodesics, their bend greatly exaggerated."),
            draw_network,
        ),
        Drawing(
            "scale",
            N_("Scale error across the zone at the latitude of A. Shaded: the overlaps of the 3° zone."),
            draw_scale_error,
        ),
    ),
    exact_results,
    controls,
    builds_on=("gk-forward", "line-reduction", "legendre"),
)
