"""What may run when a notebook is opened: our own lesson cells, and plain formulas. The plugin asks, and does as told.

A cell's own text is never sent to be run. Each statement that passes is written out afresh from its syntax tree.
"""

import ast
import json
import sys
from contextlib import suppress
from pathlib import Path
from typing import Any

from IPython.core.getipython import get_ipython

from geodesy_core.course import find_lab
from geodesy_core.documents.opening import find_call
from geodesy_core.documents.own import find_own_labs
from geodesy_core.marking.cells import is_work_cell, python_tree, without_magics
from geodesy_core.marking.work import Work
from geodesy_core.notebook.saving import PAGE, running, tell_plugin
from geodesy_core.sheet.model import Sheet
from geodesy_core.text.errors import InputError
from geodesy_core.text.language import LANGUAGES, _, speaking

PANELS = {
    "geodesy_core.notebook": {"open_lab"},
    "geodesy_core.notebook.adjustment": {"own_network", "whole_example"},
    "geodesy_core.notebook.converter": {"converter"},
    "geodesy_core.notebook.instructor": {"grading_panel", "handout_panel", "key_panel", "settings_panel"},
    "geodesy_core.notebook.map": {"map_download", "show_example_map", "show_map"},
    "geodesy_core.notebook.start": {"course_panel"},
    "geodesy_core.notebook.traverse": {"faulty_journal", "own_traverse", "plan_downloads"},
}
"""What lessons import. Each only displays, and acts only when a button is pressed."""
LESSON_CELLS = {"formulas", "worked_example", "choose", "given_rows", "sheet", "figure", "check", "hand_in"}
_CALLABLE = {name for names in PANELS.values() for name in names}


def plan(message: str) -> None:
    """Tell the plugin what to run for each cell, and which cells hold more than that."""
    sent = json.loads(message)
    PAGE.token, PAGE.cells = sent["page"], dict(sent["cells"])
    PAGE.notes = sent["notes"]
    find_own_labs(Path.cwd())
    shell = get_ipython()
    if shell and _let_neighbours_be_imported not in shell.events.callbacks["pre_run_cell"]:
        shell.events.register("pre_run_cell", _let_neighbours_be_imported)
    with speaking(sent["lang"] if sent["lang"] in LANGUAGES else "en"):
        held = _(
            "This cell holds Python of its own, which never runs by itself. If you trust it, press Shift+Enter in it."
        )
    tell_plugin(plan=steps(PAGE.cells), held=held)


def steps(cells: dict[str, str]) -> list[dict[str, Any]]:
    """In the order to run them: the opening, the sheets, and then what is slower to draw."""
    sheet = _sheet(cells)
    work = Work(sheet, list(cells.values())) if sheet else None
    planned = []
    for place, (cell, source) in enumerate(cells.items()):
        is_work = bool(sheet and is_work_cell(sheet, source))
        tree = python_tree(without_magics(source)) or ast.Module([], [])
        safe = [it for it in tree.body if _is_ours(it)]
        code = [ast.unparse(it) for it in safe]
        if work and is_work:
            code, held = [*code, f"_geodesy_lab.show_cell({cell!r})"], work.runs_code(place)
        else:
            whole = python_tree(source)
            held = (not whole or len(safe) < len(whole.body)) and "lab.explore(" not in source
        text = "\n".join(code)
        stage = 0 if "open_lab(" in text else 1 if is_work or "lab.choose(" in text else 2
        planned.append({"cell": cell, "code": text, "stage": stage, "held": held, "fold": bool(code) and not held})
    return sorted(planned, key=lambda step: step["stage"])


def _sheet(cells: dict[str, str]) -> Sheet | None:
    for call in filter(None, map(find_call, reversed(cells.values()))):
        with suppress(InputError, ValueError, IndexError, AttributeError):
            return find_lab(ast.literal_eval(ast.parse(call, mode="eval").body.args[0])).sheet  # type: ignore[attr-defined]
    return None


def _is_ours(statement: ast.stmt) -> bool:
    match statement:
        case ast.ImportFrom(module=str(module), names=names, level=0):
            return all(it.name in PANELS.get(module, ()) and not it.asname for it in names)
        case ast.Assign(targets=[ast.Name(id="lab")], value=ast.Call(func=ast.Name(id="open_lab")) as call):
            return _has_plain_arguments(call)
        case ast.Assign(targets=[ast.Name(id=name)], value=ast.Constant()):
            return name not in (*_CALLABLE, "lab") and not name.startswith("_")
        case ast.Expr(ast.Call(func=ast.Attribute(value=ast.Name(id="lab"), attr=method)) as call):
            return method in LESSON_CELLS and _has_plain_arguments(call)
        case ast.Expr(ast.Call(func=ast.Name(id=function)) as call):
            return function in _CALLABLE and _has_plain_arguments(call)
    return False


def _has_plain_arguments(call: ast.Call) -> bool:
    """Values written out, and names, which call nothing."""
    plain = (ast.Constant, ast.List, ast.Tuple, ast.Dict, ast.UnaryOp, ast.USub, ast.Name, ast.Load, ast.keyword)
    return all(isinstance(node, plain) for part in (*call.args, *call.keywords) for node in ast.walk(part))


def _let_neighbours_be_imported(_cell: object) -> None:
    """The plugin takes the notebook's folder off Python's path. It comes back, last, once the user runs a cell."""
    if not running().automatic and "" not in sys.path:
        sys.path.append("")
