"""A row's cells in an Excel workbook."""

from collections.abc import Mapping

from geodesy_core.formula.excel import Terms, excel_terms
from geodesy_core.formula.tree import BUILT_IN, Call, walk
from geodesy_core.sheet.model import Quantity, Row
from geodesy_core.text.angles import QUADRANTS
from geodesy_core.text.language import _


def has_excel_form(row: Row) -> bool:
    """Readings and the results of a lab's own tools have none, and are typed cells."""
    if row.tree is None or not row.unit.numeric:
        return False
    return all(node.function in BUILT_IN for node in walk(row.tree) if isinstance(node, Call))


def excel_formulas(row: Row, cells: Mapping[str, Terms]) -> list[str]:
    assert row.tree
    terms = excel_terms(row.tree, cells)
    if row.unit.turn is None:
        return [f"={term.text}" for term in terms]
    turned = "=MOD({}+180,360)-180" if row.unit.turn else "=MOD({},360)"
    return [turned.format(term.text) for term in terms]


def dms_formula(quantity: Quantity, cell: str) -> str:
    """Shows the cell's degrees as format_angle does. FIXED follows the reader's own decimal mark."""
    in_seconds = quantity.unit.last == "seconds"
    size = f"ROUND(ABS({cell})*{3600 if in_seconds else 60},{quantity.digits})"
    last = f'IF(MOD({size},60)<10,"0","")&FIXED(MOD({size},60),{quantity.digits})'
    if in_seconds:
        parts = f'INT({size}/3600)&"°"&TEXT(INT(MOD({size},3600)/60),"00")&"′"&{last}&"″"'
    else:
        parts = f'INT({size}/60)&"°"&{last}&"′"'
    sign = f'IF({size}=0,"",IF({cell}<0,"−","{"+" if quantity.unit.signed else ""}"))'
    return f'=IF(ISNUMBER({cell}),{sign}&{parts},"")'


def rhumb_formula(quantity: Quantity, cell: str) -> str:
    """Shows the cell's bearing as format_rhumb does."""
    quadrant = f"CHOOSE(INT(MOD({cell},360)/90)+1,{','.join(text_literal(_(name)) for name in QUADRANTS)})"
    acute = dms_formula(quantity, f"ABS(MOD({cell}+90,180)-90)")
    return f'=IF(ISNUMBER({cell}),{quadrant}&" "&{acute[1:]},"")'


def text_literal(text: str) -> str:
    return '"' + text.replace('"', '""') + '"'
