"""What a formula must spell out for a computer, and mathematics leaves unsaid or says another way."""

import re
from collections.abc import Iterator
from contextlib import suppress
from functools import reduce

from geodesy_core.formula.tree import Call, Name, Node, Number, Pick, children, with_children
from geodesy_core.text.language import N_

TRIGONOMETRIC = ("sin", "cos", "tan", "cot")
_INVERSE = ("asin", "acos", "atan", "atan2")
GATHERING = ("sum", "mean", "len", "min", "max")
"""These turn a column into one value."""

TOOLS = {
    "share_equally": N_("{0} shared equally among {1}, the remainder by the shortest {2}"),
    "share_by_length": N_("{0} shared in proportion to {1}"),
    "fit_seven": N_("LSQ"),
    "apply_seven": N_("{1} transformed by the parameters {0}"),
    "spread": N_("the error of position, by the normal matrix {0}"),
    "direct": N_("far end"),
    "slope": "Φ",
    "to_B": "B",
    "to_l": "l",
    "to_x": "x",
    "to_y": "y",
}
"""How a lab's tool is written: as words with a place for each argument, or as the symbol of a function."""

_TO_ELLIPSOID = N_("B(x, y) and l(x, y) are the latitude and longitude by the inverse Gauss-Krüger series.")
_TO_PLANE = N_("x(B, l) and y(B, l) are the plane coordinates by the Gauss-Krüger series.")
MEANINGS = {
    "atan2": N_("atan2(p, q) is the angle whose tangent is p/q, in the quadrant of their signs."),
    "fit_seven": N_("LSQ(…) is the least-squares fit of three shifts, three rotations and a scale."),
    "direct": N_("The far end is found by the series with mean arguments, from a point, an azimuth and a length."),
    "slope": N_("Φ(B, A, …) is the change of B, L and A in degrees, for each metre along the geodesic."),
    "to_B": _TO_ELLIPSOID,
    "to_l": _TO_ELLIPSOID,
    "to_x": _TO_PLANE,
    "to_y": _TO_PLANE,
}
"""What a report says of a function that its reader may not know."""


def plainly(node: Node, *, angular: bool = False) -> Node:
    """The tree to be written. In it round(a, step, sign) rounds to a step, of which `sign` is the unit."""
    match node:
        case Call("degrees", (Call(function, arguments),)) if function in _INVERSE:
            node = Call(function, arguments)
        case Call(function, (Call("radians", (angle,)),)) if function in TRIGONOMETRIC:
            node = Call(function, (angle,))
        case Call("radians", (angle,)):
            node = Call("*", (Call("/", (Name("pi"), Number("180"))), angle))
        case Call("degrees", (angle,)):
            node = Call("*", (Call("/", (Number("180"), Name("pi"))), angle))
        case Call("sum" | "mean" | "min" | "max" as function, (Call("column", parts),)):
            node = Call(function, parts)
        case Call("hypot", sides):
            node = Call("sqrt", (added(*(Call("**", (side, Number("2"))) for side in sides)),))
        case Call("column", (Number("0"), Call("cumsum", steps))):
            node = Call("sum_above", steps)
        case Call("/", (Call("round", (Call("*", (value, Number(times))),)), Number(over))) if times == over:
            with suppress(ArithmeticError):
                return Call("round", (plainly(value), *_step(float(times), angular)))
        case Call("round", (value,)):
            node = Call("round", (value, Number("1")))
        case Call("round", (value, Number(digits))) if re.fullmatch("[0-6]", digits):
            node = Call("round", (value, Number(f"{10 ** -int(digits):.{digits}f}")))
        case Call("round", (value, Call("neg", (digits,)))):
            node = Call("round", (value, Call("**", (Number("10"), digits))))
        case Call("round", (value, digits)):
            node = Call("round", (value, Call("**", (Number("10"), Call("neg", (digits,))))))
    return with_children(node, tuple([plainly(part) for part in children(node)]))


def _step(in_a_unit: float, angular: bool) -> tuple[Node, ...]:
    if not angular or in_a_unit < 60:
        return (Call("/", (Number("1"), Number(f"{in_a_unit:g}"))),)
    size, sign = (60, "′") if in_a_unit <= 600 else (3600, "″")
    return Number(f"{size / in_a_unit:g}"), Name(sign)


def added(*terms: Node) -> Node:
    return reduce(lambda left, right: Call("+", (left, right)), terms)


def line_by_line(node: Node) -> Iterator[Node]:
    """The node and those of its parts that are worked out once for each line."""
    waiting = [node]
    while waiting:
        yield (node := waiting.pop())
        if not (is_call(node, *GATHERING) or (isinstance(node, Pick) and isinstance(node.lines, int))):
            waiting += reversed(children(node))


def is_call(node: Node, *functions: str) -> bool:
    return isinstance(node, Call) and node.function in functions
