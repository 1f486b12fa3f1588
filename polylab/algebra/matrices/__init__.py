"""Matrices of polynomials and of fractions."""

from polylab.algebra.matrices.base import Matrix
from polylab.algebra.matrices.convert import as_matrices, as_matrix, as_poly_matrices, as_poly_matrix, as_value
from polylab.algebra.matrices.polynomial import PolyMatrix
from polylab.algebra.matrices.rational import RationalMatrix

__all__ = [
    "Matrix",
    "PolyMatrix",
    "RationalMatrix",
    "as_matrices",
    "as_matrix",
    "as_poly_matrices",
    "as_poly_matrix",
    "as_value",
]
