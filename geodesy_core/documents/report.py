"""What the A4 report says, from its title page to the student's answers. The pages are laid out in report.typ."""

import datetime
import re
from collections import Counter
from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np

from geodesy_core.documents import placing
from geodesy_core.documents.answers import QUESTION
from geodesy_core.documents.cover import Cover, edited_note
from geodesy_core.documents.paper import Paper, Part, with_power_of_ten
from geodesy_core.drawing.figure import drawn
from geodesy_core.formula.idioms import MEANINGS
from geodesy_core.formula.tree import MISCOMPUTED, Call, Node, walk
from geodesy_core.formula.typeset import TYPST, typeset_symbol
from geodesy_core.marking.verdicts import Mark, Marks, Verdict
from geodesy_core.marking.views import hint_text, own_controls, tally, verdict_text
from geodesy_core.sheet import views
from geodesy_core.sheet.lab import Drawing, Solution
from geodesy_core.sheet.model import Given, Quantity, Row, Section, Values
from geodesy_core.sheet.table import Table
from geodesy_core.sheet.typeset import typeset
from geodesy_core.text.language import _, language

_MOST_COLUMNS = 6
_MOST_GAPS = 12


def report_bytes(
    solution: Solution, cover: Cover, marks: Marks | None = None, answers: Sequence[tuple[str, str]] = ()
) -> bytes:
    """The solved lab. With `marks`, the student's own formulas, values and marks, and none of ours.

    `answers` are the notebook's questions, each with what the student wrote. One of them may be the conclusion.
    """
    if marks:
        solution = solution.without(it.name for it in solution.sections if it.rows[0].key not in marks.rows)
    report = _Report(solution, marks, cover.student)
    report.write()
    report.write_answers(answers)
    return report.paper.pdf(_title_page(solution, cover))


def _title_page(solution: Solution, cover: Cover) -> dict[str, Any]:
    today, lab = datetime.date.today(), solution.lab
    variant = f"{_('Variant')} {solution.variant}" if solution.variant else _("Worked example")
    student = _("Student of group {group}").format(group=cover.group) if cover.group else _("Student")
    date = today.isoformat() if language() == "en" else f"{today:%d.%m.%Y}"
    return {
        "heading": lab.heading,
        "above": [cover.institution, cover.department],
        "kind": _("Report on lab {number}").format(number=lab.number),
        "title": _(lab.title),
        "below": [cover.discipline and _("Course: {name}").format(name=cover.discipline), variant],
        "signatures": [
            {"role": _("Done by"), "post": student, "name": cover.student, "date": date},
            {"role": _("Checked by"), "post": _("Instructor"), "name": cover.instructor, "date": ""},
        ],
        "blanks": {"signature": _("signature"), "name": _("name"), "date": _("date"), "grade": _("Grade given")},
        "foot": " ".join(filter(None, [cover.city, str(today.year)])),
    }


