"""The instructor's notebook: settings, handout, grading and keys without a terminal."""

import io
import tempfile
import zipfile
from collections.abc import Callable
from functools import partial, wraps
from html import escape
from pathlib import Path
from typing import Any

import ipywidgets as widgets

from geodesy_core.course import find_lab
from geodesy_core.documents import keys
from geodesy_core.documents.own import find_own_labs
from geodesy_core.documents.settings import FILE_NAME, Settings, find_settings
from geodesy_core.grading.batch import Batch, unsandboxed_warning
from geodesy_core.grading.course_file import settings_for, settings_used
from geodesy_core.grading.feedback import Link, class_summary, grades_html, no_link
from geodesy_core.grading.handout import Handout
from geodesy_core.grading.moodle import Worksheet
from geodesy_core.grading.overrides import add_override
from geodesy_core.grading.roster import ROSTER, Roster
from geodesy_core.grading.term import stored_register
from geodesy_core.grading.term_pages import defence_paths, term_html
from geodesy_core.grading.workers import is_sandboxed
from geodesy_core.notebook.course_form import CourseForm
from geodesy_core.notebook.desk import desk_in
from geodesy_core.notebook.parts import button, download_button, row_of, text_box, uploads
from geodesy_core.notebook.saving import offer_file
from geodesy_core.sheet import page
from geodesy_core.text.errors import InputError
from geodesy_core.text.language import _, set_language

_WIDE = {"width": "auto"}
_USUAL_VARIANTS = 30


def _zipped(folder: Path) -> bytes:
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
        for path in sorted(folder.rglob("*")):
            archive.write(path, path.relative_to(folder))
    return content.getvalue()


def _links_into(folder: Path) -> Link:
    """The plugin opens these, by their paths from the notebook. Jupyter may not reach a folder elsewhere."""
    if not folder.resolve().is_relative_to(here := Path.cwd().resolve()):
        return no_link

    def link(text: str, path: str) -> str:
        address = escape((folder.resolve().relative_to(here) / path).as_posix())
        return f'<a href="{address}" data-geodesy-open>{escape(text)}</a>' if path else escape(text)

    return link


def _panel(build: Callable[[str], widgets.Widget]) -> Callable[..., widgets.Widget]:
    """A mistake in course.toml is shown in the panel's place."""

    @wraps(build)
    def panel(lang: str = "en") -> widgets.Widget:
        set_language(lang)
        try:
            return build(lang)
        except InputError as error:
            return widgets.HTML(page.block(page.notice(str(error), "bad")))

    return panel


def _offer(choice: widgets.Dropdown, options: list[tuple[str, Any]]) -> None:
    """What is chosen stays chosen."""
    if list(choice.options) != options:
        chosen, values = choice.value, [value for _label, value in options]
        choice.options = options
        choice.value = chosen if chosen in values else next(iter(values), None)


def _lab_list(*first: tuple[str, str]) -> widgets.Dropdown:
    desk, choice = desk_in(Path.cwd()), widgets.Dropdown(layout={"width": "36em"})
    desk.watch(lambda: _offer(choice, [*first, *((lab.heading, lab.name) for lab in desk.settings().course_labs())]))
    return choice


def _folder_box(label: str, name: str, width: str) -> widgets.Text:
    """It shows the same folder in every panel."""
    box = text_box(label, "", width)
    widgets.link((desk_in(Path.cwd()), name), (box, "value"))
    return box


@_panel
def settings_panel(lang: str = "en") -> widgets.Widget:
    desk = desk_in(Path.cwd())
    form = CourseForm(desk.settings, desk.changed)
    desk.watch(form.follow)
    return form


@_panel
def handout_panel(lang: str = "en") -> widgets.Widget:
    desk = desk_in(Path.cwd())
    roster, status = widgets.FileUpload(description=_("Roster"), layout=_WIDE), widgets.HTML()
    lab, place = _lab_list((_("All the course's labs"), "")), _folder_box(_("Save the files in:"), "handout", "26em")
    place.placeholder = str(desk.handout_folder)

    def give(*, as_workbooks: bool = False, refresh: bool = False) -> str:
        folder = desk.handout_folder
        if not (
            source := next(iter(uploads(roster)), None) or (folder / ROSTER if (folder / ROSTER).is_file() else None)
        ):
            raise InputError(_("Choose the roster first."))
        home, is_begun = desk.home, (folder / FILE_NAME).is_file()
        find_own_labs(home)
        settings = Settings() if is_begun else find_settings(Path.cwd())
        labs = [find_lab(lab.value)] if lab.value and not refresh else []
        handout = Handout(folder, settings, labs, as_workbooks, refresh, home)
        if not is_begun and (other := desk.found_handout()):
            text = _("There is already a handout in {folder}. This is a second one, with variants of its own.")
            handout.notices.append(text.format(folder=other))
        summary = page.paragraph(handout.summary(handout.give(Roster(source))))
        desk.changed()
        link = offer_file(f"{folder.resolve().name}.zip", _zipped(folder))
        return f"{''.join(map(page.notice, handout.notices))}{summary}<p>{link}</p>"

    buttons = [
        button(_("Hand out notebooks"), give, status),
        button(_("Hand out Excel workbooks"), partial(give, as_workbooks=True), status),
        button(_("Renew what was handed out"), partial(give, refresh=True), status),
    ]
    return widgets.VBox([row_of(roster, lab), place, row_of(*buttons), status])


@_panel
def grading_panel(lang: str = "en") -> widgets.Widget:
    return _Grading()


