"""What the plots of responses and of frequency responses show."""

import control
import numpy as np
import pytest

import polylab as pl
from polylab.plots.frequency import sigma
from polylab.systems.ecosystem import tf
from polylab.systems.responses import response

G = pl.RationalMatrix("[1/(s + 1), s/(s + 2), 0; 2/(s^2 + s/100 + 1), 1/s, 3]")


def titled(picture):
    return {plot.title: plot for plot in picture.plots}


def curve(plot, mark="curve"):
    """Its frequencies and heights."""
    line = plot.marks.lines[mark]
    return 10**line.real, line.imag


def test_a_matrix_response_has_a_row_for_each_output():
    found = pl.step_response(G, 5)
    picture = pl.plot(found)
    assert np.array_equal(titled(picture)["Step response: u1 to y2"].marks.lines["curve"].imag, found.output[:, 1, 0])
    single = pl.plot(pl.step_response("1/s")).image
    assert picture.image.size == (3 * single.width, 2 * single.height)
    assert repr(pl.plot(response(G, [1, np.sin, 0], 5))) == "Forced response: y1; Forced response: y2"


@pytest.mark.parametrize("text", ["1/(s/1000 + 1) + 0.1/(100s + 1)", "100/(s^2 + 0.2s + 100)"])
def test_what_the_whole_plot_is_too_coarse_for_is_shown_apart(text):
    whole, start = pl.plot(pl.step_response(text)).plots
    assert start.view.right < whole.view.right / 10
    assert whole.view.top > whole.marks.lines["curve"].imag.max()
    assert len(pl.plot(pl.step_response("1/(s^2 + s + 1)", np.linspace(0, 400, 9999))).plots) == 1


@pytest.mark.parametrize("kind", [pl.transfer, pl.left_fraction, lambda x: pl.realize(x).numeric()])
def test_bode_of_a_matrix_agrees_with_python_control(kind):
    plots = titled(pl.bode(kind(G)))
    frequencies, decibels = curve(plots["Gain: u1 to y2"])
    theirs = pl.to_control(G)(1j * frequencies)[1, 0]
    assert decibels == pytest.approx(20 * np.log10(np.abs(theirs)))
    assert curve(plots["Phase: u1 to y2"])[1] == pytest.approx(np.degrees(np.unwrap(np.angle(theirs))))
    assert decibels.max() == pytest.approx(20 * np.log10(200), abs=0.05)
    assert not plots["Gain: u3 to y1"].marks.lines


def test_each_sampled_system_ends_at_half_its_sampling_frequency():
    slow = tf(1, [2, -1], 0.5)
    gain, _ = pl.bode({"$1": "1/(s + 1)", "slow": slow, "theirs": control.tf(1, [2, -1], 0.1), "in d": "d"}).plots
    assert list(gain.legend.values()) == ["$1", "slow", "theirs", "in d"]
    ends = [curve(gain, mark)[0][-1] for mark in ("second curve", "third curve", "fourth curve")]
    assert ends == pytest.approx([2 * np.pi, 10 * np.pi, np.pi])
    frequencies, decibels = curve(gain, "second curve")
    assert decibels == pytest.approx(20 * np.log10(np.abs(pl.to_control(slow)(np.exp(0.5j * frequencies)))))
    assert curve(pl.bode(slow).plots[0])[0][-1] == pytest.approx(2 * np.pi)


def test_the_controller_and_the_frequencies():
    gain, _ = pl.bode("[1/s; 1]", 10, frequencies=[1, 10, 100]).plots[:2]
    assert np.allclose(curve(gain), [[1, 10, 100], [20, 0, -20]])
    assert curve(pl.bode("1/s", frequencies=(2, 50)).plots[0])[0][[0, -1]] == pytest.approx([2, 50])


def test_the_phase_starts_where_the_integrators_put_it():
    starts = [curve(pl.bode(text).plots[1])[1][0] for text in ("1/s^3", "-1", "s^2")]
    assert starts == pytest.approx([-270, -180, 180])


def test_singular_values_agree_with_python_control():
    (plot,) = sigma(G).plots
    frequencies, largest = curve(plot)
    theirs = control.singular_values_response(pl.to_control(G, "ss"), frequencies).magnitude[:, 0]
    assert np.allclose([largest, curve(plot, "second curve")[1]], 20 * np.log10(theirs))
    assert list(sigma("[1/s, 1/s; 1/s, 1/s]").plots[0].legend.values()) == ["σ1"]


def test_the_dip_at_a_transmission_zero_is_found_but_does_not_set_the_view():
    (plot,) = sigma("[1, 1/(s + 1); (2s - 3)/(s + 1), 1]").plots
    frequencies, least = curve(plot, "second curve")
    assert frequencies[np.nanargmin(least)] == pytest.approx(2, rel=1e-3)
    assert np.nanmin(least) < plot.view.bottom


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: pl.bode([G, "1/s"]), "one shape"),
        (lambda: pl.bode([]), "from 1 to 6"),
        (lambda: pl.bode(G, frequencies=(0, 1)), "positive"),
        (lambda: sigma("1/z", frequencies=(10, 100)), "only up to 3.142"),
        (lambda: sigma(G * pl.parameters("k")), "depends on k"),
        (lambda: pl.plot(pl.step_response(np.eye(7))), "pick some"),
        (lambda: pl.plot(pl.step_response(G, [])), "empty"),
    ],
)
def test_errors(call, message):
    with pytest.raises(pl.PolylabError, match=message):
        call()


def test_systems_of_python_control_go_in_as_they_are():
    plant, controller = control.tf(1, [1, -1], True), control.tf(0.5, 1, True)
    assert pl.simulate(plant, controller, 3).output.tolist() == [0, 0.5, 0.75, 0.875]
    assert repr(pl.plot(plant, pl.step_response(plant))) == "Poles and zeros; Step response"
    assert curve(pl.bode(plant, controller).plots[0])[0][-1] == pytest.approx(np.pi)
    assert pl.nyquist(plant, controller).plots[0].marks.lines["zero"] == pytest.approx([-0.25])
