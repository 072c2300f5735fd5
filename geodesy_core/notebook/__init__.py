"""What a student's notebook imports."""

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, cast

from geodesy_core.grading.stand_in import StandIn

if TYPE_CHECKING:
    from geodesy_core.notebook.cells import OpenLab

__all__ = ["open_lab"]


def open_lab(
    lab: str | int,
    variant: int = 1,
    name: str = "",
    group: str = "",
    *,
    lang: str = "en",
    givens: Mapping[str, Any] | None = None,
    data: Mapping[str, Any] | None = None,
) -> "OpenLab":
    """Open a lab. The panels rewrite this call in its cell, so the notebook itself remembers it."""
    if StandIn.current:
        return cast("OpenLab", StandIn.current)
    from geodesy_core.notebook.cells import opened

    return opened(lab, variant, name, group, lang, givens or {}, data or {})
