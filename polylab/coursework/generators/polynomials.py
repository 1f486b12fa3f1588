"""Problems for chapters 01 to 07."""

from __future__ import annotations

from fractions import Fraction
from math import gcd, prod
from typing import Any

from polylab.algebra.poly import Poly
from polylab.algebra.symbols import s, z
from polylab.coursework.draw import Draw, problem_kind, task

Fields = dict[str, Any]


def product(factors: list[Poly]) -> Poly:
    return prod(factors, start=Poly(1))


def _quadratic(draw: Draw) -> Poly:
    return (s - draw.integer(-2, 1)) ** 2 + draw.integer(1, 3) ** 2


@problem_kind("closed_loop")
def _closed_loop(draw: Draw, difficulty: int) -> Fields:
    *poles, zero, lag = draw.factors(difficulty + 3, -5, 2)
    plant, controller = draw.integer(2, 4) / product(poles), draw.integer(2, 5) * zero / lag
    text = (
        "The plant $<plant>$ is in negative feedback with $<controller>$. Multiply out the characteristic polynomial."
    )
    return task(text, "closed_loop", plant=plant, controller=controller)


@problem_kind("roots")
def _roots(draw: Draw, difficulty: int) -> Fields:
    known, *others = draw.factors(3)
    p = known * [product(others), _quadratic(draw), known * _quadratic(draw)][difficulty - 1]
    return task(
        "One root of $<of>$ is $<root>$. List all its roots, with multiplicity.", "roots", {"root": s - known}, of=p
    )


@problem_kind("with_roots")
def _with_roots(draw: Draw, difficulty: int) -> Fields:
    roots = [draw.integer(-3, 2) + draw.integer(1, 3) * Poly("i"), *map(Poly, draw.distinct(difficulty))]
    listed = ", ".join(f"${root.to_latex()}$" for root in roots)
    return task(f"Find a real polynomial of least degree that has the roots {listed}.", "with_roots", roots=roots)


@problem_kind("interpolation")
def _interpolation(draw: Draw, difficulty: int) -> Fields:
    p, points = draw.polynomial(difficulty + 1), sorted(draw.distinct(difficulty + 2, -2, 3))
    values = [int(p(point)) for point in points]
    listed = ", ".join(f"$p({x}) = {y}$" for x, y in zip(points, values, strict=True))
    return task(f"Find the polynomial of least degree with {listed}.", "interpolation", points=points, values=values)


@problem_kind("real_factors")
def _real_factors(draw: Draw, difficulty: int) -> Fields:
    p = product(draw.factors(difficulty, -3, 3)) * _quadratic(draw)
    return task(
        "List the prime factors of $<p>$ over the reals. Its real roots are small integers.", "real_factors", p=p
    )


@problem_kind("stabilize")
def _stabilize(draw: Draw, difficulty: int) -> Fields:
    """No constant gain will do."""
    pole, gain, speed = draw.integer(1, 4), draw.integer(1, 4), difficulty - 1
    plant = gain / ((s - pole) * (s + draw.integer(0, pole)))
    p, q = divmod((s + difficulty) ** 3, plant.denominator)
    text = "Find a proper controller for $<plant>$ that puts all roots of the loop left of $<edge>$."
    return task(text, "controller", {"edge": -speed}, plant=plant, witness=q / (gain * p), region={"left_of": -speed})


@problem_kind("modular_inverse")
def _modular_inverse(draw: Draw, difficulty: int) -> Fields:
    while True:
        n = draw.integer(10 * difficulty**2, 30 * difficulty**2)
        if gcd(a := draw.integer(3, n - 3), n) == 1 and a * a % n != 1:
            return task("Find the inverse of $<a>$ modulo $<n>$.", "modular_inverse", a=a, n=n)


@problem_kind("division")
def _division(draw: Draw, difficulty: int) -> Fields:
    b = draw.polynomial(2, monic=True)
    a = b * draw.polynomial(difficulty) + draw.polynomial(1, 4)
    return task("Divide $<a>$ by $<b>$: give the quotient $q$ and the remainder $r$.", "division", a=a, b=b)


def _pair(draw: Draw, difficulty: int) -> dict[str, Poly]:
    """With a gcd of degree one, or two at the highest difficulty."""
    common, *rest = draw.factors(5, -3, 3)
    common *= rest.pop() if difficulty == 3 else 1
    return {"a": common * product(rest[1 : 3 if difficulty > 1 else 2]), "b": common * rest[0]}


