"""Answer keys for a range of variants: a table, Moodle questions, or solved notebooks."""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from html import escape
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

import numpy as np

from geodesy_core.documents.lessons import as_text, lesson
from geodesy_core.documents.settings import Settings
from geodesy_core.sheet import page, views
from geodesy_core.sheet.lab import Solution, read_variant
from geodesy_core.sheet.model import Quantity, plain
from geodesy_core.sheet.table import symbol_html
from geodesy_core.survey.spreadsheet import csv_bytes, xlsx_bytes
from geodesy_core.text.errors import InputError
from geodesy_core.text.language import _, language, quoted
from geodesy_core.text.numbers import tidy
from geodesy_core.text.safe import require_suffix, write_new

SUFFIXES = (".xlsx", ".csv", ".xml")


def read_variants(text: str) -> list[int]:
    """From "1-30" or "3, 7, 10-12"."""
    variants: set[int] = set()
    for part in re.split("[,;]", tidy(text)):
        ends = [read_variant(end) for end in part.split("-", 1)]
        if ends[0] > ends[-1]:
            raise InputError(_("The range {range} runs backwards.").format(range=quoted(part)))
        variants |= set(range(ends[0], ends[-1] + 1))
    return sorted(variants)


def key_bytes(solutions: Sequence[Solution], name: Path, settings: Settings) -> bytes:
    """The key in the format that the file's name asks for."""
    suffix = require_suffix(name, *SUFFIXES)
    if suffix == ".xml":
        return _moodle_quiz(solutions, settings)
    header = ["variant", *(heading for heading, _quantity, _value in _entries(solutions[0]))]
    numbers = [[it.variant, *(value for _heading, _quantity, value in _entries(it))] for it in solutions]
    if suffix == ".csv":
        return csv_bytes([header, *numbers])
    shown = [
        [
            it.variant,
            *(
                quantity.show(value) if quantity.unit.numeric and value is not None else value
                for _h, quantity, value in _entries(it)
            ),
        ]
        for it in solutions
    ]
    return xlsx_bytes({_("Numbers"): [header, *numbers], _("As on the sheet"): [header, *shown]})


def write_solved_notebooks(solutions: Sequence[Solution], folder: Path) -> list[str]:
    """Returns the names that were taken, whose files are left as they are."""
    kept = []
    for solution in solutions:
        slug = solution.lab.slug
        path = folder / f"{slug}-v{solution.variant:02}-solved.ipynb"
        if not write_new(path, as_text(lesson(f"{slug}.ipynb", language(), solution)).encode()):
            kept.append(path.name)
    return kept


def _lines(solution: Solution, quantity: Quantity) -> list[tuple[str, Any]]:
    value = solution.values[quantity.key]
    if quantity.over:
        return list(zip(map(str, solution.values[quantity.over]), plain(value), strict=True))
    return [("", plain(value) if quantity.unit.numeric else quantity.unit.write(value))]


def _entries(solution: Solution) -> Iterator[tuple[str, Quantity, Any]]:
    for quantity in (*solution.lab.sheet.givens, *solution.given_rows, *solution.rows):
        for line, (_name, value) in enumerate(_lines(solution, quantity), 1):
            yield f"{quantity.key}[{line}]" if quantity.over else quantity.key, quantity, value


def _moodle_quiz(solutions: Sequence[Solution], settings: Settings) -> bytes:
    """A category of cloze questions, one a variant."""

    def add(parent: ElementTree.Element, tag: str, text: str, **attributes: str) -> None:
        ElementTree.SubElement(ElementTree.SubElement(parent, tag, attributes), "text").text = text

    quiz = ElementTree.Element("quiz")
    lab = solutions[0].lab
    add(ElementTree.SubElement(quiz, "question", type="category"), "category", f"$course$/top/geodesy-labs/{lab.slug}")
    for solution in solutions:
        question = ElementTree.SubElement(quiz, "question", type="cloze")
        add(question, "name", f"{lab.heading}. {_('Variant')} {solution.variant}")
        add(question, "questiontext", _cloze(solution, settings), format="html")
    ElementTree.indent(quiz)
    return bytes(ElementTree.tostring(quiz, "utf-8", xml_declaration=True))


def _spread_of_readings(solution: Solution, settings: Settings) -> Mapping[str, float]:
    """How far each computed row may move when the readings are off by their tolerances. A quiz cannot follow through."""
    sheet, spread = solution.lab.sheet, defaultdict[str, float](float)
    numeric = [row for row in solution.rows if row.unit.numeric]
    for reading in (row for row in numeric if not row.tree):
        true, error = solution.values[reading.key], settings.tolerance(solution.lab)(reading)
        values = {**solution.values, reading.key: true + error * ((-1) ** np.arange(len(true)) if reading.over else 1)}
        for row in (row for row in numeric if row.tree):
            values[row.key] = sheet.compute(row, values)
            moved = abs(row.unit.difference(values[row.key], solution.values[row.key]))
            spread[row.key] = float(np.hypot(spread[row.key], np.max(np.nan_to_num(moved))))
    return spread


def _cloze(solution: Solution, settings: Settings) -> str:
    lab, spread = solution.lab, _spread_of_readings(solution, settings)
    given = [*views.givens_tables(solution), *views.value_tables("", solution.given_rows, solution.values)]
    parts = [page.paragraph(_(lab.aim)), page.tables(given)]
    for row in (row for row in solution.rows if row.result and row.unit.numeric and not row.accept):
        tolerance = max(settings.tolerance(lab)(row), row.unit.step(row.digits)) + spread[row.key]
        digits = row.digits + 4 * (row.unit.kind == "angle")
        for name, value in _lines(solution, row):
            if value is not None:
                answer, margin = (np.format_float_positional(number, digits, trim="-") for number in (value, tolerance))
                label = escape(_(row.label) + (f" ({name})" if name else ""))
                gap = f"{{1:NUMERICAL:={answer}:{margin}}}"
                parts.append(
                    f"<p>{label}, {symbol_html(row.symbol)} = {gap} {escape(_(row.unit.words))} (± {margin})</p>"
                )
    return "".join(parts)
