"""The free motion that initial conditions start, as a channel for each output whose impulse response it is."""

from __future__ import annotations

from polylab.algebra.convert import require_numbers
from polylab.algebra.fraction import PolyFraction, fraction_of
from polylab.algebra.matrices import Matrix, PolyMatrix, RationalMatrix, as_poly_matrix
from polylab.algebra.poly import Poly, generator, monomial
from polylab.algebra.stored import as_stored
from polylab.errors import InputError
from polylab.notation.printing import counted
from polylab.systems.connections.kinds import Block
from polylab.systems.equations import StateSpace, SystemMatrix, as_equations
from polylab.systems.fractions import transfer
from polylab.systems.responses.channels import Channel, channel_of, channels_of, is_plain_in_floats
from polylab.systems.responses.times import forward, is_discrete


def free_motion(system: Block, initial: object) -> list[Channel]:
    """`initial` is as for `response`."""
    given = as_poly_matrix(initial, name="initial")
    require_numbers(given, "the initial condition")
    if given.degree > 0:
        raise InputError(f"initial must be made of numbers, but it depends on {given.variable}")
    if isinstance(system, StateSpace):
        return _of_model(system, given)
    if isinstance(system, Matrix) and system.shape != (1, 1):
        raise InputError(
            "a transfer matrix has no initial conditions of its own: take realize(G) to give a state, "
            "or left_fraction(G) to give the outputs and their derivatives"
        )
    equations = as_stored(as_equations(system))
    values = _by_variable(as_stored(given), equations._blocks[0])
    discrete = is_discrete(system)
    transforms = (_from_the_past if discrete else _from_derivatives)(equations, values)
    return [channel_of(h, discrete) for h in transforms]


def _of_model(model: StateSpace, given: PolyMatrix) -> list[Channel]:
    """The transform is `C (sE - A)⁻¹ E x`, and in discrete time `z` times that."""
    if model.variable == "d":
        raise InputError("a model in d has no state that runs forward in time: realize invert_operator(transfer(…))")
    state = given if given.shape[1] == 1 else given.T
    if state.shape != (model.order, 1) and not model.order == 0 == min(state.shape):
        count = given.shape[0] * given.shape[1]
        raise InputError(f"the model has {counted(model.order, 'state')}, but initial has {counted(count, 'number')}")
    state = state if model.order else PolyMatrix.zeros(0, 1)
    discrete = is_discrete(model)
    if is_plain_in_floats(model):
        A, C, x = model._array("A"), model._array("C"), state._cube()[0]
        # z (zI - A)⁻¹ is I + (zI - A)⁻¹ A.
        started = model._with(A=A, B=A @ x, C=C, D=C @ x) if discrete else model._with(A=A, B=x, C=C)
        return [channel for (channel,) in channels_of(started, discrete)]
    stored = as_stored(model)
    G = transfer(stored._with(A=stored.A, B=stored.E @ as_stored(state), C=stored.C, E=stored.E))
    channels = [channel_of(h * generator("z") if discrete else _strictly_proper(h), discrete) for (h,) in G.tolist()]
    if not all(channel.is_proper for channel in channels):
        raise InputError("the initial state contradicts the algebraic equations of the model")
    return channels


def _strictly_proper(h: PolyFraction) -> PolyFraction:
    """The polynomial part of a transform stands for pulses at time 0, which leave nothing behind."""
    return fraction_of(h.numerator % h.denominator, h.denominator)


def _by_variable(given: PolyMatrix, T: PolyMatrix) -> list[PolyMatrix]:
    """A column of all the inner variables for each derivative, or for each step into the past."""
    size = T.shape[0]
    if size == 1 and given.shape[0] == 1:
        given = given.T
    if 0 in given.shape:
        return []
    if given.shape == (size, 1) and size > 1:
        given = given.T
    if given.shape[1] != size:
        raise InputError(f"each row of initial needs {counted(size, 'number')}, one for each variable of the equations")
    if given[T.degree :, :]:
        raise InputError(
            f"the equations are of order {T.degree}, so they take {counted(T.degree, 'initial value')} "
            f"for each variable; got {given.shape[0]}"
        )
    return [given[index, :].T for index in range(given.shape[0])]


def _polynomial_part(P: PolyMatrix, values: list[PolyMatrix], variable: str) -> PolyMatrix:
    """Of `P · (v₀/x + v₁/x² + …)`, where `x` is the variable."""
    total = PolyMatrix.zeros(P.shape[0], 1)
    for index, column in enumerate(values):
        power = monomial(1, index + 1, variable)
        total += (P @ column)._map(power.__rfloordiv__)
    return total


def _from_derivatives(x: SystemMatrix, values: list[PolyMatrix]) -> list[PolyFraction]:
    """The transform of `T ξ` is `T Ξ` less the terms in the initial values, and that is zero in a free motion."""
    inner = x.T.inverse() @ _polynomial_part(x.T, values, x.variable)
    return [_strictly_proper(h) for (h,) in RationalMatrix(x.V @ inner).tolist()]


def _from_the_past(x: SystemMatrix, values: list[PolyMatrix]) -> list[PolyFraction]:
    """In the delay operator, the terms of `T ξ = 0` that reach before time 0 are known, and go to the right side."""
    T = x.T if x.variable == "d" else _in_delays(x.T)
    if not T(0).det():
        raise InputError("these equations do not give the present from the past: give a state for to_state_space(…)")
    inner = T.inverse() @ -_polynomial_part(T, values, "d")
    if x.variable == "d":
        output = x.V @ inner + _polynomial_part(x.V, values, "d")
        return [forward(h) for (h,) in RationalMatrix(output).tolist()]
    ahead = RationalMatrix([[forward(h)] for (h,) in inner.tolist()])
    # A forward shift moves the first samples to before time 0, where they are dropped.
    z = generator("z")
    return [_strictly_proper(h / z) * z for (h,) in (x.V @ ahead).tolist()]


def _in_delays(T: PolyMatrix) -> PolyMatrix:
    """Each equation in `z`, shifted back until its latest term is the present one."""

    def mirrored(p: Poly, degree: int) -> Poly:
        return p._like([p._at(degree - power) for power in range(degree + 1)])._in("d")

    rows = zip(T.tolist(), T.row_degrees, strict=True)
    return PolyMatrix([[mirrored(p, degree) for p in row] for row, degree in rows])
