"""Typed matrices: where their entries end, and their sums and products."""
