"""Small pieces that panels are built from."""

import base64
from collections.abc import Callable
from html import escape

import ipywidgets as widgets

from geodesy_core.geodesy.errors import InputError
from geodesy_core.notebook.saving import offer_file
from geodesy_core.sheet.page import block, notice


def picture(svg: str, caption: str) -> str:
    source = f"data:image/svg+xml;base64,{base64.b64encode(svg.encode()).decode()}"
    return f'<figure><img src="{source}" alt="{escape(caption)}"><figcaption>{escape(caption)}</figcaption></figure>'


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


def row_of(*children: widgets.Widget) -> widgets.HBox:
    return widgets.HBox(children, layout={"flex_flow": "row wrap", "grid_gap": "0 1em", "align_items": "center"})
