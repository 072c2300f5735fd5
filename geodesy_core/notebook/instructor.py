"""The instructor's notebook: grading and keys without a terminal."""

import io
import tempfile
import zipfile
from datetime import datetime
from functools import partial
from pathlib import Path

import ipywidgets as widgets

from geodesy_core.course import all_labs, find_lab
from geodesy_core.documents import keys
from geodesy_core.documents.settings import find_settings
from geodesy_core.grading.batch import Batch, unsandboxed_warning
from geodesy_core.grading.feedback import class_summary, grades_html
from geodesy_core.grading.moodle import Worksheet
from geodesy_core.grading.roster import Roster
from geodesy_core.grading.workers import is_sandboxed
from geodesy_core.notebook.parts import button, download_button, row_of, text_box, uploads
from geodesy_core.notebook.saving import offer_file
from geodesy_core.sheet import page
from geodesy_core.text.errors import InputError
from geodesy_core.text.language import _, set_language


def _zipped(folder: Path) -> bytes:
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
        for path in sorted(folder.rglob("*")):
            archive.write(path, path.relative_to(folder))
    return content.getvalue()


def grading_panel(lang: str = "en") -> widgets.Widget:
    set_language(lang)
    wide = {"width": "auto"}
    work = widgets.FileUpload(description=_("Students' files"), accept=".ipynb,.xlsx,.zip", multiple=True, layout=wide)
    roster = widgets.FileUpload(description=_("Roster, if any"), layout=wide)
    worksheet = widgets.FileUpload(description=_("Moodle worksheet, if any"), layout=wide)
    place = text_box(_("or a folder or zip in the file list:"), "", "34em")
    results = text_box(_("Save the results in:"), f"grades-{datetime.now():%Y-%m-%d-%H%M}", "26em")
    bar, status = widgets.IntProgress(), widgets.HTML()

    def advance(done: int, total: int) -> None:
        bar.max, bar.value = total, done

    def grade() -> str:
        if not (work.value or place.value.strip()):
            raise InputError(_("Choose the students' files first, or name their folder."))
        folder = Path(results.value.strip() or "grades")
        batch = Batch(folder, find_settings(Path.cwd()))
        batch.roster = next(map(Roster, uploads(roster)), None)
        batch.worksheet = next(map(Worksheet, uploads(worksheet)), None)
        with tempfile.TemporaryDirectory() as uploaded:
            paths = [Path(place.value.strip())] if place.value.strip() else []
            for number, upload in enumerate(uploads(work)):
                paths.append(Path(uploaded, str(number), upload.name))
                paths[-1].parent.mkdir()
                paths[-1].write_bytes(upload.content)
            grades = batch.grade(paths, progress=advance)
        link = offer_file(f"{folder.resolve().name}.zip", _zipped(folder))
        tables = grades_html(grades, links=False) + class_summary(grades)
        return f"<p>{_('The gradebook and all feedback pages:')} {link}</p>{tables}"

    warning = widgets.HTML("" if is_sandboxed() else page.block(page.notice(unsandboxed_warning())))
    start = button(_("Grade"), grade, status)
    start.button_style = "primary"
    return widgets.VBox([warning, row_of(work, place), row_of(roster, worksheet), results, row_of(start, bar), status])


def key_panel(lang: str = "en") -> widgets.Widget:
    set_language(lang)
    if not find_settings(Path.cwd()).reveal:
        text = _("Keys are off here, because course.toml says reveal = false. Remove that line in your own copy.")
        return widgets.HTML(page.block(page.notice(text)))
    lab = widgets.Dropdown(options=[(each.heading, each.name) for each in all_labs()], layout={"width": "36em"})
    variants, status = text_box(_("Variants"), "1-30", "16em"), widgets.HTML()

    def make(suffix: str) -> tuple[str, bytes]:
        chosen = find_lab(lab.value)
        solutions = [chosen.solve(variant) for variant in keys.read_variants(variants.value)]
        name = f"{chosen.slug}-key{suffix}"
        if suffix != ".zip":
            return name, keys.key_bytes(solutions, Path(name), find_settings(Path.cwd()))
        with tempfile.TemporaryDirectory() as folder:
            keys.write_solved_notebooks(solutions, Path(folder))
            return name, _zipped(Path(folder))

    kinds = {
        ".xlsx": _("Excel table"),
        ".csv": _("CSV table"),
        ".xml": _("Moodle questions"),
        ".zip": _("Solved notebooks"),
    }
    buttons = [download_button(label, partial(make, suffix), status) for suffix, label in kinds.items()]
    return widgets.VBox([row_of(lab, variants), row_of(*buttons), status])
