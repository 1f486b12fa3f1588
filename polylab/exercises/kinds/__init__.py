"""The kinds of problem. Importing a module registers its kinds."""

from polylab.exercises.kinds import choices, divisibility, equations, fractions, integers, roots, stability, values

__all__ = ["choices", "divisibility", "equations", "fractions", "integers", "roots", "stability", "values"]
