"""Which method a function of matrices uses."""

from __future__ import annotations

from polylab.algebra.matrices import PolyMatrix
from polylab.errors import NumericalWarning, warn
from polylab.solvers.matrix.exact_engine import Engine
from polylab.solvers.matrix.float_engine import FloatEngine
from polylab.steps.log import SILENT, Log


def engine_for(A: PolyMatrix, tol: float | None = None, log: Log = SILENT) -> Engine:
    return (Engine if A.is_exact else FloatEngine)(log, tol)


def by_hand(log: Log, method: str | None, A: PolyMatrix) -> bool:
    """Whether to run a textbook method: when one is named, or when exact work is to be explained."""
    return method is not None or (bool(log) and A.is_exact)


def warn_misled(how: str) -> None:
    """Elimination in floats can lose a common divisor, or invent one."""
    warn(f"Round-off misled this method: {how}. Leave out method=, or use .exact().", NumericalWarning)
