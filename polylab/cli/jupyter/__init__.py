"""Jupyter's configuration for the course. The launcher adds this folder to its path, and `install` copies it."""
