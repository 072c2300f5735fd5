"""The panel of 00-start-here: who the student is, and how far each lab has got."""

import ipywidgets as widgets
from IPython.display import display

from geodesy_core.notebook import student
from geodesy_core.notebook.chooser import student_boxes
from geodesy_core.notebook.parts import LiveView, button, row_of
from geodesy_core.notebook.progress import progress_html
from geodesy_core.text.language import _, set_language


def course_panel(lang: str = "en") -> None:
    set_language(lang)
    status, progress = widgets.HTML(), LiveView()
    boxes = student_boxes(student.recall(), lambda _changes: None, status)
    again = button(_("Count again"), lambda: progress.show(progress_html()), status)
    again.add_class("geodesy-recount")  # the plugin presses it whenever the student comes back to this page
    display(widgets.VBox([row_of(*boxes), status, progress, again], layout={"align_items": "flex-start"}))
    again.click()
