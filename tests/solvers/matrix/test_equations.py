import pytest
from hypothesis import given
from hypothesis import strategies as st

import polylab as pl
from polylab import s
from tests.strategies import any_matrix, integers, matrices, nonsingular, pairs, polys, same, traced

sizes = st.integers(1, 2)
two = sizes.flatmap(lambda rows: st.tuples(any_matrix(rows), matrices(rows, 2, degree=1)))


def beside(*blocks):
    return pl.PolyMatrix.block([blocks])


@given(any_matrix(), st.sampled_from(["left", "right"]))
def test_null_spaces_are_minimal(A, side):
    found = pl.null_space(A, side)
    assert found.verify()
    assert pl.is_prime(found.basis, side)
    assert traced(pl.null_space, A, side).basis == found.basis
    assert pl.null_space(A / (s + 2), side).basis == found.basis


@given(two, st.data())
def test_common_divisors_and_multiples(pair, data):
    L = data.draw(matrices(pair[0].shape[0], pair[0].shape[0], degree=1))
    A, B = (L @ M for M in pair)
    found = pl.gcld(A, B)
    for other in (found, traced(pl.gcld, A, B)):
        assert other.verify()
        assert other.divisor == found.divisor == A @ other.P + B @ other.Q
        assert (other.divisor @ other.A_bar, other.divisor @ other.B_bar) == (A, B)
        assert A @ other.V == -B @ other.W
    for dual in (pl.gcrd(A.T, B.T), traced(pl.gcrd, A.T, B.T)):
        assert dual.divisor == found.divisor.T == dual.P @ A.T + dual.Q @ B.T
        assert dual.B_bar @ dual.divisor == B.T
    assert pl.solve_axb(L, found.divisor).verify()
    multiple = pl.lcrm(A, B)
    assert multiple == traced(pl.lcrm, A, B) == traced(pl.lclm, A.T, B.T).T
    assert multiple.rank() == A.rank() + B.rank() - beside(A, B).rank()
    assert pl.solve_axb(A, multiple).verify() and pl.solve_axb(B, multiple).verify()


@given(two, st.sampled_from([1, 1, s + 1]))
def test_all_coprimeness_tests_agree(pair, factor):
    A, B = (pl.PolyMatrix.diagonal([factor, 1][: M.shape[0]]) @ M for M in pair)
    expected = pl.is_unimodular(pl.gcld(A, B).divisor)
    for method in (None, "rank", "sylvester", "triangular"):
        assert pl.are_coprime(A, B, "left", method=method) == expected
        assert traced(pl.are_coprime, A.T, B.T, "right", method=method) == expected


@given(sizes.flatmap(lambda n: st.tuples(matrices(n, 2, degree=4), nonsingular(n))))
def test_division_gives_the_polynomial_part(pair):
    N, D = pair
    Q, R = found = pl.left_divide(N, D)
    assert found.verify()
    assert same(D.inverse() @ R + Q, D.to_sympy().inv() @ N.to_sympy())
    assert pl.is_proper(D.inverse() @ R, strictly=True)
    assert tuple(traced(pl.left_divide, N, D)) == (Q, R)
    assert tuple(traced(pl.right_divide, N.T, D.T)) == (Q.T, R.T)


@given(two, st.sampled_from(["x", "y", "both"]), st.data())
def test_planted_solutions_are_found_by_each_method_and_none_is_lower(pair, minimal, data):
    A, B = pair
    X, Y = (data.draw(matrices(M.shape[1], 1)) for M in pair)
    C = A @ X + B @ Y
    found = pl.solve_axbyc(A, B, C, minimal)
    for method in ("operations", "sylvester"):
        assert tuple(traced(pl.solve_axbyc, A, B, C, minimal, method=method)) == tuple(found)
        assert tuple(traced(pl.solve_xaybc, A.T, B.T, C.T, minimal, method=method)) == (found.X.T, found.Y.T)

    def degree(X, Y):
        return {"x": X.degree, "y": Y.degree, "both": max(X.degree, Y.degree)}[minimal]

    other = found.general(data.draw(matrices(*found.free_shape, degree=1)))
    assert A @ other[0] + B @ other[1] == C
    assert degree(*found) <= min(degree(X, Y), degree(*other))


