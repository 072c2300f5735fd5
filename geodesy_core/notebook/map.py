"""Lab 9's map on screen, with a ruler, a protractor and a planimeter. They give millimetres and degrees only."""

import io
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

import anywidget
import ipywidgets as widgets
import numpy as np
import traitlets
from IPython.display import HTML, display

from geodesy_core.course.lab09_map_work.cartography import (
    PAGE_HEIGHT,
    PAGE_ORIGIN,
    PAGE_WIDTH,
    PURPLE,
    draw_map,
    draw_solved_map,
)
from geodesy_core.course.lab09_map_work.checks import ShownOnMap, off_the_map
from geodesy_core.drawing.figure import GREEN, drawn, to_svg
from geodesy_core.geodesy.terrain import Array, chainage, ground_within
from geodesy_core.marking.views import verdict_text
from geodesy_core.notebook.parts import button, download_button, guarded, picture, row_of, svg_address
from geodesy_core.notebook.state import LabState
from geodesy_core.sheet import page
from geodesy_core.sheet.lab import Solution
from geodesy_core.sheet.model import Section
from geodesy_core.sheet.table import Cell, Table
from geodesy_core.sheet.units import SHAPE
from geodesy_core.text.errors import InputError
from geodesy_core.text.language import _, decimal_mark
from geodesy_core.text.numbers import format_number

A4 = (210, 297)
_SHAPES = {"route": (PURPLE, "polyline"), "catchment": (GREEN, "polygon"), "segment": (PURPLE, "polyline")}
_SIZES = {"route": {"reading": "route_map", "measure": "length"}, "catchment": {"reading": "F_map", "measure": "area"}}
"""The row that a shape's points also give, and the tool that gives it."""


def show_map(lab: LabState, *, keeps: str = "") -> None:
    """The variant's map with the measuring tools, and a button that keeps the "route" or the "catchment"."""
    display(MapPanel(lab, keeps))


def show_example_map(lab: LabState) -> None:
    caption = _("Map 0, solved: the offsets of A in red, a route in purple, the catchment in green, the hill in brown.")
    display(HTML(page.block(picture(to_svg(draw_solved_map(lab.lab.solve(None).values)), caption))))


def map_download(lab: LabState) -> None:
    status = widgets.HTML()
    display(row_of(download_button(_("Download the map as PDF"), lambda: printable_map(lab.solution), status), status))


def printable_map(solution: Solution) -> tuple[str, bytes]:
    """The map in the middle of an A4 page, so that a printer has no reason to rescale it."""
    from matplotlib.transforms import Bbox

    paper = np.array([(PAGE_WIDTH - A4[0]) / 2, (PAGE_HEIGHT - A4[1]) / 2, *A4]) / 25.4
    content = io.BytesIO()
    draw_map(solution.values).savefig(content, format="pdf", bbox_inches=Bbox.from_bounds(*paper))
    return f"map-{solution.values['map_no']:02.0f}.pdf", content.getvalue()


def _script(*names: str) -> str:
    """A widget takes its code as one text, so these files share a scope."""
    return "\n".join(Path(__file__).with_name(name).read_text(encoding="utf-8") for name in names)


class Board(anywidget.AnyWidget):
    """The map under the mouse. Points are millimetres north and east of the frame's south-west corner."""

    _esm = _script("map_ruler.js", "map_tools.js", "map.js")
    _css = _script("map.css")
    image = traitlets.Unicode().tag(sync=True)
    paper: Any = traitlets.List([*PAGE_ORIGIN, PAGE_HEIGHT, PAGE_WIDTH]).tag(sync=True)
    points: Any = traitlets.List().tag(sync=True)
    kept: Any = traitlets.List().tag(sync=True)
    zoom = traitlets.Float(1).tag(sync=True)
    texts: Any = traitlets.Dict().tag(sync=True)

    def show_map(self, state: LabState) -> None:
        sheet = next(drawing for drawing in state.lab.drawings if drawing.name == "map")
        self.image, self.points = svg_address(drawn(sheet, state.solution) or ""), []

    def show_kept(self, state: LabState, keys: Iterable[str] = _SHAPES) -> None:
        """What the student has drawn in these rows, and the stretch that a mark objects to."""
        kept = []
        for key in keys:
            mark, (colour, shape) = state.marks.rows.get(key), _SHAPES[key]
            if mark and mark.value is not None:
                kept.append({"row": key, "points": mark.value.tolist(), "colour": colour, "shape": shape})
            if mark and isinstance(mark.hint, ShownOnMap):
                kept.append({"points": mark.hint.points.tolist(), "colour": "red", "shape": "polyline", "fault": True})
        self.kept = kept


def _texts() -> dict[str, str]:
    return {"map": _("The map."), "readout": _("{length} mm, {angle}°"), "decimal": decimal_mark()}


