"""HTML pages: feedback for each submission, and one page on the whole class."""

import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from html import escape
from urllib.parse import quote

from geodesy_core.course import find_lab
from geodesy_core.documents.settings import Settings
from geodesy_core.grading.grade import Grade, Status, known_lab
from geodesy_core.grading.prose import prose_html, written_html
from geodesy_core.marking.hints import HINTS
from geodesy_core.marking.template import started_rows
from geodesy_core.marking.verdicts import Marks
from geodesy_core.marking.views import marks_table, points_text, tally
from geodesy_core.sheet import page
from geodesy_core.sheet.lab import Lab
from geodesy_core.sheet.table import Cell, Table
from geodesy_core.text.language import _, language

Link = Callable[[str, str], str]
"""Makes HTML of a text and of the path, within the output folder, of the page that it leads to."""

_COMMONEST = 8
_STYLE = """
body { font-family: system-ui, sans-serif; max-width: 62em; margin: 2em auto; padding: 0 1em; }
h1 { font-size: 1.6em; } h2 { font-size: 1.25em; }
h1, h2, h2 + p, h2 + p + .notice, .notice:has(+ .question), caption, thead { break-after: avoid; }
.geodesy td.code + td.note + td.code { overflow-wrap: anywhere; }
.geodesy td.note { min-width: 12em; }
tr, .notice, .question, .whole { break-inside: avoid; }
@page { margin: 15mm; }
@media print {
  body { margin: 0; padding: 0; max-width: none; font-size: 10pt; }
  body .geodesy .scroll { overflow: visible; }
  body .geodesy.geodesy table { font-size: 8.5pt; }
  body .geodesy .note { max-width: none; }
  .on-screen { display: none; }
  body .geodesy a { color: inherit; text-decoration: none; }
}
"""


def link_html(text: str, path: str) -> str:
    return f'<a href="{quote(path)}">{escape(text)}</a>' if path else escape(text)


def no_link(text: str, _path: str) -> str:
    return escape(text)


def marks_text(score: float, most: float) -> str:
    return _("Marks: {score} of {most}").format(score=points_text(score), most=points_text(most))


def document(title: str, *parts: str) -> str:
    policy = "default-src 'none'; style-src 'unsafe-inline'"
    return (
        f'<!doctype html><html lang="{language()}"><meta charset="utf-8"><title>{escape(title)}</title>'
        f'<meta http-equiv="Content-Security-Policy" content="{policy}">'
        f'<meta name="viewport" content="width=device-width"><style>{_STYLE}</style><body>'
        f"{page.block(f'<h1>{escape(title)}</h1>', *parts)}</body></html>"
    )


def with_notice(html: str, marks: str, text: str) -> str:
    """A feedback page in the language in use, with other marks and a notice in place of its own and their total."""
    label = re.escape(_("Marks: {score} of {most}").partition("{")[0])
    html = re.sub(rf"<tr[^>]*><td[^>]*colspan[^>]*>{re.escape(_('Total'))}</td>.*?</tr>", "", html, count=1)
    new = f"<h2>{escape(marks)}</h2>{page.notice(text)}"
    html, found = re.subn(rf"<h2[^>]*>{label}.*?</h2>", lambda _old: new, html, count=1)
    return html if found else html.replace("</h1>", f"</h1>{new}", 1)


def answer_html(question: str, answer: str, below: str = "") -> str:
    written = f'<div class="notice" style="white-space: pre-wrap">{written_html(answer)}</div>'
    written = written if answer else page.notice(_("No answer."), "muted")
    return f'<div class="question"><p>{prose_html(question)}</p>{written}{below}</div>'


def feedback_page(
    grade: Grade, marks: Marks | None, answers: Sequence[tuple[str, str]], settings: Settings | None = None
) -> str:
    lab = find_lab(grade.lab) if grade.lab else None
    facts = [grade.student, grade.group, f"{_('Variant')} {grade.variant}" if grade.variant else "", grade.file]
    parts = [page.paragraph(" · ".join(filter(None, facts)))]
    if lab and (marks or grade.score) and not grade.untouched:
        parts.append(f"<h2>{marks_text(grade.score, grade.max_score)}</h2>")
    if grade.students_reason:
        parts.append(page.notice(grade.students_reason))
    if lab and marks:
        parts += _rows_html(lab, marks, grade.pasted, settings or Settings())
    if answers:
        parts.append(f"<h2>{_('Answers for the defence')}</h2>")
    parts += [answer_html(question, answer) for question, answer in answers]
    return document(lab.heading if lab else grade.file, *parts)


