"""The workbench: elementary operations by hand."""

from __future__ import annotations

import html
from collections.abc import Callable
from typing import Any

from polylab.errors import PolylabError
from polylab.exercises.bench import Bench
from polylab.exercises.feedback import Feedback
from polylab.notation import mathml
from polylab.notation.phrase import formula, say
from polylab.panels.markup import verdict_html, written
from polylab.panels.parts import Box, Button, Choice, CopyButton, Html, Panel, TextBox, row
from polylab.panels.session import announce
from polylab.plots.picture import Bundle
from polylab.scenes.matrix.display import with_degrees

_ACTIONS = {"minus": "-=", "plus": "+=", "times": "*=", "swap with": "<->"}


class BenchPanel(Box):
    """Clicks write a command, which can also be typed. `submit` gets the whole work after each change."""

    def __init__(self, bench: Bench, submit: Callable[[str], Feedback] | None = None, *buttons: Button) -> None:
        self.bench, self._submit, self._hints = bench, submit, 0
        self._lines = [f"{by[0]}{n + 1}" for by in bench.sides for n in range(bench.start.shape[by == "columns"])]
        self._target = Choice("change", self._lines, self._retarget, shows_label=True)
        self._action = Choice("by", list(_ACTIONS), self._compose)
        self._multiplier = TextBox("multiplier", "multiplier", self._apply, self._compose)
        self._multiplier.classes += " pl-multiplier"
        self._source = Choice("other", self._others(), self._compose)
        letter = bench.by[0]
        example = f"{letter}2 -= {bench.start.variable}*{letter}1"
        self._command = TextBox("operation", f"click above, or type: {example}", self._apply)
        self._undo, self._redo = Button("Undo", self._move(bench.undo)), Button("Redo", self._move(bench.redo))
        self._copy = CopyButton("Copy LaTeX")
        self._state = Html()
        self._message = Html(news=True)
        hint = [Button("Next step?", self._hint, "A hint from where you are")] if buttons or not submit else []
        children = [
            self._state,
            row(self._target, self._action, self._multiplier, self._source),
            row(self._command, Button("Apply", self._apply), self._undo, self._redo),
            row(*hint, *buttons, self._copy),
            self._message,
        ]
        super().__init__(children)
        self._show()

    def _others(self) -> list[str]:
        return [line for line in self._lines if line[0] == self._target.value[0] and line != self._target.value]

    def _retarget(self) -> None:
        self._source.offer(self._others())
        self._compose()

    def _compose(self) -> None:
        sign, multiplier, source = (
            _ACTIONS[self._action.value],
            self._multiplier.value.strip(),
            self._source.value,
        )
        self._multiplier.visible = sign != "<->"
        self._source.visible = sign != "*="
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


class WorkbenchPanel(Panel):
    """A workbench that stands alone, and not in an exercise."""

    def __init__(self, bench: Bench) -> None:
        self.bench = bench
        self._panel = BenchPanel(bench)
        super().__init__([self._panel], "workbench")

    def apply(self, operations: str) -> None:
        self.bench.do(operations)
        self._panel.changed()
        announce(self)

    def still(self) -> Bundle:
        return written([say("Workbench. Goal: {}.", self.bench.aim), self.bench.matrix])
