"""A department's table of givens: a line for each variant, and a column for each given."""

import re
from collections.abc import Sequence
from typing import Any

from geodesy_core.sheet.lab import read_variant
from geodesy_core.sheet.model import Given, Sheet, Values, look_up
from geodesy_core.survey.headers import Field, unit_of
from geodesy_core.survey.sources import Source
from geodesy_core.survey.tables import TableFile
from geodesy_core.text.errors import InputError
from geodesy_core.text.language import _

_VARIANT = Field("variant", "вариант, варіант, №")


def read_variant_table(source: Source, sheet: Sheet, lines: Values) -> dict[int, dict[str, Any]]:
    """The givens that the table has, for variants 1, 2, 3 and so on. `lines` has the names of columns' lines.

    A header is a given's key. A column's values stand in one cell with ; between, or in cells headed h[1], h[2] and so on.
    """
    table = open_table(source, [_VARIANT])
    givens = {given.key: given for given in sheet.givens if given.unit.numeric}
    numbered = table.columns["variant"][0]
    places: dict[str, dict[int, int]] = {}
    for place, header in enumerate(table.header):
        if header.strip() and place != numbered:
            key, line = (
                found.groups() if (found := re.fullmatch(r"(\w+) ?\[(\d+)\]", header.strip())) else (header.strip(), 0)
            )
            try:
                places.setdefault(look_up(givens, key).key, {})[int(line)] = place
            except InputError as error:
                raise table.error(table.header_row, "", str(error)) from None
    variants: dict[int, dict[str, Any]] = {}
    for row, cells in table.lines():
        cells = [*cells, *[None] * len(table.header)]
        if not any(cell not in (None, "") for cell in cells):
            continue
        try:
            if read_variant(cells[numbered]) != len(variants) + 1:
                raise InputError(_("Number the variants 1, 2, 3 and so on, in order."))
            variants[len(variants) + 1] = {
                key: _value(givens[key], [cells[place] for _line, place in sorted(columns.items())], lines)
                for key, columns in places.items()
            }
        except InputError as error:
            raise table.error(row, "", str(error)) from None
    if not variants:
        raise InputError(_("{file} has a header but no rows.").format(file=source.name))
    return variants


def open_table(source: Source, fields: Sequence[Field]) -> TableFile:
    """For a table of which we may know one column alone, where "variant,s" would pass for one header with its unit."""
    table = TableFile(source, fields)
    pieces = re.findall(r'[^,;|"\s][^,;|"]*', table.header[0]) if len(table.header) == 1 else []
    if table.encoding and pieces[1:]:
        return TableFile(source, [*fields, Field("next", pieces[1], required=False, units=unit_of(pieces[1]))])
    return table


def _value(given: Given, cells: list[Any], lines: Values) -> Any:
    cells = ["" if cell is None else cell for cell in cells]
    value = given.accept(cells if cells[1:] else cells[0])
    if given.over and len(value) != len(lines[given.over]):
        message = _("{key} has {count} values, but {needed} are needed.")
        raise InputError(message.format(key=given.key, count=len(value), needed=len(lines[given.over])))
    return value
