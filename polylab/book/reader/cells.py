"""Running the cells of one page, as a notebook's kernel would."""

from __future__ import annotations

import html
import io
import re
import warnings
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stderr, redirect_stdout
from dataclasses import dataclass, field

from polylab.book.reader import outputs
from polylab.panels.parts import Panel
from polylab.panels.picture import PicturePanel
from polylab.plots.picture import Picture
from polylab.widgets.cells import as_widget, value_of

_IPYTHON_ONLY = re.compile(r"^\s*[%!]|\?\s*$")


@dataclass
class Outcome:
    """`shown` holds HTML and panels, in their order. `lack` names what the cell needs and only a notebook has."""

    shown: list[str | Panel] = field(default_factory=list)
    has_value: bool = False
    has_failed: bool = False
    lack: str = ""


def _lack(error: BaseException) -> str:
    if isinstance(error, SyntaxError) and _IPYTHON_ONLY.search(error.text or ""):
        return "a command of IPython"
    # polylab explains a missing library in an error of its own.
    cause: BaseException | None = error
    while cause is not None:
        if isinstance(cause, ModuleNotFoundError) and cause.name and not cause.name.startswith("polylab"):
            return f"the package {cause.name.partition('.')[0]}"
        cause = cause.__cause__ or cause.__context__
    return ""


class Kernel:
    """The names that the cells of a page share."""

    def __init__(self) -> None:
        self._names: dict[str, object] = {"__name__": "__main__", "display": self._display}
        self._outcome = Outcome()
        self._printed = io.StringIO()

    def run(self, source: str) -> Outcome:
        outcome = self._outcome = Outcome()
        try:
            with self._listening():
                value = value_of(source, self._names)
                outcome.has_value = value is not None
                if outcome.has_value and not source.rstrip().endswith(";"):
                    self._display(value)
        except BaseException as error:  # even `exit()` must leave Python running
            outcome.has_failed = True
            outcome.lack = _lack(error)
            outcome.shown.append(lack_note(outcome.lack) if outcome.lack else outputs.from_error(error))
        return outcome

    @contextmanager
    def _listening(self) -> Iterator[None]:
        with redirect_stdout(self._printed), redirect_stderr(self._printed), warnings.catch_warnings():
            warnings.showwarning = self._warn
            try:
                yield
            finally:
                self._flush()

    def _flush(self) -> None:
        if text := self._printed.getvalue():
            self._outcome.shown.append(outputs.preformatted(text))
            self._printed.seek(0)
            self._printed.truncate()

    def _warn(self, message: Warning | str, category: type[Warning], *place: object, **details: object) -> None:
        self._flush()
        self._outcome.shown.append(outputs.preformatted(f"{category.__name__}: {message}", "warning"))

    def _display(self, *values: object) -> None:
        self._flush()
        for value in values:
            if isinstance(value, Picture):
                self._outcome.shown.append(PicturePanel(value))
            elif widget := as_widget(value):
                self._outcome.shown.append(widget._panel)
            else:
                self._outcome.shown.append(outputs.from_value(value))


def lack_note(lack: str) -> str:
    """The page makes the last words a link."""
    words = f"This cell needs {html.escape(lack)}, which the book lacks."
    return f'<p class="lack">{words} Run it in <a data-notebook>the notebook</a>.</p>'
