"""Problems for chapters 12 to 17."""

from __future__ import annotations

from polylab.algebra.matrices import PolyMatrix, RationalMatrix
from polylab.algebra.symbols import s, variable
from polylab.coursework.draw import Draw, problem_kind, task
from polylab.coursework.generators.matrices import scrambled, triangle
from polylab.coursework.generators.polynomials import Fields, product


@problem_kind("transfer_function")
def _transfer_function(draw: Draw, difficulty: int) -> Fields:
    size = 2 + (difficulty == 3)
    while True:
        A, B, C = draw.matrix(size, size, 0, 3), draw.matrix(size, 1, 0, difficulty), draw.matrix(1, size, 0)
        h = (C @ (PolyMatrix.identity(size) * s - A).inverse() @ B)[0, 0]
        if h.denominator.degree == size:
            text = "Find the transfer function of $A = <A>$, $B = <B>$, $C = <C>$."
            properties = [
                {
                    "holds": f"rem({h.denominator}, den(G)) = 0",
                    "says": "Every pole is an eigenvalue of $A$, but yours are `roots(den(G))`.",
                },
                {
                    "holds": "deg(num(G)) < deg(den(G))",
                    "says": "With no direct term it is strictly proper, but `G` is not.",
                },
            ]
            return task(text, "value", {"A": A, "B": B, "C": C}, answer=h, name="G", properties=properties)


@problem_kind("canonical_form")
def _canonical_form(draw: Draw, difficulty: int) -> Fields:
    zero, *poles = draw.factors(4)
    top = draw.nonzero() * zero ** (1, 2, 3)[difficulty - 1]
    form = draw.choice(("controller", "observer"))
    return task(
        "Give the <form> form of $<of>$, in the layout of chapter 12.",
        "realization",
        of=top / product(poles),
        form=form,
    )


@problem_kind("minimal_realization")
def _minimal_realization(draw: Draw, difficulty: int) -> Fields:
    hidden, zero, *poles = draw.factors(4, -3, 2)
    h = hidden * (zero if difficulty > 1 else draw.nonzero()) / (hidden ** (1 + (difficulty == 3)) * product(poles))
    return task("Give any minimal realization of $<of>$.", "realization", of=h)


@problem_kind("controller_form")
def _controller_form(draw: Draw, difficulty: int) -> Fields:
    lower = [[draw.polynomial(1), draw.nonzero()] for _ in range(3)]
    D = PolyMatrix([[1, draw.nonzero(2) * (difficulty > 1)], [0, 1]]) @ PolyMatrix.diagonal([s**2, s]) + lower[:2]
    of = {"N": PolyMatrix(lower[2:]), "D": D}
    return task(
        "Give the controller form of $N D^{-1}$, for $N = <N>$ and $D = <D>$.",
        "realization",
        of,
        of=of,
        form="controller",
    )


@problem_kind("mcmillan_degree")
def _mcmillan_degree(draw: Draw, difficulty: int) -> Fields:
    G, degree = RationalMatrix.zeros(2, 2), 0
    for pole in draw.factors(2 + (difficulty == 3), -3, 0):
        rank = draw.integer(1, 2)
        G += (draw.matrix(2, 1, 0) @ draw.matrix(1, 2, 0, 1) if rank == 1 else draw.unimodular(2, (0, 0))) / pole
        degree += rank
    rule = "Each pole takes as many states as the rank of its residue"
    properties = [
        {"holds": f"n >= {degree}", "says": f"{rule}, and the ranks add up to more than `n`."},
        {"holds": f"n <= {degree}", "says": f"{rule}, and the ranks add up to less than `n`."},
    ]
    text = "What is the McMillan degree of $<G>$?"
    return task(text, "value", {"G": G}, answer=degree, title="McMillan degree", name="n", properties=properties)


@problem_kind("system_poles")
def _system_poles(draw: Draw, difficulty: int) -> Fields:
    T = scrambled(draw, triangle(draw), difficulty).T
    return task("A system has the inner equations $T \\xi = U u$ with $T = <of>$. List its poles.", "roots", of=T)


@problem_kind("input_derivatives")
def _input_derivatives(draw: Draw, difficulty: int) -> Fields:
    (pole,), Y, B = draw.factors(1, -4, -1), draw.polynomial(difficulty, 2), draw.nonzero(5)
    text = "A system obeys $(<pole>)\\,v = (<Q>)\\,u$. "
    text += "Find $Y(s)$ and $B$ for which $x = v - Y u$ obeys $(<pole>)\\,x = B u$."
    shown = {"pole": pole, "Q": pole * Y + B}
    factor = f"({pole}) Y + B"
    says = f"With $v = x + Y u$, the input has the factor ${factor} = `{factor}`$, which is not the given one."
    properties = [{"holds": f"{factor} = {shown['Q']}", "says": says}]
    return task(text, "value", shown, answer={"Y": Y, "B": B}, properties=properties)


