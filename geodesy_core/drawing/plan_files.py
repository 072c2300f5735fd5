"""A plan as a file: PDF or SVG on a standard sheet of paper, or DXF in ground metres."""

import io
from collections.abc import Iterable
from typing import Any

import numpy as np

from geodesy_core.drawing.figure import to_svg
from geodesy_core.drawing.plan import PAPERS, SCALES, Plan, Size, draw_plan, out_of_tolerance, rectangle, scale_text
from geodesy_core.drawing.signs import beside
from geodesy_core.text.errors import InputError
from geodesy_core.text.language import _, quoted
from geodesy_core.text.numbers import format_number

KINDS = ("pdf", "svg", "dxf")
_LAYERS = {"FRAME": 7, "GRID": 5, "TRAVERSE": 7, "DIAGONAL": 8, "STATIONS": 1, "NAMES": 7, "SIDES": 7, "DETAIL": 7}
"""With their AutoCAD colour numbers."""


def paper_for(plan: Plan, scale: int) -> Size:
    if (paper := plan.paper(scale)) is None:
        text = _("At {scale} the plan is larger than an A0 sheet. Choose {smaller} or smaller.")
        fitting = plan.fitting_scale(PAPERS, SCALES[0])
        raise InputError(text.format(scale=scale_text(scale), smaller=scale_text(fitting)))
    return paper


def plan_file(plan: Plan, scale: int, kind: str) -> bytes:
    if kind not in KINDS:
        raise InputError(_("A plan is saved as pdf, svg or dxf, not as {value}.").format(value=quoted(kind)))
    paper = paper_for(plan, scale)
    if kind == "dxf":
        return _dxf(plan, scale)
    if kind == "svg":
        return to_svg(draw_plan(plan, scale, paper)).encode()
    from matplotlib import rc_context

    content = io.BytesIO()
    with rc_context({"pdf.fonttype": 42}):
        draw_plan(plan, scale, paper).savefig(content, format="pdf", metadata={"CreationDate": None})
    return content.getvalue()


def _cad(point: complex) -> tuple[float, float]:
    """In CAD, X is east and Y is north."""
    return point.imag, point.real


def _dxf(plan: Plan, scale: int) -> bytes:
    """The scale sets only the grid's step and the size of texts and signs."""
    from ezdxf.enums import TextEntityAlignment
    from ezdxf.filemanagement import new
    from ezdxf.units import M

    document = new("R2010", units=M)
    document.styles.get("Standard").dxf.font = "arial.ttf"
    for name, colour in _LAYERS.items():
        document.layers.add(name, color=colour)
    document.layers.get("DIAGONAL").dxf.plot = 0
    space, metres = document.modelspace(), scale / 1000
    (low, high), (xs, ys) = plan.frame(scale), plan.grid(scale)

    def line(layer: str, points: Iterable[complex], close: bool = False) -> None:
        if corners := [_cad(point) for point in points if np.isfinite(point)]:
            space.add_lwpolyline(corners, close=close, dxfattribs={"layer": layer})

    def text(layer: str, point: complex, words: str, height: float = 2.5, **style: Any) -> None:
        words = words.replace("%", "%%%") if "%%" in words else words  # %%d would become a degree sign
        words = words.replace("^", "^ ")  # ^J would become a line break
        entity = space.add_text(words, height=height * metres, dxfattribs={"layer": layer, **style})
        entity.set_placement(_cad(point), align=TextEntityAlignment.MIDDLE_CENTER)

    line("FRAME", rectangle(low, high)[:-1], close=True)
    top = complex(high.real, (low + high).imag / 2)
    text("FRAME", top + 14 * metres, f"{plan.title}, {scale_text(scale)}", 4)
    if not plan.within_tolerance:
        text("FRAME", top + 7 * metres, out_of_tolerance(), color=1)
    line("FRAME", [high + metres * step for step in (6, 19, 16 - 1j, 16 + 1j, 19)])
    for x in xs:
        line("GRID", [complex(x, low.imag), complex(x, high.imag)])
        text("GRID", complex(x, low.imag - 3 * metres), format_number(x, 0), rotation=90)
    for y in ys:
        line("GRID", [complex(low.real, y), complex(high.real, y)])
        text("GRID", complex(low.real - 3 * metres, y), format_number(y, 0))
    line("TRAVERSE", [station.point for station in plan.stations], plan.closed)
    for side in plan.sides(scale):
        for words, above in ((side.rhumb, 2), (side.length, -2)):
            middle, rotation = beside(side.start, side.end, above * metres)
            text("SIDES", middle, words, 2, rotation=rotation)
    line("DIAGONAL", [station.point for station in plan.diagonal])
    line("DETAIL", plan.road)
    line("DETAIL", plan.pond, close=True)
    for tree in filter(np.isfinite, plan.trees):
        space.add_circle(_cad(tree), metres, dxfattribs={"layer": "DETAIL"})
    for station, way in plan.names():
        space.add_point(_cad(station.point), dxfattribs={"layer": "STATIONS"})
        space.add_circle(_cad(station.point), 0.7 * metres, dxfattribs={"layer": "STATIONS"})
        text("NAMES", station.point + way * 6 * metres, station.name)
    document.set_modelspace_vport(1.4 * (high - low).real, _cad((low + high) / 2))
    content = io.StringIO()
    document.write(content)
    return content.getvalue().encode()
