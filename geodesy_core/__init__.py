"""A Jupyter workbook course for university geodesy labs. These names are its whole API: see docs/api.md."""

import importlib
from typing import TYPE_CHECKING, Any

from geodesy_core import _released

if TYPE_CHECKING:
    from geodesy_core._labs import solve, table
    from geodesy_core._surveys import adjust, convert, traverse
    from geodesy_core.geodesy.ellipsoid import GRS80, GSK2011, KRASOVSKY, PZ90, WGS84, Ellipsoid
    from geodesy_core.geodesy.exact import direct, from_plane, inverse, to_plane
    from geodesy_core.text.angles import format_angle, parse_angle
    from geodesy_core.text.errors import InputError
    from geodesy_core.text.language import set_language

__all__ = [  # noqa: RUF022
    "solve", "table",
    "traverse", "convert", "adjust",
    "Ellipsoid", "KRASOVSKY", "WGS84", "GRS80", "PZ90", "GSK2011",
    "direct", "inverse", "to_plane", "from_plane",
    "parse_angle", "format_angle",
    "InputError", "set_language",
]  # fmt: skip

_HOMES = ("text.errors", "text.language", "text.angles", "geodesy.ellipsoid", "geodesy.exact", "_labs", "_surveys")

_released.install()


def __getattr__(name: str) -> Any:
    """A name is imported when it is first used, since NumPy and PROJ take a while to load."""
    for home in _HOMES if name in __all__ else ():
        if hasattr(module := importlib.import_module(f"{__name__}.{home}"), name):
            return getattr(module, name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return list(__all__)
