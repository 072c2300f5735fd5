import json
import os
import re
import shutil
import subprocess
import sys

import nbformat
import pytest

from geodesy_core.documents import translations
from geodesy_core.documents.lessons import MATHS, START, install_course, lesson, lesson_names
from tests.support import ROOT


@pytest.mark.parametrize("lang", translations.TRANSLATED)
@pytest.mark.parametrize("domain", translations.DOMAINS)
def test_translations_are_complete_and_current(lang, domain):
    assert translations.problems(lang, domain) == []


def test_the_translation_check_can_fail(monkeypatch):
    monkeypatch.setattr(translations, "english", lambda domain: {"New": [], "Find $x$": []})
    monkeypatch.setattr(translations, "translations", lambda code, domain: {"Old": "Старе", "Find $x$": "Знайдіть $y$"})
    assert translations.problems("uk", "lessons") == [
        "missing: New",
        "stale: Old",
        "a formula or placeholder differs: Find $x$",
    ]


@pytest.mark.parametrize("lang", translations.TRANSLATED)
def test_localised_lessons_have_no_english_sentences_and_write_tg(lang):
    for name in lesson_names():
        notebook = lesson(name, lang)
        nbformat.validate(notebook)
        text = "\n".join("".join(cell["source"]) for cell in notebook["cells"])
        assert not re.findall(r"\b(?:the|and|with|your|of)\b", re.sub(r"`.*?`", "", text)), name
        assert not [maths for maths in MATHS.findall(text) if re.search(r"\\(tan|cot)\b|\d\.\d", maths)], name


@pytest.mark.parametrize("lang", ["en", "uk"])
def test_every_link_leads_to_a_file(tmp_path, lang):
    folders, _added = install_course(tmp_path, lang)
    assert folders[lang] == tmp_path
    for path in tmp_path.rglob("*.ipynb"):
        for target in re.findall(r"\]\(([\w./-]+)\)", path.read_text(encoding="utf-8")):
            assert (path.parent / target).is_file(), (path, target)


def test_only_missing_files_are_added(tmp_path):
    install_course(tmp_path, "ru")
    (tmp_path / "01-direct.ipynb").write_text("my work", encoding="utf-8")
    (tmp_path / START).unlink()
    folders, added = install_course(tmp_path, "en")
    assert (added, folders["en"]) == (1, tmp_path / "en")
    assert (tmp_path / "01-direct.ipynb").read_text(encoding="utf-8") == "my work"
    assert json.loads((tmp_path / START).read_bytes())["metadata"]["geodesy_labs"] == {"lang": "ru"}


def test_a_spoiled_coefficient_turns_the_notebook_red(tmp_path):
    shutil.copytree(ROOT / "geodesy_core", tmp_path / "geodesy_core")
    shutil.copytree(ROOT / "labs", tmp_path / "labs")
    shutil.copy(ROOT / "labs" / "01-direct.ipynb", tmp_path)
    module = tmp_path / "geodesy_core" / "course" / "lab01_direct.py"
    module.write_bytes(module.read_bytes().replace(b"5354.469", b"5354.496"))
    command = [sys.executable, "-m", "pytest", "--nbval-lax", "--nbval-current-env", "01-direct.ipynb"]
    run = subprocess.run(command, cwd=tmp_path, env=os.environ | {"PYTHONPATH": str(tmp_path)}, capture_output=True)
    assert run.returncode == 1
    assert b"not reproduced: B" in run.stdout
    assert b"1 failed" in run.stdout
