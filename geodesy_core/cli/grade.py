"""Mark a class's notebooks and workbooks, and write the gradebook and feedback."""

import argparse
import math
from collections import Counter
from pathlib import Path

from geodesy_core.cli import DONE, output
from geodesy_core.text.errors import InputError
from geodesy_core.text.language import _


def register(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("paths", nargs="+", type=Path, metavar="PATH", help="notebooks, workbooks, folders or zips")
    parser.add_argument("-o", "--output", type=Path, required=True, metavar="DIR")
    parser.add_argument("--roster", type=Path, metavar="FILE", help="a table of student and variant")
    parser.add_argument("--worksheet", type=Path, metavar="FILE", help="Moodle's offline grading worksheet, to fill in")
    parser.add_argument(
        "--course", type=Path, metavar="FILE", help="the settings (default: course.toml in this folder)"
    )
    parser.add_argument("--timeout", type=float, metavar="SECONDS", help="for each notebook (default: 20)")
    parser.add_argument("--rerun", action="store_true", help="execute every notebook's cells, even for plain formulas")
    parser.add_argument("--jobs", type=int, metavar="N", help="notebooks at a time (default: one a core, up to 8)")


def run(options: argparse.Namespace) -> int:
    from tqdm import tqdm

    from geodesy_core.documents.settings import find_settings, read_settings
    from geodesy_core.grading.batch import Batch
    from geodesy_core.grading.moodle import Worksheet
    from geodesy_core.grading.roster import Roster

    limits = {name: value for name in ("timeout", "jobs") if (value := getattr(options, name)) is not None}
    for name, value in limits.items():
        if not 0 < value < math.inf:
            raise InputError(
                _("{name} is {value}, but must be {needed}.").format(
                    name=f"--{name}", value=value, needed=_("a number above zero")
                )
            )
    settings = read_settings(options.course) if options.course else find_settings(Path.cwd())
    roster = Roster(options.roster) if options.roster else None
    worksheet = Worksheet(options.worksheet) if options.worksheet else None

    bars: list[tqdm] = []

    def progress(done: int, total: int) -> None:
        if not bars:
            bars.append(tqdm(total=total, unit="", mininterval=0.5))
        bars[0].update(done - bars[0].n)

    try:
        batch = Batch(options.output, settings, roster, worksheet, rerun=options.rerun, warn=output.warn, **limits)
        grades = batch.grade(options.paths, list(filter(None, [options.roster, options.worksheet])), progress)
    except KeyboardInterrupt:
        output.warn([_("Stopped. The results so far are kept: run the same command again to go on.")])
        raise
    finally:
        for bar in bars:
            bar.close()
    print(", ".join(f"{status}: {count}" for status, count in Counter(grade.status for grade in grades).most_common()))
    print(
        _("Open {page}. The marks are in {table}.").format(
            page=options.output / "class.html", table=options.output / "grades.xlsx"
        )
    )
    return DONE
