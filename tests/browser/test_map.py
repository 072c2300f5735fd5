"""Lab 9 with the mouse, on a laptop's screen."""

import re
import shutil

import numpy as np
import pytest
from playwright.sync_api import expect

from geodesy_core.course.lab09_map_work import LAB
from geodesy_core.course.lab09_map_work.cartography import PAGE_HEIGHT, PAGE_ORIGIN, PAGE_WIDTH
from geodesy_core.course.lab09_map_work.graticule import along_frame
from geodesy_core.course.lab09_map_work.survey import open_map
from geodesy_core.text.angles import format_angle
from tests.support import ROOT

VALUES, SHEET = LAB.solve(1).values, open_map(1)
# Cells get their true height only as they come into view.
_SCROLL_TO = """async node => {
    for (let frame = 0; frame < 6; frame++) {
        node.scrollIntoView({block: "center"});
        await new Promise(requestAnimationFrame);
    }
}"""


class Desk:
    """The map beside one row, worked by a hand that drags it until the next point is in view."""

    def __init__(self, lab, key):
        self.lab, self.mouse = lab, lab.page.mouse
        self.node = lab.notebook.locator(".geodesy-desk", has=lab.page.locator(f'[data-row="{key}"]'))
        self.view = self.node.locator(".geodesy-map")
        expect(self.view.locator("img")).to_have_js_property("naturalWidth", round(PAGE_WIDTH * 96 / 25.4))
        self.node.evaluate(_SCROLL_TO)

    def pixel(self, point):
        paper = self.view.locator(".paper").bounding_box()
        north, east = np.subtract(point, PAGE_ORIGIN)
        return np.array([paper["x"], paper["y"]]) + np.array([east, PAGE_HEIGHT - north]) * paper["width"] / PAGE_WIDTH

    def drag(self, start, end):
        self.mouse.move(*start)
        self.mouse.down()
        self.mouse.move(*end, steps=2)
        self.mouse.up()

    def bring(self, point):
        view = self.view.bounding_box()
        half = np.array([view["width"], view["height"]]) / 2
        middle = half + np.array([view["x"], view["y"]])
        for _drag in range(12):
            away = self.pixel(point) - middle
            if np.all(abs(away) < half - 14):
                return self.pixel(point)
            reach = np.clip(away / 2, 30 - half, half - 30)
            self.drag(middle + reach, middle - reach)
        raise AssertionError(f"{point} cannot be reached")

    def click(self, *points):
        for point in points:
            self.mouse.click(*self.bring(point))

    def press(self, name):
        self.node.locator(".geodesy-beside").get_by_role("button", name=name).click()

    def measure(self, key, *points):
        self.click(*points)
        self.press(re.compile(rf"→ {re.escape(key)}( |$)"))


@pytest.fixture(scope="module")
def lab(jupyter):
    shutil.copy(ROOT / "labs" / "09-map-work.ipynb", jupyter.folder / "map-by-mouse.ipynb")
    jupyter.open("map-by-mouse.ipynb").variant_box.fill("1")
    jupyter.page.add_style_tag(content=".Toastify { display: none; }")  # JupyterLab's offer of news covers the map
    yield jupyter
    jupyter.page.evaluate("async () => { await jupyterapp.serviceManager.sessions.shutdownAll() }")


def test_the_first_box_is_near_the_top_and_the_whole_map_stands_beside_its_rows(lab):
    heights = lab.notebook.locator(".geodesy-desk", has=lab.page.locator('[data-row="h"]'))
    top = lab.notebook.locator(".jp-Cell").first.bounding_box()["y"]
    assert lab.box("on_plan").bounding_box()["y"] - top < 1400
    Desk(lab, "rhumb")
    lab.box("rhumb").click()
    for key in (row.key for row in LAB.sheet.tasks["my_heights"]):
        lab.page.keyboard.press("Tab")
        expect(heights.locator(".paper")).to_be_in_viewport(ratio=0.95)
        expect(lab.box(key)).to_be_focused()
        expect(lab.box(key)).to_be_in_viewport()


