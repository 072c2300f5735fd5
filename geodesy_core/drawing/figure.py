"""What all figures share: colours, a blank figure, and SVG. Matplotlib loads only when one is drawn."""

import io
import re
from functools import lru_cache
from typing import TYPE_CHECKING, Any

from geodesy_core.marking.verdicts import Marks
from geodesy_core.sheet.lab import Drawing, Solution
from geodesy_core.text.language import decimal_mark, language

if TYPE_CHECKING:
    from matplotlib.figure import Figure

INK = "#22272e"
BLUE = "#1565c0"
RED = "#c62828"
GREEN = "#2e7d32"
AMBER = "#b26a00"
GREY = "#8a939e"
PALE = "#eef3f9"


class Illustration(Drawing):
    """It belongs to a worked example, so the lesson shows it and a report does not."""


class Signed(Drawing):
    """It has a title block. Where the author is known, their name is among its values, as "author"."""


def new_figure(width: float = 6.5, height: float = 4.2) -> "Figure":
    """A figure, in inches, outside pyplot. Place axes by hand: automatic layout doubles the drawing time."""
    from matplotlib.figure import Figure

    return Figure(figsize=(width, height))


def bare_axes(figure: "Figure", box: tuple[float, float, float, float] = (0.02, 0.02, 0.96, 0.96)) -> Any:
    """Axes for a diagram: equal scales, no frame."""
    axes = figure.add_axes(box, aspect="equal", xticks=[], yticks=[])
    axes.set_axis_off()
    return axes


def to_svg(figure: "Figure") -> str:
    """The figure at its own size, the same bytes every time, with the language's decimal mark on its axes."""
    from matplotlib import rc_context

    for axis in (axis for axes in figure.axes for axis in (axes.xaxis, axes.yaxis) if decimal_mark() != "."):
        formatter: Any = axis.get_major_formatter()
        formatter.format_ticks = lambda ticks, plain=formatter.format_ticks: [
            re.sub(r"(?<=\d)\.(?=\d)", decimal_mark(), label) for label in plain(ticks)
        ]
    text = io.StringIO()
    with rc_context({"svg.hashsalt": "geodesy"}):
        figure.savefig(text, format="svg", metadata={"Date": None, "Creator": None})
    return text.getvalue()


@lru_cache(maxsize=8)
def _solved_svg(drawing: Drawing, solution: Solution, _language: str) -> str:
    """Drawn once for the page, its panels and the report."""
    return to_svg(drawing.draw(solution.values))


def drawn(drawing: Drawing, solution: Solution, marks: Marks | None = None, author: str = "") -> str | None:
    """The drawing as SVG. With `marks`, one that gives answers away is made from the student's own rows,
    and is None until they are done and can be drawn."""
    signature = {"author": author} if author and isinstance(drawing, Signed) else {}
    if marks is None or not drawing.answers:
        return (
            to_svg(drawing.draw({**solution.values, **signature}))
            if signature
            else _solved_svg(drawing, solution, language())
        )
    if any(marks.rows[key].value is None for key in drawing.answers if key in marks.rows):
        return None
    try:
        return to_svg(drawing.draw({**marks.own, **signature}))
    except (ArithmeticError, LookupError, ValueError):
        return None
