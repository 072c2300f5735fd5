"""Time `geodesy-labs adjust` on a plane network of 1 000 points that has no approximate coordinates."""

import csv
import json
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np

sys.path.insert(0, str(Path(__file__).parents[1]))
from geodesy_core.geodesy.adjustment import adjust
from tests.networks import grid

TARGET_SECONDS = 5


def write_table(network, path):
    with path.open("w", encoding="utf-8", newline="") as file:
        table = csv.writer(file)
        table.writerow(["type", "at", "to", "value", "sigma", "x", "y"])
        table.writerows(["fixed", name, "", "", "", *place] for name, place in network.fixed.items())
        table.writerows([each.kind, each.at, each.to, each.value, each.sigma] for each in network.observations)


def main():
    rows, columns = map(int, sys.argv[1:] or (25, 40))
    places, network = grid(rows, columns, np.random.default_rng(1))
    start = time.perf_counter()
    adjust(network)
    engine = time.perf_counter() - start
    with tempfile.TemporaryDirectory() as folder:
        write_table(network, path := Path(folder) / "network.csv")
        start = time.perf_counter()
        command = [sys.executable, "-m", "geodesy_core", "adjust", path, "--format", "json"]
        result = json.loads(subprocess.run(command, capture_output=True, check=False).stdout)
        whole = time.perf_counter() - start
    miss = max(abs(complex(point["x"], point["y"]) - places[point["name"]]) for point in result["points"])
    print(f"{len(places)} points, {len(network.observations)} observations")
    print(f"unit-weight error {result['unit_weight_error']:.3f}, farthest from the truth {miss * 1000:.1f} mm")
    print(f"approximations, adjustment, ellipses and residuals: {engine:.2f} s")
    print(f"the whole command, from file to JSON: {whole:.2f} s (target for 1 000 points: under {TARGET_SECONDS} s)")


if __name__ == "__main__":
    main()
