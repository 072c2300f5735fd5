"""The worked example of lab 19."""

from geodesy_core.course.further import stored_example
from geodesy_core.course.lab19_relativity.rows import SHEET
from geodesy_core.course.lab19_relativity.variants import SHARED

EXAMPLES = (stored_example("relativity", SHEET, SHARED),)
