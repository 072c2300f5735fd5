import json
import math

import numpy as np
import pytest
from pyproj import Geod, Transformer
from pyproj.crs import CoordinateOperation

from geodesy_core.course.lab12_datums import LAB
from geodesy_core.course.lab12_datums.operations import OPERATIONS
from geodesy_core.course.lab12_datums.variants import NOISE, SK42_TO_WGS84
from geodesy_core.drawing.figure import to_svg
from geodesy_core.geodesy.datums import Helmert
from geodesy_core.marking.attempt import Attempt
from geodesy_core.marking.verdicts import mark_sheet
from geodesy_core.sheet.lab import VARIANTS
from tests.support import marked, public, solved_work

WGS84 = Geod(ellps="WGS84")


@pytest.fixture(scope="module")
def solutions():
    return [LAB.solve(variant) for variant in VARIANTS]


def section(name, **values):
    """One section of the sheet, from the rows above it as given here."""
    for row in LAB.sheet.named([name])[0].rows:
        values[row.key] = LAB.sheet.compute(row, values)
    return values


def test_gigs_geocentric_points_both_ways():
    for line in public("gigs_5201_geocentric.csv"):
        a, rf, B, L, H, X, Y, Z, tolerance = map(float, line.values())
        there = section("geocentric", a=a, rf=rf, B1=B, L1=L, H1=H)
        assert math.dist([there[key] for key in ("X1", "Y1", "Z1")], (X, Y, Z)) <= tolerance
        back = section("geodetic", at=a, rft=rf, X1t=X, Y1t=Y, Z1t=Z)
        assert math.hypot(WGS84.inv(back["L1t"], back["B1t"], L, B)[2], back["H1t"] - H) <= tolerance


def test_gigs_helmert_points_in_both_conventions():
    for line in public("gigs_5203_5204_helmert.csv"):
        turn = -1 if line["convention"] == "position_vector" else 1
        columns = ("tx_m", "ty_m", "tz_m", "rx_sec", "ry_sec", "rz_sec", "ds_ppm")
        parameters = np.array([float(line[name]) for name in columns]) * [1, 1, 1, turn, turn, turn, 1]
        start = [float(line[f"src_{name}"]) for name in ("a", "inv_f", "lat", "lon")]
        end = [WGS84.a, 1 / WGS84.f, float(line["wgs84_lat"]), float(line["wgs84_lon"])]
        if line["direction"] == "reverse":
            start, end, parameters = end, start, -parameters
        keys = ("a", "rf", "B1", "L1", "at", "rft", *Helmert._fields, "H1")
        values = LAB.solve(1, dict(zip(keys, (*start, *end[:2], *parameters, 0), strict=True))).values
        assert WGS84.inv(values["L1t"], values["B1t"], end[3], end[2])[2] <= float(line["tol_m"]), line


def test_the_parameters_are_epsg_5044():
    operation = CoordinateOperation.from_epsg(5044)
    assert operation.method_name.startswith("Coordinate Frame")
    assert tuple(parameter.value for parameter in operation.params) == SK42_TO_WGS84
    values = LAB.solve(1, {"H1": 0}).values
    B, L = Transformer.from_pipeline("EPSG:5044").transform(values["B1"], values["L1"])
    assert WGS84.inv(L, B, values["L1t"], values["B1t"])[2] < 1e-4


@pytest.mark.parametrize("operation", OPERATIONS)
def test_each_operation_is_the_registers(operation):
    listed = CoordinateOperation.from_epsg(operation.code)
    assert (*(parameter.value for parameter in listed.params), 0, 0, 0, 0)[:7] == operation.parameters
    assert listed.area_of_use.bounds == (operation.west, operation.south, operation.east, operation.north)


@pytest.mark.parametrize(("preset", "code"), [("SK-42 outside Russia", 15865), ("UCS-2000", 5840)])
def test_the_presets_move_a_point_in_ukraine_as_proj_does(preset, code):
    solution = LAB.solve(1, {**LAB.presets[preset](LAB.variant(1)), "H1": 0})
    values = solution.values
    B, L = Transformer.from_pipeline(f"EPSG:{code}").transform(values["B1"], values["L1"])
    assert WGS84.inv(L, B, values["L1t"], values["B1t"])[2] < 1e-4
    assert not solution.warnings


