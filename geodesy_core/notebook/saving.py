"""Talk to the JupyterLab plugin, which writes into the notebook's own source and saves it."""

import base64
from dataclasses import dataclass, field
from html import escape
from typing import Any, NamedTuple

from IPython.core.getipython import get_ipython
from IPython.display import display

from geodesy_core.documents.opening import find_call
from geodesy_core.text.language import _

MIME_TYPE = "application/vnd.geodesy-labs+json"


@dataclass
class Page:
    """What the plugin has told this kernel. Without the plugin it stays empty."""

    token: str = ""
    """By this a sheet finds its notebook on the page."""
    cells: dict[str, str] = field(default_factory=dict)
    """The code cells' sources, by their ids."""
    notes: list[str] = field(default_factory=list)
    """The Markdown cells' sources, among which are the answers."""


PAGE = Page()


def _kernel() -> Any:
    return getattr(get_ipython(), "kernel", None)


def tell_plugin(**message: Any) -> None:
    """An update of a display that does not exist: the plugin hears it, and nothing else minds."""
    if _kernel():
        display({MIME_TYPE: message}, raw=True, display_id="geodesy-labs", update=True)


class Running(NamedTuple):
    """The request that the kernel is answering."""

    cell: str | None
    run: str | None
    code: str
    automatic: bool
    """The plugin sent it when the notebook was opened, and the user did not."""


def running() -> Running:
    request = _kernel().get_parent() if _kernel() else {}
    metadata, run = request.get("metadata", {}), request.get("header", {}).get("msg_id")
    return Running(metadata.get("cellId"), run, request.get("content", {}).get("code", ""), "geodesyLabs" in metadata)


class OpeningCell:
    """The cell that is running open_lab."""

    def __init__(self) -> None:
        request = running()
        self.id = request.cell
        self._call = find_call(PAGE.cells.get(self.id or "", "") if request.automatic else request.code)

    def rewrite(self, call: str) -> None:
        """Replace the call alone, so that whatever else the student has in the cell stays."""
        tell_plugin(cell=self.id, old=self._call, new=call)
        self._call = call


def by_hand_notice(call: str) -> str:
    """Shown only where the plugin is absent: when present, it hides this class."""
    text = _("This editor cannot save these choices for you. To keep them, make the lab's first cell say:")
    return f'<div class="notice warn geodesy-no-plugin">{escape(text)}<br><code>lab = {escape(call)}</code></div>'


def binder_notice() -> str:
    text = _("You are on Binder: all files vanish after ten idle minutes. Download your notebook before any break.")
    return f'<div class="notice bad"><b>{escape(text)}</b> {notebook_button()}</div>'


def notebook_button(name: str = "") -> str:
    """The plugin shows this button and answers its click. Without a name, the file keeps its own."""
    classes = "geodesy-download geodesy-stop jupyter-button jupyter-widgets mod-primary"
    return f'<button hidden value="{escape(name)}" class="{classes}">{escape(_("Download this notebook"))}</button>'


def offer_file(name: str, content: bytes) -> str:
    """Start a download, and return a link to it for editors that lack the plugin."""
    address = f"data:application/octet-stream;base64,{base64.b64encode(content).decode()}"
    tell_plugin(download=name, address=address)
    return f'<a download="{escape(name)}" href="{address}">{escape(name)}</a>'
