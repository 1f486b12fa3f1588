"""Dynamical systems, in each of their descriptions."""

from polylab.systems import hidden, structure

__all__ = ["hidden", "structure"]
