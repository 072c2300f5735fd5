import re
from dataclasses import replace

import numpy as np
import pytest

from geodesy_core.course.lab08_traverse import LAB, printed_journal
from geodesy_core.course.lab08_traverse.examples import AREA
from geodesy_core.course.lab08_traverse.figures import survey_plan
from geodesy_core.course.lab08_traverse.forms import area_sheet, journal
from geodesy_core.drawing.figure import to_svg
from geodesy_core.drawing.plan import PAPERS
from geodesy_core.geodesy.traverse import Traverse
from geodesy_core.marking.attempt import Attempt
from geodesy_core.marking.verdicts import Verdict, mark_sheet
from geodesy_core.sheet.views import section_tables
from geodesy_core.survey.traverse.computing import Options, adjust
from geodesy_core.text.angles import parse_angle
from geodesy_core.text.errors import InputError
from geodesy_core.text.language import speaking
from tests import traverses
from tests.support import marked, public, solved_work


def test_every_variant_passes_its_controls_closes_and_fits_a2_at_1_5000():
    for n in range(1, 100):
        solution = LAB.solve(n)
        values = solution.values
        assert (values["x_hora"], values["y_hora"]) == pytest.approx((100 * n + 56.84, 100 * n + 78.15))
        assert solution.warnings == []
        assert values["beta_adj"].sum() == pytest.approx(1260, abs=1e-9)
        assert (values["dx"] + values["vx"]).sum() == pytest.approx(0, abs=1e-9)
        assert (values["x_d"][-1], values["y_d"][-1]) == pytest.approx((values["x"][7], values["y"][7]), abs=1e-9)
        assert values["alpha_left"] == pytest.approx(values["alpha"], abs=1e-9)
        assert values["area"] == pytest.approx(solution.exact["area"], abs=1e-9)
        assert survey_plan(values).paper(5000, PAPERS[:3])


def test_the_coordinates_give_back_the_journal():
    values = LAB.solve(12).values
    plan = survey_plan(values)
    points = {it.name: it.point for it in (*plan.stations, *plan.diagonal)}
    points["Selo"] = complex(values["x_selo"], values["y_selo"])
    for corner, measured in zip(values["corner"][:13], values["angle"], strict=False):
        back, station, fore = (points[name] for name in corner.split("–"))
        assert np.angle((back - station) / (fore - station), deg=True) % 360 == pytest.approx(measured, abs=4 / 60)
    assert abs(points["T9"] - points["T7"]) == pytest.approx(values["S_mean"], abs=0.3)


def test_the_printed_journal_fails_the_controls_that_it_is_known_to():
    solution = LAB.solve(None, printed_journal())
    text = "\n".join(solution.warnings)
    for failure in ("T9–T7–T8: 59.0′", "T9–A–T7: 29.0′", "T9–B–T7: 6600.0′", "T5–T6: 1/1231", "T9–B: 1/808"):
        assert failure in text
    assert re.search(r"\(polygon\): 1/656.*the side T3–T4", text)
    assert "Angular misclosure (polygon)" not in text
    assert not solution.within_tolerance
    assert "Out of tolerance" in to_svg(LAB.drawings[-1].draw(solution.values))


def test_the_coordinate_sheet_staggers_its_sides_and_adds_up_as_printed():
    (table,) = section_tables(LAB.sheet.named(["polygon"])[0], LAB.solve(7).values)
    stations, sides, sums = table.body[2:20:2], table.body[1:19:2], table.body[20]
    assert [line[0].text for line in stations] == [*(f"T{k}" for k in range(1, 9)), "Hora"]
    assert {cell.rows for line in (*stations, *sides) for cell in line} == {2}

    def centimetres(text):
        return round(100 * float(text.replace("−", "-") or 0))

    x = centimetres(table.body[0][-2].text)
    for side, station in zip(sides, stations, strict=True):
        assert centimetres(side[3].text) + centimetres(side[3].above) == centimetres(side[5].text)
        x += centimetres(side[5].text)
        assert x == centimetres(station[-2].text)
    assert sum(centimetres(side[3].text) for side in sides) == centimetres(sums[6].text) != 0
    assert stations[-1][-2].text == "756.84"
    assert parse_angle(sides[0][1].text) == pytest.approx(parse_angle(sides[0][0].text))


def texts(line):
    return [cell.text.replace("\u202f", "").replace("−", "-") for cell in line]


