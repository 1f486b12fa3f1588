import polylab as pl
from polylab import StateSpace
from tests.literature.examples import examples
from tests.strategies import traced


def system_of(case):
    names = "TUVW" if "T" in case else "ABCDE"
    return (pl.SystemMatrix if "T" in case else StateSpace)(**{name: case[name] for name in names if name in case})


@examples("system_zeros", "minimal_realization")
def test_systems(case):
    system = system_of(case)
    hidden, G = pl.decoupling(system), pl.transfer(system)
    found = {
        "rank": system.matrix.rank(),
        "zero_polynomial": pl.zero_polynomial(system),
        "transmission_zero_polynomial": pl.zero_polynomial(G),
        "pole_polynomial": pl.pole_polynomial(G),
        "input_decoupling_polynomial": hidden.input,
        "output_decoupling_polynomial": hidden.output,
        "minimal_order": pl.mcmillan_degree(system),
        "order": pl.minimal_realization(system).order,
        "infinite_zero_orders": [n for n in pl.structure_at_infinity(system.matrix) if n > 0],
        "right_minimal_indices": list(pl.null_space(system.matrix).indices),
        "left_minimal_indices": list(pl.null_space(system.matrix, "left").indices),
    }
    for name in found.keys() & case.keys():
        assert found[name] == (pl.Poly(case[name]) if name.endswith("polynomial") else case[name]), name
    assert len(pl.zeros(system)) == len(case.get("finite_zeros", pl.zeros(system)))
    assert pl.RationalMatrix(case.get("expected_G", G)) == G
    assert hidden.verify()
    assert pl.to_state_space(system).verify()


@examples("mfd", "smith_mcmillan", "nullspace", having="G")
def test_mcmillan_degree(case):
    G = pl.RationalMatrix(case["G"])
    assert pl.mcmillan_degree(G) == case["mcmillan_degree"]
    assert pl.transfer(pl.minimal_realization(G, descriptor=True)) == G


def test_henrion_and_sebek_scalar_forms():
    names = "n0 n1 n2 d0 d1 d2"
    h = pl.PolyFraction("(n0 + n1 s + n2 s^2)/(d0 + d1 s + d2 s^2 + s^3)", parameters=names)
    controller = StateSpace("[-d2, -d1, -d0; 1, 0, 0; 0, 1, 0]", "[1; 0; 0]", "[n2, n1, n0]", parameters=names)
    assert traced(pl.realize, h) == controller
    assert traced(pl.realize, h, "observer") == controller.dual
    spring = pl.explain(pl.realize, pl.PolyFraction("1/(m s^2 + k1 s + k2)", parameters="m k1 k2"))
    assert str(spring.result.A) == "[-k1/m, -k2/m; 1, 0]"
    assert [str(value) for step in spring for value in step.assumptions] == ["m"]


RIGHT = pl.RightFraction("[-s^2, -s; 0, -s]", "[-s^3 - 2s^2 + 1, -(s + 1)^2; (s + 2)^2 (s + 1), 0]")
LEFT = pl.LeftFraction("[s^3 + 2s^2 - 1, s + 1; -5s^2 - 13s - 8, (s + 1)(s + 4)]", "[s^2, 0; -4s, s]")


def test_henrion_and_sebek_order_five():
    A = "[-5 -8 -4 0 0; 1 0 0 0 0; 0 1 0 0 0; 3 8 5 -2 -1; 0 0 0 1 0]"
    assert traced(pl.realize, RIGHT) == StateSpace(A, "[0 1; 0 0; 0 0; -1 -1; 0 0]", "[-1 0 0 -1 0; 0 0 0 -1 0]")
    A = "[-2 1 0 0 0; -5 0 1 -1 0; -4 0 0 -1 0; -12 0 0 -5 1; -12 0 0 -4 0]"
    assert traced(pl.realize, LEFT, "observer") == StateSpace(A, "[1 0; 0 0; 0 0; -4 1; 0 0]", "[1 0 0 0 0; 5 0 0 1 0]")


def test_block_form_over_the_least_common_denominator():
    """The article's matrix of order ten, with its entries as section 3.2 prints them."""
    N = pl.PolyMatrix("[(s + 2)^2 (s + 1) s, -(s + 1) s; (s + 2)^2 (s + 1) s, s^4 + 2s^3 - s]")
    d = pl.Poly("(s + 2)^2 (s + 1)^3")
    assert pl.transfer(RIGHT) == N / d
    block = traced(pl.realize, N / d, "block controller")
    assert block.A[:2, :] == pl.PolyMatrix("[-7 0 -19 0 -25 0 -16 0 -4 0; 0 -7 0 -19 0 -25 0 -16 0 -4]")
    assert block.A[2:, :] == pl.PolyMatrix.identity(10)[:8, :]
    assert block.C[:, :] == pl.PolyMatrix("[1 0 5 0 8 -1 4 -1 0 0; 1 1 5 2 8 0 4 -1 0 0]")
    assert pl.realize(RIGHT, "block controller").order == 8
