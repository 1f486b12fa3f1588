"""Identities of single polynomials."""
