"""The formulas that differ from one by a pair of brackets: left out, put in, or with one end moved."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import combinations

from geodesy_core.formula.tree import PRECEDENCE, Call, Node, precedence

_SIGNS = ("+", "-", "*", "/", "%", "**")
_MOST_VALUES = 14


@dataclass(frozen=True)
class _Run:
    """Values with the signs between them, as they stand inside one pair of brackets."""

    values: tuple[Node, ...]
    signs: tuple[str, ...] = ()

    def tree(self) -> Node:
        if not self.signs:
            return self.values[0]
        weakest = min(PRECEDENCE[sign] for sign in self.signs)
        places = [at for at, sign in enumerate(self.signs) if PRECEDENCE[sign] == weakest]
        at = places[0 if self.signs[places[0]] == "**" else -1]
        return Call(self.signs[at], (self.part(0, at).tree(), self.part(at + 1, len(self.signs)).tree()))

    def part(self, first: int, last: int) -> "_Run":
        return _Run(self.values[first : last + 1], self.signs[first:last])

    def with_run(self, first: int, last: int, run: "_Run") -> "_Run":
        values = (*self.values[:first], *run.values, *self.values[last + 1 :])
        return _Run(values, (*self.signs[:first], *run.signs, *self.signs[last:]))

    def enclosed(self, first: int, last: int, enclose: Callable[[Node], Node]) -> Node:
        return self.with_run(first, last, _Run((enclose(self.part(first, last).tree()),))).tree()


def _is_operation(node: Node) -> bool:
    return isinstance(node, Call) and node.function in _SIGNS


def _is_bare(parent: Node, place: int) -> bool:
    """Whether this side of an operation is itself one, written without brackets."""
    if not (isinstance(parent, Call) and _is_operation(parent) and _is_operation(parent.arguments[place])):
        return False
    return precedence(parent.arguments[place]) >= precedence(parent) + (place != (parent.function == "**"))


def _run(node: Node) -> _Run:
    if not (isinstance(node, Call) and _is_operation(node)):
        return _Run((node,))
    left, right = (_run(side) if _is_bare(node, at) else _Run((side,)) for at, side in enumerate(node.arguments))
    return _Run(left.values + right.values, (*left.signs, node.function, *right.signs))


def _opened(value: Node) -> Iterator[tuple[Node, Callable[[Node], Node]]]:
    """What a value's brackets hold, and how to close them round something else. sin(radians(x)) opens twice."""
    if _is_operation(value):
        yield value, lambda inner: inner
    elif isinstance(value, Call) and len(value.arguments) == 1:
        (inner,) = value.arguments
        yield inner, lambda other: Call(value.function, (other,))
        for deeper, enclose in () if _is_operation(inner) else _opened(inner):
            yield deeper, lambda other, enclose=enclose: Call(value.function, (enclose(other),))  # type: ignore[misc]


def regrouped(node: Node, under: tuple[Node, int] | None) -> Iterator[tuple[Node, Sequence[Node]]]:
    """Each other tree for the node, with the pieces that its brackets concern. `under` is its parent and its place there."""
    run = _run(node)
    if (under and _is_bare(*under)) or len(run.values) > _MOST_VALUES or not isinstance(node, Call):
        return
    for first, last in combinations(range(len(run.values)), 2):
        yield run.enclosed(first, last, lambda inner: inner), run.values[first : last + 1]
    for place, value in enumerate(run.values):
        for inner, enclose in _opened(value):
            merged, end = run.with_run(place, place, _run(inner)), place + len(_run(inner).signs)
            if inner is value:
                yield merged.tree(), (value,)
            for last in range(place, len(merged.values)):
                if last != end:
                    yield merged.enclosed(place, last, enclose), (value, merged.values[last])
            for first in range(end + 1):
                if first != place:
                    yield merged.enclosed(first, end, enclose), (value, merged.values[first])
