import hashlib

import numpy as np
import pytest
import shapely
from numpy.testing import assert_allclose
from pyproj import Proj
from scipy import ndimage
from scipy.interpolate import RectBivariateSpline
from scipy.optimize import brentq

from geodesy_core.course.lab09_map_work import LAB
from geodesy_core.course.lab09_map_work.forms import directions_table
from geodesy_core.course.lab09_map_work.readings import slip_in
from geodesy_core.course.lab09_map_work.settlement import settle
from geodesy_core.course.lab09_map_work.survey import open_map
from geodesy_core.drawing.figure import drawn
from geodesy_core.geodesy.terrain import between, norm
from geodesy_core.marking.attempt import Attempt
from geodesy_core.marking.verdicts import Verdict, mark_sheet
from geodesy_core.text.errors import InputError
from geodesy_core.text.language import speaking
from tests.support import marked, solved_work

MAPS = range(100)
TURN = np.linspace(0, 2 * np.pi, 72, endpoint=False)


@pytest.fixture(scope="module")
def solutions():
    return [LAB.solve(number or None) for number in MAPS]


@pytest.fixture(scope="module")
def maps(solutions):
    return [(open_map(solution.values["map_no"]), solution.values) for solution in solutions]


def mark(solution, key, value):
    return mark_sheet(solution, Attempt({key: value})).rows[key]


def spline(sheet):
    nodes = np.arange(341) / 2
    return RectBivariateSpline(nodes, nodes, sheet.relief.heights)


def test_the_maps_never_change(maps):
    """To the last bit, on every platform."""
    digest = hashlib.sha256()
    for sheet, _values in maps:
        for numbers in (sheet.relief.heights, sheet.corner, sheet.dam, *sheet.points.values()):
            digest.update(numbers.astype("<f8").tobytes())
    assert digest.hexdigest()[:16] == "9f982644297a8c37"


def test_every_variant_is_solved_in_full(solutions):
    for solution in solutions:
        assert solution.warnings == []
        for row in LAB.sheet.rows:
            assert np.isfinite(solution.values[row.key]).all()
            assert not row.over or len(solution.values[row.key]) == len(solution.values[row.over])
            assert not row.accept or row.accept(solution.values[row.key], solution.values) is None


def test_each_height_case_occurs_and_is_read_well(maps):
    for sheet, values in maps:
        relief, points = sheet.relief, sheet.points
        assert relief.distance_to_contour(points["1"], values["H1"]) < 0.15
        assert 0.8 < values["a2"] < values["d2"] - 0.8 and 3.5 < values["d2"] < 8.5
        assert 1.5 < values["a3"] < values["d3"] - 1.5
        assert values["base3"] < sheet.height("3") < values["top"] < values["base3"] + 2.5
        hilltop = relief.height(sheet.land.summit + np.mgrid[-9:9:0.5, -9:9:0.5].T).max()
        assert values["top"] == pytest.approx(hilltop, abs=0.1)
        assert relief.enclosure(points["4"], values["base4"]).area > 25 and sheet.height("4") < values["base4"]
        around = relief.height(points["5"] + 6 * np.column_stack([np.cos(TURN), np.sin(TURN)])) > sheet.height("5")
        assert np.count_nonzero(around != np.roll(around, 1)) == 4
        assert max(abs(values[f"H{name}"] - sheet.height(name)) for name in "12345") < 0.7
        assert values["H3"] < sheet.height("3")


def test_the_profile_meets_the_drawn_contours_and_the_drawn_river(maps):
    for sheet, values in maps:
        line, start = shapely.LineString(sheet.ends), shapely.Point(sheet.points["A"])
        drawn_lines = [it for level in sheet.relief.levels(2.5) for it in sheet.relief.contours(level)]
        crossings = line.intersection(shapely.MultiLineString([*drawn_lines, *sheet.land.rivers]))
        assert_allclose(sorted(start.distance(crossings.geoms)), values["along"][1:-1], atol=0.3)
        assert np.diff(values["along"]).min() >= 1.4
        river = values["H"].argmin()
        assert values["H"][river] == pytest.approx(values["H"][river - 1] - 1.25, abs=0.051)


