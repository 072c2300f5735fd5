import csv

import pytest
from playwright.sync_api import expect


def test_a_catalogue_is_uploaded_converted_and_downloaded(course, tmp_path):
    lab = course("05-zone-transfer")
    panel = lab.notebook.locator(".geodesy-converter")
    expect(panel).to_contain_text("Points converted: 6.")

    mine = tmp_path / "mine.csv"
    mine.write_bytes("Пункт;X;Y\nГора;5 526 832,803;209 718,824\n".encode("cp1251"))
    with lab.page.expect_file_chooser() as chooser:
        panel.get_by_role("button", name="Upload").click()
    chooser.value.set_files(mine)
    expect(panel).to_contain_text("y has no zone number")
    for label, system in (("From system", "cm:24"), ("To system", "cm:27")):
        panel.get_by_label(label).fill(system)
        panel.get_by_label(label).press("Enter")
    expect(panel).to_contain_text("L₀ = 27°")

    with lab.page.expect_download() as download:
        panel.get_by_role("button", name="Download CSV").click()
    (point,) = csv.DictReader(download.value.path().read_text(encoding="utf-8").splitlines())
    assert point["name"] == "Гора"
    assert (float(point["x"]), float(point["y"])) == pytest.approx((5_522_757.110, -6_085.637), abs=0.001)
