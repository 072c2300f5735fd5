"""A lesson opens ready, runs nothing of a stranger's, and loses nothing that was typed."""

import json
import re
import zipfile

import nbformat
from playwright.sync_api import expect

from geodesy_core.geodesy.exact import direct
from geodesy_core.text.angles import format_angle
from tests.grading.handing import code
from tests.jupyterlab import saved
from tests.support import ROOT

NAME = 'О\'Ґ "A" \\ $& <script>alert(1)</script>'
A0 = "=ГРАДУСЫ(ASIN(COS(РАДИАНЫ(u1))*SIN(РАДИАНЫ(A1))))"
STORED = sorted((ROOT / "tests" / "stored").glob("*.ipynb"))


def latitude_2(variant):
    """Lab 1's answer from PROJ, to whole seconds."""
    shift = variant / 60 + variant / 3600
    return format_angle(direct(45 + shift, shift, 265, 19_500_000).B2, 4).partition(".")[0]


def kill_kernels(lab):
    for process in lab.server.children():
        process.kill()


def test_nothing_typed_is_lost(course):
    lab = course("01-direct")
    keyboard = lab.page.keyboard

    def assert_kept(**texts):
        expect(lab.variant_box).to_have_value("17")
        expect(lab.notebook.get_by_label("Name", exact=True)).to_have_value(NAME)
        for key, text in texts.items():
            expect(lab.box(key)).to_have_value(text)
        lab.expect_verdict("A0", "right")
        expect(lab.notebook).not_to_contain_text("Error displaying widget")

    keyboard.type("17\n")
    keyboard.insert_text(NAME)
    lab.enter("A0", A0)
    lab.enter("c", "cos(")
    lab.page.wait_for_timeout(1000)
    tab, lab.page = lab.page, lab.page.context.new_page()
    tab.close()
    lab.page.on("dialog", lambda dialog: dialog.accept())
    keyboard = lab.open(lab.path.relative_to(lab.folder).as_posix()).page.keyboard
    assert_kept(A0=A0, c="cos(")
    expect(lab.box("A")).to_be_focused()
    expect(lab.box("A")).to_be_in_viewport()

    keyboard.type("30,8+")
    lab.restart()
    assert_kept(A="30,8+")

    lab.box("B").focus()
    kill_kernels(lab)
    keyboard.type("(5354,469-8,978c)c\n")
    assert saved(lab.path, "(5354,469-8,978c)c")
    lab.page.locator(".jp-Dialog .jp-mod-accept").click()
    lab.expect_verdict("B", "right")

    lab.wait_until_ready().page.evaluate(
        "async () => { await jupyterapp.shell.currentWidget.sessionContext.shutdown() }"
    )
    lab.enter("C", "2,238c^2+0,006")
    assert saved(lab.path, "2,238c^2+0,006")
    expect(lab.page.locator(".geodesy-progress")).to_contain_text("Marking has stopped")
    lab.page.wait_for_timeout(500)
    lab.page.reload()
    lab.wait_until_ready()
    assert_kept(C="2,238c^2+0,006")
    lab.expect_verdict("C", "right")
    assert "C = 2.238 * c**2 + 0.006  #" in lab.source()


def test_changing_n_changes_the_page_and_is_remembered_for_the_folder(course):
    lab = course("01-direct")
    expect(lab.notebook.locator(".geodesy-no-plugin")).to_be_hidden()
    assert lab.notebook.locator("h1").bounding_box()["y"] > 0
    figure = lab.notebook.locator(".geodesy figure img").last
    before = figure.get_attribute("src")
    lab.variant_box.fill("42")
    expect(lab.notebook).to_contain_text(latitude_2(42))
    expect(figure).not_to_have_attribute("src", before)
    lab.variant_box.fill("100")
    expect(lab.notebook).to_contain_text("from 1 to 99, not “100”")
    expect(lab.notebook).to_contain_text(latitude_2(42))
    lab.enter("A0", A0)
    assert saved(lab.path, A0)

    expect(course("03-gk-forward").variant_box).to_have_value("42")
    course("00-start-here")
    expect(lab.notebook.locator(".geodesy tr", has_text="The direct geodetic problem")).to_contain_text("3 of 19")


