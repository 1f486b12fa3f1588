"""A transform as partial fractions or as a series, and the signal that it stands for."""
