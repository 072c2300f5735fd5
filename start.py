"""Set up the course in .venv and open it.

python3 start.py [DIR] [--lang ru|uk]   open the course
python3 start.py test [OPTIONS]         run the tests, with any pytest options
python3 start.py COMMAND ...            any other geodesy-labs command, such as grade
"""

# Old Pythons must be able to read this file as far as the version check, so it has type comments and no f-strings.
import sys

if sys.version_info < (3, 11):
    sys.exit(
        "geodesy-labs needs Python 3.11 or later, and this is Python "
        + sys.version.split()[0]
        + ". Install a newer one from python.org, and run this command again with it."
    )

import hashlib
import os
import signal
import subprocess
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
PYTHON = str(VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python"))


def fingerprint():
    # type: () -> str
    """Changes when the installed copy would: with its dependencies, its plugin, or its place on disk."""
    files = [ROOT / "pyproject.toml"] + sorted(ROOT.glob("extension/**/*.*"))
    return hashlib.sha256(os.fsencode(ROOT) + b"".join(path.read_bytes() for path in files)).hexdigest()


def set_up(extras):
    # type: (str) -> None
    stamp = VENV / ("installed" + extras)
    if Path(PYTHON).exists() and stamp.exists() and stamp.read_text(encoding="utf-8") == fingerprint():
        return
    print("Setting up .venv. This needs the internet and a few minutes, once.")
    sys.stdout.flush()
    has_pip = Path(PYTHON).exists() and any(Path(PYTHON).parent.glob("pip*"))
    if not has_pip and subprocess.call([sys.executable, "-m", "venv", str(VENV)]):
        sys.exit("Could not make .venv. On Debian or Ubuntu, install the python3-venv package first.")
    install = [PYTHON, "-m", "pip", "install", "--disable-pip-version-check", "--quiet", "-e", "." + extras]
    if subprocess.call(install, cwd=ROOT):
        sys.exit("The installation failed; pip's reason is above. Check the connection and run this again.")
    for name in {"installed", stamp.name}:
        (VENV / name).write_text(fingerprint(), encoding="utf-8")


def main(arguments):
    # type: (list[str]) -> int
    if arguments in (["-h"], ["--help"]) and not Path(PYTHON).exists():
        print(__doc__)
        return 0
    testing = arguments[:1] == ["test"]
    set_up("[test]" if testing else "")
    signal.signal(signal.SIGINT, lambda *_: None)  # Ctrl+C is for the program that we start
    if testing:
        return subprocess.call([PYTHON, "-m", "pytest", "-n", "auto", "--dist", "loadscope"] + arguments[1:], cwd=ROOT)
    commands = [path.stem for path in ROOT.glob("geodesy_core/cli/*.py")]
    if arguments and arguments[0] not in commands and not arguments[0].startswith("-"):
        arguments = ["start"] + arguments
    return subprocess.call([PYTHON, "-m", "geodesy_core"] + arguments)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
