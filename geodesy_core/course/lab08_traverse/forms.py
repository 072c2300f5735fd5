"""The survey's customary tables: the journal, the coordinate sheets, the area sheet, and the lists of plotted points."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np

from geodesy_core.course.lab08_traverse import plotting
from geodesy_core.sheet.model import Values
from geodesy_core.sheet.table import Cell, Table
from geodesy_core.sheet.units import AZIMUTH, DEGREES
from geodesy_core.survey.traverse.forms import coordinate_sheet
from geodesy_core.survey.traverse.scheme import Scheme
from geodesy_core.text.language import _
from geodesy_core.text.numbers import format_number

_LINE_TAPED_FROM = {**{corner: corner for corner in range(9)}, 10: 9, 15: 10, 16: 11}
"""For each angle of the journal whose fore sight was taped, the place of that line."""


@dataclass(frozen=True)
class CoordinateSheet:
    """A section's layout, from which a workbook also knows to give it a worksheet, called `tab`."""

    scheme: Scheme
    title: str
    tab: str

    def __call__(self, values: Values) -> Table:
        return coordinate_sheet(self.scheme, values, _(self.title))


def _headings(*texts: str) -> list[Cell]:
    return [Cell(text) for text in texts]


def _numbers(values: Iterable[float], digits: int = 2, *, signed: bool = False) -> list[Cell]:
    return [Cell(format_number(value, digits, signed=signed), "number") for value in values]


def _direction(angle: float, digits: int = 0) -> Cell:
    return Cell(AZIMUTH.in_minutes.show(angle, digits), "number")


def journal(values: Values) -> Table:
    """An angle takes two lines, one for each half-set, and beside it stands the line taped to its fore target."""

    def tall(text: str, style: Any = "number") -> Cell:
        return Cell(text, style, rows=2)

    def taped(line: int) -> tuple[list[Cell], list[Cell]]:
        forward, back, nu, sloped, mean, correction, length = (
            values[key][line] for key in ("D_forward", "D_back", "nu", "D_sloped", "D", "dD", "length")
        )
        slope = [DEGREES.in_minutes.with_sign.show(nu, 0), f"{format_number(sloped, 0)} {_('m')}"] if nu else ["", ""]
        first = [
            tall(str(values["line"][line])),
            *_numbers([forward]),
            Cell(slope[0], "number"),
            Cell(
                format_number(mean, 2), "number", above=format_number(-correction, 2) if correction > 0 else "", rows=2
            ),
            tall(format_number(length, 2)),
        ]
        return first, [*_numbers([back]), Cell(slope[1], "number")]

    body = []
    for corner, name in enumerate(map(str, values["corner"])):
        back, station, fore = name.split("–") if name.count("–") == 2 else ("", name, "")
        halves = [[_direction(values[f"{key}{half}"][corner]) for key in ("back", "fore", "half")] for half in (1, 2)]
        line = _LINE_TAPED_FROM.get(corner)
        first, second = ([Cell(rows=2)] * 5, []) if line is None else taped(line)
        naming = [tall(str(corner + 1)), tall(station, "text"), tall(f"{back}, {fore}".strip(", "), "text")]
        body += [
            [*naming, *halves[0], tall(_direction(values["angle"][corner], 1).text), *first],
            [*halves[1], *second],
        ]
    headings = {
        **dict.fromkeys((_("No."), _("Station"), _("Targets: back, fore")), ""),
        _("Back reading"): "a",
        _("Fore reading"): "b",
        _("Angle of the half-set"): "ω_I, ω_{II}",
        _("Mean angle"): "ω",
        _("Line"): "",
        _("Taped forward and back, m"): "D_1, D_2",
        _("Slope, and its length"): "ν, D_ν",
        _("Mean length, and slope correction, m"): "D, −ΔD",
        _("Horizontal length, m"): "d",
    }
    symbols = [Cell(symbol, "symbol") for symbol in headings.values()]
    return Table(_("Journal of the theodolite survey"), _headings(*headings), body, wide=True, subheader=symbols)


