"""Least-squares adjustment of plane and levelling networks, by parameters."""

from geodesy_core.geodesy.adjustment.network import Kind, Network, Observation
from geodesy_core.geodesy.adjustment.parameters import adjust
from geodesy_core.geodesy.adjustment.result import Adjustment, Ellipse

__all__ = ["Adjustment", "Ellipse", "Kind", "Network", "Observation", "adjust"]
