"""Replay Binder's install steps in a clean environment, then install from a wheel and from a git URL.

It checks the last commit. Each time, `start` and `solve` must work outside the checkout.
"""

import csv
import json
import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
LESSONS = sorted(path.name for path in ROOT.glob("labs/*.ipynb"))

with tempfile.TemporaryDirectory() as temporary:
    scratch = Path(temporary)
    clone, venv, home = scratch / "clone", scratch / "venv", scratch / "home"
    home.mkdir()
    environment = os.environ | {"PATH": f"{venv / 'bin'}{os.pathsep}{os.environ['PATH']}"}

    def run(*command: object, cwd: Path = scratch, **more: str) -> str:
        words = [str(word) for word in command]
        return subprocess.run(
            words, cwd=cwd, env=environment | more, check=True, stdout=subprocess.PIPE, text=True
        ).stdout

    def pip(*arguments: object, cwd: Path = scratch) -> None:
        run("python", "-m", "pip", "--quiet", "--disable-pip-version-check", *arguments, cwd=cwd)

    def check(way: str) -> None:
        run("geodesy-labs", "start", way, "--no-launch")
        for folder in (scratch / way, scratch / way / "uk"):
            assert sorted(path.name for path in folder.glob("*.ipynb")) == LESSONS
            assert any((folder / "data").iterdir())
        solved = json.loads(run("geodesy-labs", "solve", "inverse", "--example", "--format", "json"))
        assert abs(solved["rows"]["s"] - 19_500_000.2) < 0.1
        assert (venv / "share/jupyter/labextensions/geodesy-labs/static/remoteEntry.js").is_file()
        print(f"Installed from {way}: start and solve work.")

    def check_own_lab() -> None:
        """The lab of docs/own-labs.md, from `start` to a graded submission with one slip in it."""
        page = (ROOT / "docs" / "own-labs.md").read_text(encoding="utf-8")
        department = scratch / "department"
        department.mkdir()
        (department / "stadia.toml").write_text(page.split("```toml\n")[1].split("```")[0], encoding="utf-8")
        run("geodesy-labs", "start", "course", "--no-launch", cwd=department)
        notebook = department / "course" / "30-stadia.ipynb"
        done = notebook.read_text(encoding="utf-8").replace("h = ...", "h = =d*TAN(nu)")
        notebook.write_text(done.replace('name=\\"\\"', 'name=\\"Student A\\"'), encoding="utf-8")
        run("jupyter", "execute", notebook)
        run("geodesy-labs", "grade", notebook, "-o", "grades", cwd=department)
        with (department / "grades" / "grades.csv").open(encoding="utf-8-sig", newline="") as file:
            (grade,) = csv.DictReader(file)
        assert [grade[key] for key in ("student", "lab", "score", "max_score", "wrong")] == [
            "Student A",
            "stadia",
            "2",
            "3",
            "h",
        ]
        print("A department's own lab goes from start to a grade.")

    run("git", "clone", "--quiet", ROOT, clone)
    run(sys.executable, "-m", "venv", venv)
    pip("install", "--no-compile", "-r", "binder/requirements.txt", cwd=clone)
    run("bash", "binder/postBuild", cwd=clone, HOME=str(home))
    first = json.loads((home / ".jupyter/jupyter_lab_config.json").read_bytes())["LabApp"]["default_url"]
    assert (clone / first.removeprefix("/lab/tree/")).is_file()
    assert (clone / "labs/ru/00-start-here.ipynb").is_file()
    pip("wheel", "--no-deps", "--wheel-dir", scratch / "wheels", clone)
    shutil.rmtree(clone)
    check("binder")

    for way, source in (("wheel", next(scratch.glob("wheels/*.whl"))), ("git", f"git+{ROOT.as_uri()}")):
        pip("uninstall", "--yes", "geodesy-labs")
        pip("install", "--no-deps", source)
        check(way)
        if way == "wheel":
            check_own_lab()
