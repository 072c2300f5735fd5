"""A lesson without the parts that a course leaves out. This works on the English, before it is translated."""

import re
from collections.abc import Collection, Iterator, Sequence
from typing import Any

from geodesy_core.marking.cells import MARKED
from geodesy_core.sheet.model import Sheet

Cell = dict[str, Any]
_STEP = re.compile(r"(?m)^(### |\*\*(Step|Part) )")
_GIVEN_ROWS: Cell = {
    "cell_type": "code",
    "execution_count": None,
    "id": "given-rows",
    "metadata": {"jupyter": {"source_hidden": True}},
    "outputs": [],
    "source": "lab.given_rows()",
}


def without_sections(cells: Sequence[Cell], sheet: Sheet, left_out: Collection[str]) -> list[Cell]:
    """A step goes with the explanation above it and the figures below it, and so does an Explore of its rows."""
    texts = ["".join(cell["source"]) for cell in cells]
    first = next(place for place, text in enumerate(texts) if "lab.choose(" in text) + 1
    dropped = {place for place, section in _owners(cells, sheet, first) if section in left_out}
    absent = {row.key for section in sheet.named(left_out) for row in section.rows}
    for place, text in enumerate(texts):
        if "lab.explore(" in text and not absent.isdisjoint(re.findall(r"""["'](\w+?)(?:_error)?["']""", text)):
            dropped |= {place, place - 1} if cells[place - 1]["cell_type"] == "markdown" else {place}
    rest = [cell for place, cell in enumerate(cells) if place >= first and place not in dropped]
    if first in dropped:  # the lab's introduction, which may run on into its first step
        step = _STEP.search(texts[first])
        introduction = cells[first] | {"source": texts[first][: step.start() if step else None].strip()}
        tools = [] if step or MARKED.match(texts[first + 1]) else [cells[first + 1]]
        rest[:0] = [introduction, *(cell for cell in tools if cell["cell_type"] == "code")]
    return [*cells[:first], dict(_GIVEN_ROWS), *rest]


def _owners(cells: Sequence[Cell], sheet: Sheet, first: int) -> Iterator[tuple[int, str]]:
    """The place of each cell that belongs to a section, with the section's name."""
    waiting: list[int] = []
    section = ""
    for place, cell in enumerate(cells[first:], first):
        text = "".join(cell["source"])
        if MARKED.match(text) and (step := re.search(r"def (\w+)", text)):
            section = sheet.steps[step[1]].name
            yield from ((it, section) for it in (*waiting, place))
            waiting = []
        elif waiting or cell["cell_type"] == "markdown":
            waiting.append(place)
        else:
            yield place, section
