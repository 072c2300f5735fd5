import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from geodesy_core.geodesy import datums
from geodesy_core.geodesy.datums import Geocentric, Geodetic, Helmert, Sight, fit_seven
from geodesy_core.geodesy.ellipsoid import WGS84
from geodesy_core.text.angles import RHO


def test_round_trip_holds_out_to_the_geostationary_orbit():
    chance = np.random.default_rng(12)
    point = Geodetic(*chance.uniform((-90, -180, -1e4), (90, 180, 4e7), (500, 3)).T)
    there = datums.to_geocentric(point, WGS84)
    back = datums.to_geocentric(datums.to_geodetic(there, WGS84), WGS84)
    assert abs(np.subtract(there, back)).max() < 1e-6


def test_a_positive_rotation_turns_the_axes():
    turned = datums.transform(Geocentric(1000, 0, 0), Helmert(0, 0, 0, 0, 0, 90 * 3600, 0))
    assert turned == pytest.approx((0, -1000, 0), abs=1e-9)


def test_sights_on_the_equator():
    station = Geodetic(0, 0, 0)
    assert datums.reach(station, Sight(100, 90, 90), WGS84) == pytest.approx((WGS84.a, 100, 0), abs=1e-8)
    assert datums.sight_to(station, Geocentric(0, 0, WGS84.a), WGS84) == pytest.approx((WGS84.a * 2**0.5, 0, 135))


@pytest.mark.parametrize("seed", range(10))
def test_fit_agrees_with_a_rigorous_similarity(seed):
    chance = np.random.default_rng(seed)
    places = Geodetic(*chance.uniform((48, 30, 0), (52, 36, 900), (3 + seed, 3)).T)
    source = np.transpose(datums.to_geocentric(places, WGS84))
    true = Helmert(*chance.uniform(-200, 200, 3), *chance.uniform(-1, 1, 4))
    target = np.transpose(datums.transform(Geocentric(*source.T), true)) + chance.normal(0, 0.03, source.shape)

    before, after = source - source.mean(axis=0), target - target.mean(axis=0)
    rotation = Rotation.align_vectors(after, before)[0]
    scale = np.sum(after * rotation.apply(before)) / np.sum(before**2)
    shift = target.mean(axis=0) - scale * rotation.apply(source.mean(axis=0))

    fitted = fit_seven(*source.T, *(target - source).T)
    assert fitted[:3] == pytest.approx(shift, abs=0.001)
    assert fitted[3:6] == pytest.approx(-rotation.as_rotvec() * RHO, abs=1e-5)
    assert fitted.m == pytest.approx((scale - 1) * 1e6, abs=1e-4)


@pytest.mark.parametrize(
    "columns",
    [
        [1.0] * 6,
        [[1, 2], [3, 5], [7, 4], [0, 1], [1, 0], [1, 1]],
        [[1e6, 2e6, 3e6, 5e6]] * 3 + [[0, 1, 0, 1]] * 3,
        [[1, 2, np.nan]] * 6,
        [[1, 2, 1e300]] * 6,
    ],
)
def test_points_that_fix_nothing_give_nan(columns):
    assert np.isnan(fit_seven(*columns)).all()
