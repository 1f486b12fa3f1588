"""Systems of polynomial equations, after Rosenbrock and Pernebo."""
