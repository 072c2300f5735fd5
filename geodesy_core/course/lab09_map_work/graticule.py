"""Where a map lies on the ellipsoid: its parallels and meridians, and the sheets that it is cut from.

`axis` is 0 for latitude and parallels, and 1 for longitude and meridians. Angles are in degrees.
"""

from typing import Any

import numpy as np

from geodesy_core.course.lab09_map_work.landscape import SCALE, SIZE
from geodesy_core.course.lab09_map_work.survey import METRES_IN_MM, MapSheet
from geodesy_core.geodesy import map_sheets
from geodesy_core.geodesy.exact import from_plane
from geodesy_core.geodesy.terrain import Array, norm
from geodesy_core.geodesy.zones import Zone

ZONE = Zone(4)
DIVISION = 10 / 3600
"""From one dot of the minute frame to the next."""
LOCATED = "5"
"""The point whose place is read. It lies near the middle, so the dotted lines around it cross the whole map."""


def geographic(sheet: MapSheet, points: Any) -> Array:
    """The latitude and longitude of points of the map."""
    x, y = np.moveaxis(sheet.corner + np.asarray(points) * METRES_IN_MM, -1, 0)
    latitude, from_meridian = from_plane(x, y - ZONE.conventional(0))
    return np.stack([latitude, ZONE.meridian + from_meridian], axis=-1)


def line_before(sheet: MapSheet, axis: int) -> float:
    """The nearest dotted parallel to the south of the located point, or meridian to the west."""
    return float(geographic(sheet, sheet.points[LOCATED])[axis] // DIVISION * DIVISION)


def beyond(sheet: MapSheet, axis: int, angle: float) -> float:
    """Millimetres from a parallel north to the located point, or from a meridian east to it."""
    here, *steps = geographic(sheet, sheet.points[LOCATED] + np.array([(0, 0), (1, 0), (0, 1)]))[:, axis]
    return float((here - angle) / norm(steps - here))


def along_frame(sheet: MapSheet, axis: int, across: float, angles: Array) -> Array:
    """Where these parallels cross the grid line `across` millimetres east of the corner, or meridians one north of it."""
    places = np.linspace(-SIZE, 2 * SIZE, 13)
    line = np.insert(np.full((len(places), 1), across, float), axis, places, axis=1)
    return np.asarray(np.interp(angles, geographic(sheet, line)[:, axis], places))


def sheet_names(sheet: MapSheet) -> list[str]:
    """The map is a square of the grid, so it may take in parts of up to four sheets of its scale."""
    corners = geographic(sheet, [(SIZE, 0), (SIZE, SIZE), (0, 0), (0, SIZE)])
    return list(dict.fromkeys(map_sheets.MapSheet.at(B, L, SCALE).name for B, L in corners))
