"""The scenes of realizations and of polynomial systems."""
