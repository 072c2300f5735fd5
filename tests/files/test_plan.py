import io
import re

import ezdxf
import numpy as np
import pypdf
import pytest

from geodesy_core.course.lab08_traverse import LAB
from geodesy_core.course.lab08_traverse.figures import draw_scheme, draw_sketch, survey_plan
from geodesy_core.drawing.plan import PAPERS, SCALES, Plan, Station, draw_plan
from geodesy_core.drawing.plan_files import plan_file
from geodesy_core.text.errors import InputError

MILLIMETRE = 72 / 25.4
VALUES = LAB.solve(7).values
GROUND = VALUES["x"] + 1j * VALUES["y"]


def measured(pdf):
    """A page's size, and its paths, in millimetres north and east."""
    (page,) = pypdf.PdfReader(io.BytesIO(pdf)).pages
    paths = [[]]
    for operands, operator in page.get_contents().operations:
        if operator == b"m":
            paths.append([])
        if operator in (b"m", b"l"):
            paths[-1].append(complex(operands[1], operands[0]) / MILLIMETRE)
    return sorted(round(side / MILLIMETRE) for side in page.mediabox[2:]), list(map(np.array, paths))


def polygon_in(paths):
    return next(path[:9] for path in paths if len(path) == 10 and abs(path[0] - path[9]) < 1e-6)


def lettering(figure):
    return " ".join(text.get_text() for text in figure.findobj(lambda it: hasattr(it, "get_text")))


@pytest.mark.parametrize(("scale", "paper"), [(5000, [297, 420]), (10_000, [297, 420]), (2000, [841, 1189])])
def test_the_pdf_plan_is_true_to_scale_in_a_frame_of_whole_squares(scale, paper):
    size, paths = measured(plan_file(survey_plan(VALUES), scale, "pdf"))
    polygon = polygon_in(paths)
    assert size == paper
    assert polygon - polygon[0] == pytest.approx((GROUND - GROUND[0]) * 1000 / scale, abs=0.01)
    origin = polygon[0] - GROUND[0] * 1000 / scale
    rectangles = [path for path in paths if len(path) == 5 and abs((path[2] - path[0]).real) > 90]
    frame = min(rectangles, key=lambda path: abs(path[2] - path[0])) - origin
    assert frame == pytest.approx(100 * np.round(frame / 100), abs=0.01)
    grid = [path[0].imag - origin.imag for path in paths if len(path) == 2 and abs((path[1] - path[0]).real) > 90]
    assert grid == pytest.approx(np.arange(frame[0].imag, frame[2].imag + 1, 100), abs=0.01)


def test_the_scheme_is_true_to_its_scale_and_with_the_sketch_carries_the_measurements():
    figure, pdf = draw_scheme(VALUES), io.BytesIO()
    figure.savefig(pdf, format="pdf")
    polygon = polygon_in(measured(pdf.getvalue())[1])
    assert polygon - polygon[0] == pytest.approx((GROUND - GROUND[0]) / 10, abs=0.01)
    scheme, sketch = lettering(figure), lettering(draw_sketch(VALUES))
    assert all(f"{length:.2f}" in scheme for length in VALUES["length"])
    assert re.search("144°47.0′.*1259°59.5′.*1260°00.0′.*−0.5′.*3.0′.*1:10.000", scheme)
    assert all(f"{it:.1f}" in sketch for key in ("road_along", "road_offset", "pond_distance") for it in VALUES[key])
    assert all(angle in sketch for angle in ("351°05′", "63°40′", "63°20′"))


def test_the_plan_is_lettered_and_its_diagonal_is_not_inked():
    plan = survey_plan(VALUES)
    figure = draw_plan(plan, 5000)
    for text in ("SE 21°13′ 298.38", "SE 56°26′ 339.02", "Checked by", "Area 61.91 ha", "to Selo", "T9"):
        assert text in lettering(figure)
    t9 = plan.diagonal[1].point
    drawn = [line for line in figure.axes[0].lines if line.get_linestyle() != "None"]
    assert not [line for line in drawn if np.isclose(line.get_xydata() @ (1j, 1), t9).any()]


def test_the_road_runs_from_frame_to_frame_on_every_variant():
    for plan in (survey_plan(LAB.solve(n).values) for n in range(1, 100, 7)):
        (low, high), roads = plan.frame(5000), [road.points for road in plan.roads_onward(5000)]
        assert [road[0] for road in roads] == pytest.approx([plan.road[0], plan.road[-1]])
        for end in (road[-1] for road in roads):
            assert min(abs(part(end - corner)) for corner in (low, high) for part in (np.real, np.imag)) < 1e-6


def test_a_traverse_round_the_origin_gets_a_scale_though_four_squares_never_fit_a4():
    plan = Plan("", [Station(str(it), it) for it in (-40 - 40j, 40 - 40j, 40j)], closed=True, within_tolerance=True)
    assert plan.fitting_scale(PAPERS[:1], SCALES[0]) == 500
    assert [side.rhumb for side in plan.sides(500)] == ["NE 0°00′", "SE 63°26′", "SW 63°26′"]
    assert plan.sides(5000) == []


def test_the_dxf_plan_has_x_east_and_keeps_names_as_text():
    values = LAB.solve(7, {"station": ["Гора", "50%%d", "B^2", "C^", *"45678"]}).values
    document = ezdxf.read(io.StringIO(plan_file(survey_plan(values), 5000, "dxf").decode()))
    space = document.modelspace()
    (polygon,) = space.query("LWPOLYLINE[layer=='TRAVERSE']")
    assert np.array(polygon.get_points("xy")) == pytest.approx(np.c_[values["y"], values["x"]])
    assert polygon.closed
    names = space.query("TEXT[layer=='NAMES']")
    assert {"Гора", "50%%%%%%d", "B^ 2", "C^ ", "T9"} <= {text.dxf.text for text in names}
    assert "B^2" in {text.plain_text() for text in names}
    assert len(space.query("TEXT[layer=='SIDES']")) == 18
    assert not document.audit().has_errors
    assert b"<svg" in plan_file(survey_plan(values), 5000, "svg")


def test_a_plan_too_large_for_paper_names_a_scale_that_fits():
    with pytest.raises(InputError, match="Choose 1:2000"):
        plan_file(survey_plan(VALUES), 500, "pdf")
