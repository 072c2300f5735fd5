"""Lab 15's line and triangle, made of exact geodesics."""

from typing import Any

import numpy as np

from geodesy_core.geodesy import exact
from geodesy_core.geodesy.ellipsoid import Ellipsoid
from geodesy_core.sheet.model import Values
from geodesy_core.text.angles import wrap


def ellipsoid_of(values: Values) -> Ellipsoid:
    return Ellipsoid("", values["a_E"], values["rf"])


def _from_start(values: Values, turn: float, length: float) -> exact.Arrival:
    return exact.direct(values["B1"], values["L1"], values["A1"] + turn, length, ellipsoid_of(values))


def exact_results(values: Values) -> Values:
    end = _from_start(values, 0, values["s"])
    dL, dA = wrap(end.L2 - values["L1"], -180), wrap(end.A2 - 180 - values["A1"], -180)
    changes = {"dB_first": (end.B2 - values["B1"]) * 3600, "dL_first": dL * 3600, "dA_first": dA * 3600}
    stepped = np.array([end.B2, values["L1"] + dL, values["A1"] + dA])
    return {**changes, **end._asdict(), "stepped": stepped, **_intersection(values, end)}


def _intersection(values: Values, end: exact.Arrival) -> Values:
    """Point 3 slides along the ray from point 1 until point 2 sees it at the given angle. Empty if it never does."""
    A23, s13 = wrap(end.A2 - values["angle2"]), values["s"]
    apex_sine = np.sin(np.radians(values["angle1"] + values["angle2"]))
    for _pass in range(30 if apex_sine > 1e-3 else 0):
        apex = _from_start(values, values["angle1"], s13)
        side = exact.inverse(end.B2, end.L2, apex.B2, apex.L2, ellipsoid_of(values))
        step = np.radians(wrap(side.A1 - A23, -180)) * side.s / apex_sine
        if abs(step) < 1e-6:
            return {"s13": s13, "s23": side.s, "Q3": np.array([apex.B2, apex.L2]), "A23": A23}
        s13 += step
    return {}


def misses(values: Values) -> Any:
    """How far from the exact point 2 the initial arguments, the mean ones and the one step land, in metres."""
    end = _from_start(values, 0, values["s"])
    first = values["B1"] + values["dB_first"] / 3600, values["L1"] + values["dL_first"] / 3600
    landings = first, (values["B2"], values["L2"]), values["stepped"][:2]
    return np.array([exact.inverse(end.B2, end.L2, B, L, ellipsoid_of(values)).s for B, L in landings])
