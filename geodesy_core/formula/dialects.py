"""The three ways to write mathematics: MathML for the live sheet, LaTeX for Markdown, and Typst for the report."""

import json
import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from html import escape

from geodesy_core.formula.symbols import subscripts
from geodesy_core.text.language import decimal_mark


@dataclass(frozen=True)
class Dialect:
    """Templates for str.format, by the name of what they write."""

    forms: Mapping[str, str]
    word: Callable[[str], str]
    """Writes a function's name."""
    token: Callable[[str], str] = str
    """Writes one letter, number or sign."""
    text: Callable[[str], str] = str
    """Writes any text as it is."""

    def form(self, name: str, *parts: str) -> str:
        return self.forms[name].format(*parts)

    def joined(self, sign: str, *parts: str) -> str:
        return f" {self.token(sign)} ".join(parts)

    def listed(self, parts: Sequence[str]) -> str:
        return self.form("list" if decimal_mark() == "." else "semicolon").join(parts)

    def grid(self, kind: str, lines: Sequence[Sequence[str]]) -> str:
        """A "matrix", or the "cases" of a choice."""
        written = (self.form("next entry").join(self.form("entry", entry) for entry in line) for line in lines)
        return self.form(kind, self.form("next line").join(self.form("line", line) for line in written))

    def letters(self, text: str) -> str:
        """Single letters in italics, and words of three or more upright."""
        special = {"²": self.form("squared"), " ": self.form("gap")}
        tokens = re.findall(r"[A-Za-z]{3,}|\d+|.", text)
        return " ".join(self.word(it) if it[2:].isalpha() else special.get(it) or self.token(it) for it in tokens)

    def symbol(self, symbol: str, index: str = "") -> str:
        """`index`, already written, joins the symbol's last subscript."""
        if symbol.endswith("²") and len(symbol) > 1:
            return self.form("power", self.symbol(symbol[:-1], index), self.token("2"))
        stem = symbol.rstrip("′″") or symbol
        parts = [(self.letters(text), self.letters(low)) for text, low in subscripts(stem)] or [(self.text(stem), "")]
        parts[-1] = parts[-1][0], self.joined(",", *filter(None, (parts[-1][1], index)))
        written = " ".join(self.form("subscript", text, low) if low else text for text, low in parts)
        primes = symbol[len(stem) :]
        return self.form("prime", written, self.token(primes)) if primes else written

    def number(self, text: str) -> str:
        digits, _e, exponent = text.lower().partition("e")
        mantissa = self.form("digits", digits.replace(".", "." if decimal_mark() == "." else self.form("comma")))
        if not exponent:
            return mantissa
        order = self.token("-") * exponent.startswith("-") + self.token(exponent.lstrip("+-0") or "0")
        power = self.form("power", self.token("10"), order)
        return power if digits == "1" else mantissa + self.form("dot") + power


def _apostrophes(text: str) -> str:
    return text.replace("″", "''").replace("′", "'")


def _latex_text(text: str) -> str:
    return re.sub(r"[_%&#$]", r"\\\g<0>", re.sub(r"[\\{}^~]", " ", text))


LATEX = Dialect(
    {
        "brackets": r"\left({}\right)",
        "fraction": r"\dfrac{{{}}}{{{}}}",
        "power": "{{{}}}^{{{}}}",
        "squared": "^2",
        "negative": "-{}",
        "subscript": "{{{}}}_{{{}}}",
        "prime": "{{{}}}{}",
        "sqrt": r"\sqrt{{{}}}",
        "abs": r"\left|{}\right|",
        "floor": r"\left\lfloor {}\right\rfloor",
        "ceil": r"\left\lceil {}\right\rceil",
        "sum": r"\sum {}",
        "limits": r"\sum\limits_{{{}}}^{{{}}} {}",
        "matrix": r"\begin{{pmatrix}}{}\end{{pmatrix}}",
        "cases": r"\begin{{cases}}{}\end{{cases}}",
        "line": "{}",
        "next line": r" \\ ",
        "entry": "{}",
        "next entry": " & ",
        "bar": r" \mid ",
        "digits": "{}",
        "comma": "{{,}}",
        "list": r",\; ",
        "semicolon": r";\; ",
        "gap": r"\,",
        "space": r"\;",
        "dot": r" \cdot ",
        "%": r"{} \bmod {}",
    },
    lambda word: rf"\mathrm{{{_latex_text(word)}}}",
    lambda token: _latex_text(_apostrophes(token)),
    lambda text: rf"\text{{{_latex_text(text)}}}",
)


