"""The givens of lab 17 and their true answers, computed once from NGA's EGM96 model. Record 0 is the example."""

from functools import cache
from typing import Any

import numpy as np

from geodesy_core.course.further import stored, with_columns
from geodesy_core.course.lab17_quasigeoid.rows import LINES, SHEET
from geodesy_core.sheet.model import Values

SHARED = with_columns({"R": 6371.0, "G": 981_000.0, **LINES})
_RECORDS = "egm96-variants.json"


@cache
def variant(n: int) -> Values:
    return SHARED | with_columns(stored(_RECORDS)[n]["quasigeoid"])


def _true(n: int) -> Values:
    true = stored(_RECORDS)[n]["true"]
    return {
        **dict(zip(("zeta_local", "xi_local", "eta_local"), true["local"], strict=True)),
        **{key: true[key] for key in ("xi", "eta", "zeta")},
        **dict.fromkeys(("dzeta_astro", "dzeta"), true["dzeta"]),
        **with_columns({"tilt": [true["xi"], true["eta"]], "tilt_sea": true["tilt_sea"]}),
    }


def true_results(values: Values) -> Values:
    """The model's own values at the place that these givens come from. A result whose givens were edited has none."""
    results: dict[str, Any] = {}
    for n in range(len(stored(_RECORDS))):
        if any(np.array_equal(values[key], variant(n)[key]) for key in ("H_sat", "gN", "xi_astro", "z")):
            edited = [key for key, value in variant(n).items() if not np.array_equal(values[key], value)]
            spoiled = {row.key for row in SHEET.below(edited)}
            results |= {key: value for key, value in _true(n).items() if key not in spoiled}
    return results
