"""Against closed forms, on a plane, a cone, a paraboloid and a V-shaped valley. The grid is 100 by 100."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

from geodesy_core.geodesy.grades import lay_route, steep_leg
from geodesy_core.geodesy.terrain import Relief, chainage, ground_within, norm, overlap

X, Y = np.indices((401, 401)) / 4
R = np.hypot(X - 50, Y - 50)
CENTRE = np.array([50.0, 50])

PLANE = Relief(0.3 * X + 0.4 * Y, 0.25)
CONE = Relief(30 - 0.5 * R, 0.25)
PARABOLOID = Relief(30 - R**2 / 80, 0.25)
VALLEY = Relief(0.2 * X + 0.1 * abs(Y - 50), 0.25)


def points(*pairs):
    return np.array(pairs, float)


def spiral(radii, leg):
    """Where equal legs from circle to circle end, if they start west of the centre."""
    turn = np.arccos((radii[:-1] ** 2 + radii[1:] ** 2 - leg**2) / (2 * radii[:-1] * radii[1:])).sum()
    return CENTRE + radii[-1] * np.array([np.sin(turn), -np.cos(turn)])


def test_a_plane_is_exact_between_its_nodes():
    anywhere = np.random.default_rng(1).uniform(0, 100, (50, 2))
    assert_allclose(PLANE.height(anywhere), anywhere @ (0.3, 0.4))
    assert_allclose(PLANE.gradient(anywhere), np.tile((0.3, 0.4), (50, 1)))
    assert PLANE.distance_to_contour((40, 40), 30) == pytest.approx(4)
    assert_allclose(PLANE.levels(20), [20, 40, 60])


@pytest.mark.parametrize(
    ("relief", "start", "end", "distances", "heights"),
    [
        (PLANE, (10, 10), (28, 34), [0, 6, 16, 26, 30], [7, 10, 15, 20, 22]),
        (CONE, (50, 26), (50, 66), [0, 4, 14, 24, 34, 40], [18, 20, 25, 30, 25, 22]),
        (
            PARABOLOID,
            (20, 60),
            (74, 60),
            [0, 30 - 700**0.5, 30 - 300**0.5, 30, 30 + 300**0.5, 54],
            [17.5, 20, 25, 28.75, 25, 21.55],
        ),
        (VALLEY, (40, 10), (40, 80.5), [0, 20, 40, 60, 70.5], [12, 10, 8, 10, 11.05]),
    ],
)
def test_a_profile_has_the_ends_the_crossings_and_the_breaks(relief, start, end, distances, heights):
    found = np.column_stack(relief.profile(*points(start, end), 5))
    distinct = found[np.append(True, np.diff(found[:, 0]) > 0.05)]
    assert_allclose(distinct, np.column_stack([distances, heights]), atol=0.03)


@pytest.mark.parametrize(
    ("relief", "area", "volume"),
    [(CONE, np.pi * 40**2, np.pi * 40**2 * 20 / 3), (PARABOLOID, np.pi * 1600, np.pi * 1600 * 20 / 2)],
)
def test_the_volume_of_a_hill(relief, area, volume):
    assert relief.enclosure(CENTRE, 10).area == pytest.approx(area, rel=1e-4)
    assert relief.volume(CENTRE, 10) == pytest.approx(volume, rel=1e-4)


@pytest.mark.parametrize("relief", [PLANE, VALLEY])
def test_open_contours_hold_no_hill(relief):
    with pytest.raises(ValueError, match="closed"):
        relief.volume(CENTRE, 5)


@pytest.mark.parametrize(
    ("relief", "dam", "outline"),
    [
        (PLANE, [(20, 40), (36, 28)], [(20, 40), (65, 100), (90, 100), (36, 28)]),
        (CONE, [(90, 40), (85, 65)], [(90, 40), (50, 50), (85, 65)]),
        (PARABOLOID, [(20, 30), (15, 60)], [(20, 30), (50, 50), (15, 60)]),
        (VALLEY, [(30, 47), (30, 53)], [(30, 47), (100, 12), (100, 88), (30, 53)]),
    ],
)
def test_a_catchment_is_a_strip_a_sector_or_a_wedge(relief, dam, outline):
    assert overlap(relief.catchment(points(*dam), 0.25), points(*outline)) > 0.98


@pytest.mark.parametrize("order", [1, -1])
def test_a_catchment_between_two_hills_follows_the_ridge(order):
    """On H = −(u² − 900)² / 200000 − v² / 100 the fall lines are v = c · (900 / u² − 1)^(5/9)."""
    hills = Relief(-(((Y - 50) ** 2 - 900) ** 2) / 200_000 - (X - 50) ** 2 / 100, 0.25)
    u = np.linspace(3, 30, 500)
    v = 40 * ((900 / u**2 - 1) / 99) ** (5 / 9)
    exact = np.column_stack([50 + np.append(v, v[::-1]), 50 + np.append(-u, u[::-1])])
    assert overlap(hills.catchment(points((90, 47), (90, 53))[::order], 0.25, CENTRE), exact) > 0.98


@pytest.mark.parametrize(
    ("relief", "start", "end", "step", "length"),
    [
        (PLANE, (20, 35), (44, 42), 8, 8 + np.hypot(15, 15 + 39**0.5)),
        (PLANE, (20, 35), (32, 51), 2, 20),
        (CONE, (50, 10), (50, 30), 8, 4 * 8),
        (CONE, (50, 10), (50, 30), 2, 20),
        (PARABOLOID, (50, 10), spiral(np.sqrt([1600, 1400, 1200, 1000, 800]), 6), 5.7, 4 * 6),
        (VALLEY, (20, 60), (60, 80), 16, 4 * 16),
    ],
)
def test_a_route_is_as_long_as_its_steps_or_as_the_straight_line(relief, start, end, step, length):
    route = lay_route(relief, *points(start, end), 2.5, step)
    assert_allclose(route[[0, -1]], [start, end])
    assert_allclose(np.diff(relief.height(route)), 2.5, atol=1e-3)
    assert norm(np.diff(route, axis=0)).min() >= step
    assert chainage(route)[-1] == pytest.approx(length, rel=0.04)
    assert steep_leg(relief, route, 2.5 / step, 2.5 / 3) is None


def test_no_route_fits_a_step_longer_than_the_hill():
    assert lay_route(CONE, *points((50, 10), (50, 30)), 2.5, 200) is None


def test_a_steep_leg_is_found_up_and_down():
    route = points((10, 50), (26, 38), (32, 46), (48, 34), (64, 22))
    assert steep_leg(PLANE, route, 0.3, 1) == 2
    assert steep_leg(PLANE, route[::-1], 0.3, 1) == 3
    assert steep_leg(PLANE, route, 0.41, 1) is None


def test_neither_a_long_leg_nor_many_short_ones_hide_a_slope():
    assert steep_leg(CONE, points((50, 10), (50, 90)), 0.3, 1) == 1
    assert steep_leg(CONE, np.linspace((50, 10), (50, 40), 300), 0.3, 1) == 50


def test_overlap_takes_any_outline():
    square = points((0, 0), (0, 2), (2, 2), (2, 0))
    bow_tie = square[[0, 2, 1, 3]]
    assert overlap(square, square + np.array([1, 0])) == pytest.approx(1 / 3)
    assert (ground_within(bow_tie).area, overlap(bow_tie, square)) == (2, 0.5)
    assert overlap(square[:2], square) == overlap(square[[0, 0, 0]], square[:2]) == 0
