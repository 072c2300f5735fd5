"""Writing without harm: users' text stays text, and a file is replaced whole or not at all."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from geodesy_core.text.errors import InputError
from geodesy_core.text.language import _

_STARTS_A_FORMULA = ("=", "+", "-", "@", "\t", "\r")


def inert(value: Any) -> Any:
    """A CSV cell that no spreadsheet will run as a formula. Signed numbers and angles are left alone."""
    risky = isinstance(value, str) and value.lstrip(" ").startswith(_STARTS_A_FORMULA)
    return f"'{value}" if risky and not re.fullmatch(r"[+-][\d .,:°′″'\"]*(\d[eE][+-]?\d+)?", value) else value


def as_typed(text: str) -> str:
    """A cell without the apostrophe that `inert` gave it."""
    return text[1:] if text.startswith("'") and text[1:].startswith(_STARTS_A_FORMULA) else text


def file_stem(text: str) -> str:
    """A user's text as part of a file name on any system."""
    return re.sub(r"[^\w-]+", "_", text).strip("_")[:60]


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """A draft to write to, which takes the path's place only once it is complete."""
    path.parent.mkdir(parents=True, exist_ok=True)
    draft = path.with_name(f".{path.stem}.part{path.suffix}")
    try:
        yield draft
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)


def write_file(path: Path, content: bytes | str) -> None:
    with replacing(path) as draft:
        draft.write_bytes(content.encode() if isinstance(content, str) else content)


def write_new(path: Path, content: bytes) -> bool:
    """Write a file unless it exists, and say whether it was written."""
    path.parent.mkdir(parents=True, exist_ok=True)
    try:
        with path.open("xb") as file:
            file.write(content)
    except FileExistsError:
        return False
    return True


def require_suffix(path: Path, *suffixes: str) -> str:
    if path.suffix.lower() not in suffixes:
        message = _("Cannot write {file}: its name must end in one of {suffixes}.")
        raise InputError(message.format(file=path, suffixes=", ".join(suffixes)))
    return path.suffix.lower()
