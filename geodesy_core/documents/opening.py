"""The line `lab = open_lab(...)`, which is where a notebook keeps its variant, its student and their data."""

import ast
import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from geodesy_core.sheet.model import plain


@dataclass(frozen=True)
class Opening:
    lab: str
    variant: int = 1
    name: str = ""
    group: str = ""
    lang: str = "en"
    givens: Mapping[str, Any] = field(default_factory=dict)
    """The givens that the student has edited."""
    data: Mapping[str, Any] = field(default_factory=dict)
    """What the student has drawn or uploaded."""

    @property
    def call(self) -> str:
        """One line of Python that reads back as this opening."""
        arguments = {"variant": self.variant, "name": self.name, "group": self.group}
        arguments |= {"lang": self.lang} if self.lang != "en" else {}
        arguments |= {key: value for key, value in (("givens", self.givens), ("data", self.data)) if value}
        listed = ", ".join(f"{key}={_literal(plain(value))}" for key, value in arguments.items())
        return f"open_lab({_literal(self.lab)}, {listed})"


def _literal(value: Any) -> str:
    if isinstance(value, str):
        return '"' + "".join('\\"' if letter == '"' else repr(letter)[1:-1] for letter in value) + '"'
    if isinstance(value, dict):
        return "{" + ", ".join(f"{_literal(key)}: {_literal(item)}" for key, item in value.items()) + "}"
    return f"[{', '.join(map(_literal, value))}]" if isinstance(value, list) else repr(value)


def find_call(source: str) -> str | None:
    """The text of a cell's last open_lab(...) call."""
    if "open_lab" not in source:
        return None
    source = re.sub(r"(?m)^[%!]", "#", source)
    try:
        nodes = ast.walk(ast.parse(source))
    except (SyntaxError, ValueError, RecursionError, MemoryError):
        return None
    calls = [node for node in nodes if isinstance(node, ast.Call) and getattr(node.func, "id", "") == "open_lab"]
    return ast.get_source_segment(source, calls[-1]) if calls else None
