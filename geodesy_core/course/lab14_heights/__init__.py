"""Lab 14: heights in the Earth's gravity field, and the reduction of a sight to the ellipsoid."""

import numpy as np

from geodesy_core.course.lab14_heights import figures
from geodesy_core.course.lab14_heights.examples import EXAMPLES
from geodesy_core.course.lab14_heights.rows import SHEET
from geodesy_core.course.lab14_heights.variants import variant
from geodesy_core.geodesy import exact
from geodesy_core.geodesy.datums import Sight
from geodesy_core.geodesy.ellipsoid import GRS80
from geodesy_core.geodesy.gravity import normal_height
from geodesy_core.geodesy.sights import Instrument, geocentric, geodetic, refraction
from geodesy_core.sheet.lab import Control, Drawing, Lab
from geodesy_core.sheet.model import Values
from geodesy_core.sheet.units import METRES, SECONDS
from geodesy_core.text.angles import wrap
from geodesy_core.text.language import N_, _

LARGEST_DEFLECTION = 120
"""In arc seconds: more than is found anywhere on Earth."""


def exact_results(values: Values) -> Values:
    """Normal heights from the normal potential, and the sight laid out as a vector in space."""
    B, L, D = values["B"][0], values["L"][0], values["D"]
    theodolite = Instrument(geocentric(B, L, values["H1"]), values["phi"][0], values["lam"][0])
    zenith = values["z12"] + refraction(values["k"], values["z12"], D, values["R"])
    seen_at = geodetic(theodolite.set_out(Sight(D, values["alpha"], zenith))).H
    B2, L2, _H2 = geodetic(theodolite.reach(D, values["alpha"], values["H2"]))
    line = exact.inverse(B, L, B2, L2, GRS80)
    return {
        "H_normal": normal_height(values["B"], values["C"]),
        "h_one": seen_at - values["i2"] - values["H"][0],
        "s": line.s,
        "A": line.A1,
    }


def controls(values: Values) -> list[Control]:
    B, L, H = values["B"], values["L"], values["H"]
    line = exact.inverse(B[0], L[0], B[-1], L[-1], GRS80)
    loop = _("Look for a wrong rise or a wrong value of gravity.")
    stars = _("Look for a wrong latitude or longitude, or put the benchmarks closer together.")
    sight = _("The sight does not fit the first and last benchmarks.")
    # fmt: off
    return [
        Control(_("Misclosure of the potential, as a height"), values["W_C"] / 9.8, 0.005, METRES, 4, loop),
        Control(_("Misclosure of the astronomical levelling"), np.sum(values["dzeta"]), 0.02, METRES, 4, stars),
        Control(_("Rise from both ends, less the levelled one"), values["h_both"] - (H[-1] - H[0]), 0.05, METRES, 3, sight),
        Control(_("Reduced length, less that from B and L"), values["s"] - line.s, 0.01, METRES, 3, sight),
        Control(_("Laplace azimuth, less that from B and L"), wrap(values["A"] - line.A1, -180) * 3600, 0.5, SECONDS, 3, sight),
    ]
    # fmt: on


def warnings(values: Values) -> list[str]:
    doubtful = np.asarray(values["marks"])[np.hypot(values["xi"], values["eta"]) > LARGEST_DEFLECTION]
    text = _("The deflection at {marks} is over 2′, which no mountain causes. Check B, L, φ and λ there.")
    return [text.format(marks=", ".join(doubtful))] if len(doubtful) else []


# fmt: off
LAB = Lab(
    14,
    "heights",
    N_("Heights, gravity and the plumb line"),
    N_("Turn levelling, gravity and star observations into heights, and reduce a sight to the ellipsoid."),
    SHEET,
    variant,
    EXAMPLES,
    (
        Drawing("surfaces", N_("One point, and its heights above three surfaces. Not to scale."), figures.draw_surfaces),
        Drawing("sight", N_("The sight from the first benchmark to the last. Not to scale."), figures.draw_sight),
        Drawing("loop", N_("The loop in plan, north up, and in profile. Arrows show where the zenith is deflected. "
            "The thick side is the sight."), figures.draw_loop),
        Drawing("systems", N_("How the systems of heights differ along the loop, and the quasigeoid under it."),
            figures.draw_systems, answers=("H_sum", "H_normal", "H_ortho", "H_dynamic", "zeta")),
    ),
    exact_results,
    controls,
    warnings,
)
# fmt: on
