"""Dynamical systems: loops and their responses."""
