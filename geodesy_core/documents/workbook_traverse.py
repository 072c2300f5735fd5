"""A coordinate sheet as a worksheet of its own: one live table in the customary form.

A station takes two merged rows, and so does a side, which begins one row lower. Angles are shown in degrees and
minutes. Their decimal degrees, and the working of the corrections, stand to the right of what is printed.
"""

from typing import Any

import numpy as np
from xlsxwriter.utility import xl_range, xl_range_abs
from xlsxwriter.utility import xl_rowcol_to_cell as cell

from geodesy_core.course.lab08_traverse.forms import CoordinateSheet
from geodesy_core.documents.workbook_cells import Book, Page
from geodesy_core.geodesy.traverse import share_equally
from geodesy_core.sheet.excel import dms_formula, rhumb_formula
from geodesy_core.sheet.model import Row, Section
from geodesy_core.survey.traverse.checks import closures
from geodesy_core.text.angles import format_rhumb
from geodesy_core.text.language import _

_WIDTHS = {
    **{"station": 12, "beta": 12, "v_beta": 10, "beta_adj": 13, "alpha": 14, "rhumb": 15, "S": 14},
    **{"dx": 9, "vx": 6, "dy": 9, "vy": 6, "dx_adj": 9, "dy_adj": 9, "x": 10, "y": 10, "": 2},
    **{"beta°": 13, "beta_adj°": 13, "alpha°": 13, "v_beta turn": 10},
    **{"vx share": 10, "vx turn": 10, "vy share": 10, "vy turn": 10},
}
_AT = {name: column for column, name in enumerate(_WIDTHS)}
_OF_A_SIDE = range(_AT["alpha"], _AT["x"])
_TOP = 5
_BOX: dict[str, Any] = {"border": 1, "border_color": "#6B7480", "valign": "vcenter"}
_RED = {"font_color": "#B3261E"}
_WORKING = {"font_color": "#6B7480", "num_format": "0.000", "valign": "vcenter", "rows": 2}


