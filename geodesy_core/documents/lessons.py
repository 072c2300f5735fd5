"""The shipped notebooks: English as stored, other languages and solved copies made from it."""

import hashlib
import json
import os
import re
from collections.abc import Collection
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

from geodesy_core.course import find_lab
from geodesy_core.documents.opening import Opening, find_call
from geodesy_core.documents.own import FILES, find_own_labs, own_lab
from geodesy_core.documents.own.lesson import own_lesson
from geodesy_core.documents.parts import without_sections
from geodesy_core.documents.settings import FILE_NAME, Settings, find_settings, read_settings
from geodesy_core.marking.cells import MARKED
from geodesy_core.marking.template import work_cell
from geodesy_core.sheet.lab import Solution
from geodesy_core.text.language import LANGUAGES, speaking, translations
from geodesy_core.text.safe import write_new

_PACKAGE = Path(__file__).parents[1]
LESSONS = _PACKAGE / "labs" if (_PACKAGE / "labs").is_dir() else _PACKAGE.parent / "labs"
"""Inside the package when installed from a wheel, and beside it in a checkout."""
START = "00-start-here.ipynb"
EDITION = "geodesy_edition"
"""The key, in a notebook's metadata, of the digest by which `start` knows an older lesson."""
LEFT_OUT = "geodesy_left_out"
"""The key of the sections that it was made without."""
MATHS = re.compile(r"\$\$.+?\$\$|\$[^$\n]+\$", re.DOTALL)
_LANGUAGE_LINKS = re.compile(r"^\[English\]\(.*", re.MULTILINE)

Notebook = dict[str, Any]


def lesson_names() -> list[str]:
    return sorted(path.name for path in LESSONS.glob("*.ipynb"))


@cache
def _stored(name: str) -> str:
    return (LESSONS / name).read_text(encoding="utf-8")


def _own_name(name: str) -> str:
    own = Path(name).stem.partition("-")[2]
    return own if own in FILES else ""


def installed_names() -> list[str]:
    """Our lessons, and those of the department's own labs."""
    return [*lesson_names(), *(f"{find_lab(name).slug}.ipynb" for name in FILES)]


def edition(name: str) -> str:
    """A digest of what a lesson is made from."""
    text = FILES[own].content if (own := _own_name(name)) else _stored(name).encode()
    return hashlib.sha256(text).hexdigest()[:12]


def paragraphs(markdown: str) -> list[str]:
    """The units of translation."""
    return markdown.split("\n\n")


def has_words(paragraph: str) -> bool:
    prose = re.sub(r"(?s)```.*?```", "", MATHS.sub("", paragraph))
    return bool(re.search("[A-Za-z]{2}", prose) or r"\text{" in paragraph) and not _LANGUAGE_LINKS.match(paragraph)


def lesson(name: str, lang: str = "en", solved: Solution | None = None, *, left_out: Collection[str] = ()) -> Notebook:
    """A notebook in a language, less the sections `left_out`. With `solved`, its variant is set and its work is done."""
    with speaking(lang):
        notebook: Notebook = own_lesson(own_lab(own)) if (own := _own_name(name)) else json.loads(_stored(name))
        if left_out := solved.left_out if solved else left_out:
            notebook["cells"] = without_sections(notebook["cells"], find_lab(Path(name).stem).sheet, left_out)
            notebook["metadata"][LEFT_OUT] = sorted(left_out)
        notebook["metadata"] |= {"geodesy_labs": {"lang": lang}, EDITION: edition(name)}
        for cell in notebook["cells"]:
            source = "".join(cell["source"])
            source = _code(source, name, lang, solved) if cell["cell_type"] == "code" else _prose(source, lang)
            cell["source"] = source.splitlines(keepends=True)
    return notebook


def _code(source: str, name: str, lang: str, solved: Solution | None) -> str:
    if call := find_call(source):
        opening = Opening(find_lab(Path(name).stem).name, (solved and solved.variant) or 1, lang=lang)
        return source.replace(call, opening.call)
    if MARKED.match(source) and (task := re.search(r"def (\w+)", source)):
        return work_cell(find_lab(Path(name).stem).sheet, task[1], solved.values if solved else None)
    return source.replace('lang="en"', f'lang="{lang}"')


def _prose(source: str, lang: str) -> str:
    if lang == "en":
        return source
    translated = translations(lang, "lessons")
    text = "\n\n".join(translated.get(paragraph, paragraph) for paragraph in paragraphs(source))
    return MATHS.sub(lambda maths: _slavic_maths(maths[0]), text)


def _slavic_maths(latex: str) -> str:
    names = {"tan": "tg", "cot": "ctg", "arctan": "arctg", "sinh": "sh"}
    latex = re.sub(rf"\\({'|'.join(names)})(?![a-z])", lambda name: rf"\operatorname{{{names[name[1]]}}}", latex)
    return re.sub(r"(?<=\d)\.(?=\d)", "{,}", latex)


