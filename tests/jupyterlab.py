"""Real JupyterLab on its default settings, in real Chromium on a laptop's screen, for browser tests and benchmarks."""

import json
import os
import secrets
import socket
import subprocess
import sys
import tempfile
import time
from contextlib import contextmanager, suppress
from pathlib import Path

import psutil
from playwright.sync_api import expect, sync_playwright

PATIENCE = 60_000
expect.set_options(timeout=30_000)


class Lab:
    """One browser page on one server, whose root is `folder`."""

    def __init__(self, page, address, token, folder, server):
        self.page, self.address, self.token, self.folder, self.server = page, address, token, folder, server

    def open(self, name):
        """As from the file list, where JupyterLab and the plugin are already loaded."""
        if not self.page.evaluate("Boolean(window.geodesyLabs)"):
            return self.go_to(name).wait_until_ready()
        self.page.evaluate(
            """async path => {
                for (const widget of [...jupyterapp.shell.widgets("main")]) widget.dispose();
                await jupyterapp.commands.execute("docmanager:open", { path });
            }""",
            name,
        )
        return self.wait_until_ready()

    def go_to(self, name):
        self.page.goto(f"{self.address}/lab/workspaces/{secrets.token_hex(4)}/tree/{name}?token={self.token}")
        return self

    def wait_until_ready(self):
        """The plugin has run all that it runs by itself."""
        self.page.wait_for_selector(".jp-NotebookPanel[data-geodesy-ready]:not(.lm-mod-hidden)")
        return self

    def row(self, key):
        return self.notebook.locator(f'[data-row="{key}"]')

    def box(self, key):
        return self.row(key).locator("input")

    def enter(self, key, text):
        self.box(key).focus()
        self.page.keyboard.press("Control+a")
        self.page.keyboard.type(text)
        self.page.keyboard.press("Enter")

    def type(self, text):
        """Key by key, with \\t for Tab and \\n for Enter."""
        for place, piece in enumerate(text.split("\t")):
            if place:
                self.page.keyboard.press("Tab")
            self.page.keyboard.type(piece)

    def expect_verdict(self, key, verdict):
        expect(self.row(key)).to_have_attribute("data-verdict", verdict)

    def source(self):
        return self.page.evaluate(
            "[...jupyterapp.shell.currentWidget.model.cells].map(cell => cell.sharedModel.getSource()).join('\\n')"
        )

    def wait_until_idle(self):
        self.page.wait_for_function(
            "window.jupyterapp?.shell.currentWidget?.sessionContext?.session?.kernel?.status === 'idle'"
        )

    def command(self, name):
        self.page.evaluate("async name => { await jupyterapp.commands.execute(name) }", name)

    def run_all(self):
        self.command("notebook:run-all-cells")
        self.wait_until_idle()
        return self

    def restart(self):
        self.page.evaluate("async () => { await jupyterapp.shell.currentWidget.sessionContext.restartKernel() }")
        return self.wait_until_ready()

    def edit(self, old, new):
        """Replace text in the cell that holds it."""
        self.page.evaluate(
            """([old, text]) => {
                const cell = [...jupyterapp.shell.currentWidget.model.cells].map(each => each.sharedModel)
                    .find(each => each.getSource().includes(old));
                cell.setSource(cell.getSource().replace(old, () => text));
            }""",
            [old, new],
        )

    @property
    def notebook(self):
        return self.page.locator(".jp-NotebookPanel:not(.lm-mod-hidden) .jp-Notebook")

    @property
    def variant_box(self):
        return self.notebook.locator(".geodesy-variant input")


@contextmanager
def jupyterlab(folder, chromium, **environment):
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    token = secrets.token_hex(8)
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as home, sync_playwright() as playwright:
        news = Path(home, "settings", "@jupyterlab", "apputils-extension", "notification.jupyterlab-settings")
        news.parent.mkdir(parents=True)
        news.write_text('{"fetchNews": "false"}', encoding="utf-8")  # as `start` sets it
        places = {
            "JUPYTERLAB_SETTINGS_DIR": "settings",
            "JUPYTERLAB_WORKSPACES_DIR": "spaces",
            "JUPYTER_RUNTIME_DIR": "run",
        }
        options = [
            *("--no-browser", "--allow-root", "--expose-app-in-browser", "--ip=127.0.0.1", f"--port={port}"),
            f"--IdentityProvider.token={token}",
            "--LabApp.news_url=",
            "--LabApp.extension_manager=readonly",
            "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
        ]
        server = psutil.Popen(
            [sys.executable, "-m", "jupyterlab", *options],
            cwd=folder,
            env=os.environ | {name: str(Path(home, place)) for name, place in places.items()} | environment,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
        )
        try:
            browser = playwright.chromium.launch(executable_path=chromium)
            page = browser.new_context(viewport={"width": 1366, "height": 768}).new_page()
            page.context.set_default_timeout(PATIENCE)
            page.on("dialog", lambda dialog: dialog.accept())
            _wait_for(port)
            yield Lab(page, f"http://127.0.0.1:{port}", token, Path(folder), server)
        finally:
            for process in [*server.children(recursive=True), server]:
                process.kill()
            server.wait()


def _wait_for(port):
    for _attempt in range(PATIENCE // 100):
        with socket.socket() as probe:
            if probe.connect_ex(("127.0.0.1", port)) == 0:
                return
        time.sleep(0.1)
    raise TimeoutError("JupyterLab did not start")


def saved(path, text):
    """The file's bytes, once it holds the text. A save empties it for a moment, so it is not to be read again."""
    for _attempt in range(300):
        with suppress(OSError, ValueError):
            content = path.read_bytes()
            if text in "".join("".join(cell["source"]) for cell in json.loads(content)["cells"]):
                return content
        time.sleep(0.1)
    return b""
