"""Three transformations to WGS 84 from the EPSG register. Written out, so that no update of it can change a variant."""

from typing import NamedTuple

from geodesy_core.geodesy.datums import Helmert


class Operation(NamedTuple):
    """Its area of use lies inside the bounds, in degrees, but does not fill them."""

    code: int
    parameters: Helmert
    west: float
    south: float
    east: float
    north: float

    def may_cover(self, B: float, L: float) -> bool:
        return self.south <= B <= self.north and (L - self.west) % 360 <= (self.east - self.west) % 360


SK42_IN_RUSSIA = Operation(5044, Helmert(23.57, -140.95, -79.8, 0.0, -0.35, -0.79, -0.22), 19.58, 41.19, -168.97, 81.91)
SK42_ANYWHERE = Operation(15865, Helmert(25.0, -141.0, -78.5, 0.0, -0.35, -0.736, 0.0), 19.57, 35.14, -168.97, 81.91)
UCS2000 = Operation(5840, Helmert(24.0, -121.0, -76.0, 0.0, 0.0, 0.0, 0.0), 22.15, 43.18, 40.18, 52.38)
OPERATIONS = (SK42_IN_RUSSIA, SK42_ANYWHERE, UCS2000)
