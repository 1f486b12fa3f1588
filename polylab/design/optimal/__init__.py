"""Spectral factors, the H2 norm, and the controllers that minimize it."""
