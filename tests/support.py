"""What tests in every folder share."""

import csv
import json
import os
import shutil
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
PUBLIC = ROOT.parent / "shared" / "public"


def public(name):
    """A file of published reference data: the rows of a CSV, or the content of a JSON."""
    path = PUBLIC / name
    if not path.is_file():
        pytest.skip(f"the reference file shared/public/{name} is not beside the checkout")
    with path.open(encoding="utf-8", newline="") as file:
        return json.load(file) if path.suffix == ".json" else list(csv.DictReader(file))


def program(*names):
    """The path of an outside program. Without it a test is skipped, except in CI, where it fails."""
    for name in names:
        if path := shutil.which(name):
            return path
    (pytest.fail if os.environ.get("CI") else pytest.skip)(f"{names[0]} is not installed")
