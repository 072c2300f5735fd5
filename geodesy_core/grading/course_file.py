"""Which course.toml a run obeys. One among the submissions is a student's, and so is a lab's file beside it."""

from collections.abc import Sequence
from pathlib import Path

from geodesy_core.course import OWN
from geodesy_core.documents.own import FILES
from geodesy_core.documents.settings import FILE_NAME, Settings, find_settings, read_settings, settings_path
from geodesy_core.text.language import _


def settings_for(
    submissions: Sequence[Path], named: Path | None = None, roster: Path | None = None
) -> tuple[Settings, list[str]]:
    """The file that is named, or else this folder's, or else the roster's neighbour. Also warnings of those not used."""
    here, graded = Path.cwd().resolve(), [path.resolve() for path in submissions if path.is_dir()]

    def is_handed_in(path: Path) -> bool:
        return any(path.resolve().is_relative_to(folder) for folder in graded)

    if is_handed_in(here):
        FILES.clear()
        OWN.clear()
    nearby = [settings_path(here), roster and roster.with_name(FILE_NAME)]
    found = [path for path in nearby if path and path.is_file()]
    chosen = named or next((path for path in found if not is_handed_in(path)), None)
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