def _rows_html(lab: Lab, marks: Marks, pasted: Sequence[str], settings: Settings) -> Iterator[str]:
    """The rows, with all that it takes to add up the mark."""
    worth = {row.key: settings.worth(lab, [row]) for row in lab.sheet.rows if row.key in marks.rows}
    is_weighted = set(worth.values()) != {1}
    rules = [
        _("A row earns its marks if it is right, or follows correctly from a wrong row.")
        if is_weighted
        else _("A row earns one mark if it is right, or follows correctly from a wrong row.")
    ]
    if not settings.prefilled_rows and (free := [key for key in started_rows(lab.sheet) if worth.get(key) == 0]):
        rules.append(_("The notebook's pre-filled rows earn nothing: {keys}.").format(keys=", ".join(free)))
    yield page.paragraph(tally(marks.rows.values(), pasted))
    yield page.paragraph(" ".join(rules))
    yield from (page.notice(note, "bad") for note in marks.notes)
    if pasted:
        yield page.notice(f"* {marks.rows[pasted[0]].hint}")
    table = marks_table(marks, lab.sheet.rows, pasted=pasted)
    yield page.tables([_with_points(table, marks, worth) if is_weighted else table])


def _with_points(table: Table, marks: Marks, worth: Mapping[str, float]) -> Table:
    """`worth` is in the order of the table's rows."""
    points = [(most * marks.rows[key].earned, most) for key, most in worth.items()]
    body = [
        [*line, Cell(_share(earned, most), "number") if most else Cell("—", "number", "muted")]
        for line, (earned, most) in zip(table.body, points, strict=True)
    ]
    total = _share(*map(sum, zip(*points, strict=True)))
    body.append([Cell(_("Total"), "note", "strong", columns=len(table.header)), Cell(total, "number", "strong")])
    return replace(table, header=[*table.header, Cell(_("Marks"), "number")], body=body)


def _share(score: float, most: float) -> str:
    return f"{points_text(score)} / {points_text(most)}"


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
            f'<div class="whole"><h2>{escape(lab.heading)}</h2>',
            page.paragraph(
                overview.format(count=len(counted), mean=points_text(round(mean, 1)), most=points_text(most))
            ),
            page.tables([_commonest(_("Commonest wrong rows"), rows), _commonest(_("Commonest slips"), slips)]),
            "</div>",
        ]
    return "".join(parts)


def _commonest(title: str, counts: Counter[str]) -> Table | None:
    body = [[Cell(text), Cell(str(count), "number")] for text, count in counts.most_common(_COMMONEST)]
    return Table("", [Cell(title), Cell(_("Students"), "number")], body) if body else None


def grades_html(grades: Iterable[Grade], *, links: bool | Link = True) -> str:
    link = links if callable(links) else link_html if links else no_link

    def line(grade: Grade) -> str:
        who = link(grade.student or grade.file, grade.feedback)
        remark = ("" if grade.status is Status.GRADED else "⚠ ") + escape(grade.reason)
        lab = getattr(known_lab(grade.lab), "number", "")
        numbers = (lab, grade.variant or "", _share(grade.score, grade.max_score) if grade.has_mark else "")
        cells = "".join(f'<td class="number">{number}</td>' for number in numbers)
        return f'<tr><td style="min-width: 16em">{who}</td>{cells}<td class="note">{remark}</td></tr>'

    header = "".join(f"<th>{title}</th>" for title in (_("Student"), _("Lab"), _("Variant"), _("Marks"), ""))
    return f'<div class="scroll"><table><thead><tr>{header}</tr></thead>{"".join(map(line, grades))}</table></div>'


def class_page(grades: Sequence[Grade], term: str = "") -> str:
    """`term` is HTML on the whole term, to stand above the latest run."""
    return document(_("The class"), term, f"<h2>{_('The latest run')}</h2>", grades_html(grades), class_summary(grades))
