"""From continuous time to discrete time, and a delay as a fraction."""

from polylab.design.sampling.delay import pade
from polylab.design.sampling.dispatch import sample
from polylab.design.sampling.exponentials import held

__all__ = ["held", "pade", "sample"]
