"""`convert` against a bare pandas and pyproj script, D M S against decimals, and lab 3's series against pyproj.

python benchmarks/convert.py [--points 1000000] [--times 10] [--repeats 3]
"""

import argparse
import statistics
import sys
import tempfile
import time
from contextlib import suppress
from pathlib import Path

import numpy as np
import psutil

from geodesy_core.course.lab03_gk_forward import SHEET
from geodesy_core.geodesy import exact
from geodesy_core.text.angles import format_angle

BARE = """
import sys, pandas, pyproj
table = pandas.read_csv(sys.argv[1])
x, y = pyproj.Transformer.from_crs(4284, 28407).transform(table.pop("B"), table.pop("L"))
table.insert(1, "x", x.round(4))
table.insert(2, "y", y.round(4))
table.to_csv(sys.argv[2], index=False)
"""


def points(count):
    """B, L and H in zone 7."""
    return np.random.default_rng(8).uniform((45, 36, 0), (65, 42, 900), (count, 3)).T


def write_catalogue(path, count, times=1, spell="{:.9f}".format):
    lines = "".join(f"P{n},{spell(B)},{spell(L)},{H:.3f}\n" for n, (B, L, H) in enumerate(points(count).T.tolist()))
    with path.open("w", encoding="utf-8") as file:
        file.writelines(["name,B,L,H\n", *[lines] * times])


def measure(*arguments):
    """Seconds and peak megabytes of one Python process."""
    start, peak = time.perf_counter(), 0
    process = psutil.Popen([sys.executable, *arguments])
    while process.poll() is None:
        with suppress(psutil.Error):
            peak = max(peak, process.memory_info().rss)
        time.sleep(0.02)
    if process.returncode:
        raise SystemExit(f"{arguments} failed")
    return time.perf_counter() - start, peak / 2**20


def convert(source, result):
    return measure("-m", "geodesy_core", "convert", source, "--from", "geodetic", "--to", "gk6:7", "-o", result)


def report(title, runs):
    seconds = statistics.median(seconds for seconds, _megabytes in runs)
    print(f"{title:36}{seconds:7.2f} s{max(megabytes for _seconds, megabytes in runs):7.0f} MB")
    return seconds


def compare_files(folder, count, times, repeats):
    source, ours, theirs = (folder / name for name in ("in.csv", "ours.csv", "bare.csv"))
    write_catalogue(source, count)
    runs = [(measure("-c", BARE, source, theirs), convert(source, ours)) for _repeat in range(repeats)]
    bare = report(f"bare script, {count:,} points", [run[0] for run in runs])
    once = report(f"convert, {count:,} points", [run[1] for run in runs])
    results = (np.loadtxt(path, delimiter=",", skiprows=1, usecols=(1, 2, 3)) for path in (ours, theirs))
    print(
        f"ratio {once / bare:.2f} (target: at most 1); the results differ by {abs(np.subtract(*results)).max():.4f} m"
    )
    write_catalogue(source, count, spell=lambda degrees: format_angle(degrees, 5))
    dms = report(f"convert, {count:,} in D M S", [convert(source, ours) for _repeat in range(repeats)])
    print(f"D M S over decimal degrees {dms / once:.2f} (target: at most 3)")
    if times > 1:
        write_catalogue(source, count, times)
        long = report(f"convert, {count * times:,} points", [convert(source, ours)])
        print(f"growth {long / once:.1f} (target: about {times} or less, in the same memory)")


def compare_series(count):
    B, L, _H = points(count)
    start = time.perf_counter()
    series = SHEET.solve({"B": B, "l": L - 39})
    middle = time.perf_counter()
    x, y = exact.to_plane(B, L - 39)
    end = time.perf_counter()
    gap = np.hypot(series["x"] - x, series["y"] - y).max()
    print(f"lab 3's series {middle - start:.2f} s, pyproj {end - middle:.2f} s; the largest gap is {gap * 1000:.2f} mm")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--points", type=int, default=1_000_000)
    parser.add_argument("--times", type=int, default=10, help="how much longer the long file is; 1 skips it")
    parser.add_argument("--repeats", type=int, default=3)
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        compare_files(Path(scratch), options.points, options.times, options.repeats)
    compare_series(options.points)