def test_a_point_beyond_the_area_of_use_is_warned_of():
    assert "EPSG 5840" in LAB.solve(1, {**LAB.presets["UCS-2000"](LAB.variant(1)), "L1": 60}).warnings[0]
    chukotka = {"B1": 66, "L1": -175, "B3": 66.1, "L3": -175}
    assert not LAB.solve(1, chukotka).warnings


def test_the_normal_equations_written_out_repeat_the_fit(solutions):
    for values in (each.values for each in solutions):
        for key in ("kappa", "ez", "tx"):
            assert values[f"{key}_again"] == pytest.approx(values[key], abs=1e-8)


def test_shifts_alone_leave_far_more_than_the_noise(solutions):
    for values in (each.values for each in solutions):
        spread = np.var([values[f"{axis}t"] - values[axis] for axis in "XYZ"], axis=1, ddof=1)
        assert values["mu_shifts"] == pytest.approx(np.sqrt(spread.mean()))
        assert values["mu_shifts"] > 10 * NOISE


@pytest.mark.parametrize("key", ["kappa", "ez", "tx"])
def test_restating_a_parameter_does_not_earn_its_control(key):
    assert not marked(LAB, solved_work(LAB, **{f"{key}_again": key})).rows[f"{key}_again"].earned


def test_every_variant_agrees_with_proj(solutions):
    for solution in solutions:
        assert not solution.warnings
        for key, true in solution.exact.items():
            limit = 1e-4 if key[0] in "HS" else 1e-9
            assert solution.values[key] == pytest.approx(true, abs=limit)


def test_the_fit_finds_the_noise_that_was_put_in(solutions):
    assert np.sqrt(np.mean([each.values["mu"] ** 2 for each in solutions])) == pytest.approx(NOISE, rel=0.06)
    for values in (each.values for each in solutions):
        points, residuals = (np.column_stack([values[v + axis] for axis in "XYZ"]) for v in ("", "v"))
        assert abs(residuals.sum(axis=0)).max() < 1e-9
        assert abs(np.cross(points, residuals).sum(axis=0)).max() < 1e-3
        assert abs(np.sum(points * residuals)) < 1e-3


def test_the_inverse_problem_undoes_the_direct_anywhere():
    chance = np.random.default_rng(12)
    for sight in chance.uniform((-89, -180, 0, 1000, 0, 20), (89, 180, 9000, 1e5, 360, 92), (50, 6)):
        givens = dict(zip(("B1", "L1", "H1", "S12", "A12", "z12"), sight, strict=True))
        there = LAB.solve(1, givens).values
        back = LAB.solve(1, givens | {f"{name}3": there[f"{name}2"] for name in "BLH"}).values
        assert back["S13"] == pytest.approx(givens["S12"], abs=1e-4)
        assert (back["A13"], back["z13"]) == pytest.approx(sight[4:], abs=1e-6)


def test_the_other_convention_is_named():
    flipped = LAB.solve(1, LAB.presets["Rotations with the wrong sign"](LAB.variant(1))).values
    marks = mark_sheet(LAB.solve(1), Attempt({key: flipped[key] for key in ("X1t", "Y1t", "Z1t")})).rows
    assert all("position-vector" in marks[key].hint for key in ("X1t", "Y1t", "Z1t"))


def test_the_blunder_is_found_in_every_variant():
    for variant in VARIANTS:
        solution = LAB.solve(variant, LAB.presets["A blunder of 1 m in one common point"](LAB.variant(variant)))
        assert not solution.within_tolerance
        assert "is at D" in solution.warnings[0]


@pytest.mark.parametrize(
    ("edits", "warning"),
    [
        ({"S12": 21e6, "z12": 30}, "Bowring"),
        ({"S12": 6.36e6, "z12": 180}, "Bowring"),
        ({"wx": 60}, "small-angle"),
        ({"B1": 50, "L1": 40, "B3": 50, "L3": 40}, "azimuth means nothing"),
        ({"B1": 30}, "area of use"),
        (dict.fromkeys(("point", "X", "Y", "Z", "Xt", "Yt", "Zt"), "0"), "at least three"),
        ({"point": "$a^$;$a^$;$a^$;$a^$;$a^$;$a^$", "Xt": "0;0;0;0;0;0"}, "largest residual"),
    ],
)
def test_edge_cases_warn_and_still_draw(edits, warning):
    solution = LAB.solve(1, edits)
    assert [warning in text for text in solution.warnings] == [True]
    json.dumps(solution.as_json(), allow_nan=False)
    assert all("<svg" in to_svg(drawing.draw(solution.values)) for drawing in LAB.drawings)
