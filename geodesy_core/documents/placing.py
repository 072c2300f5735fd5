"""Where a report puts each given and each figure: beside the section that it belongs to."""

import re
from collections import defaultdict
from collections.abc import Sequence

from geodesy_core.documents.lessons import lesson, lesson_names
from geodesy_core.drawing.figure import Illustration
from geodesy_core.marking.cells import MARKED
from geodesy_core.sheet.lab import Drawing, Lab
from geodesy_core.sheet.model import Given, Quantity, Section, Sheet

START, END = "<start>", "<end>"
"""Places before all the sections, and after them."""
_FEW_GIVENS = 18


def givens_by_place(sheet: Sheet, sections: Sequence[Section]) -> dict[str, list[Quantity]]:
    """A few givens stand together. Many are several problems, and each goes to the section that first needs it.

    A row of a section that was left out counts as a given, and a given that only such a section needs is dropped.
    """
    own = {row.key for section in sections for row in section.rows}
    first = {
        key: section.name
        for section in reversed(sections)
        for row in section.rows
        for key in row.inputs
        if row.tree or isinstance(sheet.quantities[key], Given)
    }
    used = {key for row in sheet.rows for key in row.inputs}
    kept = [it for key, it in sheet.quantities.items() if key not in own and (key in first or key not in used)]
    kept = [it for it in kept if it.key != it.over and (isinstance(it, Given) or it.key in first)]
    places = defaultdict(list)
    for quantity in kept:
        places[first.get(quantity.key, START) if len(kept) > _FEW_GIVENS else START].append(quantity)
    return places


def drawings_by_place(lab: Lab, sections: Sequence[Section]) -> dict[str, list[Drawing]]:
    """Where the lab's lesson shows a drawing, but not before the rows that it shows. It needs them all."""
    in_lesson, places = _as_in_the_lesson(lab), defaultdict(list)
    rows = {row.key for section in sections for row in section.rows}
    for drawing in lab.drawings:
        if isinstance(drawing, Illustration) or not rows.issuperset(drawing.answers):
            continue
        lesson_place = in_lesson.get(drawing.name)
        shown = [
            it.name for it in sections if it.name == lesson_place or any(row.key in drawing.answers for row in it.rows)
        ]
        if shown:
            places[shown[-1]].append(drawing)
        else:  # a map that shows no answer is one of the givens
            places[lesson_place or (START if drawing.true_scale else END)].append(drawing)
    return places


def _as_in_the_lesson(lab: Lab) -> dict[str, str]:
    """A figure goes with the step under whose explanation it stands, above that step's work or below it."""
    name = f"{lab.slug}.ipynb"
    places: dict[str, str] = {}
    place, waiting, explained = START, list[str](), False
    for cell in lesson(name)["cells"] if name in lesson_names() else ():
        source = "".join(cell["source"])
        if cell["cell_type"] != "code":
            explained = True
        elif MARKED.match(source) and (step := re.search(r"def (\w+)", source)):
            place, explained = lab.sheet.steps[step[1]].name, False
            places |= dict.fromkeys(waiting, place)
            waiting = []
        elif "lab.check(" in source:
            break
        elif "lab.figure(" in source:
            names = [it for it in re.findall(r'"([^"]+)"', source) if it not in places]
            places |= dict.fromkeys(names, place)
            waiting += names if explained else []
    return places
