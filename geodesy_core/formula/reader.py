"""The one reader of formulas: ours, a student's line of Python, and what Excel users type.

formula    = ["="] list
list       = choice {("," | ";") choice}                 more than one only where a column is wanted
choice     = comparison ["if" comparison "else" choice]
comparison = sum [("<" | "<=" | ">" | ">=" | "=" | "<>") sum]
sum        = product {("+" | "-") product}
product    = signed {("*" | "/" | "//" | "%" | "mod") signed | power}        no sign between is a product
signed     = ("+" | "-") signed | power
power      = picked [("^" | "**") signed]
picked     = atom {"[" lines "]" | "²"}
atom       = number | angle | name | function ["^" number] "(" list ")" | "(" list ")" | "|" sum "|" | "√" picked
"""

import re
from collections.abc import Callable, Collection, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, replace
from functools import cache
from itertools import combinations

import numpy as np

from geodesy_core.formula.borrowed import COUNTS, written_out
from geodesy_core.formula.names import Vocabulary, needs_brackets
from geodesy_core.formula.tokens import Token, Unreadable, plain_signs, tokens
from geodesy_core.formula.tree import BUILT_IN, Call, Name, Node, Number, Pick, Span, depth
from geodesy_core.text.angles import parse_angle
from geodesy_core.text.errors import InputError
from geodesy_core.text.language import _, quoted

LONGEST = 2000
"""Characters in a formula."""
MOST_NESTED = 40
"""Brackets, signs and powers, one inside another."""
DEEPEST = 100
"""Operations, each on the result of another."""
_MOST_DOUBTFUL_COMMAS = 6

_ANY = range(1, LONGEST)
_COUNTS = (
    dict.fromkeys(BUILT_IN, range(1, 2))
    | dict.fromkeys(("atan2", "hypot", "**", "%"), range(2, 3))
    | dict.fromkeys(("sum", "min", "max", "mean", "column", "sumsq", "sumproduct"), _ANY)
    | {"round": range(1, 3), "dms": range(1, 4), "where": range(3, 4), "pi": range(1)}
    | COUNTS
)
"""How many values each function takes. A lab's tool takes any number."""
_GATHERING = ("sum", "min", "max", "mean")
_CLOSING = {"(": ")", "[": "]"}
_UNITS = ("m", "km", "cm", "mm", "м", "км", "см", "мм")
"""These would otherwise pass for rows of a like name: 2,5 м is not 2.5 times M."""
_AFTER_A_NUMBER = (*"0123456789", *(f"{digit} " for digit in range(10)))
_WORDS = ("if", "else", "mod")


@dataclass(frozen=True)
class Context:
    """Where a formula stands."""

    vocabulary: Vocabulary | None = None
    """Without one, names are taken as they are written."""
    helpers: Collection[str] = ()
    """The student's own names."""
    likely: Collection[str] = ()
    """The keys that come first, where a symbol fits several."""
    column: bool = False
    """A list of values is a column here."""
    excel: bool = False
    """The text is from a workbook, where -x^2 is (-x)², a^b^c is (a^b)^c, and ATAN2 takes x first."""

    def function(self, typed: str) -> str | None:
        if not self.vocabulary:
            return typed
        is_row = typed in self.helpers or (typed in self.vocabulary.symbols and typed != "pi")
        return None if is_row else self.vocabulary.function(typed)


@cache
def parse(text: str) -> Node:
    """One of our own formulas."""
    try:
        return read(text, Context())
    except Unreadable as error:
        raise ValueError(f"{text}: {error}") from None


