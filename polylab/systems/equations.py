"""Systems given by their equations: in state space, or in any polynomial matrices."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from numbers import Number
from typing import Any, Self, TypeGuard

import numpy as np

from polylab.algebra.convert import alike, described, variable_name, vocabulary_of
from polylab.algebra.evaluation import is_array
from polylab.algebra.matrices import PolyMatrix, RationalMatrix, as_poly_matrices
from polylab.algebra.matrices.base import shape_text
from polylab.algebra.matrices.convert import require_nonsingular, require_same
from polylab.algebra.matrices.polynomial import from_cube
from polylab.algebra.period import timed_like, with_sampling_time
from polylab.algebra.poly import Poly, generator
from polylab.errors import InputError, WrongType
from polylab.notation.phrase import printed
from polylab.notation.printing import Printed
from polylab.notation.table import side_by_side
from polylab.systems.conversion import right_fraction
from polylab.systems.fractions import LeftFraction, MatrixFraction, System, as_system, transfer
from polylab.systems.timebase import as_time_base, period_of, read_sampled, require_time_base


class Equations(System):
    """What both kinds share. A call evaluates the transfer matrix."""

    __slots__ = ()

    @property
    def _blocks(self) -> tuple[PolyMatrix, ...]:
        """`T, U, V, W`."""
        raise NotImplementedError

    @property
    def dual(self) -> Equations:
        raise NotImplementedError

    @property
    def shape(self) -> tuple[int, int]:
        """The numbers of outputs and of inputs."""
        return self._blocks[3].shape

    @property
    def matrix(self) -> PolyMatrix:
        """Rosenbrock's system matrix `[T U; -V W]`. In state space, `T` is `sE - A`."""
        T, U, V, W = self._blocks
        return PolyMatrix.block([[T, U], [-V, W]])

    def to_sympy(self) -> Any:
        """The system matrix in sympy.

        >>> StateSpace(-1, 2, 3).to_sympy().tolist()
        [[s + 1, 2], [-3, 0]]
        """
        return self.matrix.to_sympy()

    def _scalar(self) -> Any:
        return transfer(self)[0, 0]

    def __eq__(self, other: object) -> bool:
        return self._blocks == other._blocks if isinstance(other, Equations) else NotImplemented

    def __hash__(self) -> int:
        return hash(self._blocks)


def _is_absent(direct: Any) -> bool:
    """Whether a direct term is left out, or is a plain 0, which fits any shape."""
    return direct is None or (isinstance(direct, Number | Poly | str) and direct in (0, "0"))


def _listed(kind: str, parts: dict[str, PolyMatrix], extra: str) -> Printed:
    text = ", ".join(f'{name}="{matrix}"' for name, matrix in parts.items())
    latex = side_by_side({name: printed(matrix) for name, matrix in parts.items()}, inline=True).latex
    return Printed(f"{kind}({text}{extra})", latex)


class SystemMatrix(Equations):
    """The equations `T ξ = U u`, `y = V ξ + W u`, with `T` non-singular.

    `variable` and `parameters` are as for `Poly`, and `dt` is the sampling period of a system in `z` or `d`.

    >>> system = SystemMatrix("[s + 1, 0; -1, s]", "[1; 0]", "[0, 1]")
    >>> transfer(system), system.order
    ([1/(s^2 + s)], 2)
    """

    __slots__ = ("T", "U", "V", "W")
    T: PolyMatrix
    U: PolyMatrix
    V: PolyMatrix
    W: PolyMatrix

    def __init__(
        self,
        T: Any,
        U: Any,
        V: Any,
        W: Any = None,
        *,
        variable: str | Poly | None = None,
        parameters: Any = (),
        dt: object = None,
    ) -> None:
        vocabulary = vocabulary_of(variable, parameters)
        T, U, V = as_poly_matrices({"T": T, "U": U, "V": V}, vocabulary)
        W = PolyMatrix.zeros(V.shape[0], U.shape[1]) if _is_absent(W) else W
        T, U, V, W = as_poly_matrices({"T": T, "U": U, "V": V, "W": W}, vocabulary)
        require_nonsingular(T, "T")
        for by, pair in (
            ("rows", {"T": T, "U": U}),
            ("columns", {"T": T, "V": V}),
            ("rows", {"V": V, "W": W}),
            ("columns", {"U": U, "W": W}),
        ):
            require_same(by, **pair)
        (T, U, V, W), period = read_sampled([T, U, V, W], dt)
        self._set(T=T, U=U, V=V, W=W, dt=period)

    @property
    def order(self) -> int:
        """The degree of `det T`: the number of initial conditions."""
        return self.T.det().degree

    @property
    def dual(self) -> SystemMatrix:
        """The system whose transfer matrix is the transpose."""
        return timed_like(SystemMatrix(self.T.T, self.V.T, self.U.T, self.W.T), self)

    @property
    def _blocks(self) -> tuple[PolyMatrix, ...]:
        return self.T, self.U, self.V, self.W

    def _polys(self) -> Iterable[Poly]:
        return (poly for block in self._blocks for poly in block._polys())

    def _map(self, function: Callable[[Poly], Poly]) -> Self:
        return timed_like(type(self)(*(block._map(function) for block in self._blocks)), self)

    def _printed(self) -> Printed:
        return _listed("SystemMatrix", dict(zip("TUVW", self._blocks, strict=True)), self._keywords())


