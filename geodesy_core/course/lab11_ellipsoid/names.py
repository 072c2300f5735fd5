"""The rows of lab 11 that are read off the map's grid: a point's sheet names, and a named sheet's corners."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from geodesy_core.geodesy.map_sheets import MILLION, SCALES, MapSheet, joined_frame, joined_name, read_sheets
from geodesy_core.sheet.model import Given, Row, Values
from geodesy_core.sheet.units import LATITUDE, LONGITUDE, PLAIN, TEXT
from geodesy_core.text.errors import InputError
from geodesy_core.text.language import N_, _

KEYS = {scale: "sheet_1m" if scale == MILLION else f"sheet_{scale // 1000}k" for scale in SCALES}


class SheetName(Given):
    """Refuses a name that means no sheet, and keeps any other in its standard spelling."""

    def accept(self, value: Any) -> str:
        return joined_name(read_sheets(value))


def _name(scale: int, B: float, L: float, parent: Any = None) -> Any:
    """The point's sheet, named as a part of `parent`, so that one wrong label costs a student one row."""
    try:
        sheet = MapSheet.at(B, L, scale)
        if parent is not None and sheet.parent not in (named := read_sheets(parent, sheet.parent.scale)):
            sheet = named[0].part(scale, sheet.place)
    except InputError:
        return np.nan
    return sheet.name


def _objection(scale: int, typed: str, own: Values) -> str | None:
    try:
        run, true = read_sheets(typed, scale), MapSheet.at(own["B"], own["L"], scale)
    except InputError as error:
        return str(error)
    if run in ([true], true.printed_run) or joined_name(run) == own[KEYS[scale]]:
        return None
    if len(run) > 1:
        return _("Name the one sheet that holds the point.")
    hint = (
        _("The point is not between the parallels of {name}.")
        if run[0].row != true.row
        else _("The point is not between the meridians of {name}.")
    )
    return hint.format(name=run[0].name)


def _name_row(scale: int, label: str, rule: str, name: Callable[..., Any]) -> Row:
    objection = partial(_objection, scale)
    return Row(KEYS[scale], "", label, TEXT, 0, partial(name, scale), accept=objection, result=True, rule=rule)


# fmt: off
NAME_ROWS = (
    _name_row(MILLION, N_("Sheet at 1:1 000 000"),
              N_("The letter of the 4° belt, and the number of the 6° column."),
              lambda scale, B, L: _name(scale, B, L)),
    _name_row(500_000, N_("Sheet at 1:500 000"),
              N_("Cut the 1:1 000 000 sheet 2 by 2, and add А, Б, В or Г."),
              lambda scale, B, L, sheet_1m: _name(scale, B, L, sheet_1m)),
    _name_row(200_000, N_("Sheet at 1:200 000"),
              N_("Cut the 1:1 000 000 sheet 6 by 6, and add I to XXXVI."),
              lambda scale, B, L, sheet_1m: _name(scale, B, L, sheet_1m)),
    _name_row(100_000, N_("Sheet at 1:100 000"),
              N_("Cut the 1:1 000 000 sheet 12 by 12, and add 1 to 144."),
              lambda scale, B, L, sheet_1m: _name(scale, B, L, sheet_1m)),
    _name_row(50_000, N_("Sheet at 1:50 000"),
              N_("Cut the 1:100 000 sheet 2 by 2, and add А, Б, В or Г."),
              lambda scale, B, L, sheet_100k: _name(scale, B, L, sheet_100k)),
    _name_row(25_000, N_("Sheet at 1:25 000"),
              N_("Cut the 1:50 000 sheet 2 by 2, and add а, б, в or г."),
              lambda scale, B, L, sheet_50k: _name(scale, B, L, sheet_50k)),
    _name_row(10_000, N_("Sheet at 1:10 000"),
              N_("Cut the 1:25 000 sheet 2 by 2, and add 1, 2, 3 or 4."),
              lambda scale, B, L, sheet_25k: _name(scale, B, L, sheet_25k)),
)


def _edge(side: str) -> Callable[[str], float]:
    return lambda map_sheet: getattr(joined_frame(read_sheets(map_sheet)), side)


# A frame may end at +180°, which a direction would turn into −180°.
_MERIDIAN = replace(LONGITUDE, turn=None)

CORNER_ROWS = (
    Row("m", "m", N_("Denominator of the scale"), PLAIN, 0, lambda map_sheet: read_sheets(map_sheet)[0].scale,
        rule=N_("The last label of the name tells the scale.")),
    Row("B_south", "B_S", N_("Latitude of the southern side"), LATITUDE, 0, _edge("south"), result=True,
        rule=N_("Start from the belt, and narrow it at each label.")),
    Row("B_north", "B_N", N_("Latitude of the northern side"), LATITUDE, 0, _edge("north"), result=True,
        rule=N_("The southern side, plus the extent of the sheet in latitude.")),
    Row("L_west", "L_W", N_("Longitude of the western side"), _MERIDIAN, 0, _edge("west"), result=True,
        rule=N_("Start from the column, and narrow it at each label.")),
    Row("L_east", "L_E", N_("Longitude of the eastern side"), _MERIDIAN, 0, _edge("east"), result=True,
        rule=N_("The western side, plus the extent of the sheet in longitude.")),
)
# fmt: on
