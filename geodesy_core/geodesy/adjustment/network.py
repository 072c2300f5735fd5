"""A network: its points, and what was measured between them."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass
from enum import StrEnum
from functools import cached_property

from geodesy_core.text.angles import wrap
from geodesy_core.text.errors import InputError
from geodesy_core.text.language import N_, _, quoted

LARGEST_LENGTH = 1e9
SIGMA_RANGE = (1e-4, 1e6)
LISTED_POINTS = 20


class Kind(StrEnum):
    DIRECTION = N_("direction")
    ANGLE = N_("angle")
    BEARING = N_("bearing")
    DISTANCE = N_("distance")
    LEVELLING = N_("levelling")

    @property
    def angular(self) -> bool:
        return self not in (Kind.DISTANCE, Kind.LEVELLING)


@dataclass(frozen=True)
class Observation:
    """A value in degrees or metres, with its standard deviation in arc seconds or millimetres."""

    kind: Kind
    at: str
    to: str
    value: float
    sigma: float
    back: str = ""
    """An angle runs clockwise from this point to `to`."""
    circle: str = ""
    """Directions at a station share one orientation if they were read on one setting of the circle."""

    def __post_init__(self) -> None:
        if not all(self.points):
            problem = _("{observation}: a point's name is missing.")
        elif len(set(self.points)) < len(self.points):
            problem = _("{observation}: a point is named twice.")
        elif not abs(self.value) < LARGEST_LENGTH or (self.kind is Kind.DISTANCE and self.value <= 0):
            problem = _("{observation}: the value cannot be {value}.")
        elif not SIGMA_RANGE[0] <= self.sigma <= SIGMA_RANGE[1]:
            problem = _("{observation}: the standard deviation cannot be {sigma}.")
        else:
            return
        raise InputError(problem.format(observation=self, value=f"{self.value:g}", sigma=f"{self.sigma:g}"))

    @property
    def points(self) -> tuple[str, ...]:
        return (self.back, self.at, self.to) if self.kind is Kind.ANGLE else (self.at, self.to)

    def __str__(self) -> str:
        return f"{_(self.kind.value)} {' – '.join(name or '?' for name in self.points)}"


@dataclass(frozen=True)
class Network:
    """A place is (x north, y east) or (H,), in metres. New points need no approximate place."""

    fixed: Mapping[str, Sequence[float]]
    observations: Sequence[Observation]
    approximate: Mapping[str, Sequence[float]]
    datum: Sequence[str] = ()
    """In a free network: the points whose shifts from their approximate places are made least."""

    def __post_init__(self) -> None:
        if not self.observations:
            raise InputError(_("The network has no observations."))
        if len({each.kind is Kind.LEVELLING for each in self.observations}) > 1:
            raise InputError(_("Levelling and plane observations are adjusted apart. Put them in two files."))
        for name, place in {**self.approximate, **self.fixed}.items():
            if len(place) != self.dimension or not all(abs(value) < LARGEST_LENGTH for value in place):
                problem = (
                    _("Point {name} needs a height in metres.")
                    if self.dimension == 1
                    else _("Point {name} needs x and y in metres.")
                )
                raise InputError(problem.format(name=quoted(name)))
        self._check_circles()
        self._check_datum()
        self._check_ties()

    @property
    def dimension(self) -> int:
        return 1 if self.observations[0].kind is Kind.LEVELLING else 2

    @cached_property
    def new(self) -> list[str]:
        """The points to be found, in the order in which they are first named."""
        names = [*self.approximate, *(name for each in self.observations for name in each.points)]
        return [name for name in dict.fromkeys(names) if name not in self.fixed and name not in self.marks]

    @cached_property
    def marks(self) -> Mapping[str, str]:
        """Targets that only orient a station: each has a bearing from it, and no place. With that station."""
        stations: dict[str, set[str]] = defaultdict(set)
        kinds: dict[str, set[Kind]] = defaultdict(set)
        located = {*self.fixed, *self.approximate}
        for each in self.observations:
            if each.kind is Kind.BEARING:
                stations[each.at].add(each.to)
                kinds[each.at].add(each.kind)
            else:
                located.add(each.at)
            for name in filter(None, (each.to, each.back)):
                stations[name].add(each.at)
                kinds[name].add(each.kind)
        return {
            name: min(stations[name])
            for name, seen in kinds.items()
            if name not in located and len(stations[name]) == 1 and Kind.DISTANCE not in seen and {Kind.BEARING} < seen
        }

    @cached_property
    def neighbours(self) -> Mapping[str, list[str]]:
        found: dict[str, dict[str, None]] = defaultdict(dict)
        for each in self.observations:
            for name in each.points:
                found[name] |= dict.fromkeys(other for other in each.points if other != name)
        return {name: list(found[name]) for name in (*self.fixed, *self.new, *self.marks)}

    def _check_circles(self) -> None:
        readings: dict[tuple[str, str, str], float] = {}
        for each in (each for each in self.observations if each.kind is Kind.DIRECTION):
            first = readings.setdefault((each.at, each.circle, each.to), each.value)
            if abs(wrap(each.value - first, -180)) > 1:
                problem = _("{observation} is read twice, over 1° apart. Give each round its own set number.")
                raise InputError(problem.format(observation=each))

    def _check_datum(self) -> None:
        if self.datum and self.fixed:
            raise InputError(_("A free network has no fixed points."))
        if unplaced := [name for name in self.datum if name not in self.approximate]:
            problem = _("The datum of a free network needs points with approximate places. These have none: {points}.")
            raise InputError(problem.format(points=listed(unplaced)))

    def _check_ties(self) -> None:
        if not (waiting := [*self.fixed, *self.datum[:1]]):
            problem = _("No point is fixed, so nothing holds these points in place: {points}.")
            way_out = _("Fix one, or give approximate places and adjust it as a free network (free).")
            raise InputError(f"{problem.format(points=listed(self.new))} {way_out}")
        reached = set(waiting)
        while waiting:
            fresh = set(self.neighbours[waiting.pop()]) - reached
            reached |= fresh
            waiting += fresh
        if apart := [name for name in self.new if name not in reached]:
            problem = (
                _(
                    "A free network must be in one piece, and no observations connect these points to the rest: {points}."
                )
                if self.datum
                else _("No observations connect these points to a fixed point: {points}.")
            )
            raise InputError(problem.format(points=listed(apart)))

    def not_fixed(self, loose: Collection[str]) -> InputError:
        """The refusal of a network in which these points can move and change no observation."""
        held = [name for name in self.fixed if self.neighbours[name]]
        kinds = {each.kind for each in self.observations}
        if len(held) == 1 and not kinds >= {Kind.BEARING, Kind.DISTANCE}:
            problem = _(
                "The network can turn or stretch about its one fixed point {fixed}, moving: {points}. "
                "Fix a second point, or give it both a bearing and a distance."
            )
        else:
            problem = _("The observations do not fix these points: {points}. Measure more, or check the names.")
        return InputError(problem.format(fixed=quoted(held[0]) if held else "", points=listed(loose)))


def listed(names: Iterable[str]) -> str:
    every = [quoted(name) for name in names]
    shown = ", ".join(every[:LISTED_POINTS])
    more = len(every) - LISTED_POINTS
    return _("{points} and {count} more").format(points=shown, count=more) if more > 0 else shown
