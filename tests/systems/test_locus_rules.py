"""The trace of the root locus, on well-known loops and against the computed branches."""

import math

import control
import numpy as np
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

import polylab as pl
from polylab import s
from polylab.notation.mathml import sentence
from polylab.panels.markup import state_html
from polylab.systems.locus.findings import Findings

INF = math.inf
ROOT2, ROOT3 = 2**0.5, 3**0.5


def found(trace, kind, words=""):
    """The numbers of all lines of one kind, in the steps whose action has these words."""
    steps = [step for _, step, _ in trace.walk() if isinstance(step.state, Findings) and words in str(step.action)]
    return [numbers for step in steps for numbers in step.state[kind]]


KNOWN = {
    "1/(s (s + 1)(s + 2))": {
        "segment": [(-INF, -2), (-1, 0)],
        "centroid": [(-1,)],
        ("angle", "asymptote"): [(-60,), (60,), (180,)],
        "breakaway": [(-1 + 1 / ROOT3, 2 / 27**0.5)],
        "leaves": [(ROOT2 * 1j, 6)],
        "stable": [(0, 6)],
    },
    "(s + 2)/(s^2 + 2s + 3)": {
        ("angle", "departure"): [(144.7356,)],
        "break-in": [(-2 - ROOT3, 2 + 2 * ROOT3)],
        "stable": [(0, INF)],
    },
    "1/(s (s + 4)(s^2 + 4s + 20))": {
        "breakaway": [(-2, 64)],
        "meeting": [(-2 + 6**0.5 * 1j, 100, 2)],
        ("angle", "departure"): [(-90,)],
        "leaves": [(10**0.5 * 1j, 260)],
    },
    "(s + 1)/(s^2 (s + 9))": {"meeting": [(-3, 27, 3)], "centroid": [(-4,)], ("angle", "departure"): [(-90,), (90,)]},
    "1/(s + 1)^3": {("angle", "departure"): [(-60,), (60,), (180,)], "leaves": [(ROOT3 * 1j, 8)], "breakaway": []},
    "(s^2 + 2s + 4)/(s (s + 4)(s + 6)(s^2 + 1.4s + 1))": {"stable": [(0, 15.6106), (67.5126, 163.557)]},
    "(s + 1)/(s (s - 1)(s^2 + 4s + 16))": {"stable": [(23.3153, 35.6847)], ("angle", "departure"): [(-54.7913,)]},
    "(1 - s)/(s (s + 1))": {
        "segment": [(-1, 0), (1, INF)],
        "leaves": [(1j, 1)],
        "break-in": [(1 + ROOT2, 3 + 2 * ROOT2)],
    },
    "(2 - s)/(s + 1)": {"infinity": [(1,)], "centroid": [], "stable": [(0, 1)]},
    "(s^2 + 1)/(s + 1)": {"centroid": [(1,)], "breakaway": [(-1 - ROOT2, (ROOT2 - 1) / 2)]},
    "(s - 1)/((s - 1)(s + 2))": {"pole": [(-2, 1)], "stable": []},
    "1/s^2": {"leaves": [], "touches": [], "stable": []},
    "1/(s^2 - 2)": {"breakaway": [(0, 2)], "stable": []},
    "1/(s - 1)": {"enters": [(0, 1)], "stable": [(1, INF)]},
    "1/(s^3 + s^2 + s)": {"leaves": [(1j, 1)]},
    "(s^2 + s + 4)/(s^3 + s^2 + s)": {"touches": [(ROOT2 * 1j, 1)], "stable": [(0, 1), (1, INF)]},
    "z/((z - 1)(z - 1/2))": {"leaves": [(-1, 3)], "stable": [(0, 3)]},
    "1/(z (z - 1))": {"leaves": [(0.5 + ROOT3 / 2 * 1j, 1)], "breakaway": [(0.5, 0.25)]},
    "d^2/(1 - d)": {"leaves": [(0.5 + ROOT3 / 2 * 1j, 1)], "stable": [(0, 1)]},
}


@pytest.mark.parametrize("text", KNOWN)
@pytest.mark.parametrize("exact", [True, False])
def test_known_loops(text, exact):
    loop = pl.PolyFraction(text)
    trace = pl.explain(pl.root_locus, loop if exact else loop._map(lambda p: p * 0.7))
    for key, expected in KNOWN[text].items():
        numbers = found(trace, *([key] if isinstance(key, str) else key))
        assert len(numbers) == len(expected), key
        assert np.allclose(numbers, expected, rtol=1e-5), key
    assert trace.verify()
    for _, step, _ in trace.walk():
        assert "\\" not in sentence(step.phrase) + state_html(step.state)


