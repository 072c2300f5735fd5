"""Each variant's journal: a true polygon shaped like the manual's, observed with noise. And the manual's own journal."""

import cmath
import math
from collections.abc import Callable, Iterator, Mapping
from functools import cache
from typing import Any

import numpy as np

from geodesy_core.course.lab08_traverse.rows import CORNERS, DIAGONAL, LINES, NAMES, POLYGON, SHEET
from geodesy_core.course.printed import records
from geodesy_core.geodesy.chance import Chance
from geodesy_core.sheet.model import Values
from geodesy_core.survey.traverse import checks
from geodesy_core.text.language import _

# fmt: off
_SHAPE = {
    "Hora": 0j, "T1": 296 + 0j, "T2": 291 + 405j, "T3": 446 + 777j, "T4": 310 + 1108j, "T5": 8 + 1069j,
    "T6": -330 + 918j, "T7": -262 + 572j, "T8": -263 + 206j, "T9": 11 + 537j, "A": -120 + 680j, "B": -20 + 720j,
    "Selo": -1400 - 1400j,
}
# fmt: on
"""The manual's survey at three quarters of its size."""
_LIMITS = {"angle_limit": 1.0, "T_min": 1500.0, "angle_limit_d": 2.0, "T_min_d": 1000.0}
_SIGHTING_NOISE = 0.2 / 60
_TAPING_NOISE = 1 / 3500
_TURN = 21_600
"""Minutes in a turn."""


def variant(n: int) -> Values:
    return dict(Spoken(survey(n, round(100 * n + 56.84, 2), round(100 * n + 78.15, 2), 3486.13, 2060.40)))


class Spoken(Mapping[str, Any]):
    """Givens in which Hora and Selo are spelt in the language that is in use when they are read."""

    def __init__(self, givens: Values) -> None:
        self._givens = givens

    def __getitem__(self, key: str) -> Any:
        value = self._givens[key]
        if key not in NAMES:
            return value
        return np.array([name.replace("Hora", _("Hora")).replace("Selo", _("Selo")) for name in value.tolist()])

    def __iter__(self) -> Iterator[str]:
        return iter(self._givens)

    def __len__(self) -> int:
        return len(self._givens)


@cache
def survey(seed: int, x_hora: float, y_hora: float, x_selo: float, y_selo: float) -> Values:
    """The first journal from this seed that makes a good exercise."""
    chance = Chance("traverse", seed)
    fixed = {"x_hora": x_hora, "y_hora": y_hora, "x_selo": x_selo, "y_selo": y_selo} | _LIMITS | NAMES
    while True:
        points = {
            name: place + complex(chance.uniform(-20, 20), chance.uniform(-20, 20)) for name, place in _SHAPE.items()
        }
        drawn = fixed | _readings(chance, points) | _lengths(chance, points) | _detail(chance, points)
        givens = {key: np.array(value) if isinstance(value, list) else value for key, value in drawn.items()}
        if _is_good_exercise(SHEET.solve(givens)):
            return {given.key: givens[given.key] for given in SHEET.givens}


def _readings(chance: Chance, points: Mapping[str, complex]) -> dict[str, Any]:
    """Whole minutes. The circle is turned by about 90° between half-sets."""
    circles = {station: chance.uniform(0, 360) for station in points}
    shifts = {station: chance.uniform(85, 95) for station in points}

    @cache
    def read(station: str, target: str, half_set: int) -> float:
        bearing = math.degrees(cmath.phase(points[target] - points[station]))
        reading = bearing + circles[station] + shifts[station] * half_set + chance.normal(_SIGHTING_NOISE)
        return round(reading * 60) % _TURN / 60

    return _by_column(lambda corner, place, half_set: read(corner[1], corner[place], half_set))


def _by_column(read: Callable[[tuple[str, ...], int, int], Any]) -> dict[str, list[Any]]:
    """The four columns of readings, from an angle's corner, its target's place in that, and the half-set."""
    return {
        f"{target}{half_set}": [read(corner, place, half_set) for corner in CORNERS]
        for half_set in (1, 2)
        for target, place in (("back", 0), ("fore", 2))
    }


