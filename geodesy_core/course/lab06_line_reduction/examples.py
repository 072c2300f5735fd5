"""The manual's line."""

from geodesy_core.course.lab06_line_reduction.rows import SHEET
from geodesy_core.course.lab06_line_reduction.variants import variant
from geodesy_core.course.printed import printed_table
from geodesy_core.sheet.example import Example
from geodesy_core.text.language import N_

EXAMPLES = (Example(N_("The manual's table 9"), SHEET, variant(0), printed_table("9")),)
