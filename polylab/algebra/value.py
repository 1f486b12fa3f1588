"""What all values have in common: they are made of polynomials, and convert by converting those."""

from __future__ import annotations

import sys
from collections.abc import Callable, Iterable, Mapping
from typing import TYPE_CHECKING, Any, NoReturn, Self, TypeVar

from polylab.algebra.numpy_polynomials import wants_coefficients
from polylab.errors import InputError, WrongType
from polylab.notation.names import STANDARD_VARIABLES, spell
from polylab.notation.table import Displayed

if TYPE_CHECKING:
    from polylab.algebra.poly import Poly

V = TypeVar("V", bound="Value")


def shared_variable(polys: Iterable[Poly]) -> str | None:
    """The variable of these polynomials, or `None` if none names one. A constant goes with any variable."""
    found = fallback = None
    for poly in polys:
        if poly._variable is None or poly._variable == found:
            continue
        if poly.degree <= 0:
            fallback = fallback or poly._variable
        elif found is None:
            found = poly._variable
        else:
            raise InputError(f"the variables {found} and {poly._variable} cannot be mixed")
    return found or fallback


def of_one_kind(*values: V) -> tuple[V, ...]:
    """All numeric if any is. Beside a parameter they are all exact instead."""
    if all(value.is_exact for value in values):
        return values
    if any(value.is_exact and value.parameters for value in values):
        return tuple(value._in_decimals() for value in values)
    return tuple(value.numeric() for value in values)


class Value(Displayed):
    """An immutable value made of polynomials in one variable."""

    __slots__ = ()
    __array_ufunc__ = None  # numpy then leaves `array * value` to our reflected operators

    def _polys(self) -> Iterable[Poly]:
        raise NotImplementedError

    def _map(self, function: Callable[[Poly], Poly]) -> Self:
        """The same kind of value with `function` applied to each polynomial."""
        raise NotImplementedError

    def _scalar(self) -> Any:
        """The polynomial or fraction that a value of shape 1×1 stands for."""
        raise NotImplementedError

    def _transfer(self) -> Any:
        """The transfer matrix, if this describes a system."""
        raise NotImplementedError

    def _declarations(self, default: str | None = None) -> str:
        """The arguments with which a constructor can read the text again. The variable is named if not `default`."""
        is_known = self.variable == default if default else self.variable in STANDARD_VARIABLES
        variable = "" if is_known else f', variable="{self.variable}"'
        return variable + (f', parameters="{" ".join(self.parameters)}"' if self.parameters else "")

    @property
    def variable(self) -> str:
        """The name of the variable; "s" for a constant that was given none."""
        return shared_variable(self._polys()) or "s"

    @property
    def is_exact(self) -> bool:
        """False if the coefficients are floats."""
        return all(poly._is_exact() for poly in self._polys())

    @property
    def is_real(self) -> bool:
        """Whether no coefficient has an imaginary part. Parameters count as real."""
        return all(poly._is_real() for poly in self._polys())

    @property
    def parameters(self) -> tuple[str, ...]:
        """The names of the parameters that occur, in alphabetical order."""
        return tuple(sorted({name for poly in self._polys() for name in poly._parameters()}))

    def numeric(self) -> Self:
        """The same value with floats for coefficients.

        >>> import polylab as pl
        >>> pl.Poly("s/4 + 1").numeric()
        0.25*s + 1.0
        """
        return self._map(lambda poly: poly._numeric())

    def exact(self) -> Self:
        """The same value with, for each float, the simple rational that a person meant: 0.1 becomes 1/10.

        >>> import polylab as pl
        >>> (0.1 * pl.s + 1 / 3).exact()
        1/10*s + 1/3
        """
        return self._map(lambda poly: poly._exact())

    def subs(self, given: Mapping[Any, Any] | None = None, /, **values: Any) -> Self:
        """With values in place of parameters, by keyword or in a dictionary.

        A float makes the result numeric. If a parameter is left, it is taken as the decimal that it prints as.

        >>> import polylab as pl
        >>> p = pl.Poly("m s^2 + k", parameters="m k")
        >>> p.subs(k="1/2"), p.subs({"m": 2, "k": 0.5})
        (m*s^2 + 1/2, 2.0*s^2 + 0.5)
        """
        if not isinstance(given, Mapping | None):
            raise WrongType("subs takes keywords or a dictionary, as in p.subs(k=2) or p.subs({k: 2})")
        values = {spell(str(name)): value for name, value in [*(given or {}).items(), *values.items()]}
        if self.variable in values and self.variable not in self.parameters:
            raise InputError(f"{self.variable} is the variable, not a parameter: evaluate by a call, as in p(2)")
        from polylab.algebra.evaluation import values_for

        numbers = values_for(self.parameters, values)
        return self._map(lambda poly: poly._substitute(numbers))

    def _in_decimals(self) -> Self:
        """With each float as the decimal that it prints as, so that it can stand beside a parameter."""
        return self if self.is_exact else self._map(lambda poly: poly._in_decimals())

    def __xor__(self, other: object) -> NoReturn:
        raise WrongType(f'in Python, ^ is not a power: write {self.variable}**2, or use text: "{self.variable}^2"')

    __rxor__ = __xor__

    @property
    def __array_interface__(self) -> NoReturn:
        """There is none, but numpy asks for it before it wraps a value in an array, and then it can be stopped."""
        if wants_coefficients(sys._getframe(1)) and any(poly.degree > 0 for poly in self._polys()):
            raise WrongType(
                f"numpy would take {self} for a single coefficient: "
                "convert numpy's polynomial first, as in pl.Poly(p) * s, or give numpy the coefficients"
            )
        raise AttributeError("__array_interface__")

    def __setattr__(self, name: str, value: object) -> NoReturn:
        raise AttributeError(f"a {type(self).__name__} cannot be changed; make a new one")

    def __getstate__(self) -> object:
        """The slots. Pickle's oldest protocols take them only from a class that has this method of its own."""
        return super().__getstate__()

    def __setstate__(self, state: tuple[dict[str, object] | None, dict[str, object]]) -> None:
        attributes, slots = state
        self._set(**(attributes or {}), **slots)

    def _set(self, **slots: Any) -> None:
        for name, value in slots.items():
            object.__setattr__(self, name, value)

    def to_sympy(self) -> Any:
        """The same value in sympy, with plain symbols for the variable and the parameters.

        A matrix fraction gives its transfer matrix, and a `StateSpace` or `SystemMatrix` its system matrix.

        >>> import polylab as pl
        >>> pl.Poly("k s^2", parameters="k").to_sympy()
        k*s**2
        """
        raise NotImplementedError
