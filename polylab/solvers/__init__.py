"""The public functions: each checks its input, picks the method, and returns the result."""
