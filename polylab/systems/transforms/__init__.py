"""From a transform back to its signal: by partial fractions, or term by term."""

from polylab.systems.transforms.partial import partial_fractions
from polylab.systems.transforms.series import expansion

__all__ = ["expansion", "partial_fractions"]