def _is_float_array(value: Any) -> bool:
    return isinstance(value, np.ndarray) and value.ndim == 2 and value.dtype.kind in "fc"


class StateSpace(Equations):
    """The equations `E s x = A x + B u`, `y = C x + D u`. `D` may be polynomial, and `E` singular.

    For discrete time pass `variable="z"`, or the sampling time `dt`. As in python-control, `dt=True` is discrete time
    with no stated period and `dt=0` is continuous time; `.dt` is then `None`. By default `D` is zero and `E` the
    identity. A flat list is a column for `B`, and a row for `C`.

    >>> system = StateSpace("[0, 1; -2, -3]", "[0; 1]", "[1, 0]")
    >>> transfer(system), system.order
    ([1/(s^2 + 3*s + 2)], 2)
    """

    __slots__ = ("_held", "_name")
    _held: dict[str, Any]
    """Each a `PolyMatrix` or, until it is asked for, an array of floats. `E` is absent if it is the identity."""
    _name: str

    def __init__(
        self,
        A: Any,
        B: Any,
        C: Any,
        D: Any = None,
        E: Any = None,
        *,
        variable: str | Poly | None = None,
        parameters: Any = (),
        dt: Any = None,
    ) -> None:
        time_base = as_time_base(dt)
        variable = "z" if variable is None and time_base else variable
        given = {"A": A, "B": B, "C": C} | ({} if E is None else {"E": E})
        given |= {} if _is_absent(D) else {"D": D}
        if all(_is_float_array(M) and np.isfinite(M).all() for M in given.values()):
            held, name = (
                {key: M.astype(np.result_type(M, float)) for key, M in given.items()},
                variable_name(variable or "s"),
            )
            held.setdefault("D", np.zeros((len(C), B.shape[1])))
        else:
            held, name = _read(given, vocabulary_of(variable, parameters))
        _check_shapes(held)
        require_time_base(time_base, name)
        self._set(_held=held, _name=name, dt=period_of(time_base))
        if "E" in held and PolyMatrix.identity(self.order) == self.E:
            del held["E"]
        if self.is_descriptor:
            require_nonsingular(self._blocks[0], f"{name}E - A")

    def _matrix(self, name: str) -> PolyMatrix:
        if isinstance(held := self._held[name], np.ndarray):
            held = self._held[name] = from_cube(held[None], self._name)
        return held

    def _array(self, name: str) -> Any:
        """One of the constant matrices in floats."""
        held = self._held[name]
        return held if isinstance(held, np.ndarray) else held._cube()[0]

    @property
    def A(self) -> PolyMatrix:
        """The state matrix. `numpy.asarray` makes an array of this and of the others."""
        return self._matrix("A")

    @property
    def B(self) -> PolyMatrix:
        """The input matrix."""
        return self._matrix("B")

    @property
    def C(self) -> PolyMatrix:
        """The output matrix."""
        return self._matrix("C")

    @property
    def D(self) -> PolyMatrix:
        """The direct term, which is polynomial for an improper system."""
        return self._matrix("D")

    @property
    def E(self) -> PolyMatrix:
        """The matrix before the derivative."""
        return self._matrix("E") if self.is_descriptor else PolyMatrix.identity(self.order)

    @property
    def is_descriptor(self) -> bool:
        """Whether `E` is other than the identity."""
        return "E" in self._held

    @property
    def order(self) -> int:
        """The number of states."""
        return self._held["A"].shape[0]

    @property
    def shape(self) -> tuple[int, int]:
        """The numbers of outputs and of inputs."""
        return self._held["D"].shape

    @property
    def dual(self) -> StateSpace:
        """The system whose transfer matrix is the transpose."""
        held = {name: M.T for name, M in self._held.items()}
        return self._with(**held | {"B": held["C"], "C": held["B"]})

    @property
    def variable(self) -> str:
        """The name of the operator."""
        return self._name

    @property
    def is_exact(self) -> bool:
        """False if the entries are floats."""
        return all(not isinstance(M, np.ndarray) and M.is_exact for M in self._held.values())

    def _with(self, **matrices: Any) -> Self:
        """Another system in the same operator."""
        return with_sampling_time(type(self)(**matrices, variable=self._name), self.dt)

    @property
    def _is_static(self) -> bool:
        return self.order == 0 and self.D.degree <= 0

    @property
    def _blocks(self) -> tuple[PolyMatrix, ...]:
        return self.E * generator(self._name) - self.A, self.B, self.C, self.D

    def _polys(self) -> Iterable[Poly]:
        return (poly for name in list(self._held) for poly in self._matrix(name)._polys())

    def _map(self, function: Callable[[Poly], Poly]) -> Self:
        return self._with(**{name: self._matrix(name)._map(function) for name in list(self._held)})

    def _shown(self) -> dict[str, PolyMatrix]:
        """The matrices by name, without a `D` that is zero or an `E` that is the identity."""
        return {name: self._matrix(name) for name in "ABCDE" if name in self._held and (name != "D" or self.D)}

    def _printed(self) -> Printed:
        extra = f", dt={self.dt}" if self.dt else ""
        extra += self._declarations("z" if self.dt else "s")
        return _listed("StateSpace", self._shown(), extra)


