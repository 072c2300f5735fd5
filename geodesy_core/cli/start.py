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
    parser.add_argument("--refresh", action="store_true", help="replace older lessons, carrying the work over")


def run(options: argparse.Namespace) -> int:
    from geodesy_core.documents.lessons import START, install_course

    folder = options.folder.resolve()
    course = _course_file()
    _renew_course_files(folder, course, options.refresh)
    folders, added = install_course(folder, options.lang or "en", course)
    lang = options.lang or next(code for code, place in folders.items() if place == folder)
    print(_("The course is in {folder}. Files added: {count}.").format(folder=folders[lang], count=added), flush=True)
    _renew(folders, options.refresh)
    if options.no_launch:
        return DONE
    print(_("JupyterLab opens in your browser. Keep this window open; Ctrl+C here ends it."), flush=True)
    return _launch(folder, (folders[lang] / START).relative_to(folder), lang)


def _course_file() -> Path | None:
    from geodesy_core.documents.settings import FILE_NAME

    return next((path for path in (Path(FILE_NAME), Path("labs", FILE_NAME)) if path.is_file()), None)


def _renew_course_files(folder: Path, course: Path | None, wanted: bool) -> None:
    from geodesy_core.documents.lessons import settings_files
    from geodesy_core.documents.refresh import differing_copies, replace_keeping

    copies = {folder / name: content for name, content in settings_files(course).items()}
    differing = {path: content for path, content in copies.items() if path.is_file() and path.read_bytes() != content}
    for path, content in (differing | differing_copies(folder)).items():
        if wanted:
            replace_keeping(path, content)
        else:
            print(_("{file} differs from the one here. To replace it, add --refresh.").format(file=path), flush=True)


def _renew(folders: dict[str, Path], wanted: bool) -> None:
    from geodesy_core.documents.lessons import lacking_parts
    from geodesy_core.documents.refresh import KEPT, outdated, refresh

    older = list(dict.fromkeys([*outdated(folders), *lacking_parts(folders)]))
    if older and wanted:
        for lang, path in older:
            refresh(path, lang, folders)
        message = _("Lessons renewed, with your work and answers: {count}. The old files are kept in {folder}.")
        print(message.format(count=len(older), folder=KEPT), flush=True)
    elif older:
        message = _(
            "Lessons older than the package's: {count}. They still work. To renew them and keep your work, add --refresh."
        )
        print(message.format(count=len(older)), flush=True)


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
        # No Python file in the folder may pose as Jupyter's, or as the kernel's.
        environment = os.environ | interface_settings(Path(settings), lang) | {"PYTHONSAFEPATH": "1"}
        server = subprocess.Popen(command, cwd=folder, env=environment)
        while server.returncode is None:
            with suppress(KeyboardInterrupt):  # the server gets it too, and needs time to end its kernels
                server.wait()
    return server.returncode
