"""Write a commented course.toml in this folder, or check the one that is here and list what it sets."""

import argparse
from dataclasses import replace
from pathlib import Path

from geodesy_core.cli import DONE, output
from geodesy_core.sheet.table import Cell, Table
from geodesy_core.text.language import _
from geodesy_core.text.safe import write_new


def register(parser: argparse.ArgumentParser) -> None:
    """It takes no arguments of its own."""


def run(options: argparse.Namespace) -> int:
    from geodesy_core.documents.settings import FILE_NAME, Settings, read_settings
    from geodesy_core.documents.settings_text import entries_of, settings_text
    from geodesy_core.marking.views import points_text

    path = Path(FILE_NAME)
    if write_new(path, settings_text(entries_of(Settings())).encode()):
        output.written(path)
    settings, body = read_settings(path), []
    strict = replace(settings, prefilled_rows=False)
    for lab in settings.course_labs():
        own = settings.of(lab)
        deadline = f"{own.deadline:%Y-%m-%d %H:%M}" if own.deadline else ""
        marks, fewer = (points_text(it.worth(lab)) for it in (settings, strict))
        facts = (
            lab.number,
            lab.name,
            marks if marks == fewer else f"{marks} ({fewer})",
            ", ".join(own.parts or lab.parts),
            deadline,
        )
        body.append([Cell(str(fact)) for fact in facts])
    output.print_tables([Table("", list(map(Cell, ("", _("Lab"), _("Marks"), _("Parts"), _("Deadline")))), body)])
    if settings.prefilled_rows:
        print(_("In brackets are the marks in a handout, which gives none for the rows that come filled in."))
    return DONE