def read(typed: str, context: Context) -> Node:
    """The tree of a typed formula. Raises Unreadable, and never chooses between two meanings."""
    if len(typed) > LONGEST:
        message = _("The formula is over {limit} characters long. Split it with a helper row.")
        raise Unreadable(message.format(limit=LONGEST), (LONGEST, len(typed)))
    text = plain_signs(typed)
    start = found.end() if (found := re.match(" *=", text)) else 0
    cut = tokens(text, start)
    decimal, doubtful = _commas(cut, context)

    def reading(points: Collection[int]) -> Node:
        if not points:
            return _Parser(typed, cut, context).formula()
        pointed = "".join("." if place in points else letter for place, letter in enumerate(text))
        return _Parser(typed, tokens(pointed, start), context).formula()

    try:
        as_typed = [reading(decimal)]
    except Unreadable as error:
        as_typed, refusal = [], error
    is_python = not decimal and not any(re.match(r",0\d", text[at:]) and name != "dms" for at, name in doubtful.items())
    if as_typed and (is_python or not doubtful):
        return as_typed[0]
    readings = as_typed
    for count in range(1, len(doubtful) + 1) if len(doubtful) <= _MOST_DOUBTFUL_COMMAS else ():
        for chosen in combinations(doubtful, count):
            with suppress(Unreadable):
                readings.append(reading({*decimal, *chosen}))
    if len(readings) > 1 or len(doubtful) > _MOST_DOUBTFUL_COMMAS:
        span = min(doubtful) - 1, max(doubtful) + 2
        message = _("A comma in {piece} could be a decimal comma, or stand between two values. Put ; between values.")
        raise Unreadable(message.format(piece=quoted(typed[slice(*span)])), span, "decimal-comma")
    if not readings:
        raise refusal
    return readings[0]


def _commas(cut: list[Token], context: Context) -> tuple[set[int], dict[int, str]]:
    """The places of commas between digits: those that can only be decimal, and the others with their functions."""
    groups: list[tuple[str | None, list[int], list[int]]] = [(None, [], [])]
    """For each bracket: its function, its commas between digits, and its other commas."""
    open_groups = [groups[0]]
    for before, token, after in zip([cut[-1], *cut], cut, cut[1:], strict=False):
        if token.kind in _CLOSING:
            groups.append((context.function(before.text) if before.kind == "name" else None, [], []))
            open_groups.append(groups[-1])
        elif token.kind in _CLOSING.values() and open_groups[1:]:
            open_groups.pop()
        elif token.text == ",":
            tight = before.kind == after.kind == "number" and (before.end, after.start) == token.span
            whole = before.text.replace(" ", "").isdigit() and "." not in after.text
            _function, between_digits, others = open_groups[-1]
            (between_digits if tight and whole else others).append(token.start)
    semicolons = any(token.text == ";" for token in cut)
    numbers_alone = all(token.kind != "name" for token in cut)
    decimal: set[int] = set()
    doubtful: dict[int, str] = {}
    for function, between_digits, others in groups:
        several = function and _COUNTS.get(function, _ANY).stop > 2
        if semicolons or not (several or (not function and context.column and (others or numbers_alone))):
            decimal.update(between_digits)
        else:
            doubtful |= dict.fromkeys(between_digits, function or "")
    return decimal, doubtful


