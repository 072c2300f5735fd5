"""How well slips are named, and how long marking takes. Run: python benchmarks/marking.py"""

import statistics
import time
import warnings

import numpy as np

from geodesy_core.course import all_labs
from geodesy_core.marking.attempt import Attempt
from geodesy_core.marking.verdicts import mark_sheet
from tests.marking.planting import Harvest, plant

warnings.simplefilter("ignore")

print("Marking with diagnosis, every row wrong, in ms. Target: at most 100.")
for lab in all_labs():
    times = []
    for variant in (11, 22, 33, 44, 55):
        solution = lab.solve(variant)
        numeric = [row for row in lab.sheet.rows if row.unit.kind != "text"]
        attempt = Attempt({row.key: np.multiply(solution.values[row.key], 0.93) + 0.01 for row in numeric})
        start = time.perf_counter()
        mark_sheet(solution, attempt)
        times.append(1000 * (time.perf_counter() - start))
    print(f"  {lab.slug:18} first {times[0]:4.0f}   median {statistics.median(times):4.0f}")

harvest = Harvest()
for lab in all_labs()[:7]:
    plant(lab, (3, 26, 48, 71, 97), harvest)
print("Slips planted in labs 1-7, five variants each. Target: 90 % named.")
for slip, count in [*harvest.planted.most_common(), ("all", harvest.planted.total())]:
    named = harvest.named.total() if slip == "all" else harvest.named[slip]
    print(f"  {slip:22} {count:5}  {named / count:7.1%}")
print(f"First wrong row missed: {len(harvest.not_found_first)}.")
print(f"Slips that cost a second row: {len(harvest.cost_more_than_one_row)}.")
