"""A lab from its TOML file."""

import keyword
import re
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np

from geodesy_core import course
from geodesy_core.documents.own.source import Entries
from geodesy_core.documents.variant_table import read_variant_table
from geodesy_core.formula.functions import STUDENT_NAMES
from geodesy_core.formula.names import Vocabulary
from geodesy_core.formula.reader import Context, read
from geodesy_core.formula.tree import BUILT_IN, Node, as_python
from geodesy_core.marking.own import as_value, computed
from geodesy_core.sheet import units
from geodesy_core.sheet.example import Example, Printed
from geodesy_core.sheet.lab import VARIANTS, Control, Lab
from geodesy_core.sheet.model import Given, Lines, Quantity, Row, Section, Sheet, Values, look_up
from geodesy_core.survey.sources import Upload
from geodesy_core.text.errors import InputError
from geodesy_core.text.language import N_, _, quoted

NAME = re.compile(r"[a-z][a-z0-9]*(-[a-z0-9]+)*")
LONGEST_NAME = 30
FIRST_NUMBER = 20
UNITS = {
    "": units.PLAIN,
    "mm": units.MILLIMETRES,
    "m": units.METRES,
    "km": units.KILOMETRES,
    "m2": units.SQUARE_METRES,
    "ha": units.HECTARES,
    "km2": units.SQUARE_KILOMETRES,
    "degrees": units.DEGREES,
    "bearing": units.AZIMUTH,
    "latitude": units.LATITUDE,
    "longitude": units.LONGITUDE,
    "minutes": units.MINUTES,
    "seconds": units.SECONDS,
    "radians": units.RADIANS,
}
_SYMBOL = re.compile(r"[^\W_]+(_([^\W_]+|\{[^\W_]+(,[^\W_]+)*\}))?[′″]?")
_NO_TOOLS = Sheet((), ())


@dataclass(frozen=True)
class LabFile:
    """All that a lab is made from, so that it can be sent to another process."""

    name: str
    content: bytes
    table: Upload | None = None

    @classmethod
    def of(cls, path: Path) -> "LabFile":
        file = cls(path.stem, path.read_bytes())
        with suppress(InputError, OSError, ValueError):  # reading the lab will say what is wrong
            name = Path(Entries.read(path.name, file.content).get("variants", str)).name
            return replace(file, table=Upload(name, path.with_name(name).read_bytes()))
        return file


@dataclass(frozen=True)
class OwnLab:
    lab: Lab
    lesson: str
    steps: Mapping[str, str]
    """The explanation of each section."""
    questions: tuple[str, ...]


def check_name(name: str) -> None:
    if not NAME.fullmatch(name) or len(name) > LONGEST_NAME:
        message = _(
            "A lab's name is up to {limit} small Latin letters, digits and hyphens, like my-levelling, and not {name}."
        )
        raise InputError(message.format(limit=LONGEST_NAME, name=quoted(name)))
    if name in (*course.NAMES, "course", "about", "history"):
        raise InputError(_("The name {name} is taken.").format(name=quoted(name)))


def read_lab(file: LabFile) -> OwnLab:
    check_name(file.name)
    return _Reader(file).own_lab()


