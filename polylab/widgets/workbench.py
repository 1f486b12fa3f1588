"""The workbench: elementary operations by hand."""

from __future__ import annotations

import html
from collections.abc import Callable
from typing import Any

import ipywidgets as ui

from polylab.algebra.matrices import PolyMatrix
from polylab.errors import PolylabError
from polylab.exercises.bench import Bench
from polylab.exercises.feedback import Feedback
from polylab.notation import mathml
from polylab.notation.phrase import formula, say
from polylab.scenes.matrix.display import with_degrees
from polylab.steps.trace import Trace
from polylab.widgets.frame import CopyButton, Frame, button, row, show, text_box, verdict_html, watch, written

_ACTIONS = {"minus": "-=", "plus": "+=", "times": "*=", "swap with": "<->"}


class BenchPanel(ui.VBox):
    """Clicks write a command, which can also be typed. `submit` gets the whole work after each change."""

    def __init__(self, bench: Bench, submit: Callable[[str], Feedback] | None = None, *buttons: Any) -> None:
        self.bench, self._submit, self._hints = bench, submit, 0
        self._lines = [f"{by[0]}{n + 1}" for by in bench.sides for n in range(bench.start.shape[by == "columns"])]
        self._target = ui.ToggleButtons(options=self._lines, description="change")
        self._action = ui.ToggleButtons(options=list(_ACTIONS), description="by").add_class("pl-unlabelled")
        self._multiplier = text_box("multiplier", "multiplier", self._apply).add_class("pl-multiplier")
        self._source = ui.ToggleButtons(options=self._others(), description="other").add_class("pl-unlabelled")
        letter = bench.by[0]
        self._command = text_box(
            "operation", f"click above, or type: {letter}2 -= {bench.start.variable}*{letter}1", self._apply
        )
        watch(self._target, lambda _: setattr(self._source, "options", self._others()))
        for control in (self._target, self._action, self._multiplier, self._source):
            watch(control, lambda _: self._compose())
        self._undo, self._redo = button("Undo", self._move(bench.undo)), button("Redo", self._move(bench.redo))
        self._copy = CopyButton(label="Copy LaTeX")
        self._state, self._message = ui.HTML(), ui.HTML()
        hint = [button("Next step?", self._hint, "A hint from where you are")] if buttons or not submit else []
        children = [
            self._state,
            row(self._target, self._action, self._multiplier, self._source),
            row(self._command, button("Apply", self._apply), self._undo, self._redo),
            row(*hint, *buttons, self._copy),
            self._message,
        ]
        super().__init__(children)
        self._show()

    def _others(self) -> list[str]:
        return [line for line in self._lines if line[0] == self._target.value[0] and line != self._target.value]

    def _compose(self) -> None:
        sign, multiplier, source = (
            _ACTIONS[self._action.value],
            self._multiplier.value.strip(),
            self._source.value or "",
        )
        show(self._multiplier, sign != "<->")
        show(self._source, sign != "*=")
        term = f"({multiplier})*{source}" if multiplier and sign != "<->" else source
        self._command.value = f"{self._target.value} {sign} {multiplier if sign == '*=' else term}"

    def _apply(self) -> None:
        if not self._command.value.strip():
            self._compose()
        try:
            self.bench.do(self._command.value)
        except PolylabError as error:
            self._message.value = verdict_html("bad", html.escape(f"Refused: {error.reason}."))
            return
        self._multiplier.value = ""
        self._command.value = ""
        self.changed()

    def _move(self, action: Callable[[], None]) -> Callable[[], None]:
        def move() -> None:
            action()
            self.changed()

        return move

    def changed(self) -> None:
        if self._submit:
            self._submit(self.bench.script or "none")
        self._show()

    def restore(self, text: str, feedback: Feedback) -> None:
        """Work that cannot be replayed stays in the command box."""
        try:
            self.bench.do("" if text == "none" else text)
        except PolylabError:
            self._command.value = text
        self._show()

    def _hint(self) -> None:
        """First the reason, and at the second request the operation."""
        if (step := self.bench.hint()) is None:
            return self._show()
        self._hints += 1
        more = (
            "Ask again for the operation."
            if self._hints == 1
            else f"Type <code>{html.escape(str(step.operation))}</code>."
        )
        self._message.value = verdict_html("plain", f"{mathml.sentence(step.reason)} {more}")
        return None

    def _show(self) -> None:
        bench, self._hints = self.bench, 0
        names = {"columns": "R", "rows": "L"} if len(bench.sides) == 2 else {bench.by: "U"}
        parts: list[Any] = [with_degrees(bench.matrix, bench.sides)]
        parts += [formula(f"{name} = {{}}", bench.transform(by)) for by, name in sorted(names.items(), reverse=True)]
        lit = {
            last.by: tuple(n + 1 if last.by == "rows" else n for n in last.changed) for last in bench.operations[-1:]
        }
        blocks = [mathml.to_html(parts[0], **lit), *map(mathml.to_html, parts[1:])]
        history = f'<p class="pl-faint">So far: <code>{html.escape(bench.script)}</code></p>' if bench.script else ""
        self._state.value = f'<div class="pl-beside">{"".join(blocks)}</div>{history}'
        done = f'<b data-verdict="correct">Goal met.</b> This is {bench.aim}.'
        self._message.value = (
            verdict_html("good", done) if bench.is_done else verdict_html("plain", f"Goal: {bench.aim}.")
        )
        self._undo.disabled, self._redo.disabled = not bench.operations, not bench.can_redo
        self._copy.text = bench.trace().to_latex()


class Workbench(Frame):
    """`matrix`, `is_done` and `trace` follow the work. `apply` does what typing does."""

    def __init__(self, bench: Bench) -> None:
        self._bench, self._panel = bench, BenchPanel(bench)
        super().__init__([self._panel], "workbench")

    @property
    def matrix(self) -> PolyMatrix:
        """The present matrix."""
        return self._bench.matrix

    @property
    def is_done(self) -> bool:
        """Whether the goal is met."""
        return self._bench.is_done

    @property
    def trace(self) -> Trace:
        """The work so far, to replay or to copy as LaTeX."""
        return self._bench.trace()

    def apply(self, operations: str) -> None:
        """Do operations such as "c2 -= s*c1; c1 <-> c2"."""
        self._bench.do(operations)
        self._panel.changed()

    def still(self) -> tuple[dict[str, Any], dict[str, Any]]:
        return written([say("Workbench. Goal: {}.", self._bench.aim), self.matrix]), {}


def workbench(matrix: Any, goal: str, *, by: str | None = None) -> Workbench:
    """A matrix to take to a `goal` by elementary operations, with undo, hints and the books kept.

    The goals are "reduced", "triangular", "hermite" and "popov", by columns unless `by="rows"`; "smith"; and "gcld" or
    "gcrd", for two matrices that stand side by side or one above the other.

    >>> bench = workbench("[s^3 + s, s; s^2 + s + 1, 1]", "reduced")
    >>> bench.apply("c1 -= s^2 c2")
    >>> bench.matrix, bench.is_done, bench.trace.verify()
    ([s, s; s + 1, 1], True, True)
    """
    return Workbench(Bench(matrix, goal, by))
