"""Pole placement for several inputs and outputs, by `X D + Y N = C`."""

from polylab.design.multivariable.loop import combined, is_well_posed, least_row_degree, visible_fraction
from polylab.design.multivariable.placer import Placer

__all__ = ["Placer", "combined", "is_well_posed", "least_row_degree", "visible_fraction"]
