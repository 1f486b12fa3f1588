"""The public names above the values. `polylab` loads them together, when the first is used."""

import importlib
import sys
from typing import Any

from polylab.design.deadbeat import deadbeat
from polylab.design.loops import is_internally_stable, loop_functions
from polylab.design.margins import margins
from polylab.design.optimal.norm import h2_norm
from polylab.design.optimal.quadratic import lq, lqg
from polylab.design.optimal.spectral import spectral_factor
from polylab.design.placement import place, rst
from polylab.design.robust.families import kharitonov, polytope
from polylab.design.robust.intervals import stable_intervals
from polylab.design.sampling import pade, sample
from polylab.design.simulation import simulate
from polylab.design.youla import stabilizing_controllers
from polylab.solvers.explain import explain
from polylab.solvers.matrix.divisors import are_coprime, gcld, gcrd, is_prime, lclm, lcrm, left_divide, right_divide
from polylab.solvers.matrix.equations import (
    null_space,
    solve_axb,
    solve_axbyc,
    solve_axybc,
    solve_rational,
    solve_xaybc,
)
from polylab.solvers.matrix.forms import (
    column_reduce,
    compress,
    echelon,
    hermite,
    popov,
    reverse_columns,
    row_reduce,
    smith,
    smith_mcmillan,
)
from polylab.solvers.matrix.properties import (
    are_equivalent,
    is_echelon,
    is_hermite,
    is_popov,
    is_reduced,
    is_smith,
    is_unimodular,
)
from polylab.solvers.matrix.rank import independent_columns
from polylab.solvers.scalar.diophantine import bezout, diophantine
from polylab.solvers.scalar.divisibility import approximate_gcd, extended_gcd, gcd, lcm, resultant, sylvester_matrix
from polylab.solvers.scalar.factors import factor
from polylab.solvers.stability import count_roots, is_stable, jury, routh
from polylab.solvers.structure import (
    hidden_modes,
    is_biproper,
    is_causal,
    is_proper,
    pole_polynomial,
    poles,
    poles_at_infinity,
    zero_polynomial,
    zeros,
    zeros_at_infinity,
)
from polylab.steps.trace import Step, Trace
from polylab.systems.conversion import left_fraction, right_fraction
from polylab.systems.ecosystem import (
    from_control,
    from_scipy,
    from_sympy_control,
    tf,
    to_control,
    to_scipy,
    to_sympy_control,
    zpk,
)
from polylab.systems.equations import StateSpace, SystemMatrix
from polylab.systems.fractions import LeftFraction, RightFraction, transfer
from polylab.systems.locus import root_locus
from polylab.systems.loop import closed_loop, feedback
from polylab.systems.polynomial.factors import factorize
from polylab.systems.polynomial.matching import match_model, structure_matrix
from polylab.systems.polynomial.operators import change_operator, invert_operator, shift_operator
from polylab.systems.polynomial.parts import controllable_part, decoupling, observable_part, transmission_zeros
from polylab.systems.polynomial.states import choose_states, to_state_space
from polylab.systems.realizations.coordinates import (
    change_coordinates,
    controllability_indices,
    divide_by_pencil,
    is_controllable,
    is_observable,
    observability_indices,
)
from polylab.systems.realizations.realize import mcmillan_degree, minimal_realization, realize, structure_at_infinity
from polylab.systems.responses import impulse_response, response, step_info, step_response
from polylab.systems.transforms import expansion, partial_fractions


def _view_trace(trace: Trace) -> Any:
    if "ipykernel" not in sys.modules:
        return trace.still()
    return importlib.import_module("polylab.widgets").player(trace)._repr_mimebundle_()


Trace.viewer = _view_trace
