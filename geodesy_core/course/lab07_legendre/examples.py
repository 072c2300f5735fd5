"""The manual's network."""

from geodesy_core.course.lab07_legendre.rows import SHEET
from geodesy_core.course.lab07_legendre.variants import variant
from geodesy_core.course.printed import printed_table
from geodesy_core.sheet.example import Example
from geodesy_core.text.language import N_

EXAMPLES = (Example(N_("The manual's tables 11 and 12"), SHEET, variant(0), printed_table("11-12")),)
