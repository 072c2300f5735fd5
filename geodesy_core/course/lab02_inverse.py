"""Lab 2: the inverse geodetic problem, by way of Bessel's sphere."""

import math
from dataclasses import replace
from typing import TYPE_CHECKING

from geodesy_core.course import lab01_direct
from geodesy_core.course.lab01_direct import B1, L1, U1
from geodesy_core.course.printed import printed_table
from geodesy_core.drawing.globe import CAPTION, draw_geodesic
from geodesy_core.geodesy import exact
from geodesy_core.sheet.example import Example
from geodesy_core.sheet.lab import Control, Drawing, Lab
from geodesy_core.sheet.model import Given, Row, Section, Sheet, Values
from geodesy_core.sheet.units import (
    AZIMUTH,
    DEGREES,
    LATITUDE,
    LONGITUDE,
    METRES,
    METRES_PER_SECOND_OF_ARC,
    PLAIN,
    SECONDS,
)
from geodesy_core.text.language import N_, _

if TYPE_CHECKING:
    from matplotlib.figure import Figure

NEAR_ANTIPODE = 19_600_000
"""Beyond this length, in metres, one correction of the longitude is no longer enough."""

# fmt: off
_G1 = Row("g1", "g_1", N_("Term of the series at point 1"), PLAIN, 10,
    "tan(radians(sigma1)) / (1 + (1 + v) * tan(radians(sigma1))**2)", tolerance=1e-8)

SHEET = Sheet(
    (
        B1,
        L1,
        Given("B2", "B_2", N_("Latitude of point 2"), LATITUDE, 4),
        Given("L2", "L_2", N_("Longitude of point 2"), LONGITUDE, 4),
    ),
    (
        Section("guess", N_("A first guess on the sphere"), (
            Row("l", "l", N_("Longitude difference"), LONGITUDE, 4, "(L2 - L1 + 180) % 360 - 180"),
            U1,
            replace(U1.renamed({"u1": "u2", "B1": "B2"}, "u_2"), label=N_("Reduced latitude of point 2")),
            Row("m", "m", N_("Product of the cosines"), PLAIN, 11, "cos(radians(u1)) * cos(radians(u2))", tolerance=1e-9),
            Row("sigma0", "σ_0", N_("Arc between the points, first value"), DEGREES, 4,
                "degrees(acos(sin(radians(u1)) * sin(radians(u2)) + m * cos(radians(l))))"),
            Row("sin_A0_first", "sin A_0′", N_("Clairaut's constant, first value"), PLAIN, 10,
                "m * sin(radians(l)) / sin(radians(sigma0))", tolerance=1e-8),
            Row("dlambda0", "Δλ_0", N_("Correction to the longitude, first value"), SECONDS, 5,
                "0.003352 * sigma0 * 3600 * sin_A0_first", tolerance=1e-4),
            Row("lambda0", "λ_0", N_("Longitude difference on the sphere"), DEGREES, 5, "l + dlambda0 / 3600",
                tolerance=1e-4 / 3600),
            Row("sigma_first", "σ_e", N_("Arc between the points, estimated"), DEGREES, 4,
                "sigma0 + dlambda0 / 3600 * sin_A0_first"),
        )),
        Section("triangle", N_("The spherical triangle"), (
            Row("A1_first", "A_1′", N_("Azimuth at point 1, first value"), AZIMUTH, 4,
                "degrees(atan2(cos(radians(u2)) * sin(radians(lambda0)),"
                " cos(radians(u1)) * sin(radians(u2)) - sin(radians(u1)) * cos(radians(u2)) * cos(radians(lambda0))))"),
            Row("A2_first", "A_2′", N_("Back azimuth, first value"), AZIMUTH, 4,
                "degrees(atan2(cos(radians(u1)) * sin(radians(lambda0)),"
                " cos(radians(u1)) * sin(radians(u2)) * cos(radians(lambda0)) - sin(radians(u1)) * cos(radians(u2)))) + 180"),
            Row("sigma1", "σ_1", N_("Arc from the equator to point 1"), AZIMUTH, 4,
                "degrees(atan2(tan(radians(u1)), cos(radians(A1_first))))"),
            Row("sigma2", "σ_2", N_("Arc from the equator to point 2"), AZIMUTH, 4,
                "degrees(atan2(tan(radians(u2)), cos(radians(A2_first + 180))))"),
            Row("sigma_second", "σ′", N_("Arc between the points, second value"), SECONDS, 4, "(sigma2 - sigma1) % 360 * 3600"),
            Row("sin_A0", "sin A_0", N_("Clairaut's constant"), PLAIN, 10,
                "m * sin(radians(lambda0)) / sin(radians(sigma_second / 3600))", tolerance=1e-8),
        )),
        Section("back", N_("Back to the ellipsoid"), (
            Row("q", "q", N_("Argument of the series"), PLAIN, 12, "0.0088443146 * (1 - sin_A0**2)", tolerance=1e-10),
            Row("v", "v", N_("Coefficient for the arc"), PLAIN, 13, "2 * q / (21 + q)", tolerance=1e-11),
            Row("A", "A", N_("Length of one second of arc"), METRES_PER_SECOND_OF_ARC, 10,
                "71.91086376 * (3 + q) / (7 + q)", tolerance=1e-8),
            _G1,
            replace(_G1.renamed({"g1": "g2", "sigma1": "sigma2"}, "g_2"), label=N_("Term of the series at point 2")),
            Row("dsigma", "Δσ", N_("Correction to the arc"), SECONDS, 5, "v * rho * (g2 - g1)"),
            Row("dlambda", "Δλ", N_("Correction to the longitude"), SECONDS, 5,
                "0.00335233 * (sigma_second + dsigma) * sin_A0 / (1 + v)", tolerance=1e-4),
            Row("sigma", "σ", N_("Arc between the points"), SECONDS, 4, "sigma_second + (dlambda - dlambda0) * sin_A0"),
            Row("k", "k", N_("Coefficient for the azimuths"), SECONDS, 4,
                "sin_A0**2 * (dlambda - dlambda0) / (m * sin(radians(lambda0)))"),
            Row("A1", "A_1", N_("Azimuth at point 1"), AZIMUTH, 4, "A1_first + k * cot(radians(A2_first)) / 3600", result=True),
            Row("A2", "A_2", N_("Back azimuth at point 2"), AZIMUTH, 4,
                "A2_first + k * cot(radians(A1_first)) / 3600", result=True),
            Row("s", "s", N_("Length of the geodesic"), METRES, 3,
                "A * sigma - 20.54596 * (21 + q) / (7 + q) * dsigma", tolerance=0.01, result=True),
        )),
    ),
)
# fmt: on


