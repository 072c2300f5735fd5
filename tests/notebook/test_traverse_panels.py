import base64
import datetime
import re

import pytest

from geodesy_core.notebook import open_lab, traverse
from tests.support import ROOT


@pytest.fixture
def lab(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return open_lab("traverse", 7)


def upload(panel, name, content):
    now = datetime.datetime.now(datetime.UTC)
    file = {"name": name, "type": "", "size": len(content), "content": memoryview(content), "last_modified": now}
    panel.upload.value = (file,)


def test_an_upload_is_kept_and_comes_back_on_a_rerun(lab):
    panel = traverse.OwnTraverse(lab)
    content = (ROOT / "labs/data/traverse-closed.csv").read_bytes().replace(b"P2", b"<b>P2")
    upload(panel, "field.csv", content)
    assert "first-bearing" in panel.result.value
    panel.boxes["first_bearing"].value = "24 03"
    assert "&lt;b&gt;P2" in panel.result.value
    assert "12.4277" in panel.result.value
    rerun = traverse.OwnTraverse(eval(lab.opening.call))
    assert rerun.result.value == panel.result.value
    rerun.downloads.buttons["dxf"].click()
    link = re.search('download="field.dxf" href=".*?base64,(.*?)"', rerun.downloads.status.value)
    assert b"TRAVERSE" in base64.b64decode(link[1])


def test_a_bad_upload_is_refused_and_not_kept(lab):
    panel = traverse.OwnTraverse(lab)
    upload(panel, "notes.csv", b"a,b\n1,2\n")
    assert "notes.csv has no column" in panel.result.value
    assert lab.opening.data == {}


def test_each_sample_comes_with_its_options(lab):
    panel = traverse.OwnTraverse(lab)
    for button, expected in zip(panel.samples, ("✓ Linear", "P4–P5 (off", "left-hand angles"), strict=True):
        button.click()
        assert expected in panel.result.value
    assert "✗" not in panel.result.value


def test_a_hidden_solution_is_not_given_away_by_the_plan(tmp_path, monkeypatch):
    (tmp_path / "course.toml").write_text("reveal = false", encoding="utf-8")
    monkeypatch.chdir(tmp_path)
    shown = []
    monkeypatch.setattr(traverse, "display", shown.append)
    traverse.plan_downloads(open_lab("traverse", 7))
    shown[0].buttons["svg"].click()
    assert "drawn from your own rows" in shown[0].status.value
