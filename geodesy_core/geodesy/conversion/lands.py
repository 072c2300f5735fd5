"""Which country a point is in, and whether EPSG's area of use holds it.

PROJ knows an area by its bounding box and by a description that lists its countries. The outlines of the
countries are those of their time zones, which tzfpy carries.
"""

import re
from functools import cache
from typing import Any

import numpy as np
from babel import Locale
from babel.core import get_global

CELLS_IN_A_DEGREE = 100
"""Points within about a kilometre are looked up once."""

_EPSG_NAMES = {
    "AX": "Finland",
    "BA": "Bosnia and Herzegovina",
    "CD": "Democratic Republic of the Congo|Zaire",
    "CG": "Congo",
    "CI": "C.te d.Ivoire|Ivory Coast",
    "CZ": "Czechia|Czech Republic",
    "GB": r"United Kingdom(?: \(UK\))?|UK",
    "HK": "Hong Kong",
    "KP": r"Democratic People's Republic of Korea \(North Korea\)|North Korea",
    "KR": r"Republic of Korea \(South Korea\)|South Korea",
    "MM": r"Myanmar(?: \(Burma\))?",
    "MO": "Macao",
    "PS": "Palestine(?: Territory)?",
    "RU": "Russian Federation|Russia",
    "SJ": "Svalbard|Jan Mayen",
    "TR": r"T.rkiye(?: \(Turkey\))?|Turkey",
    "US": r"United States(?: \(USA\))?|USA",
}
_WHOLE = re.compile(r"\b(?:onshore|and offshore|and nearshore|including.*)|\W")
_WIDE = re.compile(r"(?:World|Between|North America|South America|Latin America|Europe|Asia|Africa)\b[^:;]*$")


@cache
def _names() -> dict[str, re.Pattern[str]]:
    english, codes = Locale("en").territories, set(map(str, get_global("zone_territories").values()))
    usual = {
        code: re.escape(english[code].replace("&", "and").replace("St.", "St")) for code in codes if code.isalpha()
    }
    return {code: re.compile(rf"\b(?:{name})(?!\w)") for code, name in (usual | _EPSG_NAMES).items()}


def countries(B: Any, L: Any) -> Any:
    """ISO codes. Empty on the high seas, and where two countries' outlines overlap."""
    from tzfpy import get_tzs

    territories, aliases = get_global("zone_territories"), get_global("zone_aliases")

    def country(cell: complex) -> str:
        zones = get_tzs(cell.imag, cell.real) if np.isfinite(cell) else []
        found = {str(territories.get(zone) or territories.get(aliases.get(zone, ""), "")) for zone in zones}
        found -= {"", "001", "ZZ"}  # no country
        return found.pop() if len(found) == 1 else ""

    cells, back = np.unique(np.round((B + 1j * L) * CELLS_IN_A_DEGREE) / CELLS_IN_A_DEGREE, return_inverse=True)
    return np.array([country(cell) for cell in cells.tolist()], "U2")[back]


@cache
def holds(description: str, country: str) -> bool | None:
    """Whether the area holds a point of this country that is within its box. None if that cannot be told."""
    if not description or description.startswith("World"):
        return True
    if not (name := _names().get(country)):
        return None
    if clauses := [clause for clause in re.split("[;:]", description) if name.search(clause)]:
        return True if any(not _WHOLE.sub("", name.sub("", clause)) for clause in clauses) else None
    lists_countries = not _WIDE.match(description) and any(it.search(description) for it in _names().values())
    return False if lists_countries else None
