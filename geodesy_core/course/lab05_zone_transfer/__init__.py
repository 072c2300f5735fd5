"""Lab 5: Gauss-Krüger coordinates from one zone to another, by way of the ellipsoid."""

import math

from geodesy_core.course import lab04_gk_inverse as inverse
from geodesy_core.course.lab03_gk_forward import series_control
from geodesy_core.course.lab05_zone_transfer.examples import EXAMPLES
from geodesy_core.course.lab05_zone_transfer.figures import draw_zones
from geodesy_core.course.lab05_zone_transfer.rows import SHEET
from geodesy_core.geodesy import exact
from geodesy_core.sheet.lab import Control, Drawing, Lab
from geodesy_core.sheet.model import Values
from geodesy_core.sheet.units import METRES
from geodesy_core.text.angles import wrap
from geodesy_core.text.language import N_, _

CLOSURE = 0.02
"""Metres: what the series themselves may lose 9° from a meridian, where the variants lie."""


def variant(n: int) -> Values:
    return {**inverse.variant(n), "L0_from": 39.0, "L0_to": 45.0}


def exact_results(values: Values) -> Values:
    B, l = exact.from_plane(values["x"], values["y"])
    L = wrap(values["L0_from"] + l, -180)
    x2, y2 = exact.to_plane(B, wrap(L - values["L0_to"], -180))
    return {"B": B, "L": L, "x2": x2, "y2": y2, "x_back": values["x"], "y_back": values["y"]}


def controls(values: Values) -> list[Control]:
    true = exact_results(values)
    advice = _("The point does not come back to its place: it is too far from one of the two meridians.")
    return [
        Control(_("Misclosure of the way back"), math.hypot(values["wx"], values["wy"]), CLOSURE, METRES, 4, advice),
        series_control(math.hypot(values["x2"] - true["x2"], values["y2"] - true["y2"])),
    ]


LAB = Lab(
    5,
    "zone-transfer",
    N_("From one Gauss-Krüger zone to another"),
    N_("Find a point's plane coordinates about a new central meridian, and check them by the way back."),
    SHEET,
    variant,
    EXAMPLES,
    (
        Drawing(
            "zones",
            N_(
                "The point Q on both planes, to scale. The old zone is blue, the new one green, and their overlap amber."
            ),
            lambda values: draw_zones(values, exact_results(values)),
        ),
    ),
    exact_results,
    controls,
    lambda values: inverse.prefix_warnings(values, "y"),
    {N_("A point in the overlap of two 3° zones"): lambda givens: {"x": givens["x"], "y": 110_000.0, "L0_to": 42.0}},
    builds_on=("gk-forward", "gk-inverse"),
)