def variant(n: int) -> Values:
    """The two points of lab 1, as its sheet prints them."""
    line = lab01_direct.SHEET.solve(lab01_direct.variant(n))
    return {given.key: round(line[given.key] * 3600, given.digits) / 3600 for given in SHEET.givens}


def exact_results(values: Values) -> Values:
    return exact.inverse(values["B1"], values["L1"], values["B2"], values["L2"])._asdict()


def controls(values: Values) -> list[Control]:
    true = exact_results(values)
    turn = max(abs(AZIMUTH.difference(values[key], true[key])) for key in ("A1", "A2")) * 3600
    advice = _("Use the exact solution.")
    gaps = (
        Control(_("Gap from the exact length"), values["s"] - true["s"], 0.5, METRES, 3, advice, advisory=True),
        Control(_("Gap from the exact azimuths"), turn, 0.5, SECONDS, 4, advice, advisory=True),
    )
    return [gap for gap in gaps if math.isfinite(gap.value)]


def warnings(values: Values) -> list[str]:
    s = exact_results(values)["s"]
    if s == 0:
        cause = _("The points coincide: the length is 0, and the azimuths mean nothing.")
    elif s > NEAR_ANTIPODE:
        cause = _("Point 2 is near the antipode of point 1, where the method can be kilometres out.")
    elif values["B1"] == values["B2"] == 0:
        cause = _("The line runs along the equator, so its arcs have no crossing to be counted from.")
    elif values["l"] % 180 == 0 or 90 in (abs(values["B1"]), abs(values["B2"])):
        cause = _("The line runs along a meridian, where the formulas for the azimuths divide by zero.")
    elif math.isnan(values["s"] + values["A1"] + values["A2"]):
        cause = _("The points are too close to each other, or to the equator, for these formulas.")
    else:
        return []
    return [f"{cause} {_('Use the exact solution.')}"]


def _draw(values: Values) -> "Figure":
    line = exact_results(values)
    return draw_geodesic(values["B1"], values["L1"], line["A1"], line["s"])


LAB = Lab(
    2,
    "inverse",
    N_("The inverse geodetic problem"),
    N_("From two points on the ellipsoid, find the length of the geodesic between them and its azimuths."),
    SHEET,
    variant,
    (
        Example(
            N_("The manual's table 2"),
            SHEET,
            {"B1": 45.0, "L1": 0.0, "B2": -45.215069, "L2": -173.3852463},
            printed_table("2"),
            N_("Where last digits differ, the difference is too small to matter in the results."),
        ),
    ),
    (Drawing("globe", CAPTION, _draw),),
    exact_results,
    controls,
    warnings,
)
