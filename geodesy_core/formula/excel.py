"""A formula as Excel writes it: one term for a single value, and one a line for a column."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise

from geodesy_core.formula.tree import ATOM, PRECEDENCE, Name, Node, Number, Pick


@dataclass(frozen=True)
class Term:
    """A piece of an Excel formula. `place` is its column and row, where it is a cell of a column,
    and `height` the rows that this cell spans."""

    text: str
    binding: int = ATOM
    place: tuple[str, int] | None = None
    height: int = 1

    def within(self, least: int) -> str:
        return f"({self.text})" if self.binding < least else self.text


Terms = Term | list[Term]


_CONSTANTS = {"pi": Term("PI()"), "rho": Term("648000/PI()", PRECEDENCE["/"])}


_NAMES = {"%": "MOD", "log": "LN", "floor": "INT", "where": "IF", "int": "TRUNC", "==": "=", "!=": "<>"}


_OVER_A_COLUMN = {"sum": "SUM", "min": "MIN", "max": "MAX", "mean": "AVERAGE", "len": "COUNT"}


def excel_terms(tree: Node, cells: Mapping[str, Terms]) -> list[Term]:
    return _lines(_write(tree, cells))


def _lines(terms: Terms) -> list[Term]:
    return terms if isinstance(terms, list) else [terms]


def _write(node: Node, cells: Mapping[str, Terms]) -> Terms:
    match node:
        case Number(text):
            return Term(text.upper())
        case Name(key):
            return _CONSTANTS.get(key) or cells[key]
        case Pick(column):
            return _lines(_write(column, cells))[node.index]
    arguments = [_write(argument, cells) for argument in node.arguments]
    lines = [term for argument in arguments for term in _lines(argument)]
    match node.function:
        case "column":
            return lines
        case "following":
            return lines[1:] + lines[:1]
        case "preceding":
            return lines[-1:] + lines[:-1]
        case "cumsum" | "sum_above":
            return [_gather("SUM", lines[: line + (node.function == "cumsum")]) for line in range(len(lines))]
        case function if function in _OVER_A_COLUMN:
            return _gather(_OVER_A_COLUMN[function], lines)
    count = max((len(argument) for argument in arguments if isinstance(argument, list)), default=0)
    applied = [
        _apply(node.function, [argument[line] if isinstance(argument, list) else argument for argument in arguments])
        for line in range(count or 1)
    ]
    return applied if count else applied[0]


def _gather(function: str, terms: Sequence[Term]) -> Term:
    if not terms:
        return Term("0")
    adjoining = all(a.place and b.place == (a.place[0], a.place[1] + a.height) for a, b in pairwise(terms))
    span = f"{terms[0].text}:{terms[-1].text.rpartition('!')[2]}"
    listed = span if adjoining and terms[1:] else ",".join(term.text for term in terms)
    return Term(f"{function}({listed})")


def _apply(function: str, terms: Sequence[Term]) -> Term:
    texts = [term.text for term in terms]
    match function:
        case "neg":
            return Term("-" + terms[0].within(ATOM), PRECEDENCE["-"])  # Excel reads -x^2 as (-x)^2
        case "**":
            return Term(f"{terms[0].within(ATOM)}^{terms[1].within(ATOM)}", PRECEDENCE["**"])
        case sign if sign in PRECEDENCE and sign != "%":
            binding = PRECEDENCE[sign]
            return Term(terms[0].within(binding) + _NAMES.get(sign, sign) + terms[1].within(binding + 1), binding)
        case "atan2":
            return Term(f"ATAN2({texts[1]},{texts[0]})")
        case "hypot":
            return Term(f"SQRT(SUMSQ({texts[0]},{texts[1]}))")
        case "dms":
            parts = [terms[0].text, *(f"{part.within(ATOM)}/{60**place}" for place, part in enumerate(terms[1:], 1))]
            return Term("+".join(parts), PRECEDENCE["+"])
        case "cot":
            return Term(f"1/TAN({texts[0]})", PRECEDENCE["/"])
        case "round":
            # The inner rounding clears binary noise, so that a half is a half, as in round_half_up.
            digits = int(texts[1]) if texts[1:] else 0
            return Term(f"ROUND(ROUND({texts[0]},{digits + 7}),{digits})")
    return Term(f"{_NAMES.get(function, function.upper())}({','.join(texts)})")
