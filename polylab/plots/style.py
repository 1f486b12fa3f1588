"""How things look. The colours are Okabe and Ito's, and no two kinds of mark differ by colour alone."""

from __future__ import annotations

from typing import Any

BLUE, VERMILION, GREEN, ORANGE, PURPLE, SKY = "#0072B2", "#D55E00", "#009E73", "#E69F00", "#CC79A7", "#56B4E9"
INK, GREY, PALE, SHADE = "#222222", "#8A8A8A", "#E6E6E6", "#E3F0FA"

SIZE = (3.8, 3.3)
"""Inches of one plot."""
BOX = (0.135, 0.215, 0.835, 0.705)
"""Where its axes stand in it: left, bottom, width, height."""
DPI = 140


def _marker(shape: str, colour: str, size: float, *, filled: bool = False, width: float = 1.8) -> dict[str, Any]:
    return {
        "linestyle": "",
        "marker": shape,
        "ms": size,
        "mec": colour,
        "mfc": colour if filled else "none",
        "mew": width,
    }


MARKS: dict[str, dict[str, Any]] = {
    "trail": {"color": "#B8B8B8", "linewidth": 0.7},
    "guide": {"color": GREY, "linewidth": 1.0, "linestyle": (0, (4, 3))},
    "axis": {"color": "white", "linewidth": 0.9, "linestyle": (0, (4, 3))},
    "locus": {"color": GREY, "linewidth": 1.4},
    "stem": {"color": SKY, "linewidth": 1.2},
    "second curve": {"color": VERMILION, "linewidth": 1.7, "linestyle": (0, (5, 2))},
    "third curve": {"color": GREEN, "linewidth": 1.7, "linestyle": (0, (1, 1.3))},
    "curve": {"color": BLUE, "linewidth": 2.0},
    "second samples": _marker("s", VERMILION, 3.5, width=1),
    "third samples": _marker("+", GREEN, 5, width=1),
    "samples": _marker("o", BLUE, 4, filled=True, width=0),
    "open pole": _marker("x", INK, 6, width=1.2),
    "zero": _marker("o", GREEN, 8),
    "unreached": _marker("s", PURPLE, 13),
    "unseen": _marker("D", ORANGE, 14, width=1.5),
    "invariant": _marker("o", INK, 19, width=0.8),
    "chosen": _marker("o", BLUE, 9, filled=True, width=0),
    "hidden": _marker("s", PURPLE, 13),
    "inside": _marker("x", BLUE, 8, width=2.2),
    "boundary": _marker("D", ORANGE, 7, filled=True, width=0),
    "outside": _marker("^", VERMILION, 9, filled=True, width=0),
    "point": _marker("o", INK, 6, filled=True, width=0),
    "white point": _marker("o", INK, 6, width=1) | {"mfc": "white"},
}
"""In the order in which they are drawn."""

ROOT_LEGEND = {"inside": "stable", "boundary": "on the edge", "outside": "unstable"}
