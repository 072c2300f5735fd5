"""Bubblewrap: no network, no files but Python's own, and one scratch folder to write in."""

import shutil
import site
import subprocess
import sys
from functools import cache
from pathlib import Path

PACKAGE = Path(__file__).resolve().parents[1]
SCRATCH = "/scratch"


@cache
def sandbox_command(scratch_size: int) -> tuple[str, ...]:
    """The words to put before a command, or none where bubblewrap is absent or may not run."""
    program = shutil.which("bwrap") if sys.platform == "linux" else None
    if not program:
        return ()
    python = [
        Path(prefix, part) for prefix in (sys.base_prefix, sys.prefix) for part in ("bin", "lib", "lib64", "pyvenv.cfg")
    ]
    libraries = [*site.getsitepackages(), site.getusersitepackages()]
    readable = dict.fromkeys(
        map(str, ["/usr", "/bin", "/lib", "/lib64", "/etc/ld.so.cache", *python, *libraries, PACKAGE])
    )
    command = (
        *(program, "--unshare-all", "--die-with-parent", "--new-session", "--as-pid-1", "--cap-drop", "ALL"),
        *(word for path in readable for word in ("--ro-bind-try", path, path)),
        *("--proc", "/proc", "--remount-ro", "/proc", "--dev", "/dev", "--remount-ro", "/dev"),
        *("--size", str(scratch_size), "--tmpfs", SCRATCH, "--chdir", SCRATCH, "--remount-ro", "/"),
    )
    if _works(command):
        return command
    unsized = (*command[: command.index("--size")], *command[command.index("--size") + 2 :])  # before version 0.7
    return unsized if _works(unsized) else ()


def _works(command: tuple[str, ...]) -> bool:
    return (
        subprocess.run([*command, sys.executable, "-c", "import psutil"], capture_output=True, check=False).returncode
        == 0
    )
