"""The worked example of lab 15."""

from geodesy_core.course.further import stored_example
from geodesy_core.course.lab15_short_lines.rows import SHEET
from geodesy_core.course.lab15_short_lines.variants import SHARED

EXAMPLES = (stored_example("short-lines", SHEET, SHARED),)
