"""The formulas of a filled-in workbook, as trees over the sheet's givens and rows."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from openpyxl.formula.tokenizer import Token, Tokenizer, TokenizerError
from openpyxl.utils import range_boundaries

from geodesy_core.formula.names import Vocabulary
from geodesy_core.formula.reader import DEEPEST, LONGEST, Context, read
from geodesy_core.formula.tokens import Unreadable
from geodesy_core.formula.tree import Call, Name, Node, Number, Pick, children, depth, rewrite, walk
from geodesy_core.marking.attempt import Formula
from geodesy_core.sheet.model import Row, Sheet

Address = tuple[str, int, int]
"""A worksheet's name, a row and a column."""
_MOST_CELLS = 100
"""In a range, and among the helper cells behind one row."""
_LARGEST = 5000
_FUNCTIONS_ALONE = Vocabulary({})


class _Unknown(Exception):
    """The formula uses what we cannot read, so its saved value will have to do."""


@dataclass
class WorkbookFormulas:
    sheet: Sheet
    places: Mapping[str, Sequence[Address]]
    """The cells of each given and row."""
    named: Mapping[str, Sequence[Address]]
    contents: Mapping[Address, Any]

    def __post_init__(self) -> None:
        self._ours: dict[Address, Node] = {
            address: Pick(Name(key), line) if self.sheet.quantities[key].over else Name(key)
            for key, addresses in self.places.items()
            for line, address in enumerate(addresses)
            if self.sheet.quantities[key].unit.numeric
        }
        self._named = {name.lower(): addresses for name, addresses in self.named.items()}
        self._budget = 0
        self._above: Sequence[Address] = ()

    def formula(self, row: Row) -> Formula | None:
        """A column whose lines all hold one formula, filled down, gives that formula.

        A line may build on those above it, as a running sum does: their formulas are then put in their place.
        """
        addresses = self.places.get(row.key, ())
        try:
            trees = [self._line(address, addresses[:line]) for line, address in enumerate(addresses)]
        except _Unknown:
            return None
        if not trees or not row.unit.numeric:
            return None
        tree = trees[0]
        if row.over:
            general = [self._filled_down(it, line, len(trees)) for line, it in enumerate(trees)]
            alike = len(set(general)) == 1 and general[0] != trees[0]
            tree = general[0] if alike else Call("column", tuple(rewrite(it, _unplaced) for it in trees))
        return Formula(str(self.contents[addresses[0]]), tree)

    def _line(self, address: Address, above: Sequence[Address]) -> Node:
        self._budget, self._above = _MOST_CELLS, above
        if self.contents.get(address) is None:
            raise _Unknown
        return self._content(address)

    def _filled_down(self, tree: Node, line: int, lines: int) -> Node:
        def general(node: Node) -> Node:
            match node:
                case Pick(Name(key), int(picked)) if picked == line and len(self.places[key]) == lines:
                    return Name(key, span=node.span)
            return node

        return rewrite(tree, general)

    def _content(self, address: Address) -> Node:
        content = self.contents.get(address) or 0
        if type(content) in (int, float):
            return Call("neg", (Number(repr(-content)),)) if content < 0 else Number(repr(content))
        if not (isinstance(content, str) and content.startswith("=") and len(content) <= LONGEST):
            raise _Unknown
        text, references = self._with_names(content, address[0])
        try:
            tree = read(text, Context(_FUNCTIONS_ALONE, references, excel=True))
        except Unreadable:
            raise _Unknown from None

        def put_in(node: Node) -> Node:
            if isinstance(node, Name) and node.key in references:
                return rewrite(references[node.key], lambda inner: replace(inner, span=node.span))
            return node

        tree = rewrite(tree, put_in)
        if depth(tree) > DEEPEST or sum(1 for _node in walk(tree)) > _LARGEST:
            raise _Unknown
        return tree

    def _with_names(self, content: str, page: str) -> tuple[str, dict[str, Node]]:
        """The text with each reference as a name of the same length, so that places hold, and with ; between values."""
        try:
            pieces = Tokenizer(content).items
        except (TokenizerError, IndexError):
            raise _Unknown from None
        text, references, names = "=", {}, dict[str, str]()
        for piece in pieces:
            word = ";" if piece.type == Token.SEP else piece.value.replace("_xlfn.", " " * 6)
            if piece.subtype == Token.RANGE:
                word = names.setdefault(piece.value, chr(0x4E00 + len(names)) * len(word))
                references[word] = self._reference(piece.value, page)
            elif piece.subtype == Token.TEXT or piece.type == Token.OP_POST:
                raise _Unknown
            text += word
        return text, references

    def _reference(self, text: str, page: str) -> Node:
        addresses = self._named.get(text.lower()) or addresses_of(text, page)
        if not addresses or len(addresses) > _MOST_CELLS:
            raise _Unknown
        if addresses[1:]:
            addresses = [it for it in addresses if it in self._ours or self.contents.get(it) is not None]
        cells = [self._ours[it] if it in self._ours and it not in self._above else self._helper(it) for it in addresses]
        if len(cells) == 1:
            return cells[0]
        if not cells:
            raise _Unknown
        column = children(cells[0])[0] if isinstance(cells[0], Pick) else None
        whole = isinstance(column, Name) and list(addresses) == list(self.places[column.key])
        return column if column and whole else Call("column", tuple(cells))

    def _helper(self, address: Address) -> Node:
        self._budget -= 5
        if self._budget < 0:
            raise _Unknown
        return self._content(address)


def _unplaced(node: Node) -> Node:
    return replace(node, span=None)


def addresses_of(reference: str, page: str = "") -> list[Address]:
    """The cells of B7, $B$7:$B$9 or 'direct'!B7. None at all for anything else, or for a huge range."""
    found = re.fullmatch(r"(?:'?(.+?)'?!)?(\$?[A-Z]{1,3}\$?\d+(?::\$?[A-Z]{1,3}\$?\d+)?)", reference)
    if not found:
        return []
    left, top, right, bottom = range_boundaries(found[2])
    if (right - left + 1) * (bottom - top + 1) > 3000:
        return []
    return [(found[1] or page, row, column) for row in range(top, bottom + 1) for column in range(left, right + 1)]
