"""A Jupyter workbook course for university geodesy labs."""
