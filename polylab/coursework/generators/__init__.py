"""The kinds of homework problem. Each plants its answer, so that the numbers stay small. Importing registers them."""

from polylab.coursework.generators import design, matrices, polynomials, systems

__all__ = ["design", "matrices", "polynomials", "systems"]
