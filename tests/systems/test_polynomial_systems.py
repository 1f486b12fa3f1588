from math import prod

import pytest
from hypothesis import given
from hypothesis import strategies as st

import polylab as pl
from polylab import PolyMatrix, SystemMatrix, s
from tests.strategies import K, close, fractions, integers, matrices, nonsingular, planted, traced, unimodular


@st.composite
def systems(draw):
    """With planted decoupling zeros, and seldom reduced."""
    size, inputs, outputs = (draw(st.integers(1, 2)) for _ in range(3))
    L, R = (
        draw(unimodular(size, steps=1)) @ PolyMatrix.diagonal([draw(st.sampled_from([1, 1, s + 1])), 1][:size])
        for _ in "LR"
    )
    T, U, V, W = (
        draw(nonsingular(size)),
        draw(matrices(size, inputs)),
        draw(matrices(outputs, size)),
        draw(matrices(outputs, inputs)),
    )
    return SystemMatrix(L @ T @ R, L @ U, V @ R, W)


@given(systems())
def test_the_state_space_model_is_the_same_system(system):
    found = pl.to_state_space(system)
    assert found.verify()
    assert found == traced(pl.to_state_space, system)
    assert (found.system.order, pl.transfer(found.system)) == (system.order, pl.transfer(system))
    ours, theirs = pl.decoupling(found.system), traced(pl.decoupling, system)
    assert (ours.input, ours.output, ours.input_output) == (theirs.input, theirs.output, theirs.input_output)
    assert pl.zero_polynomial(found.system) == pl.zero_polynomial(system)
    forced, inner = (
        found.K @ found.system._blocks[0].inverse() @ found.system.B + found.L,
        system.T.inverse() @ system.U,
    )
    assert all(forced[[n], :] == inner[[j], :] * s**order for n, (j, order) in enumerate(found.signals))
    picks = pl.independent_columns(PolyMatrix.block([[each.K.T for each in found.candidates[::-1]]]))
    chosen = traced(pl.choose_states, found, [len(found.candidates) - 1 - n for n in picks])
    assert all(PolyMatrix.identity(system.order)[[k], :] == state.K for k, state in enumerate(chosen.states))


@given(systems())
def test_controllable_and_observable_parts(system):
    hidden = pl.decoupling(system)
    for function, lost in ((pl.controllable_part, hidden.input), (pl.observable_part, hidden.output)):
        part = traced(function, system)
        assert part.fraction == pl.transfer(system)
        assert part.fraction.order == system.order - lost.degree
    assert pl.is_controllable(system) == (hidden.input == 1)
    assert not pl.zero_polynomial(system) % pl.zero_polynomial(pl.transfer(system))


def test_a_combination_needs_no_input_and_a_dependent_pick_is_refused():
    found = pl.to_state_space(SystemMatrix("[s + 1, 0; 0, s + 2]", "[s; 2s]", "[1, 0]"), "a b")
    assert list(map(str, found.candidates)) == ["a - u", "b - 2*u", "-2*a + b"]
    assert pl.choose_states(found, [2, "v1"]).verify()
    for picks, message in [
        (["v3", "v2 - 2v1"], "equals x1"),
        (["v1 - v1", 0], "always zero"),
        ([0], "list of 2"),
        ([0, "s v1"], "constant weights"),
        ([0, "v9"], "v1 to v3"),
    ]:
        with pytest.raises(pl.InputError, match=message):
            pl.choose_states(found, picks)


@given(fractions, st.tuples(*[integers] * 4).filter(lambda m: m[0] * m[3] != m[1] * m[2]), st.booleans())
def test_a_change_of_operator_keeps_the_values_and_adds_no_hidden_mode(F, numbers, left):
    a, b, c, d = numbers
    F, new = (F.T if left else F).coprime(), pl.PolyFraction(a * s + b, c * s + d)
    changed = traced(pl.change_operator, F, new)
    assert pl.transfer(changed)(new) == pl.transfer(F) == pl.change_operator(pl.transfer(F), new)(new)
    assert changed.is_coprime()


