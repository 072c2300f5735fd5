"""HTML pages: feedback for each submission, and one page on the whole class."""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterable, Sequence
from contextlib import suppress
from functools import lru_cache
from html import escape
from urllib.parse import quote

from geodesy_core.course import find_lab
from geodesy_core.grading.grade import Grade, Status, known_lab
from geodesy_core.marking.hints import HINTS
from geodesy_core.marking.verdicts import Marks
from geodesy_core.marking.views import marks_table, tally
from geodesy_core.sheet import page
from geodesy_core.sheet.table import Cell, Table, symbol_html
from geodesy_core.text.language import _, language

_COMMONEST = 8
_STYLE = """
body { font-family: system-ui, sans-serif; max-width: 62em; margin: 2em auto; padding: 0 1em; }
h1 { font-size: 1.6em; } h2 { font-size: 1.25em; } h1, h2, h3 { break-after: avoid; }
tr, .notice, .question { break-inside: avoid; }
@page { margin: 15mm; }
@media print {
  body { margin: 0; padding: 0; max-width: none; font-size: 10pt; }
  body .geodesy .scroll { overflow: visible; }
  body .geodesy.geodesy table { font-size: 8.5pt; }
  body .geodesy a { color: inherit; text-decoration: none; }
}
"""
_SIGNS = {
    "pm": "±",
    "circ": "°",
    "cdot": "·",
    "times": "×",
    "le": "≤",
    "ge": "≥",
    "approx": "≈",
    "sum": "Σ",
    "sqrt": "√",
}


def document(title: str, *parts: str) -> str:
    policy = "default-src 'none'; style-src 'unsafe-inline'"
    return (
        f'<!doctype html><html lang="{language()}"><meta charset="utf-8"><title>{escape(title)}</title>'
        f'<meta http-equiv="Content-Security-Policy" content="{policy}">'
        f'<meta name="viewport" content="width=device-width"><style>{_STYLE}</style><body>'
        f"{page.block(f'<h1>{escape(title)}</h1>', *parts)}</body></html>"
    )


def with_notice(html: str, text: str) -> str:
    """A page of ours with a notice under its title."""
    return html.replace("</h1>", f"</h1>{page.notice(text)}", 1)


def answer_html(question: str, answer: str, below: str = "") -> str:
    written = f'<div class="notice" style="white-space: pre-wrap">{escape(answer)}</div>'
    written = written if answer else page.notice(_("No answer."), "muted")
    return f'<div class="question"><p>{prose_html(question)}</p>{written}{below}</div>'


def feedback_page(grade: Grade, marks: Marks | None, answers: Sequence[tuple[str, str]]) -> str:
    lab = find_lab(grade.lab) if grade.lab else None
    facts = [grade.student, grade.group, f"{_('Variant')} {grade.variant}" if grade.variant else "", grade.file]
    parts = [page.paragraph(" · ".join(filter(None, facts)))]
    if lab and (marks or grade.score) and not grade.untouched:
        parts.append(f"<h2>{_('Marks: {score} of {most}').format(score=grade.score, most=grade.max_score)}</h2>")
    if grade.students_reason:
        parts.append(page.notice(grade.students_reason))
    if lab and marks:
        parts += [page.paragraph(tally(marks.rows.values())), *(page.notice(note, "bad") for note in marks.notes)]
        parts.append(page.tables([marks_table(marks, lab.sheet.rows)]))
    if answers:
        parts.append(f"<h2>{_('Answers for the defence')}</h2>")
    parts += [answer_html(question, answer) for question, answer in answers]
    return document(lab.heading if lab else grade.file, *parts)


@lru_cache(maxsize=1024)
def prose_html(markdown: str) -> str:
    """The page loads nothing, so a question's few symbols are set as plain letters."""

    def letter(command: re.Match[str]) -> str:
        with suppress(KeyError):
            name = command[1].removeprefix("var").upper().replace("LAMBDA", "LAMDA")
            return unicodedata.lookup(f"GREEK {'CAPITAL' if command[1][0].isupper() else 'SMALL'} LETTER {name}")
        return _SIGNS.get(
            command[1], "" if command[1] in ("operatorname", "mathrm", "text", "left", "right") else f"{command[1]} "
        )

    def maths(latex: str) -> str:
        text = re.sub(
            r"\\[,;! ]", " ", re.sub(r"\\([A-Za-z]+) ?", letter, latex.replace(r"\frac", "").replace("}{", "/"))
        )
        text = text.replace("^°", "°").replace("^2", "²").replace("^3", "³").replace("''", "″").replace("'", "′")
        return f"<i>{re.sub('[{}]', '', symbol_html(text))}</i>"

    pieces = re.split(r"\$([^$]+)\$", markdown[:2000])
    return "".join(maths(text) if place % 2 else escape(re.sub("[*`]", "", text)) for place, text in enumerate(pieces))


def class_summary(grades: Sequence[Grade]) -> str:
    """For each lab, its commonest wrong rows and slips."""
    parts = []
    for lab in sorted(filter(None, map(known_lab, {grade.lab for grade in grades})), key=lambda lab: lab.number):
        counted = [it for it in grades if it.lab == lab.name and it.has_mark and it.status is not Status.DUPLICATE]
        if not counted:
            continue
        mean = sum(grade.score for grade in counted) / max(len(counted), 1)
        most = max(grade.max_score for grade in counted)
        overview = _("Handed in: {count}. Mean mark: {mean} of {most}.")
        rows = Counter(f"{key}: {_(lab.sheet.quantities[key].label)}" for grade in counted for key in grade.wrong)
        slips = Counter(_(HINTS[slip]) for grade in counted for slip in set(grade.wrong.values()) if slip)
        parts += [
            f"<h2>{escape(lab.heading)}</h2>",
            page.paragraph(overview.format(count=len(counted), mean=round(mean), most=most)),
            page.tables([_commonest(_("Commonest wrong rows"), rows), _commonest(_("Commonest slips"), slips)]),
        ]
    return "".join(parts)


def _commonest(title: str, counts: Counter[str]) -> Table | None:
    body = [[Cell(text), Cell(str(count), "number")] for text, count in counts.most_common(_COMMONEST)]
    return Table("", [Cell(title), Cell(_("Students"), "number")], body) if body else None


def grades_html(grades: Iterable[Grade], *, links: bool = True) -> str:
    def line(grade: Grade) -> str:
        who = escape(grade.student or grade.file)
        who = f'<a href="{quote(grade.feedback)}">{who}</a>' if grade.feedback and links else who
        remark = ("" if grade.status is Status.GRADED else "⚠ ") + escape(grade.reason)
        lab = getattr(known_lab(grade.lab), "number", "")
        numbers = (lab, grade.variant or "", f"{grade.score} / {grade.max_score}" if grade.has_mark else "")
        cells = "".join(f'<td class="number">{number}</td>' for number in numbers)
        return f'<tr><td>{who}</td>{cells}<td class="note">{remark}</td></tr>'

    header = "".join(f"<th>{title}</th>" for title in (_("Student"), _("Lab"), _("Variant"), _("Marks"), ""))
    return f'<div class="scroll"><table><thead><tr>{header}</tr></thead>{"".join(map(line, grades))}</table></div>'


def class_page(grades: Sequence[Grade], term: str = "") -> str:
    """`term` is HTML on the whole term, to stand above the latest run."""
    return document(_("The class"), term, f"<h2>{_('The latest run')}</h2>", grades_html(grades), class_summary(grades))
