"""Lab 6's givens as the manual prints them, and the presets that mend their two faults."""

import math

from geodesy_core.course.lab06_line_reduction.rows import SHEET
from geodesy_core.formula.functions import dms
from geodesy_core.geodesy.reduction import reduce_line
from geodesy_core.geodesy.zones import FALSE_EASTING
from geodesy_core.sheet.model import Values


def variant(n: int) -> Values:
    angles = {
        "B1": dms(53, 37, 53.1978),
        "B2": dms(53, 45, 24.1173),
        "A12": dms(12, 30, 48.8475),
        "A21": dms(192, 33, 4.9493),
    }
    lengths = {"x1": 5_963_124.81, "y1": 412_617.83, "x2": 5_977_314.44, "y2": 414_480.18, "s": 19_903.005}
    values = {key: angle + 5 * n / 3600 for key, angle in angles.items()}
    values |= {key: round(length + n, 3) for key, length in lengths.items()}
    return {given.key: values[given.key] for given in SHEET.givens}


def in_zone_8(givens: Values) -> Values:
    """The printed ordinates read in the usual way, with the 500 km taken off as well as the leading 8."""
    return {key: round(givens[key] - FALSE_EASTING, 3) for key in ("y1", "y2")}


def consistent_length(givens: Values) -> Values:
    """The length of the geodesic between the two grid points, in place of the printed one, which is 5.6 km too long."""
    x1, y1, x2, y2 = (givens[key] for key in ("x1", "y1", "x2", "y2"))
    return {"s": round(math.hypot(x2 - x1, y2 - y1) / reduce_line(x1, y1, x2, y2).scale, 3)}
