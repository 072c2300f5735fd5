"""Each room imports only those before it, and no module imports itself by any way round."""

import ast
from graphlib import TopologicalSorter

import pytest

from tests.support import ROOT

ROOMS = [
    *("text", "geodesy", "formula", "sheet", "marking"),
    *("drawing", "survey", "course", "documents", "grading", "notebook", "cli"),
]
MODULES = {
    ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__"): path
    for path in (ROOT / "geodesy_core").rglob("*.py")
}


def imports(module):
    """Every import, those inside functions and those for type checking too."""
    found = set()
    for node in ast.walk(ast.parse(MODULES[module].read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            found |= {alias.name for alias in node.names}
        elif isinstance(node, ast.ImportFrom):
            whole = [f"{node.module}.{alias.name}" for alias in node.names]
            found |= {name if name in MODULES else node.module for name in whole}
    return found


def test_every_folder_is_a_room():
    assert {name.split(".")[1] for name in MODULES if name.count(".") > 1} == set(ROOMS)


@pytest.mark.parametrize("room", ROOMS)
def test_a_room_imports_only_those_before_it(room):
    allowed = ROOMS[: ROOMS.index(room) + 1]
    used = {name for module in MODULES if f"{module}.".startswith(f"geodesy_core.{room}.") for name in imports(module)}
    ours = {name for name in used if name.startswith("geodesy_core")}
    assert {name for name in ours if name not in MODULES or f"{name}.".split(".")[1] not in allowed} == set()
    assert room == "notebook" or not used & {"ipywidgets", "anywidget"}


def test_there_is_no_circle():
    order = TopologicalSorter({module: imports(module) & MODULES.keys() for module in MODULES}).static_order()
    assert len(list(order)) == len(MODULES)
