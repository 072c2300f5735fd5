"""Lab 8's drawing board, beside the rows of the plan. It shows only the student's own values, and types into those rows."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

import anywidget
import numpy as np
import traitlets

from geodesy_core.course.lab08_traverse import plotting
from geodesy_core.course.lab08_traverse.forms import measurements
from geodesy_core.course.lab08_traverse.plotting import EDGES, METRES_IN_A_MILLIMETRE, SQUARE
from geodesy_core.marking.verdicts import Marks
from geodesy_core.notebook.state import LabState
from geodesy_core.sheet.model import Section, Values, plain
from geodesy_core.text.language import _, decimal_mark
from geodesy_core.text.numbers import format_number

_MOST_SQUARES = 12
_NEEDS = {
    "grid": ("x", "y"),
    "stations": ("x", "y", "x_d", "y_d", *EDGES),
    "detail": ("x", "y", "x_d", "y_d", *EDGES, "plotted"),
}

Data = dict[str, Any]


class Beside(anywidget.AnyWidget):
    _esm = Path(__file__).with_suffix(".js").read_text(encoding="utf-8")
    _css = Path(__file__).with_suffix(".css").read_text(encoding="utf-8")
    board: Any = traitlets.Dict().tag(sync=True)
    texts: Any = traitlets.Dict().tag(sync=True)

    def __init__(self, state: LabState, sections: Sequence[Section]) -> None:
        self._state, self._section = state, next(section.name for section in sections if section.beside)
        texts = {
            "board": _("The drawing board"),
            "point": _("Point"),
            "plot": _("Plot"),
            "measure": _("Measure"),
            "back": _("Zoom out"),
            "guide": _("Click near the place to zoom in, then on it. Or type two numbers and press Enter."),
            "ruler": _("Click the far end of the side, or press Measure."),
            "corners": _("Click the grid's south-western corner, then its north-eastern one. Or type the rows."),
            "numbers": _("Type a number in each box. An angle may be typed as 15 50."),
            "outside": _("The point ({point}) is off the sheet."),
            "millimetres": _("Type millimetres on the plan, not metres on the ground."),
            "decimal": decimal_mark(),
        }
        super().__init__(texts=texts)

    def follow(self) -> None:
        self._state.watch(self._refresh, on="work")

    def _refresh(self) -> None:
        self.board = board(self._section, self._state.marks)


def board(section: str, marks: Marks) -> Data:
    """The sheet of paper and what is to be done on it, or else a note on what must be done first."""
    values, names = marks.values, plotting.station_names(marks.values)

    def is_ready(key: str) -> bool:
        if key == "plotted":
            return np.shape(values[key]) == (len(names), 2)
        return bool(np.isfinite(values[key]).all()) and (key not in EDGES or marks.rows[key].earned)

    if waiting := [key for key in _NEEDS[section] if not is_ready(key)]:
        return {"note": _("The drawing board opens once these rows are done: {rows}.").format(rows=", ".join(waiting))}
    ground = np.c_[values["x"], values["y"]]
    if section == "grid":
        low, high = SQUARE * (ground.min(axis=0) // SQUARE - 1), SQUARE * (ground.max(axis=0) // SQUARE + 2)
    else:
        low, high = np.reshape([values[key] for key in EDGES], (2, 2))
    if np.max(high - low) > _MOST_SQUARES * SQUARE:
        return {"note": _("The polygon is too large for the drawing board. Check its coordinates.")}
    data: Data = {
        "corner": low,
        "size": (high - low) / METRES_IN_A_MILLIMETRE,
        "metres": METRES_IN_A_MILLIMETRE,
        "names": names,
        "typed": [mark.text for mark in marks.rows.values() if not mark.row.tree],
    }
    if section == "grid":
        data["stations"] = (ground - low) / METRES_IN_A_MILLIMETRE
        data["edges"] = {key: (values[key] - low[at % 2]) / METRES_IN_A_MILLIMETRE for at, key in enumerate(EDGES)}
    elif section == "stations":
        data["tasks"] = _station_tasks(values)
    else:
        data |= {"stations": values["plotted"], "tasks": _detail_tasks(values)}
    return dict(plain(data))


def _station_tasks(values: Values) -> list[Data]:
    stated = _("x = {x} m, y = {y} m")
    points = plotting.station_points(values)
    return [
        {
            "key": "plotted",
            "tool": "station",
            "label": _("Stations on the plan"),
            "names": plotting.station_names(values),
            "prompts": [stated.format(x=format_number(it.real, 2), y=format_number(it.imag, 2)) for it in points],
            "fields": [_("North, mm"), _("East, mm")],
        },
        {
            "key": "S_plan",
            "tool": "ruler",
            "label": _("Sides measured on the plan"),
            "names": values["side"],
            "prompts": [f"{format_number(length, 2)} {_('m')}" for length in values["S"]],
            "fields": [],
        },
    ]


def _detail_tasks(values: Values) -> list[Data]:
    kinds = {
        "road": (_("The road on the plan"), _("Along, mm"), _("To the right, mm")),
        "pond": (_("The pond on the plan"), _("Angle, °"), _("Distance, mm")),
        "tree": (_("The trees on the plan"), _("First angle, °"), _("Second angle, °")),
    }
    return [
        {
            "key": f"{kind}_plotted",
            "tool": kind,
            "label": label,
            "names": values[kind],
            "prompts": measurements(kind, values),
            "fields": fields,
            "base": plotting.BASES[kind],
        }
        for kind, (label, *fields) in kinds.items()
    ]
