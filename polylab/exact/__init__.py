"""Fast methods for exact input, on FLINT."""
