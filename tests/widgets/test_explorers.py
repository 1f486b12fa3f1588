import json

import pytest

import polylab as pl
from polylab import s
from tests.widgets.controls import click, drag, enter, explorer, reading, shown, sweep, turn

W = pl.widgets
AWKWARD = {
    "coefficients": lambda: W.coefficients("s^3 + 2s^2 + 2s + 1"),
    "coefficients in d": lambda: W.coefficients("1 - d/2"),
    "coefficients in floats": lambda: W.coefficients(0.1 * pl.z**2 + 1e-3),
    "a parameter that divides": lambda: W.coefficients("s^2 + s/k + i"),
    "complex roots": lambda: W.roots("(s + i)(s + 2)"),
    "irrational roots": lambda: W.roots("z^3 - 1/2"),
    "three views": lambda: W.three_views("s^2"),
    "three small views": lambda: W.three_views("s + 1/1000"),
    "regions": lambda: W.regions("s^2 + s + 1", region=pl.Disc(2, -1)),
    "magnitude": lambda: W.magnitude("k s^2 + i k"),
    "stable set": lambda: W.stable_set("a z^2 + b z + 1/a", {"a": (-3, 3), "b": (-2, 2)}),
    "biproper loop": lambda: W.feedback_loop("(1 - s)/(1 + s)", gain=(-3, 3)),
    "sampled loop": lambda: W.feedback_loop("d/(1 - d)", "a + d"),
    "static loop": lambda: W.feedback_loop(-1, gain=(0, 2)),
    "synthesis": lambda: W.synthesis("(s + a)/(s^2 - 1)", "w s^3 + (s + 1)^2", {"a": (-3, 3), "w": (-1, 1)}),
    "properness": lambda: W.properness("(a d + b)/(a d^2 + d)"),
    "hidden mode": lambda: W.hidden_mode("(a s^2 + 1)/(b s + a)"),
    "sylvester": lambda: W.sylvester("a s^2", "b s", "a + b s"),
    "no family": lambda: W.solution_family("s", "s^2", 1),
    "family of zeros": lambda: W.solution_family(0, 0, 0),
    "family": lambda: W.solution_family("z^2", "z - 1", "z^5"),
    "experiment": lambda: W.minimal_solution("a s^2", "b s + a", "b"),
    "editor": lambda: W.matrix_editor("[s + k, 1; 0, k*s]"),
    "degree map": lambda: W.degree_map("[z^2, 0; k, 0]", by="rows"),
    "rank map": lambda: W.rank_map("[k*s, k; k*s^2, k*s; i*k, 0]"),
    "block sylvester": lambda: W.block_sylvester("[s + k, k*s^2]", "[1, s]"),
    "left fraction": lambda: W.matrix_fraction(pl.LeftFraction("[k*s, 1; 0, s]", "[s^2, 0; 1, k]", parameters="k")),
    "right fraction": lambda: W.matrix_fraction(pl.RightFraction("[1; d; k; 0]", "[d - k]", parameters="k")),
    "scalar realization": lambda: W.realization("(a s^2 + 1)/(b s^2 + a)"),
    "matrix realization": lambda: W.realization("[k/z, 1; 1/(z + k), z]"),
    "state space": lambda: W.state_space(pl.SystemMatrix("[k*s, 1; s, k]", "[s; 1]", "[1, s]", parameters="k")),
    "zero map": lambda: W.zero_map(pl.StateSpace("[-1, 0; 0, -k]", "[1; k]", "[1, 1; k, 0]", parameters="k")),
    "blocking": lambda: W.blocking("[1/s, k*s]"),
    "blocking in d": lambda: W.blocking("d/(2 - d)"),
    "matching": lambda: W.model_matching("[(s - k)/(s + 1); k]", "[k; 1/s]"),
    "square matching": lambda: W.model_matching("(z - k)/z", "k/z"),
    "mobius": lambda: W.mobius("z^2 - 1", "1/(z - 1)"),
    "zero picker": lambda: W.zero_picker("[s^2 - 2, s^2 + 1; 0, s^3 + s]"),
    "two runs": lambda: W.two_runs(pl.hermite, "[s^2/3 + 1, s/7; s^3, 1/11 + i*s]"),
    "two runs with no solution": lambda: W.two_runs(pl.diophantine, "s^2 - 1/9", "s + 1/3", 1),
    "singular values": lambda: W.singular_values("s^2 - 1", "s + 1.000001"),
    "poles to drag": lambda: W.pole_placement("(s + 1)/(s + 2)", "s^2 + s + 1", fixed="s"),
    "too few poles": lambda: W.pole_placement("1/z^2", ["1/2"]),
    "poles in d": lambda: W.pole_placement("d/(1 - d)", "d - 2"),
    "youla": lambda: W.youla("(s - 2)/(s - 1)", "k s/(a s + 1)", {"a": (-1, 1, 1), "k": (-2, 2)}),
    "sampling an oscillator": lambda: W.sampling_period("1/(s^2 + 1)", (0, "6.283185307179586")),
    "sampling with a direct term": lambda: W.sampling_period("(s + 2)/(s - 1)", cancel=True),
    "lq in z": lambda: W.lq_weight("(z - 1)/z^2"),
    "lq with a direct term": lambda: W.lq_weight("s/(s - 1)"),
    "lqg in d": lambda: W.lqg_weights("d^2/(1 - 2d)"),
    "lqg": lambda: W.lqg_weights("(s - 1)/(s^2 + 1)"),
    "rectangle": lambda: W.value_set(pl.kharitonov(1, "s^2 + 2s + 1")),
    "polygon": lambda: W.value_set(pl.polytope(["z^2", "z^2 + z + 1/2", "2z^2 - 1"])),
    "two channels": lambda: W.multivariable_loop("[1/s; 1/(s - 1)]", "w s^2 + s + w - 1"),
    "three channels": lambda: W.multivariable_loop("[1/z, 0, 1; 0, 1/z, 0]", "(z - w)^5", {"w": (-1, 1)}),
    "a step": lambda: W.motion("[k/(s + k), 1; s, 1/(s - k)]", {"k": (-2, 2)}, machine="two tanks"),
    "a kick in z": lambda: W.motion("k/(z - k)", {"k": (-2, 2)}, input="kick", machine="mass"),
    "a reference": lambda: W.motion("(k s + 1)/(k s^2 + s + 1)", input="reference", machine="car"),
    "modes": lambda: W.modes("[k*s^2 + 1, k; -1, s^2 + k*s]", {"k": (-2, 2, 1)}, machine="carts"),
    "four tanks": lambda: W.blocking("[1/(s + 1), k/(s + 1)^2; 1/(s + 2), 1/(s + k)]", machine="four tanks"),
    "a falling bicycle": lambda: W.feedback_loop("(s + 5)/(s^2 - 9)", gain=(-3, 3), machine="bicycle"),
    "residues": lambda: W.residues(2),
    "euclid": lambda: W.euclid((0, 0), (0, "z")),
}


