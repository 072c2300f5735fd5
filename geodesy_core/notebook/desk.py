"""The folders that the instructor's panels share: the handout and the term."""

from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path

from traitlets import HasTraits, Unicode

from geodesy_core.documents.own import find_own_labs
from geodesy_core.documents.settings import FILE_NAME, Settings, find_settings, read_settings
from geodesy_core.grading.collect import JOURNAL
from geodesy_core.grading.course_file import terms_course
from geodesy_core.grading.roster import ROSTER
from geodesy_core.text.errors import InputError
from geodesy_core.text.language import _

_PLACES = (Path(), Path(".."))
"""The notebook lies in the course folder, and commands are run in the folder above."""


def _is_a_handout(folder: Path) -> bool:
    return (folder / ROSTER).is_file() and (folder / FILE_NAME).is_file()


class Desk(HasTraits):
    handout = Unicode()
    """Empty while there is none, and where the term has settings of its own."""
    term = Unicode()

    def __init__(self) -> None:
        super().__init__()
        self._watchers: list[Callable[[], object]] = []
        self._suggested = {"term": "", "handout": ""}
        self._look()
        self.observe(lambda _change: self.changed(), "term")
        self.observe(lambda _change: self._tell(), "handout")

    @property
    def term_folder(self) -> Path:
        return Path(self.term.strip() or "term")

    @property
    def handout_folder(self) -> Path:
        """Where to hand out."""
        return Path(self.handout.strip() or self.found_handout() or "handout")

    @property
    def home(self) -> Path:
        """The folder that the handout was made from, whose lab files are the originals."""
        return next((it for it in _PLACES if it.resolve() == self.handout_folder.resolve().parent), Path())

    @staticmethod
    def found_handout() -> Path | None:
        return next(filter(_is_a_handout, (place / "handout" for place in _PLACES)), None)

    def named_handout(self) -> Path | None:
        """The one to grade with."""
        self._look()
        if self.handout.strip() and not _is_a_handout(self.handout_folder):
            text = _("There is no handout in {folder}. Correct the folder, or clear the box.")
            raise InputError(text.format(folder=self.handout_folder))
        return self.handout_folder if self.handout.strip() else None

    def settings(self) -> Settings:
        """Those that grading obeys."""
        self._look()
        files = (self.handout.strip() and self.handout_folder / FILE_NAME, terms_course(self.term_folder))
        find_own_labs(Path.cwd())
        file = next((it for it in files if it and it.is_file()), None)
        return read_settings(file) if file else find_settings(Path.cwd())

    def watch(self, watcher: Callable[[], object]) -> None:
        """Call it now, and whenever a folder or its files change."""
        watcher()
        self._watchers.append(watcher)

    def changed(self) -> None:
        self._look()
        self._tell()

    def _tell(self) -> None:
        for watcher in self._watchers:
            with suppress(InputError, OSError):  # a folder's name may be half typed; the buttons say what is wrong
                watcher()

    def _look(self) -> None:
        """Find the term, and its own handout or else any."""
        terms = (place / name for name in ("term", "grades") for place in _PLACES)
        beside_handout = (self.found_handout() or Path()).parent / "term"
        self._suggest("term", next((it for it in terms if (it / JOURNAL).is_file()), beside_handout))
        if course := terms_course(self.term_folder):
            found = course.parent if course.name == FILE_NAME and _is_a_handout(course.parent) else None
        else:
            found = self.found_handout()
        self._suggest("handout", found)

    def _suggest(self, name: str, folder: Path | None) -> None:
        """What the instructor has typed stays."""
        if getattr(self, name) == self._suggested[name]:
            self._suggested[name] = str(folder or "")
            setattr(self, name, self._suggested[name])


@cache
def desk_in(folder: Path) -> Desk:
    """One for all the panels of a notebook that runs in this folder."""
    return Desk()
