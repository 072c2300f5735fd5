"""Reference ellipsoids."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Ellipsoid:
    """An ellipsoid of revolution, by its semi-major axis in metres and its inverse flattening."""

    name: str
    a: float
    inverse_flattening: float

    @property
    def f(self) -> float:
        """Flattening, (a − b) / a."""
        return 1 / self.inverse_flattening

    @property
    def b(self) -> float:
        """Semi-minor axis, in metres."""
        return self.a * (1 - self.f)

    @property
    def e2(self) -> float:
        """First eccentricity squared, (a² − b²) / a²."""
        return self.f * (2 - self.f)


KRASOVSKY = Ellipsoid("Krasovsky", 6_378_245, 298.3)
WGS84 = Ellipsoid("WGS 84", 6_378_137, 298.257223563)
GRS80 = Ellipsoid("GRS 80", 6_378_137, 298.257222101)
PZ90 = Ellipsoid("PZ-90", 6_378_136, 298.25784)
GSK2011 = Ellipsoid("GSK-2011", 6_378_136.5, 298.2564151)
ELLIPSOIDS = (KRASOVSKY, WGS84, GRS80, PZ90, GSK2011)
