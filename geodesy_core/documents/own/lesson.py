"""The notebook of a department's own lab, in the rhythm of ours. Its fixed paragraphs are ours too, and so get translated."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from geodesy_core.documents.opening import Opening
from geodesy_core.documents.own.definition import OwnLab
from geodesy_core.marking.template import work_cell
from geodesy_core.text.language import _
from geodesy_core.text.numbers import format_short

_HOW = "Type each row's formula in its box, as in Excel, and press **Enter**. As in Excel, `sin`, `cos` and `tan` want radians."
_EXPLORE = (
    "Guess first. Then click the cell below and press **Shift+Enter**: it runs your own sheet many times. "
    "Change its numbers as you like."
)


def own_lesson(own: OwnLab) -> dict[str, Any]:
    cells = []
    for place, (kind, source) in enumerate((it for it in _cells(own) if it[1].strip()), 1):
        cell: dict[str, Any] = {
            "cell_type": "markdown",
            "id": f"cell-{place:02}",
            "metadata": {},
            "source": source.strip(),
        }
        if kind != "text":
            folded = {"jupyter": {"source_hidden": True}} if kind == "plumbing" else {}
            cell |= {"cell_type": "code", "execution_count": None, "outputs": [], "metadata": folded}
        cells.append(cell)
    kernel = {"display_name": "Python 3 (ipykernel)", "language": "python", "name": "python3"}
    return {"cells": cells, "metadata": {"kernelspec": kernel}, "nbformat": 4, "nbformat_minor": 5}


def _cells(own: OwnLab) -> Iterator[tuple[str, str]]:
    lab = own.lab
    yield "text", f"# {lab.heading}\n\n**{_('Aim')}.** {lab.aim}"
    yield "plumbing", f"from geodesy_core.notebook import open_lab\n\nlab = {Opening(lab.name).call}"
    yield "text", "## 1. Your variant"
    yield "plumbing", "lab.choose()"
    yield "text", f"## 2. The method, and your work\n\n{own.lesson.strip()}\n\n{_HOW}"
    for step, section in lab.sheet.steps.items():
        yield "text", own.steps[section.name]
        yield "code", work_cell(lab.sheet, step)
    if lab.solve(1).controls:
        yield "text", f"## 3. {_('Controls')}"
        yield "plumbing", "lab.check()"
    yield "text", "## 4. The worked example and the solved sheet"
    yield "plumbing", "lab.worked_example()"
    yield "plumbing", "lab.sheet()"
    yield from _explore(own)
    yield "text", "## 6. Questions for the defence\n\nWrite each answer in its box. **Tab** moves to the next one."
    for number, question in enumerate(own.questions, 1):
        yield "text", f"**{_('Question {number}').format(number=number)}.** {' '.join(question.split())}"
        yield "text", "**Answer:**"
    yield "text", "**Conclusion.** Say in a few sentences what you found, and how far it can be trusted."
    yield "text", "**Answer:**"
    yield (
        "text",
        "## 7. Hand in\n\nHand in this notebook, and the report or the workbook if your instructor asks for them.",
    )
    yield "plumbing", "lab.hand_in()"


def _explore(own: OwnLab) -> Iterator[tuple[str, str]]:
    """The last row of one value, against the last given that it depends on."""
    sheet = own.lab.sheet
    single = [row for row in sheet.rows if not row.over]
    row = next((row for row in reversed(single) if row.result), single[-1] if single else None)
    givens = [given for given in sheet.givens if row and given.key in sheet.above(row.key)]
    if row and givens:
        given = givens[-1]
        reach = (
            format_short(np.max(np.abs(own.lab.variant(1)[given.key])) / 100 or 1, 1)
            .replace(",", ".")
            .replace("\u202f", "")
        )
        call = f'lab.explore("{given.key}{"[0]" * bool(given.over)}", -{reach}, {reach}, added=True)'
        question = _("What happens to your `{row}` when `{given}` is a little off?").format(
            row=row.key, given=given.key
        )
        yield "text", f"## 5. Explore\n\n{question}\n\n{_EXPLORE}"
        yield "code", f'table = {call}\ntable.plot(y=["{row.key}"], ylabel=lab.unit("{row.key}"), grid=True);'