def test_the_operators_of_polynomials():
    assert pl.change_operator("s + 3", "(1 + s)/(1 - s)", variable="z").monic() == pl.Poly("z + 1/2")
    assert pl.shift_operator(s**2, K, 1) == (s - 1) ** 2 / K**2
    assert pl.invert_operator("[z, 1]") == PolyMatrix("[1, d]")


@given(
    planted(),
    st.sampled_from([("hurwitz", s + 1), (lambda z: z.imag > 0, s**2 + 1), (lambda z: z.real >= 0, s**3 + s)]),
)
def test_factors_part_the_planted_zeros(case, choice):
    (A, factors), (region, wanted) = case, choice
    zeros = prod(factors, start=pl.Poly(1))
    for left, right in (pl.factorize(A, region), traced(pl.factorize, A, region)):
        assert left @ right == A
        assert left.shape[1] == len(factors)
        assert pl.zero_polynomial(left) == pl.gcd(zeros, wanted**9)
        assert pl.zero_polynomial(left) * pl.zero_polynomial(right) == zeros


def test_a_factor_that_does_not_split_is_rounded_with_a_warning():
    with pytest.warns(pl.InexactWarning, match=r"s\^2 - 2"):
        found = pl.factorize("[s^2 - 2, 0; s, s^2 - 2]", [-1.414])
    assert found.verify()
    assert close(found.left.det(), (s + 2**0.5) ** 2)
    with pytest.raises(pl.InputError, match="not one of the zeros"):
        pl.factorize("s + 1", [3])


@pytest.mark.filterwarnings("ignore::polylab.InexactWarning")
@given(matrices(2, 2, degree=1), matrices(2, 1, degree=1), st.integers(1, 2), st.sampled_from([s + 2, s - 1, 1]))
def test_a_model_is_matched_just_if_the_structure_matrix_divides(N, M, rows, denominator):
    G = N[:rows, :] / (s + 3) ** 2
    H = G @ (M / pl.Poly(denominator)) if denominator == s + 2 else M[:rows, :] / (s + 4) ** (1 + (denominator == 1))
    K = traced(pl.match_model, G, H)
    structures = pl.structure_matrix(G), traced(pl.structure_matrix, H)
    if all(each.is_exact for each in structures):
        assert (K is not None) == (pl.explain(pl.solve_axb, *structures).result is not None)
    assert K is not None or denominator != s + 2
    if K is not None:
        assert G @ K == H
        assert pl.is_stable(K) and pl.is_proper(K)


@pytest.mark.parametrize(
    ("G", "H", "message"),
    [
        ("(s - 2)/(s + 1)", "1", "unstable zero at 2"),
        ("s/(s + 1)", "1", "unstable zero at 0"),
        ("1/(s + 1)^2", "1/(s + 1)", "zero at infinity"),
        ("1/(s + 1)", "1/(s - 3)", "unstable pole at 3"),
        ("[1; 1]", "[1; 2]", "direction"),
        ("d^2", "d", "causal"),
        ("1 - 2d", "1", "unstable zero at 0.5"),
    ],
)
def test_the_obstacle_is_named(G, H, message):
    with pytest.raises(pl.NoSolution, match=message):
        pl.match_model(G, H)


def test_other_regions_and_disturbances():
    assert pl.match_model("d (2 - d)", "d") == pl.RationalMatrix("1/(2 - d)")
    fast = pl.HalfPlane(-5)
    assert pl.is_stable(pl.match_model("[(s + 1)/(s + 6), (s + 2)/(s + 6)]", 1, fast), fast)
    plant = "[(s - 1)/(s + 2)^2, 1/(s + 3); 1, 1/(s + 2)]"
    assert pl.zero_polynomial(pl.structure_matrix(plant, inputs=1, outputs=1)) == pl.Poly("w (w - 1/2)", variable="w")
