"""The results of the functions of matrices."""
