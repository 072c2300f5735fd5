"""The live sheet in real JupyterLab, against a bare widget in the same run. Run: python benchmarks/page.py [LAB ...]"""

import json
import shutil
import statistics
import sys
import tempfile
import time
from pathlib import Path

from geodesy_core.course import NAMES, find_lab
from geodesy_core.documents.lessons import as_text, install_course, lesson
from tests.grading.handing import code
from tests.jupyterlab import jupyterlab

BARE = """
import anywidget, traitlets

class Bare(anywidget.AnyWidget):
    _esm = '''export default { render({ model, el }) {
        el.innerHTML = '<div data-row="bare"><input data-lm-suppress-shortcuts="true"></div>';
        const box = el.querySelector("input");
        box.addEventListener("keydown", (event) => event.key === "Enter" && model.send(box.value));
        model.on("change:verdict", () => (el.firstChild.dataset.verdict = model.get("verdict")));
    } }'''
    verdict = traitlets.Unicode().tag(sync=True)

bare = Bare()
bare.on_msg(lambda widget, text, _buffers: setattr(widget, "verdict", text))
bare
"""

# From Enter's keydown until the row's verdict changes.
TIME_ENTER = """row => { window.timed = new Promise(resolve => {
    let start;
    window.addEventListener("keydown", () => (start = performance.now()), {capture: true, once: true});
    const before = row.dataset.verdict;
    new MutationObserver(() => row.dataset.verdict === before || resolve(performance.now() - start))
        .observe(row, {attributeFilter: ["data-verdict"]});
}) }"""

# From the kernel's first answer until a box can be typed in.
TIME_OPENING = """async () => {
    const until = async test => { while (!test()) await new Promise(go => setTimeout(go, 10)); return performance.now(); };
    const status = () => window.jupyterapp?.shell.currentWidget?.sessionContext?.session?.kernel?.status;
    const ready = await until(() => ["idle", "busy"].includes(status()));
    return await until(() => document.querySelector("[data-row] input:read-write")) - ready;
}"""


def enter_to_mark(jupyter, key, texts):
    times = []
    for text in texts:
        jupyter.box(key).fill(text)
        jupyter.page.wait_for_timeout(400)
        jupyter.row(key).evaluate(TIME_ENTER)
        jupyter.page.keyboard.press("Enter")
        times.append(jupyter.page.evaluate("window.timed"))
        jupyter.page.wait_for_timeout(500)
    return statistics.median(times)


def begun(lab):
    """The rows and texts to time: a middle row of a solved lab, by turns with a new slip and right."""
    rows = [row for row in lab.sheet.rows if row.tree and not row.accept]
    row = rows[len(rows) // 2]
    return row.key, [f"({row.formula}) + {turn + 100}" if turn % 2 == 0 else row.formula for turn in range(10)]


print(
    "Medians, in ms. Targets: Enter to mark within 4 bare round trips in labs 1-7 and 100 in any; typing within 2000."
)
with tempfile.TemporaryDirectory() as temporary:
    folder = Path(temporary)
    install_course(folder, "en")
    notebook = json.loads((folder / "01-direct.ipynb").read_bytes()) | {"cells": [code(BARE)]}
    (folder / "bare.ipynb").write_text(json.dumps(notebook), encoding="utf-8")
    with jupyterlab(folder, shutil.which("chromium")) as jupyter:
        for lab in map(find_lab, sys.argv[1:] or NAMES):
            jupyter.go_to("bare.ipynb").wait_until_idle()  # afresh for each lab, since a machine's speed drifts
            bare = enter_to_mark(jupyter.run_all(), "bare", [str(turn) for turn in range(10)])
            jupyter.page.evaluate("async () => { await jupyterapp.serviceManager.sessions.shutdownAll() }")
            path = folder / f"{lab.slug}.ipynb"
            path.write_text(as_text(lesson(path.name, solved=lab.solve(7))), encoding="utf-8")
            opening = jupyter.go_to(path.name).page.evaluate(TIME_OPENING)
            enter = enter_to_mark(jupyter.wait_until_ready(), *begun(lab))
            start = time.perf_counter()
            with jupyter.page.expect_download():
                jupyter.notebook.get_by_role("button", name="PDF report").dispatch_event("click")
            report = 1000 * (time.perf_counter() - start)
            memory = max(kernel.memory_info().rss for kernel in jupyter.server.children()) / 1e6
            print(
                f"{lab.slug:18} Enter to mark {enter:4.0f} ({enter / bare:.1f} round trips of {bare:.0f})"
                f"  takes typing {opening:5.0f}  report {report:5.0f}  kernel {memory:3.0f} MB",
                flush=True,
            )
