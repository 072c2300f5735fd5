"""A formula as a geodesist writes it: lines counted from 1 or named, sums with limits, matrices, and rules in words."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Literal, NamedTuple, Protocol

from geodesy_core.formula.dialects import LATEX, MATHML, TYPST, Dialect
from geodesy_core.formula.idioms import GATHERING, TOOLS, TRIGONOMETRIC, added, is_call, line_by_line, plainly
from geodesy_core.formula.symbols import flat
from geodesy_core.formula.tree import (
    ATOM,
    BUILT_IN,
    PRECEDENCE,
    Call,
    Name,
    Node,
    Number,
    Pick,
    as_python,
    children,
    walk,
)
from geodesy_core.text.language import _, language

__all__ = ["LATEX", "MATHML", "TYPST", "Dialect", "Named", "typeset_equation", "typeset_symbol"]

_NAMES = {"asin": "arcsin", "acos": "arccos", "atan": "arctan", "asinh": "arsinh", "atanh": "artanh"}
_NAMES |= {"log": "ln", "log10": "lg", "sign": "sgn"}
_SLAVIC_NAMES = {"tan": "tg", "cot": "ctg", "atan": "arctg", "sinh": "sh", "cosh": "ch", "tanh": "th"}
_SLAVIC_NAMES |= {"asinh": "arsh", "atanh": "arth"}
_SIGNS = {"<=": "≤", ">=": "≥", "==": "=", "!=": "≠"}
_CONSTANTS = {"pi": "π", "rho": "ρ"}
_RUNNING = {"cumsum": 0, "sum_above": -1}
_NEIGHBOURS = {"following": 1, "preceding": -1}
_INDICES = "ijklpq"
_TALLEST = 3
"""A longer vector lies on its side."""
_PHRASE, _SUM, _PRODUCT = -1, PRECEDENCE["+"], PRECEDENCE["*"]


class Named(Protocol):
    """What a name stands for. `over` is not empty for a column."""

    @property
    def symbol(self) -> str: ...
    @property
    def over(self) -> str: ...


def typeset_symbol(symbol: str, dialect: Dialect) -> str:
    return dialect.symbol(symbol)


def typeset_equation(
    key: str,
    tree: Node,
    names: Mapping[str, Named],
    dialect: Dialect,
    lines: Mapping[str, Sequence[str]] | None = None,
) -> str:
    """`lines` has the names of the columns' lines, by `over`. Without them, lines are numbered."""
    unit = getattr(names.get(key), "unit", None)
    tree = plainly(tree, angular=getattr(unit, "kind", "") == "angle")
    setter = _Setter(dialect, names, lines or {})
    counted = {names[it].over for node in walk(tree) if is_call(node, *GATHERING) for it in setter.columns(node, True)}
    setter = replace(setter, plain_n=len(counted) < 2 and all(it.symbol != "n" for it in names.values()))
    if setter.needs_index(tree):
        setter = replace(setter, line=_Line("i"), used=1)
    equation = dialect.joined("=", setter.write(Name(key)).text, setter.write(tree).text)
    if setter.line and _run_in(tree):
        lines_meant = dialect.listed([dialect.token("1"), dialect.token("…"), setter.count(tree)])
        return dialect.listed([equation, dialect.form("gap") + dialect.joined("=", dialect.token("i"), lines_meant)])
    return equation


class _Line(NamedTuple):
    """A line of a column: a letter and what is added to it, or without a letter its number from 1."""

    letter: str
    offset: int = 0

    def moved(self, by: int) -> "_Line":
        return _Line(self.letter, self.offset + by)


def _line_at(index: int) -> _Line:
    return _Line("" if index >= 0 else "n", index + 1)


def _ends(start: int | None, stop: int | None) -> tuple[_Line, _Line]:
    return _line_at(start or 0), _Line("n") if stop is None else _line_at(stop).moved(-1)


class _Piece(NamedTuple):
    text: str
    binding: int = ATOM
    numeral: bool = False
    """It begins with a digit or a fraction, so a product needs a dot before it."""
    end: Literal["", "angle", "sum"] = ""
    """It ends in a sine or a sum, which would seem to take in the next factor."""


def _run_in(node: Node) -> tuple[int | None, int | None] | None:
    return next((it.lines for it in line_by_line(node) if isinstance(it, Pick) and isinstance(it.lines, tuple)), None)


