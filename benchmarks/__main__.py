"""Run the benchmarks, or the parts that are named. The exit status is 1 if a target is missed."""

from __future__ import annotations

import argparse
import importlib
import os
import sys

from benchmarks import timing

PARTS = (
    "exact",
    "floats",
    "startup",
    "frames",
    "browser",
    "waking",
    "book",
    "chapters",
    "memory",
    "growth",
    "grading",
    "hub",
)
"""Each is a module of this package with a `main()` that prints its tables. To add a part, name it here."""


def main() -> int:
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument("parts", nargs="*", metavar="PART", help=f"any of {', '.join(PARTS)}; by default, all")
    parts = parser.parse_args().parts or PARTS
    if unknown := [part for part in parts if part not in PARTS]:
        parser.error(f"there is no part {unknown[0]}; there are {', '.join(PARTS)}")
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # before numpy is loaded; FLINT has one thread too
    for part in parts:
        print(f"\n## {part}", flush=True)
        try:
            importlib.import_module(f"benchmarks.{part}").main()
        except ModuleNotFoundError as error:
            parser.error(f"the part {part} needs {error.name}: pip install -e '.[bench]'")
    if timing.misses:
        print(f"\nMissed: {'; '.join(timing.misses)}")
    return 1 if timing.misses else 0


if __name__ == "__main__":
    sys.exit(main())
