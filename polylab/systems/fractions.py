"""Matrix fractions, and the ways between them and a transfer matrix."""

from __future__ import annotations

import copy
from collections.abc import Callable, Iterable
from functools import partialmethod, singledispatch
from typing import Any, ClassVar, Self

from polylab.algebra.convert import alike, described, vocabulary_of
from polylab.algebra.fraction import PolyFraction
from polylab.algebra.kernels.sampling import is_clearly_regular
from polylab.algebra.matrices import Matrix, PolyMatrix, RationalMatrix, as_matrix, as_poly_matrices
from polylab.algebra.matrices.convert import require_nonsingular, require_same
from polylab.algebra.matrices.polynomial import turned
from polylab.algebra.matrices.rational import over
from polylab.algebra.period import DISCRETE_VARIABLES, timed_like, with_sampling_time
from polylab.algebra.poly import Poly
from polylab.algebra.value import Value
from polylab.errors import WrongType
from polylab.identities.systems.fractions import is_transformed_fraction
from polylab.identities.systems.transfer import is_over_determinant, is_transfer_matrix
from polylab.notation.phrase import Phrase, printed, say
from polylab.notation.printing import Printed, symbol
from polylab.solvers.explain import TRACED, explainable, run
from polylab.solvers.identities import is_coprime_fraction
from polylab.solvers.matrix.divisors import are_coprime, gcld, gcrd
from polylab.solvers.matrix.forms import compress, form_of
from polylab.steps.claim import Claim
from polylab.steps.facts import Facts
from polylab.steps.log import SILENT, Log
from polylab.systems.timebase import read_sampled


class System(Value):
    """A description of a system, which stands for its transfer matrix where a matrix or a function is needed."""

    __slots__ = ("dt",)
    dt: float | None
    """The sampling period, if it is known."""

    @property
    def shape(self) -> tuple[int, int]:
        raise NotImplementedError

    @property
    def _is_static(self) -> bool:
        """Whether it is written as a plain gain, which goes with any variable."""
        return all(poly.degree <= 0 for poly in self._polys())

    def _with_period(self, dt: float) -> Self:
        if self.variable not in DISCRETE_VARIABLES and not self._is_static:
            return self
        sampled = copy.copy(self)
        sampled._set(dt=dt)
        return sampled

    def _keywords(self) -> str:
        """The last arguments of the call that makes it."""
        return (f", dt={self.dt}" if self.dt else "") + self._declarations()

    def _transfer(self) -> RationalMatrix:
        return transfer(self)

    def __call__(self, point: Any) -> Any:
        """The value of the transfer matrix, as for a `RationalMatrix`."""
        return value_of(self, point)

    def _combined(self, name: str, other: object, *, reflected: bool = False) -> System:
        """The operators lie above the kinds of systems that they join, so they are loaded when first used."""
        from polylab.systems.connections import operators

        operand = operators.operand(other, self)
        if operand is None:
            return NotImplemented
        return getattr(operators, name)(*((operand, self) if reflected else (self, operand)))

    __add__ = partialmethod(_combined, "add")
    __sub__ = partialmethod(_combined, "subtract")
    __mul__ = partialmethod(_combined, "multiply")
    __matmul__ = partialmethod(_combined, "compose")
    __truediv__ = partialmethod(_combined, "divide")
    __radd__ = partialmethod(_combined, "add", reflected=True)
    __rsub__ = partialmethod(_combined, "subtract", reflected=True)
    __rmul__ = partialmethod(_combined, "multiply", reflected=True)
    __rmatmul__ = partialmethod(_combined, "compose", reflected=True)
    __rtruediv__ = partialmethod(_combined, "divide", reflected=True)

    def __neg__(self) -> System:
        return self._combined("multiply", -1, reflected=True)

    def __pos__(self) -> Self:
        return self

    def __pow__(self, exponent: int) -> System:
        from polylab.systems.connections.operators import power

        return power(self, exponent)

    def __getitem__(self, key: object) -> System:
        """`G[i, j]` is the system from input `j` to output `i`, with all the modes. Slices and lists pick several."""
        from polylab.systems.connections.operators import select

        return select(self, key)

    __iter__ = None


