"""A student's day in real JupyterLab."""

import json
import time
import zipfile
from contextlib import suppress

import nbformat
from nbclient import NotebookClient
from playwright.sync_api import expect
from pypdf import PdfReader

from geodesy_core.geodesy.exact import direct
from geodesy_core.text.angles import format_angle
from tests.support import ROOT

NAME = 'О\'Ґ "A" \\ $& <script>alert(1)</script>'
ROW = "A0 = degrees(asin(cos(radians(u1)) * sin(radians(A1))))"


def latitude_2(variant):
    """Lab 1's answer from PROJ, to whole seconds."""
    shift = variant / 60 + variant / 3600
    return format_angle(direct(45 + shift, shift, 265, 19_500_000).B2, 4).partition(".")[0]


def saved(path, text):
    for _attempt in range(300):
        with suppress(OSError, ValueError):
            if text in "".join("".join(cell["source"]) for cell in json.loads(path.read_bytes())["cells"]):
                return True
        time.sleep(0.1)
    return False


def assert_kept(lab, variant):
    expect(lab.variant_box).to_have_value(str(variant))
    expect(lab.notebook.get_by_label("Name", exact=True)).to_have_value(NAME)
    expect(lab.notebook).to_contain_text(latitude_2(variant))
    expect(lab.notebook).to_contain_text("Right: 3.")


def test_changing_n_changes_the_page_and_bad_input_does_not(course):
    lab = course("01-direct")
    expect(lab.notebook.locator(".geodesy-no-plugin")).to_be_hidden()
    figure = lab.notebook.locator(".geodesy figure img").last
    before = figure.get_attribute("src")
    lab.variant_box.fill("42")
    expect(lab.notebook).to_contain_text(latitude_2(42))
    expect(figure).not_to_have_attribute("src", before)
    lab.variant_box.fill("100")
    expect(lab.notebook).to_contain_text("from 1 to 99, not “100”")
    expect(lab.notebook).to_contain_text(latitude_2(42))

    lab.edit("A0 = ...", "A0 = asin(")
    lab.run_all()
    expect(lab.notebook).to_contain_text("Python cannot read this line")
    expect(lab.notebook).to_contain_text("Right: 2.")
    lab.notebook.locator(".jp-RenderedMarkdown strong", has_text="Answer:").first.dblclick()
    expect(lab.notebook.locator(".jp-MarkdownCell .cm-focused")).to_be_visible()
    lab.page.keyboard.type(" added")
    lab.page.keyboard.press("Control+s")
    assert saved(lab.path, "**Answer:** added")
    with lab.page.expect_download() as download:
        lab.notebook.get_by_role("button", name="PDF report").click()
    assert download.value.suggested_filename == "01-direct-v42.pdf"
    assert "The direct geodetic problem" in PdfReader(download.value.path()).pages[0].extract_text()


def test_variant_and_work_survive_everything(course):
    lab = course("01-direct")
    lab.edit("import open_lab", "import open_lab  # my own note")
    lab.edit("A0 = ...", ROW)
    lab.notebook.get_by_label("Name", exact=True).fill(NAME)
    lab.variant_box.fill("")
    lab.variant_box.press_sequentially("17")
    lab.variant_box.press("Control+s")
    assert all(saved(lab.path, text) for text in ("variant=17", ROW, "# my own note"))

    lab.command("application:close")
    assert_kept(lab.open(lab.path.name).run_all(), 17)

    lab.restart()
    assert_kept(lab.run_all(), 17)

    lab.restart()
    lab.command("notebook:clear-all-cell-outputs")
    lab.command("docmanager:save")
    assert_kept(lab.run_all(), 17)

    lab.page.wait_for_timeout(1500)
    lab.page.reload()
    lab.wait_until_idle()
    assert_kept(lab, 17)

    lab.page.evaluate("async () => { await jupyterapp.shell.currentWidget.context.rename('моя робота.ipynb') }")
    lab.variant_box.fill("23")
    assert_kept(lab, 23)
    assert saved(lab.folder / "моя робота.ipynb", "variant=23")

    notebook = nbformat.read(lab.folder / "моя робота.ipynb", 4)
    notebook.cells.append(nbformat.v4.new_code_cell("print(lab.opening.variant, lab.marks.score, lab.opening.name)"))
    NotebookClient(notebook).execute()
    assert notebook.cells[-1].outputs[0].text == f"23 3 {NAME}\n"


def test_without_the_plugin_the_panel_shows_the_line_to_type(jupyter, course):
    jupyter.page.route("**/geodesy-labs/static/remoteEntry.js*", lambda route: route.abort())
    try:
        lab = course("01-direct")
        lab.variant_box.fill("9")
        notice = lab.notebook.locator(".geodesy-no-plugin")
        expect(notice).to_be_visible()
        expect(notice).to_contain_text('lab = open_lab("direct", variant=9, name="", group="")')
    finally:
        jupyter.page.unroute_all()


def test_on_binder_the_notebook_downloads_with_one_click(course):
    lab = course("01-direct")
    expect(lab.notebook).not_to_contain_text("You are on Binder")
    lab.edit("import open_lab", "import open_lab\n%env BINDER_SERVICE_HOST=binder")
    lab.run_all().variant_box.fill("31")
    expect(lab.notebook).to_contain_text(latitude_2(31))
    with lab.page.expect_download() as download:
        lab.notebook.locator(".notice", has_text="You are on Binder").first.get_by_role("button").click()
    nbformat.validate(nbformat.read(download.value.path(), 4))
    assert saved(download.value.path(), "variant=31")


def test_the_instructor_grades_without_a_terminal(course):
    lab = course("instructor")
    with lab.page.expect_file_chooser() as chooser:
        lab.notebook.get_by_role("button", name="Students' files").click()
    chooser.value.set_files(ROOT / "labs" / "01-direct.ipynb")
    expect(lab.notebook).to_contain_text("Students' files (1)")
    with lab.page.expect_download() as download:
        lab.notebook.get_by_role("button", name="Grade", exact=True).click()
    assert "grades.xlsx" in zipfile.ZipFile(download.value.path()).namelist()
    expect(lab.notebook).to_contain_text("2 / 19")
    with lab.page.expect_download() as download:
        lab.notebook.get_by_role("button", name="CSV table").click()
    assert len(download.value.path().read_bytes().splitlines()) == 1 + 30
