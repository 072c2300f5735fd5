"""The instructor's notebook: settings, handout, grading and keys without a terminal."""

import io
import tempfile
import zipfile
from collections.abc import Callable
from functools import partial, wraps
from html import escape
from pathlib import Path

import ipywidgets as widgets

from geodesy_core.course import find_lab
from geodesy_core.documents import keys
from geodesy_core.documents.settings import FILE_NAME, find_settings, read_settings
from geodesy_core.grading.batch import Batch, unsandboxed_warning
from geodesy_core.grading.collect import KEPT
from geodesy_core.grading.course_file import settings_for, settings_used
from geodesy_core.grading.feedback import Link, class_summary, grades_html, no_link
from geodesy_core.grading.handout import ROSTER, Handout
from geodesy_core.grading.moodle import Worksheet
from geodesy_core.grading.overrides import add_override
from geodesy_core.grading.roster import Roster
from geodesy_core.grading.term_pages import defence_paths, term_html
from geodesy_core.grading.workers import is_sandboxed
from geodesy_core.notebook.course_form import CourseForm
from geodesy_core.notebook.parts import button, download_button, row_of, text_box, uploads
from geodesy_core.notebook.saving import offer_file
from geodesy_core.sheet import page
from geodesy_core.text.errors import InputError
from geodesy_core.text.language import _, set_language

_WIDE = {"width": "auto"}
_HANDOUT = Path("handout")


def _zipped(folder: Path) -> bytes:
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
        for path in sorted(path for path in folder.rglob("*") if KEPT not in path.relative_to(folder).parts):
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


def _lab_list(*first: tuple[str, str]) -> widgets.Dropdown:
    labs = [(lab.heading, lab.name) for lab in find_settings(Path.cwd()).course_labs()]
    return widgets.Dropdown(options=[*first, *labs], layout={"width": "36em"})


@_panel
def settings_panel(lang: str = "en") -> widgets.Widget:
    """Once there is a handout, its settings are the ones that count."""
    handed_out = _HANDOUT / FILE_NAME
    return CourseForm(read_settings(handed_out) if handed_out.is_file() else find_settings(Path.cwd()), handed_out)


@_panel
def handout_panel(lang: str = "en") -> widgets.Widget:
    roster, status = widgets.FileUpload(description=_("Roster"), layout=_WIDE), widgets.HTML()
    lab, place = _lab_list((_("All the course's labs"), "")), text_box(_("Save the files in:"), str(_HANDOUT), "26em")

    def give(as_workbooks: bool) -> str:
        folder = Path(place.value.strip() or _HANDOUT)
        if not (
            source := next(iter(uploads(roster)), None) or (folder / ROSTER if (folder / ROSTER).is_file() else None)
        ):
            raise InputError(_("Choose the roster first."))
        handout = Handout(folder, find_settings(Path.cwd()), [find_lab(lab.value)] if lab.value else [], as_workbooks)
        summary = page.paragraph(handout.summary(handout.give(Roster(source))))
        link = offer_file(f"{folder.resolve().name}.zip", _zipped(folder))
        return f"{''.join(map(page.notice, handout.notices))}{summary}<p>{link}</p>"

    kinds = {False: _("Hand out notebooks"), True: _("Hand out Excel workbooks")}
    buttons = [button(label, partial(give, kind), status) for kind, label in kinds.items()]
    return widgets.VBox([row_of(roster, lab), place, row_of(*buttons), status])


@_panel
def grading_panel(lang: str = "en") -> widgets.Widget:
    return _Grading()


class _Grading(widgets.VBox):
    def __init__(self) -> None:
        accepted = ".ipynb,.xlsx,.zip"
        self.work = widgets.FileUpload(description=_("Students' files"), accept=accepted, multiple=True, layout=_WIDE)
        self.roster = widgets.FileUpload(description=_("Roster, if any"), layout=_WIDE)
        self.worksheet = widgets.FileUpload(description=_("Moodle worksheet, if any"), layout=_WIDE)
        self.place = text_box(_("or a folder or zip in the file list:"), "", "34em")
        self.lab = _lab_list((_("The assignment: whatever most have handed in"), ""))
        self.handout = text_box(_("Roster and settings from the handout in:"), str(_HANDOUT), "30em")
        self.results = text_box(_("Save the results in:"), "grades", "26em")
        self.bar, self.status = widgets.IntProgress(), widgets.HTML()
        self.start = button(_("Grade"), self._grade, self.status)
        self.start.button_style = "primary"
        fields = {_("Student"): "24em", _("Group"): "12em", _("Lab"): "10em", _("Marks"): "10em", _("Reason"): "36em"}
        self.override = [text_box(label, "", width) for label, width in fields.items()]
        self.set_by_hand = button(_("Add to overrides.csv"), self._override, self.status)
        by_hand = widgets.Accordion([row_of(*self.override, self.set_by_hand)], titles=[_("Set a mark by hand")])
        warning = widgets.HTML("" if is_sandboxed() else page.block(page.notice(unsandboxed_warning())))
        files = [warning, row_of(self.work, self.place), row_of(self.roster, self.worksheet), self.lab]
        again = button(_("Update the register"), lambda: self._run([]), self.status)
        buttons = row_of(self.start, again, self.bar)
        super().__init__([*files, row_of(self.handout, self.results), buttons, by_hand, self.status])

    @property
    def _folder(self) -> Path:
        return Path(self.results.value.strip() or "grades")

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
        add_override(self._folder, [box.value.strip() for box in self.override])
        return self._run([])

    def _run(self, paths: list[Path]) -> str:
        def advance(done: int, total: int) -> None:
            self.bar.max, self.bar.value = total, done

        named = self.handout.value.strip()
        handout = Path(named) if named and (named != str(_HANDOUT) or (_HANDOUT / ROSTER).is_file()) else None
        settings, warnings = settings_for(paths, handout and handout / FILE_NAME)
        batch = Batch(self._folder, settings, labs=[self.lab.value] if self.lab.value else [], warn=warnings.extend)
        batch.roster = next(map(Roster, uploads(self.roster)), None) or (Roster(handout / ROSTER) if handout else None)
        batch.worksheet = next(map(Worksheet, uploads(self.worksheet)), None)
        grades = batch.grade(paths, progress=advance)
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
    lab = _lab_list()
    variants, status = text_box(_("Variants"), "1-30", "16em"), widgets.HTML()

    def make(suffix: str) -> tuple[str, bytes]:
        settings, chosen = find_settings(Path.cwd()), find_lab(lab.value)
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