def _lengths(chance: Chance, points: Mapping[str, complex]) -> dict[str, Any]:
    """The two tapings differ by an even number of centimetres, so that their mean needs no rounding."""
    slopes, sloped = [0.0] * len(LINES), [0.0] * len(LINES)
    for line, sign in ((0, -1), (chance.integer(2, 6), chance.choice((-1, 1))), (8, 1)):
        slopes[line], sloped[line] = sign * chance.integer(6, 16) / 2, 10.0 * chance.integer(6, 15)
    forward, back = [], []
    for (start, end), slope, part in zip(LINES, slopes, sloped, strict=True):
        true = abs(points[end] - points[start]) + part * (1 - math.cos(math.radians(slope)))
        mean = round(100 * true * (1 + chance.normal(_TAPING_NOISE)))
        half_gap = round(100 * true * chance.normal(_TAPING_NOISE / 4))
        forward.append((mean + half_gap) / 100)
        back.append((mean - half_gap) / 100)
    return {"D_forward": forward, "D_back": back, "nu": slopes, "D_sloped": sloped}


def _detail(chance: Chance, points: Mapping[str, complex]) -> dict[str, Any]:
    """A road beside T1–T2, the pond that keeps the tape off T9–T7, and trees seen from T4–T5."""
    road, across = abs(points["T2"] - points["T1"]), abs(points["T7"] - points["T9"])
    shore = [across * (0.55 + cmath.rect(chance.uniform(0.14, 0.2), (step + 0.5) * math.pi / 4)) for step in range(8)]
    return {
        "road": [str(number) for number in range(1, 7)],
        "road_along": [round(road * (step + chance.uniform(0.2, 0.8)) / 6, 1) for step in range(6)],
        "road_offset": [round(chance.uniform(24, 44), 1) for _step in range(6)],
        "pond": [str(number) for number in range(7, 15)],
        "pond_angle": [5 * round(math.degrees(cmath.phase(point)) * 12) % _TURN / 60 for point in shore],
        "pond_distance": [round(abs(point), 1) for point in shore],
        "tree": ["15", "16", "17"],
        "tree_first": [about + chance.integer(-36, 36) / 12 for about in (65, 48, 26)],
        "tree_second": [about + chance.integer(-36, 36) / 12 for about in (28, 48, 66)],
    }


def _is_good_exercise(values: Values) -> bool:
    """Well inside every limit, with something to share out, and with no value that rounds either way."""
    controls = [
        *checks.journal_controls(values),
        checks.triangles_control(values),
        *(control for scheme in (POLYGON, DIAGONAL) for control in checks.closures(scheme, values)),
    ]
    steps = [
        (values["alpha_tie"] + values["angle"][9]) * 600,
        np.mean(values["S_triangle"]) * 100,
        200 * values["D_sloped"] * np.sin(np.radians(values["nu"] / 2)) ** 2,
    ]
    for own in (POLYGON.own(values), DIAGONAL.own(values)):
        if min(abs(own["f_beta"]), abs(own["fx"]), abs(own["fy"])) < 0.055:
            return False
        steps += [100 * own["S"] * part(np.radians(own["alpha"])) for part in (np.cos, np.sin)]
    return all(abs(it.value) < 0.77 * it.limit for it in controls) and bool(
        np.all(abs(np.hstack(steps) % 1 - 0.5) > 0.002)
    )


def printed_journal() -> dict[str, list[Any]]:
    """The manual's journal as edits of the givens, blunders and all."""
    setups: dict[tuple[str, str, int], dict[str, str]] = {}
    for it in records("journal-readings.csv"):
        setups.setdefault((it["setup"], it["station"], int(it["half_set"])), {})[it["target"]] = it["reading"]

    def read(corner: tuple[str, ...], place: int, half_set: int) -> str:
        back, station, fore = corner
        return next(
            readings[corner[place]]
            for (_setup, at, half), readings in setups.items()
            if (at, half) == (station, half_set) and back in readings and fore in readings
        )

    sides = records("journal-sides.csv")
    columns = {"D_forward": "forward", "D_back": "back", "nu": "slope", "D_sloped": "sloped_length"}
    return _by_column(read) | {key: [side[name] or "0" for side in sides] for key, name in columns.items()}
