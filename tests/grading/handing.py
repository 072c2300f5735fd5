"""Notebooks as students might hand them in."""

import json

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
