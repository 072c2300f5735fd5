"""Lettering for the diagrams of the spheroidal labs."""

from collections.abc import Iterable
from typing import Any

from geodesy_core.formula.symbols import subscripts
from geodesy_core.sheet.model import Quantity, Values
from geodesy_core.text.language import _


def write(axes: Any, text: str, point: Any, offset: Any, colour: str, **style: Any) -> None:
    """Text centred at an offset, in points, from a place on the axes."""
    style = {"fontsize": 11, "ha": "center", "va": "center", "color": colour} | style
    axes.annotate(text, tuple(point), tuple(offset), textcoords="offset points", annotation_clip=False, **style)


def stated(quantities: Iterable[Quantity], values: Values) -> str:
    """Symbols with their values, in one line."""

    def state(quantity: Quantity) -> str:
        symbol = "".join(f"{text}_{{{low}}}" if low else text for text, low in subscripts(quantity.symbol))
        return f"${symbol}$ = {quantity.show(values[quantity.key])} {_(quantity.unit.label)}".rstrip()

    return ";   ".join(map(state, quantities))
