"""The geodesy-labs command. Each module here with a `register` function adds one subcommand."""

import argparse
import importlib
import io
import os
import pkgutil
import re
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import Any, NoReturn

from geodesy_core.text.errors import InputError
from geodesy_core.text.language import LANGUAGES, speaking

DONE, OUT_OF_TOLERANCE, BAD_INPUT, INTERRUPTED = 0, 1, 2, 130


class _Parser(argparse.ArgumentParser):
    def __init__(self, *arguments: Any, **options: Any) -> None:
        super().__init__(*arguments, **options)
        self._negative_number_matcher = re.compile(r"^-\.?\d")  # so that -0°30′ is a value, not an option

    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message}. See {self.prog} --help.")


def _parser() -> _Parser:
    parser = _Parser(prog="geodesy-labs", description="A Jupyter workbook course for geodesy labs.")
    commands = parser.add_subparsers(metavar="COMMAND", required=True)
    for found in pkgutil.iter_modules(__path__):
        module = importlib.import_module(f"{__name__}.{found.name}")
        if hasattr(module, "register"):
            command = commands.add_parser(found.name, help=module.__doc__, description=module.__doc__)
            module.register(command)
            command.add_argument("--lang", choices=LANGUAGES, help="the language of the output (default: en)")
            command.set_defaults(run=module.run)
    return parser


def _find_own_labs() -> None:
    """The labs' machinery is slow to import, so it waits until there is a file that may be one."""
    folder = Path.cwd()
    if any(path.stem != "pyproject" for place in (folder, folder.parent) for path in place.glob("*.toml")):
        from geodesy_core.documents.own import find_own_labs

        find_own_labs(folder)


def main(argv: Sequence[str] | None = None) -> int:
    arguments = list(sys.argv[1:] if argv is None else argv)
    if not arguments or (arguments[0].startswith("-") and arguments[0] not in ("-h", "--help")):
        arguments.insert(0, "start")
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="replace")
    try:
        options = _parser().parse_args(arguments)
        with speaking(options.lang or "en"):
            _find_own_labs()
            return int(options.run(options))
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return DONE
    except (InputError, OSError) as error:
        named = isinstance(error, OSError) and error.filename
        message = f"{error.filename}: {error.strerror}" if isinstance(error, OSError) and named else str(error)
        print("geodesy-labs:", " ".join(message.splitlines()), file=sys.stderr)
        return BAD_INPUT
    except KeyboardInterrupt:
        return INTERRUPTED
