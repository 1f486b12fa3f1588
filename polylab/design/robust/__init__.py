"""Stability of whole families of polynomials."""
