"""The root locus: its branches in floats, and the classical rules for sketching it."""

from polylab.systems.locus.branches import RootLocus, root_locus

__all__ = ["RootLocus", "root_locus"]