def test_the_route_keeps_its_grade_and_the_straight_line_does_not(solutions):
    for solution in solutions:
        route, grade = solution.values["route"], solution.values["i_max"] / 1000
        rises = np.diff(open_map(solution.values["map_no"]).relief.height(route))
        assert_allclose(rises, 2.5, atol=0.15)
        assert np.all(2.5 / (10 * (norm(np.diff(route, axis=0)) + 0.15)) <= grade)
        assert "too steep" in LAB.sheet.quantities["route"].accept(route[[0, -1]], solution.values)


def test_the_catchment_lies_on_the_sheet_and_reaches_both_tops(maps):
    for sheet, values in maps:
        assert np.all(abs(values["catchment"] - 85) < 80)
        outline = shapely.LineString(values["catchment"])
        assert outline.distance(shapely.points([sheet.land.summit, sheet.land.knoll, sheet.land.saddle])).max() < 1.2
        assert shapely.Polygon(outline).contains(shapely.Point(sheet.land.brook[0]))


def test_the_hill_closes_and_its_volume_is_a_little_high(solutions):
    for solution in solutions:
        sheet = open_map(solution.values["map_no"])
        assert not sheet.layers[min(sheet.layers)].contains(shapely.Point(sheet.land.knoll))
        assert 1.005 < solution.values["V"] / solution.exact["V"] < 1.025


def test_water_runs_downhill(maps):
    for sheet, _values in maps:
        relief = sheet.relief
        for river in sheet.land.rivers:
            heights = relief.height(river)
            heights = heights if heights[0] > heights[-1] else heights[::-1]
            assert np.max(heights - np.minimum.accumulate(heights)) < 0.2
        assert abs(sheet.land.across.height(sheet.land.brook[-1])) < 1


@pytest.mark.parametrize("number", [0, 41])
def test_the_catchment_holds_the_drops_that_reach_the_dam(maps, number):
    sheet, values = maps[number]
    surface, (left, right) = spline(sheet), sheet.dam
    drops = np.mgrid[20:150:1.5, 20:150:1.5].reshape(2, -1).T
    inside, caught = (shapely.contains_xy(shapely.Polygon(values["catchment"]), *drops.T), np.zeros(len(drops), bool))
    along, across = (right - left) / norm(right - left) ** 2, (right - left)[::-1] * (1, -1)
    for _stride in range(130):
        uphill = np.column_stack([surface.ev(*drops.T, dx=1), surface.ev(*drops.T, dy=1)])
        moved = np.clip(drops - 0.6 * uphill / (norm(uphill)[:, None] + 1e-12), 0, 170)
        caught |= ((drops - left) @ across * ((moved - left) @ across) <= 0) & (abs((drops - left) @ along - 0.5) < 0.5)
        drops = moved
    assert np.sum(caught & inside) / np.sum(caught | inside) > 0.96


def test_the_example_by_a_spline_and_by_counting_squares(maps):
    sheet, values = maps[0]
    surface, (start, end) = spline(sheet), sheet.ends

    def above(share, level):
        return surface.ev(*(start + share * (end - start))) - level

    crossings = [brentq(above, 0.2, 1, args=level) * norm(end - start) for level in np.arange(117.5, 136, 2.5)]
    assert_allclose(values["along"][3:-1], crossings, atol=0.06)
    squares = surface(np.arange(0, 170, 0.2), np.arange(0, 170, 0.2))
    summit = tuple((5 * sheet.land.summit).astype(int))
    patches = [ndimage.label(squares > level)[0] for level in (142.5, 145, 147.5, 150)]
    assert_allclose(values["S_map"], [np.sum(patch == patch[summit]) / 25 for patch in patches], atol=1)


