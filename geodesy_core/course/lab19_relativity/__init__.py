"""Lab 19: what relativity does to clocks, ranges and orbits."""

import numpy as np

from geodesy_core.course.lab19_relativity import figures
from geodesy_core.course.lab19_relativity.examples import EXAMPLES
from geodesy_core.course.lab19_relativity.rows import L_G, SHEET
from geodesy_core.course.lab19_relativity.variants import variant
from geodesy_core.sheet.lab import Control, Drawing, Lab
from geodesy_core.sheet.model import Values
from geodesy_core.sheet.units import MILLIMETRES
from geodesy_core.text.angles import RHO
from geodesy_core.text.language import N_, _


def _sagnac(values: Values) -> float:
    """The signal chases the station, which the Earth's rotation carries east. Axes: east, north, up."""
    z, A, Phi = np.radians([values["z"], values["A"], values["Phi"]])
    satellite = values["D"] * np.array([np.sin(z) * np.sin(A), np.sin(z) * np.cos(A), np.cos(z)])
    east, inwards = np.array([1, 0, 0]), np.array([0, np.sin(Phi), -np.cos(Phi)])
    path = values["D"]
    for _pass in range(3):
        turn = values["omega"] * path / values["c"]
        station = values["r_Q"] * np.cos(Phi) * (np.sin(turn) * east + (1 - np.cos(turn)) * inwards)
        path = np.linalg.norm(satellite - station)
    return float(path - values["D"])


def exact_results(values: Values) -> Values:
    """With the defining L_G, and no series. Logarithms keep the digits of rates that differ from 1 by 10⁻¹⁰."""
    c, u = values["c"], np.radians(values["u"])

    def log_rate(potential: float, speed_squared: float) -> float:
        """Of a clock's own time against TT."""
        return float(np.log1p(-(2 * potential + speed_squared) / c**2) / 2 - np.log1p(-L_G))

    mean_potential, speed = values["GM"] / values["a"], values["V"] / c
    received = log_rate(values["GM"] / values["r"], values["v"] ** 2) - np.log1p(values["D_rate"] / c)
    return {
        "W0": L_G * c**2,
        "TCG_TT": 86400 * (values["MJD"] - 43144) * L_G / (1 - L_G),
        "gain": 86400e6 * np.expm1(log_rate(mean_potential, mean_potential)),
        "sagnac": _sagnac(values),
        "doppler": values["f0"] * np.expm1(received),
        "aberration": RHO * (u - np.arctan2(np.sin(u) * np.sqrt(1 - speed**2), np.cos(u) + speed)),
    }


def controls(values: Values) -> list[Control]:
    label = _("Range from the laser, less the geometric one")
    advice = _("The pulse's time does not belong to this orbit and this station.")
    return [Control(label, 1000 * (values["D_laser"] - values["D"]), 0.1, MILLIMETRES, 2, advice, advisory=True)]


def warnings(values: Values) -> list[str]:
    if values["a"] * (1 - values["e"]) < values["a_E"]:
        return [_("The perigee of this orbit lies inside the Earth.")]
    return []


LAB = Lab(
    19,
    "relativity",
    N_("Relativity in geodesy"),
    N_("Find how much relativity changes the clocks, the signals and the orbits that satellite geodesy rests on."),
    SHEET,
    variant,
    EXAMPLES,
    (
        Drawing(
            "clock",
            N_(
                "A clock's mean gain in each orbit, and its periodic lead round the given one. The dots are the given satellite."
            ),
            figures.draw_clock,
            answers=("by_height", "by_speed", "gain", "periodic"),
        ),
        Drawing(
            "signal",
            N_("The Earth's centre, the station and the satellite, to scale."),
            figures.draw_signal,
            answers=("D",),
        ),
    ),
    exact_results,
    controls,
    warnings,
)
