"""Lab 16: plan a network, observe at its stations, and join it to a satellite one."""

import numpy as np

from geodesy_core.course.lab16_network_design import figures
from geodesy_core.course.lab16_network_design.examples import EXAMPLES
from geodesy_core.course.lab16_network_design.rigorous import exact_results
from geodesy_core.course.lab16_network_design.rows import SHEET
from geodesy_core.course.lab16_network_design.variants import FIT_LIMIT, LOOP_LIMIT, loop_ratio, variant
from geodesy_core.sheet.lab import Control, Drawing, Lab
from geodesy_core.sheet.model import Values
from geodesy_core.sheet.units import METRES, PLAIN
from geodesy_core.text.language import N_, _


def controls(values: Values) -> list[Control]:
    x, y = values["centre"]
    gap = np.hypot(x - values["xa"][1], y - values["ya"][1]) - values["da"][1]
    blunder = _("Look for a blunder in these observations.")
    return [
        Control(_("Distance from the mark to antenna 2, less the measured one"), gap, 0.01, METRES, 3, blunder),
        Control(_("Misclosure of the loop, in standard errors"), loop_ratio(values), LOOP_LIMIT, PLAIN, 2, blunder),
        Control(_("Error of unit weight"), values["mu"], FIT_LIMIT, PLAIN, 2, blunder),
    ]


def warnings(values: Values) -> list[str]:
    unfixed = {
        _("The stations do not fix the planned point: they are in line with it, or one stands on it."): not values[
            "m_angle"
        ]
        < 1e6,
        _("The seven parameters need at least three common points that are not on one line."): np.isnan(values["T"][0]),
    }
    return [text for text, applies in unfixed.items() if applies]


def _spoiled(key: str, blunder: float, givens: Values) -> Values:
    first, *others = givens[key].tolist()
    return {key: [round(first + blunder, 3), *others]}


LAB = Lab(
    16,
    "network-design",
    N_("Planning and joining a network"),
    N_("Forecast a network's accuracy, adjust and centre its angles, and join it to a satellite network."),
    SHEET,
    variant,
    EXAMPLES,
    (
        Drawing(
            "ellipses",
            N_("The planned point among the known stations, and its error ellipses. North is up."),
            figures.draw_ellipses,
            answers=("N_angle", "N_side", "N_both"),
        ),
        Drawing(
            "centring",
            N_("The instrument J and the mark P, seen from the base. Angles at J run clockwise. Not to scale."),
            figures.draw_centring,
        ),
        Drawing(
            "antennas",
            N_("The two antennas, and the mark between them. North is up."),
            figures.draw_antennas,
            answers=("centre",),
        ),
    ),
    exact_results,
    controls,
    warnings,
    {
        N_("A blunder of 10 cm in one vector"): lambda givens: _spoiled("bZ", 0.1, givens),
        N_("A blunder of 1 m in one common point"): lambda givens: _spoiled("Zs", 1, givens),
    },
)
