"""Functions of polynomial and rational matrices."""
