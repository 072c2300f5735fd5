"""Small pieces that panels are built from."""

import base64
from collections.abc import Callable
from html import escape
from pathlib import Path

import ipywidgets as widgets

from geodesy_core.notebook.saving import offer_file
from geodesy_core.sheet.page import STYLE, block, notice
from geodesy_core.survey.sources import Upload
from geodesy_core.text.errors import InputError
from geodesy_core.text.language import _


class LiveView(widgets.VBox):
    """HTML that changes. Its style stands apart, since replacing a style makes the browser redo the whole page."""

    def __init__(self) -> None:
        super().__init__([widgets.HTML(STYLE, layout={"display": "none"}), widgets.HTML()])

    def show(self, html: str) -> None:
        self.children[1].value = f'<div class="geodesy">{html}</div>'


def svg_address(svg: str) -> str:
    return f"data:image/svg+xml;base64,{base64.b64encode(svg.encode()).decode()}"


def picture(svg: str, caption: str) -> str:
    text = escape(caption)
    return f'<figure><img src="{svg_address(svg)}" alt="{text}"><figcaption>{text}</figcaption></figure>'


def guarded(action: Callable[[], str | None], status: widgets.HTML) -> None:
    """Run a widget's action, and show the HTML that it returns or the plain message of its refusal."""
    try:
        html = action()
    except (InputError, OSError) as error:
        html = notice(str(error), "bad")
    status.value = block(html) if html else ""


def button(label: str, action: Callable[[], str | None], status: widgets.HTML) -> widgets.Button:
    widget = widgets.Button(description=label, layout={"width": "auto"})
    widget.on_click(lambda _button: guarded(action, status))
    return widget


def download_button(label: str, make: Callable[[], tuple[str, bytes]], status: widgets.HTML) -> widgets.Button:
    """`make` gives the file's name and content."""
    return button(label, lambda: offer_file(*make()), status)


def text_box(label: str, value: str, width: str, *, live: bool = True) -> widgets.Text:
    """Text, not a number box: those clamp in silence, and send nothing until they lose the cursor."""
    return widgets.Text(
        value,
        description=label,
        continuous_update=live,
        layout={"width": width},
        style={"description_width": "initial"},
    )


def checkbox(label: str, value: bool = False) -> widgets.Checkbox:
    return widgets.Checkbox(value, description=label, indent=False, layout={"width": "auto"})


def upload_button() -> widgets.FileUpload:
    return widgets.FileUpload(description=_("Upload"), layout={"width": "auto", "min_width": "11em"})


def uploads(picker: widgets.FileUpload) -> list[Upload]:
    return [Upload(Path(file["name"]).name, bytes(file["content"])) for file in picker.value]


def row_of(*children: widgets.Widget) -> widgets.HBox:
    return widgets.HBox(children, layout={"flex_flow": "row wrap", "grid_gap": "0 1em", "align_items": "center"})
