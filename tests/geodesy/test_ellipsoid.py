import pytest
from pyproj import Geod

from geodesy_core.geodesy.ellipsoid import ELLIPSOIDS


@pytest.mark.parametrize(
    ("ellipsoid", "name"), list(zip(ELLIPSOIDS, ("krass", "WGS84", "GRS80", "PZ90", "GSK2011"), strict=True))
)
def test_constants_are_those_of_proj(ellipsoid, name):
    known = Geod(ellps=name)
    assert ellipsoid.a == known.a
    assert ellipsoid.f == pytest.approx(known.f, abs=1e-15)
    assert ellipsoid.b == pytest.approx(known.b, abs=1e-8)
    assert ellipsoid.e2 == pytest.approx(known.es, abs=1e-15)
