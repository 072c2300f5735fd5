"""Copy the missing notebooks to a folder, never overwriting, and open JupyterLab there."""

import argparse
import json
import os
import subprocess
import sys
import tempfile
from contextlib import suppress
from pathlib import Path

from geodesy_core.cli import DONE
from geodesy_core.text.language import _

_LOCALES = {"ru": "ru_RU", "uk": "uk_UA"}


def register(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "folder", nargs="?", type=Path, default=Path("geodesy-workbook"), metavar="DIR", help="default: %(default)s"
    )
    parser.add_argument("--no-launch", action="store_true", help="only copy the notebooks")


def run(options: argparse.Namespace) -> int:
    from geodesy_core.documents.lessons import START, install_course

    folder = options.folder.resolve()
    folders, added = install_course(folder, options.lang or "en")
    lang = options.lang or next(code for code, place in folders.items() if place == folder)
    print(_("The course is in {folder}. Files added: {count}.").format(folder=folders[lang], count=added), flush=True)
    if options.no_launch:
        return DONE
    print(_("JupyterLab opens in your browser. Keep this window open; Ctrl+C here ends it."), flush=True)
    return _launch(folder, (folders[lang] / START).relative_to(folder), lang)


def interface_settings(folder: Path, lang: str) -> dict[str, str]:
    """Write JupyterLab's defaults for the course into a folder, and return the environment that points to it."""
    settings = {
        "@jupyterlab/translation-extension:plugin": {"locale": _LOCALES.get(lang, "en")},
        "@jupyterlab/apputils-extension:notification": {"fetchNews": "false", "checkForUpdates": False},
        "@jupyterlab/notebook-extension:tracker": {"codeCellConfig": {"lineNumbers": True, "lineWrap": True}},
    }
    (folder / "labconfig").mkdir(parents=True, exist_ok=True)
    (folder / "labconfig" / "default_setting_overrides.json").write_text(json.dumps(settings), encoding="utf-8")
    return {"JUPYTER_CONFIG_PATH": os.pathsep.join(filter(None, [str(folder), os.environ.get("JUPYTER_CONFIG_PATH")]))}


def _launch(folder: Path, first: Path, lang: str) -> int:
    command = [sys.executable, "-m", "jupyterlab", "-y", f"--LabApp.default_url=/lab/tree/{first.as_posix()}"]
    if hasattr(os, "geteuid") and os.geteuid() == 0:
        command.append("--allow-root")
    with tempfile.TemporaryDirectory() as settings:
        server = subprocess.Popen(command, cwd=folder, env=os.environ | interface_settings(Path(settings), lang))
        while server.returncode is None:
            with suppress(KeyboardInterrupt):  # the server gets it too, and needs time to end its kernels
                server.wait()
    return server.returncode
