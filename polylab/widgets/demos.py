"""The demos for the lecture hall."""

from __future__ import annotations

from polylab.algebra.convert import check_choice
from polylab.panels.demos import PLANS, DemoPanel
from polylab.widgets.frame import Frame


def demo(name: str) -> Frame[DemoPanel]:
    """A demo for a 1280×720 projector, by the name of its notebook in the folder demos.

    >>> demo("hidden-modes")
    A zero slid onto a pole: unstable: 1 pole in the right half-plane; nothing is hidden
    """
    check_choice(name, "name", PLANS)
    return Frame(DemoPanel(PLANS[name]))
