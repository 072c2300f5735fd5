import numpy as np
import pytest
from pyproj import CRS

from geodesy_core.geodesy.zones import Zone, central_meridian, split_ordinate, zone_number, zones_about, zones_listing
from geodesy_core.text.errors import InputError


@pytest.mark.parametrize(
    ("code", "zone"), [(28407, Zone(7)), (28432, Zone(32)), (2523, Zone(7, 3)), (2581, Zone(64, 3))]
)
def test_meridian_and_false_easting_are_those_of_epsg(code, zone):
    _latitude, meridian, _scale, easting, _northing = CRS(code).coordinate_operation.params
    assert (zone.meridian, zone.conventional(0)) == (meridian.value, easting.value)


@pytest.mark.parametrize(
    ("longitude", "width", "number"),
    [(0, 6, 1), (5.999, 6, 1), (6, 6, 2), (-0.001, 6, 60), (-1e-20, 6, 1), (180, 6, 31), (0, 3, 120), (1.5, 3, 1), (21.84, 3, 7)],
)  # fmt: skip
def test_zone_of_a_longitude(longitude, width, number):
    assert Zone.of(longitude, width) == Zone(number, width)


@pytest.mark.parametrize("width", [3, 6])
def test_every_longitude_is_within_half_a_zone_of_its_meridian(width):
    longitudes = np.random.default_rng(5).uniform(-360, 360, 2000)
    offsets = (longitudes - central_meridian(zone_number(longitudes, width), width) + 180) % 360 - 180
    assert abs(offsets).max() <= width / 2


def test_conventional_ordinate_both_ways():
    assert split_ordinate(7_490_891.297) == (7, pytest.approx(-9_108.703, abs=1e-6))
    assert Zone(7).conventional(-9_108.703) == pytest.approx(7_490_891.297, abs=1e-6)


@pytest.mark.parametrize(
    ("longitude", "numbers"), [(41.4, [7]), (41.6, [7, 8]), (42.4, [8, 7]), (42.6, [8]), (0.2, [1, 60])]
)
def test_a_point_in_the_overlap_is_listed_twice(longitude, numbers):
    assert [zone.number for zone in zones_listing(longitude)] == numbers


def test_zones_about_a_meridian():
    assert zones_about(39) == [Zone(7), Zone(13, 3)]
    assert zones_about(24) == [Zone(8, 3)]
    assert zones_about(37.5) == []


@pytest.mark.parametrize(("number", "width"), [(0, 6), (61, 6), (121, 3), (7, 4)])
def test_there_is_no_such_zone(number, width):
    with pytest.raises(InputError, match=f"no {width}° zone {number}"):
        Zone(number, width)
