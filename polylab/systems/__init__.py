"""Dynamical systems, in each of their descriptions."""

from polylab.systems import structure

__all__ = ["structure"]