def test_the_convergence_suits_the_place_of_the_map(maps):
    zone = Proj("EPSG:28404")
    for sheet, values in maps:
        longitude, latitude = zone(*(sheet.corner + 850)[::-1], inverse=True)
        assert values["gamma"] == pytest.approx(zone.get_factors(longitude, latitude).meridian_convergence, abs=2 / 60)


def test_rhumbs_in_every_quadrant():
    row = LAB.sheet.quantities
    values = {"theta": np.array([78.25, 174, 200, 272.05])}
    assert_allclose(LAB.sheet.compute(row["quadrant"], values), [1, 2, 3, 4])
    assert_allclose(LAB.sheet.compute(row["rhumb"], values), [78.25, 6, 20, 87.95])


def test_a_careful_hand_earns_the_drawn_rows(solutions):
    """Each click is off by up to 0.3 mm each way on the route, and 1 mm on the catchment."""
    hand = np.random.default_rng(9)
    for solution in solutions[::3]:
        for key, shake in (("route", 0.3), ("catchment", 1)):
            true = solution.values[key]
            assert (
                LAB.sheet.quantities[key].accept(true + hand.uniform(-shake, shake, true.shape), solution.values)
                is None
            )


def test_rows_follow_from_the_students_readings(solutions):
    solution = solutions[1]
    true = solution.values["AB_map"]
    for reading, verdicts in ((true + 0.4, ["right", "right"]), (true + 0.7, ["wrong", "follows"])):
        marks = mark_sheet(solution, Attempt({"AB_map": reading, "AB": 10 * reading})).rows
        assert [marks["AB_map"].verdict, marks["AB"].verdict] == verdicts
    assert mark(solution, "H1", solution.values["H1"] + 0.8).earned
    assert not mark(solution, "H1", solution.values["H1"] + 0.9).earned


def test_a_route_is_told_what_is_wrong_with_it(solutions):
    solution = solutions[1]
    route = solution.values["route"]
    loitering = np.vstack([route[0], *[between(route[0], route[1], np.array([0.9, 0]))] * 3, route[1:]])
    assert mark(solution, "route", route[::-1]).verdict is Verdict.RIGHT
    assert mark(solution, "route", "; ".join(f"{north} {east}" for north, east in route)).verdict is Verdict.RIGHT
    assert "begin at C" in mark(solution, "route", route[:-1]).hint
    assert "Point 1 is off the map" in mark(solution, "route", route * 1e300).hint
    assert "as long as it need be" in mark(solution, "route", loitering).hint
    assert "list of points" in mark(solution, "route", 5).hint


def test_a_leg_longer_than_the_step_is_told_its_true_fault(solutions):
    """On map 7 the step is 6.9 mm. The fourth leg is 7.2 mm, and keeps to the 195 m contour for half its length."""
    start, end = [[132, 84.7], [130, 77.8], [128.5, 70.9]], [[122.5, 54.9], [129, 52], [126.3, 48.2]]
    leg = np.array([[127, 63.8], [129.4, 57]])
    hint = mark(solutions[7], "route", np.vstack([start, leg, end])).hint
    assert (round(solutions[7].values["step_map"], 1), round(norm(leg[1] - leg[0]), 1)) == (6.9, 7.2)
    assert hint.startswith("Leg 4 is long enough, but part of it runs along the contours")
    assert shapely.distance(shapely.LineString(leg), shapely.points(hint.points)).max() < 0.01
    surface, (low, high) = spline(open_map(7)), hint.points[[0, -1]]
    assert surface.ev(*leg.mean(axis=0)) == pytest.approx(195, abs=0.2)
    slope = 100 * (surface.ev(*high) - surface.ev(*low)) / norm(high - low)
    assert slope > 36 and float(hint.split()[-2]) == pytest.approx(slope, abs=1)


@pytest.mark.parametrize(
    ("points", "cause"),
    [
        (
            "129.9 78; 128.5 71; 121.5 71.5; 118.5 65; 117.9 58; 122.5 52.3",
            "leg 7: it is 5.6 mm long, and the step is 6.9",
        ),
        ("129.9 78; 127 63.8", "leg 3, which passes a contour"),
        ("154.8 93", "Leg 1 cuts across a bend"),
    ],
)
def test_a_steep_route_is_told_which_leg_and_why(solutions, points, cause):
    assert cause in mark(solutions[7], "route", f"132 84.7; {points}; 126.3 48.2").hint