class _Parser:
    """A method for each rule of the grammar."""

    def __init__(self, typed: str, cut: list[Token], context: Context) -> None:
        self.typed, self.tokens, self.context = typed, cut, context
        self.place = self.nesting = 0

    # Tokens

    @property
    def next(self) -> Token:
        return self.tokens[self.place]

    def take(self, *kinds: str) -> Token | None:
        """The next token, if it is of one of these kinds or is one of these words."""
        token = self.next
        word = token.text.lower() if token.kind == "name" else None
        if token.kind not in kinds and not (word in _WORDS and word in kinds):
            return None
        self.place += 1
        return token

    def since(self, start: int) -> Span:
        return start, self.tokens[self.place - 1].end

    def call(self, function: str, start: int, *arguments: Node) -> Node:
        return Call(function, arguments, span=self.since(start))

    def refuse(self, message: str, span: Span, slip: str = "", **details: object) -> Unreadable:
        return Unreadable(message.format(piece=quoted(self.typed[slice(*span)].strip()), **details), span, slip)

    @contextmanager
    def placed(self, span: Span) -> Iterator[None]:
        try:
            yield
        except InputError as error:
            raise Unreadable(str(error), span) from None

    def nested(self, rule: Callable[[], Node]) -> Node:
        self.nesting += 1
        if self.nesting > MOST_NESTED:
            raise self.too_deep()
        node = rule()
        self.nesting -= 1
        return node

    def too_deep(self) -> Unreadable:
        message = _("The formula has too many steps, one inside another. Split it with a helper row.")
        return Unreadable(message, (0, len(self.typed)))

    def unexpected(self) -> Unreadable:
        """Why the next token cannot follow a complete value."""
        token, before = self.next, self.tokens[self.place - 1]
        if token.kind in _CLOSING.values():
            message = _("The last bracket of {piece} closes nothing. Take it out, or open it.")
            piece = quoted(self.typed[max(token.end - 15, 0) : token.end].strip())
            return Unreadable(message.format(piece=piece), token.span, "brackets")
        if token.kind == ":" and re.match(r" *=? *1 *: *\d", self.typed):
            return self.refuse(_("Of a scale, type only the number after the colon."), (0, token.end))
        if token.kind == ":":
            return self.refuse(_("Write / to divide. A column has one name, with no range of cells."), token.span)
        if token.kind == "==":
            return self.refuse(_("Type only what stands to the right of the = sign."), (0, token.end))
        return self.refuse(_("A sign is missing in {piece}. Put in *, /, + or −."), (before.start, token.end))

    # Rules

    def formula(self) -> Node:
        start = self.next.start
        items = self.listed()
        is_begun = self.context.column and self.tokens[self.place - 1].kind == ","  # as in 44,6; of a longer column
        tree = self.call("column", start, *items) if is_begun else self.one_or_column(items, start)
        if self.next.kind != "end":
            raise self.unexpected()
        if len(self.tokens) > DEEPEST and depth(tree) > DEEPEST:
            raise self.too_deep()
        return tree

    def listed(self) -> tuple[Node, ...]:
        items = [self.nested(self.choice)]
        ends = (")", "]", "end") if self.context.column else (")", "]")
        while self.take(",") and self.next.kind not in ends:
            items.append(self.nested(self.choice))
        return tuple(items)

    def one_or_column(self, items: tuple[Node, ...], start: int) -> Node:
        if len(items) == 1:
            return items[0]
        if not self.context.column:
            message = _("{piece} is a list, but one value is needed. A decimal comma has no space beside it.")
            raise self.refuse(message, self.since(start), "decimal-comma")
        return self.call("column", start, *items)

    def choice(self) -> Node:
        start, value = self.next.start, self.comparison()
        if not self.take("if"):
            return value
        condition = self.comparison()
        if not self.take("else"):
            raise self.refuse(_("Write a choice as IF(condition; value; other value)."), self.since(start))
        return self.call("where", start, condition, value, self.nested(self.choice))

    def comparison(self) -> Node:
        start, left = self.next.start, self.sum()
        if self.next.text == "=" and self.nesting == 1:
            raise self.unexpected()
        sign = self.take("<", "<=", ">", ">=", "==", "!=")
        return self.call(sign.kind, start, left, self.sum()) if sign else left

    def sum(self) -> Node:
        start, left = self.next.start, self.product()
        while sign := self.take("+", "-"):
            left = self.call(sign.kind, start, left, self.product())
        return left

    def product(self) -> Node:
        start, left = self.next.start, self.signed()
        divisor: Token | None = None
        while True:
            if sign := self.take("*", "/", "//", "%", "mod"):
                divisor = None if sign.kind == "*" else sign
                left = self.call({"//": "/", "name": "%"}.get(sign.kind, sign.kind), start, left, self.signed())
                left = self.call("floor", start, left) if sign.kind == "//" else left
            elif self.begins_a_factor():
                left = self.call("*", start, left, self.power())
                if divisor:
                    message = _("{piece} has two meanings. Put the divisor in brackets, or write the *.")
                    raise self.refuse(message, self.since(divisor.start))
            else:
                return left

    def begins_a_factor(self) -> bool:
        token = self.next
        if not self.context.vocabulary:
            return False
        if token.kind == "number":
            return self.tokens[self.place - 1].kind in _CLOSING.values()
        return token.kind in ("(", "[", "√") or (token.kind == "name" and token.text.lower() not in _WORDS)

    def signed(self) -> Node:
        if self.context.excel:
            start, left = self.next.start, self.with_sign(self.picked)
            while self.take("**"):
                left = self.call("**", start, left, self.with_sign(self.picked))
            return left
        return self.with_sign(self.power)

    def with_sign(self, rule: Callable[[], Node]) -> Node:
        if not (sign := self.take("+", "-")):
            return rule()
        value = self.nested(lambda: self.with_sign(rule))
        return self.call("neg", sign.start, value) if sign.kind == "-" else value

    def power(self) -> Node:
        start, base = self.next.start, self.picked()
        return self.call("**", start, base, self.nested(self.signed)) if self.take("**") else base

    def picked(self) -> Node:
        start, value = self.next.start, self.atom()
        while True:
            if raised := self.take("raised"):
                value = self.call("**", start, value, _integer(raised))
            elif self.next.kind == "[" and not isinstance(value, Number) and (lines := self.lines()) is not None:
                value = Pick(value, lines, span=self.since(start))
            elif self.next.kind == "[" and self.tokens[self.place - 1].kind == "name":
                message = _(
                    "After a name, [ ] picks lines of a column by their numbers. For a product, put * after {piece}."
                )
                raise self.refuse(message, self.since(start))
            else:
                return value

    def lines(self) -> int | tuple[int | None, int | None] | None:
        """[3], [-1] or [0:9], if that is what follows."""
        end = next((at for at in range(self.place, len(self.tokens)) if self.tokens[at].kind == "]"), self.place)
        inside = " ".join(token.text for token in self.tokens[self.place + 1 : end]).replace("- ", "-")
        if not (found := re.fullmatch(r"(-?\d{1,6})|(-?\d{1,6})? ?: ?(-?\d{1,6})?", inside)):
            return None
        self.place = end + 1
        line, first, last = (None if part is None else int(part) for part in found.groups())
        return (first, last) if line is None else line

    def atom(self) -> Node:
        if token := self.take("number"):
            return _number(token.text, token.span)
        if token := self.take("angle", "text"):
            return self.angle(token)
        if token := self.take("name"):
            return self.named(token)
        if token := self.take("√"):
            return self.call("sqrt", token.start, self.nested(self.picked))
        if token := self.take("|"):
            value = self.nested(self.sum)
            self.close(token, "|")
            return self.call("abs", token.start, value)
        if self.next.kind in _CLOSING:
            start = self.next.start
            return replace(self.one_or_column(self.bracketed(), start), span=self.since(start))
        if self.place == 0:
            raise self.refuse(_("A formula begins with a number, a name or a bracket."), self.next.span)
        span = self.tokens[self.place - 1].span
        piece = quoted(self.typed[max(span[1] - 15, 0) : span[1]].strip())
        raise Unreadable(_("A value is missing after {piece}.").format(piece=piece), span)

    def bracketed(self) -> tuple[Node, ...]:
        opening = self.next
        self.place += 1
        items = self.listed()
        self.close(opening, _CLOSING[opening.kind])
        return items

    def close(self, opening: Token, closing: str) -> None:
        if self.take(closing):
            return
        if self.next.kind not in ("end", *_CLOSING.values()):
            raise self.unexpected()
        message = _("The bracket that begins {piece} is never closed. Add its {closing}.")
        piece = quoted(self.typed[opening.start :], 15)
        raise Unreadable(message.format(piece=piece, closing=closing), opening.span, "brackets")

    def angle(self, token: Token) -> Node:
        with self.placed(token.span):
            degrees = parse_angle(token.text[1:-1] if token.kind == "text" else token.text, limit=np.inf)
        parts = re.findall(r"[\d.,]+", token.text)
        if token.kind == "text" or (len(parts) == 2 and re.search("(″|\"|''|′′)$", token.text)):
            size = Number(repr(abs(degrees)), span=token.span)
            return self.call("neg", token.start, size) if degrees < 0 else size
        numbers = [_number(part.replace(",", "."), token.span) for part in parts]
        return self.call("dms", token.start, *numbers) if numbers[1:] else numbers[0]

    def named(self, token: Token) -> Node:
        context = self.context
        function = context.function(token.text)
        ahead = [it.kind for it in self.tokens[self.place : self.place + 3]]
        if not context.vocabulary:
            return self.applied(token.text, token) if ahead[0] == "(" else Name(token.text, span=token.span)
        if function == "pi":
            self.place += 2 * (ahead[:2] == ["(", ")"])
            return Name("pi", span=self.since(token.start))
        if function and ahead[0] in _CLOSING:
            return self.applied(function, token)
        if function and (ahead[:2] == ["raised", "("] or ahead == ["**", "number", "("]) and self.next.text[0] != "-":
            self.take("**")
            exponent = self.next
            self.place += 1
            raised = _number(exponent.text, exponent.span)
            return self.call("**", token.start, self.applied(function, token), raised)
        return self.row(token, context.vocabulary, is_function=bool(function))

    def row(self, token: Token, vocabulary: Vocabulary, *, is_function: bool) -> Node:
        typed = token.text
        if typed in self.context.helpers:
            return Name(typed, span=token.span)
        after = [it.text for it in self.tokens[self.place : self.place + 2]]
        raised = 1 if self.next.kind == "raised" and after[0] == "2" else 2 if after in (["^", "2"], ["**", "2"]) else 0
        if (
            raised
            and vocabulary.fitting(typed + "²", any_case=False)
            and not vocabulary.fitting(typed, any_case=False) & {*self.context.likely}
        ):
            typed, self.place = typed + "²", self.place + raised  # η² is one row's symbol
        with self.placed(self.since(token.start)):
            if is_function and not vocabulary.fitting(typed):
                raise needs_brackets(typed)
            if (
                typed in _UNITS
                and typed not in vocabulary.symbols
                and self.typed[: token.start].endswith(_AFTER_A_NUMBER)
            ):
                raise InputError(
                    _("Write the number without {unit}, in the row's own unit.").format(unit=quoted(typed))
                )
            if not vocabulary.fitting(typed) and (
                helpers := Vocabulary(dict.fromkeys(self.context.helpers, ""))
            ).fitting(typed):
                vocabulary = helpers
            if not vocabulary.fitting(typed):
                raise vocabulary.unknown(typed, called=self.next.kind == "(")
            return Name(vocabulary.key(typed, self.context.likely), span=self.since(token.start))

    def applied(self, function: str, token: Token) -> Node:
        arguments = self.bracketed()
        if function in _GATHERING and len(arguments) > 1:
            arguments = (self.call("column", token.start, *arguments),)
        counts = _COUNTS.get(function, _ANY)
        if len(arguments) not in counts:
            message = _("{function} takes this many values: {needed}. In {piece} it has {count}.")
            needed = "–".join(map(str, sorted({counts[0], counts[-1]})))
            raise self.refuse(
                message, self.since(token.start), function=token.text, needed=needed, count=len(arguments)
            )
        match function, arguments:
            case "round", (_value, digits) if not re.fullmatch(
                r"-? ?\d+|\w+", self.typed[slice(*digits.span or (0, 0))]
            ):
                raise self.refuse(
                    _("The second value of {piece} must be a whole number of decimals."), self.since(token.start)
                )
            case "dms", _parts if any(isinstance(part, Number) and float(part.text) % 1 for part in arguments[:-1]):
                raise self.refuse(_("In {piece} only the last part may have a fraction."), self.since(token.start))
            case "atan2", _parts if self.context.excel:
                arguments = arguments[::-1]
        with self.placed(self.since(token.start)):
            return written_out(function, arguments, self.since(token.start))


def _number(text: str, span: Span) -> Node:
    digits = re.sub("[ _]", "", text).replace("е", "e").replace("Е", "e").replace("E", "e")
    return Number(re.sub(r"^0+(?=\d)", "", digits), span=span)


def _integer(token: Token) -> Node:
    size = _number(token.text.lstrip("-"), token.span)
    return Call("neg", (size,), span=token.span) if token.text[0] == "-" else size
