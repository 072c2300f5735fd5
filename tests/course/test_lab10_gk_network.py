import numpy as np
import pytest
from pyproj import Transformer

from geodesy_core.course.lab10_gk_network import LAB, SHEET
from geodesy_core.course.lab10_gk_network.catalogue import listed_twice
from geodesy_core.course.lab10_gk_network.rows import CORNERS
from geodesy_core.course.lab10_gk_network.variants import Point, true_network
from geodesy_core.drawing.figure import drawn
from geodesy_core.sheet.lab import VARIANTS
from geodesy_core.sheet.table import to_text
from geodesy_core.sheet.views import section_tables
from geodesy_core.text.errors import InputError

SECOND = 1 / 3600


def faultless(points):
    """The sheet solved from a network's exact base and angles."""
    base = points["A"].towards(points["B"])
    angles = {f"angle{k}": points[at].angle(points[left], points[right]) for k, (left, at, right) in CORNERS.items()}
    known = {**points["A"]._asdict(), "A_AB": base.A1, "s": base.s, **angles, "points": list(points)}
    return SHEET.solve({**LAB.example_givens, **known})


def in_epsg_zone(point, zone):
    """Pulkovo 1942 / 3-degree Gauss-Kruger zones 7 to 14, with EPSG's own false eastings."""
    return Transformer.from_crs(4284, 2516 + int(zone)).transform(*point)


def catalogue(solution):
    return to_text(section_tables(SHEET.named(["catalogue"])[0], solution.values)[0])


@pytest.mark.parametrize("example", LAB.examples, ids=lambda example: example.title)
def test_printed_numbers_are_reproduced(example):
    assert example.disagreements() == []


@pytest.mark.parametrize("n", VARIANTS[::7])
def test_noise_free_catalogue_agrees_with_epsg_in_both_zones(n):
    points = true_network(n)
    values = faultless(points)
    assert abs(values["W1"]) < 0.001 and abs(values["W2"]) < 0.001
    for line, point in enumerate(points.values()):
        assert (values["xs"][line], values["Y"][line]) == pytest.approx(in_epsg_zone(point, values["n"]), abs=0.001)
        if values["n2"][line] >= 7:
            second = in_epsg_zone(point, values["n2"][line])
            assert (values["x2"][line], values["Y2"][line]) == pytest.approx(second, abs=0.001)


def test_noise_free_networks_anywhere_in_a_zone_come_within_5_mm():
    random = np.random.default_rng(10)
    for _ in range(200):
        a = Point(random.uniform(-75, 75), random.uniform(19.5, 22.5))
        b = a.along(random.uniform(0, 360), random.uniform(2000, 30_000))
        c = a.along(a.towards(b).A1 + random.uniform(45, 75), a.towards(b).s)
        d = c.along(c.towards(b).A1 + random.uniform(45, 75), c.towards(b).s)
        values = faultless({"A": a, "B": b, "C": c, "D": d})
        assert (values["xs"][3], values["Y"][3]) == pytest.approx(in_epsg_zone(d, 7), abs=0.005)


def test_every_variant_passes_its_controls_and_has_a_point_in_the_overlap():
    for solution in map(LAB.solve, VARIANTS):
        assert solution.warnings == []
        assert solution.controls[-1].value < 0.0004
        assert listed_twice(solution.values) == list(abs(solution.values["ls"]) > 1)
        assert listed_twice(solution.values)[0]


def test_the_catalogue_gives_the_second_zone_only_in_the_overlap():
    assert catalogue(LAB.solve(None)).count("outside the overlap") == 4
    moved = LAB.solve(None, {"L": "22 10 00"})
    assert listed_twice(moved.values) == [True, True, False, False]
    assert " 8 37" in catalogue(moved)


def test_a_blunder_fails_its_own_triangle():
    solution = LAB.solve(1, {"angle5": LAB.variant(1)["angle5"] + 10 * SECOND})
    assert [control.label for control in solution.controls if not control.passed] == ["Misclosure of triangle 2"]
    assert not solution.within_tolerance


def test_blunders_that_cancel_move_a_point_unnoticed():
    honest = LAB.solve(1).values
    solution = LAB.solve(1, {"angle1": honest["angle1"] + 10 * SECOND, "angle2": honest["angle2"] - 10 * SECOND})
    assert solution.warnings == []
    assert 0.8 < np.hypot(solution.values["xC"] - honest["xC"], solution.values["yC"] - honest["yC"]) < 2


def test_long_bases_are_warned_of():
    worst = max((LAB.solve(n, {"s": 100_000}) for n in VARIANTS), key=lambda it: it.controls[-1].value)
    assert worst.controls[-1].value == pytest.approx(0.02, abs=0.005)
    assert "short formulas" in worst.warnings[-1]


@pytest.mark.parametrize(
    "edits", [{"angle1": 0}, {"angle4": 180}, {"angle2": 0, "angle3": 0}, {"s": 1e6, "B": 84}, {"angle1": 1e-9}]
)
def test_impossible_networks_give_warnings_and_drawings(edits):
    solution = LAB.solve(1, edits)
    assert solution.warnings
    assert catalogue(solution)
    assert all(drawn(drawing, solution) for drawing in LAB.drawings)


def test_points_can_be_renamed_but_stay_four():
    assert "Hora" in catalogue(LAB.solve(1, {"points": "Hora; Selo; Lis; Mlyn"}))
    with pytest.raises(InputError, match="points has 2 values, but 4"):
        LAB.solve(1, {"points": "Hora; Selo"})


def test_the_catalogue_names_its_zone_and_gives_every_side_both_ways():
    text = catalogue(LAB.solve(None))
    assert "Zone 7, central meridian 21°" in text
    assert text.count("24 797.26") == 2  # the manual's base, 24 797.264 m on 176°36′13.075″
    assert "176°36′13.0" in text and "356°36′13.0" in text
    assert text.count("°") == 1 + 2 * 4 + 2 * 5


@pytest.mark.parametrize("n", VARIANTS[::7])
def test_two_known_points_give_the_base_that_its_reduction_gave(n):
    values = LAB.solve(n).values
    x, Y = in_epsg_zone((values["B_far"], values["L_far"]), values["n"])
    assert (values["x_far"], values["y_far"]) == pytest.approx((x, Y % 1e6 - 500_000), abs=0.001)
    assert abs(values["d_gap"]) < 0.004 and abs(values["alpha_gap"]) < 0.05


@pytest.mark.parametrize("n", VARIANTS[::7])
def test_the_local_grid_is_a_turn_and_a_shift(n):
    v = LAB.solve(n).values
    turn, a, origin = np.exp(1j * np.radians(v["theta"])), complex(v["x"], v["y"]), complex(v["p0"], v["q0"])
    assert v["p"] + 1j * v["q"] == pytest.approx(origin + (v["xs"] + 1j * v["ys"] - a) / turn, abs=1e-6)
    assert complex(v["xE"], v["yE"]) == pytest.approx(a + (complex(v["pE"], v["qE"]) - origin) * turn, abs=1e-6)
    assert min(*v["p"], *v["q"]) > 0
