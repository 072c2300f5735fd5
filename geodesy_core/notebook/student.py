"""Who works in this course folder: asked once, and offered to every lab that has not been told."""

import json
from contextlib import suppress
from dataclasses import asdict, dataclass
from pathlib import Path

from geodesy_core.sheet.lab import read_variant
from geodesy_core.text.language import LANGUAGES
from geodesy_core.text.safe import write_file


@dataclass(frozen=True)
class Student:
    variant: int = 1
    name: str = ""
    group: str = ""


def _path() -> Path:
    """A translation's folder shares the file of the folder above it."""
    folder = Path.cwd()
    return (folder.parent if folder.name in LANGUAGES else folder) / ".student.json"


def recall() -> Student:
    with suppress(OSError, ValueError, LookupError, TypeError):
        kept = json.loads(_path().read_bytes())
        return Student(read_variant(kept["variant"]), str(kept["name"]), str(kept["group"]))
    return Student()


def remember(student: Student) -> None:
    with suppress(OSError, UnicodeError):
        write_file(_path(), json.dumps(asdict(student), ensure_ascii=False))