def test_the_river_is_right_near_the_rule_and_near_the_ground(solutions):
    """Map 7's river is at 180.5 m, between contours of 182.5 m."""
    heights = solutions[7].values["H"].copy()
    for river, earned in ((179.6, False), (179.7, True), (181.25, True), (182, True), (182.1, False)):
        heights[2] = river
        assert mark(solutions[7], "H", heights).earned == earned
    assert mark(solutions[7], "H", heights).hint.endswith("Look at: 2.")
    for solution in solutions:
        ground = np.round(open_map(solution.values["map_no"]).profile[1], 1)
        assert all(
            LAB.sheet.quantities["H"].accept(ground + off, solution.values) is None for off in (-2.5 / 3, 2.5 / 3)
        )


def test_latitude_and_longitude_are_read_to_the_rulers_tenth(maps):
    zone = Proj("EPSG:28404")
    for sheet, values in maps:
        longitude, latitude = zone(*(sheet.corner + 10 * sheet.points["5"])[::-1], inverse=True)
        assert (values["phi"], values["lam"]) == pytest.approx((latitude, longitude), abs=0.06 / 3600)
        assert 0 <= values["a_phi"] <= values["d_phi"] and 0 <= values["a_lam"] <= values["d_lam"]


def test_a_point_on_a_dotted_line_may_be_read_from_either_side(solutions):
    solution = min(solutions, key=lambda it: it.values["d_lam"] - it.values["a_lam"])
    meridian, division = solution.values["lam0"], 10 / 3600
    marks = mark_sheet(solution, Attempt({"lam0": meridian + division, "a_lam": 0.0})).rows
    assert [marks["lam0"].verdict, marks["a_lam"].verdict] == ["right", "right"]
    assert "not the last dotted line" in mark(solution, "lam0", meridian - division).hint
    assert "whole tens of seconds" in mark(solution, "lam0", meridian + division / 2).hint


def test_a_segment_is_marked_by_its_start_its_length_and_its_direction(solutions):
    """On map 1 the line runs due east, and 110.25 m is 11 mm."""
    start = open_map(1).points["A"]

    def hint(*offsets):
        return mark(solutions[1], "segment", start + np.array(offsets)).hint

    assert hint((0, 0), (0, 11.4)) == hint((0.3, 11), (0, 0)) == ""
    assert "is 11.7 mm long" in hint((0, 0), (0, 11.7))
    assert "along the line AB" in hint((0, 0), (0, -11))
    assert "Give two points" in hint((0, 5), (0, 16))


def test_uniform_slopes_follow_the_students_own_breaks(solutions):
    """Map 7's profile is at 183.9, 181.2, 195.0 and 200.8 m, at 0, 89, 434 and 640 m from A."""
    rows = {"k": "2; 8", "even_run": "89; 345; 206", "even_climb": "-2.7; 13.8; 5.8", "even_grade": "-30; 40; 28"}
    marks = mark_sheet(solutions[7], Attempt(rows)).rows
    assert [marks[key].verdict for key in rows] == ["right"] * 4
    assert "sharper bends" in mark(solutions[7], "k", "8; 9").hint
    assert all("from 1 to 10" in mark(solutions[7], "k", text).hint for text in ("8; 2", "0; 4", "2.5; 4", "2; 1e30"))


def test_a_rhumb_is_shown_with_its_quadrant(solutions):
    values = solutions[7].values
    with speaking("ru"):
        assert [cell.text for cell in directions_table(values).body[0]][1:] == [
            "223°24′",
            "ЮЗ 43°24′",
            "43°24′",
            "СВ 43°24′",
        ]
    assert directions_table(values | dict.fromkeys(("quadrant", "rhumb"), np.full(6, np.nan))).body[0][2].text == "—"


