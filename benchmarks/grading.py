"""Grading, as where there is no fork, against nbclient with a fresh kernel each on every core.

Run: python benchmarks/grading.py [COUNT [COUNT_FOR_NBCLIENT]]
"""

import csv
import os
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from pathlib import Path

import nbformat
import psutil
from nbclient import NotebookClient

from tests.grading.handing import as_file, cells_of

COUNT = int(sys.argv[1]) if sys.argv[1:] else 300
PEER_COUNT = int(sys.argv[2]) if sys.argv[2:] else COUNT
JOBS = os.cpu_count()
WITHOUT_FORK = """
from geodesy_core.cli import main
from geodesy_core.grading import workers
workers.CAN_FORK = False
main()
"""


def write_class(folder, count):
    """Labs 1-7 in turn; a third of the notebooks are solved, a third hold a slip, and a third are untouched."""
    folder.mkdir()
    for number in range(count):
        cells = cells_of(f"Student {number}", lab=number % 7 + 1, variant=number % 99 + 1, solved=number % 3 > 0)
        for cell in cells if number % 3 == 1 else ():
            cell["source"] = cell["source"].replace("* sin(", "* cos(", 1)
        (folder / f"{number:04}.ipynb").write_bytes(as_file(cells))
    return folder


def ours(folder):
    """The scores, the seconds a notebook, and the peak memory of all processes in MB."""
    output, start, peak = folder.with_name(f"{folder.name}-out"), time.perf_counter(), 0
    command = [sys.executable, "-c", WITHOUT_FORK, "grade", folder, "-o", output, "--jobs", str(JOBS)]
    grader = psutil.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    while grader.poll() is None:
        with suppress(psutil.Error):
            peak = max(peak, sum(each.memory_info().rss for each in [grader, *grader.children(recursive=True)]))
        time.sleep(0.1)
    with (output / "grades.csv").open(encoding="utf-8-sig", newline="") as file:
        scores = {line["file"]: int(line["score"]) for line in csv.DictReader(file)}
    return scores, (time.perf_counter() - start) / len(scores), peak / 1e6


def with_nbclient(path):
    notebook = nbformat.read(path, 4)
    notebook.cells.append(nbformat.v4.new_code_cell("print(lab.marks.score)"))
    NotebookClient(notebook).execute(stderr=subprocess.DEVNULL)
    return int(notebook.cells[-1].outputs[0].text)


with tempfile.TemporaryDirectory() as temporary:
    small = write_class(Path(temporary, "small"), COUNT)
    scores, each, memory = ours(small)
    print(f"{COUNT} notebooks on {JOBS} workers: {1000 * each:.0f} ms each, peak {memory:.0f} MB", flush=True)
    _scores, each_of_many, memory = ours(write_class(Path(temporary, "large"), 10 * COUNT))
    print(f"{10 * COUNT} notebooks: {1000 * each_of_many:.0f} ms each, peak {memory:.0f} MB", flush=True)

    paths, start = sorted(small.iterdir())[:PEER_COUNT], time.perf_counter()
    with ThreadPoolExecutor(JOBS) as pool:
        peer_scores = list(pool.map(with_nbclient, paths))
    peer = (time.perf_counter() - start) / len(paths)
    print(f"nbclient, {len(paths)} notebooks: {1000 * peer:.0f} ms each")
    print(f"Throughput: {peer / each:.0f} times nbclient's (target: 100).")
    print(f"The same marks: {peer_scores == [scores[path.name] for path in paths]}.")