@given(pairs(integers).filter(all), polys(), st.sampled_from("xy"))
def test_one_by_one_is_the_scalar_equation(pair, x, minimal):
    a, b = pair
    assert [M[0, 0] for M in pl.solve_axbyc(a, b, a * x + b, minimal)] == list(pl.diophantine(a, b, a * x + b, minimal))


def outcome(function, *args, **options):
    try:
        return function(*args, **options)
    except pl.NoSolution:
        return None


@given(two)
def test_polynomial_else_rational_else_none(pair):
    A, B = pair
    found = [outcome(pl.solve_axb, A, B, method=method) for method in (None, "operations", "sylvester")]
    assert found[0] == found[1] == found[2]
    rational = outcome(pl.solve_rational, A, B)
    assert rational == traced(pl.solve_rational, A, B)
    assert (rational is not None) == (A.rank() == beside(A, B).rank())
    assert (found[0] is not None) == (rational is not None and rational.is_polynomial)
    if rational is not None:
        assert A @ rational.general(pl.PolyMatrix.zeros(rational.H.shape[1], 2) / s) == B
        assert not rational.is_polynomial or found[0].X == rational.X


@given(matrices(2, 2, degree=1), matrices(1, 2, degree=1), matrices(2, 2, degree=1), st.booleans(), st.data())
def test_the_bilateral_equation_is_solvable_just_if_roths_matrices_are_equivalent(A, B, C, plant, data):
    C = A @ C + C[:, :1] @ B if plant else C
    found = traced(pl.solve_axybc, A, B, C)
    coupled = pl.PolyMatrix.block([[A, C], [pl.PolyMatrix.zeros(1, 2), B]])
    assert (found is not None) == pl.are_equivalent(pl.PolyMatrix.diagonal([A, B]), coupled)
    assert found == outcome(pl.solve_axybc, A, B, C)
    if plant:
        X, Y = found.general(data.draw(matrices(*found.free_shape, degree=0)))
        assert A @ X + Y @ B == C


def test_a_solution_may_need_the_whole_degree_bound():
    A = pl.PolyMatrix("[1, s^2, 0; 0, 1, s^2; 0, 0, 1]")
    assert pl.solve_axb(A, "[0; 0; s]", method="sylvester").X.degree == 5


@pytest.mark.parametrize(
    ("action", "message"),
    [
        (lambda: pl.solve_axb("[s, 1]", "[1; 2]"), "A is 1×2, B is 2×1"),
        (lambda: pl.solve_xaybc("[s, 1]", "[1, 2]", 1), "same number of columns.*C is 1×1"),
        (lambda: pl.solve_axybc("[s]", "[1, 2]", 1), "B is 1×2, C is 1×1"),
        (lambda: pl.gcrd("[s, 1]", "[1; 2]"), "same number of columns"),
        (lambda: pl.left_divide("[1; s]", "[s, s; 1, 1]"), "divisor D is singular.*2×2, of rank 1"),
        (lambda: pl.LeftFraction("[s, 1]", 1), "denominator D must be square, but it is 1×2"),
        (lambda: pl.RightFraction("[1; 1]", "[s, 0; 0, s]"), "D is 2×2, N is 2×1"),
        (lambda: pl.are_coprime("[s, 1]", "[1]"), "side="),
        (lambda: pl.hermite("[1/s]"), r"entry \(1, 1\) of A"),
        (lambda: pl.popov("[s]", by="row"), "'columns', 'rows'"),
        (lambda: pl.solve_axb("[s, 1]", 1).general("[1, 2]"), "T must be 1×1"),
        (lambda: pl.solve_axb("[s]", 1), "solve_rational"),
        (lambda: pl.solve_rational("[s; s]", "[1; 2]"), "raises the rank"),
        (lambda: pl.solve_axybc("s", "s", 1), r"\(s, s\) and \(1, s\^2\)"),
    ],
)
def test_errors(action, message):
    with pytest.raises(pl.PolylabError, match=message):
        action()
