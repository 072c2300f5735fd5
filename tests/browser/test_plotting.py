import re

import pytest
from playwright.sync_api import expect

from geodesy_core.course.lab08_traverse import LAB
from geodesy_core.documents.lessons import as_text, lesson

SOLUTION = LAB.solve(7)


@pytest.fixture
def lab(jupyter, course):
    """The work cells of variant 7, solved up to the plan. `course` ends the kernel."""
    notebook = lesson("08-traverse.ipynb", solved=SOLUTION)
    blank = {cell["id"]: cell for cell in lesson("08-traverse.ipynb")["cells"]}
    notebook["cells"] = [
        blank[cell["id"]] if cell["id"] in ("my-grid", "my-stations", "my-detail") else cell
        for cell in notebook["cells"]
        if cell["cell_type"] == "code" and any(it in "".join(cell["source"]) for it in ("open_lab(", "@lab.mark"))
    ]
    (jupyter.folder / "plotting.ipynb").write_text(as_text(notebook), encoding="utf-8")
    return jupyter.open("plotting.ipynb")


def board_of(lab, key):
    return lab.notebook.locator(f'.geodesy-desk:has([data-row="{key}"]) .geodesy-board')


def click(board, north, east):
    svg = board.locator("svg")
    script = """(svg, [x, y]) => {
        const [spot, box] = [new DOMPoint(x, y).matrixTransform(svg.getScreenCTM()), svg.getBoundingClientRect()];
        return { x: spot.x - box.left - 1, y: spot.y - box.top - 1 };
    }"""
    svg.click(position=svg.evaluate(script, [float(east), -float(north)]))


def type_pairs(lab, pairs):
    for pair in pairs:
        lab.page.keyboard.type("{}\n{}\n".format(*pair))


def test_the_plan_is_plotted_by_mouse_and_by_keyboard(lab):
    values, stations = SOLUTION.values, board_of(lab, "plotted")
    expect(stations).to_contain_text("opens once these rows are done: x_south")
    expect(board_of(lab, "x_south").locator("svg")).to_contain_text("Hora")
    lab.box("extent_x").focus()
    click(board_of(lab, "x_south"), 110, 95)
    expect(lab.box("extent_x")).not_to_be_focused()  # or its marks would scroll the page under the next click
    click(board_of(lab, "x_south"), 290, 420)
    for key, text in (("x_south", "0"), ("x_north", "1000"), ("y_west", "-500"), ("y_east", "1000")):
        expect(lab.box(key)).to_have_value(text)
        lab.expect_verdict(key, "right")

    expect(stations).to_contain_text("x = 756.84 m, y = 778.15 m")
    stations.get_by_label("North, mm").focus()
    type_pairs(lab, [("756,84", "778,15")])
    expect(stations).to_contain_text("not metres on the ground")
    type_pairs(lab, values["plotted"][:1])
    expect(lab.row("plotted")).to_contain_text("Still to plot: T1")
    for north, east in values["plotted"][1:3]:
        click(stations, north + 6, east - 4)
        click(stations, north, east)
    expect(lab.row("plotted")).to_contain_text("Still to plot: T3")
    lab.box("S_gap").focus()
    lab.page.keyboard.press("Tab")
    type_pairs(lab, [(north + 2, east) for north, east in values["plotted"][3:]])
    expect(lab.row("plotted")).to_contain_text("T3 is 2.0 mm from its place")
    for place in range(3, 10):
        stations.locator("select").select_option(f"0 {place}")
        stations.get_by_label("North, mm").focus()
        type_pairs(lab, [values["plotted"][place]])
    lab.expect_verdict("plotted", "right")
    lab.page.keyboard.press("Enter")
    expect(lab.box("S_plan")).to_have_value(re.compile(r"^59\.\d;$"))
    lab.page.keyboard.type("\n" * 7)
    click(stations, *values["plotted"][0] + 1)
    lab.expect_verdict("S_plan", "right")

    expect(board_of(lab, "tree_plotted")).to_contain_text("along 51.2 m")
    lab.box("tree_plotted").focus()
    lab.page.keyboard.press("Tab")
    type_pairs(lab, zip(values["road_along"] / 5, values["road_offset"] / 5, strict=True))
    type_pairs(lab, zip(values["pond_angle"], values["pond_distance"] / 5, strict=True))
    type_pairs(lab, [("63 40", "27°15′"), ("45,25", "49,75"), ("24 55", "63 20")])
    for key in ("road_plotted", "pond_plotted", "tree_plotted"):
        lab.expect_verdict(key, "right")
    assert lab.box("tree_plotted").input_value() in lab.source()
