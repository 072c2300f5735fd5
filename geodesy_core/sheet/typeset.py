"""A row as mathematics, and what a student must know to type it."""

from geodesy_core.formula.idioms import is_call
from geodesy_core.formula.tree import Call, Node, Pick, walk
from geodesy_core.formula.typeset import LATEX, Dialect, typeset_equation, typeset_symbol
from geodesy_core.sheet.model import Quantity, Row, Sheet, Values
from geodesy_core.text.language import N_, _

_AIDS = {
    "round": N_("round(a; 2) rounds to two decimals"),
    "where": N_("IF(condition; a; b) chooses"),
    "len": N_("len(c) is the number of lines, n"),
    "mean": N_("mean(c) is the mean of a column"),
    "cumsum": N_("cumsum(c) sums down to this line"),
    "sum_above": N_("sum_above(c) sums the lines above this one"),
    "following": N_("following(c) is the next line"),
    "preceding": N_("preceding(c) is the line before"),
    "column": N_("column(a; b) makes a vector"),
    "solve": N_("solve(…) takes the matrix's columns, then the right-hand side"),
}
"""For the functions whose names the mathematics does not show."""


def typeset(
    sheet: Sheet, row: Quantity, dialect: Dialect = LATEX, values: Values | None = None, tree: Node | None = None
) -> str:
    """`symbol = formula`, or the symbol alone for a given or a reading.

    With `values`, a line of a column goes by its name. `tree` is a student's formula, to stand in place of ours.
    """
    tree = tree or (row.tree if isinstance(row, Row) else None)
    if tree is None:
        return typeset_symbol(row.symbol, dialect) if row.symbol else ""
    lines = {it.over: values[it.over] for it in sheet.quantities.values() if it.over} if values else None
    return typeset_equation(row.key, tree, sheet.quantities, dialect, lines)


def typing_aid(sheet: Sheet, row: Row) -> str:
    """How to spell the tools and the lines that the row needs. It is empty for plain arithmetic."""
    nodes = list(walk(row.tree)) if row.tree else []
    aids = dict.fromkeys(filter(None, (_aid(sheet, node) for node in nodes)))
    if any(is_call(node, "/") and is_call(list(walk(node))[1], "round") for node in nodes):
        aids[_("to round to 1/k, multiply by k, round, and divide by k")] = None
    return "; ".join(aids) + "." if aids else ""


def _aid(sheet: Sheet, node: Node) -> str:
    match node:
        case Pick(_, int(line)):
            return _("c[0] is the first line of c") if line >= 0 else _("c[-1] is the last line of c")
        case Pick(_, (None, -1)):
            return _("c[:-1] is all lines but the last")
        case Pick():
            return _("c[2:5] is lines 3 to 5")
        case Call(function) if function in _AIDS:
            return _(_AIDS[function])
        case Call(function, arguments) if function in sheet.tools:
            return _("use {tool}").format(tool=f"{function}({'; '.join('…' * len(arguments))})")
    return ""
