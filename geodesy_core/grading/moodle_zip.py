"""moodle-feedback.zip, for Moodle's "Upload multiple feedback files in a zip"."""

import io
import re
import zipfile
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

from geodesy_core.grading.collect import moodle_folder
from geodesy_core.grading.grade import Grade
from geodesy_core.grading.moodle import A_GROUP, Worksheet
from geodesy_core.grading.names import fits
from geodesy_core.grading.overridden import students_page
from geodesy_core.grading.register import Entry, Register, each_member


def feedback_zip(
    folder: Path, grades: Sequence[Grade], register: Register, labs: Sequence[str], worksheet: Worksheet | None
) -> bytes:
    """The page of each participant's attempt that counts. Moodle goes by the number alone, so a group's must not pass."""
    placed = worksheet.placed(grades) if worksheet else {}
    if not placed:
        for grade in (it for it in each_member(grades) if it.moodle_id):
            line = register.line_of(grade)
            is_a_person = (line and line.is_listed) or fits(grade.student, grade.own_name) or grade.members
            if is_a_person or not (register.has_roster or A_GROUP.search(grade.student)):
                placed.setdefault(grade.moodle_id, []).append(grade)
    pages = {}
    for number, grade in ((number, it) for number, own in placed.items() for it in own):
        if labs and grade.lab not in ("", *labs):
            continue
        line = register.line_of(grade)
        entry = register.entry(line, grade.lab) if line and grade.lab else Entry(0, grade)
        if line and register.is_in_doubt(line) and not entry.override:
            continue
        best = entry.best if entry.best and (folder / entry.best.feedback).is_file() else grade
        name = re.sub(
            r"[\W_]+", " ", grade.student if grade.members else moodle_folder(grade.file).name or grade.student
        )
        with suppress(OSError):
            page = students_page(folder, best, entry)
            pages[
                f"{name.strip()}_{number}_assignsubmission_file_{'-'.join(['feedback', *grade.lab.split()])}.html"
            ] = page
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for name, page in pages.items():
            archive.writestr(name, page)
    return content.getvalue()
