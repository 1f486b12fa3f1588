"""The identities that steps and results are checked against. They work on values alone, and run no algorithm again.

Each takes first what was given, and then what was found. Exact values must meet it exactly, and floats to within the
tolerance of `tolerance.py`.
"""
