"""Short answers to the lessons' questions, for the instructor at the oral defence. They are model-written."""

import importlib
from collections.abc import Mapping
from functools import cache
from importlib.util import find_spec
from pkgutil import iter_modules
from zlib import crc32

from geodesy_core import course
from geodesy_core.documents.answers import QUESTION
from geodesy_core.documents.lessons import lesson
from geodesy_core.text.language import LANGUAGES, _


def model_answer(lab: str, question: str) -> str:
    """For a question as it stands in a notebook of any language. Empty for one that the lesson no longer asks."""
    return _(_by_wording(lab).get(_wording(question), "")) if lab in course.NAMES else ""


def questions(lab: str, lang: str = "en") -> list[str]:
    """Without the conclusion, which has no model answer."""
    cells = ("".join(cell["source"]) for cell in lesson(f"{course.find_lab(lab).slug}.ipynb", lang)["cells"])
    return [text for text in cells if (found := QUESTION.match(text)) and found[1][-1].isdigit()]


def checksum(question: str) -> str:
    """Ties an answer to the English wording that it was written for."""
    return f"{crc32(_wording(question).encode()):08x}"


def answers(lab: str) -> list[str]:
    """In the order of the questions, and empty where there is none. A lab's package may hold its own, in answers.py."""
    package = f"{course.__name__}.lab{course.find_lab(lab).slug.replace('-', '_')}"
    if hasattr(importlib.import_module(package), "__path__") and find_spec(f"{package}.answers"):
        return list(importlib.import_module(f"{package}.answers").ANSWERS)
    return [written().get(checksum(question), "") for question in questions(lab)]


@cache
def written() -> Mapping[str, str]:
    """The answers in this package, by their questions' checksums."""
    modules = (importlib.import_module(f"{__name__}.{module.name}") for module in iter_modules(__path__))
    return {key: answer for module in modules for key, answer in module.ANSWERS.items()}


def _wording(question: str) -> str:
    return " ".join(QUESTION.sub("", question).split())


@cache
def _by_wording(lab: str) -> dict[str, str]:
    ours = answers(lab)
    return {_wording(it): answer for code in LANGUAGES for it, answer in zip(questions(lab, code), ours, strict=False)}
