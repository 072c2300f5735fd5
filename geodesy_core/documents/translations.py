"""Keep the translations in step with the English. Run `python -m geodesy_core.documents.translations`."""

import ast
import re
from collections import defaultdict
from collections.abc import Iterator, Mapping
from pathlib import Path

from babel.messages.catalog import Catalog
from babel.messages.pofile import write_po

from geodesy_core.course.printed import records
from geodesy_core.documents.lessons import MATHS, has_words, lesson, lesson_names, paragraphs
from geodesy_core.text.language import LANGUAGES, LOCALE, translations

DOMAINS = ("messages", "lessons")
TRANSLATED = [code for code in LANGUAGES if code != "en"]


def english(domain: str) -> dict[str, list[str]]:
    """Every text that needs a translation, with the files it stands in."""
    places: dict[str, list[str]] = {}
    for text, place in _messages() if domain == "messages" else _lessons():
        if text and place not in places.setdefault(text, []):
            places[text].append(place)
    return places


def _messages() -> Iterator[tuple[str, str]]:
    """Read with ast, since Babel's extractor does not look inside f-strings."""
    package = LOCALE.parent
    for path in sorted(package.rglob("*.py")):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            match node:
                case ast.Call(func=ast.Name(id="_" | "N_"), args=[ast.Constant(value=str(text))]):
                    yield text, path.relative_to(package).as_posix()
    yield from ((line["cause"], "course/data/worked-examples.csv") for line in records("worked-examples.csv"))


def _lessons() -> Iterator[tuple[str, str]]:
    for name in lesson_names():
        for cell in lesson(name)["cells"]:
            if cell["cell_type"] == "markdown":
                yield from ((text, name) for text in paragraphs("".join(cell["source"])) if has_words(text))


def fixed_parts(text: str, domain: str) -> list[str]:
    """What a translation must keep as it is: placeholders, or a lesson's formulas, code and links."""
    if domain == "messages":
        return sorted(re.findall(r"\{[^{}]*\}", text))
    formulas = [re.sub(r"\\text\{[^}]*\}", r"\\text{}", formula) for formula in MATHS.findall(text)]
    return sorted([*formulas, *re.findall(r"`[^`\n]+`|\]\([^)]*\)", MATHS.sub("", text))])


def problems(code: str, domain: str) -> list[str]:
    wanted, present = english(domain), translations(code, domain)
    return [
        *(f"missing: {text}" for text in wanted if text not in present),
        *(f"stale: {text}" for text in present if text not in wanted),
        *(
            f"a formula or placeholder differs: {text}"
            for text, translation in present.items()
            if fixed_parts(text, domain) != fixed_parts(translation, domain)
        ),
    ]


def write_translations(code: str, domain: str, translations: Mapping[str, str]) -> Path:
    """One entry for each English text, empty where there is no translation yet. Returns the folder.

    Each lab, lesson and room has a file of its own, and a text that several share stands in the first of them.
    """
    files: dict[str, Catalog] = defaultdict(lambda: Catalog(locale=code, fuzzy=False))
    for text, places in english(domain).items():
        files[_owner(places[0])].add(text, translations.get(text, "")).flags.clear()
    folder = LOCALE / code / domain
    folder.mkdir(parents=True, exist_ok=True)
    for path in folder.glob("*.po"):
        path.unlink()
    fields = f'"Language: {code}\\n"\n"Content-Type: text/plain; charset=utf-8\\n"'
    for name, entries in files.items():
        with (folder / f"{name}.po").open("wb") as file:
            file.write(f'# geodesy-labs. Model-translated from English.\nmsgid ""\nmsgstr ""\n{fields}\n\n'.encode())
            write_po(file, entries, width=0, omit_header=True)
    return folder


def _owner(place: str) -> str:
    first, *rest = Path(place).with_suffix("").parts
    return rest[0] if first == "course" and rest[0].startswith("lab") else first


if __name__ == "__main__":
    for lang in TRANSLATED:
        for kind in DOMAINS:
            missing = sum(text not in translations(lang, kind) for text in english(kind))
            print(f"{write_translations(lang, kind, translations(lang, kind))}: {missing} to translate")
