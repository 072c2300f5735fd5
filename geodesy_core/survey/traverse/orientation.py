"""The bearings from which a traverse is computed: from options, from its file, from sights, or from its ends."""

from typing import Any, NamedTuple

import numpy as np

from geodesy_core.geodesy.traverse import Traverse
from geodesy_core.text.angles import format_angle, wrap
from geodesy_core.text.errors import InputError
from geodesy_core.text.language import _

_SAME = 0.06 / 60
"""Two statements of a bearing may differ by their rounding to 0.1′."""


class Bearings(NamedTuple):
    first_bearing: float | None
    bearing_in: float | None
    bearing_out: float | None


def orient(traverse: Traverse, left: bool, typed: Bearings) -> dict[str, Any]:
    """The known bearings, as inputs of the sheet. Where they give no angular control, also every side's, as `alpha`."""
    if len(traverse.bearings):
        if typed != (None, None, None):
            raise InputError(_("The file gives every side's bearing, so it takes no other."))
        return {"alpha": np.array(traverse.bearings)}
    given = Bearings(*(_agreed(name, value, traverse) for name, value in typed._asdict().items()))
    if traverse.closed:
        if given.first_bearing is None or given[1:] != (None, None):
            text = _(
                "With one known station the traverse is closed: give the first side's bearing (first-bearing), and no other."
            )
            raise InputError(text)
        return {"alpha_start": given.first_bearing, "alpha_end": given.first_bearing}
    known = _ends(traverse, given)
    if len(known) == 2:
        return known
    turns = (np.array(traverse.angles) - 180) * (1 if left else -1)
    from_first = np.r_[0, np.cumsum(turns[1:-1])]
    if "alpha_start" in known:
        first = known["alpha_start"] + turns[0]
    elif "alpha_end" in known:
        first = known["alpha_end"] - turns[-1] - from_first[-1]
    else:
        first = known["alpha_first"] if known else _between_ends(traverse, from_first)
    return known | {"alpha": wrap(first + from_first)}


def _agreed(name: str, typed: float | None, traverse: Traverse) -> float | None:
    in_file = traverse.orientation.get(name)
    if typed is not None and in_file is not None and abs(wrap(typed - in_file, -180)) > _SAME:
        text = _("{option} is {typed}, but the file says {value}. Keep one of them.")
        option = name.replace("_", "-")
        raise InputError(text.format(option=option, typed=format_angle(typed), value=format_angle(in_file)))
    return in_file if typed is None else typed


def _ends(traverse: Traverse, given: Bearings) -> dict[str, float]:
    """An end with an angle needs a bearing or a sight, and an end with none can use neither."""
    at_start, at_end = np.isfinite([traverse.angles[0], traverse.angles[-1]])
    if given.first_bearing is not None and (at_start or at_end):
        raise InputError(
            _("With an angle at either end, a traverse takes bearing-in or bearing-out, not first-bearing.")
        )
    if (given.bearing_in is not None and not at_start) or (given.bearing_out is not None and not at_end):
        raise InputError(_("bearing-in needs an angle at the first station, and bearing-out one at the last."))
    known = {} if given.first_bearing is None else {"alpha_first": given.first_bearing}
    if at_start:
        sight = None if traverse.backsight is None else traverse.known[0] - traverse.backsight
        complaint = _("Give one of the two: bearing-in, or a backsight as the first row.")
        known["alpha_start"] = _either(given.bearing_in, sight, complaint)
    if at_end:
        sight = None if traverse.foresight is None else traverse.foresight - traverse.known[len(traverse.stations) - 1]
        complaint = _("Give one of the two: bearing-out, or a foresight as the last row.")
        known["alpha_end"] = _either(given.bearing_out, sight, complaint)
    return known


def _either(bearing: float | None, sight: complex | None, complaint: str) -> float:
    if sight is None and bearing is not None:
        return bearing
    if sight is not None and bearing is None:
        return float(wrap(np.angle(sight, deg=True)))
    way_out = _("If this end has no orientation, leave its angle empty.") * (sight is None)
    raise InputError(f"{complaint} {way_out}".strip())


def _between_ends(traverse: Traverse, from_first: Any) -> float:
    """The first side's bearing that points the whole traverse from its first known point to its last."""
    start, end = traverse.known[min(traverse.known)], traverse.known[max(traverse.known)]
    chord = np.sum(np.array(traverse.sides) * np.exp(1j * np.radians(from_first)))
    if start == end or not chord:
        raise InputError(_("Nothing orients this traverse. Give the first side's bearing (first-bearing)."))
    return float(np.angle((end - start) / chord, deg=True))
