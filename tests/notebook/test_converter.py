import datetime

import pytest

from geodesy_core.notebook.converter import LARGEST, ConverterPanel
from tests.support import ROOT


@pytest.fixture
def panel(monkeypatch):
    monkeypatch.chdir(ROOT / "labs")
    return ConverterPanel()


def upload(panel, content):
    now = datetime.datetime.now(datetime.UTC)
    sent = {"name": "mine.csv", "type": "", "size": len(content), "content": memoryview(content), "last_modified": now}
    panel.upload.value = (sent,)


def test_it_opens_on_the_sample_and_follows_the_boxes(panel):
    assert "6° zone 8" in panel.result.value
    assert "Points converted: 6." in panel.result.value
    panel.target.value = "wgs84"
    assert "EPSG:5044" in panel.result.value
    panel.target.value = "mars"
    assert "no system “mars”" in panel.result.value


def test_an_upload_is_shown_as_text_and_may_be_sent_again(panel):
    upload(panel, b"name,x,y\n<b>A</b>,6100000,7690000\n")
    assert "&lt;b&gt;A" in panel.result.value
    upload(panel, b"name,x,y\nA,7690000,6100000\n")
    assert "mine.csv, row 2: x and y seem to be swapped" in panel.result.value


def test_too_large_a_file_is_refused(panel):
    upload(panel, b"1" * (LARGEST + 1))
    assert "the limit is 8 MB" in panel.result.value
