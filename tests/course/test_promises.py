"""Variant N's data never changes, and what users have stored keeps working. Add to these; never regenerate them."""

import shutil

import pytest

from geodesy_core.course import find_lab
from geodesy_core.documents.settings import read_settings
from geodesy_core.grading.batch import Batch
from geodesy_core.grading.gradebook import Journal
from tests.support import ROOT, digest

STORED = ROOT / "tests" / "stored"
# Each released lab's count of givens and of rows, and a digest of those givens. New givens go after them.
RELEASED = {
    "direct": (4, 19, "11d2d8d8c2ab6a91"),
    "inverse": (4, 27, "50c0a95ddc683081"),
    "gk-forward": (2, 13, "41e62a60adac5f2e"),
    "gk-inverse": (2, 14, "dd20a7a31466efbb"),
    "zone-transfer": (4, 59, "c22642578714adf3"),
    "line-reduction": (9, 18, "a58e1d2adf216460"),
    "legendre": (11, 43, "85843a8d4de4a1ed"),
    "traverse": (32, 64, "98cd9e84176a5761"),
    "map-work": (14, 65, "0e3ce1b243d56029"),
    "gk-network": (11, 92, "ff98552861627449"),
    "ellipsoid": (8, 40, "aa8f35cee6534864"),
    "datums": (27, 52, "8fad59cb95209eaf"),
    "adjustment": (36, 95, "fa5aca7da6e175e3"),
    "heights": (20, 41, "0ef6e120cffa30ae"),
}


@pytest.mark.parametrize("name", RELEASED)
def test_variants_never_change(name):
    lab, (givens, rows, pinned) = find_lab(name), RELEASED[name]
    assert digest(lab, lab.sheet.givens[:givens]) == pinned
    assert sum(len(section.rows) for section in lab.sheet.sections if not section.added) == rows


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
