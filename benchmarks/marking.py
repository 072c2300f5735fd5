"""How well slips are named, and how long marking takes. Run: python benchmarks/marking.py"""

import statistics
import time
from collections import defaultdict

from geodesy_core.course import find_lab
from geodesy_core.marking import diagnosis
from geodesy_core.marking.verdicts import mark_sheet
from geodesy_core.marking.work import Work
from tests.marking.careless import cases, outcomes
from tests.support import solved_work

for name in ("careless-blind.csv", "careless.csv"):
    found = outcomes(name)
    wrong_rows = sum(len(found[kind]) for kind in ("rightly", "wrongly", "unnamed"))
    shares = ", ".join(
        f"{kind} {len(found[kind])} ({len(found[kind]) / wrong_rows:.1%})" for kind in ("rightly", "wrongly", "unnamed")
    )
    print(f"{name}: of {wrong_rows} wrong rows, {shares}; {len(found['harmless'])} more are within tolerance.")
    first = sum(mark.slip == case["slip"].split()[0] for case, mark in found["rightly"])
    print(f"  By the first name alone, where a case has two: rightly {first} ({first / wrong_rows:.1%}).")
print("Targets: at least 90 % rightly, and at most 2 % wrongly.")

print("From a lab's cells to its marks, with one slip that the marker has not seen, in ms. Target: at most 50.")
times = defaultdict(list)
solutions = {}
for case in cases("careless.csv"):
    lab = find_lab(case["lab"])
    solution = solutions.setdefault(lab, lab.solve(11))
    source = solved_work(lab, 11, **{case["row"]: case["typed"]})
    diagnosis._known.cache_clear()
    start = time.perf_counter()
    mark_sheet(solution, Work(lab.sheet, [source]).attempt(solution.givens, {}))
    times[lab.slug].append(1000 * (time.perf_counter() - start))
for slug, taken in times.items():
    print(f"  {slug:18} median {statistics.median(taken):4.0f}   worst {max(taken):4.0f}")
every = [taken for lab in times.values() for taken in lab]
print(f"All {len(every)}: median {statistics.median(every):.0f}, and {sum(it > 50 for it in every)} over the target.")