class _Grading(widgets.VBox):
    def __init__(self) -> None:
        self._desk = desk_in(Path.cwd())
        accepted = ".ipynb,.xlsx,.zip"
        self.work = widgets.FileUpload(description=_("Students' files"), accept=accepted, multiple=True, layout=_WIDE)
        self.roster = widgets.FileUpload(description=_("Roster, if any"), layout=_WIDE)
        self.worksheet = widgets.FileUpload(description=_("Moodle worksheet, if any"), layout=_WIDE)
        self.place = text_box(_("or a folder or zip in the file list:"), "", "34em")
        self.lab = _lab_list((_("The assignment: whatever most have handed in"), ""))
        self.handout = _folder_box(_("Roster and settings from the handout in:"), "handout", "30em")
        self.results = _folder_box(_("Save the results in:"), "term", "26em")
        self.bar, self.status = widgets.IntProgress(), widgets.HTML()
        self.start = button(_("Grade"), self._grade, self.status)
        self.start.button_style = "primary"
        self.student, self.marked_lab = widgets.Dropdown(layout={"width": "26em"}), _lab_list()
        self.mark, self.reason = text_box(_("Marks"), "", "10em"), text_box(_("Reason"), "", "36em")
        self._desk.watch(self._list_students)
        self.set_by_hand = button(_("Add to overrides.csv"), self._override, self.status)
        override = row_of(self.student, self.marked_lab, self.mark, self.reason, self.set_by_hand)
        by_hand = widgets.Accordion([override], titles=[_("Set a mark by hand")])
        warning = widgets.HTML("" if is_sandboxed() else page.block(page.notice(unsandboxed_warning())))
        files = [warning, row_of(self.work, self.place), row_of(self.roster, self.worksheet), self.lab]
        again = button(_("Update the register"), lambda: self._run([]), self.status)
        buttons = row_of(self.start, again, self.bar)
        super().__init__([*files, row_of(self.handout, self.results), buttons, by_hand, self.status])

    @property
    def _folder(self) -> Path:
        return self._desk.term_folder

    def _list_students(self) -> None:
        lines = stored_register(self._folder, self._desk.settings()).lines
        students = [(" · ".join(filter(None, [it.student, it.group])), (it.student, it.group)) for it in lines]
        _offer(self.student, [(_("Choose a student"), ()), *students])

    def _grade(self) -> str:
        if not (self.work.value or self.place.value.strip()):
            raise InputError(_("Choose the students' files first, or name their folder."))
        with tempfile.TemporaryDirectory() as uploaded:
            paths = [Path(self.place.value.strip())] if self.place.value.strip() else []
            for number, upload in enumerate(uploads(self.work)):
                paths.append(Path(uploaded, str(number), upload.name))
                paths[-1].parent.mkdir()
                paths[-1].write_bytes(upload.content)
            return self._run(paths)

    def _override(self) -> str:
        if not self.student.value:
            raise InputError(_("Choose the student first. The list fills once something has been graded."))
        cells = [*self.student.value, self.marked_lab.value, self.mark.value.strip(), self.reason.value.strip()]
        add_override(self._folder, cells, stored_register(self._folder, self._settings([])[0]).line_for)
        return self._run([])

    def _settings(self, paths: list[Path]) -> tuple[Settings, list[str]]:
        handout = self._desk.named_handout()
        return settings_for(paths, handout and handout / FILE_NAME, term=self._folder)

    def _run(self, paths: list[Path]) -> str:
        def advance(done: int, total: int) -> None:
            self.bar.max, self.bar.value = total, done

        settings, warnings = self._settings(paths)
        handout = self._desk.named_handout()
        batch = Batch(self._folder, settings, labs=[self.lab.value] if self.lab.value else [], warn=warnings.extend)
        batch.roster = next(map(Roster, uploads(self.roster)), None) or (Roster(handout / ROSTER) if handout else None)
        batch.worksheet = next(map(Worksheet, uploads(self.worksheet)), None)
        grades = batch.grade(paths, progress=advance)
        self._desk.changed()
        link = offer_file(f"{self._folder.resolve().name}.zip", _zipped(self._folder))
        register, links = batch.term.register, _links_into(self._folder)
        return (
            page.paragraph(settings_used(settings))
            + f"<p>{_('The gradebook and all feedback pages:')} {link}</p>"
            + term_html(register, batch.term.copies, warnings, defence_paths(register), links)
            + f"<h2>{_('The latest run')}</h2>{grades_html(grades, links=links)}{class_summary(grades)}"
        )


@_panel
def key_panel(lang: str = "en") -> widgets.Widget:
    if not find_settings(Path.cwd()).reveal:
        text = _("Keys are off here, because course.toml says reveal = false. Remove that line in your own copy.")
        return widgets.HTML(page.block(page.notice(text)))
    desk, lab = desk_in(Path.cwd()), _lab_list()
    variants, status = text_box(_("Variants"), "", "16em"), widgets.HTML()

    variants.placeholder = ""

    def suggest() -> None:
        """What the instructor has typed stays."""
        if lab.value:
            usual = f"1-{min(_USUAL_VARIANTS, len(desk.settings().as_set(find_lab(lab.value)).variants))}"
            variants.value = usual if variants.value == variants.placeholder else variants.value
            variants.placeholder = usual

    desk.watch(suggest)
    lab.observe(lambda _change: desk.changed(), "value")

    def make(suffix: str) -> tuple[str, bytes]:
        settings, chosen = desk.settings(), find_lab(lab.value)
        solutions = [settings.solve(chosen, variant) for variant in keys.read_variants(variants.value)]
        name = f"{chosen.slug}-key{suffix}"
        if suffix != ".zip":
            return name, keys.key_bytes(solutions, Path(name), settings)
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