@problem_kind("gcd")
def _gcd(draw: Draw, difficulty: int) -> Fields:
    return task("Find a greatest common divisor of $<a>$ and $<b>$.", "gcd", **_pair(draw, difficulty))


@problem_kind("lcm")
def _lcm(draw: Draw, difficulty: int) -> Fields:
    return task("Find a least common multiple of $<a>$ and $<b>$.", "lcm", **_pair(draw, difficulty))


@problem_kind("extended_gcd")
def _extended_gcd(draw: Draw, difficulty: int) -> Fields:
    text = "For $a = <a>$ and $b = <b>$, find a gcd $g$, and $p, q$ with $a p + b q = g$."
    return task(text, "extended_gcd", **_pair(draw, difficulty))


@problem_kind("routh")
def _routh(draw: Draw, difficulty: int) -> Fields:
    """The highest difficulty has a row of zeros."""
    pair = s**2 + draw.integer(1, 4) + (0 if difficulty == 3 else draw.nonzero(2) * s)
    p = pair * product([s - draw.choice((-3, -2, -1, -1, 2)) for _ in range(min(difficulty, 2))])
    return task("How many roots of $<p>$ lie left of the imaginary axis, on it, and right of it?", "count_roots", p=p)


@problem_kind("jury")
def _jury(draw: Draw, difficulty: int) -> Fields:
    p = product([2 * z - draw.choice((-4, -3, -1, 1, 3)) for _ in range(min(difficulty, 2))]) * (
        3 * z - draw.choice((-2, -1, 1, 2))
    )
    p *= z + 1 if difficulty == 3 else 1
    return task(
        "How many roots of $<p>$ lie inside the unit circle, on it, and outside it?", "count_roots", p=p, variable="z"
    )


@problem_kind("coprime_form")
def _coprime_form(draw: Draw, difficulty: int) -> Fields:
    pair = _pair(draw, difficulty)
    return task("Write $<of>$ in coprime form.", "coprime_form", of=draw.nonzero() * pair["b"] / pair["a"])


def _equation(draw: Draw, difficulty: int) -> dict[str, Poly]:
    """From a small solution whose `y` has the least degree. Above the lowest difficulty, `a` and `b` share a factor."""
    common, b, *rest = draw.factors(4, -3, 2)
    a, common = product(rest), common if difficulty > 1 else Poly(1)
    c = a * draw.polynomial(1 + (difficulty == 3), 2, monic=True) + b * draw.polynomial(1, 2)
    return {"a": a * common, "b": b * common, "c": c * common}


_EQUATION = "$a x + b y = c$, where $a = <a>$, $b = <b>$ and $c = <c>$"


@problem_kind("diophantine")
def _diophantine(draw: Draw, difficulty: int) -> Fields:
    return task(f"Find any solution of {_EQUATION}.", "diophantine", **_equation(draw, difficulty))


@problem_kind("minimal_solution")
def _minimal_solution(draw: Draw, difficulty: int) -> Fields:
    return task(
        f"Solve {_EQUATION}, with $y$ of the least degree.", "diophantine", minimal="y", **_equation(draw, difficulty)
    )


@problem_kind("solvable_or_not")
def _solvable_or_not(draw: Draw, difficulty: int) -> Fields:
    """Half of the variants have no solution."""
    equation = _equation(draw, max(difficulty, 2))
    equation["c"] += draw.choice((0, draw.nonzero()))
    return task(f"Solve {_EQUATION}, or answer that there is none.", "diophantine", **equation)


@problem_kind("place")
def _place(draw: Draw, difficulty: int) -> Fields:
    while True:
        a, b = product(draw.factors(2, -2, 2)), s + draw.integer(3, 5) if difficulty > 1 else Poly(1)
        p, q = s + draw.integer(1, 9), draw.integer(1, 12) * s + draw.integer(1, 20)
        c = a * p + b * q
        c0, c1, c2, _ = map(Fraction, c.coefficients)
        if min(c0, c1, c2) > 0 and c1 * c2 > c0 and q % p:
            text = "Find a proper controller that gives the plant $<plant>$ the characteristic polynomial $<c>$."
            return task(text, "controller", plant=b / a, c=c, witness=q / p)