@problem_kind("transmission_zeros")
def _transmission_zeros(draw: Draw, difficulty: int) -> Fields:
    pole, *zeros = draw.factors(3)
    diagonal = [zeros[0] if difficulty > 1 else 1, zeros[1]]
    G = (
        draw.unimodular(2, (0,))
        @ PolyMatrix.diagonal(diagonal)
        @ draw.unimodular(2, (0, 0))
        / pole ** (1 + (difficulty == 3))
    )
    return task("List the transmission zeros of $<of>$.", "roots", of=G)


@problem_kind("decoupling_zeros")
def _decoupling_zeros(draw: Draw, difficulty: int) -> Fields:
    hidden, first, second = draw.factors(3, -3, 2)
    L = draw.unimodular(2, (0, 0, 1)[:difficulty]) @ PolyMatrix.diagonal([1, hidden])
    of = {"T": L @ PolyMatrix([[first, 0], [draw.nonzero(2), second]]), "U": L[:, :1], "V": PolyMatrix([[0, 1]])}
    return task(
        "List the input decoupling zeros for $T = <T>$ and $U = <U>$.", "roots", of, of=of, which="input decoupling"
    )


@problem_kind("smith_mcmillan")
def _smith_mcmillan(draw: Draw, difficulty: int) -> Fields:
    first, second, zero = draw.factors(3, -3, 1)
    form = RationalMatrix.diagonal([1 / (first * second), [zero / 1, zero / first, second / first][difficulty - 1]])
    G = draw.unimodular(2, (0,)) @ form @ draw.unimodular(2, (0,))
    properties = [
        {"holds": "entry(M, 1, 2) = entry(M, 2, 1) = 0", "says": "The form is diagonal, and `M` is not."},
        {
            "holds": f"det(M) = {form.det()}",
            "says": "The form must have the determinant of the given matrix, made monic. Yours has `det(M)`.",
        },
    ]
    text = "Find the Smith–McMillan form of $<G>$."
    notes = {"name": "M", "diagonal": True, "properties": properties}
    return task(text, "matrix", {"G": G}, answer=form, title="Smith–McMillan", **notes)


@problem_kind("change_operator")
def _change_operator(draw: Draw, difficulty: int) -> Fields:
    (pole,), w = draw.factors(1, -4, -1), variable("w")
    p = draw.polynomial(difficulty, monic=True)
    while not p % pole:
        p += 1
    answer = (p(1 / w + (s - pole)) * w ** (difficulty + 1)).numerator
    text = "Write $<h>$ in the operator $w = 1/(<pole>)$."
    shown = {"h": p / pole ** (difficulty + 1), "pole": pole}
    says = f"With $1/({pole})$ for $w$, yours is `p(1/({pole}))`, which is not the given fraction."
    properties = [{"holds": f"p(1/({pole})) = {shown['h']}", "says": says}]
    return task(text, "value", shown, answer=answer, variable="w", name="p", properties=properties)


@problem_kind("factorize")
def _factorize(draw: Draw, difficulty: int) -> Fields:
    stable, unstable = s + draw.integer(1, 3), s - draw.integer(1, 3)
    A = PolyMatrix([[1, 0], [draw.nonzero(2), stable]]) @ PolyMatrix([[unstable, 0], [draw.nonzero(2), 1]])
    A = A @ draw.unimodular(2, (0,) * (difficulty - 1))
    return task("Write $<matrix>$ as $L R$, with the stable zero in $L$ and the other in $R$.", "factors", matrix=A)


@problem_kind("model_matching")
def _model_matching(draw: Draw, difficulty: int) -> Fields:
    """Above the lowest difficulty, a third of the variants have no solution."""
    (pole, model, good), bad = draw.factors(3, -5, -1), s - draw.integer(1, 4)
    kept = good if difficulty > 1 and draw.integer(1, 3) == 1 else bad
    G = bad * (good if difficulty == 3 else 1) / pole ** (2 + (difficulty == 3))
    text = "Find a stable and proper $K$ with $G K = H$, for $G = <G>$ and $H = <H>$, or answer that there is none."
    return task(text, "model_matching", G=G, H=draw.nonzero() * kept / model**2)


@problem_kind("numerical_gcd")
def _numerical_gcd(draw: Draw, difficulty: int) -> Fields:
    digits, size = draw.integer(5, 7), difficulty + 2
    degree = draw.integer(1, size - 1)
    powers = [draw.integer(0, 2) for _ in range(2 * size - degree - 1)] + [
        digits + draw.integer(2, 4) for _ in range(degree)
    ]
    values = sorted(((-power, draw.integer(2, 9)) for power in powers), reverse=True)
    listed = ", ".join(
        ["$10$", *(f"${digit} \\cdot 10^{{{power}}}$" if power else f"${digit}$" for power, digit in values)]
    )
    text = f"Two polynomials of degree {size} are good to {digits} digits. "
    text += f"Their Sylvester matrix has the singular values {listed}."
    says = (
        f"Then the matrix would have the rank `{2 * size} - n`. Count the singular values above the error of the data."
    )
    text += " What degree should their gcd be given?"
    return task(text, "value", answer=degree, name="n", properties=[{"says": says}])
