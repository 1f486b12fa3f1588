"""Choosing the states by hand."""

from __future__ import annotations

from functools import partial
from typing import Any

from polylab.errors import PolylabError
from polylab.notation import mathml
from polylab.notation.phrase import Phrase, formula, say
from polylab.notation.printing import counted
from polylab.panels.markup import verdict_html, written
from polylab.panels.parts import Button, Html, Panel, TextBox, row
from polylab.plots.picture import Bundle
from polylab.systems.polynomial.meaning import Candidate, StateSpaceConversion
from polylab.systems.polynomial.states import choose_states, read_pick, refusal
from polylab.systems.realizations.display import diagram, side_by_side


class PickerPanel(Panel):
    """`result` is the conversion in the chosen states, or `None` while some are missing."""

    def __init__(self, found: StateSpaceConversion) -> None:
        self._found = found
        self._chosen: list[Candidate] = []
        self._labels = [Html() for _ in found.candidates]
        lines = [row(Button(f"Take v{n + 1}", partial(self._take, n)), label) for n, label in enumerate(self._labels)]
        self._text = TextBox("combination", "or combine them, as in v1 - 2 v2", self._take_typed)
        self._undo, self._body = Button("Undo", self._take_back), Html(news=True)
        super().__init__([*lines, row(self._text, Button("Take", self._take_typed), self._undo), self._body], "picker")
        self._show()

    @property
    def result(self) -> StateSpaceConversion | None:
        """As from `choose_states`."""
        return choose_states(self._found, self._chosen) if len(self._chosen) == self._found.system.order else None

    def _take_typed(self) -> None:
        self._take(self._text.value)

    def _take(self, given: Any) -> None:
        try:
            pick = read_pick(self._found, given)
        except PolylabError as error:
            return self._show(say("{}", error.reason))
        if (reason := refusal(self._chosen, pick)) is None:
            self._chosen.append(pick)
            self._text.value = ""
        return self._show(reason)

    def _take_back(self) -> None:
        del self._chosen[-1:]
        self._show()

    def _show(self, refused: Phrase | None = None) -> None:
        for n, (label, candidate) in enumerate(zip(self._labels, self._found.candidates, strict=True), 1):
            note = ' <span class="pl-faint">(nothing new)</span>' if refusal(self._chosen, candidate) else ""
            label.value = mathml.inline(formula("v_{{}} = {}", n, candidate)) + note
        parts = [verdict_html("bad", mathml.sentence(say("Refused: {}.", refused)))] if refused else []
        states = [formula("x_{{}} = {}", k, state) for k, state in enumerate(self._chosen, 1)]
        shown: list[Any] = [formula(r",\quad ".join(["{}"] * len(states)), *states)] if states else []
        if result := self.result:
            parts.append(verdict_html("good", "<b>These are a state.</b>"))
            shown += [side_by_side(result.system, {}), *filter(None, [diagram(result.system, {})])]
        else:
            missing = self._found.system.order - len(self._chosen)
            parts.append(verdict_html("plain", f"Choose {counted(missing, 'state')}{' more' if states else ''}."))
        self._body.value = "".join([*parts, *map(mathml.to_html, shown)])
        self._undo.disabled = not self._chosen

    def still(self) -> Bundle:
        lines = [formula("v_{{}} = {}", n, candidate) for n, candidate in enumerate(self._found.candidates, 1)]
        return written([say("Choose {} from these candidates.", counted(self._found.system.order, "state")), *lines])