@st.composite
def loops(draw):
    x = pl.Poly(draw(st.sampled_from("szd")))
    linear = st.builds(lambda root: 2 * x - root, st.integers(-4, 4))
    pairs = st.builds(lambda sigma, square: (2 * x - sigma) ** 2 + square, st.integers(-3, 2), st.integers(1, 4))
    b, a = (math.prod(draw(st.lists(linear | pairs, min_size=least, max_size=3)), start=x**0) for least in (0, 1))
    return b * draw(st.sampled_from([1, -2])) / a


def roots_at(loop, gain):
    return pl.root_locus(loop, [gain]).branches[0]


@settings(max_examples=40)
@given(loops(), st.booleans())
def test_the_rules_describe_the_computed_branches(loop, exact):
    trace = pl.explain(pl.root_locus, loop if exact else loop._map(lambda p: p * 0.7))
    assert trace.verify()
    moving = loop.coprime()
    assume(max(moving.numerator.degree, moving.denominator.degree) > 0)
    for point, gain, *count in found(trace, "breakaway") + found(trace, "break-in") + found(trace, "meeting"):
        assert (np.abs(roots_at(moving, gain) - point) < 2e-2 * (1 + abs(point))).sum() >= (count or [2])[0]
    for kind, sign in (("leaves", 1), ("enters", -1)):
        for point, gain in found(trace, kind):
            later = min(roots_at(moving, gain * (1 + 1e-7)), key=lambda root: abs(root - point))
            assert sign * {"s": later.real, "z": abs(later) - 1, "d": 1 - abs(later)}[loop.variable] > 0
    locus = pl.root_locus(moving)
    real = locus.branches[1:][(locus.branches[1:].imag == 0) & np.isfinite(locus.branches[1:])].real
    assert all(any(low - 1e-4 <= x <= high + 1e-4 for low, high in found(trace, "segment")) for x in real)
    for gain in (0.0137, 0.31, 2.7, 41.3):
        closed = loop.denominator + loop.numerator * pl.Poly(str(gain))
        assert pl.is_stable(closed) == any(low < gain < high for low, high in found(trace, "stable"))


def test_angles_against_the_first_and_the_last_steps_of_the_branches():
    loop = pl.PolyFraction("(s^2 + 2s + 5)/((s^2 + 2s + 2)^2 (s + 3))")
    trace = pl.explain(pl.root_locus, loop)
    for words, point, gain, count in (("departure", -1 + 1j, 1e-9, 2), ("arrival", -1 + 2j, 1e7, 1)):
        near = sorted(roots_at(loop, gain) - point, key=abs)[:count]
        assert np.allclose(sorted(np.angle(near, deg=True)), np.ravel(found(trace, "angle", words)), atol=0.01)
    far = sorted(roots_at(loop, 1e9) - found(trace, "centroid")[0][0], key=abs)[-3:]
    assert np.allclose(sorted(np.angle(far, deg=True)), np.ravel(found(trace, "angle", "asymptote")), atol=0.01)


@pytest.mark.parametrize(
    "loop",
    [
        pl.sample("1/(s (s + 1))", 1.0),
        pl.sample("1/(s (s + 1)(s + 2))", 0.05),
        pl.sample("(s + 1)/(s^2 (s + 7))", 0.1, delay=0.13),
        1 / ((s + 0.001) * (s + 1) * (s + 1e4)),
        1 / (s + 0.1 * np.pi) ** 4,
    ],
)
def test_the_last_stable_gain_is_python_controls_gain_margin(loop):
    trace = pl.explain(pl.root_locus, loop)
    limit = found(trace, "stable")[-1][1]
    for factor in (0.9999, 1.0001):
        poles = control.feedback(pl.to_control(loop) * limit * factor).poles()
        assert ((np.abs(poles) - 1 if loop.variable == "z" else poles.real) < 0).all() == (factor < 1)
    assert trace.verify()


def test_negative_gains_get_their_own_rules():
    trace = pl.explain(pl.root_locus, "1/((s + 1)(s + 2))", [-5, 0])
    assert found(trace, "segment") == [(-INF, -2), (-1, INF)]
    assert found(trace, "leaves") == [(0, 2)]
    assert trace.verify()


@pytest.mark.parametrize("loop", [0, -1, 2.5, "0/(s + 1)", "(s + 1)/(s + 1)", "1/(s + i)"])
def test_loops_to_which_no_rule_applies(loop):
    trace = pl.explain(pl.root_locus, loop)
    assert len(trace) == 1
    assert trace.verify()
