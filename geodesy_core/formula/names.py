"""Which row or function a typed name means: in Excel's spelling, in Cyrillic letters, or as it is typeset."""

import difflib
import re
import unicodedata
from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping
from functools import cached_property

from geodesy_core.formula.functions import AS_TYPESET, CONSTANTS, FUNCTIONS
from geodesy_core.formula.symbols import flat
from geodesy_core.formula.tree import PRECEDENCE
from geodesy_core.text.errors import InputError
from geodesy_core.text.language import _, quoted

_LATIN_LOOKING = str.maketrans(
    "АВЕКМНОРСТХУІЅЈаеорсухкіѕјΑΒΕΖΗΙΚΜΝΟΡΤΥΧοФф", "ABEKMHOPCTXYISJaeopcyxkisjABEZHIKMNOPTYXoΦφ"
)
_GREEK = {
    letter: unicodedata.name(letter).split()[-1].lower().replace("lamda", "lambda")
    for letter in "αβγδεζηθικλμνξπρστυφχψω"
}
_GREEK |= {letter.upper(): name.title() for letter, name in _GREEK.items()}

_EXCEL = {
    "**": "power pow степень",
    "%": "mod остат",
    "pi": "pi пи",
    "floor": "int целое",
    "int": "trunc отбр",
    "where": "if если",
    "sum": "сумм Σ",
    "mean": "average срзнач",
    "len": "count счёт счет",
    "min": "мин",
    "max": "макс",
    "sqrt": "корень",
    "round": "округл",
    "sign": "знак",
    "abs": "fabs",
    "radians": "радианы",
    "degrees": "градусы",
    "log10": "log lg",
    "atan2": "arctan2 arctg2",
    "mround": "mround округлт",
    "rounddown": "rounddown округлвниз",
    "roundup": "roundup округлвверх",
    "floor_to": "floor окрвниз",
    "ceiling": "ceiling окрвверх",
    "index": "index индекс",
    "sumsq": "sumsq суммкв",
    "sumproduct": "sumproduct суммпроизв",
}
"""Python's own `int` and `log` keep their meaning. In capitals they are Excel's, which floor and take base 10."""
_OTHER_LAYOUT = str.maketrans("йцукенгшщзфывапролдячсмитьі", "qwertyuiopasdfghjklzxcvbnms")
_TRANSLITERATED = str.maketrans("абвгдезиіклмнопрстуфэ", "abvgdeziiklmnoprstufe", "ь")


def _fold(name: str) -> str:
    """One spelling for all that look alike or name the same Greek letter. Case is kept."""
    name = unicodedata.normalize("NFKC", name.replace("″", "''").replace("′", "'").replace("²", "^"))
    return "".join(_GREEK.get(letter, letter) for letter in name.translate(_LATIN_LOOKING) if letter not in "_, ")


def _function_spellings() -> dict[str, str]:
    spellings = {name: name for name in FUNCTIONS}
    for names in (AS_TYPESET, _EXCEL):
        spellings |= {spelling: name for name, listed in names.items() for spelling in listed.split()}
    return {_fold(spelling.upper()): name for spelling, name in spellings.items()}


_FUNCTIONS = _function_spellings()


