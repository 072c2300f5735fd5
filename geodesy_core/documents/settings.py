"""The instructor's course.toml."""

import re
import tomllib
from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from datetime import date, datetime, time
from functools import cached_property
from pathlib import Path
from typing import Any

from geodesy_core.course import all_labs, find_lab
from geodesy_core.documents.own import find_own_labs
from geodesy_core.documents.variant_table import read_variant_table
from geodesy_core.marking.template import started_rows
from geodesy_core.marking.verdicts import Marks
from geodesy_core.sheet.lab import Lab, Solution
from geodesy_core.sheet.model import Row, Values, look_up
from geodesy_core.survey.sources import Upload, open_bytes
from geodesy_core.text.errors import InputError
from geodesy_core.text.language import LANGUAGES, _, quoted, translations

FILE_NAME = "course.toml"
TITLE_PAGE = ("institution", "department", "discipline", "city", "instructor")
END_OF_DAY = time(23, 59, 59)


@dataclass(frozen=True)
class LabSettings:
    """A [lab.NAME] table."""

    parts: tuple[str, ...] = ()
    """Empty for the whole lab."""
    weights: Mapping[str, float] = field(default_factory=dict)
    deadline: datetime | None = None
    givens: Upload | None = None
    """The department's table of variants."""
    preset: str = ""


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
    prefilled_rows: bool = True
    """The rows that come filled in earn marks."""
    labs: tuple[str, ...] = ()
    """The course's labs in order. Empty for all."""
    lab: Mapping[str, LabSettings] = field(default_factory=dict)
    path: Path | None = field(default=None, compare=False, repr=False)

    def solve(self, lab: Lab, variant: int | None, edits: Mapping[str, Any] | None = None) -> Solution:
        """A variant as this course sets it: with its table of givens, its preset, and only its parts."""
        return self.as_set(lab).solve(variant, edits).without(self.left_out(lab))

    def as_set(self, lab: Lab) -> Lab:
        """The lab with this course's variants."""
        return self._with_own_givens.get(lab.name, lab)

    def left_out(self, lab: Lab) -> list[str]:
        """The sections of the parts that are not set."""
        parts = self.of(lab).parts
        return [section.name for section in lab.sheet.sections if parts and section.part not in ("", *parts)]

    def course_labs(self) -> list[Lab]:
        return list(map(find_lab, self.labs)) or all_labs()

    def of(self, lab: Lab) -> LabSettings:
        return self.lab.get(lab.name) or LabSettings()

    def tolerance(self, lab: Lab) -> Callable[[Row], float]:
        chosen = self.tolerances.get(lab.name, {})
        return lambda row: chosen.get(row.key, row.allowance * self.tolerance_factor)

    def worth(self, lab: Lab, rows: Iterable[Row] | None = None) -> float:
        """The marks that these rows carry, or else all the rows that are set."""
        if rows is None:
            rows = (row for it in lab.sheet.sections if it.name not in self.left_out(lab) for row in it.rows)
        weights = {**dict.fromkeys(() if self.prefilled_rows else started_rows(lab.sheet), 0), **self.of(lab).weights}
        total = round(sum(weights.get(row.key, 1) for row in rows), 6)
        return int(total) if total == int(total) else total

    def score(self, lab: Lab, marks: Marks) -> float:
        return self.worth(lab, (mark.row for mark in marks.rows.values() if mark.earned))

    def tables(self) -> dict[str, bytes]:
        """The files that must go wherever course.toml goes, by name."""
        return {it.givens.name: it.givens.content for it in self.lab.values() if it.givens}

    @cached_property
    def _with_own_givens(self) -> dict[str, Lab]:
        return {name: _regiven(find_lab(name), it) for name, it in self.lab.items() if it.givens or it.preset}


def _regiven(lab: Lab, chosen: LabSettings) -> Lab:
    table = read_variant_table(chosen.givens, lab.sheet, lab.variant(1)) if chosen.givens else {}

    def variant(number: int) -> Values:
        if chosen.givens and number not in table:
            message = _("{file} has variants 1 to {last}, and no variant {variant}.")
            raise InputError(message.format(file=chosen.givens.name, last=len(table), variant=number))
        givens = {**lab.variant(number), **table.get(number, {})}
        return lab.sheet.edited(givens, lab.presets[chosen.preset](givens) if chosen.preset else {})

    return replace(lab, variant=variant, variants=[it for it in lab.variants if it in table or not table])


def settings_path(folder: Path) -> Path | None:
    """The file beside the notebooks. A translation's folder shares that of the folder above it."""
    folder = folder.resolve()
    return next((place / FILE_NAME for place in (folder, folder.parent) if (place / FILE_NAME).is_file()), None)


def find_settings(folder: Path) -> Settings:
    find_own_labs(folder)
    path = settings_path(folder)
    return read_settings(path) if path else Settings()


