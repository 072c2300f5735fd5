"""Write a small working lab as a commented text file, to be made into your department's own."""

import argparse
import re
from pathlib import Path

from geodesy_core.cli import DONE, output
from geodesy_core.text.errors import InputError
from geodesy_core.text.language import _
from geodesy_core.text.safe import write_new

SAMPLES = ("slope", "levelling-line", "intersection")


def register(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("name", metavar="NAME", help="such as my-levelling; the file is NAME.toml in this folder")
    parser.add_argument("--sample", choices=SAMPLES, default=SAMPLES[0], help="what to begin from (default: slope)")


def run(options: argparse.Namespace) -> int:
    from geodesy_core.documents.lessons import LESSONS
    from geodesy_core.documents.own import FILES
    from geodesy_core.documents.own.definition import FIRST_NUMBER, check_name

    name = options.name.removesuffix(".toml")
    check_name(name)
    taken = [int(it) for file in FILES.values() for it in re.findall(rb"(?m)^number *= *(\d+)", file.content)]
    text = (LESSONS / "own" / f"{options.sample}.toml").read_text(encoding="utf-8")
    text = re.sub(r"(?m)^number = \d+", f"number = {max([FIRST_NUMBER - 1, *taken]) + 1}", text).replace("NAME", name)
    path = Path(f"{name}.toml")
    if not write_new(path, text.encode()):
        raise InputError(_("{file} is already there, and is left alone. Choose another name.").format(file=path))
    output.written(path)
    print(_("Edit it, try it with: geodesy-labs solve {name} --variant 1").format(name=name))
    return DONE
