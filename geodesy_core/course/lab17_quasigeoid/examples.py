"""The worked example of lab 17."""

from geodesy_core.course.further import stored_example
from geodesy_core.course.lab17_quasigeoid.rows import SHEET
from geodesy_core.course.lab17_quasigeoid.variants import SHARED

EXAMPLES = (stored_example("quasigeoid", SHEET, SHARED),)