@dataclass(frozen=True)
class _Setter:
    dialect: Dialect
    names: Mapping[str, Named]
    lines: Mapping[str, Sequence[str]]
    plain_n: bool = True
    """The count of lines can be called n, with nothing to say whose."""
    line: _Line | None = None
    """The line meant, written under every column."""
    used: int = 0
    """How many of the index letters are taken."""

    def columns(self, node: Node, inside: bool = False) -> list[str]:
        parts = walk(node) if inside else line_by_line(node)
        return [it.key for it in parts if isinstance(it, Name) and it.key in self.names and self.names[it.key].over]

    def needs_index(self, tree: Node) -> bool:
        """Whether the formula mixes a column's lines, and is not better read as one of whole vectors."""
        parts = list(line_by_line(tree))
        runs = [it.lines for it in parts if isinstance(it, Pick) and isinstance(it.lines, tuple)]
        if any(is_call(it, *_RUNNING, *_NEIGHBOURS) for it in parts) or any(None in run for run in runs):
            return True
        whole = runs or any(
            isinstance(it, Call) and (it.function == "column" or it.function not in BUILT_IN) for it in parts
        )
        return (
            not whole
            and bool(self.columns(tree))
            and any(isinstance(it, Pick) or is_call(it, *GATHERING) for it in parts)
        )

    def at(self, line: _Line | None) -> "_Setter":
        return replace(self, line=line)

    def index(self, line: _Line) -> str:
        size = self.dialect.token(str(abs(line.offset)))
        if not line.letter:
            return self.dialect.token("-") * (line.offset < 0) + size
        letter = self.dialect.token(line.letter)
        return self.dialect.joined("+" if line.offset > 0 else "-", letter, size) if line.offset else letter

    def count(self, node: Node) -> str:
        """How many lines the node has."""
        first, last = _ends(*_run_in(node) or (None, None))
        if first.letter == last.letter:
            return self.index(_Line("", last.offset - first.offset + 1))
        column = next((self.names[key] for key in self.columns(node, True)), None)
        if self.plain_n or not column:
            n = self.dialect.symbol("n", "")
        elif column.over in self.lines:
            n = self.dialect.token(str(len(self.lines[column.over])))
        else:
            n = self.dialect.symbol("n", self.dialect.symbol(column.symbol.removesuffix("_i")))
        short = first.offset - last.offset - 1
        if first.letter:
            return self.dialect.joined("-", self.index(_Line("", 1 - first.offset + last.offset)), n)
        return self.dialect.joined("-", n, self.dialect.token(str(short))) if short else n

    def bracketed(self, piece: _Piece, least: int) -> _Piece:
        """The piece, in brackets if it binds less tightly than `least`."""
        return _Piece(self.dialect.form("brackets", piece.text)) if piece.binding < least else piece

    def within(self, node: Node, least: int) -> _Piece:
        return self.bracketed(self.write(node), least)

    def write(self, node: Node) -> _Piece:
        match node:
            case Number(text):
                return _Piece(self.dialect.number(text), _PRODUCT if "e" in text.lower() else ATOM, numeral=True)
            case Name(key) if key in self.names and self.names[key].symbol:
                return self.quantity(self.names[key])
            case Name(key):
                return _Piece(self.dialect.token(_CONSTANTS[key]) if key in _CONSTANTS else self.dialect.word(key))
            case Pick(column, int(index)):
                return self.one_line(column, _line_at(index))
            case Pick(column, (start, stop)):
                return self.run(column, start, stop)
            case Call(sign, (left, right)) if sign in PRECEDENCE:
                return self.operator(sign, left, right)
            case Call(function, arguments):
                return self.call(function, arguments)
        raise AssertionError(node)

    def quantity(self, quantity: Named) -> _Piece:
        symbol, index = quantity.symbol, ""
        if quantity.over and self.line:
            symbol, index = symbol.removesuffix("_i"), self.line_name(quantity, self.line)
        numeral = symbol[0].isdigit()
        return _Piece(
            self.dialect.symbol(symbol, index), _PRODUCT if numeral or re.search("[ (²]", symbol) else ATOM, numeral
        )

    def line_name(self, column: Named, line: _Line) -> str:
        """In brackets where the column with its index would look like another quantity."""
        names, written, plain = list(map(str, self.lines.get(column.over, ()))), self.index(line), str(line.offset)
        if line.letter not in ("", "n"):
            return written
        place = line.offset - 1 + (len(names) if line.letter else 0)
        short = all(re.fullmatch(r"[\w→–]{1,5}", name) for name in names) and len(set(names)) == len(names)
        if short and 0 <= place < len(names):
            written, plain = self.dialect.text(names[place]), names[place]
        elif line.letter:
            plain = "n"
        taken = any(flat(it.symbol) == flat(column.symbol) + plain for it in self.names.values())
        return self.dialect.form("brackets", written) if taken else written

    def one_line(self, column: Node, line: _Line) -> _Piece:
        if self.columns(column):
            return self.at(line).write(column)
        return self.at(line).indexed(self.at(None).write(column))

    def indexed(self, vector: _Piece) -> _Piece:
        """The line meant, of something that is written whole."""
        if self.line is None:
            return vector
        return _Piece(self.dialect.form("subscript", self.bracketed(vector, ATOM).text, self.index(self.line)))

    def run(self, column: Node, start: int | None, stop: int | None) -> _Piece:
        first, last = _ends(start, stop)
        if self.line and not (first.letter and self.line.letter):
            return self.one_line(column, _Line(self.line.letter or first.letter, self.line.offset + first.offset - 1))
        count = last.offset - first.offset + 1 if first.letter == last.letter else 0
        if 0 < count <= _TALLEST:
            entries = [self.one_line(column, first.moved(step)).text for step in range(count)]
        else:
            entries = [self.one_line(column, first).text, self.dialect.token("…"), self.one_line(column, last).text]
        return self.indexed(self.transposed(entries))

    def transposed(self, entries: Sequence[str]) -> _Piece:
        listed = self.dialect.form("brackets", self.dialect.listed(entries))
        return _Piece(self.dialect.form("power", listed, self.dialect.text("T")), PRECEDENCE["**"])

    def operator(self, sign: str, left: Node, right: Node) -> _Piece:
        form = self.dialect.form
        if sign == "/":
            return _Piece(form("fraction", self.write(left).text, self.write(right).text), _PRODUCT, numeral=True)
        if sign == "**":
            if isinstance(left, Call) and left.function in TRIGONOMETRIC:
                return self.applied(form("power", self.word(left.function), self.write(right).text), left.arguments[0])
            base = self.within(left, ATOM)
            return _Piece(form("power", base.text, self.write(right).text), PRECEDENCE[sign], base.numeral)
        if sign == "%":
            return _Piece(form("%", self.within(left, _PRODUCT).text, self.within(right, ATOM).text), 0)
        if sign == "*":
            return self.product(self.write(left), self.within(right, _PRODUCT), left, right)
        first = self.within(left, _SUM)
        second = self.within(right, _PRODUCT if sign == "-" or is_call(right, "neg") else _SUM)
        return _Piece(self.dialect.joined(_SIGNS.get(sign, sign), first.text, second.text), PRECEDENCE[sign])

    def product(self, first: _Piece, second: _Piece, left: Node, right: Node) -> _Piece:
        signed = is_call(left, "neg") or (is_call(left, "*") and first.binding == _SUM)
        first = self.bracketed(first, ATOM if first.end == "sum" else _SUM if signed else _PRODUCT)
        dotted = second.numeral or (first.end == "angle" and not is_call(right, *TRIGONOMETRIC))
        text = first.text + self.dialect.form("dot" if dotted else "gap") + second.text
        return _Piece(text, min(first.binding, _PRODUCT), first.numeral, second.end)

    def word(self, function: str) -> str:
        name = _NAMES.get(function, function)
        return self.dialect.word(name if language() == "en" else _SLAVIC_NAMES.get(function, name))

    def applied(self, name: str, angle: Node) -> _Piece:
        short = is_call(angle, "*") and list(map(type, children(angle))) == [Number, Name]
        text = name + self.dialect.form("gap") + self.within(angle, _PRODUCT if short else ATOM).text
        return _Piece(text, PRECEDENCE["**"], end="angle")

    def call(self, function: str, arguments: tuple[Node, ...]) -> _Piece:
        dialect = self.dialect
        match function, arguments:
            case "neg", (value,):
                piece = self.within(value, _PRODUCT)
                return _Piece(dialect.form("negative", piece.text), _SUM, end=piece.end)
            case str(), (angle,) if function in TRIGONOMETRIC:
                return self.applied(self.word(function), angle)
            case "sqrt" | "abs" | "floor" | "ceil", (value,):
                return _Piece(dialect.form(function, self.write(value).text))
            case "dms", (_, *_):
                parts = (self.within(part, ATOM).text for part in arguments)
                signed = (part + dialect.token(sign) for part, sign in zip(parts, "°′″", strict=False))
                return _Piece(" ".join(signed), _PRODUCT, numeral=True)
            case "round", (value, Number("1")):
                return self.phrase(_("{0}, rounded to a whole number"), [self.within(value, 0).text])
            case "round", (value, step, *unit):
                sign = "".join(dialect.token(as_python(it)) for it in unit if it in (Name("′"), Name("″")))
                return self.phrase(_("{0}, rounded to {1}"), [self.within(value, 0).text, self.write(step).text + sign])
            case "int", (value,):
                return self.phrase(_("the whole part of {0}"), [self.within(value, ATOM).text])
            case "where", (condition, value, other):
                when = self.phrase(_("if {0}"), [self.write(condition).text]).text
                cases = [[self.write(value).text, when], [self.write(other).text, dialect.text(_("otherwise"))]]
                return _Piece(dialect.grid("cases", cases), _PHRASE)
            case str(), (value,) if function in _NEIGHBOURS:
                return self.one_line(value, (self.line or _Line("i")).moved(_NEIGHBOURS[function]))
            case str(), (value,) if function in _RUNNING:
                return self.summed(value, self.index((self.line or _Line("i")).moved(_RUNNING[function])))
            case _, (_, *_) if function in GATHERING:
                return self.gathered(function, arguments)
            case "column", (_, *_):
                entries = [self.at(None).write(part).text for part in arguments]
                upright = _Piece(dialect.grid("matrix", [[entry] for entry in entries]))
                return self.indexed(upright if len(entries) <= _TALLEST else self.transposed(entries))
            case "solve", (_, _, *_):
                return self.indexed(self.at(None).solved(arguments[:-1], arguments[-1]))
        if function in BUILT_IN:
            return self.function(self.word(function), map(self.write, arguments))
        return self.indexed(self.at(None).tool(function, arguments))

    def function(self, name: str, arguments: Iterable[_Piece]) -> _Piece:
        return _Piece(name + self.dialect.form("brackets", self.dialect.listed([it.text for it in arguments])))

    def phrase(self, words: str, parts: Sequence[str]) -> _Piece:
        """Words with mathematics in their places, which are written {0}, {1}."""
        text = ""
        for place, piece in enumerate(re.split(r"\{(\d)\}", words)):
            if place % 2:
                text += parts[int(piece)]
            elif piece:
                space = self.dialect.form("space")
                text += space * piece.startswith(" ") + self.dialect.text(piece.strip()) + space * piece.endswith(" ")
        return _Piece(text, _PHRASE)

    def tool(self, name: str, arguments: Sequence[Node]) -> _Piece:
        written = _(TOOLS.get(name, ""))
        if written.count("{") == len(arguments) > 0:
            return self.phrase(written, [self.within(part, _SUM).text for part in arguments])
        if not written or "{" in written:
            written = name if len(name) < 3 else name.replace("_", " ")
        short = len(flat(written)) < 3
        return self.function(
            self.dialect.symbol(written) if short else self.dialect.word(written), map(self.write, arguments)
        )

    def summed(self, term: Node, last: str) -> _Piece:
        letter = _INDICES[self.used % len(_INDICES)]
        inner = replace(self, line=_Line(letter), used=self.used + 1).within(term, _PRODUCT)
        first = self.dialect.joined("=", self.dialect.token(letter), self.dialect.token("1"))
        return _Piece(self.dialect.form("limits", first, last, inner.text), _PRODUCT, end="sum")

    def gathered(self, function: str, parts: Sequence[Node]) -> _Piece:
        form, whole = self.dialect.form, self.at(None)
        if function in ("min", "max"):
            return self.function(self.word(function), map(whole.write, parts))
        if len(parts) > 1 and function == "sum":
            terms = (Call("sum", (part,)) if self.columns(part) else part for part in parts)
            return whole.write(added(*terms))
        if len(parts) > 1 and not any(map(self.columns, parts)):
            return whole.write(Call("/", (added(*parts), Number(str(len(parts))))))
        term = parts[0] if len(parts) == 1 else Call("column", tuple(parts))
        by_lines = self.columns(term) and not any(is_call(it, "column") for it in line_by_line(term))
        count = self.count(term) if by_lines else self.dialect.token("n")
        if function == "len":
            counted = _Piece(count, _SUM, numeral=True) if _run_in(term) else _Piece(count)
            return counted if by_lines else self.function(count, [whole.write(term)])
        if by_lines:
            total = self.summed(term, count)
        else:
            total = _Piece(form("sum", whole.within(term, _PRODUCT).text), _PRODUCT, end="sum")
        if function == "sum":
            return total
        share = form("fraction", self.dialect.token("1"), count)
        return _Piece(share + form("gap") + total.text, _PRODUCT, numeral=True, end="sum")

    def solved(self, columns: Sequence[Node], right: Node) -> _Piece:
        """The inverse of the matrix with these columns, times the right-hand side."""
        listed = [it.arguments for it in columns if isinstance(it, Call) and it.function == "column"]
        full = [len(entries) for entries in listed] == [len(columns)] * len(columns)
        lines = zip(*listed, strict=True) if full else [columns]
        entries = [[self.write(entry).text for entry in line] for line in lines]
        matrix = self.dialect.grid("matrix", entries if full else [[self.dialect.form("bar").join(entries[0])]])
        inverse = self.dialect.form("power", matrix, self.dialect.form("negative", self.dialect.token("1")))
        return _Piece(inverse + self.dialect.form("gap") + self.within(right, PRECEDENCE["**"]).text, _PRODUCT)