def test_the_area_sheet_has_the_products_and_sums_of_the_manuals_table():
    body = area_sheet(AREA.sheet.solve(AREA.givens)).body
    assert texts(body[2]) == ["2", "3730.30", "3716.50", "-977.30", "+150.10", "-3632135.45", "+559918.03"]
    assert [texts(line)[1:] for line in body[8:]] == [
        ["+2836.00", "+1960.50", "+13396250.64", "+8578424.89"],
        ["-2836.00", "-1960.50", "-11275622.32", "-6457796.57"],
        ["0.00", "0.00", "+2120628.32", "+2120628.32"],
        ["", "", "2120628.32", "2120628.32"],
        ["", "", "", "106.03"],
    ]


def test_the_journal_sets_each_taped_line_beside_the_angle_at_its_start():
    table = journal(LAB.solve(None, printed_journal()).values)
    body = list(map(texts, table.body))
    assert body[2][:9] == ["2", "T1", "Hora, T2", "340°41′", "251°15′", "89°26′", "89°26.0′", "T1–T2", "538.67"]
    assert body[3][:4] == ["164°22′", "74°56′", "89°26′", "538.45"]
    assert [*body[0][-4:], table.body[0][-2].above] == ["394.24", "-4°30′", "394.27", "393.96", "−0.31"]
    taped = {line[7]: f"{line[1]}–{line[2].split()[-1]}" for line in body[::2] if line[7]}
    assert list(taped) == list(taped.values()) == list(LAB.variant(1)["line"])


@pytest.mark.parametrize("lang", ["ru", "uk"])
def test_the_control_points_are_named_in_the_language_in_use(lang):
    with speaking(lang):
        for solution in (LAB.solve(7), LAB.solve(None)):
            assert solution.values["corner"][9] == "T1–Гора–Село"
        tables = [table for section in LAB.sheet.sections for table in section_tables(section, solution.values)]
        assert not re.search(
            "Hora|Selo", str(tables) + "".join(to_svg(it.draw(solution.values)) for it in LAB.drawings)
        )
    assert LAB.solve(7).values["station"][0] == "Hora"


def test_the_plotted_points_are_the_plans_to_scale():
    values = LAB.solve(7).values
    plan, corner = survey_plan(values), complex(0, -500)
    assert (values["x_south"], values["x_north"], values["y_west"], values["y_east"]) == (0, 1000, -500, 1000)
    assert list(values["plotted"][0]) == [151.4, 255.6]  # 756.84 / 5 and (778.15 + 500) / 5
    for key, points in (("road_plotted", plan.road), ("pond_plotted", plan.pond), ("tree_plotted", plan.trees)):
        assert values[key] @ (1, 1j) == pytest.approx((points - corner) / 5, abs=0.2)
    assert abs(values["S_gap"]).max() < 0.2


def shifted(line, north):
    return lambda points: points + north * np.eye(len(points))[line][:, None] * (1, 0)


@pytest.mark.parametrize(
    ("key", "change", "hint"),
    [
        ("x_south", lambda line: line + 50, "multiple of 500"),
        ("y_west", lambda line: line + 500, "cuts the polygon off"),
        ("x_north", lambda line: line + 1000, "squares empty"),
        ("plotted", shifted(4, 3), "T4 is 3.0 mm from its place. At most 0.5 mm is allowed."),
        ("plotted", lambda points: points[:, ::-1], "T8, T9: x and y are swapped"),
        ("plotted", shifted(1, -100), "T1: off by whole squares"),
        ("plotted", lambda points: np.r_[[[756.84, 778.15]], points[1:]], "Hora: metres on the ground"),
        ("plotted", lambda points: np.r_[points, points], "Only 10"),
        ("road_plotted", lambda points: points[:4], "Still to plot: 5, 6."),
        ("tree_plotted", shifted(1, 1.2), "16 is 1.2 mm from its place. At most 1 mm"),
    ],
)
def test_a_slip_on_the_plan_is_named_and_costs_one_row(key, change, hint):
    marks = marks_with(**{key: change})
    assert [name for name, mark in marks.items() if not mark.earned] == [key]
    assert hint in marks[key].hint


def test_plotting_by_hand_and_a_spare_square_for_a_name_are_right():
    marks = marks_with(x_south=lambda line: line - 500, plotted=shifted(2, 0.4))
    assert {mark.verdict for mark in marks.values()} == {Verdict.RIGHT}


