"""Systems in floats. Their structure is found on a state-space model, and never from rounded coefficients.

A real system of a moderate order goes to the `precise` layer, which works on its stored numbers in many bits. One that
is larger, or complex, gets orthogonal staircases in floats, which warn where they cannot be sure.
"""

from polylab.systems.floats import dispatch
from polylab.systems.floats.fractions import coprime_fraction, transfer
from polylab.systems.floats.reading import is_plain_model, is_precise
from polylab.systems.floats.roots import invariant_zeros, locate_poles, orders_at_infinity, poles, transmission_zeros
from polylab.systems.floats.structure import decoupling, hidden_modes, indices, minimal
from polylab.systems.floats.values import unrounded_transfer, values

__all__ = [
    "coprime_fraction",
    "decoupling",
    "dispatch",
    "hidden_modes",
    "indices",
    "invariant_zeros",
    "is_plain_model",
    "is_precise",
    "locate_poles",
    "minimal",
    "orders_at_infinity",
    "poles",
    "transfer",
    "transmission_zeros",
    "unrounded_transfer",
    "values",
]
