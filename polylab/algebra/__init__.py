"""The values: coefficients, polynomials, fractions, matrices and regions of the plane."""

from polylab.algebra import pickling as pickling
