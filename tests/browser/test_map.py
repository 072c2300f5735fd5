import re

import pytest
from playwright.sync_api import expect

from geodesy_core.course.lab09_map_work import LAB
from geodesy_core.course.lab09_map_work.survey import open_map


def click(board, point):
    """The page is 190 by 224 mm, and the frame's corner is 10 mm from its left and 38 mm above its foot."""
    box = board.bounding_box()
    board.click(position={"x": box["width"] * (point[1] + 10) / 190, "y": box["height"] * (186 - point[0]) / 224})


def test_a_line_is_measured_and_a_route_is_kept_by_clicking(course):
    lab, values = course("09-map-work"), LAB.solve(1).values
    panel = lab.notebook.locator(".jp-OutputArea-output", has_text="Keep as my route").first
    board = panel.locator(".geodesy-map svg")
    panel.get_by_role("button", name="×2").click()
    expect(panel.locator(".paper")).to_have_attribute("style", re.compile("width: 200%"))

    for end in open_map(1).ends:
        click(board, end)
    cells = panel.locator("tbody td")
    expect(cells).to_have_count(4)
    _leg, length, _sum, angle = map(float, cells.all_inner_texts())
    assert length == pytest.approx(values["AB_map"], abs=0.3)
    assert angle == pytest.approx(values["alpha"], abs=0.3)

    panel.get_by_role("button", name="Clear").click()
    expect(board.locator("circle")).to_have_count(0)
    for point in values["route"]:
        click(board, point)
    panel.get_by_role("button", name="Keep as my route").click()
    expect(panel).to_contain_text("✓ right")
    expect(lab.notebook).to_contain_text('data={"route": [[')
