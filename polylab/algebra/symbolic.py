"""To and from sympy. Importing this module loads sympy, so others import it only where they need it."""

from __future__ import annotations

from typing import Any

import sympy
from flint import fmpq, fmpq_mpoly

from polylab.algebra import scalars
from polylab.algebra.fraction import PolyFraction, fraction_of
from polylab.algebra.poly import Poly, constant, generator
from polylab.algebra.scalars import Gaussian, Parametric, Scalar
from polylab.errors import InexactWarning, InputError, warn
from polylab.notation.names import STANDARD_VARIABLES, Vocabulary, check_name


def poly_to_sympy(poly: Poly) -> Any:
    variable = sympy.Symbol(poly.variable)
    return sympy.Add(*(_scalar(c) * variable**power for power, c in enumerate(poly._scalars) if c))


def _scalar(scalar: Scalar) -> Any:
    if isinstance(scalar, Gaussian | complex):
        return _scalar(scalar.real) + sympy.I * _scalar(scalar.imag)
    if isinstance(scalar, Parametric):
        return _multivariate(scalar.top) / _multivariate(scalar.bottom)
    return sympy.Float(scalar) if isinstance(scalar, float) else sympy.Rational(int(scalar.p), int(scalar.q))


def _multivariate(polynomial: fmpq_mpoly) -> Any:
    symbols = [sympy.Symbol(name) for name in polynomial.context().names()]
    return sympy.Add(
        *(
            _scalar(coefficient) * sympy.Mul(*(x ** int(n) for x, n in zip(symbols, exponents, strict=True)))
            for exponents, coefficient in polynomial.terms()
        )
    )


def choose_variable(expression: Any, vocabulary: Vocabulary) -> str | None:
    """The given variable; else s, z or d; else the only symbol. All other symbols are parameters."""
    names = sorted({check_name(str(symbol)) for symbol in expression.free_symbols} - set(vocabulary.parameters))
    standard = [name for name in names if name in STANDARD_VARIABLES and name != vocabulary.variable]
    if vocabulary.variable is not None:
        if standard and vocabulary.variable not in names:
            raise InputError(f"the variables {vocabulary.variable} and {standard[0]} cannot be mixed")
        return vocabulary.variable
    if len(standard) > 1:
        raise InputError(f"the variables {' and '.join(standard)} cannot be mixed: pass variable= to choose one")
    if isinstance(expression, sympy.Poly) and len(expression.gens) == 1:
        return check_name(str(expression.gen))
    if not standard and len(names) > 1:
        raise InputError(f"which of {', '.join(names)} is the variable? Pass variable=")
    return next(iter(standard or names), None)


def from_sympy(expression: Any, variable: str | None) -> PolyFraction:
    """The fraction that a rational expression is. Irrational numbers are rounded, with a warning."""
    top, bottom = sympy.fraction(sympy.together(expression.as_expr()))
    above, below = _walk(top, variable), _walk(bottom, variable)
    if below.degree == 0:
        above, below = above // below, below.denominator
    return fraction_of(above._in(variable), below._in(variable))


def sympy_operand(expression: Any) -> Poly | None:
    """A sympy expression beside an operator: symbols other than s, z and d are parameters."""
    if not isinstance(expression, sympy.Expr):
        return None
    standard = sorted(str(symbol) for symbol in expression.free_symbols if str(symbol) in STANDARD_VARIABLES)
    fraction = from_sympy(expression, standard[0] if standard else None)
    return fraction.numerator if fraction.denominator.degree == 0 else None


def _walk(node: Any, variable: str | None) -> Poly:
    if node.is_Symbol:
        name = check_name(node.name)
        return generator(name) if name == variable else constant(scalars.parameter(name))
    if node.is_Rational:
        return constant(fmpq(node.p, node.q))
    if node is sympy.I:
        return constant(scalars.IMAGINARY)
    if node.is_Add:
        return sum((_walk(term, variable) for term in node.args), constant(0))
    if node.is_Mul:
        result = constant(1)
        for factor in node.args:
            result *= _walk(factor, variable)
        return result
    if node.is_Pow and node.exp.is_Integer:
        base = _walk(node.base, variable)
        if node.exp >= 0 or base.degree == 0:
            return base ** int(node.exp) if node.exp >= 0 else 1 // base ** int(-node.exp)
    if isinstance(node, sympy.exp) and not node.is_number:
        raise InputError("a delay is no fraction of polynomials: use pade, or the argument delay of sample")
    if not node.is_number:
        raise InputError(f"{node} is not a polynomial or a fraction of polynomials")
    if not node.is_finite:
        raise InputError(f"a coefficient is {node}: every number must be finite")
    if not node.is_Float:
        warn(f"{node} is irrational, so the value is in floating point.", InexactWarning)
    return constant(scalars.as_scalar(complex(node)))
