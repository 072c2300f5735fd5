import io

import numpy as np
import pytest
from pypdf import PdfReader

from geodesy_core.notebook import open_lab
from geodesy_core.notebook.map import MapPanel, printable_map


@pytest.fixture
def lab():
    return open_lab("map-work", variant=3)


def test_typed_points_are_measured(lab):
    panel = MapPanel(lab)
    panel.typed.value = "10 10; 40,0 50; 10 50"
    assert panel.board.points == [[10, 10], [40, 50], [10, 50]]
    assert all(text in panel.readout.value for text in (">50.0<", ">53.1<", ">80.0<", ">180.0<", "600 mm²"))


@pytest.mark.parametrize(
    ("text", "cause"), [("<b>", "&lt;b&gt;"), ("10 10", "list of points"), ("1 1; 6065000 4311000", "Point 2 is off")]
)
def test_bad_points_change_nothing(lab, text, cause):
    panel = MapPanel(lab)
    panel.board.points = [[1, 2], [3, 4]]
    panel.typed.value = text
    assert cause in panel.status.value
    assert panel.board.points == [[1, 2], [3, 4]]


def test_a_kept_route_is_marked_saved_and_shown_again(lab):
    panel, route = MapPanel(lab, "route"), lab.solution.values["route"].tolist()
    panel.board.points = route
    assert "✓" in panel.keep("route")
    reopened = eval(lab.opening.call)
    assert reopened.marks.rows["route"].earned
    assert MapPanel(reopened, "route").board.kept[0]["points"] == route


def test_a_new_variant_brings_a_new_map_and_a_clear_ruler(lab):
    panel = MapPanel(lab)
    panel.board.points, before = [[1, 2], [3, 4]], panel.board.image
    lab.change(variant=4)
    assert panel.board.image != before
    assert (panel.board.points, panel.typed.value) == ([], "")


def test_the_pdf_is_a4_with_a_frame_of_170_mm(lab):
    name, content = printable_map(lab.solution)
    page = PdfReader(io.BytesIO(content)).pages[0]
    assert name == "map-03.pdf"
    assert np.array(page.mediabox[2:], float) * 25.4 / 72 == pytest.approx((210, 297))
    steps = page.get_contents().operations
    corners = {tuple(np.round(np.array(at, float) * 25.4 / 72, 2)) for at, step in steps if step in (b"m", b"l")}
    assert {(20, 76), (190, 76), (190, 246), (20, 246)} <= corners
