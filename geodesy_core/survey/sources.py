"""A user's file, on disk or uploaded: its size, its kind and its encoding."""

import codecs
import io
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import closing, contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import IO, Any

from geodesy_core.survey.code_pages import reads_as_cyrillic
from geodesy_core.text.errors import InputError
from geodesy_core.text.language import _

MEGABYTE = 2**20
LARGEST_FILE = 50 * MEGABYTE
LARGEST_UNPACKED_WORKBOOK = 500 * MEGABYTE


@dataclass(frozen=True)
class Upload:
    name: str
    content: bytes


Source = Path | Upload


def open_bytes(source: Source, largest: int = LARGEST_FILE) -> IO[bytes]:
    if isinstance(source, Path) and not source.is_file():
        raise InputError(_("There is no file {file}.").format(file=source))
    size = source.stat().st_size if isinstance(source, Path) else len(source.content)
    if size > largest:
        raise _too_large(source, size, largest)
    return source.open("rb") if isinstance(source, Path) else io.BytesIO(source.content)


def _too_large(source: Source, size: int, largest: int) -> InputError:
    text = _("{file} holds {size} MB, and the limit is {limit} MB.")
    return InputError(text.format(file=source.name, size=-(-size // MEGABYTE), limit=largest // MEGABYTE))


def is_workbook(start: bytes) -> bool:
    return start.startswith(b"PK\x03\x04")


def detect_encoding(name: str, start: bytes) -> str:
    """UTF-8, UTF-16 or Windows-1251, from a file's first bytes."""
    if start.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError(_("{file} is an old or locked Excel file. Save it as XLSX or CSV.").format(file=name))
    if start.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return "utf-16"
    even, odd = start[::2].count(0), start[1::2].count(0)
    if max(even, odd) > len(start) / 20 and min(even, odd) <= max(even, odd) / 20:
        return "utf-16-le" if odd > even else "utf-16-be"
    if even + odd:
        raise InputError(_("{file} is neither text nor an XLSX workbook.").format(file=name))
    try:
        codecs.getincrementaldecoder("utf-8")().decode(start)
    except UnicodeDecodeError:
        if not reads_as_cyrillic(start):
            raise unknown_encoding(name) from None
        return "cp1251"
    return "utf-8-sig"


def unknown_encoding(name: str) -> InputError:
    return InputError(_("{file} is not in UTF-8, UTF-16 or Windows-1251. Save it as CSV UTF-8.").format(file=name))


@contextmanager
def open_workbook(source: Source, *, formulas: bool = False, largest: int = LARGEST_UNPACKED_WORKBOOK) -> Iterator[Any]:
    """An XLSX file for reading: its cells' saved values, or their formulas."""
    import openpyxl

    with open_bytes(source) as file, warnings.catch_warnings(action="ignore"):
        try:
            if (size := sum(entry.file_size for entry in zipfile.ZipFile(file).infolist())) > largest:
                raise _too_large(source, size, largest)
            with closing(openpyxl.load_workbook(file, read_only=True, data_only=not formulas)) as workbook:
                yield workbook
        except InputError:
            raise
        except Exception as error:  # a damaged workbook fails in the zip, XML or openpyxl layer, each in its own way
            raise InputError(_("{file} cannot be opened as an XLSX workbook.").format(file=source.name)) from error
