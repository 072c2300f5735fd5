"""Lab 17: the quasigeoid and the deflection of the vertical, from gravity, satellites and altimetry."""

import numpy as np

from geodesy_core.course.lab17_quasigeoid import figures
from geodesy_core.course.lab17_quasigeoid.examples import EXAMPLES
from geodesy_core.course.lab17_quasigeoid.rows import SHEET
from geodesy_core.course.lab17_quasigeoid.variants import true_results, variant
from geodesy_core.sheet.lab import Control, Drawing, Lab
from geodesy_core.sheet.model import Values
from geodesy_core.sheet.units import METRES, SECONDS
from geodesy_core.text.language import N_, _

LEAST_CROSSING = 10
"""In degrees. Two lines that cross at less fix a deflection badly."""


def controls(values: Values) -> list[Control]:
    known = values["H"] - values["H_normal"]
    rise = values["dzeta"] - (known[1] - known[0])
    tilt = np.hypot(*(values["tilt"] - np.array([values["xi"], values["eta"]])))
    blunder = _("Look for a blunder in these observations.")
    return [
        Control(_("Rise of the quasigeoid, less that from the heights"), rise, 0.25, METRES, 3, blunder),
        Control(_("Gap between the deflections from gravity and from the sights"), tilt, 1, SECONDS, 2, blunder),
    ]


def warnings(values: Values) -> list[str]:
    found = []
    if np.any(values["r_out"] <= values["r_in"]) or np.any(values["r_in"][1:] != values["r_out"][:-1]):
        found.append(_("Each ring must begin where the last one ends, and end further out."))
    if not np.all(values["w"] >= 0):
        found.append(_("O lies outside the triangle ABC, so the far zones are not interpolated reliably."))
    crossings = [np.ptp(values[key]) % 180 for key in ("A_sight", "A_track")]
    if not all(LEAST_CROSSING <= angle <= 180 - LEAST_CROSSING for angle in crossings):
        found.append(_("Two sights or two tracks are nearly parallel, so they do not fix a deflection."))
    return found


LAB = Lab(
    17,
    "quasigeoid",
    N_("The quasigeoid from gravity and satellites"),
    N_(
        "Find the height anomaly and the deflection of the vertical from gravity, stars, satellite vectors and altimetry."
    ),
    SHEET,
    variant,
    EXAMPLES,
    (
        Drawing(
            "template",
            N_("The gravity anomalies, from NGA's EGM96 model. North is up, and the inner rings are enlarged."),
            figures.draw_template,
        ),
        Drawing(
            "rings",
            N_("What each ring adds to the height anomaly and to the deflection."),
            figures.draw_rings,
            answers=("zeta_ring", "xi_ring", "eta_ring"),
        ),
        Drawing(
            "tracks",
            N_("The deflection at sea, and the part of it that each track sees. North is up."),
            figures.draw_tracks,
            answers=("th_sea", "tilt_sea"),
        ),
    ),
    true_results,
    controls,
    warnings,
)
