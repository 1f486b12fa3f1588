"""The public functions: each checks its input, picks the method, and returns the result."""

from polylab.solvers.matrix import rank
from polylab.solvers.scalar import divisibility

__all__ = ["divisibility", "rank"]
"""These register what others dispatch to, so they are loaded with any part of the layer."""
