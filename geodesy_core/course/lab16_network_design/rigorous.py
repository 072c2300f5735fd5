"""Lab 16's results by general least squares, with none of the sheet's short cuts."""

from contextlib import suppress
from itertools import combinations
from typing import Any

import numpy as np

from geodesy_core.course.lab16_network_design.tools import seven_design
from geodesy_core.geodesy.datums import Geocentric, Helmert, transform
from geodesy_core.sheet.model import Values
from geodesy_core.text.angles import RHO


def _cofactors(design: Any) -> Any:
    return np.linalg.inv(design.T @ design)


def _plan(values: Values) -> Values:
    rays = values["x"] + 1j * values["y"]
    S = abs(rays)
    by_angle = 1j * rays / S * RHO / (1000 * S * values["sigma_angle"])
    by_side = rays / S / (values["s_const"] + values["s_ppm"] * S / 1000)
    gradients = {"m_angle": by_angle, "m_side": by_side, "m_both": np.append(by_angle, by_side)}
    return {key: np.sqrt(np.trace(_cofactors(np.c_[each.real, each.imag]))) for key, each in gradients.items()}


def _angles(values: Values) -> Values:
    design = np.array([right - left for left, right in combinations(np.eye(4), 2)])[:, 1:]
    cofactors = _cofactors(design)
    d = cofactors @ design.T @ values["w"]
    return {"d": d, "m_adjusted": 3600 * np.linalg.norm(design @ d - values["w"]) * np.sqrt(cofactors[0, 0] / 3)}


def _loop(values: Values) -> Values:
    """The unknowns are the second and third points, counted from the first."""
    sigma = values["sigma_b"][:, None]
    design = np.array([[1, 0], [-1, 1], [0, -1]]) / sigma
    cofactors = _cofactors(design)
    points = cofactors @ design.T @ (np.c_[values["bX"], values["bY"], values["bZ"]] / sigma)
    return {"vector": points[0], "m_vector": np.sqrt(cofactors[0, 0])}


def _joint(values: Values) -> Values:
    """The textbook's full system: five points and seven parameters at once, iterated with PROJ's exact rotation."""
    if not np.all(abs(values["T"][3:]) < 1000):
        return {}
    ground = np.vstack([np.c_[values["X"], values["Y"], values["Z"]], values["E"]])
    satellite = np.c_[values["Xs"], values["Ys"], values["Zs"]]
    sigma = np.repeat([*values["sigma_g"], 1, *values["sigma_s"]], 3)
    design = np.block([[np.eye(15), np.zeros((15, 7))], [np.eye(12, 15), seven_design(ground[:4])]]) / sigma[:, None]
    points, parameters, moved = ground, np.zeros(7), ground
    for _pass in range(3):
        step = np.linalg.lstsq(design, np.append(ground - points, satellite - moved[:4]) / sigma)[0]
        points, parameters = points + step[:15].reshape(5, 3), parameters + step[15:]
        moved = np.transpose(transform(Geocentric(*points.T), Helmert(*parameters)))
    return {**{f"{axis}_joint": moved[:4, at] for at, axis in enumerate("XYZ")}, "E_joint": moved[4]}


def exact_results(values: Values) -> Values:
    """A problem whose edited givens fix nothing is left out."""
    results: dict[str, Any] = {}
    for problem in (_plan, _angles, _loop, _joint):
        with suppress(np.linalg.LinAlgError):
            results |= problem(values)
    return results
