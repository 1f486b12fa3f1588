"""Measurements, printed as ratios. docs/performance.md holds the figures."""
