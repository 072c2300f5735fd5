"""Angles: the one parser and the one formatter. An angle is a float, in degrees."""

import datetime
import math
import re
from numbers import Real
from typing import Any, Literal

from geodesy_core.text.errors import InputError
from geodesy_core.text.language import N_, _, decimal_mark, quoted
from geodesy_core.text.numbers import parse_number, round_half_up, sign_of, tidy

RHO = 648_000 / math.pi
"""Arc seconds in a radian."""

Axis = Literal["latitude", "longitude"]
LastPart = Literal["seconds", "minutes"]

QUADRANTS = (N_("NE"), N_("SE"), N_("SW"), N_("NW"))

_SIGNS = str.maketrans(
    dict.fromkeys("º˚⁰ᵒ∘◦○*\u030a", "°") | dict.fromkeys("′’‘ʹʼ´`‵‛＇ˊ", "'") | dict.fromkeys("″”“ʺ˝„‟‶＂〃", '"')
)
_SIDES = {
    spelling: side
    for side, spellings in {
        "N": "n north с c сш пн пнш",
        "S": "s south ю юш пд пдш",
        "E": "e east в вд сх схд",
        "W": "w west з зд зх зхд",
    }.items()
    for spelling in spellings.split()
}
_QUADRANT_SPELLINGS = {
    north + east: _SIDES[north] + _SIDES[east]
    for norths, easts in (("n s", "e w"), ("с c ю", "в з"), ("пн пд", "сх зх с з"))
    for north in norths.split()
    for east in easts.split()
} | {"пнс": "NE", "пдс": "SE"}
_NUMBER = r"\d+(?:\.\d+)?|\.\d+"
_WORDS = r"[^\W\d_](?:[^\W\d_]|[. -])*?"
_FRAME = re.compile(rf"(?:(?P<before>{_WORDS})[ :.]*)?(?P<sign>[+-])? ?(?P<body>\.?\d.*?) ?(?P<after>{_WORDS})?\.?")
_MARKED = re.compile(rf"(?:({_NUMBER}) ?° ?)?(?:({_NUMBER}) ?(?:' ?|$))?(?:({_NUMBER}) ?\"?)?", re.ASCII)
_SEPARATED = re.compile(rf"({_NUMBER})(?:(?: ?[:°-] ?| )({_NUMBER})(?:(?: ?[:'-] ?| )({_NUMBER})\"?|')?)?", re.ASCII)
_GON = re.compile(r"(?<=\d) ?(?:gons?|grads?|гон|[gᵍ])(?![^\W\d_])")
_GON_PARTS = re.compile(r"(?<=\d) ?[gᵍ] ?(\d\d) ?[cᶜ](?: ?(\d\d) ?(?:cc|ᶜᶜ))?(?!\w)")
"""50g25c75cc is 50.2575 gon."""
_DATE_OR_TIME = re.compile(
    r"\d{4}-\d\d-\d\d|\d\d?[./-]\d\d?[./-](19|20)\d\d\b(?![.,])|\d/\d|\d ?[ap]m$|\d days?\b"
    r"|jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec|янв|фев|мар|апр|ма[йя]|июн|июл|авг|сен|окт|ноя|дек"
    r"|січ|лют|бер|кві|тра|чер|лип|сер|вер|жов|лис|гру",
    re.IGNORECASE,
)


def parse_angle(value: object, *, packed: bool = False, axis: Axis | None = None, limit: float = 360) -> float:
    """Degrees from any usual spelling. A rhumb such as SW 21°02′ gives its bearing, and 50g is in gon.

    `packed` reads a bare number as D.MMSS. `axis` refuses the other axis's hemisphere letters,
    and a latitude beyond 90°. A size beyond `limit` is taken for a lost degree sign.
    """
    text = tidy(value)
    try:
        if isinstance(value, datetime.date | datetime.time | datetime.timedelta) or _DATE_OR_TIME.search(text):
            raise InputError(_("it looks like a time or a date; in Excel, format the cell as text and type it again"))
        if isinstance(value, Real) and not isinstance(value, bool) and math.isfinite(value):
            text = f"{value:.12f}" if packed else text
            degrees = _read(text, packed, axis) if packed else parse_number(value)
        else:
            degrees = _read(text, packed, axis)
        if abs(degrees) > limit:
            raise InputError(
                _("it is beyond {limit}°; if a degree sign was lost, put a space in its place").format(
                    limit=f"{limit:g}"
                )
            )
        if axis == "latitude" and abs(degrees) > 90:
            raise InputError(_("a latitude lies between −90° and 90°"))
    except InputError as cause:
        raise InputError(_("Cannot read the angle {value}: {cause}.").format(value=quoted(text), cause=cause)) from None
    return degrees


def _frame(text: str) -> tuple[re.Match[str], str]:
    """The number's parts, and the letters round it."""
    if not (frame := _FRAME.fullmatch(_plain_signs(_GON.sub("", _GON_PARTS.sub(r".\1\2g", text), count=1)))):
        raise _unreadable()
    return frame, re.sub(r"[. -]", "", (frame["before"] or "") + (frame["after"] or "")).lower()


