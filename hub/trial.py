"""The recipe of docs/jupyterhub.md, on a real JupyterHub with two students, and the memory that each needs.

Run from the checkout, in the test environment: python -m hub.trial
It needs Linux, git, npm and Chromium, and installs from the internet for some minutes, so it is no part of CI.
Everything listens on 127.0.0.1. The students exist only in the hub's database, and all files lie in a scratch folder.
"""

import csv
import os
import secrets
import shutil
import socket
import subprocess
import sys
import tempfile
import time
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from urllib.parse import urlencode

import psutil
from playwright.sync_api import sync_playwright

from geodesy_core.course import find_lab
from tests.jupyterlab import Lab
from tests.support import ROOT, program

STUDENTS = {"first": 3, "second": 8}
ROW = find_lab("direct").sheet.rows[2]
TRIAL = """
c.JupyterHub.bind_url = "http://127.0.0.1:{ports[0]}"
c.JupyterHub.hub_bind_url = "http://127.0.0.1:{ports[1]}"
c.ConfigurableHTTPProxy.api_url = "http://127.0.0.1:{ports[2]}"
c.JupyterHub.authenticator_class = "dummy"
c.DummyAuthenticator.password = {password!r}
c.Authenticator.allow_all = False
c.Authenticator.allowed_users = {users!r}
c.JupyterHub.spawner_class = "simple"
c.SimpleLocalProcessSpawner.home_dir_template = {homes!r}
c.Spawner.ip = "127.0.0.1"
c.Spawner.http_timeout = 120
c.Spawner.args += [
    "--allow-root",
    "--LabApp.expose_app_in_browser=True",
    "--LabApp.news_url=",
    "--LabApp.extension_manager=readonly",
    "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
]
"""


def install(scratch):
    """Returns a function that starts a program in the new environment."""
    subprocess.run([sys.executable, "-m", "venv", scratch / "venv"], check=True)
    path = os.pathsep.join(map(str, [scratch / "venv/bin", scratch / "node_modules/.bin", os.environ["PATH"]]))
    environment = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"} | {"PATH": path}

    def start(*command, **options):
        return psutil.Popen(list(map(str, command)), cwd=scratch, env=environment, **options)

    assert not start("pip", "install", "--quiet", ROOT, "jupyterhub", "nbgitpuller").wait()
    assert not start("npm", "install", "--silent", "--prefix", scratch, "configurable-http-proxy").wait()
    return start


def publish(start, scratch, labs):
    """What the instructor does each week."""
    course = scratch / "course"
    (scratch / "course.toml").write_text(f"labs = {labs}\nreveal = false\n", encoding="utf-8")
    assert not start("geodesy-labs", "start", course, "--no-launch", "--refresh").wait()
    (course / ".gitignore").write_text("instructor.ipynb\nbefore-refresh\n", encoding="utf-8")
    git = ["git", "-C", course, "-c", "user.name=Instructor", "-c", "user.email=instructor@example.invalid"]
    for command in (["init", "--initial-branch=main"], ["add", "."], ["commit", "--message", f"Set labs {labs}"]):
        subprocess.run([*git, *command], check=True, stdout=subprocess.DEVNULL)


@contextmanager
def hub(start, scratch, password):
    with ExitStack() as probes:
        ports = [probes.enter_context(socket.create_server(("127.0.0.1", 0))).getsockname()[1] for _port in range(3)]
    trial = TRIAL.format(ports=ports, password=password, users=set(STUDENTS), homes=f"{scratch}/homes/{{username}}")
    recipe = (ROOT / "hub" / "jupyterhub_config.py").read_text(encoding="utf-8")
    (scratch / "jupyterhub_config.py").write_text(recipe + trial, encoding="utf-8")
    with (scratch / "hub.log").open("wb") as log:
        server = start("jupyterhub", stdout=log, stderr=log)
    try:
        for _second in range(120):
            if b"JupyterHub is now running" in (scratch / "hub.log").read_bytes() or server.poll() is not None:
                break
            time.sleep(1)
        yield server, f"http://127.0.0.1:{ports[0]}"
    except BaseException:
        print((scratch / "hub.log").read_text(encoding="utf-8")[-4000:], file=sys.stderr)
        raise
    finally:
        with suppress(psutil.NoSuchProcess):
            processes = [server, *server.children(recursive=True)]
            server.terminate()
            for process in psutil.wait_procs(processes, timeout=20)[1]:
                process.kill()


