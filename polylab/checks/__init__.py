"""The check of each explainable function's result against its input. Importing a module registers its checks."""

from polylab.checks import design, equations, equivalence, forms, sampling, scalar, signals, structure, systems
from polylab.checks.registry import CHECKS, claim_for

__all__ = [
    "CHECKS",
    "claim_for",
    "design",
    "equations",
    "equivalence",
    "forms",
    "sampling",
    "scalar",
    "signals",
    "structure",
    "systems",
]
