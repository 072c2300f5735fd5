"""A formula as mathematics: in MathML for the live sheet, LaTeX for Markdown, and Typst for the report."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from html import escape
from typing import Protocol

from geodesy_core.formula.symbols import subscripts
from geodesy_core.formula.tree import ATOM, PRECEDENCE, Call, Name, Node, Number, Pick, precedence, walk
from geodesy_core.text.language import decimal_mark, language


class Named(Protocol):
    """What a name stands for. `over` is not empty for a column."""

    @property
    def symbol(self) -> str: ...
    @property
    def over(self) -> str: ...


@dataclass(frozen=True)
class Dialect:
    """Templates for str.format, by the name of what they write."""

    forms: Mapping[str, str]
    word: Callable[[str], str]
    token: Callable[[str], str] = str
    """Writes one letter, number or sign."""


LATEX = Dialect(
    {
        "brackets": r"\left({}\right)",
        "fraction": r"\dfrac{{{}}}{{{}}}",
        "power": "{{{}}}^{{{}}}",
        "subscript": "{{{}}}_{{{}}}",
        "prime": "{{{}}}{}",
        "sqrt": r"\sqrt{{{}}}",
        "abs": r"\left|{}\right|",
        "floor": r"\left\lfloor {}\right\rfloor",
        "sum": r"\sum {}",
        "digits": "{}",
        "comma": "{{,}}",
        "list": r",\; ",
        "semicolon": r";\; ",
        "gap": r"\,",
        "dot": r" \cdot ",
        "%": r"{} \bmod {}",
    },
    lambda word: rf"\mathrm{{{word}}}",
)
TYPST = Dialect(
    {
        "brackets": "lr(({}))",
        "fraction": "frac({}, {})",
        "power": "attach({}, tr: {})",
        "subscript": "attach({}, br: {})",
        "prime": "{}{}",
        "sqrt": "sqrt({})",
        "abs": "abs({})",
        "floor": "floor({})",
        "sum": "sum {}",
        "digits": '"{}"',
        "comma": ",",
        "list": r"\, ",
        "semicolon": r"\; thick ",
        "gap": " thin ",
        "dot": " dot ",
        "%": "{} mod {}",
    },
    lambda word: f'op("{word}")',
)


def _mathml_token(text: str) -> str:
    if text == ",":
        return '<mo rspace="0">,</mo>'
    if text in tuple("()[]′″°/"):
        return f'<mo stretchy="false" lspace="0" rspace="0">{text}</mo>'
    tag = "mn" if text[0].isdigit() else "mi" if text.isalpha() else "mo"
    return f"<{tag}>{escape(text.replace('-', '−'))}</{tag}>"


MATHML = Dialect(
    {
        "brackets": "<mrow><mo>(</mo>{}<mo>)</mo></mrow>",
        "fraction": "<mfrac><mrow>{}</mrow><mrow>{}</mrow></mfrac>",
        "power": "<msup><mrow>{}</mrow><mrow>{}</mrow></msup>",
        "subscript": "<msub><mrow>{}</mrow><mrow>{}</mrow></msub>",
        "prime": "{}<mtext>{}</mtext>",
        "sqrt": "<msqrt>{}</msqrt>",
        "abs": "<mrow><mo>|</mo>{}<mo>|</mo></mrow>",
        "floor": "<mrow><mo>⌊</mo>{}<mo>⌋</mo></mrow>",
        "sum": "<mo>∑</mo>{}",
        "digits": "<mn>{}</mn>",
        "comma": ",",
        "list": "<mo>,</mo>",
        "semicolon": "<mo>;</mo>",
        "gap": '<mspace width="0.17em"></mspace>',
        "dot": "<mo>·</mo>",
        "%": '{}<mo lspace="0.3em" rspace="0.3em">mod</mo>{}',
    },
    lambda word: f"<mi>{escape(word)}</mi>",
    _mathml_token,
)

_TRIGONOMETRIC = ("sin", "cos", "tan", "cot")
_INVERSE = ("asin", "acos", "atan", "atan2")
_SUMS = ("sum", "cumsum", "sum_above")
_NAMES = {"asin": "arcsin", "acos": "arccos", "atan": "arctan", "radians": "rad", "degrees": "deg", "log": "ln"}
_SLAVIC_NAMES = {"tan": "tg", "cot": "ctg", "arctan": "arctg", "sinh": "sh", "atanh": "arth"}
_SIGNS = {"<=": "≤", ">=": "≥", "==": "=", "!=": "≠"}
_CONSTANTS = {"pi": "π", "rho": "ρ"}


def typeset_symbol(symbol: str, dialect: Dialect) -> str:
    return _Setter({}, dialect).symbol(symbol)


def typeset_equation(key: str, tree: Node, names: Mapping[str, Named], dialect: Dialect) -> str:
    setter = _Setter(names, dialect, "i" if any(map(_mixes_lines, walk(tree))) else "")
    return setter.joined("=", setter.write(Name(key)), setter.write(tree))


def _mixes_lines(node: Node) -> bool:
    shifted = isinstance(node, Pick) and isinstance(node.lines, tuple) and node.lines[1] is None
    return shifted or _is(node, "following", "preceding", "cumsum", "sum_above")


def _bare(node: Node) -> Node:
    """Without the conversions that mathematics leaves unsaid: sin(radians(B)) is sin B."""
    match node:
        case Call("degrees", (Call(function) as inner,)) if function in _INVERSE:
            return inner
        case Call(function, (Call("radians", (angle,)),)) if function in _TRIGONOMETRIC:
            return Call(function, (angle,))
        case Pick(column, (None, _stop)):
            return _bare(column)
    return node


def _is(node: Node, *functions: str) -> bool:
    return isinstance(node, Call) and node.function in functions


@dataclass(frozen=True)
class _Setter:
    names: Mapping[str, Named]
    dialect: Dialect
    index: str = ""
    """The line meant, written under every column in a formula that mixes lines."""

    def form(self, name: str, *parts: str) -> str:
        return self.dialect.forms[name].format(*parts)

    def joined(self, sign: str, *parts: str) -> str:
        return f" {self.dialect.token(sign)} ".join(parts)

    def at(self, index: str) -> "_Setter":
        return replace(self, index=index)

    def word(self, name: str) -> str:
        name = _NAMES.get(name, name)
        name = name if language() == "en" else _SLAVIC_NAMES.get(name, name)
        return self.dialect.word(name.replace("_", r"\_" if self.dialect is LATEX else "_"))

    def letters(self, text: str) -> str:
        """Single letters in italics, and words of three or more upright."""
        special = {
            "²": "<mtext>²</mtext>" if self.dialect is MATHML else "^2",
            " ": self.form("gap"),
            **({",": self.form("list"), "/": r"\/"} if self.dialect is TYPST else {}),
        }
        tokens = re.findall(r"[A-Za-z]{3,}|\d+|.", text)
        return " ".join(
            self.word(token) if token[2:].isalpha() else special.get(token) or self.dialect.token(token)
            for token in tokens
        )

    def symbol(self, symbol: str) -> str:
        if symbol.endswith("²"):
            return self.form("power", self.symbol(symbol[:-1]), self.dialect.token("2"))
        pieces: list[str] = []
        for text, subscript in subscripts(symbol):
            primes = re.match("[′″]*", text)
            if pieces and primes and primes[0]:
                pieces[-1] = self.form("prime", pieces[-1], self.primes(primes[0]))
                text = text[primes.end() :]
            piece = self.letters(text).replace(" ″", "''").replace(" ′", "'")
            pieces.append(self.form("subscript", piece, self.letters(subscript)) if subscript else piece)
        return " ".join(filter(None, pieces))

    def primes(self, text: str) -> str:
        return text if self.dialect is MATHML else text.replace("″", "''").replace("′", "'")

    def number(self, text: str) -> str:
        digits, _e, exponent = text.lower().partition("e")
        mantissa = self.form("digits", digits.replace(".", "." if decimal_mark() == "." else self.form("comma")))
        if not exponent:
            return mantissa
        power = self.form("power", self.dialect.token("10"), self.integer(int(exponent)))
        return power if digits == "1" else mantissa + self.form("dot") + power

    def integer(self, value: int) -> str:
        return (self.dialect.token("-") if value < 0 else "") + self.dialect.token(str(abs(value)))

    def within(self, node: Node, least: int) -> str:
        """The node, in brackets if it binds less tightly than `least`."""
        node = _bare(node)
        binding = 0 if _is(node, "%") else 1 if _is(node, "neg") else precedence(node)
        binding = 2 if _is(node, *_SUMS) else binding
        if isinstance(node, Name) and node.key in self.names:
            binding = 2 if re.search(r"[ (²]|^\d", self.names[node.key].symbol) else ATOM
        return self.form("brackets", self.write(node)) if binding < least else self.write(node)

    def write(self, node: Node) -> str:
        match _bare(node):
            case Number(text):
                return self.number(text)
            case Name(key) if key in self.names and self.names[key].symbol:
                return self.quantity(self.names[key])
            case Name(key):
                return self.dialect.token(_CONSTANTS[key]) if key in _CONSTANTS else self.word(key)
            case Pick(column, (int(start), None)):
                return self.at(f"{self.index}+{start}").within(column, ATOM)
            case Pick(column, lines):  # as it is typed, since M with a subscript may be another row
                bounds = [lines] if isinstance(lines, int) else lines
                picked = self.joined(":", *("" if bound is None else self.integer(bound) for bound in bounds))
                return f"{self.at('').within(column, ATOM)} {self.dialect.token('[')}{picked}{self.dialect.token(']')}"
            case Call(function, arguments):
                return self.operator(function, *arguments) if function in PRECEDENCE else self.call(function, arguments)
        raise AssertionError(node)

    def quantity(self, quantity: Named) -> str:
        if not (quantity.over and self.index):
            return self.symbol(quantity.symbol)
        stem = quantity.symbol.rstrip("′″²")
        *earlier, (text, subscript) = subscripts(stem)
        before = "".join(f"{main}_{{{low}}}" for main, low in earlier)
        joined = ",".join(filter(None, (subscript, self.index)))
        return self.symbol(f"{before}{text}_{{{joined}}}{quantity.symbol[len(stem) :]}")

    def operator(self, sign: str, left: Node, right: Node | None = None) -> str:
        if right is None:
            return self.dialect.token("-") + self.within(left, 2)
        if sign == "/":
            return self.form("fraction", self.write(left), self.write(right))
        if sign == "**":
            base = _bare(left)
            if isinstance(base, Call) and base.function in _TRIGONOMETRIC:
                return self.applied(self.form("power", self.word(base.function), self.write(right)), base.arguments[0])
            return self.form("power", self.within(left, ATOM), self.write(right))
        if sign == "%":
            return self.form("%", self.within(left, 2), self.within(right, ATOM))
        if sign == "*":
            first, second = (
                self.within(left, 1 if _is(left, "neg") else ATOM if _is(left, *_SUMS) else 2),
                self.within(right, 2),
            )
            open_ended = _is(
                left.arguments[-1] if isinstance(left, Call) and _is(left, "*") else left, *_TRIGONOMETRIC, "sum"
            )
            dotted = (
                re.match(r'(attach\(|["{]|<\w+>)*\d', second)
                or _is(right, "/")
                or (open_ended and not _is(right, *_TRIGONOMETRIC))
            )
            return first + self.form("dot" if dotted else "gap") + second
        return self.joined(
            _SIGNS.get(sign, sign),
            self.within(left, 1),
            self.within(right, 2 if sign == "-" or _is(right, "neg") else 1),
        )

    def applied(self, name: str, angle: Node) -> str:
        short = isinstance(angle, Call) and angle.function == "*" and isinstance(angle.arguments[0], Number)
        return name + self.form("gap") + self.within(angle, 2 if short else ATOM)

    def call(self, function: str, arguments: tuple[Node, ...]) -> str:
        first = arguments[0]
        if function in _TRIGONOMETRIC:
            return self.applied(self.word(function), first)
        if function in ("sqrt", "abs", "floor"):
            return self.form(function, self.write(first))
        if function == "dms" and all(isinstance(part, Number) for part in arguments):
            return " ".join(
                f"{self.write(part)} {self.letters(sign)}" for part, sign in zip(arguments, "°′″", strict=False)
            )
        if function == "hypot":
            return self.form("sqrt", self.joined("+", *(self.operator("**", side, Number("2")) for side in arguments)))
        if function == "sum":
            return self.form("sum", self.within(first, 2))
        if function in ("cumsum", "sum_above"):
            lines = self.joined(
                "≤" if function == "cumsum" else "<", self.letters("j"), self.letters(self.index or "i")
            )
            return f"{self.form('subscript', self.form('sum', ''), lines)} {self.at('j').within(first, 2)}"
        if function in ("following", "preceding"):
            return self.at(self.index + ("+1" if function == "following" else "−1")).within(first, ATOM)
        between = self.form("list" if decimal_mark() == "." else "semicolon")
        inner = self.at("") if function in ("len", "mean", "min", "max") else self
        return self.word(function) + self.form("brackets", between.join(map(inner.write, arguments)))
