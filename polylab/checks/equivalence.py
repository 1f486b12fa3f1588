"""Systems in other coordinates, states and operators; their parts; and factors of matrices by their zeros."""

from __future__ import annotations

from collections.abc import Sequence

from polylab.algebra.convert import as_fraction, as_number, variable_name, vocabulary_around
from polylab.algebra.matrices import PolyMatrix, RationalMatrix, as_poly_matrices, as_poly_matrix, as_value
from polylab.algebra.matrices.polynomial import beside, stacked
from polylab.algebra.poly import Poly, constant, generator
from polylab.algebra.regions import as_region
from polylab.algebra.value import Value
from polylab.checks.registry import Arguments, checks
from polylab.identities.basic import concerns, identical, is_verdict, matrices_agree
from polylab.identities.matrix.determinants import has_roots_of_determinant, rank_of
from polylab.identities.systems.models import has_new_coordinates
from polylab.identities.systems.operators import is_inverted, is_same_kind, is_shifted
from polylab.identities.systems.transfer import is_substitution
from polylab.identities.tolerance import asked, checking
from polylab.notation.names import Vocabulary, split_names
from polylab.results.matrix.divisors import MatrixDivision
from polylab.solvers.identities import has_prime_columns, has_prime_rows, have_same_span, rank_drops
from polylab.solvers.matrix.equations import null_space
from polylab.solvers.structure import zero_polynomial
from polylab.systems.equations import Equations, StateSpace, as_equations
from polylab.systems.polynomial import factors, matching, operators, parts, states
from polylab.systems.polynomial.identities import matches_model
from polylab.systems.polynomial.meaning import StateSpaceConversion
from polylab.systems.polynomial.selection import as_selection, split
from polylab.systems.realizations import coordinates


@checks(coordinates.change_coordinates)
def change_coordinates(result: StateSpace, system: StateSpace, T: object) -> bool:
    return has_new_coordinates(system, as_poly_matrix(T, vocabulary_around([system])), result)


@checks(coordinates.divide_by_pencil)
def divide_by_pencil(result: MatrixDivision, P: object, A: object) -> bool:
    top, constants = as_poly_matrices({"P": P, "A": A})
    pencil = PolyMatrix.identity(constants.shape[0]) * generator(top.variable) - constants
    return concerns({"N": top, "D": pencil, "side": "left"}, result)


def _are_indices(result: tuple[int, ...], x: Equations) -> bool:
    """Of an exact system, they are the degrees of a minimal basis of its forced motions in state space."""
    model = x if isinstance(x, StateSpace) and not x.is_descriptor else states.to_state_space(x).system
    return identical(null_space(beside(model._blocks[0], -model.B)).indices, result)


@checks(coordinates.controllability_indices)
def controllability_indices(result: tuple[int, ...], x: object) -> bool:
    system = as_equations(x)
    if not system.is_exact:
        return identical(coordinates.controllability_indices(x, tol=asked()), result)
    return _are_indices(result, system)


@checks(coordinates.observability_indices)
def observability_indices(result: tuple[int, ...], x: object) -> bool:
    system = as_equations(x)
    if not system.is_exact:
        return identical(coordinates.observability_indices(x, tol=asked()), result)
    return _are_indices(result, system.dual)


@checks(coordinates.is_controllable)
def is_controllable(result: bool, x: object) -> bool:
    """By the test of Popov, Belevitch and Hautus."""
    system = as_equations(x)
    if not system.is_exact:
        return is_verdict(coordinates.is_controllable(x, tol=asked()), result)
    return is_verdict(has_prime_rows(beside(*system._blocks[:2])), result)


@checks(coordinates.is_observable)
def is_observable(result: bool, x: object) -> bool:
    system = as_equations(x)
    if not system.is_exact:
        return is_verdict(coordinates.is_observable(x, tol=asked()), result)
    return is_verdict(has_prime_columns(stacked(system._blocks[0], system._blocks[2])), result)


@checks(states.to_state_space)
def to_state_space(result: StateSpaceConversion, system: object, names: str | Sequence[str] | None) -> bool:
    if names is not None and result._names != split_names(names):
        return False
    # Each state is one of the signals; after `choose_states` it may be a combination of them.
    plain = all(sorted(map(bool, row))[-2:] in ([True], [False, True]) for row in result._weights._rows)
    return plain and concerns({"_source": as_equations(system)}, result)