def follow_link(lab, scratch, notebook):
    query = urlencode(
        {"repo": (scratch / "course").as_uri(), "branch": "main", "urlpath": f"lab/tree/course/{notebook}"}
    )
    lab.page.goto(f"{lab.address}/hub/user-redirect/git-pull?{query}")
    lab.page.wait_for_url("**/lab/**")
    lab.wait_until_ready()


def memory(server, home):
    """In MB, of a student's server and kernels: resident, and with shared pages divided among those who share them."""
    own = [it.memory_full_info() for it in server.children(recursive=True) if it.environ().get("HOME") == str(home)]
    return f"{sum(it.rss for it in own) / 2**20:.0f} MB resident, {sum(it.pss for it in own) / 2**20:.0f} MB shared out"


def work(browser, server, address, scratch, password, name):
    page, home = browser.new_context(viewport={"width": 1366, "height": 768}).new_page(), scratch / "homes" / name
    page.set_default_timeout(180_000)
    page.on("dialog", lambda dialog: dialog.accept())
    page.goto(f"{address}/hub/login?next=/hub/home")
    page.fill("[name=username]", name)
    page.fill("[name=password]", password)
    page.keyboard.press("Enter")
    page.wait_for_url(f"{address}/hub/home")
    lab = Lab(page, address, "", home, server)
    follow_link(lab, scratch, "01-direct.ipynb")
    lab.variant_box.fill(str(STUDENTS[name]))
    lab.enter(ROW.key, ROW.formula)
    lab.expect_verdict(ROW.key, "right")
    wanted = (f"variant={STUDENTS[name]},", f"{ROW.key} = {ROW.formula}")
    for _second in range(60):
        if all(text in (home / "course/01-direct.ipynb").read_text(encoding="utf-8") for text in wanted):
            break
        time.sleep(1)
    print(f"{name}, lab 1 open: {memory(server, home)}", flush=True)
    return lab


def main(scratch):
    start, password = install(scratch), secrets.token_hex(16)
    start("jupyterhub", "--version").wait()
    publish(start, scratch, [1])
    with hub(start, scratch, password) as (server, address), sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=program("chromium", "chromium-browser", "google-chrome"))
        first, _second = (work(browser, server, address, scratch, password, name) for name in STUDENTS)
        sockets = [it for process in (server, *server.children(recursive=True)) for it in process.net_connections()]
        assert {it.laddr.ip for it in sockets if it.status == psutil.CONN_LISTEN} == {"127.0.0.1"}
        publish(start, scratch, [1, 9])
        follow_link(first, scratch, "09-map-work.ipynb")
        with first.page.expect_download():
            first.notebook.get_by_role("button", name="PDF report").dispatch_event("click")
        print(f"first, labs 1 and 9 open, after a report: {memory(server, first.folder)}", flush=True)
    (scratch / "collected").mkdir()
    for name in STUDENTS:
        shutil.copy(scratch / "homes" / name / "course/01-direct.ipynb", scratch / "collected" / f"{name}.ipynb")
    assert not start("geodesy-labs", "grade", "collected", "-o", "marks", stderr=subprocess.DEVNULL).wait()
    with (scratch / "marks/grades.csv").open(encoding="utf-8-sig", newline="") as file:
        graded = {line["file"]: (int(line["variant"]), line["score"]) for line in csv.DictReader(file)}
    assert graded == {f"{name}.ipynb": (variant, "3") for name, variant in STUDENTS.items()}, graded
    print("Both students' work was saved, outlived the next week's pull, and was graded.")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as temporary:
        main(Path(temporary))
