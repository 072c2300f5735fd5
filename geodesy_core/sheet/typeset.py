"""A row as mathematics."""

from geodesy_core.formula.typeset import LATEX, Dialect, typeset_equation, typeset_symbol
from geodesy_core.sheet.model import Quantity, Row, Sheet


def typeset(sheet: Sheet, row: Quantity, dialect: Dialect = LATEX) -> str:
    """`symbol = formula`, or the symbol alone for a given or a reading."""
    if isinstance(row, Row) and row.tree:
        return typeset_equation(row.key, row.tree, sheet.quantities, dialect)
    return typeset_symbol(row.symbol, dialect)
