"""A Jupyter workbook course for university geodesy labs."""

from geodesy_core import _released

_released.install()
