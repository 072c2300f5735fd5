import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from geodesy_core.geodesy import traverse

quick = settings(max_examples=100, deadline=None, derandomize=True)
steps = st.integers(-500, 500)
sides = st.lists(st.floats(1, 1000), min_size=1, max_size=30)


@quick
@given(steps, sides)
def test_shares_by_length_are_whole_and_fair_and_sum_exactly(total, lengths):
    shares = traverse.share_by_length(total / 100, lengths, step=0.01) * 100
    assert shares == pytest.approx(np.round(shares), abs=1e-9)
    assert np.round(shares).sum() == total
    assert np.all(abs(shares - total * np.array(lengths) / sum(lengths)) < 1 + 1e-9)


@quick
@given(steps, sides, st.booleans())
def test_equal_shares_differ_by_one_step_at_most_and_sum_exactly(total, lengths, closed):
    angles = [90] * (len(lengths) + (not closed))
    shares = np.round(traverse.share_equally(total / 10, angles, lengths, step=0.1) * 10)
    assert (len(shares), shares.sum()) == (len(angles), total)
    assert np.ptp(shares) <= 1


def test_the_leftover_goes_to_the_angles_beside_the_shortest_side():
    assert traverse.share_equally(-0.6, [90] * 4, [300, 50, 310, 400], step=0.1).tolist() == [-0.1, -0.2, -0.2, -0.1]


def test_the_leftover_is_spread_along_a_long_even_traverse():
    shares = traverse.share_by_length(5, [100] * 1000, step=0.01)
    assert abs(np.cumsum(shares - 0.005)).max() < 0.03


@pytest.mark.parametrize(
    ("x", "y", "pair"),
    [([0, 1, 1, 0], [0, 0, 1, 1], None), ([0, 1, 0, 1], [0, 0, 1, 1], (1, 3)), ([0, np.nan, 1], [0, 0, 1], None)],
)
def test_crossing_sides(x, y, pair):
    assert traverse.crossing_sides(x, y) == pair


def test_detail_from_a_base_that_runs_east():
    start, end = 100 + 100j, 100 + 200j
    assert traverse.by_perpendicular(start, end, 30, 10) == pytest.approx(90 + 130j)
    assert traverse.by_polar_shot(start, end, 270, 20) == pytest.approx(120 + 100j)
    assert traverse.by_intersection(start, end, 90, 45) == pytest.approx(0 + 100j)
    assert np.isnan(traverse.by_intersection(start, end, 100, 80))