def test_roads_and_houses_keep_off_the_tasks(maps):
    for sheet, values in maps[::4]:
        village = settle(values["map_no"])
        built = shapely.union_all([*map(shapely.LineString, (village.highway, village.track, *village.houses))])
        lines = map(shapely.LineString, (sheet.ends, values["route"], values["catchment"]))
        assert built.distance([*lines, *sheet.layers.values(), *shapely.points([*sheet.points.values()])]).min() > 1
        assert np.ptp(village.highway, axis=0).max() == pytest.approx(170) and len(village.houses) > 10


def test_a_catchment_and_the_layers_are_told_too(solutions):
    solution = solutions[1]
    outline = solution.values["catchment"]
    assert "overlaps the true catchment by" in mark(solution, "catchment", outline + 6).hint
    assert "by 0 %" in mark(solution, "catchment", outline[:2]).hint
    assert mark(solution, "S_map", solution.values["S_map"] * 0.95).earned
    assert mark(solution, "S_map", solution.values["S_map"] * (1, 1.3, 1, 0.5)).hint.endswith("2, 4.")


@pytest.mark.parametrize(("axis", "way", "side"), [(0, 1, "north"), (0, -1, "south"), (1, 1, "east"), (1, -1, "west")])
@pytest.mark.parametrize(("stretch", "fault"), [(1, "takes in"), (-0.7, "leaves out")])
def test_a_refused_catchment_is_told_its_worst_side(solutions, axis, way, side, stretch, fault):
    outline = solutions[1].values["catchment"].copy()
    beyond = way * (outline[:, axis] - shapely.Polygon(outline).centroid.coords[0][axis])
    outline[:, axis] += way * stretch * np.maximum(beyond, 0)
    hint = mark(solutions[1], "catchment", outline).hint
    assert side in hint and fault in hint
    assert shapely.LinearRing(outline).distance(shapely.points(hint.points)).max() < 1e-6


@pytest.mark.parametrize(
    ("key", "change", "hint"),
    [
        ("alpha", lambda angle: (angle + 180.3) % 360, "from B to A"),
        ("y_line", lambda lines: lines - 4000, "zone number"),
        ("x_line", lambda lines: lines * 1000, "kilometres"),
        ("base2", lambda height: height + 2.5, "another contour"),
        ("M", lambda scale: 1 / scale, "denominator"),
        ("alpha", lambda angle: angle + 3, ""),
        ("base2", lambda height: height + 2, ""),
    ],
)
def test_a_usual_slip_in_a_reading_is_named(solutions, key, change, hint):
    true = solutions[12].values
    said = slip_in(LAB.sheet.quantities[key], change(true[key]), true)
    assert hint in said if hint else not said


def test_a_scale_and_quadrants_can_be_typed_as_they_are_written():
    rows = marked(LAB, solved_work(LAB, 1, M="1:10 000", quadrant="СВ; юз; NW; ПдСх; 2; ПнЗх"), 1).rows
    assert rows["M"].verdict is Verdict.RIGHT
    assert list(rows["quadrant"].value) == [1, 3, 4, 2, 2, 4]


def test_no_two_examples_share_a_title():
    assert len({example.title for example in LAB.examples}) == len(LAB.examples)


@pytest.mark.parametrize(
    ("edits", "cause"),
    [({"map_no": 1.5}, "whole"), ({"map_no": 100}, "too large"), ({"stations": "A; B"}, "12 are needed")],
)
def test_bad_givens_are_refused(edits, cause):
    with pytest.raises(InputError, match=cause):
        LAB.solve(1, edits)


def test_a_grade_too_gentle_leaves_the_route_out_and_the_figures_whole():
    solution = LAB.solve(1, {"i_max": 1, "delta": 0, "gamma": 0, "nu_mark": "0.1; 1; 1; 1; 1; 60"})
    assert solution.as_json()["rows"]["CD"] is None
    assert solution.warnings[0].startswith("No route")
    assert all("<svg" in drawn(drawing, solution) for drawing in LAB.drawings)
