"""The talk with a page, when messages are lost or come twice."""

import json
import zlib
from base64 import b64decode

import ipywidgets
import pytest

import polylab as pl
from polylab.panels.parts import Button
from polylab.panels.session import Session
from tests.widgets.controls import control, explorer, inside, turn


class Line:
    def __init__(self, widget):
        self.replies = []
        self.session = Session(widget._panel, self.replies.append)

    def send(self, *events, page="one", serial=0):
        numbered = [{"number": number, "part": part.id, "value": value} for number, part, value in events]
        self.session.hear({"page": page, "serial": serial, "events": numbered})
        return self.replies[-1]


@pytest.fixture
def player():
    return pl.widgets.player(pl.explain(divmod, "s^5", "s + 1"))


def next_button(widget):
    return next(button for button in inside(widget, Button) if button.label == "Next")


def test_an_event_that_comes_twice_is_done_once(player):
    line = Line(player)
    first, second = ((number, next_button(player), None) for number in (1, 2))
    line.send(first)
    assert line.send(first, second)["done"] == {"one": 2}
    line.send(first)
    assert control(player, "step").value == 2


def test_two_pages_count_their_events_apart(player):
    line = Line(player)
    for page in ("one", "two"):
        line.send((1, next_button(player), None), page=page)
    assert control(player, "step").value == 2


def test_a_page_that_missed_a_reply_gets_the_whole_view(player):
    line = Line(player)
    missed = line.send((1, next_button(player), None))
    assert line.send()["view"] == missed["view"] == player._panel.describe()
    assert "view" not in line.send(serial=missed["serial"])


def test_a_failure_is_told_and_not_tried_again(player):
    line = Line(player)
    next_button(player).action = lambda: 1 / 0
    reply = line.send((1, next_button(player), None))
    assert "ZeroDivisionError" in reply["trouble"]
    assert reply["done"] == {"one": 1}


@pytest.mark.parametrize(
    "make",
    [
        lambda: pl.widgets.pole_placement("1/(s^2 + s)", "(s + 2)^3"),
        lambda: pl.widgets.player(pl.explain(divmod, "s^2", "s + 1")),
        lambda: pl.exercise("00-first-answer"),
        lambda: pl.widgets.workbench("[s, 1]", "hermite"),
        lambda: pl.widgets.sign_in("hw1"),
    ],
)
def test_a_widget_opens_whole_and_sends_no_state_later(make, monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)
    opened = {}
    announce = ipywidgets.Widget.open

    def record(widget):
        opened.setdefault(id(widget), widget.get_state())
        announce(widget)

    monkeypatch.setattr(ipywidgets.Widget, "open", record)
    widget = make()
    assert opened[id(widget._mount)]["snapshot"]["view"] == widget._panel.describe()
    for model in (widget, widget._mount):
        assert opened[id(model)] == model.get_state()
    assert ipywidgets.HBox([widget]).children == (widget,)


def test_a_frame_that_is_sent_ahead_is_the_one_that_a_turn_gives():
    widget = pl.widgets.synthesis("1/s^2", "(s + w)^3", {"w": (1, 5)}, machine="dish")
    panel = explorer(widget)
    before = panel.describe()
    batch = panel.answer({"knob": "w", "ticks": [7]})
    assert panel.describe() == before
    turn(widget, "w", 7)
    assert json.loads(zlib.decompress(b64decode(batch["frames"]))) == {"7": json.loads(json.dumps(panel.drawn.frame))}
    assert panel.state()["bases"]["w"] == batch["basis"]
    panel.receive({"do": "fit"})
    assert panel.state()["bases"]["w"] != batch["basis"]
