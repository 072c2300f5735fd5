"""The worked example of lab 18."""

from geodesy_core.course.further import stored_example
from geodesy_core.course.lab18_earth_model.rows import SHEET
from geodesy_core.course.lab18_earth_model.variants import SHARED

EXAMPLES = (stored_example("earth-model", SHEET, SHARED),)
