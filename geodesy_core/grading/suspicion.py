"""Whether a notebook's code reaches into the package, or alters it. It is judged by what it says, not by running it."""

import ast
import re
from collections.abc import Iterable, Iterator

from geodesy_core.marking.cells import python_tree, without_magics

_PERMITTED = re.compile(r"geodesy_core\.(notebook(?!\.(workbook|cells|state))|sheet\.maths|formula\.functions)\b")
_SOLVED = re.compile(r"\blab\.(solution|lab|marks)\b")


def _nodes(cells: Iterable[str]) -> Iterator[ast.AST]:
    for cell in cells:
        whole = python_tree(without_magics(cell))
        for tree in filter(None, [whole] if whole else (python_tree(line.strip()) for line in cell.splitlines())):
            yield from ast.walk(tree)


def _imported(node: ast.AST) -> Iterator[tuple[str, str]]:
    """What an import takes from the package, each with the name that it gets."""
    match node:
        case ast.Import(names=aliases):
            found = [(it.name, it.asname or it.name.partition(".")[0]) for it in aliases]
        case ast.ImportFrom(module=str(module), names=aliases):
            found = [(f"{module}.{it.name}", it.asname or it.name) for it in aliases]
        case ast.Call(
            func=ast.Name(id="__import__") | ast.Attribute(attr="import_module"),
            args=[ast.Constant(value=str(path)), *_],
        ):
            found = [(path, "")]
        case _:
            found = []
    return ((path, name) for path, name in found if path.startswith("geodesy_core"))


def reaches_inside(cells: Iterable[str]) -> bool:
    """Whether the code names parts of the package that a student has no use for."""
    suspect = [cell for cell in cells if "geodesy_core" in _PERMITTED.sub("", cell) or _SOLVED.search(cell)]
    return any(
        any(not _PERMITTED.match(path) for path, _name in _imported(node))
        or (isinstance(node, ast.Attribute) and _root(node) == "lab" and node.attr in ("solution", "lab", "marks"))
        for node in _nodes(suspect)
    )


def tampering(cells: Iterable[str]) -> str:
    """The first statement that replaces a part of the package or of `lab`."""
    nodes = list(_nodes(cell for cell in cells if re.search(r"geodesy_core|\.\w+\s*=(?!=)|setattr", cell)))
    ours = {"lab", *(name for node in nodes for _path, name in _imported(node))}
    for node in nodes:
        match node:
            case (
                ast.Assign(targets=[ast.Attribute() as target])
                | ast.Call(func=ast.Name(id="setattr"), args=[target, *_])
            ):
                if _root(target) in ours:
                    return ast.unparse(node)[:100]
    return ""


def _root(node: ast.AST) -> str | None:
    while isinstance(node, ast.Attribute):
        node = node.value
    return getattr(node, "id", None)
