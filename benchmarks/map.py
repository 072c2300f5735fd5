"""From a change of N to the new map on screen, in real JupyterLab. Run: python benchmarks/map.py"""

import shutil
import statistics
import tempfile
import time
from pathlib import Path

from geodesy_core.course import find_lab
from geodesy_core.course.lab09_map_work.cartography import draw_map
from geodesy_core.documents.lessons import install_course
from geodesy_core.drawing.figure import to_svg
from tests.jupyterlab import jupyterlab

CHANGE = """async variant => {
    const map = document.querySelector(".geodesy-map img");
    const box = document.querySelector(".geodesy-variant input");
    const [before, start] = [map.src, performance.now()];
    box.value = variant;
    box.dispatchEvent(new Event("input", {bubbles: true}));
    while (map.src === before) await new Promise(requestAnimationFrame);
    await map.decode();
    await new Promise(requestAnimationFrame);
    return performance.now() - start;
}"""


def report(what: str, times: list[float], target: int) -> None:
    print(f"{what}: median {statistics.median(times):.0f} ms, worst {max(times):.0f} ms. Target: {target} ms.")


lab, solving = find_lab("map-work"), []
for variant in range(1, 100):
    start = time.process_time()
    lab.solve(variant)
    solving.append(1000 * (time.process_time() - start))
report("Making and solving a map, CPU time", solving, 200)

drawing = []
for variant in range(1, 100, 4):
    values, start = lab.solve(variant).values, time.process_time()
    to_svg(draw_map(values))
    drawing.append(1000 * (time.process_time() - start))
report("Laying its roads and drawing it, CPU time", drawing, 500)

with tempfile.TemporaryDirectory() as folder:
    install_course(Path(folder), "en")
    with jupyterlab(folder, shutil.which("chromium")) as jupyter:
        jupyter.open(f"{lab.slug}.ipynb")
        jupyter.notebook.locator(".geodesy-map").first.scroll_into_view_if_needed()
        changes = []
        for variant in range(12, 99, 8):
            jupyter.page.wait_for_timeout(2000)
            jupyter.wait_until_idle()
            changes.append(jupyter.page.evaluate(CHANGE, str(variant)))
        report("A new map on screen", changes, 1000)
