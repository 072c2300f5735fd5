"""On Linux: a warm process that forks a fresh child for each submission, and cleans up after it.

It is given only the socket of each job and never what passes through it, so no child can find another's work in its memory.
"""

import ctypes
import gc
import os
import resource
import shutil
import signal
import socket
import sys
from contextlib import suppress
from pathlib import Path

import psutil

from geodesy_core.course import NAMES, find_lab
from geodesy_core.grading import rerun
from geodesy_core.grading.workers import MOST_MEMORY, MOST_SCRATCH
from geodesy_core.text.language import translations

_SET_DUMPABLE, _SET_CHILD_SUBREAPER = 4, 36


def main(control: socket.socket) -> None:
    scratch = Path.cwd()
    libc = ctypes.CDLL(None)
    libc.prctl(_SET_DUMPABLE, 0, 0, 0, 0)  # children may not trace this process, or open its memory
    libc.prctl(_SET_CHILD_SUBREAPER, 1, 0, 0, 0)  # orphans come here, where they can be found
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    rerun.warm_shell()
    while True:
        message, channels, _flags, _address = socket.recv_fds(control, 100, 1)
        if not message:
            return
        _warm_up(*message.decode().split())
        if os.fork() == 0:
            try:
                control.close()
                _confine()
                rerun.serve(channels[0], channels[0])
            finally:
                os._exit(1)
        os.close(channels[0])
        control.recv(100)
        _end_children()
        for entry in scratch.iterdir():  # if this fails we end, and the next job gets a new process and folder
            shutil.rmtree(entry) if entry.is_dir() and not entry.is_symlink() else entry.unlink()
        control.send(b"clean")


def _warm_up(lab: str, lang: str) -> None:
    if lab in NAMES:
        find_lab(lab)
    if lang != "en":
        translations(lang, "messages")
    gc.freeze()


def _confine() -> None:
    os.setsid()
    limits = {
        resource.RLIMIT_AS: psutil.Process().memory_info().vms + MOST_MEMORY,
        resource.RLIMIT_FSIZE: MOST_SCRATCH,
        resource.RLIMIT_CORE: 0,
    }
    for kind, most in limits.items():
        with suppress(ValueError):  # already lower
            resource.setrlimit(kind, (most, most))


def _end_children() -> None:
    with suppress(ChildProcessError):
        while True:
            for child in psutil.Process().children(recursive=True):
                with suppress(psutil.Error):
                    child.kill()
            os.wait()


if __name__ == "__main__":
    main(socket.socket(fileno=int(sys.argv[1])))