@dataclass
class _Report:
    solution: Solution
    marks: Marks | None
    author: str
    paper: Paper = field(default_factory=Paper)
    forms: dict[str, tuple[str, int]] = field(default_factory=dict)
    """The title and number of each section's customary table."""
    explained: set[str] = field(default_factory=set)
    """The meanings of functions that have been given."""

    @cached_property
    def values(self) -> Values:
        return self.marks.values if self.marks else self.solution.values

    def write(self) -> None:
        lab, paper = self.solution.lab, self.paper
        givens = placing.givens_by_place(lab.sheet, self.solution.sections)
        paper.heading(_("Aim"))
        paper.text(_(lab.aim))
        if givens[placing.START] or self.solution.edited:
            paper.heading(_("Givens"))
        self.value_tables(_("Givens"), givens[placing.START])
        paper.text(edited_note(self.solution), "warn")
        self.figures(placing.START)
        for section in self.solution.sections:
            paper.heading(_(section.title))
            self.section(section, givens[section.name])
            self.figures(section.name)
        paper.heading(_("Result"))
        self.result()
        self.figures(placing.END)

    @cached_property
    def drawings(self) -> dict[str, list[Drawing]]:
        return placing.drawings_by_place(self.solution.lab, self.solution.sections)

    def figures(self, place: str) -> None:
        for drawing in self.drawings[place]:
            if svg := drawn(drawing, self.solution, self.marks, self.author):
                self.paper.figure(drawing, svg)

    def value_tables(self, title: str, quantities: Iterable[Quantity]) -> None:
        """Single values first, and then the columns, no more in a table than fit the page."""
        groups: dict[str, list[Quantity]] = {"": []}
        for quantity in quantities:
            groups.setdefault(quantity.over, []).append(quantity)
        pieces = []
        for over, group in groups.items():
            tables = -(-len(group) // _MOST_COLUMNS) if over else 1
            size = -(-len(group) // tables) or 1
            for start in range(0, len(group), size):
                pieces += views.value_tables("", group[start : start + size], self.values, worded=True)
        self.paper.pieced_table(pieces, title)

    def section(self, section: Section, givens: Iterable[Quantity]) -> None:
        """A customary table holds the measurements that it starts from, so they are not listed before it."""
        title, form = _(section.title), self.form(section)
        givens = [it for it in givens if not (form and it.over and isinstance(it, Given))]
        self.value_tables(_("{title}. Givens").format(title=title), givens)
        header = [_("Quantity"), _("Your formula") if self.marks else _("Formula"), _("Value")]
        values_table = _("table {number}").format(number=self.paper.tables + 2)
        rows = [self.row(row) | {"elsewhere": values_table * bool(row.over)} for row in section.rows]
        self.paper.rows(_("{title}. Computation").format(title=title), header + [_("Mark")] * bool(self.marks), rows)
        self.explain(tree for row in section.rows if (tree := self.tree(row)))
        if form:
            self.paper.table(form, title)
            self.forms[section.name] = form.title or title, self.paper.tables
        else:
            self.value_tables(_("{title}. Values").format(title=title), (row for row in section.rows if row.over))

    def explain(self, trees: Iterable[Node]) -> None:
        called = [node.function for tree in trees for node in walk(tree) if isinstance(node, Call)]
        for meaning in dict.fromkeys(MEANINGS[it] for it in called if it in MEANINGS):
            if meaning not in self.explained:
                self.explained.add(meaning)
                self.paper.text(_(meaning), "muted")

    def form(self, section: Section) -> Table | None:
        """The customary table, unless a student's values are too wild for it."""
        with np.errstate(all="ignore"), suppress(*MISCOMPUTED):
            return section.layout(self.values) if section.layout else None
        return None

    def tree(self, row: Row) -> Node | None:
        """The formula to print: the student's, or else ours unless a rule stands in its place."""
        if not self.marks:
            return row.tree if row.on_request or not row.rule else None
        formula = self.marks.attempt.formulas.get(row.key)
        return formula.tree if formula and (formula.names or (row.tree and not row.inputs)) else None

    def row(self, row: Row) -> Part:
        tree, mark = self.tree(row), self.marks.rows[row.key] if self.marks else None
        maths = typeset_symbol(row.symbol, TYPST) if row.symbol else ""
        maths = typeset(self.solution.lab.sheet, row, TYPST, self.solution.values, tree) if tree else maths
        digits = row.digits + (2 if mark and row.accept and mark.verdict is Verdict.WRONG else 0)
        has_value = not row.over and (not mark or mark.value is not None)
        gap = "" if row.unit.label in ("", "°", "′", "″") else "\u00a0"
        value = row.unit.show(self.values[row.key], digits) + gap + _(row.unit.label) if has_value else ""
        value = with_power_of_ten(value) if row.unit.numeric else value
        part = {"label": _(row.label), "maths": maths, "value": value, "strong": row.result, "code": "", "mark": None}
        notes = [] if tree and row.on_request else [(_(row.rule), "")]
        if self.marks and mark:
            attempt = self.marks.attempt
            if not tree and (mark.value is None or not attempt.is_typed(row.key)):
                part["code"] = (attempt.lines.get(row.key, "").partition("#")[0] or mark.text).strip()[:400]
            part["mark"] = self.verdict(mark)
            pasted, wrong = self.is_pasted(row), mark.verdict is Verdict.WRONG
            notes.append((_("Typed in as a number, with no formula.") * pasted, "warn"))
            if wrong or not pasted:
                notes.append((hint_text(mark), "bad" if wrong else "muted"))
        return part | {"notes": [note for note in notes if note[0]]}

    def verdict(self, mark: Mark) -> Part:
        """A row that follows from a wrong one points to it by its symbol, since the paper shows no keys."""
        cause = self.solution.lab.sheet.quantities.get(mark.cause) if mark.verdict is Verdict.FOLLOWS else None
        maths = typeset_symbol(cause.symbol, TYPST) if cause and cause.symbol else ""
        return {"text": "→" if cause else verdict_text(mark), "maths": maths, "tone": _TONES[mark.verdict]}

    def is_pasted(self, row: Row) -> bool:
        """Readings are typed by their nature, and so is a choice among many right answers."""
        if not (self.marks and row.tree and row.inputs) or row.accept:
            return False
        return self.marks.rows[row.key].value is not None and self.marks.attempt.is_typed(row.key)

    def result(self) -> None:
        solution, marks, paper = self.solution, self.marks, self.paper
        found = [(row, section) for section in solution.sections for row in section.rows if row.result]
        in_forms = dict.fromkeys(self.forms[it.name] for row, it in found if row.over and it.name in self.forms)
        found = [(row, section) for row, section in found if not (row.over and section.name in self.forms)]
        labels = Counter(row.label for row, _section in found)
        self.value_tables(
            _("Result"),
            (
                replace(row, label=f"{_(row.label)} ({_(section.title)})", result=False)
                if labels[row.label] > 1 and section.layout
                else replace(row, result=False)
                for row, section in found
            ),
        )
        for title, number in in_forms:
            paper.text(_("{title}: see table {number}.").format(title=title, number=number))
        if marks:
            paper.table(views.controls_table(views.of_the_work(solution, own_controls(solution, marks)), undone=True))
            paper.text(tally(marks.rows.values()))
            if any(mark.verdict is Verdict.FOLLOWS for mark in marks.rows.values()):
                paper.text(
                    _("An arrow marks a row that follows correctly from the wrong row that it points to."), "muted"
                )
            if pasted := sum(map(self.is_pasted, solution.rows)):
                paper.text(_("Rows with typed numbers in place of formulas: {count}.").format(count=pasted), "warn")
        else:
            self.gaps()
            controls = views.of_the_work(solution, solution.controls)
            paper.table(views.controls_table(controls))
            for warning in (*solution.lab.warnings(solution.values), *(it.warning for it in controls if not it.passed)):
                paper.text(warning, "warn")

    def gaps(self) -> None:
        """Against the exact solution. Of many values, only those that differ are listed."""
        table = views.exact_table(self.solution)
        if not table or len(table.body) <= _MOST_GAPS:
            self.paper.table(table)
            return
        differing = [line for line in table.body if not re.fullmatch("[+−]?[0.,]+", line[-2].text)]
        self.paper.table(replace(table, body=differing) if differing else None)
        if agreeing := len(table.body) - len(differing):
            text = _("Values that equal the exact solution to their last digit: {count} of {all}.")
            self.paper.text(text.format(count=agreeing, all=len(table.body)))

    def write_answers(self, answers: Sequence[tuple[str, str]]) -> None:
        """Where nothing is written, there is room to write by hand."""
        paper = self.paper
        questions = [pair for pair in answers if not _asks_conclusion(pair[0])]
        conclusion = "\n".join(answer for question, answer in answers if _asks_conclusion(question)).strip()
        if questions:
            paper.heading(_("Questions and answers"))
        for question, answer in questions:
            paper.prose(question)
            self.written(answer, lines=2)
        paper.heading(_("Conclusion"))
        self.written(conclusion, lines=4)

    def written(self, text: str, lines: int) -> None:
        if text:
            self.paper.prose(text, answer=True)
        else:
            self.paper.room_to_write(lines)


_TONES = {Verdict.RIGHT: "good", Verdict.WRONG: "bad", Verdict.FOLLOWS: "warn", Verdict.TO_DO: "muted"}


def _asks_conclusion(question: str) -> bool:
    lead = QUESTION.match(question)
    return bool(lead and not lead[1][-1].isdigit())
