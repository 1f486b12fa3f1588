"""How things look, for the page and for matplotlib alike.

The colours are Okabe and Ito's, and no two kinds of mark differ by colour alone.
"""

from __future__ import annotations

from typing import NamedTuple

COLOURS = {
    "blue": "#0072B2",
    "vermilion": "#D55E00",
    "green": "#009E73",
    "orange": "#E69F00",
    "purple": "#CC79A7",
    "sky": "#56B4E9",
    "ink": "#222222",
    "grey": "#8A8A8A",
    "silver": "#B8B8B8",
    "pale": "#E6E6E6",
    "shade": "#E3F0FA",
    "water": "#A9D6F2",
    "paper": "#FFFFFF",
    "white": "#FFFFFF",
    "black": "#222222",
}
"""On paper. The page has a variable `--pl-NAME` for each, which follows its theme."""

ASPECT = 0.72
"""The height of a plot's area over its width."""


class Style(NamedTuple):
    """A line, or with a `shape`, a mark at each point. Lengths are in pixels."""

    stroke: str = ""
    width: float = 0
    dash: tuple[float, ...] = ()
    fill: str = ""
    shape: str = ""
    size: float = 0


MARKS = {
    "trail": Style("silver", 1),
    "guide": Style("grey", 1.3, (5, 4)),
    "axis": Style("white", 1.2, (5, 4)),
    "locus": Style("grey", 1.7),
    "stem": Style("sky", 1.5),
    "curve": Style("blue", 2.5),
    "second curve": Style("vermilion", 2.2, (9, 4)),
    "third curve": Style("green", 2.2, (2, 3)),
    "fourth curve": Style("purple", 2.2, (9, 3, 2, 3)),
    "fifth curve": Style("orange", 2.2, (4, 3)),
    "sixth curve": Style("ink", 1.5, (14, 4)),
    "second samples": Style("vermilion", 1.3, shape="square", size=5),
    "third samples": Style("green", 1.3, shape="plus", size=7),
    "samples": Style(fill="blue", shape="circle", size=6),
    "open pole": Style("ink", 1.5, shape="cross", size=8),
    "zero": Style("green", 2.3, shape="circle", size=11),
    "unreached": Style("purple", 2.3, shape="square", size=17),
    "unseen": Style("orange", 2, shape="diamond", size=19),
    "invariant": Style("ink", 1, shape="circle", size=25),
    "chosen": Style(fill="blue", shape="circle", size=12),
    "hidden": Style("purple", 2.3, shape="square", size=17),
    "inside": Style("blue", 2.8, shape="cross", size=10),
    "boundary": Style(fill="orange", shape="diamond", size=10),
    "outside": Style(fill="vermilion", shape="triangle", size=12),
    "point": Style(fill="ink", shape="circle", size=8),
    "white point": Style("black", 1.3, fill="white", shape="circle", size=8),
}
"""In the order in which they are drawn. Dashes come after solid lines, so that two equal curves are both seen."""

PAINTS = {
    "line": Style("ink", 1.2),
    "faint": Style("grey", 0.8),
    "strut": Style("ink", 2.6),
    "ground": Style("grey", 0.8, fill="pale"),
    "part": Style("ink", 1.2, fill="paper"),
    "solid": Style(fill="ink"),
    "target": Style("grey", 1, (3, 2.5)),
    "output": Style("blue", 1.6, fill="shade"),
    "output line": Style("blue", 2.6),
    "second": Style("vermilion", 1.6, fill="paper"),
    "second line": Style("vermilion", 2),
    "third": Style("green", 1.6, fill="paper"),
    "effort": Style(fill="orange"),
    "water": Style(fill="water"),
}
"""For the shapes of a machine. A part that a curve drives has that curve's colour."""

ROOT_LEGEND = {"inside": "stable", "boundary": "on the edge", "outside": "unstable"}
CURVES = ("curve", "second curve", "third curve")
MANY_CURVES = (*CURVES, "fourth curve", "fifth curve", "sixth curve")
