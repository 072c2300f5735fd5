import datetime

from geodesy_core.notebook.adjustment import NetworkPanel
from tests.support import ROOT


def test_the_panel_follows_the_file_and_uploads(monkeypatch):
    monkeypatch.chdir(ROOT / "labs")
    panel = NetworkPanel()
    assert "<img" in panel.result.value and "Tower" in panel.result.value
    panel.file.value = "missing.csv"
    assert "There is no file" in panel.result.value
    for height, expected in ((b"10", "11.5000"), (b"20", "21.5000")):
        content = memoryview(b"type,from,to,value\nfixed,A,," + height + b"\nlevelling,A,<b>,1.5\n")
        sent = {"name": "own.csv", "type": "", "size": len(content), "content": content}
        panel.upload.value = [sent | {"last_modified": datetime.datetime.now(datetime.UTC)}]
        assert expected in panel.result.value and "&lt;b&gt;" in panel.result.value
