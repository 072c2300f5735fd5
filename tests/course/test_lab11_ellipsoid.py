import json
import math

import numpy as np
import pytest
from pyproj import Geod
from scipy.integrate import quad

from geodesy_core.course.lab11_ellipsoid import LAB
from geodesy_core.drawing.figure import to_svg
from geodesy_core.geodesy.ellipsoid import ELLIPSOIDS
from geodesy_core.geodesy.map_sheets import SCALES, MapSheet
from geodesy_core.marking.attempt import Attempt
from geodesy_core.marking.verdicts import Verdict, mark_sheet
from geodesy_core.sheet.lab import VARIANTS
from geodesy_core.text.errors import InputError
from tests.support import ROOT


def test_every_variant_agrees_with_proj():
    limits = {"surface": 1e-5, "meridian_arc": 2e-4, "parallel_arc": 1e-6, "c": 1e-6, "d": 1e-5, "area": 1e-8}
    for solution in map(LAB.solve, VARIANTS):
        assert not solution.warnings
        for key, limit in limits.items():
            assert solution.values[key] == pytest.approx(solution.exact[key], abs=limit)


@pytest.mark.parametrize("variant", range(1, 11))
def test_latitudes_and_radii_are_those_of_the_surface(variant):
    values = LAB.solve(variant, {"B": variant * 17 - 93}).values
    a, b, u, A = values["a"], values["b"], math.radians(values["u"]), math.radians(values["A"])
    point, form = np.array([a * math.cos(u), 0, b * math.sin(u)]), np.array([a, a, b]) ** -2.0
    gradient = form * point
    B = math.atan2(gradient[2], gradient[0])

    def radius(azimuth):
        tangent = np.array([-math.sin(B) * math.cos(azimuth), math.sin(azimuth), math.cos(B) * math.cos(azimuth)])
        return np.linalg.norm(gradient) / (form @ tangent**2)

    assert math.degrees(B) == pytest.approx(values["B"], abs=1e-11)
    assert math.degrees(math.atan2(point[2], point[0])) == pytest.approx(values["Phi"], abs=1e-11)
    true = [radius(0), radius(math.pi / 2), radius(A), quad(radius, 0, math.pi)[0] / math.pi, point[0]]
    assert [values[key] for key in ("M", "N", "R_A", "R", "r")] == pytest.approx(true, abs=1e-6)


@pytest.mark.parametrize("scale", SCALES)
@pytest.mark.parametrize("B", [-70, -0.01, 50, 87])
def test_frames_agree_with_integration_and_with_a_dense_line(scale, B):
    sheet = MapSheet.at(B, 179.99, scale)
    values, (south, north, west, east) = LAB.solve(1, {"map_sheet": sheet.name}).values, sheet.frame
    geod = Geod(ellps="krass")
    strip = quad(lambda B: math.cos(B) / (1 - geod.es * math.sin(B) ** 2) ** 2, *np.radians([south, north]))[0]
    assert values["area"] == pytest.approx(geod.b**2 * math.radians(east - west) * strip / 1e6, abs=1e-8)
    for key, latitude in (("a_south", south), ("a_north", north)):
        length = geod.line_length(np.linspace(west, east, 500), np.full(500, latitude))
        assert values[key] == pytest.approx(length * 100 / scale, abs=1e-6)


def test_the_textbooks_own_series_refutes_its_area():
    geod = Geod(ellps="krass")
    terms = [4 * math.pi * geod.b**2 * (n + 1) / (2 * n + 1) * geod.es**n / 1e6 for n in range(8)]
    erratum = LAB.examples[1].printed[0]
    assert sum(terms) == pytest.approx(erratum.recomputed, abs=0.01)
    assert min(abs(np.cumsum(terms) - float(erratum.text))) > 20


