"""The talk between a widget and the pages that show it. `page/link.js` is the other side.

Nothing rests on a single message. A page numbers its events, and sends each again until it hears that it was done; so
an event may come twice, and is done once. A reply holds the whole view and never a difference, so a later one makes up
for any that was lost.
"""

from __future__ import annotations

import threading
from collections.abc import Callable
from typing import NotRequired, TypedDict
from weakref import WeakSet

from polylab.panels.parts import Part
from polylab.plots.wire import Json

WORKING = threading.RLock()
"""Held while a widget computes. FLINT's precision and the filters of warnings are shared by all threads."""
_MOST_PAGES = 32
_SESSIONS: WeakSet[Session] = WeakSet()


class Event(TypedDict):
    number: int
    part: int
    value: object


class Message(TypedDict):
    """`serial` is that of the view which the page has. With a `question`, it is no more than that."""

    page: str
    serial: int
    events: list[Event]
    question: NotRequired[Event]


class Session:
    """`send` reaches every page that shows `root`."""

    def __init__(self, root: Part, send: Callable[[Json], object]) -> None:
        self.root = root
        self.failure: Exception | None = None
        """Of the last message."""
        self._send = send
        self._view = root.describe()
        self._serial = 0
        self._done: dict[str, int] = {}
        self._is_answering = False
        _SESSIONS.add(self)

    def snapshot(self) -> Json:
        trouble = f"That did not work ({type(self.failure).__name__}: {self.failure})." if self.failure else ""
        return {"serial": self._serial, "view": self._view, "done": dict(self._done), "trouble": trouble}

    def _find(self, number: int) -> Part | None:
        """A part may have gone while the event was on its way."""
        return next((part for part in self.root.walk() if part.id == number), None)

    def _catch_up(self) -> bool:
        """Whether the view has changed."""
        view = self.root.describe()
        if view == self._view:
            return False
        self._view = view
        self._serial += 1
        return True

    def hear(self, message: Message, *, may_work_ahead: bool = True) -> None:
        with WORKING:
            if question := message.get("question"):
                part = self._find(question["part"]) if may_work_ahead else None
                answer = part.answer(question["value"]) if part else None
                self._send({"page": message["page"], "asked": question["number"], "answer": answer})
                return
            self._do(message["page"], message["events"])
            self._catch_up()
            reply = self.snapshot()
            if message["serial"] == self._serial:
                del reply["view"]
            self._send(reply)

    def _do(self, page: str, events: list[Event]) -> None:
        done = self._done.pop(page, 0)
        self.failure = None
        self._is_answering = True
        try:
            for event in events:
                if event["number"] > done:
                    done = event["number"]
                    self._deliver(event)
        finally:
            self._is_answering = False
            self._done[page] = done
            if len(self._done) > _MOST_PAGES:
                del self._done[next(iter(self._done))]

    def _deliver(self, event: Event) -> None:
        try:
            if part := self._find(event["part"]):
                part.receive(event["value"])
        except Exception as error:  # a traceback would go to a log that no student reads
            self.failure = error

    def publish(self) -> None:
        """After a change that no page asked for."""
        if not self._is_answering and self._catch_up():
            self._send(self.snapshot())


def announce(part: Part) -> None:
    """A program, or another widget, has changed this part."""
    with WORKING:
        for session in list(_SESSIONS):
            if any(each is part for each in session.root.walk()):
                session.publish()
