"""Controllers from polynomial equations, and the analysis of the loops that they close."""