@pytest.mark.parametrize(("span", "worst"), [(5, 0.00093), (10, 0.029), (20, 0.89)])
def test_simpsons_rule_fails_as_the_lesson_says(span, worst):
    solutions = [LAB.solve(1, {"B": B, "B2": B - span}) for B in (span / 2, 30, 60, 90)]
    gaps = [abs(each.values["meridian_arc"] - each.exact["meridian_arc"]) for each in solutions]
    assert max(gaps) == pytest.approx(worst, rel=0.05)
    assert solutions[0].controls[0].passed == (span == 5)


def test_the_lesson_lists_the_ellipsoids_of_the_variants():
    cells = json.loads((ROOT / "labs" / "11-ellipsoid.ipynb").read_text(encoding="utf-8"))["cells"]
    lesson = "".join("".join(cell["source"]) for cell in cells).replace(" ", "")
    for variant, ellipsoid in enumerate(ELLIPSOIDS, 1):
        assert f"|{ellipsoid.name}|{ellipsoid.a}|{ellipsoid.inverse_flattening}|".replace(" ", "") in lesson
        assert LAB.presets[ellipsoid.name]({}).items() <= LAB.variant(variant).items()


def marked(edits=None, **rows):
    return mark_sheet(LAB.solve(None, edits), Attempt(rows)).rows


def test_names_are_taken_in_any_spelling():
    typed = {"sheet_1m": "м–36", "sheet_500k": "M-36-1", "sheet_200k": "M-36-ХІІІ", "sheet_10k": "m-36-50-B-a-3"}
    marks = marked(**typed)
    assert {marks[key].verdict for key in typed} == {Verdict.RIGHT}


def test_one_wrong_label_costs_one_row():
    marks = marked(sheet_100k="M-36-51", sheet_50k="M-36-51-В", sheet_25k="M-36-50-В-а", sheet_10k="M-36-50-В-а-1")
    verdicts = [marks[f"sheet_{scale}k"].verdict for scale in (100, 50, 25, 10)]
    assert verdicts == [Verdict.WRONG, Verdict.FOLLOWS, Verdict.RIGHT, Verdict.WRONG]
    assert "meridians of M-36-51" in marks["sheet_100k"].hint
    assert "parallels" in marks["sheet_10k"].hint


@pytest.mark.parametrize("typed", ["M-36", "", 50, "M-36-49,50", "M-36-50 (Ю.П.)", "?" * 500, [1, 2]])
def test_a_wild_name_is_wrong_and_spoils_nothing_below(typed):
    marks = marked(sheet_100k=typed, sheet_50k="M-36-50-В")
    assert marks["sheet_100k"].verdict is Verdict.WRONG
    assert marks["sheet_50k"].verdict is Verdict.RIGHT


@pytest.mark.parametrize("typed", ["P-36", "P-35,36"])
def test_a_double_sheet_may_be_named_either_way(typed):
    marks = marked({"B": 61}, sheet_1m=typed, sheet_500k="P-36-В", sheet_100k="P-35-98")
    verdicts = [marks[key].verdict for key in ("sheet_1m", "sheet_500k", "sheet_100k")]
    assert verdicts == [Verdict.RIGHT, Verdict.RIGHT, Verdict.WRONG]


def test_a_bad_sheet_name_is_refused():
    with pytest.raises(InputError, match="M-36-145"):
        LAB.solve(1, {"map_sheet": "M-36-145"})


@pytest.mark.parametrize(
    ("edits", "warning"),
    [
        ({"B": 90, "B2": 90}, "polar cap"),
        ({"B": -77, "B2": -77, "L": 180}, "T-1,2,3,4 (Ю.П.)"),
        ({"B": 0, "B2": 90, "rf": 50, "a": 1e5}, "Simpson"),
        ({"map_sheet": "T-45,46,47,48"}, "too wide"),
    ],
)
def test_edge_cases_warn_and_still_draw(edits, warning):
    solution = LAB.solve(1, edits)
    assert [warning in text for text in solution.warnings] == [True]
    json.dumps(solution.as_json(), allow_nan=False)
    assert all("<svg" in to_svg(drawing.draw(solution.values)) for drawing in LAB.drawings)