def as_text(notebook: Notebook) -> str:
    return json.dumps(notebook, ensure_ascii=False, indent=1) + "\n"


def installed_lesson(name: str, lang: str, folders: dict[str, Path], settings: Settings | None = None) -> Notebook:
    """A lesson as its folder's course.toml sets it, with its links to the other languages' folders."""
    links = " · ".join(
        f"[{title}]({Path(os.path.relpath(folders[other] / START, folders[lang])).as_posix()})"
        for other, title in LANGUAGES.items()
    )
    notebook = lesson(name, lang, left_out=_left_out(name, settings or find_settings(folders[lang])))
    for cell in notebook["cells"]:
        cell["source"] = [_LANGUAGE_LINKS.sub(links, line) for line in cell["source"]]
    return notebook


def personal_lesson(name: str, opening: Opening, settings: Settings) -> Notebook:
    """A lesson for one student, with their name and variant in it. It stands alone, in their language."""
    notebook = lesson(name, opening.lang, left_out=_left_out(name, settings))
    for cell in notebook["cells"]:
        source = _LANGUAGE_LINKS.sub("", "".join(cell["source"]))
        if cell["cell_type"] == "code" and (call := find_call(source)):
            source = source.replace(call, opening.call)
        cell["source"] = source.splitlines(keepends=True)
    return notebook


def _lab_of(name: str) -> str:
    """Empty for a notebook that is no lab."""
    return "" if name == START else Path(name).stem.partition("-")[2]


def _left_out(name: str, settings: Settings) -> list[str]:
    return settings.left_out(find_lab(_lab_of(name))) if _lab_of(name) in settings.lab else []


def lacking_parts(folders: dict[str, Path]) -> list[tuple[str, Path]]:
    """The lessons made without a part that the course has since set, each with its language."""
    found = []
    for lang, place in folders.items():
        settings = find_settings(place)
        for name in installed_names():
            with suppress(OSError, ValueError, LookupError, TypeError):
                if set(json.loads((place / name).read_bytes())["metadata"][LEFT_OUT]) - set(_left_out(name, settings)):
                    found.append((lang, place / name))
    return found


def settings_files(source: Path | None = None) -> dict[str, bytes]:
    """A course.toml and its tables of givens, by name: the one given, or else the one beside the shipped lessons."""
    path = source or LESSONS / FILE_NAME
    return read_settings(path).tables() | {FILE_NAME: path.read_bytes()} if path.is_file() else {}


def samples() -> dict[Path, bytes]:
    """The files that lessons open, by their paths from a lesson."""
    paths = sorted(LESSONS.glob("data/**/*"))
    return {path.relative_to(LESSONS): path.read_bytes() for path in paths if path.is_file()}


def own_files(labs: Collection[str] | None = None) -> dict[str, bytes]:
    """The files of these labs of the department's, or of all that have been found. One with a mistake in it is refused."""
    own = [file for file in FILES.values() if (labs is None or file.name in labs) and find_lab(file.name)]
    files = {f"{file.name}.toml": file.content for file in own}
    return files | {file.table.name: file.table.content for file in own if file.table}


def _install_own_labs(folder: Path) -> int:
    """Copy the lab files found elsewhere, where the folder has none of its own by that name."""
    added = sum(write_new(folder / name, content) for name, content in own_files().items())
    find_own_labs(folder)
    return added


def install_course(folder: Path, lang: str, course: Path | None = None) -> tuple[dict[str, Path], int]:
    """Add whatever is missing, never overwriting. Returns each language's folder, and how many files were added.

    The language that a folder was first made in lies at its top, and each other one in a subfolder.
    `course` is the course.toml to copy, where the folder has none.
    """
    home = _language_of(folder) or lang
    folders = {code: folder if code == home else folder / code for code in LANGUAGES}
    copied = settings_files(course)
    added = sum(write_new(folder / name, content) for name, content in copied.items()) + _install_own_labs(folder)
    settings = find_settings(folder)
    names = [name for name in installed_names() if not settings.labs or _lab_of(name) in ("", *settings.labs)]
    for code, place in folders.items():
        for name in (name for name in names if not (place / name).exists()):
            added += write_new(place / name, as_text(installed_lesson(name, code, folders, settings)).encode())
        added += sum(write_new(place / path, content) for path, content in samples().items())
    return folders, added


def _language_of(folder: Path) -> str | None:
    try:
        lang = json.loads((folder / START).read_bytes())["metadata"]["geodesy_labs"]["lang"]
    except (OSError, ValueError, LookupError, TypeError):
        lang = None
    if lang in tuple(LANGUAGES):
        return str(lang)
    elsewhere = [code for code in LANGUAGES if not (folder / code).is_dir()]
    return elsewhere[0] if elsewhere and any((folder / name).exists() for name in lesson_names()) else None
