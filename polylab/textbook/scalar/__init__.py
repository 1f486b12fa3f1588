"""Algorithms on single polynomials."""
