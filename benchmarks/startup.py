"""`import polylab` against `import numpy`, each in a new interpreter, with bytecode cached as after an installation."""

from __future__ import annotations

import os
import subprocess
import sys
import tempfile

from benchmarks.timing import figure, ms, print_table, verdict

ROUNDS = 15
TARGET = 2


def run_time(statement: str, cache: str) -> float:
    """Seconds, without the start of the interpreter."""
    code = f"import time; start = time.perf_counter(); {statement}; print(time.perf_counter() - start)"
    environment = {**os.environ, "PYTHONDONTWRITEBYTECODE": "", "PYTHONPYCACHEPREFIX": cache}
    return float(subprocess.check_output([sys.executable, "-c", code], env=environment))


def main() -> None:
    statements = ("import polylab", "import polylab; polylab.gcd", "import numpy")
    with tempfile.TemporaryDirectory() as cache:
        times = [[run_time(statement, cache) for statement in statements] for _ in range(ROUNDS + 1)]
    ours, whole, theirs = map(min, zip(*times[1:], strict=True))
    goal = verdict(f"at most {TARGET}×", ours <= TARGET * theirs)
    rows = [
        ["`import polylab`", ms(ours), ms(theirs), f"{figure(ours / theirs)}×", goal],
        ["the same, and the first use of a function", ms(whole), ms(theirs), f"{figure(whole / theirs)}×", ""],
    ]
    print_table(["Work", "polylab (ms)", "`import numpy` (ms)", "Times as long", "Target"], rows)
