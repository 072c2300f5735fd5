"""Notebooks as students might hand them in."""

import csv
import json
import zipfile

from geodesy_core.course import find_lab
from geodesy_core.documents.lessons import lesson


def code(source, outputs=()):
    return {"cell_type": "code", "source": source, "metadata": {}, "outputs": list(outputs), "execution_count": None}


def cells_of(name, *, lab="direct", variant=7, solved=True, lang="en"):
    lab = find_lab(lab)
    cells = lesson(f"{lab.slug}.ipynb", lang, lab.solve(variant) if solved else None)["cells"]
    for cell in cells:
        cell["source"] = (
            "".join(cell["source"]).replace('name=""', f"name={name!r}").replace("variant=1,", f"variant={variant},")
        )
    return cells


def cell_with(cells, text):
    return next(cell for cell in cells if text in cell["source"])


def edited(cells, old, new):
    cell = cell_with(cells, old)
    cell["source"] = cell["source"].replace(old, new)
    return cells


def as_file(cells):
    return json.dumps({"cells": cells, "metadata": {}, "nbformat": 4, "nbformat_minor": 5}).encode()


def hand_in(folder, **files):
    folder.mkdir(exist_ok=True)
    for name, content in files.items():
        (folder / f"{name}.ipynb").write_bytes(content if isinstance(content, bytes) else as_file(content))
    return folder


def table(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def write_table(path, lines):
    with path.open("w", encoding="utf-8-sig", newline="") as file:
        writer = csv.DictWriter(file, list(lines[0]))
        writer.writeheader()
        writer.writerows(lines)
    return path


def moodle_zip(path, files):
    """`files` are by (name, number), and each is a notebook's cells or a list of several notebooks."""
    with zipfile.ZipFile(path, "w") as archive:
        for (name, number), work in files.items():
            for place, cells in enumerate(work if isinstance(work[0], list) else [work]):
                archive.writestr(f"{name}_{number}_assignsubmission_file/lab{place}.ipynb", as_file(cells))
    return path


def worksheet_line(name, number, grade="", comment="", handed="-", group=""):
    return {
        "Identifier": f"Participant {number}",
        "Full name": name,
        "Group": group,
        "Grade": grade,
        "Maximum Grade": "10.00",
        "Grade can be changed": "Yes",
        "Last modified (submission)": handed,
        "Last modified (grade)": "-",
        "Feedback comments": comment,
    }