class MatrixFraction(System):
    """A numerator `N` and a non-singular denominator `D`. They stay as written; `==` compares transfer matrices."""

    __slots__ = ("D", "N")
    D: PolyMatrix
    N: PolyMatrix
    _side: ClassVar[str]
    _by: ClassVar[str]
    """The operations that leave the transfer matrix as it is."""

    def _read(self, D: Any, N: Any, variable: Any, parameters: Any, dt: object) -> None:
        D, N = as_poly_matrices({"D": D, "N": N}, vocabulary_of(variable, parameters))
        require_nonsingular(D, "the denominator D")
        require_same(self._by, D=D, N=N)
        (D, N), period = read_sampled([D, N], dt)
        self._set(D=D, N=N, dt=period)

    @classmethod
    def _of(cls, D: PolyMatrix, N: PolyMatrix) -> Self:
        """From the parts of a right fraction, which are transposed for a left one."""
        fraction = object.__new__(cls)
        D, N = alike(D, N)
        fraction._set(D=turned(D, cls._by), N=turned(N, cls._by), dt=None)
        return fraction

    @property
    def _parts(self) -> tuple[PolyMatrix, PolyMatrix]:
        """`D` and `N` as `_of` takes them."""
        return turned(self.D, self._by), turned(self.N, self._by)

    @property
    def shape(self) -> tuple[int, int]:
        """The numbers of outputs and of inputs."""
        return self.N.shape

    @property
    def order(self) -> int:
        """The degree of `det D`, which is the number of states in a realization of the fraction as written."""
        if not self.is_exact and self._is_clearly_reduced():
            return sum(self._parts[0].column_degrees)
        return self.D.det().degree

    def _is_clearly_reduced(self) -> bool:
        """For floats: whether no small relative change of the coefficients can lower the degree of `det D`."""
        return is_clearly_regular(self._parts[0].leading_coefficients()._cube()[0])

    @property
    def T(self) -> MatrixFraction:
        """The transpose, which is a fraction of the other side."""
        kind = RightFraction if self._side == "left" else LeftFraction
        return timed_like(kind._of(*self._parts), self)

    def is_coprime(self, *, tol: float | None = None) -> bool:
        """Whether `D` and `N` have no common divisor on the side where it would cancel.

        >>> LeftFraction("[s, 0; 0, s]", "[1; 1]").is_coprime()
        False
        """
        return are_coprime(self.D, self.N, self._side, tol=tol)

    def coprime(self, *, tol: float | None = None) -> Self:
        """With a greatest common divisor cancelled. The denominator need not be reduced.

        >>> LeftFraction("[s, 0; 0, s]", "[1; 1]").coprime().order
        1
        """
        return _coprime(SILENT, self, tol=tol)

    def reduced(self, *, tol: float | None = None) -> Self:
        """With nothing cancelled, and the denominator reduced: by rows on the left, by columns on the right.

        >>> RightFraction("[1, 0]", "[s, s^2; 0, 1]").reduced().D.column_degrees
        (0, 1)
        """
        return _reduced(SILENT, self, tol=tol)

    def to_sympy(self) -> Any:
        """The transfer matrix in sympy.

        >>> LeftFraction("s + 1", "[1, s]").to_sympy()
        Matrix([[1/(s + 1), s/(s + 1)]])
        """
        return transfer(self).to_sympy()

    def __eq__(self, other: object) -> bool:
        return transfer(self) == transfer(other) if isinstance(other, MatrixFraction | Matrix) else NotImplemented

    def __hash__(self) -> int:
        return hash(transfer(self))

    def _scalar(self) -> PolyFraction:
        return timed_like(PolyFraction(self.N[0, 0], self.D[0, 0]), self)

    def _polys(self) -> Iterable[Poly]:
        return (*self.D._polys(), *self.N._polys())

    def _map(self, function: Callable[[Poly], Poly]) -> Self:
        fraction = self._of(*(part._map(function) for part in self._parts))
        require_nonsingular(fraction.D, "the denominator D")
        return timed_like(fraction, self)

    def _printed(self) -> Printed:
        D, N, names = printed(self.D), printed(self.N), self._keywords()
        if self._side == "left":
            return Printed(f'LeftFraction("{D.text}", "{N.text}"{names})', f"{D.latex}^{{-1}} {N.latex}")
        return Printed(f'RightFraction("{N.text}", "{D.text}"{names})', f"{N.latex} {D.latex}^{{-1}}")


class LeftFraction(MatrixFraction):
    """The transfer matrix `D⁻¹N` of the equations `D y = N u`.

    `variable` and `parameters` are as for `Poly`, and `dt` is the sampling period of a fraction in `z` or `d`.

    >>> F = LeftFraction("[s, 1; 0, s + 1]", "[0; 1]")
    >>> transfer(F), F.order
    ([-1/(s^2 + s); 1/(s + 1)], 2)
    """

    __slots__ = ()
    _side, _by = "left", "rows"

    def __init__(
        self, D: Any, N: Any, *, variable: str | Poly | None = None, parameters: Any = (), dt: object = None
    ) -> None:
        self._read(D, N, variable, parameters, dt)


class RightFraction(MatrixFraction):
    """The transfer matrix `N D⁻¹` of the equations `D ξ = u`, `y = N ξ`.

    >>> RightFraction("[s, s]", "[s^2, 0; 0, s]").coprime()
    RightFraction("[1, 1]", "[s, 0; 0, 1]")
    """

    __slots__ = ()
    _side, _by = "right", "columns"

    def __init__(
        self, N: Any, D: Any, *, variable: str | Poly | None = None, parameters: Any = (), dt: object = None
    ) -> None:
        self._read(D, N, variable, parameters, dt)


