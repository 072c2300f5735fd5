"""The controls of a traverse and of the journal, and the search for a blunder when one fails."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

import numpy as np

from geodesy_core.geodesy.traverse import Suspect, crossing_sides, rank_blunders
from geodesy_core.sheet.lab import Control
from geodesy_core.sheet.model import Values
from geodesy_core.sheet.units import MINUTES, PLAIN
from geodesy_core.survey.traverse.scheme import Scheme
from geodesy_core.text.angles import format_angle, wrap
from geodesy_core.text.language import _
from geodesy_core.text.numbers import format_number


def closures(scheme: Scheme, values: Values) -> tuple[Control, ...]:
    """The angular and the relative misclosure against their limits, as far as the traverse has them."""
    own, controls = scheme.own(values), []
    if scheme.oriented:
        allowed = own["angle_limit"] * np.sqrt(len(own["station"])) * scheme.per_degree / 60
        unit = replace(scheme.small_angle, signed=False)
        controls.append(Control(_("Angular misclosure"), own["f_beta"], allowed, unit, 1))
    if not scheme.hanging:
        relative = own["fs"] / np.sum(own["S"])
        controls.append(Control(_("Relative misclosure"), relative, 1 / own["T_min"], PLAIN, 0, relative=True))
    return tuple(controls)


def suspects(scheme: Scheme, values: Values) -> list[Suspect]:
    """For a traverse out of tolerance, the likeliest blunders. Noise is taken as half of what the limits allow."""
    own, controls = scheme.own(values), closures(scheme, values)
    if not scheme.oriented or all(it.passed for it in controls) or not all(np.isfinite(it.value) for it in controls):
        return []
    sense = 1 if scheme.left else -1
    turns = sense * (own["beta"] - 180)
    if scheme.closed:
        bearings, span = own["alpha_start"] + np.cumsum(turns) - turns[0], 0j
    else:
        bearings = own["alpha_start"] + np.cumsum(turns[:-1])
        span = complex(own["x_end"] - own["x_start"], own["y_end"] - own["y_start"])
    excess_turn = sense * own["f_beta"] / scheme.per_degree
    found = rank_blunders(bearings, own["S"], span, excess_turn, own["angle_limit"] / 120, 0.5 / own["T_min"])
    named: dict[tuple[str, int], Suspect] = {}
    for suspect in found:  # a polygon's first angle is also its last
        station = suspect.station % len(turns)
        error = suspect.error * (sense if suspect.kind == "angle" else 1)
        named.setdefault((suspect.kind, station), replace(suspect, station=station, error=error))
    return list(named.values())


def traverse_controls(scheme: Scheme, values: Values, name: str = "") -> list[Control]:
    """The closures, with the suspects named by the last one that fails."""
    controls = [replace(it, label=f"{it.label} ({name})") if name else it for it in closures(scheme, values)]
    if found := suspects(scheme, values):
        last = max(place for place, control in enumerate(controls) if not control.passed)
        controls[last] = replace(controls[last], advice=_accusation(scheme, scheme.own(values), found))
    return controls


def _accusation(scheme: Scheme, own: Values, found: Sequence[Suspect]) -> str:
    def describe(suspect: Suspect) -> str:
        if suspect.kind == "angle":
            error = format_angle(suspect.error, 0, "seconds" if scheme.seconds else "minutes", signed=True)
            text = _("the angle at {station} (off by about {error})")
            return text.format(station=own["station"][suspect.station], error=error)
        text = _("the side {side} (off by about {error} m)")
        error = format_number(suspect.error, scheme.digits - 1, signed=True)
        return text.format(side=own["side"][suspect.station], error=error)

    text = (
        _("Do not use these coordinates. Measure again, in this order: {suspects}.")
        if found[0].explains
        else _("Do not use these coordinates. No single blunder explains this; the nearest is: {suspects}.")
    )
    return text.format(suspects="; ".join(map(describe, found)))


def crossing(values: Values) -> str | None:
    """What to say of a polygon that crosses itself."""
    if (pair := crossing_sides(values["x"], values["y"])) is None:
        return None
    text = _("The polygon crosses itself: side {first} meets side {second}, so it has no area.")
    return text.format(first=values["side"][pair[0]], second=values["side"][pair[1]])


def journal_controls(values: Values) -> list[Control]:
    half_sets, lengths = _("Half-sets of the angle {name}"), _("Forward and back lengths of {name}")
    gaps = abs(wrap(values["half1"] - values["half2"], -180)) * 60
    shares = abs(values["D_forward"] - values["D_back"]) / values["D"]
    return [
        *_worst(
            Control(half_sets.format(name=name), gap, 2, MINUTES, 1)
            for name, gap in zip(values["corner"], gaps, strict=True)
        ),
        *_worst(
            Control(lengths.format(name=name), share, 1 / 2000, PLAIN, 0, relative=True)
            for name, share in zip(values["line"], shares, strict=True)
        ),
    ]


def _worst(controls: Iterable[Control]) -> list[Control]:
    """All that fail, or else the one nearest to failing."""
    every = list(controls)
    return [it for it in every if not it.passed] or [max(every, key=lambda it: round(it.value, 9))]


def triangles_control(values: Values) -> Control:
    gap = np.ptp(values["S_triangle"]) / values["S_mean"]
    return Control(_("The inaccessible side from two triangles"), gap, 1 / 1500, PLAIN, 0, relative=True)
