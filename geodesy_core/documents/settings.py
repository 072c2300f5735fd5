"""The instructor's course.toml."""

import re
import tomllib
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from geodesy_core.course import find_lab
from geodesy_core.documents.own import find_own_labs
from geodesy_core.sheet.lab import Lab
from geodesy_core.sheet.model import Row, look_up
from geodesy_core.text.errors import InputError
from geodesy_core.text.language import _, quoted

FILE_NAME = "course.toml"


@dataclass(frozen=True)
class Settings:
    institution: str = ""
    reveal: bool = True
    """Show the solved sheet."""
    pasted_numbers: bool = True
    """A right number earns its mark even where no formula stands behind it."""
    tolerance_factor: float = 1
    tolerances: Mapping[str, Mapping[str, float]] = field(default_factory=dict)
    """By lab and row, in the row's unit. The factor does not apply to these."""
    department: str = ""
    discipline: str = ""
    city: str = ""
    instructor: str = ""

    def tolerance(self, lab: Lab) -> Callable[[Row], float]:
        chosen = self.tolerances.get(lab.name, {})
        return lambda row: chosen.get(row.key, row.allowance * self.tolerance_factor)


def find_settings(folder: Path) -> Settings:
    """The settings beside the notebooks. A translation's folder shares those of the folder above it."""
    folder = folder.resolve()
    find_own_labs(folder)
    paths = [place / FILE_NAME for place in (folder, folder.parent)]
    return next((read_settings(path) for path in paths if path.is_file()), Settings())


def read_settings(path: Path) -> Settings:
    find_own_labs(path.parent)
    try:
        raw = path.read_bytes()
        entries = _parse(raw.decode("utf-16" if raw[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig"))
        return Settings(**{name: look_up(_READERS, name)(name, value) for name, value in entries.items()})
    except UnicodeDecodeError:
        raise InputError(_("{file}: save it with the UTF-8 encoding.").format(file=path)) from None
    except (InputError, OSError) as error:
        raise InputError(f"{path}: {error}") from None


def _parse(text: str) -> dict[str, Any]:
    try:
        return tomllib.loads(text)
    except tomllib.TOMLDecodeError as error:
        lines = text.split("\n")
        number = int(found[1]) if (found := re.search(r"line (\d+)", str(error))) else len(lines)
        cause = _('Write each setting once, like reveal = false, tolerance_factor = 1.5 or institution = "…".')
        message = _("Line {number}, {line}: {cause}")
        raise InputError(message.format(number=number, line=quoted(lines[number - 1].strip()), cause=cause)) from None


def _require(right: bool, name: str, value: Any, needed: str) -> Any:
    if not right:
        raise InputError(
            _("{name} is {value}, but must be {needed}.").format(name=name, value=quoted(value), needed=needed)
        )
    return value


def _text(name: str, value: Any) -> Any:
    return _require(isinstance(value, str), name, value, _("text in quotes"))


def _flag(name: str, value: Any) -> Any:
    return _require(isinstance(value, bool), name, value, _("true or false"))


def _positive(name: str, value: Any) -> Any:
    return _require(type(value) in (int, float) and 0 < value < 1e9, name, value, _("a number above zero"))


def _tolerances(name: str, by_lab: Any) -> dict[str, dict[str, float]]:
    tabled = isinstance(by_lab, dict) and all(isinstance(rows, dict) for rows in by_lab.values())
    _require(tabled, name, by_lab, _("a table for each lab, like [tolerances.direct]"))
    tolerances = {}
    for lab, chosen in ((find_lab(key), rows) for key, rows in by_lab.items()):
        rows = {row.key: row for row in lab.sheet.rows}
        tolerances[lab.name] = {look_up(rows, key).key: _positive(key, value) for key, value in chosen.items()}
    return tolerances


_READERS: dict[str, Callable[[str, Any], Any]] = {
    **dict.fromkeys(("institution", "department", "discipline", "city", "instructor"), _text),
    "reveal": _flag,
    "pasted_numbers": _flag,
    "tolerance_factor": _positive,
    "tolerances": _tolerances,
}
