"""The scenes of polynomial matrices and their fractions."""