@checks(states.choose_states)
def choose_states(result: StateSpaceConversion, found: StateSpaceConversion, picks: Sequence[object]) -> bool:
    weights = stacked(*(states.read_pick(found, pick).weights for pick in picks)) if picks else found._weights
    return concerns({"_source": found._source, "_names": found._names, "L": found.L, "_weights": weights}, result)


@checks(parts.controllable_part)
def controllable_part(result: parts.Part, system: object) -> bool:
    """Many left inverses would give the new inner variable. That of least degree is the one that is meant."""
    x = as_equations(system)
    if result.fraction._side != "right" or not concerns({"_source": x}, result):
        return False
    least = parts.controllable_part(x, tol=asked())
    return matrices_agree(beside(least.Z, least.Y), beside(result.Z, result.Y))


@checks(parts.observable_part)
def observable_part(result: parts.Part, system: object) -> bool:
    return result.fraction._side == "left" and concerns({"_source": as_equations(system)}, result)


@checks(parts.decoupling)
def decoupling(result: parts.Decoupling, system: object) -> bool:
    return concerns({"_source": as_equations(system)}, result)


@checks(operators.shift_operator)
def shift_operator(result: Value, x: object, a: object, b: object, variable: str | Poly | None) -> bool:
    value = as_value(x)
    factor, offset = (constant(as_number(number, "a", value.parameters)) for number in (a, b))
    return is_shifted(value, factor, offset, value.variable if variable is None else variable_name(variable), result)


@checks(operators.invert_operator)
def invert_operator(result: Value, x: object, degree: int | None, variable: str | Poly | None) -> bool:
    value = as_value(x)
    default = {"z": "d", "d": "z"}.get(value.variable, value.variable)
    return is_inverted(value, degree, default if variable is None else variable_name(variable), result)


@checks(operators.change_operator)
def change_operator(result: Value, x: object, new: object, variable: str | Poly) -> bool:
    """Putting the map in for the new variable gives back `x`; a polynomial, over a power of the map's denominator."""
    value = as_value(x)
    mapping = as_fraction(new, Vocabulary(None, vocabulary_around([value]).parameters)).coprime()
    if not is_same_kind(value, variable_name(variable), result):
        return False
    if isinstance(value, Poly | PolyMatrix):
        value = RationalMatrix(value) * (1 / mapping.denominator ** max(value.degree, 0))
    return is_substitution(result, mapping, value)


def _with_chosen_zeros(arguments: Arguments) -> Arguments:
    """A predicate is often a lambda, so the zeros that it chooses are kept in its place."""
    if not callable(arguments["region"]):
        return arguments
    with checking(None):
        A = as_poly_matrix(as_value(arguments["A"]))
        p = zero_polynomial(A, tol=arguments["tol"])  # type: ignore[arg-type]
        selection = as_selection(arguments["region"], lambda: p, A.variable, A.is_real)
        return {**arguments, "region": [zero for zero, _, chosen in selection(p) if chosen]}


@checks(factors.factorize, prepare=_with_chosen_zeros)
def factorize(result: factors.MatrixFactors, A: object, region: object) -> bool:
    """The left factor has as many columns as the rank, and the chosen zeros. The others are then in the right one."""
    given = as_poly_matrix(as_value(A))
    left = PolyMatrix(result.left)
    if not identical(given, PolyMatrix(result.matrix)) or not result.verify() or left.shape[1] != rank_of(given):
        return False
    p = rank_drops(given)._in(given.variable)
    chosen = split(p, as_selection(region, lambda: p, given.variable, given.is_real))[0]
    return has_roots_of_determinant(PolyMatrix(chosen), rank_drops(left))


@checks(matching.structure_matrix)
def structure_matrix(
    result: PolyMatrix, system: object, region: object, a: object, inputs: int | None, outputs: int | None
) -> bool:
    """It is unique but for column operations, so the fast methods must find the same span."""
    expected = matching.structure_matrix(system, region, a=a, inputs=inputs, outputs=outputs, tol=asked())
    if not isinstance(result, PolyMatrix) or result.shape != expected.shape:
        return False
    return matrices_agree(expected, result) or have_same_span(expected, result)


@checks(matching.match_model)
def match_model(result: RationalMatrix, G: object, H: object, region: object) -> bool:
    (plant, model), delayed = matching._transfers(region, asked(), G=G, H=H)
    where = as_region(region, RationalMatrix.block([[plant, model]]).variable)
    return matches_model(plant, model, where, delayed, result)
