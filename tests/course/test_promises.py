"""Variant N's data never changes, and what users have stored keeps working. Add to these; never regenerate them."""

import hashlib
import shutil

import numpy as np
import pytest

from geodesy_core.course import NAMES, find_lab
from geodesy_core.documents.settings import read_settings
from geodesy_core.grading.batch import Batch
from geodesy_core.grading.gradebook import Journal
from geodesy_core.sheet.lab import VARIANTS
from tests.support import ROOT

STORED = ROOT / "tests" / "stored"
DIGESTS = {
    "direct": "11d2d8d8c2ab6a91",
    "inverse": "50c0a95ddc683081",
    "gk-forward": "41e62a60adac5f2e",
    "gk-inverse": "dd20a7a31466efbb",
    "zone-transfer": "c22642578714adf3",
    "line-reduction": "a58e1d2adf216460",
    "legendre": "85843a8d4de4a1ed",
    "traverse": "98cd9e84176a5761",
    "map-work": "0e3ce1b243d56029",
    "gk-network": "ff98552861627449",
    "ellipsoid": "aa8f35cee6534864",
    "datums": "8fad59cb95209eaf",
    "adjustment": "fa5aca7da6e175e3",
    "heights": "0ef6e120cffa30ae",
}


def digest(lab):
    """Of every given of every variant, to a hundredth of its last printed digit."""
    lines = [
        f"{given.key}={round(value / given.unit.step(given.digits + 2)) if given.unit.numeric else value}"
        for givens in map(lab.variant, VARIANTS)
        for given in lab.sheet.givens
        for value in np.atleast_1d(givens[given.key]).tolist()
    ]
    return hashlib.sha256("\n".join(lines).encode()).hexdigest()[:16]


@pytest.mark.parametrize("name", NAMES)
def test_variants_never_change(name):
    assert digest(find_lab(name)) == DIGESTS[name]


def test_stored_work_still_earns_full_marks(tmp_path):
    settings = read_settings(STORED / "course.toml")
    assert (settings.institution, settings.reveal, settings.pasted_numbers) == ("Department of Geodesy", False, False)
    grades = Batch(tmp_path, settings).grade([STORED])
    assert len(grades) == len([*STORED.glob("*.ipynb"), *STORED.glob("*.xlsx")]) > 14
    assert [grade.file for grade in grades if not 0 < grade.score == grade.max_score] == []


def test_a_stored_journal_opens(tmp_path):
    shutil.copy(STORED / "journal.jsonl", tmp_path)
    (grade,) = Journal(tmp_path).grades.values()
    assert (grade.student, grade.lab, grade.variant, grade.score, grade.status) == (
        "Student A",
        "direct",
        17,
        19,
        "graded",
    )
