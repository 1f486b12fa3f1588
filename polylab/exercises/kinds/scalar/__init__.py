"""Problems about single polynomials and fractions."""