def side_letters(value: object) -> str:
    """The hemisphere or the quadrant that a readable angle names, as N, S, E, W, NE and so on. Empty for none."""
    letters = _frame(tidy(value))[1] if isinstance(value, str) else ""
    return _SIDES.get(letters) or _QUADRANT_SPELLINGS.get(letters, "")


def _read(text: str, packed: bool, axis: Axis | None) -> float:
    frame, letters = _frame(text)
    if not _GON.search(text):
        size = _size(frame["body"], packed)
    elif re.fullmatch(_NUMBER, frame["body"]):
        size = float(frame["body"]) * 9 / 10
    else:
        raise _unreadable()
    if letters in _QUADRANT_SPELLINGS and axis is None:
        if frame["sign"] or size > 90:
            raise InputError(_("a rhumb lies between 0° and 90°"))
        return {"NE": size, "SE": 180 - size, "SW": 180 + size, "NW": 360 - size}[_QUADRANT_SPELLINGS[letters]] % 360
    if letters and letters not in _SIDES:
        raise _unreadable()
    side = _SIDES.get(letters, "")
    if side and axis and (side in "NS") != (axis == "latitude"):
        raise InputError(_("its letter belongs to the other axis; latitude and longitude may be swapped"))
    southern_or_western = side in ("S", "W")
    if frame["sign"] and southern_or_western:
        raise InputError(_("it has both a sign and a hemisphere letter; keep one of them"))
    return -size if frame["sign"] == "-" or southern_or_western else size


def _plain_signs(text: str) -> str:
    """Bring every look-alike sign to ° ' " and the decimal mark to a point."""
    text = text.translate(_SIGNS).replace("''", '"')
    text = re.sub(r"(?<=[\d°'\"]),(?=\d)", ".", text)
    text = re.sub(r"(?<=\d) ?(?:deg|град\.?|гр\.?|[dDoо])(?![^\W\d_]{2})", "°", text)
    text = re.sub(
        r"(?<=\d) ?(?:min|мин\.?|хв\.?|m)(?: ?([\d.]+) ?(?:sec|сек\.?|s))?", lambda found: f"'{found[1] or ''}", text
    )
    return re.sub(r"([°'\"])(\.\d+)$", r"\2\1", text)  # 40″.5, as older books print it


def _size(body: str, packed: bool) -> float:
    found = _MARKED.fullmatch(body) if re.search("[°'\"]", body) else None
    found = found or _SEPARATED.fullmatch(body)
    if not found:
        raise _unreadable()
    parts = found.groups()
    if packed and re.fullmatch(_NUMBER, body):
        whole, _point, fraction = body.partition(".")
        fraction = fraction.ljust(4, "0")
        parts = (whole or "0", fraction[:2], f"{fraction[2:4]}.{fraction[4:]}0")
    if any("." in part for part in [part for part in parts if part][:-1]):
        raise InputError(_("only its last part may have a fraction"))
    degrees, minutes, seconds = (float(part or 0) for part in parts)
    size = degrees + minutes / 60 + seconds / 3600
    if parts[0] is None and parts[1] and minutes >= 60:
        raise InputError(_("its degree sign seems lost; put a space between the degrees and the minutes"))
    if minutes >= 60 or (seconds >= 60 and any(parts[:2])):
        raise InputError(
            _("minutes and seconds must be under 60; did you mean {angle}?").format(
                angle=format_angle(size, len((parts[2] or "").partition(".")[2].rstrip("0")[:6]))
            )
        )
    return size


def _unreadable() -> InputError:
    return InputError(_("write it like 47°18′39.5″, 47 18 39.5 or 47.3110"))


def format_angle(degrees: float, digits: int = 0, last: LastPart = "seconds", *, signed: bool = False) -> str:
    """47°18′39.51″, or 47°18.7′ when the last part is minutes. `digits` are that part's decimals."""
    if not abs(degrees) < 1e9:
        return "—"
    in_degree = 3600 if last == "seconds" else 60
    steps = int(round_half_up(abs(degrees) * in_degree * 10**digits))
    whole, fraction = divmod(steps, 10**digits)
    rest, final = divmod(whole, 60)
    tail = f"{final:02}{decimal_mark()}{fraction:0{digits}}" if digits else f"{final:02}"
    text = f"{rest // 60}°{rest % 60:02}′{tail}″" if last == "seconds" else f"{rest}°{tail}′"
    return sign_of(degrees if steps else 0, signed) + text


def rhumb(bearing: float) -> tuple[int, float]:
    """A bearing's quadrant, as an index into QUADRANTS, and its acute angle from the meridian."""
    bearing = wrap(bearing)
    return int(bearing // 90), abs(wrap(2 * bearing, -180)) / 2


def format_rhumb(bearing: float, digits: int = 0, last: LastPart = "minutes") -> str:
    if not math.isfinite(bearing):
        return "—"
    quadrant, angle = rhumb(bearing)
    return f"{_(QUADRANTS[quadrant])} {format_angle(angle, digits, last)}"


def wrap(degrees: Any, start: float = 0) -> Any:
    """The same direction within the turn that begins at `start`."""
    return (degrees - start) % 360 % 360 + start  # once is not enough: -1e-20 % 360 is 360
