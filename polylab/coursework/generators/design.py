"""Problems for chapters 18 to 22."""

from __future__ import annotations

from fractions import Fraction

from polylab.algebra.matrices import PolyMatrix
from polylab.algebra.symbols import d, s
from polylab.coursework.draw import Draw, problem_kind, task
from polylab.coursework.generators.polynomials import Fields, product


@problem_kind("integral_action")
def _integral_action(draw: Draw, difficulty: int) -> Fields:
    a, b = product(draw.factors(min(difficulty, 2), -2, 2)), draw.integer(1, 4)
    c = (s + draw.integer(2, 3)) ** (2 * a.degree - 1) * (s + draw.integer(1, 2 + difficulty))
    x, q = divmod(c, a * s)
    text = "Find a proper controller with an integrator that gives the plant $<plant>$ the polynomial $<c>$."
    return task(text, "controller", plant=b / a, c=c, integral=True, witness=q / (b * s * x))


@problem_kind("youla")
def _youla(draw: Draw, difficulty: int) -> Fields:
    pole, lag = draw.integer(1, 3), s + draw.integer(1, 4)
    gain, top = pole + draw.integer(1, 3), draw.nonzero() * (s - draw.integer(1, 2) if difficulty > 1 else 1)
    W = top / lag ** min(difficulty, 2)
    text = "The gain $<gain>$ stabilizes $<plant>$. Which controller does the Youla parameter $W = <W>$ give?"
    shown = {"gain": gain, "plant": 1 / (s - pole), "W": W}
    back = f"(K - {gain})/(s - {pole} + K)"
    properties = [{"holds": f"{back} = {W}", "says": f"Your controller belongs to the parameter $W = `{back}`$."}]
    return task(
        text, "value", shown, answer=(gain + (s - pole) * W) / (1 - W), name="K", properties=properties, controller=True
    )


@problem_kind("deadbeat")
def _deadbeat(draw: Draw, difficulty: int) -> Fields:
    first, second = (Fraction(n, 2) for n in draw.distinct(2, 1, 6))
    a = (1 - first * d) * (1 + second * d if difficulty > 1 else 1) * (1 - d if difficulty == 3 else 1)
    gain = draw.integer(1, 4)
    text = "Find a controller in $d$ for the plant $<plant>$ that makes $a p + b q$ a constant."
    return task(text, "controller", plant=gain * d / a, c=1, witness=(1 - a) // (gain * d), variable="d")


@problem_kind("spectral_factor")
def _spectral_factor(draw: Draw, difficulty: int) -> Fields:
    pair = s**2 + draw.integer(1, 3) * s + draw.integer(1, 4)
    f = [
        draw.integer(1, 2) * product(draw.factors(2, -3, -1)),
        draw.integer(1, 2) * pair,
        pair * (s + draw.integer(1, 2)),
    ]
    p = f[difficulty - 1] * f[difficulty - 1](-s)
    return task("Find a stable $f$ with $f(s) f(-s) = <p>$.", "spectral_factor", p=p)


@problem_kind("lq_weight")
def _lq_weight(draw: Draw, difficulty: int) -> Fields:
    pole, gain = draw.integer(1, 4) * (1 if difficulty > 1 else -1), draw.integer(1, 2 + difficulty)
    target = abs(pole) + draw.integer(1, 4)
    text = "For the plant $<plant>$ and the cost $y^2 + \\rho u^2$, which $\\rho$ puts the LQ pole at $<target>$?"
    shown = {"plant": gain / (s - pole), "target": -target}
    poles = f"roots(rho ({pole**2} - s^2) + {gain**2})"
    properties = [
        {"holds": "rho > 0", "says": "A weight is positive, and `rho` is not."},
        {"says": f"With $\\rho = `rho`$, the LQ pole and its mirror image are `{poles}`."},
    ]
    return task(text, "value", shown, answer=Fraction(gain**2, target**2 - pole**2), name="rho", properties=properties)


def _is_an_end(polynomial: str, parameter: str, end: str, roots: str = "the roots") -> dict[str, str]:
    """The property that the `polynomial`, which has the name `end` in it, is on the verge of instability."""
    found = f"At ${parameter} = `{end}`$ {roots} are `roots({polynomial})`."
    rule = "At an end, a root is on the imaginary axis, and none is beyond it."
    return {"holds": f"marginal({polynomial})", "says": f"{found} {rule}"}


@problem_kind("gain_interval")
def _gain_interval(draw: Draw, difficulty: int) -> Fields:
    second, first, shift = draw.integer(1, 5), draw.integer(2, 6), draw.nonzero(5)
    slope = 1 if difficulty == 1 else draw.integer(2, difficulty + 1)
    text = "The polynomial $<p> + <slope>k$ is stable exactly if $k$ lies between $L$ and $U$. Find $L$ and $U$."
    shown = {"p": s**3 + second * s**2 + first * s + shift, "slope": slope if slope > 1 else ""}
    ends = {"L": Fraction(-shift, slope), "U": Fraction(first * second - shift, slope)}
    properties = [_is_an_end(f"{shown['p']} + {slope} {end}", "k", end) for end in ends]
    return task(text, "value", shown, answer=ends, interval="L < k < U", properties=properties)


@problem_kind("kharitonov")
def _kharitonov(draw: Draw, difficulty: int) -> Fields:
    lows = [draw.integer(2, 6) for _ in range(2)]
    second, first = (f"[{low}, {low + draw.integer(1, 3)}]" for low in lows)
    lead = draw.integer(2, 3) if difficulty > 1 else 1
    text = (
        "Every member of $<lead>s^3 + <second>s^2 + <first>s + [1, c]$ is stable exactly if $c$ is below $U$. Find $U$."
    )
    shown = {"lead": f"[{3 - difficulty}, {lead}]" if lead > 1 else "", "second": second, "first": first}
    properties = [
        _is_an_end(f"{lead} s^3 + {lows[0]} s^2 + {lows[1]} s + U", "c", "U", "the roots of the worst member")
    ]
    answer = Fraction(lows[0] * lows[1], lead)
    return task(text, "value", shown, answer=answer, name="U", interval="1 <= c < U", properties=properties)


@problem_kind("matrix_placement")
def _matrix_placement(draw: Draw, difficulty: int) -> Fields:
    D, N = PolyMatrix.identity(2) * s + draw.matrix(2, 2, 0), draw.unimodular(2, (0,) * min(difficulty, 2))
    C = PolyMatrix.diagonal([x ** (1 + (difficulty == 3)) for x in draw.factors(2, -5, -1)])
    text = "Solve $X D + Y N = C$ with a constant $Y$, for $D = <A>$, $N = <B>$ and $C = <C>$."
    return task(text, "matrix_equation", A=D, B=N, C=C, equation="xaybc", minimal="y")
