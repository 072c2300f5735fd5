"""The language in use, and translation into it from the gettext files."""

from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from pathlib import Path

from geodesy_core.text.errors import InputError

LANGUAGES = {"en": "English", "ru": "Русский", "uk": "Українська"}
LOCALE = Path(__file__).parents[1] / "locale"

_current = "en"


def language() -> str:
    return _current


def set_language(code: str) -> None:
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
def translations(code: str, domain: str) -> dict[str, str]:
    """English text to its translation. The domain is "messages" or "lessons", and each is a folder of .po files."""
    from babel.messages.pofile import read_po

    found: dict[str, str] = {}
    for path in sorted((LOCALE / code / domain).glob("*.po")):
        with path.open("rb") as file:
            found |= {str(entry.id): str(entry.string) for entry in read_po(file) if entry.id and entry.string}
    return found


def _(text: str) -> str:
    """The text in the language in use."""
    return text if _current == "en" else translations(_current, "messages").get(text, text)


def N_(text: str) -> str:
    """Mark a text for translation. It is translated later, where it is shown."""
    return text


def decimal_mark() -> str:
    return "." if _current == "en" else ","


def quoted(value: object, longest: int = 40) -> str:
    """A user's value, fit to stand in a one-line message."""
    value = f"{value:.12g}" if isinstance(value, float) else value
    text = "".join(letter if letter.isprintable() else " " for letter in str(value)[: longest + 1])
    return _("“{text}”").format(text=f"{text[:longest]}…" if len(text) > longest else text)