def _coprime(log: Log, F: Any, *, tol: float | None = None) -> Any:
    log.title(say("Cancel the greatest common {} divisor in ${}$.", F._side, F))
    action, reason = say("That is the divisor $G$."), say("It stands next to its own inverse in the fraction.")
    found = run(log, action, reason, gcld if F._side == "left" else gcrd, F.D, F.N, tol=tol)
    result = timed_like(F._of(turned(found.A_bar, F._by), turned(found.B_bar, F._by)), F)
    log.step(
        say("Take $G$ out of both."),
        say("What is left is coprime."),
        Facts(D=result.D, N=result.N),
        check=Claim(is_coprime_fraction, F, F._side),
    )
    return result


def normalized(log: Log, F: Any, function: Any, tol: float | None) -> Any:
    """With the denominator in the form that `function` gives, and the same operations done to the numerator."""
    D, N = F._parts
    reason = say("The {} operations amount to one unimodular factor.", F._by[:-1])
    with log.nested(say("That is the new denominator."), reason) as part:
        form, U = form_of(part, function, D, F._by, tol=tol)
    result = timed_like(F._of(form, N @ U), F)
    log.step(
        say("Do the same {} operations to the numerator.", F._by[:-1]),
        say("The factor then cancels against its inverse, so the transfer matrix is the same."),
        Facts(D=result.D, N=result.N),
        check=Claim(is_transformed_fraction, F._side, D, N, U),
    )
    return result


def _reduced(log: Log, F: Any, *, tol: float | None = None) -> Any:
    log.title(say("Make the denominator of ${}$ {}-reduced.", F, F._by[:-1]))
    return normalized(log, F, compress, tol)


TRACED[MatrixFraction.coprime], TRACED[MatrixFraction.reduced] = _coprime, _reduced


def as_system(x: Any, name: str = "x") -> Any:
    """A description of a system as it is; anything else as a matrix."""
    if isinstance(x, Value) and not isinstance(x, Poly | PolyFraction):
        return x
    return with_sampling_time(as_matrix(x, name=name), x.dt if isinstance(x, PolyFraction) else None)


def determinant_name(variable: str) -> Printed:
    return symbol("a" if variable == "d" else "d")


def over_determinant(
    log: Log, x: System, action: Phrase, reason: Phrase, M: PolyMatrix, determinant: Poly, tol: float | None
) -> RationalMatrix:
    """Show `M` and the determinant of the system `x` as the outcome of `action`, and divide."""
    name = determinant_name(determinant.variable)
    log.step(action, reason, Facts(**{name.text: determinant}, M=M), check=Claim(is_over_determinant, x))
    result = over(M, determinant, tol)._map(lambda p: p._in(determinant.variable))
    log.step(
        say("Divide by {}.", name),
        say("Each entry is put in lowest terms by itself."),
        Facts(G=result),
        check=Claim(is_transfer_matrix, x),
    )
    return result


@singledispatch
def value_of(x: System, point: object) -> object:
    """A kind of system registers here if in floats its values are better found from its own equations."""
    return transfer(x)(point)


@singledispatch
def transfer_of(x: Any, log: Log, tol: float | None) -> RationalMatrix:
    raise WrongType(f"{described(x)} has no transfer matrix")


@transfer_of.register
def _(x: Matrix, log: Log, tol: float | None) -> RationalMatrix:
    result = RationalMatrix(x).coprime(tol=tol)
    log.step(
        say("Put each entry in lowest terms."),
        say("It is a transfer matrix already."),
        Facts(G=result),
        check=Claim(is_transfer_matrix, x),
    )
    return result


@transfer_of.register
def _(x: MatrixFraction, log: Log, tol: float | None) -> RationalMatrix:
    D, N = x._parts
    determinant, adjugate = D.det(tol=tol), D.adjugate(tol=tol)
    action = say("Multiply $N$ by the adjugate of $D$, from the {}, to get $M$.", x._side)
    reason = say("The inverse of $D$ is its adjugate over its determinant {}.", determinant_name(x.variable))
    return over_determinant(log, x, action, reason, turned(N @ adjugate, x._by), determinant._in(x.variable), tol)


@explainable
def transfer(log: Log, x: Any, *, tol: float | None = None) -> RationalMatrix:
    """The transfer matrix of any description of a system, with each entry in lowest terms.

    >>> transfer(RightFraction("[1, 1]", "[s, 0; 0, s + 1]"))
    [1/s, 1/(s + 1)]
    """
    x = as_system(x)
    log.title(say("The transfer matrix of ${}$.", x))
    return timed_like(transfer_of(x, log, tol), x)