@pytest.mark.parametrize(("typed", "left"), [("151,4 255,6", "T1, T2"), ("151,4 255,6; 95,7 277,2", "T2, T3")])
def test_a_half_plotted_polygon_leaves_the_sheet_whole(typed, left):
    marks = marked(LAB, solved_work(LAB, 7, plotted=typed), 7)
    assert f"Still to plot: {left}" in marks.rows["plotted"].hint
    assert marks.rows["plotted"].verdict is Verdict.TO_DO
    assert marks.score == len(LAB.sheet.rows) - 1
    assert all(section_tables(section, marks.values) for section in LAB.sheet.sections)


def test_corrections_can_be_typed_as_the_lesson_says():
    marks = marked(LAB, solved_work(LAB, 7, v_beta="0.1; 0.1; 0; 0; 0.1; 0.1; 0; 0; 0.1"), 7)
    assert marks.rows["v_beta"].verdict is Verdict.RIGHT


def test_corrections_that_miss_the_misclosure_are_told_their_own_sum():
    assert "sum to +0.09, and" in marks_with(vx=lambda v: np.full(9, 0.01))["vx"].hint


def test_the_plan_names_its_author_and_its_roads_ends_outside_the_frame():
    values = LAB.solve(12).values
    texts = {it.get_text(): it for it in LAB.drawings[-1].draw({**values, "author": "Ann Lee"}).axes[0].texts}
    assert "Ann Lee" in texts
    assert texts["to Selo"].get_position()[0] > values["y_east"]
    assert texts["to Zelenyi Hai"].get_position()[1] < values["x_south"]


def marks_with(**changes):
    """The marks of a student who changes these rows and carries on correctly."""
    solution = LAB.solve(7)
    values = dict(solution.givens)
    for row in LAB.sheet.rows:
        values[row.key] = changes.get(row.key, lambda value: value)(LAB.sheet.compute(row, values))
    return mark_sheet(solution, Attempt({row.key: values[row.key] for row in LAB.sheet.rows})).rows


def test_any_fair_placing_of_the_leftover_is_right():
    def moved(shares):
        return shares + 0.01 * np.sign(shares.sum()) * (
            np.eye(9)[abs(shares).argmin()] - np.eye(9)[abs(shares).argmax()]
        )

    marks = marks_with(v_beta=lambda v: np.roll(v, 2), vx=moved, vy=moved, v_beta_d=lambda v: v[::-1])
    assert not np.allclose(marks["x"].value, LAB.solve(7).values["x"], atol=0.005, rtol=0)
    assert {mark.verdict for mark in marks.values()} == {Verdict.RIGHT}


@pytest.mark.parametrize(
    ("key", "change", "hint"),
    [
        ("v_beta", lambda v: -v, "opposite sign"),
        ("v_beta", lambda v: v + np.r_[0.2, -0.2, np.zeros(7)], "equal"),
        ("vx", lambda v: v + np.r_[0.004, -0.004, np.zeros(7)], "steps of 0.01"),
        ("vy", lambda v: v + np.r_[0.04, -0.04, np.zeros(7)], "in proportion"),
    ],
)
def test_unfair_corrections_cost_one_row(key, change, hint):
    marks = marks_with(**{key: change})
    assert [name for name, mark in marks.items() if not mark.earned] == [key]
    assert hint in marks[key].hint


@pytest.mark.parametrize(
    ("edits", "warning"),
    [
        ({"x_selo": 756.84, "y_selo": 778.15}, "coincide"),
        ({"y_selo": 778.15}, "on an axis"),
        ({"D_sloped": [900] * 12}, "longer than the line"),
        ({"tree_first": [170] * 3}, "do not meet"),
        ({key: [0] * 17 for key in ("back1", "fore1", "back2", "fore2")}, "Angular misclosure"),
        ({"D_forward": [1e5] * 12, "D_back": [0.01] * 12}, "Forward and back"),
    ],
)
def test_wild_givens_give_a_warning_a_sheet_and_drawings(edits, warning):
    solution = LAB.solve(7, edits)
    assert warning in " ".join(solution.warnings)
    assert all(section_tables(section, solution.values) for section in LAB.sheet.sections)
    assert all(drawing.draw(solution.values).axes for drawing in LAB.drawings)


