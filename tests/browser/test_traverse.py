from playwright.sync_api import expect

from tests.support import ROOT


def test_an_uploaded_traverse_survives_a_restart_and_its_plan_downloads(course):
    lab = course("08-traverse")
    panel = lab.notebook.locator(".geodesy-traverse")
    with lab.page.expect_file_chooser() as chooser:
        panel.locator(".widget-upload").click()
    chooser.value.set_files(ROOT / "labs/data/traverse-connecting.csv")
    expect(panel).to_contain_text("It closes with left-hand angles")
    panel.get_by_label("Left-hand angles").check()
    expect(lab.notebook).to_contain_text('"left": True')
    lab.restart()
    lab.run_all()
    expect(panel).to_contain_text("✓ Linear misclosure")
    with lab.page.expect_download() as download:
        panel.get_by_role("button", name="PDF").click()
    assert download.value.path().read_bytes().startswith(b"%PDF")