def _typst_text(text: str) -> str:
    return json.dumps("".join(filter(str.isprintable, text)), ensure_ascii=False)


TYPST = Dialect(
    {
        "brackets": " lr(({}))",
        "fraction": "frac({}, {})",
        "power": "attach({}, tr: {})",
        "squared": "^2",
        "negative": "-{}",
        "subscript": "attach({}, br: {})",
        "prime": "{}{}",
        "sqrt": "sqrt({})",
        "abs": "abs({})",
        "floor": "floor({})",
        "ceil": "ceil({})",
        "sum": "sum {}",
        "limits": "attach(limits(sum), b: {}, t: {}) {}",
        "matrix": "mat({})",
        "cases": 'mat(delim: #("{{", none), align: #left, {})',
        "line": "{}",
        "next line": "; ",
        "entry": "display({})",
        "next entry": ", ",
        "bar": " thick bar.v thick ",
        "digits": '"{}"',
        "comma": ",",
        "list": r"\, ",
        "semicolon": r"\; thick ",
        "gap": " thin ",
        "space": " ",
        "dot": " dot ",
        "%": "{} mod {}",
    },
    lambda word: f"op({_typst_text(word)})",
    lambda token: re.sub(r"""[,;:/#$&"\\^_@()\[\]{}]""", r"\\\g<0>", _apostrophes(token)),
    _typst_text,
)


def _mathml_token(text: str) -> str:
    if text == ",":
        return '<mo rspace="0">,</mo>'
    if text in tuple("()[]°/"):
        return f'<mo stretchy="false" lspace="0" rspace="0">{text}</mo>'
    tag = "mn" if text[0].isdigit() else "mi" if text.isalpha() else "mtext" if text[0] in "′″…" else "mo"
    return f"<{tag}>{escape(text.replace('-', '−'))}</{tag}>"


_CELL = "padding: 0.1em 0.3em; math-style: normal"
_BRACKET = "border: solid; border-width: 0 1px; border-radius: 0.5em; margin: 0 0.1em"
"""A browser stretches a real bracket only where the machine has a font for mathematics."""

MATHML = Dialect(
    {
        "brackets": "<mrow><mo>(</mo>{}<mo>)</mo></mrow>",
        "fraction": "<mfrac><mrow>{}</mrow><mrow>{}</mrow></mfrac>",
        "power": "<msup><mrow>{}</mrow><mrow>{}</mrow></msup>",
        "squared": "<mtext>²</mtext>",
        "negative": "<mrow><mo>−</mo>{}</mrow>",
        "subscript": "<msub><mrow>{}</mrow><mrow>{}</mrow></msub>",
        "prime": "{}{}",
        "sqrt": "<msqrt>{}</msqrt>",
        "abs": "<mrow><mo>|</mo>{}<mo>|</mo></mrow>",
        "floor": "<mrow><mo>⌊</mo>{}<mo>⌋</mo></mrow>",
        "ceil": "<mrow><mo>⌈</mo>{}<mo>⌉</mo></mrow>",
        "sum": "<mo>∑</mo>{}",
        "limits": "<munderover><mo>∑</mo><mrow>{}</mrow><mrow>{}</mrow></munderover>{}",
        "matrix": f'<mtable style="{_BRACKET}">{{}}</mtable>',
        "cases": "<mrow><mo>{{</mo><mtable>{}</mtable></mrow>",
        "line": "<mtr>{}</mtr>",
        "next line": "",
        "entry": f'<mtd style="{_CELL}">{{}}</mtd>',
        "next entry": "",
        "bar": '<mo stretchy="false" lspace="0.4em" rspace="0.4em">|</mo>',
        "digits": "<mn>{}</mn>",
        "comma": ",",
        "list": "<mo>,</mo>",
        "semicolon": "<mo>;</mo>",
        "gap": '<mspace width="0.17em"></mspace>',
        "space": '<mspace width="0.35em"></mspace>',
        "dot": "<mo>·</mo>",
        "%": '{}<mo lspace="0.3em" rspace="0.3em">mod</mo>{}',
    },
    lambda word: f"<mi>{escape(word)}</mi>",
    _mathml_token,
    lambda text: f"<mtext>{escape(text)}</mtext>",
)
