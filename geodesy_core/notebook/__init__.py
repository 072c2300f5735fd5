"""What a student's notebook imports."""

from geodesy_core.notebook.cells import Workbook, open_lab

__all__ = ["Workbook", "open_lab"]
