"""HTML on the whole term, for the instructor alone: the register, the evidence of copying, and the defence pages."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from html import escape
from urllib.parse import quote

from geodesy_core.documents.model_answers import model_answer
from geodesy_core.grading.copies import Evidence
from geodesy_core.grading.feedback import answer_html, document, prose_html
from geodesy_core.grading.grade import Grade, Status, known_lab
from geodesy_core.grading.register import Entry, Line, Register
from geodesy_core.sheet import page
from geodesy_core.sheet.table import Cell, Table
from geodesy_core.text.language import N_, _, decimal_mark
from geodesy_core.text.safe import file_stem

_UNBROKEN = 'style="white-space: nowrap"'
_WORDS: dict[str, str] = {
    Status.MISSING: N_("missing"),
    Status.UNTOUCHED: N_("untouched"),
    Status.TIMEOUT: N_("timeout"),
    Status.CAME_SOLVED: N_("came solved"),
    **dict.fromkeys((Status.BROKEN, Status.EMPTY, Status.FOREIGN, Status.TOO_LARGE), N_("unreadable")),
}


def status_word(status: str) -> str:
    """What stands in the register in place of a mark."""
    return _(_WORDS.get(status, status))


def remarks(entry: Entry) -> str:
    late = _("days late: {days}").format(days=entry.days_late) if entry.days_late else ""
    by_hand = _("set by hand: {reason}").format(reason=entry.override.reason) if entry.override else ""
    doubt = _("look at it first") if entry.status == Status.REVIEW else ""
    return ", ".join(filter(None, [late, by_hand, doubt]))


def _shown(mark: float) -> str:
    return f"{mark:g}".replace(".", decimal_mark())


def _link(text: str, path: str) -> str:
    return f'<a href="{quote(path)}">{escape(text)}</a>' if path else escape(text)


def _table(header: Iterable[str], lines: Iterable[str]) -> str:
    return f'<div class="scroll"><table><thead><tr>{"".join(header)}</tr></thead>{"".join(lines)}</table></div>'


def _title(name: str) -> str:
    lab = known_lab(name)
    return f"{_('Lab')} {lab.number}" if lab else name


def term_html(register: Register, copies: Sequence[Evidence], notices: Sequence[str], pages: Mapping[Line, str]) -> str:
    """`pages` has the defence pages to link to. Without it there are no links."""
    parts = [*map(page.notice, notices), f"<h2>{_('Register')}</h2>", _register_html(register, pages)]
    if copies:
        caution = _("This is evidence, not a verdict. It has changed no mark, and no student sees it.")
        lines = (
            f"<tr><td {_UNBROKEN}>{escape(_title(it.works[0][1].lab))}</td><td>"
            + ", ".join(_link(line.student, grade.feedback if pages else "") for line, grade in it.works)
            + f'</td><td class="note">{escape(it.text)}</td></tr>'
            for it in copies
        )
        parts += [f"<h2>{_('Possible copies')}</h2>", page.paragraph(caution), _table((), lines)]
    return "".join(parts)


def _register_html(register: Register, pages: Mapping[Line, str]) -> str:
    def cell(entry: Entry, lab: str) -> str:
        if entry.mark is None:
            return f'<td class="number {"muted" if not entry.best else "bad"}">{escape(status_word(entry.status))}</td>'
        most = "" if entry.most == register.worth(lab) else f" / {_shown(entry.most)}"
        mark = _link(_shown(entry.mark) + most, entry.best.feedback if entry.best and pages else "")
        return f'<td class="number{" warn strong" * bool(remarks(entry))}" title="{entry.day}">{mark}</td>'

    def row(line: Line) -> str:
        entries = {lab: register.entry(line, lab) for lab in register.labs}
        said = "; ".join(f"{_title(lab)}: {text}" for lab, it in entries.items() if (text := remarks(it)))
        return (
            f'<tr><td {_UNBROKEN}>{_link(line.student, pages.get(line, ""))}</td><td class="number">{escape(line.group)}</td>'
            + "".join(cell(entry, lab) for lab, entry in entries.items())
            + f'<td class="number strong">{" / ".join(map(_shown, register.total(line)))}</td>'
            + f'<td class="note">{escape(said)}</td></tr>'
        )

    labs = (
        f'<th class="number">{escape(_title(lab))}<br><span class="muted">/ {_shown(register.worth(lab))}</span></th>'
        for lab in register.labs
    )
    header = [f"<th>{_('Student')}</th><th>{_('Group')}</th>", *labs, f'<th class="number">{_("Total")}</th><th></th>']
    return _table(header, map(row, register.lines))


def defence_paths(register: Register) -> dict[Line, str]:
    paths, seen = {}, Counter[str]()
    for line in (line for line in register.lines if any(it.lab for it in line.attempts)):
        stem = "-".join(filter(None, map(file_stem, (line.student, line.group))))
        seen[stem.casefold()] += 1
        paths[line] = f"defence/{stem}{f'-{count}' if (count := seen[stem.casefold()]) > 1 else ''}.html"
    return paths


def defence_page(line: Line, register: Register) -> str:
    """For each lab, the attempt that counts: its wrong rows, and its answers beside the model ones."""
    parts = [page.paragraph(" · ".join(filter(None, [_("For the oral defence"), line.group])))]
    for name in register.labs:
        entry, lab = register.entry(line, name), known_lab(name)
        if entry.best and entry.best.lab:
            marks = _("Marks: {score} of {most}").format(score=entry.mark, most=entry.most)
            marks = status_word(entry.status) if entry.mark is None else marks
            facts = [
                f"{_('Variant')} {entry.best.variant}" * bool(entry.best.variant),
                marks,
                entry.day,
                remarks(entry),
            ]
            parts += [
                f"<h2>{escape(lab.heading if lab else name)}</h2>",
                page.paragraph(" · ".join(filter(None, facts))),
            ]
            parts += _attempt_html(entry.best)
    return document(line.student, *parts)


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
        model = model_answer(grade.lab, question)
        below = f'<p class="muted"><b>{_("Model answer (model-written):")}</b> {prose_html(model)}</p>' if model else ""
        yield answer_html(question, answer, below)