@pytest.mark.parametrize("name", AWKWARD)
def test_every_position_gives_a_sentence(name):
    widget = AWKWARD[name]()
    first = shown(widget)
    for _ in sweep(widget):
        assert explorer(widget).drawn.failure is None
        json.dumps(explorer(widget).describe(), allow_nan=False)
        assert widget.verdict
        assert "<b></b>" not in shown(widget)
    click(widget, "Reset")
    assert shown(widget) == first


def test_slider_values_are_exact_and_typed_ones_may_leave_the_scale():
    widget = W.coefficients("s + k", {"k": (0, 1, 0, "1/10")})
    turn(widget, "k", 3)
    assert reading(widget, "k") == {"tick": 3, "decimal": "0.3", "exact": "3/10"}
    turn(widget, "k", "−22/7")
    assert widget.verdict == "unstable: 1 root in the right half-plane"
    assert reading(widget, "k")["tick"] == 0
    turn(widget, "k", "<img>")
    assert "not taken" in shown(widget)
    assert "<img" not in shown(widget)
    assert reading(widget, "k")["exact"] == "-22/7"


def test_the_first_view_stays_until_it_is_fitted_again():
    widget = W.coefficients("s + k")
    before = explorer(widget).drawn.frame["plots"][0]
    turn(widget, "k", "100")
    after = explorer(widget).drawn.frame["plots"][0]
    assert after["home"] == before["home"]
    assert [spot[1:3] for spot in after["spots"]] == [[-100, 0]]
    click(widget, "Fit view")
    assert explorer(widget).drawn.frame["plots"][0]["home"][0] < -100