def read_settings(path: Path) -> Settings:
    find_own_labs(path.parent)
    try:
        raw = path.read_bytes()
        text = raw.decode("utf-16" if raw[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig")
        return replace(parse_settings(text, path.parent), path=path)
    except UnicodeDecodeError:
        raise InputError(_("{file}: save it with the UTF-8 encoding.").format(file=path)) from None
    except (InputError, OSError) as error:
        raise InputError(f"{path}: {error}") from None


def parse_settings(text: str, folder: Path) -> Settings:
    """`folder` holds the tables of givens."""
    readers = _READERS | {"lab": lambda name, tables: _lab_tables(name, tables, folder)}
    return Settings(**{name: look_up(readers, name)(name, value) for name, value in _parse(text).items()})


def _parse(text: str) -> dict[str, Any]:
    text = re.sub(r"\r\n?", "\n", text)
    try:
        return tomllib.loads(text)
    except tomllib.TOMLDecodeError as error:
        lines = text.split("\n")
        number = int(found[1]) if (found := re.search(r"line (\d+)", str(error))) else len(lines)
        cause = _('Write each setting once, like reveal = false, tolerance_factor = 1.5 or institution = "…".')
        if decimal := re.search(r"= *(-?\d+),(\d+)", lines[number - 1]):
            cause = _("Write the number with a point, not a comma: {number}.").format(number=".".join(decimal.groups()))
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


def _weight(name: str, value: Any) -> Any:
    return _require(type(value) in (int, float) and 0 <= value <= 1000, name, value, _("a number from 0 to 1000"))


def _names(name: str, value: Any) -> list[str]:
    listed = isinstance(value, list) and bool(value) and all(type(it) in (str, int) for it in value)
    return list(map(str, _require(listed, name, value, _("a list of names in quotes, between [ and ]"))))


def _labs(name: str, value: Any) -> tuple[str, ...]:
    return tuple(dict.fromkeys(find_lab(it).name for it in _names(name, value)))


def _by_lab(name: str, tables: Any, needed: str) -> list[tuple[Lab, dict[str, Any]]]:
    _require(isinstance(tables, dict) and all(isinstance(it, dict) for it in tables.values()), name, tables, needed)
    return [(find_lab(key), table) for key, table in tables.items()]


def _by_row(lab: Lab, table: Mapping[str, Any], read: Callable[[str, Any], float]) -> dict[str, float]:
    rows = {row.key: row for row in lab.sheet.rows}
    return {look_up(rows, key).key: read(key, value) for key, value in table.items()}


def _tolerances(name: str, tables: Any) -> dict[str, dict[str, float]]:
    by_lab = _by_lab(name, tables, _("a table for each lab, like [tolerances.direct]"))
    return {lab.name: _by_row(lab, table, _positive) for lab, table in by_lab}


def _lab_tables(name: str, tables: Any, folder: Path) -> dict[str, LabSettings]:
    found = {}
    for lab, table in _by_lab(name, tables, _("a table for each lab, like [lab.direct]")):
        try:
            found[lab.name] = _lab_settings(lab, table, folder)
        except InputError as error:
            raise InputError(f"[lab.{lab.name}] {error}") from None
    return found


def _lab_settings(lab: Lab, table: Mapping[str, Any], folder: Path) -> LabSettings:
    def parts(name: str, value: Any) -> tuple[str, ...]:
        _require(bool(lab.parts), name, value, _("left out, since this lab has none"))
        return tuple(look_up({part: part for part in lab.parts}, part) for part in _names(name, value))

    def weights(name: str, value: Any) -> dict[str, float]:
        return _by_row(lab, _require(isinstance(value, dict), name, value, "{ x = 3, y = 3 }"), _weight)

    def givens(name: str, value: Any) -> Upload:
        beside = Path(_text(name, value)).name == value
        with open_bytes(folder / _require(beside, name, value, _("the name of a file beside course.toml"))) as file:
            upload = Upload(value, file.read())
        read_variant_table(upload, lab.sheet, lab.variant(1))
        return upload

    def preset(name: str, value: Any) -> str:
        _require(bool(lab.presets), name, _text(name, value), _("left out, since this lab has none"))
        spelt = {translations(code, "messages").get(it, it): it for code in LANGUAGES for it in lab.presets}
        return spelt.get(value) or str(look_up({_(it): it for it in lab.presets}, value))

    readers: dict[str, Callable[[str, Any], Any]]
    readers = {"parts": parts, "weights": weights, "deadline": _deadline, "givens": givens, "preset": preset}
    return LabSettings(**{name: look_up(readers, name)(name, value) for name, value in table.items()})


def _deadline(name: str, value: Any) -> datetime:
    """A day lasts to its end. The time is the one that Moodle shows, whatever zone is written."""
    if isinstance(value, str) and re.fullmatch(r"\d{4}-\d\d-\d\d([ T]\d\d:\d\d(:\d\d)?)?", value):
        with suppress(ValueError):
            value = (datetime if value[10:] else date).fromisoformat(value)
    _require(isinstance(value, date), name, value, _("a date like 2027-03-01, or 2027-03-01 18:00:00"))
    return value.replace(tzinfo=None) if isinstance(value, datetime) else datetime.combine(value, END_OF_DAY)


_READERS: dict[str, Callable[[str, Any], Any]] = {
    **dict.fromkeys(TITLE_PAGE, _text),
    **dict.fromkeys(("reveal", "pasted_numbers", "prefilled_rows"), _flag),
    "tolerance_factor": _positive,
    "tolerances": _tolerances,
    "labs": _labs,
}
