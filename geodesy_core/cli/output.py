"""What the commands that compute share: the --format option, and printing in each format."""

import argparse
import csv
import json
import sys
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

from geodesy_core.sheet.table import Table, to_text
from geodesy_core.text.language import _
from geodesy_core.text.safe import inert


def add_format(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--format", choices=("table", "json", "csv"), default="table", help="default: table")


def add_columns(parser: argparse.ArgumentParser, example: str) -> None:
    meaning = f"the columns of a file with no header, such as {example}"
    parser.add_argument("--columns", metavar="NAMES", default="", help=meaning)


def print_tables(tables: Iterable[Table | None]) -> None:
    print("\n\n".join(to_text(table) for table in tables if table))


def print_json(content: Any) -> None:
    print(json.dumps(content, ensure_ascii=False, indent=2, allow_nan=False))


def print_csv(lines: Iterable[Sequence[Any]]) -> None:
    csv.writer(sys.stdout, lineterminator="\n").writerows(map(inert, line) for line in lines)


def written(path: Path) -> None:
    print(_("Written: {file}").format(file=path))


def note(notes: Iterable[str]) -> None:
    for line in notes:
        print(line, file=sys.stderr)


def warn(warnings: Iterable[str]) -> None:
    for warning in warnings:
        print("⚠", warning, file=sys.stderr)
