"""Each machine is moved by the curves of its plot."""

import numpy as np
import pytest

import polylab as pl
from polylab.machines import MACHINES
from tests.widgets.controls import explorer, turn

W = pl.widgets
TANKS = "[1/(s + 1), 2/(s + 1)^2; 2/(s + 1)^2, 1/(s + 1)]"


def stage_of(widget):
    return explorer(widget).scene.stage


def after_the_start(stage, name):
    return stage.signals[name][2:]


def shown_with(name):
    needs = MACHINES[name].needs
    if "inside" in needs:
        return W.hidden_mode("(s - 1)/(s^2 + s + 4)", machine=name)
    if "y2" in needs:
        return W.motion(TANKS, machine=name)
    return W.motion("4/(s^2 + s + 4)", input="reference", machine=name)


@pytest.mark.parametrize("name", MACHINES)
def test_a_stable_motion_meets_no_stop_and_leaves_a_still(name):
    widget = shown_with(name)
    assert explorer(widget).drawn.frame["stage"]["mishap"] is None
    assert set(MACHINES[name].needs) <= set(stage_of(widget).signals)
    assert "image/png" in widget.still()[0]


def test_the_door_swings_as_the_closed_form_says():
    swing = after_the_start(stage_of(W.coefficients("s^2 + 2s + 5", machine="door")), "y")
    expected = np.exp(-swing.real) * np.sin(2 * swing.real)
    assert swing.imag / swing.imag.max() == pytest.approx(expected / expected.max(), abs=1e-9)


def test_a_hidden_mode_grows_inside_while_the_output_stays_calm():
    widget = W.hidden_mode("(s - c)/((s + 1)(s^2 - 4))", {"c": (-3, 3, 2)}, machine="ball")
    stage = stage_of(widget)
    assert stage.mishap[1] == "The magnet has snatched the ball."
    output = after_the_start(stage, "y").imag
    assert output[-1] < output.max() / 3


def test_blocked_levels_stay_calm_while_the_upper_tanks_do_not():
    widget = W.blocking(TANKS, rate=(-1, 2), machine="four tanks")
    turn(widget, "lambda", "1")
    turn(widget, "v2", "-1")
    assert "blocked" in widget.verdict
    assert "upper tank" in stage_of(widget).mishap[1]


@pytest.mark.parametrize(("mode", "sign"), [("mode 1", 1), ("mode 2", -1)])
def test_the_carts_swing_together_or_against_each_other(mode, sign):
    widget = W.modes("[s^2 + 5, -4; -4, s^2 + 5]", machine="carts")
    turn(widget, "motion", mode)
    first, second = (stage_of(widget).signals[name].imag for name in ("y1", "y2"))
    assert first.max() > 0.5
    assert second == pytest.approx(sign * first)


def test_the_motor_rings_between_samples_that_are_on_target():
    stage = stage_of(W.sampling_period("10/(s (s + 2))", ("1/20", 1, "1/2"), cancel=True, machine="motor"))
    reading, output = (after_the_start(stage, name) for name in ("reading", "y"))
    assert reading.imag[reading.real > 0.51] == pytest.approx(1)
    assert np.abs(output.imag[output.real > 0.51] - 1).max() == pytest.approx(0.36, abs=0.01)


@pytest.mark.parametrize(
    ("action", "message"),
    [
        (lambda: W.roots("s + 1", machine="dor"), "door"),
        (lambda: W.roots("s + 1", machine="carts"), "y1 and y2"),
        (lambda: W.motion("1/s", input="ramp"), "input"),
        (lambda: W.modes("[s, 1]"), "square"),
    ],
)
def test_errors(action, message):
    with pytest.raises(pl.InputError, match=message):
        action()