def _is_flat(value: Any) -> bool:
    return is_array(value) and not any(map(is_array, value))


def _read(given: dict[str, Any], vocabulary: Any) -> tuple[dict[str, Any], str]:
    held = dict(zip(given, as_poly_matrices(given, vocabulary), strict=True))
    if _is_flat(given["B"]) and held["A"].shape[0] > 1:
        held["B"] = held["B"].T
    held.setdefault("D", PolyMatrix.zeros(held["C"].shape[0], held["B"].shape[1]))
    for name, matrix in held.items():
        if name != "D" and matrix.degree > 0:
            raise InputError(f"{name} must be constant, but it depends on {matrix.variable}: use a SystemMatrix")
    variable = vocabulary.variable or next((M._variable for M in held.values() if M._variable), "s")
    return {
        name: M._map(lambda p: p._in(variable)) for name, M in zip(held, alike(*held.values()), strict=True)
    }, variable


def _check_shapes(held: dict[str, Any]) -> None:
    order = held["A"].shape[0]
    outputs, inputs = held["C"].shape[0], held["B"].shape[1]
    if held["A"].shape[1] == order != held["B"].shape[0] and order == inputs:
        inputs = held["B"].shape[0]  # most likely it is transposed
    wanted = {
        "A": (order, order),
        "B": (order, inputs),
        "C": (outputs, order),
        "D": (outputs, inputs),
        "E": (order, order),
    }
    for name, matrix in held.items():
        if matrix.shape != wanted[name]:
            shapes = ", ".join(f"{key} is {shape_text(M)}" for key, M in held.items())
            raise InputError(f"{name} must be {wanted[name][0]}×{wanted[name][1]} to fit the others: {shapes}")


def in_floats(x: Any) -> TypeGuard[StateSpace]:
    """Whether it is a plain state-space model in floats, for which there are staircase methods."""
    return isinstance(x, StateSpace) and not x.is_descriptor and not x.is_exact


def as_equations(x: Any, name: str = "the system") -> Any:
    """A fraction gives its own equations, with nothing cancelled; a transfer matrix those of a coprime fraction."""
    x = as_system(x, name)
    if isinstance(x, Equations):
        return x
    if isinstance(x, PolyMatrix | RationalMatrix):
        entry = RationalMatrix(x)[0, 0] if x.shape == (1, 1) else None
        x = right_fraction(x) if entry is None else timed_like(LeftFraction(entry.denominator, entry.numerator), x)
    if not isinstance(x, MatrixFraction):
        raise WrongType(f"{name} must be a system; got {described(x)}")
    unit = PolyMatrix.identity(x.D.shape[0])
    equations = SystemMatrix(x.D, x.N, unit) if isinstance(x, LeftFraction) else SystemMatrix(x.D, unit, x.N)
    return timed_like(equations, x)
