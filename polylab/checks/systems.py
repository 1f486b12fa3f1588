"""Transfer matrices, fractions and realizations."""

from __future__ import annotations

from polylab.algebra.matrices import Matrix, PolyMatrix, RationalMatrix, forms
from polylab.algebra.matrices.polynomial import stacked
from polylab.algebra.value import Value
from polylab.checks.registry import checks
from polylab.identities.basic import matrices_agree
from polylab.identities.matrix.determinants import has_roots_of_determinant, have_proportional_determinants
from polylab.identities.matrix.minors import mcmillan_poles
from polylab.identities.systems.fractions import as_right, is_reduced_fraction
from polylab.identities.systems.transfer import exact_transfer, is_transfer_matrix, same_transfer
from polylab.identities.tolerance import asked
from polylab.solvers.identities import has_prime_columns, is_coprime_fraction, is_least_fraction
from polylab.systems import conversion, fractions
from polylab.systems.equations import StateSpace
from polylab.systems.fractions import LeftFraction, MatrixFraction, RightFraction, as_system
from polylab.systems.realizations import realize


@checks(fractions.transfer)
def transfer(result: RationalMatrix, x: object) -> bool:
    return is_transfer_matrix(as_system(x), result)


def _is_canonical_fraction(x: Value, kind: type[MatrixFraction], F: MatrixFraction) -> bool:
    if not isinstance(F, kind) or not is_least_fraction(x, kind._side, F.D, F.N):
        return False
    return not x.is_exact or forms.is_popov(as_right(kind._side, F.D))


@checks(conversion.left_fraction)
def left_fraction(result: LeftFraction, x: object) -> bool:
    return _is_canonical_fraction(as_system(x), LeftFraction, result)


@checks(conversion.right_fraction)
def right_fraction(result: RightFraction, x: object) -> bool:
    return _is_canonical_fraction(as_system(x), RightFraction, result)


@checks(MatrixFraction.coprime)
def coprime(result: MatrixFraction, F: MatrixFraction) -> bool:
    return result._side == F._side and is_coprime_fraction(F, F._side, result.D, result.N)


@checks(MatrixFraction.reduced)
def reduced(result: MatrixFraction, F: MatrixFraction) -> bool:
    if result._side != F._side or not is_reduced_fraction(F, F._side, result.D, result.N):
        return False
    # Nothing was cancelled or added, so one of the two is coprime just if the other is.
    return not F.is_exact or has_prime_columns(stacked(*F._parts)) == has_prime_columns(stacked(*result._parts))


def _realizes(x: object, descriptor: bool, model: StateSpace) -> bool:
    """The transfer matrix, the variable and the period are those of `x`, and the model is of the kind asked for."""
    system = as_system(x)
    if not isinstance(model, StateSpace) or (model.variable, model.dt) != (system.variable, getattr(x, "dt", None)):
        return False
    if model.D.degree > 0 if descriptor else model.is_descriptor:
        return False
    return same_transfer(system, model)


def _has_least_order(x: Value, descriptor: bool, model: StateSpace) -> bool:
    if x.is_exact and not model.is_descriptor:
        return model.order == mcmillan_poles(exact_transfer(x)).degree
    return model.order == realize.minimal_realization(x, descriptor=descriptor, tol=asked()).order


def _has_integrator_chains(A: PolyMatrix, B: PolyMatrix) -> bool:
    """Each state that no input drives is the integral of the one before it."""
    unit = PolyMatrix.identity(A.shape[0])
    return all(B[[i], :] or (i > 0 and A[[i], :] == unit[[i - 1], :]) for i in range(A.shape[0]))


@checks(realize.realize)
def realization(result: StateSpace, x: object, form: str, descriptor: bool) -> bool:
    system = as_system(x)
    if not _realizes(x, descriptor, result):
        return False
    if form not in ("controller", "observer"):
        # These forms are unique, so the fast methods must give the same matrices as the textbook's.
        unique = realize.realize(system, form, descriptor=descriptor, tol=asked())
        return matrices_agree(unique.matrix, result.matrix)
    chains = result if form == "controller" else result.dual
    if not result.is_descriptor and not _has_integrator_chains(chains.A, chains.B):
        return False
    if isinstance(system, RightFraction if form == "controller" else LeftFraction):
        return have_proportional_determinants(system.D, result._blocks[0])
    if isinstance(system, Matrix) and system.shape == (1, 1):
        return has_roots_of_determinant(result._blocks[0], system[0, 0].denominator)
    return _has_least_order(system, descriptor, result)


@checks(realize.minimal_realization)
def minimal_realization(result: StateSpace, x: object, descriptor: bool) -> bool:
    return _realizes(x, descriptor, result) and _has_least_order(as_system(x), descriptor, result)
