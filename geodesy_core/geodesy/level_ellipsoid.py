"""The ellipsoid that is a level surface of its own gravity, from its four defining constants. Closed formulas, SI."""

from typing import NamedTuple

import numpy as np

from geodesy_core.geodesy.ellipsoid import Ellipsoid


class LevelEllipsoid(NamedTuple):
    """Its shape, its potential, and normal gravity at the equator and at the poles."""

    shape: Ellipsoid
    U0: float
    gamma_e: float
    gamma_p: float


def level_ellipsoid(GM: float, a: float, J2: float, omega: float) -> LevelEllipsoid:
    spin = omega**2 * a**3 / GM
    e2 = 3 * J2 + spin
    for _pass in range(12):
        second_e = np.sqrt(e2 / (1 - e2))
        arc = np.arctan(second_e)
        q0 = ((1 + 3 / second_e**2) * arc - 3 / second_e) / 2
        e2 = 3 * J2 + 2 / 15 * spin * e2**1.5 / q0
    b = a * np.sqrt(1 - e2)
    m = spin * b / a
    ratio = second_e * (3 * (1 + 1 / second_e**2) * (1 - arc / second_e) - 1) / q0
    return LevelEllipsoid(
        Ellipsoid("", a, a / (a - b)),
        GM / (b * second_e) * arc + omega**2 * a**2 / 3,
        GM / (a * b) * (1 - m - m * ratio / 6),
        GM / a**2 * (1 + m * ratio / 3),
    )