class Vocabulary:
    """The names that a formula may use. `symbols` has each key's typeset symbol, and `tools` a lab's own functions."""

    def __init__(self, symbols: Mapping[str, str], tools: Iterable[str] = (), columns: Collection[str] = ()) -> None:
        self.symbols = {**symbols, **dict.fromkeys(CONSTANTS, "")}
        self.tools, self.columns = tuple(tools), columns

    @cached_property
    def _spellings(self) -> list[dict[str, set[str]]]:
        """By key, then by symbol, then by either in any case."""
        by_key, by_symbol, caseless = spellings = [defaultdict[str, set[str]](set) for _tier in range(3)]
        for key, symbol in self.symbols.items():
            by_key[_fold(key)].add(key)
            by_symbol[_fold(flat(symbol))].add(key)
            for spelling in (key, flat(symbol)):
                caseless[_fold(spelling).lower()].add(key)
        by_symbol["rho''"].add("rho")
        return list(spellings)

    def fitting(self, typed: str, *, any_case: bool = True) -> set[str]:
        """Every key that the typed name could mean."""
        if typed in self.symbols:
            return {typed}
        by_key, by_symbol, caseless = self._spellings
        folded = _fold(typed)
        if not folded:
            return set()
        looks_typeset = any(letter in _GREEK for letter in typed.translate(_LATIN_LOOKING))
        first, second = (by_symbol, by_key) if looks_typeset else (by_key, by_symbol)
        found = first.get(folded) or second.get(folded)
        if found or not any_case:
            return found or set()
        return caseless.get(folded.lower()) or caseless.get(_fold(typed.upper()).lower()) or set()

    def key(self, typed: str, likely: Collection[str] = ()) -> str:
        """The one key that is meant. Of several that fit, those among `likely` come first."""
        fits = self.fitting(typed)
        if self.fitting(typed, any_case=False):
            fits = {key for key in fits if key in likely} or fits
        if len(fits) == 1:
            return next(iter(fits))
        if fits:
            message = _("{name} could be any of {keys}. Type the one that you mean.")
            raise InputError(message.format(name=quoted(typed), keys=", ".join(sorted(fits))))
        raise self.unknown(typed)

    def function(self, typed: str) -> str | None:
        if typed in FUNCTIONS or typed in self.tools or typed == "int":
            return typed
        folded = _fold(typed.upper())
        if folded in ("LOG", "INT") and not typed.isupper():
            return "log" if _fold(typed) == "log" else None
        return _FUNCTIONS.get(folded) or next((tool for tool in self.tools if _fold(tool.upper()) == folded), None)

    def unknown(self, typed: str, *, called: bool = False) -> InputError:
        """Why a name is not known, and what may have been meant. It is `called` if a bracket follows."""
        for cut in range(len(typed) - 1, 0, -1):
            head, tail = typed[:cut], typed[cut:]
            if not called and self.fitting(tail, any_case=False) and self.function(head) not in (None, *PRECEDENCE):
                return needs_brackets(head)
            if self.fitting(head, any_case=False) and (self.fitting(tail, any_case=False) or self.function(tail)):
                message = _("{name} is not known. For a product, write {first} * {second}.")
                return InputError(message.format(name=quoted(typed), first=head, second=tail))
        if meant := self._meant(typed):
            return InputError(_("{name} is not known. Did you mean {other}?").format(name=quoted(typed), other=meant))
        if called:
            message = _(
                "There is no function {name} here. Type a function's first letters to see those that there are."
            )
        elif re.fullmatch(r"[A-Z]{1,2}\d+", typed):
            message = _(
                "{name} is not known. Rows have names here, not cell addresses: click a row to put its name in."
            )
        else:
            message = _("{name} is not known. Use the name of a given or a row, and write numbers without their units.")
        return InputError(message.format(name=quoted(typed)))

    def _meant(self, typed: str) -> str:
        """A line of a column; a name with O for 0, or typed on the other layout, or spelt in Cyrillic; or a near one."""
        if (numbered := re.fullmatch(r"(\D+?)_?([1-9]\d?)", typed)) and numbered[1] in self.columns:
            return f"{numbered[1]}[{int(numbered[2]) - 1}]"
        known = {_fold(name).lower(): name for name in (*FUNCTIONS, *self.tools, *self.symbols)}
        folded, small = _fold(typed).lower(), typed.lower()
        spellings = (folded, folded.replace("o", "0"), small.translate(_OTHER_LAYOUT), small.translate(_TRANSLITERATED))
        for likeness in (1, 0.7):
            for spelling in spellings:
                if close := difflib.get_close_matches(spelling, known, 1, likeness):
                    return known[close[0]]
        return ""


def needs_brackets(function: str) -> InputError:
    return InputError(_("Put what {function} works on in brackets: {function}(…).").format(function=function))
