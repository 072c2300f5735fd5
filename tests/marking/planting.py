"""Plant slips in a solved "Your work" cell by editing its text, as a student would make them."""

import re
from collections import Counter
from dataclasses import dataclass, field

from geodesy_core.formula.functions import STUDENT_NAMES
from geodesy_core.marking.verdicts import Verdict
from geodesy_core.text.angles import format_angle
from tests.support import marked, solved_work

EDITS = [
    ("degrees-for-radians", r"\bradians\(", "("),
    ("radians-for-degrees", r"\bdegrees\(", "("),
    ("radians-for-degrees", r"\b(sin|cos|tan)\((\w+)\)", r"\1(radians(\2))"),
    ("arc-seconds", r" [*/] (3600|rho)\b", ""),
    ("arc-seconds", r"(?<=[*/] )3600\b", "rho"),
    ("quadrant", r" \+ 180\b", ""),
    ("quadrant", r"\batan2\(", "(lambda p, q: atan(p / q))("),
    ("sign", r" \+ (?!180)", " - "),
    ("sign", r" - (?!180)", " + "),
    ("dropped-term", r" [+-] (?!180)[\w.]+(?=\)|$)", ""),
    ("sin-for-cos", r"\bsin\(", "cos("),
    ("sin-for-cos", r"\bcos\(", "sin("),
]


def _packed(degrees):
    whole, minutes, *seconds = re.findall(r"\d+", format_angle(degrees, 7))
    return f"{'-' if degrees < 0 else ''}{whole}.{minutes}{''.join(seconds)}"


def slips_in(lab, row, variant):
    """Each slip that can be made in the row, with the line's new right side."""
    formula, values = row.formula, lab.solve(variant).values
    for slip, pattern, replacement in EDITS:
        for found in re.finditer(pattern, formula):
            yield slip, formula[: found.start()] + found.expand(replacement) + formula[found.end() :]
    for key in row.inputs:
        quantity = lab.sheet.quantities[key]

        def fed(text, key=key):
            return re.sub(rf"\b{key}\b", f"({text})", formula)

        if quantity.unit.label == "m":
            yield "kilometres", fed(f"{key} / 1000")
        if quantity.unit.label == "m" and key[0] == "y":
            yield "zone-prefix", fed(f"{key} + 500000")
            yield "zone-prefix", fed(f"{key} + 7500000")
        if quantity.unit.kind == "angle":
            yield "packed-angle", fed(_packed(values[key]))
        yield "rounding", fed(f"round({key}, {max(quantity.digits - 4, 1)})")
    other = row.key.translate(str.maketrans("xy", "yx"))
    if re.fullmatch(r"d?[xy](\d|_back)?", row.key) and other in values:
        yield "swapped-axes", repr(values[other])
    if row.unit.label == "m":
        yield "kilometres", f"({formula}) / 1000"
    if row.unit.kind == "angle":
        yield "packed-angle", _packed(values[row.key])
    yield "rounding", f"round({formula}, {max(row.digits - 3, 1)})"
    yield "other-variant", repr(lab.solve(variant % 99 + 1).values[row.key])
    for right, wrong in (("0.0025269", "0.025269"), ("+ a26", "- a26")):
        if right in formula:
            yield "misprint", formula.replace(right, wrong)


@dataclass
class Harvest:
    planted: Counter = field(default_factory=Counter)
    named: Counter = field(default_factory=Counter)
    not_found_first: list = field(default_factory=list)
    cost_more_than_one_row: list = field(default_factory=list)


def plant(lab, variants, harvest):
    """A slip counts where it stops the line or moves the row by over ten tolerances, by plain evaluation."""
    for variant in variants:
        values = lab.solve(variant).values
        for row in lab.sheet.rows:
            for slip, text in slips_in(lab, row, variant):
                try:
                    if (
                        abs(row.unit.difference(eval(text, STUDENT_NAMES | values), values[row.key]))
                        <= 10 * row.allowance
                    ):
                        continue
                except (SyntaxError, TypeError, ArithmeticError):
                    pass
                marks = marked(lab, solved_work(lab, variant, **{row.key: text}), variant).rows
                wrong = [mark for mark in marks.values() if mark.verdict is Verdict.WRONG]
                case = (lab.name, variant, row.key, text)
                harvest.planted[slip] += 1
                if not wrong or wrong[0].row is not row:
                    harvest.not_found_first.append(case)
                    continue
                misprinted = slip == "sign" and "- a26" in text
                harvest.named[slip] += wrong[0].slip == ("misprint" if misprinted else slip)
                if wrong[1:] and wrong[0].value is not None:
                    harvest.cost_more_than_one_row.append(case)
    return harvest
