import numpy as np
import pytest

from geodesy_core.geodesy.datums import Sight
from geodesy_core.geodesy.sights import Instrument, geocentric, geodetic, refraction

TILTED = Instrument(geocentric(50, 30, 400), 50.01, 29.98)


def test_zenith_distance_is_counted_from_the_plumb_line():
    """On the equator at Greenwich, up is X and north is Z. This plumb line leans 1° to the north."""
    instrument = Instrument(geocentric(0, 0, 0), 1, 0)
    assert instrument.measure(instrument.place + np.array([100, 0, 100])) == pytest.approx((100 * 2**0.5, 0, 44))


def test_a_target_is_measured_as_it_was_set_out():
    sight = Sight(12_000, 231, 84)
    assert TILTED.measure(TILTED.set_out(sight)) == pytest.approx(sight, abs=1e-7)


def test_reach_finds_the_height_or_gives_nan():
    target = TILTED.reach(12_000, 231, 1900)
    assert pytest.approx(1900, abs=1e-6) == geodetic(target).H
    assert TILTED.measure(target)[:2] == pytest.approx((12_000, 231), abs=1e-7)
    with np.errstate(invalid="ignore"):
        assert not np.isfinite(TILTED.reach(1000, 231, 1900)).any()


def test_a_ray_as_curved_as_the_earth_is_raised_by_half_the_central_angle():
    assert refraction(1, 90, np.radians(0.2) * 6_371_000, 6_371_000) == pytest.approx(0.1)
