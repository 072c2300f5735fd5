"""Mark a class's notebooks and workbooks, and add them to the term's register."""

import argparse
import math
from collections import Counter
from pathlib import Path

from geodesy_core.cli import DONE, output
from geodesy_core.text.errors import InputError
from geodesy_core.text.language import _, language, speaking


def register(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "paths",
        nargs="*",
        type=Path,
        metavar="PATH",
        help="notebooks, workbooks, folders or zips; none to take in new overrides and settings",
    )
    parser.add_argument("-o", "--output", type=Path, required=True, metavar="DIR", help="the same all term")
    parser.add_argument(
        "--lab", action="append", default=[], metavar="LAB", help="the assignment's lab; may be repeated"
    )
    parser.add_argument(
        "--roster", type=Path, metavar="FILE", help="a table of student and variant (default: the term's)"
    )
    parser.add_argument("--worksheet", type=Path, metavar="FILE", help="Moodle's offline grading worksheet, to fill in")
    parser.add_argument(
        "--course",
        type=Path,
        metavar="FILE",
        help="the settings (default: the term's, the handout's, or this folder's)",
    )
    parser.add_argument("--timeout", type=float, metavar="SECONDS", help="for each notebook (default: 20)")
    parser.add_argument("--rerun", action="store_true", help="execute every notebook's cells, even for plain formulas")
    parser.add_argument("--jobs", type=int, metavar="N", help="notebooks at a time (default: one a core, up to 8)")


def run(options: argparse.Namespace) -> int:
    from geodesy_core.grading.journal import Memory

    with speaking(options.lang or Memory.read(options.output).lang or language()):
        return _grade(options)


def _grade(options: argparse.Namespace) -> int:
    from tqdm import tqdm

    from geodesy_core.grading.batch import Batch
    from geodesy_core.grading.course_file import settings_for, settings_used
    from geodesy_core.grading.grade import WORDS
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
    settings, unused = settings_for(options.paths, options.course, options.roster, options.output)
    output.warn(unused)
    roster = Roster(options.roster) if options.roster else None
    worksheet = Worksheet(options.worksheet) if options.worksheet else None

    bars: list[tqdm] = []

    def progress(done: int, total: int) -> None:
        if not bars:
            bars.append(tqdm(total=total, unit="", mininterval=0.5))
        bars[0].update(done - bars[0].n)
        if done == total:
            bars[0].close()

    try:
        batch = Batch(
            options.output,
            settings,
            roster,
            worksheet,
            rerun=options.rerun,
            warn=output.warn,
            labs=options.lab,
            **limits,
        )
        grades = batch.grade(options.paths, list(filter(None, [options.roster, options.worksheet])), progress)
    except KeyboardInterrupt:
        output.warn([_("Stopped. The results so far are kept: run the same command again to go on.")])
        raise
    finally:
        for bar in bars:
            bar.close()
    print(settings_used(settings))
    counts = Counter(str(it.status) if language() == "en" else _(WORDS[it.status]) for it in grades)
    print(", ".join(f"{status}: {count}" for status, count in counts.most_common()))
    if batch.term.copies:
        print(_("Possible copies to look at: {count}.").format(count=len(batch.term.copies)))
    print(
        _("Open {page}. The marks are in {table}.").format(
            page=options.output / "class.html", table=options.output / "register.xlsx"
        )
    )
    return DONE
