"""What matrices of polynomials and of fractions share: shape, entries, blocks and arithmetic."""

from __future__ import annotations

import operator
from collections.abc import Callable, Iterable, Sequence
from itertools import chain
from typing import Any, ClassVar, NoReturn, Self

import numpy as np

from polylab.algebra import budget
from polylab.algebra.convert import alike, vocabulary_around, vocabulary_of
from polylab.algebra.evaluation import as_argument, as_points, is_array
from polylab.algebra.fraction import PolyFraction
from polylab.algebra.operands import adopting
from polylab.algebra.period import shared_period, timed_like, with_sampling_time
from polylab.algebra.poly import Poly, as_operand, constant, whole_exponent
from polylab.algebra.scalars import is_float
from polylab.algebra.value import Value
from polylab.errors import InputError, WrongType
from polylab.notation import printing
from polylab.notation.printing import Printed


def shape_text(matrix: Matrix) -> str:
    return f"{matrix.shape[0]}×{matrix.shape[1]}"


def _size(count: object) -> int:
    if not isinstance(count, int | np.integer) or count < 0:
        raise InputError(f"the size of a matrix is a whole number from 0 up; got {count!r}")
    return int(count)


class Matrix(Value):
    """An immutable matrix. `@` and `*` are both the matrix product."""

    __slots__ = ("_rows", "_width")
    _rows: tuple[tuple[Any, ...], ...]
    _width: int
    _rational: ClassVar[bool]
    __iter__ = None

    def __init__(self, value: Any, *, variable: str | Poly | None = None, parameters: Any = ()) -> None:
        from polylab.algebra.matrices.convert import as_matrix, as_poly_matrix

        convert = as_matrix if self._rational else as_poly_matrix
        matrix = convert(value, vocabulary_of(variable, parameters), "the matrix")
        matrix = self._of(matrix._rows, matrix._width)
        if self._rational:
            matrix = timed_like(matrix, *_parts_of(value))
        self._set(_rows=matrix._rows, _width=matrix._width)

    @classmethod
    def _entry(cls, entry: Any) -> Any:
        """A polynomial or fraction as this class holds it."""
        raise NotImplementedError

    @classmethod
    def _raw(cls, rows: Iterable[Iterable[Any]], width: int) -> Self:
        """From entries of the right class that are already alike."""
        matrix = object.__new__(cls)
        matrix._set(_rows=tuple(map(tuple, rows)), _width=width)
        return matrix

    @classmethod
    def _of(cls, rows: Iterable[Iterable[Any]], width: int) -> Self:
        """From polynomials or fractions, which are brought to one variable, one kind of number and one period."""
        entries = [[cls._entry(entry) for entry in row] for row in rows]
        unified = alike(*chain(*entries))
        if cls._rational and (period := shared_period(*unified)):
            unified = [with_sampling_time(entry, period) for entry in unified]
        flat = iter(unified)
        return cls._raw(([next(flat) for _ in row] for row in entries), width)

    @classmethod
    def zeros(cls, rows: int, columns: int) -> Self:
        """The zero matrix of this shape.

        >>> import polylab as pl
        >>> pl.PolyMatrix.zeros(2, 3)
        [0, 0, 0; 0, 0, 0]
        """
        budget.require_entries(_size(rows), _size(columns))
        return cls._raw([[cls._entry(constant(0))] * _size(columns)] * _size(rows), int(columns))

    @classmethod
    def identity(cls, size: int) -> Self:
        """The identity matrix.

        >>> import polylab as pl
        >>> pl.s * pl.PolyMatrix.identity(2)
        [s, 0; 0, s]
        """
        budget.require_entries(_size(size), _size(size))
        zero, one = cls._entry(constant(0)), cls._entry(constant(1))
        return cls._raw(([one if i == j else zero for j in range(size)] for i in range(_size(size))), size)

    @classmethod
    def diagonal(cls, blocks: Iterable[Any]) -> Self:
        """The matrix with these entries, or these matrices, along its diagonal.

        >>> import polylab as pl
        >>> pl.PolyMatrix.diagonal(["s", "[1, 2]"])
        [s, 0, 0; 0, 1, 2]
        """
        parts = cls._blocks(list(blocks))
        return cls.block(
            [
                [a if i == j else cls.zeros(a.shape[0], b.shape[1]) for j, b in enumerate(parts)]
                for i, a in enumerate(parts)
            ]
        )

    @classmethod
    def block(cls, rows: Sequence[Sequence[Any]]) -> Self:
        """The matrix made of these rows of blocks: `block([[A, B], [C, D]])`.

        >>> import polylab as pl
        >>> pl.PolyMatrix.block([["[s, 1; 0, s]", "[0; 1]"]])
        [s, 1, 0; 0, s, 1]
        """
        if not all(isinstance(row, list | tuple) for row in rows):
            raise WrongType("block takes a list of rows of blocks, as in [[A, B], [C, D]]")
        parts = iter(cls._blocks([block for row in rows for block in row]))
        lines: list[list[Any]] = []
        widths = []
        for number, blocks in enumerate([[next(parts) for _ in row] for row in rows], 1):
            if len({block.shape[0] for block in blocks}) > 1:
                shapes = ", ".join(map(shape_text, blocks))
                raise InputError(f"the blocks in row {number} differ in height: they are {shapes}")
            widths.append(sum(block.shape[1] for block in blocks))
            if widths[-1] != widths[0]:
                raise InputError(f"block row {number} is {widths[-1]} wide, but block row 1 is {widths[0]} wide")
            lines += [[x for piece in pieces for x in piece] for pieces in zip(*(b._rows for b in blocks), strict=True)]
        return cls._of(lines, widths[0] if widths else 0)

    @classmethod
    def _blocks(cls, values: list[Any]) -> list[Self]:
        vocabulary = vocabulary_around(values)
        options: dict[str, Any] = {"variable": vocabulary.variable, "parameters": vocabulary.parameters}
        return [value if type(value) is cls else cls(value, **options) for value in values]

    @property
    def shape(self) -> tuple[int, int]:
        """The numbers of rows and of columns."""
        return len(self._rows), self._width

    @property
    def dt(self) -> float | None:
        """The sampling period of a transfer matrix, which each entry carries too; `None` if it has none."""
        return next((entry.dt for entry in chain(*self._rows) if self._rational and entry.dt is not None), None)

    def _with_period(self, dt: float) -> Matrix:
        """Only fractions carry a period, so a polynomial matrix becomes a transfer matrix."""
        from polylab.algebra.matrices.rational import RationalMatrix

        rows = ([RationalMatrix._entry(entry)._with_period(dt) for entry in row] for row in self._rows)
        return RationalMatrix._raw(rows, self._width)

    @property
    def T(self) -> Self:
        """The transpose."""
        return self._raw(zip(*self._rows, strict=True) if self._rows else [()] * self._width, len(self._rows))

    def tolist(self) -> list[list[Any]]:
        """The entries, as a list of rows.

        >>> import polylab as pl
        >>> pl.PolyMatrix("[s, 1; 0, s]").tolist()
        [[s, 1], [0, s]]
        """
        return [list(row) for row in self._rows]

    def to_sympy(self) -> Any:
        """A sympy matrix in plain symbols.

        >>> import polylab as pl
        >>> pl.PolyMatrix("[s, 1; 0, s]").to_sympy().trace()
        2*s
        """
        import sympy

        return sympy.Matrix(*self.shape, [entry.to_sympy() for row in self._rows for entry in row])

    def inverse(self, *, tol: float | None = None) -> Any:
        raise NotImplementedError

    def __getitem__(self, key: Any) -> Any:
        """`A[i, j]` is an entry. With a slice or a list of indices on either side, the result is a matrix."""
        if not isinstance(key, tuple) or len(key) != 2:
            raise WrongType("a matrix takes two indices: A[i, j] is an entry, A[i, :] a row and A[:, j] a column")
        rows, columns = self._indices(key[0], 0), self._indices(key[1], 1)
        if all(isinstance(index, int | np.integer) for index in key):
            return self._rows[rows[0]][columns[0]]
        return self._raw(([self._rows[i][j] for j in columns] for i in rows), len(columns))

    def _scalar(self) -> Any:
        return self._rows[0][0]

    def _indices(self, index: Any, axis: int) -> Sequence[int]:
        count = self.shape[axis]
        if isinstance(index, slice):
            return range(count)[index]
        indices = list(index) if is_array(index) else [index]
        if is_array(index) and len(indices) == count and all(isinstance(each, bool | np.bool_) for each in indices):
            return [place for place, wanted in enumerate(indices) if wanted]
        for each in indices:
            if isinstance(each, bool) or not isinstance(each, int | np.integer):
                raise WrongType(f"an index is a whole number, a slice or a list; got {each!r}")
            if not -count <= each < count:
                line = ("row", "column")[axis]
                raise _OutOfRange(f"a {shape_text(self)} matrix has no {line} with index {each}; indices start at 0")
        return indices

    def __call__(self, point: Any) -> Any:
        """The value at a number, or the composition with a polynomial or fraction.

        An exact matrix at an exact number is a constant matrix. Floats give a numpy array, with the axes of an
        array of points first.
        """
        from polylab.algebra.matrices.convert import matrix_of

        argument = point if is_array(point) else as_argument(point, self.parameters)
        if isinstance(argument, Poly | PolyFraction):
            return matrix_of([[entry(argument) for entry in row] for row in self._rows], self._width)
        if is_array(point) or is_float(argument) or not self.is_exact:
            points = as_points(argument if is_array(point) else [argument])
            values = np.array([entry(points) for row in self._rows for entry in row]).reshape(
                *self.shape, *points.shape
            )
            values = np.moveaxis(values, (0, 1), (-2, -1))
            return values if is_array(point) else values[0]
        return matrix_of([[constant(entry._value_at(argument)) for entry in row] for row in self._rows], self._width)

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> Any:
        if any(poly.degree > 0 for poly in self._polys()):
            raise WrongType(f"only a constant matrix converts to an array: give {self.variable} a value, as in A(1.0)")
        return np.asarray(self(0.0), dtype=dtype)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Matrix):
            return NotImplemented
        if self.shape != other.shape:
            return False
        if self._rows == other._rows:
            return True
        # A constant entry, unlike a constant by itself, equals the float nearest to it.
        kind = type(self) if self._rational else type(other)
        pairs = zip(chain(*self._rows), chain(*other._rows), strict=True)
        return all(kind._entry(a)._agrees(kind._entry(b)) for a, b in pairs)

    def __hash__(self) -> int:
        return hash(tuple(entry._fingerprint() for entry in chain(*self._rows)))

    def __bool__(self) -> bool:
        """False for a zero or empty matrix."""
        return any(map(any, self._rows))

    def _with(self, other: Any) -> tuple[Any, ...] | None:
        """Both operands as matrices of one class, if `other` is a matrix of any kind."""
        from polylab.algebra.matrices.convert import as_matrix

        if not isinstance(other, Matrix):
            if not (isinstance(other, np.ndarray | list) or getattr(other, "is_Matrix", False)):
                return None
            other = as_matrix(other, vocabulary_around([self]), "the other operand")
        kind = type(self) if self._rational else type(other)
        return tuple(x if type(x) is kind else kind._of(x._rows, x._width) for x in (self, other))

    @adopting(operator.add)
    def __add__(self, other: Any) -> Any:
        if (pair := self._with(other)) is None:
            if _scalar(other, self) is None:
                return NotImplemented
            if self.shape == (1, 1) or other == 0:
                return self._entrywise(lambda entry: entry + other)
            raise WrongType("a scalar cannot be added to a matrix: multiply it by PolyMatrix.identity(n) first")
        a, b = pair
        if a.shape != b.shape:
            raise InputError(f"cannot add or subtract a {shape_text(a)} and a {shape_text(b)} matrix")
        return a._of(
            ([x + y for x, y in zip(*rows, strict=True)] for rows in zip(a._rows, b._rows, strict=True)), a._width
        )

    __radd__ = __add__

    def __neg__(self) -> Self:
        return self._raw(([-entry for entry in row] for row in self._rows), self._width)

    def __pos__(self) -> Self:
        return self

    @adopting(operator.sub)
    def __sub__(self, other: Any) -> Any:
        return -total if (total := (-self).__add__(other)) is not NotImplemented else total

    @adopting(operator.sub, reflected=True)
    def __rsub__(self, other: Any) -> Any:
        return (-self).__add__(other)

    @adopting(operator.matmul)
    def __matmul__(self, other: Any) -> Any:
        return NotImplemented if (pair := self._with(other)) is None else _product(*pair)

    @adopting(operator.matmul, reflected=True)
    def __rmatmul__(self, other: Any) -> Any:
        return NotImplemented if (pair := self._with(other)) is None else _product(pair[1], pair[0])

    @adopting(operator.mul)
    def __mul__(self, other: Any) -> Any:
        scalar = _scalar(other, self)
        return self.__matmul__(other) if scalar is None else self._entrywise(lambda entry: entry * scalar)

    @adopting(operator.mul, reflected=True)
    def __rmul__(self, other: Any) -> Any:
        return self.__rmatmul__(other) if _scalar(other, self) is None else self * other

    @adopting(operator.truediv)
    def __truediv__(self, other: Any) -> Any:
        if isinstance(other, Matrix):
            other.__rtruediv__(self)
        return NotImplemented if _scalar(other, self) is None else self._entrywise(lambda entry: entry / other)

    @adopting(operator.truediv, reflected=True)
    def __rtruediv__(self, other: Any) -> NoReturn:
        raise WrongType("dividing by a matrix needs a side: write A.inverse() @ B, or B @ A.inverse()")

    def __pow__(self, exponent: int) -> Any:
        self._require_square("a power")
        exponent = whole_exponent(exponent)
        base = self if exponent >= 0 else self.inverse()
        watch = budget.MatrixPower(abs(exponent))
        result, reached = base.identity(self._width), 0
        for bit in bin(abs(exponent))[2:]:
            watch.weigh_square(result._bulk(), reached)
            result, reached = result @ result, 2 * reached
            if bit == "1":
                result, reached = result @ base, reached + 1
        return timed_like(result, self)

    def _bulk(self) -> list[list[Poly]]:
        """For each entry, the polynomial that tells most of its size."""
        return [[max(entry._polys(), key=lambda poly: poly.degree) for entry in row] for row in self._rows]

    def _entrywise(self, function: Callable[[Any], Any]) -> Any:
        from polylab.algebra.matrices.convert import matrix_of

        rows = [[function(entry) for entry in row] for row in self._rows]
        return self._of(rows, self._width) if self._rational else matrix_of(rows, self._width)

    def _times(self, other: Self) -> Self:
        raise NotImplementedError

    def _require_square(self, what: str) -> None:
        if self.shape[0] != self.shape[1]:
            raise InputError(f"only a square matrix has {what}; this one is {shape_text(self)}")

    def _polys(self) -> Iterable[Poly]:
        return (poly for row in self._rows for entry in row for poly in entry._polys())

    def _map(self, function: Callable[[Poly], Poly]) -> Self:
        return self._of(([entry._map(function) for entry in row] for row in self._rows), self._width)

    def _printed(self) -> Printed:
        return printing.matrix([[entry._printed() for entry in row] for row in self._rows], self._width)


class _OutOfRange(InputError, IndexError):
    pass


def _parts_of(value: object) -> Iterable[object]:
    """The entries of nested lists, or else the value itself."""
    if isinstance(value, list | tuple):
        return chain.from_iterable(map(_parts_of, value))
    return [value]


def _scalar(other: object, beside: Matrix) -> Poly | PolyFraction | None:
    return other if isinstance(other, PolyFraction) else as_operand(other, beside)


def _product(a: Matrix, b: Matrix) -> Any:
    if a.shape[1] != b.shape[0]:
        raise InputError(
            f"cannot multiply a {shape_text(a)} by a {shape_text(b)} matrix: "
            f"the first has {printing.counted(a.shape[1], 'column')} and the second "
            f"{printing.counted(b.shape[0], 'row')}"
        )
    return timed_like(a._times(b), a, b)
