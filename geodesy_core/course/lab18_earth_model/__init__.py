"""Lab 18: the Earth's figure from arcs and from its constants, and the motion of its crust."""

import numpy as np

from geodesy_core.course.lab18_earth_model import figures
from geodesy_core.course.lab18_earth_model.examples import EXAMPLES
from geodesy_core.course.lab18_earth_model.rows import SHEET, SPEED
from geodesy_core.course.lab18_earth_model.variants import EURASIA, VELOCITY_NOISE, plate_velocities, variant
from geodesy_core.geodesy import exact
from geodesy_core.geodesy.level_ellipsoid import level_ellipsoid
from geodesy_core.sheet.lab import Control, Drawing, Lab
from geodesy_core.sheet.model import Values
from geodesy_core.sheet.units import PLAIN, SECONDS
from geodesy_core.text.language import N_, _


def exact_results(values: Values) -> Values:
    """From the level ellipsoid's closed formulas. The arcs' ellipsoid is set beside it too."""
    shape, U0, gamma_e, gamma_p = level_ellipsoid(*(values[key] for key in ("GM", "a", "J2", "omega")))
    arcs = [
        exact.inverse(south, 0, north, 0, shape).s for south, north in zip(values["phi1"], values["phi2"], strict=True)
    ]
    north, east = plate_velocities(values["B"], values["L"], [values[key] for key in EURASIA], shape)
    return {
        "a_arc": shape.a,
        "rf_arc": shape.inverse_flattening,
        "f": shape.f,
        "U0": U0,
        "gamma_e": gamma_e,
        "gamma_p": gamma_p,
        "arc_normal": np.array(arcs),
        "v_north": north,
        "v_east": east,
    }


def _unexplained(values: Values) -> float:
    """The largest velocity that a shift and a uniform strain leave over."""
    places = np.array([values["x"], values["y"]])
    within = np.array([values["u_north"], values["u_east"]])
    left = within - np.array([values["Gn"], values["Ge"]]) @ places / 1000
    return float(np.max(abs(left - left.mean(axis=1, keepdims=True))))


def controls(values: Values) -> list[Control]:
    clairaut = values["f"] + values["beta"] - 2.5 * values["q"]
    too_flat = _("These series are meant for a body as round as the Earth.")
    fault = _("A fault may cross the figure, or a mark may be loose.")
    level = _("The level must be adjusted.")
    return [
        Control(_("Misclosure of Clairaut's theorem"), clairaut, 1e-5, PLAIN, 7, too_flat),
        Control(
            _("Largest velocity that uniform strain leaves over"),
            _unexplained(values),
            2.5 * VELOCITY_NOISE,
            SPEED,
            2,
            fault,
        ),
        Control(_("Tilt of the level's line of sight"), values["i"], 10, SECONDS, 2, level),
    ]


def warnings(values: Values) -> list[str]:
    found = []
    if not 0 < values["e2_arc"] < 0.1 or np.any(values["radius"] <= 0):
        found.append(
            _(
                "These arcs fit no ellipsoid like the Earth. Each must run north, and the two must lie far apart in "
                "latitude."
            )
        )
    if not values["Sxx"] * values["Syy"] - values["Sxy"] ** 2 > 1e-4 * (values["Sxx"] + values["Syy"]) ** 2:
        found.append(_("The stations lie on one line, so they do not fix the strain."))
    return found


def _with_loose_mark(givens: Values) -> Values:
    first, *others = givens["seen_east"].tolist()
    return {"seen_east": [round(first + 3, 2), *others]}


LAB = Lab(
    18,
    "earth-model",
    N_("The Earth's figure and its moving crust"),
    N_(
        "Find the Earth's ellipsoid from arcs and from four constants, and measure how its crust drifts, strains and sinks."
    ),
    SHEET,
    variant,
    EXAMPLES,
    (
        Drawing(
            "arcs",
            N_("The meridian's radius of curvature. The measured arcs carry the deflections of NGA's EGM96 model."),
            figures.draw_arcs,
            answers=("radius",),
        ),
        Drawing(
            "velocities",
            N_(
                "Velocities in ITRF2020, and within its Eurasian plate. The cross shows the principal strains. North "
                "is up."
            ),
            figures.draw_velocities,
            answers=("u_north", "u_east", "x", "y", "strain", "axis"),
        ),
        Drawing(
            "rates",
            N_(
                "Vertical velocities along the line. Inside the band of twice the standard error, motion is not proved."
            ),
            figures.draw_rates,
            answers=("rate", "rate_error"),
        ),
    ),
    exact_results,
    controls,
    warnings,
    {N_("One mark is loose"): _with_loose_mark},
)
