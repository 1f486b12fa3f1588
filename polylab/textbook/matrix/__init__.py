"""Polynomial matrices, step by step. Each algorithm is written for columns, and a worksheet turns it for rows."""
