"""Time `geodesy-labs traverse` on long traverses, and count how often a planted blunder is found."""

import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np

sys.path.insert(0, str(Path(__file__).parents[1]))
from geodesy_core.survey.traverse.computing import adjust
from geodesy_core.survey.traverse.reading import read_traverse, traverse_text
from tests import traverses

CASES = 1000
BLUNDERS = {
    "angle, 10′ to 10°": ("angle", 10 / 60, 10),
    "angle, 10′": ("angle", 10 / 60, 10 / 60),
    "side, 2 m to 100 m": ("side", 2, 100),
    "side, 2 m": ("side", 2, 2),
}


def seconds(action):
    start = time.perf_counter()
    action()
    return time.perf_counter() - start


def time_polygon(count, path):
    random = np.random.default_rng(count)
    traverse, options = traverses.observe(traverses.corners(count, random, True), True, random=random)
    path.write_text(traverse_text(traverse), encoding="utf-8")
    command = [sys.executable, "-m", "geodesy_core", "traverse", path, f"--first-bearing={options.first_bearing}"]

    def run(form):
        done = subprocess.run([*command, "--format", form], capture_output=True, check=False)
        assert done.stdout, done.stderr  # so long a polygon may well be out of tolerance

    actions = {
        "computing": lambda: adjust(traverse, options).as_json(),
        "with reading": lambda: adjust(read_traverse(path), options).as_json(),
        "command, JSON": lambda: run("json"),
        "command, table": lambda: run("table"),
    }
    times = (f"{name} {min(seconds(action) for _try in range(2)):.2f} s" for name, action in actions.items())
    print(f"{count} stations:", "; ".join(times))


def main():
    print("Target: 10 000 stations in under 1 s, growing linearly.")
    with tempfile.TemporaryDirectory() as folder:
        for count in (1000, 10_000, 100_000):
            time_polygon(count, Path(folder) / "traverse.csv")
    print(f"Target: a blunder is the first suspect in 90 % of the cases that fail. {CASES} cases a line.")
    for make in (traverses.random_traverse, traverses.variant_polygon):
        for name, blunder in BLUNDERS.items():
            first, parallel, named = traverses.hunt(make, *blunder, CASES, np.random.default_rng(1))
            print(
                f"{make.__name__}, {name}: first {first:.1%}, or after a parallel side {parallel:.1%}, named {named:.1%}"
            )


if __name__ == "__main__":
    main()
