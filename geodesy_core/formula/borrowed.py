"""Excel's functions that have no like among ours, each written out in those that we have."""

from collections.abc import Callable
from functools import reduce

from geodesy_core.formula.tree import Call, Node, Number, Pick, Span, walk
from geodesy_core.text.errors import InputError
from geodesy_core.text.language import _

COUNTS = dict.fromkeys(("mround", "rounddown", "roundup", "ceiling", "index"), range(2, 3)) | {"floor_to": range(1, 3)}
"""How many values each takes. SUMSQ and SUMPRODUCT take any number."""
_MOST_REPEATED = 60
"""The size of a piece that is written out twice. Without a limit, each nesting would double the formula."""


def written_out(function: str, arguments: tuple[Node, ...], span: Span) -> Node:
    """The call as a tree, in which all that was not typed has the whole call's place."""

    def call(name: str, *parts: Node) -> Node:
        return Call(name, parts, span=span)

    def ceiling(value: Node) -> Node:
        return call("neg", call("floor", call("neg", value)))

    def in_steps(value: Node, step: Node, whole: Callable[[Node], Node]) -> Node:
        count = call("round", call("/", value, _repeated(step)), Number("9"))  # 1.15 / 0.01 is a hair under 115
        return call("*", whole(count), step)

    match function, arguments:
        case "sumsq", _parts:
            return call("sum", call("**", call("column", *arguments), Number("2")))
        case "sumproduct", _parts:
            return call("sum", reduce(lambda *pair: call("*", *pair), arguments))
        case "mround", (value, step):
            return call("*", call("round", call("/", value, _repeated(step))), step)
        case "floor_to", (value,):
            return call("floor", value)
        case "floor_to", (value, step):
            return in_steps(value, step, lambda count: call("floor", count))
        case "ceiling", (value, step):
            return in_steps(value, step, ceiling)
        case "rounddown", (value, digits):
            return in_steps(value, call("**", Number("0.1"), digits), lambda count: call("int", count))
        case "roundup", (value, digits):
            size = in_steps(call("abs", _repeated(value)), call("**", Number("0.1"), digits), ceiling)
            return call("*", call("sign", value), size)
        case "index", (column, Number(line)) if line.isdigit() and 0 < len(line.lstrip("0")) < 7:
            return Pick(column, int(line) - 1, span=span)
        case "index", _parts:
            raise InputError(_("The second value of INDEX must be a line's number, counted from 1."))
    return call(function, *arguments)


def _repeated(piece: Node) -> Node:
    if sum(1 for _node in walk(piece)) > _MOST_REPEATED:
        raise InputError(_("The formula has too many steps, one inside another. Split it with a helper row."))
    return piece
