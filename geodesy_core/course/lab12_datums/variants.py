"""The givens of lab 12: SK-42 to WGS 84, somewhere in the lands that SK-42 covers."""

from typing import Any

import numpy as np

from geodesy_core.course.lab12_datums.operations import SK42_IN_RUSSIA
from geodesy_core.course.lab12_datums.rows import SHEET
from geodesy_core.geodesy.chance import Chance
from geodesy_core.geodesy.datums import Geodetic, to_geocentric
from geodesy_core.geodesy.ellipsoid import KRASOVSKY, WGS84
from geodesy_core.sheet.model import Values

SK42_TO_WGS84 = SK42_IN_RUSSIA.parameters
NOISE = 0.03
"""Of each coordinate of a common point, in metres."""
_LAYOUT = {"A": (1.6, -2.2), "B": (2.0, 0.6), "C": (0.4, 3.0), "D": (-1.7, 1.9), "E": (-1.9, -1.2), "F": (-0.1, -3.1)}
"""The common points, in degrees north and east of point 1."""


def variant(n: int) -> Values:
    chance = Chance("datums", n)

    def angle(low: float, high: float, digits: int) -> float:
        return float(round(chance.uniform(low, high) * 3600, digits) / 3600)

    def length(low: float, high: float) -> float:
        return round(chance.uniform(low, high), 3)

    B, L = angle(47, 58, 4), angle(26, 84, 4)
    return {
        "a": float(KRASOVSKY.a),
        "rf": KRASOVSKY.inverse_flattening,
        "at": float(WGS84.a),
        "rft": WGS84.inverse_flattening,
        **SK42_TO_WGS84._asdict(),
        "B1": B,
        "L1": L,
        "H1": length(100, 600),
        "S12": length(8000, 30_000),
        "A12": angle(10, 80, 2) + 90 * chance.integer(0, 3),
        "z12": angle(88, 89.8, 2),
        "B3": B + chance.choice((-1, 1)) * angle(0.08, 0.2, 4),
        "L3": L + chance.choice((-1, 1)) * angle(0.1, 0.3, 4),
        "H3": length(700, 1500),
        **_common_points(B, L, chance),
    }


def _common_points(B: float, L: float, chance: Chance) -> Values:
    places = np.array(
        [
            (B + north + chance.uniform(-0.4, 0.4), L + east + chance.uniform(-0.6, 0.6), chance.uniform(100, 600))
            for north, east in _LAYOUT.values()
        ]
    )
    # Whole metres first, so that the last bit of a sine cannot reach the millimetres.
    source = np.round(to_geocentric(Geodetic(*places.T), KRASOVSKY))
    source += [[chance.uniform() for _point in _LAYOUT] for _axis in "XYZ"]
    values = SK42_TO_WGS84._asdict() | dict(zip(("X1", "Y1", "Z1"), source, strict=True))
    for row in SHEET.named(["helmert"])[0].rows:
        values[row.key] = SHEET.compute(row, values)
    columns: dict[str, Any] = {"point": np.array(list(_LAYOUT))}
    for axis in "XYZ":
        columns[axis] = np.round(values[f"{axis}1"], 3)
        columns[f"{axis}t"] = np.round(values[f"{axis}1t"] + np.array([chance.normal(NOISE) for _point in _LAYOUT]), 3)
    return columns
