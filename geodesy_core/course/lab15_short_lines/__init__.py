"""Lab 15: short geodesics by series and by a numerical step, and a triangle of them."""

from functools import partial

import numpy as np

from geodesy_core.course.lab15_short_lines import figures
from geodesy_core.course.lab15_short_lines.examples import EXAMPLES
from geodesy_core.course.lab15_short_lines.geodesics import exact_results, misses
from geodesy_core.course.lab15_short_lines.rows import SHEET
from geodesy_core.course.lab15_short_lines.variants import axes, variant
from geodesy_core.geodesy.ellipsoid import ELLIPSOIDS
from geodesy_core.sheet.lab import Control, Drawing, Lab
from geodesy_core.sheet.model import Values
from geodesy_core.sheet.units import METRES, SECONDS
from geodesy_core.text.angles import wrap
from geodesy_core.text.language import N_, _


def _third_angle(values: Values) -> float:
    """By the spherical cosine rule, in its half-angle form, which keeps its digits in a small triangle."""
    base, left, right = (values[key] / values["R"] for key in ("s", "s13", "s23"))
    half = (base + left + right) / 2
    return float(
        2 * np.degrees(np.arcsin(np.sqrt(np.sin(half - left) * np.sin(half - right) / (np.sin(left) * np.sin(right)))))
    )


def controls(values: Values) -> list[Control]:
    advice = _("These series are meant for well-shaped triangles with sides up to 70 km, far from the pole.")
    side = values["s23_back"] - values["s23"]
    azimuth = wrap(values["A23"] - values["A2"] + values["angle2"], -180) * 3600
    angle = (_third_angle(values) - values["angle3"]) * 3600
    return [
        Control(_("Point 2 by mean arguments, from the exact one"), misses(values)[1], 0.015, METRES, 4, advice),
        Control(_("Side 2–3 from the coordinates, less the triangle's"), side, 0.015, METRES, 4, advice),
        Control(_("Azimuth 2–3 from the coordinates, less the triangle's"), azimuth, 0.04, SECONDS, 3, advice),
        Control(_("Third angle from the sides, less that from the excess"), angle, 0.04, SECONDS, 3, advice),
    ]


def warnings(values: Values) -> list[str]:
    if values["angle1"] + values["angle2"] >= 180:
        return [_("The two angles add up to 180° or more, so they make no triangle.")]
    return []


LAB = Lab(
    15,
    "short-lines",
    N_("Short lines on the ellipsoid"),
    N_("Carry coordinates along a geodesic in three ways, and fix a new point from a triangle on the ellipsoid."),
    SHEET,
    variant,
    EXAMPLES,
    (
        Drawing(
            "triangle",
            N_("The triangle, north up. The azimuth runs from the dashed meridian to the thick base."),
            figures.draw_triangle,
        ),
        Drawing(
            "errors",
            N_("Each method's error along the geodesic. The dashed line is the given length."),
            figures.draw_errors,
        ),
    ),
    exact_results,
    controls,
    warnings,
    {ellipsoid.name: partial(axes, ellipsoid) for ellipsoid in ELLIPSOIDS},
)
