"""HTML on the whole term, for the instructor alone: the register, the evidence of copying, and the defence pages."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import lru_cache
from html import escape

from geodesy_core.documents.answers import QUESTION
from geodesy_core.documents.lessons import lesson
from geodesy_core.documents.model_answers import model_answer
from geodesy_core.grading.copies import Evidence
from geodesy_core.grading.feedback import Link, answer_html, document, link_html, marks_text, no_link
from geodesy_core.grading.grade import WORDS, Grade, Status, known_lab
from geodesy_core.grading.prose import prose_html
from geodesy_core.grading.register import Entry, Line, Register
from geodesy_core.marking.views import points_text
from geodesy_core.sheet import page
from geodesy_core.sheet.lab import Lab
from geodesy_core.sheet.table import Cell, Table
from geodesy_core.text.language import _, language
from geodesy_core.text.safe import file_stem

_REGISTER_STYLE = """<style>
.geodesy.geodesy .register tr:not(:last-child) td { border-bottom: 0; }
.geodesy.geodesy .register .remarks { padding: 0 .6em .2em 2em; font-size: .92em; contain: inline-size; }
.geodesy.geodesy .many :is(th, td) { padding-inline: .25em; }
.geodesy.geodesy .many .number:is(.muted, .bad), .geodesy .many th .muted { white-space: normal; font-size: .8em; }
</style>"""
_MANY_LABS = 6
"""With more, the register is set closer, and its columns are headed by numbers alone."""
_UNBROKEN = 'style="white-space: nowrap"'


def status_word(status: str) -> str:
    """What stands in the register in place of a mark."""
    return _(WORDS.get(status, status))


def remarks(entry: Entry) -> str:
    late = _("days late: {days}").format(days=entry.days_late) if entry.days_late else ""
    by_hand = _("set by hand: {reason}").format(reason=entry.override.reason) if entry.override else ""
    doubt = _("look at it first") if entry.status == Status.REVIEW else ""
    return ", ".join(filter(None, [late, by_hand, doubt]))


def line_remarks(line: Line, register: Register) -> str:
    """On all of a student's labs. Older work may have been marked out of less than its column says."""

    def said(lab: str) -> str:
        entry = register.entry(line, lab)
        is_usual = entry.mark is None or entry.most == register.worth(lab)
        most = "" if is_usual else _("marked out of {most}").format(most=points_text(entry.most))
        return ", ".join(filter(None, [most, remarks(entry)]))

    return "; ".join(f"{lab_title(lab)}: {text}" for lab in register.labs if (text := said(lab)))


def lab_title(name: str) -> str:
    lab = known_lab(name)
    return f"{_('Lab')} {lab.number}" if lab else name


def _table(header: Iterable[str], lines: Iterable[str], kind: str = "") -> str:
    head = f"<thead><tr>{''.join(header)}</tr></thead>"
    return f'<div class="scroll"><table class="{kind}">{head}{"".join(lines)}</table></div>'


def _copies_heading() -> str:
    caution = _("This is evidence, not a verdict. It has changed no mark, and no student sees it.")
    return f"<h2>{_('Possible copies')}</h2>{page.paragraph(caution)}"


def _distinct(copies: Iterable[Evidence]) -> Iterable[Evidence]:
    """A file that came in two weeks' zips is two attempts, with the same evidence."""
    return {(it.text, *((line, grade.content) for line, grade in it.works)): it for it in copies}.values()


def term_html(
    register: Register,
    copies: Sequence[Evidence],
    notices: Sequence[str],
    pages: Mapping[Line, str],
    link: Link = link_html,
) -> str:
    """`pages` has the defence pages to link to."""
    parts = [*map(page.notice, notices), f"<h2>{_('Register')}</h2>"]
    if link is not no_link:
        guide = _("A name opens the student's defence page, and a mark the feedback on the attempt that counts.")
        parts.append(f'<p class="muted on-screen">{escape(guide)}</p>')
    parts.append(_register_html(register, pages, link))
    if copies:
        parts.append(_copies_html(copies, link))
    return "".join(parts)


def _copies_html(copies: Iterable[Evidence], link: Link) -> str:
    lines = (
        f"<tr><td {_UNBROKEN}>{escape(lab_title(it.works[0][1].lab))}</td><td>"
        + ", ".join(link(line.student, grade.feedback) for line, grade in it.works)
        + f'</td><td class="note">{escape(it.text)}</td></tr>'
        for it in _distinct(copies)
    )
    return _copies_heading() + _table((), lines)


def _register_html(register: Register, pages: Mapping[Line, str], link: Link) -> str:
    """Remarks stand under their student's marks, where no number of labs can squeeze them."""

    def cell(entry: Entry, lab: str) -> str:
        feedback = entry.best.feedback if entry.best else ""
        if entry.mark is None:
            return f'<td class="number {"bad" if entry.best else "muted"}">{link(status_word(entry.status), feedback)}</td>'
        most = "" if entry.most == register.worth(lab) else f" / {points_text(entry.most)}"
        mark = link(points_text(entry.mark) + most, feedback)
        return f'<td class="number{" warn strong" * bool(remarks(entry))}" title="{entry.day}">{mark}</td>'

    def rows(line: Line) -> str:
        said = escape(line_remarks(line, register))
        return (
            f'<tbody class="whole"><tr><td {_UNBROKEN}>{link(line.student, pages.get(line, ""))}</td>'
            + f"<td {_UNBROKEN}>{escape(line.group)}</td>"
            + "".join(cell(register.entry(line, lab), lab) for lab in register.labs)
            + f'<td class="number strong">{" / ".join(map(points_text, register.total(line)))}</td></tr>'
            + (f'<tr><td class="remarks warn" colspan="{len(register.labs) + 3}">{said}</td></tr>' if said else "")
            + "</tbody>"
        )

    def heading(lab: str) -> str:
        title = escape(lab_title(lab).split()[-1] if is_close else lab_title(lab))
        return f'<th class="number">{title}<br><span class="muted">/ {points_text(register.worth(lab))}</span></th>'

    is_close = len(register.labs) > _MANY_LABS
    who, total = f"<th>{_('Student')}</th><th>{_('Group')}</th>", f'<th class="number">{_("Total")}</th>'
    header = [who, *map(heading, register.labs), total]
    return _REGISTER_STYLE + _table(header, map(rows, register.lines), "register many" if is_close else "register")