class _Reader:
    def __init__(self, file: LabFile) -> None:
        self.file, self.top = file, Entries.read(f"{file.name}.toml", file.content)
        self.known: dict[str, Quantity] = {}
        self.places: dict[str, Entries] = {}
        self.lines: dict[str, Any] = {}
        self.rules: dict[str, Node] = {}

    def own_lab(self) -> OwnLab:
        top = self.top
        number, title, aim = top.get("number", int), top.words("title"), top.words("aim")
        if not FIRST_NUMBER <= number < 100:
            raise top.error(
                "number", _("A lab of your own takes a number from {first} to 99.").format(first=FIRST_NUMBER)
            )
        lesson, questions = top.get("lesson", str, ""), tuple(map(str, top.get("questions", list, [])))
        givens = (*self._lines(top.table("lines")), *map(self._given, top.tables("given")))
        steps = top.tables("step")
        explanations = {f"s{place}": step.get("lesson", str, "") for place, step in enumerate(steps, 1)}
        sheet = Sheet(givens, tuple(map(self._section, explanations, steps)))
        variants = self._variants(sheet)
        controls = [self._control(entries, variants[1]) for entries in top.tables("control", needed=False)]
        example = self._example(sheet, top.table("example"))
        top.finish()
        lab = Lab(
            *(number, self.file.name, title, aim, sheet),
            variant=lambda n: {given.key: _variant(variants, n)[given.key] for given in givens},
            examples=(example,),
            controls=lambda values: [control(values) for control in controls],
            variants=tuple(variants),
        )
        return OwnLab(lab, lesson, explanations, questions)

    def _key(self, entries: Entries, setting: str, key: str) -> str:
        if not re.fullmatch(r"[A-Za-z]\w{0,29}", key, re.ASCII):
            raise entries.error(
                setting,
                _("A key is a Latin letter, then Latin letters, digits or _, and not {key}.").format(key=quoted(key)),
            )
        if (
            key in (*self.known, *BUILT_IN, *STUDENT_NAMES, "N", "lab", "float")
            or keyword.iskeyword(key)
            or key.lower() in ("if", "else", "mod")
        ):
            raise entries.error(setting, _("The name {name} is taken.").format(name=quoted(key)))
        return key

    def _lines(self, entries: Entries) -> list[Given]:
        for key in entries.values:
            names = self.lines[self._key(entries, key, key)] = np.array(
                [units.TEXT.read(it) for it in entries.get(key, list)]
            )
            if not 0 < len(names) <= 100:
                raise entries.error(key, _("A column has from 1 to 100 lines."))
            self.known[key] = Lines(key, "", key, units.TEXT, 0, over=key, count=range(len(names), len(names) + 1))
        return [given for given in self.known.values() if isinstance(given, Given)]

    def _unit(self, entries: Entries) -> tuple[units.Unit, int]:
        with entries.blaming("unit"):
            unit, digits = look_up(UNITS, entries.get("unit", str, "")), entries.get("digits", int)
        if not 0 <= digits <= 12:
            raise entries.error("digits", _("Show from 0 to 12 decimals."))
        return unit, digits

    def _quantity(self, entries: Entries) -> Quantity:
        key = self._key(entries, "key", entries.get("key", str))
        symbol, over = (
            entries.words("symbol", re.sub(r"_(.*)", lambda low: "_" + low[1].replace("_", ""), key).rstrip("_")),
            entries.get("lines", str, ""),
        )
        if not _SYMBOL.fullmatch(symbol):
            raise entries.error(
                "symbol",
                _("Write a symbol like h, Δx, β_1, f_{{h,max}} or x′, and not {symbol}.").format(symbol=quoted(symbol)),
            )
        if over:
            with entries.blaming("lines"):
                look_up(self.lines, over)
        self.places[key] = entries
        return Quantity(key, symbol, entries.words("label").replace("#", "№"), *self._unit(entries), over=over)

    def _formula(self, entries: Entries, setting: str, symbols: Mapping[str, str]) -> Node:
        with entries.blaming(setting):
            return read(
                str(entries.get(setting)), Context(Vocabulary(symbols), column=bool(entries.values.get("lines")))
            )

    def _above(self) -> dict[str, str]:
        return {key: quantity.symbol for key, quantity in self.known.items() if quantity.unit.numeric}

    def _given(self, entries: Entries) -> Given:
        given = Given(**vars(self._quantity(entries)))
        if entries.get("rule", object, None) is not None:
            ruled = {key: symbol for key, symbol in self._above().items() if key in self.rules}
            self.rules[given.key] = self._formula(entries, "rule", ruled | {"N": "N"})
        entries.finish()
        self.known[given.key] = given
        return given

    def _section(self, name: str, step: Entries) -> Section:
        section = Section(name, step.words("title"), tuple(map(self._row, step.tables("row"))))
        step.finish()
        return section

    def _row(self, entries: Entries) -> Row:
        quantity, tree = self._quantity(entries), self._formula(entries, "formula", self._above())
        tolerance = entries.get("tolerance", object, None)
        if tolerance is not None and not (type(tolerance) in (int, float) and 0 < tolerance < 1e9):
            message = _("{name} is {value}, but must be {needed}.")
            raise entries.error(
                "tolerance", message.format(name="tolerance", value=quoted(tolerance), needed=_("a number above zero"))
            )
        result, control = entries.get("result", bool, False), () if entries.get("control", bool, False) else None
        row = self.known[quantity.key] = Row(
            **vars(quantity), formula=as_python(tree), tolerance=tolerance, result=result, control=control
        )
        entries.finish()
        return row

    def _value(self, quantity: Any, tree: Node, values: Values, setting: str, case: str) -> Any:
        """A given's or a row's value, which must be a number of the right shape for every variant."""
        with self.places[quantity.key].blaming(setting):
            value = computed(_NO_TOOLS, tree, values)
            lines = len(self.lines[quantity.over]) if quantity.over else 0
            value = as_value(
                quantity, np.full(lines, value) if setting == "rule" and lines and not np.ndim(value) else value, lines
            )
            if not np.isfinite(value).all():
                raise InputError(
                    f"{case}: " + _("This gives no number: look for a root of a negative, or a division by zero.")
                )
        return quantity.unit.settle(value)

    def _try(self, sheet: Sheet, givens: Values, case: str) -> dict[str, Any]:
        values = dict(givens)
        for row in sheet.rows:
            assert row.tree
            values[row.key] = self._value(row, row.tree, values, "formula", case)
        return values

    def _variants(self, sheet: Sheet) -> dict[int, dict[str, Any]]:
        """Each variant's givens and rows. A given is rounded as it is shown, so that the student sees all of it."""
        tabled: dict[int, dict[str, Any]] = {n: {} for n in VARIANTS}
        if name := self.top.get("variants", str, ""):
            with self.top.blaming("variants"):
                if not self.file.table:
                    raise InputError(_("There is no file {file}.").format(file=name))
                tabled = read_variant_table(self.file.table, sheet, self.lines)
        variants = {}
        for n, listed in tabled.items():
            values, case = {**self.lines, "N": float(n)}, f"{_('Variant')} {n}"
            for given in (it for it in sheet.givens if it.unit.numeric):
                if given.key in listed:
                    values[given.key] = listed[given.key]
                elif given.key in self.rules:
                    step, exact = (
                        given.unit.step(given.digits),
                        self._value(given, self.rules[given.key], values, "rule", case),
                    )
                    rounded = np.round(np.round(exact / step) * step, 12)
                    values[given.key] = rounded if given.over else float(rounded)
                else:
                    message = _("{key} needs a rule in N, or a column in the table of variants.")
                    raise self.places[given.key].error("key", message.format(key=given.key))
            variants[n] = self._try(sheet, values, case)
        return variants

    def _control(self, entries: Entries, trial: Values) -> Callable[[Values], Control]:
        label, advice, (unit, digits) = entries.words("label"), entries.words("advice", ""), self._unit(entries)
        trees = {setting: self._formula(entries, setting, self._above()) for setting in ("formula", "limit")}
        entries.finish()

        def worst(setting: str, values: Values) -> float:
            with entries.blaming(setting):
                lines = np.atleast_1d(computed(_NO_TOOLS, trees[setting], values))
            return float(lines[np.argmax(abs(lines))])

        def control(values: Values) -> Control:
            return Control(label, worst("formula", values), worst("limit", values), unit, digits, advice)

        control(trial)
        return control

    def _example(self, sheet: Sheet, example: Entries) -> Example:
        title, typed, expected = (
            example.words("title", N_("Worked example")),
            example.table("givens"),
            example.table("rows"),
        )
        example.finish()
        givens = dict(self.lines)
        for given in (it for it in sheet.givens if it.unit.numeric):
            with typed.blaming(given.key):
                givens[given.key] = given.accept(typed.get(given.key))
                as_value(given, givens[given.key], len(self.lines.get(given.over, ())))
        typed.finish()
        values, printed = self._try(sheet, givens, title), []
        for row in sheet.rows:
            if (written := expected.get(row.key, object, None)) is None:
                continue
            texts = [str(it).strip() for it in (written if isinstance(written, list) else str(written).split(";"))]
            with expected.blaming(row.key):
                theirs = as_value(row, texts if row.over else ";".join(texts), np.size(values[row.key]))
            for line, (text, one, ours) in enumerate(
                zip(texts, np.atleast_1d(theirs), np.atleast_1d(values[row.key]), strict=True)
            ):
                if not abs(row.unit.difference(one, ours)) <= row.allowance:
                    message = _(
                        "The worked example is not reproduced: {key} is given as {value}, but its formula gives {computed}."
                    )
                    raise expected.error(row.key, message.format(key=row.key, value=text, computed=row.show(ours)))
                printed.append(Printed(row.key, text, row.allowance, line=line if row.over else None))
        expected.finish()
        if not printed:
            raise expected.error("", _("A worked example needs at least one row's value, under [example.rows]."))
        return Example(title, sheet, givens, tuple(printed))


def _variant(variants: Mapping[int, Values], n: int) -> Values:
    if n not in variants:
        raise InputError(
            _("This lab has variants 1 to {last}, and no variant {variant}.").format(last=len(variants), variant=n)
        )
    return variants[n]
