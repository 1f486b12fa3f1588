"""Polynomial methods in control, exactly and in floating point, with every step on show.

>>> import polylab as pl
>>> from polylab import s
>>> pl.diophantine(s**2 + s, 1, (s + 2)**3).y
7*s + 8
"""

from __future__ import annotations

import importlib
import sys
from typing import TYPE_CHECKING, Any

from polylab.algebra.fraction import PolyFraction
from polylab.algebra.matrices import PolyMatrix, RationalMatrix
from polylab.algebra.poly import Poly
from polylab.algebra.regions import Disc, HalfPlane, OutsideDisc, Region, Sector
from polylab.algebra.symbols import d, parameters, s, variable, z
from polylab.design.deadbeat import deadbeat
from polylab.design.loops import is_internally_stable, loop_functions
from polylab.design.margins import margins
from polylab.design.optimal.norm import h2_norm
from polylab.design.optimal.quadratic import lq, lqg
from polylab.design.optimal.spectral import spectral_factor
from polylab.design.placement import place, rst
from polylab.design.robust.families import kharitonov, polytope
from polylab.design.robust.intervals import stable_intervals
from polylab.design.sampling import sample
from polylab.design.simulation import simulate
from polylab.design.youla import stabilizing_controllers
from polylab.errors import (
    InexactWarning,
    InputError,
    LimitExceeded,
    NoSolution,
    NumericalWarning,
    ParseError,
    PolylabError,
)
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
    to_control,
    to_scipy,
    to_sympy_control,
)
from polylab.systems.equations import StateSpace, SystemMatrix
from polylab.systems.fractions import LeftFraction, RightFraction, transfer
from polylab.systems.loop import closed_loop, feedback, root_locus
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
from polylab.systems.responses import impulse_response, step_response

if TYPE_CHECKING:
    from polylab import widgets
    from polylab.coursework.draw import problem_kind
    from polylab.plots.frequency import bode, nyquist
    from polylab.plots.still import plot
    from polylab.widgets.answers import exercise
    from polylab.widgets.homework_sheet import homework
    from polylab.widgets.selftest import check_setup

__version__ = "0.1.0"

__all__ = [
    "Disc",
    "HalfPlane",
    "InexactWarning",
    "InputError",
    "LeftFraction",
    "LimitExceeded",
    "NoSolution",
    "NumericalWarning",
    "OutsideDisc",
    "ParseError",
    "Poly",
    "PolyFraction",
    "PolyMatrix",
    "PolylabError",
    "RationalMatrix",
    "Region",
    "RightFraction",
    "Sector",
    "StateSpace",
    "Step",
    "SystemMatrix",
    "Trace",
    "approximate_gcd",
    "are_coprime",
    "are_equivalent",
    "bezout",
    "bode",
    "change_coordinates",
    "change_operator",
    "check_setup",
    "choose_states",
    "closed_loop",
    "column_reduce",
    "compress",
    "controllability_indices",
    "controllable_part",
    "count_roots",
    "d",
    "deadbeat",
    "decoupling",
    "diophantine",
    "divide_by_pencil",
    "echelon",
    "exercise",
    "explain",
    "extended_gcd",
    "factor",
    "factorize",
    "feedback",
    "from_control",
    "from_scipy",
    "from_sympy_control",
    "gcd",
    "gcld",
    "gcrd",
    "h2_norm",
    "hermite",
    "hidden_modes",
    "homework",
    "impulse_response",
    "independent_columns",
    "invert_operator",
    "is_biproper",
    "is_causal",
    "is_controllable",
    "is_echelon",
    "is_hermite",
    "is_internally_stable",
    "is_observable",
    "is_popov",
    "is_prime",
    "is_proper",
    "is_reduced",
    "is_smith",
    "is_stable",
    "is_unimodular",
    "jury",
    "kharitonov",
    "lclm",
    "lcm",
    "lcrm",
    "left_divide",
    "left_fraction",
    "loop_functions",
    "lq",
    "lqg",
    "margins",
    "match_model",
    "mcmillan_degree",
    "minimal_realization",
    "null_space",
    "nyquist",
    "observability_indices",
    "observable_part",
    "parameters",
    "place",
    "plot",
    "pole_polynomial",
    "poles",
    "poles_at_infinity",
    "polytope",
    "popov",
    "problem_kind",
    "realize",
    "resultant",
    "reverse_columns",
    "right_divide",
    "right_fraction",
    "root_locus",
    "routh",
    "row_reduce",
    "rst",
    "s",
    "sample",
    "shift_operator",
    "simulate",
    "smith",
    "smith_mcmillan",
    "solve_axb",
    "solve_axbyc",
    "solve_axybc",
    "solve_rational",
    "solve_xaybc",
    "spectral_factor",
    "stabilizing_controllers",
    "stable_intervals",
    "step_response",
    "structure_at_infinity",
    "structure_matrix",
    "sylvester_matrix",
    "to_control",
    "to_scipy",
    "to_state_space",
    "to_sympy_control",
    "transfer",
    "transmission_zeros",
    "variable",
    "widgets",
    "z",
    "zero_polynomial",
    "zeros",
    "zeros_at_infinity",
]

_ON_DEMAND = {
    "bode": "polylab.plots.frequency",
    "check_setup": "polylab.widgets.selftest",
    "exercise": "polylab.widgets.answers",
    "homework": "polylab.widgets.homework_sheet",
    "nyquist": "polylab.plots.frequency",
    "plot": "polylab.plots.still",
    "problem_kind": "polylab.coursework.draw",
}


def __getattr__(name: str) -> Any:
    """Names that need matplotlib or ipywidgets are loaded when first used."""
    if name == "widgets":
        return importlib.import_module("polylab.widgets")
    if name in _ON_DEMAND:
        return getattr(importlib.import_module(_ON_DEMAND[name]), name)
    raise AttributeError(f"module 'polylab' has no attribute {name!r}")


def __dir__() -> list[str]:
    return sorted([*__all__, "__version__"])


def _view_trace(trace: Trace) -> Any:
    if "ipykernel" not in sys.modules:
        return trace.still()
    return importlib.import_module("polylab.widgets").player(trace)._repr_mimebundle_()


Trace.viewer = _view_trace
