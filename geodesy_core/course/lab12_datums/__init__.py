"""Lab 12: coordinates in space, the seven-parameter transformation, and the two problems in space."""

import math

import numpy as np

from geodesy_core.course.lab12_datums import figures
from geodesy_core.course.lab12_datums.examples import EXAMPLE
from geodesy_core.course.lab12_datums.operations import OPERATIONS, SK42_ANYWHERE, UCS2000
from geodesy_core.course.lab12_datums.rows import SHEET
from geodesy_core.course.lab12_datums.variants import NOISE, variant
from geodesy_core.geodesy import datums
from geodesy_core.geodesy.datums import Geodetic, Helmert, Sight
from geodesy_core.geodesy.ellipsoid import Ellipsoid
from geodesy_core.sheet.lab import Control, Drawing, Lab
from geodesy_core.sheet.model import Values
from geodesy_core.sheet.units import METRES
from geodesy_core.text.language import N_, _


def _point(values: Values, k: str) -> Geodetic:
    return Geodetic(values[f"B{k}"], values[f"L{k}"], values[f"H{k}"])


def _ellipsoids(values: Values) -> tuple[Ellipsoid, Ellipsoid]:
    return Ellipsoid("source", values["a"], values["rf"]), Ellipsoid("target", values["at"], values["rft"])


def _parameters(values: Values) -> Helmert:
    return Helmert(*(values[key] for key in Helmert._fields))


def exact_results(values: Values) -> Values:
    (source, target), station = _ellipsoids(values), _point(values, "1")
    moved = datums.transform(datums.to_geocentric(station, source), _parameters(values))
    reached = datums.reach(station, Sight(values["S12"], values["A12"], values["z12"]), source)
    answers: dict[str, Geodetic | Sight] = {
        "1t": datums.to_geodetic(moved, target),
        "2": datums.to_geodetic(reached, source),
        "13": datums.sight_to(station, datums.to_geocentric(_point(values, "3"), source), source),
    }
    return {name + k: value for k, answer in answers.items() for name, value in answer._asdict().items()}


def controls(values: Values) -> list[Control]:
    (source, target), true = _ellipsoids(values), exact_results(values)

    def miss(label: str, k: str, ellipsoid: Ellipsoid, advice: str) -> Control:
        ends = (datums.to_geocentric(_point(each, k), ellipsoid) for each in (values, true))
        return Control(label, math.dist(*ends), 0.001, METRES, 4, advice, advisory=True)

    too_far = _("Bowring's formula is meant for points near the surface.")
    too_turned = _("The small-angle formulas are meant for rotations of a few seconds.")
    return [
        miss(_("Transformed point 1, from the exact one"), "1t", target, f"{too_turned} {too_far}"),
        miss(_("Point 2, from the exact one"), "2", source, too_far),
        Control(_("Standard error of one difference"), values["mu"], 2 * NOISE, METRES, 3, _fit_advice(values)),
    ]


def _fit_advice(values: Values) -> str:
    if np.isnan(values["mu"]):
        return _("The seven parameters need at least three common points that are not on one line.")
    worst = np.argmax(sum(values[f"v{axis}"] ** 2 for axis in "XYZ"))
    return _("The largest residual is at {point}: check its coordinates.").format(point=values["point"][worst])


def warnings(values: Values) -> list[str]:
    outside = _("Point 1 lies outside the area of use of these parameters, EPSG {code}.")
    found = [
        outside.format(code=operation.code)
        for operation in OPERATIONS
        if operation.parameters == _parameters(values) and not operation.may_cover(values["B1"], values["L1"])
    ]
    if math.hypot(values["north3"], values["east3"]) < 0.001:
        found.append(_("Point 3 lies on the normal of point 1, so its azimuth means nothing."))
    return found


def _with_blunder(givens: Values) -> Values:
    column = givens["Zt"].tolist()
    column[3] = round(column[3] + 1, 3)
    return {"Zt": column}


LAB = Lab(
    12,
    "datums",
    N_("Datums and coordinates in space"),
    N_("Carry a point from SK-42 to WGS 84, estimate the seven parameters, and solve the two problems in space."),
    SHEET,
    variant,
    (EXAMPLE,),
    (
        Drawing(
            "axes",
            N_("The axes X, Y, Z, and the horizon of Q₁ with a sight to Q₂."),
            lambda values: figures.draw_axes(),
        ),
        Drawing(
            "conventions",
            N_(
                "One positive rotation about Z in each convention. The point's Y falls on the left and grows on the right."
            ),
            lambda values: figures.draw_conventions(),
        ),
        Drawing(
            "shifts",
            N_(
                "What shifts alone leave at the common points. Arrows are the level parts, and numbers the upward parts in mm."
            ),
            figures.draw_after_shifts,
            ("shift_X", "shift_Y", "shift_Z"),
        ),
        Drawing(
            "residuals",
            N_(
                "The common points around Q₁. Arrows are the level parts of the residuals, and numbers their upward parts in mm."
            ),
            figures.draw_residuals,
            ("vX", "vY", "vZ"),
        ),
    ),
    exact_results,
    controls,
    warnings,
    {
        N_("SK-42 outside Russia"): lambda givens: SK42_ANYWHERE.parameters._asdict(),
        N_("UCS-2000"): lambda givens: UCS2000.parameters._asdict(),
        N_("Rotations with the wrong sign"): lambda givens: {key: -givens[key] for key in ("wy", "wz")},
        N_("Shifts only"): lambda givens: dict.fromkeys(("wx", "wy", "wz", "m"), 0),
        N_("A blunder of 1 m in one common point"): _with_blunder,
        N_("Point 2 is a satellite"): lambda givens: {"S12": 21_000_000, "z12": 30},
    },
)
