"""Stable methods for input in floating point."""