def test_stations_can_be_renamed_but_not_dropped():
    assert LAB.solve(7, {"station": list("ABCDEFGHI")}).values["station"][1] == "B"
    with pytest.raises(InputError, match="3 values, but 9"):
        LAB.solve(7, {"station": "A; B; C"})


@pytest.mark.parametrize("number", range(3))
def test_published_traverses(number):
    case = public("traverses.json")["traverses"][number]
    points = {key: complex(*case[key]) for key in ("start", "end", "backsight", "foresight") if key in case}
    known = {0: points["start"]} | ({len(case["stations"]) - 1: points["end"]} if "end" in points else {})
    angles = list(map(parse_angle, case["angles"]))
    traverse = Traverse(
        case["stations"], angles, case["distances"], known, points.get("backsight"), points.get("foresight")
    )
    bearings = (
        parse_angle(case[key]) if key in case else None for key in ("first_leg_bearing", "bearing_in", "bearing_out")
    )
    adjusted = adjust(traverse, Options(case["angle_side"] == "left", *bearings))
    ours, values, published = adjusted.as_json(), adjusted.values, case["published"]
    step = 0.001 if "coordinates" in published else 0.01
    assert ours["within_tolerance"]
    assert ours["angular_misclosure"] == pytest.approx(published["f_beta_sec"], abs=0.005)
    assert (ours["fx"], ours["fy"]) == pytest.approx((published["fx"], published["fy"]), abs=step * 1.001)
    if "coordinates" in published:
        own_rounding = case["recomputed"]["max_diff_from_published"] + 0.0002
        assert np.c_[values["x"], values["y"]] == pytest.approx(np.array(published["coordinates"]), abs=own_rounding)
    else:
        assert values["alpha"] == pytest.approx(list(map(parse_angle, published["bearings"])), abs=1e-9)
        for axis in "xy":
            increments = values[f"d{axis}"] + values[f"v{axis}"]
            assert increments == pytest.approx(published[f"d{axis}_adjusted"], abs=step * 1.001)


@pytest.mark.parametrize("closed", [True, False])
@pytest.mark.parametrize("left", [True, False])
@pytest.mark.parametrize("backwards", [True, False])
def test_exact_measurements_give_back_their_points(closed, left, backwards):
    for seed in range(5):
        points = traverses.corners(3 + 2 * seed, np.random.default_rng(seed), closed)[:: -1 if backwards else 1]
        values = adjust(*traverses.observe(points, closed, left)).values
        assert values["x"] + 1j * values["y"] == pytest.approx(points if closed else points[1:-1], abs=5e-4)


def test_the_known_station_of_a_polygon_may_be_any():
    points = traverses.corners(6, np.random.default_rng(0), True)
    traverse, options = traverses.observe(points, True)
    values = adjust(replace(traverse, known={4: points[4]}), options).values
    assert values["x"] + 1j * values["y"] == pytest.approx(points, abs=5e-4)


@pytest.mark.parametrize("blunder", [("angle", 10 / 60, 10), ("side", 2, 100)])
def test_a_planted_blunder_is_the_first_suspect_nine_times_in_ten(blunder):
    first, _parallel, named = traverses.hunt(traverses.random_traverse, *blunder, 200, np.random.default_rng(1))
    assert first >= 0.9
    assert named >= 0.98


def test_parallel_sides_are_both_named():
    rectangle = Traverse(list("ABCD"), [90] * 4, [200, 103, 200, 100], {0: 0j})
    suspects = adjust(rectangle, Options(first_bearing=30)).as_json()["suspects"]
    assert sorted((it["kind"], it["station"]) for it in suspects) == [("side", "B"), ("side", "D")]


@pytest.mark.parametrize("left", [True, False])
@pytest.mark.parametrize("station", [0, 3])
def test_a_large_blunder_is_named_with_its_size(left, station):
    traverse, options = traverses.observe(traverses.corners(7, np.random.default_rng(2), True), True, left)
    traverse.angles[station] += 30
    assert f"order: the angle at P{station} (off by about +30°00′00″)." in " ".join(adjust(traverse, options).warnings)


def test_two_blunders_are_not_blamed_on_one():
    solution = LAB.solve(7)
    longer = {key: solution.values[key] + 20 * np.eye(12)[0] for key in ("D_forward", "D_back")}
    turned = {key: (solution.values[key] + 0.3 * np.eye(17)[4]) % 360 for key in ("back1", "back2")}
    assert "No single blunder" in " ".join(LAB.solve(7, longer | turned).warnings)
