"""A formula is held as a small tree, so that it can be computed, printed, compared and altered."""

import operator
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from geodesy_core.formula.functions import CONSTANTS, FUNCTIONS

Span = tuple[int, int]
"""Where a piece begins and ends in the text that it was read from."""


@dataclass(frozen=True)
class _Placed:
    span: Span | None = field(default=None, compare=False, repr=False, kw_only=True)


@dataclass(frozen=True)
class Number(_Placed):
    text: str


@dataclass(frozen=True)
class Name(_Placed):
    key: str


@dataclass(frozen=True)
class Call(_Placed):
    """A function or an operator, applied."""

    function: str
    arguments: tuple["Node", ...]


@dataclass(frozen=True)
class Pick(_Placed):
    """One line of a column, or a run of its lines."""

    column: "Node"
    lines: int | tuple[int | None, int | None]

    @property
    def index(self) -> int | slice:
        return self.lines if isinstance(self.lines, int) else slice(*self.lines)


Node = Number | Name | Call | Pick


def _comparing(compare: Callable[[Any, Any], Any]) -> Callable[[Any, Any], Any]:
    return lambda left, right: 1.0 * compare(left, right)


def _gathering(gather: Callable[[Any], Any]) -> Callable[..., Any]:
    """As in Excel, one value counts as a column of one line."""
    return lambda *parts: gather(np.hstack(parts))


_COMPARISONS = {
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "==": operator.eq,
    "!=": operator.ne,
}
BUILT_IN: dict[str, Any] = {
    **FUNCTIONS,
    **{name: _gathering(FUNCTIONS[name]) for name in ("sum", "min", "max", "mean")},
    **{sign: _comparing(compare) for sign, compare in _COMPARISONS.items()},
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": np.divide,
    "%": np.mod,
    "**": np.float_power,
    "neg": operator.neg,
    "int": np.trunc,
}
"""All arithmetic is in floats, so no step can be slow: 9^9^9^9 is infinity at once."""

PRECEDENCE = dict.fromkeys(_COMPARISONS, 0) | {"+": 1, "-": 1, "*": 2, "/": 2, "%": 2, "neg": 3, "**": 4}
ATOM = 5

MISCOMPUTED = (ArithmeticError, LookupError, TypeError, ValueError)
"""What evaluating may raise when a formula does not fit its values, such as columns of unlike lengths."""


def evaluate(node: Node, values: Mapping[str, Any], functions: Mapping[str, Any] = BUILT_IN) -> Any:
    if isinstance(node, Call):
        return functions[node.function](*[evaluate(part, values, functions) for part in node.arguments])
    if isinstance(node, Name):
        return values[node.key] if node.key in values else CONSTANTS[node.key]
    if isinstance(node, Number):
        return float(node.text)
    return evaluate(node.column, values, functions)[node.index]


def children(node: Node) -> tuple[Node, ...]:
    return node.arguments if isinstance(node, Call) else (node.column,) if isinstance(node, Pick) else ()


def with_children(node: Node, parts: tuple[Node, ...]) -> Node:
    if isinstance(node, Call):
        return Call(node.function, parts, span=node.span)
    return Pick(parts[0], node.lines, span=node.span) if isinstance(node, Pick) else node


def walk(node: Node) -> Iterator[Node]:
    waiting = [node]
    while waiting:
        yield (node := waiting.pop())
        waiting += reversed(children(node))


def depth(node: Node) -> int:
    level, count = [node], 0
    while level:
        level, count = [child for parent in level for child in children(parent)], count + 1
    return count


def numbers_in(tree: Node) -> set[float]:
    return {float(node.text) for node in walk(tree) if isinstance(node, Number)}


def names_in(node: Node) -> tuple[str, ...]:
    """The keys that a formula uses, in order and each once."""
    return tuple(dict.fromkeys(it.key for it in walk(node) if isinstance(it, Name) and it.key not in CONSTANTS))


def rewrite(node: Node, change: Callable[[Node], Node]) -> Node:
    """The tree with `change` applied to every node, leaves first."""
    return change(with_children(node, tuple([rewrite(part, change) for part in children(node)])))


def precedence(node: Node) -> int:
    return PRECEDENCE.get(node.function, ATOM) if isinstance(node, Call) else ATOM


def as_python(node: Node) -> str:
    """The line of Python that reads back as this tree."""

    def within(part: Node, least: int) -> str:
        return f"({as_python(part)})" if precedence(part) < least else as_python(part)

    match node:
        case Number(text) | Name(text):
            return text
        case Pick(column, int(line)):
            return f"{within(column, ATOM)}[{line}]"
        case Pick(column, (start, stop)):
            return f"{within(column, ATOM)}[{'' if start is None else start}:{'' if stop is None else stop}]"
        case Call("neg", (value,)):
            return "-" + within(value, PRECEDENCE["neg"])
        case Call("**", (base, exponent)):
            return f"{within(base, ATOM)}**{within(exponent, PRECEDENCE['neg'])}"
        case Call(sign, (left, right)) if sign in PRECEDENCE:
            return f"{within(left, max(PRECEDENCE[sign], 1))} {sign} {within(right, PRECEDENCE[sign] + 1)}"
        case Call(function, arguments):
            return f"{function}({', '.join(map(as_python, arguments))})"
    raise AssertionError(node)
