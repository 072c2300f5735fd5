"""A user's own traverse, put through the same rows as the lab's."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise
from typing import Any

import numpy as np

from geodesy_core.drawing.plan import Plan, Station
from geodesy_core.geodesy.traverse import Traverse
from geodesy_core.sheet.lab import Control
from geodesy_core.sheet.model import Given, Section, Sheet, Values, plain
from geodesy_core.sheet.table import Table
from geodesy_core.sheet.units import AZIMUTH, PLAIN
from geodesy_core.sheet.views import controls_table, value_tables
from geodesy_core.survey.traverse import checks
from geodesy_core.survey.traverse.forms import HANGING, UNORIENTED, coordinate_sheet
from geodesy_core.survey.traverse.orientation import Bearings, orient
from geodesy_core.survey.traverse.scheme import ANGLE_LIMIT, AREA, RELATIVE_LIMIT, Scheme
from geodesy_core.text.errors import InputError
from geodesy_core.text.language import _

LONGEST_SHEET = 1000
"""Nobody reads a coordinate sheet of more stations, so a longer traverse shows its coordinates and controls."""


@dataclass(frozen=True)
class Options:
    left: bool | None = None
    """None leaves it to the file, and else means right-hand angles."""
    first_bearing: float | None = None
    bearing_in: float | None = None
    bearing_out: float | None = None
    angle_limit: float = 1
    """The allowed angular misclosure is this many minutes times √n."""
    relative_limit: float = 1500

    @classmethod
    def typed(cls, left: bool | None, **texts: str | None) -> "Options":
        """From what a user typed. An empty text leaves the default."""
        limits = {"angle_limit": ANGLE_LIMIT, "relative_limit": RELATIVE_LIMIT}

        def read(name: str, text: str) -> Any:
            given = limits.get(name, Given("", "", "", AZIMUTH, 0, low=0, high=360))
            return replace(given, key=name.replace("_", "-")).accept(text)

        return cls(left, **{name: read(name, text) for name, text in texts.items() if text and text.strip()})


@dataclass(frozen=True, eq=False)
class Adjusted:
    traverse: Traverse
    options: Options
    scheme: Scheme
    values: Values

    @cached_property
    def controls(self) -> Sequence[Control]:
        return checks.traverse_controls(self.scheme, self.values)

    @property
    def within_tolerance(self) -> bool:
        return all(control.passed for control in checks.closures(self.scheme, self.values))

    @cached_property
    def crossing(self) -> str | None:
        return checks.crossing(self.values) if self.scheme.closed else None

    @property
    def _unoriented(self) -> bool:
        """Turned onto its two known points, for want of any bearing."""
        return not (len(self.traverse.bearings) or self.values.keys() & {"alpha_start", "alpha_end", "alpha_first"})

    @property
    def lacking(self) -> list[str]:
        """The controls that a traverse of its kind does not have."""
        if self.scheme.hanging:
            return [_("A hanging traverse has no control, angular or linear: its coordinates are unchecked.")]
        if self._unoriented:
            text = _(
                "With no orientation there is no angular control, and the linear one checks only the distance between"
                " the ends. Left-hand angles taken for right-hand ones would pass."
            )
        elif len(self.traverse.bearings):
            text = _("A traverse by bearings has no angular control: only the linear misclosure checks it.")
        else:
            text = _("Oriented at one end, the traverse has no angular control: only the linear misclosure checks it.")
        return [] if self.scheme.oriented else [text]

    @property
    def warnings(self) -> list[str]:
        if self.within_tolerance:
            return self.lacking
        warnings = [control.warning for control in self.controls if not control.passed]
        mirrored = replace(self.traverse, left=not self.scheme.left), replace(self.options, left=None)
        if not self.scheme.closed and _solve(*mirrored).within_tolerance:
            text = _("It closes with right-hand angles.") if self.scheme.left else _("It closes with left-hand angles.")
            warnings.append(f"{text} {_('Check on which side the angles were measured.')}")
        return [*warnings, *filter(None, [self.crossing]), *self.lacking]

    def tables(self) -> list[Table]:
        title = _("Closed traverse") if self.scheme.closed else _("Connecting traverse")
        title = _(HANGING) if self.scheme.hanging else _(UNORIENTED) if self._unoriented else title
        side = _("left-hand angles") if self.scheme.left else _("right-hand angles")
        side = _("by bearings") if len(self.traverse.bearings) else side
        if len(self.traverse.stations) <= LONGEST_SHEET:
            tables = [coordinate_sheet(self.scheme, self.values, f"{title}, {side}")]
        else:
            coordinates = [row for row in self.scheme.rows() if row.key in ("x", "y")]
            tables = value_tables(f"{title}, {side}", coordinates, self.values)
            tables += filter(None, [controls_table(self.controls)])
        if self.scheme.closed and not self.crossing:
            hectares = replace(AREA[-1], digits=4)
            tables += value_tables("", [hectares], self.values)
        return tables

    def points(self) -> list[dict[str, Any]]:
        points = (np.round(np.column_stack([self.values["x"], self.values["y"]]), 6) + 0.0).tolist()
        lines = zip(self.traverse.stations, points, strict=True)
        return [{"station": name, "x": x, "y": y} for name, (x, y) in lines]

    def as_json(self) -> dict[str, Any]:
        values = self.values

        def rounded(key: str, digits: int, scale: float = 1) -> float | None:
            return round(values[key] * scale, digits) + 0.0 if key in values else None

        controls = {"angular": self.scheme.oriented, "linear": not self.scheme.hanging}
        lacks = [name for name, present in controls.items() if not present]
        return {
            "points": self.points(),
            "angular_misclosure": rounded("f_beta", 4, 3600 / self.scheme.per_degree),
            "fx": rounded("fx", 6),
            "fy": rounded("fy", 6),
            "relative": plain(values["T"]) if values.get("fs", 0) > 1e-6 else None,
            **({"lacks": lacks} if lacks else {}),
            "within_tolerance": self.within_tolerance,
            "suspects": [
                {"kind": suspect.kind, "station": self.traverse.stations[suspect.station]}
                for suspect in checks.suspects(self.scheme, values)
            ],
        }

    def plan(self, title: str) -> Plan:
        points = (self.values["x"] + 1j * self.values["y"]).tolist()
        stations = [
            Station(name, points[at], at in self.traverse.known) for at, name in enumerate(self.traverse.stations)
        ]
        return Plan(title, stations, self.scheme.closed, self.within_tolerance)


def adjust(traverse: Traverse, options: Options) -> Adjusted:
    """Out of tolerance, the result says so. A polygon that closes but crosses itself is refused."""
    adjusted = _solve(traverse, options)
    if adjusted.within_tolerance and adjusted.crossing:
        way_out = _("If that is meant, repeat its first station at the end and compute it as a connecting traverse.")
        raise InputError(f"{adjusted.crossing} {way_out}")
    return adjusted


def _solve(traverse: Traverse, options: Options) -> Adjusted:
    names, angles, sides = traverse.stations, np.array(traverse.angles), np.array(traverse.sides)
    places = sorted(traverse.known)
    start, end = traverse.known[places[0]], traverse.known[places[-1]]
    if None not in (traverse.left, options.left) and traverse.left != options.left:
        raise InputError(_("The header and the option disagree on whether the angles are left or right."))
    left = bool(options.left if traverse.left is None else traverse.left)
    bearings = orient(traverse, left, Bearings(options.first_bearing, options.bearing_in, options.bearing_out))
    lengths = np.r_[sides, start.real, start.imag, end.real, end.imag]
    seconds = not _whole(np.nan_to_num(np.hstack([angles, *bearings.values()])) * 600)
    # Data finer than the manual's gets a spare digit, so that the sheet's rounding costs it nothing.
    digits = 4 if not _whole(lengths * 100) else 3 if seconds else 2
    turns = round((np.nansum(angles) - 180 * len(angles)) / 360)
    scheme = Scheme(
        traverse.closed, left, turns, seconds, digits, oriented="alpha" not in bearings, hanging=traverse.hanging
    )
    givens = {
        "station": names,
        "side": [f"{first}–{second}" for first, second in pairwise([*names, names[0]])][: len(sides)],
        **{"S": sides, **bearings, **({"beta": angles} if len(angles) else {})},
        **{"x_start": start.real, "y_start": start.imag, "x_end": end.real, "y_end": end.imag},
        **{"angle_limit": options.angle_limit, "T_min": options.relative_limit},
    }
    rows = (*scheme.rows(), *(AREA if scheme.closed else ()))
    sheet = Sheet(tuple(Given(key, "", "", PLAIN, 0) for key in givens), (Section("own", "", rows),), scheme.tools)
    values = sheet.solve(givens)
    if places[0]:  # the known station of a polygon is not its first
        values = sheet.solve(givens | {f"{it}_start": 2 * values[it][0] - values[it][places[0]] for it in "xy"})
    return Adjusted(traverse, options, scheme, values)


def _whole(values: Any) -> bool:
    return bool(np.all(abs(values - np.round(values)) < 1e-3))