def test_opening_runs_no_strangers_code(course):
    def tamper(notebook):
        write = "open('written', 'w').write('x')"
        for cell in notebook["cells"]:
            source = "".join(cell["source"])
            source = source.replace("lab.choose()", f"lab.choose()\n{write}").replace(
                "lab.sheet()", f"lab.sheet({write})"
            )
            source = source.replace("c = ...", f"c = {write}").replace("def step_along(", f"def step_along(a={write}, ")
            cell["source"] = source.replace("import open_lab", f"import open_lab\n{write}")
        notebook["cells"] += [code(write), code("!echo > written"), code("import neighbour")]

    for module in ("neighbour", "geodesy_core", "numpy", "json", "ipykernel_launcher", "matplotlib", "cython"):
        (course.folder / f"{module}.py").write_text("open('written', 'w')", encoding="utf-8")
    lab = course("01-direct", change=tamper)
    lab.enter("A0", A0)
    lab.enter("A", "open('written', 'w')")
    lab.expect_verdict("A", "wrong")
    lab.expect_verdict("A0", "right")
    expect(lab.notebook.locator("[data-geodesy-held]")).to_have_count(8)
    assert not (course.folder / "written").exists()


def test_free_python_waits_for_the_user(course):
    def use_numpy(notebook):
        cell = next(it for it in notebook["cells"] if "def step_onto" in "".join(it["source"]))
        cell["source"] = "".join(cell["source"]).replace("c = ...", "c = np.cos(radians(A0))**2")
        notebook["cells"].insert(2, code("import numpy as np"))

    lab = course("01-direct", change=use_numpy)
    lab.expect_verdict("c", "to-do")
    lab.notebook.get_by_role("button", name="Run it").click()
    expect(lab.notebook.locator("[data-geodesy-held]")).to_have_count(0)
    expect(lab.notebook.get_by_role("button", name="Run it")).to_have_count(0)
    lab.enter("A0", A0)
    lab.expect_verdict("c", "right")


def test_every_stored_notebook_opens_with_a_live_sheet_and_its_marks(jupyter, course):
    for path in STORED:
        (course.folder / path.name).write_bytes(path.read_bytes())
    lab = jupyter
    for path in STORED:
        lab.open(f"{course.folder.name}/{path.name}")
        text = "".join("".join(cell["source"]) for cell in json.loads(path.read_bytes())["cells"])
        rows = len(re.findall(r"(?m)^    \w+ = ", text))
        expect(lab.notebook.locator('[data-verdict="right"] input:enabled')).to_have_count(rows)
        lab.page.evaluate("async () => { await jupyterapp.shell.currentWidget.sessionContext.shutdown() }")


def test_without_the_plugin_the_cell_is_the_editor(jupyter, course):
    lab = course("01-direct")
    jupyter.page.route("**/geodesy-labs/static/remoteEntry.js*", lambda route: route.abort())
    try:
        lab.page.evaluate("async () => { await jupyterapp.serviceManager.sessions.shutdownAll() }")
        lab.go_to(lab.path.relative_to(lab.folder).as_posix()).wait_until_idle()
        lab.edit("    A0 = ...", f"  A0 = {A0}")
        lab.run_all().variant_box.fill("9")
        lab.expect_verdict("A0", "right")
        expect(lab.box("c")).not_to_be_editable()
        expect(lab.notebook.locator(".geodesy-no-plugin")).to_contain_text(
            'open_lab("direct", variant=9, name="", group="")'
        )
    finally:
        jupyter.page.unroute_all()


def test_run_all_still_works_and_on_binder_the_notebook_downloads_with_one_click(course):
    lab = course("01-direct")
    expect(lab.notebook).not_to_contain_text("You are on Binder")
    lab.edit("import open_lab", "import open_lab\n%env BINDER_SERVICE_HOST=binder")
    lab.run_all()
    expect(lab.notebook.locator(".jp-RenderedImage")).to_have_count(1)
    lab.variant_box.fill("31")
    expect(lab.notebook).to_contain_text(latitude_2(31))
    lab.enter("A0", A0)
    lab.expect_verdict("A0", "right")
    with lab.page.expect_download() as download:
        lab.notebook.locator(".notice", has_text="You are on Binder").first.get_by_role("button").click()
    nbformat.validate(nbformat.read(download.value.path(), 4))
    assert saved(download.value.path(), "variant=31")


def test_the_instructor_grades_without_a_terminal(course):
    lab = course("instructor")
    with lab.page.expect_file_chooser() as chooser:
        lab.notebook.get_by_role("button", name="Students' files").click()
    chooser.value.set_files(STORED[0])
    expect(lab.notebook).to_contain_text("Students' files (1)")
    with lab.page.expect_download() as download:
        lab.notebook.get_by_role("button", name="Grade", exact=True).click()
    assert "grades.xlsx" in zipfile.ZipFile(download.value.path()).namelist()
    expect(lab.notebook).to_contain_text("19 / 19")
    with lab.page.expect_download() as download:
        lab.notebook.get_by_role("button", name="CSV table").click()
    assert len(download.value.path().read_bytes().splitlines()) == 1 + 30
