"""Write a commented course.toml in this folder, or check the one that is here and list what it sets."""

import argparse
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

    path = Path(FILE_NAME)
    if write_new(path, settings_text(entries_of(Settings())).encode()):
        output.written(path)
    settings, body = read_settings(path), []
    for lab in settings.course_labs():
        own = settings.of(lab)
        deadline = f"{own.deadline:%Y-%m-%d %H:%M}" if own.deadline else ""
        facts = (lab.number, lab.name, settings.worth(lab), ", ".join(own.parts or lab.parts), deadline)
        body.append([Cell(str(fact)) for fact in facts])
    output.print_tables([Table("", list(map(Cell, ("", _("Lab"), _("Marks"), _("Parts"), _("Deadline")))), body)])
    return DONE
