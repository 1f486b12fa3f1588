"""The check of each explainable function's result against its input."""

from polylab.checks import design, structure, systems
from polylab.checks.registry import CHECKS, claim_for

__all__ = ["CHECKS", "claim_for", "design", "structure", "systems"]
