"""Whatever states a scale is measured with a ruler on the PDF."""

import io

import numpy as np
import pytest
from numpy.testing import assert_allclose
from pypdf import PdfReader
from pypdf.generic import ContentStream
from pyproj import Proj

from geodesy_core.course.lab09_map_work import LAB
from geodesy_core.course.lab09_map_work.cartography import draw_map
from geodesy_core.course.lab09_map_work.graticule import sheet_names
from geodesy_core.course.lab09_map_work.survey import open_map
from geodesy_core.documents.cover import Cover
from geodesy_core.documents.report import report_bytes
from geodesy_core.geodesy.terrain import norm
from geodesy_core.notebook.map import printable_map

SOLUTION = LAB.solve(7)


def lines_of(pdf):
    """Each page's polylines, in millimetres north and east of its corner."""
    reader = PdfReader(io.BytesIO(pdf))

    def walk(content, resources, matrix):
        saved, lines = [], []
        for operands, step in ContentStream(content, reader).operations:
            if step == b"q":
                saved.append(matrix)
            elif step == b"Q":
                matrix = saved.pop()
            elif step == b"cm":
                matrix = np.column_stack([np.array(operands, float).reshape(3, 2), (0, 0, 1)]) @ matrix
            elif step in (b"m", b"l"):
                lines += [[]] * (step == b"m")
                lines[-1].append((np.array([*operands, 1], float) @ matrix)[1::-1])
            elif step == b"Do" and (form := resources["/XObject"][operands[0]])["/Subtype"] == "/Form":
                lines += walk(form, form.get("/Resources", resources), matrix)
        return [np.array(line) for line in lines]

    return [walk(page.get_contents(), page["/Resources"], np.eye(3) * 25.4 / 72) for page in reader.pages]


def uprights(page):
    """The foot and the height of each vertical stroke."""
    strokes = [line for line in page if len(line) == 2 and abs(line[0, 1] - line[1, 1]) < 0.001]
    return np.array([(*line[0], line[1, 0] - line[0, 0]) for line in strokes]).reshape(-1, 3)


def rows_of_uprights(pages, heights):
    """The feet of every run of vertical strokes that have these heights."""
    runs = (found[k : k + len(heights)] for found in map(uprights, pages) for k in range(len(found) - len(heights) + 1))
    return [run[:, :2] for run in runs if np.allclose(run[:, 2], heights, atol=0.02)]


@pytest.fixture(scope="module")
def report():
    return lines_of(report_bytes(SOLUTION, Cover()))


def test_every_map_has_its_kilometre_lines_100_mm_apart(report):
    grids = rows_of_uprights([*report, *lines_of(printable_map(SOLUTION)[1])], [171.6, 171.6])
    assert_allclose([np.diff(feet[:, 1]) for feet in grids], [[100]] * 3, atol=0.02)


def test_the_segments_are_true_to_size(report):
    """Variant 7 has 38.5 m, at 1:500 and at 1:10 000."""
    lengths = [[np.ptp(it[:, 1]) for it in page if len(it) == 2 and not np.ptp(it[:, 0])] for page in report]
    assert any(all(np.isclose(page, drawn, atol=0.02).any() for drawn in (77, 3.85)) for page in lengths)


def test_the_profiles_are_at_the_scales_of_the_sheet(report):
    values = SOLUTION.values
    profiles = rows_of_uprights(report, values["H"] - 170)  # a metre is a millimetre at 1:1000
    assert_allclose(values["upright"], values["H"] - 170)
    assert_allclose([feet[:, 1] - feet[0, 1] for feet in profiles], [values["along"]] * 2, atol=0.02)


def test_the_slope_diagrams_are_at_the_scale_of_the_map(report):
    for_angles = 0.25 / np.tan(np.radians([0.5, 1, 2, 3, 5, 10]))
    assert len(rows_of_uprights(report, for_angles)) == 3  # the figure, and the margins of both maps
    assert len(rows_of_uprights(report, [25, 12.5, 25 / 3, 5, 2.5, 1.25])) == 1


@pytest.mark.parametrize("number", [1, 20, 70])
def test_the_dots_of_the_frame_are_where_their_labels_say(number):
    (axes,), zone = draw_map(LAB.solve(number).values).axes, Proj("EPSG:28404")
    marks = (line.get_xydata()[:-1] for line in axes.lines if line.get_marker() == "o")
    dots = next(points for points in marks if np.all(abs(points - 85).max(axis=1) > 90))
    labels = [text for text in axes.texts if text.get_text().endswith("″")]
    assert len(dots) == len(labels) > 26
    for label in labels:
        dot = dots[norm(dots - label.get_position()).argmin()]
        seconds = 3600 * zone(*(open_map(number).corner[::-1] + 10 * dot), inverse=True)[label.get_rotation() == 90]
        whole = round(seconds)
        assert seconds == pytest.approx(whole, abs=0.01)
        assert f"{whole // 3600}°{whole // 60 % 60:02}′{whole % 60:02}″".endswith(label.get_text())


def test_a_map_names_every_sheet_that_it_is_cut_from():
    """Map 7 is at 54°31′ N, 22°51′ E. Map 1 holds the corner of four sheets, at 54°40′ N, 19°52′30″ E."""
    assert sheet_names(open_map(7)) == ["N-34-58-Б-в-4"]
    assert sheet_names(open_map(1)) == ["N-34-40-Г-в-4", "N-34-40-Г-г-3", "N-34-52-Б-а-2", "N-34-52-Б-б-1"]
