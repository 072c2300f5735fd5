"""Repeated work: a student's own formula for one row, with the names changed to suit a like row."""

from collections.abc import Iterable, Iterator, Mapping
from functools import cache

from geodesy_core.formula.functions import CONSTANTS
from geodesy_core.formula.tree import Name, Node, as_python, rewrite, walk
from geodesy_core.marking.attempt import Formula
from geodesy_core.marking.entries import read_entry
from geodesy_core.marking.verdicts import Marks
from geodesy_core.sheet.model import Row, Sheet

_LEAST_SIZE = 5
"""Shorter formulas, such as a − b, are alike by chance, unless their rows have one label."""


@cache
def _pattern(row_tree: Node, inputs: tuple[str, ...]) -> str:
    return as_python(_renamed(row_tree, {key: f"_{place}" for place, key in enumerate(inputs)}))


def _renamed(tree: Node, names: Mapping[str, str]) -> Node:
    return rewrite(tree, lambda node: Name(names.get(node.key, node.key)) if isinstance(node, Name) else node)


@cache
def like_rows(sheet: Sheet, source: Sheet) -> dict[str, list[Row]]:
    """For each row, those of `source` whose formula is the same but for its names. In its own sheet, those above it."""
    by_pattern: dict[str, list[Row]] = {}
    for row in source.rows:
        if row.tree and row.inputs:
            by_pattern.setdefault(_pattern(row.tree, row.inputs), []).append(row)
    likes = {}
    for row in sheet.rows:
        same = by_pattern.get(_pattern(row.tree, row.inputs), []) if row.tree else []
        same = same[: [it.key for it in same].index(row.key)] if same and source is sheet else same
        long = row.tree and len(list(walk(row.tree))) >= _LEAST_SIZE
        likes[row.key] = [it for it in same if it.unit.label == row.unit.label and (long or it.label == row.label)]
    return likes


def filled(sheet: Sheet, rows: Iterable[Row], sources: Iterable[tuple[Sheet, Marks]]) -> dict[str, str]:
    """Texts for those of these rows that the student has written a like row for. One that earned its mark comes first."""
    sources, texts = list(sources), {}
    names: dict[int, dict[str, str]] = {}
    """For each source, the names met so far, since a formula in another form may use a name that ours does not."""
    for row in rows:
        offers = sorted(_offers(sheet, row, sources), key=lambda offer: not offer[0])
        for _earned, source, like, formula in offers:
            known = names.setdefault(id(source), {})
            known |= _counterparts(sheet, row, source, like)
            if all(name in known or (source is sheet and name in sheet.above(row.key)) for name in formula.names):
                texts[row.key] = _retyped(sheet, row, formula, known)
                break
    return texts


def _counterparts(sheet: Sheet, row: Row, source: Sheet, like: Row) -> dict[str, str]:
    """What stands for each name of the like row, and then for each name of the rows that it uses."""
    names, pairs = {like.key: row.key}, [(like, row)]
    for old, new in pairs:
        for old_key, new_key in zip(old.inputs, new.inputs, strict=True):
            if old_key not in names:
                names[old_key] = new_key
                further = sheet.quantities[new_key]
                likes = like_rows(sheet, source).get(new_key, [])
                pairs += [(it, further) for it in likes if it.key == old_key and isinstance(further, Row)]
    return names


def _offers(sheet: Sheet, row: Row, sources: list[tuple[Sheet, Marks]]) -> Iterator[tuple[bool, Sheet, Row, Formula]]:
    for source, marks in sources:
        for like in like_rows(sheet, source)[row.key]:
            if (formula := marks.attempt.formulas.get(like.key)) and formula.names:
                yield marks.rows[like.key].earned, source, like, formula


def _retyped(sheet: Sheet, row: Row, formula: Formula, names: Mapping[str, str]) -> str:
    """In the student's own spelling where that can be kept, and otherwise as Python."""
    text, tree = formula.text, _renamed(formula.tree, names)
    places = {node.span: node.key for node in walk(formula.tree) if isinstance(node, Name) and node.span}
    for (start, end), key in sorted(places.items(), reverse=True):
        if key not in CONSTANTS and names.get(key, key) != key:
            typed = text[start:end]
            text = text[:start] + typed.replace(typed.strip("()[] "), names[key]) + text[end:]
    return text if read_entry(sheet, row.key, text).tree == tree else as_python(tree)
