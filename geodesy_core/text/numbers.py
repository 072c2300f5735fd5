"""Numbers as people type them and as they like to read them."""

import math
import re
from numbers import Real
from typing import Any

import numpy as np

from geodesy_core.text.errors import InputError
from geodesy_core.text.language import _, decimal_mark, quoted

MINUS = "−"
LONGEST_TEXT = 100

_LOOK_ALIKES = str.maketrans(dict.fromkeys("−–—‐‑‒―﹣－", "-") | dict.fromkeys("\u200b\u200e\u200f\u2060\ufeff", ""))
_PLAIN = re.compile(r"[+-]?(\d+[.,]?\d*|[.,]\d+)([eE][+-]?\d+)?", re.ASCII)
_GROUPED = re.compile(
    r"(?P<whole>[+-]?[1-9]\d{0,2}(?P<gap>[ ,.'’])\d{3}((?P=gap)\d{3})*)((?!(?P=gap))[.,](?P<fraction>\d+))?", re.ASCII
)
_SPACED_FRACTION = re.compile(r"(?<=[.,]\d{3})( \d{3})*( \d{1,3})$")


def tidy(value: object) -> str:
    """Text with one kind of minus and one kind of space."""
    text = " ".join(str(value).translate(_LOOK_ALIKES).split())
    if len(text) > LONGEST_TEXT:
        raise InputError(_("{value} is too long to be one value.").format(value=quoted(text)))
    return text


def parse_number(value: object) -> float:
    """Read 5281288.255, 5 281 288,255 or 5,281,288.255. A lone comma is a decimal comma."""
    text = tidy(value)
    if isinstance(value, Real) and not isinstance(value, bool):
        number = float(value)
    else:
        digits = _SPACED_FRACTION.sub(lambda found: found[0].replace(" ", ""), text)
        digits = re.sub(r"^([+-]) ", r"\1", digits)
        if _PLAIN.fullmatch(digits):
            number = float(digits.replace(",", "."))
        elif found := _GROUPED.fullmatch(digits):
            number = float(f"{found['whole'].replace(found['gap'], '')}.{found['fraction'] or 0}")
        else:
            number = math.nan
    if not math.isfinite(number):
        raise InputError(_("{value} is not a number. Write it like 1234.56.").format(value=quoted(text)))
    return number


def round_half_up(value: Any, digits: int = 0) -> Any:
    """Round halves away from zero, as Excel and people do: 2.675 becomes 2.68."""
    scale = 10.0**digits
    return np.sign(value) * np.floor(np.abs(value) * scale + (0.5 + 1e-7)) / scale + 0.0


def format_number(value: float, digits: int, *, signed: bool = False) -> str:
    """A fixed number of decimals, thousands set apart from 10 000 up, and a true minus."""
    if not math.isfinite(value):
        return "—"
    if abs(value) >= 1e15:
        return f"{value:.3e}".replace("-", MINUS).replace(".", decimal_mark())
    size = float(round_half_up(abs(value), digits))
    text = f"{size:{',' if size >= 10_000 else ''}.{digits}f}".replace(",", "\u202f").replace(".", decimal_mark())
    return sign_of(value if size else 0, signed) + text


def format_short(value: float, figures: int = 2) -> str:
    """A gap or a limit to a few significant figures, without an exponent or trailing zeros."""
    if not math.isfinite(value) or value == 0:
        return format_number(value, 0)
    text = format_number(value, min(12, max(0, figures - 1 - math.floor(math.log10(abs(value))))))
    return text.rstrip("0").rstrip(".,") if decimal_mark() in text and "e" not in text else text


def sign_of(value: float, signed: bool) -> str:
    return MINUS if value < 0 else "+" if signed and value > 0 else ""
