import numpy as np
import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st

import polylab as pl
from polylab import PolyMatrix, RationalMatrix, s, z
from tests.strategies import close, in_any_field, matrices, same

sizes = st.integers(0, 3)
square = in_any_field(lambda c: sizes.flatmap(lambda n: matrices(n, n, c, 1)))
thin_products = st.tuples(sizes, sizes, sizes).flatmap(lambda n: st.tuples(matrices(n[0], n[1]), matrices(n[1], n[2])))


@pytest.mark.parametrize("shape", [(0, 0), (0, 2), (2, 0), (2, 3)])
def test_empty_and_zero_matrices(shape):
    for kind in (PolyMatrix, RationalMatrix):
        A = kind.zeros(*shape)
        assert A.T.shape == shape[::-1]
        assert kind.zeros(shape[0], shape[0]) == A @ A.T
        assert A.rank() == A.numeric().rank() == 0
        assert A(np.ones(4)).shape == (4, *shape)
    assert PolyMatrix.zeros(*shape).column_degrees == (-1,) * shape[1]
    assert PolyMatrix.identity(0).det() == 1


def test_both_views_of_the_lectures_matrix():
    P = PolyMatrix("[1+s, s^2; 3+s^3, 4]")
    layers = [[[1, 0], [3, 4]], [[1, 0], [0, 0]], [[0, 1], [0, 0]], [[0, 0], [1, 0]]]
    assert P.coefficients == tuple(map(PolyMatrix, layers))
    assert PolyMatrix.from_coefficients(layers) == PolyMatrix.from_coefficients(layers[::-1], descending=True) == P
    assert (P.degree, P.row_degrees, P.column_degrees) == (3, (2, 3), (3, 2))


def test_the_articles_singular_and_non_singular_matrices():
    assert PolyMatrix("[1, s; s+1, s^2+1]").det() == 1 - s
    assert PolyMatrix("[1, s; s+1, s^2+s]").rank() == 1


@given(square)
def test_determinant_and_adjugate(A):
    assert same(A.det(), A.to_sympy().det(method="berkowitz"))
    assert A @ A.adjugate() == A.adjugate() @ A == A.det() * PolyMatrix.identity(A.shape[0])
    if A.det():
        assert A @ A.inverse() == A**-1 @ A == PolyMatrix.identity(A.shape[0])


@given(thin_products)
def test_product_and_rank_agree_with_sympy(pair):
    A, B = pair
    product = A @ B
    assert same(product, A.to_sympy() * B.to_sympy())
    assert product == A * B
    assert product.rank() == (product.to_sympy().to_DM().to_field().rank() if product else 0)
    assert (product * 0.1).rank() == product.rank()


@given(sizes.flatmap(lambda n: matrices(n, n)))
def test_determinant_and_adjugate_in_floats(A):
    scaled = A(s / 30) / 7
    assert close(scaled.numeric().det(), scaled.det())
    pairs = zip(scaled.numeric().adjugate().tolist(), scaled.adjugate().tolist(), strict=True)
    assert all(close(x, y) for rows in pairs for x, y in zip(*rows, strict=True))


@given(matrices(2, 2), matrices(2, 2))
def test_rational_matrices(A, B):
    G = A / (s + 1) + B / s
    assert same(G, A.to_sympy() / (s + 1).to_sympy() + B.to_sympy() / s.to_sympy())
    assert same(G.det(), G.to_sympy().det(method="berkowitz"))
    assert G @ G.adjugate() == G.det() * PolyMatrix.identity(2)
    if G.det():
        assert G.inverse() @ G == PolyMatrix.identity(2)


def test_blocks_and_slices():
    A = PolyMatrix.block([["[1, s; 2, 3]", [[4], [5]]], [PolyMatrix.zeros(1, 2), "s^2"]])
    assert A[2, 2] == A[-1, -1] == s**2
    assert A[:2, 2] == PolyMatrix("[4; 5]")
    assert A[[1, 0], :2] == PolyMatrix("[2, 3; 1, s]")
    assert PolyMatrix.diagonal([s, "[1, 2]"]) == PolyMatrix("[s, 0, 0; 0, 1, 2]")


def test_numpy_and_sympy():
    A = np.array([[0, 1], [-2, -3]])
    pencil = s * PolyMatrix.identity(2) - A
    assert pencil.is_exact
    assert pencil.det() == s**2 + 3 * s + 2
    assert s * np.eye(2) - A == pencil
    assert np.array_equal(np.asarray(pencil(0)), -A)
    assert np.allclose(pencil(np.array([1j]))[0], 1j * np.eye(2) - A)
    assert PolyMatrix(pencil.to_sympy()) == pencil
    assert A @ pencil == PolyMatrix(sympy.Matrix(A)) @ pencil


@pytest.mark.parametrize(
    ("action", "message"),
    [
        (lambda: PolyMatrix("[1, s]") @ PolyMatrix("[1, s]"), "1×2 by a 1×2"),
        (lambda: PolyMatrix("[1, s]") + PolyMatrix("[1; s]"), "1×2 and a 2×1"),
        (lambda: PolyMatrix("[1, s]") + 1, "identity"),
        (lambda: PolyMatrix("[1, s]").det(), "square"),
        (lambda: PolyMatrix("[s, s; 1, 1]").inverse(), "singular"),
        (lambda: PolyMatrix("[1, 1/s]"), r"entry \(1, 2\)"),
        (lambda: PolyMatrix([[1, 2], [3]]), "row 2"),
        (lambda: PolyMatrix([[s, z]]), "s and z"),
        (lambda: PolyMatrix("[1, s]")[0, 2], "no column"),
        (lambda: PolyMatrix("[1, s]")[0], "two indices"),
        (lambda: PolyMatrix.block([["[1; 2]", 3]]), "height"),
        (lambda: np.asarray(PolyMatrix("[s]")), "constant"),
    ],
)
def test_errors(action, message):
    with pytest.raises(pl.PolylabError, match=message):
        action()