def test_a_position_without_an_answer_leaves_no_stale_picture():
    widget = W.coefficients("k s + k", machine="door")
    turn(widget, "k", 0)
    assert "zero polynomial" in widget.verdict
    frame = explorer(widget).drawn.frame
    assert [(plot["lines"], plot["spots"]) for plot in frame["plots"]] == [({}, [])] * 2
    assert frame["stage"] is None


def test_roots_move_in_pairs_part_on_the_axis_and_pair_again():
    widget = W.roots(s**2 + 2 * s + 5)
    for point, expected in [
        (-2 + 1j, s**2 + 4 * s + 5),
        (-2, (s + 2) ** 2),
        (1, (s + 2) * (s - 1)),
        (1.5j, s**2 + 2.25),
    ]:
        drag(widget, 0, point)
        assert explorer(widget).scene.roots.polynomial == expected
    assert widget.verdict == "not stable: 2 roots on the imaginary axis"


def test_the_three_views_follow_each_other():
    widget = W.three_views(s**2 - 1)
    drag(widget, 0, -0.5, plot=1)
    assert [reading(widget, f"p{n}")["exact"] for n in range(3)] == ["-1/2", "-1/2", "1"]
    drag(widget, 1, 0.5j, plot=0)
    assert reading(widget, "p0")["exact"] == "1/2"


def test_dragging_the_point_of_the_stable_set_moves_the_sliders():
    widget = W.stable_set("s^3 + a s^2 + b s + 4", {"a": (0, 5), "b": (0, 5)})
    drag(widget, 0, 2 + 2j)
    assert reading(widget, "a")["exact"] == "2"
    assert "on the imaginary axis" in widget.verdict


def test_a_coefficient_is_followed_into_the_sylvester_matrix():
    widget = W.sylvester("s^2 + 7s + 1", "s^2 + 2", "s")
    turn(widget, "follow", "a1")
    assert shown(widget).count('class="pl-boxed"><mrow><mn>7</mn>') == 3


def test_a_widget_leaves_a_picture_or_latex():
    for widget in (W.roots(s + 1), W.residues(), pl.check_setup()):
        data, _ = widget._repr_mimebundle_()
        assert {"image/png", "text/latex"} & set(data)
        assert widget.model_id not in data["text/plain"]
        assert "run this cell" in data.get("text/markdown", "").lower() or "image/png" in data


@pytest.mark.parametrize(
    ("action", "message"),
    [
        (lambda: W.coefficients("s + k", {"k": (1, 0)}), "smaller"),
        (lambda: W.coefficients("s + k", {"k": 3}), "low, high"),
        (lambda: W.coefficients("s + 1", {"k": (0, 1)}), "no such parameter"),
        (lambda: W.coefficients("s + 1", (0, 1)), "dictionary"),
        (lambda: W.roots(3), "degree"),
        (lambda: W.stable_set("s + a"), "two parameters"),
        (lambda: W.residues(100), "from 2 to 20"),
        (lambda: W.player(s), "needs a trace"),
        (lambda: pl.plot(None), "None"),
    ],
)
def test_errors(action, message):
    with pytest.raises(pl.PolylabError, match=message):
        action()


def test_a_click_takes_a_zero_and_its_conjugate_across():
    widget = W.zero_picker("[s + 1, 1; 0, s^2 + 1]")
    drag(widget, 1, -1j)
    assert widget.verdict == "2 zeros in the left factor: ±i"
    drag(widget, 2, 1j)
    assert widget.verdict == "no zero in the left factor"


def test_states_are_picked_combined_and_refused():
    widget = W.state_picker("1/(s^2 + 3s + 2)", "y")
    click(widget, "Take v1")
    enter(widget, "combination", "3 v1")
    click(widget, "Take")
    assert "tells nothing new" in shown(widget)
    assert widget.result is None
    enter(widget, "combination", "v1 + v2")
    click(widget, "Take")
    assert pl.PolyMatrix("[-1, 1; 0, -2]") == widget.result.system.A
    for _ in sweep(widget):
        assert "<b>.<" not in shown(widget)
    assert widget.result is None


def test_the_ring_drops_into_a_zero_that_the_pointer_comes_near():
    widget = W.rank_map("[s^2 + 5, -4; -4, s^2 + 5]")
    drag(widget, 0, 0.12 + 2.88j)
    assert "the rank drops from 2 to 1" in widget.verdict
    drag(widget, 0, 2.9j, by_key=True)
    assert "normal rank 2" in widget.verdict
