"""Feedback pages whose mark was set by hand. The page as graded is kept, for when the override is taken back."""

import re
from contextlib import suppress
from pathlib import Path

from geodesy_core.grading.collect import KEPT
from geodesy_core.grading.feedback import marks_text, with_notice
from geodesy_core.grading.grade import Grade
from geodesy_core.grading.register import Entry, Register
from geodesy_core.text.language import LANGUAGES, _, language, speaking
from geodesy_core.text.safe import write_file, write_new


def as_graded(folder: Path, grade: Grade) -> Path:
    return folder / KEPT / grade.feedback


def override_notice(entry: Entry) -> str:
    return _("Set by your instructor: {reason}").format(reason=entry.override.reason) if entry.override else ""


def students_page(folder: Path, grade: Grade, entry: Entry) -> bytes:
    kept = as_graded(folder, grade)
    page = (kept if kept.is_file() else folder / grade.feedback).read_bytes().decode()
    if entry.override:
        lang = re.search(f'<html lang="({"|".join(LANGUAGES)})"', page)
        with speaking(lang[1] if lang else language()):
            page = with_notice(page, marks_text(entry.mark or 0, entry.most), override_notice(entry))
    return page.encode()


def renew_pages(folder: Path, register: Register) -> None:
    """A group's page is left alone, since an override is one member's."""
    works = [(line, it) for line in register.lines for it in line.attempts if it.feedback and not it.members]
    for line, grade in works:
        page, kept = folder / grade.feedback, as_graded(folder, grade)
        with suppress(FileNotFoundError):
            if grade.lab in line.overrides:
                write_new(kept, page.read_bytes())
                write_file(page, students_page(folder, grade, register.entry(line, grade.lab)))
            else:
                kept.replace(page)
