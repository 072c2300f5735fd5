import numpy as np
import pytest

from geodesy_core.geodesy.gravity import NORMAL, SEA_LEVEL, Field, normal_height
from geodesy_core.geodesy.sights import geocentric

LATITUDES = np.linspace(-89, 89, 19)


def test_normal_gravity_is_the_published_one():
    gravity = NORMAL.strength(geocentric([0, 45, 90], 30, 0))
    assert gravity == pytest.approx([9.7803267715, 9.806199203, 9.8321863685], abs=1e-9)


def test_the_ellipsoid_is_a_level_surface():
    points = geocentric(LATITUDES, 30, 0)
    assert pytest.approx(62_636_860.850, abs=0.001) == SEA_LEVEL
    assert NORMAL.potential(points) == pytest.approx(SEA_LEVEL, abs=1e-5)
    phi, lam = NORMAL.zenith(points)
    assert phi == pytest.approx(LATITUDES, abs=1e-9)
    assert lam == pytest.approx(30)


def test_in_the_normal_field_normal_height_is_geodetic_height():
    heights = np.linspace(-400, 8800, len(LATITUDES))
    numbers = SEA_LEVEL - NORMAL.potential(geocentric(LATITUDES, 70, heights))
    assert normal_height(LATITUDES, numbers) == pytest.approx(heights, abs=1e-6)


def test_a_mass_to_the_north_pulls_by_newtons_law_and_moves_the_zenith_south():
    point, place = geocentric(45, 30, 0), geocentric(45.1, 30, -5000)
    field, way = Field(((1e5, place),)), place - point
    assert field.gravity(point) - NORMAL.gravity(point) == pytest.approx(1e5 * way / np.linalg.norm(way) ** 3)
    assert field.zenith(point)[0] < 45
