import shutil

import pytest

from tests.jupyterlab import jupyterlab
from tests.support import ROOT, program


@pytest.fixture(scope="session")
def jupyter(tmp_path_factory):
    """One server and one page for all browser tests."""
    chromium = program("chromium", "chromium-browser", "google-chrome")
    folder = tmp_path_factory.mktemp("course")
    shutil.copytree(ROOT / "labs", folder, dirs_exist_ok=True)
    with jupyterlab(folder, chromium) as lab:
        yield lab


@pytest.fixture
def course(jupyter, request):
    """course("01-direct") opens a fresh copy of that notebook and runs it. Its kernel ends with the test."""

    def open_copy(slug):
        jupyter.path = jupyter.folder / f"{request.node.originalname}-{request.node.parent.name[:-3]}.ipynb"
        shutil.copy(ROOT / "labs" / f"{slug}.ipynb", jupyter.path)
        return jupyter.open(jupyter.path.name).run_all()

    yield open_copy
    jupyter.page.evaluate("async () => { await window.jupyterapp?.serviceManager.sessions.shutdownAll() }")
