"""The worked example of lab 16."""

from geodesy_core.course.further import stored_example
from geodesy_core.course.lab16_network_design.rows import SHEET
from geodesy_core.course.lab16_network_design.variants import SHARED

EXAMPLES = (stored_example("network-design", SHEET, SHARED),)
