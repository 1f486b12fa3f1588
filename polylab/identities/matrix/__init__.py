"""Identities of polynomial and rational matrices."""