class TraversePage(Page):
    def __init__(self, book: Book, section: Section, form: CoordinateSheet) -> None:
        super().__init__(book, _(form.tab))
        self.section, self.scheme, self.values = section, form.scheme, form.scheme.own(book.solution.values)
        keys = {self.scheme.key(name): name for name in self.values}
        self.rows = {keys.get(row.key, row.key): row for row in section.rows}
        self.stations, self.sides = len(self.values["station"]), len(self.values["side"])
        self.foot = _TOP + 2 * self.sides + 2
        self.signed = "+{0};−{0};{0}".format(f"0.{'0' * self.scheme.digits}")

    def write(self) -> None:
        self._headings()
        for line in range(_TOP, self.foot + 3):
            self.sheet.set_row(line, 10.5 if _TOP < line < self.foot - 1 else 16)
            for column in range(_AT["y"] + 1):
                self.text(line, column, "", **_BOX)
        for place in range(self.sides + 1):
            self.text(_TOP + 2 * place, 0, str(self.values["station"][place % self.stations]), rows=2, **_BOX)
        line = self.foot + 4
        for name, row in self.rows.items():
            if row.over:
                self._column(name, row)
            elif not self._in_the_foot(name, row):
                self._below(line, row)
                line += 1
        self._bearings()
        self._sums()
        self._verdicts(line)
        self.sheet.set_landscape()
        self.sheet.fit_to_pages(1, 1)
        self.sheet.print_area(0, 0, line + 1, _AT["y"])
        self.sheet.freeze_panes(0, 1)

    def _name(self, name: str) -> str:
        return self.book.names[self.scheme.key(name)]

    def _saved(self, value: Any) -> Any:
        return 0 if self.book.blank else value

    def _headings(self) -> None:
        heading = {"text_wrap": True, "align": "center", **_BOX}
        for column, width in enumerate(_WIDTHS.values()):
            self.sheet.set_column(column, column, width)
        self.text(0, 0, _(self.section.title), bold=True, font_size=14)
        self.text(1, 0, _("The angles are entered in decimal degrees, to the right of the table."), italic=True)
        self.sheet.set_row(_TOP - 2, 32)
        self.sheet.set_row(_TOP - 1, 32)
        groups = {
            "station": (_("Station"),),
            "beta": (_("Angles"), _("measured"), _("correction, ′"), _("adjusted")),
            "alpha": (_("Bearings"),),
            "rhumb": (_("Rhumbs"),),
            "S": (_("Horizontal length, m"),),
            "dx": (_("Computed increments and their corrections, m"), "Δx", "vx", "Δy", "vy"),
            "dx_adj": (_("Adjusted increments, m"), "Δx′", "Δy′"),
            "x": (_("Coordinates, m"), "x", "y"),
            "beta°": (_("The angles in decimal degrees"), _("measured"), _("adjusted"), _("Bearings")),
        }
        if not self.book.blank:
            share, turn = _("share, cm"), _("priority")
            groups["v_beta turn"] = (_("Who gets the leftover corrections"), f"β: {turn}")
            groups["v_beta turn"] += tuple(f"{axis}: {word}" for axis in "xy" for word in (share, turn))
        for name, (title, *parts) in groups.items():
            self.text(_TOP - 2, _AT[name], title, rows=1 if parts else 2, columns=len(parts) or 1, **heading)
            for column, part in enumerate(parts, _AT[name]):
                self.text(_TOP - 1, column, part, **heading)

    def _column(self, name: str, row: Row) -> None:
        top, style = _TOP + (_AT[name] in _OF_A_SIDE), {"rows": 2, **_BOX}
        formulas = [] if self.book.blank else self._customary_formulas(name)
        if row.unit.kind == "angle":
            self.quantity(row, top, _AT[f"{name}°"], formulas, **style)
            self.in_degrees_and_minutes(row, top, _AT[name], _AT[f"{name}°"], **style)
            return
        if row.unit.signed:
            style["num_format"] = "+0.0;−0.0;0" if name == "v_beta" else self.signed
        self.quantity(row, top, _AT[name], formulas, **style | (_RED if row.accept else {}))

    def _customary_formulas(self, name: str) -> list[str]:
        """Where a surveyor's way differs from the row's own formula, which fills a whole column at once."""
        match name:
            case "alpha":
                first = f"={self._name('alpha_start')}" if self.scheme.closed else self._carried(0)
                return [first, *map(self._carried, range(1, self.sides))]
            case "x" | "y":
                return [f"={self._name(f'{name}_start')}", *(self._moved(name, to) for to in range(1, self.stations))]
            case "v_beta":
                return self._equal_shares()
            case "vx" | "vy":
                return self._shares_by_length(name)
        return []

    def _carried(self, station: int) -> str:
        """The bearing of the side that leaves a station."""
        before = cell(_TOP + 2 * station - 1, _AT["alpha°"]) if station else self._name("alpha_start")
        angle = cell(_TOP + 2 * (station % self.stations), _AT["beta_adj°"])
        return f"=MOD({before}+{angle}-180,360)" if self.scheme.left else f"=MOD({before}+180-{angle},360)"

    def _moved(self, axis: str, station: int) -> str:
        row = _TOP + 2 * station
        return f"={cell(row - 2, _AT[axis])}+{cell(row - 1, _AT[f'd{axis}_adj'])}"

    def _hand_out(self, name: str, misclosure: str, step: float, wholes: list[str], leftover: str) -> list[str]:
        """Each line's whole steps, and one more for as many lines of the highest priority as there are steps left."""
        top, column = _TOP + (name != "v_beta"), _AT[f"{name} turn"]
        turns = xl_range_abs(top, column, top + 2 * len(wholes) - 1, column)
        return [
            f"=-SIGN({misclosure})*{step}*({whole}+IF(RANK({cell(top + 2 * place, column)},{turns})<={leftover},1,0))"
            for place, whole in enumerate(wholes)
        ]

    def _equal_shares(self) -> list[str]:
        """As share_equally: the angles with the shortest sides come first."""
        misclosure, count, lengths = self._name("f_beta"), self.stations, self.values["S"]
        for station, tie in enumerate(_tie_breaks(count)):
            arms = np.array([station - 1, station])
            arms = arms % self.sides if self.scheme.closed else arms.clip(0, self.sides - 1)
            total = "+".join(cell(_TOP + 1 + 2 * arm, _AT["S"]) for arm in arms)
            formula, value = f"=-ROUND({total},4)+{tie}E-8", tie * 1e-8 - lengths[arms].sum()
            self.formula(_TOP + 2 * station, _AT["v_beta turn"], formula, value, **_WORKING)
        steps = f"ROUND(ABS({misclosure})/0.1,0)"
        return self._hand_out("v_beta", misclosure, 0.1, [f"INT({steps}/{count})"] * count, f"MOD({steps},{count})")

    def _shares_by_length(self, name: str) -> list[str]:
        """As share_by_length: the largest remainders come first."""
        key, step, lengths, column = f"f{name[1]}", 10.0**-self.scheme.digits, self.values["S"], _AT[f"{name} share"]
        steps, rows = f"ROUND(ABS({self._name(key)})/{step},0)", range(_TOP + 1, self.foot - 1, 2)
        shares = np.round(abs(self.values[key]) / step) * lengths / lengths.sum()
        for row, share, tie in zip(rows, shares, _tie_breaks(self.sides), strict=True):
            self.formula(row, column, f"={steps}*{cell(row, _AT['S'])}/SUM({self._name('S')})", share, **_WORKING)
            priority = f"=ROUND(MOD({cell(row, column)},1),9)+{tie}E-12"
            self.formula(row, column + 1, priority, round(share % 1, 9) + tie * 1e-12, **_WORKING)
        wholes = [f"INT({cell(row, column)})" for row in rows]
        leftover = f"{steps}-SUMPRODUCT(INT({xl_range_abs(rows[0], column, rows[-1], column)}))"
        return self._hand_out(name, self._name(key), step, wholes, leftover)

    def _in_the_foot(self, name: str, row: Row) -> bool:
        """Write a theoretical sum or a misclosure under its column. False for any other row."""
        if name == "beta_theory":
            self.quantity(row, self.foot + 1, _AT["beta°"], **_BOX)
            for column in ("beta", "beta_adj"):
                self.in_degrees_and_minutes(row, self.foot + 1, _AT[column], _AT["beta°"], **_BOX)
        elif name == "f_beta":
            self.quantity(row, self.foot + 2, _AT["beta"], num_format="+0.0′;−0.0′;0.0′", **_BOX)
        elif name in ("fx", "fy"):
            self.quantity(row, self.foot + 2, _AT[f"d{name[1]}"], num_format=self.signed, **_BOX)
        return name in ("beta_theory", "f_beta", "fx", "fy")

    def _below(self, line: int, row: Row) -> None:
        self.text(line, 0, ", ".join(filter(None, (_(row.label), _(row.unit.label)))))
        if row.unit.kind == "angle":
            self.quantity(row, line, _AT["beta°"])
            self.in_degrees_and_minutes(row, line, _AT["rhumb"], _AT["beta°"])
        else:
            self.quantity(row, line, _AT["rhumb"])

    def _bearings(self) -> None:
        """The rhumbs, a connecting traverse's known bearing, and the last bearing carried on as a control."""
        values, alpha, column = self.values, self.rows["alpha"], _AT["alpha°"]
        turn = (180 - values["beta_adj"][self.sides % self.stations]) * (-1 if self.scheme.left else 1)
        ends = {self.foot - 1: (cell(self.foot - 3, column), self._carried(self.sides), values["alpha"][-1] + turn)}
        if not self.scheme.closed:
            ends[_TOP] = (self._name("alpha_start"), f"={self._name('alpha_start')}", values["alpha_start"])
        bearings = dict(zip(range(_TOP + 1, self.foot, 2), values["alpha"], strict=False))
        for row, (needed, formula, bearing) in ends.items():
            bearings[row] = bearing % 360
            saved = "" if self.book.blank else bearings[row]
            self.formula(row, column, f'=IF(ISNUMBER({needed}),{formula[1:]},"")', saved, num_format="0.00000°")
            self._angle(row, "alpha", alpha, saved, bold=True)
        for row, bearing in bearings.items():
            shown = "" if self.book.blank else format_rhumb(bearing, alpha.digits, alpha.unit.last)
            style = {"rows": 1 if row in ends else 2, "align": "right", **_BOX}
            self.formula(row, _AT["rhumb"], rhumb_formula(alpha, cell(row, column)), shown, **style)

    def _angle(self, line: int, name: str, like: Row, value: Any, **style: Any) -> None:
        shown = value if isinstance(value, str) else like.show(value)
        formula = dms_formula(like, cell(line, _AT[f"{name}°"]))
        self.formula(line, _AT[name], formula, shown, align="right", **_BOX, **style)

    def _sums(self) -> None:
        """The adjusted increments, a polygon's return to its start, and the lines of sums."""
        values, signed = dict(self.values), {"num_format": self.signed, **_BOX}
        for line, label in enumerate((_("Sum"), _("Theoretical"), _("Misclosure")), self.foot):
            self.text(line, 0, label, **_BOX)
        for axis in "xy":
            adjusted = values[f"d{axis}_adj"] = values[f"d{axis}"] + values[f"v{axis}"]
            for row, value in zip(range(_TOP + 1, self.foot, 2), adjusted, strict=False):
                formula = f"={cell(row, _AT[f'd{axis}'])}+{cell(row, _AT[f'v{axis}'])}"
                self.formula(row, _AT[f"d{axis}_adj"], formula, self._saved(value), rows=2, **signed)
            if self.scheme.closed:
                formula, back = self._moved(axis, self.sides), self._saved(values[axis][-1] + adjusted[-1])
                self.formula(self.foot - 2, _AT[axis], formula, back, rows=2, num_format="0.00", **_BOX)
                formula, span = "=0", 0
            else:
                formula = f"={self._name(f'{axis}_end')}-{self._name(f'{axis}_start')}"
                span = self._saved(values[f"{axis}_end"] - values[f"{axis}_start"])
            for name in (f"d{axis}", f"d{axis}_adj"):
                self.formula(self.foot + 1, _AT[name], formula, span, **signed)
        formats = {"beta°": "0.00000°", "beta_adj°": "0.00000°", "v_beta": "+0.0;−0.0;0", "S": "0.00"}
        for name in (*formats, "dx", "vx", "dy", "vy", "dx_adj", "dy_adj"):
            column, total = _AT[name], self._saved(round(np.sum(values[name.rstrip("°")]), 9))
            formula = f"=ROUND(SUM({xl_range(_TOP, column, self.foot - 1, column)}),9)"
            self.formula(self.foot, column, formula, total, num_format=formats.get(name, self.signed), **_BOX)
            if name.endswith("°"):
                self._angle(self.foot, name[:-1], self.rows["beta_theory"], total)

    def _verdicts(self, line: int) -> None:
        angular, relative = closures(self.scheme, self.book.solution.values)
        limit, f_beta, fs, least = cell(line, _AT["rhumb"]), *map(self._name, ("f_beta", "fs", "T_min"))
        allowed = f"={self._name('angle_limit')}*SQRT({self.stations})"
        self.text(line, 0, _("Allowed angular misclosure, k√n"))
        self.formula(line, _AT["rhumb"], allowed, angular.limit, num_format="0.0′")
        self.text(line + 1, 0, _("Allowed relative misclosure"))
        self.formula(line + 1, _AT["rhumb"], f"={least}", self.values["T_min"], num_format='"1/"0')
        passes, fails = "✓ " + _("passes"), "✗ " + _("fails")
        tests = (
            (angular, f_beta, f"ROUND(ABS({f_beta}),6)<={limit}"),
            (relative, fs, f"{fs}*{least}<=SUM({self._name('S')})"),
        )
        for row, (control, misclosure, test) in enumerate(tests, line):
            formula = f'=IF(ISNUMBER({misclosure}),IF({test},"{passes}","{fails}"),"")'
            saved = "" if self.book.blank else passes if control.passed else fails
            self.formula(row, _AT["S"], formula, saved, bold=True, indent=1)


def _tie_breaks(count: int) -> list[int]:
    """Among lines of equal claim, the package's order: the larger number gets a leftover step first."""
    alike = np.ones(count)
    return [round(it) for it in np.sum([share_equally(steps, alike, alike, step=1) for steps in range(count)], axis=0)]
