"""A department's own labs: TOML files beside course.toml. They hold formulas and text, and no Python."""

import re
from functools import cache, partial
from pathlib import Path

from geodesy_core import course
from geodesy_core.documents.own.definition import LabFile, OwnLab, read_lab
from geodesy_core.text.language import LANGUAGES

_LARGEST = 1_000_000
FILES: dict[str, LabFile] = {}
"""The lab files that have been found, by their labs' names."""


def find_own_labs(folder: Path) -> list[str]:
    """Make the labs in a course folder known to `find_lab`, and return their names. Each is read when first used."""
    folder = folder.resolve()
    above = folder.name in LANGUAGES or (folder.parent / "course.toml").is_file()
    paths = [path for place in [folder.parent] * above + [folder] for path in sorted(place.glob("*.[Tt][Oo][Mm][Ll]"))]
    files = [LabFile.of(path) for path in paths if path.stem not in ("course", *course.NAMES) and _is_a_lab(path)]
    for file in files:
        register(file)
    return [file.name for file in files]


def _is_a_lab(path: Path) -> bool:
    try:
        content = path.read_bytes() if path.stat().st_size < _LARGEST else b""
    except OSError:
        return False
    return bool(re.search(rb"\[\[ *(step|given)\b", content.replace(b"\0", b"")))


def register(file: LabFile) -> None:
    FILES[file.name] = file
    course.OWN[file.name] = partial(lambda it: _read(it).lab, file)


def own_lab(name: str) -> OwnLab:
    return _read(FILES[name])


_read = cache(read_lab)
