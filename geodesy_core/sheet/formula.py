"""A formula is one line of Python, held as a small tree so that it can be computed, printed and altered."""

import ast
import operator
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from functools import cache
from typing import Any

import numpy as np

from geodesy_core.sheet.maths import CONSTANTS, FUNCTIONS


@dataclass(frozen=True)
class Number:
    text: str


@dataclass(frozen=True)
class Name:
    key: str


@dataclass(frozen=True)
class Call:
    """A function or an operator, applied."""

    function: str
    arguments: tuple["Node", ...]


@dataclass(frozen=True)
class Pick:
    """One line of a column, or a run of its lines."""

    column: "Node"
    lines: int | tuple[int | None, int | None]

    @property
    def index(self) -> int | slice:
        return self.lines if isinstance(self.lines, int) else slice(*self.lines)


Node = Number | Name | Call | Pick

_SIGNS: dict[type[ast.AST], tuple[str, Callable[..., Any]]] = {
    ast.Add: ("+", operator.add),
    ast.Sub: ("-", operator.sub),
    ast.Mult: ("*", operator.mul),
    ast.Div: ("/", np.divide),
    ast.Mod: ("%", np.mod),
    ast.Pow: ("**", np.float_power),
    ast.USub: ("neg", operator.neg),
    ast.Lt: ("<", operator.lt),
    ast.LtE: ("<=", operator.le),
    ast.Gt: (">", operator.gt),
    ast.GtE: (">=", operator.ge),
}
BUILT_IN = FUNCTIONS | dict(_SIGNS.values())

PRECEDENCE = {"<": 0, "<=": 0, ">": 0, ">=": 0, "+": 1, "-": 1, "*": 2, "/": 2, "%": 2, "neg": 3, "**": 4}
ATOM = 5


@cache
def parse(text: str) -> Node:
    def convert(node: ast.expr) -> Node:
        match node:
            case ast.Constant(value=int() | float()):
                return Number(text[node.col_offset : node.end_col_offset].replace("_", ""))
            case ast.Name(id=key):
                return Name(key)
            case ast.UnaryOp(op=ast.USub(), operand=operand):
                return Call("neg", (convert(operand),))
            case (
                ast.BinOp(left=left, op=sign, right=right) | ast.Compare(left=left, ops=[sign], comparators=[right])
            ) if type(sign) in _SIGNS:
                return Call(_SIGNS[type(sign)][0], (convert(left), convert(right)))
            case ast.Call(func=ast.Name(id=function), args=arguments, keywords=[]):
                return Call(function, tuple(map(convert, arguments)))
            case ast.Subscript(value=column, slice=ast.Slice(lower=lower, upper=upper, step=None)):
                start, stop = (ast.literal_eval(bound) if bound else None for bound in (lower, upper))
                return Pick(convert(column), (start, stop))
            case ast.Subscript(value=column, slice=line):
                return Pick(convert(column), ast.literal_eval(line))
        raise ValueError(f"A formula cannot hold {ast.unparse(node)!r}: {text}")

    return convert(ast.parse(text, mode="eval").body)


def evaluate(node: Node, values: Mapping[str, Any], functions: Mapping[str, Any] = BUILT_IN) -> Any:
    if isinstance(node, Call):
        return functions[node.function](*[evaluate(part, values, functions) for part in node.arguments])
    if isinstance(node, Name):
        return values[node.key] if node.key in values else CONSTANTS[node.key]
    if isinstance(node, Number):
        return float(node.text)
    return evaluate(node.column, values, functions)[node.index]


def walk(node: Node) -> Iterator[Node]:
    yield node
    for child in node.arguments if isinstance(node, Call) else [node.column] if isinstance(node, Pick) else []:
        yield from walk(child)


def rewrite(node: Node, change: Callable[[Node], Node]) -> Node:
    """The tree with `change` applied to every node, leaves first."""
    if isinstance(node, Call):
        node = Call(node.function, tuple(rewrite(part, change) for part in node.arguments))
    elif isinstance(node, Pick):
        node = Pick(rewrite(node.column, change), node.lines)
    return change(node)


def precedence(node: Node) -> int:
    return PRECEDENCE.get(node.function, ATOM) if isinstance(node, Call) else ATOM