def area_sheet(values: Values) -> Table:
    """The differences must sum to zero, and the two columns of products to the same double area."""
    x, y, x_gap, y_gap = (values[key] for key in ("x", "y", "x_gap", "y_gap"))
    columns = np.array([x_gap, y_gap, y * x_gap, x * y_gap])
    body = [
        [Cell(str(name)), *_numbers(point), *_numbers(line, signed=True)]
        for name, point, line in zip(values["station"], np.c_[x, y], columns.T, strict=True)
    ]
    for label, part in (
        (_("Sum of the positive"), np.maximum(columns, 0)),
        (_("Sum of the negative"), np.minimum(columns, 0)),
        (_("Sum"), columns),
    ):
        body.append([Cell(label, columns=3), *_numbers(part.sum(axis=1), signed=True)])
    doubles, area = _numbers([values["double_by_y"], values["double_by_x"]]), format_number(values["area"], 2)
    body += [
        [Cell(_("Twice the area, m²"), columns=3), Cell(), Cell(), *doubles],
        [Cell(_("Area, ha"), tone="strong", columns=3), *[Cell()] * 3, Cell(area, "number", "strong")],
    ]
    header = _headings(
        *(_("Station"), _("Abscissa x, m"), _("Ordinate y, m")),
        *(_("Previous x minus next x, m"), _("Next y minus previous y, m")),
        *(_("Product of y and the difference of x, m²"), _("Product of x and the difference of y, m²")),
    )
    symbols = [Cell(symbol, "symbol") for symbol in ("", "x", "y", "δx", "δy", "y · δx", "x · δy")]
    return Table(_("Area sheet of the polygon"), header, body, subheader=symbols)


def _plotted(pairs: Any, count: int) -> list[list[Cell]]:
    """The cells of `count` points, of which some or all may not be plotted yet."""
    done = list(pairs[:count]) if np.ndim(pairs) == 2 else []
    return [_numbers(pair, 1) for pair in done + [(np.nan, np.nan)] * (count - len(done))]


def plotted_stations(values: Values) -> Table:
    """The sides stand under the stations, since the table shares the screen with the drawing board."""
    names, ground = plotting.station_names(values), plotting.station_points(values)
    sides = [
        [Cell(str(name), columns=2), *_numbers([length]), *_numbers([on_plan], 1), *_numbers([gap], 1, signed=True)]
        for name, length, on_plan, gap in zip(*(values[key] for key in ("side", "S", "S_plan", "S_gap")), strict=True)
    ]
    stations = [
        [Cell(name), *_numbers([point.real, point.imag]), *on_plan]
        for name, point, on_plan in zip(names, ground, _plotted(values["plotted"], len(names)), strict=True)
    ]
    header = _headings(_("Station"), _("Abscissa x, m"), _("Ordinate y, m"), _("North, mm"), _("East, mm"))
    of_sides = (Cell(text, tone="strong") for text in (_("Length, m"), _("On the plan, mm"), _("Difference, mm")))
    body = [*stations, [Cell(_("Side"), tone="strong", columns=2), *of_sides], *sides]
    return Table(_("Plotted stations, and the check of the sides"), header, body)


def measurements(kind: str, values: Values) -> list[str]:
    """What was measured in the field to each point of this kind of detail."""

    def length(value: float) -> str:
        return f"{format_number(value, 1)}\u00a0{_('m')}"

    def angle(value: float) -> str:
        return _direction(value).text

    text, show_first, show_second = {
        "road": (_("along {first}, to the right {second}"), length, length),
        "pond": (_("angle {first}, distance {second}"), angle, length),
        "tree": (_("angles {first} and {second}"), angle, angle),
    }[kind]
    pairs = zip(*(values[key] for key in plotting.MEASURED[kind]), strict=True)
    return [text.format(first=show_first(first), second=show_second(second)) for first, second in pairs]


def plotted_detail(values: Values) -> Table:
    stations, body = plotting.station_names(values), []
    for kind, label in (("road", _("road")), ("pond", _("pond")), ("tree", _("tree"))):
        base = "–".join(stations[place] for place in plotting.BASES[kind])
        points = _plotted(values[f"{kind}_plotted"], len(values[kind]))
        for name, measured, on_plan in zip(values[kind], measurements(kind, values), points, strict=True):
            body.append([Cell(f"{name}, {label}"), Cell(base), Cell(measured), *on_plan])
    header = _headings(_("No."), _("Side"), _("Measured from the side"), _("North, mm"), _("East, mm"))
    return Table(_("Plotted detail"), header, body)
