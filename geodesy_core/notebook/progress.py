"""The notebooks saved in the course folder, marked without running them."""

from contextlib import suppress
from html import escape
from pathlib import Path

from geodesy_core.documents.settings import Settings, find_settings
from geodesy_core.grading.grade import Refused
from geodesy_core.grading.reading import HandedNotebook, read_notebook
from geodesy_core.marking.template import started_rows
from geodesy_core.marking.verdicts import Marks, mark_sheet
from geodesy_core.sheet.lab import Lab
from geodesy_core.text.errors import InputError
from geodesy_core.text.language import _


def saved_marks(lab: Lab, settings: Settings) -> Marks | None:
    """The marks of a lab's notebook in this folder, or of its fullest copy. None until it has been begun."""
    notebooks: list[HandedNotebook] = []
    for path in Path.cwd().glob(f"{lab.slug}*.ipynb"):
        with suppress(OSError, Refused):
            notebooks.append(read_notebook(path.read_bytes()))

    def written(notebook: HandedNotebook) -> int:
        return sum(
            line.entry.written and key not in started_rows(lab.sheet) for key, line in notebook.work.lines.items()
        )

    fullest = max((it for it in notebooks if it.opening.lab == lab.name), key=written, default=None)
    with suppress(InputError):
        if fullest and written(fullest):
            solution = settings.solve(lab, fullest.opening.variant).without(fullest.work.lacks)
            attempt = fullest.work.attempt(solution.givens, fullest.opening.data)
            return mark_sheet(solution, attempt, settings.tolerance(lab), diagnosed=0)
    return None


def progress_html() -> str:
    """A line for each lab that has a notebook in this folder."""
    settings, lines = find_settings(Path.cwd()), []
    for lab in (lab for lab in settings.course_labs() if Path(f"{lab.slug}.ipynb").exists()):
        marks = saved_marks(lab, settings)
        done = _("{done} of {all}").format(done=marks.score, all=len(marks.rows)) if marks else _("not begun")
        share = marks.score / len(marks.rows) if marks else 0
        bar = f'<progress value="{share:.2f}" aria-label="{escape(lab.heading)}"></progress>'
        link = f'<a href="{lab.slug}.ipynb" data-geodesy-open>{escape(_(lab.title))}</a>'
        lines.append(
            f'<tr><td class="number">{lab.number}</td><td>{link}</td><td>{bar}</td><td class="number">{done}</td></tr>'
        )
    return f'<div class="scroll"><table>{"".join(lines)}</table></div>'