class Beside(Board):
    """The map beside a live sheet. It has its own tools, and puts a measurement into the row that is being read."""

    rows: Any = traitlets.Dict().tag(sync=True)
    """For each row: the names of its lines, whether it is drawn, its size's row, and whether it is read by eye."""

    def __init__(self, state: LabState, sections: Sequence[Section]) -> None:
        self._state = state
        tools = {
            "closer": _("Zoom in"),
            "further": _("Zoom out"),
            "whole": _("Whole map"),
            "undo": _("Undo a point"),
            "clear": _("Clear"),
            "pencil": _("Pencil line"),
            "guide": _("Click to measure for {row}. Drag to move the map, and zoom with Ctrl and the wheel."),
            "by_eye": _("Read {row} from the frame, and type it."),
            "coarse": _("Zoom in to measure well."),
            "count": _("Points: {count} of {needed}"),
            "length": _("{value} mm"),
            "angle": "{value}°",
            "area": _("{value} mm²"),
            "points": _("These points"),
            "along": _("Distances from the first point"),
            "again": _("Edit {row}"),
        }
        rows = {
            row.key: {
                "lines": list(map(str, state.solution.values[row.over])) if row.over else [],
                "drawn": row.key in _SHAPES,
                "size": _SIZES.get(row.key),
                "by_eye": bool(row.unit.axis),
            }
            for section in sections
            for row in section.rows
        }
        super().__init__(texts=_texts() | {"tools": tools}, rows=rows)

    def follow(self) -> None:
        """Draw the map, which is slow, once the sheet is on the page."""
        self._state.watch(lambda: self.show_map(self._state), on="figure")
        self._state.watch(lambda: self.show_kept(self._state, [key for key in self.rows if key in _SHAPES]), on="work")


class MapPanel(widgets.VBox):
    def __init__(self, workbook: LabState, keeps: str = "") -> None:
        self._state = workbook
        self.status, self.readout = widgets.HTML(), widgets.HTML()
        self.board = Board(texts=_texts(), layout={"flex": "1 1 32em", "min_width": "0"})
        self.typed = widgets.Text(
            description=_("Or type points, in mm"),
            placeholder=_("north east; north east; …"),
            continuous_update=False,
            layout={"width": "95%"},
            style={"description_width": "initial"},
        )
        self.board.observe(lambda _change: self._measure(), "points")
        self.typed.observe(lambda _change: guarded(self._read_typed, self.status), "value")
        zoom = widgets.ToggleButtons(options={f"×{k}": k for k in (1, 2, 4)}, style={"button_width": "3.5em"})
        widgets.dlink((zoom, "value"), (self.board, "zoom"))
        tools = [
            zoom,
            button(_("Undo a point"), lambda: self._set(self.board.points[:-1]), self.status),
            button(_("Clear"), lambda: self._set([]), self.status),
            download_button(_("Download the map as PDF"), lambda: printable_map(workbook.solution), self.status),
        ]
        labels = {"route": _("Keep as my route"), "catchment": _("Keep as my catchment")}
        keeper = [button(labels[keeps], lambda: self.keep(keeps), self.status)] if keeps else []
        side = widgets.VBox([*keeper, self.status, self.readout], layout={"width": "23em"})
        desk = widgets.HBox([self.board, side], layout={"flex_flow": "row wrap", "grid_gap": "0.5em"})
        super().__init__([row_of(*tools), desk, self.typed])
        workbook.watch(self._new_map, on="figure")
        if keeps:
            workbook.watch(lambda: self.board.show_kept(workbook), on="work")
        self._measure()

    def keep(self, key: str) -> str:
        """Save the points as a row's answer, and give its mark."""
        if len(self.board.points) < 2:
            raise InputError(_("First click its points on the map, or type them."))
        self._state.keep(key, self.board.points)
        mark = self._state.marks.rows[key]
        return page.notice(f"{verdict_text(mark)}. {mark.hint}", "good" if mark.earned else "bad")

    def _set(self, points: list[list[float]]) -> None:
        self.board.points = points

    def _new_map(self) -> None:
        self.board.show_map(self._state)
        self.status.value = ""

    def _as_text(self) -> str:
        return "; ".join(" ".join(format_number(mm, 1) for mm in point) for point in self.board.points)

    def _read_typed(self) -> None:
        if self.typed.value == self._as_text():
            return
        points = SHAPE.read(self.typed.value) if self.typed.value.strip() else np.empty((0, 2))
        if objection := off_the_map(points):
            raise InputError(objection)
        self._set(points.tolist())

    def _measure(self) -> None:
        self.typed.value = self._as_text()
        self.readout.value = page.block(_measurements(np.array(self.board.points)))


def _measurements(points: Array) -> str:
    if len(points) < 2:
        return page.paragraph(
            _("Click two points for a length and an angle from grid north. Go on clicking for a path or an area.")
        )
    along, (north, east) = chainage(points), np.diff(points, axis=0).T
    angles = np.round(np.degrees(np.arctan2(east, north)), 1) % 360
    header = [Cell(text, "number") for text in ("", _("Leg, mm"), _("Sum, mm"), _("Angle, °"))]
    body = [
        [Cell(str(leg), "number", "muted"), *(Cell(format_number(value, 1), "number") for value in line)]
        for leg, line in enumerate(zip(np.diff(along), along[1:], angles, strict=True), 1)
    ]
    area = _("Area within the points: {area} mm²").format(area=format_number(ground_within(points).area, 0))
    return (page.paragraph(area) if len(points) > 2 else "") + page.tables([Table("", header, body)])
