"""Whether an answer is valid, from the definitions and by sympy. Only the reading of text is polylab's."""

from functools import reduce
from itertools import combinations

import numpy as np
import sympy as sp

import polylab as pl
from polylab.algebra.matrices import as_value
from polylab.notation.names import Vocabulary


def to_sympy(value, variable="s", parameters=()):
    if isinstance(value, list):
        return [to_sympy(item, variable, parameters) for item in value]
    return as_value(value, Vocabulary(variable, tuple(parameters))).to_sympy()


def matrix(value):
    return value if isinstance(value, sp.MatrixBase) else sp.Matrix([[value]])


def equal(first, second):
    first, second = matrix(first), matrix(second)
    return first.shape == second.shape and all(sp.cancel(sp.expand(entry)) == 0 for entry in first - second)


class Oracle:
    """A method for each kind. `given` reads a field of the exercise."""

    def __init__(self, fields):
        self.fields = fields
        self.variable = fields.get("variable", "s")
        self.x = sp.Symbol(self.variable)

    def given(self, name, default=None):
        return to_sympy(self.fields.get(name, default), self.variable)

    def as_written(self, value):
        h = pl.PolyFraction(value, variable=self.variable)
        return h.numerator.to_sympy(), h.denominator.to_sympy()

    def is_valid(self, answer):
        self.answer = answer
        return bool(getattr(self, self.fields["kind"])(*(to_sympy(part, self.variable) for part in answer)))

    def degree(self, M):
        return max(sp.degree(sp.cancel(entry), self.x) for entry in matrix(M))

    def is_polynomial(self, M):
        return all(sp.cancel(entry).is_polynomial(self.x) for entry in matrix(M))

    def is_unit(self, value):
        value = sp.cancel(value)
        return value != 0 and not value.has(self.x)

    def is_proper(self, M):
        point = 0 if self.variable == "d" else sp.oo
        return all(sp.limit(entry, self.x, point).is_finite for entry in matrix(M))

    def roots_of(self, p):
        factors = sp.Poly(p, self.x).sqf_list()[1]
        return [z for f, count in factors for z in np.roots([complex(c) for c in f.all_coeffs()]) for _ in range(count)]

    def depths(self, p):
        """For each root, how far it is within the region."""
        region = {name: float(sp.Rational(str(bound))) for name, bound in self.fields.get("region", {}).items()}
        measures = {
            "left_of": lambda z: region["left_of"] - z.real,
            "radius": lambda z: region["radius"] - abs(z),
            "damping": lambda z: -z.real - region["damping"] * abs(z),
        }
        usual = {"s": lambda z: -z.real, "z": lambda z: 1 - abs(z), "d": lambda z: abs(z) - 1}[self.variable]
        return [min((measures[name](z) for name in region), default=usual(z)) for z in self.roots_of(p)]

    def is_stable(self, p):
        return sp.expand(p) != 0 and all(depth > 1e-9 for depth in self.depths(p))

    @staticmethod
    def minors(M, size):
        rows, columns = (combinations(range(count), size) for count in M.shape)
        columns = list(columns)
        return [sp.cancel(M.extract(list(r), list(c)).det()) for r in rows for c in columns]

    def divisor(self, M, size=None):
        return reduce(sp.gcd, self.minors(M, size or min(M.shape)))

    def pole_polynomial(self, G):
        return reduce(sp.lcm, (sp.denom(minor) for size in range(min(G.shape)) for minor in self.minors(G, size + 1)))

    def transfer(self, name):
        field = self.fields[name]
        if not isinstance(field, dict):
            return matrix(self.given(name))
        return matrix(to_sympy(field["N"])) * matrix(to_sympy(field["D"])).inv()

    def value(self, *values):
        answer = self.fields["answer"]
        expected = list(answer.values()) if isinstance(answer, dict) else [answer]
        return all(map(equal, values, to_sympy(expected, self.variable)))

    def division(self, q, r):
        return (q, r) == sp.div(self.given("a"), self.given("b"), self.x)

    def gcd(self, g):
        return self.is_unit(g / sp.gcd(self.given("a"), self.given("b")))

    def lcm(self, multiple):
        return self.is_unit(multiple / sp.lcm(self.given("a"), self.given("b")))

    def extended_gcd(self, g, p, q):
        return self.gcd(g) and equal(self.given("a") * p + self.given("b") * q, g)

    def diophantine(self, x, y):
        a, b, c = self.given("a"), self.given("b"), self.given("c", 1)
        is_least = "minimal" not in self.fields or self.degree(y) < self.degree(a / sp.gcd(a, b))
        return equal(a * x + b * y, c) and is_least and ("stable" not in self.fields or self.is_stable(x))

    def integer_equation(self, x, y):
        return self.fields["a"] * x + self.fields["b"] * y == self.fields["c"]

    def modular_inverse(self, x):
        return self.fields["a"] * x % self.fields["n"] == 1

    def zero_divisors(self, a, b):
        n = self.fields["n"]
        return a % n and b % n and not a * b % n

    def roots(self, roots):
        which, of = self.fields.get("which", "zeros"), self.fields["of"]
        if which == "hidden":
            wanted = sp.gcd(*self.as_written(of))
        elif which == "input decoupling":
            wanted = self.divisor(sp.Matrix.hstack(*(matrix(to_sympy(of[name])) for name in "TU")))
        else:
            G = self.transfer("of")
            wanted = self.pole_polynomial(G)
            if which == "zeros":
                wanted = reduce(sp.gcd, (sp.cancel(minor * wanted) for minor in self.minors(G, min(G.shape))))
        return self.is_unit(sp.expand(sp.prod(self.x - root for root in roots)) / wanted)

    def with_roots(self, p):
        roots = {each for root in self.given("roots") for each in (root, root.conjugate())}
        return self.is_unit(p / sp.expand(sp.prod(self.x - root for root in roots))) and not p.has(sp.I)

    def interpolation(self, p):
        return equal(p, sp.interpolate(list(zip(self.fields["points"], self.fields["values"], strict=True)), self.x))

    def real_factors(self, factors):
        factors = [f for f in factors if not self.is_unit(f)]
        are_prime = all(self.degree(f) == 1 or (self.degree(f) == 2 and sp.discriminant(f) < 0) for f in factors)
        return are_prime and self.is_unit(sp.prod(factors) / self.given("p"))

    def count_roots(self, *counts):
        signs = [np.sign(round(depth, 9)) for depth in self.depths(self.given("p"))]
        return list(counts) == [signs.count(sign) for sign in (1, 0, -1)]

    def tune(self, *values):
        names = list(self.fields["witness"])
        p = to_sympy(self.fields["p"], self.variable, names)
        member = p.subs(dict(zip(map(sp.Symbol, names), values, strict=True)))
        return self.degree(member) == self.degree(p) and self.is_stable(member)

    def positive_but_unstable(self, p):
        coefficients = sp.Poly(p, self.x).all_coeffs()
        return len(coefficients) == self.fields["degree"] + 1 and min(coefficients) > 0 and min(self.depths(p)) < -1e-9

    def coprime_form(self, h):
        return equal(h, self.given("of")) and self.is_unit(sp.gcd(*self.as_written(self.answer[0])))

    def fraction_with(self, h):
        assert set(self.fields["like"]) == {"zeros", "infinity", "stable", "gain"}
        (top, bottom), (model_top, model_bottom) = (sp.fraction(sp.cancel(x)) for x in (h, self.given("witness")))
        is_alike = self.is_unit(top / model_top) and self.degree(bottom) == self.degree(model_bottom)
        return is_alike and self.is_stable(bottom) and h.subs(self.x, 0) == self.given("witness").subs(self.x, 0)

    def loop(self, controller):
        (b, a), (q, p) = self.as_written(self.fields["plant"]), self.as_written(controller)
        return sp.expand(a * p + b * q)

    def closed_loop(self, c):
        return self.is_unit(c / self.loop(self.fields["controller"]))

    def controller(self, K):
        c = self.loop(self.answer[0])
        is_placed = self.is_unit(c / self.given("c")) if "c" in self.fields else self.is_stable(c)
        step = self.x if self.variable == "s" else self.x - 1
        fixed = self.given("fixed", 1) * (step if self.fields.get("integral") else 1)
        return is_placed and self.is_proper(K) and self.is_polynomial(sp.denom(sp.cancel(K)) / fixed)

    def spectral_factor(self, f):
        mirror = f.subs(self.x, -self.x if self.variable == "s" else 1 / self.x)
        is_least = self.is_polynomial(f) and f.subs(self.x, 0) != 0
        return is_least and equal(f * mirror, self.given("p")) and self.is_stable(f)

    def matrix(self, *values):
        return self.value(*values)

    def unimodular(self, U):
        return self.is_polynomial(U) and equal(U[:1, :], self.given("rows")) and self.is_unit(U.det())

    def leading(self, M):
        degrees = [self.degree(M[:, j]) for j in range(M.cols)]
        return degrees, sp.Matrix(*M.shape, lambda i, j: sp.expand(M[i, j]).coeff(self.x, degrees[j]))

    def form(self, M):
        A, goal = self.given("matrix"), self.fields["goal"]
        if goal == "smith":
            first = self.divisor(A, 1)
            return equal(M, sp.diag(*(sp.monic(p, self.x) for p in (first, sp.cancel(A.det() / first)))))
        U = A.inv() * M
        if not self.is_polynomial(U) or not self.is_unit(U.det()):
            return False
        degrees, _ = self.leading(M)
        rows = [0, 1]
        if goal == "popov":
            rows = [max(i for i in (0, 1) if self.degree(M[i, j]) == degrees[j]) for j in (0, 1)]
        is_ordered = M[0, 1] == 0 if goal == "hermite" else (degrees[0], rows[0]) < (degrees[1], rows[1])
        pivots = [(M[i, j], M[i, 1 - j]) for j, i in enumerate(rows)]
        return is_ordered and all(sp.LC(p, self.x) == 1 and self.degree(p) > self.degree(q) for p, q in pivots)

    def matrix_gcd(self, G):
        both = sp.Matrix.vstack(self.given("A"), self.given("B"))
        assert self.fields["side"] == "right"
        return (
            self.is_polynomial(G) and self.is_unit(G.det() / self.divisor(both)) and self.is_polynomial(both * G.inv())
        )

    def matrix_equation(self, X, Y):
        A, B, C = (matrix(self.given(name)) for name in "ABC")
        sides = {"axbyc": lambda: A * X + B * Y, "xaybc": lambda: X * A + Y * B, "axybc": lambda: A * X + Y * B}
        # Where the least degree is asked for, it is 0, or 1 in the one exercise whose Y cannot be constant.
        least = 1 if self.fields["A"] == "[s, 1; 0, s]" else 0
        is_least = "minimal" not in self.fields or self.degree(Y) <= least
        return equal(sides[self.fields.get("equation", "axbyc")](), C) and is_least

    def matrix_fraction(self, D, N):
        G = self.transfer("G")
        is_left = self.fields.get("side", "left") == "left"
        is_fraction = self.is_polynomial(D) and self.is_polynomial(N) and sp.expand(D.det()) != 0
        is_coprime = self.is_unit(D.det() / self.pole_polynomial(G)) or not self.fields.get("coprime", True)
        return is_fraction and equal(D * G if is_left else G * D, N) and is_coprime

    def null_space(self, N):
        A = self.given("A")
        if not equal(A * N, sp.zeros(A.rows, A.cols - A.rows)) or not self.is_unit(self.divisor(N)):
            return False
        return self.leading(N)[1].rank() == N.cols

    def realization(self, A, B, C, D=None):
        G = self.transfer("of")
        theirs = C * (self.x * sp.eye(A.rows) - A).inv() * B + (sp.zeros(*G.shape) if D is None else D)
        if not equal(theirs, G) or A.rows != self.degree(self.pole_polynomial(G)):
            return False
        # In a canonical form the input, or the output, meets a unit vector, and the rest is then fixed.
        port = {"controller": B[:, 0], "observer": C[0, :].T}.get(self.fields.get("form"))
        return port is None or port == sp.eye(A.rows)[:, 0]

    def factors(self, L, R):
        others = [-depth for depth in self.depths(R.det())] if equal(L * R, self.given("matrix")) else [-1]
        return min(others, default=0) >= 0 and self.is_stable(L.det())

    def model_matching(self, K):
        poles = self.pole_polynomial(K)
        return equal(self.transfer("G") * K, self.transfer("H")) and self.is_stable(poles) and self.is_proper(K)

    def matrix_controller(self, K):
        G = self.transfer("plant")
        difference = sp.eye(G.rows) + G * K
        c = sp.cancel(difference.det() * self.pole_polynomial(G) * self.pole_polynomial(K))
        if not self.is_proper(K) or not self.is_stable(c):
            return False
        return difference.inv().applyfunc(sp.cancel).subs(self.x, 0).is_zero_matrix
