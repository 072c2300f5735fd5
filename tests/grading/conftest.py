import shlex

import pytest

from geodesy_core import course
from geodesy_core.cli import main
from geodesy_core.documents.own import FILES


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    """A command in an empty folder. Returns all that it printed."""
    monkeypatch.chdir(tmp_path)

    def command(line, status=0):
        code, printed = main(shlex.split(line)), "".join(capsys.readouterr())
        assert code == status, printed
        return printed

    yield command
    FILES.clear()
    course.OWN.clear()
