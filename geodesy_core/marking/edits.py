"""Every single edit of a formula that a careless hand might make, or that would mend one."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import combinations
from typing import NamedTuple

from geodesy_core.formula.tree import Call, Name, Node, Number, Pick, children, numbers_in, rewrite, walk, with_children
from geodesy_core.marking.brackets import regrouped


class Edit(NamedTuple):
    new: Node
    made: str
    """The slip of whoever makes this edit in a right formula. Empty where it is none worth naming."""
    mended: str
    """The slip of whoever needs this edit to get a right formula."""
    pieces: tuple[Node, ...] = ()
    """Where to point, if not at the whole node."""


@dataclass(frozen=True)
class Stock:
    """What may take the place of a name or a number."""

    names: Sequence[str] = ()
    numbers: Sequence[str] = ()


RHO, FALSE_EASTING = Name("rho"), Number("500000")
_TRIGONOMETRIC = ("sin", "cos", "tan", "cot")
_ALIKE = (
    _TRIGONOMETRIC,
    ("asin", "acos", "atan"),
    ("sin", "asin", "sinh"),
    ("cos", "acos"),
    ("tan", "atan", "atanh"),
    ("sum", "mean", "cumsum", "sum_above", "len"),
    ("min", "max"),
    ("floor", "round", "int"),
    ("log", "log10"),
    ("abs", "sign"),
)
_SHIFTS = {"cumsum": "sum_above", "sum_above": "cumsum", "following": "preceding", "preceding": "following"}
_ANGLE_FACTORS = (Number("3600"), Number("60"), RHO)
_LENGTH_FACTORS = (Number("1000"), Number("1e6"))


def _call(function: str, *arguments: Node) -> Node:
    return Call(function, arguments)


def _both(new: Node, kind: str, *pieces: Node) -> Edit:
    return Edit(new, kind, kind, pieces)


def edits_at(node: Node, stock: Stock) -> Iterator[Edit]:
    """The edits of this node itself, and not of those inside it."""
    yield _both(_call("neg", node), "sign")
    if not isinstance(node, Number):
        yield from (Edit(_call(sign, node, Number("2")), "", "factor-of-two") for sign in "*/")
    yield from _conversions(node)
    if isinstance(node, Name | Number):
        yield from _substitutions(node, stock)
    if isinstance(node, Pick):
        yield from _other_lines(node)
    if not isinstance(node, Number):
        yield _both(_call("**", node, Number("2")), "power")
        yield _both(_call("sqrt", node), "power")
        yield _both(_call("/", Number("1"), node), "inverted")
    if isinstance(node, Call):
        yield from _of_operator(node)
        yield from _of_function(node)


def _conversions(node: Node) -> Iterator[Edit]:
    if isinstance(node, Number):
        return
    if not (isinstance(node, Call) and node.function in _TRIGONOMETRIC):
        yield Edit(_call("radians", node), "in-radians", "degrees-for-radians")
        yield Edit(_call("degrees", node), "in-degrees", "radians-for-degrees")
        for factor in _ANGLE_FACTORS:
            yield from (_both(_call(sign, node, factor), "arc-seconds") for sign in "*/")
        for factor in _LENGTH_FACTORS:
            yield from (_both(_call(sign, node, factor), "length-units") for sign in "*/")
    if isinstance(node, Name) and node.key[0] in "yY":
        yield from (_both(_call(sign, node, FALSE_EASTING), "zone-prefix") for sign in "+-")


def other_axis(key: str) -> str:
    """dy for dx, Y1 for X1."""
    return re.sub(
        r"^([dDfvw]?)([xyXY])(?![a-ln-z])", lambda at: at[1] + at[2].translate(str.maketrans("xyXY", "yxYX")), key
    )


def _substitutions(node: Name | Number, stock: Stock) -> Iterator[Edit]:
    for key in stock.names:
        if isinstance(node, Number):
            yield Edit(Name(key), "", "typed-value")
        elif key != node.key:
            yield _both(Name(key), "swapped-axes" if key == other_axis(node.key) else "wrong-name")
    if isinstance(node, Number):
        yield from (
            Edit(Number(text), "", "typed-constant") for text in stock.numbers if float(text) != float(node.text)
        )
    if node in _ANGLE_FACTORS:
        yield from (_both(factor, "arc-seconds") for factor in _ANGLE_FACTORS if factor != node)


def _other_lines(node: Pick) -> Iterator[Edit]:
    if isinstance(node.lines, int):
        yield from (_both(Pick(node.column, node.lines + step), "wrong-line") for step in (1, -1))
        yield from (_both(Pick(node.column, line), "other-line") for line in range(-2, 18) if line != node.lines)
    else:
        first, last = node.lines
        for one, other in ((1, 1), (-1, -1), (0, 1), (0, -1), (1, 0), (-1, 0)):
            yield _both(
                Pick(node.column, ((first or 0) + one, None if last is None else last + other or None)), "wrong-line"
            )
    yield _both(node.column, "other-line")


def _of_operator(node: Call) -> Iterator[Edit]:
    match node.function, node.arguments:
        case "neg", (value,):
            yield _both(value, "sign")
        case "+" | "-" as sign, (left, right):
            yield _both(_call("-" if sign == "+" else "+", left, right), "sign", right)
            yield from (_both(_call(other, left, right), "operator") for other in "*/")
            if sign == "-":
                yield _both(_call("-", right, left), "sign")
            for term, rest in ((right, left), (left, right)) if sign == "+" else ((right, left),):
                numbers = numbers_in(term)
                if term == Number("180") or (numbers & {5e5, 1e6} and len(list(walk(term))) <= 7):
                    yield _both(rest, "quadrant" if 180 in numbers else "zone-prefix", term)
            yield Edit(left, "dropped-term", "extra-term", (right,))
            yield Edit(right if sign == "+" else _call("neg", right), "dropped-term", "extra-term", (left,))
            if isinstance(left, Call) and left.function in ("*", "/"):  # (a + b) k for a k + b
                value, factor = left.arguments
                yield Edit(_call(left.function, _call(sign, value, right), factor), "brackets", "")
        case "*" | "/" as sign, (left, right):
            yield _both(_call("/" if sign == "*" else "*", left, right), "inverted")
            yield from (_both(_call(other, left, right), "operator") for other in "+-")
            yield from (_both(it, "inverted") for it in _turned_over(node))
            yield Edit(left, "dropped-factor", "extra-term", (right,))
            if sign == "*":
                yield Edit(right, "dropped-factor", "extra-term", (left,))
                yield _both(_call("**", left, right), "power")
            else:
                yield Edit(_call("/", Number("1"), right), "dropped-factor", "")
        case "**", (base, exponent):
            yield _both(_call("*", base, exponent), "power")
            if isinstance(base, Number):
                return
            yield _both(base, "power")
            yield _both(_call("**", base, _call("neg", exponent)), "inverted")
            for text in ("0.5", "1.5", *"2345678"):
                yield _both(_call("**", base, Number(text)), "power")
            yield from (_both(it, "brackets") for it in _raised_inside(base, exponent))
        case "%", (value, _turn):
            yield Edit(value, "whole-turn", "extra-term")


def _turned_over(node: Call) -> Iterator[Node]:
    """The divisor exchanged with what it divides, or with the last factor of that."""
    above, below = node.arguments
    if node.function == "/":
        yield _call("/", below, above)
        if isinstance(above, Call) and above.function == "*":
            yield _call("/", _call("*", above.arguments[0], below), above.arguments[1])


def _raised_inside(base: Node, exponent: Node) -> Iterator[Node]:
    """cos(x²) for cos² x."""
    if isinstance(base, Call) and len(base.arguments) == 1:
        (inner,) = base.arguments
        yield from (_call(base.function, it) for it in (_call("**", inner, exponent), *_raised_inside(inner, exponent)))


def _of_function(node: Call) -> Iterator[Edit]:
    function, first = node.function, node.arguments[0]
    likes = [it for alike in _ALIKE if function in alike for it in alike if it != function]
    for like in () if node.arguments[1:] else likes:
        pair = {function, like}
        yield _both(
            _call(like, first),
            "sin-for-cos" if pair == {"sin", "cos"} else "inverted" if pair == {"tan", "cot"} else "function",
        )
    match function, node.arguments:
        case "radians", _:
            yield Edit(first, "degrees-for-radians", "in-radians")
            yield Edit(_call("degrees", first), "degrees-for-radians", "radians-for-degrees")
        case "degrees", _:
            yield Edit(first, "radians-for-degrees", "in-degrees")
            yield Edit(_call("radians", first), "radians-for-degrees", "degrees-for-radians")
        case "atan2", (sine, cosine):
            yield Edit(_call("atan", _call("/", sine, cosine)), "quadrant", "")
            yield _both(_call("atan2", cosine, sine), "atan2-order")
        case "atan", (Call("/", (sine, cosine)),):
            yield Edit(_call("atan2", sine, cosine), "", "quadrant")
        case "sqrt", _:
            yield _both(first, "power")
        case "hypot", (one, other):
            squares = _call("+", *(_call("**", side, Number("2")) for side in (one, other)))
            yield from (
                Edit(it, "power", "") for it in (squares, _call("+", one, other), _call("sqrt", _call("+", one, other)))
            )
            yield Edit(_call("sqrt", _call("-", *children(squares))), "sign", "")
        case "round", _:
            yield Edit(first, "dropped-factor", "rounding")
            yield from (Edit(_call("round", first, Number(str(digits))), "rounding", "rounding") for digits in range(4))
        case _, (_only,) if function in _SHIFTS:
            yield _both(_call(_SHIFTS[function], first), "wrong-line")
            yield _both(first, "wrong-line" if function in ("following", "preceding") else "dropped-factor")
        case _, (_only,) if function != "neg":
            yield Edit(first, "dropped-factor", "extra-term")
        case "column", parts:
            for above, below in combinations(range(len(parts)), 2) if len(parts) < 8 else ():
                order = {above: below, below: above}
                yield _both(_call("column", *(parts[order.get(at, at)] for at in range(len(parts)))), "other-line")


Path = tuple[tuple[Node, int], ...]
"""The way down to a node: each parent, and which of its children."""


def placed_edits(node: Node, stock: Stock, path: Path = ()) -> Iterator[tuple[Path, Node, Edit]]:
    """Each edit anywhere in the tree, with the node that it replaces."""
    is_exponent = bool(path) and path[-1][1] == 1 and getattr(path[-1][0], "function", "") == "**"
    for edit in edits_at(node, stock):
        if not is_exponent or edit.mended.startswith("typed-"):
            yield path, node, edit
    for new, pieces in regrouped(node, path[-1] if path else None):
        yield path, node, _both(new, "brackets", *pieces)
    for place, child in enumerate(children(node)):
        yield from placed_edits(child, stock, (*path, (node, place)))


def applied(path: Path, new: Node) -> Node:
    for parent, place in reversed(path):
        parts = children(parent)
        new = with_children(parent, (*parts[:place], new, *parts[place + 1 :]))
    return new


def habits(tree: Node, stock: Stock) -> Iterator[Edit]:
    """One slip that shows in several places at once. Each edit replaces the whole tree."""
    nodes = list(walk(tree))

    def throughout(
        fits: Callable[[Node], bool], change: Callable[[Node], Node], made: str, mended: str
    ) -> Iterator[Edit]:
        if len(found := [node for node in nodes if fits(node)]) > 1:
            yield Edit(rewrite(tree, lambda at: change(at) if fits(at) else at), made, mended, (found[0],))

    def calls(*functions: str) -> Callable[[Node], bool]:
        return lambda node: isinstance(node, Call) and node.function in functions

    def inside(function: str) -> Callable[[Node], Node]:
        return lambda node: with_children(node, (_call(function, *children(node)),))

    def exchanged(leaves: dict[Node, Node], kind: str) -> Iterator[Edit]:
        return throughout(lambda node: not children(node) and node in leaves, leaves.__getitem__, kind, kind)

    def renamed(names: dict[str, str], kind: str) -> Iterator[Edit]:
        return exchanged({Name(old): Name(new) for old, new in names.items()}, kind)

    def first(node: Node) -> Node:
        return children(node)[0]

    def crossed(node: Node) -> Node:
        return _call("cos" if calls("sin")(node) else "sin", first(node))

    yield from throughout(calls("radians"), first, "degrees-for-radians", "in-radians")
    yield from throughout(calls("radians", "degrees"), first, "degrees-for-radians", "in-radians")
    yield from throughout(calls("degrees"), first, "radians-for-degrees", "in-degrees")
    yield from throughout(calls("radians"), lambda it: _call("degrees", first(it)), "degrees-for-radians", "")
    yield from throughout(calls(*_TRIGONOMETRIC), inside("radians"), "in-radians", "degrees-for-radians")
    yield from throughout(calls("sin", "cos"), crossed, "sin-for-cos", "sin-for-cos")
    yield from throughout(calls("**"), first, "power", "power")
    keys = list(dict.fromkeys(node.key for node in nodes if isinstance(node, Name)))
    yield from renamed(
        {key: other_axis(key) for key in keys if other_axis(key) in set(stock.names) - {key}}, "swapped-axes"
    )
    for one, other in combinations(keys, 2):
        yield from renamed({one: other, other: one}, "swapped-axes" if other == other_axis(one) else "wrong-name")
    for node in dict.fromkeys(node for node in nodes if nodes.count(node) > 1):
        for edit in edits_at(node, stock):
            yield Edit(_replaced(tree, node, edit.new), edit.made, edit.mended, edit.pieces or (node,))
    numbers = dict.fromkeys(node for node in nodes if isinstance(node, Number) and "." in node.text)
    for a, b in combinations(numbers, 2):
        yield from exchanged({a: b, b: a}, "wrong-number")
    finer: dict[Node, Node] = {
        it: Number(text) for it in numbers for text in stock.numbers if is_rounded(it.text, text)
    }
    yield from (edit._replace(made="") for edit in exchanged(finer, "rounding"))
    sums = [node for node in nodes if calls("+", "-")(node)]
    for pair in combinations(sums, 2) if len(sums) < 6 else ():
        inner_first = _replaced(tree, pair[1], first(pair[1]))
        if pair[0] in walk(inner_first):
            yield Edit(_replaced(inner_first, pair[0], first(pair[0])), "dropped-term", "")


def is_rounded(short: str, full: str) -> bool:
    """Whether one number is another with its last decimals cut or rounded off."""
    decimals = len(short.partition(".")[2])
    finer = len(full.partition(".")[2].rstrip("0")) > decimals and "e" not in short + full
    return finer and abs(float(short) - float(full)) < min(10.0**-decimals, abs(float(full)) / 5)


def _replaced(tree: Node, old: Node, new: Node) -> Node:
    if tree == old:
        return new
    parts = tuple([_replaced(part, old, new) for part in children(tree)])
    return tree if all(a is b for a, b in zip(parts, children(tree), strict=True)) else with_children(tree, parts)
