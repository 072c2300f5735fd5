"""The "Hand in" panel."""

from typing import TYPE_CHECKING

import ipywidgets as widgets

if TYPE_CHECKING:
    from geodesy_core.notebook.workbook import Workbook


def hand_in_panel(workbook: "Workbook") -> widgets.Widget:
    return widgets.HTML()
