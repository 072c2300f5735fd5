"""Which course.toml a run obeys. One among the submissions is a student's, and so is a lab's file beside it."""

from collections.abc import Sequence
from pathlib import Path

from geodesy_core.course import OWN
from geodesy_core.documents.own import FILES
from geodesy_core.documents.settings import FILE_NAME, Settings, find_settings, read_settings, settings_path
from geodesy_core.grading.journal import Memory, remembered
from geodesy_core.grading.roster import ROSTER
from geodesy_core.text.errors import InputError
from geodesy_core.text.language import _


def terms_course(term: Path) -> Path | None:
    """The file that a term was last graded with."""
    return remembered(term, Memory.read(term).course)


def settings_for(
    submissions: Sequence[Path], named: Path | None = None, roster: Path | None = None, term: Path | None = None
) -> tuple[Settings, list[str]]:
    """The file that is named, or else the term's, the handout's, this folder's, or the roster's neighbour.

    Also warnings of those not used.
    """
    kept = terms_course(term) if term and not named else None
    if kept and not kept.is_file():
        text = _(
            "The term in {folder} was graded with {file}, which is not there. "
            "Put it back, or name the course's settings (--course)."
        )
        raise InputError(text.format(folder=term, file=kept))
    here, graded = Path.cwd().resolve(), [path.resolve() for path in submissions if path.is_dir()]

    def is_handed_in(path: Path) -> bool:
        return any(path.resolve().is_relative_to(folder) for folder in graded)

    if is_handed_in(here):
        FILES.clear()
        OWN.clear()
    beside = roster and roster.with_name(FILE_NAME)
    handed_out = beside if roster and roster.name == ROSTER else None
    found = [path for path in (handed_out, settings_path(here), beside) if path and path.is_file()]
    chosen = named or kept or next((path for path in found if not is_handed_in(path)), None)
    if chosen and not named and chosen in (kept, handed_out):  # an older one is only what the handout was made from
        found = [path for path in found if path == handed_out or path.stat().st_mtime > chosen.stat().st_mtime]
    settings = read_settings(chosen) if chosen else Settings() if is_handed_in(here) else find_settings(here)
    unused = (
        ()
        if named
        else (*found, *(here.glob(f"*/{FILE_NAME}") if not chosen else ()), *(it / FILE_NAME for it in graded))
    )
    others = {it.resolve() for it in unused if it.is_file() and (not chosen or it.read_bytes() != chosen.read_bytes())}
    warning = _("{file} was not used. If it is yours and should be, name it as the course's settings (--course).")
    return settings, [warning.format(file=path) for path in sorted(others)[:3]]


def settings_used(settings: Settings) -> str:
    if settings.path:
        return _("Settings: {file}").format(file=settings.path)
    return _("Settings: the defaults, with no course.toml.")
