"""The parts of a widget: boxes, text and controls. Each describes itself as JSON, and `page/parts` draws it.

Setting a `value` from Python calls no action. Only `receive`, which brings what the reader did, calls one.
"""

from __future__ import annotations

import itertools
from collections.abc import Callable, Iterator, Sequence
from typing import ClassVar

from polylab.plots.picture import Bundle
from polylab.plots.wire import Json

Action = Callable[[], object]
_NUMBERS = itertools.count(1)


def _nothing() -> None:
    """The action of a control that is only read."""


class Part:
    kind: ClassVar[str]

    def __init__(self, classes: str = "") -> None:
        self.id = next(_NUMBERS)
        self.classes = classes
        self.visible = True
        self.children: Sequence[Part] = ()

    def state(self) -> Json:
        """What the page needs to draw it, besides its children."""
        return {}

    def describe(self) -> Json:
        shared = {"id": self.id, "kind": self.kind, "classes": self.classes, "visible": self.visible}
        return {**shared, **self.state(), "children": [child.describe() for child in self.children]}

    def receive(self, value: object) -> None:
        """The reader has done something to it."""

    def answer(self, question: object) -> object:
        """The page asks for something that changes nothing."""
        return None

    def walk(self) -> Iterator[Part]:
        yield self
        for child in self.children:
            yield from child.walk()


class Box(Part):
    """Its children, one below another."""

    kind = "box"

    def __init__(self, children: Sequence[Part] = (), classes: str = "") -> None:
        super().__init__(classes)
        self.children = children


def row(*children: Part) -> Box:
    """Side by side, and onto the next line in a narrow window."""
    return Box(children, "pl-row")


class Panel(Box):
    """A whole widget."""

    def __init__(self, children: Sequence[Part], name: str) -> None:
        super().__init__(children, f"polylab pl-{name}")

    def still(self) -> Bundle:
        """What a saved notebook keeps: stable plain text, and a picture or LaTeX."""
        raise NotImplementedError

    def __repr__(self) -> str:
        return str(self.still()[0]["text/plain"])


class Html(Part):
    """`value` is trusted, so whatever came from a user must have been escaped. A screen reader speaks `news`."""

    kind = "html"

    def __init__(self, value: str = "", classes: str = "", *, news: bool = False) -> None:
        super().__init__(classes)
        self.value = value
        self.news = news

    def state(self) -> Json:
        return {"value": self.value, "news": self.news}


class Button(Part):
    kind = "button"

    def __init__(self, label: str, action: Action, tooltip: str = "") -> None:
        super().__init__()
        self.label = label
        self.action = action
        self.tooltip = tooltip
        self.disabled = False

    def state(self) -> Json:
        return {"label": self.label, "tooltip": self.tooltip, "disabled": self.disabled}

    def receive(self, value: object) -> None:
        if not self.disabled:
            self.action()


class CopyButton(Part):
    kind = "copy"

    def __init__(self, label: str, text: str = "") -> None:
        super().__init__()
        self.label = label
        self.text = text

    def state(self) -> Json:
        return {"label": self.label, "text": self.text}


class TextBox(Part):
    """A line to type in. What was typed arrives before any later click, so a button never reads an old `value`."""

    kind = "text"

    def __init__(
        self,
        label: str,
        placeholder: str,
        on_enter: Action,
        on_type: Action = _nothing,
        *,
        waits_for_pause: bool = False,
    ) -> None:
        super().__init__("pl-answer")
        self.waits_for_pause = waits_for_pause
        """Whether `on_type` can wait until the typing stops."""
        self.is_described = False
        """Whether a screen reader gives the reading below its row as its description."""
        self.label = label
        self.shows_label = False
        self.placeholder = placeholder
        self.on_enter = on_enter
        self.on_type = on_type
        self.value = ""

    def state(self) -> Json:
        return {
            "label": self.label,
            "showsLabel": self.shows_label,
            "placeholder": self.placeholder,
            "value": self.value,
            "isWatched": self.on_type is not _nothing and not self.waits_for_pause,
            "isDescribed": self.is_described,
        }

    def receive(self, value: object) -> None:
        """Text is what has been typed, and `None` is the Enter key."""
        if value is None:
            self.on_enter()
        else:
            self.value = str(value)
            self.on_type()


class Choice(Part):
    """One of some words."""

    kind = "choice"

    def __init__(self, label: str, options: Sequence[str], action: Action, *, shows_label: bool = False) -> None:
        super().__init__()
        self.label = label
        self.shows_label = shows_label
        self.action = action
        self.value = ""
        self.offer(options)

    def offer(self, options: Sequence[str]) -> None:
        self.options = list(options)
        if self.value not in options:
            self.value = options[0] if options else ""

    def state(self) -> Json:
        return {"label": self.label, "showsLabel": self.shows_label, "options": self.options, "value": self.value}

    def receive(self, value: object) -> None:
        if value in self.options:
            self.value = str(value)
            self.action()


class Tick(Part):
    """A check box."""

    kind = "tick"

    def __init__(self, label: str, action: Action, value: bool = False) -> None:
        super().__init__()
        self.label = label
        self.action = action
        self.value = value

    def state(self) -> Json:
        return {"label": self.label, "value": self.value}

    def receive(self, value: object) -> None:
        self.value = bool(value)
        self.action()


class Steps(Part):
    """A slider from 0 to `last` that can play by itself, a step at a time."""

    kind = "steps"

    def __init__(self, label: str, last: int, action: Action) -> None:
        super().__init__()
        self.label = label
        self.last = last
        self.action = action
        self.value = 0

    def state(self) -> Json:
        return {"label": self.label, "last": self.last, "value": self.value}

    def receive(self, value: object) -> None:
        if isinstance(value, int):
            self.value = min(max(value, 0), self.last)
            self.action()


class Greeting(Part):
    """Unseen. The page answers it once it is shown, with what that browser has stored under `key`, if anything.

    The browser then keeps `kept` under that key.
    """

    kind = "greeting"

    def __init__(self, action: Callable[[str], object], key: str = "") -> None:
        super().__init__()
        self.action = action
        self.key = key
        self.kept = ""

    def state(self) -> Json:
        return {"key": self.key, "kept": self.kept}

    def receive(self, value: object) -> None:
        self.action(value if isinstance(value, str) else "")
