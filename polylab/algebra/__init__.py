"""The values: coefficients, polynomials, fractions, matrices and regions of the plane."""
