import shutil

import pytest

from geodesy_core.documents.lessons import as_text, lesson
from tests.jupyterlab import jupyterlab
from tests.support import ROOT, program


@pytest.fixture(scope="session")
def jupyter(tmp_path_factory):
    """One server and one page for all browser tests."""
    chromium = program("chromium", "chromium-browser", "google-chrome")
    folder = tmp_path_factory.mktemp("course")
    shutil.copytree(ROOT / "labs", folder, dirs_exist_ok=True)
    with jupyterlab(folder, chromium, PYTHONSAFEPATH="1") as lab:
        yield lab


@pytest.fixture
def course(jupyter, tmp_path):
    """course("01-direct") opens that lesson in a new course folder. Its kernel ends with the test.

    `change` may alter the notebook first.
    """
    folder = jupyter.folder / tmp_path.name
    shutil.copytree(ROOT / "labs" / "data", folder / "data")

    def open_copy(slug, lang="en", change=lambda notebook: None):
        jupyter.path = folder / f"{slug}.ipynb"
        notebook = lesson(f"{slug}.ipynb", lang)
        change(notebook)
        jupyter.path.write_text(as_text(notebook), encoding="utf-8")
        return jupyter.open(f"{folder.name}/{slug}.ipynb")

    open_copy.folder = folder
    yield open_copy
    jupyter.page.evaluate("async () => { await window.jupyterapp?.serviceManager.sessions.shutdownAll() }")
