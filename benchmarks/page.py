"""From a change of N to the updated page, in real JupyterLab. Run: python benchmarks/page.py [LAB ...]"""

import shutil
import statistics
import sys
import tempfile
import time
from pathlib import Path

from geodesy_core.course import NAMES, find_lab
from geodesy_core.documents.lessons import install_course
from tests.jupyterlab import jupyterlab

# Type a variant, and time the frames that first show a new last table of results and a new last figure.
CHANGE = """async variant => {
    const last = selector => [...document.querySelectorAll(`.jp-NotebookPanel .jp-CodeCell`)]
        .filter(cell => cell.querySelector(".cm-content").textContent.startsWith(selector)).at(-1);
    const timed = async cell => {
        const state = () => cell.querySelector(".jp-OutputArea").innerHTML;
        const before = state();
        while (state() === before && performance.now() - start < 5000) await new Promise(requestAnimationFrame);
        await Promise.all([...cell.querySelectorAll("img")].map(image => image.decode()));
        return performance.now() - start;
    };
    const box = document.querySelector(".geodesy-variant input");
    const start = performance.now();
    const times = Promise.all([timed(last("lab.sheet(")), timed(last("lab.figure("))]);
    box.value = variant;
    box.dispatchEvent(new Event("input", {bubbles: true}));
    return times;
}"""

print("Medians of 11 changes, in ms. Targets: sheet 100, figure 300 (the map 1000), report 1000; kernel 300 MB.")
with tempfile.TemporaryDirectory() as folder:
    install_course(Path(folder), "en")
    with jupyterlab(folder, shutil.which("chromium")) as jupyter:
        for lab in map(find_lab, sys.argv[1:] or NAMES):
            jupyter.open(f"{lab.slug}.ipynb").run_all().variant_box.scroll_into_view_if_needed()
            changes = []
            for variant in range(12, 99, 8):
                jupyter.wait_until_idle()
                jupyter.page.wait_for_timeout(1200)
                changes.append(jupyter.page.evaluate(CHANGE, str(variant)))
            sheet, figure = map(statistics.median, zip(*changes, strict=True))
            jupyter.page.wait_for_timeout(2000)
            button = jupyter.notebook.get_by_role("button", name="PDF report")
            button.scroll_into_view_if_needed()
            start = time.perf_counter()
            with jupyter.page.expect_download():
                button.dispatch_event("click")
            report = 1000 * (time.perf_counter() - start)
            memory = max(kernel.memory_info().rss for kernel in jupyter.server.children()) / 1e6
            print(
                f"{lab.slug:18} sheet {sheet:4.0f}  figure {figure:4.0f}  report {report:4.0f}  kernel {memory:3.0f} MB"
            )
            jupyter.page.evaluate("async () => { await jupyterapp.serviceManager.sessions.shutdownAll() }")
