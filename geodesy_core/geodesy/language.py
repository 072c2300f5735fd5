"""The language in use, and translation into it from the gettext catalogues."""

from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from pathlib import Path

LANGUAGES = {"en": "English", "ru": "Русский", "uk": "Українська"}
CATALOGUES = Path(__file__).parents[1] / "locale"

_current = "en"


def language() -> str:
    return _current


def set_language(code: str) -> None:
    from geodesy_core.geodesy.errors import InputError, quoted  # which themselves speak the language

    global _current
    if code not in LANGUAGES:
        raise InputError(_("There is no language {code}: choose en, ru or uk.").format(code=quoted(code)))
    _current = code


@contextmanager
def speaking(code: str) -> Iterator[None]:
    before = _current
    set_language(code)
    try:
        yield
    finally:
        set_language(before)


@cache
def catalogue(code: str, domain: str) -> dict[str, str]:
    """English text to its translation. The domain is "messages" or "lessons"."""
    from babel.messages.pofile import read_po

    with (CATALOGUES / code / f"{domain}.po").open("rb") as file:
        return {str(entry.id): str(entry.string) for entry in read_po(file) if entry.id and entry.string}


def _(text: str) -> str:
    """The text in the language in use."""
    return text if _current == "en" else catalogue(_current, "messages").get(text, text)


def N_(text: str) -> str:
    """Mark a text for the catalogues. It is translated later, where it is shown."""
    return text


def decimal_mark() -> str:
    return "." if _current == "en" else ","
