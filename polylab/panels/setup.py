"""A check that everything the course needs is in place."""

from __future__ import annotations

import html
from collections.abc import Callable

from polylab.algebra.poly import Poly
from polylab.exercises.bank import course_tables
from polylab.notation.phrase import say
from polylab.panels.markup import verdict_html, written
from polylab.panels.parts import Greeting, Html, Panel
from polylab.panels.picture import PicturePanel
from polylab.plots.picture import Bundle
from polylab.plots.still import plot
from polylab.solvers.scalar.divisibility import gcd
from polylab.systems.responses import step_response

_CHECKS: dict[str, Callable[[], object]] = {
    "Exact arithmetic": lambda: gcd("s^2 - 1/9", "s + 1/3") == Poly("s + 1/3"),
    "Floating point": lambda: abs(step_response("1/(s + 1)", [40]).output[0] - 1) < 1e-9,
    "Pictures": lambda: plot("s + 1").png(),
    "Exercises": course_tables,
}


class SetupPanel(Panel):
    """`has_stills` is False where the page draws every picture, so that matplotlib is not needed."""

    def __init__(self, has_stills: bool = True) -> None:
        checks = _CHECKS if has_stills else _CHECKS | {"Pictures": lambda: PicturePanel(plot("s + 1")).describe()}
        self._problems = {name: _problem(check) for name, check in checks.items()}
        lines = "".join(
            verdict_html("bad" if why else "good", html.escape(f"{name}: {why or 'fine'}"))
            for name, why in self._problems.items()
        )
        self._browser = Html(
            verdict_html("edge", "Live widgets: no word from the browser yet. If this stays, reload the page.")
        )
        super().__init__([Html(lines), self._browser, Greeting(self._heard)], "setup")

    def _heard(self, stored: str) -> None:
        self._browser.value = verdict_html("good", "Live widgets: fine")

    def still(self) -> Bundle:
        lines = [say("{}: {}", name, why or "fine") for name, why in self._problems.items()]
        return written([*lines, say("Live widgets: not running. Run this cell in JupyterLab to test them.")])


def _problem(check: Callable[[], object]) -> str:
    try:
        return "" if check() else "gave a wrong result. Install polylab again."
    except Exception as error:  # a broken installation can raise anything, and this is where it is reported
        return f"{type(error).__name__}: {error}"
