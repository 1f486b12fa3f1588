"""A loop in negative feedback, from the equations of plant and controller as they are given."""

from __future__ import annotations

from polylab.algebra.fraction import PolyFraction
from polylab.algebra.matrices import PolyMatrix, RationalMatrix
from polylab.algebra.poly import Poly
from polylab.algebra.regions import as_region
from polylab.algebra.value import Value
from polylab.identities.basic import combines_to, is_monic, sums_to
from polylab.identities.matrix.determinants import has_roots_of_determinant
from polylab.identities.scalar.divisibility import is_gcd
from polylab.identities.systems.fractions import blocks_of
from polylab.identities.systems.transfer import transfers_add_up
from polylab.identities.systems.values import Blocks
from polylab.identities.tolerance import asked
from polylab.results.stability import INSIDE
from polylab.solvers.scalar.roots import locate
from polylab.systems.equations import as_equations
from polylab.systems.fractions import LeftFraction, RightFraction


def has_stable_roots(p: Poly) -> bool:
    """In the region of its variable."""
    if not p:
        return False
    return all(root.place == INSIDE for root in locate(p, as_region(None, p.variable), asked(), quiet=True))


def loop_equations(G: Value, K: Value) -> Blocks:
    """The inner variables are those of both, the plant's input and the controller's. The last two are the outputs.

    The inputs are a signal added to each of those two, so this holds all four transfer functions, and all modes.
    """
    plant, controller = blocks_of(as_equations(G)), blocks_of(as_equations(K))
    outputs, inputs = plant.W.shape
    inner = PolyMatrix.diagonal([plant.T, controller.T])
    driven = PolyMatrix.diagonal([plant.U, controller.U])
    zeros = PolyMatrix.zeros
    sensed = PolyMatrix.block(
        [[zeros(inputs, plant.T.shape[0]), -controller.V], [plant.V, zeros(outputs, controller.T.shape[0])]]
    )
    direct = PolyMatrix.block([[PolyMatrix.identity(inputs), -controller.W], [plant.W, PolyMatrix.identity(outputs)]])
    count = inputs + outputs
    signals = PolyMatrix.block([[zeros(count, inner.shape[0]), PolyMatrix.identity(count)]])
    return Blocks(PolyMatrix.block([[inner, -driven], [sensed, direct]]), signals.T, signals, zeros(count, count))


def has_modes(G: Value, K: Value, c: Poly) -> bool:
    """The roots of `c` are all modes of the loop, the hidden ones too."""
    return has_roots_of_determinant(loop_equations(G, K).T, c)


def is_characteristic(G: Value, K: Value, c: Poly) -> bool:
    """`c = a p + b q` for two fractions; for matrices, the monic polynomial of all modes."""
    if isinstance(G, PolyFraction) and isinstance(K, PolyFraction):
        return sums_to([(G.denominator, K.denominator), (G.numerator, K.numerator)], c)
    return is_monic(c) and has_modes(G, K, c)


def is_cancelled_in_loop(G: PolyFraction, K: PolyFraction, g: Poly, c: Poly) -> bool:
    return is_gcd(G.numerator * K.numerator, G.denominator * K.denominator, g) and is_characteristic(G, K, c)


def is_loop_matrix(plant: RightFraction, controller: LeftFraction, C: PolyMatrix) -> bool:
    """`C = X D + Y N`."""
    return combines_to(controller.D, plant.D, controller.N, plant.N, C)


def is_loop_matrix_with_modes(
    G: Value, K: Value, plant: RightFraction, controller: LeftFraction, C: PolyMatrix, c: Poly
) -> bool:
    return is_loop_matrix(plant, controller, C) and is_characteristic(G, K, c)


def are_loop_functions(G: Value, K: Value, S: Value, T: Value, load: Value, effort: Value) -> bool:
    """`S + G K S = I`, which fixes `S`; and the other three are `G K S`, `S G` and `K S`."""
    identity = RationalMatrix.identity(getattr(S, "shape", (1, 1))[0])
    return (
        transfers_add_up([[S], [G, K, S]], identity)
        and transfers_add_up([[G, K, S]], T)
        and transfers_add_up([[S, G]], load)
        and transfers_add_up([[K, S]], effort)
    )
