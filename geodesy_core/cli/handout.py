"""Give each student of a roster a variant, and make their notebooks or blank Excel workbooks."""

import argparse
from pathlib import Path

from geodesy_core.cli import DONE, output
from geodesy_core.text.language import _


def register(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "roster",
        nargs="?",
        type=Path,
        metavar="ROSTER",
        help="a table of student; group, variant, language, format and email are optional (default: the handout's)",
    )
    parser.add_argument("-o", "--output", type=Path, required=True, metavar="DIR", help="the same all term")
    parser.add_argument(
        "--lab", action="append", default=[], metavar="LAB", help="may be repeated (default: the course's labs)"
    )
    parser.add_argument(
        "--format", choices=("ipynb", "xlsx"), default="ipynb", help="where the roster gives none (default: ipynb)"
    )
    parser.add_argument(
        "--refresh", action="store_true", help="renew the students' settings and lessons, keeping their work"
    )
    parser.add_argument(
        "--course", type=Path, metavar="FILE", help="the settings (default: course.toml in this folder)"
    )


def run(options: argparse.Namespace) -> int:
    from geodesy_core.course import find_lab
    from geodesy_core.documents.own import find_own_labs
    from geodesy_core.documents.settings import find_settings, read_settings
    from geodesy_core.grading.handout import Handout
    from geodesy_core.grading.roster import ROSTER, Roster

    find_own_labs(options.output)
    settings = read_settings(options.course) if options.course else find_settings(Path.cwd())
    handout = Handout(
        options.output, settings, list(map(find_lab, options.lab)), options.format == "xlsx", options.refresh
    )
    summary = handout.summary(handout.give(Roster(options.roster or options.output / ROSTER)))
    output.warn(handout.notices)
    print(summary)
    files = {name: options.output / file for name, file in (("roster", "roster.csv"), ("course", "course.toml"))}
    print(_("Grade with: --roster {roster} --course {course}").format(**files))
    return DONE