def test_the_map_zooms_at_the_pointer_and_drags_to_the_scale_at_its_foot(lab):
    desk = Desk(lab, "h")
    before = desk.pixel(SHEET.points["5"])
    desk.mouse.move(*before)
    lab.page.keyboard.down("Control")
    desk.mouse.wheel(0, -400)
    lab.page.keyboard.up("Control")
    expect(desk.view).to_have_css("--zoom", "4")
    assert desk.pixel(SHEET.points["5"]) == pytest.approx(before, abs=4)
    desk.click((-28, 39), (-28, 89))
    expect(desk.node.locator(".results")).to_contain_text(re.compile(r"(49\.[89]|50\.[012]) mm"))


def test_a_length_and_a_column_go_into_their_rows(lab):
    desk = Desk(lab, "AB_map")
    desk.press("Zoom in")
    desk.measure("AB_map", *SHEET.ends)
    lab.expect_verdict("AB_map", "right")

    desk = Desk(lab, "north")
    desk.press("Zoom in")
    (start, end), north = SHEET.ends, VALUES["north"]
    desk.measure("north (A)", start - (north[0], 0), start)
    lab.expect_verdict("north", "to-do")
    desk.measure("north (B)", end - (north[1], 0), end)
    lab.expect_verdict("north", "right")
    expect(desk.node.locator(".results")).to_contain_text("east (A)")


def test_a_latitude_is_read_from_a_pencil_line_and_a_wrong_reading_is_taken_again(lab):
    desk, point = Desk(lab, "phi0"), SHEET.points["5"]
    desk.press("Zoom in")
    west, east = (np.array([along_frame(SHEET, 0, edge, VALUES["phi0"]), edge]) for edge in (-6.1, 176.1))
    desk.click(west, east)
    desk.press("Pencil line")
    expect(desk.view.locator(".pencil")).to_have_count(1)
    lab.enter("phi0", format_angle(VALUES["phi0"]))
    lab.expect_verdict("phi0", "right")
    foot = west + (east - west) * ((point - west) @ (east - west)) / np.sum((east - west) ** 2)
    desk.measure("a_phi", foot - (5, 0), point)
    lab.expect_verdict("a_phi", "wrong")
    desk.measure("a_phi", foot, point)
    lab.expect_verdict("a_phi", "right")


def test_a_bearing_taken_backwards_is_named(lab):
    Desk(lab, "alpha").measure("alpha", *SHEET.ends[::-1])
    expect(lab.row("alpha").locator(".remark")).to_contain_text("from B to A")


def test_a_refused_catchment_shows_its_worst_side_and_still_gives_its_area(lab):
    desk = Desk(lab, "catchment")
    desk.measure("catchment", *VALUES["catchment"][:: len(VALUES["catchment"]) // 4][:3] + 6)
    expect(desk.view.locator(".fault")).to_have_count(1)
    desk.press("→ F_map")
    lab.expect_verdict("F_map", "right")


def test_a_refused_route_shows_its_steep_stretch_and_is_mended_by_dragging(lab):
    desk, route = Desk(lab, "route"), VALUES["route"]
    desk.press("Zoom in")
    astray = (route[2] + route[4]) / 2  # it cuts off the hairpin bend
    desk.measure("route", *route[:3], astray, *route[4:])
    lab.expect_verdict("route", "wrong")
    expect(desk.view.locator(".fault")).to_be_in_viewport()
    desk.drag(desk.bring(astray), desk.pixel(route[3]))
    desk.press("These points")
    lab.expect_verdict("route", "right")
    expect(desk.view.locator(".fault")).to_have_count(0)
    desk.press("→ route_map")
    lab.expect_verdict("route_map", "right")
    assert "route = ..." not in lab.source()
