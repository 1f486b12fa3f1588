"""Long calls to FLINT, made in a process of their own so that they can be interrupted.

Python sees an interrupt only between calls, and FLINT has no way to give one up. A process can be ended.
"""

from __future__ import annotations

import os
import pickle
import sys
from collections.abc import Callable
from typing import Any, TypeVar

R = TypeVar("R")

LONG = 3.0
"""Estimated seconds from which a call is made apart. Starting the process costs one `import polylab`."""
_SERVE = "from polylab.algebra.kernels.apart import serve; serve()"


def call(seconds: float, function: Callable[..., R], *args: Any) -> R:
    """`function(*args)`, for a module's own function that may take about this long. Its errors are raised here."""
    if seconds < LONG:
        return function(*args)
    import subprocess

    environment = {**os.environ, "PYTHONPATH": os.pathsep.join(map(str, sys.path))}
    try:
        done = subprocess.run(  # which ends the process if we are interrupted
            [sys.executable or "", "-P", "-c", _SERVE],
            input=pickle.dumps((function, args)),
            capture_output=True,
            env=environment,
        )
    except OSError:  # no process may be started here
        return function(*args)
    if done.returncode == 1:  # nor does this Python find its packages when started anew
        return function(*args)
    if done.returncode:
        raise MemoryError("the computation was ended by the system, most likely for lack of memory")
    result, error = pickle.loads(done.stdout)
    if error is not None:
        raise error
    return result


def serve() -> None:
    """The other side of `call`."""
    import signal

    global LONG
    LONG = float("inf")
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the caller decides
    function, args = pickle.load(sys.stdin.buffer)
    outcome: tuple[Any, Exception | None]
    try:
        outcome = function(*args), None
    except Exception as error:
        outcome = None, error
    sys.stdout.buffer.write(pickle.dumps(outcome))