def defence_paths(register: Register) -> dict[Line, str]:
    paths, seen = {}, Counter[str]()
    for line in (line for line in register.lines if any(it.lab for it in line.attempts)):
        stem = "-".join(filter(None, map(file_stem, (line.student, line.group))))
        seen[stem.casefold()] += 1
        paths[line] = f"defence/{stem}{f'-{count}' if (count := seen[stem.casefold()]) > 1 else ''}.html"
    return paths


def defence_page(line: Line, register: Register, copies: Sequence[Evidence] = ()) -> str:
    """The evidence of copying, and for each lab the attempt that counts: its wrong rows, answers and model answers."""
    parts = [page.paragraph(" · ".join(filter(None, [_("For the oral defence"), line.group])))]
    if evidence := [_evidence_html(it, line, register) for it in _distinct(copies) if _concerns(it, line, register)]:
        parts += [_copies_heading(), *evidence]
    for name in register.labs:
        entry, lab = register.entry(line, name), known_lab(name)
        if entry.best and entry.best.lab:
            parts += [f"<h2>{escape(lab.heading if lab else name)}</h2>", _facts_html(entry, entry.best)]
            parts += _attempt_html(entry.best)
            if lab and not entry.best.answers:
                parts += _unanswered_html(lab, register.settings.left_out(lab))
    return document(line.student, *parts)


def _feedback_link(text: str, grade: Grade) -> str:
    return link_html(text, grade.feedback and f"../{grade.feedback}")


def _concerns(evidence: Evidence, line: Line, register: Register) -> bool:
    """Their own work, or another's file that shows their name or their variant's numbers."""
    if any(owner is line for owner, _grade in evidence.works):
        return True
    (_owner, grade), *others = evidence.works
    variants = {it.variant for it in line.attempts if it.lab == grade.lab and it.variant}
    return not others and (grade.copied_from in variants or register.named(grade.own_name) is line)


def _evidence_html(evidence: Evidence, line: Line, register: Register) -> str:
    lab = evidence.works[0][1].lab
    names = ", ".join(_feedback_link(owner.student, grade) for owner, grade in evidence.works)
    best, text = register.entry(line, lab).best, evidence.text
    if any(owner is line and best and grade.content != best.content for owner, grade in evidence.works):
        text += " " + _("This is not the attempt that counts.")
    return f'<div class="notice warn"><b>{escape(lab_title(lab))}.</b> {names}. {escape(text)}</div>'


def _facts_html(entry: Entry, grade: Grade) -> str:
    marks = status_word(entry.status) if entry.mark is None else marks_text(entry.mark, entry.most)
    facts = [f"{_('Variant')} {grade.variant}" * bool(grade.variant), marks, entry.day, remarks(entry)]
    link = f'<span class="on-screen"> · {_feedback_link(_("Feedback"), grade)}</span>' if grade.feedback else ""
    return f"<p>{escape(' · '.join(filter(None, facts)))}{link}</p>"


def _attempt_html(grade: Grade) -> Iterator[str]:
    lab = known_lab(grade.lab)
    if grade.students_reason:
        yield page.notice(grade.students_reason)
    body = []
    for key in grade.wrong:
        typed, _formula, hint = grade.wrong_rows.get(key, ("", "", ""))
        label = _(lab.sheet.quantities[key].label) if lab and key in lab.sheet.quantities else ""
        body.append([Cell(key, "code"), Cell(label, "note"), Cell(typed, "code"), Cell(hint, "note")])
    if body:
        yield page.tables([Table(_("Wrong rows"), [Cell(_("Row")), Cell(), Cell(_("As typed")), Cell()], body)])
    for question, answer in grade.answers:
        yield answer_html(question, answer, _model_html(grade.lab, question))


def _unanswered_html(lab: Lab, left_out: Sequence[str]) -> Iterator[str]:
    """A workbook has no place for answers, but its student is asked the lesson's questions too."""
    if questions := _questions(lab, tuple(left_out), language()):
        yield page.notice(_("No written answers came with this work. These are the lesson's questions."), "muted")
    for question in questions:
        yield f'<div class="question"><p>{prose_html(question)}</p>{_model_html(lab.name, question)}</div>'


@lru_cache(maxsize=128)
def _questions(lab: Lab, left_out: tuple[str, ...], lang: str) -> list[str]:
    """Those of the parts that are set, without the conclusion."""
    cells = ("".join(cell["source"]) for cell in lesson(f"{lab.slug}.ipynb", lang, left_out=left_out)["cells"])
    return [text for text in cells if (found := QUESTION.match(text)) and found[1][-1].isdigit()]


def _model_html(lab: str, question: str) -> str:
    model = model_answer(lab, question)
    return f'<p class="muted"><b>{_("Model answer (model-written):")}</b> {prose_html(model)}</p>' if model else ""
