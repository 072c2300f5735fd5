"""A run of the whole suite also executes the Russian and Ukrainian notebooks, made afresh for it."""

import shutil

import pytest
from hypothesis import settings

from geodesy_core.course import OWN
from geodesy_core.documents.lessons import install_course
from geodesy_core.documents.own import FILES
from geodesy_core.text.language import set_language

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")

collect_ignore = ["labs/ru", "labs/uk"]


def pytest_configure(config):
    if config.args_source is pytest.Config.ArgsSource.TESTPATHS:
        folder = config.rootpath / "build" / "course"
        if not hasattr(config, "workerinput"):
            shutil.rmtree(folder, ignore_errors=True)
            install_course(folder, "en")
        config.args += [str(folder / "ru"), str(folder / "uk")]


@pytest.fixture(autouse=True)
def as_before_afterwards():
    yield
    set_language("en")
    FILES.clear()
    OWN.clear()
